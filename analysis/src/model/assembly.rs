//! One model from those of the top level and of each procedure.
//!
//! Findings need no such model, so it is made only when an editor feature asks for it.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use lasker_syntax::{Parse, TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::{
    Layout, LoadedLibrary, Model, Reference, Ring, RingId, Symbol, SymbolId, SymbolKind, Target,
};

/// What each walk has added. It is cheap to clone, and the next edit shares most of it.
#[derive(Clone, Debug)]
pub(crate) struct Pieces {
    pub(crate) parse: Parse,
    pub(crate) layout: Layout,
    pub(crate) top: Arc<Model>,
    /// First those of the text under analysis, as in `layout`, then those of other files.
    pub(crate) bodies: rpds::VectorSync<Piece>,
}

#[derive(Debug)]
pub(crate) struct Piece {
    pub(crate) model: Model,
    /// Where the body started when it was walked.
    pub(crate) start: TextSize,
}

/// A body numbers its own things on from those of the top level. In the whole model, those of
/// earlier bodies come between.
#[derive(Clone, Copy)]
struct Numbering {
    first_own: u32,
    between: u32,
}

impl Numbering {
    fn new(of_top: usize, so_far: usize) -> Self {
        Self { first_own: of_top as u32, between: (so_far - of_top) as u32 }
    }

    fn of(self, number: u32) -> u32 {
        if number < self.first_own { number } else { number + self.between }
    }
}

impl Pieces {
    pub(super) fn assemble(&self) -> Model {
        let mut whole = Model::default();
        whole.append(&self.top, &Model::default(), |at| self.layout.moved_offset(at));
        for (index, Piece { model, start }) in self.bodies.iter().enumerate() {
            let new_start = self.layout.bodies().get(index).map_or(*start, |it| it.start());
            whole.append(model, &self.top, |at| at + new_start - start);
        }
        whole.references.sort_by_key(|reference| reference.range.start());
        whole.ring_changes.sort_by_key(|change| change.0);
        whole.link_exports(self.parse.text());
        if whole.symbols.iter().any(|symbol| symbol.file.is_some()) || self.top.is_read_again {
            whole.merge_rereadings();
        }
        whole
    }
}

impl Model {
    /// Adds what a walk found after `top`. `moved` gives today's place of an offset in the text.
    fn append(&mut self, piece: &Self, top: &Self, moved: impl Fn(TextSize) -> TextSize) {
        let symbols = Numbering::new(top.symbols.len(), self.symbols.len());
        let rings = Numbering::new(top.rings.len(), self.rings.len());
        let libraries = Numbering::new(top.libraries.len(), self.libraries.len());
        let symbol_id = |id: SymbolId| SymbolId(symbols.of(id.0));
        let ring_id = |id: RingId| RingId(rings.of(id.0));
        let range = |range: TextRange| TextRange::new(moved(range.start()), moved(range.end()));

        self.symbols.extend(piece.symbols.iter().map(|symbol| {
            let place = |it| if symbol.file.is_none() { range(it) } else { it };
            Symbol {
                name_range: place(symbol.name_range),
                declaration: place(symbol.declaration),
                scope: symbol.scope.map(place),
                visible_from: moved(symbol.visible_from),
                ring: symbol.ring.map(ring_id),
                names_ring: symbol.names_ring.map(ring_id),
                merges_with: symbol.merges_with.map(symbol_id),
                ..symbol.clone()
            }
        }));
        for ring in &piece.rings {
            let mut ring = Ring {
                symbol: ring.symbol.map(symbol_id),
                quotient_of: ring.quotient_of.map(ring_id),
                ..ring.clone()
            };
            ring.declaration = match ring.like {
                Some(like) => self.rings[ring_id(like).0 as usize].declaration,
                None if ring.file.is_none() => ring.declaration.map(range),
                None => ring.declaration,
            };
            self.rings.push(ring);
        }
        self.references.extend(piece.references.iter().map(|reference| {
            let target = match reference.target {
                Target::Symbol(id) => Target::Symbol(symbol_id(id)),
                Target::Monomial(id) => Target::Monomial(ring_id(id)),
                Target::Package(index) => Target::Package(libraries.of(index as u32) as usize),
                Target::LibraryProcedure(mut id) => {
                    id.library = libraries.of(id.library);
                    Target::LibraryProcedure(id)
                }
                other => other,
            };
            Reference { range: range(reference.range), target, ..*reference }
        }));
        let changes = piece.ring_changes.iter();
        self.ring_changes.extend(changes.map(|&(at, ring)| (moved(at), ring.map(ring_id))));
        let loads = piece.libraries.iter();
        self.libraries
            .extend(loads.map(|it| LoadedLibrary { range: range(it.range), ..it.clone() }));
        self.inclusions.extend(piece.inclusions.iter().map(|it| (range(it.0), it.1.clone())));
    }

    /// Gives a meaning to the names that only an `export` or a `newstruct` elsewhere explains.
    fn link_exports(&mut self, text: &str) {
        // With each name, whether several declarations export it.
        let mut exported = FxHashMap::<&str, (SymbolId, bool)>::default();
        for (id, symbol) in (0..).map(SymbolId).zip(&self.symbols) {
            if symbol.is_exported || symbol.kind == SymbolKind::Struct {
                exported.entry(&symbol.name).and_modify(|it| it.1 = true).or_insert((id, false));
            }
        }
        for reference in &mut self.references {
            if matches!(reference.target, Target::Unknown)
                && let Some(&(symbol, has_rival)) = exported.get(&text[reference.range])
            {
                (reference.target, reference.is_guess) = (Target::Symbol(symbol), has_rival);
            }
        }
    }

    /// A file that is included twice declares each name twice, in one place.
    fn merge_rereadings(&mut self) {
        let mut first = FxHashMap::default();
        for (id, symbol) in (0..).map(SymbolId).zip(&mut self.symbols) {
            let file = symbol.file.as_ref().map(Arc::as_ptr);
            match first.entry((file, symbol.name_range, symbol.name.clone())) {
                Entry::Occupied(earlier) => symbol.merges_with = Some(*earlier.get()),
                Entry::Vacant(place) => drop(place.insert(id)),
            }
        }
    }
}
