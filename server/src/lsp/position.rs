//! Lines and columns as the client counts them, to bytes and back.

use ropey::Rope;
use tower_lsp_server::ls_types::{
    Position, PositionEncodingKind, Range, TextDocumentContentChangeEvent,
};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Columns {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Columns {
    /// The first of the client's choices that exists.
    pub(super) fn negotiate(offered: &[PositionEncodingKind]) -> Self {
        let known = |kind| {
            [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|own| own.kind() == kind)
        };
        offered.iter().cloned().find_map(known).unwrap_or_default()
    }

    pub(super) fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    /// The units of the text before the character at `index`.
    fn before(self, text: &Rope, index: usize) -> usize {
        match self {
            Self::Utf8 => text.char_to_byte(index),
            Self::Utf16 => text.char_to_utf16_cu(index),
            Self::Utf32 => index,
        }
    }

    /// A position past the end of its line or of the text stands for that end, and one inside a
    /// character for its start.
    fn char_index(self, text: &Rope, position: Position) -> usize {
        let Some(line) = text.get_line(position.line as usize) else { return text.len_chars() };
        let start = text.line_to_char(position.line as usize);
        let line_end = line
            .bytes_at(line.len_bytes())
            .reversed()
            .take_while(|byte| b"\r\n".contains(byte))
            .count();
        let last = self.before(text, start + line.len_chars() - line_end);
        let unit = self.before(text, start).saturating_add(position.character as usize).min(last);
        match self {
            Self::Utf8 => text.byte_to_char(unit),
            Self::Utf16 => text.utf16_cu_to_char(unit),
            Self::Utf32 => unit,
        }
    }

    pub(crate) fn byte(self, text: &Rope, position: Position) -> usize {
        text.char_to_byte(self.char_index(text, position))
    }

    pub(crate) fn position(self, text: &Rope, byte: usize) -> Position {
        let index = text.byte_to_char(byte.min(text.len_bytes()));
        let line = text.char_to_line(index);
        let column = self.before(text, index) - self.before(text, text.line_to_char(line));
        Position::new(line as u32, column as u32)
    }

    pub(crate) fn range(self, text: &Rope, bytes: std::ops::Range<usize>) -> Range {
        Range::new(self.position(text, bytes.start), self.position(text, bytes.end))
    }

    pub(crate) fn apply(self, text: &mut Rope, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            *text = Rope::from_str(&change.text);
            return;
        };
        let (start, end) = (self.char_index(text, range.start), self.char_index(text, range.end));
        text.remove(start.min(end)..start.max(end));
        text.insert(start.min(end), &change.text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_as_agreed_and_stop_at_the_line_end() {
        let text = Rope::from_str("a\r\né😀x\rb");
        for (columns, of_x) in [(Columns::Utf8, 6), (Columns::Utf16, 3), (Columns::Utf32, 2)] {
            assert_eq!(columns.position(&text, 9), Position::new(1, of_x));
            assert_eq!(columns.byte(&text, Position::new(1, of_x)), 9);
            assert_eq!(columns.byte(&text, Position::new(1, of_x - 1)), 5);
            assert_eq!(columns.byte(&text, Position::new(0, u32::MAX)), 1);
            assert_eq!(columns.byte(&text, Position::new(9, 0)), 12);
        }
    }
}
