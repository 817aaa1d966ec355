//! Stops the work of a request that nobody waits for any longer.
//!
//! The work is plain code on a thread. It calls [`check`] as it goes, which unwinds it if it has been
//! cancelled. Each use of a snapshot checks, so most code need not.

use std::cell::RefCell;
use std::panic;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static CURRENT: RefCell<Option<Token>> = const { RefCell::new(None) };
}

/// Held by whoever waits for the work. Dropping it cancels that.
#[derive(Default)]
pub(super) struct Interest(Token);

#[derive(Clone, Default)]
pub(super) struct Token(Arc<AtomicBool>);

impl Interest {
    pub(super) fn token(&self) -> Token {
        self.0.clone()
    }
}

impl Drop for Interest {
    fn drop(&mut self) {
        self.0.0.store(true, Ordering::Relaxed);
    }
}

impl Token {
    /// `work` must catch what unwinds in it.
    pub(super) fn govern<T>(self, work: impl FnOnce() -> T) -> T {
        CURRENT.set(Some(self));
        let outcome = work();
        CURRENT.set(None);
        outcome
    }
}

pub(super) fn check() {
    if CURRENT.with_borrow(|token| token.as_ref().is_some_and(|it| it.0.load(Ordering::Relaxed))) {
        // Unlike a panic, this prints nothing.
        panic::resume_unwind(Box::new("the request was cancelled"));
    }
}
