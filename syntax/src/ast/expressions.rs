//! Typed views of expressions.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use rowan::NodeOrToken;

use super::{AstNode, Block, NodeRef, TokenRef, child, children, leading_token, listed};
use crate::SyntaxKind;

alternatives! {
    Expr {
        /// An identifier: a declared name, a built-in, a type used as a function, or a monomial.
        Name(Name),
        /// A number, a monomial with a coefficient, or a string.
        Literal(Literal),
        /// `` `s` ``
        Backtick(BacktickExpr),
        /// `(a)` or `(a, b)`
        Paren(ParenExpr),
        /// `[a, b]`
        Vector(VectorExpr),
        /// `-a`, `not a`
        Prefix(PrefixExpr),
        /// `i++`, `i--`
        Postfix(PostfixExpr),
        /// `a + b - c`: operators of one precedence, which apply from the left (`^` too).
        Chain(ChainExpr),
        /// `f(a, b)`, and the indexed name `x(1..3)`.
        Call(CallExpr),
        /// `a[i]`, `m[i, j]`, `QQ[x, y]`
        Index(IndexExpr),
        /// `a.member`
        Field(FieldExpr),
        /// `Package::name`
        Path(PathExpr),
        /// `x -> { x + 1 }`
        Lambda(LambdaExpr),
    }
}

/// A word without the backslashes that continue it over lines. Such words are so rare that their
/// spellings are simply kept for good.
fn spelling(word: &str) -> &str {
    static JOINED: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    // A joined word has a letter on each side of its backslash and line end.
    if word.len() < 4 || !word.bytes().any(|byte| byte == b'\\') {
        return word;
    }
    let joined = crate::lexer::join_lines(word);
    let mut known = JOINED.lock().unwrap_or_else(PoisonError::into_inner);
    let spelling = known.get(joined.as_str()).copied().unwrap_or_else(|| joined.leak());
    known.insert(spelling);
    spelling
}

impl<'a> Name<'a> {
    pub fn text(&self) -> &'a str {
        spelling(leading_token(self.0).text())
    }
}

impl<'a> Literal<'a> {
    /// `Int`, `Fraction`, `Real`, `Monomial` or `String`.
    pub fn kind(&self) -> SyntaxKind {
        leading_token(self.0).kind()
    }

    pub fn text(&self) -> &'a str {
        let text = leading_token(self.0).text();
        if text.starts_with('"') { text } else { spelling(text) }
    }

    /// What a string literal holds.
    pub fn string_value(&self) -> Option<String> {
        (self.kind() == SyntaxKind::String).then(|| unquote(self.text()))
    }
}

/// What the string token `text` holds: a backslash stands for the character after it.
pub fn unquote(text: &str) -> String {
    let mut value = String::with_capacity(text.len());
    let mut characters = text.chars().skip(1);
    while let Some(character) = characters.next() {
        match character {
            '"' => break,
            '\\' => value.extend(characters.next()),
            _ => value.push(character),
        }
    }
    value
}

impl<'a> BacktickExpr<'a> {
    pub fn inner(&self) -> Option<Expr<'a>> {
        child(self.0)
    }
}

impl<'a> ParenExpr<'a> {
    pub fn items(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        children(self.0)
    }
}

impl<'a> VectorExpr<'a> {
    pub fn items(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        children(self.0)
    }
}

impl<'a> PrefixExpr<'a> {
    /// `Minus` or `Not`.
    pub fn operator(&self) -> SyntaxKind {
        leading_token(self.0).kind()
    }

    pub fn operand(&self) -> Option<Expr<'a>> {
        child(self.0)
    }
}

impl<'a> PostfixExpr<'a> {
    /// `PlusPlus` or `MinusMinus`.
    pub fn operator(&self) -> SyntaxKind {
        self.0.tokens().last().map_or(SyntaxKind::PlusPlus, |token| token.kind())
    }

    pub fn operand(&self) -> Option<Expr<'a>> {
        child(self.0)
    }
}

impl<'a> ChainExpr<'a> {
    pub fn first(&self) -> Option<Expr<'a>> {
        child(self.0)
    }

    /// Each operator with the operand to its right.
    pub fn rest(&self) -> impl Iterator<Item = (TokenRef<'a>, Expr<'a>)> + use<'a> {
        let mut operator = None;
        self.0.elements().filter_map(move |element| match element {
            NodeOrToken::Node(node) => operator.take().zip(Expr::cast(node)),
            NodeOrToken::Token(token) => {
                if !token.kind().is_trivia() {
                    operator = Some(token);
                }
                None
            }
        })
    }

    pub fn operands(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        children(self.0)
    }
}

impl<'a> CallExpr<'a> {
    pub fn callee(&self) -> Option<Expr<'a>> {
        child(self.0)
    }

    pub fn arguments(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        listed(self.0, SyntaxKind::ArgList, 0)
    }
}

impl<'a> IndexExpr<'a> {
    pub fn base(&self) -> Option<Expr<'a>> {
        child(self.0)
    }

    pub fn indices(&self) -> impl Iterator<Item = Expr<'a>> + use<'a> {
        listed(self.0, SyntaxKind::ArgList, 0)
    }
}

impl<'a> FieldExpr<'a> {
    pub fn base(&self) -> Option<Expr<'a>> {
        child(self.0)
    }

    pub fn member(&self) -> Option<Expr<'a>> {
        children(self.0).nth(1)
    }
}

impl<'a> PathExpr<'a> {
    pub fn package(&self) -> Option<Expr<'a>> {
        child(self.0)
    }

    pub fn member(&self) -> Option<Expr<'a>> {
        children(self.0).nth(1)
    }
}

impl<'a> LambdaExpr<'a> {
    pub fn parameter(&self) -> Option<Expr<'a>> {
        child(self.0)
    }

    pub fn body(&self) -> Option<Block<'a>> {
        child(self.0)
    }
}
