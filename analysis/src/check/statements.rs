//! The walk over statements: branches, loops and commands.

use lasker_syntax::ast::{
    AstNode, Block, Command, CommandStmt, Expr, ForStmt, IfStmt, NodeRef, ProcDef, Stmt,
};
use lasker_syntax::{SyntaxKind, TextRange};

use super::{Deferred, Walk};
use crate::knowledge::{Fact, Loop};
use crate::rules::{control_flow, leaves_ring, library_form, wrong_source};

use crate::FileKind;

impl<'a> Walk<'a> {
    pub(super) fn statements(&mut self, statements: impl Iterator<Item = Stmt<'a>>) {
        let (mut left_at, mut has_more) = (None, false);
        for statement in statements {
            has_more = left_at.is_some();
            self.statement(&statement);
            if self.cx.frame.has_left {
                left_at.get_or_insert(statement.range().end());
            }
        }
        let rest = left_at.map(|at| TextRange::new(at, self.cx.block.end().max(at)));
        let rest = rest.filter(|&rest| has_more || self.cx.file.has_errors(rest));
        self.notes.findings.unreachable.extend(rest);
    }

    /// Starts on a statement, or on the head of one that has a body.
    pub(super) fn enter(&mut self, node: NodeRef, body: Option<&Block<'a>>) {
        let range = node.text_range();
        self.cx.statement =
            body.map_or(range, |it| TextRange::new(range.start(), it.range().start()));
        self.muted = self.cx.file.is_broken(self.cx.statement);
        if !self.reported.is_empty() {
            self.reported = Default::default();
        }
        if self.muted {
            let skipped = node.children().filter(|child| child.kind() == SyntaxKind::Error);
            for token in skipped.flat_map(NodeRef::tokens) {
                self.cx.tested.insert(token.text().into());
            }
        }
    }

    fn statement(&mut self, statement: &Stmt<'a>) {
        let body = match statement {
            Stmt::If(_)
            | Stmt::Else(_)
            | Stmt::While(_)
            | Stmt::For(_)
            | Stmt::Proc(_)
            | Stmt::Example(_) => statement.syntax().last_child().and_then(Block::cast),
            _ => None,
        };
        self.enter(statement.syntax(), body.as_ref());
        if self.cx.kind() == FileKind::Library
            && self.cx.frame.scope.is_none()
            && !runs_in_library(statement)
        {
            return self.report(library_form::outside_procedures(statement));
        }
        match statement {
            Stmt::Declaration(declaration) => self.declaration(declaration),
            Stmt::Assignment(assignment) => self.assignment(assignment),
            Stmt::Expr(statement) => {
                // Singular prints an undefined name after the first value, and goes on.
                for (index, expression) in statement.expressions().enumerate() {
                    self.tolerant_argument(&expression, index > 0, &mut Vec::new());
                }
            }
            Stmt::If(branch) => self.branch(branch, body),
            Stmt::Else(branch) if branch.if_statement().is_some() => {}
            Stmt::Else(branch) => {
                if let Some(finding) = control_flow::detached_else(branch) {
                    self.report(finding);
                    self.notes.findings.unreachable.extend(body.map(|it| it.range()));
                }
                self.optional_block(body);
            }
            Stmt::While(repeat) => self.repeat(statement, repeat.condition(), body, None),
            Stmt::For(repeat) => self.for_loop(statement, repeat, body),
            Stmt::Proc(procedure) => self.procedure(procedure),
            Stmt::Example(example) => {
                self.report(library_form::library_only_example(&self.cx, example));
                // Nothing can run the example of a static procedure.
                if self.cx.kind() == FileKind::Library
                    && example
                        .syntax()
                        .prev_sibling()
                        .and_then(ProcDef::cast)
                        .is_some_and(|it| it.is_static())
                {
                    self.notes.findings.unreachable.push(example.range());
                }
                self.defer(Deferred::Example(*example), example.range());
            }
            Stmt::Return(exit) => {
                let values = self.values(exit.values());
                self.report(leaves_ring::leaves_ring(&self.cx, &values));
                self.cx.frame.has_left = true;
            }
            Stmt::Command(command) => self.command(command),
            Stmt::Empty(_) => {}
        }
    }

    /// Walks a block, and says whether control never reaches its end.
    pub(super) fn block(&mut self, block: Option<Block<'a>>) -> bool {
        let Some(block) = block else { return false };
        let had_left = std::mem::take(&mut self.cx.frame.has_left);
        self.in_block(block.range(), |walk| walk.statements(block.statements()));
        std::mem::replace(&mut self.cx.frame.has_left, had_left)
    }

