//! What the rest of a program can see of one procedure, read off its effects.
//!
//! Places are counted from the procedure's start, so a summary outlasts the edits before it.

use lasker_syntax::ast::{AstNode, Block, Expr, SourceFile, Stmt};
use lasker_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Claim, Survey, Verb};
use crate::builtins::State;
use crate::effects::{self, Effect, Named};
use crate::{Procedure, library};

#[derive(Default)]
pub(crate) struct Summary {
    /// What a procedure takes and returns, and what it leaves behind by itself.
    pub(crate) header: Option<Procedure>,
    /// What it does to names, each with the first place.
    pub(crate) claims: FxHashMap<Claim, TextSize>,
    pub(crate) calls: FxHashSet<SmolStr>,
    /// The libraries that it loads, each with the place of its name.
    pub(crate) loads: Vec<(TextRange, String)>,
    /// The names that it may leave behind if it is a library's.
    pub(crate) exports: Vec<String>,
}

/// Reads one procedure, or the top level of a file without its procedures and examples.
#[derive(Default)]
pub(super) struct Reader<'a> {
    pub(super) survey: Survey,
    pub(super) summary: Summary,
    /// The outermost procedures and examples.
    pub(super) bodies: Vec<Stmt<'a>>,
    pub(super) includes: Vec<String>,
    /// Where the summary's places are counted from.
    start: TextSize,
    /// The names that the innermost procedure has declared so far; `None` at the top level.
    locals: Option<FxHashSet<&'a str>>,
}

impl Summary {
    /// Of an outermost procedure or example of `text`.
    pub(crate) fn of(body: &Stmt, text: &str) -> (Self, Survey) {
        let mut reader = Reader { start: body.range().start(), ..Reader::default() };
        reader.body(body);
        let Reader { mut summary, survey, .. } = reader;
        if matches!(body, Stmt::Proc(_)) {
            let interface = library::interface(&text[body.range()]);
            let header = interface.procedures.into_iter().next();
            // A header says nothing of where the procedure ends.
            summary.header = header.map(|it| Procedure { range: TextRange::default(), ..it });
            summary.exports = interface.exports;
        }
        (summary, survey)
    }

    /// Whether the walk through the top level learns the same from both.
    pub(crate) fn has_interface_of(&self, other: &Self) -> bool {
        self.header == other.header
            && self.exports == other.exports
            && self.loads.iter().map(|it| &it.1).eq(other.loads.iter().map(|it| &it.1))
    }
}

impl<'a> Reader<'a> {
    pub(super) fn of(file: &SourceFile<'a>) -> Self {
        let mut reader = Self::default();
        file.statements().for_each(|statement| reader.statement(&statement));
        reader
    }

    fn block(&mut self, block: Option<Block<'a>>) {
        for statement in block.iter().flat_map(Block::statements) {
            self.statement(&statement);
        }
    }

    fn statement(&mut self, statement: &Stmt<'a>) {
        let at = statement.range().start();
        if let Stmt::For(repeat) = statement {
            repeat.start().into_iter().chain(repeat.step()).for_each(|it| self.statement(&it));
        }
        effects::of_statement(statement, &mut |effect| self.effect(effect, at));
        match statement {
            Stmt::If(branch) => self.block(branch.body()),
            Stmt::Else(branch) => self.block(branch.body()),
            Stmt::While(repeat) => self.block(repeat.body()),
            Stmt::For(repeat) => self.block(repeat.body()),
            Stmt::Proc(_) | Stmt::Example(_) if self.locals.is_none() => {
                self.bodies.push(*statement)
            }
            Stmt::Proc(_) | Stmt::Example(_) => self.body(statement),
            _ => {}
        }
    }

    fn body(&mut self, body: &Stmt<'a>) {
        let outer = self.locals.replace(FxHashSet::default());
        if let Stmt::Proc(procedure) = body {
            for name in procedure.parameters().filter_map(|it| it.name()) {
                self.declare(name.text(), name.range().start());
            }
        }
        self.block(body.syntax().last_child().and_then(Block::cast));
        self.locals = outer;
    }

    /// `at` is the start of the statement that has the effect.
    fn effect(&mut self, effect: Effect<'a>, at: TextSize) {
        match effect {
            Effect::Declares { name: Named { text, range, is_qualified, .. }, .. } => {
                self.declare(text, range.start());
                if is_qualified {
                    self.claim(Verb::Exports, text, at);
                }
            }
            Effect::Assigns { name, .. } | Effect::Kills(name) => {
                let uses = self.survey.names.entry(name.text.into()).or_default();
                uses.writes.add(name.range.start());
                if self
                    .locals
                    .as_ref()
                    .is_some_and(|it| name.is_qualified || !it.contains(name.text))
                {
                    self.claim(Verb::WritesGlobal, name.text, at);
                }
            }
            Effect::Exports(name) => self.claim(Verb::Exports, name.text, at),

            Effect::Includes(Some(name)) if self.locals.is_none() => {
                self.survey.computes_names.add(at);
                self.includes.push(name);
            }
            Effect::WritesComputedName { .. } | Effect::Executes(_) | Effect::Includes(_) => {
                self.computes_names(at)
            }
            Effect::Calls(name) => drop(self.summary.calls.insert(name.text.into())),
            Effect::MakesLambda(lambda) => {
                let outer = self.locals.replace(FxHashSet::default());
                if let Some(Expr::Name(name)) = lambda.parameter() {
                    self.declare(name.text(), name.range().start());
                }
                self.block(lambda.body());
                self.locals = outer;
            }
            Effect::DefinesType { name, .. } => self.defines_type(name.as_deref(), at),
            Effect::AddsSharingType(name) => self.defines_type(Some(&name), at),
            Effect::ChoosesRing { name, .. } => {
                self.survey.switches_ring.add(at);
                let is_local =
                    |name: Named| self.survey.declarations_within(name.text, name.range) > 0;
                if self.locals.is_some() && !name.is_some_and(is_local) {
                    self.claim(Verb::SetsRing, Claim::SOME, at);
                }
            }
            Effect::KeepsRing => self.survey.keeps_ring.add(at),
            Effect::Loads { name: Some(name), range, .. } => {
                self.summary.loads.push((range - self.start, name));
            }
            Effect::MayReturn => self.survey.may_return = true,
            Effect::Uses(State::Files) => self.claim(Verb::LooksAtFile, Claim::SOME, at),
            Effect::WritesFile(_) => self.claim(Verb::WritesFile, Claim::SOME, at),
            _ => {}
        }
    }

    fn declare(&mut self, name: &'a str, at: TextSize) {
        let uses = self.survey.names.entry(name.into()).or_default();
        uses.writes.add(at);
        uses.declarations.add(at);
        if let Some(locals) = &mut self.locals {
            locals.insert(name);
        }
        self.claim(self.declaring(), name, at);
    }

    fn declaring(&self) -> Verb {
        if self.locals.is_some() { Verb::DeclaresLocal } else { Verb::DeclaresGlobal }
    }

    fn computes_names(&mut self, at: TextSize) {
        self.survey.computes_names.add(at);
        self.claim(self.declaring(), Claim::UNKNOWN, at);
    }

    fn defines_type(&mut self, name: Option<&str>, at: TextSize) {
        self.claim(Verb::DefinesType, name.unwrap_or(Claim::UNKNOWN), at);
        self.claim(Verb::DefinesType, Claim::SOME, at);
    }

    fn claim(&mut self, verb: Verb, name: &str, at: TextSize) {
        self.summary.claims.entry(Claim::new(verb, name)).or_insert(at - self.start);
    }
}
