//! The whole value of one name at one place, which is made only when somebody points at it.

use std::sync::Arc;
use std::time::Duration;

use lasker_interp::{Ending, Moment, Observer, Phrase, Turn, interrupt};
use lasker_project::{Resolver, Stamps};
use serde::{Deserialize, Serialize};

use super::Caveat;
use super::alarm::Alarm;
use crate::answer::passes::Pass;
use crate::compute::host::ProjectHost;
use crate::compute::probe;
use crate::compute::schedule::Schedule;
use crate::wording::counted;

/// An editor lays a hover out at once, so a huge one would freeze it.
const MAX_LINES: usize = 200;
const MAX_BYTES: usize = 20_000;

#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) source: Arc<str>,
    pub(crate) resolver: Resolver,
    pub(crate) schedule: Schedule,
    /// The first byte of the spot.
    pub(crate) spot: usize,
    pub(crate) phrase: probe::Phrase,
    /// Whether the spot gives the name its value.
    pub(crate) is_after: bool,
    /// Whether the spot runs only once.
    pub(crate) is_single: bool,
    /// The passes before this one are known not to be the last.
    pub(crate) first_pass: u64,
    pub(crate) time: Duration,
}

/// The only event.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Found {
    /// In the last pass.
    pub(crate) value: Option<FullValue>,
    pub(crate) files: Stamps,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct FullValue {
    pub(crate) type_name: String,
    pub(crate) text: String,
    pub(crate) pass: Pass,
    pub(crate) notes: Vec<String>,
}

pub(crate) fn run(request: Request, send: &dyn Fn(Found)) {
    let mut host = ProjectHost::new(request.resolver.clone());
    let (source, phrase, alarm) = (request.source.clone(), (&request.phrase).into(), Alarm::new());
    alarm.set(request.time);
    let mut lookup = Lookup { request, phrase, count: 0, value: None };
    if host.prepare().is_ok() {
        lasker_interp::observe(&source, &mut host, &mut lookup);
    }
    if let Some(value) =
        lookup.value.as_mut().filter(|_| alarm.clear() && !lookup.request.is_single)
    {
        value.notes.push("The run was stopped there, so later passes may follow.".into());
    }
    send(Found { value: lookup.value, files: host.record().take().seen });
}

struct Lookup {
    request: Request,
    phrase: Phrase,
    count: u64,
    value: Option<FullValue>,
}

impl Lookup {
    fn look(&mut self, moment: &mut Moment, is_after: bool) {
        if (moment.start(), is_after) != (self.request.spot, self.request.is_after) {
            return;
        }
        self.count += 1;
        if self.count < self.request.first_pass {
            return;
        }
        let description = moment.describe(&self.phrase);
        if interrupt::is_requested() {
            return;
        }
        self.value = description.map(|found| {
            let caveat = found.caveat.map(|caveat| Caveat::from(caveat).sentence());
            let form = found.form.map(|reason| format!("How it is written depends on {reason}."));
            FullValue {
                type_name: found.type_name,
                text: shortened(&found.text),
                pass: Pass { number: self.count, variables: moment.counters(), call: None },
                notes: caveat.or(form).into_iter().collect(),
            }
        });
    }
}

fn shortened(text: &str) -> String {
    let lines: usize = text.split_inclusive('\n').take(MAX_LINES).map(str::len).sum();
    let end = (0..=lines.min(MAX_BYTES)).rfind(|&end| text.is_char_boundary(end));
    let (shown, rest) = text.split_at(end.unwrap_or(0));
    match rest.is_empty() {
        true => text.to_owned(),
        false => {
            format!("{}\n… {} in all", shown.trim_end(), counted(text.lines().count(), "line"))
        }
    }
}

impl Observer for Lookup {
    fn next_turn(&mut self) -> Option<Turn> {
        let goes_on = self.goes_on() && !interrupt::is_requested();
        Some(self.request.schedule.next().filter(|_| goes_on)?.turn)
    }

    fn turn_ended(&mut self, ending: Ending) {
        self.request.schedule.note_end(ending.failure.is_some(), ending.has_changed_code);
    }

    fn goes_on(&mut self) -> bool {
        !self.request.is_single || self.count == 0
    }

    fn before(&mut self, moment: &mut Moment) {
        self.look(moment, false);
    }

    fn after(&mut self, moment: &mut Moment) {
        self.look(moment, true);
    }
}
