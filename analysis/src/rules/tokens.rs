//! The tokens around a syntax error, where the tree's shape is only a guess.

use lasker_syntax::{Parse, SyntaxToken, TextRange, TextSize};

/// The token that holds the byte at `offset`. This takes no time linear in a list's length.
fn token_holding(parse: &Parse, offset: TextSize) -> Option<SyntaxToken> {
    let byte = (offset < TextSize::of(parse.text())).then(|| TextRange::at(offset, 1.into()))?;
    parse.syntax().covering_element(byte).into_token()
}

/// From the token that holds `offset` on, trivia included.
pub(super) fn tokens_after(parse: &Parse, offset: TextSize) -> impl Iterator<Item = SyntaxToken> {
    std::iter::successors(token_holding(parse, offset), |token| {
        token.next_token().or_else(|| token_holding(parse, token.text_range().end()))
    })
}

/// Backwards from the token that ends at or holds `offset`, trivia included.
pub(super) fn tokens_before(parse: &Parse, offset: TextSize) -> impl Iterator<Item = SyntaxToken> {
    let before = |offset: TextSize| token_holding(parse, offset.checked_sub(1.into())?);
    std::iter::successors(before(offset), move |token| before(token.text_range().start()))
}

/// The last token before `offset` that is not trivia.
pub(super) fn last_token_before(parse: &Parse, offset: TextSize) -> Option<SyntaxToken> {
    tokens_before(parse, offset).find(|token| !token.kind().is_trivia())
}
