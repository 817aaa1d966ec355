//! `lasker check --fix`.

use std::collections::BTreeMap;

use lasker_project::{Resolver, Shelf, Source, walk};
use lasker_syntax::TextRange;

use crate::failure::Failure;
use crate::findings::{self, Finding};

/// One fix can uncover the next fault, as a `;` does; but fixing has to end.
const ROUNDS: usize = 20;

/// Applies the certain fixes to a file that may be rewritten, and counts them.
pub(super) fn file(file: &walk::File, shelf: &Shelf) -> Result<usize, Failure> {
    // The check that follows says why a file cannot be read. A pipe can be read only once.
    let source = (file.may_rewrite && file.path.is_file()).then(|| Source::read(&file.path).ok());
    let Some(original) = source.flatten().filter(|source| source.is_plain) else { return Ok(0) };
    let resolver = Resolver::for_command(&file.path, &file.config);
    let check = |source: &Source| findings::of_source(source, &resolver, &file.config, shelf);
    let mut source = Source::plain(&file.path, &original.edited(&[]), original.encoding);
    let mut findings = check(&source);
    let count = apply(&mut source, &mut findings, check);
    if count > 0 {
        original.save(&source.edited(&[]))?;
    }
    Ok(count)
}

/// Applies the certain fixes of `findings` to a plain script, and counts them. What `check` still
/// finds is left in `findings`.
fn apply(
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
                .range(..=(range.end(), usize::MAX))
                .next_back()
                .is_some_and(|(_, (other, _))| other.end() >= range.start())
        };
        if !fix.edits.iter().any(|edit| touches(edit.range)) {
            // One fix may have several edits at one place, which keep their order.
            for (index, edit) in fix.edits.iter().enumerate() {
                taken.insert((edit.range.start(), index), (edit.range, &edit.text));
            }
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
