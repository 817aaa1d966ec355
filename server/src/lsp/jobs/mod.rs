//! Jobs that the user has asked for: their queue, their progress and their end.
//!
//! A job goes on through edits, even those that change its input: its result is kept by key, and an
//! undo brings it back. It ends when it is cancelled, when its document closes, or when the same is
//! asked again of a changed input.

mod plan;
pub(super) mod progress;
mod proof;
mod turns;
mod unasked;

use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::notification::Notification;
use tower_lsp_server::ls_types::{MessageType, ProgressToken, Uri, WorkDoneProgressCancelParams};

use self::plan::{Plan, Setback};
use self::progress::Progress;
pub(super) use self::turns::Turns;
pub(super) use self::unasked::{ROUND, Round};
use super::documents::Task;
use super::results::sites::{Key, Site, Target};
use super::snapshot::{Snapshot, View};
use super::transport::refusal;
use super::{Server, State};
use crate::answer::{Evaluator, summary};
use crate::compute::{Operation, Stage};

const QUEUED: &str = "waiting for other jobs";

#[derive(Clone)]
pub(super) struct Job {
    pub(super) id: u64,
    pub(super) document: Uri,
    pub(super) name: String,
    pub(super) activity: String,
    title: String,
    /// The file or cell of the site.
    text: Uri,
    /// How many sites of its name come before its site.
    namesakes_before: usize,
    key: Key,
    input: Key,
    operation: Operation,
    evaluator: Evaluator,
    has_conjugates: bool,
}

#[derive(Default)]
pub(super) struct Jobs {
    /// Dropping a task kills its worker.
    list: Vec<(Job, Task)>,
    last_id: u64,
}

impl Jobs {
    pub(super) fn new_id(&mut self) -> u64 {
        self.last_id += 1;
        self.last_id
    }

    fn has_decomposition_of(&self, key: &Key) -> bool {
        self.list.iter().any(|(job, _)| job.key == *key && job.operation == Operation::Decompose)
    }
}

enum JobsChanged {}

impl Notification for JobsChanged {
    type Params = Value;
    const METHOD: &'static str = "lasker/jobs";
}

fn token(id: u64) -> ProgressToken {
    ProgressToken::String(format!("lasker/job/{id}"))
}

/// How many sites of the same name come before a site, and how many after it.
fn namesakes(snapshot: &Snapshot, site: &Site) -> (usize, usize) {
    let starts = snapshot.sites().all.iter().filter(|other| other.name == site.name);
    let starts = starts.map(|other| other.name_range.start());
    let own = site.name_range.start();
    (
        starts.clone().filter(|start| *start < own).count(),
        starts.filter(|start| *start > own).count(),
    )
}

impl State {
    fn wants_unasked(&mut self, key: &Key) -> bool {
        // What Singular has given, only another click may replace.
        !self.results.get(key).is_some_and(|known| known.was_tried || known.is_from_singular())
            && !self.jobs.has_decomposition_of(key)
    }
}

impl Server {
    /// The jobs on a site's value, and those on a value that it had before an edit.
    pub(super) fn jobs_at(&self, snapshot: &Snapshot, site: &Site) -> Vec<Job> {
        let of_this_name = |job: &&Job| job.document == snapshot.uri && job.name == site.name;
        let mut jobs: Vec<_> = self
            .state()
            .jobs
            .list
            .iter()
            .map(|(job, _)| job)
            .filter(of_this_name)
            .cloned()
            .collect();
        let is_held = |key| {
            snapshot
                .sites()
                .all
                .iter()
                .any(|other| other.name == site.name && other.key(snapshot) == key)
        };
        // A job whose value is gone shows at one site only.
        let is_in_its_place = |job: &Job| {
            let (before, after) = namesakes(snapshot, site);
            job.namesakes_before == before || job.namesakes_before > before && after == 0
        };
        jobs.retain(|job| {
            job.key == site.key(snapshot) || !is_held(job.key) && is_in_its_place(job)
        });
        for job in jobs.iter_mut().filter(|job| job.key != site.key(snapshot)) {
            job.activity = "still at work on an earlier value".into();
        }
        jobs
    }

    pub(super) fn may_start_singular(&self) -> bool {
        !self.abilities().has("/experimental/laskerUntrusted")
    }

