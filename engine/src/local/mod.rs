//! Standard bases and normal forms under local and mixed orderings.
//!
//! Such an ordering stands for the localization at the polynomials whose leading monomial is 1.
//! Dimension, multiplicity and colength there are those of the leading monomials. Where a function
//! takes `parameters`, that many of the last variables belong to the field of coefficients, and the
//! ordering compares them last.

mod blocks;
mod corner;
mod isolated;
mod lazard;
mod mora;
#[cfg(test)]
mod tests;
mod truncated;

pub use mora::{Division, Reducer};
