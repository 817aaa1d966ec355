//! Names, rings, types, diagnostics and editor features for Singular scripts.
//!
//! ```
//! use lasker_analysis::{BundledLibraries, FileKind, analyze};
//!
//! let parse = lasker_syntax::parse("ring r; ideal I = x; ring s; std(I);");
//! let analysis = analyze(&parse, FileKind::Script, &BundledLibraries);
//! assert_eq!(analysis.diagnostics()[0].code.name(), "other-ring");
//! ```

#![warn(unreachable_pub)]

pub mod builtins;
pub mod ide;
pub mod library_index;

mod check;
mod diagnostic;
mod effects;
mod library;
mod model;
mod rules;
mod surroundings;

pub use check::analyze;
pub use diagnostic::{Code, Diagnostic, Edit, Fix, Related, Severity};
pub use library::Library;
pub use model::Analysis;
pub use surroundings::{BundledLibraries, Inclusion, Libraries, ScriptFile};

use library::Procedure;
use model::{
    LibraryProcedureId, LoadedLibrary, Reference, Ring, RingId, Symbol, SymbolId, SymbolKind,
    Target,
};

/// How Singular reads a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// From top to bottom. A notebook's cells, joined, are a script.
    Script,
    /// With `LIB`. Its procedures may be called from any ring.
    Library,
}
