//! What a long computation on a target has found so far, and starting another from there.

use std::sync::mpsc::{self, Receiver};

use lasker_engine::{Context, Prime, Progress, Ring, Stage, Submodule};

use crate::algebra::BaseRing;
use crate::printing::Notation;
use crate::target::{PrintedPrime, Target};

/// Collects the news of one computation. Unlike a [`Target`], it can go to another thread.
pub struct Lookout {
    news: Receiver<Progress>,
    base: BaseRing,
    spellings: Vec<String>,
    is_module: bool,
    has_all_minimal: bool,
}

/// Something that the computation now knows for certain.
#[non_exhaustive]
pub enum Sighting {
    Stage(Stage),
    Dimension(usize),
    /// Minimal primes, while the search for the others goes on.
    SomeMinimalPrimes(Vec<PrintedPrime>),
    /// All of them, with their texts for [`Target::resuming`].
    MinimalPrimes(Vec<PrintedPrime>, Vec<String>),
    EmbeddedPrimes(Vec<PrintedPrime>),
    /// A prime and the generators of its component, with the two texts for [`Target::resuming`].
    Component(PrintedPrime, Vec<String>, [String; 2]),
}

impl Target {
    /// The context, reporting to a new lookout.
    pub fn watched(&self, context: Context) -> (Context, Lookout) {
        let (sender, news) = mpsc::channel();
        let lookout = Lookout {
            news,
            base: BaseRing::clone(&self.base),
            spellings: self.spellings.clone(),
            is_module: self.is_module,
            has_all_minimal: false,
        };
        (context.observed_by(move |progress| drop(sender.send(progress))), lookout)
    }

    /// The context, starting from what a lookout saw of the same operation on a target with the
    /// same [fingerprint](Self::fingerprint). `None` if the texts cannot be read.
    pub fn resuming(
        &self,
        context: Context,
        minimal_primes: &[String],
        components: &[[String; 2]],
    ) -> Option<Context> {
        let (ring, plain) = (&self.base.flat, with_plain_names(&self.base.flat));
        let read = |text: &String, rank| {
            Some(Submodule::new(
                ring,
                rank,
                plain.parse(text).ok()?.iter().map(|it| it.to_ring(ring)),
            ))
        };
        let pair = |[prime, primary]: &[String; 2]| read(prime, 1).zip(read(primary, self.rank()));
        let primes = minimal_primes.iter().map(|prime| read(prime, 1)).collect::<Option<_>>()?;
        let components = components.iter().map(pair).collect::<Option<_>>()?;
        Some(context.with_minimal_primes(primes).with_components(components))
    }
}

impl Lookout {
    /// What has come since the last call.
    pub fn sightings(&mut self) -> Vec<Sighting> {
        let news: Vec<_> = self.news.try_iter().collect();
        news.into_iter().filter_map(|progress| self.sighting(progress)).collect()
    }

    fn sighting(&mut self, progress: Progress) -> Option<Sighting> {
        Some(match progress {
            Progress::Stage(stage) => Sighting::Stage(stage),
            Progress::Dimension(dimension) => Sighting::Dimension(dimension),
            Progress::SomeMinimalPrimes(primes) => {
                Sighting::SomeMinimalPrimes(self.printed(&primes))
            }
            Progress::Primes(primes) if self.has_all_minimal => {
                Sighting::EmbeddedPrimes(self.printed(&primes))
            }
            Progress::Primes(primes) => {
                self.has_all_minimal = true;
                let exact = primes.iter().map(|prime| exact_text(&prime.ideal)).collect();
                Sighting::MinimalPrimes(self.printed(&primes), exact)
            }
            Progress::Component { prime, primary } => Sighting::Component(
                self.printed_prime(&prime),
                self.texts(&primary, self.is_module),
                [exact_text(&prime.ideal), exact_text(&primary)],
            ),
            _ => return None,
        })
    }

    fn printed(&self, primes: &[Prime]) -> Vec<PrintedPrime> {
        primes.iter().map(|prime| self.printed_prime(prime)).collect()
    }

    fn printed_prime(&self, prime: &Prime) -> PrintedPrime {
        let generators = self.texts(&prime.ideal, false);
        PrintedPrime::of(prime, generators)
    }

    fn texts(&self, submodule: &Submodule, are_vectors: bool) -> Vec<String> {
        Notation::spelled(&self.base, &self.spellings)
            .generators(&self.base.generators_of(submodule), are_vectors)
    }
}

/// A script's names for its variables may be anything, and need not read back.
fn with_plain_names(ring: &Ring) -> Ring {
    let names = (0..ring.variable_count()).map(|variable| format!("v{variable}"));
    Ring::new(ring.field(), names, ring.order().clone())
}

/// The engine's own generators, which the script's notation would scale.
fn exact_text(submodule: &Submodule) -> String {
    let plain = with_plain_names(submodule.ring());
    let texts: Vec<_> =
        submodule.generators().iter().map(|it| it.to_ring(&plain).to_string()).collect();
    texts.join(",")
}
