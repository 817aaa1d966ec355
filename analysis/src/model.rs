//! What the analysis learned about a text: its names, rings, libraries and diagnostics.

use std::sync::{Arc, OnceLock};

use lasker_syntax::{TextRange, TextSize};

use crate::builtins::{Builtin, Type};
use crate::{Diagnostic, Library, Procedure};

/// The result of [`analyze`](crate::analyze). It holds ranges but no nodes, so threads can share it.
#[derive(Debug, Default)]
pub struct Analysis {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) symbols: Vec<Symbol>,
    /// In the order of the walk. Sorting them waits for a feature that needs it.
    pub(crate) references: Vec<Reference>,
    sorted_references: OnceLock<Vec<Reference>>,
    pub(crate) rings: Vec<Ring>,
    /// From each offset on, the current ring.
    pub(crate) ring_changes: Vec<(TextSize, Option<RingId>)>,
    pub(crate) libraries: Vec<LoadedLibrary>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RingId(pub(crate) u32);

/// One declaration of a name.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// For a family such as `x(1..3)`, just `x`.
    pub name: String,
    pub kind: SymbolKind,
    /// For `def`, the type of the first value, where that is known.
    pub ty: Type,
    /// Whether it declares indexed names, as `ideal I(1..2)` does.
    pub is_family: bool,
    pub name_range: TextRange,
    /// The declaring statement, or the parameter.
    pub declaration: TextRange,
    /// The ring that it lives in.
    pub ring: Option<RingId>,
    /// The ring that it names, if it is one.
    pub names_ring: Option<RingId>,
    /// The procedure or example that it is local to; `None` at the top level.
    pub scope: Option<TextRange>,
    /// An earlier declaration that a use of this one may also mean, as after
    /// `if (…) { int n; } else { int n; }`. Rename them together.
    pub merges_with: Option<SymbolId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Variable,
    Parameter,
    Procedure,
    RingVariable,
    RingParameter,
    /// A type from `newstruct`; its name's range lies inside the string.
    Struct,
}

/// One occurrence of a name, declarations included.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub range: TextRange,
    pub target: Target,
    /// Whether it is declared or assigned here.
    pub is_write: bool,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Symbol(SymbolId),
    /// See [`Analysis::library_procedure`].
    LibraryProcedure(LibraryProcedureId),
    /// The package of the library with this index in [`Analysis::libraries`].
    Package(usize),
    Builtin(&'static Builtin),
    /// A product of this ring's variables in the short form, such as `x2y` or `3x`.
    Monomial(RingId),
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LibraryProcedureId {
    pub(crate) library: u32,
    pub(crate) procedure: u32,
}

/// A ring that is current somewhere. Little is known of one that a procedure returns or inherits.
#[derive(Clone, Debug, Default)]
pub struct Ring {
    /// Its first name.
    pub symbol: Option<SymbolId>,
    /// The statement that lists its coefficients, variables and ordering. For a quotient ring, that
    /// of the ring it is a quotient of.
    pub declaration: Option<TextRange>,
    /// With families written out, as in `x(1)`; `None` if not all are known.
    pub variables: Option<Arc<[String]>>,
    pub parameters: Arc<[String]>,
    pub characteristic: Option<u32>,
    pub quotient_of: Option<RingId>,
}

/// A library that the text loads, directly or through another.
#[derive(Clone, Debug)]
pub struct LoadedLibrary {
    pub library: Arc<Library>,
    /// The string of the `LIB` that first brought it in.
    pub range: TextRange,
    /// Whether that string names this very library.
    pub is_direct: bool,
}

impl Analysis {
    /// In the order of the text, without those that a comment silences.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        (0..).map(SymbolId).zip(&self.symbols)
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    /// In the order of the text.
    pub fn references(&self) -> &[Reference] {
        self.sorted_references.get_or_init(|| {
            let mut references = self.references.clone();
            references.sort_by_key(|reference| reference.range.start());
            references
        })
    }

    /// The name that covers or ends at `offset`.
    pub fn reference_at(&self, offset: TextSize) -> Option<&Reference> {
        let references = self.references();
        let after = references.partition_point(|it| it.range.start() <= offset);
        references[..after].last().filter(|it| it.range.contains_inclusive(offset))
    }

    pub fn ring(&self, id: RingId) -> &Ring {
        &self.rings[id.0 as usize]
    }

    /// The current ring, or `None` where there is certainly none.
    pub fn ring_at(&self, offset: TextSize) -> Option<RingId> {
        let after = self.ring_changes.partition_point(|change| change.0 <= offset);
        self.ring_changes[..after].last()?.1
    }

    pub fn libraries(&self) -> &[LoadedLibrary] {
        &self.libraries
    }

    pub fn library_procedure(&self, id: LibraryProcedureId) -> (&Library, &Procedure) {
        let library = &self.libraries[id.library as usize].library;
        (library, &library.procedures[id.procedure as usize])
    }
}
