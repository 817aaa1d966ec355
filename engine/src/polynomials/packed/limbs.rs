//! Integer coefficients as words so short that sums of their products fit in 128 bits.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::IBig;

use super::accumulator::Accumulator;
use crate::{Field, Poly, Scalar};

/// With more limbs, the arithmetic of large integers outweighs all else.
const MOST_LIMBS: usize = 64;

pub(super) fn is_integer(value: &Scalar) -> bool {
    value.to_i64().is_some() || value.denominator().is_one()
}

pub(super) fn has_fraction(f: &Poly) -> bool {
    !f.coefficients.iter().all(is_integer)
}

#[derive(Clone, Copy)]
pub(super) struct Limbs {
    field: Field,
    /// The bits in a limb; more than a residue has.
    width: usize,
}

impl Limbs {
    /// For sums of this many products of coefficients.
    pub(super) fn new(field: Field, summands: usize) -> Self {
        Self { field, width: (126 - (summands * MOST_LIMBS).ilog2() as usize) / 2 }
    }

    pub(super) fn count(self, value: &Scalar) -> usize {
        let bits = match value.to_i64() {
            Some(small) => small.unsigned_abs().bit_len(),
            None => value.numerator().unsigned_abs().bit_len(),
        };
        if bits <= self.width { 1 } else { bits.div_ceil(self.width) }
    }

    /// The most limbs of a coefficient, unless they are too many.
    pub(super) fn most_in(self, f: &Poly) -> Option<usize> {
        f.coefficients.iter().map(|c| self.count(c)).max().filter(|&most| most <= MOST_LIMBS)
    }

    /// Gives each limb with its index, from the highest down.
    pub(super) fn split(self, value: &Scalar, mut emit: impl FnMut(u128, i64)) {
        let count = self.count(value);
        if let (1, Some(small)) = (count, value.to_i64()) {
            return emit(0, small);
        }
        let (sign, magnitude) = value.numerator().into_parts();
        for index in (0..count).rev() {
            let limb = ((&magnitude >> (index * self.width)) & ((1u64 << self.width) - 1)) as i64;
            emit(index as u128, if sign == Sign::Negative { -limb } else { limb });
        }
    }

    /// Takes the largest term out of `sums`, whose keys end in `index_bits` for the limb.
    pub(super) fn pop(self, sums: &mut Accumulator, index_bits: u32) -> Option<(u128, Scalar)> {
        loop {
            let (key, sum) = sums.pop(0)?;
            let monomial = key >> index_bits << index_bits;
            let coefficient = match (self.field, i64::try_from(sum)) {
                (field, Ok(small)) if key == monomial => field.integer(small),
                (Field::Prime(field), _) => (sum.rem_euclid(field.modulus().into()) as u32).into(),
                (Field::Rationals, _) => {
                    let weighted = |(key, sum): (u128, i128)| {
                        IBig::from(sum) << ((key - monomial) as usize * self.width)
                    };
                    let lower = std::iter::from_fn(|| sums.pop(monomial));
                    lower.fold(weighted((key, sum)), |total, limb| total + weighted(limb)).into()
                }
            };
            if !Scalar::is_zero(&coefficient) {
                return Some((monomial, coefficient));
            }
        }
    }
}
