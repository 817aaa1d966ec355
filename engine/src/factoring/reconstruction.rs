//! Polynomials over the rationals from their monic images modulo primes.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fastrand::Rng;

use super::integer::symmetric;
use super::sparse::Sparse;
use crate::{Poly, PrimeField, Scalar};

/// A random prime of 31 bits.
pub(super) fn large_prime(random: &mut Rng) -> PrimeField {
    loop {
        if let Some(field) = PrimeField::new(random.u32(1 << 30..1 << 31) | 1) {
            return field;
        }
    }
}

/// Takes images until `accept` is content with the fractions that they stand for, which are the
/// coefficients of factors of the primitive `f`. `None` if an image fails or does not fit in.
pub(super) fn reconstruct<T>(
    f: &Poly,
    random: &mut Rng,
    mut image: impl FnMut(PrimeField, &mut Rng) -> Option<Vec<Sparse<u32>>>,
    mut accept: impl FnMut(Vec<Sparse<Scalar>>) -> Option<T>,
) -> Option<T> {
    // Mignotte's bound on the coefficients of a factor, for a numerator and for a denominator.
    let height = f.terms().map(|term| term.coefficient.numerator().bit_len()).max()?;
    let degrees: usize = f.degrees().iter().map(|&degree| degree as usize).sum();
    let enough_bits = 2 * (height + degrees + 64);

    let field = large_prime(random);
    let widen = |image: &Sparse<u32>| image.map(|&c| Some(IBig::from(c)));
    let mut residues: Vec<_> = image(field, random)?.iter().map(widen).collect::<Option<_>>()?;
    let mut modulus = IBig::from(field.modulus());
    loop {
        let candidates = residues.iter().map(|residues| fractions(residues, &modulus));
        if let Some(answer) = candidates.collect::<Option<_>>().and_then(&mut accept) {
            return Some(answer);
        }
        if modulus.bit_len() > enough_bits {
            return None;
        }
        for _ in 0..=modulus.bit_len() / 256 {
            let field = large_prime(random);
            let unit = field.reduce_integer(&modulus);
            if unit == 0 {
                continue;
            }
            let inverse = field.inverse(unit);
            for (known, new) in residues.iter_mut().zip(image(field, random)?) {
                if known.exponents != new.exponents {
                    return None;
                }
                for (known, new) in known.coefficients.iter_mut().zip(new.coefficients) {
                    let digit = field.mul(field.sub(new, field.reduce_integer(known)), inverse);
                    *known += &modulus * digit;
                }
            }
            modulus *= field.modulus();
        }
    }
}

/// Small fractions with these residues. A denominator once found is tried first for the rest.
fn fractions(residues: &Sparse<IBig>, modulus: &IBig) -> Option<Sparse<Scalar>> {
    let half = modulus.bit_len() / 2 - 1;
    let mut common = IBig::ONE;
    residues.map(|residue| {
        let (mut larger, mut smaller) = (modulus.clone(), symmetric(residue * &common, modulus));
        let (mut previous, mut denominator) = (IBig::ZERO, IBig::ONE);
        while (&smaller).unsigned_abs().bit_len() > half {
            let (quotient, rest) = larger.div_rem(&smaller);
            let next = previous - quotient * &denominator;
            (larger, smaller, previous, denominator) = (smaller, rest, denominator, next);
        }
        common *= denominator;
        let size: UBig = (&common).unsigned_abs();
        (size.bit_len() <= half).then(|| RBig::from_parts_signed(smaller, common.clone()).into())
    })
}
