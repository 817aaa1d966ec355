//! Gröbner bases, factoring and primary decomposition of ideals and modules.
//!
//! A [`Submodule`] is spanned by elements of a [`Ring`], and an ideal is one of rank 1.
//!
//! ```
//! use lasker_engine::{Ambient, Context, Field, MonomialOrder, Ring, Submodule};
//!
//! let ring = Ring::new(Field::Rationals, ["x", "y"], MonomialOrder::new().grevlex(0..2));
//! let ideal = Submodule::ideal(&ring, ring.parse("x^2, x*y")?);
//! let components = Context::new().decompose(&ideal, &Ambient::default())?;
//! assert_eq!(components[0].prime.generators(), ring.parse("x")?);
//! assert_eq!(components[1].prime.generators(), ring.parse("x, y")?);
//! assert!(components[1].is_embedded());
//! # Ok::<(), lasker_engine::Error>(())
//! ```

#![warn(missing_docs, unreachable_pub)]

// Each module uses only those listed before it.
mod error;

pub mod interrupt;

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

mod context;

mod decomposition;

mod certificate;

mod witnesses;

mod invariants;

pub use algebraic::AlgebraicExtension;
pub use certificate::{Verdict, certify, certify_hull, certify_localization};
pub use coefficients::{Field, PrimeField, Scalar};
pub use context::{Context, Method, Prime, Progress, Stage, Strategy};
pub use dashu_int::IBig;
pub use dashu_ratio::RBig;
pub use decomposition::{Ambient, Component, decompose, hull, localize};
pub use error::{Error, MAX_EXPONENT, Result};
pub use factoring::Factorization;
pub use homology::{CanonicalMap, ModuleMap, Resolution, Subquotient};
pub use local::{Division, Reducer};
pub use polynomials::{MonomialOrder, Poly, PolyBuilder, Ring, Term};
pub use submodules::{MonomialModule, Submodule};
pub use witnesses::{PrimitiveElement, Witness};
