//! Declaring a name that is reserved or taken.

use lasker_syntax::TextRange;

use super::one;
use crate::builtins::{self, Kind, Type};
use crate::knowledge::{Context, Verb};
use crate::{Code, Diagnostic, FileKind, Severity};

/// # `reserved-name`
///
/// Commands and types cannot be declared as names.
///
/// ```singular
/// int dim = 3;
/// ```
pub(crate) fn reserved_name(cx: &Context, name: &str, range: TextRange) -> Option<Diagnostic> {
    builtins::lookup(name).filter(|it| it.is_reserved())?;
    let message = format!("`{name}` is a reserved name of Singular");
    let diagnostic =
        Diagnostic::new(Code::ReservedName, range, message).help("choose another name");
    // The library still loads, but nothing can call that procedure.
    let is_in_header = cx.kind() == FileKind::Library && cx.frame.scope.is_none();
    Some(if is_in_header { diagnostic.at_most(Severity::Warning) } else { diagnostic })
}

/// `name` is being declared as a `ty`.
///
/// # `name-in-use`
///
/// A name cannot be declared again with another type, nor globally over a loaded procedure.
///
/// ```singular
/// int n;
/// string n;
/// ```
///
/// # `redefined`
///
/// A name is declared again with the same type, which drops its value.
///
/// ```singular
/// int n = 1;
/// int n = 2;
/// ```
pub(crate) fn redefinition(
    cx: &Context,
    name: &str,
    range: TextRange,
    ty: Type,
) -> Option<Diagnostic> {
    if cx.frame.opened_at.is_some() || name == "#" {
        return None;
    }
    let diagnostic = takes_declared_name(cx, name, range, ty)?;
    // A call in between may have killed or exported the earlier one.
    let may_be_free = cx.anywhere(Verb::Exports, name) || cx.anywhere(Verb::WritesGlobal, name);
    (!may_be_free).then_some(diagnostic)
}

fn takes_declared_name(cx: &Context, name: &str, range: TextRange, ty: Type) -> Option<Diagnostic> {
    let Some(old) = cx.find(name, false, cx.frame.ring) else {
        return takes_procedure_name(cx, name, range, ty);
    };
    if !old.is_certain {
        return None;
    }
    // A list or a `def` may have moved into another ring with its value.
    let is_loose = |ty| matches!(ty, Type::Def | Type::List);
    let diagnostic = if old.ty == ty && !is_loose(ty) {
        Diagnostic::new(
            Code::Redefined,
            range,
            format!("`{name}` is declared again, which drops its old value"),
        )
    } else if ty == Type::Def || is_loose(old.ty) || ty == Type::Ring && old.home.is_some() {
        return None;
    } else {
        Diagnostic::new(
            Code::NameInUse,
            range,
            format!("`{name}` is {} already, so it cannot become {}", one(old.ty), one(ty)),
        )
        .help(format!("choose another name, or `kill {name};` first"))
    };
    Some(cx.point_to(diagnostic, old.symbol, "first declared here"))
}

/// Loaded procedures are globals, so only a local may hide them.
fn takes_procedure_name(
    cx: &Context,
    name: &str,
    range: TextRange,
    ty: Type,
) -> Option<Diagnostic> {
    if cx.frame.scope.is_some()
        || cx.kind() == FileKind::Library
        || matches!(ty, Type::Proc | Type::Def)
    {
        return None;
    }
    let library = match cx.loaded.procedures.get(name) {
        Some(&id) => &cx.loaded.procedure(id).0.name,
        None if builtins::lookup(name).is_some_and(|it| it.kind == Kind::Procedure) => {
            "standard.lib"
        }
        None => return None,
    };
    if !cx.frame.names.contains_key(name)
        && cx.survey.writes_within(name, TextRange::up_to(range.start())) == 0
    {
        let message =
            format!("`{name}` is a procedure of `{library}`, so it cannot become {}", one(ty));
        return Some(Diagnostic::new(Code::NameInUse, range, message).help("choose another name"));
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn taken_names() {
        script(
            "
int dim, max, n;
//  ^^^ reserved-name: `dim` is a reserved name
//       ^^^ name-in-use: `max` is a procedure of `standard.lib`
int n = 2;
//  ^ redefined: `n` is declared again
string n;
//     ^ name-in-use: `n` is an int already, so it cannot become a string
kill n; list n;
ring r; ideal I; ring s; poly I;
if (size(n)) { int k; } else { string k; }
",
        );
    }
}
