//! The whole value of the name under the pointer, and the whole output of its statement.

use std::time::Duration;

use lasker_analysis::ide;
use lasker_analysis::slices::{Key, Spot, SpotKind};
use lasker_syntax::TextSize;
use tower_lsp_server::ls_types::{Position, Uri};

use super::Picture;
use super::hints::halt_clause;
use crate::answer::markdown::Page;
use crate::compute::probe::Phrase;
use crate::compute::schedule::{Obstacles, Schedule};
use crate::limits::Limits;
use crate::lsp::Server;
use crate::lsp::snapshot::View;
use crate::values::lookup::{Found, FullValue, Request};
use crate::worker::{Order, Worker};

/// However large the budget is, the rest of a hover waits no longer than this for a value.
const MAX_WAIT: Duration = Duration::from_secs(2);
/// How long after that a worker that has not heeded the interrupt is killed.
const GRACE: Duration = Duration::from_millis(500);

/// The name under the pointer.
struct Question<'a> {
    spot: &'a Spot,
    phrase: Phrase,
    /// Whether the statement gives it its value.
    is_after: bool,
    key: Key,
}

impl Picture<'_> {
    fn question(&self, view: &View, offset: TextSize) -> Option<Question<'_>> {
        let found = ide::variable_at(view.document(), offset)?;
        let start = usize::from(found.range.start());
        let spot = self.slices.spot_at(start)?;
        let is_after =
            found.is_declared || spot.writes.iter().any(|it| it.name_range.start == start);
        let phrase = Phrase { text: view.text()[found.range].to_owned(), call: found.call };
        let subject = format!("{} {is_after} {:?}", phrase.text, phrase.call);
        let key = view.sites().in_surroundings(self.slices.key_of_passes(spot, &subject, None));
        Some(Question { spot, phrase, is_after, key })
    }

    /// Why the run does not get as far as the question, and the step that stopped it.
    fn missing(&self, question: &Question) -> Option<(usize, String)> {
        let steps = self.slices.steps_through(question.spot);
        let stopped = |&step: &usize| {
            let (obstacle, halt) = self.obstacle(step)?;
            let is_reached = obstacle == step && (question.spot.is_nested || !question.is_after);
            (!is_reached).then(|| (obstacle, halt_clause(halt.cause, &halt.message)))
        };
        steps.iter().map(stopped).collect::<Option<Vec<_>>>()?.into_iter().next()
    }
}

impl Server {
    /// Finds the value that a hover at this place will show, unless it is known.
    pub(in crate::lsp) async fn look_up(&self, uri: &Uri, position: Position) {
        let plan = self.read(uri, move |server, view| server.plan_lookup(view, position)).await;
        let Ok(Some((key, request, limits))) = plan else { return };
        let (resolver, time) = (request.resolver.clone(), request.time);
        let run = async { Worker::start(&Order::LookUp(request), limits).ok()?.next().await.ok()? };
        let found: Found =
            tokio::time::timeout(time + GRACE, run).await.ok().flatten().unwrap_or_default();
        // A value that has not come in time is not worth a second wait, unless the wait was short.
        let is_final = found.value.is_some() || limits.time == Some(time);
        if is_final && found.files.are_current(resolver.buffers()) {
            self.workspace().shelf.seen().merge(&found.files);
            self.state().results.values.remember_lookup(key, found);
        }
    }

    fn plan_lookup(&self, view: &View, position: Position) -> Option<(Key, Request, Limits)> {
        let offset = view.offset(position).filter(|_| view.settings().automatic)?;
        let picture = self.picture(view);
        let question = picture.question(view, offset)?;
        let wanted = picture.slices.steps_through(question.spot);
        if wanted.is_empty()
            || picture.missing(&question).is_some()
            || self.state().results.values.lookups.contains_key(&question.key)
        {
            return None;
        }
        let Question { spot, phrase, is_after, key } = question;
        let is_whole = wanted.iter().all(|&step| picture.obstacles.of(step).is_none());
        let history =
            picture.history(spot).filter(|_| is_whole && spot.kind != SpotKind::Condition);
        let mut known = Obstacles::default();
        for &step in &wanted {
            if picture.obstacles.of(step).is_some_and(|obstacle| obstacle != step) {
                known.note_end(step, true, false);
            }
        }
        let limits = view.settings().budget();
        let request = Request {
            source: view.script.text().clone(),
            resolver: view.project.resolver().unasked(),
            schedule: Schedule::new(picture.steps, &wanted, &known),
            spot: spot.range.start,
            phrase,
            is_after,
            is_single: !spot.is_nested,
            first_pass: history.map_or(0, |history| history.count),
            time: limits.time?.min(MAX_WAIT),
        };
        Some((key, request, limits))
    }

    /// What a run has shown of the name and the statement at `offset`. `has_table` if a table of
    /// results will follow, which says more than one of values.
    pub(in crate::lsp) fn value_hover(
        &self,
        view: &View,
        offset: TextSize,
        has_table: bool,
    ) -> String {
        let mut page = Page::new(self.abilities().renders_markdown());
        if !view.settings().automatic {
            return String::new();
        }
        let picture = self.picture(view);
        let history = picture.slices.spot_at(offset.into()).and_then(|spot| picture.history(spot));
        if let Some(question) = picture.question(view, offset) {
            let found = self.state().results.values.lookups.get(&question.key).cloned();
            if let Some(value) = found.and_then(|found| found.value) {
                describe(&mut page, &question.phrase.text, &value);
            } else if let Some((step, clause)) = picture.missing(&question) {
                page.note(&format!("No value: {} {clause}.", picture.name_of(step, question.spot)));
            }
            if let Some(history) = history.as_ref().filter(|_| question.is_after && !has_table) {
                history.describe_passes(&mut page);
            }
        }
        if let Some(history) = history.filter(|history| history.has_more_output()) {
            history.describe_output(&mut page);
        }
        page.finish()
    }
}

impl Picture<'_> {
    /// A statement of the top level, as it is named at a spot.
    fn name_of(&self, step: usize, spot: &Spot) -> String {
        let statement = self.steps[step].statement.clone().unwrap_or_default();
        match self.snapshot.line_name(lasker_project::script::text_range(statement.clone())) {
            Some(line) if !statement.contains(&spot.range.start) => {
                format!("it needs {line}, which")
            }
            _ => "this statement".into(),
        }
    }
}

fn describe(page: &mut Page, name: &str, value: &FullValue) {
    let when =
        value.pass.prefix(value.pass.number).map(|_| format!(", for {}", value.pass.label()));
    page.note(&format!("The {} `{name}` here{}:", value.type_name, when.unwrap_or_default()));
    page.block("text", &value.text);
    value.notes.iter().for_each(|note| page.note(note));
}
