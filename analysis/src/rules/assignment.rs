//! Assignments that Singular rejects.

use lasker_syntax::SyntaxKind;
use lasker_syntax::ast::{AstNode, Expr};

use super::{counted, one};
use crate::builtins::Type;
use crate::knowledge::{Context, Fact, Value};
use crate::{Code, Diagnostic, Edit, Fix, Severity, SymbolKind, Target};

/// # `type-mismatch`
///
/// An assignment, an operator, a condition or a call does not take these types.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// ideal I = x, y;
/// poly f = I;
/// ```
pub(crate) fn assignable(target: &Value, value: &Value) -> Option<Diagnostic> {
    // An ideal takes a module of rank 1.
    let is_too_long = (target.ty, value.ty) == (Type::Ideal, Type::Module)
        && value.shape().is_some_and(|it| it.rank > 1);
    if target.ty.accepts(value.ty) && !is_too_long {
        return None;
    }
    let message = format!("{} cannot hold {}", one(target.ty), one(value.ty));
    let diagnostic = Diagnostic::new(Code::TypeMismatch, value.range, message);
    Some(with_conversion(diagnostic, target.ty, value))
}

/// Several values for one target.
pub(crate) fn collection(target: &Value, values: &[Value]) -> Option<Diagnostic> {
    let (first, last) = values.first().zip(values.last())?;
    let is_list = values.iter().filter(|it| !it.several).count() > 1;
    if is_list && !target.ty.collects(Type::Def) {
        let message = format!("{} holds one value, but there are {}", one(target.ty), values.len());
        return Some(Diagnostic::new(Code::TypeMismatch, first.range.cover(last.range), message));
    }
    let fits =
        |value: &&Value| target.ty.collects(value.ty) || target.ty.accepts(value.ty) && !is_list;
    // Singular never looks at the entries for which a matrix has no room.
    let room = match target.fact {
        Fact::Size(rows, columns) => usize::try_from(rows * columns).unwrap_or(0),
        _ => values.len(),
    };
    let misfit = values.iter().take(room.max(1)).find(|it| !fits(it));
    if let Some(misfit) = misfit.filter(|_| target.ty != Type::Map) {
        let message = format!("{} cannot hold {}", one(target.ty), one(misfit.ty));
        return Some(Diagnostic::new(Code::TypeMismatch, misfit.range, message));
    }
    None
}

pub(crate) fn unequal_lists(
    cx: &Context,
    targets: &[Value],
    values: &[Value],
) -> Option<Diagnostic> {
    // One list, ideal or intvec may be dealt out to several names.
    if matches!(values, [value] if !matches!(value.ty, Type::Int | Type::Poly | Type::Number | Type::String))
    {
        return None;
    }
    let message = format!(
        "{} on the left, but {} on the right",
        counted(targets.len(), "name"),
        counted(values.len(), "value")
    );
    let range = targets.iter().chain(values).map(|it| it.range).reduce(|all, next| all.cover(next));
    Some(
        Diagnostic::new(Code::TypeMismatch, range.unwrap_or(cx.statement), message)
            .help("give each name its value, as in `int a, b = 1, 2;`"),
    )
}

/// `target` starts with a name of this meaning.
pub(crate) fn not_assignable(
    cx: &Context,
    target: &Expr,
    meaning: Option<Target>,
) -> Option<Diagnostic> {
    let what = match (target, meaning) {
        (Expr::Literal(_) | Expr::Chain(_) | Expr::Prefix(_) | Expr::Vector(_), _) => "a value",
        (Expr::Name(name), Some(Target::Monomial(_))) if !cx.may_be_declared(name.text()) => {
            "a monomial"
        }
        (Expr::Name(name), Some(Target::Symbol(symbol))) if !cx.may_be_declared(name.text()) => {
            match cx.symbol(symbol).kind {
                SymbolKind::RingVariable | SymbolKind::RingParameter => "a variable of the ring",
                _ => return None,
            }
        }
        _ => return None,
    };
    let message = format!("this is {what}, and cannot be assigned to");
    let diagnostic = Diagnostic::new(Code::TypeMismatch, target.range(), message);
    if !may_be_equal_ints(cx, target) {
        return Some(diagnostic);
    }
    let help = "Singular lets it pass only if both sides are equal; to compare, write `==`";
    Some(diagnostic.at_most(Severity::Warning).help(help))
}

/// As in `0 = 0;` and `2 = 1 + 1;`.
fn may_be_equal_ints(cx: &Context, target: &Expr) -> bool {
    let is_of_ints = target.syntax().descendants().filter_map(Expr::cast).all(|it| match it {
        Expr::Literal(literal) => literal.kind() == SyntaxKind::Int,
        Expr::Name(name) => cx
            .resolve(name.text(), name.range())
            .is_none_or(|it| matches!(it.1.ty, Type::Int | Type::Def)),
        other => !matches!(other, Expr::Vector(_)),
    });
    let number = |text: &str| text.trim().trim_end_matches(';').trim_end().parse::<i64>().ok();
    let sides = cx.text(cx.statement).split_once('=');
    let numbers = sides.and_then(|(left, right)| number(left).zip(number(right)));
    is_of_ints && numbers.is_none_or(|(left, right)| left == right)
}

/// Adds the way from `value` to the type `wanted`, if there is a usual one.
pub(super) fn with_conversion(diagnostic: Diagnostic, wanted: Type, value: &Value) -> Diagnostic {
    match (wanted, value.ty) {
        (Type::Poly, Type::Ideal | Type::Vector) | (Type::Vector, Type::Module) => {
            diagnostic.help("pick one entry, as in `…[1]`")
        }
        (Type::Int, Type::Number | Type::BigInt | Type::Poly)
        | (Type::Number, Type::Poly)
        | (Type::String, _) => {
            diagnostic.help(format!("convert it with `{wanted}(…)`")).with_fix(Fix::doubtful(
                format!("Convert with `{wanted}`"),
                Edit::wrap(value.range, format!("{wanted}("), ")"),
            ))
        }
        (Type::Ideal, Type::Module) => {
            diagnostic.help("declare a `module`, or take its entries with `ideal(matrix(…))`")
        }
        _ => diagnostic,
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn types_and_counts() {
        script(
            r#"
ring r; ideal I = x, y; module M = I; matrix A = M;
ideal one = x; A[1, 1] = one; intmat m[1][1]; m[1, 1] = intvec(2);
poly f = I;
//       ^ type-mismatch: a poly cannot hold an ideal
int n = 1, 2;
//      ^^^^ type-mismatch: an int holds one value, but there are 2
int a, b = 1;
//  ^^^^^^^^ type-mismatch: 2 names on the left, but 1 value on the right
I = I, "x";
//     ^^^ type-mismatch: an ideal cannot hold a string
matrix B[1][2] = 1, 2, "x";
//                     ^^^ too-many-entries
minor(B, 1, limit);
//          ^^^^^ undefined-name (warning)
a, x = b, b;
// ^ type-mismatch: this is a variable of the ring
def d = "text"; d = 1;
//                  ^ type-mismatch: a string cannot hold an int
"#,
        );
    }

    #[test]
    fn equal_ints_pass_for_an_assignment() {
        script(
            "
ring r; 0 = 0; 1 = 2; x + y = 0;
//      ^ type-mismatch (warning)
//             ^ type-mismatch: this is a value
//                    ^^^^^ type-mismatch: this is a value
",
        );
    }
}
