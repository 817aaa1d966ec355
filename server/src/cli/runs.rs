//! `lasker check --run`: runs the cells of each file, and remembers their outcomes for `--watch`.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use lasker_analysis::{Libraries, Severity};
use lasker_project::notebook::codes::NOT_CHECKED;
use lasker_project::{Config, Resolver, Source, Stamps, files};

use super::LimitOptions;
use super::console::Progress;
use crate::cells::outcome::Outcome;
use crate::cells::plan::Plan;
use crate::failure::{Failure, Status};
use crate::findings::Finding;
use crate::limits::Size;
use crate::rerun::{Allowance, Memory};

/// A check has to end, so unlike other commands it has limits unless told otherwise.
const SECONDS_A_CELL: f64 = 60.0;
const MEMORY: Size = Size(4 << 30);

const TICK: Duration = Duration::from_millis(100);

pub(super) struct Runs {
    allowance: Allowance,
    /// Locked during a run, so that files take turns and each has the limits to itself.
    memories: Mutex<HashMap<PathBuf, Memory>>,
    /// Set when a file has changed during the check, which ends all runs.
    pub(super) is_outdated: AtomicBool,
}

/// What running one file showed.
pub(super) struct Ran {
    pub(super) findings: Vec<Finding>,
    /// How many cells were run, and how many there are.
    pub(super) cells: [usize; 2],
    /// The exit status if a cell was not checked, since it has not passed either.
    pub(super) unchecked: Option<Status>,
}

impl Runs {
    pub(super) fn new(limits: LimitOptions) -> Self {
        let limits = LimitOptions {
            timeout: limits.timeout.or(Some(SECONDS_A_CELL)),
            memory: limits.memory.or(Some(MEMORY)),
            ..limits
        };
        let allowance = Allowance { limits: limits.into(), options: super::LIMIT_FLAGS };
        Self { allowance, memories: Mutex::default(), is_outdated: AtomicBool::new(false) }
    }

    fn memories(&self) -> MutexGuard<'_, HashMap<PathBuf, Memory>> {
        self.memories.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn files_read(&self) -> Stamps {
        let mut all = Stamps::default();
        self.memories().values().for_each(|memory| all.merge(&memory.files_read()));
        all
    }

    /// `reported` are the checker's findings in this file.
    pub(super) fn run(
        &self,
        source: &Source,
        resolver: &Resolver,
        libraries: &dyn Libraries,
        config: &Config,
        reported: &[Finding],
    ) -> Result<Ran, Failure> {
        let slices = lasker_interp::slices(&lasker_syntax::parse(source.script.text()), libraries);
        let plan = Plan::new(&source.script, &source.cells, slices.into(), resolver);
        let mut memories = self.memories();
        let memory = memories.entry(source.path.clone()).or_default();
        let name = super::console::inert(&files::display(&source.path));
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        let ran = runtime.map_err(|error| Failure::io("run", &name, &error))?.block_on(async {
            let known = std::cell::Cell::new(0);
            let mut run =
                std::pin::pin!(memory.refresh(&plan, self.allowance, |count| known.set(count)));
            let mut progress = Progress::new();
            while !self.is_outdated.load(Ordering::Relaxed) {
                match tokio::time::timeout(TICK, &mut run).await {
                    Ok(count) => return count,
                    Err(_) => progress.show(&format!(
                        "running {name}: {} of {} cells",
                        known.get(),
                        plan.len()
                    )),
                }
            }
            0
        });
        let findings = memory.findings(&plan, &source.script, reported);
        let findings: Vec<_> =
            findings.into_iter().filter_map(|finding| finding.at_level(config)).collect();
        let unchecked = match findings
            .iter()
            .any(|finding| finding.code == NOT_CHECKED && finding.severity > Severity::Hint)
        {
            true if memory.any(Outcome::met_limit) => Some(Status::Limit),
            true => Some(Status::Faulty),
            false => None,
        };
        Ok(Ran { findings, cells: [ran, plan.len()], unchecked })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;

    #[test]
    fn a_cell_has_limits_unless_they_are_lifted() {
        let limits = |timeout, memory| {
            Runs::new(LimitOptions { timeout, memory, threads: None }).allowance.limits
        };
        assert_eq!(limits(None, None), Limits::new(60.0, Size(4 << 30), 0));
        assert_eq!(limits(Some(0.0), Some(Size(0))), Limits::default());
    }
}
