//! Minimal primes and radicals of ideals.
//!
//! Everything below this file works under the graded reverse lexicographic ordering.

mod algebra;
mod branch;
mod cells;
mod coincidences;
mod conversion;
mod coordinates;
mod echelon;
mod essential;
mod fglm;
mod function_field;
mod interpolation;
mod lifted;
mod outcome;
mod points;
mod projection;
mod search;
mod sections;
mod sieve;
#[cfg(test)]
mod tests;
mod tower;
mod values;
mod weights;

pub(crate) use cells::{has_cells, minimal_primes_by_cells};
pub(crate) use coincidences::{has_coincidences, minimal_primes_by_coincidences};
pub(crate) use lifted::lift_polynomials;
pub(crate) use search::{PrimeFilter, by_falling_dimension, minimal_primes_of_product};
pub(crate) use sections::{Coefficients, Constants, Section, simple_linear_factor};
pub(crate) use sieve::{MAX_SAMPLE_DEGREE, proves_field};
pub(crate) use tower::Tower;

use crate::{Result, Submodule};

/// An associated prime of a submodule A, and a component that is primary to it.
pub(crate) struct Primary {
    pub(crate) prime: Submodule,
    pub(crate) primary: Submodule,
    /// The length of (A : P^∞)/A at the prime P. It is given at least where P is embedded.
    pub(crate) length: Option<u128>,
}

impl Submodule {
    /// The minimal primes of this ideal in the polynomial ring, by falling dimension. For a
    /// submodule of higher rank, those of the annihilator of the quotient by it.
    pub fn minimal_primes(&self) -> Result<Vec<Self>> {
        let primes = self.standard().standard_minimal_primes()?;
        Ok(primes.iter().map(|prime| prime.to_ring(self.ring())).collect())
    }

    /// The intersection of the minimal primes.
    pub(crate) fn radical(&self) -> Result<Self> {
        let standard = self.standard();
        let primes = standard.standard_minimal_primes()?;
        Ok(Self::intersection(standard.ring(), 1, &primes)?.to_ring(self.ring()))
    }

    /// The minimal primes under the standard ordering.
    fn standard_minimal_primes(&self) -> Result<Vec<Self>> {
        let whole = Self::whole(self.ring(), self.rank());
        minimal_primes_of_product(&self.filtration(&whole)?.support, None, None)
    }
}
