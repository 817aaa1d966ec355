//! The order in which operands are read.
//!
//! Singular settles at once which variable an operand is, but reads it only when the operator is
//! applied. So `n + bump()` has the value that `n` has after the call.

use std::rc::Rc;

use itertools::Itertools;

use super::assignment::Place;
use super::{Designation, Machine};
use crate::code::{Expr, SystemVariable};
use crate::error::Outcome;
use crate::printing::minpoly_text;
use crate::values::{Step, Value};

/// What an entry past the end of a list is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PastTheEnd {
    Mistake,
    /// A value of the type `none`, as long as it is not used.
    Nothing,
}

/// A value that may have to be read again.
pub(super) struct Operand {
    pub value: Value,
    /// The variables or parts of variables that it was read from, if it was.
    places: Vec<Place>,
    /// The count of side effects at that time.
    read_at: u64,
}

/// A value, and the name that it shows under.
pub(crate) type Labelled = (Value, Rc<str>);

impl Machine<'_> {
    pub(super) fn operand(
        &mut self,
        expression: &Expr,
        past_the_end: PastTheEnd,
    ) -> Outcome<Operand> {
        let (value, places) = match expression {
            Expr::Index(base, indices) => {
                let whole = self.operand(base, past_the_end)?;
                if let Value::Domain(field) = &whole.value {
                    (self.polynomial_ring(field.as_deref(), indices)?.into(), Vec::new())
                } else {
                    let indices = self.evaluate_all(indices)?;
                    let places =
                        Place::parts(&whole.places, &Step::all(&indices).unwrap_or_default());
                    let whole = self.present_value(whole);
                    (self.entry(whole, &indices, past_the_end)?, places)
                }
            }
            Expr::Member(base, member) => {
                let (record, step) =
                    (self.operand(base, PastTheEnd::Mistake)?, self.member(member)?);
                (self.part_of(&record.value, &step)?, Place::parts(&record.places, &[step]))
            }
            _ => {
                let designation = self.designate(expression)?;
                let places = match &designation {
                    Designation::Names(names) => names.iter().copied().map(Place::from).collect(),
                    Designation::Value(_) => Vec::new(),
                };
                (self.resolve(designation)?, places)
            }
        };
        Ok(Operand { value, places, read_at: self.side_effects })
    }

    /// The value that an operand has after what ran since it was read.
    pub(super) fn present_value(&mut self, operand: Operand) -> Value {
        let count = if let Value::Several(values) = &operand.value { values.len() } else { 1 };
        if operand.read_at == self.side_effects || operand.places.len() != count {
            return operand.value;
        }
        let values = operand.places.iter().map(|place| self.read(place)).try_collect();
        values.map_or(operand.value, Value::several)
    }

    /// The values of the expressions with their marks, and with expression lists spread.
    pub(super) fn spread(
        &mut self,
        expressions: &[Expr],
        past_the_end: PastTheEnd,
    ) -> Outcome<Vec<Value>> {
        let mut values = Vec::with_capacity(expressions.len());
        let (early, late) = expressions.split_at(count_up_to_last_call(expressions));
        if !early.is_empty() {
            for operand in self.operands(early, past_the_end, |_| None)? {
                self.present_value(operand).spread_into(&mut values);
            }
        }
        for expression in late {
            self.evaluate_or(expression, past_the_end)?.spread_into(&mut values);
        }
        Ok(values)
    }

    /// The values of the expressions with their names. `undefined` may give a value to a name that
    /// has none.
    pub(crate) fn labelled_all(
        &mut self,
        expressions: &[Expr],
        undefined: impl Fn(&str) -> Option<Value>,
    ) -> Outcome<Vec<Labelled>> {
        let mut labelled = Vec::new();
        for (operand, expression) in
            self.operands(expressions, PastTheEnd::Mistake, undefined)?.into_iter().zip(expressions)
        {
            let names = operand.places.iter().filter(|place| place.path.is_empty());
            let names = names.map(|place| self.text(place.name)).collect_vec();
            let mut values = Vec::new();
            match (expression, self.current()) {
                // In a field that was declared by its size, `minpoly` is zero but has a text.
                (Expr::System(SystemVariable::Minpoly), Some(ring)) if ring.galois().is_some() => {
                    values.push(minpoly_text(ring).into());
                }
                _ => self.present_value(operand).spread_into(&mut values),
            }
            let names = names.into_iter().chain(std::iter::repeat_with(|| "_".into()));
            labelled.extend(values.into_iter().zip(names));
        }
        Ok(labelled)
    }

    fn operands(
        &mut self,
        expressions: &[Expr],
        past_the_end: PastTheEnd,
        undefined: impl Fn(&str) -> Option<Value>,
    ) -> Outcome<Vec<Operand>> {
        let mut operands: Vec<Operand> = Vec::with_capacity(expressions.len());
        for expression in expressions {
            if let Expr::Name(symbol) = *expression
                && let Some(value) = undefined(self.symbols.name(symbol))
                && self.meaning(symbol.into())?.is_none()
            {
                operands.push(Operand { value, places: Vec::new(), read_at: self.side_effects });
                continue;
            }
            let (kept, operand) = (self.kept_rings, self.operand(expression, past_the_end)?);
            if kept != self.kept_rings {
                operands
                    .iter()
                    .try_for_each(|earlier| self.check_ring_kept(kept, &earlier.value))?;
            }
            operands.push(operand);
        }
        Ok(operands)
    }
}

/// How many of the expressions must all be evaluated before the first is read.
fn count_up_to_last_call(expressions: &[Expr]) -> usize {
    let later = expressions.get(1..).unwrap_or_default();
    later.iter().rposition(Expr::may_call).map_or(0, |index| index + 2)
}
