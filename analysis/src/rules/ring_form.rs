//! The parts of a ring's declaration, and its list of variables.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Expr};

use super::one;
use crate::builtins::Type;
use crate::knowledge::{Context, Indeterminate, MAX_VARIABLES, Value};
use crate::{Code, Diagnostic, Edit, Fix};

const FORM: &str = "write `ring r = 0, (x, y), dp;`: coefficients, variables, ordering";

/// The declaration has two parts, or more than three.
///
/// # `bad-ring`
///
/// The coefficients, the variables or the ordering of a ring are missing or wrong. Fix: translates
/// names such as `grevlex`.
///
/// ```singular
/// ring r = 0, (x, y), wp(1, 2, 3);
/// ```
pub(crate) fn ring_parts(parts: &[Expr]) -> Option<Diagnostic> {
    let (first, last) = parts.first().zip(parts.last())?;
    let bad = |message| {
        Diagnostic::new(Code::BadRing, first.range().cover(last.range()), message).help(FORM)
    };
    Some(match parts {
        [_, Expr::Paren(_)] => bad("this ring has no ordering")
            .with_fix(Fix::doubtful("Add `dp`", [Edit::insert(last.range().end(), ", dp")])),
        [_, _] => bad("a ring has three parts, but this has two"),
        _ => bad("a ring has three parts, so several variables or orderings need parentheses"),
    })
}

/// The declaration has one part.
pub(crate) fn ring_source(value: &Value) -> Option<Diagnostic> {
    if !matches!(value.ty, Type::Ring | Type::CRing | Type::Def | Type::List) {
        return Some(
            Diagnostic::new(
                Code::BadRing,
                value.range,
                format!("{} does not make a ring", one(value.ty)),
            )
            .help(FORM),
        );
    }
    None
}

pub(crate) fn not_a_variable(item: &Expr) -> Option<Diagnostic> {
    if matches!(item, Expr::Literal(_) | Expr::Prefix(_) | Expr::Vector(_)) {
        return Some(
            Diagnostic::new(Code::BadRing, item.range(), "expected the name of a variable")
                .help("write names without quotes, or a family such as `x(1..3)`"),
        );
    }
    None
}

/// # `duplicate-variable`
///
/// Singular renames one of the two.
///
/// ```singular
/// ring r = 0, (x, y, x), dp;
/// ```
pub(crate) fn duplicate_variable(
    cx: &Context,
    name: &str,
    range: TextRange,
    earlier: Option<Indeterminate>,
) -> Option<Diagnostic> {
    let earlier = earlier?;
    let diagnostic = Diagnostic::new(
        Code::DuplicateVariable,
        range,
        format!("`{name}` occurs twice in this ring, so Singular renames one"),
    );
    Some(cx.point_to(diagnostic, earlier.symbol, "first here"))
}

pub(crate) fn too_many_variables(range: TextRange) -> Option<Diagnostic> {
    Some(Diagnostic::new(
        Code::Limit,
        range,
        format!("these are more than {MAX_VARIABLES} variables, which is Singular's limit"),
    ))
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn three_parts() {
        script(
            r#"
ring a = 0, (x, y);
//       ^^^^^^^^^ bad-ring: this ring has no ordering
ring b = 0, x, y, dp;
//       ^^^^^^^^^^^ bad-ring: a ring has three parts
ring c = 0, (x, "y", x), dp;
//              ^^^ bad-ring: expected the name of a variable
//                   ^ duplicate-variable: `x` occurs twice
"#,
        );
    }

    #[test]
    fn the_limit_from_both_sides() {
        script(
            "
ring a = 0, x(1..32767), dp; x(32767);
ring b = 0, x(1..32768), dp;
//          ^^^^^^^^^^^ limit: these are more than 32767 variables
ring c = 0, x(1..2000000000)(1..2000000000), dp;
//          ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ limit
",
        );
    }
}
