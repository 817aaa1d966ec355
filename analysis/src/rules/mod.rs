//! What is reported, and in which words: a rule a file.
//!
//! A rule is a method that the walk in [`crate::check`] calls with what it has found. Its tests
//! are source text with each finding marked under its range; see [`marked`].

mod arguments;
mod assignment;
mod certainty;
mod characteristic;
mod control_flow;
mod declared_elsewhere;
mod division_by_zero;
mod eliminate_sum;
mod hidden_variable;
mod integer_division;
mod lasker_only;
mod leaves_ring;
mod library_form;
mod lost_variable;
#[cfg(test)]
mod marked;
mod matrix_size;
#[cfg(test)]
mod mending;
mod minpoly;
mod missing_braces;
mod missing_library;
mod missing_semicolon;
mod monomial_power;
mod no_ring;
mod operands;
mod ordering;
mod other_languages;
mod pasted_text;
mod redefinition;
mod ring_form;
mod saturation_index;
mod silencing;
mod spelling;
mod standard_basis;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;
mod undefined_name;
mod unknown_library;
mod unknown_option;
mod unknown_variable;
mod unused;
mod vanishing_coefficient;
mod wrong_source;

pub(crate) use characteristic::explain_coefficients;
pub(crate) use library_form::is_preamble;
pub(crate) use undefined_name::{Unresolved, Usage};

use lasker_syntax::TextRange;

use crate::builtins::Type;
use crate::check::Checker;
use crate::{RingId, Severity};

/// Runs the rules that need the whole text, and puts the findings in order.
pub(crate) fn finish(checker: &mut Checker) {
    checker.unresolved_names();
    checker.unreachable.sort_by_key(|range| range.start());
    checker.unreachable.dedup_by(|inner, outer| outer.contains_range(*inner));
    let mut found = std::mem::take(&mut checker.model.diagnostics);
    found.retain(|it| it.severity == Severity::Hint || !checker.is_unreachable(it.range));
    checker.model.diagnostics = found;
    let found = syntax::syntax_errors(checker);
    checker.model.diagnostics.extend(found);
    certainty::weigh_fixes(checker.parse, &mut checker.model.diagnostics);
    checker.model.diagnostics.sort_by_key(|it| it.range.start());
    checker.drop_silenced();
}

impl Checker<'_> {
    fn is_unreachable(&self, range: TextRange) -> bool {
        let after = self.unreachable.partition_point(|it| it.start() <= range.start());
        self.unreachable[..after]
            .last()
            .is_some_and(|it| it.contains_range(range) && it.start() < range.end())
    }

    fn ring_name(&self, ring: RingId) -> Option<&str> {
        Some(&self.model.symbol(self.model.ring(ring).symbol?).name)
    }

    /// "ring `r`", or "the current ring" for one without a name.
    fn ring_phrase(&self, ring: RingId) -> String {
        match self.ring_name(ring) {
            Some(name) => format!("ring `{name}`"),
            None if Some(ring) == self.frame.ring => "the current ring".to_owned(),
            None => "another ring".to_owned(),
        }
    }

    fn text(&self, range: TextRange) -> &str {
        &self.parse.text()[range]
    }
}

/// "an ideal", "a poly".
pub(crate) fn one(ty: Type) -> String {
    match ty {
        Type::None => "a command without a result".to_owned(),
        _ if ty.name().starts_with('i') => format!("an {ty}"),
        _ => format!("a {ty}"),
    }
}

/// "1 argument", "2 arguments".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
