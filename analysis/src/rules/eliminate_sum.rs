//! `eliminate` with a sum, of which Singular reads only the leading term.

use crate::builtins::Type;
use crate::check::{Checker, Value};
use crate::{Code, Diagnostic};

impl Checker<'_> {
    pub(crate) fn eliminate_sum(&mut self, variables: &Value) {
        if variables.ty == Type::Poly && variables.shape().is_some_and(|shape| shape.has_sum) {
            let message = "`eliminate` reads only the leading term of this sum";
            self.report(
                Diagnostic::new(Code::EliminateSum, variables.range, message)
                    .help("give the product of the variables, as in `x*y`"),
            );
        }
    }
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
