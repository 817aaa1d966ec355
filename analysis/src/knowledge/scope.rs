//! The names of one procedure call or of the top level. Blocks open no scope.
//!
//! Branches are not copied and merged. Instead each piece of knowledge carries the [`Stretch`] in
//! which it holds, from when it was learned to the end of that block, so the walk is linear.

use lasker_syntax::TextRange;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Fact;
use crate::builtins::Type;
use crate::{RingId, SymbolId};

#[derive(Default)]
pub(crate) struct Frame {
    /// The procedure or example; `None` at the top level.
    pub(crate) scope: Option<TextRange>,
    /// The ring that a procedure inherits.
    pub(crate) inherited: Option<RingId>,
    pub(crate) names: FxHashMap<SmolStr, Entry>,
    /// Indexed names, by their stem. Their members are not told apart.
    pub(crate) families: FxHashMap<SmolStr, Entry>,
    pub(crate) ring: Option<RingId>,
    /// When code that the text does not show last ran. It may have declared or changed anything.
    pub(crate) opened_at: Option<Moment>,
    /// When a call last may have assigned to globals in ways that the text does not show.
    pub(crate) called_at: Moment,
    /// Whether names are read in ways that the text does not show.
    pub(crate) reads_any: bool,
    /// The loops around the current statement, from the outside in.
    pub(crate) loops: Vec<Loop>,
    /// Whether the current block has been left for good.
    pub(crate) has_left: bool,
    /// When each block around the current statement was entered, from the outside in.
    blocks: Vec<Moment>,
    now: Moment,
}

/// A time in the walk. Unlike an offset, it runs on through included files.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Moment(u32);

/// From a moment to the end of the block that was current then.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub(crate) since: Moment,
    /// When that block was entered; `None` if the stretch has been cut short.
    block: Option<Moment>,
}

pub(crate) struct Loop {
    /// The part that repeats.
    pub(crate) range: TextRange,
    pub(crate) entered: Moment,
}

/// Everything that one name stands for, in any ring.
#[derive(Default)]
pub(crate) struct Entry {
    /// The binding that belongs to no ring, or may not.
    pub(crate) free: Option<Binding>,
    pub(crate) in_ring: FxHashMap<RingId, Binding>,
    pub(crate) last_ring: Option<RingId>,
    /// The newest unidentified ring that holds the name.
    pub(crate) last_unidentified: Option<RingId>,
    /// The type of all its bindings, if they agree.
    pub(crate) common_type: Option<Type>,
    /// Facts from before this moment are stale.
    pub(crate) changed_at: Moment,
    pub(crate) is_read: bool,
    /// Whether the frame has more than one declaration of it.
    pub(crate) is_redeclared: bool,
    /// The name in the last `kill`, if that is in the text under analysis.
    pub(crate) killed_at: Option<TextRange>,
    /// The free binding and the common type before the last declaration, in case `def` moves it.
    pub(crate) displaced: (Option<Binding>, Option<Type>),
}

#[derive(Clone)]
pub(crate) struct Binding {
    pub(crate) symbol: SymbolId,
    pub(crate) ty: Type,
    /// Where the declaration has certainly run.
    pub(crate) certain: Stretch,
    /// The type elsewhere, where an earlier declaration may be in force.
    pub(crate) other_type: Type,
    pub(crate) fact: Fact,
    pub(crate) fact_holds: Stretch,
    /// Where it has certainly been killed.
    pub(crate) killed: Option<Stretch>,
}

impl Frame {
    pub(crate) fn new(scope: Option<TextRange>) -> Self {
        Self { scope, blocks: vec![Moment::default()], ..Self::default() }
    }

    pub(crate) fn table(&self, is_family: bool) -> &FxHashMap<SmolStr, Entry> {
        if is_family { &self.families } else { &self.names }
    }

    pub(crate) fn table_mut(&mut self, is_family: bool) -> &mut FxHashMap<SmolStr, Entry> {
        if is_family { &mut self.families } else { &mut self.names }
    }

    /// A moment later than all before.
    pub(crate) fn tick(&mut self) -> Moment {
        self.now.0 += 1;
        self.now
    }

    pub(crate) fn enter_block(&mut self) {
        let now = self.tick();
        self.blocks.push(now);
    }

    pub(crate) fn leave_block(&mut self) {
        self.blocks.pop();
    }

    /// How many blocks are around the current statement.
    pub(crate) fn depth(&self) -> usize {
        self.blocks.len()
    }

    /// Code that the text does not show may have declared or changed any name.
    pub(crate) fn open(&mut self) {
        self.opened_at = Some(self.tick());
    }

    /// From now to the end of the current block.
    pub(crate) fn rest_of_block(&mut self) -> Stretch {
        Stretch { since: self.tick(), block: self.blocks.last().copied() }
    }

    pub(crate) fn is_within(&self, stretch: Stretch) -> bool {
        stretch.block.is_some_and(|block| self.blocks.binary_search(&block).is_ok())
    }

    pub(crate) fn is_alive(&self, binding: &Binding) -> bool {
        !binding.killed.is_some_and(|killed| self.is_within(killed))
    }

    /// The outermost loop that was entered after `moment`.
    pub(crate) fn loop_after(&self, moment: Moment) -> Option<TextRange> {
        self.loops.iter().find(|repeat| repeat.entered > moment).map(|repeat| repeat.range)
    }
}

impl Stretch {
    pub(crate) fn ends_with(self, other: Self) -> bool {
        self.block == other.block
    }

    pub(crate) fn cut_short(&mut self) {
        self.block = None;
    }
}

impl Entry {
    pub(crate) fn binding(&self, home: Option<RingId>) -> Option<&Binding> {
        home.map_or(self.free.as_ref(), |ring| self.in_ring.get(&ring))
    }

    pub(crate) fn binding_mut(&mut self, home: Option<RingId>) -> Option<&mut Binding> {
        match home {
            Some(ring) => self.in_ring.get_mut(&ring),
            None => self.free.as_mut(),
        }
    }
}

/// The type of what is one or the other.
pub(crate) fn either(one: Type, other: Type) -> Type {
    if one == other { one } else { Type::Def }
}
