//! The values of a script as it runs, for the editor: the worker's side, and what it reports.

mod alarm;
pub(crate) mod lookup;
pub(crate) mod run;

use lasker_interp::CaveatKind;
use serde::{Deserialize, Serialize};

use crate::answer::passes::Pass;

/// What came of one statement of the top level. `Place` names a spot.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Record<Place> {
    pub(crate) sightings: Vec<(Place, Sighting)>,
    pub(crate) halt: Option<Halt<Place>>,
    pub(crate) has_changed_code: bool,
    /// Whether it printed while a statement that decides how to print had not run.
    pub(crate) lacks_output: bool,
}

/// What one spot has done during one statement of the top level.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Sighting {
    /// How often it has run to its end.
    pub(crate) count: u64,
    /// The first passes and the last, of those that wrote or printed something.
    pub(crate) glimpses: Vec<Glimpse>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Glimpse {
    pub(crate) pass: Pass,
    pub(crate) written: Vec<Written>,
    pub(crate) output: Option<Output>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Written {
    pub(crate) name: String,
    /// The value, or else its size.
    pub(crate) brief: String,
    pub(crate) is_spelled_out: bool,
    pub(crate) holds: Holds,
    pub(crate) caveat: Option<Caveat>,
}

/// What a value is to the commands that decompose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Holds {
    Ideal,
    Module,
    /// It stands for the ideal that it generates.
    Polynomial,
    /// A matrix or a vector, which stands for the module that it generates.
    Columns,
    Other,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Output {
    /// For a hint.
    pub(crate) brief: String,
    /// `None` if it says no more than that.
    pub(crate) text: Option<String>,
    pub(crate) caveat: Option<Caveat>,
}

/// Why Singular could rightly have another value.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Caveat {
    /// For a hint.
    pub(crate) brief: String,
    /// It completes "it depends on ".
    pub(crate) reason: String,
}

/// Why a statement did not run to its end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Halt<Place> {
    pub(crate) cause: Cause,
    pub(crate) message: String,
    /// The innermost spot that was running.
    pub(crate) place: Option<Place>,
    /// The loop variables there, and the procedures of other files that were running.
    pub(crate) notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Cause {
    /// Singular would stop there too.
    Error,
    Assumption,
    Syntax,
    /// Singular might well go on.
    NotRun,
    /// It was set aside for the quick statements, and has not had its whole budget yet.
    Postponed,
    /// A limit of time or memory, or a crash.
    Limit,
}

impl<Place> Record<Place> {
    pub(crate) fn halted(cause: Cause, message: String) -> Self {
        let halt = Halt { cause, message, place: None, notes: Vec::new() };
        Self {
            sightings: Vec::new(),
            halt: Some(halt),
            has_changed_code: false,
            lacks_output: false,
        }
    }

    /// Drops what has no new place.
    pub(crate) fn placed<New>(self, place: impl Fn(Place) -> Option<New>) -> Record<New> {
        let sightings = self.sightings.into_iter().filter_map(|(at, it)| Some((place(at)?, it)));
        Record {
            sightings: sightings.collect(),
            halt: self.halt.map(|Halt { cause, message, place: at, notes }| Halt {
                cause,
                message,
                place: at.and_then(&place),
                notes,
            }),
            has_changed_code: self.has_changed_code,
            lacks_output: self.lacks_output,
        }
    }

    pub(crate) fn cause(&self) -> Option<Cause> {
        self.halt.as_ref().map(|halt| halt.cause)
    }
}

impl From<lasker_interp::Caveat> for Caveat {
    fn from(caveat: lasker_interp::Caveat) -> Self {
        let brief = match caveat.kind {
            CaveatKind::Random => "random",
            CaveatKind::Moment => "differs from run to run",
            _ => "rests on an arbitrary choice",
        };
        Self { brief: brief.into(), reason: caveat.reason }
    }
}

impl Caveat {
    pub(crate) fn sentence(&self) -> String {
        format!("Singular may have another value, since it depends on {}.", self.reason)
    }
}
