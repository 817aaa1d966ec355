//! What the parts of a program tell each other. A part is a procedure, an example or the top level.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// One thing that a part does to one name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Claim {
    pub(crate) verb: Verb,
    pub(crate) name: SmolStr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Verb {
    // These are plain from the text, and a walk may ask for them.
    DeclaresGlobal,
    DeclaresLocal,
    /// A procedure writes it without having declared it, so that any call may change it.
    WritesGlobal,
    Exports,
    DefinesType,
    /// A procedure makes a ring current, which outlasts it if the caller had none.
    SetsRing,
    WritesFile,
    /// Reads a file, or asks whether it exists.
    LooksAtFile,

    // These come from a walk, so they count only once all parts have been walked.
    /// Asks whether it is `defined`.
    Tests,
    /// Calls a procedure, or hands it on.
    Uses,
    /// Makes a ring with this variable or parameter.
    HasVariable,
    /// Has an unknown name or a fault, which a script that includes it may explain.
    Lacks,
}

impl Claim {
    /// In place of a name: at least one.
    pub(crate) const SOME: &str = "<some>";
    /// In place of a name: one that the text does not show.
    pub(crate) const UNKNOWN: &str = "<unknown>";

    pub(crate) fn new(verb: Verb, name: &str) -> Self {
        Self { verb, name: name.into() }
    }
}

/// For each claim, the numbers of the parts that make it, in ascending order.
#[derive(Default)]
pub(crate) struct Claims(FxHashMap<Claim, Vec<usize>>);

impl Claims {
    pub(crate) fn holds(&self, claim: &Claim) -> bool {
        self.0.contains_key(claim)
    }

    pub(crate) fn parts(&self, claim: &Claim) -> &[usize] {
        self.0.get(claim).map_or(&[], Vec::as_slice)
    }

    /// Says whether no part made the claim before.
    pub(crate) fn add(&mut self, claim: &Claim, part: usize) -> bool {
        let parts = self.0.entry(claim.clone()).or_default();
        let is_new = parts.is_empty();
        if let Err(place) = parts.binary_search(&part) {
            parts.insert(place, part);
        }
        is_new
    }

    /// Says whether no part makes the claim any more.
    pub(crate) fn remove(&mut self, claim: &Claim, part: usize) -> bool {
        let Some(parts) = self.0.get_mut(claim) else { return false };
        if let Ok(place) = parts.binary_search(&part) {
            parts.remove(place);
        }
        parts.is_empty() && self.0.remove(claim).is_some()
    }
}
