//! The unasked run of a document: the statements of which nothing is known, and what they need.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use lasker_analysis::FileKind;
use lasker_project::Stamps;
use tokio::time::{Instant, sleep, sleep_until, timeout_at};

use super::Picture;
use crate::compute::schedule::Schedule;
use crate::limits::{Limits, Stop};
use crate::lsp::Server;
use crate::lsp::jobs::ROUND;
use crate::lsp::snapshot::Snapshot;
use crate::values::run::{Event, Request};
use crate::values::{Cause, Halt, Record};
use crate::worker::{Order, Worker};

/// What a statement gets at first, so that a slow one keeps no quick one waiting for long.
const FIRST_TRY: Duration = Duration::from_millis(100);
/// How long after its time a statement that has not heeded the interrupt is killed.
const GRACE: Duration = Duration::from_millis(250);
/// How long new values wait for others. After a refresh the next one has to wait, so an early one
/// would hold up the end of a short run.
const GATHERING: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lsp) enum Patience {
    /// A statement that is not quick is postponed.
    Little,
    WholeBudget,
}

/// One worker's part of the run.
struct Stretch<'a> {
    server: &'a Server,
    snapshot: &'a Arc<Snapshot>,
    budget: Duration,
    time_if_wanted: Duration,
    files: Arc<Stamps>,
    /// The running step, and whether it is wanted.
    running: Option<(usize, bool)>,
    oldest_news: Option<Instant>,
}

impl Picture<'_> {
    fn schedule(mut self, patience: Patience) -> Option<Schedule> {
        if patience == Patience::WholeBudget {
            for record in &mut self.records {
                record.take_if(|record| record.cause() == Some(Cause::Postponed));
            }
            self = Self::new(self.snapshot, self.slices, self.steps, self.records);
        }
        let is_wanted = |index: &usize| {
            let step = &self.steps[*index];
            let is_open = (self.records[*index].as_ref())
                .is_none_or(|record| record.lacks_output && self.obstacles.let_print(step));
            is_open && step.statement.is_some() && self.obstacles.of(*index).is_none()
        };
        let wanted: Vec<_> = (0..self.steps.len()).filter(is_wanted).collect();
        (!wanted.is_empty()).then(|| Schedule::for_output(self.steps, &wanted, &self.obstacles))
    }
}

/// After this long no statement begins. It grows with a budget of more than a second.
fn round_for(budget: Duration) -> Duration {
    ROUND.mul_f64(budget.as_secs_f64().max(1.0))
}

impl Server {
    /// Runs until all is known that can be with this patience, or the round is over. Nothing of the
    /// script runs before `start`, but the run is made ready.
    pub(in crate::lsp) async fn run_values(
        &self,
        snapshot: &Arc<Snapshot>,
        patience: Patience,
        start: Instant,
    ) {
        let _turn = self.turns.values(patience).await;
        let limits = snapshot.settings().budget();
        let budget = limits.time.unwrap_or_default();
        let end = Instant::now() + round_for(budget);
        let time_if_wanted =
            if patience == Patience::Little { budget.min(FIRST_TRY) } else { budget };
        while Instant::now() < end {
            let planned = snapshot.clone();
            let plan = self.off_thread(move |server| {
                let is_script =
                    planned.project.libraries().kind(planned.parse()) == FileKind::Script;
                let schedule = is_script.then(|| server.picture(&planned).schedule(patience))??;
                Some((schedule, planned.project.resolver().unasked()))
            });
            let Ok(Some((schedule, resolver))) = plan.await else { break };
            let source = snapshot.script.text().clone();
            // It has run within the budget before, and must not fail now by a hair.
            let time_if_needed = 2 * budget;
            let request = Request { source, resolver, schedule, time_if_wanted, time_if_needed };
            let (files, running, oldest_news) = (Arc::default(), None, None);
            let mut stretch = Stretch {
                server: self,
                snapshot,
                budget,
                time_if_wanted,
                files,
                running,
                oldest_news,
            };
            let goes_on =
                stretch.follow(request, Limits { time: None, ..limits }, start..end).await;
            stretch.announce();
            if !goes_on {
                break;
            }
        }
        self.publish_run_time_errors(snapshot);
    }
}

