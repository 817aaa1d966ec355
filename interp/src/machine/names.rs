//! Which variable a name means. A procedure sees its own names and the global ones, and a value of
//! a ring is visible only while that ring is current.

use std::rc::{Rc, Weak};

use super::literals::Literal;
use super::natives::{Home, refusal_of};
use super::{Machine, NamedRing};
use crate::algebra::BaseRing;
use crate::code::{NativeId, PackageId, Symbol, stem};
use crate::error::{ErrorKind, Outcome, Stop, fail, mistake};
use crate::values::{Choice, Type, Value};

#[derive(Default)]
pub(super) struct Slot {
    pub bindings: Vec<Binding>,
    /// What the symbol does, if it is a reserved word.
    pub command: Option<NativeId>,
    /// For `x`, the symbols `x(1)`, `x(2)` and so on.
    pub members: Vec<Symbol>,
    /// What the current ring read the symbol as, in the epoch given.
    pub literal: (u64, Option<Literal>),
}

/// A variable.
pub(crate) struct Binding {
    pub value: Value,
    pub level: usize,
    /// It matters only for global variables without a ring.
    pub package: PackageId,
    pub ring: Option<Weak<BaseRing>>,
    /// Later declarations have greater ones; what is predefined has 0.
    pub serial: u64,
    /// The arbitrary choice that its value rests on.
    pub choice: Option<Choice>,
}

/// A name, with the package that was written before it.
#[derive(Clone, Copy)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub package: Option<PackageId>,
}

/// Of the variables that a name could mean, it means the one that comes last here.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    /// A global one of `Top`, seen from another package.
    InTop,
    /// A global one of the package, seen from a procedure.
    InPackage,
    GlobalOfRing,
    /// A global one of the package, seen from outside any procedure.
    AtTopLevel,
    LocalOfRing,
    Local,
}

impl From<Symbol> for Name {
    fn from(symbol: Symbol) -> Self {
        Self { symbol, package: None }
    }
}

impl Binding {
    /// A global variable that belongs to no ring.
    pub(super) fn global(value: Value, package: PackageId) -> Self {
        Self { value, level: 0, package, ring: None, serial: 0, choice: None }
    }

    pub(super) fn rest_on(&mut self, choice: Option<Choice>) {
        self.choice = Choice::either(self.choice, choice);
    }

    fn has_lost_its_ring(&self) -> bool {
        self.ring.as_ref().is_some_and(|ring| ring.strong_count() == 0)
    }

    /// Whether the two have the same level, and the same ring or package.
    fn has_home_of(&self, other: &Self) -> bool {
        self.level == other.level
            && match (&self.ring, &other.ring) {
                (Some(own), Some(other)) => own.ptr_eq(other),
                (None, None) => self.level > 0 || self.package == other.package,
                _ => false,
            }
    }

    pub(super) fn holds_ring(&self, ring: &Rc<BaseRing>) -> bool {
        matches!(self.value.plain(), Value::Ring(own) if Rc::ptr_eq(own, ring))
    }

    pub(crate) fn is_of(&self, ring: &BaseRing) -> bool {
        self.ring.as_ref().is_some_and(|own| std::ptr::eq(own.as_ptr(), ring))
    }
}

