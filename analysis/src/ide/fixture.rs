//! A document for tests. `‸` in its text marks the cursor, and `shapes.lib` is on disk.

use std::sync::Arc;

use lasker_syntax::{Parse, TextSize};

use super::Document;
use crate::{Analysis, Edit, FileKind, Libraries, Library, analyze};

const SHAPES: &str = r#"version="1";
info="LIBRARY: shapes.lib  Rectangles";
proc area(int width, int height)
"RETURN: the area"
{ return(width * height); }
static proc secret() {}
"#;

pub(super) struct Fixture {
    pub(super) cursor: TextSize,
    text: String,
    parse: Parse,
    analysis: Analysis,
}

struct Shapes;

impl Libraries for Shapes {
    fn find(&self, name: &str) -> Option<Arc<Library>> {
        (name == "shapes.lib").then(|| Arc::new(Library::scan("/shapes.lib".into(), SHAPES.into())))
    }
}

impl Fixture {
    pub(super) fn new(marked: &str) -> Self {
        let cursor = TextSize::new(marked.find('‸').unwrap_or(0) as u32);
        let text = marked.replace('‸', "");
        let parse = lasker_syntax::parse(&text);
        Self { cursor, analysis: analyze(&parse, FileKind::Script, &Shapes), text, parse }
    }

    pub(super) fn document(&self) -> Document<'_> {
        Document { text: &self.text, parse: &self.parse, analysis: &self.analysis }
    }
}

pub(super) fn edited(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    }
    text
}
