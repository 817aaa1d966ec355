//! Names that stand for nothing here, and whether that is certain enough to report.

use lasker_syntax::TextRange;
use smol_str::SmolStr;

use super::FileContext;
use super::declared_elsewhere::{NOT_HERE, declared_elsewhere};
use super::missing_library::{may_have_been_loaded, missing_library};
use super::neighbour_library::{neighbour_library, neighbour_with};
use super::spelling::{is_misspelt, with_nearest_name};
use super::unknown_variable::unknown_variable;
use crate::builtins::{self, Kind, Type};
use crate::knowledge::{Claim, Context, Value, Verb};
use crate::{Code, Diagnostic, Edit, FileKind, Fix, Severity};

/// How a name is used.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Usage {
    Value,
    /// Before arguments that may all be ints, as in `x(1)`.
    Indexed,
    Called,
    Type,
}

/// A finding that stands or falls with what the walks through other procedures find.
pub(crate) struct Unresolved {
    name: SmolStr,
    pub(crate) usage: Usage,
    pub(crate) diagnostic: Diagnostic,
    /// Whether it may be a variable or an object of an unidentified ring.
    depends_on_rings: bool,
    /// The global procedure in which it stands.
    pub(crate) procedure: Option<SmolStr>,
}

/// # `undefined-name`
///
/// The name is not declared, not yet, not any more, or only in another procedure. It is a warning
/// where Singular lets it pass, as in `print(name)`. Fix: the nearest known name, which is certain only
/// for one slip inside the name of a built-in or a standard procedure.
///
/// ```singular
/// int count = 1;
/// cuont + 1;
/// ```
pub(crate) fn undefined(
    cx: &Context,
    name: &str,
    range: TextRange,
    usage: Usage,
) -> Option<Unresolved> {
    let may_be_foreign = match usage {
        Usage::Value => cx.loaded.has_unknown && cx.has_run_library,
        Usage::Indexed | Usage::Called | Usage::Type => cx.loaded.has_unknown,
    };
    let is_installed = usage != Usage::Value && cx.loaded.exports.contains(name);
    let may_be_compiled = usage == Usage::Type && cx.loaded.has_module;
    if is_installed || may_be_compiled || may_be_foreign || cx.may_be_declared(name) {
        return None;
    }
    let state = cx.frame.ring.map(|ring| cx.ring_state(ring));
    let is_identified = state.is_none_or(|it| it.is_identified);
    let is_closed = is_identified && state.is_none_or(|it| it.alphabet.is_complete);
    let is_call =
        matches!(usage, Usage::Called | Usage::Type) || usage == Usage::Indexed && name.len() > 3;
    let library = missing_library(cx, name, range, usage).filter(|_| is_closed || is_call);
    if library.is_some() && may_have_been_loaded(cx, name) {
        return None;
    }
    let depends_on_rings = !is_closed
        && library.is_none()
        && usage != Usage::Type
        && !(is_identified && usage == Usage::Called);
    if depends_on_rings && !is_call && (cx.kind() == FileKind::Library || cx.has_foreign_ring) {
        return None;
    }
    let mut diagnostic = library.unwrap_or_else(|| explain(cx, name, range, usage));
    // A compiled module has procedures and types that nothing lists.
    if cx.loaded.has_module
        && diagnostic.code == Code::UndefinedName
        && !cx.is_declared_anywhere(name)
        && usage != Usage::Value
    {
        if !is_misspelt(name, &diagnostic) {
            return None;
        }
        diagnostic.fixes.iter_mut().for_each(|fix| fix.is_certain = false);
    }
    Some(Unresolved { name: name.into(), usage, diagnostic, depends_on_rings, procedure: None })
}

/// Judges a name once all procedures have been walked.
pub(crate) fn judge(file: &FileContext, unresolved: &Unresolved) -> Option<Diagnostic> {
    let Unresolved { name, depends_on_rings, procedure, .. } = unresolved;
    if procedure.is_some() && file.anywhere(Verb::Tests, name) || file.callers_define(name) {
        return None;
    }
    let from_neighbour = neighbour_library(file, name, unresolved.usage, &unresolved.diagnostic);
    let is_known_elsewhere = from_neighbour.is_some();
    let mut diagnostic = from_neighbour.unwrap_or_else(|| unresolved.diagnostic.clone());
    // The project's own procedure of that name may be meant, and not a standard library's.
    if diagnostic.code == Code::MissingLibrary && neighbour_with(file, name).is_some() {
        diagnostic.fixes.iter_mut().for_each(|fix| fix.is_certain = false);
    }
    if diagnostic.message.ends_with(NOT_HERE)
        && let Some(local) = file.first_local(name)
    {
        diagnostic = diagnostic.related(local, "this one is local to its procedure");
    }
    let is_variable = |name: &str| file.anywhere(Verb::HasVariable, name);
    let mut letters = name.matches(|it: char| !it.is_ascii_digit() && it != '/');
    let may_be_variable = is_variable(name) || letters.all(is_variable);
    let knows_all_rings = file.kind == FileKind::Script && !is_variable(Claim::UNKNOWN);
    let is_certain = !depends_on_rings || knows_all_rings && !may_be_variable;
    // A script's procedure that the script never reaches may be meant for another script's globals.
    let is_called =
        file.kind == FileKind::Library || procedure.as_ref().is_none_or(|it| file.is_reached(it));
    if is_certain && is_called {
        return Some(diagnostic);
    }
    let is_near_miss = is_misspelt(name, &diagnostic);
    diagnostic.fixes.iter_mut().for_each(|fix| fix.is_certain = false);
    let is_likely = !depends_on_rings || (is_near_miss || is_known_elsewhere) && !may_be_variable;
    is_likely.then(|| diagnostic.at_most(Severity::Warning))
}

