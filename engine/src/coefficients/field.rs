//! Arithmetic on scalars, in the field that a ring names.

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{PrimeField, Scalar};

/// A field of coefficients. Its methods take elements of it; [`Field::element`] makes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    /// The rational numbers.
    Rationals,
    /// The residues modulo a prime.
    Prime(PrimeField),
}

#[inline]
fn residue(element: &Scalar) -> u32 {
    element.to_i64().expect("a residue is small") as u32
}

impl Field {
    /// The prime field of a characteristic: 0, or a prime below 2^31.
    pub fn new(characteristic: u32) -> Option<Self> {
        match characteristic {
            0 => Some(Self::Rationals),
            p => PrimeField::new(p).map(Self::Prime),
        }
    }

    /// 0, or the prime.
    pub fn characteristic(self) -> u32 {
        match self {
            Self::Rationals => 0,
            Self::Prime(field) => field.modulus(),
        }
    }

    /// The image of a rational number, unless the characteristic divides its denominator.
    pub fn element(self, value: impl Into<Scalar>) -> Option<Scalar> {
        match self {
            Self::Rationals => Some(value.into()),
            Self::Prime(field) => value.into().residue(field).map(Scalar::from),
        }
    }

    /// The image of an integer.
    pub fn integer(self, value: i64) -> Scalar {
        match self {
            Self::Rationals => value.into(),
            Self::Prime(field) => field.reduce_signed(value).into(),
        }
    }

    /// The rational number that people write for an element: residues lie around zero.
    pub fn representative(self, element: &Scalar) -> Scalar {
        match self {
            Self::Rationals => element.clone(),
            Self::Prime(field) => field.symmetric(residue(element)).into(),
        }
    }

    #[inline(always)]
    fn operate(
        self,
        (a, b): (&Scalar, &Scalar),
        on_residues: impl Fn(PrimeField, u32, u32) -> u32,
        on_words: impl Fn(i64, i64) -> Option<i64>,
        on_fractions: fn(&RBig, &RBig) -> RBig,
    ) -> Scalar {
        if let Self::Prime(field) = self {
            return on_residues(field, residue(a), residue(b)).into();
        }
        match a.to_i64().zip(b.to_i64()).and_then(|(a, b)| on_words(a, b)) {
            Some(small) => small.into(),
            None => a.combine(b, on_fractions),
        }
    }

    /// `a + b`.
    #[inline]
    pub fn add(self, a: &Scalar, b: &Scalar) -> Scalar {
        self.operate((a, b), PrimeField::add, i64::checked_add, |a, b| a + b)
    }

    /// `a - b`.
    #[inline]
    pub fn sub(self, a: &Scalar, b: &Scalar) -> Scalar {
        self.operate((a, b), PrimeField::sub, i64::checked_sub, |a, b| a - b)
    }

    /// `a · b`.
    #[inline]
    pub fn mul(self, a: &Scalar, b: &Scalar) -> Scalar {
        self.operate((a, b), PrimeField::mul, i64::checked_mul, |a, b| a * b)
    }

    /// `a / b`.
    ///
    /// # Panics
    /// If `b` is zero.
    pub fn div(self, a: &Scalar, b: &Scalar) -> Scalar {
        assert!(!b.is_zero(), "division by zero");
        let exact = |a: i64, b: i64| (a.checked_rem(b)? == 0).then(|| a / b);
        self.operate((a, b), |field, a, b| field.mul(a, field.inverse(b)), exact, |a, b| a / b)
    }

    /// `-a`.
    #[inline]
    pub(crate) fn neg(self, a: &Scalar) -> Scalar {
        self.sub(&Scalar::ZERO, a)
    }

    /// `1 / a`, for an element that is not zero.
    pub fn inverse(self, a: &Scalar) -> Scalar {
        self.div(&Scalar::ONE, a)
    }

    /// `base` to the power `exponent`.
    pub fn pow(self, base: &Scalar, exponent: u32) -> Scalar {
        match self {
            Self::Prime(field) => field.pow(residue(base), exponent.into()).into(),
            Self::Rationals if base.is_one() => Scalar::ONE,
            Self::Rationals => {
                let numerator = base.numerator().pow(exponent as usize);
                RBig::from_parts(numerator, base.denominator().pow(exponent as usize)).into()
            }
        }
    }

    /// The element to divide by, so that the first residue becomes one, or the rationals become
    /// coprime integers of which the first is positive. No element may be zero.
    pub fn content(self, elements: &[Scalar]) -> Scalar {
        let Some(first) = elements.first() else { return Scalar::ONE };
        if self != Self::Rationals {
            return first.clone();
        }
        let (mut divisor, mut multiple) = (UBig::ZERO, UBig::ONE);
        for element in elements {
            if !divisor.is_one() {
                divisor = divisor.gcd(element.numerator().into_parts().1);
            }
            if element.to_i64().is_none() {
                let denominator = element.denominator();
                multiple *= &denominator / (&multiple).gcd(&denominator);
            }
        }
        let divisor = if first.is_negative() { -divisor } else { IBig::from(divisor) };
        RBig::from_parts(divisor, multiple).into()
    }
}
