//! The run that follows the save of a notebook, and what it leaves.
//!
//! The protocol carries no outputs, so those are read from the saved file, and go with the cell that
//! still has the same code.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use lasker_project::Source;
use lasker_project::notebook::{self, Cell, Format, LastRun};
use tokio::sync::Notify;
use tower_lsp_server::ls_types::{ProgressToken, Uri};

use super::Server;
use super::documents::Task;
use super::jobs::progress::Progress;
use super::project::path_of;
use super::settings::LIMIT_SETTINGS;
use super::snapshot::Snapshot;
use crate::cells::order::out_of_order;
use crate::cells::plan::Plan;
use crate::findings::Finding;
use crate::rerun::{Allowance, Memory};
use crate::wording::counted;

/// The least time between two reports of a run. Each covers all cells, so one a cell would be too many.
const PAUSE: Duration = Duration::from_millis(500);

/// How a document's cells lie in its texts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// Each is a text of its own.
    Synchronized,
    Fenced,
    /// JupyterLab joins them into one text.
    Joined,
}

/// What is known of a notebook from its last save.
#[derive(Clone)]
pub(super) struct Saved {
    layout: Layout,
    /// The code of each cell in the file, and its last run.
    last_runs: Arc<[(String, LastRun)]>,
    outcomes: Arc<Memory>,
}

/// A run after a save. Dropping it ends the run.
pub(super) struct Run {
    pub(super) token: ProgressToken,
    _task: Task,
}

impl Saved {
    fn cells(&self, snapshot: &Snapshot) -> Vec<Cell> {
        let text = snapshot.text();
        match self.layout {
            Layout::Fenced => notebook::blocks(&snapshot.script),
            Layout::Synchronized => {
                let mut unclaimed = HashMap::<&str, VecDeque<_>>::new();
                for (code, last_run) in self.last_runs.iter() {
                    unclaimed.entry(code).or_default().push_back(last_run);
                }
                let mut cells = notebook::cells(&snapshot.script);
                for cell in &mut cells {
                    let alike = unclaimed.get_mut(text[cell.code.clone()].trim_end());
                    if let Some(last_run) = alike.and_then(VecDeque::pop_front) {
                        cell.last_run = last_run.clone();
                    }
                }
                cells
            }
            Layout::Joined => {
                let mut from = 0;
                let find = |(code, last_run): &(String, LastRun)| {
                    let is_whole_lines = |start: &usize| {
                        let rest_of_line =
                            text[start + code.len()..].lines().next().unwrap_or_default();
                        (*start == 0 || text[..*start].ends_with('\n'))
                            && rest_of_line.trim().is_empty()
                    };
                    let start = text[from..]
                        .match_indices(code)
                        .map(|(start, _)| from + start)
                        .find(is_whole_lines)?;
                    from = start + code.len();
                    Some(Cell::new(start..from, last_run.clone()))
                };
                self.last_runs
                    .iter()
                    .filter(|(code, _)| !code.is_empty())
                    .filter_map(find)
                    .collect()
            }
        }
    }

    /// What the last save showed of the cells that have not changed since. `reported` are the checker's findings.
    pub(super) fn findings(&self, snapshot: &Snapshot, reported: &[Finding]) -> Vec<Finding> {
        if self.last_runs.is_empty() && self.outcomes.is_empty() {
            return Vec::new();
        }
        let cells = self.cells(snapshot);
        let mut findings = out_of_order(&snapshot.script, &cells, &snapshot.project.libraries());
        if snapshot.settings().run_on_save && !self.outcomes.is_empty() {
            let plan = plan(snapshot, &cells);
            findings.extend(self.outcomes.findings(&plan, &snapshot.script, reported));
        }
        findings
            .into_iter()
            .filter_map(|finding| finding.at_level(snapshot.project.config()))
            .collect()
    }
}

/// Saving is not asking, so the cells read only inside the project.
fn plan(snapshot: &Snapshot, cells: &[Cell]) -> Plan {
    let slices = snapshot.sites().slices.clone();
    Plan::new(&snapshot.script, cells, slices, &snapshot.project.resolver().unasked())
}

/// Empty if the document is no Jupyter file, or is not saved yet. A file that cannot be read has no
/// outputs to compare, and the editor itself says what is wrong with it.
fn read_last_runs(snapshot: &Snapshot) -> Arc<[(String, LastRun)]> {
    let path = path_of(&snapshot.uri)
        .filter(|path| Format::of(path) == Some(Format::Jupyter) && path.is_file());
    let Some(source) = path.and_then(|path| Source::read(&path).ok()) else {
        return Arc::default();
    };
    source
        .cells
        .into_iter()
        .map(|cell| (source.script.text()[cell.code].trim_end().into(), cell.last_run))
        .collect()
}

impl Server {
    pub(super) fn treat_as_notebook(&self, uri: &Uri, layout: Layout) {
        if let Some(document) = self.state().documents.get_mut(uri) {
            document.saved =
                Some(Saved { layout, last_runs: Arc::default(), outcomes: Arc::default() });
        }
        self.follow_file(uri, false);
    }

    /// Reads what a notebook's file has stored, and runs its cells if it `was_saved`.
    pub(super) fn follow_file(&self, uri: &Uri, was_saved: bool) {
        let mut state = self.state();
        let token = ProgressToken::String(format!("lasker/run/{}", state.jobs.new_id()));
        let Some(document) = state.documents.get_mut(uri) else { return };
        let (Some(saved), snapshot) = (document.saved.clone(), document.snapshot.clone()) else {
            return;
        };
        let runs = was_saved && snapshot.settings().run_on_save;
        let task =
            tokio::spawn(self.clone().read_and_run(snapshot, saved, runs.then(|| token.clone())));
        document.run = Some(Run { token, _task: Task(task.abort_handle()) });
    }

    async fn read_and_run(
        self,
        snapshot: Arc<Snapshot>,
        mut saved: Saved,
        run: Option<ProgressToken>,
    ) {
        if snapshot.text().is_empty() {
            return;
        }
        let (uri, limits, runs) =
            (snapshot.uri.clone(), snapshot.settings().limits(), run.is_some());
        let read = self.off_thread(move |_| {
            saved.last_runs = read_last_runs(&snapshot);
            let plan = runs.then(|| plan(&snapshot, &saved.cells(&snapshot)));
            (saved, plan)
        });
        let Ok((saved, plan)) = read.await else { return };
        if let Some(document) = self.state().documents.get_mut(&uri) {
            document.saved = Some(saved.clone());
        }
        if let Some((plan, token)) = plan.zip(run) {
            let cells = counted(plan.len(), "cell");
            let progress =
                Progress::begin(&self, token, "Check the notebook".into(), cells.clone());
            let allowance = Allowance { limits, options: LIMIT_SETTINGS };
            let has_news = Notify::new();
            let report = |known| {
                progress.set(format!("{known} of {cells}"));
                has_news.notify_one();
            };
            let keep_publishing = async {
                loop {
                    has_news.notified().await;
                    self.publish_diagnostics(&uri);
                    tokio::time::sleep(PAUSE).await;
                }
            };
            tokio::select! {
                _ = saved.outcomes.refresh(&plan, allowance, report) => {}
                () = keep_publishing => {}
            }
        }
        self.publish_diagnostics(&uri);
    }
}
