//! The rings of scripts and their elements, on top of the engine's polynomials over prime fields.

mod bases;
mod characteristic;
mod comparison;
mod complexes;
mod construction;
mod division;
mod element;
mod factors;
mod galois;
mod generators;
mod matrix;
mod minors;
mod numbers;
mod ordering;
mod proving;
mod ring;
mod syzygies;
mod terms;
mod transfer;

pub(crate) use division::{Division, Precision};
pub(crate) use element::{Element, MAX_BITS};
pub(crate) use galois::GaloisField;
pub(crate) use generators::{Generators, Resolution};
pub(crate) use matrix::{Grid, checked_binomial, checked_size, integer_determinant};
pub(crate) use minors::Minors;
pub(crate) use ordering::{Block, Written, simplified};
pub use proving::with_proofs;
pub(crate) use proving::{Decomposer, is_proving};
pub(crate) use ring::{BaseRing, Coefficients};
pub(crate) use terms::Monomial;
pub(crate) use transfer::Homomorphism;
