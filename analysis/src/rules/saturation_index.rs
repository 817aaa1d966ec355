//! `sat(I, J)[1]`, from the time when `sat` returned a list.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Expr, IndexExpr};

use crate::knowledge::{Context, Value};
use crate::{Code, Diagnostic, Edit, Fix};

/// # `saturation-index`
///
/// `sat` returned a list up to Singular 4.3.1. Now `[1]` picks one generator of the saturation.
///
/// ```singular
/// LIB "elim.lib";
/// ring r = 0, (x, y), dp;
/// ideal J = sat(ideal(x2y), ideal(x))[1];
/// ```
pub(crate) fn saturation_index(
    cx: &Context,
    index: &IndexExpr,
    indices: &[Value],
) -> Option<Diagnostic> {
    let Some(Expr::Call(call)) = index.base() else { return None };
    let Some(Expr::Name(callee)) = call.callee().filter(|_| indices.len() == 1) else {
        return None;
    };
    if callee.text() != "sat" || cx.find("sat", false, None).is_some() {
        return None;
    }
    let brackets = TextRange::new(call.range().end(), index.range().end());
    let diagnostic = Diagnostic::new(
        Code::SaturationIndex,
        brackets,
        "`sat` returns the saturation itself, so this picks one of its generators",
    )
    .help("the list of the saturation and its exponent now comes from `sat_with_exp`");
    match indices[0].int() {
        Some(1) => {
            Some(diagnostic.with_fix(Fix::doubtful("Remove `[1]`", [Edit::replace(brackets, "")])))
        }
        Some(2) => Some(diagnostic.with_fix(Fix::doubtful(
            "Call `sat_with_exp`",
            [Edit::replace(callee.range(), "sat_with_exp")],
        ))),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::fixed;

    #[test]
    fn the_old_idiom_is_mended() {
        fixed(
            r#"LIB "elim.lib"; ring r; ideal I; sat(I, I)[1]; sat(I, I)[2];"#,
            r#"LIB "elim.lib"; ring r; ideal I; sat(I, I); sat_with_exp(I, I)[2];"#,
        );
    }
}
