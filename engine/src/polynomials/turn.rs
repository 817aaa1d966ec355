//! The time that one side of a race may take before it gives way to its rival.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// The length of a turn that has won, and so never ends.
const ENDLESS: u64 = u64::MAX;

/// Clones share their length, so that the rival can end the turn from another thread.
#[derive(Clone, Debug)]
pub(crate) struct Turn {
    start: Instant,
    microseconds: Arc<AtomicU64>,
}

impl Turn {
    /// A turn that counts from the moment of [`Self::started`].
    pub(crate) fn lasting(time: Duration) -> Self {
        Self { start: Instant::now(), microseconds: Arc::new((time.as_micros() as u64).into()) }
    }

    pub(crate) fn started(&self) -> Self {
        Self { start: Instant::now(), ..self.clone() }
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.start.elapsed().as_micros() as u64 >= self.microseconds.load(Ordering::Relaxed)
    }

    /// Ends the turn now, unless it has won too.
    pub(crate) fn lose(&self) {
        let _ = self.microseconds.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |time| {
            (time != ENDLESS).then_some(0)
        });
    }

    /// Makes the turn endless, so that the results which refer to it stay usable.
    pub(crate) fn win(&self) {
        self.microseconds.store(ENDLESS, Ordering::Relaxed);
    }

    pub(crate) fn has_won(&self) -> bool {
        self.microseconds.load(Ordering::Relaxed) == ENDLESS
    }
}
