//! The prime fields: the rationals, and the residues modulo a prime below 2^31.

mod field;
mod prime_field;
mod scalar;

pub use field::Field;
pub use prime_field::PrimeField;
pub use scalar::Scalar;
