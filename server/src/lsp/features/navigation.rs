//! Following a name: to its declaration and to its uses, and renaming it. A library's procedure is
//! followed through all scripts of the workspace.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lasker_analysis::ide::{self, Occurrence, SharedProcedure};
use lasker_project::files::{self, real_path};
use lasker_syntax::TextSize;
use ropey::Rope;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::lsp::snapshot::{Snapshot, View};
use crate::lsp::transport::refusal;
use crate::lsp::{Server, uris};

impl Snapshot {
    /// Where this script first names the procedure `name` of the library at `home`.
    fn mention(&self, name: &str, home: &Path) -> Option<TextSize> {
        let is_wanted =
            |procedure: SharedProcedure| self.home_of(procedure).as_deref() == Some(home);
        SharedProcedure::find(self.document(), name, is_wanted)
    }

    fn home_of(&self, procedure: SharedProcedure) -> Option<PathBuf> {
        procedure.library.map(Path::to_owned).or_else(|| self.path()).map(|path| real_path(&path))
    }
}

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
        // An open library may have moved on from its file.
        let in_editor = ide::shared_procedure(view.document(), offset).and_then(|procedure| {
            let home = real_path(path);
            let open = self
                .open_scripts()
                .into_iter()
                .find(|open| open.path().is_some_and(|it| real_path(&it) == home))?;
            open.location(
                ide::definition(open.document(), open.mention(procedure.name, &home)?)?.range,
            )
        });
        in_editor.or_else(|| {
            Some(Location::new(
                self.uri_of(path)?,
                view.columns.range(&Rope::from_str(text), found.range.into()),
            ))
        })
    }

    /// Each script that has the name at `offset`, with a place where it stands there.
    fn scripts_sharing(&self, view: &View, offset: TextSize) -> Vec<(Arc<Snapshot>, TextSize)> {
        let mut found = vec![(view.snapshot.clone(), offset)];
        if let Some(procedure) = ide::shared_procedure(view.document(), offset)
            && let Some(home) = view.home_of(procedure)
        {
            let others = self
                .scripts(Some(&home), |text| text.contains(procedure.name))
                .filter(|other| other.uri != view.uri);
            found.extend(
                others.filter_map(|other| {
                    Some((other.clone(), other.mention(procedure.name, &home)?))
                }),
            );
        }
        found
    }

    pub(in crate::lsp) fn references_at(
        &self,
        view: &View,
        position: Position,
        with_declaration: bool,
    ) -> Option<Vec<Location>> {
        let mut locations = Vec::new();
        for (script, offset) in self.scripts_sharing(view, view.offset(position)?) {
            let found = ide::occurrences(script.document(), offset).into_iter();
            locations.extend(
                found
                    .filter(|it| with_declaration || !it.is_declaration)
                    .filter_map(|it| script.location(it.range)),
            );
        }
        Some(locations)
    }

    pub(in crate::lsp) fn rename_at(
        &self,
        view: &View,
        position: Position,
        new_name: &str,
    ) -> Result<Option<WorkspaceEdit>> {
        let Some(offset) = view.offset(position) else { return Ok(None) };
        if let Some(SharedProcedure { name, library: Some(library), .. }) =
            ide::shared_procedure(view.document(), offset)
        {
            let folders = view
                .project
                .workspace
                .roots
                .iter()
                .cloned()
                .chain(view.path().and_then(|it| Some(it.parent()?.into())));
            if !folders.into_iter().any(|folder| real_path(library).starts_with(real_path(&folder)))
            {
                return Err(refusal(format!(
                    "`{name}` belongs to {}, which is outside the workspace.",
                    files::display(library)
                )));
            }
        }
        let mut changes = HashMap::<_, Vec<_>>::new();
        for (script, offset) in self.scripts_sharing(view, offset) {
            let edits =
                ide::rename(script.document(), offset, new_name).map_err(|reason| match script
                    .path()
                {
                    Some(path) if script.uri != view.uri => {
                        refusal(format!("In {}: {reason}", files::display(&path)))
                    }
                    _ => refusal(reason),
                })?;
            for (uri, edit) in edits.iter().filter_map(|edit| script.edit(edit.range, &edit.text)) {
                changes.entry(uri).or_default().push(edit);
            }
        }
        Ok(Some(WorkspaceEdit::new(changes)))
    }
}
