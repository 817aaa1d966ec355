//! One computation, from a script's text to its answer. The command line runs it in its own
//! process, and the language server in a worker.

pub(crate) mod cache;
pub(crate) mod host;
pub(crate) mod passes;
pub(crate) mod probe;
pub(crate) mod schedule;
mod shown;
pub(crate) mod singular;
mod walk;
mod watch;

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use lasker_interp::{self as interp, Certificate, ErrorKind, Target};
use lasker_project::{Resolver, Stamps, script};
use lasker_syntax::TextRange;
use serde::{Deserialize, Serialize};

use self::cache::Cache;
use self::host::ProjectHost;
use self::passes::PassEvent;
use self::probe::Probe;
use self::shown::Found;
use crate::answer::export::{self, Export};
use crate::answer::partial::Partial;
use crate::answer::{
    Answer, CertificateState, Content, Evaluator, Method, ShownComponent, Subject,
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
    /// If there is one, it names the value in place of the selector.
    pub(crate) probe: Option<Probe>,
    pub(crate) resolver: Resolver,
    pub(crate) operation: Operation,
    pub(crate) method: Method,
    pub(crate) evaluator: Evaluator,
    pub(crate) certify: bool,
    pub(crate) use_cache: bool,
    pub(crate) extras: Extras,
    pub(crate) is_asked: bool,
    pub(crate) limits: Limits,
}

/// What an answer has only on request, since it takes time.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Extras {
    /// The subject's ring and generators, for an export.
    pub(crate) input: bool,
    /// Which components are powers of their primes.
    pub(crate) powers: bool,
    pub(crate) conjugates: bool,
    /// The script in which Singular proves the answer. It needs the input.
    pub(crate) script: bool,
    /// News of what is found on the way.
    pub(crate) partial: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Stage {
    Evaluating,
    Computing,
    /// A part of that.
    Step(watch::Step),
    Certifying,
    Witnessing,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Event {
    Stage(Stage),
    /// The files that the value was read from.
    Read(Stamps),
    Pass(PassEvent),
    Subject(Subject),
    /// All that is known before the answer. It comes again as that grows.
    Partial(Partial),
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

    /// Marks a fault that came only of nobody having asked for the run.
    fn with_withheld(self, record: &host::Record) -> Self {
        if record.explains(&self.message) { Self { cause: Cause::NotAsked, ..self } } else { self }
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
            Self::Step(step) => format!("finding the {}", step.name()),
            Self::Certifying => "checking the certificate".into(),
            Self::Witnessing => "finding the witnesses of the proof".into(),
        }
    }
}

/// Needs the interpreter's stack, which `limits::supervise` gives.
pub(crate) fn run(request: &Request, send: &(dyn Fn(Event) + Sync)) {
    let outcome = match (&request.probe, request.evaluator) {
        (None | Some(Probe::AtEnd(_)), _) | (_, Evaluator::Singular) => run_once(request, send),
        (Some(probe), Evaluator::Lasker) => passes::run(request, probe, send),
    };
    if let Err(fault) = outcome {
        tracing::info!("no answer: {}", fault.message);
        send(Event::Failed(fault));
    }
}

fn run_once(request: &Request, send: &(dyn Fn(Event) + Sync)) -> Result<(), Fault> {
    let mut seen = Stamps::default();
    let evaluated = tracing::info_span!("evaluate").in_scope(|| evaluate(request, &mut seen));
    send(Event::Read(seen));
    let (target, from_singular) = evaluated?;
    let again = || interpret(request, &mut Stamps::default());
    let outcome = respond(request, &target, from_singular, &again, send);
    // The process ends next, and freeing a large value only delays that.
    std::mem::forget(target);
    outcome
}

/// Sends the subject and the answers for a target. `evaluate` must give it once more.
fn respond(
    request: &Request,
    target: &Target,
    from_singular: Option<String>,
    evaluate: &dyn Fn() -> Result<Target, Fault>,
    send: &(dyn Fn(Event) + Sync),
) -> Result<(), Fault> {
    let subject = Subject {
        name: target.name.clone(),
        is_module: target.is_module,
        stands_for_span: target.stands_for_span,
        rank: target.rank(),
        ring: target.ring.clone(),
        variables: target.variables.clone(),
        parameters: target.free_parameters().to_vec(),
        used_random: target.used_random,
        arbitrary: target.arbitrary.clone(),
        from_singular,
        input: request.extras.input.then(|| Box::new(target.declaration().into())),
    };
    tracing::info!("the value is the {} {} over {}", subject.kind(), subject.name, subject.ring);
    send(Event::Subject(subject.clone()));
    let cache =
        request.use_cache.then(Cache::open).flatten().map(|cache| (cache, target.fingerprint()));
    let doubt = OnceCell::new();
    Ok(Computation { request, target, subject, cache, doubt, evaluate, send }.run()?)
}

/// Also the digest of a value from Singular. `seen` gets the files that the value was read from.
fn evaluate(request: &Request, seen: &mut Stamps) -> Result<(Target, Option<String>), Fault> {
    let (target, digest) = match (request.evaluator, &request.probe) {
        (Evaluator::Lasker, _) => return Ok((interpret(request, seen)?, None)),
        (Evaluator::Singular, None) => singular::evaluate(request, seen)?,
        (Evaluator::Singular, Some(probe)) => probe.evaluate_in_singular(request, seen)?,
    };
    Ok((target, Some(digest)))
}

fn host_for(Request { resolver, is_asked, .. }: &Request) -> ProjectHost {
    ProjectHost::new(if *is_asked { resolver.clone() } else { resolver.unasked() })
}

