//! What a prompt needs beyond a script's run: going on after an error, an `else` that comes later
//! than its `if`, an interrupt, and knowing a decomposition when it is shown.

use std::rc::{Rc, Weak};

use lasker_engine::interrupt;
use lasker_syntax::SyntaxKind;
use lasker_syntax::ast::Stmt;

use super::Machine;
use crate::code::TopLevel;
use crate::error::{Error, Outcome};
use crate::printing::{Notation, spellings};
use crate::values::{Type, Value};

/// What a statement at a prompt has done besides printing.
#[non_exhaustive]
pub enum Happening {
    Failed(Error),
    /// It has shown a primary decomposition: the generators of each component and of its prime.
    Decomposition(Vec<[Vec<String>; 2]>),
}

#[derive(Default)]
pub(super) struct Prompt {
    /// Whether the condition held, of the `if` that ended last.
    pub condition: bool,
    /// Whether the running statement has shown a value.
    pub has_shown: bool,
    /// The condition of the last statement, if an `else` may follow that.
    open_branch: Option<bool>,
    /// The lists that the decomposing procedures have made. A list that is changed moves.
    decompositions: Vec<Weak<Vec<Value>>>,
}

#[inline]
pub(super) fn heed_interrupt() -> Outcome<()> {
    if interrupt::is_requested() { Err(lasker_engine::Error::Interrupted.into()) } else { Ok(()) }
}

/// The component and the prime, if this has the shape of an entry of a decomposition.
fn as_pair(entry: &Value) -> Option<(&Value, &Value)> {
    let Value::List(pair) = entry.plain() else { return None };
    let [primary, prime] = &pair[..] else { return None };
    (matches!(primary.kind(), Type::Ideal | Type::Module) && prime.kind() == Type::Ideal)
        .then(|| (primary.plain(), prime.plain()))
}

impl Machine<'_> {
    /// Runs every statement of `text`, unless one quits or is interrupted.
    pub(crate) fn enter(&mut self, text: &str, hear: &mut dyn FnMut(Happening)) {
        let first = lasker_syntax::tokenize(text).find(|token| !token.kind.is_trivia());
        let mut code = text.to_owned();
        if let Some(token) = first.filter(|token| token.kind == SyntaxKind::ElseKw)
            && let Some(held) = self.prompt.open_branch
        {
            let replaced = std::ops::Range::<usize>::from(token.range);
            code.replace_range(replaced, if held { "if(0)" } else { "if(1)" });
        }
        let growth = code.len() - text.len();
        let fail = |hear: &mut dyn FnMut(Happening), mut error: Error| {
            let [start, end] =
                [error.span.start, error.span.end].map(|at| at.saturating_sub(growth));
            error.span = start..end;
            hear(Happening::Failed(error));
        };
        let outcome = self.run_each(&code, |machine, statement, outcome| {
            let decomposition = machine.end_statement(statement, outcome.is_ok());
            match outcome {
                Ok(()) => {
                    decomposition.into_iter().map(Happening::Decomposition).for_each(&mut *hear)
                }
                Err(stop) if interrupt::is_requested() => return Err(stop),
                Err(stop) => fail(hear, stop.into()),
            }
            Ok(())
        });
        if let Err(stop) = outcome {
            fail(hear, stop.into());
        }
    }

    pub(crate) fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Notes whether an `else` may follow, and gives the decomposition that was shown.
    fn end_statement(
        &mut self,
        statement: &TopLevel,
        has_run: bool,
    ) -> Option<Vec<[Vec<String>; 2]>> {
        let is_open = matches!(&statement.node, Some(Stmt::If(it)) if it.else_branch().is_none());
        self.prompt.open_branch = (is_open && has_run).then_some(self.prompt.condition);
        std::mem::take(&mut self.prompt.has_shown).then(|| self.last_decomposition()).flatten()
    }

    /// Remembers the result of a library's procedure if it has the shape that only those give
    /// which decompose.
    pub(super) fn note_result(&mut self, result: &Value) {
        if let Value::List(entries) = result.plain()
            && !entries.is_empty()
            && entries.iter().all(|entry| as_pair(entry).is_some())
        {
            self.prompt.decompositions.retain(|list| list.strong_count() > 0);
            self.prompt.decompositions.push(Rc::downgrade(entries));
        }
    }

    fn last_decomposition(&self) -> Option<Vec<[Vec<String>; 2]>> {
        let (Value::List(entries), Some(ring)) = (self.last.plain(), self.current()) else {
            return None;
        };
        self.prompt.decompositions.iter().find(|list| list.as_ptr() == Rc::as_ptr(entries))?;
        let spellings = spellings(ring);
        let notation = Notation::spelled(ring, &spellings);
        let texts = |value: &Value| {
            let (Value::Ideal(generators) | Value::Module(generators)) = value else { return None };
            Some(notation.generators(generators, value.kind() == Type::Module))
        };
        let printed = |(primary, prime)| Some([texts(primary)?, texts(prime)?]);
        entries.iter().map(|entry| printed(as_pair(entry)?)).collect()
    }
}
