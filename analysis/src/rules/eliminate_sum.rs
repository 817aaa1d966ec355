//! `eliminate` with a sum, of which Singular reads only the leading term.

use crate::builtins::Type;
use crate::knowledge::Value;
use crate::{Code, Diagnostic};

/// # `eliminate-sum`
///
/// `eliminate` takes the product of the variables.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// eliminate(ideal(x - y), x + y);
/// ```
pub(crate) fn eliminate_sum(variables: &Value) -> Option<Diagnostic> {
    if variables.ty == Type::Poly && variables.shape().is_some_and(|shape| shape.has_sum) {
        let message = "`eliminate` reads only the leading term of this sum";
        return Some(
            Diagnostic::new(Code::EliminateSum, variables.range, message)
                .help("give the product of the variables, as in `x*y`"),
        );
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::script;

    #[test]
    fn a_product_is_wanted() {
        script(
            "
ring r; ideal I;
eliminate(I, x + y); eliminate(I, x*y);
//           ^^^^^ eliminate-sum
",
        );
    }
}
