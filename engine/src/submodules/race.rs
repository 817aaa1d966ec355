//! Runs two strategies for one answer against each other, as neither wins on all input.
//!
//! Both run side by side until one finishes. On one thread they take turns instead, and start again
//! with more time. So the cost is a small multiple of the better one's. Callers race only for
//! answers that are unique, so the output does not show who won.

use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Submodule;
use crate::polynomials::Turn;
use crate::{Error, Result};

/// Most questions are settled in this time, by the first strategy alone.
const HEAD_START: Duration = Duration::from_millis(25);

/// Recursion goes as deep as a ring has variables.
const STACK_SIZE: usize = 64 << 20;
const NO_LIMIT: Duration = Duration::from_secs(u32::MAX as u64);

/// Threads of their own for the rivals, so that neither waits behind the other's work.
fn two_pools() -> Option<[ThreadPool; 2]> {
    let share = Some(rayon::current_num_threads()).filter(|&count| count > 1)?.div_ceil(2);
    let pool = || ThreadPoolBuilder::new().num_threads(share).stack_size(STACK_SIZE).build().ok();
    Some([pool()?, pool()?])
}

fn side_by_side<T: Send>(
    pools: &[ThreadPool; 2],
    first: impl FnOnce() -> Option<T> + Send,
    second: impl FnOnce() -> Option<T> + Send,
) -> Option<T> {
    let mut by_second = None;
    let by_first = pools[1].in_place_scope(|scope| {
        scope.spawn(|_| by_second = second());
        pools[0].install(first)
    });
    by_first.or(by_second)
}

impl Submodule {
    /// The answer of whichever strategy finishes first on this submodule. Inside another race,
    /// only `first` runs.
    pub(crate) fn race<T: Send>(
        &self,
        first: impl Fn(&Self) -> Result<T> + Sync,
        second: impl Fn(&Self) -> Result<T> + Sync,
    ) -> Result<T> {
        if !self.ring().is_racing() {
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
        if self.ring().is_racing() {
            return first(self);
        }
        let race = tracing::Span::current();
        let run = |strategy: &dyn Fn(&Self) -> Result<T>, own: &Turn, rival: &Turn| {
            let _on_this_thread = race.enter();
            let answer = strategy(&self.copied_to(&self.ring().with_turn(own.started())));
            if matches!(answer, Err(Error::OutOfTime)) {
                return None;
            }
            own.win();
            rival.lose();
            Some(answer)
        };
        let mut time = HEAD_START;
        let mut answer = run(&first, &Turn::lasting(time), &Turn::lasting(time));
        loop {
            if let Some(answer) = answer {
                return answer;
            }
            time *= 4;
            let pools = two_pools();
            let limit = if pools.is_some() { NO_LIMIT } else { time };
            let (a, b) = (Turn::lasting(limit), Turn::lasting(limit));
            let (by_first, by_second) = (|| run(&first, &a, &b), || run(&second, &b, &a));
            answer = match pools {
                Some(pools) => side_by_side(&pools, by_first, by_second),
                None => by_second().or_else(by_first),
            };
        }
    }
}
