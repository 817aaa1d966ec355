//! The associated primes of a module, from the annihilators of its Ext modules.

use rayon::prelude::*;

use super::steps::closure;
use crate::primes::minimal_primes_of_product;
use crate::{Resolution, Result, Submodule, Subquotient};

/// The modules Extᶜ(M, S) for all c.
pub(super) struct Exts {
    given: Submodule,
    /// A resolution of the projective closure, with its degrees. `None` if M has finite length.
    resolution: Option<(Resolution, Vec<Vec<i64>>)>,
}

impl Exts {
    /// Those of M = F/A.
    pub(super) fn of(a: &Submodule) -> Result<Self> {
        let mut exts = Self { given: a.clone(), resolution: None };
        if a.dimension()?.is_some_and(|dimension| dimension > 0) {
            let graded = closure(&if a.rank() > 1 { a.pruned()?.0 } else { a.clone() })?;
            let resolution = Resolution::new(&graded, a.ring().variable_count() + 1)?;
            let degrees = resolution.degrees().expect("the closure is homogeneous");
            exts.resolution = Some((resolution, degrees));
        }
        Ok(exts)
    }

    /// A module with the annihilator I(c), if that has codimension c. Otherwise its codimension is
    /// larger, and M has no associated prime of codimension c.
    fn large(&self, c: usize) -> Result<Option<Subquotient>> {
        let (a, n) = (&self.given, self.given.ring().variable_count());
        if c > n || a.dimension()?.is_none_or(|dimension| c + dimension < n) {
            return Ok(None);
        }
        let Some((resolution, degrees)) = &self.resolution else {
            // Extⁿ(M, S) is the Matlis dual of M.
            return Ok(Some(Subquotient::new(&Submodule::whole(a.ring(), a.rank()), a)));
        };
        resolution.has_large_ext(c, degrees)?.then(|| resolution.ext(c)).transpose()
    }

    /// I(c), if its codimension is c.
    pub(super) fn annihilator_of_codimension(&self, c: usize) -> Result<Option<Submodule>> {
        self.large(c)?.map(|ext| Ok(ext.annihilator()?.to_ring(self.given.ring()))).transpose()
    }

    /// The primes of codimension c that contain I(c).
    fn primes(&self, c: usize) -> Result<Vec<Submodule>> {
        let ring = self.given.ring();
        let dimension = ring.variable_count() - c;
        if self.given.dimension()? == Some(dimension) {
            // At the codimension of M, I(c) is the annihilator of the hull.
            return of_dimension(self.given.minimal_primes()?, dimension);
        }
        let Some(ext) = self.large(c)? else { return Ok(Vec::new()) };
        let pieces = ext.support()?.into_iter().map(|piece| piece.to_ring(ring).standard());
        let pieces = of_dimension(pieces, dimension)?;
        let primes = of_dimension(minimal_primes_of_product(&pieces, None, None)?, dimension)?;
        Ok(primes.iter().map(|prime| prime.to_ring(ring)).collect())
    }
}

/// The associated primes of F/A, by falling dimension.
pub(super) fn associated_primes(a: &Submodule) -> Result<Vec<Submodule>> {
    let (n, exts) = (a.ring().variable_count(), Exts::of(a)?);
    Ok((0..=n).into_par_iter().map(|c| exts.primes(c)).collect::<Result<Vec<_>>>()?.concat())
}

/// Those of some ideals that have this dimension.
pub(super) fn of_dimension(
    ideals: impl IntoIterator<Item = Submodule>,
    dimension: usize,
) -> Result<Vec<Submodule>> {
    let mut kept = Vec::new();
    for ideal in ideals {
        if ideal.dimension()? == Some(dimension) {
            kept.push(ideal);
        }
    }
    Ok(kept)
}
