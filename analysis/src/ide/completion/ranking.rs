//! Which offers fit the word so far, and in what order. An editor takes the first on Enter, and
//! not every editor narrows the list itself.

use super::Completion;
use crate::RingId;
use crate::ide::Document;

/// Keeps the offers that fit `typed`, the closest first, and otherwise in their order.
pub(super) fn narrow(items: &mut Vec<Completion>, typed: &str) {
    items.retain(|item| closeness(&item.label, typed).is_some());
    items.sort_by_cached_key(|item| closeness(&item.label, typed));
}

fn closeness(label: &str, typed: &str) -> Option<u8> {
    let start = label.get(..typed.len());
    if label == typed || typed.is_empty() {
        Some(0)
    } else if start == Some(typed) {
        Some(1)
    } else if start.is_some_and(|it| it.eq_ignore_ascii_case(typed)) {
        Some(2)
    } else {
        is_abbreviation(label, typed).then_some(3)
    }
}

/// As `pdGTZ` and `gtz` are of `primdecGTZ`: its letters in order, from the start of some part.
fn is_abbreviation(label: &str, typed: &str) -> bool {
    let starts_part = |&(at, letter): &(usize, char)| {
        at == 0 || letter.is_ascii_uppercase() || label[..at].ends_with('_')
    };
    label.char_indices().filter(starts_part).any(|(at, _)| {
        let (mut letters, mut wanted) = (label[at..].chars(), typed.chars());
        letters
            .next()
            .zip(wanted.next())
            .is_some_and(|(one, other)| one.eq_ignore_ascii_case(&other))
            && wanted.all(|wanted| letters.any(|it| it.eq_ignore_ascii_case(&wanted)))
    })
}

/// Whether the word so far is a whole monomial of `ring`; `None` if its variables are not known.
pub(super) fn is_monomial(document: Document, ring: RingId, typed: &str) -> Option<bool> {
    let ring = document.analysis.ring(ring);
    let names = ring.variables.as_ref()?.iter().chain(&*ring.parameters);
    let letters: Vec<_> = names.map(String::as_str).filter(|it| it.len() == 1).collect();
    Some(typed.matches(|it: char| !it.is_ascii_digit()).all(|it| letters.contains(&it)))
}
