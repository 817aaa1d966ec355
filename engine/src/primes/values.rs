//! Splits many rational points by a variable that takes few values on them.
//!
//! The minimal polynomial of such a variable is short, and so are its coefficients. That of one which
//! separates the points needs hundreds of primes.

use super::algebra::FiniteAlgebra;
use super::lifted::lift_polynomials;
use crate::{Field, Poly, PrimeField, Result, Submodule};

/// The search gives up on a variable with more values.
const FEW_VALUES: usize = 16;

/// An ideal of dimension zero over the rationals, with each irreducible factor of a short minimal
/// polynomial added. `None` if no variable has one that factors.
pub(super) fn split(ideal: &Submodule) -> Result<Option<Vec<Submodule>>> {
    let (ring, _span) = (ideal.ring(), tracing::debug_span!("few values").entered());
    let mut primes = ring.primes_for(ideal.basis()?);
    let minimal = |field: PrimeField, variables: &[usize]| -> Option<Vec<Option<Poly>>> {
        let image = ideal.modulo(&ring.with_field(Field::Prime(field))).ok()??;
        FiniteAlgebra::new(&image, field).ok()?.minimal_polynomials(variables, FEW_VALUES).ok()
    };
    let (field, variables) = (primes.draw(), (0..ring.variable_count()).collect::<Vec<_>>());
    for (variable, first) in minimal(field, &variables).into_iter().flatten().enumerate() {
        let Some(first) = first.filter(|f| f.degree() > 1) else { continue };
        let image = |field| minimal(field, &[variable])?.into_iter().collect();
        let Some(lifted) = lift_polynomials(ring, &mut primes, (field, vec![first]), image) else {
            continue;
        };
        let factors = lifted[0].distinct_factors();
        if factors[0].degree() < lifted[0].degree() {
            return Ok(Some(factors.into_iter().map(|factor| ideal.with([factor])).collect()));
        }
    }
    ring.check_deadline().map(|()| None)
}
