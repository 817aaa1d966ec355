//! Every place that means the same thing as the name at the cursor. `I` in two rings is two things,
//! and a ring's variable also occurs inside monomials such as `x2y`.

use std::path::Path;

use lasker_syntax::{TextRange, TextSize};

use super::mentions::{Reach, Sort, is_of_ring, mentions, same_as};
use super::monomials::short_factors;
use super::{Document, File};
use crate::{Reference, RingId, SymbolId, SymbolKind, Target};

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
    /// The library or included file that defines it; `None` if the document itself does.
    pub library: Option<&'a Path>,
}

/// The occurrences of the name at `offset`, in the order of the text.
pub fn occurrences(document: Document, offset: TextSize) -> Vec<Occurrence> {
    let found = references_across(&[(Path::new(""), document)], 0, offset);
    found.into_iter().map(|(_, occurrence)| occurrence).collect()
}

/// The occurrences of the name at `offset` of `files[origin]`, each with the index of its file, in
/// the order of the files and their texts.
pub fn references_across(
    files: &[File],
    origin: usize,
    offset: TextSize,
) -> Vec<(usize, Occurrence)> {
    let document = files[origin].1;
    let Some((reference, range)) = name_at(document, offset) else { return Vec::new() };
    let all = mentions(files, &document.text[range]);
    let Some(first) = all.iter().find(|it| (it.file, it.range) == (origin, range)) else {
        return Vec::new();
    };
    let same = if first.sort == Sort::Foreign {
        let target = |file: usize, at| Some(files[file].1.analysis.reference_at(at)?.target);
        let wanted = Some(provider(document, reference.target));
        let foreign = all.iter().filter(|it| it.sort == Sort::Foreign);
        foreign
            .filter(|it| {
                target(it.file, it.range.start()).map(|target| provider(files[it.file].1, target))
                    == wanted
            })
            .collect()
    } else {
        same_as(files, &all, first, Reach::Likely)
    };
    let occurrences = same.into_iter().map(|it| {
        let (range, is_declaration, is_write) = (it.range, it.is_declaration, it.is_write);
        (it.file, Occurrence { range, is_declaration, is_write })
    });
    occurrences.collect()
}

/// The library that a procedure comes from.
fn provider(document: Document<'_>, target: Target) -> Option<&str> {
    match target {
        Target::LibraryProcedure(id) => Some(&document.analysis.library_procedure(id).0.name),
        _ => None,
    }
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
                (symbol.kind == SymbolKind::Procedure && symbol.scope.is_none()).then_some(Self {
                    name: &symbol.name,
                    library: symbol.file.as_ref().map(|it| it.path()),
                })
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

/// The reference at `offset` and the range of its name there, which in a monomial is one letter.
pub(super) fn name_at(document: Document<'_>, offset: TextSize) -> Option<(&Reference, TextRange)> {
    let reference = document.analysis.reference_at(offset)?;
    if !matches!(reference.target, Target::Monomial(_)) {
        return Some((reference, reference.range));
    }
    let factors = short_factors(&document.text[reference.range]).factors;
    let mut letters = factors.iter().map(|factor| factor.range(reference.range));
    Some((reference, letters.rfind(|letter| letter.start() <= offset)?))
}

pub(super) fn symbol_at(document: Document, offset: TextSize) -> Option<SymbolId> {
    let (reference, range) = name_at(document, offset)?;
    match reference.target {
        Target::Symbol(id) => Some(id),
        Target::Monomial(ring) => ring_symbol(document, ring, &document.text[range]),
        _ => None,
    }
}

fn ring_symbol(document: Document, ring: RingId, name: &str) -> Option<SymbolId> {
    let is_home = |home| document.rings_below(Some(ring)).any(|ring| ring == home);
    let mut symbols = document.analysis.symbols();
    symbols
        .find(|(_, it)| is_of_ring(it.kind) && it.name == name && it.ring.is_some_and(is_home))
        .map(|(id, _)| id)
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
