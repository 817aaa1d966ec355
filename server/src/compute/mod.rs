//! One computation, from a script's text to its answer. The command line runs it in its own
//! process, and the language server in a worker.

pub(crate) mod cache;
pub(crate) mod host;
pub(crate) mod singular;

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use lasker_interp::{self as interp, Certificate, ErrorKind, Target};
use lasker_project::{Resolver, Stamps, script};
use lasker_syntax::TextRange;
use serde::{Deserialize, Serialize};

use self::cache::Cache;
use self::host::ProjectHost;
use crate::answer::{
    Answer, CertificateState, Content, Evaluator, Method, ShownComponent, ShownPrime, Subject,
};
use crate::limits::Limits;

/// What is found faster than this is not worth a file in the cache.
const WORTH_KEEPING: f64 = 0.02;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Operation {
    Decompose,
    /// The minimal primes, or all associated ones.
    Primes {
        are_all: bool,
    },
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
    pub(crate) evaluator: Evaluator,
    pub(crate) certify: bool,
    pub(crate) use_cache: bool,
    /// Whether the subject is to have its declaration.
    pub(crate) is_for_export: bool,
    pub(crate) is_asked: bool,
    pub(crate) limits: Limits,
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
    /// It needs a file that is read only when the user asks.
    NotAsked,
    /// Singular, as the evaluator, gave no value that the engine can use.
    Singular,
    /// Singular met the memory limit.
    Memory,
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
    pub(crate) fn new(cause: Cause, message: impl Into<String>) -> Self {
        Self { cause, message: message.into(), span: None, calls: Vec::new() }
    }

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
            Content::Primes { are_all, .. } => Self::Primes { are_all: *are_all },
            Content::Hull(_) => Self::Hull,
            Content::Localization { at, .. } => Self::Localize(at.clone()),
        }
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Decompose => "decomposition",
            Self::Primes { are_all: true } => "associated primes",
            Self::Primes { are_all: false } => "minimal primes",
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
    let mut seen = Stamps::default();
    let evaluated = tracing::info_span!("evaluate").in_scope(|| evaluate(request, &mut seen));
    send(Event::Read(seen));
    let outcome = evaluated.and_then(|(target, subject)| {
        tracing::info!(
            "the value is the {} {} over {}",
            subject.kind(),
            subject.name,
            subject.ring
        );
        send(Event::Subject(subject));
        let cache = request
            .use_cache
            .then(Cache::open)
            .flatten()
            .map(|cache| (cache, target.fingerprint()));
        let computation = Computation { request, target, cache, send };
        let outcome = computation.run();
        // The process ends next, and freeing a large value only delays that.
        std::mem::forget(computation);
        Ok(outcome?)
    });
    if let Err(fault) = outcome {
        tracing::info!("no answer: {}", fault.message);
        send(Event::Failed(fault));
    }
}

/// `seen` gets the files that the value was read from.
fn evaluate(request: &Request, seen: &mut Stamps) -> Result<(Target, Subject), Fault> {
    let (target, from_singular) = match request.evaluator {
        Evaluator::Lasker => (interpret(request, seen)?, None),
        Evaluator::Singular => {
            let (target, digest) = singular::evaluate(request, seen)?;
            (target, Some(digest))
        }
    };
    let subject = Subject {
        name: target.name.clone(),
        is_module: target.is_module,
        rank: target.rank(),
        ring: target.ring.clone(),
        variables: target.variables.clone(),
        used_random: target.used_random,
        arbitrary: target.arbitrary.clone(),
        from_singular,
        declaration: request.is_for_export.then(|| target.declaration().into()),
    };
    Ok((target, subject))
}

