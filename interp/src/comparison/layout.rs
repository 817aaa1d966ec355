//! Reads printed text back into the shapes that it shows: lines, generators and lists.

use std::iter::Peekable;

/// Lists nest no deeper than this; a deeper one is taken as plain lines.
const MAX_DEPTH: usize = 64;

/// A line without its margin.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    /// Where `text` starts in the output.
    pub offset: usize,
    margin: usize,
}

pub(super) struct Piece<'a> {
    pub first: Line<'a>,
    pub shape: Shape<'a>,
}

pub(super) enum Shape<'a> {
    Line,
    /// What stands after `I[1]=`, `I[2]=` and so on.
    Generators(Vec<&'a str>),
    /// Each entry's index as it is written, and its pieces.
    List(Vec<(&'a str, Vec<Piece<'a>>)>),
}

/// Leaves out empty lines, and those for which `is_remark` holds.
pub(super) fn read<'a>(output: &'a str, is_remark: impl Fn(&str) -> bool) -> Vec<Piece<'a>> {
    let mut end = 0;
    let lines = output.split_inclusive('\n').map(|line| {
        let margin = line.len() - line.trim_start().len();
        let offset = end + margin;
        end += line.len();
        Line { text: line.trim(), offset, margin }
    });
    let lines: Vec<_> =
        lines.filter(|line| !line.text.is_empty() && !is_remark(line.text)).collect();
    pieces(&mut lines.into_iter().peekable(), 0, 0)
}

type Lines<'a> = Peekable<std::vec::IntoIter<Line<'a>>>;

/// The pieces up to the first line whose margin is less than `margin`.
fn pieces<'a>(lines: &mut Lines<'a>, margin: usize, depth: usize) -> Vec<Piece<'a>> {
    let mut found = Vec::new();
    while let Some(first) = lines.next_if(|line| line.margin >= margin) {
        let shape = if let Some(index) = list_index(first.text).filter(|_| depth < MAX_DEPTH) {
            let mut entries = vec![(index, pieces(lines, first.margin + 1, depth + 1))];
            let goes_on = |line: &Line| {
                line.margin == first.margin
                    && list_index(line.text).is_some_and(|index| index != "1")
            };
            while let Some(index) = lines.next_if(goes_on).and_then(|line| list_index(line.text)) {
                entries.push((index, pieces(lines, first.margin + 1, depth + 1)));
            }
            Shape::List(entries)
        } else if let Some(text) = generator(first.text, 1) {
            let mut texts = vec![text];
            while let Some(text) =
                lines.peek().and_then(|line| generator(line.text, texts.len() + 1))
            {
                texts.push(text);
                lines.next();
            }
            Shape::Generators(texts)
        } else {
            Shape::Line
        };
        found.push(Piece { first, shape });
    }
    found
}

/// The `2` of `[2]:`.
fn list_index(line: &str) -> Option<&str> {
    line.strip_prefix('[')?.strip_suffix("]:").filter(|index| index.parse::<usize>().is_ok())
}

/// The `xy` of `I[2]=xy`, if `number` is 2.
fn generator(line: &str, number: usize) -> Option<&str> {
    let (label, text) = line.split_once("]=")?;
    (label.rsplit_once('[')?.1.parse() == Ok(number)).then_some(text)
}

impl<'a> Piece<'a> {
    pub(crate) fn generators(&self) -> Option<&[&'a str]> {
        if let Shape::Generators(texts) = &self.shape { Some(texts) } else { None }
    }

    /// The entries of a list, if each is a single piece.
    pub(crate) fn entries(&self) -> Option<Vec<&Self>> {
        let Shape::List(entries) = &self.shape else { return None };
        entries
            .iter()
            .map(|(_, pieces)| if let [only] = &pieces[..] { Some(only) } else { None })
            .collect()
    }
}
