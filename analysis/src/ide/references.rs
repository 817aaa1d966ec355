//! Every place that means the same thing as the name at the cursor. `I` in two rings is two things,
//! and a ring's variable also occurs inside monomials such as `x2y`.

use std::path::Path;

use lasker_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::Document;
use crate::{Reference, RingId, Symbol, SymbolId, SymbolKind, Target};

/// One place where a name stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    pub range: TextRange,
    pub is_declaration: bool,
    /// Whether it is declared or assigned here.
    pub is_write: bool,
}

/// A procedure that other files can call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SharedProcedure<'a> {
    pub name: &'a str,
    /// The library that defines it; `None` if the document itself does.
    pub library: Option<&'a Path>,
}

/// The occurrences of the name at `offset`, in the order of the text.
pub fn occurrences(document: Document, offset: TextSize) -> Vec<Occurrence> {
    let analysis = document.analysis;
    let whole = |reference: &Reference| Occurrence {
        range: reference.range,
        is_declaration: matches!(reference.target, Target::Symbol(id) if analysis.symbol(id).name_range == reference.range),
        is_write: reference.is_write,
    };
    let Some((id, _)) = symbol_at(document, offset) else {
        let Some(wanted) = analysis.reference_at(offset) else { return Vec::new() };
        let is_same = |reference: &&Reference| match (reference.target, wanted.target) {
            (Target::LibraryProcedure(one), Target::LibraryProcedure(other)) => one == other,
            (Target::Package(one), Target::Package(other)) => one == other,
            (Target::Builtin(one), Target::Builtin(other)) => one.name == other.name,
            _ => false,
        };
        return analysis.references().iter().filter(is_same).map(whole).collect();
    };
    let group = merged_with(document, id);
    let letter = analysis.symbol(id).name.as_str();
    let homes: Vec<_> = (group.iter().map(|&id| analysis.symbol(id)))
        .filter(|symbol| is_of_ring(symbol.kind))
        .filter_map(|symbol| symbol.ring)
        .collect();
    let mut found = Vec::new();
    for reference in analysis.references() {
        match reference.target {
            Target::Symbol(id) if group.contains(&id) => found.push(whole(reference)),
            Target::Monomial(ring)
                if document.rings_below(Some(ring)).any(|ring| homes.contains(&ring)) =>
            {
                let factors = short_factors(&document.text[reference.range]).factors.into_iter();
                found.extend(factors.filter(|factor| factor.letter == letter).map(|factor| {
                    Occurrence {
                        range: factor.range(reference),
                        is_declaration: false,
                        is_write: false,
                    }
                }));
            }
            _ => {}
        }
    }
    found
}

/// The procedure at `offset`, if a library defines it or the document does at its top level.
pub fn shared_procedure(document: Document<'_>, offset: TextSize) -> Option<SharedProcedure<'_>> {
    SharedProcedure::of(document, document.analysis.reference_at(offset)?.target)
}

impl<'a> SharedProcedure<'a> {
    fn of(document: Document<'a>, target: Target) -> Option<Self> {
        match target {
            Target::LibraryProcedure(id) => {
                let (library, procedure) = document.analysis.library_procedure(id);
                Some(Self { name: &procedure.name, library: Some(&library.source.as_ref()?.0) })
            }
            Target::Symbol(id) => {
                let symbol = document.analysis.symbol(id);
                (symbol.kind == SymbolKind::Procedure && symbol.scope.is_none())
                    .then_some(Self { name: &symbol.name, library: None })
            }
            _ => None,
        }
    }

    /// The first place in a document that names a procedure which `is_wanted` accepts.
    pub fn find(
        document: Document<'a>,
        name: &str,
        is_wanted: impl Fn(Self) -> bool,
    ) -> Option<TextSize> {
        let mut named = document
            .analysis
            .references()
            .iter()
            .filter(|reference| &document.text[reference.range] == name);
        named
            .find(|reference| Self::of(document, reference.target).is_some_and(&is_wanted))
            .map(|it| it.range.start())
    }
}

/// The symbol at `offset` and the range of its name there, which in a monomial is one letter.
pub(super) fn symbol_at(document: Document, offset: TextSize) -> Option<(SymbolId, TextRange)> {
    let reference = document.analysis.reference_at(offset)?;
    match reference.target {
        Target::Symbol(id) => Some((id, reference.range)),
        Target::Monomial(ring) => {
            let factors = short_factors(&document.text[reference.range]).factors;
            let factor =
                factors.iter().rfind(|factor| factor.range(reference).start() <= offset)?;
            Some((ring_symbol(document, ring, factor.letter)?, factor.range(reference)))
        }
        _ => None,
    }
}

pub(super) fn is_of_ring(kind: SymbolKind) -> bool {
    matches!(kind, SymbolKind::RingVariable | SymbolKind::RingParameter)
}

fn ring_symbol(document: Document, ring: RingId, name: &str) -> Option<SymbolId> {
    let is_home = |home| document.rings_below(Some(ring)).any(|ring| ring == home);
    let mut symbols = document.analysis.symbols();
    symbols
        .find(|(_, it)| is_of_ring(it.kind) && it.name == name && it.ring.is_some_and(is_home))
        .map(|(id, _)| id)
}

/// The declarations that one use may mean, as after `if (…) { int n; } else { int n; }` or
/// `int n(1); int n(2);`.
pub(super) fn merged_with(document: Document, id: SymbolId) -> FxHashSet<SymbolId> {
    let analysis = document.analysis;
    let wanted = analysis.symbol(id);
    let is_sibling = |other: &Symbol| {
        wanted.is_family
            && other.is_family
            && (&other.name, other.scope, other.ring) == (&wanted.name, wanted.scope, wanted.ring)
    };
    let siblings = analysis.symbols().filter(|(_, other)| is_sibling(other)).map(|(id, _)| id);
    let earlier = |&id: &SymbolId| analysis.symbol(id).merges_with.filter(|&earlier| earlier < id);
    let mut group = FxHashSet::default();
    for member in siblings.chain([id]) {
        for id in std::iter::successors(Some(member), earlier) {
            if !group.insert(id) {
                break;
            }
        }
    }
    for (later, symbol) in analysis.symbols() {
        if symbol.merges_with.is_some_and(|earlier| group.contains(&earlier)) {
            group.insert(later);
        }
    }
    group
}

/// A monomial in the short form, such as `3x2y`, in its parts.
pub(super) struct ShortMonomial<'a> {
    pub(super) coefficient: &'a str,
    pub(super) factors: Vec<Factor<'a>>,
}

