//! Greatest common divisors.
//!
//! An image in one variable bounds the degree in it. The gcd of the images is then lifted as a
//! factor of an operand, or of a combination of the two, and division proves the result. Sparse
//! operands in many variables try [`interpolation`] first.

use std::cell::Cell;

use fastrand::Rng;

use super::compression::Compression;
use super::extension::WorkingField;
use super::finite_field::{Element, FiniteField};
use super::lifting::lift_factors;
use super::reconstruction::reconstruct;
use super::sparse::Sparse;
use super::support::{self, Deflation};
use super::{dense, interpolation};
use crate::{Field, Poly, Scalar};

/// In fewer variables polynomials are seldom sparse, and there are few variables to lift.
const MANY_VARIABLES: usize = 4;

/// The primitive greatest common divisor.
pub(super) fn gcd(a: &Poly, b: &Poly) -> Poly {
    if a.is_zero() || b.is_zero() {
        return (a + b).primitive();
    }
    let (left, right) = (a.lowest_exponents(), b.lowest_exponents());
    let shared: Vec<u32> = left.iter().zip(&right).map(|(l, r)| *l.min(r)).collect();
    let monomial = a.ring().term(Scalar::ONE, 0, &shared);
    if a.len() == 1 || b.len() == 1 {
        return monomial;
    }
    let (a, b) = (support::divide_monomial(a, &left), support::divide_monomial(b, &right));
    &monomial * &gcd_without_monomials(&a.primitive(), &b.primitive())
}

/// The gcd of the coefficients of the powers of a variable, in any number of polynomials.
pub(super) fn content(polynomials: &[&Poly], variable: usize) -> Poly {
    let mut coefficients: Vec<_> =
        polynomials.iter().flat_map(|f| f.coefficients_in(variable)).map(|(_, c)| c).collect();
    coefficients.sort_by_key(Poly::len);
    let mut content = polynomials[0].ring().zero();
    for coefficient in &coefficients {
        if content.len() <= 1 || coefficient.div_exact(&content).is_none() {
            content = gcd(&content, coefficient);
        }
        if content.is_constant() {
            break;
        }
    }
    content
}

/// The quotient by what is known to divide.
pub(super) fn quotient(multiple: &Poly, divisor: &Poly) -> Poly {
    multiple.div_exact(divisor).expect("a gcd divides")
}

fn gcd_without_monomials(a: &Poly, b: &Poly) -> Poly {
    if a == b {
        return a.clone();
    }
    let (left, right) = (a.degrees(), b.degrees());
    let degrees: Vec<u32> = left.iter().zip(&right).map(|(l, r)| *l.max(r)).collect();
    let mut variables: Vec<usize> = (0..left.len()).filter(|&v| degrees[v] > 0).collect();
    if variables.iter().all(|&v| left[v] == 0 || right[v] == 0) {
        return a.ring().one();
    }
    if let Some(&unshared) = variables.iter().find(|&&v| left[v] == 0 || right[v] == 0) {
        return content(&[a, b], unshared);
    }
    if let Some(deflation) = Deflation::of(&[a, b]) {
        return deflation.inflate(&gcd(&deflation.apply(a), &deflation.apply(b)));
    }
    if a.is_homogeneous() && b.is_homogeneous() {
        let highest = variables.iter().max_by_key(|&&v| degrees[v]);
        let variable = *highest.expect("a variable is shared");
        let [a, b] = [a, b].map(|f| f.dehomogenized(variable).primitive());
        return support::homogenize(&gcd(&a, &b), variable);
    }
    if variables.len() > 1
        && let Some(compression) = Compression::of(&[a, b], &degrees)
        && let part = compression.restore(&gcd(&compression.apply(a), &compression.apply(b)))
        && !part.is_constant()
    {
        return &part * &gcd(&quotient(a, &part), &quotient(b, &part));
    }
    if variables.len() >= MANY_VARIABLES
        && let Some(divisor) = interpolation::gcd([a, b], &variables)
    {
        return divisor;
    }
    variables.sort_by_key(|&v| degrees[v]);
    let sparse = [a, b].map(|f| Sparse::from_poly(f, &variables));
    Problem { operands: [a, b], sparse, variables }.solve()
}

struct Problem<'a> {
    /// Primitive, and free of monomial factors.
    operands: [&'a Poly; 2],
    sparse: [Sparse<Scalar>; 2],
    variables: Vec<usize>,
}

