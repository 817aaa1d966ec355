//! What a procedure or a statement of the top level does to everything outside itself.

use std::sync::Arc;

use bitflags::bitflags;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins::{State, Type};

/// A global name. All members of a family go by one, the stem with a `(` after it.
pub(crate) type Global = Arc<str>;

bitflags! {
    /// How a global name may be used.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Access: u16 {
        /// Its value is used, so a procedure that it holds may run.
        const READ = 1;
        /// It is read other than to be called, so the procedure may end up in a variable.
        const HANDED_ON = 1 << 1;
        const INSPECTED = 1 << 2;
        /// It is read in a ring that need not be the current one.
        const ELSEWHERE = 1 << 3;
        /// A package stands before it.
        const QUALIFIED = 1 << 4;
        /// It stands before `::`.
        const PACKAGE = 1 << 5;
        const CHANGED = 1 << 6;
        /// It is changed where only a variable that belongs to no ring is in sight.
        const CHANGED_IN_NEW_RING = 1 << 7;
        /// It is given a whole new value. What is read after that is not marked `READ`.
        const REPLACED = 1 << 8;
        /// It is replaced on every path.
        const SURELY_REPLACED = 1 << 9;
        const KILLED = 1 << 10;

        const ASSIGNED =
            Self::CHANGED.bits() | Self::CHANGED_IN_NEW_RING.bits() | Self::REPLACED.bits();
        const WRITTEN = Self::ASSIGNED.bits() | Self::KILLED.bits();
    }
}

bitflags! {
    /// What may happen that concerns no single name.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct May: u16 {
        const SWITCH_RING = 1;
        const KEEP_RING = 1 << 1;
        const EXPORT = 1 << 2;
        /// Its text speaks of exporting names that it computes.
        const EXPORT_ANY = 1 << 3;
        const QUIT = 1 << 4;
        /// End the text that it stands in, without being a procedure.
        const RETURN = 1 << 5;
        const READ_ANYTHING = 1 << 6;
        /// Assign to an untyped variable of its own, which turns a string into code if the
        /// variable holds a procedure.
        const RECODE = 1 << 7;
        /// Change the variables that it is given, as compiled procedures can.
        const CHANGE_ARGUMENTS = 1 << 8;
        /// Let one variable stand for another from then on.
        const SHARE = 1 << 9;
        const DO_ANYTHING = 1 << 10;
    }
}

/// A set of [`State`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct States(u8);

/// The effects of a piece of code, without those of the procedures that it calls.
#[derive(Clone, Debug, Default)]
pub(crate) struct Footprint {
    pub(crate) names: FxHashMap<Global, Access>,
    /// The global variables that it may make.
    pub(crate) declared: Vec<Declared>,
    /// Each callee with a name among its arguments, which a map looks up in its source ring.
    pub(crate) passed: FxHashSet<(Global, Global)>,
    /// A ring's name, and a name that is read in that ring.
    pub(crate) read_in_rings: Vec<(Global, Global)>,
    /// The lambdas and procedures that it makes.
    pub(crate) made: Vec<Arc<Footprint>>,
    /// Each type that it defines, with the words of its members.
    pub(crate) types: Vec<(Global, Vec<Global>)>,
    /// A type, and the name of a procedure that its operators call from then on.
    pub(crate) installed: Vec<(Global, Global)>,
    pub(crate) loaded: Vec<String>,
    pub(crate) included: Vec<String>,
    /// `None` for a file whose name is not known.
    pub(crate) written_files: Vec<Option<String>>,
    pub(crate) uses: States,
    pub(crate) changes: States,
    pub(crate) may: May,
    /// For a statement of the top level, the ring that it makes current.
    pub(crate) chosen_ring: Option<ChosenRing>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Declared {
    pub(crate) name: Global,
    /// `Def` also stands for a type of `newstruct`, and for one that is not known.
    pub(crate) ty: Type,
    pub(crate) ring: InRing,
    /// Whether it is declared on every path, in the ring that was current at the start.
    pub(crate) is_certain: bool,
}

/// Which ring is current at some point of a piece of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InRing {
    /// The same as at its start.
    Same,
    /// One that this very call has made.
    New,
    Any,
}

#[derive(Clone, Debug)]
pub(crate) struct ChosenRing {
    pub(crate) name: Option<Global>,
    pub(crate) is_new: bool,
}

impl May {
    pub(crate) fn set_if(&mut self, flag: Self, condition: bool) {
        if condition {
            self.insert(flag);
        }
    }
}

impl States {
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn insert(&mut self, state: State) {
        self.0 |= 1 << state as u8;
    }

    pub(crate) fn contains(self, state: State) -> bool {
        self.0 & 1 << state as u8 != 0
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = State> {
        State::ALL.into_iter().map(|(state, _)| state).filter(move |&state| self.contains(state))
    }
}

impl Footprint {
    pub(crate) fn of_unknown() -> Self {
        Self { may: May::DO_ANYTHING, ..Self::default() }
    }

    pub(crate) fn access(&mut self, name: &Global, access: Access) {
        *self.names.entry(name.clone()).or_default() |= access;
    }

    /// Adds what other code may do, but for its names and code, which depend on where it stands.
    pub(crate) fn absorb(&mut self, other: &Self) {
        let possibly = |declared: &Declared| Declared { is_certain: false, ..declared.clone() };
        self.declared.extend(other.declared.iter().map(possibly));
        self.types.extend(other.types.iter().cloned());
        self.written_files.extend(other.written_files.iter().cloned());
        self.uses = self.uses.union(other.uses);
        self.changes = self.changes.union(other.changes);
        self.may |= other.may;
    }
}

/// Whether a value of this type never lives in a ring. A list does as soon as an entry does.
pub(crate) fn is_outside_rings(ty: Type) -> bool {
    !ty.belongs_to_ring() && !matches!(ty, Type::List | Type::Def)
}
