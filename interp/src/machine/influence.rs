//! Follows arbitrary choices through a running script.
//!
//! A list or an ideal whose order or generators are not unique carries a [`Mark`](crate::values::Mark).
//! Whatever looks at it more closely than the mark allows, as indexing and counting do, comes under
//! the *influence* of that choice, up to the end of its statement. The influence covers the blocks
//! and calls in the statement. What is stored or printed under it rests on the choice, and so does
//! what another outcome of a condition would have changed.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binding, Machine, Name, Sink};
use crate::code::{Action, Body, Procedure, Reach, Statement, Symbol};
use crate::values::{Choice, Type, Value};

/// What rests on a choice, apart from variables and the current ring.
#[derive(Default)]
pub(super) struct Choices {
    /// Until one is made, nothing has a mark or rests on one.
    pub are_made: bool,
    /// The running statement.
    pub influence: Option<Choice>,
    pub output: Option<Choice>,
    /// The files that the script has written.
    pub files: Option<Choice>,
    /// By the address of each procedure, which is kept alive here.
    reaches: FxHashMap<*const Procedure, (Rc<Procedure>, Rc<Reach>)>,
}

impl Machine<'_> {
    /// The choice that the running statement rests on.
    pub(crate) fn influence(&self) -> Option<Choice> {
        self.choices.influence
    }

    /// Makes the running statement rest on a choice.
    #[inline]
    pub(crate) fn rest_on(&mut self, choice: Option<Choice>) {
        if choice.is_some() {
            self.choices.are_made = true;
            self.choices.influence = Choice::either(self.choices.influence, choice);
        }
    }

    /// Does `work`, and gives the choice that it rests on, which has no influence on what follows.
    pub(crate) fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Option<Choice>) {
        let outer = self.choices.influence;
        let result = work(self);
        (result, std::mem::replace(&mut self.choices.influence, outer))
    }

    /// The choice that decided which ring is current, or what that ring is.
    pub(super) fn ring_choice(&self) -> Option<Choice> {
        self.ring.as_ref().and_then(|named| named.choice)
    }

    /// A value for a use that depends on all of it. It has no mark of its own.
    #[inline]
    pub(crate) fn observed(&mut self, value: Value) -> Value {
        if !self.choices.are_made || matches!(value, Value::Int(_) | Value::Poly(_)) {
            return value;
        }
        value.visit_marks(&mut |_, mark| self.rest_on(Some(mark.choice)));
        match value {
            Value::Several(values) => {
                Value::several(values.iter().map(|it| it.clone().with_mark(None)).collect())
            }
            single => single.with_mark(None),
        }
    }

    /// Notes that the running statement has stored into a variable, or into a part of it.
    pub(super) fn note_store(&mut self, name: Name, is_whole: bool) {
        let Some(index) = self.locate(name) else { return };
        let (influence, of_ring) = (self.choices.influence, self.ring_choice());
        let binding = &mut self.slots[name.symbol.index()].bindings[index];
        if is_whole {
            binding.choice = of_ring.filter(|_| binding.ring.is_some());
        }
        binding.rest_on(influence);
    }

    /// Notes that the output so far rests on what the running statement rests on.
    pub(super) fn note_output(&mut self) {
        let Some(choice) = self.choices.influence else { return };
        self.choices.output = Choice::either(self.choices.output, Some(choice));
        if choice.is_mathematical()
            && matches!(self.sink, Sink::Host)
            && self.noticed.insert("choices")
        {
            self.host
                .notice(&format!("the output may differ from Singular's: it depends on {choice}"));
        }
    }

    /// The choice that the output rests on since this was last asked.
    pub(crate) fn take_output_choice(&mut self) -> Option<Choice> {
        self.choices.output.take()
    }

    /// Ends the influence under which a statement came, unless it decides what runs next. `outer`
    /// is the one from before.
    #[cold]
    pub(super) fn end_influence(
        &mut self,
        statement: &Statement,
        outer: Option<Choice>,
        has_jumped: bool,
    ) {
        let reach = Reach::of(std::slice::from_ref(statement), &self.symbols);
        let is_own_code = self.singulars_library(self.package).is_none();
        if matches!(statement.action, Action::If(..) | Action::Loop { .. }) {
            self.influence_untaken(&reach, is_own_code);
        } else if matches!(statement.action, Action::Show(_) | Action::Command(..)) {
            // `attrib` and `export` change a variable without an assignment.
            reach.changed.iter().for_each(|&symbol| self.influence_visible(symbol));
        }
        self.influence_callees(&reach);
        if !has_jumped && !reach.jumps {
            self.choices.influence = outer;
        }
    }

    /// Extends the influence to what the blocks of a statement did not do, but could have done.
    fn influence_untaken(&mut self, reach: &Reach, is_own_code: bool) {
        let level = self.level();
        for &symbol in &reach.changed {
            self.influence_visible(symbol);
            if reach.sets_ring {
                self.influence_family(symbol, &|it| {
                    it.ring.is_some() && [0, level].contains(&it.level)
                });
            }
        }
        for &symbol in &reach.declared {
            self.influence_family(symbol, &|binding| binding.level == level);
        }
        if reach.is_opaque && is_own_code {
            self.influence_all(&|binding| [0, level].contains(&binding.level));
        } else if reach.is_opaque {
            for symbol in self.frames.last().map(|frame| frame.declared.clone()).unwrap_or_default()
            {
                self.influence_family(symbol, &|binding| binding.level == level);
            }
        }
        if reach.sets_ring || reach.keeps_ring {
            self.influence_ring();
        }
        if reach.prints && is_own_code {
            self.note_output();
        }
    }

    /// Extends the influence to the global variables that called procedures could have changed.
    /// Those of Singular's libraries change none of a script's.
    fn influence_callees(&mut self, reach: &Reach) {
        let mut pending = reach.used.clone();
        let mut seen: FxHashSet<Symbol> = FxHashSet::default();
        while let Some(symbol) = pending.pop() {
            if !seen.insert(symbol) {
                continue;
            }
            for procedure in self.own_procedures(symbol) {
                let reach = self.reach_of(procedure);
                pending.extend(&reach.used);
                for &changed in &reach.changed {
                    self.influence_family(changed, &|binding| binding.level == 0);
                }
                if reach.is_opaque {
                    self.influence_all(&|binding| binding.level == 0);
                }
                if reach.keeps_ring {
                    self.influence_ring();
                }
                if reach.prints {
                    self.note_output();
                }
            }
        }
    }

    /// The procedures of this name in any package, but for Singular's.
    fn own_procedures(&self, symbol: Symbol) -> Vec<Rc<Procedure>> {
        let bindings = self.slots[symbol.index()].bindings.iter();
        let procedures = bindings.filter_map(|binding| match binding.value.plain() {
            Value::Proc(procedure) => Some(procedure),
            _ => None,
        });
        procedures
            .filter(|it| {
                matches!(it.body, Body::Script { .. })
                    && self.singulars_library(it.package).is_none()
            })
            .cloned()
            .collect()
    }

    fn reach_of(&mut self, procedure: Rc<Procedure>) -> Rc<Reach> {
        if let Some((_, known)) = self.choices.reaches.get(&Rc::as_ptr(&procedure)) {
            return known.clone();
        }
        let statements = self.statements_of(&procedure);
        let reach = Rc::new(Reach::of(statements, &self.symbols));
        self.choices.reaches.insert(Rc::as_ptr(&procedure), (procedure, reach.clone()));
        reach
    }

    pub(super) fn influence_ring(&mut self) {
        if let Some(named) = &mut self.ring {
            named.choice = Choice::either(named.choice, self.choices.influence);
        }
    }

    /// The variable that a name means here, and the members of its family.
    pub(super) fn influence_visible(&mut self, symbol: Symbol) {
        if let Some(index) = self.locate(symbol.into()) {
            self.slots[symbol.index()].bindings[index].rest_on(self.choices.influence);
        }
        for member in self.slots[symbol.index()].members.clone() {
            self.influence_visible(member);
        }
    }

    fn influence_family(&mut self, symbol: Symbol, is_meant: &dyn Fn(&Binding) -> bool) {
        let slot = &mut self.slots[symbol.index()];
        for binding in slot.bindings.iter_mut().filter(|binding| is_meant(binding)) {
            binding.rest_on(self.choices.influence);
        }
        for member in slot.members.clone() {
            self.influence_family(member, is_meant);
        }
    }

    /// Every variable that `is_meant`, but for those that are defined once and for all.
    fn influence_all(&mut self, is_meant: &dyn Fn(&Binding) -> bool) {
        for binding in self.slots.iter_mut().flat_map(|slot| &mut slot.bindings) {
            if is_meant(binding)
                && !matches!(
                    binding.value.kind(),
                    Type::Proc | Type::Package | Type::Ring | Type::CRing
                )
            {
                binding.rest_on(self.choices.influence);
            }
        }
    }
}