/// Which polynomial was lifted: the one of lower degree tends to have fewer terms.
#[derive(Clone, Copy, PartialEq)]
enum Lifted {
    Gcd,
    CofactorIn(usize),
}

impl Problem<'_> {
    fn solve(&self) -> Poly {
        let random = &mut Rng::with_seed(0);
        let answer = match self.operands[0].ring().field() {
            Field::Rationals => std::iter::repeat(()).find_map(|()| self.over_rationals(random)),
            Field::Prime(base) => {
                WorkingField::attempts(base, self.variables.len() > 1).find_map(|field| match field
                {
                    WorkingField::Prime(field) => self.over(field, random),
                    WorkingField::Extension(field) => self.over(&*field, random),
                })
            }
        };
        answer.expect("the attempts have no end")
    }

    fn over_rationals(&self, random: &mut Rng) -> Option<Poly> {
        let first = Cell::new(None);
        let image = |field, random: &mut Rng| {
            let (lifted, image) = self.image(field, random)?;
            first.replace(Some(lifted)).is_none_or(|first| first == lifted).then(|| vec![image])
        };
        reconstruct(self.operands[0], random, image, |found| self.verify(first.get()?, &found[0]))
    }

    fn over<F: FiniteField>(&self, field: F, random: &mut Rng) -> Option<Poly> {
        let (lifted, image) = self.image(field, random)?;
        self.verify(lifted, &image.map(|&c| field.residue(c).map(Scalar::from))?)
    }

    /// A candidate that gives the gcd at least its true degree in the main variable.
    fn image<F: FiniteField>(
        &self,
        field: F,
        random: &mut Rng,
    ) -> Option<(Lifted, Sparse<F::Element>)> {
        let width = self.variables.len();
        let point: Vec<_> = (0..width).map(|_| field.random_unit(random)).collect();
        let [a, b] = [self.sparse[0].reduce(field)?, self.sparse[1].reduce(field)?];
        let images = [a.univariate(field, &point)?, b.univariate(field, &point)?];
        let divisor = dense::gcd(field, &images[0], &images[1]);
        let mut one = Sparse::new(width);
        one.push(vec![0; width], Element::ONE);
        if divisor.len() == 1 {
            return Some((Lifted::Gcd, one));
        }
        if let Some(index) = images.iter().position(|image| image.len() == divisor.len()) {
            return Some((Lifted::CofactorIn(index), one));
        }
        if width == 1 {
            return Some((Lifted::Gcd, Sparse::from_dense(&divisor)));
        }
        let cofactors = images.map(|image| dense::div(field, &image, &divisor));
        let coprime = (0..2).filter(|&i| dense::gcd(field, &cofactors[i], &divisor).len() == 1);
        let (lifted, f, image) = match coprime.min_by_key(|&i| self.operands[i].len()) {
            Some(i) if cofactors[i].len() < divisor.len() => {
                (Lifted::CofactorIn(i), if i == 0 { a } else { b }, cofactors[i].clone())
            }
            Some(i) => (Lifted::Gcd, if i == 0 { a } else { b }, divisor),
            None => {
                let (mut combination, weight) = (a, field.random_unit(random));
                for (exponents, &c) in b.terms() {
                    combination.push(exponents.iter().copied(), field.mul(weight, c));
                }
                (Lifted::Gcd, combination, divisor)
            }
        };
        Some((lifted, lift_factors(field, f, &point, &[image], random)?.pop()?))
    }

    /// A common divisor of full degree in the main variable lacks only what is free of it.
    fn verify(&self, lifted: Lifted, candidate: &Sparse<Scalar>) -> Option<Poly> {
        let ([a, b], main) = (self.operands, self.variables[0]);
        let candidate = candidate.to_poly(a.ring(), &self.variables);
        let (divisor, left, right) = match lifted {
            Lifted::Gcd if candidate.is_constant() => return Some(content(&[a, b], main)),
            Lifted::Gcd => {
                let (left, right) = (a.div_exact(&candidate)?, b.div_exact(&candidate)?);
                (candidate, left, right)
            }
            Lifted::CofactorIn(index) => {
                let multiple = self.operands[index].div_exact(&candidate)?;
                let surplus = content(&[&multiple], main);
                let divisor = multiple.div_exact(&surplus)?;
                let other = self.operands[1 - index].div_exact(&divisor)?;
                (divisor, &candidate * &surplus, other)
            }
        };
        Some((&divisor * &content(&[&left, &right], main)).primitive())
    }
}
