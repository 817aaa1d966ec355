//! The analysis of a text, and of its next versions at the cost of what has changed.
//!
//! A text is checked in one [`Run`] of Singular: its own, or that of each script that includes it.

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
    /// One for each caller.
    of_callers: Vec<Run>,
    /// For a text that no caller leads through.
    alone: Option<Run>,
}

impl Analyzer {
    pub fn analyze(
        &mut self,
        parse: &Parse,
        kind: FileKind,
        libraries: &dyn Libraries,
    ) -> Analysis {
        // If the analysis panics, nothing that it has half changed is kept.
        let Self { mut of_callers, alone } = std::mem::take(self);
        let mut callers = libraries.callers();
        callers.truncate(CALLERS);
        let is_script = kind == FileKind::Script;
        if is_script {
            update_all(&mut of_callers, &callers, Role::Includer, parse, libraries);
        }
        let is_included = is_script && of_callers.iter().any(Run::reads_text);
        let alone = (!is_included).then(|| {
            let role = Role::Alone { kind, is_included_unseen: is_script && !callers.is_empty() };
            Run::updated(alone, role, parse, libraries)
        });

        let loaders =
            RefCell::new(if is_script { Vec::new() } else { std::mem::take(&mut of_callers) });
        let are_current = OnceCell::new();
        // Those who load a library matter only for a name that it does not declare.
        let callers_define = |name: &str| {
            let (mut loaders, callers) =
                (loaders.borrow_mut(), if is_script { &[][..] } else { &callers });
            are_current
                .get_or_init(|| update_all(&mut loaders, callers, Role::Loader, parse, libraries));
            loaders.iter().any(|run| run.defines(name))
        };
        let runs: Vec<_> =
            alone.iter().chain(of_callers.iter().filter(|it| it.reads_text())).collect();
        let analysis = conclude(&runs, Outside { libraries, callers_define: &callers_define });
        of_callers.append(&mut loaders.borrow_mut());
        *self = Self { of_callers, alone };
        analysis
    }
}

/// Makes `runs` those of `callers`, and keeps what still holds.
fn update_all(
    runs: &mut Vec<Run>,
    callers: &[Arc<ScriptFile>],
    role: fn(Arc<ScriptFile>) -> Role,
    parse: &Parse,
    libraries: &dyn Libraries,
) {
    let mut old = std::mem::take(runs).into_iter();
    let updated =
        |caller: &Arc<ScriptFile>| Run::updated(old.next(), role(caller.clone()), parse, libraries);
    runs.extend(callers.iter().map(updated));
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
