//! Factors a polynomial that is primitive and separable in its main variable.
//!
//! The factors of an image in that variable are at least as fine as the true ones. So if each of
//! them lifts to a divisor, those divisors are irreducible; and if not, the point was unlucky.

use dashu_int::IBig;
use fastrand::Rng;

use super::extension::WorkingField;
use super::finite_field::FiniteField;
use super::lifting::lift_factors;
use super::partition::PossibleDegrees;
use super::reconstruction::{large_prime, reconstruct};
use super::sparse::Sparse;
use super::{bivariate, dense, integer};
use crate::{Field, Poly, PrimeField, Scalar};

/// The primes for quick images of a polynomial over the rationals.
const SMALL_PRIMES: [u32; 8] = [37, 67, 131, 41, 73, 137, 43, 97];
/// Above this degree an image costs too much to take many.
const QUICK_DEGREE: usize = 40;

/// Whether the degrees in which some images split leave no degree for a factor of `f`, which is
/// primitive in `main`.
pub(super) fn images_prove_irreducible(f: &Poly, main: usize) -> bool {
    let degree = f.degree_in(main) as usize;
    if degree > QUICK_DEGREE {
        return false;
    }
    let mut random = Rng::with_seed(0);
    let mut possible = PossibleDegrees::new(degree);
    let is_univariate = f.terms().all(|term| term.degree() == u64::from(term.exponents[main]));
    let tries = if is_univariate && f.ring().field() != Field::Rationals { 1 } else { 8 };
    SMALL_PRIMES.into_iter().take(tries).any(|small| {
        let field = match f.ring().field() {
            Field::Rationals => PrimeField::new(small).expect("it is a prime"),
            Field::Prime(field) => field,
        };
        let mut point: Vec<u32> =
            f.term(0).exponents.iter().map(|_| field.random(&mut random)).collect();
        point[main] = 1;
        let mut image = vec![0; degree + 1];
        for term in f.terms() {
            let coefficient = term.coefficient.residue(field).expect("it is an integer");
            let value = field.mul(coefficient, field.monomial_at(term.exponents, &point));
            let entry = &mut image[term.exponents[main] as usize];
            *entry = field.add(*entry, value);
        }
        if image[degree] != 0
            && let Some(degrees) = dense::factor_degrees(field, &image)
        {
            possible.restrict(&degrees);
        }
        possible.prove_irreducible()
    })
}

pub(super) struct Separable<'a> {
    f: &'a Poly,
    sparse: Sparse<Scalar>,
    /// Those that occur, the main one first.
    variables: Vec<usize>,
}

impl<'a> Separable<'a> {
    pub(super) fn new(f: &'a Poly, variables: Vec<usize>) -> Self {
        Self { f, sparse: Sparse::from_poly(f, &variables), variables }
    }

    /// The irreducible factors.
    pub(super) fn factors(&self) -> Vec<Poly> {
        let random = &mut Rng::with_seed(0);
        let factors =
            match self.f.ring().field() {
                Field::Rationals => (0..).find_map(|attempt| self.over_rationals(attempt, random)),
                Field::Prime(base) => WorkingField::attempts(base, self.variables.len() > 1)
                    .find_map(|field| match field {
                        WorkingField::Prime(field) => self.over(field, random),
                        WorkingField::Extension(field) => self.over(&*field, random),
                    }),
            };
        factors.expect("the attempts have no end")
    }

    /// By Hilbert's irreducibility theorem, most images over the integers split as `f` does.
    fn over_rationals(&self, attempt: u32, random: &mut Rng) -> Option<Vec<Poly>> {
        let bound = 1u32 << (8 + 2 * attempt).min(29);
        let point: Vec<u32> = self.variables.iter().map(|_| random.u32(2..bound)).collect();
        let field = large_prime(random);
        if !dense::is_squarefree(field, &self.sparse.reduce(field)?.univariate(field, &point)?) {
            return None;
        }
        let mut images = integer::factor_squarefree(self.integer_image(&point));
        images.sort_by_key(Vec::len);
        images.pop();
        if images.is_empty() || point.len() == 1 {
            return self.divide(images.iter().map(|image| {
                let mut factor = Sparse::new(1);
                image.iter().zip(0..).for_each(|(c, e)| factor.push([e], c.clone().into()));
                factor
            }));
        }
        let lift = |field: PrimeField, random: &mut Rng| {
            let f = self.sparse.reduce(field)?;
            dense::is_squarefree(field, &f.univariate(field, &point)?).then_some(())?;
            let images: Vec<_> = images.iter().map(|image| integer::reduce(field, image)).collect();
            lift_factors(field, f, &point, &images, random)
        };
        reconstruct(self.f, random, lift, |candidates| self.divide(candidates))
    }

    fn integer_image(&self, point: &[u32]) -> Vec<IBig> {
        let mut image = vec![IBig::ZERO; self.sparse.degree_in(0) + 1];
        for (exponents, coefficient) in self.sparse.terms() {
            let powers = point.iter().zip(exponents).skip(1).filter(|&(_, &e)| e > 0);
            image[exponents[0] as usize] += powers
                .fold(coefficient.numerator(), |c, (&x, &e)| c * IBig::from(x).pow(e as usize));
        }
        image
    }

    /// Over a finite field images split further. A factor of the image at a generic point comes from
    /// a true one if it does so along each axis.
    fn over<F: FiniteField>(&self, field: F, random: &mut Rng) -> Option<Vec<Poly>> {
        let f = self.sparse.reduce(field)?;
        let point: Vec<_> = self.variables.iter().map(|_| field.random_unit(random)).collect();
        let image =
            f.univariate(field, &point).filter(|image| dense::is_squarefree(field, image))?;
        let mut images = dense::factor_squarefree(field, &image);
        for variable in 1..point.len() {
            if images.len() > 1 {
                let mut plane = f.bivariate(field, &point, variable);
                bivariate::shift(field, &mut plane, point[variable]);
                images = bivariate::recombine(field, &plane, &images)?;
            }
        }
        images.sort_by_key(Vec::len);
        images.pop();
        if images.is_empty() {
            return Some(vec![self.f.clone()]);
        }
        let mut norms = Vec::new();
        for factor in lift_factors(field, f, &point, &images, random)? {
            let norm = factor.norm(field)?;
            if !norms.contains(&norm) {
                norms.push(norm);
            }
        }
        self.divide(norms)
    }

    /// The candidates and what remains, if they divide `f`. The largest factor is never lifted.
    fn divide(&self, candidates: impl IntoIterator<Item = Sparse<Scalar>>) -> Option<Vec<Poly>> {
        let (mut factors, mut rest) = (Vec::new(), self.f.clone());
        for candidate in candidates {
            let factor = candidate.to_poly(self.f.ring(), &self.variables);
            rest = rest.div_exact(&factor)?;
            factors.push(factor);
        }
        factors.extend(Some(rest).filter(|rest| !rest.is_constant()));
        Some(factors)
    }
}
