//! The tokens around a syntax error, where the tree's shape is only a guess.

use lasker_syntax::{Parse, SyntaxToken, TextSize};

/// From the token that holds `offset` on, trivia included.
pub(super) fn tokens_after(parse: &Parse, offset: TextSize) -> impl Iterator<Item = SyntaxToken> {
    std::iter::successors(parse.token_holding(offset), |token| {
        token.next_token().or_else(|| parse.token_holding(token.text_range().end()))
    })
}

/// Backwards from the token that ends at or holds `offset`, trivia included.
pub(super) fn tokens_before(parse: &Parse, offset: TextSize) -> impl Iterator<Item = SyntaxToken> {
    let before = |offset: TextSize| parse.token_holding(offset.checked_sub(1.into())?);
    std::iter::successors(before(offset), move |token| before(token.text_range().start()))
}

/// The last token before `offset` that is not trivia.
pub(super) fn last_token_before(parse: &Parse, offset: TextSize) -> Option<SyntaxToken> {
    tokens_before(parse, offset).find(|token| !token.kind().is_trivia())
}
