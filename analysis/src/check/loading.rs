//! `LIB` and `load`: the names that libraries bring.

use lasker_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, Fact, Value};
use crate::{Library, LibraryProcedureId, LoadedLibrary};

#[derive(Default)]
pub(crate) struct Loaded {
    requested: FxHashMap<String, Option<usize>>,
    pub(crate) procedures: FxHashMap<Box<str>, LibraryProcedureId>,
    /// Procedures that several libraries define. Which one wins depends on the order of loading.
    pub(crate) ambiguous: FxHashSet<Box<str>>,
    pub(crate) packages: FxHashMap<String, usize>,
    pub(crate) types: FxHashSet<String>,
    /// The names that a call into a library may leave behind.
    pub(crate) exports: FxHashSet<String>,
    /// Whether a library's procedure has been called.
    pub(crate) has_run: bool,
    /// Whether a compiled module is loaded that the bundled index does not describe.
    pub(crate) has_module: bool,
    /// Whether a library that could not be read is loaded.
    pub(crate) has_unknown: bool,
}

impl Checker<'_> {
    /// Loads what the operand of a `LIB` or `load` names.
    pub(super) fn load_value(&mut self, name: &Value) {
        match &name.fact {
            Fact::Text(text) if self.load(text, name.range) => {}
            Fact::Text(text) => self.unknown_library(text, name.range),
            _ => self.loaded.has_unknown = true,
        }
    }

    /// Loads a library with all that it loads, and says whether it exists.
    pub(super) fn load(&mut self, name: &str, range: TextRange) -> bool {
        let mut waiting = vec![name.to_owned()];
        while let Some(next) = waiting.pop() {
            if self.loaded.requested.contains_key(&next) {
                continue;
            }
            let index = self.read_library(&next, range);
            if let Some(index) = index {
                waiting.extend(self.model.libraries[index].library.loads.iter().rev().cloned());
            } else if is_module(&next) {
                self.loaded.has_module = true;
            } else if next != "standard.lib" {
                self.loaded.has_unknown = true;
            }
            self.loaded.requested.insert(next, index);
        }
        let Some(index) = self.loaded.requested[name] else {
            return is_module(name) || name == "standard.lib";
        };
        let loaded = &mut self.model.libraries[index];
        if !loaded.is_direct {
            (loaded.is_direct, loaded.range) = (true, range);
        }
        true
    }

    pub(crate) fn find_library(&self, name: &str) -> Option<std::sync::Arc<Library>> {
        self.source.find(name).or_else(|| Library::bundled(name))
    }

    fn read_library(&mut self, name: &str, range: TextRange) -> Option<usize> {
        let library =
            if is_module(name) { Library::bundled(name)? } else { self.find_library(name)? };
        let index = self.model.libraries.len();
        for (procedure, found) in (0..).zip(&library.procedures).filter(|(_, it)| !it.is_static) {
            let id = LibraryProcedureId { library: index as u32, procedure };
            let known = self.loaded.procedures.insert(found.name.as_str().into(), id);
            if known.is_some_and(|known| known.library != id.library) {
                self.loaded.ambiguous.insert(found.name.as_str().into());
            }
        }
        self.loaded.packages.entry(library.package()).or_insert(index);
        self.loaded.types.extend(library.types.iter().cloned());
        self.loaded.exports.extend(library.exports.iter().cloned());
        self.model.libraries.push(LoadedLibrary { library, range, is_direct: false });
        Some(index)
    }
}

fn is_module(name: &str) -> bool {
    [".so", ".dll", ".dylib", ".sl"].iter().any(|ending| name.ends_with(ending))
}