fn interpret(request: &Request, seen: &mut Stamps) -> Result<Target, Fault> {
    let (Request { source, selector, probe, .. }, at) = (request, request.operation.at());
    let mut host = host_for(request);
    let evaluated = host.prepare().and_then(|()| match probe {
        Some(Probe::AtEnd(text)) => Ok(interp::evaluate_expression(source, text, at, &mut host)?),
        _ => Ok(interp::evaluate(source, selector, at, &mut host)?),
    });
    let record = host.record().take();
    seen.merge(&record.seen);
    evaluated.map_err(|fault| fault.with_withheld(&record))
}

struct Computation<'a> {
    request: &'a Request,
    target: &'a Target,
    subject: Subject,
    /// With the text that stands for the target's value.
    cache: Option<(Cache, String)>,
    /// Why the script is not proven to give the target, once that was tried.
    doubt: OnceCell<Option<String>>,
    /// Evaluates the target once more.
    evaluate: &'a dyn Fn() -> Result<Target, Fault>,
    send: &'a (dyn Fn(Event) + Sync),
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
            let is_counted = answer.content.conjugates().iter().all(|count| count.is_some());
            let is_final = answer.content.complete()
                && (answer.is_certified() || !request.certify)
                && (is_counted || !request.extras.conjugates)
                && !request.extras.script;
            if answer.is_certified() {
                send(Event::Answer(Answer {
                    certificate: CertificateState::NotTried,
                    ..answer.clone()
                }));
                self.vouch_for_input(&mut answer);
            }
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
        let found = match &request.operation {
            Operation::Hull => Found::Hull(target.hull(method)?),
            Operation::Localize(at) => Found::Localization(at.clone(), target.localize(method)?),
            Operation::Primes { are_all } => {
                let primes = |context: &_| target.primes(context, *are_all);
                Found::Primes(*are_all, watch::watched(request, target, &context, *send, primes)?)
            }
            Operation::Decompose => {
                let decompose = |context: &_| target.decompose_in(context);
                Found::Decomposition(watch::watched(request, target, &context, *send, decompose)?)
            }
        };
        let seconds = start.elapsed().as_secs_f64();
        let mut answer = Answer {
            content: found.content(target, request.extras)?,
            certificate: CertificateState::NotTried,
            method: request.method,
            seconds,
            script: None,
        };
        self.store(&answer);
        send(Event::Answer(answer.clone()));
        if request.certify {
            send(Event::Stage(Stage::Certifying));
            if let Err(how) = self.certify(&found, &mut answer) {
                let message =
                    format!("the answer failed its certificate, which is a bug in Lasker: {how}");
                send(Event::Refuted(message));
                return Ok(());
            }
            send(Event::Answer(answer.clone()));
        }
        if request.extras.script {
            send(Event::Stage(Stage::Witnessing));
            let evidence = target.evidence(&context, found.decomposition())?;
            let export = Export::new(&self.subject, &answer);
            answer.script = export.map(|export| export::proof(&export, Some(&evidence)));
            send(Event::Answer(answer));
        }
        Ok(())
    }

    /// The error says how the answer is wrong.
    fn certify(&self, found: &Found, answer: &mut Answer) -> Result<(), String> {
        match found.certify(self.target, &mut answer.content) {
            Certificate::Certified => answer.certificate = CertificateState::Certified,
            Certificate::Undecided(why) => answer.certificate.give_up(why),
            Certificate::Refuted(how) => {
                if let Some((cache, value)) = &self.cache {
                    cache.remove(&self.key(value, &self.request.operation));
                }
                return Err(how);
            }
        }
        // The cache is about the value, whichever script gives it.
        self.store(answer);
        if answer.is_certified() {
            self.vouch_for_input(answer);
        }
        Ok(())
    }

    /// Takes the ✓ from an answer, unless the script gives the same value when all that it computes is
    /// proven. A value from Singular is taken as given, and the answer says whose it is.
    fn vouch_for_input(&self, answer: &mut Answer) {
        let prove = || {
            let _span = tracing::info_span!("prove the input").entered();
            let proven = (self.evaluate)();
            match proven.and_then(|proven| Ok(proven.has_value_of(self.target)?)) {
                Ok(true) => None,
                Ok(false) => Some("the script gives another value when it runs with proofs".into()),
                Err(fault) => Some(format!("the input was not proven: {}", fault.message)),
            }
        };
        if self.request.evaluator == Evaluator::Lasker
            && let Some(why) = self.doubt.get_or_init(|| interp::with_proofs(prove))
        {
            answer.certificate = CertificateState::Unfinished(why.clone());
        }
    }

    fn key<'a>(&self, value: &'a str, operation: &'a Operation) -> [&'a str; 4] {
        [value, operation.name(), operation.at().unwrap_or(""), self.request.method.name()]
    }

    fn recall(&self, operation: &Operation) -> Option<Answer> {
        let (cache, value) = self.cache.as_ref()?;
        let (answer, revision) = cache.get_with_revision(&self.key(value, operation))?;
        let is_trusted = is_trusted(&answer, revision, self.target);
        tracing::info!(is_trusted, "the {} is in the cache", operation.name());
        is_trusted.then_some(answer)
    }

    fn store(&self, answer: &Answer) {
        if let Some((cache, value)) = &self.cache
            && (self.request.is_asked || answer.seconds >= WORTH_KEEPING)
        {
            cache.put(&self.key(value, &self.request.operation), answer);
        }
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
