//! The procedures of a script and its libraries, and what each name calls.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Runner;
use crate::builtins::{State, Type};
use crate::effects::{Declared, Footprint, Global, InRing, May};
use crate::library::{Library, is_module};
use crate::surroundings::Libraries;

/// A piece of code that can run: an index into [`Procedures::units`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct UnitId(usize);

/// What a value may hold that runs when the value is used.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Carried {
    Procedure(UnitId),
    /// A value of this type, whose operators may be procedures.
    Type(Global),
    /// What the operators of a type call.
    Operator(UnitId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct LibraryId(usize);

enum Unit {
    /// The text of a definition in a script, which is analysed when it is first called.
    Defined(String),
    OfLibrary(LibraryId, Global),
    Traced(Arc<Footprint>, Option<LibraryId>),
}

/// A procedure that a name may stand for, since this statement.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) unit: UnitId,
    pub(super) statement: usize,
    is_certain: bool,
}

struct Loaded {
    library: Arc<Library>,
    /// What Lasker brings along, where the library is not installed.
    supplied: Option<Arc<Library>>,
    /// The procedures that the runner has in the place of the library's.
    replaced: Vec<&'static str>,
    package: String,
    /// Each procedure, and whether it is offered outside the package.
    procedures: FxHashMap<Global, (UnitId, bool)>,
    /// The statements after which it may be loaded.
    statements: Vec<usize>,
    is_certain: bool,
}

/// How surely a statement loads a library.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Loading {
    /// By a `LIB` of its own, which gives the library's names their meaning anew.
    Direct,
    /// As one that such a library loads, unless that has happened before.
    Nested,
    Possible,
}

/// What loading a library has led to.
#[derive(Default)]
pub(super) struct Loads {
    pub(super) needs: Vec<usize>,
    /// Each `mod_init` that may run.
    pub(super) initializers: Vec<UnitId>,
    pub(super) libraries: Vec<Arc<Library>>,
    pub(super) has_unknown: bool,
    seen: FxHashSet<String>,
}

#[derive(Default)]
pub(super) struct Procedures {
    units: Vec<Unit>,
    made: FxHashMap<*const Footprint, UnitId>,
    bindings: FxHashMap<Global, Vec<Binding>>,
    libraries: Vec<Loaded>,
    by_file: FxHashMap<String, Option<LibraryId>>,
    /// The names whose meaning a [`CallTree`](super::call_tree::CallTree) rests on.
    looked_up: FxHashSet<Global>,
    /// Counts the changes that may have outdated one.
    pub(super) revision: usize,
}

impl Procedures {
    fn add(&mut self, unit: Unit) -> UnitId {
        self.units.push(unit);
        UnitId(self.units.len() - 1)
    }

    /// The unit for a lambda or another footprint that no name is bound to.
    pub(super) fn made(
        &mut self,
        footprint: &Arc<Footprint>,
        library: Option<LibraryId>,
    ) -> UnitId {
        match self.made.get(&Arc::as_ptr(footprint)) {
            Some(&unit) => unit,
            None => {
                let unit = self.add(Unit::Traced(footprint.clone(), library));
                self.made.insert(Arc::as_ptr(footprint), unit);
                unit
            }
        }
    }

    /// A `proc` at the top level.
    pub(super) fn define(&mut self, name: &Global, text: &str, statement: usize) {
        let unit = self.add(Unit::Defined(text.to_owned()));
        self.bindings.insert(name.clone(), vec![Binding { unit, statement, is_certain: true }]);
        self.name_changed(name);
    }

    pub(super) fn name_changed(&mut self, name: &str) {
        if self.looked_up.contains(name) {
            self.outdate();
        }
    }

    fn outdate(&mut self) {
        self.revision += 1;
        self.looked_up.clear();
    }

    pub(super) fn is_procedure(&self, name: &str) -> bool {
        self.bindings.contains_key(name)
    }

    pub(super) fn procedure_names(self) -> FxHashSet<Global> {
        self.bindings.into_keys().collect()
    }

    pub(super) fn has_package(&self, name: &str) -> bool {
        self.libraries.iter().any(|loaded| loaded.package == name && loaded.is_certain)
    }

