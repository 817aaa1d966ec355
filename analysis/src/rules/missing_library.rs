//! A procedure or type of a standard library that is not loaded.

use lasker_syntax::ast::AstNode;
use lasker_syntax::{TextRange, TextSize};

use super::undefined_name::Usage;
use crate::knowledge::Context;
use crate::{Code, Diagnostic, Edit, FileKind, Fix, Severity, library_index};

/// Whether a procedure may have loaded a library with this procedure.
pub(super) fn may_have_been_loaded(cx: &Context, name: &str) -> bool {
    library_index::libraries_defining(name)
        .iter()
        .any(|library| cx.has_run_library && cx.loaded.exports.contains(library.name))
}

/// # `missing-library`
///
/// The procedure or type is in a standard library that is not loaded. Inside a library's procedure it
/// is a warning, since the user may have loaded that one. Fix: adds the `LIB`.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// primdecGTZ(ideal(xy));
/// ```
pub(super) fn missing_library(
    cx: &Context,
    name: &str,
    range: TextRange,
    usage: Usage,
) -> Option<Diagnostic> {
    let mut libraries: Vec<_> = match usage {
        Usage::Type => library_index::libraries_with_type(name).to_vec(),
        Usage::Value => return None,
        _ => library_index::libraries_defining(name).to_vec(),
    };
    // People load a compiled module through a library.
    if let [module] = libraries[..]
        && module.name.ends_with(".so")
    {
        let loaders = library_index::libraries_loading(module.name).to_vec();
        libraries = if loaders.is_empty() { libraries } else { loaders };
    }
    if libraries.len() > 1 {
        libraries.sort_by_cached_key(|library| library.loads().count());
    }
    let first = libraries.first()?.name;
    let message = format!("`{name}` comes from `{first}`, which is not loaded");
    let mut diagnostic = Diagnostic::new(Code::MissingLibrary, range, message)
        .help(format!("load it with `LIB \"{first}\";`"));
    let fix = if libraries.len() == 1 { Fix::certain } else { Fix::doubtful };
    for library in &libraries {
        let line = format!("LIB \"{}\";", library.name);
        let edit = new_load(cx, &line, range.start());
        diagnostic = diagnostic.with_fix(fix(format!("Add `{line}`"), [edit]));
    }
    // Whoever loads a library may have loaded the other too.
    let is_up_to_the_user = cx.kind() == FileKind::Library && cx.frame.inherited.is_some();
    Some(if is_up_to_the_user { diagnostic.at_most(Severity::Warning) } else { diagnostic })
}

/// Puts a `LIB` before the first statement that is not one, and not a library's header.
fn new_load(cx: &Context, line: &str, before: TextSize) -> Edit {
    let statements = cx.parse().tree().statements().take_while(|it| it.range().end() <= before);
    match statements.take_while(super::library_form::is_preamble).last() {
        Some(last) => Edit::insert(last.range().end(), format!("\n{line}")),
        None => {
            let first =
                cx.parse().tree().statements().next().map_or(before, |it| it.range().start());
            Edit::insert(first, format!("{line}\n"))
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, library};

    #[test]
    fn a_library_runs_in_any_ring() {
        library(
            "
proc f(poly p) { return(p*x + primdecGTZ(p)); }
//                            ^^^^^^^^^^ missing-library (warning): `primdecGTZ` comes from `primdec.lib`
",
        );
    }

    #[test]
    fn the_library_is_loaded() {
        fixed(
            "ring r; primdecGTZ(ideal(x));",
            r#"LIB "primdec.lib";
ring r; primdecGTZ(ideal(x));"#,
        );
    }
}
