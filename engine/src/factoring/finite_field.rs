//! What the modular algorithms need of a finite field, and the vector kernels of the prime fields.

use std::fmt::Debug;

use fastrand::Rng;

use super::transform;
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

    /// The product of two long polynomials, if this field has a fast transform for it.
    fn long_product(self, _: &[Self::Element], _: &[Self::Element]) -> Option<Vec<Self::Element>> {
        None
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

    fn long_product(self, a: &[u32], b: &[u32]) -> Option<Vec<u32>> {
        (a.len() + b.len() <= transform::LONGEST).then(|| transform::product(self, a, b))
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

#[inline(always)]
fn portable_dot(field: PrimeField, a: &[u32], b: &[u32]) -> u32 {
    let (mut wrapped, mut upper) = (0u64, 0u64);
    for (&a, &b) in a.iter().zip(b) {
        let product = u64::from(a).wrapping_mul(u64::from(b));
        wrapped = wrapped.wrapping_add(product);
        upper = upper.wrapping_add(product >> 32);
    }
    reduce_sum(field, wrapped, upper)
}

/// The wrapped sum of some words and the sum of their upper halves determine the whole sum.
#[inline(always)]
fn reduce_sum(field: PrimeField, wrapped: u64, upper: u64) -> u32 {
    if upper < 1 << 31 {
        return field.reduce(wrapped);
    }
    let lower = wrapped.wrapping_sub(upper << 32);
    field.reduce((u64::from(field.reduce(upper)) << 32) + lower)
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::transform::Multiplier;
    use crate::PrimeField;

    /// Below this length the call costs more than the vectors save.
    pub(super) const SHORTEST: usize = 16;

    #[target_feature(enable = "avx2")]
    pub(super) fn dot(field: PrimeField, a: &[u32], b: &[u32]) -> u32 {
        let length = a.len().min(b.len());
        let (mut wrapped, mut upper) = (_mm256_setzero_si256(), _mm256_setzero_si256());
        let mut add = |sum| {
            wrapped = _mm256_add_epi64(wrapped, sum);
            upper = _mm256_add_epi64(upper, _mm256_srli_epi64(sum, 32));
        };
        let [(left, _), (right, _)] =
            [a[..length].as_chunks::<16>(), b[..length].as_chunks::<16>()];
        for (a, b) in left.iter().zip(right) {
            add(four_products(vectors(a), vectors(b)));
        }
        // The last sixteen entries, with zeros for those that have been added.
        let [a, b] = [a, b].map(|side| side[..length].last_chunk().expect("it is not that short"));
        let [low, high] = vectors(RAMP[length % 16..].first_chunk().expect("half of it is left"));
        let [first, second] = vectors(a);
        add(four_products(
            [_mm256_and_si256(first, low), _mm256_and_si256(second, high)],
            vectors(b),
        ));
        super::reduce_sum(field, total(wrapped), total(upper))
    }

    /// Sixteen words without a bit, then sixteen with all.
    const RAMP: [u32; 32] = {
        let mut ramp = [0; 32];
        ramp.split_at_mut(16).1.copy_from_slice(&[u32::MAX; 16]);
        ramp
    };

    #[inline]
    fn vectors(words: &[u32; 16]) -> [__m256i; 2] {
        #[expect(unsafe_code, reason = "both types are 64 bytes of any content")]
        unsafe {
            std::mem::transmute(*words)
        }
    }

    /// In each lane the sum of four products of residues, which fits.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn four_products([a, b]: [__m256i; 2], [c, d]: [__m256i; 2]) -> __m256i {
        let two = |x, y| {
            let odd = _mm256_mul_epu32(_mm256_srli_epi64(x, 32), _mm256_srli_epi64(y, 32));
            _mm256_add_epi64(_mm256_mul_epu32(x, y), odd)
        };
        _mm256_add_epi64(two(a, c), two(b, d))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn total(lanes: __m256i) -> u64 {
        let half = _mm_add_epi64(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
        _mm_cvtsi128_si64(half).wrapping_add(_mm_extract_epi64(half, 1)) as u64
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn add_multiple(field: PrimeField, target: &mut [u32], factor: u32, source: &[u32]) {
        let multiplier = Multiplier::new(field, factor);
        for (entry, &added) in target.iter_mut().zip(source) {
            *entry = field.add(*entry, multiplier.times(added));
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
