//! One run of a worker, from the site that it is about to the results that it leaves.

use lasker_project::Stamps;
use tower_lsp_server::ls_types::Uri;

use crate::answer::{Evaluator, Subject};
use crate::compute::passes::PassEvent;
use crate::compute::{Cause, Event, Extras, Fault, Operation, Request, Stage};
use crate::limits::Stop;
use crate::lsp::Server;
use crate::lsp::results::sites::{Key, Site};
use crate::lsp::results::{Known, Problem};
use crate::lsp::settings::LIMIT_SETTINGS;
use crate::lsp::snapshot::Snapshot;
use crate::worker::{Order, Worker};

pub(super) const TOO_SLOW: &str = "it takes more than a moment; run Decompose";

/// It keeps no snapshot: a job may outlive thousands of them.
pub(in crate::lsp) struct Plan {
    pub(super) document: Uri,
    /// Of the value.
    pub(super) key: Key,
    /// Of the whole input, which for a localization has the ideal too.
    pub(super) input: Key,
    pub(super) request: Request,
}

/// Why a run did not give all that it was to give.
pub(super) struct Setback {
    pub(super) message: String,
    pub(super) fault: Option<Fault>,
}

impl Plan {
    /// `asked_of` is `None` if nobody asked. Singular then has no part in it.
    pub(super) fn new(
        snapshot: &Snapshot,
        site: &Site,
        operation: Operation,
        asked_of: Option<Evaluator>,
    ) -> Self {
        let (settings, is_asked) = (snapshot.settings(), asked_of.is_some());
        let limits = if is_asked { settings.limits() } else { settings.budget() };
        Self {
            document: snapshot.uri.clone(),
            key: site.key(snapshot),
            input: site.key_with(snapshot, operation.at()),
            request: Request {
                source: snapshot.script.text().clone(),
                selector: site.selector(),
                probe: site.probe.clone(),
                resolver: snapshot.project.resolver().clone(),
                certify: settings.certify && operation == Operation::Decompose,
                operation,
                method: settings.method,
                use_cache: true,
                extras: Extras { input: true, powers: true, partial: true, ..Extras::default() },
                evaluator: asked_of.unwrap_or_default(),
                is_asked,
                limits,
            },
        }
    }

    fn is_asked(&self) -> bool {
        self.request.is_asked
    }

    fn explain(&self, stop: &Stop) -> String {
        match stop {
            Stop::Time(_) | Stop::Memory(_) if !self.is_asked() => TOO_SLOW.into(),
            _ => stop.explain(LIMIT_SETTINGS),
        }
    }

    fn setback(&self, fault: Fault) -> Setback {
        let message = match fault.cause {
            Cause::Memory => self.explain(&Stop::Memory(self.request.limits.memory)),
            Cause::NotAsked => format!("{}; run Decompose", fault.message),
            _ => fault.message.clone(),
        };
        Setback { message, fault: Some(fault) }
    }
}

impl Server {
    /// Runs a worker to its end, and records each answer as it comes.
    pub(super) async fn carry_out(
        &self,
        plan: &Plan,
        mut on_stage: impl FnMut(Stage),
    ) -> Result<(), Setback> {
        let mut files = Stamps::default();
        let mut subject: Option<Subject> = None;
        let mut has_answered = false;
        let mut setback = None;
        // The number of the pass that the events are about.
        let mut pass = None;
        let asked = if plan.is_asked() { "asked for" } else { "unasked" };
        tracing::info!("{asked}: {:?} in {}", plan.request.operation, plan.document.as_str());
        let run = async {
            let mut worker =
                Worker::start(&Order::Compute(plan.request.clone()), plan.request.limits)?;
            while let Some(event) = worker.next().await? {
                match event {
                    Event::Stage(stage) => on_stage(stage),
                    Event::Read(read) => files = read,
                    Event::Pass(event) => {
                        if let PassEvent::Begun(begun) = &event {
                            pass = Some(begun.number);
                        }
                        has_answered |= matches!(event, PassEvent::Counted(_));
                        self.update(plan, &files, |known| known.follow(event, pass));
                    }
                    Event::Failed(fault) => {
                        if fault.cause == Cause::Unsupported && subject.is_none() {
                            self.update(plan, &files, |known| known.is_refused = true);
                        }
                        setback = Some(plan.setback(fault));
                    }
                    Event::Subject(found) => {
                        subject = Some(found.clone());
                        self.update(plan, &files, |known| {
                            known.of_pass(pass).introduce(found, &files)
                        });
                    }
                    Event::Partial(partial) if pass.is_none() => {
                        self.update(plan, &files, |known| {
                            if known.is_about(subject.as_ref()) {
                                known.advance(partial);
                            }
                        });
                        // Unasked work is shown once, at its end, so that hints stay calm.
                        if plan.is_asked() {
                            self.results_changed(&plan.document);
                        }
                    }
                    Event::Partial(_) => {}
                    Event::Answer(answer) => {
                        has_answered |=
                            pass.is_none() && Operation::of(&answer) == plan.request.operation;
                        self.update(plan, &files, |known| {
                            let known = known.of_pass(pass);
                            if known.is_about(subject.as_ref()) {
                                known.record(plan.input, answer);
                            }
                        });
                        self.results_changed(&plan.document);
                    }
                    Event::Refuted(message) => {
                        self.update(plan, &files, |known| {
                            known.of_pass(pass).withdraw(&plan.request.operation)
                        });
                        setback = Some(Setback { message, fault: None });
                    }
                }
            }
            Ok(())
        };
        let stopped = run.await.err().map(|stop: Stop| plan.explain(&stop));
        let is_overtaken = !plan.is_asked() && self.state().jobs.has_decomposition_of(&plan.key);
        self.update(plan, &files, |known| {
            known.was_tried |= plan.request.operation == Operation::Decompose;
            match stopped {
                Some(why) if has_answered => known.each_value(|known| {
                    if let Some(mut answer) = known.answer(&plan.request.operation).cloned()
                        && known.is_of_input(&plan.input)
                    {
                        answer.certificate.give_up(why.clone());
                        known.record(plan.input, answer);
                    }
                }),
                Some(message) => setback = Some(Setback { message, fault: None }),
                None => {}
            }
            // What a job that was asked for has said outranks an unasked one.
            let is_outranked = is_overtaken
                || known.problem.as_ref().is_some_and(|problem| problem.was_asked)
                || !has_answered && known.answer(&plan.request.operation).is_some();
            if plan.is_asked() || !is_outranked {
                known.problem = setback.as_ref().map(|setback| Problem {
                    message: setback.message.clone(),
                    was_asked: plan.is_asked(),
                });
            }
        });
        self.results_changed(&plan.document);
        setback.map_or(Ok(()), Err)
    }

    /// Changes what is known of the plan's value, unless a file that it was read from has changed.
    fn update(&self, plan: &Plan, files: &Stamps, change: impl FnOnce(&mut Known)) {
        if files.are_current(plan.request.resolver.buffers()) {
            self.workspace().shelf.seen().merge(files);
            let mut state = self.state();
            let known = state.results.entry(plan.key);
            known.files.merge(files);
            change(known);
        }
    }
}
