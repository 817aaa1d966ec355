//! All scripts of the workspace: the open ones as the editor has them, and the others from disk.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use lasker_project::files::{self, real_path};
use lasker_project::walk;
use tower_lsp_server::ls_types::{TextDocumentItem, Uri};

use crate::lsp::Server;
use crate::lsp::documents::Text;
use crate::lsp::project::Project;
use crate::lsp::snapshot::Snapshot;

impl Server {
    pub(super) fn open_scripts(&self) -> Vec<Arc<Snapshot>> {
        let mut open: Vec<_> = self.state().documents.snapshots().cloned().collect();
        open.sort_by(|one, other| one.uri.as_str().cmp(other.uri.as_str()));
        open
    }

    /// The scripts, and the file `also`, whose text `is_wanted` accepts. Each is read when its turn comes.
    pub(super) fn scripts(
        &self,
        also: Option<&Path>,
        is_wanted: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Arc<Snapshot>> {
        let mut open = self.open_scripts();
        let taken: HashSet<_> =
            open.iter().filter_map(|script| Some(real_path(&script.path()?))).collect();
        open.retain(|script| is_wanted(script.text()));
        let (workspace, settings) = (self.workspace(), self.state().settings.clone());
        let paths: Vec<_> =
            workspace.roots.iter().cloned().chain(also.map(Path::to_owned)).collect();
        let closed =
            walk::expand(&paths, walk::is_script).files.into_iter().filter_map(move |(path, _)| {
                if taken.contains(&real_path(&path)) {
                    return None;
                }
                let text = files::read_named(&path).ok().filter(|text| is_wanted(text))?;
                let uri = Uri::from_file_path(&path)?;
                let project = Arc::new(Project::new(&uri, settings.clone(), workspace.clone()));
                let text =
                    Text::new(&TextDocumentItem::new(uri.clone(), "singular".into(), 0, text));
                Some(Arc::new(Snapshot::new(
                    uri,
                    vec![text],
                    project,
                    self.abilities().columns,
                    None,
                )))
            });
        open.into_iter().chain(closed)
    }
}
