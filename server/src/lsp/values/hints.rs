//! Values, outputs and the reasons for a missing value, as inlay hints and their tooltips.

use lasker_analysis::Severity;
use lasker_analysis::slices::{Spot, SpotKind};
use lasker_project::script::text_range;
use lasker_syntax::{TextRange, TextSize};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp_server::ls_types::{InlayHint, Position, Range, Uri};

use super::{History, Picture};
use crate::answer::markdown::Page;
use crate::answer::passes::{Pass, labelled, table_of};
use crate::lsp::Server;
use crate::lsp::results::plain_hint;
use crate::lsp::snapshot::View;
use crate::values::{Cause, Caveat, Glimpse, Holds, Written};
use crate::wording::clipped;

/// The most characters of a hint with several values, or with a message.
const WIDTH: usize = 72;
/// A right side of this many bytes without a call is taken to be the value written out.
const LONG_LITERAL: usize = 40;

/// The data of a hint that has a tooltip.
#[derive(Serialize, Deserialize)]
pub(in crate::lsp) struct Tooltip {
    uri: Uri,
    /// The start of the statement.
    statement: Position,
    is_output: bool,
}

impl Server {
    /// `answered` has the ends of the statements that show a result, which stands for their value.
    pub(in crate::lsp) fn value_hints(
        &self,
        view: &View,
        range: Range,
        answered: &[TextSize],
    ) -> Vec<InlayHint> {
        let (settings, range) = (view.settings(), view.text_range(range));
        if !settings.automatic || !settings.value_hints && !settings.output_hints {
            return Vec::new();
        }
        let picture = self.picture(view);
        let mut hints = Vec::new();
        for spot in picture.slices.spots().iter().filter(|spot| spot.kind == SpotKind::Statement) {
            let bytes = text_range(spot.range.clone());
            let history = range.contains_inclusive(bytes.end()).then(|| picture.history(spot));
            let Some(history) = history.flatten().filter(|it| !it.glimpses.is_empty()) else {
                continue;
            };
            let is_answered = answered.binary_search(&bytes.end()).is_ok();
            let value = settings.value_hints.then(|| history.value(view.text(), spot, is_answered));
            let output = settings.output_hints.then(|| history.output(&view.text()[bytes]));
            for (hint, is_output) in [(value, false), (output, true)] {
                let Some(((label, has_more), place)) = hint.flatten().zip(view.range(bytes)) else {
                    continue;
                };
                let uri = &view.texts[view.part].uri;
                let tooltip = || Tooltip { uri: uri.clone(), statement: place.start, is_output };
                hints.push(plain_hint(place.end, label, has_more.then(|| json!(tooltip()))));
            }
        }
        if settings.value_hints {
            hints.extend(picture.halt_hints(view, range, answered));
        }
        hints
    }

    /// The tooltip of a hint; empty if it has none.
    pub(in crate::lsp) async fn value_tooltip(&self, tooltip: Tooltip) -> String {
        let page = self.read(&tooltip.uri, move |server, view| {
            let picture = server.picture(view);
            let history =
                picture.history(picture.slices.spot_at(view.offset(tooltip.statement)?.into())?)?;
            let mut page = Page::new(server.abilities().renders_markdown());
            match tooltip.is_output {
                true => history.describe_output(&mut page),
                false => {
                    history.describe_passes(&mut page);
                    let written = &history.glimpses.last()?.1.written;
                    written
                        .iter()
                        .find_map(|it| it.caveat.as_ref())
                        .inspect(|it| page.note(&it.sentence()));
                }
            }
            Some(page.finish())
        });
        page.await.ok().flatten().unwrap_or_default()
    }
}

impl Picture<'_> {
    /// Why a statement has no value, unless a finding says it.
    fn halt_hints(&self, view: &View, range: TextRange, answered: &[TextSize]) -> Vec<InlayHint> {
        let hint = |(step, record): (&super::Step, &Option<std::sync::Arc<super::Record>>)| {
            let halt = record.as_ref()?.halt.as_ref()?;
            let statement = text_range(step.statement.clone()?);
            if !range.contains_inclusive(statement.end())
                || answered.binary_search(&statement.end()).is_ok()
            {
                return None;
            }
            let is_explained = || {
                let mut findings = view.analysis().diagnostics().iter();
                findings
                    .any(|it| it.severity != Severity::Hint && statement.contains(it.range.start()))
            };
            let label = match halt.cause {
                Cause::Limit => halt.message.clone(),
                Cause::NotRun if !is_explained() && !self.is_fragment() => {
                    format!("not run: {}", halt.message)
                }
                _ => return None,
            };
            let end = view.range(TextRange::empty(statement.end()))?.end;
            let mut hint = plain_hint(end, clipped(&label, WIDTH), None);
            hint.tooltip = Some(halt_sentence(halt.cause, &halt.message).into());
            Some(hint)
        };
        self.steps.iter().zip(&self.records).filter_map(hint).collect()
    }
}

/// What became of a statement, as the rest of a sentence about it.
pub(super) fn halt_clause(cause: Cause, message: &str) -> String {
    match cause {
        Cause::Limit => format!(
            "was {message}, which is the limit for work that nobody asked for \
             (the setting `lasker.automaticBudget` has its time)"
        ),
        Cause::NotRun => format!("was not run: {message}"),
        Cause::Postponed => "is still running".into(),
        Cause::Error | Cause::Assumption | Cause::Syntax => format!("stops: {message}"),
    }
}

fn halt_sentence(cause: Cause, message: &str) -> String {
    format!("This statement {}.", clipped(&halt_clause(cause, message), 1000))
}

