//! The `ssi` format, in which Singular saves values.
//!
//! A file is a sequence of words. A value is its [`tag`] and then its parts. What belongs to a ring
//! follows an announcement of that ring.

mod reading;
mod writing;

pub(super) use reading::values;
pub(super) use writing::{HEADER, text};

mod tag {
    pub(super) const INT: i64 = 1;
    pub(super) const STRING: i64 = 2;
    pub(super) const NUMBER: i64 = 3;
    pub(super) const BIGINT: i64 = 4;
    pub(super) const RING: i64 = 5;
    pub(super) const POLY: i64 = 6;
    pub(super) const IDEAL: i64 = 7;
    pub(super) const MATRIX: i64 = 8;
    pub(super) const VECTOR: i64 = 9;
    pub(super) const MODULE: i64 = 10;
    /// The name of a value that was never given, as in the gap of a list.
    pub(super) const UNDEFINED: i64 = 12;
    pub(super) const LIST: i64 = 14;
    pub(super) const CURRENT_RING: i64 = 15;
    pub(super) const NONE: i64 = 16;
    pub(super) const INTVEC: i64 = 17;
    pub(super) const INTMAT: i64 = 18;
    pub(super) const BIGINTMAT: i64 = 19;
    /// Flags, of which the lowest is `isSB`, and a count. Then comes the value itself.
    pub(super) const ATTRIBUTES: i64 = 21;
    pub(super) const SMATRIX: i64 = 22;
    pub(super) const BIGINTVEC: i64 = 24;
    pub(super) const VERSION: i64 = 98;
    pub(super) const END: i64 = 99;
}

/// What stands in the place of a ring's characteristic.
mod field {
    /// The parameters follow the ordering, as the variables of a ring of their own.
    pub(super) const TRANSCENDENTAL: i64 = -1;
    /// The same, and that ring is a quotient by the minimal polynomial.
    pub(super) const ALGEBRAIC: i64 = -2;
    /// The number of an earlier ring follows.
    pub(super) const EARLIER_RING: i64 = -5;
    /// A number for this ring follows, and then the ring.
    pub(super) const NUMBERED_RING: i64 = -6;
}

/// How a rational number is written.
mod rational {
    pub(super) const SMALL: i64 = 4;
    pub(super) const UNREDUCED_HEXADECIMAL_FRACTION: i64 = 5;
    pub(super) const HEXADECIMAL_FRACTION: i64 = 6;
    pub(super) const HEXADECIMAL: i64 = 8;
}

#[rustfmt::skip]
const ORDERINGS: &[(&str, i64)] = &[
    ("a", 1), ("c", 3), ("C", 4), ("M", 5), ("lp", 8), ("dp", 9), ("ip", 10), ("Dp", 11), ("wp", 12),
    ("Wp", 13), ("ls", 15), ("ds", 16), ("Ds", 17), ("ws", 18), ("Ws", 19), ("is", 23),
];
