//! The threads that do the server's work. Diagnostics have their own, so no request holds them up.

use std::sync::Arc;

use tokio::sync::Semaphore;
use tower_lsp_server::jsonrpc::{Error, Result};

use super::cancellation::{self, Interest};
use super::transport;
use crate::limits::catch_panic;

const PER_LANE: usize = 4;

/// Those for requests and for diagnostics, and one that watches the disk.
pub(super) const COUNT: usize = 2 * PER_LANE + 1;

/// Some threads, whose work waits only for other work of its kind.
pub(super) struct Lane(Arc<Semaphore>);

impl Default for Lane {
    fn default() -> Self {
        Self(Arc::new(Semaphore::new(PER_LANE)))
    }
}

impl Lane {
    /// Dropping the future stops `work`, and a panic in it is an error.
    pub(super) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let turn = self.0.clone().acquire_owned().await;
        let interest = Interest::default();
        let token = interest.token();
        let outcome = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            token.govern(|| {
                catch_panic(|| {
                    cancellation::check();
                    work()
                })
            })
        });
        outcome.await.map_err(|_| Error::request_cancelled())?.map_err(transport::bug)
    }
}

#[cfg(test)]
mod tests {
    use futures::FutureExt;

    use super::*;

    fn endless() {
        loop {
            cancellation::check();
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    }

    #[test]
    fn endless_requests_hold_up_no_diagnostics_and_stop_when_cancelled() {
        let runtime =
            tokio::runtime::Builder::new_current_thread().max_blocking_threads(COUNT).build();
        runtime.unwrap().block_on(async {
            let (requests, diagnostics) = (Lane::default(), Lane::default());
            let mut running: Vec<_> =
                (0..3 * COUNT).map(|_| Box::pin(requests.run(endless))).collect();
            assert!(running.iter_mut().all(|request| request.now_or_never().is_none()));
            assert_eq!(diagnostics.run(|| 1).await, Ok(1));
            drop(running);
            assert_eq!(requests.run(|| 2).await, Ok(2));
        });
    }
}
