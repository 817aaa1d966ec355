//! What a caller tells a long computation, and what it hears back on the way.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use crate::Submodule;

/// How a decomposition, a hull, a localization or a certificate is computed. No choice here
/// changes the primes or the isolated components.
///
/// ```
/// use lasker_engine::{Ambient, Context, Field, MonomialOrder, Progress, Ring, Submodule};
///
/// let ring = Ring::new(Field::Rationals, ["x", "y"], MonomialOrder::new().grevlex(0..2));
/// let ideal = Submodule::ideal(&ring, ring.parse("x^2, x*y")?);
/// let context = Context::new().observed_by(|progress| {
///     if let Progress::Primes(primes) = progress {
///         println!("{} more associated primes", primes.len());
///     }
/// });
/// assert_eq!(context.decompose(&ideal, &Ambient::default())?.len(), 2);
/// # Ok::<(), lasker_engine::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Context {
    pub(crate) method: Method,
    forced: Option<Strategy>,
    deadline: Option<Instant>,
    seed: u64,
    observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) known: Known,
}

/// What an earlier run of the same operation on the same input found.
#[derive(Clone, Default)]
pub(crate) struct Known {
    /// All of them, or none.
    pub(crate) minimal_primes: Vec<Submodule>,
    /// Each prime with its primary submodule.
    pub(crate) components: Vec<(Submodule, Submodule)>,
}

/// How to compute. Every method finds the same primes and the same isolated components.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Whatever is fastest.
    #[default]
    Auto,
    /// The homological method of Eisenbud, Huneke and Vasconcelos.
    Ehv,
}

/// A way to the answer that holds for one class of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Drops the variables x for which a generator is x − g.
    SolvedVariables,
    /// Splits a complete intersection by the factors of its generators.
    FactoredGenerators,
    /// In a local ring, sees that the origin is an isolated point.
    IsolatedPoint,
    /// Starts from a Gröbner basis of the whole input. It holds for all input.
    General,
    /// Sees modulo primes, on random linear spaces, that the input is prime or its own hull.
    LinearSections,
    /// Finds the minimal primes of a triangular system one generator at a time.
    TriangularSystem,
}

/// News from a computation that is under way. None of it is ever taken back.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Progress {
    /// This stage begins.
    Stage(Stage),
    /// The Krull dimension of the quotient by the input.
    Dimension(usize),
    /// More associated primes. The first such news has all the minimal ones, and no others.
    Primes(Vec<Prime>),
    /// More minimal primes, while the search for the others goes on. The first [`Self::Primes`]
    /// has them again.
    SomeMinimalPrimes(Vec<Prime>),
    /// A finished component, at a prime that [`Self::Primes`] has told.
    Component {
        /// The associated prime.
        prime: Prime,
        /// The primary submodule of the answer, which may list other generators for it.
        primary: Submodule,
    },
}

/// A part of a computation. Those for embedded primes and components may come several times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The Gröbner basis of the input.
    Basis,
    /// The search for the minimal primes.
    MinimalPrimes,
    /// The components at those.
    IsolatedComponents,
    /// The search for further associated primes.
    EmbeddedPrimes,
    /// The components at those.
    EmbeddedComponents,
}

/// An associated prime.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Prime {
    /// Its generators leave out the relations of the ambient ring.
    pub ideal: Submodule,
    /// The Krull dimension of the ambient ring modulo the prime.
    pub dimension: usize,
    /// Whether it contains another associated prime.
    pub is_embedded: bool,
}

impl Context {
    /// The fastest method, with no deadline and no observer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Computes by this method.
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Takes this strategy wherever it holds, whatever it costs, and otherwise the general one.
    pub fn forcing(self, strategy: Strategy) -> Self {
        Self { forced: Some(strategy), ..self }
    }

    /// Gives up with [`crate::Error::DeadlinePassed`] soon after this moment. The clock is read
    /// while the matrices of Gröbner bases are built, and not while a polynomial is factored.
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Draws other primes and points for the modular steps. The answer stays the same.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Tells `observer` what is known on the way, from any thread but never from two at once.
    /// Where the generators show the answer, it may come with no news before it.
    pub fn observed_by(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        let observer = Mutex::new(observer);
        let in_turn = move |news| observer.lock().unwrap_or_else(PoisonError::into_inner)(news);
        Self { observer: Some(Arc::new(in_turn)), ..self }
    }

    /// Starts from the ideals of the first [`Progress::Primes`] of an earlier run of the same
    /// operation on the same input. They are believed, and the answer is that of a fresh run.
    pub fn with_minimal_primes(mut self, primes: Vec<Submodule>) -> Self {
        self.known.minimal_primes = primes;
        self
    }

    /// Likewise takes over any of that run's [`Progress::Component`], each as prime and primary.
    pub fn with_components(mut self, components: Vec<(Submodule, Submodule)>) -> Self {
        self.known.components = components;
        self
    }

    /// The context for another input, which neither news nor earlier findings are about.
    pub(crate) fn unobserved(&self) -> Self {
        Self { observer: None, known: Known::default(), ..self.clone() }
    }

    pub(crate) fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    pub(crate) fn report(&self, progress: Progress) {
        if let Some(observer) = &self.observer {
            observer(progress);
        }
    }

    pub(crate) fn allows(&self, strategy: Strategy) -> bool {
        // The paper's method stays a check on the others, and takes only a change of coordinates.
        let suits_method = self.method == Method::Auto || strategy == Strategy::SolvedVariables;
        suits_method && self.forced.is_none_or(|forced| forced == strategy)
    }

    pub(crate) fn is_forcing(&self) -> bool {
        self.forced.is_some()
    }

    /// The submodule in a ring that carries the deadline and the seed down to each Gröbner basis.
    /// What is computed from it must go back to the caller's ring.
    pub(crate) fn limiting(&self, submodule: &Submodule) -> Submodule {
        if self.deadline.is_none() && self.seed == 0 {
            return submodule.clone();
        }
        submodule.respanned_in(&submodule.ring().with_limits(self.deadline, self.seed))
    }
}
