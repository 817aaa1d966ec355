//! What a name stands for: a local, a global, a variable of the ring, a procedure or a built-in.

use std::sync::Arc;

use lasker_syntax::TextRange;

use super::{Claim, Context, Entry, Fact, Frame, Signature, Value, Verb, either};
use crate::builtins::Type;
use crate::{LibraryProcedureId, RingId, SymbolId, Target};

/// A declared name, as seen from some ring.
pub(crate) struct Found {
    pub(crate) symbol: SymbolId,
    pub(crate) ty: Type,
    pub(crate) fact: Fact,
    /// The ring that it lives in.
    pub(crate) home: Option<RingId>,
    /// Whether it certainly exists, as this very declaration of the current frame.
    pub(crate) is_certain: bool,
}

impl Context<'_> {
    /// The declared name that is visible from `ring`, among the locals and then the globals.
    pub(crate) fn find(&self, name: &str, is_family: bool, ring: Option<RingId>) -> Option<Found> {
        let local = self.find_in(&self.frame, name, is_family, ring);
        if self.frame.scope.is_none() || local.as_ref().is_some_and(|found| found.is_certain) {
            return local;
        }
        // Every block of the top level has ended, so only what was always true is found.
        let global = self.find_in(&self.globals, name, is_family, ring);
        match (local, global) {
            (Some(local), Some(global)) => Some(Found { ty: either(local.ty, global.ty), ..local }),
            (local, None) => local,
            (None, Some(global)) => Some(self.as_global(name, is_family, global)),
        }
    }

    fn as_global(&self, name: &str, is_family: bool, mut found: Found) -> Found {
        let entry = &self.globals.table(is_family)[name];
        found.ty = either(found.ty, entry.common_type.unwrap_or(Type::Def));
        // What is written once in the whole program keeps its value.
        let is_constant = || {
            !entry.is_redeclared
                && self.program.top_level_writes(name) == 1
                && !self.anywhere(Verb::WritesGlobal, name)
                && !self.anywhere(Verb::Exports, name)
        };
        if found.ty != Type::Int && is_constant() {
            let fact = entry.binding(found.home).map(|it| it.fact.clone());
            found.fact =
                fact.filter(|it| it.is_identity() || !self.calls_may_assign()).unwrap_or_default();
        }
        found
    }

    fn find_in(
        &self,
        frame: &Frame,
        name: &str,
        is_family: bool,
        ring: Option<RingId>,
    ) -> Option<Found> {
        let entry = frame.table(is_family).get(name)?;
        let alive = |home| {
            entry.binding(home).filter(|binding| frame.is_alive(binding)).map(|it| (home, it))
        };
        let (own, free) = (ring.and_then(|_| alive(ring)), alive(None));
        let aliased = ring.and_then(|ring| self.aliasing_home(entry, ring));
        let Some((home, binding)) =
            [own, free].into_iter().flatten().max_by_key(|(_, it)| it.symbol)
        else {
            let symbol = entry.in_ring[&aliased?].symbol;
            return Some(Found {
                symbol,
                ty: Type::Def,
                fact: Fact::Unknown,
                home: aliased,
                is_certain: false,
            });
        };
        let is_in_force = frame.is_within(binding.certain);
        let mut ty = if is_in_force { binding.ty } else { binding.other_type };
        let has_rival = is_family || aliased.is_some() || own.is_some() && free.is_some();
        if has_rival {
            ty = either(ty, entry.common_type.unwrap_or(Type::Def));
        }

        let is_fresh = |since| {
            frame.opened_at.is_none_or(|opened| opened < since)
                && frame
                    .loop_after(since)
                    .is_none_or(|repeat| self.survey.writes_within(name, repeat) == 0)
                && (frame.scope.is_some() || !self.anywhere(Verb::WritesGlobal, name))
        };
        let is_certain = !is_family && is_in_force;
        if entry.is_redeclared
            && frame
                .loop_after(binding.certain.since)
                .is_some_and(|repeat| self.survey.declarations_within(name, repeat) > 0)
        {
            ty = Type::Def;
        }
        let since = binding.fact_holds.since;
        let holds = !matches!(binding.fact, Fact::Unknown)
            && frame.is_within(binding.fact_holds)
            && since >= entry.changed_at
            && (since > frame.called_at || binding.fact.is_identity())
            && !is_family
            && is_fresh(since);
        let fact = if holds && ty == binding.ty { binding.fact.clone() } else { Fact::Unknown };
        Some(Found { symbol: binding.symbol, ty, fact, home, is_certain })
    }

    /// Another ring that holds the entry's name and may be the same as `ring`.
    fn aliasing_home(&self, entry: &Entry, ring: RingId) -> Option<RingId> {
        if self.ring_state(ring).is_identified {
            return entry.last_unidentified.filter(|other| other.0 > ring.0);
        }
        let other = entry.last_ring.filter(|&last| last != ring);
        other.or_else(|| entry.in_ring.keys().copied().find(|&other| other != ring))
    }

    /// The meaning of a name that is not reserved, if it has one here.
    pub(crate) fn resolve(&self, name: &str, range: TextRange) -> Option<(Target, Value)> {
        let found = self.find(name, false, self.frame.ring);
        let in_ring = || {
            let (ring, alphabet) = self.frame.ring.zip(self.alphabet())?;
            if let Some(member) = alphabet.members.get(name) {
                return Some((Target::Symbol(member.symbol), member.value(range)));
            }
            let (ty, shape) = alphabet.monomial(name)?;
            Some((Target::Monomial(ring), Value::new(ty, range).with(Fact::Spelled(shape))))
        };
        if let Some(found) = found {
            // A list that took in a polynomial has moved into that ring, and left the name free.
            let may_be_gone = !found.is_certain || found.home.is_none() && found.ty == Type::List;
            let may_be_variable = || {
                in_ring().is_some()
                    || !found.is_certain
                        && name.len() == 1
                        && self.alphabet().is_some_and(|it| !it.is_complete)
            };
            let value = if may_be_gone && may_be_variable() {
                Value::new(Type::Def, range)
            } else {
                Value::new(found.ty, range).with(found.fact)
            };
            return Some((Target::Symbol(found.symbol), value));
        }
        if let Some(&id) = self.loaded.procedures.get(name) {
            // Whether a ring's variable hides it depends on the level at which the ring was made.
            if let Some(variable) = self.alphabet().and_then(|it| it.members.get(name)) {
                return Some((Target::Symbol(variable.symbol), Value::new(Type::Def, range)));
            }
            let value = if self.loaded.ambiguous.contains(name) {
                Value::new(Type::Proc, range)
            } else {
                self.library_procedure(id, range)
            };
            return Some((Target::LibraryProcedure(id), value));
        }
        in_ring().or_else(|| {
            let package = self.loaded.packages.get(name).and_then(|all| all.last());
            package.map(|&index| (Target::Package(index), Value::new(Type::Package, range)))
        })
    }

    pub(crate) fn library_procedure(&self, id: LibraryProcedureId, range: TextRange) -> Value {
        let signature = Signature::of(self.loaded.procedure(id).1, None);
        Value::new(Type::Proc, range).with(Fact::Procedure(Arc::new(signature)))
    }

    /// Whether something that the walk has not passed may have declared `name` by now.
    pub(crate) fn may_be_declared(&self, name: &str) -> bool {
        let in_loop = self.frame.loops.first().map(|repeat| repeat.range);
        let may_have_run_library =
            self.has_run_library || self.frame.inherited.is_some() || in_loop.is_some();
        self.frame.opened_at.is_some()
            || self.globals.opened_at.is_some()
            || self.is_tested(name)
            || in_loop.is_some_and(|repeat| self.survey.declarations_within(name, repeat) > 0)
            || may_have_run_library && self.loaded.exports.contains(name)
            || self.anywhere(Verb::Exports, name)
                && (self.is_declared_anywhere(name) || self.is_declared_anywhere(Claim::UNKNOWN))
    }

    /// Whether a call may assign to globals that no summary names.
    pub(crate) fn calls_may_assign(&self) -> bool {
        self.loaded.has_own
            || self.loaded.has_unknown
            || self.anywhere(Verb::DeclaresLocal, Claim::UNKNOWN)
    }

    pub(crate) fn is_declared_anywhere(&self, name: &str) -> bool {
        self.anywhere(Verb::DeclaresGlobal, name) || self.anywhere(Verb::DeclaresLocal, name)
    }
}
