//! `lasker check --fix`.

use std::collections::BTreeMap;

use lasker_project::Source;
use lasker_syntax::TextRange;

use crate::findings::Finding;

/// One fix can uncover the next fault, as a `;` does; but fixing has to end.
const ROUNDS: usize = 20;

/// Applies the certain fixes of `findings` to a plain script, and counts them. What `check` still
/// finds is left in `findings`.
pub(super) fn apply(
    source: &mut Source,
    findings: &mut Vec<Finding>,
    check: impl Fn(&Source) -> Vec<Finding>,
) -> usize {
    let mut fixed = 0;
    for _ in 0..ROUNDS {
        let (edits, count) = compatible_fixes(findings);
        if count == 0 {
            break;
        }
        *source = Source::plain(&source.path, &source.edited(&edits), source.encoding);
        fixed += count;
        *findings = check(source);
    }
    fixed
}

/// The edits, in order, of as many certain fixes as do not touch each other, and how many those are.
fn compatible_fixes(findings: &[Finding]) -> (Vec<(TextRange, &str)>, usize) {
    let mut taken = BTreeMap::<_, (TextRange, &str)>::new();
    let mut count = 0;
    for fix in findings.iter().filter_map(Finding::certain_fix) {
        let touches = |range: TextRange| {
            taken
                .range(..=range.end())
                .next_back()
                .is_some_and(|(_, (other, _))| other.end() >= range.start())
        };
        if !fix.edits.iter().any(|edit| touches(edit.range)) {
            taken.extend(
                fix.edits.iter().map(|edit| (edit.range.start(), (edit.range, edit.text.as_str()))),
            );
            count += 1;
        }
    }
    (taken.into_values().collect(), count)
}

#[cfg(test)]
mod tests {
    use lasker_analysis::{Edit, Fix, Severity};

    use super::*;
    use lasker_project::script::text_range;

    #[test]
    fn twenty_rounds_are_made_and_the_rest_is_reported() {
        // Only the first `!` is seen at a time.
        let check = |source: &Source| {
            let first = source.script.text().find('!').map(|at| text_range(at..at + 1));
            Vec::from_iter(first.map(|range| {
                let edits = vec![Edit { range, text: String::new() }];
                let fixes = vec![Fix { title: String::new(), edits, is_certain: true }];
                Finding { fixes, ..Finding::new("syntax", Severity::Error, range, "") }
            }))
        };
        for (faults, left) in [(20, 0), (21, 1)] {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, "!".repeat(faults)).unwrap();
            let mut source = Source::read(file.path()).unwrap();
            let mut findings = check(&source);
            assert_eq!((apply(&mut source, &mut findings, check), findings.len()), (20, left));
        }
    }
}
