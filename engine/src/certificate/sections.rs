//! The Galois orbits among the points in which a random linear space cuts a variety.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::primality::proper_factor;
use super::reduction::reductions;
use super::wiedemann::{Matrix, characteristic_polynomial};
use crate::coefficients::{Primes, lift};
use crate::factoring::dense;
use crate::primes::{Coefficients, Section};
use crate::{Field, Poly, Result, Scalar, Submodule};

/// A section is a matrix of its degree squared, so none is tried above this one.
pub(super) const MAX_SECTION_DEGREE: u128 = 20_000;

/// The lengths of the orbits of Frobenius on a section modulo a prime, if that has `degree` distinct
/// points.
pub(super) fn orbit_lengths(cut: &Section, degree: usize) -> Result<Option<Vec<usize>>> {
    let Some(matrix) = matrix(cut, degree * cut.extension)? else { return Ok(None) };
    let Field::Prime(field) = cut.ideal.ring().field() else { return Ok(None) };
    let Some(coefficients) = characteristic_polynomial(&matrix, field) else { return Ok(None) };
    let lengths = dense::factor_degrees(field, &coefficients);
    Ok(lengths.map(|all| all.into_iter().map(|length| length / cut.extension).collect()))
}

/// A random section of an ideal with a proven basis.
pub(super) fn section(ideal: &Submodule, coefficients: Coefficients<'_>) -> Result<Section> {
    let is_free = ideal.leading_module()?.independent_set();
    Section::new((ideal.ring(), ideal.basis()?), &is_free, coefficients)
}

/// Whether a random section over the rationals is one orbit of as many points as the degree.
pub(super) fn is_field_on_a_section(
    ideal: &Submodule,
    round: u32,
    random: &mut Rng,
) -> Result<bool> {
    let cut = section(ideal, Coefficients { extension: 1, width: 16 << round, random })?;
    let Some(matrix) = matrix(&cut, ideal.degree()? as usize)? else { return Ok(false) };
    let Field::Prime(first) = reductions(&[&cut.ideal], 0)?[0].ring().field() else {
        return Ok(false);
    };
    let image = |field, _| Some(vec![characteristic_polynomial(&matrix, field)?]);
    let mut primes = Primes::seeded_by(random.u64(..));
    let guess = image(first, 0).and_then(|residues| lift(&mut primes, (first, residues), image));
    let Some(guess) = guess.and_then(|mut vectors| vectors.pop()) else { return Ok(false) };
    let coefficients: Vec<Scalar> = guess.numerators.into_iter().map(Scalar::from).collect();
    let equation = ideal.ring().univariate(coefficients.iter().cloned());
    if equation.degree() as usize != matrix.len() || proper_factor(&equation).is_some() {
        return Ok(false);
    }
    // With a root of that polynomial in it, the algebra holds a field of its own dimension.
    let ring = cut.ideal.ring();
    let mut value = ring.zero();
    for coefficient in coefficients.into_iter().rev() {
        let next = &value.checked_mul(&cut.element)? + &ring.constant(coefficient);
        value = cut.ideal.normal_forms(&[next])?.remove(0);
    }
    Ok(value.is_zero())
}

/// Multiplication by the section's element on its quotient, if that has this finite dimension.
fn matrix(cut: &Section, dimension: usize) -> Result<Option<Matrix>> {
    cut.ideal.basis()?;
    let (ring, leads) = (cut.ideal.ring(), cut.ideal.leading_module()?);
    if leads.dimension() != Some(0) || leads.degree() != dimension as u128 {
        return Ok(None);
    }
    let monomials = leads.standard_monomials(u64::MAX);
    let rows: FxHashMap<&[u32], usize> = monomials.iter().map(|(_, m)| &m[..]).zip(0..).collect();
    let product =
        |(_, m): &(usize, Vec<u32>)| cut.element.checked_mul(&ring.term(Scalar::ONE, 0, m));
    let products = monomials.iter().map(product).collect::<Result<Vec<_>>>()?;
    let column =
        |form: &Poly| form.terms().map(|t| (rows[t.exponents], t.coefficient.clone())).collect();
    Ok(Some(cut.ideal.normal_forms(&products)?.iter().map(column).collect()))
}
