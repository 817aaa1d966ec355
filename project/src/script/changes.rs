//! The next version of a script, at a cost that depends on the edit and not on the length.
//!
//! An edited rope shares most of its chunks with the one before. That shows where it has changed
//! without a look at the text, if the script is just the rope's text.

use std::ops::Range;
use std::sync::OnceLock;

use lasker_syntax::{TextRange, TextSize};
use ropey::Rope;

use super::{Part, Script, Segment, Span, text_range};

/// The rope that a script's came from, and where the two differ.
#[derive(Debug)]
pub(super) struct Origin {
    rope: Rope,
    unshared: (Range<usize>, Range<usize>),
}

impl Script {
    /// The same as [`Script::new`], for parts that come from this script's by an edit.
    pub fn edited(&self, parts: Vec<Part>) -> Self {
        let origin = self.verbatim().zip(whole_file(&parts)).and_then(|(old, new)| {
            let unshared = unshared(old, new);
            let has_return =
                new.byte_slice(unshared.1.clone()).chunks().any(|it| it.contains('\r'));
            (!has_return).then(|| Origin { rope: old.clone(), unshared })
        });
        if origin.is_none() {
            return Self::new(parts);
        }
        let all = 0..parts[0].text.len_bytes();
        let segment = Segment { span: Span { part: 0, bytes: all.clone() }, script: all };
        Self { text: OnceLock::new(), parts, segments: vec![segment], origin }
    }

    /// The one replacement that turns the text of `old` into this one's, unless they are equal.
    pub fn change_from(&self, old: &Self) -> Option<(TextRange, String)> {
        let Some((old, new)) = old.verbatim().zip(self.verbatim()) else {
            return difference(old.text(), self.text());
        };
        let (before, after) = match &self.origin {
            Some(origin) if origin.rope.is_instance(old) => origin.unshared.clone(),
            _ => unshared(old, new),
        };
        let start = TextSize::new(before.start as u32);
        let (old, new) =
            (String::from(old.byte_slice(before)), String::from(new.byte_slice(after)));
        difference(&old, &new).map(|(deleted, inserted)| (deleted + start, inserted))
    }

    /// The rope that the script is byte for byte, if there is one.
    fn verbatim(&self) -> Option<&Rope> {
        let rope = whole_file(&self.parts)?;
        // A CR ends a segment, and so can hide only at the end of the last.
        let ends_in_return =
            rope.bytes_at(rope.len_bytes()).reversed().take(2).any(|it| it == b'\r');
        (self.segments.len() == 1 && !ends_in_return).then_some(rope)
    }
}

/// The text of the only part, if all of it is code.
fn whole_file(parts: &[Part]) -> Option<&Rope> {
    let [Part { text, code, is_sage: false, .. }] = parts else { return None };
    matches!(&code[..], [all] if *all == (0..text.len_bytes())).then_some(text)
}

/// The bytes of each rope that lie between the chunks which both start and end with.
fn unshared(old: &Rope, new: &Rope) -> (Range<usize>, Range<usize>) {
    fn shared<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
        pairs.take_while(|&(one, other)| std::ptr::eq(one, other)).map(|(one, _)| one.len()).sum()
    }
    let start = shared(old.chunks().zip(new.chunks()));
    let [one, other] = [old, new].map(|rope| rope.chunks_at_byte(rope.len_bytes()).0.reversed());
    let same_end = shared(one.zip(other)).min(old.len_bytes().min(new.len_bytes()) - start);
    (start..old.len_bytes() - same_end, start..new.len_bytes() - same_end)
}

fn difference(old: &str, new: &str) -> Option<(TextRange, String)> {
    // Whole blocks compare as fast as memory can be read.
    const BLOCK: usize = 1024;
    let (one, other) = (old.as_bytes(), new.as_bytes());
    let blocks = one.chunks_exact(BLOCK).zip(other.chunks_exact(BLOCK));
    let mut start = BLOCK * blocks.take_while(|(a, b)| a == b).count();
    start += one[start..].iter().zip(&other[start..]).take_while(|(a, b)| a == b).count();
    while !old.is_char_boundary(start) {
        start -= 1;
    }
    let (one, other) = (&one[start..], &other[start..]);
    let blocks = one.rchunks_exact(BLOCK).zip(other.rchunks_exact(BLOCK));
    let mut same_end = BLOCK * blocks.take_while(|(a, b)| a == b).count();
    let bytes = one.iter().rev().skip(same_end).zip(other.iter().rev().skip(same_end));
    same_end += bytes.take_while(|(a, b)| a == b).count();
    while !old.is_char_boundary(old.len() - same_end) {
        same_end -= 1;
    }
    let deleted = text_range(start..old.len() - same_end);
    let inserted = &new[start..new.len() - same_end];
    (!deleted.is_empty() || !inserted.is_empty()).then(|| (deleted, inserted.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edited_script_equals_a_new_one() {
        let mut random = fastrand::Rng::with_seed(3);
        for lines in [0, 1, 40, 2000] {
            let mut rope = Rope::from_str(&"int é = 1;\n".repeat(lines));
            let mut old = Script::new(vec![Part::whole(rope.clone())]);
            for round in 0..200 {
                for _ in 0..random.usize(..3) {
                    let start = random.usize(..=rope.len_chars());
                    rope.remove(
                        start..rope.len_chars().min(start + [0, 1, 900][random.usize(..3)]),
                    );
                    let pieces = ["", "x", "²", "\n", &"long; ".repeat(400), "\r", "\r\n"];
                    rope.insert(start, pieces[random.usize(..if round < 150 { 5 } else { 7 })]);
                }
                let parts = vec![Part::whole(rope.clone())];
                let (edited, new) = (old.edited(parts.clone()), Script::new(parts));
                let change = edited.change_from(&old);
                assert!(round >= 150 || edited.text.get().is_none(), "the text was put together");
                let mut text = old.text().to_string();
                if let Some((deleted, inserted)) = change {
                    text.replace_range(Range::<usize>::from(deleted), &inserted);
                }
                assert!(text == **new.text() && edited.text() == new.text());
                let all = text_range(0..text.len());
                assert_eq!(edited.span(all), new.span(all));
                old = edited;
            }
        }
    }
}
