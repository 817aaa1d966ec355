//! What holds at a point of a piece of code on every path that leads there.

use std::collections::BTreeSet;

/// A name, numbered within one piece of code.
pub(super) type NameId = usize;

/// A stretch in which one ring is current. Two visits may be of the same ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Visit {
    pub(super) number: u32,
    pub(super) is_new_ring: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fact {
    /// The code has declared it, and it is in sight in every ring.
    Declared,
    /// The code has declared it, and it is in sight in this ring.
    DeclaredIn(Visit),
    /// It is the code's own name for this ring.
    NamesRing(Visit),
    /// The code has given it a whole new value.
    Replaced,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Known {
    facts: BTreeSet<(NameId, Fact)>,
    pub(super) ring: Visit,
    /// The name under which that ring was chosen.
    pub(super) ring_name: Option<NameId>,
}

impl Visit {
    /// Of the ring that is current at the start.
    pub(super) const FIRST: Self = Self { number: 0, is_new_ring: false };
}

impl Known {
    pub(super) fn at_start() -> Self {
        Self { facts: BTreeSet::new(), ring: Visit::FIRST, ring_name: None }
    }

    pub(super) fn add(&mut self, name: NameId, fact: Fact) {
        self.facts.insert((name, fact));
    }

    pub(super) fn holds(&self, name: NameId, fact: Fact) -> bool {
        self.facts.contains(&(name, fact))
    }

    /// Whether, in `ring`, the name means a variable that the code has declared.
    pub(super) fn is_own_in(&self, name: NameId, ring: Visit) -> bool {
        self.holds(name, Fact::Declared) || self.holds(name, Fact::DeclaredIn(ring))
    }

    pub(super) fn ring_named(&self, name: NameId) -> Option<Visit> {
        self.about(name).find_map(|fact| match fact {
            Fact::NamesRing(ring) => Some(ring),
            _ => None,
        })
    }

    fn about(&self, name: NameId) -> impl Iterator<Item = Fact> {
        self.facts.range((name, Fact::Declared)..=(name, Fact::Replaced)).map(|&(_, fact)| fact)
    }

    pub(super) fn forget(&mut self, name: NameId, is_lost: impl Fn(Fact) -> bool) {
        let lost: Vec<_> = self.about(name).filter(|&fact| is_lost(fact)).collect();
        lost.into_iter().for_each(|fact| _ = self.facts.remove(&(name, fact)));
    }

    /// The name is about to stand for another value.
    pub(super) fn forget_ring_name(&mut self, name: NameId) {
        self.forget(name, |fact| matches!(fact, Fact::NamesRing(_)));
        self.ring_name.take_if(|current| *current == name);
    }

    /// Keeps what holds after another path too. `either` stands for the ring where they differ.
    pub(super) fn meet(&mut self, other: &Self, either: Visit) {
        self.facts.retain(|fact| other.facts.contains(fact));
        if self.ring != other.ring {
            self.ring = either;
        }
        self.ring_name.take_if(|name| other.ring_name != Some(*name));
    }
}
