//! What each name is, for the colours that a grammar cannot give: `x2` may be a monomial or an int.

use lasker_syntax::TextRange;

use super::Document;
use super::names::Meaning;
use crate::SymbolKind;
use crate::builtins::{Kind, Type};

/// A name and its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SemanticToken {
    pub range: TextRange,
    pub role: Role,
    pub is_declaration: bool,
    /// Whether it is built in, or comes from a library.
    pub is_provided: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    Variable,
    Parameter,
    Procedure,
    Ring,
    /// A ring's variable or parameter, or a monomial in them.
    Indeterminate,
    Type,
    Package,
}

/// The names that touch `range`, in order. Keywords and literals are left to the editor's grammar.
pub fn semantic_tokens(document: Document, range: TextRange) -> Vec<SemanticToken> {
    let references = document.analysis.references();
    let first = references.partition_point(|reference| reference.range.end() <= range.start());
    let touched =
        references[first..].iter().take_while(|reference| reference.range.start() < range.end());
    let tokens = touched.filter_map(|reference| {
        let meaning = document.meaning_of_target(reference.target)?;
        Some(SemanticToken {
            range: reference.range,
            role: role(meaning)?,
            is_declaration: matches!(meaning, Meaning::Symbol(symbol) if symbol.file.is_none() && symbol.name_range == reference.range),
            is_provided: !matches!(meaning, Meaning::Symbol(_) | Meaning::Monomial(_)),
        })
    });
    tokens.collect()
}

pub(super) fn role(meaning: Meaning) -> Option<Role> {
    let of_value = |held| match held {
        Type::Ring => Role::Ring,
        Type::Proc => Role::Procedure,
        Type::Package => Role::Package,
        _ => Role::Variable,
    };
    Some(match meaning {
        Meaning::Symbol(symbol) => match symbol.kind {
            SymbolKind::Variable => of_value(symbol.ty),
            SymbolKind::Parameter => Role::Parameter,
            SymbolKind::Procedure => Role::Procedure,
            SymbolKind::RingVariable | SymbolKind::RingParameter => Role::Indeterminate,
            SymbolKind::Struct => Role::Type,
        },
        Meaning::Procedure(..) => Role::Procedure,
        Meaning::Package(_) => Role::Package,
        Meaning::Monomial(_) => Role::Indeterminate,
        Meaning::Builtin(builtin) => match builtin.kind {
            Kind::Variable(held) | Kind::Predefined(held) => of_value(held),
            Kind::Function | Kind::Procedure | Kind::Extra => Role::Procedure,
            Kind::Type(_) | Kind::Keyword | Kind::Internal | Kind::Operator => return None,
        },
    })
}

#[cfg(test)]
mod tests {
    use lasker_syntax::TextSize;

    use super::super::fixture::Fixture;
    use super::*;

    #[test]
    fn the_same_word_has_the_role_that_its_place_gives_it() {
        let text = "ring r = 0, x, dp; x2; int x2; ‸proc f(int n) { size(n) + x2; } nothing;";
        let fixture = Fixture::new(text);
        let document = fixture.document();
        let shown = |range| {
            let show = |token: &SemanticToken| {
                let marks = [(token.is_declaration, "!"), (token.is_provided, "*")];
                let marks: String = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
                format!("{}:{:?}{marks}", &document.text[token.range], token.role)
            };
            semantic_tokens(document, range).iter().map(show).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(
            shown(TextRange::up_to(fixture.cursor)),
            "r:Ring! x:Indeterminate! x2:Indeterminate x2:Variable!"
        );
        assert_eq!(
            shown(TextRange::new(fixture.cursor, TextSize::of(document.text))),
            "f:Procedure! n:Parameter! size:Procedure* n:Parameter x2:Variable"
        );
    }
}
