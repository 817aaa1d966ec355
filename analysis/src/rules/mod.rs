//! What is reported, and in which words: a rule a file.
//!
//! A rule is a function that reads a [`Context`](crate::knowledge::Context) and returns what it
//! finds. The walk in [`crate::check`] calls it. The comment above it explains its code, and
//! `docs/diagnostics.md` is made from those comments. Its tests are source text with each finding
//! marked under its range; see [`marked`].

pub(crate) mod arguments;
pub(crate) mod assignment;
pub(crate) mod cannot_run;
mod certainty;
pub(crate) mod characteristic;
pub(crate) mod control_flow;
mod declared_elsewhere;
pub(crate) mod division_by_zero;
pub(crate) mod eliminate_sum;
pub(crate) mod failed_swap;
mod file_context;
pub(crate) mod hidden_variable;
pub(crate) mod integer_division;
pub(crate) mod lasker_only;
pub(crate) mod leaves_ring;
pub(crate) mod library_form;
pub(crate) mod lost_variable;
#[cfg(test)]
pub(crate) mod manual;
#[cfg(test)]
pub(crate) mod marked;
pub(crate) mod matrix_size;
#[cfg(test)]
mod mending;
pub(crate) mod minpoly;
mod missing_braces;
pub(crate) mod missing_include;
pub(crate) mod missing_library;
mod missing_semicolon;
pub(crate) mod monomial_power;
mod neighbour_library;
pub(crate) mod no_ring;
pub(crate) mod operands;
pub(crate) mod ordering;
mod other_languages;
mod pasted_text;
pub(crate) mod redefinition;
pub(crate) mod ring_form;
pub(crate) mod saturation_index;
mod silencing;
mod spelling;
pub(crate) mod standard_basis;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;
pub(crate) mod undefined_name;
pub(crate) mod unknown_library;
pub(crate) mod unknown_option;
pub(crate) mod unknown_variable;
pub(crate) mod unused;
pub(crate) mod vanishing_coefficient;
pub(crate) mod wrong_source;

pub(crate) use file_context::{FileContext, Outside};

use lasker_syntax::TextRange;

use crate::builtins::Type;
use crate::{Diagnostic, Severity};
use undefined_name::Unresolved;

/// What one walk has found in the text under analysis.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) unresolved: Vec<Unresolved>,
    /// The code after a `return`, `quit` and the like, which Singular never reads.
    pub(crate) unreachable: Vec<TextRange>,
}

impl Findings {
    pub(crate) fn is_empty(&self) -> bool {
        self.diagnostics.is_empty() && self.unresolved.is_empty() && self.unreachable.is_empty()
    }

    /// Every place that they name.
    pub(crate) fn ranges_mut(&mut self) -> impl Iterator<Item = &mut TextRange> {
        let waiting = self.unresolved.iter_mut().map(|it| &mut it.diagnostic);
        let diagnostics = self.diagnostics.iter_mut().chain(waiting);
        diagnostics.flat_map(Diagnostic::ranges_mut).chain(&mut self.unreachable)
    }
}

/// Those findings of a walk that stand, now that the whole text has been walked.
pub(crate) fn judge(file: &FileContext, findings: &Findings) -> impl Iterator<Item = Diagnostic> {
    let names = findings.unresolved.iter().filter_map(|it| undefined_name::judge(file, it));
    let all = findings.diagnostics.iter().cloned().chain(names);
    all.filter(|it| it.severity == Severity::Hint || !file.is_unreachable(it.range))
}

/// Adds the syntax errors to the judged findings, and puts all in the order of the text.
pub(crate) fn finish(file: &FileContext, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    found.extend(syntax::syntax_errors(file));
    certainty::weigh_fixes(file.parse, &mut found);
    found.sort_by_key(|it| it.range.start());
    silencing::drop_silenced(file.parse, &mut found);
    found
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
