//! Formatting keeps the tree but for white space, and a second time changes nothing.

#![no_main]

use lasker_syntax::{SyntaxKind, format, parse};

/// The nodes and tokens in order.
fn shape(text: &str) -> Vec<(SyntaxKind, String)> {
    let elements = parse(text).syntax().descendants_with_tokens();
    let kept = elements.filter(|element| element.kind() != SyntaxKind::Whitespace);
    kept.map(|it| (it.kind(), it.as_token().map_or("", |token| token.text().trim_end()).to_owned()))
        .collect()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let formatted = format(text);
    assert_eq!(shape(text), shape(&formatted));
    assert_eq!(format(&formatted), formatted);
});
