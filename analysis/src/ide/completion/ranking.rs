//! The order of the offers. An editor takes the first on Enter.

use super::Completion;
use crate::RingId;
use crate::ide::Document;

/// Puts the offers that start as `typed` first, the closest at the top, and otherwise keeps their order.
pub(super) fn rank(items: &mut [Completion], typed: &str) {
    items.sort_by_cached_key(|item| {
        let start = item.label.get(..typed.len());
        let starts_alike = start.is_some_and(|it| it.eq_ignore_ascii_case(typed));
        (item.label != typed, !starts_alike, item.import.is_some(), start != Some(typed))
    });
}

/// Whether the word so far is a whole monomial of `ring`; `None` if its variables are not known.
pub(super) fn is_monomial(document: Document, ring: RingId, typed: &str) -> Option<bool> {
    let ring = document.analysis.ring(ring);
    let names = ring.variables.as_ref()?.iter().chain(&*ring.parameters);
    let letters: Vec<_> = names.map(String::as_str).filter(|it| it.len() == 1).collect();
    Some(typed.matches(|it: char| !it.is_ascii_digit()).all(|it| letters.contains(&it)))
}
