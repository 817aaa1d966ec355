//! What running a piece of code may do, with every procedure that it may call by name.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::procedures::{LibraryId, Procedures, UnitId};
use super::variables::Variables;
use crate::builtins::State;
use crate::effects::{Access, Footprint, Global, May};

#[derive(Default)]
pub(super) struct CallTree {
    /// Its names are those that may be variables; the procedures have been followed.
    pub(super) footprint: Footprint,
    /// The statements that define those procedures.
    pub(super) definitions: Vec<usize>,
    /// The procedures that may end up in a variable.
    pub(super) handed_on: Vec<UnitId>,
    /// A type, and a procedure that its operators may call from then on.
    pub(super) installed: Vec<(Global, UnitId)>,
}

/// The call tree of each procedure that statements have called. Many call the same ones.
#[derive(Default)]
pub(super) struct CallTrees {
    known: FxHashMap<UnitId, Rc<CallTree>>,
    revision: usize,
}

impl CallTrees {
    pub(super) fn of(
        &mut self,
        unit: UnitId,
        procedures: &mut Procedures,
        variables: &Variables,
    ) -> Rc<CallTree> {
        if std::mem::replace(&mut self.revision, procedures.revision) != procedures.revision {
            self.known.clear();
        }
        let follow = || {
            let (mut tree, mut waiting) = (CallTree::default(), vec![unit]);
            let mut seen = FxHashSet::from_iter([unit]);
            while let Some(unit) = waiting.pop() {
                let (footprint, library) = procedures.footprint(unit);
                tree.footprint.absorb(&footprint);
                let called = tree.resolve(&footprint, library, procedures, variables);
                waiting.extend(called.into_iter().filter(|&unit| seen.insert(unit)));
            }
            tree.definitions.sort_unstable();
            tree.definitions.dedup();
            Rc::new(tree)
        };
        self.known.entry(unit).or_insert_with(follow).clone()
    }
}

impl CallTree {
    /// Sorts the names of `footprint` into procedures and variables. Returns the code that may run.
    pub(super) fn resolve(
        &mut self,
        footprint: &Footprint,
        library: Option<LibraryId>,
        procedures: &mut Procedures,
        variables: &Variables,
    ) -> Vec<UnitId> {
        let mut called: Vec<_> =
            footprint.made.iter().map(|it| procedures.made(it, library)).collect();
        self.handed_on.extend(&called);
        for (name, &access) in &footprint.names {
            let bindings = procedures.resolve(name, library, access.contains(Access::QUALIFIED));
            // Each call names a family too. Where the script has none, it is at most a ring's.
            let is_family = name.ends_with('(') && !access.intersects(Access::WRITTEN);
            if is_family && variables.get(name).is_none() {
                self.footprint.uses.insert(State::Ring);
                continue;
            }
            self.definitions.extend(bindings.iter().map(|binding| binding.statement));
            let units = bindings.iter().map(|binding| binding.unit);
            if access.intersects(Access::READ | Access::ELSEWHERE) {
                called.extend(units.clone());
            }
            if access.contains(Access::HANDED_ON) {
                self.handed_on.extend(units);
            }
            if !bindings.is_empty() {
                // It is called in that other ring, or it becomes the string that it is assigned.
                self.footprint.may.set_if(May::SWITCH_RING, access.contains(Access::ELSEWHERE));
                self.footprint.may.set_if(May::DO_ANYTHING, access.intersects(Access::ASSIGNED));
            }
            if bindings.is_empty()
                || access.contains(Access::KILLED)
                || variables.get(name).is_some()
            {
                self.footprint.access(name, access);
            }
        }
        for (callee, name) in &footprint.passed {
            if variables.get(callee).is_some()
                || procedures.resolve(callee, library, false).is_empty()
            {
                self.footprint.passed.insert((callee.clone(), name.clone()));
            }
        }
        for (type_name, name) in &footprint.installed {
            for binding in procedures.resolve(name, library, false) {
                self.definitions.push(binding.statement);
                self.installed.push((type_name.clone(), binding.unit));
            }
            // A variable may hold the procedure, and the type takes what that hands on.
            self.footprint.access(name, Access::READ);
        }
        self.footprint.loaded.extend(footprint.loaded.iter().cloned());
        self.footprint.included.extend(footprint.included.iter().cloned());
        called
    }

    /// Adds the call tree of a procedure that may be called.
    pub(super) fn include(&mut self, other: &Self) {
        let footprint = &other.footprint;
        self.footprint.absorb(footprint);
        footprint.names.iter().for_each(|(name, &access)| self.footprint.access(name, access));
        self.footprint.passed.extend(footprint.passed.iter().cloned());
        self.footprint.loaded.extend(footprint.loaded.iter().cloned());
        self.footprint.included.extend(footprint.included.iter().cloned());
        self.handed_on.extend(&other.handed_on);
        self.installed.extend(other.installed.iter().cloned());
    }
}
