//! The rings that the walk has met, and which of them is current.

use std::rc::Rc;

use lasker_syntax::TextSize;
use rustc_hash::FxHashMap;

use super::{Checker, Fact, Shape, Value};
use crate::builtins::Type;
use crate::{Ring, RingId, SymbolId};

/// What the checker keeps of a ring besides the model's [`Ring`].
#[derive(Clone, Default)]
pub(crate) struct RingState {
    /// Whether it was made here, so that it differs from every earlier ring and starts out empty.
    /// An unidentified ring may be any earlier one, and may hold anything.
    pub(crate) is_identified: bool,
    pub(crate) alphabet: Rc<Alphabet>,
    /// How many names it has been given.
    pub(super) names: usize,
}

/// A ring's variables and parameters.
#[derive(Default)]
pub(crate) struct Alphabet {
    /// With families written out, as in `x(1)`.
    pub(crate) members: FxHashMap<Box<str>, Indeterminate>,
    /// The stem of each family, and whether `members` has all of that family.
    pub(crate) stems: FxHashMap<Box<str>, (Indeterminate, bool)>,
    /// Whether there are no names besides these.
    pub(crate) is_complete: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Indeterminate {
    pub(crate) symbol: SymbolId,
    /// The place among the variables; `None` for a parameter.
    pub(crate) index: Option<usize>,
}

impl Indeterminate {
    fn bit(self) -> u64 {
        self.index.filter(|&index| index < 64).map_or(0, |index| 1 << index)
    }

    pub(super) fn value(self, range: lasker_syntax::TextRange) -> Value {
        let ty = if self.index.is_some() { Type::Poly } else { Type::Number };
        Value::new(ty, range).with(Fact::Spelled(Shape::term(self.bit())))
    }
}

impl Alphabet {
    /// The type and shape of `word` as a monomial in the short form, such as `3x2y`.
    pub(crate) fn monomial(&self, word: &str) -> Option<(Type, Shape)> {
        let (mut ty, mut variables) = (Type::Number, 0);
        for letter in word.matches(|letter: char| !letter.is_ascii_digit() && letter != '/') {
            let member = self.members.get(letter)?;
            variables |= member.bit();
            if member.index.is_some() {
                ty = Type::Poly;
            }
        }
        Some((ty, Shape::term(variables)))
    }
}

impl Checker<'_> {
    pub(crate) fn ring_state(&self, ring: RingId) -> &RingState {
        &self.rings[ring.0 as usize]
    }

    pub(crate) fn alphabet(&self) -> Option<&Alphabet> {
        self.frame.ring.map(|ring| &*self.ring_state(ring).alphabet)
    }

    /// The current ring's characteristic, if it is known and positive.
    pub(crate) fn positive_characteristic(&self) -> Option<u32> {
        self.model.ring(self.frame.ring?).characteristic.filter(|&p| p > 0)
    }

    pub(super) fn add_ring(&mut self, ring: Ring, state: RingState) -> RingId {
        self.model.rings.push(ring);
        self.rings.push(state);
        RingId(self.rings.len() as u32 - 1)
    }

    pub(super) fn unidentified_ring(&mut self) -> RingId {
        self.add_ring(Ring::default(), RingState::default())
    }

    /// A new ring with the current one's variables, or with unknown ones.
    pub(super) fn derived_ring(&mut self, like: Option<RingId>) -> RingId {
        let ring = like.map(|like| Ring { symbol: None, ..self.model.ring(like).clone() });
        let alphabet = like.map(|like| self.ring_state(like).alphabet.clone()).unwrap_or_default();
        self.add_ring(
            ring.unwrap_or_default(),
            RingState { is_identified: true, alphabet, names: 0 },
        )
    }

    pub(super) fn switch_ring(&mut self, ring: Option<RingId>, at: TextSize) {
        self.frame.ring = ring;
        self.model.ring_changes.push((at, ring));
    }

    /// From here on, any ring may be current.
    pub(crate) fn lose_ring(&mut self, at: TextSize) {
        let ring = self.unidentified_ring();
        self.switch_ring(Some(ring), at);
    }

    /// Continues after two paths, of which the other ended in the ring `other`.
    pub(super) fn join_rings(&mut self, other: Option<RingId>, at: TextSize) {
        if other != self.frame.ring {
            self.lose_ring(at);
        }
    }

    /// Code that the text does not show has run.
    pub(super) fn open_world(&mut self) {
        self.frame.opened_at = Some(self.statement.end());
        self.lose_ring(self.statement.end());
    }
}
