//! For each global name, the statements that may have given it the value that it has now.

use rustc_hash::{FxHashMap, FxHashSet};

use super::procedures::Carried;
use crate::builtins::Type;
use crate::effects::{Global, is_outside_rings};

/// A ring that is current somewhere in the script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct RingIdentity {
    pub(super) number: usize,
    /// Whether a declaration made it, so that it is no other ring that a declaration made.
    pub(super) is_distinct: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    Everywhere,
    In(RingIdentity),
}

struct Writer {
    statement: usize,
    /// Where what it wrote may be in sight.
    visible: Scope,
    /// Where a reader needs no earlier writer: this one has replaced them, or needs them itself.
    covers: Option<Scope>,
}

#[derive(Default)]
pub(super) struct Variable {
    writers: Vec<Writer>,
    /// Every type that it has been declared with.
    types: Vec<Type>,
    /// The declaration that it certainly stands for, if that belongs to no ring.
    outside: Option<(usize, Type)>,
    /// Whether a library's package may have a variable of this name, beside the script's.
    is_in_packages: bool,
    /// Where it has been declared, if always in the same ring.
    home: Option<Scope>,
    /// The code that its value may hold.
    pub(super) carried: Vec<Carried>,
}

#[derive(Default)]
pub(super) struct Variables {
    all: FxHashMap<Global, Variable>,
    /// The last statement that may have done anything. What came before it no longer counts.
    pub(super) last_unknown: Option<usize>,
}

/// A declaration, as the variables need to know it.
pub(super) struct Declaration {
    pub(super) statement: usize,
    pub(super) ty: Type,
    /// The ring that is current then.
    pub(super) scope: Scope,
    pub(super) is_certain: bool,
    pub(super) is_export: bool,
}

impl Scope {
    fn may_meet(self, other: Self) -> bool {
        match (self, other) {
            (Self::In(one), Self::In(other)) => {
                one == other || !one.is_distinct || !other.is_distinct
            }
            _ => true,
        }
    }
}

impl Variable {
    pub(super) fn has_had(&self, is_wanted: impl Fn(Type) -> bool) -> bool {
        self.types.iter().any(|&ty| is_wanted(ty))
    }

    pub(super) fn statements(&self) -> impl Iterator<Item = usize> {
        self.writers.iter().map(|writer| writer.statement)
    }

    /// Whether only one statement has written it.
    pub(super) fn is_new(&self) -> bool {
        self.writers.len() <= 1
    }

    pub(super) fn is_in_one_ring(&self) -> bool {
        matches!(self.home, Some(Scope::In(_)))
    }

    /// Whether one variable of this name may hide another, which `kill` then brings into sight.
    fn may_hide(&self) -> bool {
        self.has_had(|ty| !ty.belongs_to_ring()) && self.has_had(|ty| !is_outside_rings(ty))
    }
}

impl Variables {
    pub(super) fn get(&self, name: &str) -> Option<&Variable> {
        self.all.get(name)
    }

    pub(super) fn entry(&mut self, name: &Global) -> &mut Variable {
        self.all.entry(name.clone()).or_default()
    }

    /// Whether a variable of this name may have one of the wanted types.
    pub(super) fn may_be(&self, name: &str, is_wanted: impl Fn(Type) -> bool) -> bool {
        self.last_unknown.is_some() || self.get(name).is_some_and(|it| it.has_had(is_wanted))
    }

    /// The statement and the type of the declaration that the name means in every ring.
    pub(super) fn declared_outside(&self, name: &str) -> Option<(usize, Type)> {
        self.get(name)?.outside.filter(|&(statement, _)| Some(statement) > self.last_unknown)
    }

    /// Adds the statements that a reader in `scope` needs.
    pub(super) fn read(&self, name: &str, scope: Scope, needs: &mut Vec<usize>) {
        needs.extend(self.in_sight(name, scope, true).map(|writer| writer.statement));
    }

    /// The writers that matter in `scope`, the last first.
    fn in_sight(
        &self,
        name: &str,
        scope: Scope,
        heeds_covers: bool,
    ) -> impl Iterator<Item = &Writer> {
        let writers = self.get(name).map_or(&[][..], |variable| &variable.writers);
        let (mut is_done, mut covered) = (false, FxHashSet::default());
        let recent = writers.iter().rev().take_while(|it| Some(it.statement) >= self.last_unknown);
        let up_to_cover = recent.take_while(move |writer| {
            let covers = writer.covers.filter(|_| heeds_covers);
            let is_last = covers.is_some_and(|it| it == Scope::Everywhere || it == scope);
            !std::mem::replace(&mut is_done, is_last)
        });
        up_to_cover.filter(move |writer| {
            let is_covered = matches!(writer.visible, Scope::In(ring) if covered.contains(&ring));
            if let (Some(Scope::In(ring)), true) = (writer.covers, heeds_covers) {
                covered.insert(ring);
            }
            !is_covered && writer.visible.may_meet(scope)
        })
    }

