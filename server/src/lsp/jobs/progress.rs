//! `$/progress` for one piece of work.

use std::time::{Duration, Instant};

use tokio::sync::watch;
use tower_lsp_server::ls_types::notification::Progress as Notification;
use tower_lsp_server::ls_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressEnd, WorkDoneProgressReport,
};

use crate::answer::clock;
use crate::lsp::Server;

/// The report ends when this is dropped. The work never waits for the client.
pub(crate) struct Progress(watch::Sender<String>);

impl Progress {
    pub(crate) fn begin(
        server: &Server,
        token: ProgressToken,
        title: String,
        activity: String,
    ) -> Self {
        let (sender, receiver) = watch::channel(activity);
        if server.abilities().has("/window/workDoneProgress") {
            tokio::spawn(report(server.clone(), token, title, receiver));
        }
        Self(sender)
    }

    pub(crate) fn set(&self, activity: String) {
        self.0.send_replace(activity);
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
