//! The values of expressions.

use itertools::Itertools;

use super::{Machine, PastTheEnd};
use crate::code::{Expr, Operator};
use crate::error::{Outcome, fail};
use crate::values::{self, Step, Value};

impl Machine<'_> {
    #[inline]
    pub(crate) fn evaluate(&mut self, expression: &Expr) -> Outcome<Value> {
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
            Expr::Group(items) => Ok(Value::several(self.evaluate_all(items)?)),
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
            Expr::Not(operand) => Ok((self.evaluate(operand)?.as_int()? == 0).into()),
            Expr::Increment(target, change) => {
                self.increment(target, *change).map(|()| Value::None)
            }
            Expr::Builtin(word, arguments) => self.call_command(*word, arguments),
            Expr::Held(index) => Ok(self.held[*index].clone()),
            Expr::Index(..) => self.evaluate_or(expression, PastTheEnd::Mistake),
            Expr::Member(base, member) => {
                let (record, step) = (self.evaluate(base)?, self.member(member)?);
                record.part(&step, self.current())
            }
            Expr::Lambda(procedure) => Ok(Value::Proc(procedure.clone())),
            _ => {
                let designation = self.designate(expression)?;
                self.resolve(designation)
            }
        }
    }

    /// The values of the expressions, with expression lists spread.
    pub(crate) fn evaluate_all(&mut self, expressions: &[Expr]) -> Outcome<Vec<Value>> {
        self.spread(expressions, PastTheEnd::Mistake)
    }

    /// The values of the expressions, as one value or one expression list.
    #[inline]
    pub(crate) fn evaluate_joined(&mut self, expressions: &[Expr]) -> Outcome<Value> {
        match expressions {
            [single] => self.evaluate(single),
            _ => Ok(Value::several(self.evaluate_all(expressions)?)),
        }
    }

    fn chain(&mut self, first: &Expr, mut rest: &[(Operator, Expr)]) -> Outcome<Value> {
        let mut left = match rest {
            [(operator, second), later @ ..]
                if second.may_call() && !matches!(first, Expr::Chain(..) | Expr::Constant(_)) =>
            {
                rest = later;
                let left = self.operand(first, PastTheEnd::Mistake)?;
                let (kept, right) = (self.kept_rings, self.evaluate(second)?);
                self.check_ring_kept(kept, &left.value)?;
                let left = self.present_value(left);
                self.binary(*operator, [left, right])?
            }
            _ => self.evaluate(first)?,
        };
        while let [(operator, operand), later @ ..] = rest {
            if later.len() > 2
                && matches!(operator, Operator::Add | Operator::Subtract)
                && matches!(left, Value::Poly(_) | Value::Vector(_))
            {
                rest = &rest[self.add_terms(&mut left, rest)?..];
                continue;
            }
            let (kept, right) = (self.kept_rings, self.evaluate(operand)?);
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
        let Expr::Index(base, indices) = expression else { return self.evaluate(expression) };
        if indices.iter().any(Expr::may_call) {
            return Ok(self.operand(expression, past_the_end)?.value);
        }
        let whole = self.evaluate_or(base, past_the_end)?;
        if let Value::Domain(field) = &whole {
            return Ok(self.polynomial_ring(field.as_deref(), indices)?.into());
        }
        match self.evaluate_joined(indices)? {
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
        let entry = whole.indexed(indices, self.current());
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
