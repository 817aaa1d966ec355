//! Makes the list of codes in `docs/diagnostics.md` from the comments above the rules.
//!
//! After a change to one, run `UPDATE_EXPECT=1 cargo test -p lasker-analysis manual`.

use std::fs;
use std::path::Path;

use super::marked::findings;
use crate::{Code, FileKind, Severity};

/// What stands before this line of the page is written by hand.
const MARKER: &str = "<!-- The rest is made from the comments in analysis/src/rules/. -->\n";

/// Each code with its explanation: the doc comment from a line ``# `code` `` to the next such line.
fn explanations() -> Vec<(Code, String)> {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let rules = fs::read_dir(sources.join("rules")).unwrap().map(|entry| entry.unwrap().path());
    let mut found: Vec<(Code, String)> = Vec::new();
    for path in rules.chain([sources.join("diagnostic.rs")]) {
        let mut is_inside = false;
        for line in fs::read_to_string(&path).unwrap().lines() {
            let comment = line.trim_start().strip_prefix("///");
            let comment = comment.map(|it| it.strip_prefix(' ').unwrap_or(it));
            is_inside &= comment.is_some();
            if let Some(name) = comment.and_then(|it| it.strip_prefix("# `")?.strip_suffix('`')) {
                let code = Code::from_name(name).unwrap_or_else(|| panic!("no code `{name}`"));
                found.push((code, String::new()));
                is_inside = true;
            } else if let Some(((_, text), comment)) = found.last_mut().zip(comment)
                && is_inside
            {
                *text += &format!("{comment}\n");
            }
        }
    }
    let of_code = |&code: &Code| match &found.iter().filter(|it| it.0 == code).collect::<Vec<_>>()[..]
    {
        [(_, text)] => (code, text.trim().to_owned()),
        all => panic!("{code:?} has {} explanations", all.len()),
    };
    Code::ALL.iter().map(of_code).collect()
}

/// The script in each explanation that has one.
pub(crate) fn examples() -> Vec<(Code, String)> {
    let example = |(code, text): (Code, String)| {
        Some((code, text.split("```singular").nth(1)?.split("```").next()?.to_owned()))
    };
    explanations().into_iter().filter_map(example).collect()
}

#[test]
fn the_page_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/diagnostics.md");
    let old = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let mut page = old.split_once(MARKER).unwrap().0.to_owned() + MARKER;
    let explanations = explanations();
    for (severity, title) in
        [(Severity::Error, "Errors"), (Severity::Warning, "Warnings"), (Severity::Hint, "Hints")]
    {
        page += &format!("\n## {title}\n");
        for (code, text) in explanations.iter().filter(|it| it.0.severity() == severity) {
            page += &format!("\n### `{}`\n\n{text}\n", code.name());
        }
    }
    expect_test::expect_file![path].assert_eq(&page);
}

#[test]
fn each_example_shows_its_code_and_no_other() {
    let examples = examples();
    // These depend on the files around a script, and not on its text.
    let without = [Code::FileEncoding, Code::LibraryElsewhere, Code::CannotRun];
    assert_eq!(examples.len() + without.len(), Code::ALL.len());
    for (code, example) in examples {
        let found = findings(&example, FileKind::Script);
        assert!(!found.is_empty(), "{code:?}");
        assert!(
            found.iter().all(|it| (it.code, it.severity) == (code, code.severity())),
            "{found:#?}"
        );
    }
}