    /// The statements that may have made the package of this name.
    pub(super) fn makers_of_package(&self, name: &str) -> impl Iterator<Item = usize> {
        let libraries = self.libraries.iter().filter(move |loaded| loaded.package == name);
        libraries.flat_map(|loaded| loaded.statements.iter().copied())
    }

    /// The procedures that a name may stand for in the code of `library`, or of the script. Which
    /// package a path means is not followed.
    pub(super) fn resolve(
        &mut self,
        name: &Global,
        library: Option<LibraryId>,
        is_qualified: bool,
    ) -> Vec<Binding> {
        self.looked_up.insert(name.clone());
        let package = library.map(|library| &self.libraries[library.0].package);
        let mut found = Vec::new();
        if is_qualified || package.is_some() {
            for loaded in
                self.libraries.iter().filter(|it| is_qualified || Some(&it.package) == package)
            {
                let Some(&(unit, _)) = loaded.procedures.get(name) else { continue };
                let bound = |&statement| Binding { unit, statement, is_certain: false };
                found.extend(loaded.statements.iter().map(bound));
            }
        }
        let is_own = library.is_some_and(|it| self.libraries[it.0].procedures.contains_key(name));
        if is_qualified || !is_own {
            found.extend(self.bindings.get(name).into_iter().flatten());
        }
        found
    }

    /// What a unit does, and the library in whose package it looks up names.
    pub(super) fn footprint(&mut self, unit: UnitId) -> (Arc<Footprint>, Option<LibraryId>) {
        let (footprint, library) = match &self.units[unit.0] {
            Unit::Traced(footprint, library) => return (footprint.clone(), *library),
            Unit::Defined(text) => (Arc::new(Footprint::of_procedure_text(text)), None),
            Unit::OfLibrary(id, name) => (self.libraries[id.0].footprint(name), Some(*id)),
        };
        self.units[unit.0] = Unit::Traced(footprint.clone(), library);
        (footprint, library)
    }

    /// Loads a library with those that it loads.
    pub(super) fn load(
        &mut self,
        name: &str,
        loading: Loading,
        site: &LoadSite,
        loads: &mut Loads,
    ) {
        let mut waiting = vec![(file_name(name), loading)];
        while let Some((file, loading)) = waiting.pop() {
            if !loads.seen.insert(file.clone()) {
                continue;
            }
            let Some(id) = self.find(&file, site) else {
                // A library's compiled module is missed only when one of its names is used.
                loads.has_unknown |= !is_module(&file) || loading == Loading::Direct;
                continue;
            };
            loads.has_unknown |= (site.is_overwritten)(&file);
            self.bind(id, loading, site, loads);
            let nested = if loading == Loading::Possible { loading } else { Loading::Nested };
            let loaded = &self.libraries[id.0];
            let inner = [Some(&loaded.library), loaded.supplied.as_ref()].into_iter().flatten();
            waiting.extend(inner.flat_map(|it| &it.loads).map(|it| (file_name(it), nested)));
        }
    }

    fn find(&mut self, file: &str, site: &LoadSite) -> Option<LibraryId> {
        if let Some(&known) = self.by_file.get(file) {
            return known;
        }
        let id = self.read(file, site);
        self.by_file.insert(file.to_owned(), id);
        id
    }

    fn read(&mut self, file: &str, site: &LoadSite) -> Option<LibraryId> {
        let installed = if is_module(file) { None } else { site.libraries.find(file) };
        if installed.is_none() && site.libraries.unread(file).is_some() {
            return None;
        }
        let library = installed.or_else(|| Library::bundled(file.rsplit(['/', '\\']).next()?))?;
        let supplied =
            if library.source.is_none() { site.runner.supplied(&library.name) } else { None };
        let id = LibraryId(self.libraries.len());
        let mut procedures = FxHashMap::default();
        let mut replaced = site.runner.replaced(&library.name, library.source.is_some());
        if !library.is_singulars() {
            replaced.clear();
        }
        let written = [Some(&library), supplied.as_ref()].into_iter().flatten();
        let written = written.flat_map(|it| &it.procedures).map(|it| (&*it.name, !it.is_static));
        for (name, is_offered) in written.chain(replaced.iter().map(|&name| (name, true))) {
            let name = Global::from(name);
            procedures.insert(name.clone(), (self.add(Unit::OfLibrary(id, name)), is_offered));
        }
        self.libraries.push(Loaded {
            package: library.package(),
            library,
            supplied,
            replaced,
            procedures,
            statements: Vec::new(),
            is_certain: false,
        });
        Some(id)
    }