impl Machine<'_> {
    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        let symbol = self.symbols.intern(name);
        self.add_slots();
        symbol
    }

    /// Gives each new symbol its slot, and with it the meaning that it has from the start.
    pub(super) fn add_slots(&mut self) {
        for symbol in self.symbols.after(self.slots.len()) {
            let binding = |value| Binding::global(value, PackageId::TOP);
            let name = self.symbols.name(symbol);
            let command = self.natives.find(Home::Kernel, name);
            let bindings = self.natives.predefined(name).map(binding).into_iter().collect();
            let family = name.rsplit_once('(').and_then(|(base, _)| self.symbols.find(base));
            self.slots.push(Slot { bindings, command, ..Slot::default() });
            if let Some(slot) = family.and_then(|base| self.slots.get_mut(base.index())) {
                slot.members.push(symbol);
            }
        }
    }

    pub(crate) fn text(&self, name: impl Into<Name>) -> Rc<str> {
        self.symbols.name(name.into().symbol).clone()
    }

    #[inline]
    fn is_in_sight(&self, binding: &Binding) -> bool {
        binding.ring.is_none() || self.current().is_some_and(|ring| binding.is_of(ring))
    }

    /// The index in its slot of the variable that a name means.
    #[inline]
    pub(super) fn locate(&self, name: Name) -> Option<usize> {
        let bindings = &self.slots[name.symbol.index()].bindings;
        if let ([only], None) = (&bindings[..], name.package)
            && only.level == self.level()
        {
            return (self.is_in_sight(only)
                && (only.level > 0 || only.package == self.package || only.ring.is_some()))
            .then_some(0);
        }
        self.search(name)
    }

    fn search(&self, name: Name) -> Option<usize> {
        let mut best = None;
        for (index, binding) in self.slots[name.symbol.index()].bindings.iter().enumerate().rev() {
            match self.precedence(binding, name.package) {
                // A recursion has many variables of one name, and the innermost comes last.
                Some(Precedence::Local) => return Some(index),
                Some(precedence) => best = best.max(Some((precedence, index))),
                None => {}
            }
        }
        best.map(|(_, index)| index)
    }

    /// `None` if the variable cannot be meant by its name after this package, or after none.
    fn precedence(&self, binding: &Binding, written: Option<PackageId>) -> Option<Precedence> {
        if !self.is_in_sight(binding) {
            return None;
        }
        let (package, has_ring) = (written.unwrap_or(self.package), binding.ring.is_some());
        if binding.level > 0 {
            let is_own = binding.level == self.level() && package == self.package;
            return is_own.then_some(if has_ring {
                Precedence::LocalOfRing
            } else {
                Precedence::Local
            });
        }
        if has_ring {
            Some(Precedence::GlobalOfRing)
        } else if binding.package == package && self.level() == 0 {
            Some(Precedence::AtTopLevel)
        } else if binding.package == package {
            Some(Precedence::InPackage)
        } else {
            let sees_top = written.is_none_or(|package| package == PackageId::STANDARD);
            (binding.package == PackageId::TOP && sees_top).then_some(Precedence::InTop)
        }
    }

    #[inline]
    pub(crate) fn binding(&self, name: Name) -> Option<&Binding> {
        self.locate(name).map(|index| &self.slots[name.symbol.index()].bindings[index])
    }

    /// The variable that a name means in an expression. The variables of a procedure's own ring hide
    /// global names.
    #[inline]
    pub(crate) fn variable(&self, name: Name) -> Option<&Binding> {
        let binding = self.binding(name)?;
        let is_hidden = |named: &NamedRing| {
            (named.level == self.level() || binding.serial == 0)
                && named.ring.index_of(self.symbols.name(name.symbol)).is_some()
        };
        let is_own = binding.level == self.level() && binding.serial > 0;
        (is_own || !self.ring.as_ref().is_some_and(is_hidden)).then_some(binding)
    }

    /// The value of a variable, of a ring's variable or of a monomial.
    #[inline]
    pub(crate) fn meaning(&mut self, name: Name) -> Outcome<Option<Value>> {
        if let Some(binding) = self.variable(name) {
            let (value, choice, has_ring) =
                (binding.value.clone(), binding.choice, binding.ring.is_some());
            if self.choices.are_made {
                self.rest_on(Choice::either(choice, self.ring_choice().filter(|_| has_ring)));
            }
            return Ok(Some(value));
        }
        self.rest_on(self.ring_choice());
        if let Some(value) = self.literal_value(name.symbol)? {
            return Ok(Some(value));
        }
        let is_named = |named: &&NamedRing| named.name == *self.symbols.name(name.symbol);
        Ok(self.ring.as_ref().filter(is_named).map(|named| Value::Ring(named.ring.clone())))
    }

    #[inline]
    pub(crate) fn value(&mut self, name: Name) -> Outcome<Value> {
        self.meaning(name)?.ok_or_else(|| self.undefined(name))
    }

    #[cold]
    pub(super) fn undefined(&self, name: Name) -> Stop {
        let text = self.text(name);
        if let Some(reason) = missing_procedure(stem(&text)).filter(|_| text.ends_with(')')) {
            return reason;
        }
        let is_elsewhere =
            |b: &Binding| b.ring.is_some() && (b.level == 0 || b.level == self.level());
        if self.slots[name.symbol.index()].bindings.iter().any(is_elsewhere) {
            mistake!("`{text}` belongs to another ring than the current one")
        } else if self.ring.is_none() && text.starts_with(|c: char| c.is_ascii_digit()) {
            mistake!("`{text}` needs a ring, and none is active")
        } else {
            mistake!("`{text}` is not defined")
        }
    }

    /// The variable of this name among those of a ring, which need not be current.
    pub(super) fn binding_in(&self, ring: &BaseRing, symbol: Symbol) -> Option<&Binding> {
        let bindings = self.slots[symbol.index()].bindings.iter();
        let visible =
            bindings.filter(|b| b.is_of(ring) && (b.level == 0 || b.level == self.level()));
        visible.max_by_key(|binding| binding.level)
    }

    /// Every variable, the last declared first.
    pub(crate) fn bindings(&self) -> Vec<(Rc<str>, &Binding)> {
        let slots = self.symbols.after(0).zip(&self.slots);
        let mut all: Vec<_> = slots
            .flat_map(|(s, slot)| slot.bindings.iter().map(move |b| (self.text(s), b)))
            .collect();
        all.retain(|(_, binding)| binding.serial > 0 && !binding.has_lost_its_ring());
        all.sort_by_key(|(_, binding)| std::cmp::Reverse(binding.serial));
        all
    }

    pub(super) fn owner_of(&self, value: &Value) -> Option<Weak<BaseRing>> {
        self.ring
            .as_ref()
            .filter(|_| value.belongs_to_ring())
            .map(|named| Rc::downgrade(&named.ring))
    }

    /// Makes a variable of the running procedure, or a global one in the package of `name`. It
    /// replaces one of the same type.
    pub(crate) fn declare(&mut self, name: Name, value: Value) -> Outcome<()> {
        let level = if name.package.is_some() { 0 } else { self.level() };
        if let Some(old) = self.binding(name).filter(|old| old.level == level && old.serial > 0) {
            let is_same = old.value.type_name() == value.type_name() || value.kind() == Type::None;
            if !is_same && !matches!(old.value, Value::None) {
                fail!(
                    "`{}` is declared already, with the type `{}`",
                    self.text(name),
                    old.value.type_name()
                );
            }
            self.kill(name)?;
        }
        let (package, ring) = (name.package.unwrap_or(self.package), self.owner_of(&value));
        let choice =
            Choice::either(self.influence(), self.ring_choice().filter(|_| ring.is_some()));
        self.bind(name.symbol, Binding { value, level, package, ring, serial: 0, choice });
        Ok(())
    }

    /// Adds a variable in place of any other of its name, level and home.
    pub(crate) fn bind(&mut self, symbol: Symbol, mut binding: Binding) {
        self.serial += 1;
        binding.serial = self.serial;
        if let Some(frame) = binding.level.checked_sub(1).map(|index| &mut self.frames[index]) {
            frame.declared.push(symbol);
        }
        let bindings = &mut self.slots[symbol.index()].bindings;
        // The variables of the callers cannot be replaced, and a recursion has many.
        let is_first_of_procedure =
            bindings.last().is_none_or(|last| (1..binding.level).contains(&last.level));
        if !is_first_of_procedure {
            bindings.retain(|old| !old.has_lost_its_ring() && !old.has_home_of(&binding));
        }
        bindings.push(binding);
    }

    pub(super) fn unbind(&mut self, name: Name) -> Outcome<Binding> {
        let index = self.locate(name).ok_or_else(|| self.undefined(name))?;
        Ok(self.slots[name.symbol.index()].bindings.remove(index))
    }

    /// Removes a variable. A ring stays current only if something else holds it.
    pub(crate) fn kill(&mut self, name: Name) -> Outcome<()> {
        if let Value::Ring(ring) = self.unbind(name)?.value.plain()
            && self.is_current(ring)
            && self.ring_name() == self.text(name)
        {
            let other_name =
                self.bindings().into_iter().find(|(_, binding)| binding.holds_ring(ring));
            // The variable that is being removed and the current ring make two.
            let is_held = Rc::strong_count(ring) > 2;
            let (name, level) = match other_name {
                Some((name, binding)) => (name, binding.level),
                None if is_held => ("".into(), self.level()),
                None => {
                    self.set_ring(None);
                    return Ok(());
                }
            };
            self.set_ring(Some(NamedRing {
                ring: ring.clone(),
                name,
                level,
                choice: self.ring_choice(),
            }));
        }
        Ok(())
    }

    /// Makes a variable global in a package.
    pub(crate) fn export(&mut self, name: Name, package: PackageId) -> Outcome<()> {
        let binding = self.unbind(name)?;
        let text = self.text(name);
        if let Some(named) = self.ring.as_mut().filter(|named| named.name == text) {
            named.level = 0;
        }
        let serial = binding.serial;
        self.bind(name.symbol, Binding { level: 0, package, ..binding });
        // It keeps its place in the order of declarations.
        if let Some(exported) = self.slots[name.symbol.index()].bindings.last_mut() {
            exported.serial = serial.max(1);
        }
        Ok(())
    }

    /// Removes the variables of the current ring.
    pub(super) fn empty_ring(&mut self, ring: &BaseRing) {
        self.slots.iter_mut().for_each(|slot| slot.bindings.retain(|binding| !binding.is_of(ring)));
    }
}

/// Why a call of this name fails, if Singular has such a command, or a library such a procedure.
pub(super) fn missing_procedure(name: &str) -> Option<Stop> {
    let unsupported = |message| Some(Stop::new(ErrorKind::Unsupported, message));
    if lasker_analysis::builtins::lookup(name).is_some() {
        return unsupported(refusal_of(name));
    }
    match lasker_analysis::library_index::libraries_defining(name)
        .first()
        .filter(|_| name.len() > 1)?
        .name
    {
        module if module.ends_with(".so") => {
            unsupported(format!("`{name}` of the compiled module `{module}` is not supported"))
        }
        library => Some(mistake!("`{name}` is not defined; `LIB \"{library}\";` loads it")),
    }
}
