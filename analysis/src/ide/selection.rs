//! The ever larger pieces of code around the cursor, for "expand selection".

use lasker_syntax::SyntaxKind::*;
use lasker_syntax::{Parse, TextRange, TextSize};

use super::cursor;

/// The ranges around `offset`, from the smallest on. Each strictly contains the one before.
pub fn selection_ranges(parse: &Parse, offset: TextSize) -> Vec<TextRange> {
    let Some(token) = cursor::token_at(parse, offset) else { return Vec::new() };
    let one = TextSize::new(1);
    let inside = |range: TextRange| {
        (range.len() > one + one).then(|| TextRange::new(range.start() + one, range.end() - one))
    };
    let mut ranges = Vec::new();
    if token.kind() == String && token.text().ends_with('"') {
        ranges.extend(inside(token.text_range()));
    }
    ranges.extend((token.kind() != Whitespace).then(|| token.text_range()));
    for node in token.parent_ancestors() {
        let is_closed = || {
            node.last_token().is_some_and(|last| matches!(last.kind(), RParen | RBracket | RBrace))
        };
        if matches!(node.kind(), ArgList | ParamList | ParenExpr | VectorExpr | Block)
            && is_closed()
        {
            ranges.extend(inside(node.text_range()));
        }
        ranges.push(node.text_range());
    }
    let mut last = TextRange::empty(offset);
    ranges.retain(|&range| {
        range != last && range.contains_range(last) && std::mem::replace(&mut last, range) != range
    });
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_selection_grows_by_operands_and_brackets() {
        let text = "a; f(x + 2*yz, 1);";
        let ranges = selection_ranges(&lasker_syntax::parse(text), 12.into());
        let pieces: Vec<_> = ranges.iter().map(|&range| &text[range]).collect();
        assert_eq!(
            pieces,
            [
                "yz",
                "2*yz",
                "x + 2*yz",
                "x + 2*yz, 1",
                "(x + 2*yz, 1)",
                "f(x + 2*yz, 1)",
                "f(x + 2*yz, 1);",
                text
            ]
        );
    }
}
