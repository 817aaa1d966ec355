//! The maximal ideals above an ideal of dimension zero.
//!
//! The factors of the minimal polynomial of an element cut the ideal into pieces. A piece is
//! maximal once its degree is that of its factor; the others are cut by the next element.

use fastrand::Rng;
use rayon::prelude::*;

use super::algebra::{FiniteAlgebra, Powers};
use super::lifted::lift_polynomials;
use super::{coordinates, sieve, values};
use crate::coefficients::{Primes, lift};
use crate::factoring::dense;
use crate::{Field, Poly, PrimeField, Result, Scalar, Submodule};

/// Over the rationals, the minimal polynomial of more points than this takes long to lift.
const MANY_POINTS: u128 = 100;

/// An ideal with one irreducible factor added, and the degree of that factor.
type Piece = (Submodule, usize);

pub(super) fn maximal_ideals(ideal: &Submodule) -> Result<Vec<Submodule>> {
    let _span = tracing::debug_span!("points", degree = ideal.degree()?).entered();
    let is_large = ideal.ring().field() == Field::Rationals && ideal.degree()? > MANY_POINTS;
    let mut pieces = if is_large { coordinates::split(ideal)? } else { None };
    if is_large && pieces.is_none() {
        pieces = values::split(ideal)?;
    }
    let Some(pieces) = pieces else { return refine(ideal, 0) };
    let pieces = pieces.into_par_iter().map(|piece| match piece.dimension()? {
        Some(_) => maximal_ideals(&piece),
        None => Ok(Vec::new()),
    });
    Ok(pieces.collect::<Result<Vec<_>>>()?.concat())
}

fn refine(ideal: &Submodule, attempt: usize) -> Result<Vec<Submodule>> {
    let mut random = Rng::with_seed(attempt as u64);
    let pieces = match ideal.ring().field() {
        Field::Prime(field) => cut_modulo_prime(ideal, field, attempt, &mut random)?,
        Field::Rationals => cut_over_rationals(ideal, &small_form(ideal, attempt, &mut random)?)?,
    };
    let finish = |(piece, degree): Piece| {
        if piece.degree()? == degree as u128 {
            Ok(vec![piece])
        } else {
            refine(&piece, attempt + 1)
        }
    };
    Ok(pieces.into_par_iter().map(finish).collect::<Result<Vec<_>>>()?.concat())
}

/// Over a small field no linear form need separate the points, but a random element often does.
fn cut_modulo_prime(
    ideal: &Submodule,
    field: PrimeField,
    attempt: usize,
    random: &mut Rng,
) -> Result<Vec<Piece>> {
    let algebra = FiniteAlgebra::new(ideal, field)?;
    let powers = algebra.powers(&algebra.random_element(1 << (attempt / 3).min(31), random))?;
    let factors: Vec<Vec<u32>> =
        dense::factor(field, &powers.minimal).into_iter().map(|(f, _)| f).collect();
    let pieces = if factors[0] == powers.minimal {
        vec![ideal.clone()]
    } else {
        algebra.pieces(&powers, &factors)?
    };
    Ok(pieces.into_iter().zip(factors.iter().map(|factor| factor.len() - 1)).collect())
}

/// The variables come first, since their minimal polynomials have the smallest coefficients.
fn small_form(ideal: &Submodule, attempt: usize, random: &mut Rng) -> Result<Poly> {
    let (ring, degree) = (ideal.ring(), ideal.degree()?);
    let count = ring.variable_count();
    if attempt < count && degree > 8 {
        return Ok(ring.variable(count - 1 - attempt));
    }
    let range = degree.min(1 << 20) as i64 + attempt as i64;
    let term = |variable| ring.variable(variable).scale(&random.i64(-range..=range).into());
    Ok(ring.sum(&(0..count).map(term).collect::<Vec<_>>()))
}

/// The algebra and the powers of an element modulo a prime that keeps the leading terms.
fn modulo(ideal: &Submodule, element: &Poly, field: PrimeField) -> Option<(FiniteAlgebra, Powers)> {
    let ring = ideal.ring().with_field(Field::Prime(field));
    let algebra = FiniteAlgebra::new(&ideal.modulo(&ring).ok()??, field).ok()?;
    let powers = algebra.powers(&element.to_field(&ring)?).ok()?;
    Some((algebra, powers))
}

