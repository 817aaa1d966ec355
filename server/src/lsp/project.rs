//! What a document needs from the disk: its configuration and its libraries.
//!
//! Both are read on first use and then kept. When one of the files changes, the server makes a new
//! workspace and new projects.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use lasker_analysis::{Analysis, FileKind};
use lasker_project::{Buffers, Config, Resolver, Shelf, config};
use lasker_syntax::Parse;
use tower_lsp_server::ls_types::Uri;

use super::settings::Settings;
use crate::findings;

/// JupyterLab names a notebook's code by a copy in this folder, which mirrors the user's.
const JUPYTER_COPIES: &str = ".virtual_documents";

/// What all documents share.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) roots: Vec<PathBuf>,
    pub(crate) shelf: Shelf,
    pub(crate) buffers: Buffers,
    /// What the user has been told of bad configuration files.
    complaints: Mutex<HashSet<String>>,
}

pub(crate) struct Project {
    pub(crate) settings: Arc<Settings>,
    pub(crate) workspace: Arc<Workspace>,
    path: Option<PathBuf>,
    surroundings: OnceLock<Surroundings>,
}

struct Surroundings {
    config: Config,
    complaint: Option<String>,
    resolver: Resolver,
}

/// `None` for a document that is not a local file.
pub(crate) fn path_of(uri: &Uri) -> Option<PathBuf> {
    let is_file = uri.scheme().as_str().eq_ignore_ascii_case("file");
    uri.to_file_path()
        .filter(|_| is_file)
        .map(|path| path.iter().filter(|name| *name != JUPYTER_COPIES).collect())
}

impl Workspace {
    pub(super) fn new(roots: Vec<PathBuf>, buffers: Buffers) -> Self {
        Self { roots, buffers, ..Self::default() }
    }
}

impl Project {
    pub(super) fn new(uri: &Uri, settings: Arc<Settings>, workspace: Arc<Workspace>) -> Self {
        Self { settings, workspace, path: path_of(uri), surroundings: OnceLock::new() }
    }

    fn surroundings(&self) -> &Surroundings {
        self.surroundings.get_or_init(|| {
            let root = self.workspace.roots.first();
            let folder = self.path.as_deref().map(config::folder_of).or(root.cloned());
            let found = folder.as_deref().map(|folder| {
                config::candidates(folder).any(|path| self.workspace.shelf.seen().note(&path));
                Config::find(folder)
            });
            let (config, complaint) = match found {
                Some(Err(failure)) => {
                    (Config::default(), Some(format!("The configuration is ignored: {failure}")))
                }
                found => (found.and_then(Result::ok).unwrap_or_default(), None),
            };
            let resolver = Resolver::for_editor(
                self.path.as_deref(),
                &config,
                &self.workspace.roots,
                &self.settings.library_paths,
                self.workspace.buffers.clone(),
            );
            Surroundings { config, complaint, resolver }
        })
    }

    pub(crate) fn config(&self) -> &Config {
        &self.surroundings().config
    }

    pub(crate) fn resolver(&self) -> &Resolver {
        &self.surroundings().resolver
    }

    /// What is wrong with the configuration, the first time that any document asks.
    pub(super) fn new_complaint(&self) -> Option<String> {
        let complaint = self.surroundings().complaint.clone()?;
        let mut said = self.workspace.complaints.lock().unwrap_or_else(PoisonError::into_inner);
        said.insert(complaint.clone()).then_some(complaint)
    }

    pub(super) fn analyze(&self, parse: &Parse) -> Analysis {
        let kind = self.path.as_deref().map_or(FileKind::Script, findings::file_kind);
        lasker_analysis::analyze(parse, kind, &self.workspace.shelf.along(self.resolver(), None))
    }
}
