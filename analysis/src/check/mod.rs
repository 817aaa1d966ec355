//! The walks that follow names, types and the current ring: one through the top level, and one
//! through each outermost procedure or example.
//!
//! A walk keeps a [`Context`] up to date, and shows it to the rules in [`crate::rules`]. It changes
//! nothing that another walk reads, so after an edit one of them can be repeated alone.

mod assignments;
mod builtin_calls;
mod calls;
mod declarations;
mod expressions;
mod including;
mod loading;
mod names;
mod procedures;
mod ring_declarations;
mod rings;
mod statements;

use std::collections::VecDeque;
use std::sync::Arc;

use lasker_syntax::ast::{AstNode, ExampleBlock, LambdaExpr, ProcDef, Stmt};
use lasker_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::builtins::Type;
use crate::knowledge::{Claim, Context, File, Program, Survey, TopLevel, Verb};
use crate::model::Model;
use crate::rules::Findings;
use crate::{
    Diagnostic, Libraries, Reference, RingId, ScriptFile, Severity, Symbol, SymbolId, SymbolKind,
    Target,
};

/// What a walk leaves, besides its part of the model.
pub(crate) struct Outcome {
    pub(crate) findings: Findings,
    /// What it asked of the rest of the program.
    pub(crate) needs: FxHashSet<Claim>,
    /// What the final judgement must know of it.
    pub(crate) claims: FxHashSet<Claim>,
}

/// Walks the files that Singular is given, and those that they include. Also says whether that
/// led through the text under analysis.
pub(crate) fn top_level(program: &Program, libraries: &dyn Libraries) -> (TopLevel, Outcome, bool) {
    let (nothing, own) = (TopLevel::default(), program.own());
    let context =
        Context::new(program, libraries, &nothing, own, &own.survey, TextRange::default());
    let mut walk = Walk::new(context);
    Arc::make_mut(&mut walk.cx.loaded).exports.extend(program.own_exports());
    if program.is_included_unseen {
        walk.open_world();
    }
    program.started().for_each(|file| walk.whole_file(file));
    walk.cx.frame.leave_block();
    walk.cx.globals = Arc::new(std::mem::take(&mut walk.cx.frame));
    walk.deferred_bodies();
    walk.switch_file(own);

    let (outcome, model) = walk.finish();
    let Context { rings, globals, loaded, has_foreign_ring, tested, .. } = walk.cx;
    let top = TopLevel { model: Arc::new(model), rings, globals, loaded, has_foreign_ring, tested };
    (top, outcome, walk.has_read_own)
}

/// Walks an outermost procedure or example of `file`.
pub(crate) fn body(
    program: &Program,
    libraries: &dyn Libraries,
    top: &TopLevel,
    file: &File,
    body: Stmt,
    survey: &Survey,
) -> (Outcome, Model) {
    let mut walk = Walk::new(Context::new(program, libraries, top, file, survey, body.range()));
    match body {
        Stmt::Proc(procedure) => walk.deferred.push_back((file, Deferred::Procedure(procedure))),
        Stmt::Example(example) => walk.deferred.push_back((file, Deferred::Example(example))),
        _ => {}
    }
    walk.deferred_bodies();
    let (mut outcome, model) = walk.finish();
    outcome.claims.extend(walk.cx.tested.iter().map(|name| Claim::new(Verb::Tests, name)));
    (outcome, model)
}

