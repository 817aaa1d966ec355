//! The associated primes of a module, from the annihilators of its Ext modules.

use rayon::prelude::*;

use super::steps::closure;
use crate::primes::{by_falling_dimension, lift_polynomials, minimal_primes_of_product};
use crate::{Field, Poly, PrimeField, Resolution, Result, Submodule, Subquotient};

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

    /// The primes of a codimension c above that of M that contain I(c), but are not `minimal`.
    /// All is under the standard ordering.
    fn embedded_primes(&self, c: usize, minimal: &[Submodule]) -> Result<Vec<Submodule>> {
        let ring = self.given.ring();
        let dimension = ring.variable_count() - c;
        let Some((resolution, degrees)) = &self.resolution else { return Ok(Vec::new()) };
        let minimal = of_dimension(minimal.iter().cloned(), dimension)?;
        // Each prime adds at least its own degree to that of Extᶜ(M, S).
        let degree = minimal.iter().map(Submodule::degree).sum::<Result<u128>>()?;
        if resolution.ext_series(c, degrees)?.degree(c) == Some(degree) {
            return Ok(Vec::new());
        }
        let pieces = resolution.ext(c)?.support()?.into_iter().map(|piece| piece.to_ring(ring));
        let pieces = of_dimension(pieces, dimension)?;
        let mut primes = of_dimension(minimal_primes_of_product(&pieces, None, None)?, dimension)?;
        primes.retain(|prime| !minimal.iter().any(|other| other.basis() == prime.basis()));
        Ok(primes)
    }
}

/// The associated primes of F/A, by falling dimension.
pub(super) fn associated_primes(a: &Submodule) -> Result<Vec<Submodule>> {
    let standard = a.standard();
    let mut primes = standard.minimal_primes()?;
    if standard.dimension()? > Some(0) {
        primes.extend(match standard.ring().field() {
            Field::Rationals => lifted_embedded_primes(&standard)?,
            Field::Prime(_) => embedded_primes(&standard, &primes)?.concat(),
        });
    }
    Ok(by_falling_dimension(primes)?.iter().map(|prime| prime.to_ring(a.ring())).collect())
}

/// The embedded primes in each dimension below that of F/A.
fn embedded_primes(a: &Submodule, minimal: &[Submodule]) -> Result<Vec<Vec<Submodule>>> {
    let (n, exts) = (a.ring().variable_count(), Exts::of(a)?);
    let dimensions = (0..a.dimension()?.unwrap_or(0)).into_par_iter();
    dimensions.map(|dimension| exts.embedded_primes(n - dimension, minimal)).collect()
}

/// The embedded primes over the rationals. A resolution there has far longer coefficients than
/// they have, so only their intersection in each dimension is lifted.
fn lifted_embedded_primes(a: &Submodule) -> Result<Vec<Submodule>> {
    let bases = |field: PrimeField| -> Result<Option<Vec<Vec<Poly>>>> {
        let ring = a.ring().with_field(Field::Prime(field));
        let Some(image) = a.modulo(&ring)? else { return Ok(None) };
        let mut levels = embedded_primes(&image, &image.minimal_primes()?)?;
        levels.retain(|primes| !primes.is_empty());
        let basis =
            |primes: &Vec<_>| Ok(Submodule::intersection(&ring, 1, primes)?.basis()?.to_vec());
        levels.iter().map(basis).collect::<Result<_>>().map(Some)
    };
    let mut primes = a.ring().primes_for(a.basis()?);
    loop {
        let field = primes.draw();
        let Some(first) = bases(field)? else { continue };
        if first.is_empty() {
            return Ok(Vec::new());
        }
        let image = |field| Some(bases(field).ok()??.concat());
        let Some(lifted) = lift_polynomials(a.ring(), &mut primes, (field, first.concat()), image)
        else {
            continue;
        };
        let (mut lifted, mut embedded) = (lifted.into_iter(), Vec::new());
        for basis in first {
            let basis = lifted.by_ref().take(basis.len()).collect();
            let level = Submodule::from_basis(a.ring(), 1, basis).known_unmixed();
            embedded.extend(level.minimal_primes()?);
        }
        return Ok(embedded);
    }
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
