//! Values and cheap decompositions that appear by themselves, a moment after typing stops.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lasker_syntax::TextSize;
use tokio::sync::watch;
use tower_lsp_server::ls_types::{Position, Range, Uri};

use super::plan::{Plan, TOO_SLOW};
use crate::compute::Operation;
use crate::lsp::Server;
use crate::lsp::documents::Task;
use crate::lsp::results::Problem;
use crate::lsp::results::sites::{Site, Standing};
use crate::lsp::snapshot::Snapshot;
use crate::lsp::values::Patience;
use crate::values::{Cause, Holds};

/// How long typing must have stopped.
const PAUSE: Duration = Duration::from_millis(300);
/// The last part of that pause, in which the run is planned and its worker starts.
const PREPARATION: Duration = Duration::from_millis(30);
/// After this long a round ends, so that a script full of hard ideals does not keep a core busy.
/// The next edit or scroll starts another, from there.
pub(in crate::lsp) const ROUND: Duration = Duration::from_secs(20);
/// From an edit, how long hints wait for results if the client will not ask for them again.
const HINT_PATIENCE: Duration = Duration::from_millis(800);

/// One pass over the values of a document that have not been tried.
pub(in crate::lsp) struct Round {
    _task: Task,
    start: Instant,
    /// Closes when the task ends, however it does.
    running: watch::Receiver<()>,
}

impl Round {
    fn has_ended(&self) -> bool {
        self.running.has_changed().is_err()
    }
}

/// Repeats `step`, which says how long it worked, until it has no more to do or the round is over.
async fn for_one_round<F: Future<Output = Option<Duration>>>(mut step: impl FnMut() -> F) {
    let mut spent = Duration::ZERO;
    while spent < ROUND
        && let Some(time) = step().await
    {
        spent += time;
    }
}

impl Server {
    /// Starts a round, in place of the one that may be running.
    pub(in crate::lsp) fn start_unasked_work(&self, uri: &Uri) {
        let mut state = self.state();
        let Some(document) = state.documents.get_mut(uri) else { return };
        let (server, snapshot) = (self.clone(), document.snapshot.clone());
        let (is_running, running) = watch::channel(());
        let pause_end = tokio::time::Instant::now() + PAUSE;
        let round = async move {
            tokio::time::sleep_until(pause_end - PREPARATION).await;
            server.round(snapshot, pause_end).await;
            drop(is_running);
        };
        let task = Task(tokio::spawn(round).abort_handle());
        document.unasked_work = Some(Round { _task: task, start: Instant::now(), running });
    }

    /// Gives cheap results the time to appear, also those of edits that come meanwhile.
    pub(in crate::lsp) async fn await_cheap_results(&self, uri: &Uri) {
        while let Some((patience, mut running)) = self.young_round(uri) {
            let _ = tokio::time::timeout(patience, running.changed()).await;
        }
    }

    /// How long the running round is still worth waiting for, and the sign of its end.
    fn young_round(&self, uri: &Uri) -> Option<(Duration, watch::Receiver<()>)> {
        let state = self.state();
        let view = state.documents.view(uri).filter(|view| view.settings().automatic)?;
        let round = state.documents.get(&view.uri)?.unasked_work.as_ref()?;
        let patience = HINT_PATIENCE.checked_sub(round.start.elapsed())?;
        (!round.has_ended()).then(|| (patience, round.running.clone()))
    }

    /// Notes what the user has scrolled to.
    pub(in crate::lsp) fn look_at(&self, uri: &Uri, range: Range) {
        let mut state = self.state();
        let Some(view) = state.documents.view(uri) else { return };
        let Some(document) = state.documents.get_mut(&view.uri) else { return };
        let in_sight =
            |(text, at): &(Uri, Position)| text == uri && (range.start..=range.end).contains(at);
        if view.texts.len() == 1 && !document.focus.as_ref().is_some_and(in_sight) {
            document.focus = Some((uri.clone(), range.start));
            let has_ended = document.unasked_work.as_ref().is_none_or(Round::has_ended);
            drop(state);
            if has_ended {
                self.start_unasked_work(&view.uri);
            }
        }
    }

