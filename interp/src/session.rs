//! Running scripts and notebook cells in one shared state.

use crate::machine::{Machine, Shown};
use crate::{Error, Host};

/// The state of a running script.
pub struct Session<'h> {
    machine: Machine<'h>,
}

/// What a piece of script printed, with the values behind the text.
pub struct Output {
    pub text: String,
    /// Why it stopped early, if it did.
    pub error: Option<Error>,
    pub(crate) shown: Vec<Shown>,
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
        Self { machine: Machine::new(host) }
    }

    /// Runs `source` after what ran before, printing to the host, up to the first error.
    pub fn run(&mut self, source: &str) -> Result<(), Error> {
        Ok(self.machine.run(source)?)
    }

    /// Like [`Session::run`], but keeps the output instead of printing it.
    pub fn capture(&mut self, source: &str) -> Output {
        let (result, text, shown) = self.machine.transcribed(|machine| machine.run(source));
        Output { text, error: result.err().map(Error::from), shown }
    }

    /// Whether the script has drawn a random number so far.
    pub fn used_random(&self) -> bool {
        self.machine.settings.used_random
    }
}
