//! One run of a script that notes what each statement writes and prints.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use lasker_analysis::builtins::Type;
use lasker_interp::{Ending, ErrorKind, Failure, Moment, Observer, Printout, Turn, interrupt};
use lasker_project::{Resolver, Stamps};
use serde::{Deserialize, Serialize};

use super::alarm::Alarm;
use super::{Cause, Glimpse, Halt, Holds, Output, Record, Sighting, Written};
use crate::answer::notation;
use crate::answer::passes::Pass;
use crate::compute::host::{self, ProjectHost};
use crate::compute::schedule::{Due, Schedule};
use crate::wording::{clipped, counted};

/// How many passes of a spot are kept: the first ones and the last.
const MAX_GLIMPSES: usize = 20;
/// The most characters of output in a hint.
const WIDTH: usize = 60;

#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) source: Arc<str>,
    pub(crate) resolver: Resolver,
    pub(crate) schedule: Schedule,
    /// For a statement that is wanted, and for one that has run before and is only needed.
    pub(crate) time_if_wanted: Duration,
    pub(crate) time_if_needed: Duration,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Event {
    /// A step begins, and whether it is wanted.
    Begun(usize, bool),
    /// All the files that have been read, whenever there are more.
    Read(Stamps),
    /// Spots are given by their first byte. A statement that ran out of time has `Cause::Limit`.
    Ended(Record<usize>),
}

pub(crate) fn run(request: Request, send: &dyn Fn(Event)) {
    let mut host = ProjectHost::new(request.resolver.clone());
    let (files, source) = (host.record(), request.source.clone());
    let prepared = host.prepare();
    let mut run = Run {
        request,
        send,
        files,
        files_sent: 0,
        alarm: Alarm::new(),
        due: None,
        sightings: BTreeMap::new(),
        lacks_output: false,
    };
    match prepared {
        Ok(()) => lasker_interp::observe(&source, &mut host, &mut run),
        Err(fault) => {
            while run.next_turn().is_some() {
                run.report(Record::halted(Cause::NotRun, fault.message.clone()));
            }
        }
    }
}

struct Run<'a> {
    request: Request,
    send: &'a dyn Fn(Event),
    files: Rc<RefCell<host::Record>>,
    files_sent: usize,
    alarm: Alarm,
    due: Option<Due>,
    sightings: BTreeMap<usize, Sighting>,
    lacks_output: bool,
}

impl Run<'_> {
    fn report(&mut self, record: Record<usize>) {
        self.request.schedule.note_end(record.halt.is_some(), record.has_changed_code);
        let seen = &self.files.borrow().seen;
        if std::mem::replace(&mut self.files_sent, seen.count()) < seen.count() {
            (self.send)(Event::Read(seen.clone()));
        }
        (self.send)(Event::Ended(record));
    }

    fn halt(&self, failure: Failure, statement: Range<usize>) -> Halt<usize> {
        let Failure { error, statement: place, counters, arbitrary, is_doubtful, .. } = failure;
        let mut message = error.message;
        // Where Singular looks for a library is not known for certain.
        let is_loading = self.request.source[statement].starts_with("LIB");
        let cause = match (error.kind, arbitrary) {
            (ErrorKind::Syntax, _) if place.is_none() => Cause::Syntax,
            (ErrorKind::Script | ErrorKind::Assumption, Some(choice)) => {
                message = format!("{message}; that depends on {choice}");
                Cause::NotRun
            }
            (ErrorKind::Script, _) if place.is_some() && !is_loading && !is_doubtful => {
                Cause::Error
            }
            (ErrorKind::Assumption, _) => Cause::Assumption,
            _ => Cause::NotRun,
        };
        let pass = Pass { variables: counters, ..Pass::default() };
        let pass = pass.prefix(1).map(|_| format!("with {}", pass.label()));
        // The lines of the script's own procedures would not follow edits.
        let calls = error.calls.iter().filter(|call| call.library.is_some());
        let mut notes: Vec<_> = pass.into_iter().chain(calls.map(ToString::to_string)).collect();
        notes.dedup();
        Halt { cause, message, place, notes }
    }
}

