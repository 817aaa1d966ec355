//! The time after which a computation gives way to a rival.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// Shared by every ring that a computation derives, and so by every thread that works for it.
#[derive(Clone, Debug)]
pub(crate) struct Deadline {
    start: Instant,
    microseconds: Arc<AtomicU64>,
}

impl Deadline {
    /// A deadline that counts from the moment of [`Self::started`].
    pub(crate) fn after(time: Duration) -> Self {
        Self { start: Instant::now(), microseconds: Arc::new((time.as_micros() as u64).into()) }
    }

    pub(crate) fn started(&self) -> Self {
        Self { start: Instant::now(), ..self.clone() }
    }

    pub(crate) fn has_passed(&self) -> bool {
        self.start.elapsed().as_micros() as u64 >= self.microseconds.load(Ordering::Relaxed)
    }

    /// Makes it pass now, unless it was lifted.
    pub(crate) fn cut_short(&self) {
        let _ = self.microseconds.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |time| {
            (time != u64::MAX).then_some(0)
        });
    }

    /// Makes it never pass, so that the results which refer to it stay usable.
    pub(crate) fn lift(&self) {
        self.microseconds.store(u64::MAX, Ordering::Relaxed);
    }

    pub(crate) fn is_lifted(&self) -> bool {
        self.microseconds.load(Ordering::Relaxed) == u64::MAX
    }
}
