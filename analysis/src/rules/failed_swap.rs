//! An assignment to several variables that reads one of them after it has been overwritten.

use lasker_syntax::ast::{Assignment, AstNode, Expr};

use crate::knowledge::Context;
use crate::{Code, Diagnostic};

/// # `failed-swap`
///
/// Singular assigns from left to right, and reads a variable only when its turn comes. So
/// `a, b = b, a` gives both the old value of `b`.
///
/// ```singular
/// int a, b = 1, 2;
/// a, b = b, a;
/// a - b;
/// ```
pub(crate) fn failed_swap(cx: &Context, assignment: &Assignment) -> Option<Diagnostic> {
    let count = assignment.targets().count();
    if count < 2 || count != assignment.values().count() {
        return None;
    }
    let text = |expression: Expr| cx.text(expression.range());
    let mut overwritten = rustc_hash::FxHashSet::default();
    for (target, value) in assignment.targets().zip(assignment.values()) {
        if matches!(value, Expr::Name(_) | Expr::Index(_)) && overwritten.contains(text(value)) {
            let message = format!("`{}` has its new value by the time it is read", text(value));
            let diagnostic = Diagnostic::new(Code::FailedSwap, value.range(), message);
            return Some(diagnostic.help("keep the old value in a third variable"));
        }
        if text(target) != text(value) {
            overwritten.insert(text(target));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn only_a_bare_variable_is_read_late() {
        script(
            "
int a, b = 1, 2; list L = a, b;
a, b = b, a + b;
a, b = a, a;
a, b = b, a;
//        ^ failed-swap: `a` has its new value
L[1], L[2] = L[2], L[1];
//                 ^^^^ failed-swap: `L[1]` has its new value
",
        );
    }
}
