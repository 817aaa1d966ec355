//! Changes from outside the documents: settings, files on disk, and the end of the client.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::Value;
use tower_lsp_server::ls_types::ConfigurationItem;

use super::Server;
use super::project::Workspace;
use super::settings::Settings;
use crate::platform;

/// Polling needs nothing from the client, and only files that were really used are looked at.
const POLL: Duration = Duration::from_millis(500);
/// Half-typed library names add up; past this many places the list starts afresh.
const MAX_WATCHED: usize = 20_000;

impl Server {
    /// Asks the client for its settings if it can answer, and otherwise takes those that it sent.
    pub(super) async fn take_settings(&self, sent: Value) {
        self.state().settings_changes += 1;
        if sent.get("lasker").is_some() || !self.abilities().has("/workspace/configuration") {
            return self.apply_settings(&sent);
        }
        let change = self.state().settings_changes;
        let section = ConfigurationItem { scope_uri: None, section: Some("lasker".into()) };
        let asked = self.client.configuration(vec![section]).await;
        let asked = asked.ok().and_then(|mut sections| sections.pop());
        if self.state().settings_changes == change {
            self.apply_settings(&asked.filter(Value::is_object).unwrap_or(sent));
        }
    }

    pub(super) fn apply_settings(&self, section: &Value) {
        let mut state = self.state();
        let (settings, complaints) = Settings::read([&state.initialization_options, section]);
        let has_changed = settings != *state.settings;
        if has_changed {
            state.settings = Arc::new(settings);
            state.results.forget_problems();
        }
        drop(state);
        complaints.into_iter().for_each(|complaint| self.warn(complaint));
        if has_changed {
            self.reload_documents();
        }
    }

    /// Starts afresh if a library, a `lasker.toml` or a file that a script read has changed.
    pub(super) fn notice_changed_files(&self) {
        if is_outdated(&self.workspace()) {
            self.renew_workspace(self.workspace().roots.clone());
        }
    }

    pub(super) fn renew_workspace(&self, roots: Vec<std::path::PathBuf>) {
        let workspace = Workspace::new(roots, self.workspace().buffers.clone());
        let mut state = self.state();
        state.results.forget_outdated(&workspace.buffers, &mut workspace.shelf.seen());
        state.workspace = Arc::new(workspace);
        drop(state);
        self.reload_documents();
    }

    pub(super) async fn keep_watching(self, client_process: Option<u32>) {
        // A client in another container has a number that means nothing here.
        let client_process = client_process.filter(|id| platform::is_running(*id));
        let mut pause = POLL;
        while client_process.is_none_or(platform::is_running) {
            tokio::time::sleep(pause).await;
            let (start, workspace) = (Instant::now(), self.workspace());
            let look = move || (is_outdated(&workspace), workspace.shelf.renew_graphs());
            let found = tokio::task::spawn_blocking(look).await;
            // In a large project, looking takes long enough to keep a core busy.
            pause = (start.elapsed() * 10).clamp(POLL, 20 * POLL);
            match found {
                Ok((true, _)) => self.renew_workspace(self.workspace().roots.clone()),
                Ok((false, true)) => self.reload_documents(),
                _ => {}
            }
        }
        std::process::exit(1);
    }
}

fn is_outdated(workspace: &Workspace) -> bool {
    let seen = workspace.shelf.seen().clone();
    seen.count() > MAX_WATCHED || !seen.are_current(&workspace.buffers)
}
