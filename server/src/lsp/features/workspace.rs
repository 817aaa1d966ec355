//! The scripts of the workspace: the open ones as the editor has them, and the others from disk.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lasker_project::files::{self, real_path};
use lasker_project::notebook::{self, Format};
use lasker_project::script::Part;
use lasker_project::{Config, Resolver, Source, walk};
use ropey::Rope;
use tower_lsp_server::ls_types::{TextDocumentItem, Uri};

use crate::lsp::documents::Text;
use crate::lsp::project::Project;
use crate::lsp::snapshot::{Snapshot, View};
use crate::lsp::{Server, cancellation, uris};

impl Server {
    pub(super) fn open_scripts(&self) -> Vec<Arc<Snapshot>> {
        let mut open: Vec<_> = self.state().documents.snapshots().cloned().collect();
        open.sort_by(|one, other| one.uri.as_str().cmp(other.uri.as_str()));
        open
    }

    /// A file's URI as the editor spells it.
    pub(super) fn uri_of(&self, path: &Path) -> Option<Uri> {
        let real = real_path(path);
        let open = self.open_scripts().into_iter().find(|it| it.project.real_path() == Some(&real));
        open.map(|open| open.uri.clone()).or_else(|| uris::uri_of(&real, &self.workspace().roots))
    }

    /// The scripts, and the file `also`, whose text `is_wanted` accepts. Each is read when its turn comes.
    pub(super) fn scripts(
        &self,
        also: Option<&Path>,
        is_wanted: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Arc<Snapshot>> {
        let mut open = self.open_scripts();
        let taken = real_paths(&open);
        open.retain(|script| is_wanted(script.text()));
        let mut paths = self.workspace().roots.clone();
        paths.extend(also.map(Path::to_owned));
        let found = walk::expand(&paths, walk::Options::default()).files;
        // A link may lead out of the workspace. Where it does not, its target is found too.
        let closed = found.into_iter().filter(|file| file.may_rewrite || !file.path.is_symlink());
        let closed =
            closed.map(|file| real_path(&file.path)).filter(move |path| !taken.contains(path));
        open.into_iter().chain(closed.filter_map(move |path| self.closed_script(&path, &is_wanted)))
    }

    /// The view's own script, and then each that includes and loads connect with it, however
    /// indirectly. They are parsed only when they are used. The closed `notebooks` are tried too.
    pub(super) fn related_scripts(
        &self,
        view: &View,
        notebooks: Vec<Arc<Snapshot>>,
    ) -> Vec<Arc<Snapshot>> {
        let workspace = &view.project.workspace;
        let of_root = |root: &PathBuf| {
            let (config, chosen) =
                (Config::find(root).unwrap_or_default(), &view.settings().library_paths);
            let (script, buffers) = (root.join("script"), workspace.buffers.clone());
            Resolver::for_editor(Some(&script), &config, &workspace.roots, chosen, buffers)
        };
        let resolvers =
            workspace.roots.iter().map(of_root).chain([view.project.resolver().clone()]);
        let resolvers: Vec<_> = resolvers.map(|resolver| resolver.unasked()).collect();
        // A notebook or an unsaved text is in no graph; its analysis tells what it uses.
        let files_of = |script: &Snapshot| match script.buffer_path() {
            Some(path) => vec![path.to_owned()],
            None => script.used_files(),
        };
        let mut unrelated = self.open_scripts();
        let taken = real_paths(&unrelated);
        unrelated.retain(|script| script.uri != view.uri);
        unrelated.extend(notebooks);
        let (mut related, mut given) = (vec![view.snapshot.clone()], files_of(view));
        let connected = loop {
            let connected = workspace.shelf.connected(&given, &resolvers);
            let joins =
                |it: &mut Arc<Snapshot>| files_of(it).iter().any(|it| connected.contains(it));
            related.extend(unrelated.extract_if(.., joins));
            // One notebook may use two files that know nothing of each other.
            given = related.iter().flat_map(|script| files_of(script)).collect();
            if given.iter().all(|path| connected.contains(path)) {
                break connected;
            }
        };
        let closed = connected.iter().filter(|path| !taken.contains(*path));
        let closed = closed.filter_map(|path| self.closed_script(path, |_| true));
        related.into_iter().chain(closed).collect()
    }

    /// Those that have code. That of a Jupyter file does not stand where it does on disk.
    pub(super) fn closed_notebooks(&self) -> Vec<Arc<Snapshot>> {
        let taken = real_paths(&self.open_scripts());
        let mut options = walk::Options::default();
        options.notebooks = true;
        let found = walk::expand(&self.workspace().roots, options).files.into_iter();
        let paths = found.filter(|file| file.may_rewrite).map(|file| real_path(&file.path));
        let read = |path: PathBuf| {
            cancellation::check();
            let notebook = match Format::of(&path)? {
                Format::Markdown => {
                    self.closed(&path, &files::read_named(&path).ok()?, notebook::prose)
                }
                _ => self.closed(&path, Source::read(&path).ok()?.script.text(), Part::whole),
            };
            notebook.filter(|notebook| !notebook.text().is_empty())
        };
        paths.filter(|path| !taken.contains(path)).filter_map(read).collect()
    }

    fn closed_script(
        &self,
        real: &Path,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Option<Arc<Snapshot>> {
        cancellation::check();
        self.closed(
            real,
            &files::read_named(real).ok().filter(|text| is_wanted(text))?,
            Part::whole,
        )
    }

    fn closed(&self, real: &Path, text: &str, as_part: fn(Rope) -> Part) -> Option<Arc<Snapshot>> {
        let (workspace, settings) = (self.workspace(), self.state().settings.clone());
        let uri = uris::uri_of(real, &workspace.roots)?;
        let project = Arc::new(Project::new(&uri, settings, workspace));
        let item = TextDocumentItem::new(uri.clone(), "singular".into(), 0, text.into());
        let texts = vec![Text { as_part, ..Text::new(&item) }];
        Some(Arc::new(Snapshot::new(uri, texts, project, self.abilities().columns, None)))
    }
}

impl Snapshot {
    /// Those that the analysis reads, but for Singular's own.
    fn used_files(&self) -> Vec<PathBuf> {
        self.analysis();
        self.project.used.own_files()
    }
}

fn real_paths(scripts: &[Arc<Snapshot>]) -> HashSet<PathBuf> {
    scripts.iter().filter_map(|script| script.project.real_path().map(Path::to_owned)).collect()
}
