//! One cell: which of its text is Singular code, and what its last run left.

use ropey::Rope;
use serde::{Deserialize, Serialize};

use crate::script::Part;

/// Jupyter's tags for a cell that is not run, and for one that may stop with an error.
pub const SKIP_TAG: &str = "skip-execution";
pub const MAY_FAIL_TAG: &str = "raises-exception";

/// What a Jupyter file remembers of a cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LastRun {
    /// Its place in the file, from 1.
    pub number: Option<usize>,
    /// Its place in the order of execution.
    pub count: Option<u64>,
    pub stored: Stored,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stored {
    #[default]
    Nothing,
    Text(String),
    /// A kernel that drives Singular through a terminal keeps only what the cell's last line printed.
    OfLastLine(String),
    Error,
    /// The author expects that the cell may stop with an error.
    MayFail,
}

/// How to find the Singular code in a code cell of the given language.
pub fn cell_reader(language: &str) -> fn(Rope) -> Part {
    if language.eq_ignore_ascii_case("singular") { kernel_cell } else { magic_cell }
}

/// A cell that is prose, or raw text.
pub fn other_cell(text: Rope) -> Part {
    Part { code: Vec::new(), ..Part::whole(text) }
}

fn kernel_cell(text: Rope) -> Part {
    // The Singular kernel hands these cells to Python.
    let is_python =
        ["@python", "@widget"].iter().any(|mark| text.chars().take(mark.len()).eq(mark.chars()));
    if is_python { other_cell(text) } else { Part::whole(text) }
}

fn magic_cell(text: Rope) -> Part {
    let first = text.lines().enumerate().find(|(_, line)| !line.chars().all(char::is_whitespace));
    match first {
        Some((index, line))
            if String::from(line).split_whitespace().next() == Some("%%singular") =>
        {
            let code = text.line_to_byte(index + 1)..text.len_bytes();
            Part { code: vec![code], is_sage: true, ..Part::whole(text) }
        }
        _ => other_cell(text),
    }
}
