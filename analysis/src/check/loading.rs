//! `LIB` and `load`: following libraries, and those that they load in turn.

use std::sync::Arc;

use lasker_syntax::{Parse, TextRange};
use rustc_hash::FxHashSet;

use super::Walk;
use crate::builtins::Type;
use crate::effects::{self, Effect};
use crate::knowledge::{Fact, Loaded, Value};
use crate::library::is_module;
use crate::rules::unknown_library;
use crate::{Diagnostic, FileKind, LoadedLibrary, library_index};

impl Walk<'_> {
    /// Loads what the operand of a `LIB` or `load` names.
    pub(super) fn load_value(&mut self, operand: &Value, may_fail: bool) {
        let Fact::Text(name) = &operand.fact else {
            self.loaded_mut().has_unknown = true;
            return;
        };
        let (first_new, range) = (self.cx.loaded.libraries.len(), operand.range);
        let Some(index) = self.load(name, range) else {
            let unread = unknown_library::unread_file(&self.cx, name, range);
            if unread.is_some() || may_fail || is_always_there(name) {
                return self.report(unread);
            }
            self.report(unknown_library::unknown_library(&self.cx, name, range));
            self.cx.unknown_names += 1;
            return;
        };
        self.report(unknown_library::library_elsewhere(&self.cx, name, range));
        if !may_fail && self.cx.file.is_own() {
            self.report(self.fault_in_loading(name, index, range));
        }
        if self.cx.frame.scope.is_none() && self.cx.kind() == FileKind::Script {
            // Singular reads the file at every `LIB`, so its procedures win again.
            if index < first_new {
                self.loaded_mut().define_procedures(index);
            }
            for index in (first_new..self.cx.loaded.libraries.len()).chain([index]) {
                self.replace_own_procedures(index);
            }
        }
    }

    /// Loads a library with all that it loads, and gives its place if it exists.
    pub(super) fn load(&mut self, name: &str, range: TextRange) -> Option<usize> {
        let range = if self.cx.file.is_own() { range } else { TextRange::empty(self.own_offset) };
        let mut waiting = vec![name.to_owned()];
        while let Some(next) = waiting.pop() {
            if self.cx.loaded.requested.contains_key(&next) {
                continue;
            }
            let (found, loaded) = (self.cx.find_library(&next), self.loaded_mut());
            match &found {
                Some(library) => waiting.extend(library.loads.iter().rev().cloned()),
                None if is_module(&next) => loaded.has_module = true,
                None => loaded.has_unknown |= !is_always_there(&next),
            }
            let index = found.map(|library| loaded.add(LoadedLibrary { library, range }));
            loaded.requested.insert(next, index);
        }
        self.cx.loaded.requested[name]
    }

    /// A procedure that loads something new gets a copy of what the top level has loaded.
    fn loaded_mut(&mut self) -> &mut Loaded {
        Arc::make_mut(&mut self.cx.loaded)
    }

    /// Why Singular stops while it loads the library at `index`. Its own libraries are sound.
    fn fault_in_loading(&self, name: &str, index: usize, range: TextRange) -> Option<Diagnostic> {
        let (mut waiting, mut seen) = (vec![index], FxHashSet::default());
        while let Some(index) = waiting.pop() {
            let library = &self.cx.loaded.libraries[index].library;
            let Some((_, text)) = &library.source else { continue };
            if !seen.insert(index) || library_index::library(&library.name).is_some() {
                continue;
            }
            let parse = lasker_syntax::parse(text);
            if let Some(finding) = unknown_library::malformed_library(name, library, &parse, range)
            {
                return Some(finding);
            }
            for needed in &required_libraries(&parse) {
                match *self.cx.loaded.requested.get(needed)? {
                    Some(index) => waiting.push(index),
                    None if is_always_there(needed)
                        || self.cx.libraries.unread(needed).is_some() => {}
                    None => {
                        return Some(unknown_library::cannot_load(
                            &self.cx,
                            name,
                            &library.name,
                            needed,
                            range,
                        ));
                    }
                }
            }
        }
        None
    }

    /// A library's procedures take the place of the script's earlier ones with their names.
    fn replace_own_procedures(&mut self, index: usize) {
        let (library, rest) =
            (self.cx.loaded.libraries[index].library.clone(), self.cx.frame.rest_of_block());
        for procedure in library.procedures.iter().filter(|it| !it.is_static) {
            let entry = self.cx.frame.names.get_mut(procedure.name.as_str());
            if let Some(own) =
                entry.and_then(|it| it.free.as_mut()).filter(|it| it.ty == Type::Proc)
            {
                (own.fact, own.killed) = (Fact::Unknown, Some(rest));
            }
        }
    }
}

/// The `LIB`s outside a library's procedures. What `mod_init` loads may be optional.
fn required_libraries(parse: &Parse) -> Vec<String> {
    let mut names = Vec::new();
    for statement in parse.tree().statements() {
        effects::of_statement(&statement, &mut |effect| {
            if let Effect::Loads { name, .. } = effect {
                names.extend(name);
            }
        });
    }
    names
}

/// Whether the lack of a file of this name says nothing. Compiled modules are not sought.
fn is_always_there(name: &str) -> bool {
    name == "standard.lib" || is_module(name)
}
