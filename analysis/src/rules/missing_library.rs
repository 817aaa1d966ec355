//! A procedure or type of a standard library that is not loaded.

use lasker_syntax::ast::AstNode;
use lasker_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::spelling::may_search;
use super::undefined_name::Usage;
use crate::knowledge::{Context, Verb};
use crate::library_index::{self, IndexedLibrary};
use crate::{Code, Diagnostic, Edit, FileKind, Fix, Severity, builtins};

/// Whether a procedure may have loaded a library with this procedure.
pub(super) fn may_have_been_loaded(cx: &Context, name: &str) -> bool {
    library_index::libraries_defining(name)
        .iter()
        .any(|library| cx.has_run_library && cx.loaded.exports.contains(library.name))
}

/// # `missing-library`
///
/// The procedure or type is in a standard library that is not loaded. Inside a library's procedure it
/// is a warning, since the user may have loaded that one. Fix: adds the `LIB`. That is left to you there, if
/// several libraries have the name, or if loading one would take a name of the script's own.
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
    // `Ideal` is a library's type, but far more often a slip for `ideal`.
    let lower = name.to_lowercase();
    let has_twin = builtins::lookup(&lower).is_some();
    if has_twin {
        let help = format!("did you mean `{lower}`? Otherwise load it with `LIB \"{first}\";`");
        let fix = Fix::doubtful(format!("Write `{lower}`"), [Edit::replace(range, &lower)]);
        diagnostic = diagnostic.help(help).with_fix(fix);
    }
    // Whoever loads a library may have loaded the other too.
    let is_up_to_the_user = cx.kind() == FileKind::Library && cx.frame.inherited.is_some();
    // So short a name with indices may be a family that is not declared.
    let may_be_family = usage == Usage::Indexed && name.len() <= 3;
    let is_certain = libraries.len() == 1
        && !is_up_to_the_user
        && !has_twin
        && !may_be_family
        && is_harmless(cx, name, libraries[0]);
    let fix = if is_certain { Fix::certain } else { Fix::doubtful };
    for library in &libraries {
        let line = format!("LIB \"{}\";", library.name);
        let edit = new_load(cx, &line, range.start());
        diagnostic = diagnostic.with_fix(fix(format!("Add `{line}`"), [edit]));
    }
    Some(if is_up_to_the_user { diagnostic.at_most(Severity::Warning) } else { diagnostic })
}

/// Whether loading a library, with all that it loads, takes no name that the script has from
/// elsewhere, and `name` is no slip for one of those.
fn is_harmless(cx: &Context, name: &str, library: IndexedLibrary) -> bool {
    if !may_search(cx) {
        return false;
    }
    let mut frames = [&cx.frame, &*cx.globals].into_iter();
    let is_near = |own: &str| name.len() > 3 && strsim::osa_distance(own, name) <= 1;
    if frames.any(|frame| frame.names.keys().any(|own| is_near(own))) {
        return false;
    }
    let is_own = |name: &str| {
        let from = cx.loaded.procedures.get(name).map(|&id| cx.loaded.procedure(id).0);
        cx.anywhere(Verb::DeclaresGlobal, name)
            || from.is_some_and(|it| library_index::library(&it.name).is_none())
    };
    let (mut seen, mut waiting) = (FxHashSet::default(), vec![library]);
    while let Some(library) = waiting.pop() {
        if library.procedures().any(|it| !it.is_static && is_own(it.name)) {
            return false;
        }
        let fresh =
            library.loads().filter(|&it| !cx.loaded.requested.contains_key(it) && seen.insert(it));
        waiting.extend(fresh.filter_map(library_index::library));
    }
    true
}

/// Puts a `LIB` before the first statement that is not one, and not a library's header.
fn new_load(cx: &Context, line: &str, before: TextSize) -> Edit {
    let statements = cx.parse().tree().statements().take_while(|it| it.range().end() <= before);
    match statements.take_while(super::library_form::is_preamble).last() {
        Some(last) => {
            Edit::insert(end_with_comment(cx.parse().text(), last.range()), format!("\n{line}"))
        }
        None => {
            let first =
                cx.parse().tree().statements().next().map_or(before, |it| it.range().start());
            Edit::insert(first, format!("{line}\n"))
        }
    }
}

/// The end of a statement, or of the comment that follows it on its line.
pub(crate) fn end_with_comment(text: &str, statement: TextRange) -> TextSize {
    let rest = text[statement.end().into()..].lines().next().unwrap_or_default();
    statement.end() + TextSize::of(if rest.trim_start().starts_with("//") { rest } else { "" })
}

#[cfg(test)]
mod tests {
    use crate::FileKind;
    use crate::rules::marked::{findings, fixed, library};
    use crate::rules::mending::certain;

    #[test]
    fn a_library_is_not_loaded_over_the_scripts_own_names() {
        let call = "ring r; primdecGTZ(ideal(x));";
        certain(call, &format!("LIB \"primdec.lib\";\n{call}"));
        let first = "LIB \"inout.lib\"; // ours";
        certain(&format!("{first}\n{call}"), &format!("{first}\nLIB \"primdec.lib\";\n{call}"));
        for own in ["int sat;", "proc primdecGTY { }"] {
            certain(&format!("{own} {call}"), &format!("{own} {call}"));
        }
    }

    #[test]
    fn a_built_in_type_comes_before_a_librarys() {
        let fixes = &findings("ring r; Ideal K = x, y;", FileKind::Script)[0].fixes;
        assert_eq!(fixes[0].title, "Write `ideal`");
        assert!(fixes.len() > 1 && fixes.iter().all(|it| !it.is_certain));
    }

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
