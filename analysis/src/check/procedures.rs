//! Procedures, examples and lambdas: their definitions, and the walks through their bodies.

use std::sync::Arc;

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, ExampleBlock, Expr, LambdaExpr, ProcDef};

use super::{Deferred, Walk};
use crate::builtins::Type;
use crate::knowledge::{Fact, Frame, Signature};
use crate::rules::{library_form, unused};
use crate::{FileKind, SymbolKind};

impl<'a> Walk<'a> {
    pub(super) fn procedure(&mut self, procedure: &ProcDef<'a>) {
        self.report_all(library_form::library_only_header(&self.cx, procedure));
        let summary = self.cx.program.summary_at(self.cx.file, procedure.range().start());
        if let Some(name) = procedure.name() {
            let header = summary.filter(|_| !self.muted).and_then(|it| self.cx.program.header(it));
            let signature = header.map(|it| Signature::of(&it, Some(self.next_symbol())));
            let fact = signature.map_or(Fact::Unknown, |it| Fact::Procedure(Arc::new(it)));
            self.cx.statement = procedure.range();
            self.declare(&name, false, SymbolKind::Procedure, Type::Proc, fact);
        }
        // It may have run by the time that its libraries matter.
        for (range, name) in summary.iter().flat_map(|it| &it.loads) {
            self.load(name, range + procedure.range().start());
        }
        self.defer(Deferred::Procedure(*procedure), procedure.range());
    }

    /// Passes over a body, which sees the globals as they are when it is called.
    pub(super) fn defer(&mut self, body: Deferred<'a>, range: TextRange) {
        self.notes.ring_changes.push((range.end(), self.cx.frame.ring));
        // The outermost procedures and examples get walks of their own.
        let is_inner = self.cx.frame.scope.is_some() || matches!(body, Deferred::Lambda(_));
        let is_read_again = self.cx.file.is_own() && !self.takes_notes;
        if is_inner && !is_read_again {
            self.deferred.push_back((self.cx.file, body));
        }
    }

    pub(super) fn deferred_bodies(&mut self) {
        while let Some((file, body)) = self.deferred.pop_front() {
            self.switch_file(file);
            self.procedure = None;
            match body {
                Deferred::Procedure(procedure) => self.procedure_body(&procedure),
                Deferred::Example(example) => self.example_body(&example),
                Deferred::Lambda(lambda) => self.lambda_body(&lambda),
            }
        }
    }

    fn enter_frame(&mut self, range: TextRange) {
        self.cx.frame = Frame::new(Some(range));
        (self.cx.extent, self.cx.block) = (range, range);
    }

    fn procedure_body(&mut self, procedure: &ProcDef<'a>) {
        let range = procedure.range();
        let is_global = |name: &&str| self.cx.globals.names.contains_key(*name);
        self.procedure = procedure.name().map(|it| it.text()).filter(is_global).map(Into::into);
        self.enter_frame(range);
        let inherited = self.unidentified_ring();
        self.cx.frame.inherited = Some(inherited);
        self.switch_ring(Some(inherited), range.start());
        self.enter(procedure.syntax(), procedure.body().as_ref());
        if self.muted {
            self.cx.frame.open();
        }
        for parameter in procedure.parameters() {
            self.parameter(&parameter);
        }
        self.block(procedure.body());
        self.muted = false;
        self.report_all(unused::unused_names(&self.cx));
    }

    fn lambda_body(&mut self, lambda: &LambdaExpr<'a>) {
        let range = lambda.range();
        self.enter_frame(range);
        self.cx.frame.open();
        self.lose_ring(range.start());
        self.cx.statement = range;
        if let Some(Expr::Name(name)) = lambda.parameter() {
            self.declare(&name, false, SymbolKind::Parameter, Type::Def, Fact::Unknown);
        }
        self.block(lambda.body());
    }

    fn example_body(&mut self, example: &ExampleBlock<'a>) {
        let range = example.range();
        self.enter_frame(range);
        self.switch_ring(None, range.start());
        if self.cx.kind() == FileKind::Script {
            self.lose_ring(range.start());
        }

        self.block(example.body());
    }
}
