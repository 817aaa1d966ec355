//! What surrounds the cursor. This reads tokens and not nodes, because a half-typed statement has
//! no dependable shape.

use lasker_syntax::SyntaxKind::{self, *};
use lasker_syntax::{Parse, SyntaxToken, TextSize};

/// A parenthesis that is open at the cursor.
pub(super) struct OpenCall {
    /// The name before it, if it is a call.
    pub(super) callee: Option<SyntaxToken>,
    /// The tokens of each argument so far. The last is the one with the cursor.
    pub(super) arguments: Vec<Vec<SyntaxToken>>,
}

/// The token that holds the character before `offset`.
pub(super) fn token_before(parse: &Parse, offset: TextSize) -> Option<SyntaxToken> {
    parse.token_holding(offset.min(TextSize::of(parse.text())).checked_sub(1.into())?)
}

/// The token that the cursor touches. Between two, it is the one that is no punctuation.
pub(super) fn token_at(parse: &Parse, offset: TextSize) -> Option<SyntaxToken> {
    let root = parse.syntax();
    let touched = root.token_at_offset(offset.min(root.text_range().end()));
    touched.max_by_key(|token| {
        let is_word = token
            .text()
            .starts_with(|first: char| first.is_alphanumeric() || "@#_\"".contains(first));
        (is_word, !token.kind().is_trivia())
    })
}

pub(super) fn is_word(kind: SyntaxKind) -> bool {
    kind == Ident || kind.is_keyword() || matches!(kind, And | Or | Not | Div | Mod)
}

/// The tokens of the current statement that end at or before `offset`, in order, without trivia.
pub(super) fn statement_before(parse: &Parse, offset: TextSize) -> Vec<SyntaxToken> {
    /// The start of a pasted ideal of a million terms tells nothing about the cursor.
    const FARTHEST: usize = 10_000;
    let backwards = std::iter::successors(token_before(parse, offset), previous_token);
    let mut tokens: Vec<_> = backwards
        .filter(|token| !token.kind().is_trivia() && token.text_range().end() <= offset)
        .take_while(|token| !matches!(token.kind(), Semicolon | LBrace | RBrace))
        .take(FARTHEST)
        .collect();
    tokens.reverse();
    // A statement that lacks its `;` ends where the parser found the next.
    let starts_statement = |token: &SyntaxToken| {
        let parent = token.parent().map(|parent| parent.kind());
        parent == Some(CommandStmt) && token.kind().is_keyword()
            || parent == Some(TypeName)
                && token.parent_ancestors().nth(1).is_some_and(|it| it.kind() == Declaration)
    };
    tokens.split_off(tokens.iter().rposition(starts_statement).unwrap_or(0))
}

/// Unlike rowan's own step, this passes over the empty nodes that an error can leave.
fn previous_token(token: &SyntaxToken) -> Option<SyntaxToken> {
    token.prev_token().or_else(|| {
        let root = token.parent_ancestors().last()?;
        root.token_at_offset(token.text_range().start())
            .left_biased()
            .filter(|before| before != token)
    })
}

/// The brackets that are open after `tokens`, outermost first. The first entry stands for the
/// statement itself, whose arguments are what its commas separate.
pub(super) fn open_calls(tokens: &[SyntaxToken]) -> Vec<OpenCall> {
    let open = |callee| OpenCall { callee, arguments: vec![Vec::new()] };
    let mut calls = vec![open(None)];
    for token in tokens {
        if matches!(token.kind(), RParen | RBracket) && calls.len() > 1 {
            calls.pop();
        }
        let Some(arguments) = calls.last_mut().map(|call| &mut call.arguments) else { break };
        if token.kind() == Comma {
            arguments.push(Vec::new());
        } else if let Some(argument) = arguments.last_mut() {
            let callee = argument
                .last()
                .filter(|name| name.kind() == Ident && token.kind() == LParen)
                .cloned();
            argument.push(token.clone());
            if matches!(token.kind(), LParen | LBracket) {
                calls.push(open(callee));
            }
        }
    }
    calls
}
