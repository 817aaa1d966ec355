//! How a command reports the fault that stopped its script.

use lasker_analysis::Severity;
use lasker_project::notebook::codes::RUN_TIME;
use lasker_project::{Config, Resolver, Shelf, Source};
use lasker_syntax::TextRange;

use super::console;
use super::report::Format;
use crate::compute::{Cause, Fault};
use crate::failure::{Failure, Status};
use crate::findings::{self, Finding};

/// Says on standard error why a script stopped.
pub(super) fn report(
    source: &Source,
    resolver: &Resolver,
    fault: &Fault,
    help: Option<&str>,
) -> Status {
    let Some(range) = fault.range() else {
        return console::fail(&Failure::faulty(&fault.message));
    };
    let explained = explained(source, resolver, fault, range, help);
    let rendered: Vec<_> =
        explained.iter().map(|finding| Format::Full.render(source, finding)).collect();
    console::note(&rendered.join("\n\n"));
    Status::Faulty
}

/// The findings for a fault at `range`. The checker explains better, where it sees the same.
pub(super) fn explained(
    source: &Source,
    resolver: &Resolver,
    fault: &Fault,
    range: TextRange,
    help: Option<&str>,
) -> Vec<Finding> {
    let mut explained = Vec::new();
    if fault.cause == Cause::Script && fault.calls.is_empty() {
        explained = findings::of_source(source, resolver, &Config::default(), &Shelf::default());
        explained.retain(|finding| {
            finding.severity == Severity::Error && finding.range.intersect(range).is_some()
        });
    }
    if explained.is_empty() {
        let code = if fault.cause == Cause::Unsupported { "unsupported" } else { RUN_TIME };
        explained.push(Finding {
            notes: fault.calls.clone(),
            help: help.map(Into::into),
            ..Finding::new(code, Severity::Error, range, &fault.message)
        });
    }
    explained
}
