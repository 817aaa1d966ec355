//! Assignments that Singular rejects.

use lasker_syntax::ast::{AstNode, Expr};

use super::{counted, one};
use crate::builtins::{Kind, Type};
use crate::check::{Checker, Fact, Value};
use crate::{Code, Diagnostic, Edit, SymbolKind, Target};

impl Checker<'_> {
    pub(crate) fn assignable(&mut self, target: &Value, value: &Value) {
        // An ideal takes a module of rank 1.
        let is_too_long = (target.ty, value.ty) == (Type::Ideal, Type::Module)
            && value.shape().is_some_and(|it| it.rank > 1);
        if target.ty.accepts(value.ty) && !is_too_long {
            return;
        }
        let message = format!("{} cannot hold {}", one(target.ty), one(value.ty));
        let diagnostic = Diagnostic::new(Code::TypeMismatch, value.range, message);
        self.report(with_conversion(diagnostic, target.ty, value));
    }

    /// Several values for one target.
    pub(crate) fn collection(&mut self, target: &Value, values: &[Value]) {
        let Some((first, last)) = values.first().zip(values.last()) else { return };
        let is_list = values.iter().filter(|it| !it.several).count() > 1;
        if is_list && !target.ty.collects(Type::Def) {
            let message =
                format!("{} holds one value, but there are {}", one(target.ty), values.len());
            return self.report(Diagnostic::new(
                Code::TypeMismatch,
                first.range.cover(last.range),
                message,
            ));
        }
        let fits = |value: &&Value| {
            target.ty.collects(value.ty) || target.ty.accepts(value.ty) && !is_list
        };
        // Singular never looks at the entries for which a matrix has no room.
        let room = match target.fact {
            Fact::Size(rows, columns) => usize::try_from(rows * columns).unwrap_or(0),
            _ => values.len(),
        };
        let misfit = values.iter().take(room.max(1)).find(|it| !fits(it));
        if let Some(misfit) = misfit.filter(|_| target.ty != Type::Map) {
            let message = format!("{} cannot hold {}", one(target.ty), one(misfit.ty));
            self.report(Diagnostic::new(Code::TypeMismatch, misfit.range, message));
        }
    }

    pub(crate) fn unequal_lists(&mut self, targets: &[Value], values: &[Value]) {
        // One list, ideal or intvec may be dealt out to several names.
        if matches!(values, [value] if !matches!(value.ty, Type::Int | Type::Poly | Type::Number | Type::String))
        {
            return;
        }
        let message = format!(
            "{} on the left, but {} on the right",
            counted(targets.len(), "name"),
            counted(values.len(), "value")
        );
        let range =
            targets.iter().chain(values).map(|it| it.range).reduce(|all, next| all.cover(next));
        self.report(
            Diagnostic::new(Code::TypeMismatch, range.unwrap_or(self.statement), message)
                .help("give each name its value, as in `int a, b = 1, 2;`"),
        );
    }

    /// Says whether `target`, which starts with a name of this meaning, cannot be assigned to.
    pub(crate) fn not_assignable(&mut self, target: &Expr, meaning: Option<Target>) -> bool {
        let what = match (target, meaning) {
            (Expr::Literal(_) | Expr::Chain(_) | Expr::Prefix(_) | Expr::Vector(_), _) => "a value",
            (Expr::Name(name), Some(Target::Monomial(_))) if !self.may_be_declared(name.text()) => {
                "a monomial"
            }
            (Expr::Name(name), Some(Target::Symbol(symbol)))
                if !self.may_be_declared(name.text()) =>
            {
                match self.model.symbol(symbol).kind {
                    SymbolKind::RingVariable | SymbolKind::RingParameter => {
                        "a variable of the ring"
                    }
                    _ => return false,
                }
            }
            (_, Some(Target::Builtin(builtin))) => {
                return matches!(builtin.kind, Kind::Variable(_));
            }
            _ => return false,
        };
        self.report(Diagnostic::new(
            Code::TypeMismatch,
            target.range(),
            format!("this is {what}, and cannot be assigned to"),
        ));
        true
    }
}

/// Adds the way from `value` to the type `wanted`, if there is a usual one.
pub(super) fn with_conversion(diagnostic: Diagnostic, wanted: Type, value: &Value) -> Diagnostic {
    match (wanted, value.ty) {
        (Type::Poly, Type::Ideal | Type::Vector) | (Type::Vector, Type::Module) => {
            diagnostic.help("pick one entry, as in `…[1]`")
        }
        (Type::Int, Type::Number | Type::BigInt | Type::Poly)
        | (Type::Number, Type::Poly)
        | (Type::String, _) => diagnostic.help(format!("convert it with `{wanted}(…)`")).suggest(
            format!("Convert with `{wanted}`"),
            Edit::wrap(value.range, format!("{wanted}("), ")"),
        ),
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
a, x = b, a;
// ^ type-mismatch: this is a variable of the ring
def d = "text"; d = 1;
//                  ^ type-mismatch: a string cannot hold an int
"#,
        );
    }
}
