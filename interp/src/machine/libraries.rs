//! `LIB`, `load`, and the packages that hold the names of libraries.
//!
//! A library comes from the host if it has one, and else from those that Lasker supplies. Either
//! way the engine stands in for the procedures that it has, such as those that decompose.
//!
//! As in Singular, a `LIB` statement reads its file every time, while a `LIB` in the header of a
//! library is skipped if its package is loaded. Two files of one name share a package.

use std::cell::OnceCell;
use std::rc::Rc;

use lasker_analysis::library_index;
use rustc_hash::FxHashSet;

use super::{Binding, Machine, Name};
use crate::code::{self, Body, Item, PackageId, Procedure, Source};
use crate::error::{ErrorKind, Outcome, Stop, fail, refuse};
use crate::host::Library;
use crate::supplied;
use crate::values::{Type, Value};

/// Where the procedures of a library are known.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Visibility {
    InPackage,
    /// All but the static ones are global too.
    Everywhere,
}

/// What a file gave a package. It is kept so that reading the same text again costs little.
pub(super) struct Contents {
    /// As the script wrote it.
    name: String,
    source: Rc<Source>,
    /// Whether it is one of Singular's, or stands in for one.
    is_singulars: bool,
    /// Each with whether it is static.
    procedures: Vec<(Rc<Procedure>, bool)>,
    /// The libraries that its header loads.
    needed: Vec<String>,
}

