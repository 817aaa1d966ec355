//! The grammar of statements.

use rowan::TextRange;

use super::{Body, Parser};
use crate::SyntaxErrorKind as Fault;
use crate::SyntaxKind::{self, *};
use crate::{SyntaxError, is_type_name};

impl Parser<'_> {
    pub(super) fn statements_until(&mut self, end: SyntaxKind) {
        while !self.at(end) && !self.at(Eof) {
            self.recovering = false;
            self.statement();
        }
    }

    fn statement(&mut self) {
        let start = self.checkpoint();
        let kind = match self.kind() {
            Semicolon => {
                self.bump();
                EmptyStmt
            }
            IfKw => self.if_statement(),
            ElseKw => self.else_statement(),
            WhileKw => self.while_statement(),
            ForKw => self.for_statement(),
            ReturnKw => self.return_statement(),
            _ if self.at_procedure() => self.procedure(),
            _ if self.at_example() => self.example(),
            BreakKw | ContinueKw | Tilde => {
                self.bump();
                self.eat(Semicolon);
                CommandStmt
            }
            Less => self.include(),
            LBrace => {
                self.error(
                    self.range(),
                    Fault::Expected("`if`, `else`, `for`, `while` or `proc` before this block"),
                );
                self.block(Body::Control);
                Error
            }
            RBrace => {
                self.error(self.range(), Fault::UnmatchedCloser('}'));
                self.bump();
                Error
            }
            _ => {
                let before = self.next;
                let kind = self.simple_statement();
                if self.next == before {
                    self.bump();
                }
                self.end_of_statement();
                kind
            }
        };
        self.wrap(start, kind);
    }

    /// A statement that a `;` ends, without that `;`.
    fn simple_statement(&mut self) -> SyntaxKind {
        match self.kind() {
            HelpKw | ExampleKw => {
                self.bump();
                self.eat(Topic);
                CommandStmt
            }
            LibKw if self.nth(1).kind == Semicolon => {
                self.bump();
                CommandStmt
            }
            LibKw if self.nth(1).kind != LParen => {
                self.bump();
                self.file_name();
                CommandStmt
            }
            LibKw | SetringKw | KeepringKw | KillKw | ExportKw | TypeKw => {
                self.bump();
                self.expression_list();
                CommandStmt
            }
            QuitKw => {
                self.bump();
                self.exit_status();
                CommandStmt
            }
            ParameterKw => {
                self.bump();
                self.parameter();
                CommandStmt
            }
            _ if self.at_declaration() => self.declaration(),
            _ if self.at_expression() => self.assignment_or_expression(),
            _ => {
                match self.kind() {
                    RParen => self.error(self.range(), Fault::UnmatchedCloser(')')),
                    RBracket => self.error(self.range(), Fault::UnmatchedCloser(']')),
                    _ => self.error(self.range(), Fault::Expected("a statement")),
                }
                Error
            }
        }
    }

    /// `< "file"` is complete without a `;`, if nothing follows on its line.
    fn include(&mut self) -> SyntaxKind {
        self.bump();
        self.file_name();
        let is_complete = self.on_new_line() || self.at(Eof);
        if self.recovering || self.at(Semicolon) || self.at(RBrace) && !is_complete {
            self.end_of_statement();
        } else if !is_complete {
            self.missing(Fault::MissingSemicolon);
        }
        CommandStmt
    }

    /// Singular opens the file as soon as it has read a string, and takes nothing but a string.
    fn file_name(&mut self) {
        let (name, next) = (self.range(), self.nth(1));
        let line_ends = self.text[name.end().into()..next.range.start().into()].contains('\n');
        if self.at(String) && (line_ends || !matches!(next.kind, Plus | Comma | LBracket)) {
            let start = self.checkpoint();
            self.leaf(Literal);
            return self.wrap(start, ExprList);
        }
        self.expression_list();
        let end = self.gap().start().max(name.start());
        self.error(TextRange::new(name.start(), end), Fault::ComputedFileName);
    }

    fn exit_status(&mut self) {
        if matches!(self.kind(), LParen | Int | Minus) && !self.on_new_line() {
            let start = self.range().start();
            self.skip_while(|parser| !parser.at(Semicolon) && !parser.on_new_line());
            self.error(TextRange::new(start, self.gap().start()), Fault::ExitStatus);
        }
    }

    /// Takes a `=`. A `:=` is reported, and then read as one.
    fn eat_equals(&mut self) -> bool {
        if self.at_colon_equals() && self.nth(1).kind == Eq {
            self.error(self.range().cover(self.nth(1).range), Fault::ColonEquals);
            self.bump();
        }
        self.eat(Eq)
    }

    fn assignment_or_expression(&mut self) -> SyntaxKind {
        self.expression_list();
        if !self.eat_equals() {
            return ExprStmt;
        }
        self.expression_list();
        Assignment
    }

    fn end_of_statement(&mut self) {
        // Singular itself ends the last statement of a procedure.
        if self.eat(Semicolon) || self.at(RBrace) && self.body == Body::Procedure {
            return;
        }
        let next_statement = self.at(Eof) || self.at(RBrace) || self.at_unmistakable_statement();
        match self.kind() {
            RParen => self.error(self.range(), Fault::UnmatchedCloser(')')),
            RBracket => self.error(self.range(), Fault::UnmatchedCloser(']')),
            _ if next_statement || self.on_new_line() && !self.recovering => {
                return self.missing(Fault::MissingSemicolon);
            }
            _ if self.at_expression() => self.error(self.gap(), Fault::MissingOperator),
            _ => self.expected("`;`"),
        }
        self.skip_while(|parser| !parser.at(Semicolon) && !parser.at_unmistakable_statement());
        self.eat(Semicolon);
    }

    /// Whether a statement starts here that could not be part of an expression.
    pub(super) fn at_unmistakable_statement(&self) -> bool {
        match self.kind() {
            Ident => matches!(self.nth(1).kind, Ident | Backtick) && is_type_name(self.word()),
            ProcKw => self.nth(1).kind == Ident,
            kind => kind.is_keyword() && self.on_new_line(),
        }
    }

    /// Any name before a name declares, since `newstruct` adds types as the script runs.
    fn at_declaration(&self) -> bool {
        if !matches!(self.kind(), Ident | ProcKw) {
            return false;
        }
        let second = self.nth(1);
        if is_type_name(self.word()) {
            return second.kind != LParen || self.word() == "def" && self.nth(3).kind == Comma;
        }
        let between = TextRange::new(self.range().end(), second.range.start());
        matches!(second.kind, Ident | Backtick) && !self.text[between].contains(['\n', '\r'])
    }

    fn declaration(&mut self) -> SyntaxKind {
        self.leaf(TypeName);
        self.declarator();
        while self.eat(Comma) {
            self.declarator();
        }
        if self.eat_equals() {
            self.expression_list();
        }
        Declaration
    }

    pub(super) fn declarator(&mut self) {
        if !matches!(self.kind(), Ident | Backtick | LParen) || self.at_unmistakable_statement() {
            return self.expected("a name");
        }
        let start = self.checkpoint();
        self.declared_name();
        while self.at(LBracket) {
            self.arguments(RBracket);
        }
        self.wrap(start, Declarator);
    }

    fn return_statement(&mut self) -> SyntaxKind {
        self.bump();
        if self.at(LParen) {
            self.arguments(RParen);
        } else {
            self.expected("`(`: write `return(…)`");
        }
        if self.recovering {
            self.end_of_statement();
        } else {
            self.eat(Semicolon);
        }
        ReturnStmt
    }

    fn if_statement(&mut self) -> SyntaxKind {
        self.bump();
        self.header(Self::condition);
        if self.at(BreakKw) {
            // The one body that Singular takes without braces.
            let start = self.checkpoint();
            self.statement();
            self.wrap(start, Block);
        } else {
            self.body(Fault::MissingBraces);
        }
        IfStmt
    }

    fn else_statement(&mut self) -> SyntaxKind {
        self.bump();
        let fault = if self.at(IfKw) { Fault::ElseIf } else { Fault::MissingBraces };
        self.body(fault);
        ElseStmt
    }

    fn while_statement(&mut self) -> SyntaxKind {
        self.bump();
        self.header(Self::condition);
        self.body(Fault::MissingBraces);
        WhileStmt
    }

    fn for_statement(&mut self) -> SyntaxKind {
        self.bump();
        self.header(|parser| {
            parser.for_clause(Semicolon);
            if !parser.eat(Semicolon) {
                return parser.expected("`;`: write `for (start; condition; step)`");
            }
            parser.condition();
            if !parser.eat(Semicolon) {
                return parser.expected("`;`: write `for (start; condition; step)`");
            }
            parser.for_clause(RParen);
        });
        self.body(Fault::MissingBraces);
        ForStmt
    }

    fn for_clause(&mut self, end: SyntaxKind) {
        if self.at(end) {
            return;
        }
        if !self.at_declaration() && !self.at_expression() {
            return self.expected("a statement");
        }
        let start = self.checkpoint();
        let kind = self.simple_statement();
        self.wrap(start, kind);
    }

    fn condition(&mut self) {
        self.expression();
        if self.at(Eq) {
            self.error(self.range(), Fault::AssignmentInCondition);
        }
    }

    /// The parenthesized part of `if`, `while` and `for`.
    fn header(&mut self, inside: impl FnOnce(&mut Self)) {
        if !self.eat(LParen) {
            self.expected("`(`");
        }
        inside(self);
        self.close(RParen);
        if self.at(RParen) {
            self.error(self.range(), Fault::UnmatchedCloser(')'));
        }
        if self.recovering {
            self.skip_while(|parser| !parser.at(LBrace) && !parser.on_new_line());
        }
    }

    fn body(&mut self, fault: Fault) {
        if self.at(LBrace) {
            return self.block(Body::Control);
        }
        if self.recovering || matches!(self.kind(), RBrace | Eof) {
            return self.expected("`{`");
        }
        if self.at_binary_operator() {
            self.expected("`{`: the whole condition goes inside the parentheses");
            self.skip_while(|parser| !parser.at(LBrace) && !parser.at(Semicolon));
            if self.at(LBrace) {
                self.block(Body::Control);
            }
            return;
        }
        let (start, first) = (self.checkpoint(), self.range().start());
        let errors = self.errors.len();
        self.nested(Self::statement);
        self.wrap(start, Block);
        let range = TextRange::new(first, self.gap().start().max(first));
        self.errors.insert(errors, SyntaxError { range, kind: fault });
    }

    pub(super) fn block(&mut self, body: Body) {
        let outer = std::mem::replace(&mut self.body, body);
        let (start, opener) = (self.checkpoint(), self.range());
        self.nested(|parser| {
            parser.bump();
            let errors = parser.errors.len();
            parser.statements_until(RBrace);
            // What swallowed the rest of the text has been reported, and explains this too.
            let explained = parser.at(Eof)
                && parser.errors[errors..].last().is_some_and(|error| {
                    matches!(error.kind, Fault::UnterminatedString | Fault::UnclosedBlock)
                });
            parser.recovering = explained;
            if !parser.eat(RBrace) {
                parser.error(opener, Fault::UnclosedBlock);
            }
        });
        self.body = outer;
        self.wrap(start, Block);
    }
}
