//! Any text, read as a Jupyter file and as Markdown, gives an error or a script whose every place
//! maps back into a cell.
//!
//! The readers belong to the binary, so their files are included by path.

#![no_main]
#![allow(dead_code, reason = "only the reading part of the included files is called")]

#[path = "../../server/src/notebook/cell.rs"]
mod cell;
#[path = "../../server/src/notebook/fences.rs"]
mod fences;
#[path = "../../server/src/notebook/ipynb.rs"]
mod ipynb;
#[path = "../../server/src/json.rs"]
mod json;
#[path = "../../server/src/script.rs"]
mod script;

use script::{Part, Script, text_range};

fn check(parts: Vec<Part>) {
    let script = Script::new(parts);
    for (start, character) in script.text().char_indices() {
        let span = script.span(text_range(start..start + character.len_utf8())).unwrap();
        let source = String::from(script.parts()[span.part].text.byte_slice(span.bytes));
        // Line ends and a last `;` may have been added.
        assert!(source == character.to_string() || matches!(character, '\n' | ';'));
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(cells) = ipynb::read(text) {
        check(cells.into_iter().map(|(part, _)| part).collect());
    }
    check(vec![Part { code: fences::blocks(text).concat(), ..Part::whole(text.into()) }]);
});
