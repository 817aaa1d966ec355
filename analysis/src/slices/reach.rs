//! What running a piece of code may do, with every procedure that it may call by name.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Code, LibraryId, UnitId};
use super::variables::Variables;
use crate::effects::{Access, Global, May, Summary};

#[derive(Default)]
pub(super) struct Reach {
    /// Its names are those that may be variables; the procedures have been followed.
    pub(super) summary: Summary,
    /// The statements that define those procedures.
    pub(super) definitions: Vec<usize>,
    /// The procedures that may end up in a variable.
    pub(super) handed_on: Vec<UnitId>,
    /// A type, and a procedure that its operators may call from then on.
    pub(super) installed: Vec<(Global, UnitId)>,
}

/// The reach of each procedure that statements have called. Many call the same ones.
#[derive(Default)]
pub(super) struct Reaches {
    known: FxHashMap<UnitId, Rc<Reach>>,
    revision: usize,
}

impl Reaches {
    pub(super) fn of(&mut self, unit: UnitId, code: &mut Code, variables: &Variables) -> Rc<Reach> {
        if std::mem::replace(&mut self.revision, code.revision) != code.revision {
            self.known.clear();
        }
        let follow = || {
            let (mut reach, mut waiting) = (Reach::default(), vec![unit]);
            let mut seen = FxHashSet::from_iter([unit]);
            while let Some(unit) = waiting.pop() {
                let (summary, library) = code.summary(unit);
                reach.summary.absorb(&summary);
                let called = reach.resolve(&summary, library, code, variables);
                waiting.extend(called.into_iter().filter(|&unit| seen.insert(unit)));
            }
            reach.definitions.sort_unstable();
            reach.definitions.dedup();
            Rc::new(reach)
        };
        self.known.entry(unit).or_insert_with(follow).clone()
    }
}

impl Reach {
    /// Sorts the names of `summary` into procedures and variables. Returns the code that may run.
    pub(super) fn resolve(
        &mut self,
        summary: &Summary,
        library: Option<LibraryId>,
        code: &mut Code,
        variables: &Variables,
    ) -> Vec<UnitId> {
        let mut called: Vec<_> = summary.made.iter().map(|it| code.made(it, library)).collect();
        self.handed_on.extend(&called);
        for (name, &access) in &summary.names {
            let bindings = code.resolve(name, library, access.contains(Access::QUALIFIED));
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
                self.summary.may.set_if(May::SWITCH_RING, access.contains(Access::ELSEWHERE));
                self.summary.may.set_if(May::DO_ANYTHING, access.intersects(Access::ASSIGNED));
            }
            if bindings.is_empty()
                || access.contains(Access::KILLED)
                || variables.get(name).is_some()
            {
                self.summary.access(name, access);
            }
        }
        for (callee, name) in &summary.passed {
            if variables.get(callee).is_some() || code.resolve(callee, library, false).is_empty() {
                self.summary.passed.insert((callee.clone(), name.clone()));
            }
        }
        for (type_name, name) in &summary.installed {
            for binding in code.resolve(name, library, false) {
                self.definitions.push(binding.statement);
                self.installed.push((type_name.clone(), binding.unit));
            }
            // A variable may hold the procedure, and the type takes what that hands on.
            self.summary.access(name, Access::READ);
        }
        self.summary.loaded.extend(summary.loaded.iter().cloned());
        self.summary.included.extend(summary.included.iter().cloned());
        called
    }

    /// Adds the reach of a procedure that may be called.
    pub(super) fn include(&mut self, other: &Self) {
        let summary = &other.summary;
        self.summary.absorb(summary);
        summary.names.iter().for_each(|(name, &access)| self.summary.access(name, access));
        self.summary.passed.extend(summary.passed.iter().cloned());
        self.summary.loaded.extend(summary.loaded.iter().cloned());
        self.summary.included.extend(summary.included.iter().cloned());
        self.handed_on.extend(&other.handed_on);
        self.installed.extend(other.installed.iter().cloned());
    }
}
