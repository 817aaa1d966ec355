//! The language features over LSP. `lasker_analysis::ide` computes them on the script; these
//! modules map them to files and cells, in the forms that the client understands.

mod completion;
mod formatting;
mod help;
mod navigation;
mod semantic_tokens;
mod structure;
mod workspace;

use lasker_analysis::ide::Document;
use tower_lsp_server::ls_types::*;

use super::abilities::Abilities;
use super::snapshot::Snapshot;

/// `others` with the capabilities of the language features.
pub(super) fn capabilities(
    abilities: &Abilities,
    others: ServerCapabilities,
) -> ServerCapabilities {
    let characters = |list: &str| Some(list.chars().map(String::from).collect());
    let rename = match abilities.has("/textDocument/rename/prepareSupport") {
        true => OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        }),
        false => OneOf::Left(true),
    };
    ServerCapabilities {
        completion_provider: Some(CompletionOptions {
            resolve_provider: Some(true),
            trigger_characters: characters("\".:"),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters("(,"),
            retrigger_characters: characters(")"),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(rename),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(semantic_tokens::options().into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        ..others
    }
}

impl Snapshot {
    pub(super) fn document(&self) -> Document<'_> {
        Document::new(self.parse(), self.analysis())
    }
}
