//! The worker's side of a run: the cells that were asked for, and of the rest only what those need.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use lasker_interp::{Error, ErrorKind, Host, Library, Output, Session, Verdict};
use lasker_project::notebook::Stored;
use lasker_project::{Resolver, Stamps};
use serde::{Deserialize, Serialize};

use super::outcome::{Cause, Outcome};
use super::unsettled;
use crate::compute::host::ReadOnly;

#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) source: Arc<str>,
    pub(crate) resolver: Resolver,
    pub(crate) steps: Vec<Step>,
    /// What stopped earlier workers.
    pub(crate) obstacles: Vec<Obstacle>,
}

/// A cell to run. Ranges are bytes of the script.
#[derive(Serialize, Deserialize)]
pub(crate) struct Step {
    pub(crate) code: Range<usize>,
    pub(crate) needs: Vec<Range<usize>>,
    pub(crate) stored: Stored,
}

/// Code that does not run to its end.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Obstacle {
    pub(crate) code: Range<usize>,
    pub(crate) cause: Cause,
    pub(crate) message: String,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Event {
    /// A statement that a later step needs starts, or with `None` the next step itself.
    Started(Option<Range<usize>>),
    /// The next step is done, and has read these files.
    Finished(Outcome, Stamps),
}

/// Lets the files that were read be listed while the session goes on.
struct Watched<'a>(&'a RefCell<ReadOnly>);

impl Host for Watched<'_> {
    fn print(&mut self, _: &str) {}

    fn library(&mut self, name: &str) -> Option<Library> {
        self.0.borrow_mut().library(name)
    }

    fn read_file(&mut self, name: &str) -> Result<String, String> {
        self.0.borrow_mut().read_file(name)
    }
}

pub(crate) fn run(request: &Request, send: &dyn Fn(Event)) {
    let files = RefCell::new(ReadOnly::new(request.resolver.clone()));
    let mut host = Watched(&files);
    let mut run = Run {
        request,
        session: Session::new(&mut host),
        obstacles: request.obstacles.clone(),
        done: 0,
    };
    for (index, step) in request.steps.iter().enumerate() {
        run.catch_up(&request.steps[index..], send);
        let outcome = run.blocked(step).unwrap_or_else(|| {
            send(Event::Started(None));
            run.cell(step, &files)
        });
        let read = files.borrow().seen.clone();
        send(Event::Finished(outcome, read));
    }
}

struct Run<'a> {
    request: &'a Request,
    session: Session<'a>,
    obstacles: Vec<Obstacle>,
    /// The script before this byte has run, as far as any step needs it.
    done: usize,
}

impl Run<'_> {
    fn blocked(&self, step: &Step) -> Option<Outcome> {
        self.obstacles.iter().find_map(|Obstacle { code, cause, message }| {
            let need = step
                .needs
                .iter()
                .position(|need| need.start < code.end && code.start < need.end)?;
            Some(Outcome::Blocked { need, cause: *cause, message: message.clone() })
        })
    }

    /// Runs those statements before the first of the `remaining` steps that any of them needs.
    fn catch_up(&mut self, remaining: &[Step], send: &dyn Fn(Event)) {
        let end = remaining[0].code.start;
        while self.done < end {
            let gap = self.done..end;
            let needs = remaining
                .iter()
                .filter(|step| self.blocked(step).is_none())
                .flat_map(|step| &step.needs);
            let needs: BTreeSet<_> = needs
                .filter(|need| gap.contains(&need.start))
                .map(|need| (need.start, need.end))
                .collect();
            self.done = end;
            for (start, end) in needs {
                send(Event::Started(Some(start..end)));
                if let Err(error) = self.session.run(&self.request.source[start..end]) {
                    // Fewer steps can run now, and they may need less.
                    self.obstruct(start..end, &error);
                    break;
                }
            }
        }
    }

    /// The cell's output after all the code before it, if that runs. A library's procedure can export
    /// a name unseen, so the statement that defines it may have been left out.
    fn after_everything(&self, step: &Step, files: &RefCell<ReadOnly>) -> Option<Output> {
        let before = &self.request.source[..step.code.start];
        if !self.obstacles.is_empty() || !before.contains("LIB") {
            return None;
        }
        let mut host = Watched(files);
        let mut session = Session::new(&mut host);
        session.run(before).ok()?;
        Some(session.capture(&self.request.source[step.code.clone()]))
    }

    fn obstruct(&mut self, code: Range<usize>, error: &Error) {
        self.done = code.end;
        self.obstacles.push(Obstacle { code, cause: cause(error), message: error.message.clone() });
    }

    fn cell(&mut self, step: &Step, files: &RefCell<ReadOnly>) -> Outcome {
        let source = &self.request.source;
        let mut output = self.session.capture(&source[step.code.clone()]);
        if output.error.as_ref().is_some_and(|error| error.message.contains("is not defined")) {
            output = self.after_everything(step, files).unwrap_or(output);
        }
        self.done = step.code.end;
        match &output.error {
            Some(error) if error.kind == ErrorKind::Syntax || error.span.is_empty() => {
                self.obstruct(step.code.clone(), error)
            }
            Some(error) => self.obstruct(
                step.code.start + error.span.start..step.code.start + error.span.end,
                error,
            ),
            None => {}
        }
        let outcome = judge(&output, &step.stored);
        if !matches!(outcome, Outcome::Stale(_) | Outcome::Stopped { cause: Cause::Assumption, .. })
        {
            return outcome;
        }
        let code = || step.needs.iter().chain([&step.code]).map(|bytes| &source[bytes.clone()]);
        let differs = |reason: &str| {
            Outcome::Incomparable(format!(
                "Lasker gets another result, but that depends on {reason}"
            ))
        };
        if let Some(reason) = unsettled::reason(&code().collect::<Vec<_>>().join("\n")) {
            return differs(&reason);
        }
        // Another cell may have drawn the random numbers; a session of its own tells.
        if self.session.used_random() {
            let mut host = Watched(files);
            let mut alone = Session::new(&mut host);
            if code().any(|code| {
                let _ = alone.run(code);
                alone.used_random()
            }) {
                return differs("random numbers");
            }
        }
        outcome
    }
}

fn cause(error: &Error) -> Cause {
    match error.kind {
        ErrorKind::Syntax | ErrorKind::Script | ErrorKind::NoTarget => Cause::Script,
        ErrorKind::Assumption => Cause::Assumption,
        ErrorKind::Unsupported => Cause::Unsupported,
    }
}

fn judge(output: &Output, stored: &Stored) -> Outcome {
    if let Some(error) = &output.error {
        let calls = error.calls.iter().map(ToString::to_string).collect();
        return Outcome::Stopped {
            cause: cause(error),
            message: error.message.clone(),
            bytes: error.span.clone(),
            calls,
        };
    }
    match stored {
        Stored::Error => Outcome::Stale("it shows an error, but the cell runs without one".into()),
        Stored::Text(text) => match output.compare(text) {
            Verdict::Current => Outcome::Passed,
            Verdict::Stale(why) => Outcome::Stale(why),
            Verdict::Unknown(why) => Outcome::Incomparable(why),
        },
        _ => Outcome::Passed,
    }
}
