//! Runs the cells whose outcome is not known yet, each within a limit of time.

use std::collections::{HashMap, HashSet, VecDeque};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use lasker_project::Stamps;
use lasker_project::script::Script;
use tokio::time::{Instant, timeout_at};

use crate::cells::outcome::{Cause, Outcome};
use crate::cells::plan::{Plan, PlannedCell};
use crate::cells::session::{Event, Obstacle, Request};
use crate::compute::cache::Cache;
use crate::findings::Finding;
use crate::limits::{Limits, Stop};
use crate::worker::{Order, Worker};

/// Sets the entries of the disk cache apart from those of other kinds. An outcome is one version's
/// word: the next may run what this one refuses, or find what this one misses.
const CACHE_KIND: &str = concat!("cell, by ", env!("CARGO_PKG_VERSION"));

/// The outcomes of one notebook's cells, by their keys, with the files that each has read.
#[derive(Default)]
pub(crate) struct Memory {
    outcomes: Mutex<HashMap<String, (Outcome, Stamps)>>,
    /// Those of the last run. What met them is tried again only under others.
    limits: Mutex<Limits>,
}

/// How a run is limited, and the names of the options that raise the limits of time and of memory.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    /// The time is for each cell.
    pub(crate) limits: Limits,
    pub(crate) options: [&'static str; 2],
}

impl Memory {
    fn lock(&self) -> MutexGuard<'_, HashMap<String, (Outcome, Stamps)>> {
        self.outcomes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.lock().is_empty()
    }

    pub(crate) fn any(&self, test: impl Fn(&Outcome) -> bool) -> bool {
        self.lock().values().any(|(outcome, _)| test(outcome))
    }

    pub(crate) fn files_read(&self) -> Stamps {
        let mut all = Stamps::default();
        self.lock().values().for_each(|(_, files)| all.merge(files));
        all
    }

    /// The findings of those cells that have not changed since they ran. `reported` are the checker's.
    pub(crate) fn findings(
        &self,
        plan: &Plan,
        script: &Script,
        reported: &[Finding],
    ) -> Vec<Finding> {
        let known = self.lock();
        plan.findings(
            script,
            |key| {
                known
                    .get(key)
                    .filter(|(_, files)| files.are_current(plan.resolver.buffers()))
                    .map(|(outcome, _)| outcome)
            },
            reported,
        )
    }

    /// Learns the outcome of every cell, and returns how many it had to run for that. `report` gets
    /// the number of cells that are known, each time it grows. Dropping the future ends the run.
    pub(crate) async fn refresh(
        &self,
        plan: &Plan,
        allowance: Allowance,
        report: impl Fn(usize),
    ) -> usize {
        let before = std::mem::replace(
            &mut *self.limits.lock().unwrap_or_else(PoisonError::into_inner),
            allowance.limits,
        );
        if before != allowance.limits {
            self.lock().retain(|_, (outcome, _)| !outcome.met_limit());
        }
        let cache = Cache::open();
        let mut waiting = self.recall(plan, cache.as_ref());
        let count = waiting.len();
        tracing::info!("{count} of {} cells have to run", plan.len());
        let finish = |waiting: &mut VecDeque<&PlannedCell>, outcome: Outcome, files: Stamps| {
            let Some(cell) = waiting.pop_front() else { return };
            // A limit or a crash may have been the machine's doing.
            if let Some(cache) = cache
                .as_ref()
                .filter(|_| !matches!(outcome.cause(), Some(Cause::Limit | Cause::Crash)))
            {
                cache.put(&[CACHE_KIND, &cell.key], &(&outcome, &files));
            }
            self.lock().insert(cell.key.clone(), (outcome, files));
            report(plan.len() - waiting.len());
        };
        let mut obstacles = Vec::new();
        while !waiting.is_empty() {
            let request = plan.request(waiting.iter().copied(), &obstacles);
            let mut statement = None;
            let ended = work(plan, request, allowance.limits, &mut statement, |outcome, files| {
                finish(&mut waiting, outcome, files)
            });
            let Err(stop) = ended.await else { break };
            let cause = if matches!(stop, Stop::Time(_) | Stop::Memory(_)) {
                Cause::Limit
            } else {
                Cause::Crash
            };
            let message = stop.explain(allowance.options);
            match statement {
                Some(code) => obstacles.push(Obstacle { code, cause, message }),
                // Later cells may need only the quick statements of this one, so it is no obstacle yet.
                None => finish(
                    &mut waiting,
                    Outcome::Stopped { cause, message, bytes: 0..0, calls: Vec::new() },
                    Stamps::default(),
                ),
            }
        }
        count
    }

    /// Keeps the outcomes that still hold, adds those from the disk, and returns the cells that have none.
    fn recall<'a>(&self, plan: &'a Plan, cache: Option<&Cache>) -> VecDeque<&'a PlannedCell> {
        let keys: HashSet<_> = plan.cells.iter().map(|cell| &cell.key).collect();
        let mut known = self.lock();
        for key in &keys {
            if !known.contains_key(*key) {
                known.extend(
                    cache
                        .and_then(|cache| cache.get(&[CACHE_KIND, key]))
                        .map(|entry| ((*key).clone(), entry)),
                );
            }
        }
        known.retain(|key, (outcome, files)| {
            keys.contains(key)
                && files.are_current(plan.resolver.buffers())
                && outcome.cause() != Some(Cause::Crash)
        });
        plan.cells.iter().filter(|cell| !known.contains_key(&cell.key)).collect()
    }
}

/// Runs one worker. If it is stopped, `statement` is the one that it was running for a later cell, if any.
async fn work(
    plan: &Plan,
    request: Request,
    limits: Limits,
    statement: &mut Option<Range<usize>>,
    mut finish: impl FnMut(Outcome, Stamps),
) -> Result<(), Stop> {
    let mut worker = Worker::start(&Order::RunCells(request), Limits { time: None, ..limits })?;
    loop {
        let deadline = limits.time.and_then(|time| Some((time, Instant::now().checked_add(time)?)));
        let event = match deadline {
            Some((time, at)) => {
                timeout_at(at, worker.next()).await.unwrap_or(Err(Stop::Time(time)))
            }
            None => worker.next().await,
        };
        *statement = match event? {
            Some(Event::Started(code)) => code,
            Some(Event::Finished(outcome, files)) => {
                finish(outcome, files);
                None
            }
            Some(Event::Blocked(obstacle, files)) => {
                finish(plan.blocked_by(obstacle), files);
                None
            }
            None => return Ok(()),
        };
    }
}