impl Machine<'_> {
    pub(crate) fn package_name(&self, package: PackageId) -> &Rc<str> {
        &self.package_names[package.0]
    }

    /// The name under which a package's library was last loaded.
    pub(crate) fn library_of(&self, package: PackageId) -> Option<&str> {
        if package == PackageId::STANDARD {
            return Some("standard.lib");
        }
        self.libraries.get(&package).map(|contents| &*contents.name)
    }

    /// The file name of the library in a package, if that is one of Singular's.
    pub(super) fn singulars_library(&self, package: PackageId) -> Option<&str> {
        self.libraries.get(&package).filter(|it| it.is_singulars).map(|it| file_of(&it.name))
    }

    pub(super) fn add_package(&mut self, name: Rc<str>) -> PackageId {
        self.package_names.push(name);
        PackageId(self.package_names.len() - 1)
    }

    /// Reads a library, and those that it needs and that are not loaded yet.
    pub(crate) fn load(&mut self, name: &str, visibility: Visibility) -> Outcome<()> {
        if name.ends_with(".so") {
            // A library's compiled module is missed only when one of its names is used.
            if self.package != PackageId::TOP {
                return Ok(());
            }
            refuse!("the compiled module `{name}`");
        }
        let waiting = self.waiting_libraries.len();
        let result = self.nested(|machine| {
            machine.read_library(name, visibility)?;
            // Singular takes the last first, which decides between procedures of one name.
            while machine.waiting_libraries.len() > waiting {
                let needed = machine.waiting_libraries.pop().unwrap_or_default();
                if !needed.ends_with(".so") && machine.loaded_package(&needed).is_none() {
                    machine.load(&needed, visibility)?;
                }
            }
            Ok(())
        });
        self.waiting_libraries.truncate(waiting);
        result
    }

    /// `load(name, "try")`: loads a library unless it is loaded, and goes on if that fails.
    pub(crate) fn try_to_load(&mut self, name: &str) -> Outcome<()> {
        if name.ends_with(".so") || self.loaded_package(name).is_some() {
            return Ok(());
        }
        match self.load(name, Visibility::Everywhere) {
            // Singular would not have failed there.
            Err(stop) if stop.0.kind == ErrorKind::Unsupported || self.has_quit => Err(stop),
            _ => Ok(()),
        }
    }

    /// Loads `own.lib` for `Own::name`, if the name of the package means nothing yet.
    pub(crate) fn load_on_demand(&mut self, package: Name) -> Outcome<()> {
        let name = self.text(package);
        if self.binding(package).is_some() || !name.starts_with(|c: char| c.is_ascii_uppercase()) {
            return Ok(());
        }
        let file = format!("{}{}.lib", name[..1].to_lowercase(), &name[1..]);
        let exists = library_index::library(&file).is_some()
            || self.host.try_library(&file).map_err(Stop::forbidden)?.is_some();
        if exists { self.load(&file, Visibility::InPackage) } else { Ok(()) }
    }

    fn loaded_package(&mut self, library: &str) -> Option<PackageId> {
        let name =
            Name { symbol: self.intern(&package_for(library)), package: Some(PackageId::TOP) };
        match self.binding(name)?.value.plain() {
            Value::Package(package) => Some(*package),
            _ => None,
        }
    }

    fn read_library(&mut self, name: &str, visibility: Visibility) -> Outcome<()> {
        let (name, found) = self.find_library(name)?;
        let package = match self.loaded_package(&name) {
            // Its procedures are there from the start.
            Some(PackageId::STANDARD) if file_of(&name) == "standard.lib" => return Ok(()),
            Some(package) => package,
            None => {
                let package_name = package_for(&name);
                let package = self.add_package(package_name.as_str().into());
                self.define(&package_name, PackageId::TOP, Value::Package(package))?;
                package
            }
        };
        let is_unchanged = |old: &&Rc<Contents>| {
            old.name == name && found.as_ref().is_none_or(|found| found.text == old.source.text)
        };
        let contents = match self.libraries.get(&package).filter(is_unchanged) {
            Some(old) => old.clone(),
            None => Rc::new(self.contents(name, found, package)),
        };
        self.libraries.insert(package, contents.clone());
        for (procedure, is_static) in &contents.procedures {
            self.define(&procedure.name, package, Value::Proc(procedure.clone()))?;
            if visibility == Visibility::Everywhere && !is_static {
                self.define(&procedure.name, PackageId::TOP, Value::Proc(procedure.clone()))?;
            }
        }
        self.initialize(&contents)?;
        for needed in &contents.needed {
            if !self.waiting_libraries.contains(needed) {
                self.waiting_libraries.push(needed.clone());
            }
        }
        Ok(())
    }

    /// The library's name, with `.lib` added if that was needed, and its file. There is no file
    /// for one of Singular's that is not installed.
    fn find_library(&mut self, written: &str) -> Outcome<(String, Option<Library>)> {
        let completed = (!file_of(written).contains('.')).then(|| format!("{written}.lib"));
        for name in completed.as_deref().into_iter().chain([written]) {
            let found = self.host.try_library(name).map_err(Stop::forbidden)?;
            if found.is_some() || library_index::library(file_of(name)).is_some() {
                return Ok((name.to_owned(), found));
            }
        }
        fail!("cannot find the library `{}`", completed.as_deref().unwrap_or(written))
    }

    fn contents(&self, name: String, found: Option<Library>, package: PackageId) -> Contents {
        let file = file_of(&name);
        let is_installed = found.is_some();
        let source = Rc::new(match found {
            Some(Library { path, text }) => Source::file(path, text),
            None => Source::file(file.to_owned(), supplied::library(file).to_owned()),
        });
        let items = code::items(&source.text);
        let is_singulars = !is_installed || is_singulars(file, &items);
        let (mut procedures, mut needed) = (Vec::new(), Vec::new());
        let mut add = |name: &str, body, is_static| {
            procedures.push((Rc::new(Procedure { name: name.into(), package, body }), is_static));
        };
        if let Some(indexed) = library_index::library(file).filter(|_| !is_installed) {
            for procedure in indexed.procedures().filter(|procedure| !procedure.is_static) {
                let why = format!(
                    "`{}` is not supported without Singular's `{file}`, which is not installed",
                    procedure.name
                );
                add(procedure.name, Body::Missing(ErrorKind::Unsupported, why), false);
            }
            needed.extend(indexed.loads().map(str::to_owned));
        }
        for item in items {
            match item {
                Item::Load(library) => needed.push(library),
                Item::Procedure { name, is_static, range } => {
                    let (source, offset) = (source.clone(), range.start);
                    add(
                        name,
                        Body::Script { source, offset, range, statements: OnceCell::new() },
                        is_static,
                    );
                }
            }
        }
        for (id, native) in self.natives.of_library(file, is_installed).filter(|_| is_singulars) {
            add(native.name, Body::Native(id), false);
        }
        Contents { name, source, is_singulars, procedures, needed }
    }

    /// Makes a global name. It may replace one of the same type.
    fn define(&mut self, name: &str, package: PackageId, value: Value) -> Outcome<()> {
        let symbol = self.intern(name);
        let is_in_the_way = |old: &&Binding| {
            old.level == 0
                && old.serial > 0
                && ![value.kind(), Type::None].contains(&old.value.kind())
        };
        let old = self.binding(Name { symbol, package: Some(package) });
        if let Some(old) = old.filter(is_in_the_way).filter(|_| package == PackageId::TOP) {
            fail!(
                "a library defines `{name}`, which is declared already with the type `{}`",
                old.value.type_name()
            );
        }
        self.bind(symbol, Binding::global(value, package));
        Ok(())
    }

    /// Runs a library's `mod_init`. Those of Singular's libraries set up processes and compiled
    /// modules, without which most of their procedures work all the same.
    fn initialize(&mut self, contents: &Contents) -> Outcome<()> {
        let mut procedures = contents.procedures.iter().map(|(procedure, _)| procedure);
        let Some(procedure) = procedures.rfind(|it| &*it.name == "mod_init") else { return Ok(()) };
        let random = (self.settings.seed, self.settings.used_random);
        let result = self.apart(|it| it.call_with(&Value::Proc(procedure.clone()), [])).0;
        if contents.is_singulars {
            (self.settings.seed, self.settings.used_random) = random;
            return Ok(());
        }
        result.map(drop)
    }
}

/// Whether these items are some version of Singular's library of this file name, and not somebody's
/// own of the same name. Natives stand in only for Singular's.
fn is_singulars(file: &str, items: &[Item]) -> bool {
    library_index::library(file).is_some_and(|indexed| {
        let names = items.iter().filter_map(|item| match item {
            Item::Procedure { name, .. } => Some(*name),
            Item::Load(_) => None,
        });
        let defined: FxHashSet<&str> = names.collect();
        indexed.is_like(|name| defined.contains(name))
    })
}

fn file_of(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// `Own` for `folder/own-2.lib`.
fn package_for(library: &str) -> String {
    let mut letters = file_of(library).chars().take_while(|&c| c.is_alphanumeric() || c == '_');
    letters.next().iter().flat_map(|first| first.to_uppercase()).chain(letters).collect()
}
