//! Completion. An offer's documentation is fetched only when the user rests on it.

use lasker_analysis::ide::{self, Completion, CompletionKind, Role, Surroundings};
use tower_lsp_server::ls_types::*;

use crate::lsp::Server;
use crate::lsp::snapshot::View;

/// A command of VS Code. The `(` of an accepted call is not typed, and so triggers nothing itself.
const SIGNATURE_HELP: &str = "editor.action.triggerParameterHints";

impl Server {
    pub(in crate::lsp) fn completions(
        &self,
        view: &View,
        params: &CompletionParams,
    ) -> Option<CompletionResponse> {
        let place = &params.text_document_position;
        let offset = view.offset(place.position)?;
        // These characters also end a string, and make `1..n` and `0:3`.
        let typed = &view.text()[..offset.into()];
        let trigger =
            params.context.as_ref().and_then(|context| context.trigger_character.as_deref());
        if trigger == Some(":") && !typed.ends_with("::")
            || trigger == Some(".") && typed.ends_with("..")
        {
            return None;
        }
        let start = view.code().find(|code| code.contains_inclusive(offset))?.start();
        let surroundings =
            Surroundings { start, library_files: &|| view.project.resolver().library_files() };
        let found = ide::completions(view.document(), offset, &surroundings)?;
        let range = view.range(found.range)?;
        let has_snippets =
            self.abilities().has("/textDocument/completion/completionItem/snippetSupport");
        let opens_signature_help = self.abilities().has("/experimental/triggerParameterHints");
        let offers = found
            .items
            .into_iter()
            .filter(|offer| has_snippets || offer.kind != CompletionKind::Snippet);
        let data = serde_json::to_value(place).ok();
        let item = |(rank, offer): (usize, Completion)| {
            let snippet = offer.snippet.filter(|_| has_snippets);
            let import = offer.import.and_then(|edit| view.edit(edit.range, &edit.text));
            let is_call = snippet.as_ref().is_some_and(|it| it.ends_with("($0)"));
            let signature_help =
                || Command::new("Show the parameters".into(), SIGNATURE_HELP.into(), None);
            CompletionItem {
                command: (is_call && opens_signature_help).then(signature_help),
                kind: Some(item_kind(offer.kind)),
                detail: Some(offer.detail).filter(|detail| !detail.is_empty()),
                // Without it, Neovim takes the list to be narrowed already.
                filter_text: Some(offer.label.clone()),
                sort_text: Some(format!("{rank:05}")),
                insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
                text_edit: Some(
                    TextEdit::new(range, snippet.unwrap_or_else(|| offer.label.clone())).into(),
                ),
                data: data.clone().filter(|_| {
                    import.is_none()
                        && matches!(offer.kind, CompletionKind::Name(_) | CompletionKind::Keyword)
                }),
                additional_text_edits: import.map(|(_, edit)| vec![edit]),
                label: offer.label,
                ..CompletionItem::default()
            }
        };
        Some(
            CompletionList {
                is_incomplete: found.is_partial,
                items: offers.enumerate().map(item).collect(),
            }
            .into(),
        )
    }

    pub(in crate::lsp) async fn resolve_completion(
        &self,
        mut item: CompletionItem,
    ) -> CompletionItem {
        let place = item.data.clone().and_then(|data| serde_json::from_value(data).ok());
        let Some(TextDocumentPositionParams { text_document, position }) = place else {
            return item;
        };
        let label = item.label.clone();
        let documentation = self.read(&text_document.uri, move |server, view| {
            let found = ide::documentation(view.document(), view.offset(position)?, &label)?;
            Some(server.documentation(
                &found,
                "/textDocument/completion/completionItem/documentationFormat",
            ))
        });
        item.documentation = documentation.await.ok().flatten();
        item
    }
}

fn item_kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Name(Role::Variable | Role::Parameter) => CompletionItemKind::VARIABLE,
        CompletionKind::Name(Role::Procedure) => CompletionItemKind::FUNCTION,
        CompletionKind::Name(Role::Ring) => CompletionItemKind::CLASS,
        CompletionKind::Name(Role::Indeterminate) => CompletionItemKind::VALUE,
        CompletionKind::Name(Role::Type) | CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        CompletionKind::Name(Role::Package) => CompletionItemKind::MODULE,
        CompletionKind::Snippet => CompletionItemKind::SNIPPET,
        CompletionKind::Library => CompletionItemKind::FILE,
        CompletionKind::Member => CompletionItemKind::FIELD,
        CompletionKind::Choice => CompletionItemKind::ENUM,
        _ => CompletionItemKind::TEXT,
    }
}
