//! A quotient of ints that is used as a coefficient, although it has been rounded.

use crate::builtins::Type;
use crate::knowledge::{Fact, Value};
use crate::{Code, Diagnostic};

/// `value` meets a value or a target of the type `other`.
///
/// # `integer-division`
///
/// `/` between ints drops the remainder, and the result is used as a coefficient. Only digits without
/// spaces, as in `1/2`, make a fraction.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// int n = 1;
/// poly f = n/2*x;
/// ```
pub(crate) fn rounded_coefficient(value: &Value, other: Type) -> Option<Diagnostic> {
    if let (Fact::Rounded(sign), true) = (&value.fact, other.belongs_to_ring()) {
        let diagnostic = Diagnostic::new(
            Code::IntegerDivision,
            *sign,
            "this `/` divides two ints, and drops the remainder",
        );
        return Some(diagnostic.help(
            "for a fraction, make one side a number, as in `number(n)/2`; otherwise write `div`",
        ));
    }
    None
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
