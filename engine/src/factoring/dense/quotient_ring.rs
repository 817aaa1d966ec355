//! Products, powers and compositions modulo a fixed polynomial.

use std::cell::OnceCell;

use super::{Dense, div, mul, mul_truncated, rem, sub, trimmed};
use crate::factoring::finite_field::{Element, FiniteField};

/// From this degree on, two products take less time than a division.
const RECIPROCAL_DEGREE: usize = 600;

/// F[x] modulo a polynomial of positive degree.
pub(super) struct QuotientRing<'a, F: FiniteField> {
    pub(super) field: F,
    pub(super) modulus: &'a [F::Element],
    /// The quotient of x^(2n − 2) by a long modulus of degree n.
    reciprocal: OnceCell<Dense<F>>,
}

impl<'a, F: FiniteField> QuotientRing<'a, F> {
    pub(super) fn new(field: F, modulus: &'a [F::Element]) -> Self {
        Self { field, modulus, reciprocal: OnceCell::new() }
    }

    /// Reduces by Barrett's method where that pays.
    pub(super) fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
        let (field, degree) = (self.field, self.modulus.len() - 1);
        let mut product = mul(field, a, b);
        if !(degree + RECIPROCAL_DEGREE..2 * degree).contains(&product.len())
            || field.size() != field.prime_field().size()
        {
            return rem(field, product, self.modulus);
        }
        let reciprocal = self.reciprocal.get_or_init(|| {
            let mut power = vec![Element::ZERO; 2 * degree - 2];
            power.push(Element::ONE);
            div(field, &power, self.modulus)
        });
        let quotient = mul(field, &product.split_off(degree), reciprocal).split_off(degree - 2);
        sub(field, product, &mul_truncated(field, &quotient, self.modulus, degree))
    }

    pub(super) fn pow(&self, base: &[F::Element], exponent: u64) -> Dense<F> {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(vec![Element::ONE], |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    /// Prepares to substitute `value` for x in about `uses` elements.
    pub(super) fn substitution(&self, value: &[F::Element], uses: usize) -> Substitution<'_, F> {
        let degree = self.modulus.len() - 1;
        let block = (degree * uses).isqrt().clamp(1, degree);
        let mut matrix = vec![Element::ZERO; degree * block];
        let mut power = vec![Element::ONE];
        for exponent in 0..block {
            for (row, &coefficient) in power.iter().enumerate() {
                matrix[row * block + exponent] = coefficient;
            }
            power = self.mul(&power, value);
        }
        Substitution { ring: self, block, matrix, stride: power }
    }
}

/// Brent and Kung's modular composition. With one block it is the matrix of the substitution.
pub(super) struct Substitution<'a, F: FiniteField> {
    ring: &'a QuotientRing<'a, F>,
    block: usize,
    /// The first `block` powers of the value, as columns.
    matrix: Dense<F>,
    /// The next power.
    stride: Dense<F>,
}

impl<F: FiniteField> Substitution<'_, F> {
    pub(super) fn apply(&self, a: &[F::Element]) -> Dense<F> {
        let field = self.ring.field;
        a.chunks(self.block).rev().fold(Vec::new(), |upper, chunk| {
            let mut image = self.ring.mul(&upper, &self.stride);
            image.resize(self.ring.modulus.len() - 1, Element::ZERO);
            for (coefficient, row) in image.iter_mut().zip(self.matrix.chunks(self.block)) {
                *coefficient = field.add(*coefficient, field.dot(row, chunk));
            }
            trimmed(image)
        })
    }
}
