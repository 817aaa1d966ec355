//! Every byte lands in exactly one token, and no token is empty or splits a character.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut end = 0;
    for token in lasker_syntax::tokenize(text) {
        assert_eq!(usize::from(token.range.start()), end);
        assert!(!text[token.range].is_empty());
        end = token.range.end().into();
    }
    assert_eq!(end, text.len());
});
