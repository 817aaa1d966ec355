//! The open documents: files, and notebooks with their cells.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use lasker_project::notebook;
use lasker_project::script::Part;
use ropey::Rope;
use tokio::task::AbortHandle;
use tower_lsp_server::ls_types::{Position, TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::jobs::Round;
use super::notebook_runs::{Run, Saved};
use super::project::Project;
use super::results::SiteMemory;
use super::snapshot::{Snapshot, View};
use super::{Server, State};

/// A file or a cell, as the client has it.
#[derive(Clone)]
pub(crate) struct Text {
    pub(crate) uri: Uri,
    pub(crate) version: i32,
    pub(crate) rope: Rope,
    /// The cell's number in its notebook, from 1.
    pub(crate) cell: Option<usize>,
    pub(crate) role: Role,
    /// Finds the bytes that are Singular code.
    pub(crate) as_part: fn(Rope) -> Part,
}

/// What a notebook says of a cell, whatever its language.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Code,
    /// Code in which its author expects an error.
    MayFail,
    /// Prose, or code that is not to be run.
    Other,
}

impl Text {
    /// A text that is code from start to end, but for a byte-order mark that the client left in.
    pub(crate) fn new(item: &TextDocumentItem) -> Self {
        Self {
            uri: item.uri.clone(),
            version: item.version,
            rope: Rope::from_str(&item.text),
            cell: None,
            role: Role::Code,
            as_part: Part::without_mark,
        }
    }

    pub(super) fn part(&self) -> Part {
        let as_part = if self.role == Role::Other { notebook::other_cell } else { self.as_part };
        let mut part = as_part(self.rope.clone());
        part.cell = self.cell;
        if self.role == Role::MayFail {
            part.may_fail.clone_from(&part.code);
        }
        part
    }
}

/// A task that ends when this is dropped.
pub(super) struct Task(pub(super) AbortHandle);

impl Drop for Task {
    fn drop(&mut self) {
        self.0.abort();
    }
}

pub(super) struct Document {
    pub(super) snapshot: Arc<Snapshot>,
    /// Where the user last typed or looked; unasked work starts there.
    pub(super) focus: Option<(Uri, Position)>,
    /// Held while the document is checked, so that a burst of edits is checked once or twice.
    pub(super) checking: Arc<tokio::sync::Mutex<()>>,
    pub(super) unasked_work: Option<Round>,
    /// Whether the last run left an error to be marked.
    pub(super) has_run_time_errors: bool,
    pub(super) site_memory: SiteMemory,
    /// Set for a notebook.
    pub(super) saved: Option<Saved>,
    pub(super) run: Option<Run>,
}

#[derive(Default)]
pub(super) struct Documents {
    /// By the URI of the file or the notebook.
    open: HashMap<Uri, Document>,
    /// From the URI of a file or a cell to its document, and its place there.
    owners: HashMap<Uri, (Uri, usize)>,
}

impl Documents {
    pub(super) fn get(&self, uri: &Uri) -> Option<&Document> {
        self.open.get(uri)
    }

    pub(super) fn get_mut(&mut self, uri: &Uri) -> Option<&mut Document> {
        self.open.get_mut(uri)
    }

    /// Ends the runs of saved notebooks that `is_meant` accepts.
    pub(super) fn cancel_runs(&mut self, is_meant: impl Fn(&Run) -> bool) {
        for document in self.open.values_mut() {
            document.run.take_if(|run| is_meant(run));
        }
    }

    pub(super) fn snapshots(&self) -> impl Iterator<Item = &Arc<Snapshot>> {
        self.open.values().map(|document| &document.snapshot)
    }

    pub(super) fn view(&self, uri: &Uri) -> Option<View> {
        let (owner, part) = self.owners.get(uri)?;
        Some(View { snapshot: self.open.get(owner)?.snapshot.clone(), part: *part })
    }

    pub(super) fn is_current(&self, snapshot: &Arc<Snapshot>) -> bool {
        self.get(&snapshot.uri).is_some_and(|document| Arc::ptr_eq(&document.snapshot, snapshot))
    }

    /// Registers the texts of a document, and returns those that it no longer has.
    fn reassign(&mut self, uri: &Uri, texts: &[Text]) -> Vec<Uri> {
        let before = self.open.get(uri).map_or(&[][..], |document| &document.snapshot.texts);
        for text in before {
            self.owners.remove(&text.uri);
        }
        self.owners.extend(
            texts.iter().enumerate().map(|(part, text)| (text.uri.clone(), (uri.clone(), part))),
        );
        before
            .iter()
            .map(|text| text.uri.clone())
            .filter(|text| !self.owners.contains_key(text))
            .collect()
    }
}

