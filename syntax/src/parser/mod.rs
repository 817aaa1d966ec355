//! A recursive-descent parser that always gives a tree. This file is its cursor over the tokens.
//!
//! Trivia lies between nodes, never at their edges. Braces always match as Singular matches them,
//! by counting, so an error never leaks out of its block. A statement reports its first error
//! only.

mod expressions;
mod procedures;
mod statements;
mod tree;

use rowan::{GreenNode, TextRange, TextSize};

use self::tree::{Checkpoint, TreeBuilder};

use crate::SyntaxKind::{self, *};
use crate::kind::lexeme::closing_quote;
use crate::lexer::{Token, opens_body, tokenize};
use crate::{MAX_NESTING, SyntaxError, SyntaxErrorKind};

/// The tree of a text or of a part of one.
pub(crate) struct Parsed {
    pub(crate) green: GreenNode,
    pub(crate) errors: Vec<SyntaxError>,
    /// Whether some decision depended on text beyond the next statement.
    pub(crate) far_sighted: bool,
}

/// What a block is the body of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Body {
    Procedure,
    Control,
}

pub(crate) fn parse_file(text: &str) -> Parsed {
    let mut parser = Parser::new(text, 0);
    let start = parser.builder.checkpoint();
    parser.statements_until(Eof);
    parser.flush_trivia();
    parser.wrap(start, SourceFile);
    parser.finish()
}

/// Parses a block that stands inside `depth` others, if `text` is exactly one block.
pub(crate) fn parse_block(text: &str, body: Body, depth: usize) -> Option<Parsed> {
    let mut parser = Parser::new(text, depth);
    let mut open = 0;
    let last = parser.tokens.iter().position(|token| {
        open += i32::from(token.kind == LBrace) - i32::from(token.kind == RBrace);
        open == 0
    })?;
    if last == 0 || last + 1 < parser.tokens.len() {
        return None;
    }
    parser.block(body);
    parser.at(Eof).then(|| parser.finish())
}

fn is_foreign_comment(stray: &str) -> bool {
    stray.starts_with(['#', '-', '%'])
}

