//! What a statement could change, whichever way its conditions turn out.

use lasker_analysis::builtins;
use lasker_syntax::ast::Command;

use super::{Action, Declared, Expr, Statement, Symbol, Symbols, SystemVariable, Type};

/// What code may do, read from its text. A name stands for its whole family: `I` for `I(k)`.
#[derive(Default)]
pub(crate) struct Reach {
    /// The variables from outside that it may change, and those that it exports.
    pub changed: Vec<Symbol>,
    pub declared: Vec<Symbol>,
    /// The names that it uses, any of which may be a procedure that it calls.
    pub used: Vec<Symbol>,
    /// Whether it runs a text or computes a name, and so may change any variable.
    pub is_opaque: bool,
    pub sets_ring: bool,
    pub keeps_ring: bool,
    pub prints: bool,
    /// Whether it may skip the statements that follow it.
    pub jumps: bool,
}

impl Reach {
    pub(crate) fn of(statements: &[Statement], symbols: &Symbols) -> Self {
        let mut walk = Walk { reach: Self::default(), symbols, own: Vec::new(), loops: 0 };
        walk.block(statements);
        let mut reach = walk.reach;
        for symbols in [&mut reach.changed, &mut reach.declared, &mut reach.used] {
            symbols.sort_unstable();
            symbols.dedup();
        }
        reach
    }
}

struct Walk<'a> {
    reach: Reach,
    symbols: &'a Symbols,
    /// The names that are surely declared at this point.
    own: Vec<Symbol>,
    /// The number of loops around this point.
    loops: usize,
}

impl Walk<'_> {
    fn block(&mut self, statements: &[Statement]) {
        statements.iter().for_each(|statement| self.action(&statement.action));
    }

    /// A block that need not run.
    fn branch(&mut self, statements: &[Statement]) {
        let known = self.own.len();
        self.block(statements);
        self.own.truncate(known);
    }

    fn action(&mut self, action: &Action) {
        match action {
            Action::Nothing | Action::Invalid(_) => {}
            Action::Show(expressions) => {
                self.reach.prints |= !matches!(expressions[..], [Expr::Increment(..)]);
                self.values(expressions);
            }
            Action::Declare(declaration, right_side) => {
                self.reach.sets_ring |= matches!(
                    declaration.kind,
                    Declared::Builtin(Type::Ring) | Declared::QuotientRing
                );
                declaration.names.iter().for_each(|(name, _)| self.declare(name));
                self.values(right_side);
            }
            Action::Parameter(declaration) => {
                declaration.names.iter().for_each(|(name, _)| self.declare(name))
            }
            Action::Define(name, _) => self.declare(&Expr::Name(*name)),
            Action::Assign(targets, right_side) => {
                targets.iter().for_each(|target| self.change(target));
                self.values(right_side);
            }
            Action::If(condition, then, otherwise) => {
                self.value(condition);
                self.branch(then);
                self.branch(otherwise);
            }
            Action::Loop { start, condition, step, body } => {
                self.block(start);
                self.value(condition);
                self.loops += 1;
                self.branch(body);
                self.loops -= 1;
                self.branch(step);
            }
            Action::Break | Action::Continue => self.reach.jumps |= self.loops == 0,
            Action::Return(values) => {
                self.reach.jumps = true;
                self.values(values);
            }
            Action::Execute(_) => self.reach.is_opaque = true,
            Action::Command(command, operands) => self.command(*command, operands),
        }
    }

    fn command(&mut self, command: Command, operands: &[Expr]) {
        match command {
            Command::Quit => self.reach.jumps = true,
            Command::Include => self.reach.is_opaque = true,
            Command::Setring => self.reach.sets_ring = true,
            Command::Keepring => self.reach.keeps_ring = true,
            Command::Kill => operands.iter().for_each(|operand| self.change(operand)),
            Command::Export => operands.iter().for_each(|operand| self.export(operand)),
            _ => {}
        }
    }

    fn declare(&mut self, target: &Expr) {
        let names = self.names(target);
        self.own.extend(&names);
        self.reach.declared.extend(names);
    }

    fn change(&mut self, target: &Expr) {
        self.reach.sets_ring |= matches!(target, Expr::System(SystemVariable::Minpoly));
        let names = self.names(target);
        self.reach.changed.extend(names.into_iter().filter(|name| !self.own.contains(name)));
    }

    fn export(&mut self, target: &Expr) {
        let names = self.names(target);
        self.reach.changed.extend(names);
    }

    /// The variables that a target is, or is a part of.
    fn names(&mut self, target: &Expr) -> Vec<Symbol> {
        match target {
            Expr::Name(symbol) => vec![*symbol],
            Expr::Call(base, indices) | Expr::Index(base, indices) => {
                self.values(indices);
                self.names(base)
            }
            Expr::Member(base, _) | Expr::Path(_, base) => self.names(base),
            Expr::Group(items) => items.iter().flat_map(|item| self.names(item)).collect(),
            other => {
                self.reach.is_opaque |= matches!(other, Expr::Backtick(_));
                Vec::new()
            }
        }
    }

    fn values(&mut self, expressions: &[Expr]) {
        expressions.iter().for_each(|expression| self.value(expression));
    }

    fn value(&mut self, expression: &Expr) {
        match expression {
            Expr::Constant(_) | Expr::Held(_) | Expr::System(_) | Expr::Lambda(_) => {}
            Expr::Name(symbol) => self.reach.used.push(*symbol),
            Expr::Increment(target, _) => self.change(target),
            Expr::Backtick(inner)
            | Expr::Negate(inner)
            | Expr::Not(inner)
            | Expr::Member(inner, _)
            | Expr::Path(_, inner) => self.value(inner),
            Expr::Group(items) | Expr::Vector(items) => self.values(items),
            Expr::Chain(first, rest) => {
                self.value(first);
                rest.iter().for_each(|(_, operand)| self.value(operand));
            }
            Expr::Call(base, arguments) | Expr::Index(base, arguments) => {
                self.value(base);
                self.values(arguments);
            }
            Expr::Builtin(word, arguments) => {
                let word = self.symbols.name(*word);
                let entry = builtins::lookup(word);
                for (index, argument) in arguments.iter().enumerate() {
                    if entry.is_some_and(|entry| entry.stores_into(index, arguments.len())) {
                        self.change(argument);
                    } else if &**word == "exportto" && index > 0 {
                        self.export(argument);
                    } else {
                        self.value(argument);
                    }
                }
            }
        }
    }
}
