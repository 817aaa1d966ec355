//! `LIB` of a file that is nowhere, or not where Singular looks.

use lasker_syntax::ast::{AstNode, Stmt};
use lasker_syntax::{Parse, SyntaxErrorKind, TextRange, TextSize};

use super::library_form::is_preamble;
use super::spelling::{may_search, with_nearest};
use crate::knowledge::Context;
use crate::{Code, Diagnostic, Edit, Fix, Library, library_index};

/// # `unknown-library`
///
/// No library of this name was found, or one that it loads in turn, or Singular cannot read it.
/// Calls of unknown procedures are then not reported. `load(…, "try")` may fail.
///
/// ```singular
/// LIB "primdek.lib";
/// ```
pub(crate) fn unknown_library(cx: &Context, name: &str, range: TextRange) -> Option<Diagnostic> {
    let is_literal = cx.text(range) == format!("\"{name}\"");
    let quote = TextSize::new(u32::from(is_literal));
    let range = TextRange::new(range.start() + quote, range.end() - quote);
    let diagnostic = Diagnostic::new(Code::UnknownLibrary, range, format!("cannot find the library `{name}`"))
        .help("Lasker looks in the working folder, beside this file, in `library-paths`, along `SINGULARPATH`, among Singular's own libraries, and in the rest of the project");
    let whole = format!("{name}.lib");
    if !is_literal {
        return Some(diagnostic);
    }
    Some(if cx.find_library(&whole).is_some() {
        let fix = Fix::certain("Add `.lib`", [Edit::replace(range, &whole)]);
        diagnostic.help(format!("write `{whole}`")).with_fix(fix)
    } else if let Some(new) = successor(name) {
        let fix = Fix::certain(format!("Write `{new}`"), [Edit::replace(range, new)]);
        diagnostic.help(format!("it is now called `{new}`")).with_fix(fix)
    } else if may_search(cx) {
        with_nearest(diagnostic, name, library_index::libraries().map(|it| it.name))
    } else {
        diagnostic
    })
}

/// Loading `name` loads `loader`, which asks for the library `missing`.
pub(crate) fn cannot_load(
    cx: &Context,
    name: &str,
    loader: &str,
    missing: &str,
    range: TextRange,
) -> Diagnostic {
    let culprit = if name.ends_with(loader) { "it".to_owned() } else { format!("`{loader}`") };
    let message =
        format!("`{name}` cannot be loaded: {culprit} needs `{missing}`, which cannot be found");
    let diagnostic = Diagnostic::new(Code::UnknownLibrary, range, message);
    match successor(missing).filter(|it| cx.find_library(it).is_some()) {
        Some(new) => {
            diagnostic.help(format!("it is now called `{new}`; change that in `{loader}`"))
        }
        None => diagnostic,
    }
}

/// Loading `name` loads `library`, whose text Singular's reader of libraries rejects.
pub(crate) fn malformed_library(
    name: &str,
    library: &Library,
    parse: &Parse,
    range: TextRange,
) -> Option<Diagnostic> {
    let unclosed = parse.errors().iter().find(|it| it.kind == SyntaxErrorKind::UnclosedBlock);
    let (at, fault) = match unclosed {
        Some(error) => (error.range.start(), "a `{` that is never closed"),
        // Where the parser is in doubt, the reader of libraries may be more lenient.
        None if !parse.errors().is_empty() => return None,
        None => {
            let mut statements = parse.tree().statements();
            let stray =
                statements.find(|it| matches!(it, Stmt::Declaration(_)) && !is_preamble(it))?;
            (stray.range().start(), "a declaration outside its procedures")
        }
    };
    let line = parse.text()[..at.into()].matches('\n').count() + 1;
    let message =
        format!("`{name}` cannot be loaded: line {line} of `{}` has {fault}", library.name);
    let diagnostic = Diagnostic::new(Code::UnknownLibrary, range, message);
    Some(
        diagnostic
            .help(format!("mend that; if it is a script, read it with `< \"{}\";`", library.name)),
    )
}

/// The name that a standard library has today.
fn successor(name: &str) -> Option<&'static str> {
    (name == "poly.lib").then_some("polylib.lib")
}

/// # `library-elsewhere`
///
/// The library is not on the path, but the project has exactly one of that name, and Lasker takes
/// it. Singular needs its folder in `SINGULARPATH`. This hint also marks a library or an included
/// file that Lasker has not read, and says why.
pub(crate) fn library_elsewhere(cx: &Context, name: &str, range: TextRange) -> Option<Diagnostic> {
    let place = cx.libraries.taken_from(name)?;
    let message = format!("`{name}` is not on the path, so Lasker takes `{place}`");
    let diagnostic = Diagnostic::new(Code::LibraryElsewhere, range, message);
    Some(diagnostic.help("Singular finds it once its folder is in `SINGULARPATH`"))
}

pub(crate) fn unread_file(cx: &Context, name: &str, range: TextRange) -> Option<Diagnostic> {
    Some(Diagnostic::new(Code::LibraryElsewhere, range, cx.libraries.unread(name)?))
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};

    #[test]
    fn its_procedures_are_unknown() {
        script(
            r#"
LIB "mine.lib";
//   ^^^^^^^^ unknown-library: cannot find the library `mine.lib`
anything(1);
"#,
        );
    }

    #[test]
    fn the_name_is_mended() {
        fixed(r#"LIB "poly.lib";"#, r#"LIB "polylib.lib";"#);
        fixed(r#"LIB "primdek.lib"; LIB "ring";"#, r#"LIB "primdec.lib"; LIB "ring.lib";"#);
    }
}
