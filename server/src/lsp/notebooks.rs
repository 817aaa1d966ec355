//! Notebooks in the editor: their cells, as the client reports them.

use lasker_project::notebook::{self, Format};
use serde_json::Value;
use tower_lsp_server::ls_types::{
    DidChangeNotebookDocumentParams, DidOpenNotebookDocumentParams, Notebook, NotebookCell,
    NotebookCellKind, NotebookDocumentSyncOptions, NotebookSelector, TextDocumentItem, Uri,
};

use super::Server;
use super::documents::{Role, Text};
use super::notebook_runs::Layout;
use super::project::path_of;

pub(super) fn sync_options() -> NotebookDocumentSyncOptions {
    // Messages number a cell among all cells, so all are wanted.
    let every_cell =
        NotebookSelector::ByNotebook { notebook: Notebook::String("*".into()), cells: None };
    NotebookDocumentSyncOptions { notebook_selector: vec![every_cell], save: Some(true) }
}

fn role(cell: &NotebookCell) -> Role {
    // VS Code has Jupyter's metadata under `metadata`, and formerly under `custom`.
    let metadata = Value::from(cell.metadata.clone().unwrap_or_default());
    let mut places = ["/tags", "/metadata/tags", "/custom/metadata/tags"].into_iter();
    let tags = places.find_map(|place| metadata.pointer(place)?.as_array());
    let has = |tag: &str| tags.is_some_and(|tags| tags.iter().any(|it| it == tag));
    if cell.kind != NotebookCellKind::CODE || has(notebook::SKIP_TAG) {
        Role::Other
    } else if has(notebook::MAY_FAIL_TAG) {
        Role::MayFail
    } else {
        Role::Code
    }
}

/// The text of a cell that the client has opened.
fn opened_text(item: &TextDocumentItem) -> Text {
    let as_part = match item.language_id.as_str() {
        "raw" => notebook::other_cell,
        language => notebook::cell_reader(language),
    };
    Text { as_part, ..Text::new(item) }
}

/// Takes each cell's text from those just `opened`, or else from the `known` ones, as after a move.
fn cell_texts(cells: &[NotebookCell], opened: &[TextDocumentItem], known: &[Text]) -> Vec<Text> {
    let text = |cell: &NotebookCell| {
        let uri = &cell.document;
        let empty =
            || Text::new(&TextDocumentItem::new(uri.clone(), String::new(), 0, String::new()));
        let text = (opened.iter().find(|item| item.uri == *uri).map(opened_text))
            .or_else(|| known.iter().find(|text| text.uri == *uri).cloned())
            .unwrap_or_else(empty);
        Text { role: role(cell), ..text }
    };
    cells.iter().map(text).collect()
}

impl Server {
    /// Opens a file, which may be a notebook in one text.
    pub(super) fn open_file(&self, item: &TextDocumentItem) {
        let format = path_of(&item.uri).and_then(|path| Format::of(&path));
        let layout = match (item.language_id.to_ascii_lowercase().as_str(), format) {
            ("singular", Some(Format::Jupyter)) => Some(Layout::Joined),
            ("markdown" | "quarto", _) | (_, Some(Format::Markdown)) => Some(Layout::Fenced),
            _ => None,
        };
        let mut text = Text::new(item);
        if layout == Some(Layout::Fenced) {
            text.as_part = notebook::prose;
        }
        self.set_document(item.uri.clone(), vec![text]);
        if let Some(layout) = layout {
            self.treat_as_notebook(&item.uri, layout);
        }
    }

    pub(super) fn open_notebook(&self, params: DidOpenNotebookDocumentParams) {
        let notebook = params.notebook_document;
        self.set_cells(
            notebook.uri.clone(),
            cell_texts(&notebook.cells, &params.cell_text_documents, &[]),
        );
        self.treat_as_notebook(&notebook.uri, Layout::Synchronized);
    }

    pub(super) fn change_notebook(&self, params: DidChangeNotebookDocumentParams) {
        let uri = params.notebook_document.uri;
        let (Some(snapshot), Some(change)) = (self.snapshot(&uri), params.change.cells) else {
            return;
        };
        let mut texts = snapshot.texts.clone();
        let mut has_changed = change.structure.is_some();
        if let Some(structure) = change.structure {
            let opened = structure.did_open.unwrap_or_default();
            // A cell that changes its language is opened again, and may keep its place.
            for text in &mut texts {
                if let Some(item) = opened.iter().find(|item| item.uri == text.uri) {
                    *text = Text { role: text.role, ..opened_text(item) };
                }
            }
            let start = (structure.array.start as usize).min(texts.len());
            let end = start.saturating_add(structure.array.delete_count as usize).min(texts.len());
            let added = cell_texts(&structure.array.cells.unwrap_or_default(), &opened, &texts);
            texts.splice(start..end, added);
        }
        for cell in change.data.unwrap_or_default() {
            if let Some(text) = texts.iter_mut().find(|text| text.uri == cell.document) {
                has_changed |= std::mem::replace(&mut text.role, role(&cell)) != role(&cell);
            }
        }
        if has_changed {
            self.set_cells(uri, texts);
        }
        for content in change.text_content.unwrap_or_default() {
            self.change_text(&content.document.uri, content.document.version, &content.changes);
        }
    }

    fn set_cells(&self, uri: Uri, texts: Vec<Text>) {
        self.set_document(
            uri,
            (1..).zip(texts).map(|(number, text)| Text { cell: Some(number), ..text }).collect(),
        );
    }
}
