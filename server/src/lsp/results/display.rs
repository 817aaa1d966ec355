//! Results where the user reads the script: code lenses, inlay hints and hover.

use lasker_analysis::{Diagnostic, Severity};
use lasker_syntax::{TextRange, TextSize};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::{
    CodeLens, Command, InlayHint, InlayHintLabel, InlayHintTooltip, MarkupContent, MarkupKind,
    Position, Range,
};

use super::Known;
use super::actions::{CANCEL, DECOMPOSE, HULL, LOCALIZE};
use super::passes::Passes;
use super::sites::{Site, Target};
use crate::answer::markdown::Page;
use crate::answer::passes::labelled;
use crate::answer::{Content, Evaluator, summary};
use crate::compute::Operation;
use crate::lsp::Server;
use crate::lsp::snapshot::View;
use crate::lsp::values::Picture;
use crate::values::Cause;
use crate::wording::{clipped, counted_as};

/// The most characters of a message that a hint shows.
const PROBLEM_WIDTH: usize = 90;

/// The command of the lens that opens a client's own view of a result. The client carries it out.
const SHOW: &str = "lasker.show";

pub(in crate::lsp) struct ResultHover {
    pub(in crate::lsp) page: String,
    pub(in crate::lsp) range: TextRange,
    pub(in crate::lsp) has_table: bool,
}

impl Known {
    /// The decomposition, the hull, and the newest localization.
    pub(super) fn answers_in_line(&self) -> Option<String> {
        let subject = self.subject.as_ref()?;
        let answers = self.answers.iter().map(|(_, answer)| &**answer);
        let localization =
            answers.rev().find(|answer| matches!(answer.content, Content::Localization { .. }));
        let shown =
            [self.answer(&Operation::Decompose), self.answer(&Operation::Hull), localization];
        let lines = shown.into_iter().flatten().map(|answer| summary::line(subject, answer));
        let lines: Vec<_> =
            self.partial.iter().map(|partial| partial.line()).chain(lines).collect();
        (!lines.is_empty()).then(|| lines.join(" | "))
    }

    /// Those, and where the value comes from.
    pub(super) fn summary(&self) -> Option<String> {
        let subject = self.subject.as_ref()?;
        let random = if subject.used_random { " · random" } else { "" };
        Some(self.answers_in_line()? + summary::origin(subject) + random)
    }

    pub(super) fn page(&self, is_markdown: bool) -> String {
        let mut page = Page::new(is_markdown);
        self.passes.describe(&mut page);
        if let Some(partial) = &self.partial {
            partial.write_to(&mut page);
        }
        if let Some(subject) = &self.subject {
            page.answers(subject, &self.in_order());
        }
        if let Some(problem) = &self.problem {
            let more = if self.passes.chosen.is_some() { "further " } else { "" };
            page.note(&format!("No {more}answer: {}", problem.message));
        }
        page.finish()
    }
}

