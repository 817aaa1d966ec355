//! From what a statement may do to the statements that it needs, and to those that will need it.

use std::sync::{Arc, LazyLock};

use super::activity::Activity;
use super::builder::Builder;
use super::procedures::Carried;
use super::variables::{Declaration, Scope};
use crate::builtins::{State, Type};
use crate::effects::{
    Access, ChosenRing, Declared, Footprint, Global, InRing, May, is_outside_rings,
};

/// The settings of rings, such as `minpoly`, are followed as a variable that no script can name.
static RING_SETTINGS: LazyLock<Global> = LazyLock::new(|| "the ring's settings".into());

/// Whether a value of this type can hold values of any other.
fn is_container(ty: Type) -> bool {
    matches!(ty, Type::Def | Type::List | Type::Proc)
}

impl Builder<'_> {
    pub(super) fn apply(&mut self, own: &Footprint, is_lib: bool) {
        let mut activity = self.activity(own, is_lib);
        self.needs.append(&mut activity.own.definitions);
        self.used_trees.extend(activity.trees.iter().cloned());
        let called = &activity.called.footprint;
        let may = own.may | activity.own.footprint.may | called.may;
        self.needs_all |= may.contains(May::READ_ANYTHING);
        for link in own.written_files.iter().chain(&called.written_files) {
            self.written.add(link.as_deref());
        }
        if may.contains(May::QUIT) {
            self.last_quit = Some(self.statement);
        }
        self.shares_variables |= may.contains(May::SHARE);

        let here = Scope::In(self.ring.id);
        let scope_if = |switches| if switches { Scope::Everywhere } else { here };
        let own_scope = scope_if(own.may.contains(May::SWITCH_RING));
        let called_scope = scope_if(may.contains(May::SWITCH_RING));
        let may_kill_ring = self.may_kill_ring(own, &activity);
        // The ring stays current if any other variable holds it.
        self.needs_all |= may_kill_ring;
        // A procedure leaves its ring to a caller that has none.
        let may_lose_ring =
            may_kill_ring || called.may.contains(May::SWITCH_RING) && !self.ring.exists;

        self.link_states(own, &activity, may_lose_ring, called_scope);
        self.read_in_named_rings(own, &activity);
        self.read(&activity.own.footprint, own_scope);
        self.read(called, called_scope);
        for (footprint, scope) in [(&activity.own.footprint, own_scope), (called, called_scope)] {
            self.write(footprint, scope, &activity);
        }
        self.declare(own, &activity, here, called_scope);
        self.define_types(own, &activity);

        // `own.may` has `RETURN` only in an included file, whose rest is then skipped.
        let is_unknown = may.contains(May::DO_ANYTHING) || own.may.contains(May::RETURN);
        if is_unknown || self.shares_variables {
            self.give_up(own);
        } else if let Some(chosen) = &own.chosen_ring {
            let name = chosen.name.clone().filter(|name| !writes(called, name));
            self.ring.choose(self.statement, &ChosenRing { name, is_new: chosen.is_new });
            self.ring.exists &= !may_lose_ring;
        } else if may_lose_ring {
            self.ring.lose(self.statement);
        }
    }

    /// The statement may have done anything, so it needs all before it, and all after it need it.
    fn give_up(&mut self, own: &Footprint) {
        self.needs_all = true;
        self.variables.last_unknown = Some(self.statement);
        self.ring.lose(self.statement);
        self.ring.forget_names();
        if own.may.contains(May::DO_ANYTHING) {
            self.unseen_ideal = Some((self.statement, None));
        }
    }

    pub(super) fn need_ring(&mut self) {
        self.needs.extend(self.ring.choice);
    }

    /// Whether it may kill or replace the variable under whose name the current ring was chosen.
    fn may_kill_ring(&self, own: &Footprint, activity: &Activity) -> bool {
        let called = &activity.called.footprint;
        let may_name_it = |name: &Global| {
            (own.chosen_ring.is_some() || self.ring.name.as_ref().is_none_or(|it| it == name))
                && (own.chosen_ring.is_some() && own.declared.iter().any(|it| it.name == *name)
                    || self.variables.may_be(name, |ty| matches!(ty, Type::Ring | Type::Def)))
        };
        let names = activity.own.footprint.names.iter().chain(&called.names);
        let mut killed = names.filter(|(_, it)| it.contains(Access::KILLED)).map(|(name, _)| name);
        // A ring's own declaration makes the new one current.
        let declared = own.declared.iter().filter(|it| it.ty != Type::Ring).chain(&called.declared);
        let mut replaced = declared.filter(|it| matches!(it.ty, Type::Ring | Type::Def));
        killed.any(may_name_it) || replaced.any(|declared| may_name_it(&declared.name))
    }

    fn link_states(
        &mut self,
        own: &Footprint,
        activity: &Activity,
        may_lose_ring: bool,
        scope: Scope,
    ) {
        let called = &activity.called.footprint;
        let (mut uses, changes) = (own.uses.union(called.uses), own.changes.union(called.changes));
        if may_lose_ring || self.depends_on_ring(own, activity) {
            uses.insert(State::Ring);
        }
        // In a quotient ring, an option decides whether values are reduced as they are stored.
        if uses.contains(State::Ring) && (!self.ring.id.is_distinct || scope == Scope::Everywhere) {
            uses.insert(State::Options);
        }
        for state in uses.iter().filter(|&state| state != State::Ring) {
            let changers = self.changers.entry(state).or_default();
            self.needs.extend(changers.last());
            changers.extend(changes.contains(state).then_some(self.statement));
        }
        if !uses.contains(State::Ring) {
            return;
        }
        self.need_ring();
        let may_hold_ring = |name: &Global| {
            self.variables
                .may_be(name, |ty| is_container(ty) || matches!(ty, Type::Ring | Type::Map))
        };
        let mut names = activity.own.footprint.names.keys().chain(called.names.keys());
        let read_scope = if self.variables.last_unknown.is_some() || names.any(may_hold_ring) {
            Scope::Everywhere
        } else {
            scope
        };
        self.variables.read(&RING_SETTINGS, read_scope, &mut self.needs);
        if changes.contains(State::Ring) {
            self.variables.change_in_ring(&RING_SETTINGS, self.statement, scope, &mut self.needs);
        }
    }

    /// Whether a name in the statement may mean something else in another ring.
    fn depends_on_ring(&self, own: &Footprint, activity: &Activity) -> bool {
        let is_outside = |name: &Global| self.variables.declared_outside(name).is_some();
        // A ring is a value with settings of its own, unless it is only chosen.
        let is_chosen = |name: &Global| {
            own.chosen_ring.as_ref().is_some_and(|it| it.name.as_ref() == Some(name))
        };
        let is_plain = |name: &Global| {
            is_outside(name)
                && (is_chosen(name) || !self.variables.may_be(name, |ty| ty == Type::Ring))
        };
        let may_meet_one_of_a_ring = |declared: &Declared| {
            !is_outside_rings(declared.ty)
                || !is_outside(&declared.name)
                    && self.variables.may_be(&declared.name, |ty| !is_outside_rings(ty))
        };
        let keeps_old_ring =
            own.chosen_ring.as_ref().is_some_and(|it| it.name.is_none() && !it.is_new);
        let runs_code = activity.trees.iter().any(|tree| !tree.footprint.uses.is_empty());
        runs_code
            || !activity.own.footprint.uses.is_empty()
            || keeps_old_ring
            || !activity
                .own
                .footprint
                .names
                .keys()
                .chain(activity.called.footprint.names.keys())
                .all(is_plain)
            || own.declared.iter().any(may_meet_one_of_a_ring)
            || !activity.called.footprint.declared.is_empty()
            || activity.called.footprint.may.contains(May::SWITCH_RING)
    }

    fn read_in_named_rings(&mut self, own: &Footprint, activity: &Activity) {
        for (ring, name) in &own.read_in_rings {
            let is_written = writes(own, ring) || writes(&activity.called.footprint, ring);
            let source = self.ring.named(ring).filter(|_| !is_written);
            self.variables.read(name, source.map_or(Scope::Everywhere, Scope::In), &mut self.needs);
        }
    }

    fn read(&mut self, footprint: &Footprint, scope: Scope) {
        for (name, access) in &footprint.names {
            if access.contains(Access::ELSEWHERE) {
                self.variables.read(name, Scope::Everywhere, &mut self.needs);
            } else if access.intersects(Access::READ | Access::INSPECTED | Access::PACKAGE) {
                self.variables.read(name, scope, &mut self.needs);
            }
            if name.starts_with(|first: char| first.is_ascii_uppercase()) {
                self.needs.extend(self.procedures.makers_of_package(name));
            }
        }
    }

    fn write(&mut self, footprint: &Footprint, scope: Scope, activity: &Activity) {
        let changes_arguments = activity.called.footprint.may.contains(May::CHANGE_ARGUMENTS);
        for (name, &access) in &footprint.names {
            let (statement, needs) = (self.statement, &mut self.needs);
            let int = self.variables.declared_outside(name).filter(|&(_, ty)| ty == Type::Int);
            let is_changed = access.intersects(Access::CHANGED | Access::REPLACED)
                || access.contains(Access::CHANGED_IN_NEW_RING)
                    && self.variables.may_be(name, |ty| !ty.belongs_to_ring())
                || changes_arguments && self.variables.may_be(name, is_container);
            if access.contains(Access::KILLED) {
                let is_package = self.procedures.makers_of_package(name).next().is_some();
                self.shares_variables |= is_package;
                let is_new = self.variables.get(name).is_none();
                if is_new
                    && self.variables.last_unknown.is_none()
                    && !self.procedures.is_procedure(name)
                {
                    continue;
                }
                self.variables.kill(name, statement, scope, needs);
            } else if let Some((declaration, _)) = int
                && access & Access::WRITTEN == Access::REPLACED
            {
                needs.push(declaration);
                let is_certain = access.contains(Access::SURELY_REPLACED)
                    && std::ptr::eq(footprint, &activity.own.footprint);
                self.variables.replace_int(name, statement, is_certain);
            } else if is_changed && self.variables.change(name, statement, scope, needs) {
                self.changed.push(name.clone());
            } else {
                continue;
            }
            self.note_write(name, activity);
        }
    }

    fn declare(&mut self, own: &Footprint, activity: &Activity, here: Scope, called_scope: Scope) {
        let called = &activity.called.footprint;
        let is_export = (own.may | called.may).contains(May::EXPORT);
        let of_own = own.declared.iter().map(|it| (it, here, own.may.contains(May::EXPORT)));
        let of_called = called.declared.iter().map(|it| (it, called_scope, is_export));
        for (Declared { name, ty, ring, is_certain }, same, is_export) in of_own.chain(of_called) {
            let scope = match ring {
                InRing::Same => same,
                InRing::New => Scope::In(self.ring.another(true)),
                InRing::Any => Scope::Everywhere,
            };
            let is_killed = called.names.get(name).is_some_and(|it| it.contains(Access::KILLED));
            let is_certain = *is_certain && !is_killed;
            let declaration =
                Declaration { statement: self.statement, ty: *ty, scope, is_certain, is_export };
            if self.procedures.is_procedure(name) {
                // It fails beside the procedure, unless that was killed.
                self.variables.read(name, Scope::Everywhere, &mut self.needs);
            }
            self.variables.declare(name, &declaration, &mut self.needs);
            self.note_write(name, activity);
        }
    }

    /// A type is followed as a variable, which carries the code of its operators.
    fn define_types(&mut self, own: &Footprint, activity: &Activity) {
        let statement = self.statement;
        let declaration = Declaration {
            statement,
            ty: Type::Def,
            scope: Scope::Everywhere,
            is_certain: false,
            is_export: false,
        };
        for (name, members) in own.types.iter().chain(&activity.called.footprint.types) {
            self.variables.declare(name, &declaration, &mut self.needs);
            self.procedures.name_changed(name);
            let mut carried = vec![Carried::Type(name.clone())];
            for member in members {
                self.variables.read(member, Scope::Everywhere, &mut self.needs);
                carried.push(match &**member {
                    // A string that is assigned to it becomes code.
                    "proc" => Carried::Operator(
                        self.procedures.made(&Arc::new(Footprint::of_unknown()), None),
                    ),
                    _ => Carried::Type(member.clone()),
                });
            }
            self.carry(name, carried.into_iter().chain(activity.handed_on.iter().cloned()));
        }
        for (name, unit) in activity.own.installed.iter().chain(&activity.called.installed) {
            self.carry(name, [Carried::Operator(*unit)]);
        }
    }

    fn note_write(&mut self, name: &Global, activity: &Activity) {
        self.ring.forget_name(name);
        if self.procedures.is_procedure(name)
            || self.variables.get(name).is_some_and(|it| it.is_new())
        {
            self.procedures.name_changed(name);
        }
        if self.variables.may_be(name, is_container) {
            self.carry(name, activity.handed_on.iter().cloned());
        }
    }

    fn carry(&mut self, name: &Global, code: impl IntoIterator<Item = Carried>) {
        let carried = &mut self.variables.entry(name).carried;
        for code in code {
            if !carried.contains(&code) {
                carried.push(code);
            }
        }
    }
}

fn writes(footprint: &Footprint, name: &Global) -> bool {
    footprint.names.get(name).is_some_and(|access| access.intersects(Access::WRITTEN))
        || footprint.declared.iter().any(|declared| declared.name == *name)
}
