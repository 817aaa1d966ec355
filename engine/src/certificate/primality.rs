//! Whether an ideal is prime.
//!
//! An unmixed ideal of degree δ is prime unless it has a component of a smaller degree. If a linear
//! space cuts it in δ distinct points, then by Bézout's theorem each component gets exactly as many
//! as its degree, and these are a union of orbits of the Galois group. So the degree of a component
//! is a sum of orbit lengths, for every such section, and modulo every prime that keeps the leading
//! monomials. A few sections leave no sum but δ.
//!
//! The linear space is general, over a finite field large enough to have one. So it does not
//! matter whether any projection is separable, or whether the function field has a primitive element.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::fibres::{Shape, shape};
use super::reduction::reductions;
use super::sections::{MAX_SECTION_DEGREE, is_field_on_a_section, orbit_lengths, section};
use crate::factoring::PossibleDegrees;
use crate::primes::{Coefficients, Constants};
use crate::{Field, Poly, Result, Submodule};

/// Above this degree a hypersurface is left to factoring, which makes use of its few terms.
const LARGE_HYPERSURFACE: u128 = 64;
/// A field of this size has general linear spaces.
pub(super) const LARGE_FIELD: u64 = 16;
const ROUNDS: u32 = 8;
/// A round ends after this many sections in a row that rule out nothing.
const PATIENCE: u32 = 20;

/// For a proper ideal with a proven basis. `None` if neither a proof nor a refutation was found.
pub(super) fn is_prime(ideal: &Submodule) -> Result<Option<bool>> {
    let (shape, ideal) = (shape(ideal)?, without_linear_elements(ideal)?);
    let degree = ideal.degree()?;
    match (shape, ideal.basis()?) {
        (Shape::NotPrimary, _) => return Ok(Some(false)),
        (Shape::Rational, _) => return Ok(Some(true)),
        _ if degree == 1 => return Ok(Some(true)),
        (_, [f]) if degree > LARGE_HYPERSURFACE => return Ok(Some(proper_factor(f).is_none())),
        _ if degree > MAX_SECTION_DEGREE => return Ok(None),
        _ => {}
    }
    let constants = Constants::of(&ideal)?;
    let (degree, mut random) = (degree as usize / constants.degree(), Rng::with_seed(0));
    let mut possible = PossibleDegrees::new(degree);
    let least = Coefficients::degree_for(ideal.ring().field(), LARGE_FIELD);
    let mut prove_on_sections = |extensions: RangeInclusive<usize>, random: &mut Rng| {
        sections_prove_prime(&mut possible, || {
            let image = loop {
                let image = reductions(&[&ideal], random.u64(..))?.remove(0);
                match constants.conjugate(image.ring()) {
                    Some(conjugate) if conjugate.is_empty() => break image,
                    Some(conjugate) => break image.with(conjugate),
                    None => {}
                }
            };
            let extension = random.usize(extensions.clone());
            let coefficients = Coefficients::modular(image.ring(), extension, random);
            orbit_lengths(&section(&image, coefficients)?, degree)
        })
    };
    // Over a small field many sections are special, but each costs a fraction of a general one.
    if least > 1 && prove_on_sections(1..=1, &mut random)? {
        return Ok(Some(true));
    }
    for round in 0..ROUNDS {
        // Some sums are ruled out only where the variety splits into its conjugates, others only
        // where it does not. So the degree of the extension varies.
        let extensions = least..=least + round as usize + usize::from(least > 1);
        if prove_on_sections(extensions, &mut random)? {
            return Ok(Some(true));
        }
        // Some Galois groups over the rationals have no elements that rule out every sum.
        if ideal.ring().field() == Field::Rationals
            && is_field_on_a_section(&ideal, round, &mut random)?
        {
            return Ok(Some(true));
        }
        if has_zero_divisor(&ideal, round, &mut random)?
            || (round == 1 && has_excess_differentials(&ideal)?)
        {
            return Ok(Some(false));
        }
    }
    Ok(None)
}

