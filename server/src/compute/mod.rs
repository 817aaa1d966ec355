//! One computation, from a script's text to its answer. The command line runs it in its own
//! process, and the language server in a worker.

pub(crate) mod cache;
pub(crate) mod host;

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lasker_interp::{self as interp, Certificate, ErrorKind, Target};
use lasker_project::{Resolver, Stamps, script};
use lasker_syntax::TextRange;
use serde::{Deserialize, Serialize};

use self::cache::Cache;
use self::host::ReadOnly;
use crate::answer::{Answer, Component, Content, Method, Proof, Subject};

/// What is found faster than this is not worth a file in the cache.
const WORTH_KEEPING: f64 = 0.02;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Operation {
    Decompose,
    Hull,
    /// At generators, or at the ideal of that name.
    Localize(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "interp::Selector")]
enum Selector {
    Last,
    Named(String),
    At(usize),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) source: Arc<str>,
    #[serde(with = "Selector")]
    pub(crate) selector: interp::Selector,
    pub(crate) resolver: Resolver,
    pub(crate) operation: Operation,
    pub(crate) method: Method,
    pub(crate) certify: bool,
    pub(crate) use_cache: bool,
    /// Set if nobody asked: the time that the whole request has.
    pub(crate) budget: Option<Duration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Stage {
    Evaluating,
    Computing,
    Certifying,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Event {
    Stage(Stage),
    /// The files that the value was read from.
    Read(Stamps),
    Subject(Subject),
    /// It comes again when its certificate is done.
    Answer(Answer),
    Failed(Fault),
    /// The certificate has shown that the answer before is wrong.
    Refuted(String),
}

/// Why a script gave no answer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Fault {
    pub(crate) cause: Cause,
    pub(crate) message: String,
    /// Bytes of the script, if the fault lies in it.
    pub(crate) span: Option<Range<usize>>,
    /// The procedures that were running, innermost first.
    pub(crate) calls: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Cause {
    Script,
    Unsupported,
    NoTarget,
}

impl From<interp::Error> for Fault {
    fn from(error: interp::Error) -> Self {
        Self {
            cause: match error.kind {
                ErrorKind::Syntax | ErrorKind::Script | ErrorKind::Assumption => Cause::Script,
                ErrorKind::Unsupported => Cause::Unsupported,
                ErrorKind::NoTarget => Cause::NoTarget,
            },
            span: Some(error.span).filter(|span| span.end > 0),
            calls: error
                .calls
                .chunk_by(PartialEq::eq)
                .map(|same| match same {
                    [call] => call.to_string(),
                    _ => format!("{}, again and again", same[0]),
                })
                .collect(),
            message: error.message,
        }
    }
}

impl Fault {
    pub(crate) fn range(&self) -> Option<TextRange> {
        self.span.clone().map(script::text_range)
    }
}

impl Operation {
    pub(crate) fn at(&self) -> Option<&str> {
        match self {
            Self::Localize(at) => Some(at),
            _ => None,
        }
    }

    pub(crate) fn of(answer: &Answer) -> Self {
        match &answer.content {
            Content::Decomposition(_) => Self::Decompose,
            Content::Hull(_) => Self::Hull,
            Content::Localization { at, .. } => Self::Localize(at.clone()),
        }
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Decompose => "decomposition",
            Self::Hull => "hull",
            Self::Localize(_) => "localization",
        }
    }
}

impl Stage {
    pub(crate) fn describe(self, operation: &Operation) -> String {
        match self {
            Self::Evaluating => "evaluating the script".into(),
            Self::Computing => format!("computing the {}", operation.name()),
            Self::Certifying => "checking the certificate".into(),
        }
    }
}

/// Needs the interpreter's stack, which `limits::supervise` gives.
pub(crate) fn run(request: &Request, send: &dyn Fn(Event)) {
    let mut host = ReadOnly::new(request.resolver.clone());
    let evaluated =
        interp::evaluate(&request.source, &request.selector, request.operation.at(), &mut host);
    send(Event::Read(host.seen));
    let outcome = evaluated.and_then(|target| {
        let cache = request
            .use_cache
            .then(Cache::open)
            .flatten()
            .map(|cache| (cache, target.fingerprint()));
        let computation = Computation { request, target, cache, send };
        let outcome = computation.run();
        // The process ends next, and freeing a large value only delays that.
        std::mem::forget(computation);
        outcome
    });
    if let Err(error) = outcome {
        send(Event::Failed(error.into()));
    }
}

