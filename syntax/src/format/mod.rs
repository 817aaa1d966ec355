//! The formatter. It sets indentation and spaces, and leaves the line breaks to the author, who
//! knows where the rows of a matrix or the generators of an ideal end.

mod indentation;
mod lines;
mod spacing;
#[cfg(test)]
mod tests;

use crate::SyntaxKind::*;
use crate::{SyntaxElement, SyntaxError, SyntaxToken, WalkEvent, parse, tokenize};
use indentation::Indentation;
use lines::Lines;
use spacing::Space;

/// Formats a script or a library. Only the white space between tokens changes.
///
/// A text with a syntax error is refused with the first one: after a lost quote, what looks like
/// code may be the inside of a string.
pub fn format(text: &str) -> Result<std::string::String, SyntaxError> {
    let parse = parse(text);
    if let Some(error) = parse.errors().first() {
        return Err(error.clone());
    }
    let mut formatter = Formatter {
        text,
        lines: Lines::new(if text.contains("\r\n") { "\r\n" } else { "\n" }),
        indentation: Indentation::default(),
        previous: None,
        comment_column: None,
    };
    for event in parse.syntax().preorder_with_tokens() {
        match event {
            WalkEvent::Enter(SyntaxElement::Node(node)) => formatter.indentation.enter(&node),
            WalkEvent::Leave(SyntaxElement::Node(node)) => formatter.indentation.leave(&node),
            WalkEvent::Enter(SyntaxElement::Token(token)) if token.kind() != Whitespace => {
                formatter.write(token);
            }
            _ => {}
        }
    }
    let ends_line = formatter.previous.is_some_and(|last| last.kind() != EndOfScript);
    let formatted = formatter.lines.finish(ends_line);
    // The rules keep tokens apart. Should one ever fail, the meaning matters more than the looks.
    Ok(if words(text).eq(words(&formatted)) { formatted } else { text.to_owned() })
}

fn words(text: &str) -> impl Iterator<Item = (crate::SyntaxKind, &str)> {
    let tokens = tokenize(text).filter(|token| token.kind != Whitespace);
    tokens.map(|token| (token.kind, text[token.range].trim_end()))
}

struct Formatter<'a> {
    text: &'a str,
    lines: Lines,
    indentation: Indentation,
    previous: Option<SyntaxToken>,
    /// Where the last comment after code stood in the input, while comments below continue it.
    comment_column: Option<usize>,
}

impl Formatter<'_> {
    fn write(&mut self, token: SyntaxToken) {
        let start = usize::from(token.text_range().start());
        let gap =
            &self.text[self.previous.as_ref().map_or(0, |it| it.text_range().end().into())..start];
        let breaks = gap.matches('\n').count().max(usize::from(gap.contains('\r')));
        let comment_column = self.comment_column.take();
        let column =
            (token.kind() == LineComment).then(|| lines::last_line_width(&self.text[..start]));
        match &self.previous {
            None => {}
            Some(previous) if spacing::keeps_gap(previous, &token) => self.lines.push(gap),
            Some(_) if breaks == 1 && column.is_some() && column == comment_column => {
                self.lines.continue_comment();
                self.comment_column = column;
            }
            Some(_) if breaks > 0 => {
                let most = if self.indentation.is_top_level() { 3 } else { 2 };
                self.lines.break_line(breaks.min(most), self.indentation.of(&token));
            }
            Some(_) if column.is_some() => {
                self.lines.start_comment();
                self.comment_column = column;
            }
            Some(previous) => self.lines.push(match spacing::between(previous, &token) {
                Space::One => " ",
                Space::IfWritten if !gap.is_empty() => " ",
                Space::Padding if !gap.is_empty() => gap,
                Space::Padding => " ",
                Space::None | Space::IfWritten => "",
            }),
        }
        self.indentation.place(&token, &self.lines, breaks > 0);
        self.lines.push(without_trailing_space(&token));
        self.previous = Some(token);
    }
}

/// A backslash at the very end of a line would join the next line to a comment.
fn without_trailing_space(token: &SyntaxToken) -> &str {
    let trimmed = token.text().trim_end_matches([' ', '\t']);
    if token.kind() == LineComment && !trimmed.ends_with('\\') { trimmed } else { token.text() }
}
