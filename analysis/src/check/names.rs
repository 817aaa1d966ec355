//! Names in expressions: what they refer to, and those that stand for nothing.

use lasker_syntax::TextRange;
use lasker_syntax::ast::{AstNode, Name};

use super::Walk;
use crate::builtins::{self, Builtin, Kind, Type};
use crate::knowledge::{Fact, Value};
use crate::rules::undefined_name::Usage;
use crate::rules::{operands, undefined_name};
use crate::{Code, Target};

impl Walk<'_> {
    /// The value of a name in an expression.
    pub(super) fn name(&mut self, name: &Name) -> Value {
        let (text, range) = (name.text(), name.range());
        let builtin = builtins::lookup(text);
        let resolved = if builtin.is_some_and(Builtin::is_reserved) {
            None
        } else {
            self.cx.resolve(text, range)
        };
        if let Some((target, value)) = resolved {
            self.mark_read(text);
            if value.ty == Type::Def {
                self.refer_from(self.cx.frame.ring, range, target);
            } else {
                self.refer(range, target);
            }
            let may_be_replaced =
                !matches!(target, Target::Symbol(_)) && self.cx.may_be_declared(text);
            return if may_be_replaced { Value::new(Type::Def, range) } else { value };
        }
        if let Some(builtin) = builtin {
            self.refer(range, Target::Builtin(builtin));
            return self.builtin_value(builtin, range);
        }
        self.refer(range, Target::Unknown);
        self.undefined(text, range, Usage::Value);
        Value::new(Type::Def, range)
    }

    fn builtin_value(&mut self, builtin: &Builtin, range: TextRange) -> Value {
        match builtin.kind {
            _ if builtin.name == "basering" => {
                if !self.cx.is_tested("basering") {
                    self.require_ring("`basering`", range);
                }
                Value::new(Type::Ring, range)
                    .with(self.cx.frame.ring.map_or(Fact::Unknown, Fact::Ring))
            }
            Kind::Variable(ty) if ty.belongs_to_ring() || builtin.name.ends_with("Bound") => {
                self.require_ring(format_args!("`{}`", builtin.name), range);
                Value::new(ty, range)
            }
            Kind::Variable(ty) | Kind::Predefined(ty) => {
                Value::new(ty, range).several(builtin.name == "_")
            }
            Kind::Function => {
                self.report(operands::command_without_call(builtin.name, range));
                Value::unknown(range)
            }
            _ => Value::new(Type::Def, range),
        }
    }

    pub(super) fn mark_read(&mut self, name: &str) {
        if let Some(entry) = self.cx.frame.names.get_mut(name) {
            entry.is_read = true;
        }
    }

    pub(super) fn undefined(&mut self, name: &str, range: TextRange, usage: Usage) {
        if self.muted {
            if self.cx.file.is_broken(self.cx.statement) {
                // The statement may have been meant to declare it.
                self.cx.tested.insert(name.into());
            }
            return;
        }
        if !self.reported.insert(name.into()) {
            return;
        }
        let Some(mut found) = undefined_name::undefined(&self.cx, name, range, usage) else {
            return;
        };
        self.cx.unknown_names += 1;
        if found.diagnostic.code == Code::NoRing {
            return self.lacks_ring(Some(found.diagnostic));
        }
        found.procedure = self.procedure.clone();
        self.notes.findings.unresolved.push(found);
    }
}