enum Deferred<'a> {
    Procedure(ProcDef<'a>),
    Example(ExampleBlock<'a>),
    Lambda(LambdaExpr<'a>),
}

struct Walk<'a> {
    cx: Context<'a>,
    /// For the file that is being read.
    notes: Notes,
    /// Those of the text under analysis while another file is read, and the reverse.
    other_notes: Notes,
    /// Whether `notes` are those of the text under analysis.
    takes_notes: bool,
    /// The files whose top level is being read, from the outside in.
    reading: Vec<&'a File>,
    files_read: Vec<&'a File>,
    has_read_own: bool,
    /// How far the text under analysis has been read, while another file is.
    own_offset: TextSize,
    deferred: VecDeque<(&'a File, Deferred<'a>)>,
    /// The global procedure that is being walked.
    procedure: Option<SmolStr>,
    /// The procedures that have been called or handed on.
    used: FxHashSet<SmolStr>,
    /// The loops around the current statement, from the outside in.
    loops: Vec<Stmt<'a>>,
    in_condition: bool,
    /// How many ring variables have been written out of families so far.
    spelled_variables: usize,
    /// The undefined names that the current statement has been told of.
    reported: FxHashSet<SmolStr>,
    /// The names of which this walk has said all there is to say.
    reported_once: FxHashSet<SmolStr>,
    /// Whether findings are dropped, because the code is broken or is not evaluated.
    muted: bool,
}

/// What the walk writes down about places in one file.
#[derive(Default)]
struct Notes {
    findings: Findings,
    references: Vec<Reference>,
    ring_changes: Vec<(TextSize, Option<RingId>)>,
    inclusions: Vec<(TextRange, Arc<ScriptFile>)>,
}

impl<'a> Walk<'a> {
    fn new(cx: Context<'a>) -> Self {
        Self {
            notes: Notes::default(),
            other_notes: Notes::default(),
            takes_notes: true,
            reading: Vec::new(),
            files_read: Vec::new(),
            has_read_own: false,
            own_offset: cx.extent.start(),
            deferred: VecDeque::new(),
            procedure: None,
            used: FxHashSet::default(),
            loops: Vec::new(),
            in_condition: false,
            spelled_variables: 0,
            reported: FxHashSet::default(),
            reported_once: FxHashSet::default(),
            muted: false,
            cx,
        }
    }

    fn report(&mut self, finding: impl Into<Option<Diagnostic>>) {
        self.report_all(finding.into());
    }

    fn report_all(&mut self, findings: impl IntoIterator<Item = Diagnostic>) {
        if !self.muted {
            self.notes.findings.diagnostics.extend(findings);
        }
    }

    /// Reports a finding about `name`, unless this walk has reported one.
    fn report_once(&mut self, name: &str, finding: Option<Diagnostic>) {
        let is_shown = finding.is_some() && !self.muted && self.takes_notes;
        if is_shown && self.reported_once.insert(name.into()) {
            self.report(finding);
        }
    }

    /// Runs `walk` for its references only.
    fn silently<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let muted = std::mem::replace(&mut self.muted, true);
        let result = walk(self);
        self.muted = muted;
        result
    }

    fn refer(&mut self, range: TextRange, target: Target) {
        if let Target::Symbol(id) = target
            && let Symbol { kind: SymbolKind::Procedure, name, .. } = self.cx.symbol(id)
        {
            self.used.insert(name.as_str().into());
        }
        self.notes.references.push(Reference { range, target, is_write: false, is_guess: false });
    }

    /// Like `refer`, for a name that may have been found in another ring than `ring`.
    fn refer_from(&mut self, ring: Option<RingId>, range: TextRange, target: Target) {
        self.refer(range, target);
        if let (Target::Symbol(id), Some(reference)) = (target, self.notes.references.last_mut()) {
            reference.is_guess = self.cx.symbol(id).ring.is_some_and(|home| Some(home) != ring);
        }
    }

    fn next_symbol(&self) -> SymbolId {
        SymbolId((self.cx.top.model.symbols.len() + self.cx.model.symbols.len()) as u32)
    }

    fn add_symbol(&mut self, name: &str, range: TextRange, kind: SymbolKind, ty: Type) -> SymbolId {
        let id = self.next_symbol();
        self.cx.model.symbols.push(Symbol {
            name: name.to_owned(),
            kind,
            ty,
            is_family: false,
            file: self.cx.file.script.clone(),
            visible_from: if self.cx.file.is_own() { range.start() } else { self.own_offset },
            is_exported: false,
            name_range: range,
            declaration: self.cx.statement,
            ring: None,
            names_ring: None,
            scope: self.cx.frame.scope,
            merges_with: None,
        });
        let target = Target::Symbol(id);
        self.notes.references.push(Reference { range, target, is_write: true, is_guess: false });
        id
    }

    /// `None` for a symbol of the top level, which a procedure's walk leaves as it is.
    fn own_symbol(&mut self, id: SymbolId) -> Option<&mut Symbol> {
        let index = (id.0 as usize).checked_sub(self.cx.top.model.symbols.len())?;
        self.cx.model.symbols.get_mut(index)
    }

    /// A symbol that this walk has just added.
    fn symbol_mut(&mut self, id: SymbolId) -> &mut Symbol {
        self.own_symbol(id).expect("this walk added the symbol")
    }

    fn finish(&mut self) -> (Outcome, Model) {
        let notes = if self.takes_notes { &mut self.notes } else { &mut self.other_notes };
        let Notes { findings, references, ring_changes, inclusions } = std::mem::take(notes);
        let libraries = self.cx.loaded.libraries[self.cx.top.loaded.libraries.len()..].to_vec();
        let model = std::mem::take(&mut self.cx.model);
        let model = Model { references, ring_changes, inclusions, libraries, ..model };

        let mut claims: FxHashSet<_> =
            self.used.iter().map(|it| Claim::new(Verb::Uses, it)).collect();
        let variables = model.symbols.iter().filter(|symbol| {
            matches!(symbol.kind, SymbolKind::RingVariable | SymbolKind::RingParameter)
        });
        claims.extend(variables.map(|symbol| Claim::new(Verb::HasVariable, &symbol.name)));
        let mut identified = self.cx.rings.iter().filter(|ring| ring.is_identified);
        if self.cx.has_foreign_ring || identified.any(|ring| !ring.alphabet.is_complete) {
            claims.insert(Claim::new(Verb::HasVariable, Claim::UNKNOWN));
        }
        if model.references.iter().any(|it| matches!(it.target, Target::Unknown))
            || findings.diagnostics.iter().any(|it| it.severity > Severity::Hint)
            || !findings.unresolved.is_empty()
        {
            claims.insert(Claim::new(Verb::Lacks, Claim::SOME));
        }
        (Outcome { findings, needs: self.cx.needs.take(), claims }, model)
    }
}
