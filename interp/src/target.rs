//! The ideal or module that a command acts on, and the answers about it.

use std::ops::Range;

use crate::{Error, ErrorKind, Host};

/// Which ideal or module of a script is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selector {
    /// The last one that the script declares, with its value at the end.
    Last,
    /// The one of this name, with its value at the end.
    Named(String),
    /// The one whose declared name starts at this byte, with its value after the top-level
    /// statement that holds the declaration.
    At(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Auto,
    Ehv,
}

/// A minimal primary decomposition, by falling dimension.
#[derive(Clone, Debug)]
pub struct Decomposition {
    pub components: Vec<Component>,
}

/// Generators are in Singular's long syntax; the zero submodule has none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    pub prime: Vec<String>,
    pub primary: Vec<String>,
    pub dim: usize,
    /// The degree of the prime.
    pub degree: u64,
    /// The length of the quotient by the component, localized at the prime.
    pub multiplicity: u64,
    pub embedded: bool,
    /// The indices of the components whose primes lie strictly inside this prime.
    pub contains: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Certificate {
    Certified,
    /// The check could not be finished; the sentence says why.
    Undecided(String),
    /// The answer is wrong; the sentence says how.
    Refuted(String),
}

/// What each top-level statement of a script reads and changes. Purely syntactic, and cheap.
pub struct Outline {
    length: usize,
}

impl Outline {
    pub fn new(source: &str) -> Self {
        Self {
            length: source.len(),
        }
    }

    /// The statements, in order, that [`evaluate`] runs for this target and `at`.
    pub fn dependencies(&self, _selector: &Selector, _at: Option<&str>) -> Vec<Range<usize>> {
        std::iter::once(0..self.length).collect()
    }
}

/// An evaluated ideal or module, with its ring.
pub struct Target {
    pub name: String,
    pub is_module: bool,
    /// Whether its value depends on `random`.
    pub used_random: bool,
}

/// Runs the statements that the target depends on, printing nothing. `at` is the ideal that
/// [`Target::localize`] will use: generators, or a name of the script.
pub fn evaluate(
    _source: &str,
    _selector: &Selector,
    _at: Option<&str>,
    _host: &mut dyn Host,
) -> Result<Target, Error> {
    Err(pending())
}

impl Target {
    pub fn decompose(&self, _method: Method) -> Result<Decomposition, Error> {
        Err(pending())
    }

    pub fn certify(&self, _decomposition: &Decomposition) -> Certificate {
        Certificate::Undecided(pending().message)
    }

    pub fn hull(&self, _method: Method) -> Result<Vec<String>, Error> {
        Err(pending())
    }

    /// The localization at the ideal that was given to [`evaluate`].
    pub fn localize(&self, _method: Method) -> Result<Vec<String>, Error> {
        Err(pending())
    }
}

pub(crate) fn pending() -> Error {
    let message = "running scripts is not supported".to_owned();
    Error {
        kind: ErrorKind::Unsupported,
        message,
        span: 0..0,
        calls: Vec::new(),
    }
}
