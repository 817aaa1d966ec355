//! Formatting as small edits, so that cursors, marks and line ends elsewhere stay as they are.

use lasker_syntax::{SyntaxKind, TextRange, TextSize, tokenize};

use crate::Edit;

/// The edits that format `text`, in order. Each replaces white space by white space.
pub fn formatting_edits(text: &str) -> Vec<Edit> {
    let formatted = lasker_syntax::format(text);
    let changed =
        gaps(text).zip(gaps(&formatted)).filter(|&(old, new)| text[old] != formatted[new]);
    let edits = changed.map(|(old, new)| {
        let same = text[old]
            .bytes()
            .zip(formatted[new].bytes())
            .take_while(|(old, new)| old == new)
            .count();
        let range = TextRange::new(old.start() + TextSize::new(same as u32), old.end());
        Edit { range, text: formatted[new][same..].to_owned() }
    });
    edits.collect()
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
}