fn cut_over_rationals(ideal: &Submodule, element: &Poly) -> Result<Vec<Piece>> {
    let (degree, mut primes) = (ideal.degree()? as usize, ideal.ring().primes_for(ideal.basis()?));
    loop {
        ideal.ring().check_deadline()?;
        let field = primes.draw();
        let Some((algebra, powers)) = modulo(ideal, element, field) else { continue };
        let length = powers.minimal.len();
        let sample = |field| {
            modulo(ideal, element, field).filter(|(_, powers)| powers.minimal.len() == length)
        };
        // The sieve pays where large coefficients would make the lifting long.
        let is_large = |g: &Poly| g.terms().any(|term| term.coefficient.to_i64().is_none());
        if length == degree + 1 && ideal.basis()?.iter().any(is_large) {
            let mut first = Some(algebra.orbit_lengths(&powers));
            let mut draw =
                || sample(primes.draw()).and_then(|(a, powers)| a.orbit_lengths(&powers));
            let limits = (3, sieve::tolerated_failures(Field::Rationals));
            if sieve::proves_field(degree, limits, || Ok(first.take().unwrap_or_else(&mut draw)))? {
                return Ok(vec![(ideal.clone(), degree)]);
            }
        }
        let minimal = |field, _| Some(vec![sample(field)?.1.minimal]);
        let Some(mut lifted) = lift(&mut primes, (field, vec![powers.minimal.clone()]), minimal)
        else {
            continue;
        };
        let factors =
            irreducible_factors(ideal, lifted.remove(0).numerators.into_iter().map(Scalar::from));
        if factors[0].len() == length {
            return Ok(vec![(ideal.clone(), length - 1)]);
        }
        let bases = |field, (algebra, powers): (FiniteAlgebra, Powers)| {
            let reduce = |f: &Vec<Scalar>| monic_residues(f, field);
            let pieces = algebra
                .pieces(&powers, &factors.iter().map(reduce).collect::<Option<Vec<_>>>()?)
                .ok()?;
            Some(pieces.iter().map(Submodule::generators).collect::<Vec<_>>())
        };
        let Some(first) = bases(field, (algebra, powers)) else { continue };
        if let Some(pieces) =
            lift_bases(ideal, &mut primes, (field, first), |field| bases(field, sample(field)?))
        {
            return Ok(pieces
                .into_iter()
                .zip(factors.iter().map(|factor| factor.len() - 1))
                .collect());
        }
    }
}

/// The distinct irreducible factors of a rational polynomial. All have their lowest coefficient first.
fn irreducible_factors(
    ideal: &Submodule,
    coefficients: impl Iterator<Item = Scalar>,
) -> Vec<Vec<Scalar>> {
    let to_dense = |factor: Poly| {
        let mut dense = vec![Scalar::ZERO; factor.degree() as usize + 1];
        factor.terms().for_each(|term| dense[term.degree() as usize] = term.coefficient.clone());
        dense
    };
    ideal.ring().univariate(coefficients).distinct_factors().into_iter().map(to_dense).collect()
}

fn monic_residues(coefficients: &[Scalar], field: PrimeField) -> Option<Vec<u32>> {
    let inverse = field.inverse(coefficients.last()?.residue(field).filter(|&lead| lead != 0)?);
    coefficients.iter().map(|c| Some(field.mul(c.residue(field)?, inverse))).collect()
}

/// Ideals in the ring of `ideal`, from their reduced bases modulo primes.
fn lift_bases(
    ideal: &Submodule,
    primes: &mut Primes,
    (field, first): (PrimeField, Vec<Vec<Poly>>),
    bases: impl Fn(PrimeField) -> Option<Vec<Vec<Poly>>> + Sync,
) -> Option<Vec<Submodule>> {
    let image = |field| Some(bases(field)?.concat());
    let mut lifted =
        lift_polynomials(ideal.ring(), primes, (field, first.concat()), image)?.into_iter();
    let piece = |basis: &Vec<Poly>| {
        Submodule::from_basis(ideal.ring(), 1, lifted.by_ref().take(basis.len()).collect())
    };
    Some(first.iter().map(piece).collect())
}
