//! What sort of word belongs at the cursor.

use lasker_syntax::SyntaxKind::*;
use lasker_syntax::{SyntaxToken, TextRange, TextSize, is_type_name};

use crate::RingId;
use crate::builtins;
use crate::ide::names::Meaning;
use crate::ide::{Document, cursor};

pub(super) enum Place {
    Statement,
    Expression,
    LibraryName,
    ParameterType,
    Coefficients,
    Ordering,
    Ring,
    /// A name that is looked up in another ring, as in `imap(r, …)`.
    InRing(RingId),
    Option,
    /// After `Package::`.
    InPackage(SyntaxToken),
    /// After `value.`.
    Member(SyntaxToken),
}

/// The place, and the part of a word before the cursor. `None` where nothing is to be offered: in
/// a comment, a string or a number, and where a new name is being declared.
pub(super) fn find(document: Document, offset: TextSize) -> Option<(Place, TextRange)> {
    let mut word = TextRange::empty(offset);
    if let Some(token) = cursor::token_before(document.parse, offset) {
        let range = token.text_range();
        match token.kind() {
            String => return library_name(document, &token, offset),
            BlockComment if range.end() == offset && token.text().ends_with("*/") => {}
            LineComment | BlockComment | LooseHelp | EndOfScript | Int | Fraction | Real
            | Monomial => return None,
            _ if token.text().starts_with(char::is_alphabetic) || token.kind() == Ident => {
                word = TextRange::new(range.start(), offset)
            }
            _ => {}
        }
    }
    Some((after(document, &cursor::statement_before(document.parse, word.start()))?, word))
}

fn library_name(
    document: Document,
    string: &SyntaxToken,
    offset: TextSize,
) -> Option<(Place, TextRange)> {
    let typed = TextRange::new(string.text_range().start() + TextSize::new(1), offset);
    let before = cursor::statement_before(document.parse, string.text_range().start());
    let command = before.iter().rfind(|token| token.kind() != LParen)?;
    let is_loaded = command.kind() == LibKw || command.text() == "load";
    (is_loaded && !document.text[typed].contains(['"', '\n']))
        .then_some((Place::LibraryName, typed))
}

fn after(document: Document, tokens: &[SyntaxToken]) -> Option<Place> {
    let Some((last, before)) = tokens.split_last() else { return Some(Place::Statement) };
    let calls = cursor::open_calls(tokens);
    let (statement, call) = (calls.first()?, calls.last()?);
    let first = &tokens[0];
    let is_type = |token: &SyntaxToken| {
        is_type_name(token.text()) || token.parent().is_some_and(|it| it.kind() == TypeName)
    };
    let has_value = tokens.iter().any(|token| token.kind() == Eq);
    let is_header = tokens.iter().take(2).any(|token| token.kind() == ProcKw) && !has_value;
    let position = call.arguments.len() - 1;
    let named = |token: &SyntaxToken| match document.meaning(token)? {
        Meaning::Symbol(symbol) => symbol.names_ring,
        _ => None,
    };
    Some(match last.kind() {
        ColonColon => Place::InPackage(before.last()?.clone()),
        Dot => Place::Member(before.last()?.clone()),
        SetringKw | KeepringKw => Place::Ring,
        LibKw => return None,
        LParen | Comma if is_header && calls.len() == 2 => Place::ParameterType,
        _ if is_header || is_type(last) => return None,
        Comma if is_type(first) && !has_value && calls.len() == 1 => return None,
        _ if first.text() == "ring"
            && has_value
            && calls.iter().all(|call| call.callee.is_none()) =>
        {
            match statement.arguments.len() {
                1 => Place::Coefficients,
                2 => return None,
                _ => Place::Ordering,
            }
        }
        LParen | Comma => {
            match call.callee.as_ref().and_then(|callee| builtins::lookup(callee.text())) {
                Some(builtin) if builtin.name == "option" => Place::Option,
                Some(builtin) if builtin.overloads.iter().any(takes_ring_and_name) => {
                    match &call.arguments[0][..] {
                        [] => Place::Ring,
                        [ring]
                            if builtin.overloads.iter().any(|it| {
                                it.parameter(position) == Some(builtins::Parameter::Name)
                            }) =>
                        {
                            named(ring).map_or(Place::Expression, Place::InRing)
                        }
                        _ => Place::Expression,
                    }
                }
                _ => Place::Expression,
            }
        }
        _ => Place::Expression,
    })
}

fn takes_ring_and_name(overload: &builtins::Overload) -> bool {
    use builtins::{Parameter, Type};
    overload.parameters.starts_with(&[Parameter::Value(Type::Ring), Parameter::Name])
}
