//! Declaring, exporting and killing names.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Declaration, Declarator, Expr, Name, Param};

use super::Walk;
use crate::builtins::{self, Type};
use crate::knowledge::{Binding, Claim, Fact, Value, Verb, declared_type, either, stem};
use crate::rules::undefined_name::Usage;
use crate::rules::{self, hidden_variable, redefinition, undefined_name, wrong_source};
use crate::{RingId, SymbolId, SymbolKind, Target};

impl<'a> Walk<'a> {
    pub(super) fn declaration(&mut self, declaration: &Declaration<'a>) {
        let Some(type_name) = declaration.type_name() else { return };
        let ty = self.type_name(type_name.text(), type_name.range());
        if ty == Type::Ring {
            return self.ring_declaration(declaration, type_name.text() == "qring");
        }
        if ty.belongs_to_ring() && self.cx.frame.ring.is_none() {
            self.require_ring(rules::one(ty), type_name.range());
        }
        let declarators: Vec<_> = declaration.declarators().collect();
        let mut targets: Vec<_> = declarators.iter().map(|it| self.declarator(it, ty)).collect();
        let values = self.values(declaration.values());
        if values.is_empty() {
            return;
        }
        if ty == Type::Map {
            self.report(wrong_source::map_source(&values));
        }
        let facts = self.assign(&targets, &values);
        for ((declarator, target), value) in declarators.iter().zip(&mut targets).zip(facts) {
            let Some(Expr::Name(name)) = declarator.target() else { continue };
            let holds_polynomials = ty == Type::List
                && declarators.len() == 1
                && values.iter().any(|it| it.ty.belongs_to_ring());
            if ty == Type::Def && type_name.text() == "def" {
                self.cx.has_foreign_ring |= value.ty == Type::Def;
                self.settle(&name, value.ty, value.ty.belongs_to_ring());
            } else if holds_polynomials && self.writes_in_frame(name.text()) == 1 {
                self.settle(&name, ty, true);
            }
            // One whole matrix brings its own size along.
            let is_filled = values.len() > declarators.len()
                || matches!(value.ty, Type::Int | Type::Poly | Type::Number);
            let fact = if is_filled && matches!(target.fact, Fact::Size(..)) {
                std::mem::take(&mut target.fact)
            } else {
                value.fact
            };
            self.learn(&name, fact);
        }
    }

    fn writes_in_frame(&self, name: &str) -> usize {
        match self.cx.frame.scope {
            Some(scope) => self.cx.survey.writes_within(name, scope),
            None => self.cx.program.top_level_writes(name),
        }
    }

    fn type_name(&mut self, word: &str, range: TextRange) -> Type {
        if let Some(builtin) =
            builtins::lookup(word).filter(|it| matches!(it.kind, builtins::Kind::Type(_)))
        {
            self.refer(range, Target::Builtin(builtin));
        } else if self.cx.is_struct(word) {
            self.refer(range, Target::Unknown);
        } else if !self.cx.anywhere(Verb::DefinesType, Claim::UNKNOWN) {
            match undefined_name::not_a_type(&self.cx, word, range) {
                Some(finding) => {
                    self.report(finding);
                    self.muted = true;
                }
                None => self.undefined(word, range, Usage::Type),
            }
        }
        declared_type(word)
    }

    /// Declares one name or family, and gives it as the target of an assignment.
    pub(super) fn declarator(&mut self, declarator: &Declarator<'a>, ty: Type) -> Value {
        let dimensions = self.values(declarator.dimensions());
        let size = match &dimensions[..] {
            [rows, columns] => {
                rows.int().zip(columns.int()).map(|(rows, columns)| Fact::Size(rows, columns))
            }
            _ => None,
        };
        let target = Value::new(ty, declarator.range()).with(size.unwrap_or_default());
        let Some(expression) = declarator.target() else { return target };
        let several = self.declared_target(&expression, &target, false);
        target.several(several)
    }

    /// Says whether the target may be several names.
    fn declared_target(&mut self, expression: &Expr<'a>, target: &Value, is_family: bool) -> bool {
        match expression {
            Expr::Name(name) => {
                self.declare(name, is_family, SymbolKind::Variable, target.ty, target.fact.clone());
                false
            }
            Expr::Call(call) => {
                let indices = self.values(call.arguments());
                let several =
                    call.callee().is_some_and(|stem| self.declared_target(&stem, target, true));
                several || indices.iter().any(|index| index.ty != Type::Int || index.several)
            }
            Expr::Paren(list) => {
                for item in list.items() {
                    self.declared_target(&item, target, is_family);
                }
                true
            }
            Expr::Backtick(_) => {
                self.value(expression);
                self.cx.frame.open();
                false
            }
            _ => self.silently(|walk| walk.value(expression)).several,
        }
    }

