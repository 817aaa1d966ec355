//! The walk over statements: branches, loops, procedures and commands.

use std::rc::Rc;

use lasker_syntax::ast::{
    AstNode, Block, Command, CommandStmt, ExampleBlock, Expr, ForStmt, IfStmt, LambdaExpr, NodeRef,
    ProcDef, Stmt,
};
use lasker_syntax::{SyntaxKind, TextRange};

use super::scope::Loop;
use super::{Checker, Deferred, Fact, Frame, Signature};
use crate::builtins::Type;
use crate::{FileKind, SymbolKind};

impl<'a> Checker<'a> {
    pub(super) fn statements(&mut self, statements: impl Iterator<Item = Stmt<'a>>) {
        let mut left_at = None;
        for statement in statements {
            self.statement(&statement);
            if self.frame.has_left {
                left_at.get_or_insert(statement.range().end());
            }
        }
        if let Some(at) = left_at {
            self.unreachable.push(self.frame.rest_of_block(at));
        }
    }

    /// Starts on a statement, or on the head of one that has a body.
    fn enter(&mut self, node: NodeRef, body: Option<&Block<'a>>) {
        let range = node.text_range();
        self.statement = body.map_or(range, |it| TextRange::new(range.start(), it.range().start()));
        self.muted = self.is_broken(self.statement);
        if !self.reported.is_empty() {
            self.reported = Default::default();
        }
        if self.muted {
            let skipped = node.children().filter(|child| child.kind() == SyntaxKind::Error);
            for token in skipped.flat_map(NodeRef::tokens) {
                self.tested.insert(token.text().into());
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
        if self.kind == FileKind::Library
            && self.frame.scope.is_none()
            && self.outside_procedures(statement)
        {
            return;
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
                self.detached_else(branch);
                self.optional_block(body);
            }
            Stmt::While(repeat) => self.repeat(statement, repeat.condition(), body, None),
            Stmt::For(repeat) => self.for_loop(statement, repeat, body),
            Stmt::Proc(procedure) => self.procedure(procedure),
            Stmt::Example(example) => {
                self.library_only_example(example);
                // Nothing can run the example of a static procedure.
                if self.kind == FileKind::Library
                    && example
                        .syntax()
                        .prev_sibling()
                        .and_then(ProcDef::cast)
                        .is_some_and(|it| it.is_static())
                {
                    self.unreachable.push(example.range());
                }
                self.defer(Deferred::Example(*example), example.range());
            }
            Stmt::Return(exit) => {
                let values = self.values(exit.values());
                self.leaves_ring(&values);
                self.frame.has_left = true;
            }
            Stmt::Command(command) => self.command(command),
            Stmt::Empty(_) => {}
        }
    }

    /// Walks a block, and says whether control never reaches its end.
    pub(super) fn block(&mut self, block: Option<Block<'a>>) -> bool {
        let Some(block) = block else { return false };
        let outer = std::mem::replace(&mut self.frame.block, block.range());
        let had_left = std::mem::take(&mut self.frame.has_left);
        self.statements(block.statements());
        self.frame.block = outer;
        std::mem::replace(&mut self.frame.has_left, had_left)
    }

    fn optional_block(&mut self, block: Option<Block<'a>>) {
        let (before, end) =
            (self.frame.ring, block.as_ref().map_or(self.statement, Block::range).end());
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
        self.condition_type(&value);
        value.int()
    }

    fn branch(&mut self, branch: &IfStmt<'a>, body: Option<Block<'a>>) {
        let is_literal = matches!(branch.condition(), Some(Expr::Literal(_)));
        // `if (0) { … }` is how code is switched off.
        if self.condition(branch.condition()) == Some(0) && is_literal {
            self.unreachable.extend(body.as_ref().map(Block::range));
        }
        let Some(other) = branch.else_branch() else { return self.optional_block(body) };
        let (before, end) = (self.frame.ring, other.range().end());
        let first_leaves = self.block(body);
        let after_first = self.frame.ring;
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
        let switches_ring = self.survey.switches_ring.within(range);
        let computes_names = self.survey.computes_names.within(range);
        if computes_names {
            self.frame.opened_at = Some(range.start());
        }
        if switches_ring || computes_names {
            self.lose_ring(range.start());
        }
        self.frame.loops.push(Loop { range, statement: *statement });
        self.condition(condition);
        let before = self.frame.ring;
        self.block(body);
        if let Some(step) = step {
            let outer = std::mem::replace(&mut self.frame.block, step.range());
            self.statement(&step);
            self.frame.block = outer;
        }
        self.frame.loops.pop();
        if switches_ring || before != self.frame.ring {
            self.lose_ring(whole.end());
        }
    }

    fn procedure(&mut self, procedure: &ProcDef<'a>) {
        self.library_only_header(procedure);
        if let Some(name) = procedure.name() {
            let index = self
                .own_procedures
                .binary_search_by_key(&name.range().start(), |it| it.name_range.start());
            let fact = match index {
                Ok(index) if !self.muted => Fact::Procedure(Rc::new(Signature::of(
                    &self.own_procedures[index],
                    Some(name.range()),
                ))),
                _ => Fact::Unknown,
            };
            self.statement = procedure.range();
            self.declare(&name, false, SymbolKind::Procedure, Type::Proc, fact);
        }
        self.load_inner(procedure.range());
        self.defer(Deferred::Procedure(*procedure), procedure.range());
    }

    pub(super) fn defer(&mut self, body: Deferred<'a>, range: TextRange) {
        self.model.ring_changes.push((range.end(), self.frame.ring));
        self.deferred.push_back(body);
    }

    /// Loads what a procedure loads, since it may have run by the time that it matters.
    fn load_inner(&mut self, range: TextRange) {
        let loads = &self.survey.inner_loads;
        let first = loads.partition_point(|load| load.0.start() < range.start());
        let inside: Vec<_> = loads[first..]
            .iter()
            .take_while(|load| range.contains_range(load.0))
            .cloned()
            .collect();
        for (range, name) in inside {
            self.load(&name, range);
        }
    }

    pub(super) fn procedure_body(&mut self, procedure: &ProcDef<'a>) {
        let range = procedure.range();
        let symbol = procedure
            .name()
            .and_then(|name| Some(self.globals.names.get(name.text())?.free.as_ref()?.symbol));
        self.frame = Frame::new(Some(range), range);
        let inherited = self.unidentified_ring();
        self.frame.procedure = Some((symbol, inherited));
        self.switch_ring(Some(inherited), range.start());
        self.enter(procedure.syntax(), procedure.body().as_ref());
        if self.muted {
            self.frame.opened_at = Some(range.start());
        }
        for parameter in procedure.parameters() {
            self.parameter(&parameter);
        }
        self.block(procedure.body());
        self.unused_names();
    }

    pub(super) fn lambda_body(&mut self, lambda: &LambdaExpr<'a>) {
        let range = lambda.range();
        self.frame = Frame::new(Some(range), range);
        self.frame.opened_at = Some(range.start());
        self.lose_ring(range.start());
        self.statement = range;
        if let Some(Expr::Name(name)) = lambda.parameter() {
            self.declare(&name, false, SymbolKind::Parameter, Type::Def, Fact::Unknown);
        }
        self.block(lambda.body());
    }

    pub(super) fn example_body(&mut self, example: &ExampleBlock<'a>) {
        let range = example.range();
        self.frame = Frame::new(Some(range), range);
        self.switch_ring(None, range.start());
        if self.kind == FileKind::Script {
            self.lose_ring(range.start());
        }

        self.block(example.body());
    }

    fn command(&mut self, command: &CommandStmt<'a>) {
        match command.command() {
            Command::Break | Command::Continue => {
                self.loop_exit(command);
                self.frame.has_left = true;
            }
            Command::Quit => self.frame.has_left = true,
            Command::Lib => {
                for name in self.values(command.operands()) {
                    self.load_value(&name);
                }
            }
            Command::Include => {
                self.values(command.operands());
                self.open_world();
            }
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
        value.iter().for_each(|value| self.expect_ring(value, "`setring`"));
        let ring = value.and_then(|value| value.ring()).unwrap_or_else(|| {
            let ring = self.unidentified_ring();
            self.has_foreign_ring = true;
            if let Some(name) = operand.and_then(super::expressions::plain_name) {
                self.learn(&name, Fact::Ring(ring));
            }
            ring
        });
        self.switch_ring(Some(ring), self.statement.end());
    }
}
