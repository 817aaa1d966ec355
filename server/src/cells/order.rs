//! Finds cells that were run out of order, where that changes what they mean.
//!
//! The cells are joined twice: as on the page, and by their execution counts. A cell means the same
//! in both if it depends on the same statements.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use lasker_analysis::slices::{Key, Slices};
use lasker_analysis::{Libraries, Related, Severity};
use lasker_project::notebook::codes::OUT_OF_ORDER;
use lasker_project::notebook::{Cell, place};
use lasker_project::script::{Script, text_range};

use super::graph::Graph;
use crate::findings::Finding;
use crate::wording::counted;

/// The first byte in the script, and the end.
type Statement = (usize, usize);

/// The cells joined in one order.
struct Joined<'a> {
    cells: &'a [&'a Cell],
    text: String,
    /// Where each of the cells lies in the text, and its index by its first byte in the script.
    placed: Vec<Range<usize>>,
    indices: HashMap<usize, usize>,
    slices: Slices,
    graph: Graph,
}

impl<'a> Joined<'a> {
    fn new(script: &Script, cells: &'a [&'a Cell], libraries: &dyn Libraries) -> Self {
        let mut text = String::new();
        let mut placed = Vec::new();
        for cell in cells {
            let start = text.len();
            text.extend([&script.text()[cell.code.clone()], "\n"]);
            placed.push(start..text.len());
        }
        let indices = cells.iter().map(|cell| cell.code.start).zip(0..).collect();
        let slices = lasker_interp::slices(&lasker_syntax::parse(&text), libraries);
        Self { cells, text, placed, indices, graph: Graph::of(&slices), slices }
    }

    fn code_of(&self, cell: &Cell) -> Range<usize> {
        self.placed[self.indices[&cell.code.start]].clone()
    }

    fn key(&self, cell: &Cell) -> Key {
        self.slices.key_of_code(self.code_of(cell))
    }

    /// The statements that a cell depends on, in the order of the script.
    fn needs(&self, cell: &Cell) -> Vec<Statement> {
        let is_needed = self.graph.needed_by([self.graph.within(&self.code_of(cell))]);
        let needed = self.graph.nodes.iter().zip(is_needed).filter(|(_, is_needed)| *is_needed);
        let mut index = 0;
        let in_script = |statement: &Range<usize>| {
            while self.placed[index].end <= statement.start {
                index += 1;
            }
            let code = &self.cells[index].code;
            let start = code.start + statement.start - self.placed[index].start;
            (start, (start + statement.len()).min(code.end))
        };
        // Loading a library again changes nothing.
        let matters = |statement: &&Range<usize>| !self.text[statement.start..].starts_with("LIB");
        let statements = needed.filter_map(|(node, _)| node.statement.as_ref()).filter(matters);
        let mut needs: Vec<_> = statements.map(in_script).collect();
        // This sort takes one pass over what is nearly in order.
        needs.sort();
        needs
    }
}

/// One finding for each cell that ran at the wrong time, on the first cell whose meaning that changed.
pub(crate) fn out_of_order(
    script: &Script,
    cells: &[Cell],
    libraries: &dyn Libraries,
) -> Vec<Finding> {
    let on_page: Vec<_> = cells.iter().filter(|cell| cell.last_run.count.is_some()).collect();
    if on_page.is_sorted_by_key(|cell| cell.last_run.count) {
        return Vec::new();
    }
    let mut as_run = on_page.clone();
    as_run.sort_by_key(|cell| cell.last_run.count);
    let [meant, got] = [&on_page, &as_run].map(|cells| Joined::new(script, cells, libraries));
    let cell_of = |statement: &Statement| {
        on_page[on_page.partition_point(|cell| cell.code.start <= statement.0) - 1]
    };

    let mut by_culprit: BTreeMap<usize, (Finding, usize)> = BTreeMap::new();
    for cell in on_page.iter().filter(|cell| meant.key(cell) != got.key(cell)) {
        let (meant, got) = (meant.needs(cell), got.needs(cell));
        let too_late =
            meant.iter().find(|statement| cell_of(statement).last_run.count > cell.last_run.count);
        let foreign = || got.iter().rfind(|statement| meant.binary_search(statement).is_err());
        let Some(statement) = too_late.or_else(foreign) else { continue };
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
