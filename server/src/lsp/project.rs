//! What a document needs from other files: its configuration, its libraries and includes, and the
//! scripts that use it.
//!
//! All are read on first use and then kept. When one changes on disk, the server makes a new
//! workspace and new projects.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use lasker_analysis::{Analysis, Analyzer};
use lasker_project::files::real_path;
use lasker_project::{Along, Buffers, Config, Resolver, Shelf, Used, config};
use lasker_syntax::Parse;
use tower_lsp_server::ls_types::Uri;

use super::settings::Settings;
pub(crate) use super::uris::path_of;
use crate::findings;

/// What all documents share.
#[derive(Default)]
pub(crate) struct Workspace {
    /// As the client spells them.
    pub(crate) roots: Vec<PathBuf>,
    pub(crate) shelf: Shelf,
    pub(crate) buffers: Buffers,
    /// What the user has been told of bad configuration files.
    complaints: Mutex<HashSet<String>>,
}

pub(crate) struct Project {
    pub(crate) settings: Arc<Settings>,
    pub(crate) workspace: Arc<Workspace>,
    /// The other files that the document's analyses have read.
    pub(super) used: Used,
    real_path: Option<PathBuf>,
    /// What the last analysis leaves for the next.
    analyzer: Mutex<Analyzer>,
    surroundings: OnceLock<Surroundings>,
}

struct Surroundings {
    config: Config,
    complaint: Option<String>,
    resolver: Resolver,
}

impl Workspace {
    pub(super) fn new(roots: Vec<PathBuf>, buffers: Buffers) -> Self {
        Self { roots, buffers, shelf: findings::new_shelf(), complaints: Mutex::default() }
    }
}

impl Project {
    pub(super) fn new(uri: &Uri, settings: Arc<Settings>, workspace: Arc<Workspace>) -> Self {
        let real_path = path_of(uri).map(|path| real_path(&path));
        Self {
            settings,
            workspace,
            used: Used::default(),
            real_path,
            analyzer: Mutex::default(),
            surroundings: OnceLock::new(),
        }
    }

    pub(super) fn real_path(&self) -> Option<&Path> {
        self.real_path.as_deref()
    }

    fn surroundings(&self) -> &Surroundings {
        self.surroundings.get_or_init(|| {
            let Workspace { roots, shelf, buffers, .. } = &*self.workspace;
            let folder = self.real_path().map(config::folder_of).or(roots.first().cloned());
            let found = folder.as_deref().map(|folder| {
                config::candidates(folder).any(|path| shelf.seen().note(&path));
                Config::find(folder)
            });
            let (config, complaint) = match found {
                Some(Err(failure)) => {
                    (Config::default(), Some(format!("The configuration is ignored: {failure}")))
                }
                found => (found.and_then(Result::ok).unwrap_or_default(), None),
            };
            let chosen = &self.settings.library_paths;
            let resolver =
                Resolver::for_editor(self.real_path(), &config, roots, chosen, buffers.clone());
            Surroundings { config, complaint, resolver }
        })
    }

    pub(crate) fn config(&self) -> &Config {
        &self.surroundings().config
    }

    /// For work that the user has asked for.
    pub(crate) fn resolver(&self) -> &Resolver {
        &self.surroundings().resolver
    }

    /// The other files, for an analysis, which nobody asks for. An edit of one that it gives makes
    /// a new snapshot of this document.
    pub(crate) fn libraries(&self) -> Along<'_> {
        self.workspace
            .shelf
            .along(&self.resolver().unasked(), self.real_path())
            .recording(&self.used)
    }

    /// What is wrong with the configuration, the first time that any document asks.
    pub(super) fn new_complaint(&self) -> Option<String> {
        let complaint = self.surroundings().complaint.clone()?;
        let mut said = self.workspace.complaints.lock().unwrap_or_else(PoisonError::into_inner);
        said.insert(complaint.clone()).then_some(complaint)
    }

    pub(super) fn analyze(&self, parse: &Parse) -> Analysis {
        let libraries = self.libraries();
        // Waiting for another thread's analysis costs less than one that starts from nothing.
        let mut kept = self.analyzer.lock().unwrap_or_else(PoisonError::into_inner);
        // It is taken out, so that a panic leaves nothing half done.
        let mut analyzer = std::mem::take(&mut *kept);
        let analysis = analyzer.analyze(parse, libraries.kind(parse), &libraries);
        *kept = analyzer;
        analysis
    }
}
