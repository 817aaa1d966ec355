//! Reports what a long computation finds on its way, and keeps that for a second try.

use std::collections::HashMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use lasker_interp::{self as interp, Context, Lookout, PrintedPrime, Sighting, Target};
use serde::{Deserialize, Serialize};

use super::cache::Cache;
use super::{Event, Request, Stage};
use crate::answer::partial::{FoundPrime, Partial};
use crate::answer::put_in_order;

/// Work that ends sooner reports nothing.
const PAUSE: Duration = Duration::from_millis(50);
/// What is found sooner is not worth a checkpoint.
const WORTH_SAVING: Duration = Duration::from_millis(300);
/// Reports take no more than one part in so many of a core.
const SHARE: u32 = 20;

/// A part of the engine's work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Step {
    Basis,
    MinimalPrimes,
    IsolatedComponents,
    EmbeddedPrimes,
    EmbeddedComponents,
}

/// What a later run starts from, in the interpreter's own texts.
#[derive(Default, Serialize, Deserialize)]
struct Checkpoint {
    minimal_primes: Vec<String>,
    components: Vec<[String; 2]>,
}

struct Watch<'a> {
    variables: &'a [String],
    partial: Partial,
    /// The index in `partial` of each prime.
    places: HashMap<Vec<String>, usize>,
    checkpoint: Checkpoint,
    /// The size of the checkpoint in the store.
    saved: usize,
    store: Option<&'a Store<'a>>,
    send: &'a (dyn Fn(Event) + Sync),
}

/// The place of one computation's checkpoint.
struct Store<'a> {
    cache: Cache,
    key: [&'a str; 4],
}

impl Checkpoint {
    fn size(&self) -> usize {
        self.minimal_primes.len() + self.components.len()
    }
}

impl Step {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Basis => "Gröbner basis",
            Self::MinimalPrimes => "minimal primes",
            Self::IsolatedComponents => "isolated components",
            Self::EmbeddedPrimes => "embedded primes",
            Self::EmbeddedComponents => "embedded components",
        }
    }

    fn of(stage: interp::Stage) -> Option<Self> {
        Some(match stage {
            interp::Stage::Basis => Self::Basis,
            interp::Stage::MinimalPrimes => Self::MinimalPrimes,
            interp::Stage::IsolatedComponents => Self::IsolatedComponents,
            interp::Stage::EmbeddedPrimes => Self::EmbeddedPrimes,
            interp::Stage::EmbeddedComponents => Self::EmbeddedComponents,
            _ => return None,
        })
    }
}

/// Does `work` from where a stopped run of the same request has left off.
pub(super) fn watched<T>(
    request: &Request,
    target: &Target,
    context: &Context,
    send: &(dyn Fn(Event) + Sync),
    work: impl FnOnce(&Context) -> T,
) -> T {
    let cached = Cache::open().map(|cache| (cache, target.fingerprint()));
    let (cache, value) = cached.unzip();
    let store = cache.zip(value.as_deref()).map(|(cache, value)| Store {
        cache,
        key: [value, "checkpoint", request.operation.name(), request.method.name()],
    });
    let checkpoint: Checkpoint =
        store.as_ref().and_then(|it| it.cache.get(&it.key)).unwrap_or_default();
    let Checkpoint { minimal_primes, components } = &checkpoint;
    if !minimal_primes.is_empty() {
        tracing::info!(
            "it starts from {} minimal primes and {} components",
            minimal_primes.len(),
            components.len()
        );
    }
    let context = target
        .resuming(context.clone(), minimal_primes, components)
        .unwrap_or_else(|| context.clone());
    let outcome = if request.extras.partial {
        let (context, lookout) = target.watched(context);
        let (variables, store) = (&target.variables[..], store.as_ref());
        let watch = Watch {
            variables,
            partial: Partial::default(),
            places: HashMap::new(),
            saved: checkpoint.size(),
            checkpoint,
            store,
            send,
        };
        watch.beside(lookout, || work(&context))
    } else {
        work(&context)
    };
    if let Some(store) = store {
        store.cache.remove(&store.key);
    }
    outcome
}

impl Watch<'_> {
    fn beside<T>(mut self, mut lookout: Lookout, work: impl FnOnce() -> T) -> T {
        thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let report = move || {
                let (began, mut pause) = (Instant::now(), PAUSE);
                while ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                    let start = Instant::now();
                    self.report(lookout.sightings());
                    if began.elapsed() >= WORTH_SAVING {
                        self.save();
                    }
                    pause = PAUSE.max(start.elapsed() * SHARE);
                }
            };
            // Where no more threads can be had, the answer matters more than the news.
            let _ = thread::Builder::new().spawn_scoped(scope, report);
            let _running = running;
            work()
        })
    }

    fn report(&mut self, sightings: Vec<Sighting>) {
        if sightings.is_empty() {
            return;
        }
        let mut step = None;
        for sighting in sightings {
            step = self.note(sighting).or(step);
        }
        if let Some(step) = step {
            self.partial.stage = Some(step.name().into());
            (self.send)(Event::Stage(Stage::Step(step)));
        }
        let mut partial = self.partial.clone();
        partial.primes.sort_by_key(|it| (it.embedded, std::cmp::Reverse(it.dim)));
        (self.send)(Event::Partial(partial));
    }

    fn save(&mut self) {
        if let Some(store) = self.store.filter(|_| self.checkpoint.size() > self.saved) {
            store.cache.put(&store.key, &self.checkpoint);
            self.saved = self.checkpoint.size();
        }
    }

    /// Gives the step that begins, if that is the news.
    fn note(&mut self, sighting: Sighting) -> Option<Step> {
        match sighting {
            Sighting::Stage(stage) => return Step::of(stage),
            Sighting::Dimension(dim) => self.partial.dim = Some(dim),
            Sighting::SomeMinimalPrimes(primes) | Sighting::EmbeddedPrimes(primes) => {
                self.add(primes)
            }
            Sighting::MinimalPrimes(primes, exact) => {
                // Those that came early may have had other generators.
                self.partial.primes.clear();
                self.places.clear();
                self.add(primes);
                (self.partial.has_all_minimal, self.checkpoint.minimal_primes) = (true, exact);
            }
            Sighting::Component(mut prime, mut primary, exact) => {
                put_in_order([&mut prime.generators, &mut primary], self.variables);
                if let Some(&place) = self.places.get(&prime.generators) {
                    self.partial.primes[place].primary = Some(primary);
                }
                if self.checkpoint.components.iter().all(|[known, _]| *known != exact[0]) {
                    self.checkpoint.components.push(exact);
                }
            }
            _ => {}
        }
        None
    }

    fn add(&mut self, mut primes: Vec<PrintedPrime>) {
        put_in_order(primes.iter_mut().map(|it| &mut it.generators), self.variables);
        for PrintedPrime { generators, dim, embedded, .. } in primes {
            self.places.insert(generators.clone(), self.partial.primes.len());
            self.partial.primes.push(FoundPrime {
                prime: generators,
                dim,
                embedded,
                primary: None,
            });
        }
    }
}
