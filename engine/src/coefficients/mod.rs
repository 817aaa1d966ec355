//! The prime fields: the rationals, and the residues modulo a prime below 2^31.

mod field;
mod lifting;
mod prime_field;
mod scalar;

pub use field::Field;
pub(crate) use lifting::{Fractions, Primes, lift, seed_of};
pub use prime_field::PrimeField;
pub use scalar::Scalar;
