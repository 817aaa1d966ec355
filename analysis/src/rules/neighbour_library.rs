//! A procedure or type of another library of the project, which is not loaded.

use super::FileContext;
use super::undefined_name::Usage;
use crate::{Code, Diagnostic, FileKind, Library, Severity};

/// Rewords the finding that `name` is not defined.
pub(super) fn neighbour_library(
    file: &FileContext,
    name: &str,
    usage: Usage,
    undefined: &Diagnostic,
) -> Option<Diagnostic> {
    if undefined.code != Code::UndefinedName || usage == Usage::Value || file.is_declared(name) {
        return None;
    }
    let library = neighbour_with(file, name)?;
    let message = format!("`{name}` comes from `{}`, which is not loaded", library.name);
    let diagnostic = Diagnostic::new(Code::MissingLibrary, undefined.range, message)
        .help(format!("load it with `LIB \"{}\";`", library.name))
        .at_most(undefined.severity);
    // Whoever loads a library may have loaded the other too.
    Some(if file.kind == FileKind::Library {
        diagnostic.at_most(Severity::Warning)
    } else {
        diagnostic
    })
}

/// A library of the project that has a procedure or a type of this name.
pub(super) fn neighbour_with<'a>(file: &'a FileContext, name: &str) -> Option<&'a Library> {
    file.neighbours().iter().map(|it| &**it).find(|library| {
        library.types.iter().any(|it| it == name)
            || library.procedures.iter().any(|it| it.name == name && !it.is_static)
    })
}