    async fn round(&self, snapshot: Arc<Snapshot>, pause_end: tokio::time::Instant) {
        if snapshot.settings().automatic {
            self.run_values(&snapshot, Patience::Little, pause_end).await;
        }
        tokio::time::sleep_until(pause_end).await;
        let _ = self.off_thread(Self::trim_results).await;
        if snapshot.settings().automatic {
            let decompose = || for_one_round(|| self.try_next(snapshot.clone()));
            let start = Instant::now();
            tokio::join!(self.run_values(&snapshot, Patience::WholeBudget, pause_end), decompose());
            // Those sites are left whose statements were postponed.
            if start.elapsed() < ROUND {
                decompose().await;
            }
        }
    }

    /// The time that the next site took; `None` if none is left.
    async fn try_next(&self, snapshot: Arc<Snapshot>) -> Option<Duration> {
        let _turn = self.turns.unasked().await;
        let plan = self.off_thread(move |server| server.next_unasked(&snapshot)).await.ok()??;
        let start = Instant::now();
        self.run_unasked(plan).await;
        Some(start.elapsed())
    }

    fn trim_results(&self) {
        let snapshots: Vec<_> = self.state().documents.snapshots().cloned().collect();
        let mut in_use = HashSet::new();
        for snapshot in &snapshots {
            in_use.extend(self.all_sites(snapshot).iter().map(|site| site.key(snapshot)));
            in_use.extend(snapshot.sites().steps().1.iter().flatten());
        }
        self.state().results.trim(&in_use);
    }

    /// For the untried site nearest to the user.
    fn next_unasked(&self, snapshot: &Snapshot) -> Option<Plan> {
        let picture = self.picture(snapshot);
        let is_held_up = |site: &Site, cause| {
            site.spot(snapshot).is_some_and(|spot| picture.is_held_up(spot, cause))
        };
        // A polynomial or a matrix is decomposed only on request.
        let is_ready = |site: &&Site| match site.probe {
            None => !is_held_up(site, Cause::Postponed),
            Some(_) => {
                site.standing != Standing::Never
                    && matches!(site.holds(snapshot, &picture), Some(Holds::Ideal | Holds::Module))
            }
        };
        let sites: Vec<_> = snapshot.sites().all.iter().filter(is_ready).collect();
        let keys: Vec<_> = sites.iter().map(|site| site.key(snapshot)).collect();
        // What the run has given up on would only cost the budget again.
        let is_slow = |site: &&Site| site.probe.is_none() && is_held_up(site, Cause::Limit);
        let slow: Vec<_> = sites.iter().zip(&keys).filter(|(site, _)| is_slow(site)).collect();
        let mut state = self.state();
        for (_, key) in slow {
            if state.wants_unasked(key) {
                let known = state.results.entry(*key);
                known.was_tried = true;
                known.problem.get_or_insert(Problem { message: TOO_SLOW.into(), was_asked: false });
            }
        }
        let is_open: Vec<_> = keys.iter().map(|key| state.wants_unasked(key)).collect();
        let focus = state.documents.get(&snapshot.uri)?.focus.clone();
        let focus = focus.and_then(|(uri, at)| {
            Some(state.documents.view(&uri)?.text_range(Range::new(at, at)).start())
        });
        drop(state);
        let open = sites.iter().zip(is_open).filter_map(|(site, is_open)| is_open.then_some(site));
        let site = open.min_by_key(|site| site.distance(focus.unwrap_or(TextSize::new(0))))?;
        self.plan_unasked(snapshot, site)
    }

    pub(in crate::lsp) fn plan_unasked(&self, snapshot: &Snapshot, site: &Site) -> Option<Plan> {
        let key = site.key(snapshot);
        let is_wanted = self.state().wants_unasked(&key);
        is_wanted.then(|| Plan::new(snapshot, site, Operation::Decompose, None))
    }

    pub(in crate::lsp) async fn run_unasked(&self, plan: Plan) {
        // Nobody asked, so a setback shows only in the hover.
        let _ = self.carry_out(&plan, |_| {}).await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn nothing_starts_after_twenty_seconds_of_work() {
        for (milliseconds, expected) in [(19_999, 2), (20_000, 1)] {
            let mut steps = 0;
            for_one_round(|| {
                steps += 1;
                async move { Some(Duration::from_millis(milliseconds)) }
            })
            .await;
            assert_eq!(steps, expected);
        }
    }
}
