//! A coefficient that is a multiple of the characteristic.

use lasker_syntax::TextRange;

use super::division_by_zero::{is_multiple, zero_divisor};
use crate::builtins::Type;
use crate::knowledge::{Context, Value};
use crate::{Code, Diagnostic};

/// Looks at the digits that start a fraction or a monomial.
pub(crate) fn literal_coefficient(
    cx: &Context,
    literal: &str,
    range: TextRange,
) -> Option<Diagnostic> {
    let digits = |text: &'_ str| text.bytes().take_while(u8::is_ascii_digit).count();
    let (above, rest) = literal.split_at(digits(literal));
    let below = rest.strip_prefix('/').map(|rest| &rest[..digits(rest)]);
    below.and_then(|below| zero_divisor(cx, below, range)).or_else(|| vanishing(cx, above, range))
}

/// `factor` is multiplied with a value of the type `other`.
pub(crate) fn vanishing_factor(cx: &Context, factor: &Value, other: Type) -> Option<Diagnostic> {
    let (value, p) = factor.int().zip(cx.positive_characteristic())?;
    if !other.belongs_to_ring() || value <= 0 || value % i64::from(p) != 0 {
        return None;
    }
    let digits = Some(value.to_string()).filter(|it| it == cx.text(factor.range))?;
    vanishing(cx, &digits, factor.range)
}

/// # `vanishing-coefficient`
///
/// The coefficient is a multiple of the characteristic.
///
/// ```singular
/// ring r = 7, x, dp;
/// poly f = 7x + 1;
/// ```
fn vanishing(cx: &Context, digits: &str, range: TextRange) -> Option<Diagnostic> {
    let p = cx.positive_characteristic()?;
    if digits.bytes().any(|digit| digit != b'0') && is_multiple(digits, p) {
        let message = format!("{digits} is 0 in characteristic {p}, so this term vanishes");
        return Some(Diagnostic::new(Code::VanishingCoefficient, range, message));
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn only_coefficients_vanish() {
        script(
            "
ring r = 7, x, dp;
1, 7x + 14*x + x^7 + 8x + 0*x;
// ^^ vanishing-coefficient: 7 is 0 in characteristic 7
//      ^^ vanishing-coefficient: 14 is 0
",
        );
    }
}
