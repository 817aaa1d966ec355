//! `$/progress` for one piece of work.

use std::time::{Duration, Instant};

use tokio::sync::watch;
use tokio::task::JoinHandle;
use tower_lsp_server::ls_types::notification::Progress as Notification;
use tower_lsp_server::ls_types::{
    MessageType, ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress,
    WorkDoneProgressBegin, WorkDoneProgressEnd, WorkDoneProgressReport,
};

use crate::lsp::Server;
use crate::wording::clock;

/// The report ends when this is dropped. The work never waits for the client.
pub(crate) struct Progress {
    activity: watch::Sender<String>,
    report: Option<JoinHandle<()>>,
}

impl Progress {
    pub(crate) fn begin(
        server: &Server,
        token: ProgressToken,
        title: String,
        activity: String,
    ) -> Self {
        let (sender, receiver) = watch::channel(activity);
        let is_shown = server.abilities().has("/window/workDoneProgress");
        let report = is_shown.then(|| tokio::spawn(report(server.clone(), token, title, receiver)));
        Self { activity: sender, report }
    }

    pub(crate) fn set(&self, activity: String) {
        self.activity.send_replace(activity);
    }

    /// Ends the report before the message, because Helix clears its status line at the end.
    pub(super) fn end_with(self, server: Server, kind: MessageType, message: String) {
        drop(self.activity);
        tokio::spawn(async move {
            if let Some(report) = self.report {
                let _ = tokio::time::timeout(Duration::from_secs(1), report).await;
            }
            server.show_message(kind, message);
        });
    }
}

async fn report(
    server: Server,
    token: ProgressToken,
    title: String,
    mut activity: watch::Receiver<String>,
) {
    let start = Instant::now();
    if server.client.create_work_done_progress(token.clone()).await.is_err() {
        return;
    }
    let send = |step| {
        let params =
            ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(step) };
        server.client.send_notification::<Notification>(params)
    };
    let message = Some(activity.borrow_and_update().clone());
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title,
        cancellable: Some(true),
        message,
        percentage: None,
    }))
    .await;
    while !matches!(
        tokio::time::timeout(Duration::from_secs(1), activity.changed()).await,
        Ok(Err(_))
    ) {
        let message =
            Some(format!("{} · {}", *activity.borrow_and_update(), clock(start.elapsed())));
        send(WorkDoneProgress::Report(WorkDoneProgressReport {
            cancellable: Some(true),
            message,
            percentage: None,
        }))
        .await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd { message: None })).await;
}
