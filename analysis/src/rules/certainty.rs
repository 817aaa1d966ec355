//! What makes a fix doubtful, whichever rule offers it.

use lasker_syntax::{Parse, SyntaxErrorKind as Fault, SyntaxKind, SyntaxToken, TextSize, tokenize};

use super::tokens::{tokens_after, tokens_before};
use crate::{Diagnostic, Edit};

/// Takes the certainty from each fix that rests on a guess of the parser, or whose text would run
/// into a neighbour, as the `/` for `∕` does in `a∕∕b`.
pub(super) fn weigh_fixes(parse: &Parse, found: &mut [Diagnostic]) {
    let trusted_to = trusted_to(parse);
    for diagnostic in found {
        let is_trusted = trusted_to.is_none_or(|end| diagnostic.range.end() < end);
        for fix in diagnostic.fixes.iter_mut().filter(|fix| fix.is_certain) {
            fix.is_certain = is_trusted && fix.edits.iter().all(|edit| stays_apart(parse, edit));
        }
    }
}

/// From where on the tree may be far from what the author meant.
fn trusted_to(parse: &Parse) -> Option<TextSize> {
    let text = parse.text();
    let has = |kind| parse.errors().iter().any(|error| error.kind == kind);
    // Between a terminal's prompts stands its output, which no fix should turn into code.
    let is_transcript = parse.errors().iter().any(|error| &text[error.range] == ">")
        && (has(Fault::MissingSemicolon) || has_prompt_as_operator(parse));
    // A quote or a brace is found missing long after the place where it was lost.
    let is_unbalanced = has(Fault::UnterminatedString)
        || has(Fault::UnterminatedComment)
        || has(Fault::UnclosedBlock)
        || has(Fault::UnmatchedCloser('}'));
    if is_transcript || is_unbalanced {
        return Some(0.into());
    }
    // After two lost quotes, text is read as code. It then touches a string that holds code.
    parse.errors().iter().find_map(|error| {
        let before = tokens_before(parse, error.range.start()).next()?;
        let holds_code = before.text().contains('\n') && before.text().contains(';');
        (before.kind() == SyntaxKind::String && holds_code).then(|| before.text_range().start())
    })
}

fn has_prompt_as_operator(parse: &Parse) -> bool {
    parse.text().match_indices("\n> ").any(|(at, _)| {
        let sign = tokens_after(parse, TextSize::new(at as u32 + 1)).next();
        sign.is_some_and(|it| it.kind() == SyntaxKind::Greater)
    })
}

/// Whether the tokens on both sides of an edit stay what they are.
fn stays_apart(parse: &Parse, edit: &Edit) -> bool {
    let is_code = |token: &SyntaxToken| !token.kind().is_trivia();
    // Two on each side, since `1`, `/` and `2` make one token only all together.
    let mut before: Vec<_> =
        tokens_before(parse, edit.range.start()).take(2).take_while(is_code).collect();
    before.reverse();
    let after: Vec<_> = tokens_after(parse, edit.range.end()).take(2).take_while(is_code).collect();
    let is_inside_token =
        before.last().is_some_and(|it| it.text_range().end() > edit.range.start());
    let is_quote_or_comment = edit.text == "\"" || edit.text == "//";
    if is_inside_token || is_quote_or_comment {
        return true;
    }
    // The `0 ` keeps the lexer from seeing the start of a statement.
    let left: String = ["0 "].into_iter().chain(before.iter().map(SyntaxToken::text)).collect();
    let right: String = after.iter().map(SyntaxToken::text).collect();
    let joined = [&*left, &edit.text, &right].concat();
    let ends: Vec<usize> = tokenize(&joined).map(|token| token.range.end().into()).collect();
    (before.is_empty() || ends.contains(&left.len()))
        && ends.contains(&(left.len() + edit.text.len()))
}

#[cfg(test)]
mod tests {
    use crate::rules::mending::certain;

    #[test]
    fn tokens_do_not_run_together() {
        for rest in ["x∕∕y;", "x*·2;", "1÷2;", "1\u{200b}2;", "x-−y;"] {
            let text = format!("ring r; {rest}");
            certain(&text, &text);
        }
    }

    #[test]
    fn blanks_may_run_together() {
        certain("1 \u{a0}+ 2;", "1  + 2;");
    }

    #[test]
    fn nothing_is_certain_where_the_parser_lost_its_way() {
        for text in [
            "if (1)\n  2;\n}",
            "\"a;\n\"1 − 2\";",
            "\"a;\n\"b; 1 − 2; c;\n\"d\";",
            "> 1 + 1;\n2\n> 3;",
        ] {
            certain(text, text);
        }
    }
}
