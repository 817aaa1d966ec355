//! Publishing findings.

use std::sync::Arc;

use lasker_analysis::{Code, Related, Severity};
use tower_lsp_server::ls_types::notification::PublishDiagnostics;
use tower_lsp_server::ls_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
    PublishDiagnosticsParams, Uri,
};

use super::Server;
use super::snapshot::Snapshot;
use crate::findings::Finding;
use crate::wording::counted;

/// Editors slow down under more, and nobody reads them. Errors are kept first.
const MAX_PUBLISHED: usize = 2000;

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
            let turn = checking.lock().await;
            let Some(snapshot) =
                snapshot.upgrade().filter(|snapshot| server.state().documents.is_current(snapshot))
            else {
                return;
            };
            // Freeing a tree takes time in proportion to the file, so it waits until the findings are out.
            let outdated = snapshot.latest_parse();
            let (checker, checked) = (server.clone(), snapshot.clone());
            // If the checker panics, the old findings must not stay up as if they were new.
            let lists =
                server.checks.run(move || checker.diagnostics(&checked)).await.unwrap_or_default();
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
            drop(turn);
            let _ = server.checks.run(move || drop(outdated)).await;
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
        findings.extend(self.run_time_errors(snapshot, &findings));
        if let Some(complaint) = snapshot.project.new_complaint() {
            self.warn(complaint);
        }
        let mut notice = None;
        if findings.len() > MAX_PUBLISHED {
            findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
            notice = self.notice_of(snapshot, &findings.split_off(MAX_PUBLISHED));
        }
        let mut lists = vec![Vec::new(); snapshot.texts.len()];
        let shown = findings.iter().filter_map(|finding| self.diagnostic(snapshot, finding));
        for (part, diagnostic) in notice.into_iter().chain(shown) {
            lists[part].push(diagnostic);
        }
        lists
    }

    /// Stands in the place of the first of the findings that are `left_out`.
    fn notice_of(&self, snapshot: &Snapshot, left_out: &[Finding]) -> Option<(usize, Diagnostic)> {
        let (part, Diagnostic { range, source, .. }) =
            self.diagnostic(snapshot, left_out.first()?)?;
        let message = format!(
            "{} left out, past the limit of {MAX_PUBLISHED}; `lasker check` shows all",
            counted(left_out.len(), "finding")
        );
        let severity = Some(DiagnosticSeverity::INFORMATION);
        Some((part, Diagnostic { range, source, severity, message, ..Diagnostic::default() }))
    }

    pub(super) fn diagnostic(
        &self,
        snapshot: &Snapshot,
        finding: &Finding,
    ) -> Option<(usize, Diagnostic)> {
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
}