/// A declaration starts with `word`, which is known as something else than a type.
pub(crate) fn not_a_type(cx: &Context, word: &str, range: TextRange) -> Option<Diagnostic> {
    if cx.resolve(word, range).is_none() && builtins::lookup(word).is_none() {
        return None;
    }
    if builtins::lookup(word).is_some_and(|it| matches!(it.kind, Kind::Function | Kind::Procedure))
    {
        let message = format!("`{word}` needs its arguments in parentheses");
        return Some(
            Diagnostic::new(Code::Syntax, range, message).help(format!("write `{word}(…)`")),
        );
    }
    let message = format!("`{word}` is not a type, so an operator or a `;` is missing after it");
    Some(Diagnostic::new(Code::Syntax, range, message))
}

/// Rewords the finding that `name` is not defined, where the statement gives it `value`.
pub(crate) fn explain_target(name: &str, value: &Value, undefined: &Diagnostic) -> Diagnostic {
    // A near name is the likelier cause.
    let has_near_name =
        undefined.code == Code::UndefinedName && !undefined.fixes.is_empty() && name.len() > 2;
    if has_near_name || undefined.code == Code::OtherRing {
        return undefined.clone();
    }
    let (range, ty) = (undefined.range, if value.ty == Type::None { Type::Def } else { value.ty });
    let diagnostic = match undefined.code {
        Code::UndefinedName => Diagnostic { fixes: Vec::new(), ..undefined.clone() },
        _ => Diagnostic::new(Code::UndefinedName, range, format!("`{name}` is not defined")),
    };
    let fix = Fix::doubtful(
        format!("Declare `{ty} {name}`"),
        [Edit::insert(range.start(), format!("{ty} "))],
    );
    diagnostic.help(format!("declare it first, as in `{ty} {name} = …`")).with_fix(fix)
}

fn explain(cx: &Context, name: &str, range: TextRange, usage: Usage) -> Diagnostic {
    if let Some(diagnostic) = declared_elsewhere(cx, name, range, usage) {
        return diagnostic;
    }
    if matches!(usage, Usage::Value | Usage::Indexed)
        && let Some(diagnostic) = unknown_variable(cx, name, range, usage)
    {
        return diagnostic;
    }
    let message = if usage == Usage::Type {
        format!("there is no type `{name}`")
    } else {
        format!("`{name}` is not defined")
    };
    with_nearest_name(cx, Diagnostic::new(Code::UndefinedName, range, message), name, usage)
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};

    #[test]
    fn an_assignment_may_lack_its_type() {
        fixed(
            "ring r; for (i = 1; 0; 1) { total = x + 1; }",
            "ring r; for (int i = 1; 0; 1) { poly total = x + 1; }",
        );
    }

    #[test]
    fn what_is_unknown_is_not_reported() {
        script(
            r#"
proc make() { ring s = 0, t, dp; poly p = t; export p; return(s); }
int i;
for (i = 1; i < 3; i++) { if (i > 1) { last; } int last = i; }
if (defined(maybe)) { maybe; }
def S = make(); setring S; p + t + u;
execute("int k;"); k;
"#,
        );
    }

    #[test]
    fn printing_an_undefined_name_does_not_stop_singular() {
        script(
            r#"
ring r = 0, t(1..2), dp;
print(nothing); print(nothing(1, 2)); print(t(3));
//    ^^^^^^^ undefined-name (warning)
//                    ^^^^^^^ undefined-name (warning)
//                                          ^^^^ unknown-variable (warning)
1, nothing;
// ^^^^^^^ undefined-name (warning)
print(nothing("a")); print(size(nothing(1)));
//    ^^^^^^^ undefined-name: `nothing` is not defined
//                              ^^^^^^^ undefined-name: `nothing` is not defined
"#,
        );
    }

    #[test]
    fn a_file_of_procedures_may_be_meant_for_any_ring() {
        script("proc inner() { return(x + y); } proc outer() { return(inner()); }");
        script(
            "
proc inner() { return(1 + x); } proc outer() { return(inner()); } outer();
//                        ^ undefined-name: `x` is not defined
",
        );
    }

    #[test]
    fn rare_spellings_are_sound() {
        script("ring r = real(10, 20), x, dp; list l = 1, 2; l[(2, 1)];");
        script(r#"LIB "polylib.lib"; ring r = 0, (x, maxdeg), dp; maxdeg(x);"#);
    }

    #[test]
    fn branches_may_choose_the_ring() {
        script(
            "
int n = 1;
if (n) { ring r = 0, x, dp; } else { ring r = 0, (x, y), dp; }
poly f = x*y + w;
//             ^ undefined-name: `w` is not defined
",
        );
    }
}
