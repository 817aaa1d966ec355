//! Operators and commands that `system("install", …)` gives the types of `newstruct`.

use std::rc::Rc;

use super::Machine;
use crate::code::Operator;
use crate::error::{Outcome, fail};
use crate::values::{self, Value};

/// The count of operands that stands for any.
const ANY_COUNT: usize = 4;

pub(super) struct Overload {
    type_name: Rc<str>,
    /// A command's name or an operator's sign.
    operation: Rc<str>,
    count: usize,
    procedure: Value,
}

impl Machine<'_> {
    pub(crate) fn install(
        &mut self,
        type_name: &str,
        operation: &str,
        procedure: Value,
        count: usize,
    ) -> Outcome<()> {
        if !self.record_types.contains_key(type_name) {
            fail!("`{type_name}` is not a type of `newstruct`");
        }
        let operation = if operation == "<>" { "!=" } else { operation }.into();
        self.overloads.push(Overload { type_name: type_name.into(), operation, count, procedure });
        Ok(())
    }

    /// The procedure that the type of `value` has for an operation. Types do not inherit them.
    fn overload(&self, value: &Value, operation: &str, count: usize) -> Option<Value> {
        let Value::Record(record) = value.plain() else { return None };
        let fits = |overload: &&Overload| {
            overload.type_name == record.kind.name
                && *overload.operation == *operation
                && [count, ANY_COUNT].contains(&overload.count)
        };
        self.overloads.iter().rfind(fits).map(|overload| overload.procedure.clone())
    }

    /// The result of an operation, if the type of one of the first two operands has it.
    #[inline]
    pub(crate) fn overloaded(
        &mut self,
        operation: &str,
        operands: &[Value],
    ) -> Outcome<Option<Value>> {
        if self.overloads.is_empty() {
            return Ok(None);
        }
        let found =
            operands.iter().take(2).find_map(|it| self.overload(it, operation, operands.len()));
        found.map(|procedure| self.call_with(&procedure, operands.iter().cloned())).transpose()
    }

    pub(super) fn binary(&mut self, operator: Operator, operands: [Value; 2]) -> Outcome<Value> {
        if let Some(result) = self.overloaded(operator.spelling(), &operands)? {
            return Ok(result);
        }
        let result = values::binary(operator, &operands[0], &operands[1], self.current());
        let Ok(result) = result else {
            // Operands of another size might have fitted.
            operands.into_iter().for_each(|operand| _ = self.observed(operand));
            return result;
        };
        if matches!(operator, Operator::Divide | Operator::Div) {
            self.see_division(&operands, &result)?;
        }
        Ok(if self.choices.are_made {
            self.mark_operation(operator, &operands, result)
        } else {
            result
        })
    }

    /// What the `=` of the type of `old` makes of a value of another type.
    pub(super) fn converted_for(&mut self, old: &Value, given: Value) -> Outcome<Value> {
        let Some(procedure) = self.overload(old, "=", 1) else { return Ok(given) };
        let mut arguments = Vec::new();
        given.spread_into(&mut arguments);
        if arguments[0].type_name() == old.type_name() {
            Ok(arguments.swap_remove(0))
        } else {
            self.call_with(&procedure, arguments)
        }
    }

    /// The value with a text in the place of each record whose type has its own `string`, or, if
    /// it `is_shown`, its own `print`.
    pub(crate) fn with_own_texts(&mut self, value: &Value, is_shown: bool) -> Outcome<Value> {
        if self.overloads.is_empty() {
            return Ok(value.clone());
        }
        if let Some(print) = self.overload(value, "print", 1).filter(|_| is_shown) {
            let (result, text, _) = self.transcribed(|it| it.call_with(&print, [value.clone()]));
            return result.map(|_| text.into());
        }
        if let Some(text) = self.overloaded("string", std::slice::from_ref(value))? {
            return Ok(text);
        }
        Ok(match value.plain() {
            Value::List(items) => {
                let texts = items.iter().map(|item| self.with_own_texts(item, is_shown));
                Value::list(texts.collect::<Outcome<Vec<_>>>()?)
            }
            Value::Record(record) => {
                let mut record = values::Record::clone(record);
                for (member, _) in &mut record.members {
                    if matches!(member, Value::Record(_)) {
                        *member = self.with_own_texts(member, false)?;
                    }
                }
                Value::Record(Rc::new(record))
            }
            _ => value.clone(),
        })
    }
}
