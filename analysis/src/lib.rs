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

// Each folder uses only those before it.
pub mod builtins;

mod effects;

pub mod library_index;

mod library;

mod surroundings;

pub mod slices;

mod diagnostic;

mod model;

mod knowledge;

mod rules;

mod check;

mod analyzer;

pub mod ide;

pub use analyzer::{Analyzer, analyze};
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
