//! Tests as source text. A comment line marks a finding in the code line above it:
//!
//! ```text
//! int n = "3";
//! //      ^^^ type-mismatch: an int cannot hold a string
//! ```
//!
//! The message may be cut short. `//<^^^` marks a range that starts the line, one caret marks an
//! empty range, and `code (warning)` names an unusual severity. Hints are compared only in a test
//! that marks one.

use crate::surroundings::fixture::Files;
use crate::{Code, Diagnostic, FileKind, Severity, analyze};

pub(super) fn findings(text: &str, kind: FileKind) -> Vec<Diagnostic> {
    analyze(&lasker_syntax::parse(text), kind, &Files::default()).diagnostics
}

#[track_caller]
pub(super) fn script(text: &str) {
    compare(text, FileKind::Script);
}

#[track_caller]
pub(super) fn library(text: &str) {
    compare(text, FileKind::Library);
}

/// Applies the first fix of each finding, which must leave no error or warning.
#[track_caller]
pub(super) fn fixed(before: &str, after: &str) {
    let fixes =
        findings(before, FileKind::Script).into_iter().filter_map(|it| it.fixes.into_iter().next());
    let mut edits: Vec<_> = fixes.flat_map(|fix| fix.edits).collect();
    edits.sort_by_key(|edit| edit.range.start());
    let mut text = before.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    }
    assert_eq!(text, after);
    script(after);
}

#[track_caller]
fn compare(text: &str, kind: FileKind) {
    let (mut marked, mut code_line) = (Vec::new(), 0);
    for (number, line) in text.lines().enumerate() {
        let Some(first) = line.find('^').filter(|_| line.starts_with("//")) else {
            code_line = number;
            continue;
        };
        let words = line[first..].trim_start_matches('^');
        let column = if line.starts_with("//<") { 0 } else { first };
        marked.push(format!("{code_line}:{column}+{}{words}", line.len() - first - words.len()));
    }
    let is_hint = |code: &Code| code.severity() == Severity::Hint;
    let wants_hints =
        Code::ALL.iter().any(|code| is_hint(code) && text.contains(&format!("^ {}", code.name())));
    let found = findings(text, kind).into_iter().filter(|it| wants_hints || !is_hint(&it.code));
    let found: Vec<_> = found.map(|it| describe(text, &it)).collect();
    let agree = found.len() == marked.len()
        && found.iter().zip(&marked).all(|(found, marked)| found.starts_with(marked));
    assert!(agree, "marked {marked:#?}\nfound {found:#?}");
}

fn describe(text: &str, finding: &Diagnostic) -> String {
    let before = &text[..finding.range.start().into()];
    let column = before.chars().rev().take_while(|&letter| letter != '\n').count();
    let length = text[finding.range].chars().count().max(1);
    let is_usual = finding.severity == finding.code.severity();
    let severity = if is_usual { String::new() } else { format!(" ({})", finding.severity.name()) };
    format!(
        "{}:{column}+{length} {}{severity}: {}",
        before.matches('\n').count(),
        finding.code.name(),
        finding.message
    )
}
