//! `--passes`: the answers for each value that a name gets, as a table or as JSON.

use serde_json::{Value, json};

use super::console;
use crate::answer::passes::{self, Pass, PrimeChange, Row};
use crate::answer::{Answer, Content, Subject, notation};
use crate::compute::Event;
use crate::compute::passes::PassEvent;
use crate::failure::Failure;
use crate::wording::counted_as;

/// What the events have said so far.
#[derive(Default)]
pub(super) struct Table {
    entries: Vec<Entry>,
    /// The index of the entry that events are about.
    current: usize,
    /// Whether only certificates are still to come.
    is_complete: bool,
}

struct Entry {
    pass: Pass,
    change: Option<PrimeChange>,
    subject: Subject,
    answer: Option<Answer>,
}

impl Table {
    /// Gives back an event that is not about a pass.
    pub(super) fn take(&mut self, event: Event) -> Option<Event> {
        match (event, self.entries.get_mut(self.current)) {
            (Event::Pass(PassEvent::Begun(pass)), _) => {
                self.current = self.entries.partition_point(|it| it.pass.number < pass.number);
                if self.current == self.entries.len() {
                    let subject = Subject::default();
                    self.entries.push(Entry { pass, change: None, subject, answer: None });
                }
            }
            (Event::Pass(PassEvent::Counted(_)), _) => self.is_complete = true,
            (Event::Pass(PassEvent::Compared(change)), Some(entry)) => entry.change = Some(change),
            (Event::Subject(subject), Some(entry)) => entry.subject = subject,
            (Event::Answer(answer), Some(entry)) => entry.answer = Some(answer),
            (other, _) => return Some(other),
        }
        None
    }

    /// Prints the passes that have an answer, as JSON if there is a way to write one answer so.
    /// Gives back how the work has ended, unless a limit has stopped only the certificates.
    pub(super) fn print(
        &mut self,
        mut end: Result<(), Failure>,
        json: Option<fn(&Subject, &Answer) -> String>,
    ) -> Result<Result<(), Failure>, Failure> {
        if self.is_complete
            && let Err(failure) = std::mem::replace(&mut end, Ok(()))
        {
            let answers = self.entries.iter_mut().filter_map(|entry| entry.answer.as_mut());
            answers.for_each(|answer| answer.certificate.give_up(failure.message.clone()));
        }
        if self.answered().next().is_some() {
            console::print(json.map_or_else(|| self.text(), |usual| self.json(usual)))?;
        }
        Ok(end)
    }

    fn answered(&self) -> impl Iterator<Item = (&Entry, &Answer)> {
        self.entries.iter().filter_map(|entry| Some((entry, entry.answer.as_ref()?)))
    }

    /// `usual` gives the JSON object of one answer, whose keys and numbers stay as they are written.
    fn json(&self, usual: fn(&Subject, &Answer) -> String) -> String {
        let object = |(entry, answer): (&Entry, &Answer)| {
            let Entry { pass, change, subject, .. } = entry;
            let mut own =
                json!({"pass": pass.number, "variables": pass.variables_json(), "call": pass.call});
            if let Some(change) = change {
                (own["newPrimes"], own["lostPrimes"]) = (json!(change.new), json!(change.lost));
            }
            let [own, usual] = [Value::to_string(&own), usual(subject, answer)];
            format!("{},{}", own.trim_end_matches('}'), usual.trim().trim_start_matches('{'))
        };
        format!("[{}]\n", self.answered().map(object).collect::<Vec<_>>().join(",\n"))
    }

    fn text(&self) -> String {
        let Some((Entry { subject, .. }, answer)) = self.answered().last() else {
            return String::new();
        };
        let what = match &answer.content {
            Content::Decomposition(_) => "Primary decompositions",
            Content::Primes { are_all: true, .. } => "Associated primes",
            Content::Primes { .. } => "Minimal primes",
            Content::Hull(_) => "Equidimensional hulls",
            Content::Localization { .. } => "Localizations",
        };
        let row = |(entry, answer): (&'_ Entry, &Answer)| match &answer.content {
            Content::Hull(generators) | Content::Localization { generators, .. } => {
                let generators: Vec<_> = generators.iter().map(|it| notation::spaced(it)).collect();
                let tick = if answer.is_certified() { " ✓" } else { "" };
                (if generators.is_empty() { "0".into() } else { generators.join(", ") }) + tick
            }
            _ => passes::cell(&entry.subject, answer),
        };
        let rows = self.answered().map(|(entry, answer)| Row {
            pass: &entry.pass,
            summary: row((entry, answer)),
            change: entry.change.as_ref(),
        });
        let rows: Vec<_> = rows.collect();
        let count = counted_as(rows.len() as u64, "pass", "passes");
        let mut text = format!(
            "{what} of the {} {}, in {count}\n\n{}\n",
            subject.kind(),
            subject.name,
            passes::table(&rows, usize::MAX)
        );
        let mut notes = Vec::new();
        for (entry, answer) in self.answered() {
            let obstacle = answer.certificate.obstacle().map(|why| format!("Not certified: {why}"));
            for note in entry.subject.notes().into_iter().chain(obstacle) {
                if !notes.contains(&note) {
                    text += &format!("\n{note}\n");
                    notes.push(note);
                }
            }
        }
        text
    }
}
