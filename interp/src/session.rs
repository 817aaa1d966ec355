//! Running scripts and notebook cells in one shared state.

use crate::comparison::{self, Freshness};
use crate::error::Error;
use crate::host::Host;
use crate::machine::{Happening, Machine, Shown};

/// The state of a running script.
pub struct Session<'h> {
    machine: Machine<'h>,
}

/// What a piece of script printed, with the values behind the text.
pub struct Output {
    pub text: String,
    /// Why it stopped early, if it did.
    pub error: Option<Error>,
    shown: Vec<Shown>,
    arbitrary: Option<String>,
}

impl<'h> Session<'h> {
    pub fn new(host: &'h mut dyn Host) -> Self {
        Self { machine: Machine::new(host) }
    }

    /// Runs `source` after what ran before, printing to the host, up to the first error.
    pub fn run(&mut self, source: &str) -> Result<(), Error> {
        Ok(self.machine.run(source)?)
    }

    /// Runs `source` as a prompt does: it goes on after an error, but not after an
    /// [interrupt](crate::interrupt). It may start with the `else` of an `if` that came before.
    pub fn enter(&mut self, source: &str, mut hear: impl FnMut(Happening)) {
        self.machine.enter(source, &mut hear);
    }

    /// Whether the last text has reached `quit`.
    pub fn has_quit(&self) -> bool {
        self.machine.has_quit()
    }

    /// Like [`Session::run`], but keeps the output instead of printing it.
    pub fn capture(&mut self, source: &str) -> Output {
        self.machine.take_output_choice();
        let (result, text, shown) = self.machine.transcribed(|machine| machine.run(source));
        let arbitrary = self.machine.take_output_choice().map(|choice| choice.to_string());
        Output { text, error: result.err().map(Error::from), shown, arbitrary }
    }

    /// Whether the script has drawn a random number so far.
    pub fn used_random(&self) -> bool {
        self.machine.settings.used_random
    }
}

impl Output {
    /// Why Singular could rightly print something else or stop elsewhere, in words that follow "it
    /// depends on": a choice that is not unique, `random` or the clock. Whole ideals, modules,
    /// decompositions and factorizations give no reason, since [`Output::compare`] reads them as
    /// mathematics.
    pub fn arbitrary(&self) -> Option<&str> {
        self.arbitrary.as_deref()
    }

    /// Whether `stored`, which Singular or Lasker printed earlier, still follows from the code.
    pub fn compare(&self, stored: &str) -> Freshness {
        comparison::compare(stored, &self.text, &self.shown)
    }
}