fn all_tokens(text: &str) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(text.len() / 3);
    tokens.extend(tokenize(text));
    tokens
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    /// The next token that is not trivia, and the kind and end of the one before.
    next: usize,
    previous: SyntaxKind,
    previous_end: TextSize,
    /// How many tokens the tree has so far.
    emitted: usize,
    builder: TreeBuilder<'a>,
    errors: Vec<SyntaxError>,
    /// Whether the current statement has its error already.
    recovering: bool,
    far_sighted: bool,
    body: Body,
    depth: usize,
    /// The greatest depth within the current operand, whose suffixes push all of it further down.
    deepest: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, depth: usize) -> Self {
        let mut parser = Self {
            text,
            tokens: all_tokens(text),
            next: 0,
            previous: Eof,
            previous_end: 0.into(),
            emitted: 0,
            builder: TreeBuilder::default(),
            errors: Vec::new(),
            recovering: false,
            far_sighted: false,
            body: Body::Control,
            depth,
            deepest: depth,
        };
        parser.next = parser.skip_trivia(0);
        parser
    }

    fn finish(mut self) -> Parsed {
        self.errors.sort_by_key(|error| error.range.start());
        Parsed { green: self.builder.finish(), errors: self.errors, far_sighted: self.far_sighted }
    }

    fn skip_trivia(&self, mut index: usize) -> usize {
        while self.tokens.get(index).is_some_and(|token| token.kind.is_trivia()) {
            index += 1;
        }
        index
    }

    fn token(&self, index: usize) -> Token {
        self.tokens.get(index).copied().unwrap_or_else(|| Token {
            kind: Eof,
            range: TextRange::empty(TextSize::of(self.text)),
        })
    }

    fn nth(&self, n: usize) -> Token {
        self.token((0..n).fold(self.next, |index, _| self.skip_trivia(index + 1)))
    }

    fn kind(&self) -> SyntaxKind {
        self.tokens.get(self.next).map_or(Eof, |token| token.kind)
    }

    fn at(&self, kind: SyntaxKind) -> bool {
        self.kind() == kind
    }

    fn range(&self) -> TextRange {
        self.token(self.next).range
    }

    #[inline]
    fn word(&self) -> &'a str {
        &self.text[self.range()]
    }

    /// The trivia between the last token taken and the next one.
    fn gap(&self) -> TextRange {
        TextRange::new(self.previous_end, self.range().start())
    }

    fn on_new_line(&self) -> bool {
        self.text[self.gap()].contains(['\n', '\r'])
    }

    #[inline]
    fn flush_trivia(&mut self) {
        if self.emitted < self.next {
            self.emit_trivia();
        }
    }

    fn emit_trivia(&mut self) {
        while self.emitted < self.next {
            let Token { kind, range } = self.tokens[self.emitted];
            if kind != Whitespace {
                self.check_token(kind, range);
            }
            self.builder.token(kind, &self.text[range]);
            self.emitted += 1;
        }
    }

    /// Reports what is wrong with a token in itself.
    fn check_token(&mut self, kind: SyntaxKind, range: TextRange) {
        let text = &self.text[range];
        let opener = |length: u32| TextRange::at(range.start(), length.into());
        let fault = match kind {
            Stray if is_foreign_comment(text) => Some((range, SyntaxErrorKind::ForeignComment)),
            Stray => Some((range, SyntaxErrorKind::StrayText)),
            String if closing_quote(&text[1..]).is_none() => {
                self.recovering = true;
                self.far_sighted |= matches!(self.previous, Ident | RParen);
                Some((opener(1), SyntaxErrorKind::UnterminatedString))
            }
            String if matches!(self.previous, Ident | RParen) => {
                // As a help string without a body, it was judged by the rest of the file.
                self.far_sighted |= !opens_body(&self.text[range.end().into()..]);
                None
            }
            LooseHelp => {
                // Without a quote of its own, the string was judged by the next quote in the file.
                self.far_sighted |= closing_quote(&text[1..]).is_none();
                None
            }
            BlockComment if !text[2..].ends_with("*/") => {
                Some((opener(2), SyntaxErrorKind::UnterminatedComment))
            }
            _ => None,
        };
        self.errors.extend(fault.map(|(range, kind)| SyntaxError { range, kind }));
    }

    fn bump(&mut self) {
        self.bump_as(self.kind());
    }

    fn bump_as(&mut self, kind: SyntaxKind) {
        self.flush_trivia();
        self.builder.token(kind, self.word());
        self.advance(kind);
    }

    fn advance(&mut self, kind: SyntaxKind) {
        if matches!(kind, String | LooseHelp) {
            self.check_token(kind, self.range());
        }
        (self.previous, self.previous_end) = (kind, self.range().end());
        self.emitted += 1;
        self.next = self.emitted;
        while let Some(token) = self.tokens.get(self.next).filter(|it| it.kind.is_trivia()) {
            // A foreign character in a statement stood for something, so more errors would follow.
            self.recovering |= token.kind == Stray && !is_foreign_comment(&self.text[token.range]);
            self.next += 1;
        }
    }

    fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn checkpoint(&mut self) -> Checkpoint {
        self.flush_trivia();
        self.builder.checkpoint()
    }

    /// Makes a node of everything since `start`.
    fn wrap(&mut self, start: Checkpoint, kind: SyntaxKind) {
        self.builder.wrap(start, kind);
    }

    /// Makes a node of the next token.
    fn leaf(&mut self, kind: SyntaxKind) {
        self.flush_trivia();
        self.builder.leaf(kind, self.kind(), self.word());
        self.advance(self.kind());
    }

    fn error(&mut self, range: TextRange, kind: SyntaxErrorKind) {
        if !std::mem::replace(&mut self.recovering, true) {
            self.errors.push(SyntaxError { range, kind });
        }
    }

    /// Reports something missing just after the last token taken.
    fn missing(&mut self, kind: SyntaxErrorKind) {
        if !self.recovering {
            self.error(TextRange::empty(self.gap().start()), kind);
        }
    }

    fn expected(&mut self, what: &'static str) {
        self.cannot_go_on(SyntaxErrorKind::Expected(what));
    }

    /// Reports at the next token, or after the last if the next may belong to something else.
    fn cannot_go_on(&mut self, kind: SyntaxErrorKind) {
        if self.at(Eof) || self.at(RBrace) || self.on_new_line() {
            self.missing(kind);
        } else {
            self.error(self.range(), kind);
        }
    }

    /// Runs `parse` one level deeper, or skips what it would take when that is too deep.
    fn nested(&mut self, parse: impl FnOnce(&mut Self)) {
        if self.depth >= MAX_NESTING {
            return self.refuse_depth();
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        parse(self);
        self.depth -= 1;
    }

    fn refuse_depth(&mut self) {
        self.cannot_go_on(SyntaxErrorKind::TooDeep);
        self.skip_while(|parser| !parser.at(Semicolon));
    }

    /// Puts tokens into an error node while `more` holds, whole blocks at a time, and never past
    /// the end of the enclosing block.
    fn skip_while(&mut self, more: impl Fn(&Self) -> bool) {
        let mut start = None;
        let mut open = 0_usize;
        while !self.at(Eof) && (open > 0 || !self.at(RBrace) && more(self)) {
            match self.kind() {
                LBrace => open += 1,
                RBrace => open -= 1,
                ProcKw => self.far_sighted = true,
                _ => {}
            }
            start.get_or_insert_with(|| self.checkpoint());
            self.bump();
        }
        if let Some(start) = start {
            self.wrap(start, Error);
        }
    }
}
