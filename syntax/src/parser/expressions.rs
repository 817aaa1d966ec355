//! The grammar of expressions. Operators of one precedence form one flat node, so that a sum of
//! a million terms is no deeper than a sum of two.

use super::{Body, Parser};
use crate::MAX_NESTING;
use crate::SyntaxErrorKind as Fault;
use crate::SyntaxKind::{self, *};

/// A sign binds tighter than a product and looser than a power.
const POWER: u8 = 7;

fn precedence(operator: SyntaxKind) -> Option<u8> {
    Some(match operator {
        And | Or => 1,
        EqEq | NotEq => 2,
        Less | LessEq | Greater | GreaterEq => 3,
        DotDot => 4,
        Plus | Minus | Colon => 5,
        Star | Slash | Div | Mod => 6,
        Caret => POWER,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn at_expression(&self) -> bool {
        match self.kind() {
            Ident | ProcKw => !self.at_unmistakable_statement(),
            Int | Fraction | Real | Monomial | String => true,
            LParen | LBracket | Backtick | Minus | Not => true,
            _ => false,
        }
    }

    pub(super) fn at_binary_operator(&self) -> bool {
        self.operator_level().is_some()
    }

    fn operator_level(&self) -> Option<u8> {
        precedence(self.kind()).filter(|_| !self.at_colon_equals())
    }

    pub(super) fn at_colon_equals(&self) -> bool {
        self.at(Colon) && self.text[self.range().end().into()..].starts_with('=')
    }

    pub(super) fn expression_list(&mut self) {
        if !self.at_expression() {
            return self.expected("an expression");
        }
        let start = self.checkpoint();
        self.separated_expressions();
        self.wrap(start, ExprList);
    }

    fn separated_expressions(&mut self) {
        self.expression();
        while self.eat(Comma) {
            self.expression();
        }
    }

    pub(super) fn expression(&mut self) {
        self.chain(1);
    }

    /// An expression whose operators have at least the precedence `weakest`.
    fn chain(&mut self, weakest: u8) {
        if !self.at_expression() {
            return self.expected("an expression");
        }
        let start = self.checkpoint();
        if matches!(self.kind(), Minus | Not) {
            self.bump();
            self.nested(|parser| parser.chain(POWER));
            self.wrap(start, PrefixExpr);
        } else {
            self.operand(false);
        }
        while let Some(level) = self.operator_level().filter(|&level| level >= weakest) {
            while self.operator_level() == Some(level) {
                let operator = self.range();
                self.bump();
                if self.at(Eq) && self.gap().is_empty() {
                    self.error(operator.cover(self.range()), Fault::CompoundAssignment);
                }
                self.chain(level + 1);
            }
            self.wrap(start, ChainExpr);
        }
    }

    /// The name in a declaration: an operand that stops before a matrix's `[rows][columns]`.
    pub(super) fn declared_name(&mut self) {
        self.operand(true);
    }

    fn operand(&mut self, declared: bool) {
        let outer = std::mem::replace(&mut self.deepest, self.depth);
        let start = self.checkpoint();
        self.atom();
        loop {
            let kind = match self.kind() {
                LParen => CallExpr,
                LBracket if !declared => IndexExpr,
                Dot => FieldExpr,
                ColonColon => PathExpr,
                PlusPlus | MinusMinus => PostfixExpr,
                Arrow => LambdaExpr,
                _ => break,
            };
            if self.deepest >= MAX_NESTING {
                self.refuse_depth();
                break;
            }
            self.deepest += 1;
            self.suffix(kind);
            self.wrap(start, kind);
        }
        self.deepest = self.deepest.max(outer);
    }

    fn suffix(&mut self, kind: SyntaxKind) {
        match kind {
            CallExpr => return self.arguments(RParen),
            IndexExpr => return self.arguments(RBracket),
            _ => self.bump(),
        }
        match kind {
            PostfixExpr => {}
            LambdaExpr if self.at(LBrace) => self.block(Body::Procedure),
            LambdaExpr => self.expected("`{`"),
            _ if matches!(self.kind(), Ident | Backtick | String) => self.atom(),
            _ => self.expected("a name"),
        }
    }

    fn atom(&mut self) {
        let (kind, closer) = match self.kind() {
            LParen => (ParenExpr, RParen),
            LBracket => (VectorExpr, RBracket),
            Backtick => (BacktickExpr, Backtick),
            Ident | ProcKw => return self.leaf(Name),
            _ => return self.leaf(Literal),
        };
        let start = self.checkpoint();
        self.bump();
        self.nested(Self::separated_expressions);
        self.close(closer);
        self.wrap(start, kind);
    }

    pub(super) fn arguments(&mut self, closer: SyntaxKind) {
        let quoted = self.text[..self.gap().start().into()].ends_with("quote");
        let start = self.checkpoint();
        self.bump();
        if !(closer == RParen && self.at(RParen)) {
            self.nested(|parser| {
                parser.separated_expressions();
                if quoted && parser.eat(Eq) {
                    parser.expression();
                }
            });
        }
        self.close(closer);
        self.wrap(start, ArgList);
    }

    /// Takes the closing bracket, skipping to it if it still comes in this statement.
    pub(super) fn close(&mut self, closer: SyntaxKind) {
        if self.eat(closer) {
            return;
        }
        let sign = match closer {
            RParen => ')',
            RBracket => ']',
            _ => '`',
        };
        if self.recovering {
            return;
        }
        match self.find_closer(closer) {
            None => self.missing(Fault::MissingCloser(sign)),
            Some(index) => {
                if self.at_expression() {
                    self.error(self.gap(), Fault::MissingOperator);
                } else {
                    self.expected("`,` or a closing bracket");
                }
                self.skip_while(|parser| parser.next < index);
                self.bump();
            }
        }
    }

    fn find_closer(&self, closer: SyntaxKind) -> Option<usize> {
        let mut open = 0_usize;
        for (index, token) in self.tokens.iter().enumerate().skip(self.next) {
            match token.kind {
                kind if kind == closer && open == 0 => return Some(index),
                LParen | LBracket => open += 1,
                RParen | RBracket => open = open.checked_sub(1)?,
                Semicolon | LBrace | RBrace => break,
                _ => {}
            }
        }
        None
    }
}
