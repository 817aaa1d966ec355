//! The messages of the protocol, each handed to the module that knows its subject.

use serde_json::Value;
use tower_lsp_server::LanguageServer;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::abilities::Abilities;
use super::project::path_of;
use super::{Server, features, notebooks, results};

fn capabilities(abilities: &Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let action_kinds =
        [CodeActionKind::QUICKFIX].into_iter().chain(results::ACTION_KINDS).collect();
    let actions = match abilities.takes_action_literals() {
        true => {
            CodeActionOptions { code_action_kinds: Some(action_kinds), ..Default::default() }.into()
        }
        false => CodeActionProviderCapability::Simple(true),
    };
    let hints = InlayHintOptions { resolve_provider: Some(true), ..Default::default() };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    ServerCapabilities {
        position_encoding: Some(abilities.columns.kind()),
        text_document_sync: Some(sync.into()),
        notebook_document_sync: Some(OneOf::Left(notebooks::sync_options())),
        hover_provider: Some(true.into()),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        inlay_hint_provider: Some(OneOf::Right(InlayHintServerCapabilities::Options(hints))),
        code_action_provider: Some(actions),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: results::COMMANDS.map(Into::into).into(),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: None,
        }),
        ..Default::default()
    }
}

impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = self.abilities.get_or_init(|| Abilities::new(&params.capabilities));
        #[allow(deprecated, reason = "clients without workspace folders still send them")]
        let root = params.root_uri.or_else(|| Uri::from_file_path(params.root_path?));
        let folders = params
            .workspace_folders
            .map(|folders| folders.into_iter().map(|folder| folder.uri).collect());
        self.renew_workspace(
            folders.unwrap_or(Vec::from_iter(root)).iter().filter_map(path_of).collect(),
        );
        self.state().initialization_options = params.initialization_options.unwrap_or_default();
        tokio::spawn(self.clone().keep_watching(params.process_id));
        Ok(InitializeResult {
            capabilities: features::capabilities(abilities, capabilities(abilities)),
            server_info: Some(ServerInfo {
                name: "lasker".into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
            ..Default::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.apply_settings(&Value::Null);
        tokio::spawn(self.clone().keep_refreshing());
        if self.abilities().has("/workspace/didChangeConfiguration/dynamicRegistration") {
            let (client, method) = (self.client.clone(), "workspace/didChangeConfiguration");
            let registration =
                Registration { id: method.into(), method: method.into(), register_options: None };
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
        if self.abilities().has("/workspace/configuration") {
            self.take_settings(Value::Null).await;
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.cancel_jobs(|_| true);
        self.state().documents = Default::default();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.take_settings(params.settings).await;
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let paths = |folders: &[WorkspaceFolder]| {
            folders.iter().filter_map(|folder| path_of(&folder.uri)).collect::<Vec<_>>()
        };
        let (removed, mut roots) = (paths(&params.event.removed), self.workspace().roots.clone());
        roots.retain(|root| !removed.contains(root));
        roots.extend(paths(&params.event.added));
        self.renew_workspace(roots);
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.notice_changed_files();
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.open_file(&params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.change_text(
            &params.text_document.uri,
            params.text_document.version,
            &params.content_changes,
        );
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.notice_changed_files();
        self.follow_file(&params.text_document.uri, true);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.close_document(&params.text_document.uri);
    }

    async fn notebook_did_open(&self, params: DidOpenNotebookDocumentParams) {
        self.open_notebook(params);
    }

    async fn notebook_did_change(&self, params: DidChangeNotebookDocumentParams) {
        self.change_notebook(params);
    }

    async fn notebook_did_save(&self, params: DidSaveNotebookDocumentParams) {
        self.follow_file(&params.notebook_document.uri, true);
    }

    async fn notebook_did_close(&self, params: DidCloseNotebookDocumentParams) {
        self.close_document(&params.notebook_document.uri);
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(params).await.map(|()| None)
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.read(&params.text_document.uri, |server, view| Some(server.lenses(view))).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.look_at(&params.text_document.uri, params.range);
        if self.abilities().has("/textDocument/inlayHint") && !self.abilities().refreshes_hints() {
            self.await_cheap_results(&params.text_document.uri).await;
        }
        self.read(&params.text_document.uri, move |server, view| {
            let (results, answered) = server.result_hints(view, params.range);
            let values = server.value_hints(view, params.range, &answered);
            let mut hints = [values, results, view.ring_hints(params.range)].concat();
            hints.sort_by_key(|hint| hint.position);
            Some(hints)
        })
        .await
    }

    async fn inlay_hint_resolve(&self, hint: InlayHint) -> Result<InlayHint> {
        Ok(self.resolve_hint(hint).await)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let place = params.text_document_position_params;
        self.look_up(&place.text_document.uri, place.position).await;
        self.read(&place.text_document.uri, move |server, view| {
            server.hover_at(view, place.position)
        })
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let uri = params.text_document_position.text_document.uri.clone();
        self.read(&uri, move |server, view| server.completions(view, &params)).await
    }

    async fn completion_resolve(&self, item: CompletionItem) -> Result<CompletionItem> {
        Ok(self.resolve_completion(item).await)
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let place = params.text_document_position_params;
        self.read(&place.text_document.uri, move |server, view| {
            server.signature_help_at(view, place.position)
        })
        .await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let place = params.text_document_position_params;
        self.read(&place.text_document.uri, move |server, view| {
            server.definition(view, place.position).map(Into::into)
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let place = params.text_document_position;
        self.read(&place.text_document.uri, move |server, view| {
            server.references_at(view, place.position, params.context.include_declaration)
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let place = params.text_document_position_params;
        self.read(&place.text_document.uri, move |_, view| view.highlights(place.position)).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.read(&params.text_document.uri, move |_, view| {
            view.prepare_rename(params.position).transpose()
        })
        .await?
        .transpose()
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let place = params.text_document_position;
        self.read(&place.text_document.uri, move |server, view| {
            server.rename_at(view, place.position, &params.new_name).transpose()
        })
        .await?
        .transpose()
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.read(&params.text_document.uri, move |_, view| Some(view.links())).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.read(&params.text_document.uri, move |server, view| {
            Some(server.document_symbols(view))
        })
        .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<WorkspaceSymbolResponse>> {
        self.off_thread(move |server| Some(server.workspace_symbols(&params.query).into())).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.read(&params.text_document.uri, move |_, view| Some(view.folds())).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.read(&params.text_document.uri, move |_, view| {
            Some(params.positions.iter().map(|&at| view.selection(at)).collect())
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.read(&params.text_document.uri, move |_, view| Some(view.semantic_tokens(None).into()))
            .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.read(&params.text_document.uri, move |_, view| {
            Some(view.semantic_tokens(Some(params.range)).into())
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.read(&params.text_document.uri, move |_, view| Some(view.formatting(None))).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.read(&params.text_document.uri, move |_, view| {
            Some(view.formatting(Some(params.range)))
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.read(&params.text_document.uri, move |server, view| {
            Some(server.code_actions(view, params.range, params.context.only))
        })
        .await
    }
}
