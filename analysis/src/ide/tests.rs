//! Every feature at the cursor of a script that is being typed, or has been damaged.

use lasker_syntax::{TextRange, TextSize};

use super::fixture::{Fixture, edited};
use super::*;

const SCRIPT: &str = r#"LIB "shapes.lib"; // é
newstruct("pt", "int a"); pt p; p.a = Shapes::area(1, 2);
ring r = (0, t), (x, y), (c, dp); ideal I = 3x2y, 1/2t; qring q = std(I);
proc f(int n, list #) "😀" { for (int i = 1; i < n; i++) { setring r; } return(`"n"`); }
example { f(1); }
if (1) { poly g = imap(r, I)[1]^2; } else { /* c */ }
"#;

fn ask_everything(text: &str, offset: usize) {
    let fixture = Fixture::new(text);
    let (document, offset) = (fixture.document(), TextSize::new(offset as u32));
    let all = TextRange::up_to(TextSize::of(text));
    let mut ranges = selection_ranges(document.parse, offset);
    let surroundings = Surroundings { start: 0.into(), library_files: &Vec::new };
    if let Some(found) = completions(document, offset, &surroundings) {
        assert!(found.range.end() == offset && !text[found.range].contains('\n'), "{text}");
        ranges.extend(found.items.iter().filter_map(|item| Some(item.import.as_ref()?.range)));
    }
    if let Some(help) = signature_help(document, offset) {
        assert!(help.active < help.signatures.len(), "{text}");
    }
    ranges.extend(hover(document, offset).map(|(range, _)| range));
    ranges
        .extend(definition(document, offset).filter(|it| it.library.is_none()).map(|it| it.range));
    ranges.extend(occurrences(document, offset).iter().map(|it| it.range));
    ranges.extend(library_links(document).iter().map(|(range, _)| range));
    ranges.extend(folds(document.parse).iter().map(|it| it.range));
    ranges.extend(outline(document.parse).iter().map(|it| it.range));
    ranges.extend(semantic_tokens(document, all).iter().map(|it| it.range));
    ranges.extend(ring_hints(document, all).iter().map(|&(end, _)| TextRange::empty(end)));
    assert!(
        ranges.into_iter().all(|range| text.get(std::ops::Range::<usize>::from(range)).is_some()),
        "{text}"
    );
    if let Ok(edits) = rename(document, offset, "fresh") {
        assert!(edits.is_sorted_by(|one, next| one.range.end() <= next.range.start()), "{text}");
    }
    assert_eq!(edited(text, &formatting_edits(text)), lasker_syntax::format(text));
}

#[test]
fn after_each_keystroke() {
    for (end, _) in SCRIPT.char_indices() {
        ask_everything(&SCRIPT[..end], end);
    }
}

#[test]
fn with_any_one_character_missing() {
    for (start, character) in SCRIPT.char_indices() {
        ask_everything(
            &[&SCRIPT[..start], &SCRIPT[start + character.len_utf8()..]].concat(),
            start,
        );
    }
}
