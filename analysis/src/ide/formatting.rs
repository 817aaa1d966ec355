//! Formatting as small edits, so that cursors, marks and line ends elsewhere stay as they are.

use lasker_syntax::{Parse, SyntaxKind, TextRange, TextSize, tokenize};

use crate::Edit;

/// An editor applies each edit by itself, and each takes a thousand bytes on its way there.
const MOST_EDITS: usize = 2000;

/// The edits that format `text`, in order. Each replaces white space by white space, unless there
/// would be thousands: then neighbours are joined into one.
pub fn formatting_edits(text: &str) -> Vec<Edit> {
    formatting_edits_within(&lasker_syntax::parse(text), TextRange::up_to(TextSize::of(text)))
}

/// Those of the [`formatting_edits`] that end in `range`, or at its end.
pub fn formatting_edits_within(parse: &Parse, range: TextRange) -> Vec<Edit> {
    let (text, formatted) = (parse.text(), parse.format());
    let changes = || {
        let pairs = gaps(text).zip(gaps(&formatted));
        pairs.filter(|&(old, new)| {
            range.contains_inclusive(old.end()) && text[old] != formatted[new]
        })
    };
    let joined = changes().count().div_ceil(MOST_EDITS);
    let (mut changes, mut edits) = (changes(), Vec::new());
    while let Some(first) = changes.next() {
        let last = changes.by_ref().take(joined - 1).last().unwrap_or(first);
        let pairs = text[first.0].bytes().zip(formatted[first.1].bytes());
        let same = TextSize::new(pairs.take_while(|(old, new)| old == new).count() as u32);
        let new = TextRange::new(first.1.start() + same, last.1.end());
        edits.push(Edit::replace(
            TextRange::new(first.0.start() + same, last.0.end()),
            &formatted[new],
        ));
    }
    edits
}

/// The white space before each token and after the last. A comment's trailing spaces count too.
fn gaps(text: &str) -> impl Iterator<Item = TextRange> {
    let tokens = tokenize(text).filter(|token| token.kind != SyntaxKind::Whitespace);
    let words = tokens.map(|token| match token.kind {
        SyntaxKind::LineComment => TextRange::at(
            token.range.start(),
            TextSize::of(text[token.range].trim_end_matches([' ', '\t'])),
        ),
        _ => token.range,
    });
    let ends = words.chain([TextRange::empty(TextSize::of(text))]);
    ends.scan(TextSize::new(0), |start, word| {
        Some(TextRange::new(std::mem::replace(start, word.end()), word.start()))
    })
}

#[cfg(test)]
mod tests {
    use super::super::fixture::edited;
    use super::*;

    #[test]
    fn the_edits_give_the_formatted_text_and_touch_no_token() {
        let text = "\n int a=1;   // é  \nif (a) {\nb;\n}";
        let edits = formatting_edits(text);
        assert_eq!(edited(text, &edits), "int a = 1; // é\nif (a) {\n  b;\n}\n");
        assert!(edits.iter().all(|edit| text[edit.range].trim().is_empty()));
        assert!(formatting_edits("int a = 1;\n").is_empty());
    }

    #[test]
    fn many_edits_are_joined() {
        let text = format!("a=1;\n{}y;\nb=2;\n", "x+".repeat(3 * MOST_EDITS));
        let edits = formatting_edits(&text);
        assert!(edits.len() <= MOST_EDITS);
        assert_eq!(edited(&text, &edits), lasker_syntax::format(&text));
        let line = TextRange::new(5.into(), TextSize::of(&text) - TextSize::new(6));
        let edits = formatting_edits_within(&lasker_syntax::parse(&text), line);
        assert_eq!(edited(&text, &edits), text.replace('+', " + "));
    }
}
