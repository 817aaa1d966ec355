//! Which ring is current, and which statement made it so.

use rustc_hash::FxHashMap;

use super::variables::RingIdentity;
use crate::effects::{ChosenRing, Global};

pub(super) struct CurrentRing {
    pub(super) id: RingIdentity,
    /// The last statement that may have changed it.
    pub(super) choice: Option<usize>,
    /// Whether there certainly is one. A procedure leaves its ring to a caller that has none.
    pub(super) exists: bool,
    /// The name under which it was chosen. Killing that name may leave no ring.
    pub(super) name: Option<Global>,
    /// The ring that each name stands for, since it was last written.
    named: FxHashMap<Global, RingIdentity>,
    count: usize,
}

impl CurrentRing {
    pub(super) fn none() -> Self {
        Self {
            id: RingIdentity { number: 0, is_distinct: true },
            choice: None,
            exists: false,
            name: None,
            named: FxHashMap::default(),
            count: 0,
        }
    }

    /// An identity for a ring that is not known to be any of those before.
    pub(super) fn another(&mut self, is_distinct: bool) -> RingIdentity {
        self.count += 1;
        RingIdentity { number: self.count, is_distinct }
    }

    pub(super) fn named(&self, name: &str) -> Option<RingIdentity> {
        self.named.get(name).copied()
    }

    pub(super) fn forget_name(&mut self, name: &str) {
        self.named.remove(name);
    }

    pub(super) fn choose(&mut self, statement: usize, chosen: &ChosenRing) {
        let known = chosen.name.as_ref().filter(|_| !chosen.is_new).and_then(|it| self.named(it));
        self.id = known.unwrap_or_else(|| self.another(chosen.is_new));
        self.named.extend(chosen.name.clone().map(|name| (name, self.id)));
        self.exists |= chosen.is_new || chosen.name.is_some();
        (self.name, self.choice) = (chosen.name.clone(), Some(statement));
    }

    /// From here on any ring may be current, or none.
    pub(super) fn lose(&mut self, statement: usize) {
        self.choose(statement, &ChosenRing { name: None, is_new: false });
        self.exists = false;
    }

    pub(super) fn forget_names(&mut self) {
        self.named = FxHashMap::default();
    }
}
