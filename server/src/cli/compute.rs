//! `lasker decompose`, `primes`, `hull` and `localize`.
//!
//! Many inputs take a few milliseconds, so the work is done in this process, and nothing is set
//! up that the answer does not need.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use lasker_interp::Selector;
use lasker_project::Source;
use serde::Serialize;

use super::console::{self, Progress};
use super::passes::Table;
use super::{LimitOptions, fault, resolver_for};
use crate::answer::export::{Export, Language};
use crate::answer::partial::Partial;
use crate::answer::{
    Answer, Content, Evaluator, Method, ShownComponent, ShownPrime, Subject, terminal,
};
use crate::compute::probe::Probe;
use crate::compute::{self, Cause, Event, Extras, Operation, Request, Stage};
use crate::failure::{Failure, Status};
use crate::limits::{self, Limits, Stop};
use crate::log;

const WAY_OUT: &str = "with `--evaluator singular` an installed Singular computes the value, \
                       if only the ring of that value is one that Lasker supports";

#[derive(Args)]
pub(super) struct Options {
    /// A script or a notebook; `-` is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The ideal or module, with its value at the end of the script [default: the last declared]
    #[arg(long)]
    name: Option<String>,
    /// An expression to act on, such as "I^2" or "L[2]", with its value at the end of the script
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true, conflicts_with_all = ["name", "passes"])]
    of: Option<String>,
    /// Act on each value that the name gets in a loop or a procedure, and print a table
    #[arg(long)]
    passes: bool,
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Who computes the value that the engine then works on
    #[arg(long, value_enum, default_value_t)]
    evaluator: Evaluator,
    /// Prove the answer, in exact arithmetic and apart from the method that found it
    #[arg(long)]
    certify: bool,
    /// For decompose and primes: count the components of each prime over the algebraic closure
    #[arg(long)]
    absolute: bool,
    /// How to print the answer. The last five have the ring and the input too
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Singular,
    Latex,
    Macaulay2,
    Sage,
    Proof,
}

impl Format {
    fn language(self) -> Option<Language> {
        match self {
            Self::Text | Self::Json => None,
            Self::Singular => Some(Language::Singular),
            Self::Latex => Some(Language::Latex),
            Self::Macaulay2 => Some(Language::Macaulay2),
            Self::Sage => Some(Language::Sage),
            Self::Proof => Some(Language::Proof),
        }
    }
}

#[derive(Serialize)]
struct Json<'a> {
    name: &'a str,
    kind: &'a str,
    ring: &'a str,
    method: Method,
    evaluator: Evaluator,
    random: bool,
    arbitrary: bool,
    certified: bool,
    #[serde(skip_serializing_if = "Option::is_none", rename = "notCertified")]
    not_certified: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    components: Option<&'a [ShownComponent]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    primes: Option<&'a [ShownPrime]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    generators: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    partial: Option<&'a Partial>,
}

impl<'a> Json<'a> {
    fn without_answer(subject: &'a Subject, method: Method) -> Self {
        Self {
            name: &subject.name,
            kind: subject.kind(),
            ring: &subject.ring,
            method,
            evaluator: subject.evaluator(),
            random: subject.used_random,
            arbitrary: subject.arbitrary.is_some(),
            certified: false,
            not_certified: None,
            components: None,
            primes: None,
            generators: None,
            partial: None,
        }
    }

    fn line(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }
}

impl Options {
    fn probe(&self, format: Format) -> Result<Option<Probe>, Failure> {
        let wrong = |message| Err(Failure::wrong_call(message));
        match &self.of {
            Some(text) if text.trim().is_empty() => {
                wrong("--of needs an expression such as \"I^2\"")
            }
            Some(text) => Ok(Some(Probe::AtEnd(text.clone()))),
            None if !self.passes => Ok(None),
            None if format.language().is_some() => wrong("--passes prints text or JSON"),
            None if self.evaluator == Evaluator::Singular => {
                wrong("--passes with `--evaluator singular` is not supported")
            }
            None => Ok(Some(Probe::Passes(self.name.clone()))),
        }
    }
}

