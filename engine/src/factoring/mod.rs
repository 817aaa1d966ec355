//! Greatest common divisors and factoring, over the rationals and over prime fields.
//!
//! Points and primes are drawn from seeded generators and affect only the time: division confirms
//! every result.

mod bivariate;
mod compression;
pub(crate) mod dense;
mod extension;
mod finite_field;
mod gcd;
mod integer;
mod interpolation;
mod lifting;
mod partition;
mod reconstruction;
mod separable;
mod sparse;
mod splitting;
mod support;
#[cfg(test)]
mod tests;
mod transform;

pub(crate) use self::partition::PossibleDegrees;
use crate::{Poly, Scalar};

/// A polynomial as a constant times powers of distinct irreducible polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization {
    /// The constant; zero for the zero polynomial.
    pub unit: Scalar,
    /// Each is [primitive](Poly::primitive). They ascend by degree, then as polynomials.
    pub factors: Vec<(Poly, u32)>,
}

impl Poly {
    /// The factorization of a polynomial into irreducibles, whatever the ordering of its ring.
    pub fn factor(&self) -> Factorization {
        if self.is_zero() {
            return Factorization { unit: Scalar::ZERO, factors: Vec::new() };
        }
        let mut factors = splitting::parts(self);
        factors.sort_by(|(a, _), (b, _)| a.degree().cmp(&b.degree()).then_with(|| a.cmp(b)));
        Factorization { unit: self.content(), factors }
    }

    /// The [primitive](Poly::primitive) greatest common divisor of two polynomials.
    pub fn gcd(&self, other: &Self) -> Self {
        gcd::gcd(self, other)
    }

    /// A primitive polynomial r and the largest e for which this one is a constant times rᵉ. Most
    /// polynomials show on their first and last terms that they are no power.
    pub(crate) fn root(&self) -> (Self, u32) {
        let common = |a: u32, b: u32| if a == 0 { b } else { dashu_base::Gcd::gcd(a, b) };
        let ends = [0, self.len() - 1].into_iter().flat_map(|index| self.term(index).exponents);
        if ends.copied().fold(0, common) <= 1 {
            return (self.primitive(), 1);
        }
        let factors = self.factor().factors;
        let exponent = factors.iter().map(|(_, exponent)| *exponent).fold(0, common);
        let power = |(factor, e): &(Self, u32)| factor.pow(e / exponent).expect("it is a divisor");
        (factors.iter().map(power).fold(self.ring().one(), |all, part| &all * &part), exponent)
    }

    /// The distinct irreducible factors.
    pub(crate) fn distinct_factors(&self) -> Vec<Self> {
        self.factor().factors.into_iter().map(|(factor, _)| factor).collect()
    }
}
