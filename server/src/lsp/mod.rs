//! The language server.
//!
//! One thread reads messages and applies edits, and never parses or computes. Requests work on a
//! [`Snapshot`](snapshot::Snapshot) on other threads, and algebra runs in worker processes.

mod abilities;
mod cancellation;
mod code_actions;
mod diagnostics;
pub(crate) mod documents;
mod features;
mod handlers;
mod jobs;
mod notebook_runs;
mod notebooks;
mod outbox;
mod position;
mod project;
mod results;
mod settings;
pub(crate) mod snapshot;
mod threads;
mod transport;
mod uris;
mod values;
mod watch;
mod wire;

use std::io::{self, BufReader};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use serde_json::Value;
use tokio::sync::Notify;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::Uri;
use tower_lsp_server::{Client, LspService};

use self::abilities::Abilities;
use self::documents::Documents;
use self::jobs::{Jobs, Turns};
use self::project::Workspace;
use self::results::Results;
use self::settings::Settings;
use self::snapshot::View;
use self::threads::Lane;
use crate::failure::{Failure, Status};
use crate::limits::STACK_SIZE;

/// A handle to the server, cheap to clone.
#[derive(Clone)]
pub(crate) struct Server(Arc<Shared>);

pub(crate) struct Shared {
    pub(crate) client: Client,
    abilities: OnceLock<Abilities>,
    state: Mutex<State>,
    requests: Lane,
    checks: Lane,
    turns: Turns,
    commands: tokio::sync::Mutex<()>,
    refresh_wanted: Notify,
}

/// Locked only for moments, and never across an `await`.
#[derive(Default)]
struct State {
    documents: Documents,
    results: Results,
    jobs: Jobs,
    workspace: Arc<Workspace>,
    settings: Arc<Settings>,
    /// Counted, so that a late answer to `workspace/configuration` undoes no newer change.
    settings_changes: u64,
    initialization_options: Value,
}

impl std::ops::Deref for Server {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

pub(crate) fn main() -> std::result::Result<Status, Failure> {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = builder
        .enable_all()
        .max_blocking_threads(threads::COUNT)
        .thread_stack_size(STACK_SIZE)
        .build();
    let runtime = runtime.map_err(|error| Failure::io("start", "the server", &error))?;
    let (service, socket) = LspService::build(Server::new)
        .custom_method("lasker/result", Server::result)
        .custom_method("lasker/export", Server::export)
        .custom_method("lasker/localizationChoices", Server::localization_choices)
        .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
        .finish();
    let was_shut_down = runtime.block_on(transport::serve(
        service,
        socket,
        BufReader::new(io::stdin()),
        io::stdout(),
    ));
    runtime.shutdown_background();
    Ok(if was_shut_down { Status::Done } else { Status::Faulty })
}

impl Server {
    fn new(client: Client) -> Self {
        Self(Arc::new(Shared {
            client,
            abilities: OnceLock::new(),
            state: Mutex::default(),
            requests: Lane::default(),
            checks: Lane::default(),
            turns: Turns::default(),
            commands: tokio::sync::Mutex::default(),
            refresh_wanted: Notify::new(),
        }))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn abilities(&self) -> &Abilities {
        self.abilities.get_or_init(Abilities::default)
    }

    fn workspace(&self) -> Arc<Workspace> {
        self.state().workspace.clone()
    }

    /// Answers a request about a file or cell as it is now. For one that is not open the answer
    /// is the default.
    pub(crate) async fn read<T: Default + Send + 'static>(
        &self,
        uri: &Uri,
        work: impl FnOnce(&Self, &View) -> T + Send + 'static,
    ) -> Result<T> {
        let Some(view) = self.state().documents.view(uri) else { return Ok(T::default()) };
        self.off_thread(move |server| work(server, &view)).await
    }

    /// Runs `work` where it holds up no edit. It stops if the caller is cancelled, and a panic in
    /// it is an error.
    pub(crate) async fn off_thread<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Self) -> T + Send + 'static,
    ) -> Result<T> {
        let server = self.clone();
        self.requests.run(move || work(&server)).await
    }
}