pub(super) fn main(options: Options, operation: Operation) -> Result<Status, Failure> {
    if operation.at().is_some_and(|at| at.trim().is_empty()) {
        return Err(Failure::wrong_call(
            "--at needs generators such as \"x,y-1\", or the name of an ideal",
        ));
    }
    if options.absolute && matches!(operation, Operation::Hull | Operation::Localize(_)) {
        return Err(Failure::wrong_call("--absolute is for `decompose` and `primes`"));
    }
    let format = if options.json { Format::Json } else { options.format };
    let probe = options.probe(format)?;
    let is_named = options.name.is_some() || options.of.is_some();
    let source = Source::read(&options.file)?;
    let resolver = resolver_for(&options.file)?;
    let limits = Limits::from(options.limits);
    let is_at_terminal = io::stderr().is_terminal();
    let may_stop = is_at_terminal || limits.time.is_some() || limits.memory.is_some();
    let has_partial = may_stop
        && !options.passes
        && matches!(operation, Operation::Decompose | Operation::Primes { .. });
    if has_partial && is_at_terminal {
        limits::stop_at_ctrl_c();
    }
    let request = Request {
        source: source.script.text().clone(),
        selector: options.name.clone().map_or(Selector::Last, Selector::Named),
        probe,
        resolver: resolver.clone(),
        operation: operation.clone(),
        method: options.method,
        certify: options.certify,
        use_cache: false,
        extras: Extras {
            input: format.language().is_some(),
            powers: matches!(format, Format::Text | Format::Latex),
            conjugates: options.absolute,
            script: format == Format::Proof,
            partial: has_partial,
        },
        evaluator: options.evaluator,
        is_asked: true,
        limits,
    };

    let (mut stage, mut subject, mut answer) = (Stage::Evaluating, Subject::default(), None);
    let (mut fault, mut refuted, mut partial) = (None, None, Partial::default());
    let mut progress = Progress::new();
    let mut table = Table::default();
    let watch = |event: Option<Event>| match event.map(|event| table.take(event)) {
        None if log::is_on() => {}
        None if partial.is_empty() || answer.is_some() => {
            progress.show(&stage.describe(&operation))
        }
        None => progress.show(&format!("{}: {}", stage.describe(&operation), partial.counts())),
        Some(Some(Event::Partial(found))) => partial = found,
        Some(Some(Event::Stage(next))) => stage = next,
        Some(Some(Event::Subject(found))) => subject = found,
        Some(Some(Event::Answer(found))) => answer = Some(found),
        Some(Some(Event::Failed(found))) => fault = Some(found),
        Some(Some(Event::Refuted(how))) => refuted = Some(how),
        Some(None | Some(Event::Read(_) | Event::Pass(_))) => {}
    };
    let end = limits::supervise(limits, move |send| compute::run(&request, send), watch);
    drop(progress);

    // The passes that have their answers are printed, whatever has stopped the others.
    let end = if options.passes && refuted.is_none() {
        table.print(end.map_err(Failure::from), (format == Format::Json).then_some(json))?
    } else {
        end.map_err(Failure::from)
    };
    match fault {
        Some(fault) if fault.cause == Cause::NoTarget && is_named => {
            return Err(Failure::wrong_call(fault.message));
        }
        Some(fault) if fault.cause == Cause::Memory => {
            return Err(Stop::Memory(limits.memory).into());
        }
        Some(fault) => {
            let is_refused = fault.cause == Cause::Unsupported && stage == Stage::Evaluating;
            return Ok(fault::report(&source, &resolver, &fault, is_refused.then_some(WAY_OUT)));
        }
        None => {}
    }
    if options.passes && refuted.is_none() {
        return end.map(|()| Status::Done);
    }
    if has_partial && end.is_err() && answer.is_none() && stage != Stage::Evaluating {
        print_partial(format, &subject, options.method, &partial)?;
    }
    // Without its witnesses a proof is still printed, and names the claims that it leaves open.
    let cut_proof = end.clone().err().filter(|_| format == Format::Proof);
    let answer = settle(answer, refuted, end, options.certify)?;
    print(format, &subject, &answer)?;
    cut_proof.map_or(Ok(Status::Done), Err)
}

fn print(format: Format, subject: &Subject, answer: &Answer) -> Result<(), Failure> {
    match format.language().zip(Export::new(subject, answer)) {
        Some((language, export)) => {
            console::print(export.written_in(language).map_err(Failure::faulty)?)
        }
        None if format == Format::Json => console::print(json(subject, answer)),
        None => console::print_styled(&terminal::render(subject, answer)),
    }
}

/// An export goes into a file or another program, which must not take this for the answer.
fn print_partial(
    format: Format,
    subject: &Subject,
    method: Method,
    partial: &Partial,
) -> Result<(), Failure> {
    match format {
        Format::Json => console::print(
            Json { partial: Some(partial), ..Json::without_answer(subject, method) }.line(),
        ),
        _ if partial.is_empty() => Ok(()),
        Format::Text => console::print(partial.for_terminal(subject)),
        _ => {
            console::note(partial.for_terminal(subject).trim_end());
            Ok(())
        }
    }
}

/// What is printed. A limit that stopped only the certificate leaves the answer standing, and a
/// certificate that failed takes it away.
fn settle(
    answer: Option<Answer>,
    refuted: Option<String>,
    end: Result<(), Failure>,
    certify: bool,
) -> Result<Answer, Failure> {
    match (answer, refuted, end) {
        (_, Some(how), _) => Err(Failure::faulty(how)),
        (None, _, end) => end.and(Err(Failure::faulty("the computation ended without an answer"))),
        (Some(mut answer), _, Err(failure)) if certify => {
            answer.certificate.give_up(failure.message);
            Ok(answer)
        }
        (Some(answer), ..) => Ok(answer),
    }
}

fn json(subject: &Subject, answer: &Answer) -> String {
    let (mut components, mut primes, mut generators) = (None, None, None);
    match &answer.content {
        Content::Decomposition(list) => components = Some(&list[..]),
        Content::Primes { primes: list, .. } => primes = Some(&list[..]),
        Content::Hull(list) | Content::Localization { generators: list, .. } => {
            generators = Some(&list[..])
        }
    }
    let json = Json {
        certified: answer.is_certified(),
        not_certified: answer.certificate.obstacle(),
        components,
        primes,
        generators,
        ..Json::without_answer(subject, answer.method)
    };
    json.line()
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::answer::{CertificateState, samples};

    #[test]
    fn a_certificate_that_is_cut_short_differs_from_one_that_fails() {
        let answer =
            || Some(Answer { certificate: CertificateState::NotTried, ..samples::decomposition() });
        let out_of_time = || Err(Stop::Time(Duration::from_secs(5)).into());
        let printed =
            json(&Subject::default(), &settle(answer(), None, out_of_time(), true).unwrap());
        assert!(
            printed.contains(r#""certified":false,"notCertified":"the time limit of 5 s"#),
            "{printed}"
        );
        assert_eq!(settle(None, None, out_of_time(), true).unwrap_err().status, Status::Limit);
        let refuted = settle(answer(), Some("wrong".into()), Ok(()), true);
        assert_eq!(refuted.unwrap_err().status, Status::Faulty);
    }
}
