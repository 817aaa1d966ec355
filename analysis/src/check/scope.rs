//! The names of one procedure call or of the top level. Blocks open no scope.

use lasker_syntax::{TextRange, TextSize};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Fact;
use crate::builtins::Type;
use crate::{RingId, SymbolId};

pub(crate) struct Frame<'a> {
    /// The procedure or example; `None` at the top level.
    pub(crate) scope: Option<TextRange>,
    /// The procedure's own name, and the ring that it inherits.
    pub(crate) procedure: Option<(Option<SymbolId>, RingId)>,
    pub(crate) names: FxHashMap<&'a str, Entry>,
    /// Indexed names, by their stem. Their members are not told apart.
    pub(crate) families: FxHashMap<&'a str, Entry>,
    pub(crate) ring: Option<RingId>,
    /// Where code that the text does not show last ran. It may have declared or changed anything.
    pub(crate) opened_at: Option<TextSize>,
    /// Whether names are read in ways that the text does not show.
    pub(crate) reads_any: bool,
    pub(crate) block: TextRange,
    /// The loops around the current statement, from the outside in.
    pub(crate) loops: Vec<Loop<'a>>,
    /// Whether the current block has been left for good.
    pub(crate) has_left: bool,
}

pub(crate) struct Loop<'a> {
    /// The part that repeats.
    pub(crate) range: TextRange,
    pub(crate) statement: lasker_syntax::ast::Stmt<'a>,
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
    /// Facts from before this offset are stale.
    pub(crate) changed_at: TextSize,
    pub(crate) is_read: bool,
    /// Whether the frame has more than one declaration of it.
    pub(super) is_redeclared: bool,

    /// The free binding and the common type before the last declaration, in case `def` moves it.
    pub(super) displaced: (Option<Binding>, Option<Type>),
}

#[derive(Clone)]
pub(crate) struct Binding {
    pub(crate) symbol: SymbolId,
    pub(crate) ty: Type,
    /// Where the declaration has certainly run.
    pub(crate) certain: TextRange,
    /// The type elsewhere, where an earlier declaration may be in force.
    pub(crate) other_type: Type,
    pub(crate) fact: Fact,
    pub(crate) fact_holds: TextRange,
    /// Where it has certainly been killed.
    pub(crate) killed: Option<TextRange>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(scope: Option<TextRange>, block: TextRange) -> Self {
        Self {
            scope,
            procedure: None,
            // Entries are large, so growing the table is dear.
            names: FxHashMap::with_capacity_and_hasher(14, FxBuildHasher),
            families: FxHashMap::default(),
            ring: None,
            opened_at: None,
            reads_any: false,
            block,
            loops: Vec::new(),
            has_left: false,
        }
    }

    pub(crate) fn table(&self, is_family: bool) -> &FxHashMap<&'a str, Entry> {
        if is_family { &self.families } else { &self.names }
    }

    pub(super) fn table_mut(&mut self, is_family: bool) -> &mut FxHashMap<&'a str, Entry> {
        if is_family { &mut self.families } else { &mut self.names }
    }

    /// From `at` to the end of the current block.
    pub(super) fn rest_of_block(&self, at: TextSize) -> TextRange {
        TextRange::new(at, self.block.end().max(at))
    }

    /// The outermost loop that was entered after `at`.
    pub(super) fn loop_after(&self, at: TextSize) -> Option<TextRange> {
        self.loops.iter().map(|repeat| repeat.range).find(|range| range.start() > at)
    }
}

impl Entry {
    pub(crate) fn binding(&self, home: Option<RingId>) -> Option<&Binding> {
        home.map_or(self.free.as_ref(), |ring| self.in_ring.get(&ring))
    }

    pub(super) fn binding_mut(&mut self, home: Option<RingId>) -> Option<&mut Binding> {
        match home {
            Some(ring) => self.in_ring.get_mut(&ring),
            None => self.free.as_mut(),
        }
    }
}

impl Binding {
    pub(crate) fn is_alive(&self, at: TextSize) -> bool {
        !self.killed.is_some_and(|killed| killed.contains(at))
    }

    pub(crate) fn type_at(&self, at: TextSize) -> Type {
        if self.certain.contains(at) { self.ty } else { self.other_type }
    }
}

/// The type of what is one or the other.
pub(super) fn either(one: Type, other: Type) -> Type {
    if one == other { one } else { Type::Def }
}
