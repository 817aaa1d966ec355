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

/// A place where an ideal or module gets a value.
pub struct Site {
    pub name: String,
    /// Its start is the offset for [`Selector::At`].
    pub name_range: Range<usize>,
    /// The top-level statement after which it has that value.
    pub statement_range: Range<usize>,
    pub is_module: bool,
}

impl Outline {
    /// In the order of the text.
    pub fn targets(&self) -> Vec<Site> {
        Vec::new()
    }

    pub fn new(source: &str) -> Self {
        Self { length: source.len() }
    }

    /// The earlier statements, in order, that running and printing the statements in `code` depends on.
    pub fn needed_by(&self, code: Range<usize>) -> Vec<Range<usize>> {
        std::iter::once(0..code.start).filter(|before| !before.is_empty()).collect()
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
    /// In mathematical notation, such as `ℚ[x, y]`.
    pub ring: String,
    pub variables: Vec<String>,
    /// The names of the script's other ideals in that ring, evaluated or not.
    pub other_ideals: Vec<String>,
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
    /// A text that is equal for two targets only if their rings, generators and `at` are.
    pub fn fingerprint(&self) -> String {
        self.name.clone()
    }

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
    Error { kind: ErrorKind::Unsupported, message, span: 0..0, calls: Vec::new() }
}
