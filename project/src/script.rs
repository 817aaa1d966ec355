//! A script as the parser sees it, assembled from the texts that the user edits.
//!
//! A *part* is one such text: a file, or a cell of a notebook. All of it may be code, or only some
//! ranges, such as the fenced blocks of Markdown. The script is those ranges in order, with LF line
//! ends. Every feature works on the script and maps its positions back through here, so none of
//! them knows of notebooks or line ends.

mod changes;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use lasker_syntax::{TextRange, TextSize};
use ropey::{Rope, RopeSlice};

/// A file, or a cell of a notebook.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    pub text: Rope,
    /// The cell's number in its notebook, from 1.
    pub cell: Option<usize>,
    /// The bytes of `text` that are Singular code, in order.
    pub code: Vec<Range<usize>>,
    /// The bytes of that code in which its author expects an error.
    pub may_fail: Vec<Range<usize>>,
    /// Whether it is a `%%singular` cell, whose last statement may lack its `;`.
    pub is_sage: bool,
}

/// Bytes of one part.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    pub part: usize,
    pub bytes: Range<usize>,
}

/// A run of the script that stands byte for byte in a part, but for its line end.
#[derive(Debug)]
struct Segment {
    span: Span,
    script: Range<usize>,
}

#[derive(Debug)]
pub struct Script {
    /// Left for its first use where it is just the text of the only part.
    text: OnceLock<Arc<str>>,
    parts: Vec<Part>,
    segments: Vec<Segment>,
    origin: Option<changes::Origin>,
}

/// What Sage has run before any cell.
const SAGE_PREAMBLE: &str = "LIB \"general.lib\";\n";

pub fn text_range(bytes: Range<usize>) -> TextRange {
    TextRange::new(TextSize::new(bytes.start as u32), TextSize::new(bytes.end as u32))
}

impl Part {
    /// A text that is code from start to end.
    pub fn whole(text: Rope) -> Self {
        let all = 0..text.len_bytes();
        Self { text, cell: None, code: vec![all], may_fail: Vec::new(), is_sage: false }
    }

    /// A script as an editor holds it, which may have left its byte-order mark in.
    pub fn without_mark(text: Rope) -> Self {
        let all = if text.get_char(0) == Some('\u{FEFF}') { 3 } else { 0 }..text.len_bytes();
        Self { code: vec![all], ..Self::whole(text) }
    }

    /// The line and the column in characters, both from 1.
    pub fn line_and_column(&self, byte: usize) -> (usize, usize) {
        let index = self.text.byte_to_char(byte);
        let line = self.text.char_to_line(index);
        (line + 1, index - self.text.line_to_char(line) + 1)
    }

    /// How the first line ends; new lines are written the same way.
    pub fn line_end(&self) -> &'static str {
        let line = self.text.line(0);
        let mut backwards = line.bytes_at(line.len_bytes()).reversed();
        match (backwards.next(), backwards.next()) {
            (Some(b'\n'), Some(b'\r')) => "\r\n",
            (Some(b'\r'), _) => "\r",
            _ => "\n",
        }
    }
}

impl Script {
    pub fn plain(text: &str) -> Self {
        Self::new(vec![Part::whole(Rope::from_str(text))])
    }

    pub fn new(parts: Vec<Part>) -> Self {
        let length = parts.iter().flat_map(|part| &part.code).map(|code| code.len() + 1).sum();
        let mut text = String::with_capacity(length);
        let mut segments: Vec<Segment> = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            for range in &part.code {
                // Without a line end, a comment would run on into the next cell.
                if let Some(last) = segments.last_mut()
                    && (last.script.is_empty() || !text.ends_with('\n'))
                {
                    text.push('\n');
                    last.script.end += 1;
                }
                if part.is_sage && segments.is_empty() {
                    text.push_str(SAGE_PREAMBLE);
                }
                let from = text.len();
                append(
                    &mut text,
                    &mut segments,
                    index,
                    range.start,
                    part.text.byte_slice(range.clone()),
                );
                if let Some(last) = segments.last_mut()
                    && part.is_sage
                    && !text[from..].trim_end().ends_with(';')
                {
                    text.push_str("\n;");
                    last.script.end = text.len();
                }
            }
        }
        Self { text: OnceLock::from(Arc::from(text)), parts, segments, origin: None }
    }

    pub fn text(&self) -> &Arc<str> {
        self.text.get_or_init(|| String::from(&self.parts[0].text).into())
    }

    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Where a range of the script stands. One that runs on into another part is cut at the end
    /// of its first. `None` if it lies before all code of the parts.
    pub fn span(&self, range: TextRange) -> Option<Span> {
        let (start, end) = (usize::from(range.start()), usize::from(range.end()));
        let first = self.segments.partition_point(|s| s.script.start <= start).checked_sub(1)?;
        let part = self.segments[first].span.part;
        let after = self.segments.partition_point(|s| s.script.start < end && s.span.part <= part);
        let last = after.saturating_sub(1).max(first);
        Some(Span { part, bytes: self.segments[first].byte(start)..self.segments[last].byte(end) })
    }

    /// The script's offset for a byte of a part, if that is in its code.
    pub fn offset(&self, part: usize, byte: usize) -> Option<TextSize> {
        let segment = self.segment_before(part, byte)?;
        (segment.span.part == part && byte <= segment.span.bytes.end).then(|| segment.offset(byte))
    }

    /// Like `offset`, but a byte outside the code stands for the end of the code before it.
    pub fn nearest_offset(&self, part: usize, byte: usize) -> TextSize {
        match self.segment_before(part, byte) {
            // The end of a cell lies after the `;` that it implies.
            Some(segment)
                if self.parts[segment.span.part].is_sage
                    && byte >= segment.span.bytes.end
                    && !segment.span.bytes.is_empty() =>
            {
                TextSize::new(segment.script.end as u32)
            }
            Some(segment) if segment.span.part == part => segment.offset(byte),
            Some(segment) => TextSize::new(segment.script.end as u32),
            None => TextSize::new(0),
        }
    }

    fn segment_before(&self, part: usize, byte: usize) -> Option<&Segment> {
        let before = |s: &Segment| (s.span.part, s.span.bytes.start) <= (part, byte);
        self.segments[..self.segments.partition_point(before)].last()
    }

    /// Whether the author expects an error at this range.
    pub fn may_fail(&self, range: TextRange) -> bool {
        self.span(range).is_some_and(|span| {
            self.parts[span.part].may_fail.iter().any(|code| code.contains(&span.bytes.start))
        })
    }

    /// An edit of the script as an edit of a part, with that part's line ends.
    pub fn edit(&self, range: TextRange, insert: &str) -> Option<(Span, String)> {
        let span = self.span(range)?;
        let insert = insert.replace('\n', self.parts[span.part].line_end());
        Some((span, insert))
    }
}