pub(super) struct Factor<'a> {
    start: usize,
    pub(super) letter: &'a str,
    pub(super) exponent: &'a str,
}

pub(super) fn short_factors(text: &str) -> ShortMonomial<'_> {
    // The `e` of `1.5e-3x` belongs to the coefficient.
    let first = text.rfind(['+', '-']).unwrap_or(0);
    let is_letter = |character: char| character.is_ascii_alphabetic() || character == '@';
    let factors: Vec<_> = (text.match_indices(is_letter).filter(|&(start, _)| start >= first))
        .map(|(start, letter)| {
            let digits = text[start + 1..].bytes().take_while(u8::is_ascii_digit).count();
            Factor { start, letter, exponent: &text[start + 1..][..digits] }
        })
        .collect();
    ShortMonomial {
        coefficient: &text[..factors.first().map_or(text.len(), |first| first.start)],
        factors,
    }
}

impl ShortMonomial<'_> {
    /// The long form, such as `3*x^2*y`, with each letter spelled by `spell`.
    pub(super) fn product(&self, spell: impl Fn(&str) -> String) -> String {
        let powers = self.factors.iter().map(|factor| match factor.exponent {
            "" => spell(factor.letter),
            exponent => format!("{}^{exponent}", spell(factor.letter)),
        });
        let coefficient =
            Some(self.coefficient.to_owned()).filter(|coefficient| !coefficient.is_empty());
        coefficient.into_iter().chain(powers).collect::<Vec<_>>().join("*")
    }
}

impl Factor<'_> {
    fn range(&self, monomial: &Reference) -> TextRange {
        TextRange::at(monomial.range.start() + TextSize::new(self.start as u32), TextSize::new(1))
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixture::Fixture;
    use super::*;

    /// Occurrences are marked `<read>` and `[written]`.
    #[track_caller]
    fn check(text: &str, expected: &str) {
        let fixture = Fixture::new(text);
        let mut marked = fixture.document().text.to_owned();
        for occurrence in occurrences(fixture.document(), fixture.cursor).iter().rev() {
            marked
                .insert(occurrence.range.end().into(), if occurrence.is_write { ']' } else { '>' });
            marked.insert(
                occurrence.range.start().into(),
                if occurrence.is_write { '[' } else { '<' },
            );
        }
        assert_eq!(marked, expected);
    }

    #[test]
    fn one_name_in_two_rings_is_two_things() {
        check(
            "ring r; ideal ‸I; ring s; ideal I = imap(r, I); I; setring r; I = I, x;",
            "ring r; ideal [I]; ring s; ideal I = imap(r, <I>); I; setring r; [I] = <I>, x;",
        );
    }

    #[test]
    fn a_local_hides_a_global_and_branches_merge() {
        check(
            "int ‸n; proc f(int n) { n; } proc g { n; }",
            "int [n]; proc f(int n) { n; } proc g { <n>; }",
        );
        check(
            "if (1) { int ‸n; } else { int n; } n;",
            "if (1) { int [n]; } else { int [n]; } <n>;",
        );
    }

    #[test]
    fn a_variable_occurs_inside_monomials() {
        check(
            "ring r = 0, (x, y), dp; x + 2x3‸y + y; ring s = 0, y, dp; y2;",
            "ring r = 0, (x, [y]), dp; x + 2x3<y> + <y>; ring s = 0, y, dp; y2;",
        );
    }

    #[test]
    fn library_procedures_are_found_too() {
        check(
            "LIB \"shapes.lib\"; ‸area(1, area(2, 3));",
            "LIB \"shapes.lib\"; <area>(1, <area>(2, 3));",
        );
    }
}
