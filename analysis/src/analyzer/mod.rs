//! The analysis of a text, and of its next versions at the cost of what has changed.
//!
//! A text is checked in one [`Run`] of Singular: its own, or if it is not complete by itself, that
//! of each script that includes it.

mod answers;
mod edits;
mod run;
#[cfg(test)]
mod tests;

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use lasker_syntax::Parse;

use crate::rules::Outside;
use crate::{Analysis, Diagnostic, FileKind, Libraries, ScriptFile, rules};
use run::{Role, Run};

/// Each caller costs one more analysis of the text.
const CALLERS: usize = 8;

/// Follows the names, rings and types of a parsed text, and finds its faults.
pub fn analyze(parse: &Parse, kind: FileKind, libraries: &dyn Libraries) -> Analysis {
    Analyzer::default().analyze(parse, kind, libraries)
}

/// Analyses one document, edit after edit. The result is always that of [`analyze`].
///
/// After an edit inside a procedure, it walks that procedure again, and those that asked for
/// something that its summary now says differently. It walks everything if the edit is at the top
/// level, if it changes what the procedure takes, returns or loads, or if another file has changed.
#[derive(Default)]
pub struct Analyzer {
    alone: Option<Run>,
    /// One for each script that includes or loads the text.
    of_callers: Vec<Run>,
    /// For a text that is included only at places that cannot be followed.
    in_unknown_place: Option<Run>,
}

impl Analyzer {
    pub fn analyze(
        &mut self,
        parse: &Parse,
        kind: FileKind,
        libraries: &dyn Libraries,
    ) -> Analysis {
        // If the analysis panics, nothing that it has half changed is kept.
        let mut kept = std::mem::take(self);
        let alone = Run::updated(kept.alone.take(), Role::Alone(kind), parse, libraries);
        let analysis = match kind {
            FileKind::Script => kept.of_script(&alone, parse, libraries),
            FileKind::Library => kept.of_library(&alone, parse, libraries),
        };
        *self = Self { alone: Some(alone), ..kept };
        analysis
    }

    fn of_script(&mut self, alone: &Run, parse: &Parse, libraries: &dyn Libraries) -> Analysis {
        let outside = Outside { libraries, callers_define: &|_| false };
        // Finding the callers takes a look at the whole project, which most scripts can do without.
        if alone.is_complete() && parse.errors().is_empty() {
            return conclude(&[alone], outside);
        }
        update_all(&mut self.of_callers, Role::Includer, parse, libraries);
        let runs: Vec<_> = self.of_callers.iter().filter(|it| it.reads_text()).collect();
        if self.of_callers.is_empty() {
            conclude(&[alone], outside)
        } else if runs.is_empty() {
            let run =
                Run::updated(self.in_unknown_place.take(), Role::InUnknownPlace, parse, libraries);
            conclude(&[self.in_unknown_place.insert(run)], outside)
        } else {
            conclude(&runs, outside)
        }
    }

    fn of_library(&mut self, alone: &Run, parse: &Parse, libraries: &dyn Libraries) -> Analysis {
        let (loaders, are_current) = (RefCell::new(&mut self.of_callers), OnceCell::new());
        // Those who load it matter only for a name that it does not declare.
        let callers_define = |name: &str| {
            let mut loaders = loaders.borrow_mut();
            are_current.get_or_init(|| update_all(&mut loaders, Role::Loader, parse, libraries));
            loaders.iter().any(|run| run.defines(name))
        };
        conclude(&[alone], Outside { libraries, callers_define: &callers_define })
    }
}

/// Makes `runs` those of the callers, and keeps what still holds.
fn update_all(
    runs: &mut Vec<Run>,

    role: fn(Arc<ScriptFile>) -> Role,
    parse: &Parse,
    libraries: &dyn Libraries,
) {
    let mut old = std::mem::take(runs).into_iter();
    let callers = libraries.callers().into_iter().take(CALLERS);
    runs.extend(callers.map(|caller| Run::updated(old.next(), role(caller), parse, libraries)));
}

/// The model of the first run, with the findings on which all agree.
fn conclude(runs: &[&Run], outside: Outside) -> Analysis {
    let mut analysis = Analysis::new(runs[0].pieces());
    let file = runs[0].file_context(&analysis, outside);
    let mut found = runs[0].judged(&file);
    for run in &runs[1..] {
        keep_common(&mut found, run.judged(&run.file_context(&analysis, outside)));
    }
    analysis.diagnostics = rules::finish(&file, found);
    analysis
}

/// A procedure may be meant for only one of the scripts that include it.
fn keep_common(found: &mut Vec<Diagnostic>, mut others: Vec<Diagnostic>) {
    let place = |it: &Diagnostic| (it.range.start(), it.range.end());
    others.sort_by_key(place);
    found.retain_mut(|finding| {
        let Ok(other) = others.binary_search_by_key(&place(finding), place) else { return false };
        let other = &others[other];
        // The same fault is graver where the procedure is called.
        let choose = if other.code == finding.code { Ord::max } else { Ord::min };
        finding.severity = choose(finding.severity, other.severity);
        true
    });
}
