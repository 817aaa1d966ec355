//! Sums, products and exact quotients. Both operands belong to the same ring.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Range, Sub};

use super::{MAX_EXPONENT, Poly, Term, packed};
use crate::{Error, Result, Scalar};

/// From this many products of terms on, it pays to pack them into words.
const PACKED_PRODUCTS: usize = 100;

impl Poly {
    /// `self + sign(other)`, where `sign` acts on coefficients.
    fn merge(&self, other: &Self, sign: impl Fn(&Scalar) -> Scalar) -> Self {
        debug_assert!(self.ring == other.ring, "operands of different rings");
        let (order, field) = (self.ring.order(), self.ring.field());
        let mut sum = Self::with_capacity(&self.ring, self.len() + other.len());
        let (mut i, mut j) = (0, 0);
        while i < self.len() || j < other.len() {
            let ordering = match (i < self.len(), j < other.len()) {
                (true, true) => order.compare(self.monomial(i), other.monomial(j)),
                (left_remains, right_remains) => left_remains.cmp(&right_remains),
            };
            match ordering {
                Ordering::Greater => {
                    sum.push_smallest(self.coefficients[i].clone(), self.monomial(i))
                }
                Ordering::Less => {
                    sum.push_smallest(sign(&other.coefficients[j]), other.monomial(j))
                }
                Ordering::Equal => {
                    let total = field.add(&self.coefficients[i], &sign(&other.coefficients[j]));
                    sum.push_smallest(total, self.monomial(i));
                }
            }
            i += usize::from(ordering.is_ge());
            j += usize::from(ordering.is_le());
        }
        sum
    }

    /// The product with an element of the field.
    pub fn scale(&self, factor: &Scalar) -> Self {
        if factor.is_zero() {
            return self.ring.zero();
        }
        let field = self.ring.field();
        let coefficients = self.coefficients.iter().map(|c| field.mul(c, factor)).collect();
        Self { ring: self.ring.clone(), monomials: self.monomials.clone(), coefficients }
    }

    /// The multiple whose leading coefficient is 1.
    pub fn monic(&self) -> Self {
        match self.coefficients.first() {
            Some(lead) if !lead.is_one() => self.scale(&self.ring.field().inverse(lead)),
            _ => self.clone(),
        }
    }

    /// The element of the field that [`Self::primitive`] divides by.
    pub fn content(&self) -> Scalar {
        self.ring.field().content(&self.coefficients)
    }

    /// The canonical multiple: monic modulo a prime, and over the rationals with coprime integer
    /// coefficients, the leading one positive.
    pub fn primitive(&self) -> Self {
        match self.content() {
            content if content.is_one() => self.clone(),
            content => self.scale(&self.ring.field().inverse(&content)),
        }
    }

    /// The product with a term. One of the two must be a polynomial.
    pub(crate) fn mul_term(&self, term: Term<'_>) -> Result<Self> {
        let mut product = self.scale(term.coefficient);
        let mut bits = 0;
        for monomial in product.monomials.chunks_exact_mut(term.exponents.len() + 1) {
            monomial[0] += term.position as u32;
            for (exponent, added) in monomial[1..].iter_mut().zip(term.exponents) {
                *exponent += added;
                bits |= *exponent;
            }
        }
        if bits > MAX_EXPONENT { Err(Error::ExponentOverflow) } else { Ok(product) }
    }

    /// The product. One of the two must be a polynomial. The operator `*` is the same, but panics
    /// where this reports an exponent that is too large.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        debug_assert!(self.ring == other.ring, "operands of different rings");
        let (short, long) = if self.len() < other.len() { (self, other) } else { (other, self) };
        if short.len() > 2
            && short.len() * long.len() >= PACKED_PRODUCTS
            && let Some(product) = packed::product(short, long)
        {
            return Ok(product);
        }
        long.mul_terms_of(short, 0..short.len())
    }

    fn mul_terms_of(&self, other: &Self, terms: Range<usize>) -> Result<Self> {
        match terms.len() {
            0 => Ok(self.ring.zero()),
            1 => self.mul_term(other.term(terms.start)),
            count => {
                let middle = terms.start + count / 2;
                let upper = self.mul_terms_of(other, terms.start..middle)?;
                Ok(&upper + &self.mul_terms_of(other, middle..terms.end)?)
            }
        }
    }

    /// A power of a polynomial.
    pub fn pow(&self, exponent: u32) -> Result<Self> {
        let overflows = |&d: &u32| u64::from(d) * u64::from(exponent) > u64::from(MAX_EXPONENT);
        if self.degrees().iter().any(overflows) {
            return Err(Error::ExponentOverflow);
        }
        let mut power = self.ring.one();
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = power.checked_mul(&power)?;
            if exponent >> bit & 1 == 1 {
                power = power.checked_mul(self)?;
            }
        }
        Ok(power)
    }

    /// The quotient by a polynomial, if that divides this one. Zero divides nothing.
    pub fn div_exact(&self, divisor: &Self) -> Option<Self> {
        let lead = divisor.lead()?;
        if self.len() * self.len() >= PACKED_PRODUCTS
            && let Some(quotient) = packed::quotient(self, divisor)
        {
            return quotient;
        }
        let field = self.ring.field();
        let inverse = field.inverse(lead.coefficient);
        // Without this bound, division under a local ordering need not end.
        let bounds = self.degrees();
        let (mut rest, mut quotient) = (self.clone(), self.ring.zero());
        while !rest.is_zero() {
            let mut monomial = rest.monomial(0).to_vec();
            for ((exponent, taken), bound) in
                monomial[1..].iter_mut().zip(lead.exponents).zip(&bounds)
            {
                *exponent = exponent.checked_sub(*taken).filter(|_| *exponent <= *bound)?;
            }
            quotient.push_smallest(field.mul(&rest.coefficients[0], &inverse), &monomial);
            rest = &rest - &divisor.mul_term(quotient.term(quotient.len() - 1)).ok()?;
        }
        Some(quotient)
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: Self) -> Poly {
        self.merge(other, Scalar::clone)
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: Self) -> Poly {
        self.merge(other, |coefficient| self.ring.field().neg(coefficient))
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        self.scale(&self.ring.field().integer(-1))
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: Self) -> Poly {
        self.checked_mul(other).expect("the exponents stay below the limit")
    }
}
