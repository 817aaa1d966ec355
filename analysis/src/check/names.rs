//! What a name stands for: a local, a global, a variable of the ring, a procedure or a built-in.

use lasker_syntax::ast::{AstNode, Name};
use lasker_syntax::{TextRange, TextSize};

use super::scope::{Entry, either};
use super::survey::Uses;
use super::{Checker, Fact, Frame, Value};
use crate::builtins::{self, Builtin, Kind, Type};
use crate::rules::Usage;
use crate::{RingId, SymbolId, Target};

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

impl Checker<'_> {
    /// The declared name that is visible from `ring`, among the locals and then the globals.
    pub(crate) fn find(
        &self,
        name: &str,
        is_family: bool,
        ring: Option<RingId>,
        at: TextSize,
    ) -> Option<Found> {
        let local = self.find_in(&self.frame, name, is_family, ring, at);
        if self.frame.scope.is_none() || local.as_ref().is_some_and(|found| found.is_certain) {
            return local;
        }
        // No range of the top level holds at its end, so only what was always true is found.
        let global = self.find_in(&self.globals, name, is_family, ring, self.globals.block.end());
        match (local, global) {
            (Some(local), Some(global)) => Some(Found { ty: either(local.ty, global.ty), ..local }),
            (local, None) => local,
            (None, Some(global)) => Some(self.as_global(name, is_family, global)),
        }
    }

    fn as_global(&self, name: &str, is_family: bool, mut found: Found) -> Found {
        let entry = &self.globals.table(is_family)[name];
        found.ty = either(found.ty, entry.common_type.unwrap_or(Type::Def));
        // What is written once in the whole text keeps its value.
        if self.survey.writes_within(name, self.globals.block) == 1 && found.ty != Type::Int {
            found.fact = entry.binding(found.home).map(|it| it.fact.clone()).unwrap_or_default();
        }
        found
    }

    fn find_in(
        &self,
        frame: &Frame,
        name: &str,
        is_family: bool,
        ring: Option<RingId>,
        at: TextSize,
    ) -> Option<Found> {
        let entry = frame.table(is_family).get(name)?;
        let alive =
            |home| entry.binding(home).filter(|binding| binding.is_alive(at)).map(|it| (home, it));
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
        let mut ty = binding.type_at(at);
        let has_rival = is_family || aliased.is_some() || own.is_some() && free.is_some();
        if has_rival {
            ty = either(ty, entry.common_type.unwrap_or(Type::Def));
        }

        let is_fresh = |since: TextSize| {
            frame.opened_at.is_none_or(|opened| opened < since)
                && frame
                    .loop_after(since)
                    .is_none_or(|repeat| self.survey.writes_within(name, repeat) == 0)
                && (frame.scope.is_some()
                    || !self.survey.uses(name).is_some_and(|uses| uses.is_volatile))
        };
        let is_certain = !is_family && binding.certain.contains(at);
        if entry.is_redeclared
            && frame.loop_after(binding.certain.start()).is_some_and(|repeat| {
                self.survey.uses(name).is_some_and(|uses| uses.declarations.within(repeat))
            })
        {
            ty = Type::Def;
        }
        let since = binding.fact_holds.start();
        let holds = !matches!(binding.fact, Fact::Unknown)
            && binding.fact_holds.contains(at)
            && since >= entry.changed_at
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

    pub(super) fn mark_read(&mut self, name: &str) {
        if let Some(entry) = self.frame.names.get_mut(name) {
            entry.is_read = true;
        }
    }

    /// The meaning of a name that is not reserved, if it has one here.
    pub(crate) fn resolve(&self, name: &str, range: TextRange) -> Option<(Target, Value)> {
        let found = self.find(name, false, self.frame.ring, range.start());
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
            let package = self.loaded.packages.get(name);
            package.map(|&index| (Target::Package(index), Value::new(Type::Package, range)))
        })
    }

    /// The value of a name in an expression.
    pub(super) fn name(&mut self, name: &Name) -> Value {
        let (text, range) = (name.text(), name.range());
        let builtin = builtins::lookup(text);
        let resolved = if builtin.is_some_and(Builtin::is_reserved) {
            None
        } else {
            self.resolve(text, range)
        };
        if let Some((target, value)) = resolved {
            self.mark_read(text);
            if value.ty == Type::Def {
                self.refer_from(self.frame.ring, range, target);
            } else {
                self.refer(range, target);
            }
            let may_be_replaced =
                !matches!(target, Target::Symbol(_)) && self.may_be_declared(text);
            return if may_be_replaced { Value::new(Type::Def, range) } else { value };
        }
        if let Some(builtin) = builtin {
            self.refer(range, Target::Builtin(builtin));
            return self.builtin_value(builtin, range);
        }
        self.refer(range, Target::Unknown);
        self.undefined(text, range, Usage::Value);
        Value::new(Type::Def, range)
    }

    fn builtin_value(&mut self, builtin: &Builtin, range: TextRange) -> Value {
        match builtin.kind {
            _ if builtin.name == "basering" => {
                if !self.tested.contains("basering") {
                    self.require_ring("`basering`", range);
                }
                Value::new(Type::Ring, range)
                    .with(self.frame.ring.map_or(Fact::Unknown, Fact::Ring))
            }
            Kind::Variable(ty) if ty.belongs_to_ring() || builtin.name.ends_with("Bound") => {
                self.require_ring(format_args!("`{}`", builtin.name), range);
                Value::new(ty, range)
            }
            Kind::Variable(ty) | Kind::Predefined(ty) => {
                Value::new(ty, range).several(builtin.name == "_")
            }
            Kind::Function => {
                self.command_without_call(builtin.name, range);
                Value::unknown(range)
            }
            _ => Value::new(Type::Def, range),
        }
    }

    /// Whether something that the walk has not passed may have declared `name` by now.
    pub(crate) fn may_be_declared(&self, name: &str) -> bool {
        let in_loop = self.frame.loops.first().map(|repeat| repeat.range);
        let everywhere = self.globals.block;
        let may_exist = |uses: &Uses| {
            uses.declarations.within(everywhere) || self.survey.computes_names.within(everywhere)
        };
        self.frame.opened_at.is_some()
            || self.globals.opened_at.is_some()
            || self.tested.contains(name)
            || self.survey.uses(name).is_some_and(|uses| {
                uses.is_exported && may_exist(uses)
                    || in_loop.is_some_and(|repeat| uses.declarations.within(repeat))
            })
            || (self.loaded.has_run || self.frame.procedure.is_some() || in_loop.is_some())
                && self.loaded.exports.contains(name)
    }
}