fn interpret(request: &Request, seen: &mut Stamps) -> Result<Target, Fault> {
    let Request { source, selector, operation, resolver, .. } = request;
    let mut host =
        ProjectHost::new(if request.is_asked { resolver.clone() } else { resolver.unasked() });
    let evaluated = host
        .prepare()
        .and_then(|()| Ok(interp::evaluate(source, selector, operation.at(), &mut host)?));
    let record = host.record().take();
    seen.merge(&record.seen);
    evaluated.map_err(|fault| match record.explains(&fault.message) {
        true => Fault { cause: Cause::NotAsked, ..fault },
        false => fault,
    })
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
        if !request.is_asked
            && let Some(hull) = self.recall(&Operation::Hull)
        {
            send(Event::Answer(hull));
        }
        if let Some(mut answer) = self.recall(&request.operation) {
            let within_budget = request.is_asked
                || request.limits.time.is_none_or(|time| answer.seconds < time.as_secs_f64());
            let is_final = answer.content.complete() && (answer.is_certified() || !request.certify);
            send(Event::Answer(answer));
            if is_final || !within_budget {
                return Ok(());
            }
        }
        send(Event::Stage(Stage::Computing));
        let method = match request.method {
            Method::Auto => interp::Method::Auto,
            Method::Ehv => interp::Method::Ehv,
        };
        let context = interp::Context::new().with_method(method);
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
            Operation::Primes { are_all } => {
                let found = target.primes(&context, *are_all)?;
                let content = Content::Primes {
                    primes: found.primes.iter().map(prime).collect(),
                    are_all: *are_all,
                };
                (content, Box::new(move || target.certify_primes(&found)) as _)
            }
            Operation::Decompose => {
                let found = target.decompose_in(&context)?;
                let components = found.components.iter().map(component).collect();
                (Content::Decomposition(components), Box::new(move || target.certify(&found)) as _)
            }
        };
        let seconds = start.elapsed().as_secs_f64();
        content.put_in_order(&target.variables);
        let answer = Answer {
            content,
            certificate: CertificateState::NotTried,
            method: request.method,
            seconds,
        };
        self.deliver(answer.clone());
        if request.certify {
            send(Event::Stage(Stage::Certifying));
            self.conclude(answer, certify());
        }
        Ok(())
    }

    fn conclude(&self, mut answer: Answer, certificate: Certificate) {
        match certificate {
            Certificate::Certified => answer.certificate = CertificateState::Certified,
            Certificate::Undecided(why) => answer.certificate.give_up(why),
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
        let (answer, revision) = cache.get_with_revision(&self.key(value, operation))?;
        let is_trusted = is_trusted(&answer, revision, &self.target);
        tracing::info!(is_trusted, "the {} is in the cache", operation.name());
        is_trusted.then_some(answer)
    }

    fn deliver(&self, answer: Answer) {
        if let Some((cache, value)) = &self.cache
            && (self.request.is_asked || answer.seconds >= WORTH_KEEPING)
        {
            cache.put(&self.key(value, &self.request.operation), &answer);
        }
        (self.send)(Event::Answer(answer));
    }
}

/// Whether an answer that was stored under this revision of the cache is right. Revision 1 cut
/// numbers off at 2⁶⁴ − 1, and gave the primes of a local ring the degrees of their global varieties.
fn is_trusted(answer: &Answer, revision: u32, target: &Target) -> bool {
    let is_cut =
        |it: &ShownComponent| it.degree.max(Some(it.multiplicity)) == Some(u64::MAX.into());
    match &answer.content {
        Content::Decomposition(components) if revision == 1 => {
            !target.is_local() && !components.iter().any(is_cut)
        }
        _ => true,
    }
}

fn prime(found: &interp::PrintedPrime) -> ShownPrime {
    ShownPrime { prime: found.generators.clone(), dim: found.dim, embedded: found.embedded }
}

fn component(found: &interp::PrintedComponent) -> ShownComponent {
    ShownComponent {
        prime: found.prime.clone(),
        primary: found.primary.clone(),
        dim: found.dim,
        embedded: found.embedded,
        degree: found.exact_degree,
        multiplicity: found.exact_multiplicity,
        length_multiplicity: Some(found.length_multiplicity),
        contains: found.contains.clone(),
    }
}
