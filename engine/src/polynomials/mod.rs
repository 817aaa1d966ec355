//! Polynomial rings over a prime field, and their polynomials and vectors.

mod arithmetic;
mod builder;
pub(crate) mod monomial;
mod order;
mod packed;
mod poly;
mod ring;
mod substitution;
mod text;
mod turn;

pub use builder::PolyBuilder;
pub use order::MonomialOrder;
pub(crate) use order::Rule;
pub use poly::{Poly, Term};
pub use ring::Ring;
pub(crate) use turn::Turn;

use crate::MAX_EXPONENT;
