//! Other things of the old name or the new one, with which the renamed thing could be confused.

use lasker_syntax::ast::Stmt;
use rustc_hash::FxHashSet;

use super::{Refusal, Renaming};
use crate::ide::Document;
use crate::ide::mentions::{Home, Level, Mention, Sort, index_of, mentions, scope_of};
use crate::{Library, Symbol, builtins};

impl Renaming<'_> {
    /// Refuses a new name that already means something where the old one can be seen.
    pub(super) fn check_new_name(&self) -> Result<(), Refusal> {
        let new = self.new_name;
        let taken = |file| self.refusal(file, format!("`{new}` is already in use here."));
        let homes: Option<FxHashSet<_>> = self.same.iter().map(|it| declared_ring(it)).collect();
        let scopes: FxHashSet<_> = self.same.iter().filter_map(|it| scope(it)).collect();
        for other in mentions(self.files, new).iter().filter(|it| self.runs_with(it.file)) {
            let shares_scope = scope(other).is_some_and(|it| scopes.contains(&it));
            let is_in_reach = shares_scope
                || self.is_global() && !matches!(other.level, Level::Local(_))
                || self.is_global() && other.sort != Sort::Declared;
            let is_apart = homes
                .as_ref()
                .zip(declared_ring(other))
                .is_some_and(|(all, it)| !all.contains(&it));
            // The name of a type is reserved everywhere.
            if is_in_reach && !is_apart || self.is_type() || other.names_type() {
                return Err(taken(other.file));
            }
        }
        for &file in self.run.iter().filter(|_| self.is_global()) {
            let document = self.files[file].1;
            // `ring r;` has variables that stand nowhere.
            let is_unwritten = |it: &Symbol| {
                it.name == new && document.parse_of(&it.file).text()[it.name_range] != *new
            };
            if !self.is_indeterminate() && document.analysis.symbols().any(|it| is_unwritten(it.1))
            {
                return Err(taken(file));
            }
        }
        for (file, library) in self.libraries() {
            let hides_it =
                || offers(library, new) || library.package() == new || lists(&library.exports, new);
            if lists(&library.types, new) || self.is_global() && hides_it() {
                let reason = format!("`{new}` is a name of `{}`, which is loaded.", library.name);
                return Err(self.refusal(file, reason));
            }
        }
        let is_special = matches!(new, "mod_init" | "version" | "category" | "info");
        if self.is_global() && (is_special || builtins::lookup(new).is_some()) {
            return Err(format!("`{new}` is built in."));
        }
        Ok(())
    }

    /// Refuses if some place of the old name may mean something that is not renamed.
    pub(super) fn check_old_name(&self) -> Result<(), Refusal> {
        let old = self.old_name;
        if old == "#" {
            return Err("The list of optional arguments is always called `#`.".into());
        }
        if old == "mod_init" {
            return Err("Singular calls `mod_init` by that name.".into());
        }
        let is_inside = !self.same.iter().any(|it| it.has_absent_declaration);
        let Some(declaration) = self.same.iter().find(|it| it.is_declaration && is_inside) else {
            return Err(format!("The declaration of `{old}` is not in this project."));
        };
        let level = declaration.level;
        let mut namesakes = self.all.iter().filter(|it| match it.level {
            Level::Local(_) => {
                it.sort == Sort::Foreign && (it.file, it.level) == (declaration.file, level)
            }
            _ => self.is_global() && self.runs_with(it.file) && is_rival(it, level, self),
        });
        if let Some(other) = namesakes.next() {
            let reason = format!("`{old}` also stands for something else here.");
            return Err(self.refusal(other.file, reason));
        }
        self.check_libraries(declaration)?;
        self.check_unknown_rings()
    }

    /// A procedure of a library and a global of its name take turns in one place.
    fn check_libraries(&self, declaration: &Mention) -> Result<(), Refusal> {
        let is_declared_first = std::ptr::eq(self.same[0], declaration)
            && self.same.iter().all(|it| it.file == declaration.file);
        for &file in self.run.iter().filter(|_| self.is_global()) {
            for loaded in self.files[file].1.analysis.libraries() {
                let library = &*loaded.library;
                let source = library.source.as_ref().and_then(|it| index_of(self.files, &it.0));
                let is_replaced = is_declared_first
                    && declaration.level == Level::Global
                    && file == declaration.file
                    && loaded.range.end() <= declaration.range.start()
                    && self.files[file]
                        .1
                        .parse
                        .token_holding(loaded.range.start())
                        .is_some_and(|it| scope_of(&it).is_none());
                let is_own = source.map(Level::Package) == Some(declaration.level);
                // Within its library, a procedure always finds its neighbours first.
                let is_private = declaration.level == Level::Package(file) && self.run.len() == 1;
                if offers(library, self.old_name) && !is_own && !is_replaced && !is_private {
                    let reason = format!(
                        "`{}` is also a procedure of `{}`, and which one is meant depends on the order of loading.",
                        self.old_name, library.name
                    );
                    return Err(self.refusal(file, reason));
                }
            }
        }
        Ok(())
    }

    /// In a ring that the script does not show, the name may be a variable, or a library's export.
    fn check_unknown_rings(&self) -> Result<(), Refusal> {
        let is_indeterminate = self.same.iter().any(|it| it.sort == Sort::Indeterminate);
        let is_explained = !is_indeterminate
            && self.same.iter().any(|it| it.is_exported || it.is_declaration && it.home.is_none());
        let is_exported_by_library = self.libraries().any(|(_, library)| {
            let source = library.source.as_ref().and_then(|it| index_of(self.files, &it.0));
            source.is_none() && lists(&library.exports, self.old_name)
        });
        let has_foreign_rings = self.libraries().next().is_some()
            || self.run.iter().any(|&file| {
                ["ring(", "execute"].iter().any(|it| self.files[file].1.text.contains(it))
            });
        let is_doubtful = |mention: &&&Mention| match mention.sort {
            Sort::Unresolved if mention.is_declaration => false,
            Sort::Unresolved => is_exported_by_library || !is_explained,
            _ if !mention.is_guess => false,
            _ => {
                is_exported_by_library
                    || !is_explained && has_foreign_rings && self.is_in_foreign_ring(mention)
            }
        };
        match self.same.iter().find(is_doubtful) {
            Some(mention) => Err(self.refusal(mention.file, in_unknown_ring(self.old_name))),
            None => Ok(()),
        }
    }

    /// Whether the current ring is neither declared nor the one that a procedure was called in.
    fn is_in_foreign_ring(&self, mention: &Mention) -> bool {
        let analysis = self.files[mention.file].1.analysis;
        let inherited =
            scope_of(&mention.word).and_then(|it| analysis.ring_at(it.text_range().start()));
        let ring = analysis.ring_at(mention.range.start());
        ring != inherited && ring.is_some_and(|it| analysis.ring(it).declaration.is_none())
    }

    /// Each loaded library, with a file that loads it.
    pub(super) fn libraries(&self) -> impl Iterator<Item = (usize, &Library)> {
        self.run.iter().flat_map(|&file| {
            self.files[file].1.analysis.libraries().iter().map(move |it| (file, &*it.library))
        })
    }
}

