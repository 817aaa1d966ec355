//! Interrupts the interpreter and the engine when a statement has had its time.
//!
//! That keeps the state for the other statements. Where nothing heeds it, the server kills the worker.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use lasker_interp::interrupt;

const POLL: Duration = Duration::from_millis(10);

pub(super) struct Alarm(Arc<Mutex<Option<Instant>>>);

fn locked(deadline: &Mutex<Option<Instant>>) -> MutexGuard<'_, Option<Instant>> {
    deadline.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Alarm {
    pub(super) fn new() -> Self {
        let deadline = Arc::new(Mutex::new(None));
        let watched = Arc::downgrade(&deadline);
        // Without the thread, the server's own deadline still holds.
        let _ = thread::Builder::new().spawn(move || {
            while let Some(deadline) = watched.upgrade() {
                if let Some(at) = &*locked(&deadline)
                    && *at <= Instant::now()
                {
                    interrupt::request();
                }
                thread::sleep(POLL);
            }
        });
        Self(deadline)
    }

    pub(super) fn set(&self, time: Duration) {
        *locked(&self.0) = Instant::now().checked_add(time);
    }

    /// Says whether it has rung.
    pub(super) fn clear(&self) -> bool {
        let mut deadline = locked(&self.0);
        *deadline = None;
        let has_rung = interrupt::is_requested();
        interrupt::withdraw();
        has_rung
    }
}