struct Computation<'a> {
    request: &'a Request,
    target: Target,
    /// With the text that stands for the target's value.
    cache: Option<(Cache, String)>,
    send: &'a dyn Fn(Event),
}

impl Computation<'_> {
    fn run(&self) -> Result<(), interp::Error> {
        let Self { request, target, send, .. } = self;
        send(Event::Subject(Subject {
            name: target.name.clone(),
            is_module: target.is_module,
            ring: target.ring.clone(),
            used_random: target.used_random,
            used_exports: target.used_exports,
            variables: target.variables.clone(),
        }));
        if request.budget.is_some()
            && let Some(hull) = self.recall(&Operation::Hull)
        {
            send(Event::Answer(hull));
        }
        if let Some(answer) = self.recall(&request.operation) {
            let within_budget =
                request.budget.is_none_or(|budget| answer.seconds < budget.as_secs_f64());
            let lacks_certificate = !answer.is_certified();
            send(Event::Answer(answer));
            if !(request.certify && lacks_certificate && within_budget) {
                return Ok(());
            }
        }
        send(Event::Stage(Stage::Computing));
        let method = match request.method {
            Method::Auto => interp::Method::Auto,
            Method::Ehv => interp::Method::Ehv,
        };
        let start = Instant::now();
        let intersection = |found: interp::Intersection| -> (_, Box<dyn Fn() -> Certificate>) {
            (found.generators.clone(), Box::new(move || target.certify_intersection(&found)))
        };
        let (mut content, certify) = match &request.operation {
            Operation::Hull => {
                let (generators, certify) = intersection(target.hull(method)?);
                (Content::Hull(generators), certify)
            }
            Operation::Localize(at) => {
                let (generators, certify) = intersection(target.localize(method)?);
                (Content::Localization { at: at.clone(), generators }, certify)
            }
            Operation::Decompose => {
                let found = target.decompose(method)?;
                let components = found.components.iter().map(component).collect();
                (Content::Decomposition(components), Box::new(move || target.certify(&found)) as _)
            }
        };
        let seconds = start.elapsed().as_secs_f64();
        content.put_in_order(&target.variables);
        let answer = Answer { content, proof: Proof::NotTried, method: request.method, seconds };
        self.deliver(answer.clone());
        if request.certify {
            send(Event::Stage(Stage::Certifying));
            self.conclude(answer, certify());
        }
        Ok(())
    }

    fn conclude(&self, mut answer: Answer, certificate: Certificate) {
        match certificate {
            Certificate::Certified => answer.proof = Proof::Certified,
            Certificate::Undecided(why) => answer.proof.give_up(why),
            Certificate::Refuted(how) => {
                if let Some((cache, value)) = &self.cache {
                    cache.remove(&self.key(value, &self.request.operation));
                }
                let message =
                    format!("the answer failed its certificate, which is a bug in Lasker: {how}");
                return (self.send)(Event::Refuted(message));
            }
        }
        self.deliver(answer);
    }

    fn key<'a>(&self, value: &'a str, operation: &'a Operation) -> [&'a str; 4] {
        [value, operation.name(), operation.at().unwrap_or(""), self.request.method.name()]
    }

    fn recall(&self, operation: &Operation) -> Option<Answer> {
        let (cache, value) = self.cache.as_ref()?;
        cache.get(&self.key(value, operation))
    }

    fn deliver(&self, answer: Answer) {
        if let Some((cache, value)) = &self.cache
            && (self.request.budget.is_none() || answer.seconds >= WORTH_KEEPING)
        {
            cache.put(&self.key(value, &self.request.operation), &answer);
        }
        (self.send)(Event::Answer(answer));
    }
}

fn component(found: &interp::Component) -> Component {
    Component {
        prime: found.prime.clone(),
        primary: found.primary.clone(),
        dim: found.dim,
        embedded: found.embedded,
        degree: found.degree,
        multiplicity: found.multiplicity,
        contains: found.contains.clone(),
    }
}
