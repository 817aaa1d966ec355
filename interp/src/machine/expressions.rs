//! The values of expressions.

use itertools::Itertools;

use super::{Machine, PastTheEnd};
use crate::code::{Expr, Operator};
use crate::error::{Outcome, fail};
use crate::values::{self, Step, Type, Value};

impl Machine<'_> {
    /// The value of an expression, for a use that depends on all of it.
    #[inline]
    pub(crate) fn evaluate(&mut self, expression: &Expr) -> Outcome<Value> {
        let value = self.evaluate_marked(expression)?;
        Ok(self.observed(value))
    }

    /// The value of an expression, for a use that hands its marks on or has a rule for them.
    #[inline]
    pub(super) fn evaluate_marked(&mut self, expression: &Expr) -> Outcome<Value> {
        match expression {
            Expr::Constant(constant) => Ok(constant.into()),
            Expr::Name(symbol) => self.value((*symbol).into()),
            Expr::Chain(first, rest) => self.chain(first, rest),
            _ => self.compound(expression),
        }
    }

    fn compound(&mut self, expression: &Expr) -> Outcome<Value> {
        match expression {
            Expr::System(variable) => self.system_variable(*variable),
            Expr::Group(items) => self.evaluate_joined(items),
            Expr::Vector(items) => {
                let (values, ring) = (self.evaluate_all(items)?, self.ring()?);
                let entries: Vec<_> =
                    values.iter().map(|value| value.to_poly(&ring)).try_collect()?;
                Ok(Value::vector(ring.vector(entries.iter().map(|entry| &**entry))))
            }
            Expr::Negate(operand) => {
                let operand = [self.evaluate(operand)?];
                self.overloaded("-", &operand)?
                    .map_or_else(|| values::negate(&operand[0], self.current()), Ok)
            }
            Expr::Not(operand) => Ok((!self.holds(operand)?).into()),
            Expr::Increment(target, change) => {
                self.increment(target, *change).map(|()| Value::None)
            }
            Expr::Builtin(word, arguments) => self.call_command(*word, arguments),
            Expr::Held(index) => Ok(self.held[*index].clone()),
            Expr::Index(..) => self.evaluate_or(expression, PastTheEnd::Mistake),
            Expr::Member(base, member) => {
                let (record, step) = (self.evaluate_marked(base)?, self.member(member)?);
                self.part_of(&record, &step)
            }
            Expr::Lambda(procedure) => Ok(Value::Proc(procedure.clone())),
            _ => {
                let designation = self.designate(expression)?;
                self.resolve(designation)
            }
        }
    }

    /// The values of the expressions, with expression lists spread, for a use that depends on all.
    pub(crate) fn evaluate_all(&mut self, expressions: &[Expr]) -> Outcome<Vec<Value>> {
        let values = self.spread(expressions, PastTheEnd::Mistake)?;
        Ok(values.into_iter().map(|value| self.observed(value)).collect())
    }

    /// The values of the expressions, with their marks, as one value or one expression list.
    #[inline]
    pub(super) fn evaluate_joined(&mut self, expressions: &[Expr]) -> Outcome<Value> {
        match expressions {
            [single] => self.evaluate_marked(single),
            _ => Ok(Value::several(self.spread(expressions, PastTheEnd::Mistake)?)),
        }
    }

    fn chain(&mut self, first: &Expr, mut rest: &[(Operator, Expr)]) -> Outcome<Value> {
        let mut left = match rest {
            [(operator, second), later @ ..]
                if second.may_call() && !matches!(first, Expr::Chain(..) | Expr::Constant(_)) =>
            {
                rest = later;
                let left = self.operand(first, PastTheEnd::Mistake)?;
                let (kept, right) = (self.kept_rings, self.evaluate_marked(second)?);
                self.check_ring_kept(kept, &left.value)?;
                let left = self.present_value(left);
                self.binary(*operator, [left, right])?
            }
            _ => self.evaluate_marked(first)?,
        };
        while let [(operator, operand), later @ ..] = rest {
            if later.len() > 2
                && matches!(operator, Operator::Add | Operator::Subtract)
                && matches!(left, Value::Poly(_) | Value::Vector(_))
            {
                rest = &rest[self.add_terms(&mut left, rest)?..];
                continue;
            }
            let (kept, right) = (self.kept_rings, self.evaluate_marked(operand)?);
            left = match (&left, &right) {
                (Value::Int(a), Value::Int(b)) => values::integer_operation(*operator, *a, *b)?,
                _ => {
                    self.check_ring_kept(kept, &left)?;
                    self.binary(*operator, [left, right])?
                }
            };
            rest = later;
        }
        Ok(left)
    }

    /// Fails if a `keepring` has left a value without its ring since the count was `kept`.
    pub(super) fn check_ring_kept(&self, kept: u64, value: &Value) -> Outcome<()> {
        if kept != self.kept_rings && value.belongs_to_ring() {
            fail!("the ring changed in the middle of an expression");
        }
        Ok(())
    }

    /// The value of an expression that may be an entry past the end of a list.
    pub(crate) fn evaluate_or(
        &mut self,
        expression: &Expr,
        past_the_end: PastTheEnd,
    ) -> Outcome<Value> {
        let Expr::Index(base, indices) = expression else {
            return self.evaluate_marked(expression);
        };
        if indices.iter().any(Expr::may_call) {
            return Ok(self.operand(expression, past_the_end)?.value);
        }
        let whole = self.evaluate_or(base, past_the_end)?;
        if let Value::Domain(field) = &whole {
            return Ok(self.polynomial_ring(field.as_deref(), indices)?.into());
        }
        let indices = self.evaluate_joined(indices)?;
        match self.observed(indices) {
            Value::Several(indices) => self.entry(whole, &indices, past_the_end),
            index => self.entry(whole, &[index], past_the_end),
        }
    }

    /// `whole[indices]`
    pub(super) fn entry(
        &mut self,
        whole: Value,
        indices: &[Value],
        past_the_end: PastTheEnd,
    ) -> Outcome<Value> {
        if let (Value::Record(_), [index]) = (whole.plain(), indices)
            && let Some(part) = self.overloaded("[", &[whole.clone(), index.clone()])?
        {
            return Ok(part);
        }
        let entry = match (&whole, indices) {
            (Value::Several(_), _) => self.observed(whole.clone()).indexed(indices, self.current()),
            _ if whole.mark().is_none() => whole.indexed(indices, self.current()),
            (_, [selecting]) if matches!(whole.kind(), Type::List | Type::Ideal | Type::Module) => {
                let parts = selecting
                    .to_ints()?
                    .into_iter()
                    .map(|it| self.part_of(&whole, &Step::Item(it)));
                parts.try_collect().map(Value::several)
            }
            _ => self.observed(whole.clone()).indexed(indices, self.current()),
        };
        match (whole.plain(), past_the_end) {
            (Value::List(_) | Value::None, PastTheEnd::Nothing) => Ok(entry.unwrap_or_default()),
            _ => entry,
        }
    }

    pub(super) fn member(&mut self, member: &Expr) -> Outcome<Step> {
        let name = self.single_name(member)?;
        Ok(Step::Member(self.text(name)))
    }
}