impl Stretch<'_> {
    /// Says whether another worker should take over.
    async fn follow(
        &mut self,
        request: Request,
        limits: Limits,
        Range { start, end }: Range<Instant>,
    ) -> bool {
        tracing::info!("unasked: the values of {}", self.snapshot.uri.as_str());
        let time_if_needed = request.time_if_needed;
        let Ok(mut worker) = Worker::start(&Order::RunValues(request), limits) else {
            return false;
        };
        if Instant::now() < start {
            sleep_until(start).await;
        }
        let (mut deadline, mut last_advance) = (end, Instant::now());
        loop {
            let wake = self.oldest_news.map_or(deadline, |since| deadline.min(since + GATHERING));
            match timeout_at(wake, worker.next()).await {
                Ok(Ok(Some(Event::Begun(step, _)))) if Instant::now() > end => {
                    // If the round has gone on what was known, each further one would too.
                    let round = round_for(self.budget);
                    if last_advance.elapsed() > round / 2 {
                        self.running = Some((step, false));
                        let message = format!("stopped after {} s in all", round.as_secs());
                        self.conclude(Record::halted(Cause::Limit, message));
                    }
                    return false;
                }
                Ok(Ok(Some(Event::Begun(step, is_wanted)))) => {
                    self.running = Some((step, is_wanted));
                    let time = if is_wanted { self.time_if_wanted } else { time_if_needed };
                    deadline = Instant::now() + time + GRACE;
                }
                Ok(Ok(Some(Event::Read(files)))) => {
                    if !files.are_current(self.snapshot.project.resolver().buffers()) {
                        // It may be a file that is being written.
                        sleep(GRACE).await;
                        return true;
                    }
                    self.server.workspace().shelf.seen().merge(&files);
                    self.files = Arc::new(files);
                }
                Ok(Ok(Some(Event::Ended(record)))) => {
                    if matches!(self.running, Some((_, true))) {
                        last_advance = Instant::now();
                    }
                    self.conclude(record);
                    deadline = end.max(deadline);
                }
                Ok(Ok(None)) => return false,
                Ok(Err(stop)) => return self.blame(&stop),
                Err(_) if wake < deadline => {}
                Err(_) => return self.blame(&Stop::Time(self.budget)),
            }
            if self.oldest_news.is_some_and(|since| since.elapsed() >= GATHERING) {
                self.announce();
                self.server.publish_run_time_errors(self.snapshot);
            }
        }
    }

    /// Says whether a statement was running, which is then not tried again.
    fn blame(&mut self, stop: &Stop) -> bool {
        let was_running = self.running.is_some();
        let message = match stop {
            Stop::Time(_) => String::new(),
            Stop::Memory(Some(size)) => format!("stopped at {size} of memory"),
            other => format!("stopped: {}", other.explain(crate::lsp::settings::LIMIT_SETTINGS)),
        };
        self.conclude(Record::halted(Cause::Limit, message));
        was_running
    }

    fn conclude(&mut self, mut record: Record<usize>) {
        let Some((step, is_wanted)) = self.running.take() else { return };
        let is_late = |halt: &Halt<usize>| halt.cause == Cause::Limit && halt.message.is_empty();
        match &mut record.halt {
            Some(halt) if !is_late(halt) => {}
            Some(_) if is_wanted && self.time_if_wanted < self.budget => {
                record = Record::halted(Cause::Postponed, String::new());
            }
            Some(halt) => halt.message = format!("stopped after {} s", self.budget.as_secs_f64()),
            None if !is_wanted => return,
            None => {}
        }
        let sites = self.snapshot.sites();
        let place = |start| {
            let spot = sites.slices.spot_at(start).filter(|spot| spot.range.start == start)?;
            Some(sites.slices.place_of(spot))
        };
        if let Some(key) = sites.steps().1[step] {
            let record = record.placed(place);
            self.server.state().results.values.insert(key, record, self.files.clone());
            self.oldest_news.get_or_insert_with(Instant::now);
        }
    }

    fn announce(&mut self) {
        if self.oldest_news.take().is_some() {
            self.server.results_changed(&self.snapshot.uri);
        }
    }
}
