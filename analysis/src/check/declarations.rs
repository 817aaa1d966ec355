//! Declaring, exporting and killing names.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Declaration, Declarator, Expr, Name, Param};

use super::scope::{Entry, either};
use super::value::declared_type;
use super::{Binding, Checker, Fact, Value};
use crate::builtins::{self, Type};
use crate::{RingId, SymbolId, SymbolKind, Target};

impl<'a> Checker<'a> {
    pub(super) fn declaration(&mut self, declaration: &Declaration<'a>) {
        let Some(type_name) = declaration.type_name() else { return };
        let ty = self.type_name(type_name.text(), type_name.range());
        if ty == Type::Ring {
            return self.ring_declaration(declaration, type_name.text() == "qring");
        }
        if ty.belongs_to_ring() && self.frame.ring.is_none() {
            self.require_ring(crate::rules::one(ty), type_name.range());
        }
        let declarators: Vec<_> = declaration.declarators().collect();
        let mut targets: Vec<_> = declarators.iter().map(|it| self.declarator(it, ty)).collect();
        let values = self.values(declaration.values());
        if values.is_empty() {
            return;
        }
        if ty == Type::Map {
            self.map_source(&values);
        }
        let facts = self.assign(&targets, &values);
        for ((declarator, target), value) in declarators.iter().zip(&mut targets).zip(facts) {
            let Some(Expr::Name(name)) = declarator.target() else { continue };
            let holds_polynomials = ty == Type::List
                && declarators.len() == 1
                && values.iter().any(|it| it.ty.belongs_to_ring());
            if ty == Type::Def && type_name.text() == "def" {
                self.has_foreign_ring |= value.ty == Type::Def;
                self.settle(&name, value.ty, value.ty.belongs_to_ring());
            } else if holds_polynomials
                && self
                    .survey
                    .writes_within(name.text(), self.frame.scope.unwrap_or(self.globals.block))
                    == 1
            {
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

    fn type_name(&mut self, word: &str, range: TextRange) -> Type {
        if let Some(builtin) =
            builtins::lookup(word).filter(|it| matches!(it.kind, builtins::Kind::Type(_)))
        {
            self.refer(range, Target::Builtin(builtin));
        } else if let Some(&symbol) = self.structs.get(word) {
            self.refer(range, Target::Symbol(symbol));
        } else {
            self.unknown_type(word, range);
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
                self.frame.opened_at = Some(self.statement.start());
                false
            }
            _ => self.silently(|checker| checker.value(expression)).several,
        }
    }

    pub(super) fn parameter(&mut self, parameter: &Param<'a>) {
        self.statement = parameter.range();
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
        if self.reserved_name(text, range) {
            return;
        }
        if !is_family {
            self.redefinition(text, range, ty);
            self.hides_variable(text, range);
        }
        // `#` is a list whatever its declaration says, unless it is given one value of that type.
        let ty = if text == "#" && ty != Type::List { Type::Def } else { ty };
        let symbol = self.add_symbol(text, range, kind, ty);
        self.symbol_mut(symbol).is_family = is_family;
        let home = self.frame.ring.filter(|_| ty.belongs_to_ring());
        self.bind(text, symbol, home, fact);
    }

    fn bind(&mut self, name: &'a str, symbol: SymbolId, home: Option<RingId>, fact: Fact) {
        let declared = self.model.symbol(symbol);
        let (ty, is_family, at) = (declared.ty, declared.is_family, declared.name_range.start());
        let holds = self.frame.rest_of_block(at);
        let is_unidentified = home.is_some_and(|ring| !self.ring_state(ring).is_identified);
        let scope = self.frame.scope.unwrap_or(self.globals.block);
        let is_redeclared =
            self.survey.uses(name).is_some_and(|uses| uses.declarations.count_within(scope) > 1);
        let entry = self
            .frame
            .table_mut(is_family)
            .entry(name)
            .or_insert_with(|| Entry { is_redeclared, ..Entry::default() });
        // An earlier declaration counts again once this block is left.
        let earlier = entry.binding(home).filter(|earlier| {
            is_family || earlier.certain.end() != holds.end() || earlier.other_type != earlier.ty
        });
        let other_type = earlier.map_or(ty, |it| either(ty, either(it.ty, it.other_type)));
        let merges_with = earlier.filter(|it| it.is_alive(at)).map(|it| it.symbol);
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
        let Some(entry) = self.frame.names.get_mut(name.text()) else { return };
        let Some(symbol) = entry.free.as_ref().map(|it| it.symbol).filter(|_| ty != Type::None)
        else {
            return;
        };
        if self.model.symbols[symbol.0 as usize].name_range != name.range() {
            return;
        }
        (entry.free, entry.common_type) = std::mem::take(&mut entry.displaced);
        // `def` replaces a name of any type.
        if let Some(replaced) = &mut entry.free {
            replaced.killed = Some(TextRange::new(name.range().start(), self.frame.block.end()));
        }
        self.symbol_mut(symbol).ty = ty;
        self.bind(name.text(), symbol, self.frame.ring.filter(|_| in_ring), Fact::Unknown);
    }

    /// Notes what a name holds from the end of this statement on.
    pub(super) fn learn(&mut self, name: &Name<'a>, fact: Fact) {
        let (text, at) = (name.text(), self.statement.end());
        let fact = if self.muted { Fact::Unknown } else { fact };
        let found = self.find(text, false, self.frame.ring, name.range().start());
        let holds = self.frame.rest_of_block(at);
        let Some((found, entry)) = found.zip(self.frame.names.get_mut(text)) else { return };
        if entry.last_unidentified.is_some() || !found.is_certain {
            entry.changed_at = at;
        }
        if let Some(binding) = entry.binding_mut(found.home).filter(|it| it.symbol == found.symbol)
        {
            (binding.fact, binding.fact_holds) = (fact.clone(), holds);
        }
        if let Fact::Ring(ring) = fact {
            self.has_foreign_ring |= !self.ring_state(ring).is_identified;
            self.rings[ring.0 as usize].names += 1;
            self.model.rings[ring.0 as usize].symbol.get_or_insert(found.symbol);
            self.symbol_mut(found.symbol).names_ring.get_or_insert(ring);
        }
    }

    /// Forgets the type of a name, because the script treats it as one of several.
    pub(super) fn forget_type(&mut self, name: &Name<'a>) {
        let home =
            self.find(name.text(), false, self.frame.ring, name.range().start()).map(|it| it.home);
        let entry = self.frame.names.get_mut(name.text());
        if let Some(binding) = entry.zip(home).and_then(|(entry, home)| entry.binding_mut(home)) {
            (binding.ty, binding.other_type) = (Type::Def, Type::Def);
        }
    }

    pub(super) fn export(&mut self, target: &Expr<'a>) {
        match target {
            Expr::Paren(list) => list.items().for_each(|item| self.export(&item)),
            _ => drop(self.value(target)),
        }
    }

    pub(super) fn kill(&mut self, target: &Expr<'a>) {
        if let Expr::Paren(list) = target {
            return list.items().for_each(|item| self.kill(&item));
        }
        let (value, at) = (self.value(target), target.range().end());
        let is_current = value.ring().is_some() && value.ring() == self.frame.ring;
        let may_be_current = value.ring().is_none() && matches!(value.ty, Type::Ring | Type::Def);
        let Expr::Name(name) = target else {
            if matches!(target, Expr::Backtick(_)) {
                self.frame.opened_at = Some(at);
            }
            return;
        };
        let found = self.find(name.text(), false, self.frame.ring, name.range().start());
        let killed = self.frame.rest_of_block(at);
        if let Some((found, entry)) = found.zip(self.frame.names.get_mut(name.text())) {
            entry.changed_at = entry.changed_at.max(if found.is_certain { 0.into() } else { at });

            if let Some(binding) =
                entry.binding_mut(found.home).filter(|it| it.symbol == found.symbol)
            {
                // Past this block it may be gone or not.
                binding.certain = TextRange::new(binding.certain.start().min(at), at);
                binding.fact_holds = TextRange::empty(at);
                binding.killed = Some(killed).filter(|_| found.ty != Type::Def || found.is_certain);
            }
        }
        if let Some(ring) = value.ring().filter(|_| is_current) {
            let state = self.ring_state(ring);
            if state.is_identified && state.names == 1 {
                self.switch_ring(None, self.statement.end());
            }
        } else if may_be_current && value.ty == Type::Ring {
            self.lose_ring(self.statement.end());
        }
    }
}
