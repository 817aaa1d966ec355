//! The rings that the walk has met, and which of them is current.

use std::sync::Arc;

use lasker_syntax::TextRange;
use lasker_syntax::ast::Expr;
use rustc_hash::FxHashMap;

use super::{Context, Fact, Shape, Value};
use crate::builtins::Type;
use crate::{Ring, RingId, SymbolId};

/// Singular's limit on the variables of one ring.
pub(crate) const MAX_VARIABLES: usize = 32767;

/// What the checker keeps of a ring besides the model's [`Ring`].
#[derive(Clone, Default)]
pub(crate) struct RingState {
    /// Whether it was made here, so that it differs from every earlier ring and starts out empty.
    /// An unidentified ring may be any earlier one, and may hold anything.
    pub(crate) is_identified: bool,
    pub(crate) alphabet: Arc<Alphabet>,
    /// How many names it has been given.
    pub(crate) names: usize,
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

    pub(crate) fn value(self, range: TextRange) -> Value {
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

impl Context<'_> {
    pub(crate) fn ring_state(&self, ring: RingId) -> &RingState {
        let (index, earlier) = (ring.0 as usize, &self.top.rings);
        earlier.get(index).unwrap_or_else(|| &self.rings[index - earlier.len()])
    }

    pub(crate) fn ring(&self, ring: RingId) -> &Ring {
        let (index, earlier) = (ring.0 as usize, &self.top.model.rings);
        earlier.get(index).unwrap_or_else(|| &self.model.rings[index - earlier.len()])
    }

    pub(crate) fn ring_name(&self, ring: RingId) -> Option<&str> {
        Some(&self.symbol(self.ring(ring).symbol?).name)
    }

    /// "ring `r`", or "the current ring" for one without a name.
    pub(crate) fn ring_phrase(&self, ring: RingId) -> String {
        match self.ring_name(ring) {
            Some(name) => format!("ring `{name}`"),
            None if Some(ring) == self.frame.ring => "the current ring".to_owned(),
            None => "another ring".to_owned(),
        }
    }

    pub(crate) fn alphabet(&self) -> Option<&Alphabet> {
        self.frame.ring.map(|ring| &*self.ring_state(ring).alphabet)
    }

    /// The current ring's characteristic, if it is known and positive.
    pub(crate) fn positive_characteristic(&self) -> Option<u32> {
        self.ring(self.frame.ring?).characteristic.filter(|&p| p > 0)
    }

    /// The characteristic that Singular makes of `given`, unless it takes another or stops.
    pub(crate) fn characteristic(&self, given: i64, has_parameters: bool) -> Option<u32> {
        let given = u32::try_from(given).ok().filter(|&it| it != 1)?;
        // Scripts repeat their prime, and testing a large one takes a while.
        let last = self.model.rings.last().and_then(|ring| ring.characteristic);
        if given == 0 || last == Some(given) {
            return Some(given);
        }
        let prime = smallest_factor(given);
        let is_field = prime == given || has_parameters && given == prime.pow(given.ilog(prime));
        is_field.then_some(prime)
    }
}

/// Of a number above 1.
pub(crate) fn smallest_factor(number: u32) -> u32 {
    (2..=number.isqrt()).find(|&it| number.is_multiple_of(it)).unwrap_or(number)
}

/// The items of a list in parentheses, however nested, or the one expression.
pub(crate) fn items<'a>(list: &Expr<'a>) -> Vec<Expr<'a>> {
    match list {
        Expr::Paren(list) => list.items().flat_map(|item| items(&item)).collect(),
        _ => vec![*list],
    }
}