/// Rules out degrees of components by the orbit lengths of sections, while that helps.
pub(super) fn sections_prove_prime(
    possible: &mut PossibleDegrees,
    mut orbit_lengths: impl FnMut() -> Result<Option<Vec<usize>>>,
) -> Result<bool> {
    let mut idle = 0;
    while idle < PATIENCE && !possible.prove_irreducible() {
        let helps = orbit_lengths()?.is_some_and(|lengths| possible.restrict(&lengths));
        idle = if helps { 0 } else { idle + 1 };
    }
    Ok(possible.prove_irreducible())
}

/// The other elements of the basis, in only the variables that they have. Each linear element
/// solves for a variable that occurs in no other, so one ideal is prime if the other is.
fn without_linear_elements(ideal: &Submodule) -> Result<Submodule> {
    let (linear, others): (Vec<&Poly>, Vec<&Poly>) =
        ideal.basis()?.iter().partition(|g| g.degree() == 1);
    let mut occurs = vec![false; ideal.ring().variable_count()];
    for term in others.iter().flat_map(|g| g.terms()) {
        occurs.iter_mut().zip(term.exponents).for_each(|(occurs, &e)| *occurs |= e > 0);
    }
    let variables: Vec<usize> = (0..occurs.len()).filter(|&variable| occurs[variable]).collect();
    let is_solved =
        |g: &&Poly| variables.iter().all(|&variable| g.term(0).exponents[variable] == 0);
    assert!(linear.iter().all(is_solved), "the basis is reduced");
    let ring = ideal.ring().standard(variables.len());
    Ok(Submodule::from_basis(
        &ring,
        1,
        others.iter().map(|g| g.restricted(&ring, &variables)).collect(),
    ))
}

pub(super) fn proper_factor(f: &Poly) -> Option<Poly> {
    f.distinct_factors().into_iter().find(|g| g.degree() < f.degree())
}

/// Looks for two polynomials outside the ideal whose product lies in it: the factors of the
/// equation of a random element over independent variables.
fn has_zero_divisor(ideal: &Submodule, round: u32, random: &mut Rng) -> Result<bool> {
    let (ring, leads) = (ideal.ring(), ideal.leading_module()?);
    let count = ring.variable_count();
    let monomials = leads.standard_monomials(1 + u64::from(round) / 2);
    let term = |(_, exponents): &(usize, Vec<u32>)| {
        ring.term(ring.field().integer(random.i64(-9..=10)), 0, exponents)
    };
    let element = ring.sum(&monomials.iter().map(term).collect::<Vec<_>>());
    let larger = ring.standard(count + 1).with_proofs(false);
    let graph = ideal.to_ring(&larger).with([&larger.variable(count) - &element.to_ring(&larger)]);
    let is_free = leads.independent_set();
    let bound: Vec<usize> = (0..count).filter(|&variable| !is_free[variable]).collect();
    let images: Vec<Poly> = (0..count).map(|v| ring.variable(v)).chain([element]).collect();
    for equation in graph.eliminate(&bound)?.generators() {
        let factor = proper_factor(&equation);
        let Some((g, f)) = factor.and_then(|f| Some((equation.div_exact(&f)?, f))) else {
            continue;
        };
        let (f, g) = (f.compose(ring, &images)?, g.compose(ring, &images)?);
        if ideal.memberships(&[f.checked_mul(&g)?, f, g])? == [true, false, false] {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Over a perfect field, the rank of the differentials of a variety is its dimension. This sees the
/// nilpotents that inseparability hides from the equation of any one element.
fn has_excess_differentials(ideal: &Submodule) -> Result<bool> {
    let (ring, basis) = (ideal.ring(), ideal.basis()?);
    let count = ring.variable_count();
    let relations =
        Submodule::new(ring, count, basis.iter().map(Poly::gradient)).with_multiples(basis);
    let expected = ideal.dimension()?.unwrap_or(0) as u128 * ideal.degree()?;
    Ok(relations.dimension()? == ideal.dimension()? && relations.degree()? > expected)
}
