//! The formatter. It sets indentation and spaces, and leaves the line breaks to the author, who
//! knows where the rows of a matrix or the generators of an ideal end.

mod indentation;
mod lines;
mod spacing;
#[cfg(test)]
mod tests;

use crate::SyntaxKind::*;
use crate::{Parse, SyntaxElement, SyntaxNode, SyntaxToken, WalkEvent, parse, tokenize};
use indentation::Indentation;
use lines::Lines;
use spacing::Space;

/// Formats a script or a library. Only the white space between tokens changes, and a top-level
/// statement with a syntax error stays as it is.
pub fn format(text: &str) -> std::string::String {
    parse(text).format()
}

impl Parse {
    /// The text as [`format()`] gives it.
    pub fn format(&self) -> std::string::String {
        format_parsed(self)
    }
}

fn format_parsed(parse: &Parse) -> std::string::String {
    let text = parse.text();
    let mut formatter = Formatter {
        text,
        lines: Lines::new(if text.contains("\r\n") { "\r\n" } else { "\n" }),
        indentation: Indentation::default(),
        previous: None,
        comment_column: None,
    };
    let mut errors = parse.errors().iter().map(|error| error.range).peekable();
    let mut may_be_in_string = false;
    for element in parse.syntax().children_with_tokens() {
        let range = element.text_range();
        let mut is_faulty = false;
        while errors
            .next_if(|error| error.start() < range.end() || error.end() == range.end())
            .is_some()
        {
            is_faulty = true;
        }
        may_be_in_string |= is_faulty && element.as_node().is_some_and(may_have_lost_quote);
        match element {
            SyntaxElement::Token(token) if token.kind() == Whitespace => {}
            SyntaxElement::Token(token) if is_faulty || may_be_in_string => formatter.copy(token),
            SyntaxElement::Token(token) => formatter.write(token),
            SyntaxElement::Node(node) if is_faulty || may_be_in_string => {
                formatter.copy_node(&node)
            }
            SyntaxElement::Node(node) => formatter.write_node(&node),
        }
    }
    let formatted = formatter.finish();
    // Where new white space would change a token, as inside a string that never ends, nothing changes.
    if words(text).eq(words(&formatted)) { formatted } else { text.to_owned() }
}

/// After a lost quote, strings hold code and so span lines, and what looks like code is text.
fn may_have_lost_quote(statement: &SyntaxNode) -> bool {
    let mut tokens = statement.descendants_with_tokens().filter_map(SyntaxElement::into_token);
    tokens.any(|token| {
        let is_help = token.parent().is_some_and(|parent| parent.kind() == ProcDef);
        token.kind() == String && token.text().contains('\n') && !is_help
    })
}

fn words(text: &str) -> impl Iterator<Item = (crate::SyntaxKind, &str)> {
    let tokens = tokenize(text).filter(|token| token.kind != Whitespace);
    tokens.map(|token| match token.kind {
        LineComment => (LineComment, text[token.range].trim_end()),
        kind => (kind, &text[token.range]),
    })
}

struct Formatter<'a> {
    text: &'a str,
    lines: Lines,
    indentation: Indentation,
    previous: Option<SyntaxToken>,
    /// Where the last comment after code stood in the input, while comments below continue it.
    comment_column: Option<usize>,
}

impl<'a> Formatter<'a> {
    fn write_node(&mut self, node: &SyntaxNode) {
        let mut walk = node.preorder_with_tokens();
        while let Some(event) = walk.next() {
            match event {
                // The text of `x -> { … }` is the name of the procedure, which a script can print.
                WalkEvent::Enter(SyntaxElement::Node(node)) if node.kind() == LambdaExpr => {
                    walk.skip_subtree();
                    self.write_verbatim(&node);
                }
                WalkEvent::Enter(SyntaxElement::Node(node)) => self.indentation.enter(&node),
                WalkEvent::Leave(SyntaxElement::Node(node)) => self.indentation.leave(&node),
                WalkEvent::Enter(SyntaxElement::Token(token)) if token.kind() != Whitespace => {
                    self.write(token)
                }
                _ => {}
            }
        }
    }

    /// Places a node like a token, and leaves its inside alone.
    fn write_verbatim(&mut self, node: &SyntaxNode) {
        let Some(first) = node.first_token() else { return };
        let starts_line = self.separate(&first);
        self.indentation.align(&self.lines, !starts_line);
        self.lines.push(&self.text[node.text_range()]);
        self.previous = node.last_token();
    }

    fn copy_node(&mut self, node: &SyntaxNode) {
        node.descendants_with_tokens()
            .filter_map(SyntaxElement::into_token)
            .filter(|token| token.kind() != Whitespace)
            .for_each(|token| self.copy(token));
    }

    /// Writes a token, and the white space before it, as they are.
    fn copy(&mut self, token: SyntaxToken) {
        self.lines.push(self.gap_before(&token));
        self.lines.push(token.text());
        (self.previous, self.comment_column) = (Some(token), None);
    }

    fn write(&mut self, token: SyntaxToken) {
        let starts_line = self.separate(&token);
        self.indentation.place(&token, &self.lines, starts_line);
        self.lines.push(without_trailing_space(&token));
        self.previous = Some(token);
    }

    fn finish(mut self) -> std::string::String {
        let end = self.previous.as_ref().map_or(0, |last| last.text_range().end().into());
        // Singular never runs a last line that ends with a backslash.
        let is_unfinished = self.text[end..].contains('\\');
        if is_unfinished {
            self.lines.push(&self.text[end..]);
        }
        self.lines
            .finish(!is_unfinished && self.previous.is_some_and(|last| last.kind() != EndOfScript))
    }

    fn gap_before(&self, token: &SyntaxToken) -> &'a str {
        let start = self.previous.as_ref().map_or(0, |previous| previous.text_range().end().into());
        &self.text[start..token.text_range().start().into()]
    }

    /// Writes the white space before a token, and tells whether that ends a line.
    fn separate(&mut self, token: &SyntaxToken) -> bool {
        let (start, gap) = (usize::from(token.text_range().start()), self.gap_before(token));
        let breaks = gap.matches('\n').count().max(usize::from(gap.contains('\r')));
        let comment_column = self.comment_column.take();
        let column =
            (token.kind() == LineComment).then(|| lines::last_line_width(&self.text[..start]));
        match &self.previous {
            // A backslash joins two lines.
            _ if gap.contains('\\') => self.lines.push(gap),
            None => {}
            Some(previous) if spacing::keeps_gap(previous, token) => self.lines.push(gap),
            Some(_) if breaks == 1 && column.is_some() && column == comment_column => {
                self.lines.continue_comment();
                self.comment_column = column;
            }
            Some(_) if breaks > 0 => {
                let most = if self.indentation.is_top_level() { 3 } else { 2 };
                self.lines.break_line(breaks.min(most), self.indentation.of(token));
            }
            Some(_) if column.is_some() => {
                self.lines.start_comment();
                self.comment_column = column;
            }
            Some(previous) => self.lines.push(match spacing::between(previous, token) {
                Space::One => " ",
                Space::IfWritten if !gap.is_empty() => " ",
                Space::Padding if !gap.is_empty() => gap,
                Space::Padding => " ",
                Space::None | Space::IfWritten => "",
            }),
        }
        breaks > 0
    }
}

/// A backslash at the very end of a line would join the next line to a comment.
fn without_trailing_space(token: &SyntaxToken) -> &str {
    let trimmed = token.text().trim_end_matches([' ', '\t']);
    if token.kind() == LineComment && !trimmed.ends_with('\\') { trimmed } else { token.text() }
}
