//! A first look at a procedure or a top level: where names are written and rings may change.
//!
//! The walk passes each statement once. This tells it what a loop may change behind its back.

use lasker_syntax::ast::Expr;
use lasker_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

#[derive(Default)]
pub(crate) struct Survey {
    pub(super) names: FxHashMap<SmolStr, Uses>,
    pub(crate) switches_ring: Places,
    /// Where text is run or a name is computed.
    pub(crate) computes_names: Places,
    pub(crate) keeps_ring: Places,
    /// Whether a `RETURN` may end it early.
    pub(crate) may_return: bool,
}

#[derive(Default)]
pub(super) struct Uses {
    /// Where it is declared, assigned or killed.
    pub(super) writes: Places,
    pub(super) declarations: Places,
}

/// Offsets in ascending order.
#[derive(Default)]
pub(crate) struct Places(Vec<TextSize>);

impl Survey {
    pub(crate) fn writes(&self, name: &str) -> usize {
        self.names.get(name).map_or(0, |uses| uses.writes.0.len())
    }

    pub(crate) fn writes_within(&self, name: &str, range: TextRange) -> usize {
        self.names.get(name).map_or(0, |uses| uses.writes.inside(range).len())
    }

    pub(crate) fn declarations_within(&self, name: &str, range: TextRange) -> usize {
        self.names.get(name).map_or(0, |uses| uses.declarations.inside(range).len())
    }

    pub(crate) fn first_declaration_within(
        &self,
        name: &str,
        range: TextRange,
    ) -> Option<TextSize> {
        self.names.get(name)?.declarations.inside(range).first().copied()
    }
}

impl Places {
    pub(super) fn add(&mut self, at: TextSize) {
        if let Err(place) = self.0.binary_search(&at) {
            self.0.insert(place, at);
        }
    }

    pub(crate) fn within(&self, range: TextRange) -> bool {
        !self.inside(range).is_empty()
    }

    fn inside(&self, range: TextRange) -> &[TextSize] {
        let [start, end] =
            [range.start(), range.end()].map(|at| self.0.partition_point(|&it| it < at));
        &self.0[start..end]
    }
}

/// What is left of `a(1)[2].b++` without its suffixes.
pub(crate) fn stem(mut expression: Expr) -> Option<Expr> {
    loop {
        expression = match expression {
            Expr::Call(call) => call.callee()?,
            Expr::Index(index) => index.base()?,
            Expr::Field(field) => field.base()?,
            Expr::Path(path) => path.member()?,
            Expr::Postfix(postfix) => postfix.operand()?,
            other => return Some(other),
        };
    }
}
