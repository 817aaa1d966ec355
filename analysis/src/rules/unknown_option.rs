//! `option(…)` with a word that is none.

use lasker_syntax::ast::{AstNode, Expr};

use super::spelling::with_nearest;
use crate::builtins::SWITCHES;
use crate::check::Checker;
use crate::{Code, Diagnostic};

/// Each is switched off by `no` before its name.
fn options() -> impl Iterator<Item = &'static str> {
    SWITCHES.iter().map(|switch| switch.name).chain(["none"])
}

impl Checker<'_> {
    pub(crate) fn unknown_options(&mut self, arguments: &[Expr]) {
        for argument in arguments {
            let Expr::Name(name) = argument else { continue };
            let (word, range) = (name.text(), name.range());
            if matches!(word, "get" | "set") {
                return;
            }
            let is_option = |word: &str| options().any(|option| option == word);
            let may_be_string = self.resolve(word, range).is_some() || self.may_be_declared(word);
            if !is_option(word) && !word.strip_prefix("no").is_some_and(is_option) && !may_be_string
            {
                let diagnostic = Diagnostic::new(
                    Code::UndefinedName,
                    range,
                    format!("there is no option `{word}`"),
                );
                self.report(with_nearest(diagnostic, word, options()));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::fixed;

    #[test]
    fn the_spelling_is_mended() {
        fixed("option(redsb, noprot, notSugar);", "option(redSB, noprot, notSugar);");
    }
}
