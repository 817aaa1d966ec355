//! Results where the user reads the script: code lenses, inlay hints and hover.

use lasker_analysis::{Diagnostic, Severity};
use lasker_syntax::{TextRange, TextSize};
use serde_json::json;
use tower_lsp_server::ls_types::{
    CodeLens, Command, InlayHint, InlayHintLabel, InlayHintTooltip, MarkupContent, MarkupKind,
    Range,
};

use super::Known;
use super::actions::{CANCEL, DECOMPOSE, HULL, LOCALIZE};
use super::sites::{Site, Target};
use crate::answer::markdown::Page;
use crate::answer::{Content, Evaluator, summary};
use crate::compute::Operation;
use crate::lsp::Server;
use crate::lsp::snapshot::View;
use crate::wording::clipped;

/// The most characters of a message that a hint shows.
const PROBLEM_WIDTH: usize = 90;

impl Known {
    /// The decomposition, and the newest of the other answers.
    pub(super) fn summary(&self) -> Option<String> {
        let subject = self.subject.as_ref()?;
        let answers = self.answers.iter().map(|(_, answer)| &**answer);
        let other =
            answers.rev().find(|answer| !matches!(answer.content, Content::Decomposition(_)));
        let shown = self.answer(&Operation::Decompose).into_iter().chain(other);
        let lines: Vec<_> = shown.map(|answer| summary::line(subject, answer)).collect();
        (!lines.is_empty()).then(|| lines.join(" | ") + summary::origin(subject))
    }

    pub(super) fn page(&self, is_markdown: bool) -> String {
        let mut page = Page::new(is_markdown);
        if let Some(subject) = &self.subject {
            page.answers(subject, &self.in_order());
        }
        if let Some(problem) = &self.problem {
            page.note(&format!("No answer: {}", problem.message));
        }
        page.finish()
    }
}

impl Server {
    /// The commands for a site, as lenses and code actions offer them.
    pub(super) fn offers(&self, view: &View, site: &Site, with_name: bool) -> Vec<Command> {
        let Some(target) = site.target(view) else { return Vec::new() };
        let name = if with_name { format!(" {}", site.name) } else { String::new() };
        let offer = |verb: &str, command: &str, evaluator| {
            let (target, with) = target.asking(evaluator);
            let more = if command == LOCALIZE { "…" } else { "" };
            Command::new(
                format!("{verb}{name}{with}{more}"),
                command.into(),
                Some(vec![json!(target)]),
            )
        };
        let (evaluator, may_differ) = self.evaluators(view, site);
        let mut offers = vec![
            offer("Decompose", DECOMPOSE, evaluator),
            offer("Hull", HULL, evaluator),
            offer("Localize", LOCALIZE, evaluator),
        ];
        if may_differ {
            offers.push(offer("Decompose", DECOMPOSE, Evaluator::Singular));
        }
        if !self.jobs_at(view, site).is_empty() {
            offers.push(offer("Cancel", CANCEL, Evaluator::Lasker));
        }
        offers
    }

    pub(in crate::lsp) fn lenses(&self, view: &View) -> Vec<CodeLens> {
        if !view.settings().lenses {
            return Vec::new();
        }
        let sites: Vec<_> = view
            .sites()
            .all
            .iter()
            .filter_map(|site| Some((site, view.range(site.name_range)?)))
            .collect();
        let mut lenses = Vec::new();
        for line in sites.chunk_by(|(_, a), (_, b)| a.start.line == b.start.line) {
            for (site, range) in line {
                let offers = self.offers(view, site, line.len() > 1);
                lenses.extend(offers.into_iter().map(|command| CodeLens {
                    range: *range,
                    command: Some(command),
                    data: None,
                }));
            }
        }
        lenses
    }

    pub(in crate::lsp) fn result_hints(&self, view: &View, range: Range) -> Vec<InlayHint> {
        if !view.settings().result_hints {
            return Vec::new();
        }
        let range = view.text_range(range);
        let sites =
            view.sites().all.iter().filter(|site| range.contains_inclusive(site.statement.end()));
        sites.filter_map(|site| self.hint(view, site)).collect()
    }

    fn hint(&self, view: &View, site: &Site) -> Option<InlayHint> {
        let position = view.range(site.statement)?.end;
        let known = self.known(view, site);
        let problem = known.problem.as_ref().filter(|problem| problem.was_asked);
        let problem =
            problem.map(|problem| format!("⚠ {}", clipped(&problem.message, PROBLEM_WIDTH)));
        let activity =
            self.jobs_at(view, site).into_iter().next().map(|job| format!("{}…", job.activity));
        let pieces: Vec<_> = known.summary().into_iter().chain(activity.or(problem)).collect();
        let name = if site.shares_statement { format!("{}: ", site.name) } else { String::new() };
        (!pieces.is_empty()).then(|| InlayHint {
            position,
            label: InlayHintLabel::String(name + &pieces.join(" | ")),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: site.target(view).map(|target| json!(target)),
        })
    }

    /// Adds the whole answer to a hint that the pointer rests on.
    pub(in crate::lsp) async fn resolve_hint(&self, mut hint: InlayHint) -> InlayHint {
        let Some(target) =
            hint.data.clone().and_then(|data| serde_json::from_value::<Target>(data).ok())
        else {
            return hint;
        };
        let is_markdown = self.abilities().renders_markdown();
        let page = self
            .at_site(target, move |server, view, site| server.known(view, site).page(is_markdown))
            .await;
        hint.tooltip = page
            .ok()
            .filter(|page| !page.is_empty())
            .map(|page| InlayHintTooltip::MarkupContent(self.markup(page)));
        hint
    }

    /// Text that was written for `Abilities::renders_markdown`.
    pub(in crate::lsp) fn markup(&self, value: String) -> MarkupContent {
        let kind = if self.abilities().renders_markdown() {
            MarkupKind::Markdown
        } else {
            MarkupKind::PlainText
        };
        MarkupContent { kind, value }
    }

    /// The whole answer for the site whose name is at `offset`, or with `anywhere` whose statement is.
    pub(in crate::lsp) fn result_hover(
        &self,
        view: &View,
        offset: TextSize,
        anywhere: bool,
    ) -> Option<(String, TextRange)> {
        let site = view.sites().all.iter().min_by_key(|site| site.distance(offset))?;
        let range = [site.name_range]
            .into_iter()
            .chain(anywhere.then_some(site.statement))
            .find(|range| range.contains_inclusive(offset))?;
        let mut known = self.known(view, site);
        // The checker has said it already, and better.
        let is_fault = |found: &Diagnostic| {
            found.severity == Severity::Error && found.range.intersect(site.statement).is_some()
        };
        known.problem.take_if(|problem| {
            !problem.was_asked && view.analysis().diagnostics().iter().any(is_fault)
        });
        let page = known.page(self.abilities().renders_markdown());
        (!page.is_empty()).then_some((page, range))
    }
}
