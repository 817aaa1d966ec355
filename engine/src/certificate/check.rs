//! How a check ends.

use crate::Error;

/// What became of the attempt to prove a decomposition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is right.
    Certified,
    /// It is wrong, for this reason.
    Failed(String),
    /// It was neither proven nor refuted, for this reason.
    Unfinished(String),
}

/// Why a check did not pass.
pub(super) enum Flaw {
    Wrong(String),
    Open(String),
}

pub(super) type Check<T = ()> = Result<T, Flaw>;

impl From<Error> for Flaw {
    fn from(error: Error) -> Self {
        Self::Open(error.to_string())
    }
}

impl Verdict {
    pub(super) fn of(check: Check) -> Self {
        match check {
            Ok(()) => Self::Certified,
            Err(Flaw::Wrong(reason)) => Self::Failed(reason),
            Err(Flaw::Open(reason)) => Self::Unfinished(reason),
        }
    }
}

pub(super) fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Check {
    if holds { Ok(()) } else { Err(Flaw::Wrong(otherwise())) }
}

/// All values, or else the first refutation, or else the first check that stayed open.
pub(super) fn gravest<T>(mut checks: Vec<Check<T>>) -> Check<Vec<T>> {
    if let Some(wrong) = checks.iter().position(|check| matches!(check, Err(Flaw::Wrong(_)))) {
        checks.swap(0, wrong);
    }
    checks.into_iter().collect()
}
