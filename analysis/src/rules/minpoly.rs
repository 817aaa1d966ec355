//! A minimal polynomial that does not make a field.

use lasker_syntax::SyntaxKind;
use lasker_syntax::ast::Expr;

use crate::builtins::Type;
use crate::knowledge::{Context, Value};
use crate::{Code, Diagnostic};

/// The search for a root of a quadratic stays below this, and is shorter in higher degrees.
const SEARCHED: i128 = 1 << 15;

/// # `bad-minpoly`
///
/// A minimal polynomial needs a ring with exactly one parameter, and is a polynomial in that.
///
/// ```singular
/// ring r = (0, a), x, dp;
/// minpoly = x2 + 1;
/// ```
///
/// # `reducible-minpoly`
///
/// The minimal polynomial has a small integer root, so the coefficients form no field. Other factors
/// are not sought.
///
/// ```singular
/// ring r = (0, a), x, dp;
/// minpoly = a2 - 1;
/// ```
pub(crate) fn minpoly(cx: &Context, expression: &Expr, value: &Value) -> Option<Diagnostic> {
    let id = cx.frame.ring.filter(|&ring| cx.ring_state(ring).alphabet.is_complete)?;
    let (ring, phrase) = (cx.ring(id), cx.ring_phrase(id));
    let bad = |message| Diagnostic::new(Code::BadMinpoly, value.range, message);
    let diagnostic = match &ring.parameters[..] {
        _ if value.ty == Type::Def
            || value.ty == Type::Int && value.int().is_none_or(|it| it == 0) =>
        {
            return None;
        }
        [] => bad(format!("{phrase} has no parameter for a minimal polynomial"))
            .help("declare one, as in `ring r = (0, a), x, dp;`"),
        [parameter]
            if value.ty == Type::Poly && value.shape().is_some_and(|it| it.variables != 0) =>
        {
            bad(format!(
                "a minimal polynomial is in the parameter `{parameter}`, not in the ring's variables"
            ))
        }
        [parameter] => {
            let factor =
                ring.characteristic.and_then(|p| linear_factor(expression, parameter, p.into()))?;
            let message =
                format!("this is divisible by `{factor}`, so the coefficients form no field");
            Diagnostic::new(Code::ReducibleMinpoly, value.range, message)
                .help("Singular does not check this; take an irreducible factor")
        }
        _ => bad(format!(
            "a minimal polynomial needs exactly one parameter, but {phrase} has several"
        )),
    };
    Some(diagnostic)
}

/// A proper factor that comes from a small integer root.
fn linear_factor(expression: &Expr, parameter: &str, p: i128) -> Option<String> {
    let mut coefficients = expand(expression, parameter)?;
    let reduced = |value: i128| if p == 0 { value } else { value.rem_euclid(p) };
    while coefficients.last().is_some_and(|&it| reduced(it) == 0) {
        coefficients.pop();
    }
    let bound = if p == 0 { coefficients.first()?.checked_abs()? } else { p / 2 }
        .min(SEARCHED * 3 / coefficients.len().max(3) as i128);
    let at = |x: i128| {
        coefficients
            .iter()
            .rev()
            .try_fold(0_i128, |sum, &it| Some(reduced(sum.checked_mul(x)?.checked_add(it)?)))
    };
    let root = (0..=bound)
        .flat_map(|it| [it, -it])
        .take_while(|_| coefficients.len() > 2)
        .find(|&x| at(x) == Some(0))?;
    Some(if root == 0 { parameter.to_owned() } else { format!("{parameter}{:+}", -root) })
}

/// The integer coefficients of a small polynomial in `parameter`, from the constant term up.
fn expand(expression: &Expr, parameter: &str) -> Option<Vec<i128>> {
    match expression {
        Expr::Name(name) => term(name.text(), parameter),
        Expr::Literal(literal) => term(literal.text(), parameter),
        Expr::Paren(list) => expand(&list.items().next()?, parameter),
        Expr::Prefix(prefix) if prefix.operator() == SyntaxKind::Minus => {
            product(&[-1], &expand(&prefix.operand()?, parameter)?)
        }
        Expr::Chain(chain) => {
            chain.rest().try_fold(expand(&chain.first()?, parameter)?, |left, (sign, operand)| {
                let right = expand(&operand, parameter)?;
                match (sign.kind(), &right[..]) {
                    (SyntaxKind::Plus, _) => sum(left, &right),
                    (SyntaxKind::Minus, _) => sum(left, &product(&[-1], &right)?),
                    (SyntaxKind::Star, _) => product(&left, &right),
                    (SyntaxKind::Caret, &[power @ 0..64]) => {
                        (0..power).try_fold(vec![1], |all, _| product(&all, &left))
                    }
                    _ => None,
                }
            })
        }
        _ => None,
    }
}

fn term(word: &str, parameter: &str) -> Option<Vec<i128>> {
    let Some((coefficient, degree)) = word.split_once(parameter) else {
        return Some(vec![word.parse().ok()?]);
    };
    let number =
        |digits: &str| if digits.is_empty() { Some(1) } else { digits.parse::<i128>().ok() };
    let mut coefficients = vec![0; usize::try_from(number(degree)?).ok().filter(|&it| it < 64)?];
    coefficients.push(number(coefficient)?);
    Some(coefficients)
}

fn sum(mut left: Vec<i128>, right: &[i128]) -> Option<Vec<i128>> {
    left.resize(left.len().max(right.len()), 0);
    for (total, addend) in left.iter_mut().zip(right) {
        *total = total.checked_add(*addend)?;
    }
    Some(left)
}

fn product(left: &[i128], right: &[i128]) -> Option<Vec<i128>> {
    let mut result = vec![0_i128; Some(left.len() + right.len() - 1).filter(|&it| it <= 64)?];
    for (i, a) in left.iter().enumerate() {
        for (j, b) in right.iter().enumerate() {
            result[i + j] = result[i + j].checked_add(a.checked_mul(*b)?)?;
        }
    }
    Some(result)
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn it_needs_a_parameter_and_no_root() {
        script(
            "
ring r = 0, x, dp; minpoly = 2;
//                           ^ bad-minpoly: ring `r` has no parameter
ring s = (0, a), x, dp; minpoly = x2 + 1;
//                                ^^^^^^ bad-minpoly: a minimal polynomial is in the parameter `a`
ring t = (5, a), x, dp; minpoly = a^2 + 1;
//                                ^^^^^^^ reducible-minpoly: this is divisible by `a-2`
ring u = (0, a), x, dp; minpoly = a2 + 1;
ring v = (0, a), x, dp; minpoly = a - 1;
",
        );
    }
}