impl Observer for Run<'_> {
    fn next_turn(&mut self) -> Option<Turn> {
        let due = self.due.insert(self.request.schedule.next()?);
        (self.send)(Event::Begun(due.index, due.is_wanted));
        let Request { time_if_wanted, time_if_needed, .. } = self.request;
        self.alarm.set(if due.is_wanted { time_if_wanted } else { time_if_needed });
        due.turn.keeps_output = due.is_wanted;
        Some(due.turn.clone())
    }

    fn turn_ended(&mut self, Ending { failure, has_changed_code, .. }: Ending) {
        let statement = self.due.take().map(|due| due.turn.statement).unwrap_or_default();
        let halt = match self.alarm.clear() {
            true => Record::halted(Cause::Limit, String::new()).halt,
            false => failure.map(|failure| self.halt(failure, statement)),
        };
        let sightings = std::mem::take(&mut self.sightings).into_iter().collect();
        let lacks_output = std::mem::take(&mut self.lacks_output);
        self.report(Record { sightings, halt, has_changed_code, lacks_output });
    }

    fn after(&mut self, moment: &mut Moment) {
        let Some(due) = self.due.as_ref().filter(|due| due.is_wanted) else { return };
        // What the engine gives once it is interrupted may be incomplete.
        if interrupt::is_requested() {
            return;
        }
        let sighting = self.sightings.entry(moment.start()).or_default();
        sighting.count += 1;
        let written: Vec<_> =
            moment.written(notation::unicode).into_iter().filter_map(written).collect();
        let printout = moment.printout(notation::unicode);
        self.lacks_output |= printout.is_some() && !due.prints_truly;
        let output = printout.and_then(|it| output(it, due.prints_truly));
        if written.is_empty() && output.is_none() {
            return;
        }
        sighting.glimpses.truncate(MAX_GLIMPSES - 1);
        // Only the last output is ever shown in full.
        let earlier = sighting.glimpses.iter_mut().filter_map(|it| it.output.as_mut()).next_back();
        if let Some(earlier) = earlier.filter(|_| output.is_some()) {
            earlier.text = None;
        }
        let mut variables = moment.counters();
        variables.retain(|(name, _)| written.iter().all(|it| it.name != *name));
        let pass = Pass { number: sighting.count, variables, call: None };
        sighting.glimpses.push(Glimpse { pass, written, output });
    }
}

fn written(found: lasker_interp::Written) -> Option<Written> {
    let brief = found.brief?;
    Some(Written {
        name: found.name,
        brief: brief.text,
        is_spelled_out: brief.is_spelled_out,
        holds: match found.ty {
            Type::Ideal => Holds::Ideal,
            Type::Module => Holds::Module,
            Type::Poly => Holds::Polynomial,
            Type::Matrix | Type::Vector => Holds::Columns,
            _ => Holds::Other,
        },
        caveat: found.caveat.map(Into::into),
    })
}

/// Unless it `prints_truly`, a setting such as `short` is not known, and the text may be another.
fn output(printout: Printout, prints_truly: bool) -> Option<Output> {
    let Printout { text, is_cut, lines, value, caveat, .. } = printout;
    let brief = match value {
        Some(value) => value.text,
        None if prints_truly => brief_of(&text, lines, is_cut)?,
        None => return None,
    };
    let text = match is_cut {
        true => format!("{}\n… {} in all", text.trim_end(), counted(lines, "line")),
        false => text.trim_end().to_owned(),
    };
    let text = Some(text).filter(|text| prints_truly && text.trim_start() != brief);
    Some(Output { brief, text, caveat: caveat.map(Into::into) })
}

/// All lines if they fit, and otherwise the beginning of the first and their number.
fn brief_of(text: &str, count: usize, is_cut: bool) -> Option<String> {
    let tidy = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let lines: Vec<_> = text.lines().map(tidy).filter(|line| !line.is_empty()).collect();
    let joined = lines.join(" ⏎ ");
    Some(match lines.first()? {
        _ if !is_cut && joined.chars().count() <= WIDTH => joined,
        first if count <= 1 => clipped(first, WIDTH),
        first => format!("{} ⏎ … {}", clipped(first, WIDTH / 2), counted(count, "line")),
    })
}
