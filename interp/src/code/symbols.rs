//! Names as small integers.

use std::rc::Rc;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(u32);

impl Symbol {
    /// `#`, the list of a procedure's further arguments.
    pub(crate) const ARGUMENTS: Self = Self(0);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) struct Symbols {
    names: Vec<Rc<str>>,
    symbols: FxHashMap<Rc<str>, Symbol>,
}

impl Symbols {
    pub(crate) fn new() -> Self {
        let mut symbols = Self { names: Vec::new(), symbols: FxHashMap::default() };
        symbols.intern("#");
        symbols
    }

    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        if let Some(&symbol) = self.symbols.get(name) {
            return symbol;
        }
        let (symbol, name) = (Symbol(self.names.len() as u32), Rc::<str>::from(name));
        self.names.push(name.clone());
        self.symbols.insert(name, symbol);
        symbol
    }

    pub(crate) fn find(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &Rc<str> {
        &self.names[symbol.index()]
    }

    /// All symbols but the first `known`.
    pub(crate) fn after(&self, known: usize) -> impl Iterator<Item = Symbol> + use<> {
        (known as u32..self.names.len() as u32).map(Symbol)
    }
}

/// The identifier of a name: `I` for `I(1)`.
pub(crate) fn stem(name: &str) -> &str {
    name.split('(').next().unwrap_or(name)
}
