//! Gröbner bases, factoring and primary decomposition of ideals and modules.
//!
//! Each module uses only those listed before it.

mod error;

mod coefficients;

mod polynomials;

mod factoring;

mod groebner;

mod submodules;

mod local;

mod homology;

mod primes;

mod algebraic;

pub mod ehv;

mod decomposition;

mod certificate;

pub use algebraic::AlgebraicExtension;
pub use certificate::{Verdict, certify, certify_hull, certify_localization};
pub use coefficients::{Field, PrimeField, Scalar};
pub use dashu_int::{IBig, UBig};
pub use dashu_ratio::RBig;
pub use decomposition::{Ambient, Component, Method, decompose, hull, localize};
pub use error::{Error, Result};
pub use factoring::Factorization;
pub use homology::{CanonicalMap, ModuleMap, Resolution, Subquotient};
pub use local::{Division, Reducer};
pub use polynomials::{MAX_EXPONENT, MonomialOrder, Poly, PolyBuilder, Ring, Term};
pub use submodules::{MonomialModule, Submodule};
