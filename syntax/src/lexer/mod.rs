//! Text to tokens. Every byte lands in exactly one token.

mod foreign_comments;
mod help;

use rowan::{TextRange, TextSize};

use self::foreign_comments::foreign_comment;
pub(crate) use self::help::opens_body;
use self::help::{Header, loose_help};
use crate::SyntaxKind::{self, *};
use crate::kind::lexeme::lexeme;

/// A token of the text given to [`tokenize`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    pub kind: SyntaxKind,
    pub range: TextRange,
}

/// The tokens of `text`, trivia included. The text must be shorter than 4 GiB.
pub fn tokenize(text: &str) -> impl Iterator<Item = Token> {
    Lexer { text, at: 0, previous: Semicolon, open_blocks: 0, header: Header::Outside }
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// The last token that was not trivia.
    previous: SyntaxKind,
    open_blocks: usize,
    header: Header,
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        let rest = &self.text[self.at..];
        let (mut kind, mut length) = lexeme(rest)?;
        if !kind.is_trivia() || kind == EndOfScript {
            let is_plain = self.header != Header::Complete
                && !matches!(self.previous, HelpKw | ExampleKw)
                && !matches!(kind, EndOfScript | Greater | Dot | MinusMinus | Mod)
                && !rest.starts_with('#')
                && rest.as_bytes().get(length) != Some(&b'\\');
            if !is_plain {
                (kind, length) = self.in_context(rest, kind, length).unwrap_or((kind, length));
            }
            self.pass(kind);
        }
        let range = TextRange::at(TextSize::new(self.at as u32), TextSize::new(length as u32));
        self.at += length;
        Some(Token { kind, range })
    }
}

impl Lexer<'_> {
    /// What stands at the start of `rest`, where its place makes it other than it looks.
    #[cold]
    fn in_context(
        &self,
        rest: &str,
        kind: SyntaxKind,
        length: usize,
    ) -> Option<(SyntaxKind, usize)> {
        let after_statement = || matches!(self.previous, Semicolon | LBrace | RBrace);
        match kind {
            Semicolon | LBrace | RBrace => None,
            // A block is read to its end before any of it runs.
            EndOfScript if self.open_blocks > 0 => Some((QuitKw, length)),
            EndOfScript => Some((kind, rest.len())),
            // Singular's prompts, pasted from a terminal.
            Greater if self.starts_line() && after_statement() => Some((Stray, length)),
            Dot if self.starts_line() && rest.starts_with(". ") => Some((Stray, length)),
            Ident | String if self.header == Header::Complete => loose_help(rest, kind, length),
            _ if matches!(self.previous, HelpKw | ExampleKw) => {
                let end = rest[length..].find([';', '\n', '\r', '{', '}']);
                Some((Topic, end.map_or(rest.len(), |end| length + end)))
            }
            _ if rest.as_bytes().get(length) == Some(&b'\\') => continued(rest, length),
            _ => foreign_comment(rest, length, self.previous, self.open_blocks > 0)
                .map(|length| (Stray, length)),
        }
    }

    #[inline]
    fn pass(&mut self, kind: SyntaxKind) {
        if kind.is_trivia() {
            return;
        }
        self.previous = kind;
        if self.header != Header::Outside || kind == ProcKw {
            self.header = self.header.after(kind);
        }
        self.open_blocks = (self.open_blocks + usize::from(kind == LBrace))
            .saturating_sub(usize::from(kind == RBrace));
    }

    fn starts_line(&self) -> bool {
        self.at == 0 || self.text[..self.at].ends_with(['\n', '\r'])
    }
}

/// Extends a word or number over a backslash at the end of a line, which joins two lines.
fn continued(text: &str, length: usize) -> Option<(SyntaxKind, usize)> {
    let mut rest = &text[length..];
    while let Some(line) = rest.strip_prefix("\\\n").or_else(|| rest.strip_prefix("\\\r\n")) {
        rest = line.trim_start_matches(|letter: char| letter.is_ascii_alphanumeric());
    }
    let whole = &text[..text.len() - rest.len()];
    let joined = join_lines(whole);
    let (kind, length) = lexeme(&joined)?;
    let is_word = matches!(kind, Ident | Int | Fraction | Monomial);
    (is_word && length == joined.len() && !whole.ends_with('\n')).then_some((kind, whole.len()))
}

pub(crate) fn join_lines(word: &str) -> std::string::String {
    word.replace(['\\', '\r', '\n'], "")
}
