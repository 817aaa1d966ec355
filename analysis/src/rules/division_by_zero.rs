//! Dividing by zero, or by a multiple of the characteristic.

use lasker_syntax::{SyntaxKind, TextRange};

use crate::check::{Checker, Value};
use crate::{Code, Diagnostic};

impl Checker<'_> {
    pub(crate) fn division_by_zero(&mut self, sign: SyntaxKind, left: &Value, right: &Value) {
        let Some(divisor) = right
            .int()
            .filter(|_| matches!(sign, SyntaxKind::Slash | SyntaxKind::Div | SyntaxKind::Mod))
        else {
            return;
        };
        // A name may be 0 only on a path that is never taken.
        if self.text(right.range) == divisor.to_string()
            && (divisor == 0 || left.ty.belongs_to_ring())
        {
            self.zero_divisor(&divisor.to_string(), left.range.cover(right.range));
        }
    }

    /// Reports a division by these digits, if they are zero in the current ring.
    pub(super) fn zero_divisor(&mut self, digits: &str, range: TextRange) {
        let message = match self.positive_characteristic() {
            _ if digits.bytes().all(|digit| digit == b'0') => "division by zero".to_owned(),
            Some(p) if is_multiple(digits, p) => {
                format!("division by {digits}, which is 0 in characteristic {p}")
            }
            _ => return,
        };
        self.report(Diagnostic::new(Code::DivisionByZero, range, message));
    }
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
