//! Typed views of expressions.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::{AstNode, Block, child, children, leading_kind, leading_token, listed, tokens};
use crate::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};

alternatives! {
    Expr {
        Name(Name),
        Literal(Literal),
        Backtick(BacktickExpr),
        Paren(ParenExpr),
        Vector(VectorExpr),
        Prefix(PrefixExpr),
        Postfix(PostfixExpr),
        Chain(ChainExpr),
        Call(CallExpr),
        Index(IndexExpr),
        Field(FieldExpr),
        Path(PathExpr),
        Lambda(LambdaExpr),
    }
}

nodes! {
    /// An identifier: a declared name, a built-in, a type used as a function, or a monomial.
    Name,
    /// A number, a monomial with a coefficient, or a string.
    Literal,
    /// `` `s` ``
    BacktickExpr,
    /// `(a)` or `(a, b)`
    ParenExpr,
    /// `[a, b]`
    VectorExpr,
    /// `-a`, `not a`
    PrefixExpr,
    /// `i++`, `i--`
    PostfixExpr,
    /// `a + b - c`: operators of one precedence, which apply from the left (`^` too).
    ChainExpr,
    /// `f(a, b)`, and the indexed name `x(1..3)`.
    CallExpr,
    /// `a[i]`, `m[i, j]`, `QQ[x, y]`
    IndexExpr,
    /// `a.member`
    FieldExpr,
    /// `Package::name`
    PathExpr,
    /// `x -> { x + 1 }`
    LambdaExpr,
}

/// A word without the backslashes that continue it over lines. Such words are so rare that their
/// spellings are simply kept for good.
fn spelling(word: &str) -> &str {
    static JOINED: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    if !word.bytes().any(|byte| byte == b'\\') {
        return word;
    }
    let joined = crate::lexer::join_lines(word);
    let mut known = JOINED.lock().unwrap_or_else(PoisonError::into_inner);
    let spelling = known.get(joined.as_str()).copied().unwrap_or_else(|| joined.leak());
    known.insert(spelling);
    spelling
}

impl Name {
    pub fn text(&self) -> &str {
        spelling(leading_token(&self.0).text())
    }
}

impl Literal {
    /// `Int`, `Fraction`, `Real`, `Monomial` or `String`.
    pub fn kind(&self) -> SyntaxKind {
        leading_kind(&self.0)
    }

    pub fn text(&self) -> &str {
        let text = leading_token(&self.0).text();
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

impl BacktickExpr {
    pub fn inner(&self) -> Option<Expr> {
        child(&self.0)
    }
}

impl ParenExpr {
    pub fn items(&self) -> impl Iterator<Item = Expr> + use<> {
        children(&self.0)
    }
}

impl VectorExpr {
    pub fn items(&self) -> impl Iterator<Item = Expr> + use<> {
        children(&self.0)
    }
}

impl PrefixExpr {
    /// `Minus` or `Not`.
    pub fn operator(&self) -> SyntaxKind {
        leading_kind(&self.0)
    }

    pub fn operand(&self) -> Option<Expr> {
        child(&self.0)
    }
}

impl PostfixExpr {
    /// `PlusPlus` or `MinusMinus`.
    pub fn operator(&self) -> SyntaxKind {
        tokens(&self.0).last().map_or(SyntaxKind::PlusPlus, |token| token.kind())
    }

    pub fn operand(&self) -> Option<Expr> {
        child(&self.0)
    }
}

impl ChainExpr {
    pub fn first(&self) -> Option<Expr> {
        child(&self.0)
    }

    /// Each operator with the operand to its right.
    pub fn rest(&self) -> impl Iterator<Item = (SyntaxToken, Expr)> + use<> {
        let mut operator = None;
        self.0.children_with_tokens().filter_map(move |element| match element {
            SyntaxElement::Node(node) => operator.take().zip(Expr::cast(node)),
            SyntaxElement::Token(token) => {
                if !token.kind().is_trivia() {
                    operator = Some(token);
                }
                None
            }
        })
    }

    pub fn operands(&self) -> impl Iterator<Item = Expr> + use<> {
        children(&self.0)
    }
}

impl CallExpr {
    pub fn callee(&self) -> Option<Expr> {
        child(&self.0)
    }

    pub fn arguments(&self) -> impl Iterator<Item = Expr> + use<> {
        listed(self.0.last_child(), SyntaxKind::ArgList)
    }
}

impl IndexExpr {
    pub fn base(&self) -> Option<Expr> {
        child(&self.0)
    }

    pub fn indices(&self) -> impl Iterator<Item = Expr> + use<> {
        listed(self.0.last_child(), SyntaxKind::ArgList)
    }
}

impl FieldExpr {
    pub fn base(&self) -> Option<Expr> {
        child(&self.0)
    }

    pub fn member(&self) -> Option<Expr> {
        children(&self.0).nth(1)
    }
}

impl PathExpr {
    pub fn package(&self) -> Option<Expr> {
        child(&self.0)
    }

    pub fn member(&self) -> Option<Expr> {
        children(&self.0).nth(1)
    }
}

impl LambdaExpr {
    pub fn parameter(&self) -> Option<Expr> {
        child(&self.0)
    }

    pub fn body(&self) -> Option<Block> {
        child(&self.0)
    }
}
