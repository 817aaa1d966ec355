//! The checker: one walk over the tree that follows names, types and the current ring.
//!
//! It knows a thing or it does not, and only what it knows is reported. Branches are not copied
//! and merged. Instead each piece of knowledge carries the range in which it holds, from where it
//! was learned to the end of that block, so the walk is linear. A [`Survey`] made beforehand tells
//! what a loop or a procedure may change behind the walk's back.
//!
//! The rules in [`crate::rules`] are called from here with what the walk has found.

mod assignments;
mod builtin_calls;
mod calls;
mod declarations;
mod expressions;
mod loading;
mod names;
mod ring_declarations;
mod rings;
mod scope;
mod statements;
mod survey;
mod value;

use std::collections::VecDeque;
use std::sync::Arc;

use lasker_syntax::ast::{AstNode, ExampleBlock, LambdaExpr, ProcDef};
use lasker_syntax::{Parse, SyntaxErrorKind, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use loading::Loaded;
pub(crate) use ring_declarations::{MAX_VARIABLES, items};
pub(crate) use rings::{Indeterminate, RingState};
pub(crate) use scope::{Binding, Frame};
pub(crate) use survey::{Survey, stem};
pub(crate) use value::{Fact, Shape, Signature, Value};

use crate::builtins::{Mismatch, Overload, Type};
use crate::rules::{self, Unresolved};
use crate::{
    Analysis, Diagnostic, FileKind, Libraries, Library, Procedure, Reference, RingId, Symbol,
    SymbolId, SymbolKind, Target,
};

/// Follows the names, rings and types of a parsed text, and finds its faults.
pub fn analyze(parse: &Parse, kind: FileKind, libraries: &dyn Libraries) -> Analysis {
    let file = parse.tree();
    let survey = Survey::of(&file);
    let own =
        if survey.has_procedures() { own_interface(parse, libraries) } else { Arc::default() };
    let mut checker = Checker {
        parse,
        kind,
        source: libraries,
        survey,
        own_procedures: &own.procedures,
        loaded: Loaded::default(),
        model: Analysis::default(),
        rings: Vec::new(),
        spelled_variables: 0,
        frame: Frame::new(None, file.range()),
        globals: Frame::new(None, file.range()),
        deferred: VecDeque::new(),
        structs: FxHashMap::default(),
        operator_overloads: FxHashMap::default(),
        in_condition: false,
        reported: FxHashSet::default(),
        has_foreign_ring: false,
        searches: 0,
        unresolved: Vec::new(),
        unreachable: Vec::new(),
        tested: FxHashSet::default(),
        statement: TextRange::default(),
        muted: false,
    };
    checker.tested.insert("#".into());
    if kind == FileKind::Library {
        checker.loaded.exports.extend(own.exports.iter().cloned());
    }
    checker.statements(file.statements());
    checker.globals = std::mem::replace(&mut checker.frame, Frame::new(None, file.range()));
    // A procedure sees the globals as they are when it is called, so it comes after all of them.
    while let Some(body) = checker.deferred.pop_front() {
        match body {
            Deferred::Procedure(procedure) => checker.procedure_body(&procedure),
            Deferred::Example(example) => checker.example_body(&example),
            Deferred::Lambda(lambda) => checker.lambda_body(&lambda),
        }
    }
    checker.finish()
}

fn own_interface(parse: &Parse, libraries: &dyn Libraries) -> Arc<Library> {
    let is_current =
        |own: &Arc<Library>| own.source.as_ref().is_some_and(|it| *it.1 == *parse.text());
    let scanned = libraries.own().filter(is_current);
    scanned.unwrap_or_else(|| Arc::new(crate::library::interface(parse.text())))
}

enum Deferred<'a> {
    Procedure(ProcDef<'a>),
    Example(ExampleBlock<'a>),
    Lambda(LambdaExpr<'a>),
}

pub(crate) struct Checker<'a> {
    pub(crate) parse: &'a Parse,
    pub(crate) kind: FileKind,
    source: &'a dyn Libraries,
    pub(crate) survey: Survey<'a>,
    /// The procedures of the top level, in the order of the text.
    own_procedures: &'a [Procedure],
    pub(crate) loaded: Loaded,
    pub(crate) model: Analysis,
    /// In step with the model's rings.
    pub(crate) rings: Vec<RingState>,
    /// How many ring variables have been written out of families so far.
    spelled_variables: usize,
    pub(crate) frame: Frame<'a>,
    /// The top level at its end, while procedures are checked.
    pub(crate) globals: Frame<'a>,
    deferred: VecDeque<Deferred<'a>>,
    structs: FxHashMap<String, SymbolId>,
    /// The overload of an operator for the types of its operands, padded with `Def`.
    operator_overloads: FxHashMap<(&'static str, [Type; 3]), Result<&'static Overload, Mismatch>>,
    in_condition: bool,
    /// The undefined names that the current statement has been told of.
    pub(crate) reported: FxHashSet<Box<str>>,
    /// Whether a ring may be about that the text does not declare.
    pub(crate) has_foreign_ring: bool,
    /// How often the nearest name has been sought.
    pub(crate) searches: usize,
    /// Names in procedures that only the whole file can judge.
    pub(crate) unresolved: Vec<Unresolved>,
    /// The code after a `return`, `quit` and the like, which Singular never reads.
    pub(crate) unreachable: Vec<TextRange>,
    /// Names that the text asks `defined` about, or that a syntax error may have swallowed.
    pub(crate) tested: FxHashSet<Box<str>>,
    pub(crate) statement: TextRange,
    /// Whether findings are dropped, because the code is broken or is not evaluated.
    pub(crate) muted: bool,
}

impl Checker<'_> {
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        if !self.muted {
            self.model.diagnostics.push(diagnostic);
        }
    }

    /// Runs `walk` for its references only.
    fn silently<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let muted = std::mem::replace(&mut self.muted, true);
        let result = walk(self);
        self.muted = muted;
        result
    }

    /// Whether a syntax error in `range` leaves its meaning in doubt.
    pub(crate) fn is_broken(&self, range: TextRange) -> bool {
        let errors = self.parse.errors();
        let first = errors.partition_point(|error| error.range.start() < range.start());
        let mut inside = errors[first..].iter().take_while(|it| it.range.start() <= range.end());
        inside.any(|error| {
            let is_layout = matches!(
                error.kind,
                SyntaxErrorKind::MissingSemicolon
                    | SyntaxErrorKind::MissingBraces
                    | SyntaxErrorKind::ElseIf
            );
            !is_layout && (error.range.start() < range.end() || error.range.is_empty())
        })
    }

    fn refer(&mut self, range: TextRange, target: Target) {
        self.model.references.push(Reference { range, target, is_write: false, is_guess: false });
    }

    /// Like `refer`, for a name that may have been found in another ring than `ring`.
    fn refer_from(&mut self, ring: Option<RingId>, range: TextRange, target: Target) {
        let is_guess = matches!(target, Target::Symbol(id) if self.model.symbol(id).ring.is_some_and(|home| Some(home) != ring));
        self.model.references.push(Reference { range, target, is_write: false, is_guess });
    }

    fn add_symbol(
        &mut self,
        name: &str,
        name_range: TextRange,
        kind: SymbolKind,
        ty: Type,
    ) -> SymbolId {
        let id = SymbolId(self.model.symbols.len() as u32);
        self.model.symbols.push(Symbol {
            name: name.to_owned(),
            kind,
            ty,
            is_family: false,
            name_range,
            declaration: self.statement,
            ring: None,
            names_ring: None,
            scope: self.frame.scope,
            merges_with: None,
        });
        self.model.references.push(Reference {
            range: name_range,
            target: Target::Symbol(id),
            is_write: true,
            is_guess: false,
        });
        id
    }

    fn symbol_mut(&mut self, id: SymbolId) -> &mut Symbol {
        &mut self.model.symbols[id.0 as usize]
    }

    fn finish(mut self) -> Analysis {
        self.muted = false;
        self.model.ring_changes.sort_by_key(|change| change.0);
        rules::finish(&mut self);
        self.model
    }
}
