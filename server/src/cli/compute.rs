//! `lasker decompose`, `hull` and `localize`.
//!
//! Many inputs take a few milliseconds, so the work is done in this process, and nothing is set
//! up that the answer does not need.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use lasker_interp::Selector;
use lasker_project::Source;
use serde::Serialize;

use super::console::{self, Progress};
use super::{LimitOptions, fault, resolver_for};
use crate::answer::{Answer, Component, Content, Method, Subject, terminal};
use crate::compute::{self, Cause, Event, Operation, Request, Stage};
use crate::failure::{Failure, Status};
use crate::limits::{self, Stop};

#[derive(Args)]
pub(super) struct Options {
    /// A script or a notebook; `-` is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The ideal or module, with its value at the end of the script [default: the last declared]
    #[arg(long)]
    name: Option<String>,
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Prove the answer, in exact arithmetic and apart from the method that found it
    #[arg(long)]
    certify: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Serialize)]
struct Json<'a> {
    name: &'a str,
    kind: &'a str,
    ring: &'a str,
    method: Method,
    random: bool,
    certified: bool,
    #[serde(skip_serializing_if = "Option::is_none", rename = "notCertified")]
    not_certified: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    components: Option<&'a [Component]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    generators: Option<&'a [String]>,
}

pub(super) fn main(options: Options, operation: Operation) -> Result<Status, Failure> {
    if operation.at().is_some_and(|at| at.trim().is_empty()) {
        return Err(Failure::wrong_call(
            "--at needs generators such as \"x,y-1\", or the name of an ideal",
        ));
    }
    let source = Source::read(&options.file)?;
    let resolver = resolver_for(&options.file)?;
    let request = Request {
        source: source.script.text().clone(),
        selector: options.name.clone().map_or(Selector::Last, Selector::Named),
        resolver: resolver.clone(),
        operation: operation.clone(),
        method: options.method,
        certify: options.certify,
        use_cache: false,
        budget: None,
    };

    let (mut stage, mut subject, mut answer) = (Stage::Evaluating, Subject::default(), None);
    let (mut fault, mut refuted) = (None, None);
    let mut progress = Progress::new();
    let watch = |event| match event {
        None => progress.show(&stage.describe(&operation)),
        Some(Event::Stage(next)) => stage = next,
        Some(Event::Subject(found)) => subject = found,
        Some(Event::Answer(found)) => answer = Some(found),
        Some(Event::Failed(found)) => fault = Some(found),
        Some(Event::Refuted(how)) => refuted = Some(how),
        Some(Event::Read(_)) => {}
    };
    let end =
        limits::supervise(options.limits.into(), move |send| compute::run(&request, send), watch);
    drop(progress);

    match fault {
        Some(fault) if fault.cause == Cause::NoTarget && options.name.is_some() => {
            return Err(Failure::wrong_call(fault.message));
        }
        Some(fault) => return Ok(fault::report(&source, &resolver, &fault)),
        None => {}
    }
    let answer = settle(answer, refuted, end, options.certify)?;
    match options.json {
        true => console::print(json(&subject, &answer))?,
        false => console::print_styled(&terminal::render(&subject, &answer))?,
    }
    Ok(Status::Done)
}

/// What is printed. A limit that stopped only the certificate leaves the answer standing, and a
/// certificate that failed takes it away.
fn settle(
    answer: Option<Answer>,
    refuted: Option<String>,
    end: Result<(), Stop>,
    certify: bool,
) -> Result<Answer, Failure> {
    match (answer, refuted, end.map_err(Failure::from)) {
        (_, Some(how), _) => Err(Failure::faulty(how)),
        (None, _, end) => end.and(Err(Failure::faulty("the computation ended without an answer"))),
        (Some(mut answer), _, Err(failure)) if certify => {
            answer.proof.give_up(failure.message);
            Ok(answer)
        }
        (Some(answer), ..) => Ok(answer),
    }
}

fn json(subject: &Subject, answer: &Answer) -> String {
    let (components, generators) = match &answer.content {
        Content::Decomposition(components) => (Some(&components[..]), None),
        Content::Hull(generators) | Content::Localization { generators, .. } => {
            (None, Some(&generators[..]))
        }
    };
    let json = Json {
        name: &subject.name,
        kind: subject.kind(),
        ring: &subject.ring,
        method: answer.method,
        random: subject.used_random,
        certified: answer.is_certified(),
        not_certified: answer.proof.obstacle(),
        components,
        generators,
    };
    serde_json::to_string(&json).unwrap_or_default() + "\n"
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::answer::{Proof, samples};

    #[test]
    fn a_certificate_that_is_cut_short_differs_from_one_that_fails() {
        let answer = || Some(Answer { proof: Proof::NotTried, ..samples::decomposition() });
        let out_of_time = || Err(Stop::Time(Duration::from_secs(5)));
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
