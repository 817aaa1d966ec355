//! Proves an algebra a field from how its specializations modulo primes factor.
//!
//! A factor of the characteristic polynomial of an element specializes to a product of factors of
//! the same degree. So if no proper degree is a sum of factor degrees in every sample, there is none.

use fastrand::Rng;

use super::algebra::FiniteAlgebra;
use crate::coefficients::Primes;
use crate::factoring::dense;
use crate::submodules::GenericFibre;
use crate::{Field, MonomialOrder, Poly, PolyBuilder, PrimeField, Result, Ring, Submodule};

/// Draws samples of dimension `degree` until they prove the algebra a field, or until `patience`
/// of them in a row have told nothing new. A sample is `None` where the specialization fails.
pub(super) fn proves_field(
    degree: usize,
    patience: usize,
    mut sample: impl FnMut() -> Result<Option<(PrimeField, Vec<u32>)>>,
) -> Result<bool> {
    let mut possible: Vec<usize> = (1..=degree / 2).collect();
    let mut idle = 0;
    while !possible.is_empty() && idle < patience {
        idle += 1;
        let Some((field, minimal)) = sample()?.filter(|(_, minimal)| minimal.len() == degree + 1)
        else {
            continue;
        };
        let Some(degrees) = dense::factor_degrees(field, &minimal) else { continue };
        let mut is_sum = vec![false; degree + 1];
        is_sum[0] = true;
        for part in degrees {
            (part..=degree).rev().for_each(|sum| is_sum[sum] |= is_sum[sum - part]);
        }
        if possible.extract_if(.., |&mut sum| !is_sum[sum]).count() > 0 {
            idle = 0;
        }
    }
    Ok(possible.is_empty())
}

/// Whether the quotient by an ideal of dimension zero over K(u) was proven to be a field.
pub(super) fn is_surely_a_field(fibre: &GenericFibre) -> Result<bool> {
    let (given, count) = (fibre.basis[0].ring(), fibre.bound.len());
    let ring = given.with_variables(count, MonomialOrder::new().grevlex(0..count));
    let (mut primes, mut random) = (Primes::seeded_by(&fibre.basis), Rng::with_seed(0));
    let Ok(degree @ ..5000) = usize::try_from(fibre.leads.degree()) else { return Ok(false) };
    proves_field(degree, 8, || {
        let field = match given.field() {
            Field::Prime(field) => field,
            Field::Rationals => primes.draw(),
        };
        let ring = ring.with_field(Field::Prime(field));
        let values: Vec<u32> =
            (0..given.variable_count()).map(|_| random.u32(..field.modulus())).collect();
        let specialize = |g| specialize(g, fibre, &values, (&ring, field));
        let Some(basis) = fibre.basis.iter().map(specialize).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let algebra = FiniteAlgebra::new(&Submodule::ideal(&ring, basis), field)?;
        Ok(Some((field, algebra.powers(&algebra.random_element(1, &mut random))?.minimal)))
    })
}

/// An element of the fibre's basis at values of u. `None` if its leading term does not survive.
fn specialize(
    element: &Poly,
    fibre: &GenericFibre,
    values: &[u32],
    (ring, field): (&Ring, PrimeField),
) -> Option<Poly> {
    let bound_part =
        |exponents: &[u32]| fibre.bound.iter().map(|&v| exponents[v]).collect::<Vec<_>>();
    let mut builder = PolyBuilder::new(ring);
    for term in element.terms() {
        let mut residue = term.coefficient.residue(field)?;
        for (variable, &exponent) in term.exponents.iter().enumerate() {
            if exponent > 0 && !fibre.bound.contains(&variable) {
                residue = field.mul(residue, field.pow(values[variable], exponent.into()));
            }
        }
        builder.push(residue.into(), 0, &bound_part(term.exponents));
    }
    let image = builder.finish();
    (image.lead()?.exponents == bound_part(element.term(0).exponents)).then_some(image)
}
