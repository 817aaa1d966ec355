//! Comments as Python, Macaulay2 and TeX write them. Each becomes one stray token, so that its
//! words give no errors of their own. No text that Singular accepts is taken for one.

use crate::SyntaxKind::{self, *};
use crate::kind::lexeme::{lexeme, line_length};

/// The length of the comment that `text` starts with, where its first token has this length and
/// is `#`, `--` or `%`.
pub(super) fn foreign_comment(
    text: &str,
    length: usize,
    previous: SyntaxKind,
    in_block: bool,
) -> Option<usize> {
    let (sign, rest) = text.split_at(length);
    let starts_statement = matches!(previous, Semicolon | LBrace | RBrace);
    let is_comment = match sign {
        "#" if starts_statement => !is_list_of_arguments(rest) && !is_operand(rest),
        "--" | "%" if starts_statement => !is_operand(rest),
        "#" | "--" => rest.starts_with([' ', '\t']) && starts_with_word(rest),
        _ => false,
    };
    let line = is_comment.then(|| &text[..line_length(text)])?;
    // Singular finds the end of a block by its braces and quotes, whatever else it holds.
    let may_end_block = || line.contains(['{', '}']) || line.matches('"').count() % 2 == 1;
    (!in_block || !may_end_block()).then_some(line.len())
}

/// Whether a statement that starts with `#` may go on with `rest`.
fn is_list_of_arguments(rest: &str) -> bool {
    let is_ruler = ["---", "===", "***", "+++"].iter().any(|it| rest.trim_start().starts_with(it));
    let goes_on = match lexeme(rest.trim_start()) {
        Some((Ident | Int | Fraction | Real | Monomial | String | Not | Stray, _)) | None => false,
        Some((kind, _)) => !kind.is_keyword(),
    };
    goes_on && !is_ruler
}

/// As in Magma's `#L;` and C's `--i;`.
fn is_operand(rest: &str) -> bool {
    matches!(lexeme(rest), Some((Ident, length)) if rest[length..].starts_with([';', ')']))
}

fn starts_with_word(rest: &str) -> bool {
    match lexeme(rest.trim_start_matches([' ', '\t'])) {
        Some((kind, _)) => kind == Ident || kind.is_keyword(),
        None => false,
    }
}