    pub(super) async fn start_job(
        &self,
        target: Target,
        operation: Operation,
        has_conjugates: bool,
    ) -> Result<()> {
        let (text, evaluator) = (target.uri.clone(), target.evaluator.unwrap_or_default());
        if evaluator == Evaluator::Singular && !self.may_start_singular() {
            return Err(refusal("Singular is not started in a workspace that is not trusted"));
        }
        let prepare = move |server: &Self, view: &View, site: &Site| {
            server.remember_selection(view, site);
            (
                Plan::new(view, site, operation, Some(evaluator)),
                (site.name.clone(), namesakes(view, site).0),
                server.jobs_at(view, site),
            )
        };
        let (mut plan, (name, namesakes_before), mut earlier) =
            self.at_site(target, prepare).await?;
        plan.request.extras.conjugates = has_conjugates;
        let operation = plan.request.operation.clone();
        earlier.retain(|job| job.operation == operation);
        let does_it = |job: &Job| {
            job.input == plan.input
                && job.evaluator == evaluator
                && job.has_conjugates >= has_conjugates
        };
        if earlier.iter().any(does_it) || self.snapshot(&plan.document).is_none() {
            return Ok(());
        }
        let verb = match operation {
            Operation::Decompose => "Decompose",
            Operation::Primes { .. } => "Primes of",
            Operation::Hull => "Hull of",
            Operation::Localize(_) => "Localize",
        };
        let mut state = self.state();
        state.jobs.list.retain(|(job, _)| earlier.iter().all(|outdated| outdated.id != job.id));
        state.results.entry(plan.key).problem = None;
        let (id, document) = (state.jobs.new_id(), plan.document.clone());
        let title = format!("{verb} {name}");
        let job = Job {
            id,
            document: document.clone(),
            name,
            activity: QUEUED.into(),
            title: title.clone(),
            text,
            namesakes_before,
            key: plan.key,
            input: plan.input,
            operation,
            evaluator,
            has_conjugates,
        };
        let task = tokio::spawn(self.clone().run_job(id, title, plan));
        state.jobs.list.push((job, Task(task.abort_handle())));
        drop(state);
        self.jobs_changed(&document);
        Ok(())
    }

    async fn run_job(self, id: u64, title: String, plan: Plan) {
        let progress = Progress::begin(&self, token(id), title.clone(), QUEUED.into());
        let mut turn = self.turns.asked().await;
        let mut on_stage = |stage: Stage| {
            if stage == Stage::Certifying {
                turn.only_certify();
            }
            let activity = stage.describe(&plan.request.operation);
            progress.set(activity.clone());
            self.state()
                .jobs
                .list
                .iter_mut()
                .filter(|(job, _)| job.id == id)
                .for_each(|(job, _)| job.activity = activity.clone());
            self.jobs_changed(&plan.document);
        };
        on_stage(Stage::Evaluating);
        let message = match self.carry_out(&plan, on_stage).await {
            Err(setback) => Some((MessageType::WARNING, self.placed(&plan, &setback))),
            Ok(()) if self.abilities().refreshes_hints() => None,
            // Nothing else would show that the job has ended.
            Ok(()) => {
                let line = self.off_thread(move |server| server.answer_line(&plan)).await;
                line.ok().flatten().map(|line| (MessageType::INFO, line))
            }
        };
        if let Some((kind, message)) = message {
            progress.end_with(self.clone(), kind, format!("{title}: {message}"));
        }
        self.cancel_jobs(|job| job.id == id);
    }

    /// The answer in one line, unless its input has been edited away.
    fn answer_line(&self, plan: &Plan) -> Option<String> {
        let (snapshot, operation) = (self.snapshot(&plan.document)?, &plan.request.operation);
        let sites = self.all_sites(&snapshot);
        let site =
            sites.iter().find(|site| site.key_with(&snapshot, operation.at()) == plan.input)?;
        let known = self.known(&snapshot, site);
        let subject = known.subject.as_ref()?;
        let line = summary::line(subject, known.answer(operation)?) + summary::origin(subject);
        Some(line.trim_start_matches("= ").to_owned())
    }

    /// The message, with its line if the script has not changed meanwhile.
    fn placed(&self, plan: &Plan, setback: &Setback) -> String {
        let place = self
            .snapshot(&plan.document)
            .filter(|now| *now.text() == *plan.request.source)
            .and_then(|now| now.line_name(setback.fault.as_ref()?.range()?));
        let calls = setback.fault.iter().flat_map(|fault| fault.calls.iter().take(1).cloned());
        let details: Vec<_> = place.into_iter().chain(calls).collect();
        if details.is_empty() {
            setback.message.clone()
        } else {
            format!("{} ({})", setback.message, details.join("; "))
        }
    }

    pub(super) fn cancel_jobs(&self, is_meant: impl Fn(&Job) -> bool) {
        let ended: Vec<_> =
            self.state().jobs.list.extract_if(.., |(job, _)| is_meant(job)).collect();
        for (job, _) in ended {
            self.jobs_changed(&job.document);
        }
    }

    /// The notification `window/workDoneProgress/cancel`.
    pub(super) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.cancel_jobs(|job| token(job.id) == params.token);
        self.state().documents.cancel_runs(|run| run.token == params.token);
    }

    fn jobs_changed(&self, document: &Uri) {
        let describe = |(job, _): &(Job, Task)| {
            let state = if job.activity == QUEUED { "queued" } else { "running" };
            json!({"job": job.id, "title": job.title, "uri": job.text, "state": state})
        };
        let jobs: Vec<_> = self.state().jobs.list.iter().map(describe).collect();
        if self.abilities().wants_own_notifications() {
            self.notify::<JobsChanged>(json!({"jobs": jobs}));
        }
        self.results_changed(document);
    }
}
