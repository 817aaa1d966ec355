//! Proves an algebra a field from how its specializations modulo primes factor.
//!
//! A factor of the characteristic polynomial of an element specializes to a product of factors of
//! the same degree. So if no proper degree is a sum of factor degrees in every sample, there is none.

use fastrand::Rng;

use super::algebra::FiniteAlgebra;
use super::points;
use crate::factoring::{PossibleDegrees, dense};
use crate::submodules::GenericFibre;
use crate::{Field, Poly, PrimeField, Result, Ring, Scalar, Submodule};

/// Above this degree, dense linear algebra on a sample costs more than it could save.
const MAX_DEGREE: usize = 3000;

/// How many samples in a row may fail over a field. Over a small one, most linear spaces are special
/// and most linear forms take some value twice.
fn tolerated_failures(field: Field) -> usize {
    match field.characteristic() {
        0 => 4,
        p => 4 + 48 / p as usize,
    }
}

/// Draws samples of dimension `degree` over a field until they prove the algebra a field, or until
/// `patience` of them in a row have told nothing new. A sample is `None` where it fails.
pub(super) fn proves_field(
    (degree, field): (usize, Field),
    patience: usize,
    mut sample: impl FnMut() -> Result<Option<(PrimeField, Vec<u32>)>>,
) -> Result<bool> {
    let mut possible = PossibleDegrees::new(degree);
    let (mut idle, mut failures) = (0, 0);
    while !possible.prove_irreducible() && idle < patience && failures < tolerated_failures(field) {
        let full = sample()?.filter(|(_, minimal)| minimal.len() == degree + 1);
        let Some(parts) = full.and_then(|(field, minimal)| dense::factor_degrees(field, &minimal))
        else {
            failures += 1;
            continue;
        };
        failures = 0;
        idle = if possible.restrict(&parts) { 0 } else { idle + 1 };
    }
    Ok(possible.prove_irreducible())
}

/// Whether an unmixed ideal was proven prime by its intersections with random linear spaces.
/// Where these have as many distinct points as its degree, each component has its own share.
pub(super) fn slices_prove_prime(ideal: &Submodule) -> Result<bool> {
    let (given, free) = (ideal.ring(), ideal.leading_module()?.independent_set());
    let count = free.iter().filter(|&&free| !free).count();
    let ring = given.standard(count);
    let (mut primes, mut random) = (given.primes_for(ideal.basis()?), Rng::with_seed(0));
    let Ok(degree @ ..MAX_DEGREE) = usize::try_from(ideal.degree()?) else { return Ok(false) };
    proves_field((degree, given.field()), 6, || {
        let field = primes.for_field(given.field());
        let (source, target) =
            (given.with_field(Field::Prime(field)), ring.with_field(Field::Prime(field)));
        let affine: Vec<Poly> =
            (0..count).map(|v| target.variable(v)).chain([target.one()]).collect();
        let mut bound = affine.iter().cloned();
        let image = |&free: &bool| {
            let scaled =
                affine.iter().map(|monomial| monomial.scale(&random.u32(..field.modulus()).into()));
            if free {
                target.sum(&scaled.collect::<Vec<_>>())
            } else {
                bound.next().expect("counted")
            }
        };
        let images: Vec<Poly> = free.iter().map(image).collect();
        let Some(reduced) = ideal.modulo(&source)? else { return Ok(None) };
        let generators = reduced.few_generators().into_iter().map(|g| g.compose(&target, &images));
        let slice = Submodule::ideal(&target, generators.collect::<Result<Vec<_>>>()?);
        if slice.dimension()? != Some(0) || slice.degree()? != degree as u128 {
            return Ok(None);
        }
        sample(&slice, field, &mut random)
    })
}

/// The minimal polynomial of a random linear form on an ideal of dimension zero.
fn sample(
    ideal: &Submodule,
    field: PrimeField,
    random: &mut Rng,
) -> Result<Option<(PrimeField, Vec<u32>)>> {
    let algebra = FiniteAlgebra::new(ideal, field)?;
    Ok(Some((field, algebra.powers(&algebra.random_element(1, random))?.minimal)))
}

/// Whether the quotient by an ideal of dimension zero over K(u) was proven to be a field.
pub(super) fn is_surely_a_field(fibre: &GenericFibre) -> Result<bool> {
    let (given, count) = (fibre.basis[0].ring(), fibre.bound.len());
    let ring = given.standard(count);
    let (mut primes, mut random) = (given.primes_for(&fibre.basis), Rng::with_seed(0));
    let Ok(degree @ ..MAX_DEGREE) = usize::try_from(fibre.leads.degree()) else { return Ok(false) };
    let by_patterns = proves_field((degree, given.field()), 8, || {
        let field = primes.for_field(given.field());
        let ring = ring.with_field(Field::Prime(field));
        let values: Vec<Scalar> =
            (0..given.variable_count()).map(|_| random.u32(..field.modulus()).into()).collect();
        let Some(special) = specialize(fibre, &values, &ring) else { return Ok(None) };
        sample(&special, field, &mut random)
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
