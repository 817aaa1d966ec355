//! Runs two strategies for one answer against each other, as neither wins on all input.
//!
//! Each gets the same time, which grows until one finishes. So the cost is a small multiple of the
//! better one's. Callers race only for answers that are unique, so the winner leaves no trace.

use std::time::Duration;

use super::Submodule;
use crate::polynomials::Deadline;
use crate::{Error, Result};

/// Most questions are settled in this time, by the first strategy alone.
const HEAD_START: Duration = Duration::from_millis(25);

impl Submodule {
    /// The answer of whichever strategy finishes first on this submodule. Inside another race,
    /// only `first` runs.
    pub(crate) fn race<T: Send>(
        &self,
        first: impl Fn(&Self) -> Result<T> + Sync,
        second: impl Fn(&Self) -> Result<T> + Sync,
    ) -> Result<T> {
        if !self.ring().has_deadline() {
            self.basis()?;
        }
        self.race_from_generators(first, second)
    }

    /// The same, without a Gröbner basis for both to start from.
    pub(crate) fn race_from_generators<T: Send>(
        &self,
        first: impl Fn(&Self) -> Result<T> + Sync,
        second: impl Fn(&Self) -> Result<T> + Sync,
    ) -> Result<T> {
        if self.ring().has_deadline() {
            return first(self);
        }
        let run = |strategy: &dyn Fn(&Self) -> Result<T>, own: &Deadline, rival: &Deadline| {
            let answer = strategy(&self.copied_to(&self.ring().with_deadline(own.started())));
            if matches!(answer, Err(Error::OutOfTime)) {
                return None;
            }
            own.lift();
            rival.cut_short();
            Some(answer)
        };
        let mut time = HEAD_START;
        let mut answer = run(&first, &Deadline::after(time), &Deadline::after(time));
        loop {
            if let Some(answer) = answer {
                return answer;
            }
            time *= 4;
            let (a, b) = (Deadline::after(time), Deadline::after(time));
            let (by_second, by_first) =
                rayon::join(|| run(&second, &b, &a), || run(&first, &a, &b));
            answer = by_first.or(by_second);
        }
    }
}
