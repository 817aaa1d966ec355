//! Following a name: to its declaration and to its uses, and renaming it. It is followed through
//! all files that includes and loads connect.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use lasker_analysis::ide::{self, Occurrence};
use lasker_project::files::{self, real_path};
use lasker_project::notebook::Format;
use ropey::Rope;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::lsp::snapshot::{Snapshot, View};
use crate::lsp::transport::refusal;
use crate::lsp::{Server, cancellation, uris};

impl View {
    pub(in crate::lsp) fn highlights(&self, position: Position) -> Option<Vec<DocumentHighlight>> {
        let highlight = |occurrence: Occurrence| {
            let kind = if occurrence.is_write {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            };
            Some(DocumentHighlight { range: self.range(occurrence.range)?, kind: Some(kind) })
        };
        Some(
            ide::occurrences(self.document(), self.offset(position)?)
                .into_iter()
                .filter_map(highlight)
                .collect(),
        )
    }

    pub(in crate::lsp) fn links(&self) -> Vec<DocumentLink> {
        let link = |(range, path): (_, &Path)| {
            Some(DocumentLink {
                range: self.range(range)?,
                target: Some(uris::uri_of(path, &self.project.workspace.roots)?),
                tooltip: None,
                data: None,
            })
        };
        ide::library_links(self.document()).into_iter().filter_map(link).collect()
    }

    pub(in crate::lsp) fn prepare_rename(
        &self,
        position: Position,
    ) -> Result<Option<PrepareRenameResponse>> {
        let Some(offset) = self.offset(position) else { return Ok(None) };
        let range = ide::prepare_rename(self.document(), offset).map_err(refusal)?;
        Ok(self.range(range).map(PrepareRenameResponse::Range))
    }
}

impl Server {
    pub(in crate::lsp) fn definition(&self, view: &View, position: Position) -> Option<Location> {
        let offset = view.offset(position)?;
        let found = ide::definition(view.document(), offset)?;
        let Some((path, text)) = found.library else { return view.location(found.range) };
        let range = view.columns.range(&Rope::from_str(text), found.range.into());
        Some(Location::new(self.uri_of(path)?, range))
    }

    pub(in crate::lsp) fn references_at(
        &self,
        view: &View,
        position: Position,
        with_declaration: bool,
    ) -> Option<Vec<Location>> {
        let offset = view.offset(position)?;
        let name = &view.text()[ide::occurrences(view.document(), offset).first()?.range];
        let mut scripts = self.related_scripts(view, Vec::new());
        if !scripts[1..].iter().any(|it| it.text().contains(name)) {
            scripts.truncate(1);
        }
        let found = ide::references_across(&analysed(&scripts), 0, offset).into_iter();
        let wanted = found.filter(|(_, it)| with_declaration || !it.is_declaration);
        Some(wanted.filter_map(|(file, it)| scripts[file].location(it.range)).collect())
    }

    pub(in crate::lsp) fn rename_at(
        &self,
        view: &View,
        position: Position,
        new_name: &str,
    ) -> Result<Option<WorkspaceEdit>> {
        let Some(offset) = view.offset(position) else { return Ok(None) };
        let name = &view.text()[ide::prepare_rename(view.document(), offset).map_err(refusal)?];
        let outside = |path: &Path| {
            let path = files::display(path);
            refusal(format!("`{name}` also stands in {path}, which is outside the workspace."))
        };
        let declaring = ide::definition(view.document(), offset).and_then(|it| it.library);
        if let Some((path, _)) = declaring.filter(|it| !view.may_edit(it.0)) {
            return Err(outside(path));
        }
        let scripts = self.related_scripts(view, self.closed_notebooks());
        let edits =
            ide::rename_across(&analysed(&scripts), 0, offset, new_name).map_err(refusal)?;
        let mut changes = HashMap::<_, Vec<_>>::new();
        for in_file in edits.chunk_by(|one, next| one.0 == next.0) {
            let script = &scripts[in_file[0].0];
            if let Some(path) = script.project.real_path().filter(|it| !view.may_edit(it)) {
                return Err(outside(path));
            }
            if let Some(path) = script.project.real_path()
                && Format::of(path) == Some(Format::Jupyter)
                && self.snapshot(&script.uri).is_none()
            {
                let path = files::display(path);
                return Err(refusal(format!(
                    "`{name}` also stands in {path}; open that notebook first."
                )));
            }
            for (_, edit) in in_file {
                let placed = script.edit(edit.range, &edit.text);
                let (uri, edit) =
                    placed.ok_or_else(|| refusal(format!("One `{name}` cannot be edited.")))?;
                changes.entry(uri).or_default().push(edit);
            }
        }
        Ok(Some(WorkspaceEdit::new(changes)))
    }
}

impl Snapshot {
    /// Whether a rename from this script may change a file: one in the workspace, or beside it.
    fn may_edit(&self, file: &Path) -> bool {
        let beside = self.project.real_path().and_then(Path::parent).map(Path::to_owned);
        let mut folders = self.project.workspace.roots.iter().map(|it| real_path(it)).chain(beside);
        folders.any(|folder| real_path(file).starts_with(folder))
    }
}

fn analysed(scripts: &[Arc<Snapshot>]) -> Vec<ide::File<'_>> {
    let files = scripts.iter().map(|script| {
        cancellation::check();
        (script.project.real_path().unwrap_or(Path::new("")), script.document())
    });
    files.collect()
}
