//! The names that libraries have brought.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::Context;
use crate::library::is_module;
use crate::{Library, LibraryProcedureId, LoadedLibrary, Procedure, library_index};

#[derive(Clone, Default)]
pub(crate) struct Loaded {
    pub(crate) libraries: Vec<LoadedLibrary>,
    /// Each name that was asked for, with its place in `libraries` if it was found.
    pub(crate) requested: FxHashMap<String, Option<usize>>,
    pub(crate) procedures: FxHashMap<SmolStr, LibraryProcedureId>,
    /// Procedures that several libraries define. Which one runs depends on the time of the call.
    pub(crate) ambiguous: FxHashSet<SmolStr>,
    /// The libraries of each package, the newest last. Two files of one name share a package.
    pub(crate) packages: FxHashMap<String, Vec<usize>>,
    pub(crate) types: FxHashSet<String>,
    /// The names that a call into a library may leave behind.
    pub(crate) exports: FxHashSet<String>,
    /// Whether a compiled module is loaded that the bundled index does not describe.
    pub(crate) has_module: bool,
    /// Whether a library that could not be read is loaded.
    pub(crate) has_unknown: bool,
    /// Whether a library is loaded that is not one of Singular's, and so may assign to globals.
    pub(crate) has_own: bool,
}

impl Loaded {
    pub(crate) fn procedure(&self, id: LibraryProcedureId) -> (&Library, &Procedure) {
        let library = &self.libraries[id.library as usize].library;
        (library, &library.procedures[id.procedure as usize])
    }

    /// The procedure `package::name`.
    pub(crate) fn member(&self, package: &str, name: &str) -> Option<LibraryProcedureId> {
        self.packages.get(package)?.iter().rev().find_map(|&index| {
            let procedures = &self.libraries[index].library.procedures;
            let procedure = procedures.iter().position(|it| it.name == name)?;
            Some(LibraryProcedureId { library: index as u32, procedure: procedure as u32 })
        })
    }

    /// Adds a library, and gives its place.
    pub(crate) fn add(&mut self, loaded: LoadedLibrary) -> usize {
        let (index, library) = (self.libraries.len(), &loaded.library);
        self.packages.entry(library.package()).or_default().push(index);
        self.has_own |= library_index::library(&library.name).is_none();
        self.types.extend(library.types.iter().cloned());
        self.exports.extend(library.exports.iter().cloned());
        self.libraries.push(loaded);
        self.define_procedures(index);
        index
    }

    /// Lets the procedures of a library take the place of others with their names.
    pub(crate) fn define_procedures(&mut self, index: usize) {
        let procedures = &self.libraries[index].library.procedures;
        for (procedure, found) in (0..).zip(procedures).filter(|(_, it)| !it.is_static) {
            let id = LibraryProcedureId { library: index as u32, procedure };
            let known = self.procedures.insert(found.name.as_str().into(), id);
            if known.is_some_and(|known| known.library != id.library) {
                self.ambiguous.insert(found.name.as_str().into());
            }
        }
    }
}

impl Context<'_> {
    /// What `LIB "name";` would load.
    pub(crate) fn find_library(&self, name: &str) -> Option<Arc<Library>> {
        if is_module(name) {
            return Library::bundled(name);
        }
        let stand_in = || Library::bundled(name).filter(|_| self.libraries.unread(name).is_none());
        self.libraries.find(name).or_else(stand_in)
    }
}
