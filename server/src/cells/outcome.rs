//! What running a cell showed, and the finding that it makes.

use std::ops::Range;

use lasker_analysis::slices::Key;
use lasker_analysis::{Related, Severity};
use lasker_project::notebook::codes::{FAILED_ASSUMPTION, NOT_CHECKED, RUN_TIME, STALE_OUTPUT};
use lasker_project::notebook::{Cell, place};
use lasker_project::script::{Script, text_range};
use serde::{Deserialize, Serialize};

use crate::findings::Finding;

/// It holds no offset into the script, so it stays true while other cells change.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Outcome {
    /// It ran, and any stored output is right.
    Passed,
    /// Why the stored output does not follow from the code.
    Stale(String),
    /// Why the stored output cannot be compared.
    Incomparable(String),
    /// It stopped at these bytes of the cell.
    Stopped { cause: Cause, message: String, bytes: Range<usize>, calls: Vec<String> },
    /// It needs a statement, given by its key, that did not run.
    Blocked { statement: Key, cause: Cause, message: String },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Cause {
    Script,
    Assumption,
    Unsupported,
    /// A limit of time or memory.
    Limit,
    /// The worker crashed or was killed.
    Crash,
}

impl Outcome {
    /// Why the cell did not run to its end.
    pub(crate) fn cause(&self) -> Option<Cause> {
        match self {
            Self::Stopped { cause, .. } | Self::Blocked { cause, .. } => Some(*cause),
            _ => None,
        }
    }

    pub(crate) fn met_limit(&self) -> bool {
        self.cause() == Some(Cause::Limit)
    }

    pub(crate) fn finding(
        &self,
        script: &Script,
        cells: &[Cell],
        cell: &Cell,
        find: impl Fn(&Key) -> Option<Range<usize>>,
    ) -> Option<Finding> {
        let not_checked = |range, why: &str| {
            Finding::new(NOT_CHECKED, Severity::Warning, range, format!("not checked: {why}"))
        };
        Some(match self {
            Self::Passed => return None,
            Self::Stale(why) => Finding {
                help: Some("run the notebook again from the top; if the output comes back, the kernel's answer is wrong".into()),
                ..Finding::new(STALE_OUTPUT, Severity::Error, cell.anchor(script), format!("the stored output does not follow from the code: {why}"))
            },
            Self::Incomparable(why) => not_checked(cell.anchor(script), why),
            Self::Stopped { cause, message, bytes, calls } => {
                let range = match bytes.is_empty() {
                    true => cell.anchor(script),
                    false => text_range(cell.code.start + bytes.start..cell.code.start + bytes.end),
                };
                let finding = match cause {
                    Cause::Script => Finding::new(RUN_TIME, Severity::Error, range, message),
                    Cause::Assumption => Finding::new(FAILED_ASSUMPTION, Severity::Error, range, message),
                    Cause::Unsupported | Cause::Limit | Cause::Crash => not_checked(range, message),
                };
                Finding { notes: calls.clone(), ..finding }
            }
            Self::Blocked { statement, message, .. } => {
                let Some(statement) = find(statement) else {
                    return Some(not_checked(cell.anchor(script), &format!("it depends on code where {message}")));
                };
                let why = format!("it depends on {}, where {message}", place(script, cells, statement.start));
                let related = Related { range: text_range(statement.clone()), message: "this did not run to its end".into() };
                Finding { related: vec![related], ..not_checked(cell.anchor(script), &why) }
            }
        })
    }
}
