//! Tests of fixes, as the text before and after.

use super::marked::findings;
use crate::{Edit, FileKind, Fix};

/// Applies certain fixes, one at a time, until none is left.
#[track_caller]
pub(super) fn certain(before: &str, after: &str) {
    let mut text = before.to_owned();
    for _ in 0..20 {
        let mut fixes = findings(&text, FileKind::Script).into_iter().flat_map(|it| it.fixes);
        let Some(fix) = fixes.find(Fix::is_certain) else { break };
        text = edited(&text, &fix.edits);
    }
    assert_eq!(text, after);
}

/// Nothing is certain, and the first finding's fixes give these texts.
#[track_caller]
pub(super) fn readings(text: &str, expected: &[&str]) {
    let fixes = findings(text, FileKind::Script).into_iter().map(|it| it.fixes);
    let fixes = fixes.into_iter().find(|it| !it.is_empty()).unwrap_or_default();
    assert!(!fixes.iter().any(Fix::is_certain), "{fixes:#?}");
    assert_eq!(fixes.iter().map(|fix| edited(text, &fix.edits)).collect::<Vec<_>>(), expected);
}

/// The readings of a text that lacks one of `signs` at its `‸`.
#[track_caller]
pub(super) fn choices(text: &str, signs: &[&str]) {
    let expected: Vec<_> = signs.iter().map(|sign| text.replace('‸', sign)).collect();
    readings(&text.replace('‸', ""), &expected.iter().map(String::as_str).collect::<Vec<_>>());
}

fn edited(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    }
    text
}
