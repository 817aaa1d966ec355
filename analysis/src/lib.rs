//! Names, rings, types, diagnostics and editor features for Singular scripts.

pub mod builtins;
pub mod ide;
pub mod library_index;

mod check;
mod diagnostic;
mod library;
mod model;
mod rules;

pub use check::analyze;
pub use diagnostic::{Code, Diagnostic, Edit, Fix, Related, Severity};
pub use library::{BundledLibraries, Libraries, Library, Procedure};
pub use model::{
    Analysis, LibraryProcedureId, LoadedLibrary, Reference, Ring, RingId, Symbol, SymbolId,
    SymbolKind, Target,
};

/// How Singular reads a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// From top to bottom. A notebook's cells, joined, are a script.
    Script,
    /// With `LIB`. Its procedures may be called from any ring.
    Library,
}
