//! Follows the paths through a piece of code, to tell its own variables from the global ones.
//!
//! A name is global until the code has declared it on every path, and again after `kill`. A
//! polynomial that it has declared is out of sight in another ring, where the name is global too.

use std::sync::Arc;

use lasker_syntax::ast::{
    AstNode, Block, Command, Declaration, Expr, LambdaExpr, NodeRef, ProcDef, Stmt,
};
use lasker_syntax::{SyntaxKind, tokenize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::footprint::{Access, ChosenRing, Declared, Footprint, Global, InRing, May};
use super::known::{Fact, Known, NameId, Visit};
use super::{Effect, Named, direct, is_outside_rings, literal_text};
use crate::builtins::{State, Type};

/// A loop is followed again until what is known at its head holds. Nested loops multiply that.
const MAX_REPEATS: usize = 4096;

impl Footprint {
    /// Of a call.
    pub(crate) fn of_procedure(definition: &ProcDef) -> Self {
        let mut flow = Flow::new(true);
        for parameter in definition.parameters() {
            direct::of_parameter(parameter, &mut |effect| flow.effect(effect));
        }
        if definition.parameter_list().is_none() {
            flow.take_argument("#", Type::List);
        }
        flow.block(definition.body());
        flow.note_spelled_words(definition.body());
        flow.finish()
    }

    /// Of a call of the procedure whose definition is `text`.
    pub(crate) fn of_procedure_text(text: &str) -> Self {
        match lasker_syntax::parse(text).tree().statements().next() {
            Some(Stmt::Proc(definition)) => Self::of_procedure(&definition),
            _ => Self::of_unknown(),
        }
    }

    pub(super) fn of_lambda(lambda: &LambdaExpr) -> Self {
        let mut flow = Flow::new(true);
        if let Some(name) = lambda.parameter().and_then(Named::of) {
            flow.take_argument(name.text, Type::Def);
        }
        flow.block(lambda.body());
        flow.finish()
    }

    /// Of statements that run outside any procedure, so that what they declare is global.
    pub(crate) fn of_top_level<'a>(statements: impl IntoIterator<Item = Stmt<'a>>) -> Self {
        let mut flow = Flow::new(false);
        flow.statements(statements);
        flow.finish()
    }
}

pub(super) struct Flow {
    pub(super) is_procedure: bool,
    pub(super) footprint: Footprint,
    ids: FxHashMap<Global, NameId>,
    pub(super) names: Vec<Name>,
    pub(super) known: Known,
    /// Whether no path leads here, so that `known` does not count where paths meet.
    is_unreachable: bool,
    /// What is known at each `break` and `continue` of the loops around.
    jumps: Vec<Jumps>,
    /// The texts of the procedures that it makes.
    made: FxHashSet<String>,
    visits: u32,
    repeats: usize,
}

pub(super) struct Name {
    pub(super) text: Global,
    pub(super) access: Access,
    /// The type of the code's own variables of this name; `Def` if they differ.
    pub(super) ty: Option<Type>,
}

#[derive(Default)]
struct Jumps {
    breaks: Vec<Known>,
    continues: Vec<Known>,
}

impl Flow {
    fn new(is_procedure: bool) -> Self {
        Self {
            is_procedure,
            footprint: Footprint::default(),
            ids: FxHashMap::default(),
            names: Vec::new(),
            known: Known::at_start(),
            is_unreachable: false,
            jumps: Vec::new(),
            made: FxHashSet::default(),
            visits: 0,
            repeats: 0,
        }
    }

    pub(super) fn id(&mut self, text: &str) -> NameId {
        if let Some(&id) = self.ids.get(text) {
            return id;
        }
        let text = Global::from(text);
        self.ids.insert(text.clone(), self.names.len());
        self.names.push(Name { text, access: Access::empty(), ty: None });
        self.names.len() - 1
    }

    pub(super) fn next_visit(&mut self, is_new_ring: bool) -> Visit {
        self.visits += 1;
        Visit { number: self.visits, is_new_ring }
    }

    fn take_argument(&mut self, name: &str, ty: Type) {
        let id = self.id(name);
        self.names[id].ty = Some(ty);
        self.known.add(id, Fact::DeclaredIn(Visit::FIRST));
    }