pub(in crate::lsp) fn plain_hint(
    position: Position,
    label: String,
    data: Option<Value>,
) -> InlayHint {
    InlayHint {
        position,
        label: InlayHintLabel::String(label),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data,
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
        let picture = self.picture(view);
        let sites = self.sites_with_lenses(view, &picture).into_iter();
        let sites: Vec<_> =
            sites.filter_map(|site| Some((site, view.range(site.name_range)?))).collect();
        let mut lenses = Vec::new();
        for line in sites.chunk_by(|(_, a), (_, b)| a.start.line == b.start.line) {
            for (site, range) in line {
                let offers = self.offers(view, site, line.len() > 1).into_iter();
                let commands = offers.chain(self.show_command(view, site, &picture));
                lenses.extend(commands.map(|command| CodeLens {
                    range: *range,
                    command: Some(command),
                    data: None,
                }));
            }
        }
        lenses
    }

    /// `8 passes`, or `Show` for a client that can.
    fn show_command(&self, view: &View, site: &Site, picture: &Picture) -> Option<Command> {
        let can_show = self.abilities().has("/experimental/laskerShow");
        if !can_show && !site.is_nested {
            return None;
        }
        let known = self.known(view, site);
        let title = match pass_count(view, site, &known, picture) {
            Some(count @ 2..) => counted_as(count, "pass", "passes"),
            _ if can_show && known.summary().is_some() => "Show".into(),
            _ => return None,
        };
        Some(match can_show {
            true => Command::new(title, SHOW.into(), Some(vec![json!(site.target(view)?)])),
            false => Command::new(title, String::new(), None),
        })
    }

    /// Also the ends of their statements, in order.
    pub(in crate::lsp) fn result_hints(
        &self,
        view: &View,
        range: Range,
    ) -> (Vec<InlayHint>, Vec<TextSize>) {
        if !view.settings().result_hints {
            return Default::default();
        }
        let range = view.text_range(range);
        let sites = self.all_sites(view);
        let sites = sites.iter().filter(|site| range.contains_inclusive(site.statement.end()));
        let (mut hints, mut ends) = (Vec::new(), Vec::new());
        for site in sites {
            let Some(hint) = self.hint(view, site) else { continue };
            hints.push(hint);
            ends.extend((!site.is_selection()).then(|| site.statement.end()));
        }
        ends.sort_unstable();
        (hints, ends)
    }

    fn hint(&self, view: &View, site: &Site) -> Option<InlayHint> {
        let known = self.known(view, site);
        let problem = known.problem.as_ref().filter(|problem| problem.was_asked);
        let problem =
            problem.map(|problem| format!("⚠ {}", clipped(&problem.message, PROBLEM_WIDTH)));
        let activity =
            self.jobs_at(view, site).into_iter().next().map(|job| format!("{}…", job.activity));
        let summary = known.summary().map(|summary| {
            let Passes { chosen, .. } = &known.passes;
            let prefix = chosen.as_ref().and_then(|it| it.prefix(known.passes.least_count()));
            labelled(prefix, &summary) + &known.passes.remark().unwrap_or_default()
        });
        let pieces: Vec<_> = summary.into_iter().chain(activity.or(problem)).collect();
        if pieces.is_empty() {
            return None;
        }
        let text = pieces.join(" | ");
        // A polynomial is not equal to its decomposition; its ideal is.
        let is_submodule = known.subject.as_ref().is_none_or(|subject| !subject.stands_for_span);
        let label = match &known.subject {
            Some(subject) if !is_submodule || site.is_selection() => {
                let name = if is_submodule {
                    site.name.clone()
                } else {
                    format!("{}({})", subject.kind(), site.name)
                };
                format!("{name}{} {text}", if text.starts_with('=') { "" } else { ":" })
            }
            _ if site.shares_statement || site.is_selection() => format!("{}: {text}", site.name),
            _ => text,
        };
        let data = site.target(view).map(|target| json!(target));
        Some(plain_hint(view.range(site.statement)?.end, label, data))
    }

    /// Adds the whole answer to a hint that the pointer rests on.
    pub(in crate::lsp) async fn resolve_hint(&self, mut hint: InlayHint) -> InlayHint {
        let data = hint.data.clone().unwrap_or_default();
        let is_markdown = self.abilities().renders_markdown();
        let page = if let Ok(tooltip) = Deserialize::deserialize(&data) {
            self.value_tooltip(tooltip).await
        } else if let Ok(target) = Target::deserialize(&data) {
            let page = self.at_site(target, move |server, view, site| {
                server.known(view, site).page(is_markdown)
            });
            page.await.unwrap_or_default()
        } else {
            return hint;
        };
        hint.tooltip =
            (!page.is_empty()).then(|| InlayHintTooltip::MarkupContent(self.markup(page)));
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
    ) -> Option<ResultHover> {
        let sites = self.all_sites(view);
        let site = sites.iter().min_by_key(|site| site.distance(offset))?;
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
        (!page.is_empty()).then(|| ResultHover { page, range, has_table: known.passes.has_table() })
    }
}

/// How often a site in a loop or a procedure gets a value, if a job or the run has counted.
pub(super) fn pass_count(
    view: &View,
    site: &Site,
    known: &Known,
    picture: &Picture,
) -> Option<u64> {
    let spot = site.spot(view).filter(|_| site.is_nested)?;
    let is_cut_short = picture.is_held_up(spot, Cause::Limit);
    known.passes.count.or_else(|| Some(picture.history(spot).filter(|_| !is_cut_short)?.count))
}
