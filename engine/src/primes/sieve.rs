//! Proves an algebra a field from how its specializations modulo primes factor.
//!
//! A factor of the characteristic polynomial of an element specializes to a product of factors of
//! the same degree. So if no proper degree is a sum of factor degrees in every sample, there is none.

use fastrand::Rng;

use super::algebra::FiniteAlgebra;
use super::points;
use super::sections::{Coefficients, Constants, Section};
use crate::factoring::PossibleDegrees;
use crate::submodules::GenericFibre;
use crate::{Field, Poly, Result, Ring, Scalar, Submodule};

/// Above this degree, dense linear algebra on a sample costs more than it could save.
pub(crate) const MAX_SAMPLE_DEGREE: usize = 3000;
/// A field of this size has general linear spaces.
const LARGE_FIELD: u64 = 16;

/// How many samples in a row may fail over a field. Over a small one, most linear spaces are special
/// and most linear forms take some value twice.
pub(super) fn tolerated_failures(field: Field) -> usize {
    match field.characteristic() {
        0 => 4,
        p => 4 + 48 / p as usize,
    }
}

/// Draws the orbit lengths of samples of `degree` points until they prove an algebra a field, until
/// `patience` of them in a row have told nothing new, or until `tolerance` in a row have failed.
pub(crate) fn proves_field(
    degree: usize,
    (patience, tolerance): (usize, usize),
    mut sample: impl FnMut() -> Result<Option<Vec<usize>>>,
) -> Result<bool> {
    let mut possible = PossibleDegrees::new(degree);
    let (mut idle, mut failures) = (0, 0);
    while !possible.prove_irreducible() && idle < patience && failures < tolerance {
        let Some(lengths) = sample()? else {
            failures += 1;
            continue;
        };
        failures = 0;
        idle = if possible.restrict(&lengths) { 0 } else { idle + 1 };
    }
    Ok(possible.prove_irreducible())
}

/// Whether an unmixed ideal was proven prime by its intersections with random linear spaces.
/// Where these have as many distinct points as its degree, each component has its own share.
pub(super) fn slices_prove_prime(ideal: &Submodule) -> Result<bool> {
    let (given, free) = (ideal.ring(), ideal.leading_module()?.independent_set());
    let (mut primes, mut random) = (given.primes_for(ideal.basis()?), Rng::with_seed(0));
    let constants = Constants::of(ideal)?;
    let degree = usize::try_from(ideal.degree()? / constants.degree() as u128);
    let Ok(degree @ ..MAX_SAMPLE_DEGREE) = degree else { return Ok(false) };
    let larger = Coefficients::degree_for(given.field(), LARGE_FIELD);
    let (tolerance, mut failures, mut extension) = (tolerated_failures(given.field()), 0, 1);
    let may_extend = larger > 1 && degree * larger < MAX_SAMPLE_DEGREE;
    proves_field(degree, (8, tolerance + if may_extend { 4 } else { 0 }), || {
        let (ring, conjugate) = loop {
            let ring = given.with_field(Field::Prime(primes.for_field(given.field())));
            if let Some(conjugate) = constants.conjugate(&ring) {
                break (ring, conjugate);
            }
        };
        let Some(image) = ideal.modulo(&ring)? else { return Ok(None) };
        // Sections over an extension cost ten times as much, so a small field is left late.
        if may_extend && failures == tolerance {
            extension = larger;
        }
        let coefficients = Coefficients::modular(&ring, extension, &mut random);
        let mut generators: Vec<Poly> = image.few_generators().into_iter().cloned().collect();
        if !conjugate.is_empty() {
            generators = Submodule::ideal(&ring, conjugate.clone()).normal_forms(&generators)?;
            generators.extend(conjugate);
        }
        let section = Section::new((&ring, &generators), &free, coefficients)?;
        let lengths = section.orbit_lengths(degree)?;
        failures = if lengths.is_some() { 0 } else { failures + 1 };
        Ok(lengths)
    })
}

/// Whether the quotient by an ideal of dimension zero over K(u) was proven to be a field.
pub(super) fn is_surely_a_field(fibre: &GenericFibre) -> Result<bool> {
    let (given, count) = (fibre.basis[0].ring(), fibre.bound.len());
    let ring = given.standard(count);
    let (mut primes, mut random) = (given.primes_for(&fibre.basis), Rng::with_seed(0));
    let Ok(degree @ ..MAX_SAMPLE_DEGREE) = usize::try_from(fibre.leads.degree()) else {
        return Ok(false);
    };
    let by_patterns = proves_field(degree, (8, tolerated_failures(given.field())), || {
        let field = primes.for_field(given.field());
        let ring = ring.with_field(Field::Prime(field));
        let values: Vec<Scalar> =
            (0..given.variable_count()).map(|_| random.u32(..field.modulus()).into()).collect();
        let Some(special) = specialize(fibre, &values, &ring) else { return Ok(None) };
        let algebra = FiniteAlgebra::new(&special, field)?;
        Ok(algebra.orbit_lengths(&algebra.powers(&algebra.random_element(1, &mut random))?))
    })?;
    Ok(by_patterns || (given.field() == Field::Rationals && has_field_as_fibre(fibre, &ring)?))
}

/// Some Galois groups have no telling pattern. But over the rationals most integer values of u
/// keep a field a field (Hilbert's irreducibility theorem), and dimension zero is decided exactly.
fn has_field_as_fibre(fibre: &GenericFibre, ring: &Ring) -> Result<bool> {
    let mut random = Rng::with_seed(0);
    let values: Vec<Scalar> =
        (0..fibre.basis[0].ring().variable_count()).map(|_| random.i64(2..50).into()).collect();
    let Some(special) = specialize(fibre, &values, ring) else { return Ok(false) };
    Ok(points::maximal_ideals(&special)?[0].degree()? == fibre.leads.degree())
}

/// The ideal at values of u, in a ring of the variables x. `None` unless every leading term survives.
fn specialize(fibre: &GenericFibre, values: &[Scalar], ring: &Ring) -> Option<Submodule> {
    let bound_part =
        |exponents: &[u32]| fibre.bound.iter().map(|&v| exponents[v]).collect::<Vec<_>>();
    let specialize = |element: &Poly| {
        let image = element.specialized(ring, &fibre.bound, values)?;
        (image.lead()?.exponents == bound_part(element.term(0).exponents)).then_some(image)
    };
    Some(Submodule::ideal(ring, fibre.basis.iter().map(specialize).collect::<Option<Vec<_>>>()?))
}
