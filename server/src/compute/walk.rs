//! Runs a script, and hands out the value of a probe in each pass.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use lasker_interp::{Ending, Error, Moment, Observer, Target, Turn};
use lasker_project::Stamps;

use super::host::Record;
use super::passes::call_text;
use super::probe::Sought;
use super::schedule::Schedule;
use super::{Fault, Request, host_for};
use crate::answer::passes::Pass;

/// Gets a pass, its value, and the files that have been read. A fault ends the walk.
type Visit<'a> = &'a mut dyn FnMut(Pass, Target, &Stamps) -> Result<(), Fault>;

pub(super) struct Walk<'a> {
    pub(super) request: &'a Request,
    pub(super) schedule: Schedule,
    /// The first bytes of the spots.
    pub(super) starts: Vec<usize>,
    pub(super) sought: Sought,
    /// Whether the walk ends with the first value that it visits.
    pub(super) is_single: bool,
    /// The numbers of the passes to visit. Of those after them, only the last is.
    pub(super) due: Range<u64>,
}

#[derive(Default)]
pub(super) struct End {
    /// Of the passes.
    pub(super) count: u64,
    /// The first thing that went wrong.
    pub(super) fault: Option<Fault>,
    pub(super) files: Stamps,
}

/// One run of the script.
struct Run<'a, 'v> {
    walk: &'a Walk<'a>,
    visit: &'a mut Visit<'v>,
    /// The passes that are still to be visited.
    due: Range<u64>,
    schedule: Schedule,
    record: Rc<RefCell<Record>>,
    statement: Range<usize>,
    end: End,
    stop: Option<Stop>,
}

enum Stop {
    ForGood,
    /// An expression has called a procedure that the script would not have called then, so the next
    /// pass needs a new run.
    Disturbed,
}

impl Walk<'_> {
    pub(super) fn visit_all(&self, mut visit: Visit) -> End {
        let (mut due, mut files) = (self.due.clone(), Stamps::default());
        loop {
            let mut host = host_for(self.request);
            let mut run = Run {
                walk: self,
                visit: &mut visit,
                due,
                schedule: self.schedule.clone(),
                record: host.record(),
                statement: 0..0,
                end: End { fault: host.prepare().err(), count: 0, files },
                stop: None,
            };
            if run.end.fault.is_none() {
                lasker_interp::observe(&self.request.source, &mut host, &mut run);
            }
            let Run { mut end, stop, due: left, record, .. } = run;
            end.files.merge(&record.borrow().seen);
            due = match stop {
                Some(Stop::Disturbed) => left,
                None if end.count >= left.end => end.count..end.count + 1,
                _ => return end,
            };
            files = end.files;
        }
    }
}

impl Run<'_, '_> {
    fn is_sought(&self, moment: &Moment) -> bool {
        self.stop.is_none() && self.walk.starts.contains(&moment.start())
    }

    /// Counts a pass, and says whether it is to be visited.
    fn is_due(&mut self) -> bool {
        self.end.count += 1;
        self.due.contains(&self.end.count)
    }

    fn take(
        &mut self,
        moment: &mut Moment,
        target: Result<Target, Error>,
        mut has_disturbed: bool,
    ) {
        let request = self.walk.request;
        let complete = |mut target: Target| {
            if let Some(at) = request.operation.at() {
                let (result, has_centre_disturbed) = moment.set_centre(&mut target, at);
                has_disturbed |= has_centre_disturbed;
                result?;
            }
            Ok(target.detached())
        };
        let target = target.and_then(complete);
        self.end.files.merge(&self.record.borrow().seen);
        let call = call_text(&request.source, self.statement.clone(), moment.start());
        let pass = Pass { number: self.end.count, variables: moment.counters(), call };
        let visited =
            target.map_err(Fault::from).and_then(|it| (self.visit)(pass, it, &self.end.files));
        self.due.start = self.end.count + 1;
        if visited.is_err() || self.walk.is_single {
            self.stop = Some(Stop::ForGood);
        } else if has_disturbed {
            self.stop = Some(Stop::Disturbed);
        }
        self.end.fault = visited.err().or(self.end.fault.take());
    }
}

impl Observer for Run<'_, '_> {
    fn next_turn(&mut self) -> Option<Turn> {
        let turn = self.schedule.next().filter(|_| self.stop.is_none())?.turn;
        self.statement = turn.statement.clone();
        Some(turn)
    }

    fn turn_ended(&mut self, ending: Ending) {
        self.schedule.note_end(ending.failure.is_some(), ending.has_changed_code);
        if let Some(failure) = ending.failure.filter(|_| self.stop.is_none()) {
            let fault = Fault::from(failure.error).with_withheld(&self.record.borrow());
            self.end.fault.get_or_insert(fault);
        }
    }

    fn goes_on(&mut self) -> bool {
        self.stop.is_none()
    }

    fn before(&mut self, moment: &mut Moment) {
        if let Sought::Selected(phrase) = &self.walk.sought
            && self.is_sought(moment)
            && self.is_due()
        {
            let (target, has_disturbed) = moment.evaluated_target(phrase);
            self.take(moment, target, has_disturbed);
        }
    }

    fn after(&mut self, moment: &mut Moment) {
        if let Sought::Written(name) = &self.walk.sought
            && self.is_sought(moment)
            && let Some(variable) = moment.written_name(name)
            && self.is_due()
        {
            let target = moment.written_target(&variable);
            self.take(moment, target, false);
        }
    }
}