fn with_caveat(text: String, caveat: Option<&Caveat>) -> String {
    caveat.map(|caveat| format!("{text} · {}", caveat.brief)).unwrap_or(text)
}

impl Glimpse {
    /// `= 1`, or `a = 1, b = 2`.
    fn values(&self, is_shown: impl Fn(&Written) -> bool) -> Option<String> {
        let shown: Vec<_> = self.written.iter().filter(|it| is_shown(it)).collect();
        let text = match (&self.written[..], &shown[..]) {
            (_, []) => return None,
            ([only], _) if only.is_spelled_out => format!("= {}", only.brief),
            ([only], _) => only.brief.clone(),
            (_, several) => {
                let named = |it: &&Written| {
                    format!(
                        "{}{} {}",
                        it.name,
                        if it.is_spelled_out { " =" } else { ":" },
                        it.brief
                    )
                };
                clipped(&several.iter().map(named).collect::<Vec<_>>().join(", "), WIDTH)
            }
        };
        Some(with_caveat(text, shown.iter().find_map(|it| it.caveat.as_ref())))
    }
}

impl History<'_> {
    /// The label, and whether a tooltip would say more.
    fn value(&self, script: &str, spot: &Spot, is_answered: bool) -> Option<(String, bool)> {
        let (pass, last) = self.glimpses.last()?;
        let right_side = spot.values.clone().map(|bytes| &script[bytes]);
        if right_side.is_some_and(|text| repeats(text, &last.written)) {
            return None;
        }
        let text =
            last.values(|it| !is_answered || !matches!(it.holds, Holds::Ideal | Holds::Module))?;
        let has_more = self.count > 1 || last.written.iter().any(|it| it.caveat.is_some());
        Some((labelled(pass.prefix(self.count), &text), has_more))
    }

    fn output(&self, statement: &str) -> Option<(String, bool)> {
        let (pass, output) = self.outputs().next_back()?;
        let words = statement.split_whitespace().collect::<Vec<_>>().join(" ");
        let is_literal = words.contains(&format!("\"{}\"", output.brief));
        let text = with_caveat(output.brief.clone(), output.caveat.as_ref());
        (!is_literal)
            .then(|| (pass.prefix(self.count).unwrap_or_default() + &text, self.has_more_output()))
    }

    fn outputs(&self) -> impl DoubleEndedIterator<Item = (&Pass, &crate::values::Output)> {
        self.glimpses.iter().filter_map(|(pass, glimpse)| Some((pass, glimpse.output.as_ref()?)))
    }

    pub(super) fn has_more_output(&self) -> bool {
        self.outputs().nth(1).is_some()
            || self.outputs().any(|(_, output)| output.text.is_some() || output.caveat.is_some())
    }

    pub(super) fn describe_output(&self, page: &mut Page) {
        let Some((pass, last)) = self.outputs().next_back() else { return };
        let rows: Vec<_> =
            self.outputs().map(|(pass, it)| (pass, vec![it.brief.clone()])).collect();
        if rows.len() > 1 {
            page.block("text", &table_of(&["output".into()], &rows));
        }
        if let Some(text) = &last.text {
            let when = pass.prefix(self.count).map(|_| format!(" for {}", pass.label()));
            page.note(&format!("It prints{}:", when.unwrap_or_default()));
            page.block("text", text);
        }
        last.caveat.iter().for_each(|caveat| page.note(&caveat.sentence()));
    }

    /// The table of what the spot wrote, if it ran more than once.
    pub(super) fn describe_passes(&self, page: &mut Page) {
        let row = |glimpse: &Glimpse| {
            glimpse.values(|_| true).map(|text| vec![text.trim_start_matches("= ").to_owned()])
        };
        let rows: Vec<_> =
            self.glimpses.iter().filter_map(|it| Some((&it.0, row(it.1)?))).collect();
        if rows.len() > 1 {
            page.block("text", &table_of(&["value".into()], &rows));
        }
    }
}

/// Whether values say no more than the right side that gave them.
fn repeats(right_side: &str, written: &[Written]) -> bool {
    if written.iter().any(|it| it.caveat.is_some()) {
        return false;
    }
    if written.iter().all(|it| it.is_spelled_out) {
        let values: Vec<_> = written.iter().map(|it| it.brief.as_str()).collect();
        return terms(&values.join(",")) == terms(right_side);
    }
    let is_call = |(at, _): (usize, &str)| {
        let is_index =
            right_side[at + 1..].split(')').next().is_some_and(|it| it.parse::<i32>().is_ok());
        !is_index
    };
    right_side.len() >= LONG_LITERAL && !right_side.match_indices('(').any(is_call)
}

/// The signs, letters and digits of each term, however it is set: `x²y` and `x^2*y` are alike.
fn terms(text: &str) -> Vec<String> {
    const CASTS: [&str; 5] = ["list(", "ideal(", "module(", "intvec(", "poly("];
    let text = CASTS.iter().fold(text.to_owned(), |text, cast| text.replace(cast, "("));
    let digit =
        |c| ["⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"].iter().find_map(|set| set.chars().position(|it| it == c));
    let mut terms = vec![String::new()];
    for letter in text.chars() {
        match (letter, digit(letter)) {
            ('-' | '−', _) => terms.push("-".into()),
            ('+' | ',' | ';', _) => terms.push(String::new()),
            (_, Some(digit)) => {
                terms.last_mut().into_iter().for_each(|it| *it += &digit.to_string())
            }
            _ if letter.is_alphanumeric() => {
                terms.last_mut().into_iter().for_each(|it| it.push(letter))
            }
            _ => {}
        }
    }
    terms.retain(|term| !term.is_empty());
    terms.sort_unstable();
    terms
}
