//! Operators and brackets on values that they do not take.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, CallExpr};

use super::one;
use crate::builtins::Type;
use crate::check::{Checker, Value};
use crate::{Code, Diagnostic, Edit};

impl Checker<'_> {
    pub(crate) fn wrong_operands(&mut self, sign: &str, range: TextRange, operands: &[&Value]) {
        let types: Vec<_> = operands.iter().map(|it| it.ty).collect();
        let names: Vec<_> = types.iter().map(|&ty| one(ty)).collect();
        let message = match sign {
            "[" => format!("{} cannot be indexed by {}", names[0], names[1..].join(" and ")),
            _ => format!("`{sign}` does not take {}", names.join(" and ")),
        };
        let mut diagnostic = Diagnostic::new(Code::TypeMismatch, range, message);
        diagnostic.help = match (sign, &types[..]) {
            ("==" | "!=" | "<>", [Type::Ideal | Type::Module, Type::Ideal | Type::Module]) => {
                Some("test both inclusions, each as `size(reduce(I, std(J))) == 0`")
            }
            ("^" | "**", [_, Type::Number]) => {
                Some("`2/3` without spaces is one number: write `x^2 / 3`")
            }
            ("^" | "**", [_, Type::Poly]) => Some("`2y` is one monomial: write `x^2*y`"),
            ("*", [Type::Module, Type::Module]) => {
                Some("multiply them as matrices: `matrix(M)*matrix(N)`")
            }
            ("+", [Type::String, _] | [_, Type::String]) => Some("convert with `string(…)`"),
            _ => None,
        }
        .map(str::to_owned);
        self.report(diagnostic);
    }

    pub(crate) fn vector_entry(&mut self, entry: &Value) {
        if !entry.ty.converts_to(Type::Poly) {
            let message =
                format!("the entries of a vector are polys, but this is {}", one(entry.ty));
            self.report(Diagnostic::new(Code::TypeMismatch, entry.range, message));
        }
    }

    pub(crate) fn not_callable(&mut self, callee: &Value, call: &CallExpr) {
        if !matches!(callee.ty, Type::Int | Type::BigInt | Type::Number | Type::Poly) {
            return;
        }
        let message =
            format!("{} cannot be called: Singular has no implicit product", one(callee.ty));
        let diagnostic = Diagnostic::new(Code::TypeMismatch, call.range(), message)
            .help("write `*` before the parenthesis");
        self.report(diagnostic.suggest("Add `*`", [Edit::insert(callee.range.end(), "*")]));
    }

    pub(crate) fn command_without_call(&mut self, name: &str, range: TextRange) {
        let message = format!("`{name}` is a command, and needs its arguments in parentheses");
        self.report(Diagnostic::new(Code::Syntax, range, message));
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};

    #[test]
    fn operators() {
        script(
            r#"
ring r; ideal I, J; intvec v;
1, I == J, x^2/3, v["a"], I*J + x, -v;
// ^^^^^^ type-mismatch: `==` does not take an ideal and an ideal
//         ^^^^^ type-mismatch: `^` does not take a poly and a number
//                ^^^^^^ type-mismatch: an intvec cannot be indexed by a string
"#,
        );
    }

    #[test]
    fn a_product_needs_its_star() {
        fixed(
            "ring r; (x + y)(x - y); x(y + 1); 2(x + y);",
            "ring r; (x + y)*(x - y); x*(y + 1); 2*(x + y);",
        );
    }
}
