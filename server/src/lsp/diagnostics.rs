//! Publishing findings, and their fixes as code actions.

use std::collections::HashMap;
use std::sync::Arc;

use lasker_analysis::{Code, Edit, Fix, Related, Severity};
use tower_lsp_server::ls_types::notification::PublishDiagnostics;
use tower_lsp_server::ls_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    DiagnosticTag, NumberOrString, PublishDiagnosticsParams, Range, Uri, WorkspaceEdit,
};

use super::Server;
use super::snapshot::{Snapshot, View};
use crate::findings::Finding;

/// Editors slow down under more, and nobody reads them. Errors are kept first.
const MAX_PUBLISHED: usize = 2000;
/// A longer menu is of no use.
const MAX_FIXES: usize = 50;

impl Server {
    /// Checks the newest snapshot of a document, and publishes what it finds if no edit came between.
    pub(crate) fn publish_diagnostics(&self, uri: &Uri) {
        let Some((snapshot, checking)) = self
            .state()
            .documents
            .get(uri)
            .map(|document| (Arc::downgrade(&document.snapshot), document.checking.clone()))
        else {
            return;
        };
        let server = self.clone();
        tokio::spawn(async move {
            let _turn = checking.lock().await;
            let Some(snapshot) =
                snapshot.upgrade().filter(|snapshot| server.state().documents.is_current(snapshot))
            else {
                return;
            };
            let checked = snapshot.clone();
            // If the checker panics, the old findings must not stay up as if they were new.
            let lists = server
                .off_thread(move |server| server.diagnostics(&checked))
                .await
                .unwrap_or_default();
            if server.state().documents.is_current(&snapshot) {
                let lists = lists.into_iter().chain(std::iter::repeat_with(Vec::new));
                for (text, list) in snapshot.texts.iter().zip(lists) {
                    server.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                        text.uri.clone(),
                        list,
                        Some(text.version),
                    ));
                }
            }
        });
    }

    pub(super) fn clear_diagnostics(&self, texts: Vec<Uri>) {
        for uri in texts {
            self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None));
        }
    }

    /// One list for each file or cell.
    fn diagnostics(&self, snapshot: &Snapshot) -> Vec<Vec<Diagnostic>> {
        let mut findings = snapshot.findings();
        let saved =
            self.state().documents.get(&snapshot.uri).and_then(|document| document.saved.clone());
        findings.extend(saved.map(|saved| saved.findings(snapshot, &findings)).unwrap_or_default());
        if let Some(complaint) = snapshot.project.new_complaint() {
            self.warn(complaint);
        }
        if findings.len() > MAX_PUBLISHED {
            findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
            findings.truncate(MAX_PUBLISHED);
        }
        let mut lists = vec![Vec::new(); snapshot.texts.len()];
        for (part, diagnostic) in
            findings.iter().filter_map(|finding| self.diagnostic(snapshot, finding))
        {
            lists[part].push(diagnostic);
        }
        lists
    }

    fn diagnostic(&self, snapshot: &Snapshot, finding: &Finding) -> Option<(usize, Diagnostic)> {
        let related = finding.related.iter().filter_map(|Related { range, message }| {
            Some(DiagnosticRelatedInformation {
                location: snapshot.location(*range)?,
                message: message.clone(),
            })
        });
        let shows_related =
            self.abilities().has("/textDocument/publishDiagnostics/relatedInformation");
        let shows_tags = self.abilities().has("/textDocument/publishDiagnostics/tagSupport");
        let help = finding.help.iter().map(|help| format!("help: {help}"));
        let lines: Vec<_> = [finding.message.clone()]
            .into_iter()
            .chain(finding.notes.clone())
            .chain(help)
            .collect();
        let diagnostic = Diagnostic {
            range: snapshot.location(finding.range)?.range,
            severity: Some(match finding.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(finding.code.into())),
            source: Some("lasker".into()),
            message: lines.join("\n"),
            related_information: (shows_related && !finding.related.is_empty())
                .then(|| related.collect()),
            tags: (shows_tags && finding.code == Code::Unused.name())
                .then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        };
        Some((snapshot.script.span(finding.range)?.part, diagnostic))
    }

    /// The fixes of the findings on the lines of `range`.
    pub(super) fn quick_fixes(&self, view: &View, range: Range) -> Vec<CodeAction> {
        let lines = view.lines(range);
        let mut findings = view.findings();
        findings.retain(|finding| finding.range.intersect(lines).is_some());
        // What is under the cursor comes first.
        let selected = view.text_range(range);
        findings.sort_by_key(|finding| finding.range.intersect(selected).is_none());
        let fixes =
            findings.iter().flat_map(|finding| finding.fixes.iter().map(move |fix| (finding, fix)));
        let action = |(finding, fix): (&Finding, &Fix)| {
            let mut changes = HashMap::<_, Vec<_>>::new();
            for Edit { range, text } in &fix.edits {
                let (uri, edit) = view.edit(*range, text)?;
                changes.entry(uri).or_default().push(edit);
            }
            Some(CodeAction {
                title: fix.title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![self.diagnostic(view, finding)?.1]),
                edit: Some(WorkspaceEdit::new(changes)),
                is_preferred: Some(fix.is_certain),
                ..CodeAction::default()
            })
        };
        fixes.take(MAX_FIXES).filter_map(action).collect()
    }
}
