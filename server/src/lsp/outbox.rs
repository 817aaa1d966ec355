//! What the server tells the client unprompted. None of it waits for an answer.

use std::time::Duration;

use futures::FutureExt;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::notification::{Notification, ShowMessage};
use tower_lsp_server::ls_types::{MessageType, ShowMessageParams, Uri};

use super::Server;
use crate::wording::clipped;

/// The least time between two refreshes.
const REFRESH_PAUSE: Duration = Duration::from_millis(100);
/// A client that has not answered a refresh by then gets the next all the same.
const REFRESH_PATIENCE: Duration = Duration::from_secs(2);

enum ResultsChanged {}

impl Notification for ResultsChanged {
    type Params = Value;
    const METHOD: &'static str = "lasker/resultsChanged";
}

impl Server {
    /// Notifications arrive in the order of these calls.
    pub(crate) fn notify<N: Notification + 'static>(&self, params: N::Params)
    where
        N::Params: Send,
    {
        let client = self.client.clone();
        // The first poll queues the message; the rest only waits for it to be taken.
        let mut sending = Box::pin(async move { client.send_notification::<N>(params).await });
        if (&mut sending).now_or_never().is_none() {
            tokio::spawn(sending);
        }
    }

    pub(crate) fn warn(&self, message: String) {
        self.show_message(MessageType::WARNING, message);
    }

    pub(super) fn show_message(&self, typ: MessageType, message: String) {
        // Some clients make a link of `[text](target)` in a message, and scripts are quoted here.
        let message = clipped(&message, 1000).replace("](", "] (");
        self.notify::<ShowMessage>(ShowMessageParams { typ, message });
    }

    /// Asks the client to fetch lenses and hints again.
    pub(super) fn refresh(&self) {
        self.refresh_wanted.notify_one();
    }

    pub(super) async fn keep_refreshing(self) {
        loop {
            self.refresh_wanted.notified().await;
            let lenses = async {
                self.abilities().has("/workspace/codeLens/refreshSupport")
                    && self.client.code_lens_refresh().await.is_ok()
            };
            let hints = async {
                self.abilities().refreshes_hints() && self.client.inlay_hint_refresh().await.is_ok()
            };
            let _ =
                tokio::time::timeout(REFRESH_PATIENCE, futures::future::join(lenses, hints)).await;
            tokio::time::sleep(REFRESH_PAUSE).await;
        }
    }

    pub(super) fn announce_results(&self, document: &Uri) {
        if let Some(snapshot) =
            self.snapshot(document).filter(|_| self.abilities().wants_own_notifications())
        {
            snapshot
                .texts
                .iter()
                .for_each(|text| self.notify::<ResultsChanged>(json!({"uri": text.uri})));
        }
    }

    pub(super) fn results_changed(&self, document: &Uri) {
        self.announce_results(document);
        self.refresh();
    }
}
