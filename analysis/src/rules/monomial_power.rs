//! `2x^2` and `xy^2`, where the power takes the whole monomial.

use lasker_syntax::ast::{AstNode, Expr};

use crate::knowledge::Value;
use crate::{Code, Diagnostic, Edit, Fix, Target};

/// `base` has this meaning and value.
///
/// # `monomial-power`
///
/// `^` takes the whole monomial: `2x^2` is 4x², and `xy^2` is x²y².
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// poly f = 2x^2;
/// ```
pub(crate) fn monomial_power(
    base: &Expr,
    meaning: Option<Target>,
    value: &Value,
    exponent: &Expr,
) -> Option<Diagnostic> {
    let word = match base {
        Expr::Name(name) => name.text(),
        Expr::Literal(literal) => literal.text(),
        _ => return None,
    };
    let last = word.rfind(|it: char| !it.is_ascii_digit())?;
    let (front, back) = word.split_at(last);
    if !matches!(meaning, Some(Target::Monomial(_))) || matches!(front, "" | "1") {
        return None;
    }
    let power = if u32::from(exponent.range().len()) < 20 {
        exponent.syntax().to_string()
    } else {
        "…".to_owned()
    };
    let message = format!("the power takes the whole monomial: this is `({word})^{power}`");
    Some(
        Diagnostic::new(Code::MonomialPower, value.range.cover(exponent.range()), message)
            .help(format!("write `{front}*{back}^{power}`, or `({word})^{power}` if that is meant"))
            .with_fix(Fix::doubtful(
                format!("Raise only `{back}`"),
                [Edit::replace(value.range, format!("{front}*{back}"))],
            ))
            .with_fix(Fix::doubtful("Add parentheses", Edit::wrap(value.range, "(", ")"))),
    )
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, script};

    #[test]
    fn only_products_surprise() {
        script(
            "
ring r; int xz;
1, 2x^2, x2^3, (xy)^2, xz^2;
// ^^^^ monomial-power: the power takes the whole monomial: this is `(2x)^2`
",
        );
    }

    #[test]
    fn the_last_variable_is_split_off() {
        fixed("ring r; 3x2y^2;", "ring r; 3x2*y^2;");
    }
}