    pub(super) fn parameter(&mut self, parameter: &Param<'a>) {
        self.cx.statement = parameter.range();
        let ty =
            parameter.type_name().map_or(Type::Def, |it| self.type_name(it.text(), it.range()));
        let Some(name) = parameter.name() else { return };
        let fact =
            if ty == Type::Ring { Fact::Ring(self.unidentified_ring()) } else { Fact::Unknown };
        let is_family =
            !matches!(parameter.declarator().and_then(|it| it.target()), Some(Expr::Name(_)));
        self.declare(&name, is_family, SymbolKind::Parameter, ty, fact);
    }

    pub(super) fn declare(
        &mut self,
        name: &Name<'a>,
        is_family: bool,
        kind: SymbolKind,
        ty: Type,
        fact: Fact,
    ) {
        let (text, range) = (name.text(), name.range());
        if let Some(finding) = redefinition::reserved_name(&self.cx, text, range) {
            return self.report(finding);
        }
        if !is_family {
            self.report(redefinition::redefinition(&self.cx, text, range, ty));
            self.report(hidden_variable::hides_variable(&self.cx, text, range));
        }
        // `#` is a list whatever its declaration says, unless it is given one value of that type.
        let ty = if text == "#" && ty != Type::List { Type::Def } else { ty };
        let symbol = self.add_symbol(text, range, kind, ty);
        self.symbol_mut(symbol).is_family = is_family;
        let home = self.cx.frame.ring.filter(|_| ty.belongs_to_ring());
        self.bind(text, symbol, home, fact);
    }

    fn bind(&mut self, name: &str, symbol: SymbolId, home: Option<RingId>, fact: Fact) {
        let declared = self.cx.symbol(symbol);
        let (ty, is_family) = (declared.ty, declared.is_family);
        let holds = self.cx.frame.rest_of_block();
        let is_unidentified = home.is_some_and(|ring| !self.cx.ring_state(ring).is_identified);
        let is_redeclared = self.cx.survey.declarations_within(name, self.cx.extent) > 1;
        // An earlier declaration counts again once this block is left.
        let earlier = self.cx.frame.table(is_family).get(name).and_then(|it| it.binding(home));
        let earlier = earlier.filter(|earlier| {
            is_family || !earlier.certain.ends_with(holds) || earlier.other_type != earlier.ty
        });
        let other_type = earlier.map_or(ty, |it| either(ty, either(it.ty, it.other_type)));
        let merges_with = earlier.filter(|it| self.cx.frame.is_alive(it)).map(|it| it.symbol);
        let entry = self.cx.frame.table_mut(is_family).entry(name.into()).or_default();
        entry.is_redeclared |= is_redeclared || entry.common_type.is_some();
        let binding = Binding {
            symbol,
            ty,
            certain: holds,
            other_type,
            fact,
            fact_holds: holds,
            killed: None,
        };
        let previous_type = entry.common_type;
        entry.common_type = Some(previous_type.map_or(ty, |common| either(common, ty)));
        let displaced = match home {
            Some(ring) => {
                entry.last_ring = home;
                if is_unidentified && entry.last_unidentified.is_none_or(|last| last.0 < ring.0) {
                    entry.last_unidentified = home;
                }
                entry.in_ring.insert(ring, binding)
            }
            None => entry.free.replace(binding),
        };
        entry.displaced = (displaced.filter(|_| home.is_none()), previous_type);
        let symbol = self.symbol_mut(symbol);
        (symbol.ring, symbol.merges_with) = (home, merges_with);
    }

    /// Declares the name that was just declared again, now that its first value is known.
    fn settle(&mut self, name: &Name<'a>, ty: Type, in_ring: bool) {
        let rest = self.cx.frame.rest_of_block();
        let Some(entry) = self.cx.frame.names.get(name.text()) else { return };
        let Some(symbol) = entry.free.as_ref().map(|it| it.symbol).filter(|_| ty != Type::None)
        else {
            return;
        };
        if self.cx.symbol(symbol).name_range != name.range() {
            return;
        }
        let Some(entry) = self.cx.frame.names.get_mut(name.text()) else { return };
        (entry.free, entry.common_type) = std::mem::take(&mut entry.displaced);
        // `def` replaces a name of any type.
        if let Some(replaced) = &mut entry.free {
            replaced.killed = Some(rest);
        }
        self.symbol_mut(symbol).ty = ty;
        self.bind(name.text(), symbol, self.cx.frame.ring.filter(|_| in_ring), Fact::Unknown);
    }