    fn bind(&mut self, id: LibraryId, loading: Loading, site: &LoadSite, loads: &mut Loads) {
        let (statement, package) = (site.statement, &self.libraries[id.0].package);
        let shares_package = self.libraries.iter().filter(|it| it.package == *package).count() > 1;
        // A nested library is passed over if its package exists.
        let is_certain =
            loading == Loading::Direct || loading == Loading::Nested && !shares_package;
        loads.needs.extend(self.makers_of_package(package));
        let loaded = &mut self.libraries[id.0];
        loads.libraries.push(loaded.library.clone());
        if loading != Loading::Nested || !loaded.is_certain {
            loads.initializers.extend(loaded.procedures.get("mod_init").map(|&(unit, _)| unit));
        }
        let mut has_changed = false;
        if (!loaded.is_certain || shares_package) && loaded.statements.last() != Some(&statement) {
            loaded.statements = vec![statement];
            has_changed = true;
        }
        loaded.is_certain |= is_certain;
        for (name, &(unit, _)) in
            loaded.procedures.iter().filter(|(_, (_, is_offered))| *is_offered)
        {
            let bindings = self.bindings.entry(name.clone()).or_default();
            let is_bound = |it: &Binding| it.unit == unit && it.is_certain;
            let is_settled = matches!(&bindings[..], [only] if is_bound(only));
            let is_done = bindings.iter().any(|it| it.unit == unit && it.statement == statement);
            if is_done || is_settled && loading != Loading::Direct && !(site.is_variable)(name) {
                continue;
            }
            if loading == Loading::Direct {
                bindings.clear();
            }
            bindings.push(Binding { unit, statement, is_certain });
            has_changed = true;
        }
        if has_changed {
            self.outdate();
        }
    }
}

/// The statement that loads a library, and what it finds.
pub(super) struct LoadSite<'a> {
    pub(super) statement: usize,
    pub(super) libraries: &'a dyn Libraries,
    pub(super) runner: &'a dyn Runner,
    /// Whether the script may have written the file of this name.
    pub(super) is_overwritten: &'a dyn Fn(&str) -> bool,
    /// Whether the script may have killed this name, or taken it for a variable.
    pub(super) is_variable: &'a dyn Fn(&str) -> bool,
}

impl Loaded {
    fn footprint(&self, name: &str) -> Arc<Footprint> {
        let Self { library, supplied, .. } = self;
        let mut footprint = Footprint::default();
        footprint.uses.insert(State::Ring);
        footprint.uses.insert(State::Options);
        if self.replaced.contains(&name) {
            return footprint.into();
        }
        if let Some(known) = supplied.iter().chain([library]).find_map(|it| it.footprint(name)) {
            return known;
        }
        // Only the index is left. It lists what a call leaves behind, but not what it reads.
        footprint.may = May::READ_ANYTHING;
        footprint.may.set(May::CHANGE_ARGUMENTS, is_module(&library.name));
        for procedure in library.procedures.iter().filter(|procedure| procedure.name == name) {
            let effects = procedure.effects;
            footprint.may.set(May::DO_ANYTHING, effects.exports_any || effects.keeps_ring);
            if effects.may_leave_ring {
                footprint.may |= May::EXPORT | May::SWITCH_RING;
                footprint.declared.extend(library.exports.iter().map(|name| Declared {
                    name: name.as_str().into(),
                    ty: Type::Def,
                    ring: InRing::Any,
                    is_certain: false,
                }));
            }
        }
        if name == "mod_init" { Footprint::default().into() } else { footprint.into() }
    }
}

fn file_name(written: &str) -> String {
    let last = written.rsplit(['/', '\\']).next().unwrap_or(written);
    if last.contains('.') { written.to_owned() } else { format!("{written}.lib") }
}
