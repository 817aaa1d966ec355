//! Runs Singular scripts on Lasker's engine.
//!
//! Plain data goes in and comes out: a [`Session`] runs text, and [`evaluate`] finds the ideal or
//! module that a command acts on. Both recurse with the script, so call them on a thread with a
//! stack of [`STACK_SIZE`] bytes.

#![warn(unreachable_pub)]

mod algebra;
mod builtins;
mod code;
mod comparison;
mod error;
mod evaluation;
mod host;
mod machine;
mod outline;
mod printing;
mod session;
mod supplied;
mod target;
mod values;

pub use error::{Call, Error, ErrorKind};
pub use evaluation::{Selector, evaluate};
pub use host::{Host, Library};
pub use lasker_engine::Method;
pub use outline::{Outline, Site};
pub use session::{Output, Session, Verdict};
pub use target::{Certificate, Component, Decomposition, Intersection, Target};

/// The stack that lets a script reach the limit on nested calls.
pub const STACK_SIZE: usize = 512 << 20;
