//! One representation for the elements of every field.

use std::fmt;
use std::sync::Arc;

use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::PrimeField;

/// A rational number. In a [`super::Field`] of characteristic `p` it is an integer in `0..p`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Scalar(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    /// Never an integer that `Small` can hold, so equal values are equal here.
    Large(Arc<RBig>),
}

impl Scalar {
    /// Zero, in every field.
    pub const ZERO: Self = Self(Repr::Small(0));
    /// One, in every field.
    pub const ONE: Self = Self(Repr::Small(1));

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0))
    }

    /// Whether this is one.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1))
    }

    /// Whether this is below zero. No residue is.
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(value) => *value < 0,
            Repr::Large(value) => value.numerator().sign() == Sign::Negative,
        }
    }

    /// The value, if it is an integer that fits. Every residue does.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(value) => Some(value),
            Repr::Large(_) => None,
        }
    }

    /// The value as a fraction.
    pub fn to_rational(&self) -> RBig {
        match &self.0 {
            Repr::Small(value) => RBig::from(*value),
            Repr::Large(value) => RBig::clone(value),
        }
    }

    /// The numerator in lowest terms.
    pub fn numerator(&self) -> IBig {
        match &self.0 {
            Repr::Small(value) => IBig::from(*value),
            Repr::Large(value) => value.numerator().clone(),
        }
    }

    /// The denominator in lowest terms.
    pub fn denominator(&self) -> UBig {
        match &self.0 {
            Repr::Small(_) => UBig::ONE,
            Repr::Large(value) => value.denominator().clone(),
        }
    }

    /// The residue in `field`, unless its prime divides the denominator.
    #[inline]
    pub(crate) fn residue(&self, field: PrimeField) -> Option<u32> {
        match &self.0 {
            Repr::Small(value) => Some(field.reduce_signed(*value)),
            Repr::Large(value) => {
                let numerator = field.reduce_integer(value.numerator());
                match field.reduce_natural(value.denominator()) {
                    0 => None,
                    denominator => Some(field.mul(numerator, field.inverse(denominator))),
                }
            }
        }
    }

    /// Applies an operation on fractions without copying large operands.
    pub(super) fn combine(&self, other: &Self, operation: fn(&RBig, &RBig) -> RBig) -> Self {
        Self::from(match (&self.0, &other.0) {
            (Repr::Large(a), Repr::Large(b)) => operation(a, b),
            (Repr::Large(a), _) => operation(a, &other.to_rational()),
            (_, Repr::Large(b)) => operation(&self.to_rational(), b),
            _ => operation(&self.to_rational(), &other.to_rational()),
        })
    }
}

impl From<i64> for Scalar {
    #[inline]
    fn from(value: i64) -> Self {
        Self(Repr::Small(value))
    }
}

impl From<u32> for Scalar {
    #[inline]
    fn from(value: u32) -> Self {
        Self(Repr::Small(i64::from(value)))
    }
}

impl From<IBig> for Scalar {
    fn from(value: IBig) -> Self {
        match i64::try_from(&value) {
            Ok(small) => Self(Repr::Small(small)),
            Err(_) => Self(Repr::Large(Arc::new(RBig::from(value)))),
        }
    }
}

impl From<RBig> for Scalar {
    fn from(value: RBig) -> Self {
        match i64::try_from(value.numerator()) {
            Ok(small) if value.is_int() => Self(Repr::Small(small)),
            _ => Self(Repr::Large(Arc::new(value))),
        }
    }
}

impl Ord for Scalar {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.to_rational().cmp(&other.to_rational()),
        }
    }
}

impl PartialOrd for Scalar {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(value) => write!(out, "{value}"),
            Repr::Large(value) => write!(out, "{value}"),
        }
    }
}

impl fmt::Debug for Scalar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
