//! A quotient of ints that is used as a coefficient, although it has been rounded.

use crate::builtins::Type;
use crate::check::{Checker, Fact, Value};
use crate::{Code, Diagnostic};

impl Checker<'_> {
    /// `value` meets a value or a target of the type `other`.
    pub(crate) fn rounded_coefficient(&mut self, value: &Value, other: Type) {
        if let (Fact::Rounded(sign), true) = (&value.fact, other.belongs_to_ring()) {
            let diagnostic = Diagnostic::new(
                Code::IntegerDivision,
                *sign,
                "this `/` divides two ints, and drops the remainder",
            );
            self.report(diagnostic.help("for a fraction, make one side a number, as in `number(n)/2`; otherwise write `div`"));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn only_coefficients_are_suspect() {
        script(
            "
ring r; int n = 1; int half = n/2;
poly f = n/2*x + x*n/2 + 1/2*x + (4 / 2)*x + x^(n/2);
//        ^ integer-division: this `/` divides two ints
",
        );
    }
}
