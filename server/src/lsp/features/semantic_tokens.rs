//! Semantic tokens, in the standard types only, so that every theme colours them.

use lasker_analysis::ide::{self, Role};
use tower_lsp_server::ls_types::*;

use crate::lsp::snapshot::View;

const TYPES: [(Role, SemanticTokenType); 7] = [
    (Role::Variable, SemanticTokenType::VARIABLE),
    (Role::Parameter, SemanticTokenType::PARAMETER),
    (Role::Procedure, SemanticTokenType::FUNCTION),
    (Role::Ring, SemanticTokenType::CLASS),
    (Role::Indeterminate, SemanticTokenType::ENUM_MEMBER),
    (Role::Type, SemanticTokenType::TYPE),
    (Role::Package, SemanticTokenType::NAMESPACE),
];

pub(super) fn options() -> SemanticTokensOptions {
    let legend = SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name).into(),
        token_modifiers: vec![
            SemanticTokenModifier::DECLARATION,
            SemanticTokenModifier::DEFAULT_LIBRARY,
        ],
    };
    SemanticTokensOptions {
        legend,
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    }
}

impl View {
    /// The tokens in `range`, or else in the whole file or cell.
    pub(in crate::lsp) fn semantic_tokens(&self, range: Option<Range>) -> SemanticTokens {
        let range = range.unwrap_or(Range::new(Position::default(), Position::new(u32::MAX, 0)));
        let mut last = Position::default();
        let encode = |token: ide::SemanticToken| {
            let Range { start, end } = self
                .range(token.range)
                .filter(|it| it.start.line == it.end.line && last <= it.start)?;
            let before = std::mem::replace(&mut last, start);
            Some(SemanticToken {
                delta_line: start.line - before.line,
                delta_start: start.character
                    - if start.line == before.line { before.character } else { 0 },
                length: end.character - start.character,
                token_type: TYPES.iter().position(|(role, _)| *role == token.role)? as u32,
                token_modifiers_bitset: u32::from(token.is_declaration)
                    | u32::from(token.is_provided) << 1,
            })
        };
        let tokens = ide::semantic_tokens(self.document(), self.text_range(range));
        SemanticTokens { result_id: None, data: tokens.into_iter().filter_map(encode).collect() }
    }
}
