//! Runs Singular scripts on Lasker's engine.
//!
//! Plain data goes in and comes out: a [`Session`] runs text, and [`evaluate`] finds the ideal or
//! module that a command acts on. Both recurse with the script, so call them on a thread with a
//! stack of [`STACK_SIZE`] bytes.

#![warn(unreachable_pub)]

// Each module uses only those listed before it.
mod error;

mod host;

mod algebra;

mod code;

mod values;

mod printing;

mod supplied;

mod machine;

mod builtins;

mod comparison;

mod session;

mod target;

mod evidence;

mod lookout;

mod slicing;

mod outline;

mod observation;

mod evaluation;

pub use algebra::with_proofs;
pub use builtins::can_run;
pub use comparison::Freshness;
// Its former name. Through a type alias, the variants could not be imported.
#[doc(hidden)]
pub use comparison::Freshness as Verdict;
pub use error::{Call, Error, ErrorKind};
pub use evaluation::{evaluate, evaluate_expression};
pub use evidence::{Evidence, PrintedWitness};
pub use host::{Host, Library};
pub use lasker_analysis::slices::Site;
pub use lasker_engine::{Context, Method, Stage, interrupt};
pub use lookout::{Lookout, Sighting};
pub use machine::{Ending, Failure, Happening, Moment, Observer, STACK_SIZE, Turn};
pub use observation::{Caveat, CaveatKind, Description, Phrase, Printout, Written, observe};
#[allow(deprecated)]
pub use outline::Outline;
pub use printing::Brief;
pub use session::{Output, Session};
pub use slicing::{Selector, slices, slices_on};
#[allow(deprecated)]
pub use target::Component;
pub use target::{
    Certificate, Declaration, Decomposition, Intersection, Primes, PrintedComponent, PrintedPrime,
    Target,
};
