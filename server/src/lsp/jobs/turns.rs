//! How many workers may run at once. The others wait in order.

use tokio::sync::{Semaphore, SemaphorePermit};

use crate::lsp::values::Patience;

pub(in crate::lsp) struct Turns {
    computing: Semaphore,
    running: Semaphore,
    unasked: Semaphore,
    /// Apart, so that one document's slow statements hold up no other's quick ones.
    quick_values: Semaphore,
    slow_values: Semaphore,
}

/// It ends when this is dropped.
pub(in crate::lsp) struct Turn<'a> {
    computing: Option<SemaphorePermit<'a>>,
    _running: Option<SemaphorePermit<'a>>,
}

impl Default for Turns {
    fn default() -> Self {
        Self {
            computing: Semaphore::new(2),
            running: Semaphore::new(4),
            unasked: Semaphore::new(1),
            quick_values: Semaphore::new(1),
            slow_values: Semaphore::new(1),
        }
    }
}

impl Turns {
    pub(super) async fn asked(&self) -> Turn<'_> {
        let computing = self.computing.acquire().await.ok();
        Turn { computing, _running: self.running.acquire().await.ok() }
    }

    pub(super) async fn unasked(&self) -> Turn<'_> {
        Turn { computing: None, _running: self.unasked.acquire().await.ok() }
    }

    pub(in crate::lsp) async fn values(&self, patience: Patience) -> Turn<'_> {
        let queue = match patience {
            Patience::Little => &self.quick_values,
            Patience::WholeBudget => &self.slow_values,
        };
        Turn { computing: None, _running: queue.acquire().await.ok() }
    }
}

impl Turn<'_> {
    /// Lets the next job compute, so that a certificate holds up no answer.
    pub(super) fn only_certify(&mut self) {
        self.computing = None;
    }
}

#[cfg(test)]
mod tests {
    use futures::FutureExt;

    use super::*;

    #[test]
    fn two_jobs_compute_and_four_run() {
        let turns = Turns::default();
        let take = || turns.asked().now_or_never();
        let mut first = [take().unwrap(), take().unwrap()];
        assert!(take().is_none());
        first.iter_mut().for_each(Turn::only_certify);
        let mut second = [take().unwrap(), take().unwrap()];
        second.iter_mut().for_each(Turn::only_certify);
        assert!(take().is_none());
        drop(first);
        assert!(take().is_some());
    }

    #[test]
    fn unasked_work_goes_one_at_a_time() {
        let turns = Turns::default();
        let turn = turns.unasked().now_or_never();
        assert!(turn.is_some() && turns.unasked().now_or_never().is_none());
    }
}
