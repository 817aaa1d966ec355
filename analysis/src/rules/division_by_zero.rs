//! Dividing by zero, or by a multiple of the characteristic.

use lasker_syntax::{SyntaxKind, TextRange};

use crate::knowledge::{Context, Value};
use crate::{Code, Diagnostic};

/// # `division-by-zero`
///
/// The divisor is 0, or a multiple of the characteristic.
///
/// ```singular
/// ring r = 7, x, dp;
/// poly f = 1/7*x;
/// ```
pub(crate) fn division_by_zero(
    cx: &Context,
    sign: SyntaxKind,
    left: &Value,
    right: &Value,
) -> Option<Diagnostic> {
    let divisor = right
        .int()
        .filter(|_| matches!(sign, SyntaxKind::Slash | SyntaxKind::Div | SyntaxKind::Mod))?;
    // A name may be 0 only on a path that is never taken.
    if cx.text(right.range) == divisor.to_string() && (divisor == 0 || left.ty.belongs_to_ring()) {
        return zero_divisor(cx, &divisor.to_string(), left.range.cover(right.range));
    }
    None
}

/// A division by these digits, if they are zero in the current ring.
pub(super) fn zero_divisor(cx: &Context, digits: &str, range: TextRange) -> Option<Diagnostic> {
    let message = match cx.positive_characteristic() {
        _ if digits.bytes().all(|digit| digit == b'0') => "division by zero".to_owned(),
        Some(p) if is_multiple(digits, p) => {
            format!("division by {digits}, which is 0 in characteristic {p}")
        }
        _ => return None,
    };
    Some(Diagnostic::new(Code::DivisionByZero, range, message))
}

pub(super) fn is_multiple(digits: &str, p: u32) -> bool {
    digits.bytes().fold(0, |rest, digit| (rest * 10 + u64::from(digit - b'0')) % u64::from(p)) == 0
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn the_characteristic_is_zero() {
        script(
            "
ring r = 7, x, dp;
1, 1/14x, x / 7, 1 div 0, 14 div 7, x/2;
// ^^^^^ division-by-zero: division by 14, which is 0 in characteristic 7
//        ^^^^^ division-by-zero
//               ^^^^^^^ division-by-zero: division by zero
",
        );
    }
}
