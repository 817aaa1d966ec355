//! Run-time errors and false assumptions, as findings. Only what would stop Singular too is one.

use std::sync::Arc;

use lasker_analysis::{Libraries, Related, Severity};
use lasker_project::notebook::codes::{FAILED_ASSUMPTION, RUN_TIME};
use lasker_project::script::text_range;

use super::Picture;
use crate::findings::Finding;
use crate::lsp::Server;
use crate::lsp::snapshot::Snapshot;
use crate::values::Cause;

/// In a longer script, the checker's findings do not wait for the slices, and these come after them.
const MAX_BYTES_AT_ONCE: usize = 20_000;

impl Picture<'_> {
    fn errors(&self) -> Vec<Finding> {
        // After a syntax error, it is only a guess what the script means.
        let syntax_error = self.snapshot.parse().errors().first().map(|it| it.range.start());
        let mut findings = Vec::<Finding>::new();
        for (step, record) in self.steps.iter().zip(&self.records) {
            let Some((statement, halt)) =
                step.statement.clone().zip(record.as_ref().and_then(|it| it.halt.as_ref()))
            else {
                continue;
            };
            let code = match halt.cause {
                Cause::Error => RUN_TIME,
                Cause::Assumption => FAILED_ASSUMPTION,
                _ => continue,
            };
            let statement = text_range(statement);
            let mut spots = self.slices.spots().iter();
            let spot = spots.find(|spot| Some(self.slices.place_of(spot)) == halt.place);
            let range = spot.map_or(statement, |spot| text_range(spot.range.clone()));
            if syntax_error.is_some_and(|start| start <= statement.end())
                || self.snapshot.script.may_fail(statement)
            {
                continue;
            }
            let call = (!statement.contains_range(range))
                .then(|| Related { range: statement, message: "called from here".into() });
            match findings.iter_mut().find(|it| it.range == range && it.message == halt.message) {
                Some(same) => same.related.extend(call),
                None => findings.push(Finding {
                    notes: halt.notes.clone(),
                    related: Vec::from_iter(call),
                    ..Finding::new(code, Severity::Error, range, &halt.message)
                }),
            }
        }
        findings
    }

    /// Whether another script runs this one, in a state that is not known here.
    pub(super) fn is_fragment(&self) -> bool {
        !self.snapshot.project.libraries().callers().is_empty()
    }
}

impl Server {
    /// Those that `reported` findings do not explain already.
    pub(in crate::lsp) fn run_time_errors(
        &self,
        snapshot: &Snapshot,
        reported: &[Finding],
    ) -> Vec<Finding> {
        let may_have_some =
            self.state().documents.get(&snapshot.uri).is_some_and(|it| it.has_run_time_errors);
        if may_have_some && (snapshot.text().len() <= MAX_BYTES_AT_ONCE || snapshot.has_sites()) {
            self.unexplained_errors(snapshot, reported)
        } else {
            Vec::new()
        }
    }

    fn unexplained_errors(&self, snapshot: &Snapshot, reported: &[Finding]) -> Vec<Finding> {
        if !snapshot.settings().run_time_errors {
            return Vec::new();
        }
        let picture = self.picture(snapshot);
        let mut errors = picture.errors();
        errors.retain(|error| {
            let places = || error.related.iter().map(|it| it.range).chain([error.range]);
            let explains = |found: &Finding| {
                found.severity == Severity::Error
                    && places().any(|range| {
                        range.contains(found.range.start()) || found.range.contains(range.start())
                    })
            };
            !reported.iter().any(explains)
        });
        if !errors.is_empty() && picture.is_fragment() {
            errors.clear();
        }
        errors.into_iter().filter_map(|error| error.at_level(snapshot.project.config())).collect()
    }

    /// Publishes the diagnostics again if they have, or had, something from the run.
    pub(super) fn publish_run_time_errors(&self, snapshot: &Arc<Snapshot>) {
        let (server, snapshot) = (self.clone(), snapshot.clone());
        tokio::spawn(async move {
            let checked = snapshot.clone();
            let has_some = server.off_thread(move |server| {
                !server.picture(&checked).errors().is_empty()
                    && !server.unexplained_errors(&checked, &checked.findings()).is_empty()
            });
            let Ok(has_some) = has_some.await else { return };
            let mut state = server.state();
            if state.documents.is_current(&snapshot)
                && let Some(document) = state.documents.get_mut(&snapshot.uri)
                && std::mem::replace(&mut document.has_run_time_errors, has_some) | has_some
            {
                drop(state);
                server.publish_diagnostics(&snapshot.uri);
            }
        });
    }
}
