//! The tree holds every byte, and a reparse after an edit equals a fresh parse.
//!
//! An input is `before|deleted|inserted|after` with a NUL for each `|`. Missing parts are empty, so
//! any script is a valid seed.

#![no_main]

use lasker_syntax::{TextRange, TextSize, parse};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut parts = input.splitn(4, '\0');
    let [before, deleted, inserted, after] = std::array::from_fn(|_| parts.next().unwrap_or(""));
    let (old, new) = ([before, deleted, after].concat(), [before, inserted, after].concat());
    let parsed = parse(&old);
    assert_eq!(parsed.syntax().to_string(), old);
    assert!(
        parsed
            .errors()
            .iter()
            .all(|error| old.get(error.range.start().into()..error.range.end().into()).is_some())
    );
    let range = TextRange::at(TextSize::of(before), TextSize::of(deleted));
    assert_eq!(parsed.reparse(range, inserted), parse(&new));
});
