//! Code actions: the fixes of findings, and the commands on results, as the client wants them.

use std::collections::HashMap;

use lasker_analysis::{Edit, Fix};
use tower_lsp_server::ls_types::{
    CodeAction, CodeActionKind, CodeActionResponse, Range, WorkspaceEdit,
};

use super::Server;
use super::snapshot::View;
use crate::findings::Finding;

/// A longer menu is of no use.
const MAX_FIXES: usize = 50;

impl Server {
    pub(super) fn code_actions(
        &self,
        view: &View,
        range: Range,
        only: Option<Vec<CodeActionKind>>,
    ) -> CodeActionResponse {
        let is_wanted = |action: &CodeAction| match (&action.kind, &only) {
            (Some(kind), Some(only)) => only.iter().any(|wanted| is_of_kind(kind, wanted)),
            _ => true,
        };
        let actions = self.quick_fixes(view, range).into_iter();
        let actions = actions.chain(self.result_actions(view, range)).filter(is_wanted);
        match self.abilities().takes_action_literals() {
            true => actions.map(Into::into).collect(),
            false => actions.filter_map(|action| Some(action.command?.into())).collect(),
        }
    }

    /// The fixes of the findings on the lines of `range`.
    fn quick_fixes(&self, view: &View, range: Range) -> Vec<CodeAction> {
        let lines = view.lines(range);
        let mut findings = view.findings();
        findings.retain(|finding| finding.range.intersect(lines).is_some());
        // What is under the cursor comes first.
        let selected = view.text_range(range);
        findings.sort_by_key(|finding| finding.range.intersect(selected).is_none());
        let fixes =
            findings.iter().flat_map(|finding| finding.fixes.iter().map(move |fix| (finding, fix)));
        let marks_preferred = self.abilities().has("/textDocument/codeAction/isPreferredSupport");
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
                is_preferred: marks_preferred.then_some(fix.is_certain),
                ..CodeAction::default()
            })
        };
        fixes.take(MAX_FIXES).filter_map(action).collect()
    }
}

/// Kinds are paths: `refactor.insert` is of the kind `refactor`, and every kind of the empty one.
fn is_of_kind(kind: &CodeActionKind, wanted: &CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(wanted.as_str());
    wanted.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
