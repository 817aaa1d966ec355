//! What is known at one point of a script before it runs: names, types, values and rings.
//!
//! The walk in [`crate::check`] keeps a [`Context`] up to date, and the rules read it. A thing is
//! known or it is not, and only what is known is reported.

mod claims;
mod loaded;
mod names;
mod program;
mod rings;
mod scope;
mod summary;
mod survey;
mod value;

use std::cell::RefCell;
use std::sync::Arc;

use lasker_syntax::{Parse, TextRange};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

pub(crate) use claims::{Claim, Claims, Verb};
pub(crate) use loaded::Loaded;
pub(crate) use program::{File, Program, TOP_LEVEL};
pub(crate) use rings::{Alphabet, Indeterminate, MAX_VARIABLES, RingState, items, smallest_factor};
pub(crate) use scope::{Binding, Entry, Frame, Loop, either};
pub(crate) use summary::Summary;
pub(crate) use survey::{Survey, stem};
pub(crate) use value::{Fact, Shape, Signature, Value, declared_type};

use crate::model::Model;
use crate::{Diagnostic, FileKind, Libraries, Symbol, SymbolId};

/// The top level at its end. A procedure sees the globals as they are when it is called, so each
/// is checked against this, and none depends on the walk through another.
#[derive(Default)]
pub(crate) struct TopLevel {
    pub(crate) model: Arc<Model>,
    pub(crate) rings: Vec<RingState>,
    pub(crate) globals: Arc<Frame>,
    pub(crate) loaded: Arc<Loaded>,
    pub(crate) has_foreign_ring: bool,
    pub(crate) tested: FxHashSet<SmolStr>,
}

/// What is known where the walk stands.
pub(crate) struct Context<'a> {
    pub(crate) program: &'a Program,
    pub(crate) libraries: &'a dyn Libraries,
    /// Empty while the top level itself is walked.
    pub(crate) top: &'a TopLevel,
    /// The file that is being read. Ranges refer to it.
    pub(crate) file: &'a File,
    /// Of that file's top level, or of the procedure.
    pub(crate) survey: &'a Survey,
    /// The procedure, or at the top level the whole file.
    pub(crate) extent: TextRange,
    pub(crate) block: TextRange,
    pub(crate) statement: TextRange,
    pub(crate) frame: Frame,
    /// Empty at the top level, where the globals are those of `frame`.
    pub(crate) globals: Arc<Frame>,
    /// What this walk has added. Its numbers go on from those of the top level.
    pub(crate) model: Model,
    /// In step with the rings of `model`.
    pub(crate) rings: Vec<RingState>,
    pub(crate) loaded: Arc<Loaded>,
    /// Whether a library's procedure may have been called.
    pub(crate) has_run_library: bool,
    /// Whether a ring may exist that the text does not declare.
    pub(crate) has_foreign_ring: bool,
    /// Names that the text asks `defined` about, or that a syntax error may have swallowed.
    pub(crate) tested: FxHashSet<SmolStr>,
    /// How many unknown names have been met.
    pub(crate) unknown_names: usize,
    /// What this walk has asked of the rest of the program. It is stale once an answer changes.
    pub(crate) needs: RefCell<FxHashSet<Claim>>,
}

impl<'a> Context<'a> {
    /// At the start of `extent`.
    pub(crate) fn new(
        program: &'a Program,
        libraries: &'a dyn Libraries,
        top: &'a TopLevel,
        file: &'a File,
        survey: &'a Survey,
        extent: TextRange,
    ) -> Self {
        Self {
            program,
            libraries,
            top,
            file,
            survey,
            extent,
            block: extent,
            statement: TextRange::empty(extent.start()),
            frame: Frame::new(None),
            globals: top.globals.clone(),
            model: Model::default(),
            rings: Vec::new(),
            loaded: top.loaded.clone(),
            has_run_library: !top.loaded.libraries.is_empty(),
            has_foreign_ring: top.has_foreign_ring,
            tested: FxHashSet::default(),
            unknown_names: 0,
            needs: RefCell::default(),
        }
    }

    pub(crate) fn kind(&self) -> FileKind {
        self.program.kind
    }

    pub(crate) fn parse(&self) -> &'a Parse {
        &self.file.parse
    }

    pub(crate) fn text(&self, range: TextRange) -> &'a str {
        &self.file.parse.text()[range]
    }

    /// Whether some part of the program does this to `name`.
    pub(crate) fn anywhere(&self, verb: Verb, name: &str) -> bool {
        let claim = Claim::new(verb, name);
        let holds = self.program.claims.holds(&claim);
        self.needs.borrow_mut().insert(claim);
        holds
    }

    pub(crate) fn is_tested(&self, name: &str) -> bool {
        name == "#" || self.tested.contains(name) || self.top.tested.contains(name)
    }

    /// Whether `word` is a type from `newstruct`.
    pub(crate) fn is_struct(&self, word: &str) -> bool {
        self.anywhere(Verb::DefinesType, word) || self.loaded.types.contains(word)
    }

    /// Whether there may be a type that the table of built-ins does not describe.
    pub(crate) fn has_foreign_types(&self) -> bool {
        self.loaded.has_module
            || self.loaded.has_unknown
            || !self.loaded.types.is_empty()
            || self.anywhere(Verb::DefinesType, Claim::SOME)
    }

    pub(crate) fn symbol(&self, id: SymbolId) -> &Symbol {
        let (index, earlier) = (id.0 as usize, &self.top.model.symbols);
        earlier.get(index).unwrap_or_else(|| &self.model.symbols[index - earlier.len()])
    }

    /// Points from a finding to the declaration of `symbol`.
    pub(crate) fn point_to(
        &self,
        mut diagnostic: Diagnostic,
        symbol: SymbolId,
        note: impl Into<String>,
    ) -> Diagnostic {
        let Symbol { file, name_range, .. } = self.symbol(symbol);
        if let Some(file) = file {
            let name = file.path().file_name().unwrap_or_default();
            diagnostic.message += &format!(" (see `{}`)", name.display());
            return diagnostic;
        }
        // Procedures may have been edited since the top level was walked.
        let is_global = (symbol.0 as usize) < self.top.model.symbols.len();
        let range = if is_global { self.program.layout.moved(*name_range) } else { *name_range };
        diagnostic.related(range, note)
    }
}
