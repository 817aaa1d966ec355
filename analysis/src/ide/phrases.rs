//! The piece of a statement whose value is asked for: the name under the pointer, or a selection.

use lasker_syntax::ast::{self, AstNode};
use lasker_syntax::{Parse, SyntaxKind, SyntaxToken, TextRange, TextSize, tokenize};

use super::names::Meaning;
use super::{Document, cursor};
use crate::SymbolKind;
use crate::builtins::{self, Type};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phrase {
    pub range: TextRange,
    /// If it may be read in another ring, as in `imap(r, I)` or the call of a map: the name that
    /// is called, and the first argument.
    pub call: Option<(String, String)>,
    /// Whether it is being declared.
    pub is_declared: bool,
}

/// The variable at `offset`, with the indices of a family if those call nothing.
pub fn variable_at(document: Document, offset: TextSize) -> Option<Phrase> {
    let parse = document.parse;
    let token = cursor::token_at(parse, offset).filter(|it| it.kind() == SyntaxKind::Ident)?;
    let mut range = token.text_range();
    let is_family = match document.meaning(&token) {
        Some(Meaning::Symbol(symbol)) => {
            // The declaration of a ring says all about it.
            let is_written_ring = symbol.ty == Type::Ring
                && symbol.file.is_none()
                && document.text[symbol.declaration].starts_with("ring");
            if is_written_ring
                || !matches!(symbol.kind, SymbolKind::Variable | SymbolKind::Parameter)
            {
                return None;
            }
            symbol.is_family
        }
        // A procedure may have exported it.
        None => false,
        Some(_) => return None,
    };
    let before = document.text[..range.start().into()].trim_end();
    if before.ends_with("::") || before.ends_with('.') && !before.ends_with("..") {
        return None;
    }
    if is_family {
        let call = parse.around::<ast::CallExpr>(&token)?;
        let is_plain = |index: ast::Expr| {
            let acts = |kind| matches!(kind, SyntaxKind::CallExpr | SyntaxKind::PostfixExpr);
            !index.syntax().descendants().any(|node| acts(node.kind()))
        };
        if call.callee()?.range() != range || !call.arguments().all(is_plain) {
            return None;
        }
        range = call.range();
    }
    let declared = parse.around::<ast::Declarator>(&token).and_then(|it| it.target());
    let is_declared = declared.is_some_and(|target| target.range().start() == range.start());
    Some(Phrase { range, call: foreign_call(parse, &token, range), is_declared })
}

/// The expression, or list of them, that `selection` holds beside spaces and a last `;`.
pub fn selected_expression(parse: &Parse, selection: TextRange) -> Option<Phrase> {
    let selected = &parse.text()[selection];
    let text = selected.trim().trim_end_matches(';').trim_end();
    let start = selection.start() + TextSize::of(&selected[..selected.find(text)?]);
    let range = TextRange::at(start, TextSize::of(text));
    let first = parse.token_holding(range.start()).filter(|_| !text.is_empty())?;
    let last = parse.token_holding(range.end() - TextSize::new(1))?;
    let mut depth = 0;
    let is_balanced = tokenize(text).all(|token| {
        depth += i32::from(token.kind == SyntaxKind::LParen);
        depth -= i32::from(token.kind == SyntaxKind::RParen);
        depth >= 0
    });
    let is_expression = first.text_range().cover(last.text_range()) == range
        && !first.kind().is_trivia()
        && is_balanced
        && lasker_syntax::parse(&format!("list({text}\n);")).errors().is_empty();
    is_expression.then(|| Phrase {
        range,
        call: foreign_call(parse, &first, range),
        is_declared: false,
    })
}

fn foreign_call(parse: &Parse, first: &SyntaxToken, range: TextRange) -> Option<(String, String)> {
    let mut calls = first.parent_ancestors().filter_map(|it| parse.view::<ast::CallExpr>(&it));
    let call = calls.find(|call| {
        call.range().contains_range(range)
            && call.callee().is_some_and(|callee| callee.range().end() <= range.start())
    })?;
    let text = |expression: ast::Expr| parse.text()[expression.range()].to_owned();
    let callee = text(call.callee()?);
    let may_change_ring =
        builtins::lookup(&callee).is_none() || matches!(&*callee, "imap" | "fetch" | "preimage");
    may_change_ring.then_some((callee, text(call.arguments().next()?)))
}