/// Appends `code`, which starts at `start` in its part, with each CRLF and CR turned into LF.
fn append(
    text: &mut String,
    segments: &mut Vec<Segment>,
    part: usize,
    start: usize,
    code: RopeSlice,
) {
    // Where the open segment begins, in the part and in the script.
    let (mut byte, mut from) = (start, text.len());
    let mut close = |end: usize, text: &String| {
        segments.push(Segment { span: Span { part, bytes: byte..end }, script: from..text.len() });
        (byte, from) = (end, text.len());
    };
    let (mut done, mut is_closed) = (start, false);
    // No chunk of a rope ends between CR and LF.
    for chunk in code.chunks() {
        let mut rest = chunk;
        while let Some(at) = memchr::memchr(b'\r', rest.as_bytes()) {
            text.push_str(&rest[..at]);
            text.push('\n');
            let length = at + if rest[at..].starts_with("\r\n") { 2 } else { 1 };
            (rest, done, is_closed) = (&rest[length..], done + length, true);
            close(done, text);
        }
        text.push_str(rest);
        done += rest.len();
        is_closed &= rest.is_empty();
    }
    if !is_closed {
        close(done, text);
    }
}

impl Segment {
    fn byte(&self, offset: usize) -> usize {
        if offset >= self.script.end {
            return self.span.bytes.end;
        }
        (self.span.bytes.start + offset - self.script.start).min(self.span.bytes.end)
    }

    fn offset(&self, byte: usize) -> TextSize {
        let inside = byte.min(self.span.bytes.end) - self.span.bytes.start;
        TextSize::new((self.script.start + inside).min(self.script.end) as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn range(start: u32, end: u32) -> TextRange {
        TextRange::new(start.into(), end.into())
    }

    #[test]
    fn line_ends_become_lf_and_map_back() {
        let script = Script::plain("a;\r\nb;\rc;\r\n");
        assert_eq!(&**script.text(), "a;\nb;\nc;\n");
        assert_eq!(script.span(range(3, 5)).unwrap().bytes, 4..6);
        assert_eq!(script.span(range(0, 3)).unwrap().bytes, 0..4);
        assert_eq!(script.span(range(9, 9)).unwrap().bytes, 11..11);
        assert_eq!(script.offset(0, 7), Some(6.into()));
        assert_eq!(script.edit(range(0, 0), "x;\n").unwrap().1, "x;\r\n");
    }

    #[test]
    fn line_ends_map_back_across_the_chunks_of_a_long_text() {
        let script = Script::plain(&"ab;\r\n".repeat(5000));
        assert_eq!(**script.text(), "ab;\n".repeat(5000));
        assert!(
            (0..5000)
                .all(|line| script.offset(0, 5 * line + 1) == Some((4 * line as u32 + 1).into()))
        );
    }

    #[test]
    fn cells_are_joined_by_line_ends() {
        let cells = ["a; // c", "", "b;"].map(|text| Part::whole(text.into()));
        let script = Script::new(cells.into());
        assert_eq!(&**script.text(), "a; // c\n\nb;");
        assert_eq!(script.span(range(9, 10)), Some(Span { part: 2, bytes: 0..1 }));
        assert_eq!(script.span(range(3, 11)), Some(Span { part: 0, bytes: 3..7 }));
        assert_eq!(script.offset(1, 0), Some(8.into()));
    }

    #[test]
    fn prose_between_blocks_has_no_offset() {
        let part = Part { code: vec![2..5, 7..10], ..Part::whole("x\na;\ny\nb;\n".into()) };
        let script = Script::new(vec![part]);
        assert_eq!(&**script.text(), "a;\nb;\n");
        assert_eq!((script.offset(0, 0), script.offset(0, 6)), (None, None));
        assert_eq!(script.nearest_offset(0, 6), 3.into());
        assert_eq!(script.parts()[0].line_and_column(8), (4, 2));
    }
}
