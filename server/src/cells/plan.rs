//! What each cell depends on, and so when an earlier outcome still holds.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;

use lasker_analysis::Severity;
use lasker_analysis::slices::{Key, Slices};
use lasker_project::Resolver;
use lasker_project::notebook::Cell;
use lasker_project::script::Script;

use super::graph::Graph;
use super::outcome::{Cause, Outcome};
use super::session::{Obstacle, Request, Step};
use crate::compute::cache::digest;
use crate::findings::Finding;

pub(crate) struct Plan {
    source: Arc<str>,
    slices: Arc<Slices>,
    pub(crate) resolver: Resolver,
    pub(crate) cells: Vec<PlannedCell>,
}

pub(crate) struct PlannedCell {
    cell: Cell,
    /// Stands for all that its outcome depends on, but for the data that it reads.
    pub(crate) key: String,
}

impl Plan {
    /// `slices` are those of the script.
    pub(crate) fn new(
        script: &Script,
        cells: &[Cell],
        slices: Arc<Slices>,
        resolver: &Resolver,
    ) -> Self {
        let source = script.text().clone();
        // What was read on request must not show where nobody has asked.
        let surroundings = digest(&[&resolver.key(), &resolver.is_unasked().to_string()]);
        let plan = |cell: &Cell| {
            let stored = serde_json::to_string(&cell.last_run.stored).unwrap_or_default();
            let meaning = format!("{:?}", slices.key_of_code(cell.code.clone()));
            // An outcome has bytes of the cell, so spacing and comments count here.
            let code = source[cell.code.clone()].trim_end();
            PlannedCell {
                cell: cell.clone(),
                key: digest(&[&surroundings, &stored, &meaning, code]),
            }
        };
        let has_code = |cell: &&Cell| !source[cell.code.clone()].trim().is_empty();
        let cells = cells.iter().filter(has_code).map(plan).collect();
        Self { source, slices, resolver: resolver.clone(), cells }
    }

    /// What a worker needs to run these cells.
    pub(crate) fn request<'a>(
        &self,
        cells: impl Iterator<Item = &'a PlannedCell>,
        obstacles: &[Obstacle],
    ) -> Request {
        let step = |PlannedCell { cell, .. }: &PlannedCell| Step {
            code: cell.code.clone(),
            stored: cell.last_run.stored.clone(),
        };
        Request {
            source: self.source.clone(),
            resolver: self.resolver.clone(),
            graph: Graph::of(&self.slices),
            steps: cells.map(step).collect(),
            obstacles: obstacles.to_vec(),
        }
    }

    /// The outcome of a cell that needs a statement which did not run.
    pub(crate) fn blocked_by(&self, Obstacle { code, cause, message }: Obstacle) -> Outcome {
        Outcome::Blocked { statement: self.slices.key_of_code(code), cause, message }
    }

    fn statements_by_key(&self) -> HashMap<Key, Range<usize>> {
        let statements = self.slices.graph().filter_map(|(statement, _)| statement);
        statements.map(|code| (self.slices.key_of_code(code.clone()), code)).collect()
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
        let statements = LazyCell::new(|| self.statements_by_key());
        let errors = reported.iter().filter(|finding| finding.severity == Severity::Error);
        let errors: BTreeSet<usize> = errors.map(|finding| finding.range.start().into()).collect();
        let of = |planned: &PlannedCell| {
            let outcome = outcome(&planned.key)?;
            let find = |key: &Key| statements.get(key).cloned();
            let finding = outcome.finding(script, &cells, &planned.cell, find)?;
            let first_error = errors.range(planned.cell.code.start..).next();
            let is_explained = matches!(outcome, Outcome::Stopped { cause: Cause::Script, .. })
                && first_error.is_some_and(|start| *start <= finding.range.end().into());
            (!is_explained).then_some(finding)
        };
        self.cells.iter().filter_map(of).collect()
    }
}