/// Whether a global place of the old name, which is not renamed, may stand for the same thing.
fn is_rival(mention: &Mention, level: Level, renaming: &Renaming) -> bool {
    match (mention.level, level) {
        (Level::Global, Level::Global) => mention.sort == Sort::Foreign,
        // A script's own name, or one that the analysis lost, beside a library's procedure.
        (Level::Global, Level::Package(library)) => {
            let is_hidden = is_static(renaming.files[library].1, renaming.old_name);
            !is_hidden || mention.file == library
        }
        _ => false,
    }
}

fn is_static(library: Document, name: &str) -> bool {
    library.parse.tree().statements().any(|statement| {
        matches!(statement, Stmt::Proc(it) if it.is_static() && it.name().is_some_and(|it| it.text() == name))
    })
}

pub(super) fn in_unknown_ring(word: &str) -> Refusal {
    format!("`{word}` is also used in a ring that is not known before the script runs.")
}

fn scope(mention: &Mention) -> Option<(usize, lasker_syntax::TextRange)> {
    Some((mention.file, scope_of(&mention.word)?.text_range()))
}

/// The ring with its quotients, if it is certainly no other.
fn declared_ring(mention: &Mention) -> Option<Home> {
    let is_sure = |home: &Home| matches!(home, Home::Declared(..)) && !mention.is_guess;
    mention.home.filter(is_sure).map(Home::below_quotients)
}

fn offers(library: &Library, name: &str) -> bool {
    library.procedures.iter().any(|it| !it.is_static && it.name == name)
}

fn lists(names: &[String], name: &str) -> bool {
    names.iter().any(|it| it == name)
}
