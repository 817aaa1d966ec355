//! The associated primes of a module, from the annihilators of its Ext modules.

use rayon::prelude::*;

use crate::{Resolution, Result, Submodule};

/// The modules Extᶜ(M, S) for all c.
pub(super) struct Exts {
    presentation: Submodule,
    /// `None` if M has finite length.
    resolution: Option<Resolution>,
}

impl Exts {
    /// Those of M = F/A.
    pub(super) fn of(a: &Submodule) -> Result<Self> {
        let length = a.ring().variable_count() + 1;
        if a.dimension()?.is_none_or(|dimension| dimension == 0) {
            return Ok(Self { presentation: a.clone(), resolution: None });
        }
        let presentation = if a.rank() > 1 { a.pruned()?.0 } else { a.clone() };
        Ok(Self { resolution: Some(Resolution::new(&presentation, length)?), presentation })
    }

    /// I(c), if its codimension is c. Otherwise it is larger, and M has no associated prime of
    /// codimension c.
    pub(super) fn annihilator_of_codimension(&self, c: usize) -> Result<Option<Submodule>> {
        let (a, n) = (&self.presentation, self.presentation.ring().variable_count());
        if c > n || a.dimension()?.is_none_or(|dimension| c + dimension < n) {
            return Ok(None);
        }
        let Some(resolution) = &self.resolution else {
            // Extⁿ(M, S) is the Matlis dual of M, and has the same annihilator.
            return a.annihilator(&Submodule::whole(a.ring(), a.rank())).map(Some);
        };
        let ext = resolution.ext(c)?;
        (ext.dimension()? == Some(n - c)).then(|| ext.annihilator()).transpose()
    }
}

/// The associated primes of F/A, by falling dimension.
pub(super) fn associated_primes(a: &Submodule) -> Result<Vec<Submodule>> {
    let (n, exts) = (a.ring().variable_count(), Exts::of(a)?);
    let of_codimension = |c: usize| match exts.annihilator_of_codimension(c)? {
        Some(ideal) => minimal_primes_of_dimension(&ideal, n - c),
        None => Ok(Vec::new()),
    };
    Ok((0..=n).into_par_iter().map(of_codimension).collect::<Result<Vec<_>>>()?.concat())
}

/// The minimal primes of the hull of an ideal of this dimension.
pub(super) fn minimal_primes_of_dimension(
    ideal: &Submodule,
    dimension: usize,
) -> Result<Vec<Submodule>> {
    let mut primes = Vec::new();
    for prime in ideal.minimal_primes()? {
        if prime.dimension()? == Some(dimension) {
            primes.push(prime);
        }
    }
    Ok(primes)
}
