//! Names, rings, types, diagnostics and editor features for Singular scripts.

pub mod builtins;
pub mod library_index;

mod diagnostic;
mod library;
mod model;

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

/// Follows the names, rings and types of a parsed text, and finds its faults.
pub fn analyze(
    parse: &lasker_syntax::Parse,
    _kind: FileKind,
    _libraries: &dyn Libraries,
) -> Analysis {
    let errors = parse.errors().iter();
    let diagnostics =
        errors.map(|error| Diagnostic::new(Code::Syntax, error.range, error.to_string()));
    Analysis { diagnostics: diagnostics.collect(), ..Analysis::default() }
}
