//! Runs entries one after another, and words what they do besides printing.

use std::path::Path;
use std::rc::Rc;

use lasker_interp::{Happening, Session, interrupt};
use lasker_project::files::Encoding;
use lasker_project::script::text_range;
use lasker_project::{Resolver, Source};
use lasker_syntax::TextRange;

use super::advice::Advisor;
use crate::cli::fault;
use crate::cli::report::Format;
use crate::compute::Fault;
use crate::findings::Finding;

pub(super) struct Conversation<'h> {
    session: Session<'h>,
    pub(super) advisor: Rc<Advisor>,
}

/// What a report counts its lines from.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// The start of the entry, which has this name.
    Entry(&'static str),
    StandardInput,
}

pub(super) enum Reply {
    Help(String),
    /// One sentence, and a report with styles that quotes the statement.
    Error {
        message: String,
        report: String,
    },
    /// The generators of each component and of its prime.
    Decomposition(Vec<[Vec<String>; 2]>),
    Interrupted,
}

impl<'h> Conversation<'h> {
    pub(super) fn new(session: Session<'h>, resolver: Resolver) -> Self {
        Self { session, advisor: Rc::new(Advisor::new(resolver)) }
    }

    pub(super) fn has_quit(&self) -> bool {
        self.session.has_quit()
    }

    pub(super) fn enter(&mut self, entry: &str, origin: Origin, mut tell: impl FnMut(Reply)) {
        let advisor = &self.advisor;
        let start = advisor.transcript.borrow().len();
        let help = help_topic(entry).map(|topic| help(advisor, topic));
        advisor
            .transcript
            .borrow_mut()
            .extend([entry, if entry.ends_with('\n') { "" } else { "\n" }]);
        if let Some(reply) = help {
            return tell(reply);
        }
        self.session.enter(entry, |happening| match happening {
            Happening::Failed(_) if interrupt::is_requested() => tell(Reply::Interrupted),
            Happening::Failed(error) => tell(explained(advisor, error.into(), start, origin)),
            Happening::Decomposition(pairs) => tell(Reply::Decomposition(pairs)),
            _ => {}
        });
    }
}

/// What `help std;` or `?std` asks about.
pub(super) fn help_topic(entry: &str) -> Option<&str> {
    let entry = entry.trim().trim_end_matches(';');
    let after_word =
        entry.strip_prefix("help").filter(|rest| rest.is_empty() || rest.starts_with([' ', '(']));
    let topic = after_word.or(entry.strip_prefix('?'))?.trim_matches([' ', '(', ')', '"']);
    (!topic.contains([';', '\n'])).then_some(topic)
}

fn help(advisor: &Advisor, topic: &str) -> Reply {
    if topic.is_empty() {
        return Reply::Help("End each statement with `;`. `help NAME;` describes a name, and `quit;` ends the session.\n".into());
    }
    let unknown = || {
        let message = format!(
            "there is no help on `{}`; if a library has it, load that first",
            topic.escape_debug()
        );
        Reply::Error { report: format!("error: {message}"), message }
    };
    advisor.help_on(topic).map_or_else(unknown, Reply::Help)
}

/// `fault` lies in the entry that begins at byte `start` of the transcript.
fn explained(advisor: &Advisor, mut fault: Fault, start: usize, origin: Origin) -> Reply {
    let transcript = advisor.transcript.borrow();
    let source = |name, text| Source::plain(Path::new(name), text, Encoding::default());
    fault.span = fault.span.or(Some(0..0)).map(|span| start + span.start..start + span.end);
    let whole = source("-", &transcript);
    let range = text_range(fault.span.clone().unwrap_or_default());
    let mut findings = fault::explained(&whole, &advisor.resolver, &fault, range, None);
    let quoted = match origin {
        Origin::StandardInput => whole,
        Origin::Entry(name) => {
            findings.iter_mut().for_each(|finding| count_from(start, finding));
            source(name, &transcript[start..])
        }
    };
    let reports: Vec<_> = findings.iter().map(|it| Format::Full.render(&quoted, it)).collect();
    let message = findings.first().map_or(fault.message, |it| it.message.clone());
    Reply::Error { message, report: reports.join("\n\n") }
}

fn count_from(start: usize, finding: &mut Finding) {
    let shifted = |range: TextRange| range.checked_sub(text_range(0..start).end());
    finding.range = shifted(finding.range).unwrap_or_default();
    finding
        .related
        .retain_mut(|related| shifted(related.range).map(|it| related.range = it).is_some());
}
