//! The token that a text starts with, whatever came before it. [`SyntaxKind`] has the patterns,
//! and here is what a pattern cannot say, or `memchr` finds faster.

use logos::Logos;

use super::SyntaxKind;

type Lexer<'a> = logos::Lexer<'a, SyntaxKind>;

/// The kind and the length of the first token, or `None` at the end of the text.
#[inline(always)]
pub(crate) fn lexeme(text: &str) -> Option<(SyntaxKind, usize)> {
    let mut lexer = SyntaxKind::lexer(text);
    let kind = lexer.next()?.unwrap_or(SyntaxKind::Stray);
    Some((kind, lexer.span().end))
}

pub(super) fn line_comment(lexer: &mut Lexer) {
    lexer.bump(line_length(lexer.remainder()));
}

pub(crate) fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

pub(super) fn block_comment(lexer: &mut Lexer) {
    let rest = lexer.remainder();
    lexer.bump(memchr::memmem::find(rest.as_bytes(), b"*/").map_or(rest.len(), |at| at + 2));
}

pub(super) fn string(lexer: &mut Lexer) {
    let rest = lexer.remainder();
    lexer.bump(closing_quote(rest).map_or(rest.len(), |at| at + 1));
}

/// Where the string ends whose opening quote came just before `text`.
pub(crate) fn closing_quote(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr2(b'"', b'\\', text.as_bytes().get(at..)?)?;
        if text.as_bytes()[at] == b'"' {
            return Some(at);
        }
        at += 2;
    }
}

/// `1.` is a real number, but `1..2` is a range.
pub(super) fn integer(lexer: &mut Lexer) -> SyntaxKind {
    let rest = lexer.remainder();
    if rest.starts_with('.') && !rest.starts_with("..") {
        lexer.bump(1);
        return SyntaxKind::Real;
    }
    SyntaxKind::Int
}