    /// Notes what a name holds from now on.
    pub(super) fn learn(&mut self, name: &Name<'a>, fact: Fact) {
        let text = name.text();
        let fact = if self.muted { Fact::Unknown } else { fact };
        let found = self.cx.find(text, false, self.cx.frame.ring);
        let holds = self.cx.frame.rest_of_block();
        let Some((found, entry)) = found.zip(self.cx.frame.names.get_mut(text)) else { return };
        if entry.last_unidentified.is_some() || !found.is_certain {
            entry.changed_at = holds.since;
        }
        if let Some(binding) = entry.binding_mut(found.home).filter(|it| it.symbol == found.symbol)
        {
            (binding.fact, binding.fact_holds) = (fact.clone(), holds);
        }
        if let Fact::Ring(ring) = fact {
            self.cx.has_foreign_ring |= !self.cx.ring_state(ring).is_identified;
            if let Some((model, state)) = self.ring_mut(ring) {
                state.names += 1;
                model.symbol.get_or_insert(found.symbol);
            }
            if let Some(symbol) = self.own_symbol(found.symbol) {
                symbol.names_ring.get_or_insert(ring);
            }
        }
    }

    /// Forgets the type of a name, because the script treats it as one of several.
    pub(super) fn forget_type(&mut self, name: &Name<'a>) {
        let home = self.cx.find(name.text(), false, self.cx.frame.ring).map(|it| it.home);
        let entry = self.cx.frame.names.get_mut(name.text());
        if let Some(binding) = entry.zip(home).and_then(|(entry, home)| entry.binding_mut(home)) {
            (binding.ty, binding.other_type) = (Type::Def, Type::Def);
        }
    }

    pub(super) fn export(&mut self, target: &Expr<'a>) {
        match target {
            Expr::Paren(list) => list.items().for_each(|item| self.export(&item)),
            _ => {
                self.value(target);
                self.mark_exported(target);
            }
        }
    }

    pub(super) fn mark_exported(&mut self, target: &Expr<'a>) {
        let Some(Expr::Name(name)) = stem(*target) else { return };
        let found = self.cx.find(name.text(), matches!(target, Expr::Call(_)), self.cx.frame.ring);
        if let Some(symbol) = found.and_then(|found| self.own_symbol(found.symbol)) {
            symbol.is_exported |= symbol.scope.is_some();
        }
    }

    pub(super) fn kill(&mut self, target: &Expr<'a>) {
        if let Expr::Paren(list) = target {
            return list.items().for_each(|item| self.kill(&item));
        }
        let value = self.value(target);
        let is_current = value.ring().is_some() && value.ring() == self.cx.frame.ring;
        let may_be_current = value.ring().is_none() && matches!(value.ty, Type::Ring | Type::Def);
        let Expr::Name(name) = target else {
            if matches!(target, Expr::Backtick(_)) {
                self.cx.frame.open();
            }
            return;
        };
        let found = self.cx.find(name.text(), false, self.cx.frame.ring);
        let killed = self.cx.frame.rest_of_block();
        if let Some((found, entry)) = found.zip(self.cx.frame.names.get_mut(name.text())) {
            if !found.is_certain {
                entry.changed_at = killed.since;
            }
            entry.killed_at = self.cx.file.is_own().then_some(name.range());

            if let Some(binding) =
                entry.binding_mut(found.home).filter(|it| it.symbol == found.symbol)
            {
                // Past this block it may be gone or not.
                binding.certain.cut_short();
                binding.fact_holds.cut_short();
                binding.killed = Some(killed).filter(|_| found.ty != Type::Def || found.is_certain);
            }
        }
        if let Some(ring) = value.ring().filter(|_| is_current) {
            if self.ring_mut(ring).is_some_and(|(_, state)| state.is_identified && state.names == 1)
            {
                self.switch_ring(None, self.cx.statement.end());
            }
        } else if may_be_current && value.ty == Type::Ring {
            self.lose_ring(self.cx.statement.end());
        }
    }
}
