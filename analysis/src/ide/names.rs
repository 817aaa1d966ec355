//! Which names can be used at a place, and what a word means there even if its statement is broken.

use std::sync::Arc;

use lasker_syntax::SyntaxKind::{ExampleBlock, ProcDef};
use lasker_syntax::ast::AstNode;
use lasker_syntax::{Parse, SyntaxErrorKind, SyntaxToken, TextRange, TextSize};

use super::Document;
use crate::builtins::{self, Builtin};
use crate::{Library, Procedure, RingId, ScriptFile, Symbol, SymbolKind, Target};

/// What a name stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning<'a> {
    Symbol(&'a Symbol),
    Procedure(&'a Library, &'a Procedure),
    Package(&'a Library),
    Builtin(&'static Builtin),
    Monomial(RingId),
}

impl<'a> Document<'a> {
    /// What the analysis found for a word, or else what its text would mean there.
    pub(super) fn meaning(self, word: &SyntaxToken) -> Option<Meaning<'a>> {
        let range = word.text_range();
        let reference = self.analysis.reference_at(range.start()).filter(|it| it.range == range);
        match reference {
            Some(reference) => self.meaning_of_target(reference.target),
            None => self.meaning_of_text(word.text(), range.start()),
        }
    }

    pub(super) fn meaning_of_target(self, target: Target) -> Option<Meaning<'a>> {
        Some(match target {
            Target::Symbol(id) => Meaning::Symbol(self.analysis.symbol(id)),
            Target::LibraryProcedure(id) => {
                let (library, procedure) = self.analysis.library_procedure(id);
                Meaning::Procedure(library, procedure)
            }
            Target::Package(index) => Meaning::Package(&self.analysis.libraries()[index].library),
            Target::Builtin(builtin) => Meaning::Builtin(builtin),
            Target::Monomial(ring) => Meaning::Monomial(ring),
            Target::Unknown => return None,
        })
    }

    pub(super) fn meaning_of_text(self, name: &str, offset: TextSize) -> Option<Meaning<'a>> {
        let symbols = self.visible_symbols(offset, self.analysis.ring_at(offset));
        let symbol = symbols.filter(|symbol| symbol.name == name).last().map(Meaning::Symbol);
        let loaded =
            || self.loaded_procedures(offset).find(|(_, procedure)| procedure.name == name);
        symbol
            .or_else(|| loaded().map(|(library, procedure)| Meaning::Procedure(library, procedure)))
            .or_else(|| builtins::lookup(name).map(Meaning::Builtin))
    }

    /// The declarations in reach of `offset` while `ring` is current. A later one hides an earlier.
    pub(super) fn visible_symbols(
        self,
        offset: TextSize,
        ring: Option<RingId>,
    ) -> impl Iterator<Item = &'a Symbol> {
        let in_procedure = self.is_in_procedure(offset);
        let symbols = self.analysis.symbols().map(|(_, symbol)| symbol);
        let mut visible: Vec<_> = symbols
            .filter(|symbol| {
                let is_own = symbol.file.is_none();
                let is_declared = match is_own {
                    true => symbol.name_range.end() < offset,
                    // The end of the text stands for what an includer declares afterwards.
                    false => {
                        symbol.visible_from <= offset
                            && symbol.visible_from < TextSize::of(self.text).max(1.into())
                    }
                };
                let in_scope = match symbol.scope.filter(|_| !symbol.is_exported) {
                    Some(scope) => is_own && is_declared && self.reaches(scope, offset),
                    None => is_declared || in_procedure,
                };
                let is_shared =
                    matches!(symbol.kind, SymbolKind::RingVariable | SymbolKind::RingParameter);
                let in_ring = |home| {
                    ring == Some(home) || is_shared && self.rings_below(ring).any(|it| it == home)
                };
                in_scope && symbol.ring.is_none_or(in_ring)
            })
            .collect();
        visible.sort_by_key(|symbol| match symbol.file {
            None => (symbol.scope.is_some(), symbol.name_range.start()),
            Some(_) => (false, symbol.visible_from),
        });
        visible.into_iter()
    }

    /// A ring, and those that it is a quotient of.
    pub(super) fn rings_below(self, ring: Option<RingId>) -> impl Iterator<Item = RingId> {
        std::iter::successors(ring, move |&ring| self.analysis.ring(ring).quotient_of)
    }

    /// The libraries that are loaded when the code at `offset` runs.
    pub(super) fn loaded_libraries(self, offset: TextSize) -> impl Iterator<Item = &'a Library> {
        let in_procedure = self.is_in_procedure(offset);
        let libraries = self.analysis.libraries().iter();
        libraries
            .filter(move |loaded| in_procedure || loaded.range.end() <= offset)
            .map(|loaded| &*loaded.library)
    }

    pub(super) fn loaded_procedures(
        self,
        offset: TextSize,
    ) -> impl Iterator<Item = (&'a Library, &'a Procedure)> {
        self.loaded_libraries(offset).flat_map(|library| {
            let offered = library.procedures.iter().filter(|procedure| !procedure.is_static);
            offered.map(move |procedure| (library, procedure))
        })
    }

    fn is_in_procedure(self, offset: TextSize) -> bool {
        let mut statements = self.parse.syntax().children();
        statements.any(|it| {
            matches!(it.kind(), ProcDef | ExampleBlock) && self.reaches(it.text_range(), offset)
        })
    }

    /// Whether a procedure holds `offset`. One that lacks its `}` goes on to the end of the text.
    fn reaches(self, procedure: TextRange, offset: TextSize) -> bool {
        let is_open = || {
            let mut unclosed = self
                .parse
                .errors()
                .iter()
                .filter(|error| error.kind == SyntaxErrorKind::UnclosedBlock);
            unclosed.any(|error| procedure.contains_range(error.range))
        };
        procedure.start() <= offset && (offset < procedure.end() || is_open())
    }

    /// The tree that the ranges of a symbol or a ring refer to, given its `file`.
    pub(super) fn parse_of(self, file: &'a Option<Arc<ScriptFile>>) -> &'a Parse {
        file.as_ref().map_or(self.parse, |it| it.parse())
    }

    /// The node that declares a symbol.
    pub(super) fn declaration<N: AstNode<'a>>(self, symbol: &'a Symbol) -> Option<N> {
        let parse = self.parse_of(&symbol.file);
        parse.around(&super::cursor::token_before(parse, symbol.name_range.end())?)
    }
}
