//! A request to stop that holds for the whole process, as Ctrl-C does.
//!
//! While it stands, computations end with [`Error::Interrupted`](crate::Error::Interrupted) at the
//! points where they would read a deadline. Discard whatever else they return meanwhile.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_REQUESTED: AtomicBool = AtomicBool::new(false);

/// Asks all computations to stop. It is safe in a signal handler.
pub fn request() {
    IS_REQUESTED.store(true, Ordering::Relaxed);
}

/// Lets computations run again. Call it only once those that were under way have ended.
pub fn withdraw() {
    IS_REQUESTED.store(false, Ordering::Relaxed);
}

/// Whether a request stands.
#[inline]
pub fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}
