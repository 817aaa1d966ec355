//! `sat(I, J)[1]`, from the time when `sat` returned a list.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Expr, IndexExpr};

use crate::check::{Checker, Value};
use crate::{Code, Diagnostic, Edit};

impl Checker<'_> {
    pub(crate) fn saturation_index(&mut self, index: &IndexExpr, indices: &[Value]) {
        let Some(Expr::Call(call)) = index.base() else { return };
        let Some(Expr::Name(callee)) = call.callee().filter(|_| indices.len() == 1) else { return };
        if callee.text() != "sat" || self.find("sat", false, None, callee.range().start()).is_some()
        {
            return;
        }
        let brackets = TextRange::new(call.range().end(), index.range().end());
        let diagnostic = Diagnostic::new(
            Code::SaturationIndex,
            brackets,
            "`sat` returns the saturation itself, so this picks one of its generators",
        )
        .help("the list of the saturation and its exponent now comes from `sat_with_exp`");
        match indices[0].int() {
            Some(1) => {
                self.report(diagnostic.suggest("Remove `[1]`", [Edit::replace(brackets, "")]))
            }
            Some(2) => {
                self.report(diagnostic.suggest(
                    "Call `sat_with_exp`",
                    [Edit::replace(callee.range(), "sat_with_exp")],
                ))
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::fixed;

    #[test]
    fn the_old_idiom_is_mended() {
        fixed(
            r#"LIB "elim.lib"; ring r; ideal I; sat(I, I)[1]; sat(I, I)[2];"#,
            r#"LIB "elim.lib"; ring r; ideal I; sat(I, I); sat_with_exp(I, I)[2];"#,
        );
    }
}