    fn in_block(&mut self, range: TextRange, walk: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.cx.block, range);
        self.cx.frame.enter_block();
        walk(self);
        self.cx.frame.leave_block();
        self.cx.block = outer;
    }

    fn optional_block(&mut self, block: Option<Block<'a>>) {
        let (before, end) =
            (self.cx.frame.ring, block.as_ref().map_or(self.cx.statement, Block::range).end());
        if self.block(block) {
            self.switch_ring(before, end);
        } else {
            self.join_rings(before, end);
        }
    }

    fn condition(&mut self, condition: Option<Expr<'a>>) -> Option<i64> {
        let condition = condition?;
        self.in_condition = true;
        let value = self.value(&condition);
        self.in_condition = false;
        self.report(control_flow::condition_type(&value));
        value.int()
    }

    fn branch(&mut self, branch: &IfStmt<'a>, body: Option<Block<'a>>) {
        let is_literal = matches!(branch.condition(), Some(Expr::Literal(_)));
        // `if (0) { … }` is how code is switched off.
        if self.condition(branch.condition()) == Some(0) && is_literal {
            self.notes.findings.unreachable.extend(body.as_ref().map(Block::range));
        }
        let Some(other) = branch.else_branch() else { return self.optional_block(body) };
        let (before, end) = (self.cx.frame.ring, other.range().end());
        let first_leaves = self.block(body);
        let after_first = self.cx.frame.ring;
        self.switch_ring(before, other.range().start());
        match (first_leaves, self.block(other.body())) {
            (true, _) => {}
            (false, true) => self.switch_ring(after_first, end),
            (false, false) => self.join_rings(after_first, end),
        }
    }

    fn for_loop(&mut self, statement: &Stmt<'a>, repeat: &ForStmt<'a>, body: Option<Block<'a>>) {
        if let Some(start) = repeat.start() {
            self.statement(&start);
            self.enter(statement.syntax(), body.as_ref());
        }
        self.repeat(statement, repeat.condition(), body, repeat.step());
    }

    fn repeat(
        &mut self,
        statement: &Stmt<'a>,
        condition: Option<Expr<'a>>,
        body: Option<Block<'a>>,
        step: Option<Stmt<'a>>,
    ) {
        let whole = statement.range();
        let range =
            TextRange::new(condition.as_ref().map_or(whole, Expr::range).start(), whole.end());
        let switches_ring = self.cx.survey.switches_ring.within(range);
        let computes_names = self.cx.survey.computes_names.within(range);
        if computes_names {
            self.cx.frame.open();
        }
        if switches_ring || computes_names {
            self.lose_ring(range.start());
        }
        let entered = self.cx.frame.tick();
        self.cx.frame.loops.push(Loop { range, entered });
        self.loops.push(*statement);
        self.condition(condition);
        let before = self.cx.frame.ring;
        self.block(body);
        if let Some(step) = step {
            self.in_block(step.range(), |walk| walk.statement(&step));
        }
        self.cx.frame.loops.pop();
        self.loops.pop();
        if switches_ring || before != self.cx.frame.ring {
            self.lose_ring(whole.end());
        }
    }

    fn command(&mut self, command: &CommandStmt<'a>) {
        match command.command() {
            Command::Break | Command::Continue => {
                self.report(control_flow::loop_exit(&self.cx, command, self.loops.last()));
                self.cx.frame.has_left = true;
            }
            Command::Quit => self.cx.frame.has_left = true,
            Command::Lib => {
                for name in self.values(command.operands()) {
                    self.load_value(&name, false);
                }
            }
            Command::Include => self.include(command),
            Command::Setring => self.setring(command.operands().next()),
            Command::Kill => command.operands().for_each(|target| self.kill(&target)),
            Command::Export => command.operands().for_each(|target| self.export(&target)),
            Command::Keepring => drop(self.values(command.operands())),
            Command::Type => {
                command.operands().for_each(|it| self.tolerant_argument(&it, true, &mut Vec::new()))
            }
            Command::Parameter => command.parameter().iter().for_each(|it| self.parameter(it)),
            Command::Breakpoint | Command::Example | Command::Help => {}
        }
    }

    fn setring(&mut self, operand: Option<Expr<'a>>) {
        let value = operand.as_ref().map(|operand| self.value(operand));
        value.iter().for_each(|value| self.report(wrong_source::expect_ring(value, "`setring`")));
        let ring = value.and_then(|value| value.ring()).unwrap_or_else(|| {
            let ring = self.unidentified_ring();
            self.cx.has_foreign_ring = true;
            if let Some(name) = operand.and_then(super::expressions::plain_name) {
                self.learn(&name, Fact::Ring(ring));
            }
            ring
        });
        self.switch_ring(Some(ring), self.cx.statement.end());
    }
}

/// Whether Singular does anything with this statement at the top of a library.
fn runs_in_library(statement: &Stmt) -> bool {
    match statement {
        Stmt::Proc(_) | Stmt::Example(_) | Stmt::Empty(_) => true,
        Stmt::Command(command) => command.command() == Command::Lib,
        _ => false,
    }
}
