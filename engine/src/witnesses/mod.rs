//! Witnesses with which another system can check a decomposition, by Gröbner bases and factoring.
//!
//! They are found from the finished answer alone. Nothing here needs to be proven, since a false
//! witness only makes that check fail.

mod free_variables;
mod primitive;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub use self::primitive::PrimitiveElement;
pub(crate) use self::primitive::generic_equation;
use crate::{Ambient, Component, Context, Poly, Result, Submodule};

/// Why a component Q is primary, and its prime P is prime.
///
/// All of it lies in the polynomial ring S over the prime field, in which the parameters are
/// variables, under the graded reverse lexicographic ordering.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// A primary submodule over S that gives Q in the ambient ring, and holds its relations.
    pub primary: Submodule,
    /// The same for P.
    pub prime: Submodule,
    /// As many variables u as the dimension, such that F/Q has no torsion over K\[u\].
    pub free_modulo_primary: Vec<usize>,
    /// The same for S/P.
    pub free_modulo_prime: Vec<usize>,
    /// It shows that S/P becomes a field over K(u). `None` if that is K(u) itself, or if none was found.
    pub primitive: Option<PrimitiveElement>,
}

impl Context {
    /// A witness for each component of a decomposition.
    pub fn witnesses(&self, components: &[Component], ambient: &Ambient) -> Result<Vec<Witness>> {
        let _span = tracing::info_span!("witnesses").entered();
        let context = self.unobserved();
        components.par_iter().map(|component| context.witness(component, ambient)).collect()
    }

    fn witness(&self, component: &Component, ambient: &Ambient) -> Result<Witness> {
        let prime = ambient.preimage(&self.limiting(&component.prime))?;
        let mut primary = ambient.preimage(&self.limiting(&component.primary))?;
        if !component.primary.ring().is_global() {
            primary = self.component_at(&primary, &prime, component.multiplicity)?;
        }
        let (free, primitive) = primitive::search(&prime)?;
        let free_modulo_prime = flagged(&free);
        let free_modulo_primary = match primary.rank() == 1 && component.multiplicity == 1 {
            true => free_modulo_prime.clone(),
            false => flagged(&free_variables::cheapest(&primary)?[0]),
        };
        Ok(Witness { primary, prime, free_modulo_primary, free_modulo_prime, primitive })
    }

    /// Generators of a component in a local ring may have other components far from the origin.
    fn component_at(&self, span: &Submodule, prime: &Submodule, length: u128) -> Result<Submodule> {
        if prime.dimension()? != Some(0) {
            return self.localize(span, prime, &Ambient::default());
        }
        let mut powers = prime.basis()?.to_vec();
        loop {
            let cut = span.with_multiples(&powers);
            if cut.degree()? >= length.saturating_mul(prime.degree()?) {
                return cut.reduced();
            }
            powers = powers.iter().map(|f| f.pow(2)).collect::<Result<Vec<Poly>>>()?;
        }
    }
}

fn flagged(flags: &[bool]) -> Vec<usize> {
    (0..flags.len()).filter(|&index| flags[index]).collect()
}
