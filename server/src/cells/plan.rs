//! What each cell depends on, and so when an earlier outcome still holds.

use std::ops::Range;
use std::sync::Arc;

use lasker_analysis::Severity;
use lasker_interp::Outline;
use lasker_project::Resolver;
use lasker_project::notebook::Cell;
use lasker_project::script::{Script, text_range};

use super::outcome::{Cause, Outcome};
use super::session::Step;
use crate::compute::cache::digest;
use crate::findings::Finding;

pub(crate) struct Plan {
    pub(crate) source: Arc<str>,
    pub(crate) resolver: Resolver,
    pub(crate) cells: Vec<PlannedCell>,
}

pub(crate) struct PlannedCell {
    cell: Cell,
    /// The earlier statements that it depends on, in order.
    needs: Vec<Range<usize>>,
    /// Stands for all that its outcome depends on, but for the files that it reads.
    pub(crate) key: String,
}

impl Plan {
    pub(crate) fn new(script: &Script, cells: &[Cell], resolver: &Resolver) -> Self {
        let source = script.text().clone();
        let outline = Outline::new(&source);
        let folders = resolver.key();
        let plan = |cell: &Cell| {
            let needs = outline.needed_by(cell.code.clone());
            let stored = serde_json::to_string(&cell.last_run.stored).unwrap_or_default();
            let code =
                needs.iter().chain([&cell.code]).map(|bytes| source[bytes.clone()].trim_end());
            let key =
                digest(&[folders.as_str(), &stored].into_iter().chain(code).collect::<Vec<_>>());
            PlannedCell { cell: cell.clone(), needs, key }
        };
        let cells = cells
            .iter()
            .filter(|cell| !source[cell.code.clone()].trim().is_empty())
            .map(plan)
            .collect();
        Self { source, resolver: resolver.clone(), cells }
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The findings of the cells whose outcome is known. Where the checker has `reported` an error,
    /// it has explained better why the run stopped.
    pub(crate) fn findings<'a>(
        &self,
        script: &Script,
        outcome: impl Fn(&str) -> Option<&'a Outcome>,
        reported: &[Finding],
    ) -> Vec<Finding> {
        let cells: Vec<_> = self.cells.iter().map(|planned| planned.cell.clone()).collect();
        let of = |planned: &PlannedCell| {
            let outcome = outcome(&planned.key)?;
            let finding = outcome.finding(script, &cells, &planned.cell, &planned.needs)?;
            let until_here = text_range(planned.cell.code.start..finding.range.end().into());
            let explains = |other: &Finding| {
                other.severity == Severity::Error
                    && until_here.contains_inclusive(other.range.start())
            };
            let is_explained = matches!(outcome, Outcome::Stopped { cause: Cause::Script, .. })
                && reported.iter().any(explains);
            (!is_explained).then_some(finding)
        };
        self.cells.iter().filter_map(of).collect()
    }
}

impl PlannedCell {
    pub(crate) fn step(&self) -> Step {
        Step {
            code: self.cell.code.clone(),
            needs: self.needs.clone(),
            stored: self.cell.last_run.stored.clone(),
        }
    }
}
