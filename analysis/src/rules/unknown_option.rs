//! `option(…)` with a word that is none.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Expr, Name};

use super::spelling::with_nearest;
use crate::builtins::SWITCHES;
use crate::knowledge::Context;
use crate::{Code, Diagnostic};

/// Each is switched off by `no` before its name.
fn options() -> impl Iterator<Item = &'static str> {
    SWITCHES.iter().map(|switch| switch.name).chain(["none"])
}

pub(crate) fn unknown_options(cx: &Context, arguments: &[Expr]) -> Vec<Diagnostic> {
    let names = arguments.iter().filter_map(|argument| Name::cast(argument.syntax()));
    let switches = names.take_while(|name| !matches!(name.text(), "get" | "set"));
    switches.filter_map(|name| unknown_option(cx, name.text(), name.range())).collect()
}

fn unknown_option(cx: &Context, word: &str, range: TextRange) -> Option<Diagnostic> {
    let is_option = |word: &str| options().any(|option| option == word);
    let may_be_string = || cx.resolve(word, range).is_some() || cx.may_be_declared(word);
    if is_option(word) || word.strip_prefix("no").is_some_and(is_option) || may_be_string() {
        return None;
    }
    let message = format!("there is no option `{word}`");
    Some(with_nearest(Diagnostic::new(Code::UndefinedName, range, message), word, options()))
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::fixed;

    #[test]
    fn the_spelling_is_mended() {
        fixed("option(redsb, noprot, notSugar);", "option(redSB, noprot, notSugar);");
    }
}