    /// Records a change that rests on the old value. Tells whether there may be such a variable.
    pub(super) fn change(
        &mut self,
        name: &Global,
        statement: usize,
        scope: Scope,
        needs: &mut Vec<usize>,
    ) -> bool {
        let exists =
            self.last_unknown.is_some() || self.in_sight(name, scope, true).next().is_some();
        if exists {
            self.follow(name, statement, scope, true, needs);
        }
        exists
    }

    pub(super) fn kill(
        &mut self,
        name: &Global,
        statement: usize,
        scope: Scope,
        needs: &mut Vec<usize>,
    ) {
        let heeds_covers = !self.get(name).is_some_and(Variable::may_hide);
        self.follow(name, statement, scope, heeds_covers, needs);
        self.entry(name).outside = None;
    }

    /// Makes `statement` the next writer, after those in sight.
    fn follow(
        &mut self,
        name: &Global,
        statement: usize,
        scope: Scope,
        heeds_covers: bool,
        needs: &mut Vec<usize>,
    ) {
        let scope = if self.declared_outside(name).is_some() { Scope::Everywhere } else { scope };
        let (mut is_of_this_ring, mut is_alone) = (true, true);
        for writer in self.in_sight(name, scope, heeds_covers) {
            needs.push(writer.statement);
            is_of_this_ring &= writer.visible == scope;
            is_alone = false;
        }
        // The unknown statement may have made it a variable of any type.
        let is_known = self.last_unknown.is_none() || !is_alone;
        let visible = if is_of_this_ring && is_known { scope } else { Scope::Everywhere };
        self.entry(name).writers.push(Writer { statement, visible, covers: Some(scope) });
    }

    /// Records a change of something that every ring has, such as its minimal polynomial.
    pub(super) fn change_in_ring(
        &mut self,
        name: &Global,
        statement: usize,
        scope: Scope,
        needs: &mut Vec<usize>,
    ) {
        self.read(name, scope, needs);
        self.entry(name).writers.push(Writer { statement, visible: scope, covers: Some(scope) });
    }

    /// Records a whole new value for an int, which then needs only its declaration. So the loops
    /// that share a counter do not need one another.
    pub(super) fn replace_int(&mut self, name: &Global, statement: usize, is_certain: bool) {
        let covers = is_certain.then_some(Scope::Everywhere);
        self.entry(name).writers.push(Writer { statement, visible: Scope::Everywhere, covers });
    }

    pub(super) fn declare(&mut self, name: &Global, new: &Declaration, needs: &mut Vec<usize>) {
        let Declaration { statement, ty, scope, is_certain, is_export } = *new;
        let is_after_unknown = self.last_unknown.is_some();
        let variable = self.entry(name);
        variable.is_in_packages |= is_export;
        let is_family = name.ends_with('(');
        let is_certain = is_certain && !variable.is_in_packages && !is_family;
        // It fails beside a variable of another type, so what has removed that must run too.
        let may_clash = ty != Type::Def && variable.has_had(|other| other != ty);
        let stays_in_ring = ty.belongs_to_ring()
            && !is_after_unknown
            && !variable.has_had(|other| !other.belongs_to_ring());
        let reach = if is_outside_rings(ty) { Scope::Everywhere } else { scope };

        if !variable.types.contains(&ty) {
            variable.types.push(ty);
        }
        let home = if ty.belongs_to_ring() { scope } else { Scope::Everywhere };
        variable.home = Some(if variable.home.is_none_or(|old| old == home) {
            home
        } else {
            Scope::Everywhere
        });
        variable.outside = (is_certain && is_outside_rings(ty)).then_some((statement, ty));

        // The members of a family follow one another, so that a reader needs only the last.
        let follows = may_clash || is_family && !is_export;
        if follows {
            self.read(name, reach, needs);
        }
        let visible = if stays_in_ring { scope } else { Scope::Everywhere };
        let covers = (is_certain || follows).then_some(reach);
        self.entry(name).writers.push(Writer { statement, visible, covers });
    }
}
