//! A coefficient that is a multiple of the characteristic.

use lasker_syntax::TextRange;

use super::division_by_zero::is_multiple;
use crate::builtins::Type;
use crate::check::{Checker, Value};
use crate::{Code, Diagnostic};

impl Checker<'_> {
    /// Looks at the digits that start a fraction or a monomial.
    pub(crate) fn literal_coefficient(&mut self, literal: &str, range: TextRange) {
        let digits = |text: &'_ str| text.bytes().take_while(u8::is_ascii_digit).count();
        let (above, rest) = literal.split_at(digits(literal));
        if let Some(rest) = rest.strip_prefix('/') {
            self.zero_divisor(&rest[..digits(rest)], range);
        }
        self.vanishing(above, range);
    }

    pub(crate) fn vanishing_factor(&mut self, factor: &Value, other: Type) {
        let Some((value, p)) = factor.int().zip(self.positive_characteristic()) else { return };
        if other.belongs_to_ring()
            && value > 0
            && value % i64::from(p) == 0
            && self.text(factor.range) == value.to_string()
        {
            self.vanishing(&value.to_string(), factor.range);
        }
    }

    fn vanishing(&mut self, digits: &str, range: TextRange) {
        let Some(p) = self.positive_characteristic() else { return };
        if digits.bytes().any(|digit| digit != b'0') && is_multiple(digits, p) {
            let message = format!("{digits} is 0 in characteristic {p}, so this term vanishes");
            self.report(Diagnostic::new(Code::VanishingCoefficient, range, message));
        }
    }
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
