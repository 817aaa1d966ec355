//! What the analysis learned about a text: its names, rings, libraries and diagnostics.

mod assembly;
mod layout;

use std::sync::{Arc, OnceLock};

use lasker_syntax::{TextRange, TextSize};

pub(crate) use assembly::{Piece, Pieces};
pub(crate) use layout::{Layout, Shift};

use crate::builtins::{Builtin, Type};
use crate::{Diagnostic, Library, Procedure, ScriptFile};

/// The result of [`analyze`](crate::analyze). Threads can share it.
#[derive(Debug, Default)]
pub struct Analysis {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pieces: Option<Pieces>,
    whole: OnceLock<Model>,
}

/// The symbols and rings of a text and of the scripts around it, and the references in the text.
#[derive(Debug, Default)]
pub(crate) struct Model {
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) references: Vec<Reference>,
    pub(crate) rings: Vec<Ring>,
    /// From each offset on, the current ring.
    pub(crate) ring_changes: Vec<(TextSize, Option<RingId>)>,
    pub(crate) libraries: Vec<LoadedLibrary>,
    /// The operand of each `<`, with the file that it names.
    pub(crate) inclusions: Vec<(TextRange, Arc<ScriptFile>)>,
    /// Whether the text is included more than once.
    pub(crate) is_read_again: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SymbolId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RingId(pub(crate) u32);

/// One declaration of a name.
#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    /// For a family such as `x(1..3)`, just `x`.
    pub(crate) name: String,
    pub(crate) kind: SymbolKind,
    /// For `def`, the type of the first value, where that is known.
    pub(crate) ty: Type,
    /// Whether it declares indexed names, as `ideal I(1..2)` does.
    pub(crate) is_family: bool,
    /// The file that its ranges refer to; `None` for the text under analysis.
    pub(crate) file: Option<Arc<ScriptFile>>,
    /// From where on a global exists in the text under analysis. For one of another file, that is
    /// the `<` that brings it, or the start or the end of the text if its includer declares it.
    pub(crate) visible_from: TextSize,
    /// Whether it outlives its procedure.
    pub(crate) is_exported: bool,
    pub(crate) name_range: TextRange,
    /// The declaring statement, or the parameter.
    pub(crate) declaration: TextRange,
    /// The ring that it lives in.
    pub(crate) ring: Option<RingId>,
    /// The ring that it names, if it is one.
    pub(crate) names_ring: Option<RingId>,
    /// The procedure or example that it is local to; `None` at the top level.
    pub(crate) scope: Option<TextRange>,
    /// An earlier declaration that a use of this one may also mean, as after
    /// `if (…) { int n; } else { int n; }`. Rename them together.
    pub(crate) merges_with: Option<SymbolId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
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
pub(crate) struct Reference {
    pub(crate) range: TextRange,
    pub(crate) target: Target,
    /// Whether it is declared or assigned here.
    pub(crate) is_write: bool,
    /// Whether it was sought in an unknown ring, and the target is one that this ring may hold.
    pub(crate) is_guess: bool,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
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
pub(crate) struct LibraryProcedureId {
    pub(crate) library: u32,
    pub(crate) procedure: u32,
}

/// A ring that is current somewhere. Little is known of one that a procedure returns or inherits.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ring {
    /// Its first name.
    pub(crate) symbol: Option<SymbolId>,
    /// The statement that lists its coefficients, variables and ordering. For a quotient ring, that
    /// of the ring it is a quotient of.
    pub(crate) declaration: Option<TextRange>,
    /// The file of `declaration`; `None` for the text under analysis.
    pub(crate) file: Option<Arc<ScriptFile>>,
    /// The ring whose `declaration` it shares.
    pub(crate) like: Option<RingId>,
    /// With families written out, as in `x(1)`; `None` if not all are known.
    pub(crate) variables: Option<Arc<[String]>>,
    pub(crate) parameters: Arc<[String]>,
    /// Whether it has no names besides `variables` and `parameters`.
    pub(crate) is_complete: bool,
    pub(crate) characteristic: Option<u32>,
    pub(crate) quotient_of: Option<RingId>,
}

/// A library that the text loads, directly or through another.
#[derive(Clone, Debug)]
pub(crate) struct LoadedLibrary {
    pub(crate) library: Arc<Library>,
    /// The string of the `LIB` that first brought it in.
    pub(crate) range: TextRange,
}

impl Analysis {
    pub(crate) fn new(pieces: Pieces) -> Self {
        Self { pieces: Some(pieces), ..Self::default() }
    }

    fn model(&self) -> &Model {
        self.whole.get_or_init(|| self.pieces.as_ref().map(Pieces::assemble).unwrap_or_default())
    }

    /// In the order of the text, without those that a comment silences.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        (0..).map(SymbolId).zip(&self.model().symbols)
    }

    pub(crate) fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.model().symbols[id.0 as usize]
    }

    /// In the order of the text.
    pub(crate) fn references(&self) -> &[Reference] {
        &self.model().references
    }

    /// The name that covers or ends at `offset`.
    pub(crate) fn reference_at(&self, offset: TextSize) -> Option<&Reference> {
        let references = self.references();
        let after = references.partition_point(|it| it.range.start() <= offset);
        references[..after].last().filter(|it| it.range.contains_inclusive(offset))
    }

    pub(crate) fn ring(&self, id: RingId) -> &Ring {
        &self.model().rings[id.0 as usize]
    }

    /// The current ring, or `None` where there is certainly none.
    pub(crate) fn ring_at(&self, offset: TextSize) -> Option<RingId> {
        let after = self.model().ring_changes.partition_point(|change| change.0 <= offset);
        self.model().ring_changes[..after].last()?.1
    }

    pub(crate) fn libraries(&self) -> &[LoadedLibrary] {
        &self.model().libraries
    }

    /// The operand of each `<` in the text, with the file that it names.
    pub(crate) fn inclusions(&self) -> &[(TextRange, Arc<ScriptFile>)] {
        &self.model().inclusions
    }

    pub(crate) fn library_procedure(&self, id: LibraryProcedureId) -> (&Library, &Procedure) {
        let library = &self.model().libraries[id.library as usize].library;
        (library, &library.procedures[id.procedure as usize])
    }
}
