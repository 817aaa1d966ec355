//! The space between two tokens on one line. Products and powers are tight, so that a polynomial
//! reads as a sum of terms: `x^2*y + 1/2*z`.

use crate::SyntaxKind::{self, *};
use crate::{SyntaxNode, SyntaxToken, tokenize};

pub(super) enum Space {
    None,
    One,
    /// One if the author wrote any.
    IfWritten,
    /// As much as the author wrote, and at least one.
    Padding,
}

/// Whether the white space between two tokens stays as it is, line breaks included.
pub(super) fn keeps_gap(left: &SyntaxToken, right: &SyntaxToken) -> bool {
    let is_prose = |token: &SyntaxToken| {
        token.parent_ancestors().take(1).any(|parent| parent.kind() == HeaderText)
    };
    let is_drawing = right.kind() == BlockComment && right.text().contains('\n');
    is_drawing
        || matches!(right.kind(), Topic | EndOfScript)
        || matches!(left.kind(), Topic | ByteOrderMark)
        || is_prose(left)
        || is_prose(right)
}

pub(super) fn between(left: &SyntaxToken, right: &SyntaxToken) -> Space {
    match wanted(left, right) {
        Space::None if would_merge(&[left, right]) => Space::One,
        space => space,
    }
}

fn wanted(left: &SyntaxToken, right: &SyntaxToken) -> Space {
    let one_if = |condition| if condition { Space::One } else { Space::None };
    match (left.kind(), right.kind()) {
        (_, Comma | Semicolon | RParen | RBracket) | (LParen | LBracket, _) | (LBrace, RBrace) => {
            Space::None
        }
        (BlockComment, _) | (_, BlockComment) => Space::One,
        (RBrace, RBrace) => Space::IfWritten,
        (Comma, _) if is_in_table(left) => Space::Padding,
        (Comma | Semicolon, _) => Space::One,
        // Singular's reader of libraries is particular about these lines.
        (Eq, _) if is_library_field(left) => Space::IfWritten,
        (_, Eq) if is_library_field(right) => Space::IfWritten,
        (Dot | ColonColon, _) | (_, Dot | ColonColon | PlusPlus | MinusMinus) => Space::None,
        (Backtick, _) if left.prev_sibling_or_token().is_none() => Space::None,
        (_, Backtick) if right.prev_sibling_or_token().is_some() => Space::None,
        _ if parent_kind(left) == ChainExpr => one_if(!is_tight(left)),
        _ if parent_kind(right) == ChainExpr => one_if(!is_tight(right)),
        _ if parent_kind(left) == PrefixExpr => one_if(left.text() == "not"),
        (_, LParen | LBracket) if matches!(parent_kind(right), ArgList | ParamList) => Space::None,
        (_, LParen) if parent_kind(left) == CommandStmt => Space::IfWritten,
        _ => Space::One,
    }
}

fn parent_kind(token: &SyntaxToken) -> SyntaxKind {
    token.parent().map_or(SourceFile, |parent| parent.kind())
}

/// Whether a binary operator touches its operands.
fn is_tight(operator: &SyntaxToken) -> bool {
    let wants_to = match operator.kind() {
        Star | Slash | Caret | DotDot | Colon => true,
        Plus | Minus => operator.parent().is_some_and(|chain| is_subscript(&chain)),
        _ => false,
    };
    // `1 / 2` divides integers, and `1/2` is a fraction.
    let beside = |step: fn(&SyntaxToken) -> Option<SyntaxToken>| {
        std::iter::successors(step(operator), step).find(|token| token.kind() != Whitespace)
    };
    wants_to
        && match (beside(SyntaxToken::prev_token), beside(SyntaxToken::next_token)) {
            (Some(left), Some(right)) => !would_merge(&[&left, operator, &right]),
            _ => false,
        }
}

/// Whether a sum is an index, an exponent or the bound of a range: `a[i+1]`, `x^(n-1)`, `1..n-1`.
fn is_subscript(sum: &SyntaxNode) -> bool {
    let operator_of = |node: SyntaxNode| {
        let operator = node.children_with_tokens().skip(1).find(|it| !it.kind().is_trivia());
        operator.filter(|_| node.kind() == ChainExpr).map(|it| it.kind())
    };
    let Some(parent) = sum.parent() else { return false };
    match parent.kind() {
        ArgList => parent.first_token().is_some_and(|opener| opener.kind() == LBracket),
        ParenExpr => {
            parent.prev_sibling().is_some() && parent.parent().and_then(operator_of) == Some(Caret)
        }
        _ => operator_of(parent) == Some(DotDot),
    }
}

/// Whether these tokens would be read otherwise with nothing between them.
fn would_merge(tokens: &[&SyntaxToken]) -> bool {
    let is_punctuation = |token: &&SyntaxToken| {
        matches!(token.kind(), Comma | Semicolon | LParen | RParen | LBracket | RBracket)
    };
    // Most of a long polynomial, which is worth not reading again.
    let is_factor = |pair: &[&SyntaxToken]| {
        matches!(
            (pair[0].kind(), pair[1].kind()),
            (Star | Caret, Ident | Int) | (Ident | Int, Star | Caret)
        )
    };
    if tokens.len() == 2 && tokens.iter().any(is_punctuation) || tokens.windows(2).all(is_factor) {
        return false;
    }
    let joined: std::string::String = tokens.iter().map(|token| token.text()).collect();
    let lengths = tokenize(&joined).map(|token| token.range.len());
    !lengths.eq(tokens.iter().map(|token| token.text_range().len()))
}

/// Whether a comma separates the entries of a matrix, whose columns the author may have lined up.
fn is_in_table(comma: &SyntaxToken) -> bool {
    let list = comma.parent().filter(|parent| parent.kind() == ExprList);
    let declaration = list.and_then(|list| list.parent()).filter(|it| it.kind() == Declaration);
    let type_name = declaration.and_then(|declaration| declaration.first_token());
    type_name.is_some_and(|name| matches!(name.text(), "matrix" | "intmat" | "bigintmat"))
}

/// Whether this is the `=` of a library's `version`, `category` or `info`.
fn is_library_field(equals: &SyntaxToken) -> bool {
    let statement = equals.parent().filter(|parent| parent.kind() == Assignment);
    let first = statement.and_then(|statement| statement.first_token());
    first.is_some_and(|name| matches!(name.text(), "version" | "category" | "info"))
}
