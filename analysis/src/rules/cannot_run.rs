//! A call that Singular runs and Lasker does not.

use lasker_syntax::TextRange;

use crate::builtins::Builtin;
use crate::knowledge::Context;
use crate::library::is_module;
use crate::{Code, Diagnostic, FileKind, LibraryProcedureId};

/// # `cannot-run`
///
/// The script is sound, but `lasker run` and the lenses stop at this call: Lasker lacks the
/// built-in, or the procedure is from a standard library and no Singular is installed. What such
/// a procedure calls in turn is not looked at.
pub(crate) fn builtin(cx: &Context, builtin: &Builtin, range: TextRange) -> Option<Diagnostic> {
    if cx.kind() == FileKind::Library || cx.libraries.can_run(None, builtin.name) {
        return None;
    }
    let message = format!("Lasker cannot run `{}`", builtin.name);
    let help = "for a value that depends on it, let Singular compute: `--evaluator singular`";
    Some(Diagnostic::new(Code::CannotRun, range, message).help(help))
}

pub(crate) fn procedure(
    cx: &Context,
    id: LibraryProcedureId,
    range: TextRange,
) -> Option<Diagnostic> {
    let (library, procedure) = cx.loaded.procedure(id);
    if cx.kind() == FileKind::Library
        || library.source.is_some()
        || cx.libraries.can_run(Some(&library.name), &procedure.name)
    {
        return None;
    }
    let message =
        format!("Lasker cannot run `{}` here, for lack of `{}`", procedure.name, library.name);
    let diagnostic = Diagnostic::new(Code::CannotRun, range, message);
    Some(if is_module(&library.name) {
        diagnostic.help("that is a compiled module, which only Singular runs")
    } else {
        diagnostic.help("install Singular, or put the folder of its libraries into `SINGULARPATH`")
    })
}
