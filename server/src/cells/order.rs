//! Finds cells that were run out of order, where that changes what they mean.
//!
//! The cells are joined twice: as on the page, and by their execution counts. A cell means the same
//! in both if it depends on the same statements.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use lasker_analysis::{Related, Severity};
use lasker_interp::Outline;
use lasker_project::notebook::codes::OUT_OF_ORDER;
use lasker_project::notebook::{Cell, place};
use lasker_project::script::{Script, text_range};

use crate::findings::Finding;
use crate::wording::counted;

/// The first byte in the script, and the end.
type Statement = (usize, usize);

/// For each cell, by its first byte, the statements that it depends on when the cells run in this order.
fn needs(script: &Script, cells: &[&Cell]) -> BTreeMap<usize, BTreeSet<Statement>> {
    let mut text = String::new();
    let mut placed: Vec<Range<usize>> = Vec::new();
    for cell in cells {
        let start = text.len();
        text.extend([&script.text()[cell.code.clone()], "\n"]);
        placed.push(start..text.len());
    }
    let outline = Outline::new(&text);
    let in_script = |statement: Range<usize>| {
        let index = placed.partition_point(|cell| cell.end <= statement.start);
        let start = cells[index].code.start + statement.start - placed[index].start;
        (start, (start + statement.len()).min(cells[index].code.end))
    };
    // Loading a library again changes nothing.
    let matters = |statement: &Range<usize>| !text[statement.clone()].starts_with("LIB");
    let of = |code: &Range<usize>| {
        outline.needed_by(code.clone()).into_iter().filter(matters).map(in_script).collect()
    };
    cells.iter().zip(&placed).map(|(cell, code)| (cell.code.start, of(code))).collect()
}

/// One finding for each cell that ran at the wrong time, on the first cell whose meaning that changed.
pub(crate) fn out_of_order(script: &Script, cells: &[Cell]) -> Vec<Finding> {
    let on_page: Vec<_> = cells.iter().filter(|cell| cell.last_run.count.is_some()).collect();
    if on_page.is_sorted_by_key(|cell| cell.last_run.count) {
        return Vec::new();
    }
    let mut as_run = on_page.clone();
    as_run.sort_by_key(|cell| cell.last_run.count);
    let (meant, got) = (needs(script, &on_page), needs(script, &as_run));
    let cell_of = |statement: &Statement| {
        on_page[on_page.partition_point(|cell| cell.code.start <= statement.0) - 1]
    };

    let mut by_culprit: BTreeMap<usize, (Finding, usize)> = BTreeMap::new();
    for cell in &on_page {
        let (meant, got) = (&meant[&cell.code.start], &got[&cell.code.start]);
        let too_late =
            meant.iter().find(|statement| cell_of(statement).last_run.count > cell.last_run.count);
        let Some(statement) = too_late.or_else(|| got.difference(meant).last()) else { continue };
        let culprit = cell_of(statement).code.start;
        let name = place(script, cells, statement.0);
        let (message, label) = if too_late.is_some() {
            (
                format!("this cell was last run before {name}, which it depends on"),
                "this was run later",
            )
        } else if culprit > cell.code.start {
            (
                format!(
                    "this cell was last run after {name}, which stands below it and changes what it uses"
                ),
                "this was run first",
            )
        } else {
            (
                format!(
                    "this cell used what {name} left, which a later cell replaces when all run from the top"
                ),
                "it saw this",
            )
        };
        let finding = Finding {
            help: Some("restart the kernel and run all cells".into()),
            related: vec![Related {
                range: text_range(statement.0..statement.1),
                message: label.into(),
            }],
            ..Finding::new(OUT_OF_ORDER, Severity::Warning, cell.anchor(script), message)
        };
        by_culprit.entry(culprit).and_modify(|(_, others)| *others += 1).or_insert((finding, 0));
    }
    let with_note = |(mut finding, others): (Finding, usize)| {
        finding.notes.extend(
            (others > 0).then(|| format!("the same holds for {} below", counted(others, "cell"))),
        );
        finding
    };
    by_culprit.into_values().map(with_note).collect()
}
