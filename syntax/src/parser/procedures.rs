//! The grammar of procedures: header, help string, body and example.

use super::{Body, Parser};
use crate::SyntaxKind::{self, *};

impl Parser<'_> {
    /// Tells a definition from `proc p = q;`, `proc p;` and `proc(…)`.
    pub(super) fn at_procedure(&self) -> bool {
        match self.kind() {
            Ident => self.word() == "static" && self.nth(1).kind == ProcKw,
            ProcKw if self.nth(1).kind == Ident => match self.nth(2).kind {
                Eq | Comma | ColonColon => false,
                Semicolon => self.nth(3).kind == LBrace,
                _ => true,
            },
            _ => false,
        }
    }

    pub(super) fn procedure(&mut self) -> SyntaxKind {
        if self.at(Ident) {
            self.bump_as(StaticKw);
        }
        self.bump();
        if self.at(Ident) {
            self.leaf(Name);
        } else {
            self.expected("a name");
        }
        if self.at(LParen) {
            self.parameters();
        }
        self.header_text();
        if self.at(String) || self.at(LooseHelp) {
            self.bump();
            self.header_text();
        }
        if self.at(LBrace) {
            self.block(Body::Procedure);
        } else {
            self.far_sighted = true;
            self.expected("`{` and the procedure's body");
        }
        ProcDef
    }

    /// Singular's reader of libraries passes over whatever stands before the body.
    fn header_text(&mut self) {
        let mut end = self.next;
        loop {
            match self.token(end).kind {
                String | LooseHelp | LBrace => break,
                ProcKw | RBrace | Eof => return,
                _ => end += 1,
            }
        }
        if end > self.next {
            self.far_sighted = true;
            let errors = self.errors.len();
            let start = self.checkpoint();
            while self.next < end {
                self.bump();
            }
            self.wrap(start, HeaderText);
            // Any character will do here.
            self.flush_trivia();
            self.errors.truncate(errors);
            self.recovering = false;
        }
    }

    fn parameters(&mut self) {
        let start = self.checkpoint();
        self.bump();
        while !self.at(RParen) {
            self.parameter();
            // Each parameter becomes a statement, so a `;` after the last does no harm.
            if self.at(Semicolon) && self.nth(1).kind == RParen {
                self.bump();
            }
            if !self.eat(Comma) {
                break;
            }
        }
        self.close(RParen);
        self.wrap(start, ParamList);
    }

    pub(super) fn parameter(&mut self) {
        if !matches!(self.kind(), Ident | ProcKw) {
            return self.expected("a parameter");
        }
        let start = self.checkpoint();
        if self.word() == "alias" {
            self.bump();
        }
        if matches!(self.kind(), Ident | ProcKw) && self.nth(1).kind == Ident {
            self.leaf(TypeName);
        }
        self.declarator();
        self.wrap(start, Param);
    }

    /// The reader of libraries also takes `example;` and `examples` before the block.
    pub(super) fn at_example(&self) -> bool {
        self.word().starts_with("example")
            && match self.nth(1).kind {
                Semicolon => self.nth(2).kind == LBrace,
                kind => kind == LBrace,
            }
    }

    pub(super) fn example(&mut self) -> SyntaxKind {
        self.bump_as(ExampleKw);
        self.eat(Semicolon);
        self.block(Body::Procedure);
        ExampleBlock
    }
}
