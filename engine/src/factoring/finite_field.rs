//! What the modular algorithms need of a finite field, and the vector kernels of the prime fields.

use std::fmt::Debug;

use fastrand::Rng;

use crate::PrimeField;

/// An element as a word, of which 0 and 1 stand for zero and one.
pub(crate) trait Element: Copy + Ord + Debug {
    const ZERO: Self;
    const ONE: Self;
}

impl Element for u32 {
    const ZERO: Self = 0;
    const ONE: Self = 1;
}

impl Element for u64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;
}

/// A field with fewer than 2^63 elements.
pub(crate) trait FiniteField: Copy {
    type Element: Element;

    fn prime_field(self) -> PrimeField;
    /// The number of elements.
    fn size(self) -> u64;
    /// The image of a residue.
    fn embed(self, residue: u32) -> Self::Element;
    /// The residue that an element of the prime field is the image of.
    fn residue(self, a: Self::Element) -> Option<u32>;
    fn random(self, random: &mut Rng) -> Self::Element;
    fn add(self, a: Self::Element, b: Self::Element) -> Self::Element;
    fn neg(self, a: Self::Element) -> Self::Element;
    fn mul(self, a: Self::Element, b: Self::Element) -> Self::Element;
    fn inverse(self, a: Self::Element) -> Self::Element;

    #[inline]
    fn sub(self, a: Self::Element, b: Self::Element) -> Self::Element {
        self.add(a, self.neg(b))
    }

    #[inline]
    fn pow(self, mut base: Self::Element, mut exponent: u64) -> Self::Element {
        let mut power = if exponent & 1 == 1 { base } else { Element::ONE };
        while exponent > 1 {
            exponent >>= 1;
            base = self.mul(base, base);
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
        }
        power
    }

    fn random_unit(self, random: &mut Rng) -> Self::Element {
        loop {
            let element = self.random(random);
            if element != Element::ZERO {
                return element;
            }
        }
    }

    /// The value of a monomial at a point.
    #[inline]
    fn monomial_at(self, exponents: &[u32], point: &[Self::Element]) -> Self::Element {
        let powers = point.iter().zip(exponents).filter(|&(_, &exponent)| exponent > 0);
        powers.fold(Element::ONE, |product, (&x, &e)| self.mul(product, self.pow(x, e.into())))
    }

    /// Σ aᵢ·bᵢ, as far as both go.
    fn dot(self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        a.iter().zip(b).fold(Element::ZERO, |sum, (&a, &b)| self.add(sum, self.mul(a, b)))
    }

    /// `target += factor · source`, as far as both go.
    fn add_multiple(
        self,
        target: &mut [Self::Element],
        factor: Self::Element,
        source: &[Self::Element],
    ) {
        for (entry, &added) in target.iter_mut().zip(source) {
            *entry = self.add(*entry, self.mul(factor, added));
        }
    }
}

impl FiniteField for PrimeField {
    type Element = u32;

    fn prime_field(self) -> PrimeField {
        self
    }

    fn size(self) -> u64 {
        self.modulus().into()
    }

    #[inline]
    fn embed(self, residue: u32) -> u32 {
        residue
    }

    fn residue(self, a: u32) -> Option<u32> {
        Some(a)
    }

    fn random(self, random: &mut Rng) -> u32 {
        random.u32(..self.modulus())
    }

    #[inline]
    fn add(self, a: u32, b: u32) -> u32 {
        PrimeField::add(self, a, b)
    }

    #[inline]
    fn sub(self, a: u32, b: u32) -> u32 {
        PrimeField::sub(self, a, b)
    }

    #[inline]
    fn neg(self, a: u32) -> u32 {
        PrimeField::neg(self, a)
    }

    #[inline]
    fn mul(self, a: u32, b: u32) -> u32 {
        PrimeField::mul(self, a, b)
    }

    fn inverse(self, a: u32) -> u32 {
        PrimeField::inverse(self, a)
    }

    #[inline]
    fn dot(self, a: &[u32], b: &[u32]) -> u32 {
        #[cfg(target_arch = "x86_64")]
        if a.len().min(b.len()) >= avx2::SHORTEST && is_x86_feature_detected!("avx2") {
            #[expect(unsafe_code, reason = "AVX2 was just detected")]
            return unsafe { avx2::dot(self, a, b) };
        }
        portable_dot(self, a, b)
    }

    #[inline]
    fn add_multiple(self, target: &mut [u32], factor: u32, source: &[u32]) {
        #[cfg(target_arch = "x86_64")]
        if target.len().min(source.len()) >= avx2::SHORTEST && is_x86_feature_detected!("avx2") {
            #[expect(unsafe_code, reason = "AVX2 was just detected")]
            return unsafe { avx2::add_multiple(self, target, factor, source) };
        }
        for (entry, &added) in target.iter_mut().zip(source) {
            *entry = self.reduce(u64::from(*entry) + u64::from(factor) * u64::from(added));
        }
    }
}

/// Reduces once: the wrapped sum and the sum of the upper halves determine the whole sum.
#[inline(always)]
fn portable_dot(field: PrimeField, a: &[u32], b: &[u32]) -> u32 {
    let (mut wrapped, mut upper) = (0u64, 0u64);
    for (&a, &b) in a.iter().zip(b) {
        let product = u64::from(a).wrapping_mul(u64::from(b));
        wrapped = wrapped.wrapping_add(product);
        upper = upper.wrapping_add(product >> 32);
    }
    if upper < 1 << 31 {
        return field.reduce(wrapped);
    }
    let lower = wrapped.wrapping_sub(upper << 32);
    field.reduce((u64::from(field.reduce(upper)) << 32) + lower)
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use crate::PrimeField;

    /// Below this length the call costs more than the vectors save.
    pub(super) const SHORTEST: usize = 16;

    #[target_feature(enable = "avx2")]
    pub(super) fn dot(field: PrimeField, a: &[u32], b: &[u32]) -> u32 {
        super::portable_dot(field, a, b)
    }

    /// Shoup's product by a fixed factor, which needs only 32-bit lanes.
    #[target_feature(enable = "avx2")]
    pub(super) fn add_multiple(field: PrimeField, target: &mut [u32], factor: u32, source: &[u32]) {
        let p = field.modulus();
        let scaled = ((u64::from(factor) << 32) / u64::from(p)) as u32;
        for (entry, &added) in target.iter_mut().zip(source) {
            let quotient = (u64::from(scaled).wrapping_mul(u64::from(added)) >> 32) as u32;
            let product = factor.wrapping_mul(added).wrapping_sub(quotient.wrapping_mul(p));
            let sum = entry.wrapping_add(product.min(product.wrapping_sub(p)));
            *entry = sum.min(sum.wrapping_sub(p));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kernels_agree_with_scalar_arithmetic() {
        let mut random = Rng::with_seed(1);
        for p in [2, 32003, 2_147_483_647] {
            let field = PrimeField::new(p).unwrap();
            for length in [0, 1, 7, 16, 33, 500] {
                let a: Vec<u32> = (0..length).map(|_| field.random(&mut random)).collect();
                let b: Vec<u32> = (0..length).map(|_| p - 1 - random.u32(..2)).collect();
                let sum = (0..length).fold(0, |sum, i| field.add(sum, field.mul(a[i], b[i])));
                assert_eq!((field.dot(&a, &b), portable_dot(field, &a, &b)), (sum, sum));
                let mut difference = a.clone();
                field.add_multiple(&mut difference, p - 1, &b);
                assert!((0..length).all(|i| difference[i] == field.sub(a[i], b[i])));
            }
        }
    }
}
