//! Arithmetic on residues modulo a word-size prime.

use dashu_base::Sign;
use dashu_int::{IBig, UBig, Word};

/// The field with `p` elements, for a prime below 2^31. Its elements are the `u32` below `p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimeField {
    modulus: u32,
    /// ⌊2^64 / p⌋, for Barrett's reduction.
    reciprocal: u64,
}

impl PrimeField {
    /// `None` unless `modulus` is a prime below 2^31.
    pub(crate) fn new(modulus: u32) -> Option<Self> {
        if !(2..1 << 31).contains(&modulus) {
            return None;
        }
        let field = Self { modulus, reciprocal: u64::MAX / u64::from(modulus) };
        field.has_prime_modulus().then_some(field)
    }

    /// Miller–Rabin; these three bases decide every number below 2^32 (Jaeschke, 1993).
    fn has_prime_modulus(self) -> bool {
        let n = self.modulus;
        const SMALL: [u32; 18] =
            [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];
        if SMALL.iter().fold(false, |has_divisor, &d| has_divisor | n.is_multiple_of(d)) {
            return SMALL.contains(&n);
        }
        let twos = (n - 1).trailing_zeros();
        // The three powers are taken in step, so that their products overlap.
        let (mut bases, mut powers, mut exponent) = ([2, 7, 61], [1; 3], (n - 1) >> twos);
        while exponent > 0 {
            for (base, power) in bases.iter_mut().zip(&mut powers) {
                *power = self.mul(*power, if exponent & 1 == 1 { *base } else { 1 });
                *base = self.mul(*base, *base);
            }
            exponent >>= 1;
        }
        powers.iter().all(|&first| {
            let squares = std::iter::successors(Some(first), |&x| Some(self.mul(x, x)));
            first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
        })
    }

    /// The prime.
    #[inline]
    pub(crate) fn modulus(self) -> u32 {
        self.modulus
    }

    /// The residue of any word.
    #[inline]
    pub(crate) fn reduce(self, value: u64) -> u32 {
        let modulus = u64::from(self.modulus);
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = value - quotient * modulus;
        rest.min(rest.wrapping_sub(modulus)) as u32
    }

    /// The residue of a signed word.
    #[inline]
    pub(crate) fn reduce_signed(self, value: i64) -> u32 {
        let residue = self.reduce(value.unsigned_abs());
        if value < 0 { self.neg(residue) } else { residue }
    }

    /// The residue of a natural number.
    pub(crate) fn reduce_natural(self, value: &UBig) -> u32 {
        self.reduce_words(value.as_words())
    }

    /// The residue of an integer.
    pub(crate) fn reduce_integer(self, value: &IBig) -> u32 {
        let (sign, words) = value.as_sign_words();
        let residue = self.reduce_words(words);
        if sign == Sign::Negative { self.neg(residue) } else { residue }
    }

    /// Horner's rule on two words at a time, so that only one reduction waits for the last.
    fn reduce_words(self, words: &[Word]) -> u32 {
        #[allow(clippy::unnecessary_cast, reason = "a word is narrower on some targets")]
        let reduce = |word: &Word| u64::from(self.reduce(*word as u64));
        match words {
            [] => return 0,
            [word] => return reduce(word) as u32,
            _ => {}
        }
        let base = self.add(reduce(&Word::MAX) as u32, 1);
        let (base, square) = (u64::from(base), u64::from(self.mul(base, base)));
        words.chunks(2).rev().fold(0, |rest, pair| {
            self.reduce(
                u64::from(rest) * square + pair.get(1).map_or(0, reduce) * base + reduce(&pair[0]),
            )
        })
    }

    /// `a + b`.
    #[inline]
    pub(crate) fn add(self, a: u32, b: u32) -> u32 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.modulus))
    }

    /// `a - b`.
    #[inline]
    pub(crate) fn sub(self, a: u32, b: u32) -> u32 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.modulus))
    }

    /// `-a`.
    #[inline]
    pub(crate) fn neg(self, a: u32) -> u32 {
        self.sub(0, a)
    }

    /// `a · b`.
    #[inline]
    pub(crate) fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    /// The sum of the products of pairs, with one reduction.
    pub(crate) fn sum_of_products(self, pairs: impl Iterator<Item = (u32, u32)>) -> u32 {
        let sum: u128 = pairs.map(|(a, b)| u128::from(u64::from(a) * u64::from(b))).sum();
        match u64::try_from(sum) {
            Ok(word) => self.reduce(word),
            Err(_) => (sum % u128::from(self.modulus)) as u32,
        }
    }

    /// `base` to the power `exponent`.
    pub(crate) fn pow(self, mut base: u32, mut exponent: u64) -> u32 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// `1 / a`, for a residue that is not zero.
    pub(crate) fn inverse(self, a: u32) -> u32 {
        debug_assert_ne!(a, 0, "zero has no inverse");
        let (mut larger, mut smaller) = (self.modulus, a);
        let (mut previous, mut cofactor) = (0i64, 1i64);
        while smaller > 1 {
            let quotient = larger / smaller;
            (larger, smaller) = (smaller, larger - quotient * smaller);
            (previous, cofactor) = (cofactor, previous - i64::from(quotient) * cofactor);
        }
        self.reduce_signed(cofactor)
    }

    /// The integer of least absolute value with this residue.
    pub(crate) fn symmetric(self, a: u32) -> i64 {
        if a > self.modulus / 2 { i64::from(a) - i64::from(self.modulus) } else { i64::from(a) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_primes_make_a_field() {
        for n in 0..3000u32 {
            let prime = n > 1 && (2..n).all(|d| n % d != 0);
            assert_eq!(PrimeField::new(n).is_some(), prime, "{n}");
        }
        assert!(PrimeField::new(2_147_483_647).is_some());
        assert!(PrimeField::new(25_326_001).is_none());
    }

    #[test]
    fn reduction_and_inverse_agree_with_division() {
        let mut random = fastrand::Rng::with_seed(1);
        for p in [2, 3, 32003, 2_147_483_647] {
            let field = PrimeField::new(p).unwrap();
            for value in (0..500).map(|_| random.u64(..)).chain([0, u64::MAX]) {
                let residue = field.reduce(value);
                assert_eq!(u64::from(residue), value % u64::from(p));
                let large = -IBig::from(value).pow(5) + 12345;
                let expected = (&large % IBig::from(p) + p) % IBig::from(p);
                assert_eq!(IBig::from(field.reduce_integer(&large)), expected);
                assert!(residue == 0 || field.mul(residue, field.inverse(residue)) == 1);
            }
        }
    }
}
