//! Any text, read as a Jupyter file and as Markdown, gives an error or a script whose every place
//! maps back into a cell.

#![no_main]

use lasker_project::notebook::Format;
use lasker_project::script::{Script, text_range};

fn check(script: &Script) {
    for (start, character) in script.text().char_indices() {
        // Sage's own first line stands in no cell.
        let Some(span) = script.span(text_range(start..start + character.len_utf8())) else {
            assert!(script.parts().iter().any(|part| part.is_sage) && start < 20);
            continue;
        };
        let source = String::from(script.parts()[span.part].text.byte_slice(span.bytes));
        // Line ends and a last `;` may have been added.
        assert!(source == character.to_string() || matches!(character, '\n' | ';'));
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    for format in [Format::Jupyter, Format::Markdown] {
        if let Ok((script, _)) = format.read(text) {
            check(&script);
        }
    }
});
