//! All that one statement may do: its own effects, and those of any code that it can set running.
//!
//! Code runs where a procedure is named, and also where a value that holds code is used: a lambda
//! in a variable, or a value of a type with installed operators. So each variable has the code that
//! it may carry, and a statement hands all the code that it touches on to the variables that it
//! writes.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::call_tree::CallTree;
use super::procedures::{Carried, LoadSite, Loading, Loads, UnitId};
use crate::builtins::{self, Kind, Type};
use crate::effects::{Access, Footprint, Global, May};

pub(super) struct Activity {
    /// What the statement's own text does.
    pub(super) own: CallTree,
    /// What the code that it sets running does.
    pub(super) called: CallTree,
    /// The call trees that make up `called`.
    pub(super) trees: Vec<Rc<CallTree>>,
    /// The code that it may store in a variable.
    pub(super) handed_on: FxHashSet<Carried>,
}

impl Builder<'_> {
    /// `is_lib` if the statement is a `LIB`, which loads for certain.
    pub(super) fn activity(&mut self, own: &Footprint, is_lib: bool) -> Activity {
        let mut loads = Loads::default();
        let mut included = Vec::new();
        // A library that it may load can give its names other meanings, so it is followed again.
        loop {
            let roots = [&loads.initializers[..], &included[..]].concat();
            let before = (self.procedures.revision, roots.len());
            let mut activity = self.follow(own, roots);
            let loading = if is_lib { Loading::Direct } else { Loading::Possible };
            own.loaded.iter().for_each(|name| self.load(name, loading, &mut loads));
            for name in
                [&activity.called.footprint.loaded[..], &self.packages_named(&activity)].concat()
            {
                self.load(&name, Loading::Possible, &mut loads);
            }
            for name in own.included.iter().chain(&activity.called.footprint.included) {
                let unit = self.included_unit(name);
                included.extend((!included.contains(&unit)).then_some(unit));
            }
            if before == (self.procedures.revision, loads.initializers.len() + included.len()) {
                self.needs.append(&mut loads.needs);
                self.files.libraries.append(&mut loads.libraries);
                let is_unknown = loads.has_unknown || self.may_make_code(&activity);
                activity.called.footprint.may.set_if(May::DO_ANYTHING, is_unknown);
                return activity;
            }
        }
    }

    fn follow(&mut self, own: &Footprint, mut waiting: Vec<UnitId>) -> Activity {
        let mut activity = Activity {
            own: CallTree::default(),
            called: CallTree::default(),
            trees: Vec::new(),
            handed_on: FxHashSet::default(),
        };
        waiting.extend(activity.own.resolve(own, None, &mut self.procedures, &self.variables));
        for (_, name) in &own.read_in_rings {
            let mut elsewhere = Footprint::default();
            elsewhere.access(name, Access::ELSEWHERE);
            let mut found = CallTree::default();
            waiting.extend(found.resolve(&elsewhere, None, &mut self.procedures, &self.variables));
            activity.own.definitions.extend(found.definitions);
            activity.called.footprint.may |= found.footprint.may;
            self.take_carried(name, &mut activity, &mut waiting);
        }
        self.use_variables(&activity.own.footprint.clone(), &mut activity, &mut waiting);
        let mut seen = FxHashSet::default();
        while let Some(unit) = waiting.pop() {
            if seen.insert(unit) {
                let tree = self.trees.of(unit, &mut self.procedures, &self.variables);
                activity.called.include(&tree);
                self.use_variables(&tree.footprint, &mut activity, &mut waiting);
                activity.trees.push(tree);
            }
        }
        let handed_on = activity.own.handed_on.iter().chain(&activity.called.handed_on);
        activity.handed_on.extend(handed_on.map(|&unit| Carried::Procedure(unit)));
        activity
    }

    fn use_variables(
        &self,
        footprint: &Footprint,
        activity: &mut Activity,
        waiting: &mut Vec<UnitId>,
    ) {
        for (name, access) in &footprint.names {
            if access.intersects(Access::READ | Access::ELSEWHERE | Access::ASSIGNED) {
                self.take_carried(name, activity, waiting);
            }
        }
        for (callee, name) in &footprint.passed {
            let is_declared_here = |footprint: &Footprint| {
                footprint.declared.iter().any(|declared| declared.name == *callee)
            };
            let may_be_map = callee.is_empty()
                || self.variables.may_be(callee, |ty| matches!(ty, Type::Map | Type::Def))
                || is_declared_here(footprint);
            if may_be_map {
                activity.called.footprint.access(name, Access::ELSEWHERE);
                // It is called in the map's source ring.
                let is_code = self.procedures.is_procedure(name)
                    || self.take_carried(name, activity, waiting);
                activity.called.footprint.may.set_if(May::SWITCH_RING, is_code);
            }
        }
    }

    /// Lets the code that a variable carries run, and tells whether there is any.
    fn take_carried(
        &self,
        name: &Global,
        activity: &mut Activity,
        waiting: &mut Vec<UnitId>,
    ) -> bool {
        let carried = |name| self.variables.get(name).map_or(&[][..], |it| &it.carried);
        let mut found = carried(name).to_vec();
        while let Some(code) = found.pop() {
            if activity.handed_on.insert(code.clone()) {
                match &code {
                    Carried::Procedure(unit) | Carried::Operator(unit) => waiting.push(*unit),
                    Carried::Type(name) => {
                        activity.called.footprint.access(name, Access::INSPECTED);
                        found.extend(
                            self.variables.get(name).iter().flat_map(|it| it.carried.clone()),
                        );
                    }
                }
            }
        }
        !carried(name).is_empty()
    }

    /// Whether the statement may assign a string to a variable that holds a procedure, or put a
    /// procedure where no variable shows it.
    fn may_make_code(&self, activity: &Activity) -> bool {
        let is_procedure = |code: &Carried| matches!(code, Carried::Procedure(_));
        let holds_procedure = |name: &str| {
            self.variables.get(name).is_some_and(|it| it.carried.iter().any(is_procedure))
        };
        let assigned = |tree: &CallTree| {
            let names = tree.footprint.names.iter();
            let names = names.filter(|(_, access)| access.intersects(Access::ASSIGNED));
            names.map(|(name, _)| name.clone()).collect::<Vec<_>>()
        };
        let is_standard = |name: &Global| {
            builtins::lookup(name).is_some_and(|entry| entry.kind == Kind::Procedure)
                && self.variables.get(name).is_none()
        };
        let (own, called) = (&activity.own.footprint, &activity.called.footprint);
        let is_untracked = (own.may | called.may).contains(May::RECODE)
            || own.changes.union(called.changes).contains(builtins::State::Attributes);
        is_untracked && activity.handed_on.iter().any(is_procedure)
            || assigned(&activity.own).iter().any(|it| holds_procedure(it) || is_standard(it))
            || assigned(&activity.called).iter().any(|it| holds_procedure(it))
    }

    /// The libraries that paths into unknown packages load.
    fn packages_named(&self, activity: &Activity) -> Vec<String> {
        let names = activity.own.footprint.names.iter().chain(&activity.called.footprint.names);
        let packages = names.filter(|(_, access)| access.contains(Access::PACKAGE));
        let is_known = |name: &str| {
            builtins::lookup(name).is_some()
                || self.procedures.has_package(name)
                || self.variables.get(name).is_some()
        };
        let file = |name: &str| {
            let mut letters = name.chars();
            let first = letters.next().map(|first| first.to_ascii_lowercase());
            first.into_iter().chain(letters).chain(".lib".chars()).collect()
        };
        packages.filter(|(name, _)| !is_known(name)).map(|(name, _)| file(name)).collect()
    }

    fn load(&mut self, name: &str, loading: Loading, loads: &mut Loads) {
        let (written, variables) = (&self.written, &self.variables);
        let site = LoadSite {
            statement: self.statement,
            libraries: self.libraries,
            runner: self.runner,
            is_overwritten: &|file| written.may_have_library(file),
            is_variable: &|name| variables.get(name).is_some(),
        };
        self.procedures.load(name, loading, &site, loads);
    }

    /// A file that is included in a loop or a branch, as one piece of code.
    fn included_unit(&mut self, name: &str) -> UnitId {
        let file = self.included(name);
        let key = (name.to_owned(), file.is_some());
        let footprint = self.footprints_of_files.entry(key).or_insert_with(|| {
            let Some(file) = file else { return Arc::new(Footprint::of_unknown()) };
            let mut footprint = Footprint::of_top_level(file.parse().tree().statements());
            for (_, name) in std::mem::take(&mut footprint.read_in_rings) {
                footprint.access(&name, Access::ELSEWHERE);
            }
            // A `break` in it acts on the loop around, and what it replaces may be no int.
            footprint.may.set_if(May::DO_ANYTHING, footprint.may.contains(May::RETURN));
            Arc::new(footprint)
        });
        self.procedures.made(footprint, None)
    }
}