impl Server {
    /// The newest snapshot of a file or a notebook.
    pub(crate) fn snapshot(&self, uri: &Uri) -> Option<Arc<Snapshot>> {
        self.state().documents.get(uri).map(|document| document.snapshot.clone())
    }

    /// Opens a document or replaces its texts, and starts all that follows an edit.
    pub(crate) fn set_document(&self, uri: Uri, texts: Vec<Text>) {
        let project = self.snapshot(&uri).map(|before| before.project.clone());
        let snapshot = self.install(uri, texts, project);
        if let Some(path) = snapshot.buffer_path() {
            self.workspace().buffers.set(path.to_owned(), snapshot.script.clone());
            self.refresh_users(path, &snapshot.uri);
        }
    }

    /// Takes up the new text at a real path in the other documents, and in the results, that use it.
    fn refresh_users(&self, path: &Path, edited: &Uri) {
        let workspace = self.workspace();
        let was_read = workspace.shelf.forget(path);
        let mut state = self.state();
        if was_read {
            state.results.forget_outdated_by(path, &workspace.buffers, &mut workspace.shelf.seen());
        }
        let others: Vec<_> =
            state.documents.snapshots().filter(|it| it.uri != *edited).cloned().collect();
        drop(state);
        for other in others {
            if other.project.used.contains(path) {
                self.install(other.uri.clone(), other.texts.clone(), Some(other.project.clone()));
                self.refresh();
            } else if was_read {
                self.start_unasked_work(&other.uri);
                if self.state().documents.get(&other.uri).is_some_and(|it| it.has_run_time_errors) {
                    self.publish_diagnostics(&other.uri);
                }
                self.results_changed(&other.uri);
            }
        }
    }

    /// Takes up new settings, or changed libraries and configuration, in every open document.
    pub(super) fn reload_documents(&self) {
        let snapshots: Vec<_> = self.state().documents.snapshots().cloned().collect();
        for snapshot in snapshots {
            self.install(snapshot.uri.clone(), snapshot.texts.clone(), None);
        }
        self.refresh();
    }

    fn install(&self, uri: Uri, texts: Vec<Text>, project: Option<Arc<Project>>) -> Arc<Snapshot> {
        let mut state = self.state();
        let State { documents, settings, workspace, .. } = &mut *state;
        let project = project
            .unwrap_or_else(|| Arc::new(Project::new(&uri, settings.clone(), workspace.clone())));
        let gone = documents.reassign(&uri, &texts);
        let before = documents.get(&uri).map(|document| &*document.snapshot);
        let snapshot =
            Arc::new(Snapshot::new(uri.clone(), texts, project, self.abilities().columns, before));
        let is_notebook = snapshot.texts.len() > 1;
        match documents.get_mut(&uri) {
            Some(document) => document.snapshot = snapshot.clone(),
            None => {
                let document = Document {
                    snapshot: snapshot.clone(),
                    focus: None,
                    checking: Arc::default(),
                    unasked_work: None,
                    has_run_time_errors: false,
                    site_memory: SiteMemory::default(),
                    saved: None,
                    run: None,
                };
                documents.open.insert(uri.clone(), document);
            }
        }
        drop(state);
        self.clear_diagnostics(gone);
        self.publish_diagnostics(&uri);
        self.start_unasked_work(&uri);
        self.announce_results(&uri);
        // A client asks again for the text that it edited, but not for the cells below it.
        if is_notebook {
            self.refresh();
        }
        snapshot
    }

    /// Applies edits to a file or a cell.
    pub(crate) fn change_text(
        &self,
        uri: &Uri,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        let Some(view) = self.state().documents.view(uri) else { return };
        let mut texts = view.texts.clone();
        texts[view.part].version = version;
        for change in changes {
            view.columns.apply(&mut texts[view.part].rope, change);
        }
        if let Some(range) = changes.last().and_then(|change| change.range)
            && let Some(document) = self.state().documents.get_mut(&view.uri)
        {
            document.focus = Some((uri.clone(), range.start));
        }
        self.set_document(view.uri.clone(), texts);
    }

    /// Forgets a file or a notebook, and stops its jobs.
    pub(crate) fn close_document(&self, uri: &Uri) {
        let gone = self.state().documents.reassign(uri, &[]);
        let closed = self.state().documents.open.remove(uri);
        if let Some(path) = closed.as_ref().and_then(|closed| closed.snapshot.buffer_path()) {
            self.workspace().buffers.remove(path);
            self.refresh_users(path, uri);
        }
        self.cancel_jobs(|job| job.document == *uri);
        self.clear_diagnostics(gone);
    }
}
