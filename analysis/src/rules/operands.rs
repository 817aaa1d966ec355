//! Operators and brackets on values that they do not take.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, CallExpr, Expr, VectorExpr};

use super::one;
use crate::builtins::Type;
use crate::knowledge::{Context, Value};
use crate::{Code, Diagnostic, Edit, Fix};

pub(crate) fn wrong_operands(
    cx: &Context,
    sign: &str,
    range: TextRange,
    operands: &[&Value],
) -> Option<Diagnostic> {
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
        (":", [Type::Ideal | Type::Module, _]) => {
            let (left, right) = (operands[0].range, operands[1].range);
            let edits = [
                Edit::insert(left.start(), "quotient("),
                Edit::replace(TextRange::new(left.end(), right.start()), ", "),
                Edit::insert(right.end(), ")"),
            ];
            let call = format!("quotient({}, {})", brief(cx.text(left)), brief(cx.text(right)));
            let fix = Fix::doubtful(format!("Write `{call}`"), edits);
            return Some(
                diagnostic
                    .help(format!("for the quotient of ideals, write `{call}`"))
                    .with_fix(fix),
            );
        }
        ("*", [Type::Module, Type::Module]) => {
            Some("multiply them as matrices: `matrix(M)*matrix(N)`")
        }
        ("+", [Type::String, _] | [_, Type::String]) => Some("convert with `string(…)`"),
        _ => None,
    }
    .map(str::to_owned);
    Some(diagnostic)
}

/// An operand as a message quotes it.
fn brief(text: &str) -> &str {
    if text.len() > 30 || text.contains('\n') { "…" } else { text }
}

pub(crate) fn vector_entries(
    cx: &Context,
    vector: &VectorExpr,
    entries: &[Value],
) -> Option<Diagnostic> {
    let entry = entries.iter().find(|entry| !entry.ty.converts_to(Type::Poly))?;
    let message = format!("the entries of a vector are polys, but this is {}", one(entry.ty));
    let diagnostic = Diagnostic::new(Code::TypeMismatch, entry.range, message);
    let row_length = |row| match row {
        Expr::Vector(row) => Some(row.items().count()),
        _ => None,
    };
    let Some(rows) = vector.items().map(row_length).collect::<Option<Vec<_>>>() else {
        return Some(diagnostic);
    };
    let before = cx.text(TextRange::new(cx.statement.start(), vector.range().start()));
    let head =
        match before.trim_end().trim_end_matches('=').split_whitespace().collect::<Vec<_>>()[..] {
            [ty @ ("matrix" | "intmat" | "bigintmat"), name] => {
                format!("{ty} {}", name.split('[').next().unwrap_or(name))
            }
            _ => "matrix A".to_owned(),
        };
    Some(diagnostic.help(format!(
        "a matrix takes its size and then one flat list, row by row: `{head}[{}][{}] = …, …;`",
        rows.len(),
        rows[0]
    )))
}

pub(crate) fn not_callable(callee: &Value, call: &CallExpr) -> Option<Diagnostic> {
    if !matches!(callee.ty, Type::Int | Type::BigInt | Type::Number | Type::Poly) {
        return None;
    }
    let message = format!("{} cannot be called: Singular has no implicit product", one(callee.ty));
    let diagnostic = Diagnostic::new(Code::TypeMismatch, call.range(), message)
        .help("write `*` before the parenthesis");
    Some(diagnostic.with_fix(Fix::doubtful("Add `*`", [Edit::insert(callee.range.end(), "*")])))
}

pub(crate) fn command_without_call(name: &str, range: TextRange) -> Option<Diagnostic> {
    let message = format!("`{name}` is a command, and needs its arguments in parentheses");
    Some(Diagnostic::new(Code::Syntax, range, message))
}

#[cfg(test)]
mod tests {
    use crate::FileKind;
    use crate::rules::marked::{findings, fixed, script};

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
    fn the_notation_of_other_systems_gets_its_way_out() {
        fixed("ring r; ideal I, J; size(I : J);", "ring r; ideal I, J; size(quotient(I, J));");
        let found = findings("ring r; matrix B = [[1, x, 2], [3, 4, y]];", FileKind::Script);
        assert!(found[0].help.as_ref().unwrap().contains("`matrix B[2][3] = "), "{found:?}");
    }

    #[test]
    fn a_product_needs_its_star() {
        fixed(
            "ring r; (x + y)(x - y); x(y + 1); 2(x + y);",
            "ring r; (x + y)*(x - y); x*(y + 1); 2*(x + y);",
        );
    }
}
