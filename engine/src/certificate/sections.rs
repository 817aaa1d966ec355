//! The points in which a random linear space of complementary dimension cuts a variety.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::primality::proper_factor;
use super::reduction::reductions;
use super::wiedemann::{Matrix, characteristic_polynomial};
use crate::coefficients::{Primes, lift};
use crate::{Field, MonomialOrder, Poly, Result, Scalar, Submodule};

/// A section is a matrix of its degree squared, so none is tried above this one.
pub(super) const MAX_SECTION_DEGREE: u128 = 20_000;

/// The lengths of the orbits of Frobenius on a random section of an ideal modulo a prime, if that
/// has as many distinct points as the ideal's degree. Its field has the degree `extension`.
pub(super) fn orbit_lengths(
    ideal: &Submodule,
    extension: usize,
    random: &mut Rng,
) -> Result<Option<Vec<usize>>> {
    let p = ideal.ring().field().characteristic();
    let cut = Section::new(ideal, extension, i64::from(p), random)?;
    let Some(matrix) = cut.matrix(ideal.degree()? as usize * extension)? else { return Ok(None) };
    let Field::Prime(field) = ideal.ring().field() else { return Ok(None) };
    let Some(coefficients) = characteristic_polynomial(&matrix, field) else { return Ok(None) };
    let factors =
        ideal.ring().univariate(coefficients.into_iter().map(Scalar::from)).factor().factors;
    let length = |(factor, exponent): &(Poly, u32)| {
        (*exponent == 1).then(|| factor.degree() as usize / extension)
    };
    Ok(factors.iter().map(length).collect())
}

/// Whether a random section over the rationals is one orbit of as many points as the degree.
pub(super) fn is_field_on_a_section(
    ideal: &Submodule,
    round: u32,
    random: &mut Rng,
) -> Result<bool> {
    let cut = Section::new(ideal, 1, 16 << round, random)?;
    let Some(matrix) = cut.matrix(ideal.degree()? as usize)? else { return Ok(false) };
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

/// The ideal of a section in the coordinates of the linear space, and a linear function there.
/// The last variable generates the field of the section's coefficients.
struct Section {
    ideal: Submodule,
    element: Poly,
}

impl Section {
    /// Over an extension of this degree, with random integers from an interval of this `width`.
    fn new(ideal: &Submodule, extension: usize, width: i64, random: &mut Rng) -> Result<Self> {
        let is_free = ideal.leading_module()?.independent_set();
        let count = is_free.iter().filter(|&&free| !free).count();
        let ring = ideal.ring().with_variables(count + 1, MonomialOrder::new().grevlex(0..count));
        let generator = ring.variable(count);
        let mut number = || {
            let digit = |_| ring.constant(ring.field().integer(random.i64(0..width) - width / 2));
            (0..extension).map(digit).fold(ring.zero(), |sum, digit| &(&sum * &generator) + &digit)
        };
        let modulus = loop {
            let candidate = &generator.pow(extension as u32)? + &number();
            if proper_factor(&candidate).is_none() {
                break candidate;
            }
        };
        let mut linear =
            || (0..count).fold(number(), |sum, v| &sum + &(&number() * &ring.variable(v)));
        let mut coordinates = (0..count).map(|variable| ring.variable(variable));
        let image =
            |&free: &bool| if free { None } else { coordinates.next() }.unwrap_or_else(&mut linear);
        let images: Vec<Poly> = is_free.iter().map(image).collect();
        let generators = ideal.basis()?.iter().map(|g| g.compose(&ring, &images));
        let generators = generators.chain([Ok(modulus)]).collect::<Result<Vec<_>>>()?;
        Ok(Self { ideal: Submodule::ideal(&ring, generators), element: linear() })
    }

    /// Multiplication by the element on the quotient, if that has this finite dimension.
    fn matrix(&self, dimension: usize) -> Result<Option<Matrix>> {
        self.ideal.basis()?;
        let (ring, leads) = (self.ideal.ring(), self.ideal.leading_module()?);
        if leads.dimension() != Some(0) || leads.degree() != dimension as u128 {
            return Ok(None);
        }
        let monomials = leads.standard_monomials(u64::MAX);
        let rows: FxHashMap<&[u32], usize> =
            monomials.iter().map(|(_, m)| &m[..]).zip(0..).collect();
        let product =
            |(_, m): &(usize, Vec<u32>)| self.element.checked_mul(&ring.term(Scalar::ONE, 0, m));
        let products = monomials.iter().map(product).collect::<Result<Vec<_>>>()?;
        let column = |form: &Poly| {
            form.terms().map(|t| (rows[t.exponents], t.coefficient.clone())).collect()
        };
        Ok(Some(self.ideal.normal_forms(&products)?.iter().map(column).collect()))
    }
}
