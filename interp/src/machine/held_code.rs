//! Which variables hold code. Comparing that before and after a statement shows whether it has
//! made, replaced or moved a procedure.

use std::rc::Rc;

use super::Machine;
use crate::code::{Procedure, Symbol};
use crate::values::{RecordType, Value};

#[derive(PartialEq)]
pub(crate) struct HeldCode {
    by_name: Vec<(Symbol, Code)>,
    type_count: usize,
    overload_count: usize,
}

/// It keeps what it refers to, so that no address is used again before the comparison.
enum Code {
    Procedure(Rc<Procedure>),
    /// A value whose operators may be procedures.
    Record(Rc<RecordType>),
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Procedure(one), Self::Procedure(other)) => Rc::ptr_eq(one, other),
            (Self::Record(one), Self::Record(other)) => Rc::ptr_eq(one, other),
            _ => false,
        }
    }
}

impl Machine<'_> {
    pub(crate) fn held_code(&self) -> HeldCode {
        let mut by_name = Vec::new();
        for (symbol, slot) in self.symbols.after(0).zip(&self.slots) {
            // What is predefined gets its binding only when its name first occurs.
            let bindings = slot.bindings.iter().filter(|binding| binding.serial > 0);
            let mut waiting: Vec<&Value> = bindings.map(|binding| &binding.value).collect();
            while let Some(value) = waiting.pop() {
                match value {
                    Value::Proc(procedure) => {
                        by_name.push((symbol, Code::Procedure(procedure.clone())))
                    }
                    Value::Record(record) => {
                        by_name.push((symbol, Code::Record(record.kind.clone())));
                        waiting.extend(record.members.iter().map(|(member, _)| member));
                    }
                    Value::List(items) => waiting.extend(items.iter()),
                    Value::Annotated(annotated) => {
                        waiting.push(&annotated.value);
                        waiting.extend(annotated.attributes.iter().map(|(_, value)| value));
                    }
                    _ => {}
                }
            }
        }
        HeldCode {
            by_name,
            type_count: self.record_types.len(),
            overload_count: self.overloads.len(),
        }
    }
}