    fn block(&mut self, block: Option<Block>) {
        self.statements(block.iter().flat_map(Block::statements));
    }

    fn statements<'a>(&mut self, statements: impl IntoIterator<Item = Stmt<'a>>) {
        let mut statements = statements.into_iter().peekable();
        while let Some(statement) = statements.next() {
            match statement {
                Stmt::If(branch) => {
                    self.own_effects(&statement);
                    let otherwise = statements.next_if(|next| matches!(next, Stmt::Else(_)));
                    self.either(branch.body(), otherwise.and_then(body_of));
                }
                // Singular may skip an `else` that does not follow its `if` at once.
                Stmt::Else(branch) => self.either(branch.body(), None),
                Stmt::While(repeat) => self.repeat(&statement, repeat.body(), None),
                Stmt::For(repeat) => {
                    self.statements(repeat.start());
                    self.repeat(&statement, repeat.body(), repeat.step());
                }
                _ => self.simple(&statement),
            }
        }
    }

    fn own_effects(&mut self, statement: &Stmt) {
        direct::of_statement(statement, &mut |effect| self.effect(effect));
    }

    fn simple(&mut self, statement: &Stmt) {
        self.own_effects(statement);
        match statement {
            Stmt::Declaration(declaration) if self.is_procedure => self.note_ring(declaration),
            Stmt::Return(_) => {
                self.effect(Effect::MayReturn);
                self.is_unreachable = true;
            }
            Stmt::Command(jump) if matches!(jump.command(), Command::Break | Command::Continue) => {
                let Some(jumps) = self.jumps.last_mut() else {
                    return self.effect(Effect::MayReturn);
                };
                if !std::mem::replace(&mut self.is_unreachable, true) {
                    match jump.command() {
                        Command::Break => jumps.breaks.push(self.known.clone()),
                        _ => jumps.continues.push(self.known.clone()),
                    }
                }
            }
            _ => {}
        }
    }

    /// Remembers the ring in `def R = basering;` and in `def S = ring(L);`.
    fn note_ring(&mut self, declaration: &Declaration) {
        let (mut declarators, mut values) = (declaration.declarators(), declaration.values());
        let (Some(target), None, Some(value), None) =
            (declarators.next(), declarators.next(), values.next(), values.next())
        else {
            return;
        };
        let Some(name) = target.target().and_then(Named::of) else { return };
        let type_name = declaration.type_name().map_or("def", |name| name.text());
        let ring = match value {
            _ if !matches!(type_name, "def" | "ring") => return,
            Expr::Name(value) if value.text() == "basering" && type_name == "def" => {
                self.known.ring
            }
            _ if self.makes_ring_of_list(value) => self.next_visit(true),
            _ => return,
        };
        let id = self.id(name.text);
        self.known.forget(id, |fact| matches!(fact, Fact::NamesRing(_)));
        self.known.add(id, Fact::Declared);
        self.known.add(id, Fact::NamesRing(ring));
        if type_name == "ring" {
            self.known.ring = ring;
        }
    }

    fn makes_ring_of_list(&mut self, value: Expr) -> bool {
        let Expr::Call(call) = value else { return false };
        let is_cast = call.callee().and_then(Named::of).is_some_and(|it| it.text == "ring");
        let list = call.arguments().next().and_then(Named::of).map(|list| self.id(list.text));
        is_cast && list.is_some_and(|list| self.names[list].ty == Some(Type::List))
    }

    fn either(&mut self, first: Option<Block>, second: Option<Block>) {
        let before = (self.known.clone(), self.is_unreachable);
        self.block(first);
        let after_first = (!self.is_unreachable).then(|| self.known.clone());
        (self.known, self.is_unreachable) = before;
        self.block(second);
        self.join(after_first);
    }

    /// Lets other paths lead here too.
    fn join(&mut self, others: impl IntoIterator<Item = Known>) {
        let either = self.next_visit(false);
        for other in others {
            if std::mem::take(&mut self.is_unreachable) {
                self.known = other;
            } else {
                self.known.meet(&other, either);
            }
        }
    }

    fn repeat(&mut self, statement: &Stmt, body: Option<Block>, step: Option<Stmt>) {
        let (mut head, was_unreachable) = (self.known.clone(), self.is_unreachable);
        let any_ring = self.next_visit(false);
        loop {
            (self.known, self.is_unreachable) = (head.clone(), false);
            self.own_effects(statement);
            let at_test = self.known.clone();
            self.jumps.push(Jumps::default());
            self.block(body);
            let jumps = self.jumps.pop().unwrap_or_default();
            // Singular's `continue` skips the step.
            self.statements(step);
            let end = (!self.is_unreachable).then_some(&self.known);
            let mut next_head = head.clone();
            jumps.continues.iter().chain(end).for_each(|back| next_head.meet(back, any_ring));
            if next_head == head || self.gives_up() {
                (self.known, self.is_unreachable) = (at_test, false);
                self.join(jumps.breaks);
                self.is_unreachable = was_unreachable;
                return;
            }
            head = next_head;
        }
    }

    fn gives_up(&mut self) -> bool {
        self.repeats += 1;
        if self.repeats > MAX_REPEATS {
            self.footprint.may |= May::DO_ANYTHING;
        }
        self.repeats > MAX_REPEATS
    }

    /// Text that is a literal runs in the place of the `execute`. Any other may do anything.
    pub(super) fn execute(&mut self, code: Expr) {
        match literal_text(code) {
            Some(text) => {
                self.statements(lasker_syntax::parse(&format!("{text}\n;")).tree().statements())
            }
            None => self.footprint.may |= May::DO_ANYTHING,
        }
    }

    /// Notes the procedure or lambda at `node`. A loop is followed several times, but one footprint
    /// of what it makes will do.
    pub(super) fn make(&mut self, node: NodeRef, footprint: impl FnOnce() -> Footprint) {
        if self.made.insert(node.to_string()) {
            self.footprint.made.push(Arc::new(footprint()));
        }
    }

    /// Of all that unknown text may do, notes what the strings around it speak of. The checker
    /// expects that much of it.
    fn note_spelled_words(&mut self, body: Option<Block>) {
        let Some(body) = body.filter(|_| self.footprint.may.contains(May::DO_ANYTHING)) else {
            return;
        };
        let strings =
            body.syntax().descendants().filter_map(Expr::cast).filter_map(|it| match it {
                Expr::Literal(literal) => literal.string_value(),
                _ => None,
            });
        for text in strings {
            for token in tokenize(&text) {
                self.footprint.may |= super::spelled_effect(token.kind, &text[token.range]);
            }
        }
    }

    pub(super) fn in_ring(&self) -> InRing {
        match self.known.ring {
            Visit::FIRST => InRing::Same,
            Visit { is_new_ring: true, .. } if self.is_procedure => InRing::New,
            _ => InRing::Any,
        }
    }

    fn finish(mut self) -> Footprint {
        if !self.is_procedure {
            self.note_outcome();
        }
        let used = self.names.into_iter().filter(|name| !name.access.is_empty());
        self.footprint.names = used.map(|name| (name.text, name.access)).collect();
        self.footprint.changes.iter().for_each(|state| self.footprint.uses.insert(state));
        if !self.footprint.written_files.is_empty() {
            self.footprint.uses.insert(State::Files);
            self.footprint.changes.insert(State::Files);
        }
        self.footprint
    }

    /// Records what a statement of the top level leaves behind for certain.
    fn note_outcome(&mut self) {
        let ends_here = !self.footprint.may.contains(May::RETURN);
        for Declared { name, ty, ring, is_certain } in &mut self.footprint.declared {
            let id = self.ids[name];
            *is_certain = ends_here
                && self.names[id].ty == Some(*ty)
                && (is_outside_rings(*ty) || *ring == InRing::Same)
                && self.known.is_own_in(id, Visit::FIRST);
        }
        for (id, name) in self.names.iter_mut().enumerate() {
            if ends_here && self.known.holds(id, Fact::Replaced) {
                name.access |= Access::SURELY_REPLACED;
            }
        }
        if self.footprint.may.contains(May::SWITCH_RING) {
            let name = self.known.ring_name.filter(|_| ends_here);
            self.footprint.chosen_ring = Some(ChosenRing {
                name: name.map(|id| self.names[id].text.clone()),
                is_new: ends_here && self.known.ring.is_new_ring,
            });
        }
    }
}

fn body_of(statement: Stmt) -> Option<Block> {
    statement.syntax().children().find(|it| it.kind() == SyntaxKind::Block).and_then(Block::cast)
}
