//! Running scripts and notebook cells in one shared state.

use crate::{Error, Host};

/// The state of a running script.
pub struct Session<'h> {
    _host: &'h mut dyn Host,
}

/// What a piece of script printed, with the values behind the text.
pub struct Output {
    pub text: String,
    /// Why it stopped early, if it did.
    pub error: Option<Error>,
}

/// How a stored output relates to a fresh one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The same text, or the same mathematics.
    Current,
    /// It does not follow from the code; the sentence says how.
    Stale(String),
    /// It cannot be compared; the sentence says why.
    Unknown(String),
}

impl<'h> Session<'h> {
    pub fn new(host: &'h mut dyn Host) -> Self {
        Self { _host: host }
    }

    /// Runs `source` after what ran before, printing to the host, up to the first error.
    pub fn run(&mut self, _source: &str) -> Result<(), Error> {
        Err(crate::target::pending())
    }

    /// Like [`Session::run`], but keeps the output instead of printing it.
    pub fn capture(&mut self, source: &str) -> Output {
        Output {
            text: String::new(),
            error: self.run(source).err(),
        }
    }

    /// Whether the script has drawn a random number so far.
    pub fn used_random(&self) -> bool {
        false
    }
}

impl Output {
    /// Whether `stored`, which Singular or Lasker printed earlier, still follows from the code.
    pub fn compare(&self, _stored: &str) -> Verdict {
        Verdict::Unknown(crate::target::pending().message)
    }
}
