//! The shape of the code: symbols of a document and of the workspace, folds, and selections.

use lasker_analysis::ide::{self, FoldKind, OutlineItem, OutlineKind};
use tower_lsp_server::ls_types::*;

use crate::lsp::Server;
use crate::lsp::snapshot::{Snapshot, View};

/// The user types on before reading a longer list.
const MAX_WORKSPACE_SYMBOLS: usize = 500;

impl Server {
    pub(in crate::lsp) fn document_symbols(&self, view: &View) -> DocumentSymbolResponse {
        let mut items = ide::outline(view.parse());
        items.retain(|item| view.range(item.range).is_some());
        if self.abilities().has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
            return DocumentSymbolResponse::Nested(nested(view, items));
        }
        let with_locals = items.iter().flat_map(|item| {
            [(item, None)]
                .into_iter()
                .chain(item.children.iter().map(move |local| (local, Some(item))))
        });
        DocumentSymbolResponse::Flat(
            with_locals.filter_map(|(item, owner)| flat(view, item, owner)).collect(),
        )
    }

    /// The top-level names that have the letters of `query` in order, the closest matches first.
    pub(in crate::lsp) fn workspace_symbols(&self, query: &str) -> Vec<SymbolInformation> {
        let query: String = query.to_lowercase().split_whitespace().collect();
        let matches = |text: &str| {
            let mut letters = text.bytes();
            query.bytes().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
        };
        let mut found = Vec::new();
        for script in self.scripts(None, matches) {
            let items = ide::outline(script.parse());
            found.extend(
                items
                    .iter()
                    .filter(|item| matches(&item.name))
                    .filter_map(|item| flat(&script, item, None)),
            );
        }
        found.sort_by_cached_key(|symbol| {
            (symbol.name.to_lowercase().find(&query).unwrap_or(usize::MAX), symbol.name.len())
        });
        found.truncate(MAX_WORKSPACE_SYMBOLS);
        found
    }
}

#[allow(deprecated, reason = "the field cannot be left out")]
fn nested(view: &View, items: Vec<OutlineItem>) -> Vec<DocumentSymbol> {
    let symbol = |item: OutlineItem| {
        let (range, selection_range) = (view.range(item.range)?, view.range(item.name_range)?);
        let children = (!item.children.is_empty()).then(|| nested(view, item.children));
        let (kind, detail) = (symbol_kind(item.kind), Some(item.detail));
        Some(DocumentSymbol {
            name: item.name,
            detail,
            kind,
            tags: None,
            deprecated: None,
            range,
            selection_range,
            children,
        })
    };
    items.into_iter().filter_map(symbol).collect()
}

#[allow(deprecated, reason = "the field cannot be left out")]
fn flat(
    script: &Snapshot,
    item: &OutlineItem,
    owner: Option<&OutlineItem>,
) -> Option<SymbolInformation> {
    Some(SymbolInformation {
        name: item.name.clone(),
        kind: symbol_kind(item.kind),
        tags: None,
        deprecated: None,
        location: script.location(item.range)?,
        container_name: owner.map(|owner| owner.name.clone()),
    })
}

fn symbol_kind(kind: OutlineKind) -> SymbolKind {
    match kind {
        OutlineKind::Procedure => SymbolKind::FUNCTION,
        OutlineKind::Ring | OutlineKind::Struct => SymbolKind::CLASS,
        _ => SymbolKind::VARIABLE,
    }
}

impl View {
    pub(in crate::lsp) fn folds(&self) -> Vec<FoldingRange> {
        let fold = |fold: ide::Fold| {
            let Range { start, end } = self.range(fold.range)?;
            let kind = match fold.kind {
                FoldKind::Comment => Some(FoldingRangeKind::Comment),
                FoldKind::Libraries => Some(FoldingRangeKind::Imports),
                _ => None,
            };
            (start.line < end.line).then(|| FoldingRange {
                start_line: start.line,
                end_line: end.line,
                kind,
                ..Default::default()
            })
        };
        let mut folds: Vec<_> = ide::folds(self.parse()).into_iter().filter_map(fold).collect();
        folds.dedup_by_key(|fold| fold.start_line);
        folds
    }

    /// The protocol wants an answer for each position, so prose gets an empty range.
    pub(in crate::lsp) fn selection(&self, position: Position) -> SelectionRange {
        let ranges = self
            .offset(position)
            .map(|offset| ide::selection_ranges(self.parse(), offset))
            .unwrap_or_default();
        let mut ranges: Vec<_> = ranges.into_iter().map_while(|range| self.range(range)).collect();
        ranges.dedup();
        let innermost = ranges.into_iter().rfold(None, |parent, range| {
            Some(SelectionRange { range, parent: parent.map(Box::new) })
        });
        innermost.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
    }
}
