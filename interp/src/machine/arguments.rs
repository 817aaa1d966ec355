//! A call of a built-in, and the reading of its arguments.

use std::rc::Rc;

use lasker_analysis::builtins::Latitude;

use super::Machine;
use crate::algebra::{BaseRing, Element, Generators, Grid};
use crate::code::Expr;
use crate::error::{Outcome, fail, mistake, object};
use crate::values::{Choice, Type, Value};

pub(crate) struct NativeCall<'a, 'h> {
    pub machine: &'a mut Machine<'h>,
    pub name: &'static str,
    pub values: Vec<Value>,
    pub expressions: &'a [Expr],
    /// Whether the table of built-ins says that its result is not unique.
    pub(super) chooses: bool,
    /// The choice of generators in an argument, which the table says that it does not see.
    pub(super) inherited: Option<Choice>,
}

impl<'a> NativeCall<'a, '_> {
    pub(crate) fn count(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn ring(&self) -> Outcome<Rc<BaseRing>> {
        self.machine.ring()
    }

    /// An argument, without its attributes.
    pub(crate) fn value(&self, index: usize) -> Outcome<&Value> {
        self.values.get(index).map(Value::plain).ok_or_else(|| self.too_few())
    }

    /// The type of an argument; `None` past the last.
    pub(crate) fn kind(&self, index: usize) -> Type {
        self.values.get(index).map_or(Type::None, Value::kind)
    }

    pub(crate) fn expression(&self, index: usize) -> Outcome<&'a Expr> {
        self.expressions.get(index).ok_or_else(|| self.too_few())
    }

    /// The value of an argument of a `syntactic` command.
    pub(crate) fn evaluate(&mut self, index: usize) -> Outcome<Value> {
        self.machine.evaluate(self.expression(index)?)
    }

    pub(crate) fn too_few(&self) -> crate::error::Stop {
        mistake!("`{}` needs more arguments", self.name)
    }

    pub(crate) fn int(&self, index: usize) -> Outcome<i64> {
        self.value(index)?.as_int()
    }

    pub(crate) fn int_or(&self, index: usize, default: i64) -> Outcome<i64> {
        self.values.get(index).map_or(Ok(default), Value::as_int)
    }

    /// An int that counts something.
    pub(crate) fn size(&self, index: usize) -> Outcome<usize> {
        match self.int(index)? {
            negative @ ..0 => {
                object!("`{}` does not take the negative number {negative}", self.name)
            }
            size => crate::algebra::checked_size(size),
        }
    }

    pub(crate) fn ints(&self, index: usize) -> Outcome<Vec<i64>> {
        self.value(index)?.to_ints()
    }

    pub(crate) fn text(&self, index: usize) -> Outcome<&str> {
        self.value(index)?.as_str()
    }

    pub(crate) fn element(&self, index: usize) -> Outcome<Rc<Element>> {
        self.value(index)?.to_element(&*self.ring()?)
    }

    pub(crate) fn generators(&self, index: usize) -> Outcome<Rc<Generators>> {
        self.value(index)?.to_generators(&*self.ring()?)
    }

    pub(crate) fn matrix(&self, index: usize) -> Outcome<Rc<Grid<Element>>> {
        self.value(index)?.to_matrix(&*self.ring()?)
    }

    /// The index of the variable that an argument is, but for a coefficient.
    pub(crate) fn variable(&self, index: usize) -> Outcome<usize> {
        let ring = self.ring()?;
        let variable = ring
            .variable_of_term(&*self.element(index)?)
            .filter(|&variable| variable < ring.variable_count());
        variable.ok_or_else(|| {
            mistake!("`{}` needs a variable of the ring as argument {}", self.name, index + 1)
                .doubtful()
        })
    }

    /// The weights of the variables that an argument gives, or else `default`.
    pub(crate) fn weights_or(&self, index: usize, default: &[i64]) -> Outcome<Vec<i64>> {
        if self.kind(index) == Type::IntVec { self.ints(index) } else { Ok(default.to_vec()) }
    }

    /// Generators as an ideal or a module, whichever the first argument is.
    pub(crate) fn like_first(&self, generators: Generators) -> Outcome<Value> {
        Ok(self.value(0)?.like(generators))
    }

    /// The first argument with each of its polynomials or vectors replaced.
    pub(crate) fn map_first(
        &self,
        mut map: impl FnMut(&BaseRing, &Element) -> Outcome<Element>,
    ) -> Outcome<Value> {
        let ring = self.ring()?;
        self.value(0)?.map_elements(&mut |element| map(&ring, element))
    }

    /// Says that this call has several right results, although others of this built-in have one.
    pub(crate) fn makes_choice(&mut self) {
        self.machine.rest_on(Some(Choice { maker: self.name, latitude: Latitude::Answer }));
    }

    /// Says that this call depends on the generators of its arguments, although others of this
    /// built-in see only what they span.
    pub(crate) fn sees_generators(&mut self) {
        self.machine.rest_on(self.inherited);
    }

    /// Stores a result in the variable that an argument names.
    pub(crate) fn store(&mut self, index: usize, value: Value) -> Outcome<()> {
        self.machine.side_effects += 1;
        match &self.machine.places(self.expression(index)?)?[..] {
            [place] => {
                let own = Choice { maker: self.name, latitude: Latitude::Answer };
                let own = self.chooses.then_some(own);
                let store = |machine: &mut Machine| {
                    machine.rest_on(own);
                    machine.store(place.name, &place.path, value, &[])
                };
                self.machine.apart(store).0
            }
            _ => fail!("`{}` needs one variable as argument {}", self.name, index + 1),
        }
    }
}
