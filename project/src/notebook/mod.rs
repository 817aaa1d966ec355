//! Notebooks: Jupyter files, and Markdown or Quarto with fenced blocks.
//!
//! Their cells share one state, so they become one [`Script`], which every other module treats like
//! any script. This module adds what only a notebook has: the order in which its cells were run, and
//! the outputs that they left.

mod cell;
mod fences;
mod ipynb;

use std::ops::Range;
use std::path::Path;

use lasker_syntax::TextRange;
use ropey::Rope;

pub use self::cell::{LastRun, MAY_FAIL_TAG, SKIP_TAG, Stored, cell_reader, other_cell};
use crate::script::{Part, Script, text_range};

/// The codes of the findings that come from running cells, for which `lasker.toml` can set levels.
pub mod codes {
    pub const OUT_OF_ORDER: &str = "out-of-order";
    pub const RUN_TIME: &str = "run-time";
    pub const FAILED_ASSUMPTION: &str = "failed-assumption";
    pub const STALE_OUTPUT: &str = "stale-output";
    pub const NOT_CHECKED: &str = "not-checked";

    pub(crate) const ALL: [&str; 5] =
        [OUT_OF_ORDER, RUN_TIME, FAILED_ASSUMPTION, STALE_OUTPUT, NOT_CHECKED];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Jupyter,
    Markdown,
}

/// A piece of a script that is run as one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cell {
    /// Bytes of the script.
    pub code: Range<usize>,
    pub last_run: LastRun,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "ipynb" => Some(Self::Jupyter),
            "md" | "markdown" | "qmd" | "rmd" => Some(Self::Markdown),
            _ => None,
        }
    }

    /// For a text without a telling name, such as standard input.
    pub(crate) fn by_content(text: &str) -> Option<Self> {
        let opens_object = text
            .trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with('"'));
        (opens_object && text.contains("\"nbformat\"")).then_some(Self::Jupyter)
    }

    /// The error completes "cannot read FILE: ".
    pub fn read(self, text: &str) -> Result<(Script, Vec<Cell>), String> {
        if self == Self::Markdown {
            let script = Script::new(vec![prose(text.into())]);
            let cells = blocks(&script);
            return Ok((script, cells));
        }
        let (parts, last_runs): (Vec<_>, Vec<_>) = ipynb::read(text)?.into_iter().unzip();
        let script = Script::new(parts);
        let cells = cells(&script)
            .into_iter()
            .zip(last_runs)
            .map(|(cell, last_run)| Cell { last_run, ..cell })
            .collect();
        Ok((script, cells))
    }
}

/// A Markdown or Quarto file, whose code is in its fenced blocks.
pub fn prose(text: Rope) -> Part {
    let blocks = fences::blocks(&String::from(&text));
    let failing = blocks.iter().filter(|block| block.may_fail).flat_map(|block| block.code.clone());
    let may_fail = failing.collect();
    let code = blocks.into_iter().flat_map(|block| block.code).collect();
    Part { code, may_fail, ..Part::whole(text) }
}

/// One cell for each part that has code. A plain script is a single cell.
pub fn cells(script: &Script) -> Vec<Cell> {
    let starts = script
        .parts()
        .iter()
        .enumerate()
        .filter_map(|(index, part)| Some((index, part.code.first()?.start)));
    cut_at(script, starts)
}

/// One cell for each fenced block of a script that [`prose`] gave.
pub fn blocks(script: &Script) -> Vec<Cell> {
    let blocks = script
        .parts()
        .first()
        .map(|part| fences::blocks(&String::from(&part.text)))
        .unwrap_or_default();
    let mut cells = cut_at(script, blocks.iter().map(|block| (0, block.code[0].start)));
    for (cell, _) in cells.iter_mut().zip(blocks).filter(|(_, block)| block.may_fail) {
        cell.last_run.stored = Stored::MayFail;
    }
    cells
}

/// Cuts the script before each of the given bytes of its parts.
fn cut_at(script: &Script, starts: impl Iterator<Item = (usize, usize)>) -> Vec<Cell> {
    let starts = starts.map(|(part, byte)| usize::from(script.nearest_offset(part, byte)));
    let cuts: Vec<_> = starts.chain([script.text().len()]).collect();
    cuts.windows(2)
        .map(|pair| Cell { code: pair[0]..pair[1], last_run: LastRun::default() })
        .collect()
}

impl Cell {
    pub fn new(code: Range<usize>, last_run: LastRun) -> Self {
        Self { code, last_run }
    }

    /// Where a finding about the whole cell is shown: on its last line of code, just above its output.
    pub fn anchor(&self, script: &Script) -> TextRange {
        let mut end = self.code.end;
        for line in script.text()[self.code.clone()].split_inclusive('\n').rev() {
            let start = end - line.trim_start().len();
            if !matches!(line.trim(), "" | ";") && !line.trim().starts_with("//") {
                return text_range(start..start + line.trim().len());
            }
            end -= line.len();
        }
        text_range(self.code.start..self.code.start)
    }
}

/// How a message names the place of a byte of the script: `cell 2`, or `line 14` of a single text.
pub fn place(script: &Script, cells: &[Cell], offset: usize) -> String {
    let Some(span) = script.span(text_range(offset..offset)) else { return String::new() };
    let part = &script.parts()[span.part];
    let in_file = || cells.iter().find(|cell| cell.code.contains(&offset))?.last_run.number;
    match part.cell.or_else(in_file) {
        Some(number) => format!("cell {number}"),
        None => format!("line {}", part.line_and_column(span.bytes.start).0),
    }
}
