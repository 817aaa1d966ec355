//! Declarations of variables and of a procedure's parameters.

use std::rc::Rc;

use super::assignment::Place;
use super::{Machine, Name};
use crate::algebra::checked_size;
use crate::code::{Body, Declaration, Declared, Expr, Procedure, Symbol};
use crate::error::{ErrorKind, Outcome, fail, refuse};
use crate::values::{Map, Record, RecordType, Type, Value};

/// Whether one of Singular's compiled modules defines this type.
pub(crate) fn is_foreign_type(name: &str) -> bool {
    matches!(name, "pyobject" | "cone" | "fan" | "polytope" | "reference" | "shared")
}

impl Machine<'_> {
    /// As in Singular, the names exist before the right side is evaluated, except for rings.
    pub(super) fn declaration(
        &mut self,
        declaration: &Declaration,
        right_side: &[Expr],
    ) -> Outcome<()> {
        if let Declared::Builtin(Type::Ring) | Declared::QuotientRing = declaration.kind {
            return self.ring_declaration(declaration, right_side);
        }
        let places = self.declare_all(declaration)?;
        if right_side.is_empty() {
            return Ok(());
        }
        let result = self
            .evaluate_joined(right_side)
            .and_then(|value| self.distribute(&places, value, right_side));
        if result.is_err() {
            places.iter().for_each(|place| _ = self.unbind(place.name));
        }
        result
    }

    fn declare_all(&mut self, declaration: &Declaration) -> Outcome<Vec<Place>> {
        let mut places = Vec::new();
        for (target, dimensions) in &declaration.names {
            let dimensions = self.evaluate_all(dimensions)?;
            for name in self.names(target)? {
                let mut value = self.initial(declaration.kind, name)?;
                match &dimensions[..] {
                    [] => {}
                    [rows, columns] if rows.as_int()? >= 0 && columns.as_int()? >= 0 => {
                        let (rows, columns) =
                            (checked_size(rows.as_int()?)?, checked_size(columns.as_int()?)?);
                        value = value.with_dimensions(rows, columns, self.current())?;
                    }
                    _ => fail!("a matrix is declared with two dimensions that are not negative"),
                }
                self.declare(name, value)?;
                places.push(name.into());
            }
        }
        Ok(places)
    }

    fn initial(&mut self, kind: Declared, name: Name) -> Outcome<Value> {
        Ok(match kind {
            Declared::Builtin(Type::Map) => {
                let source = self.ring()?;
                Value::Map(Rc::new(Map {
                    source_name: self.ring_name(),
                    images: vec![source.zero()],
                    source,
                }))
            }
            Declared::Builtin(Type::Proc) => {
                let body = Body::Missing(
                    ErrorKind::Script,
                    format!("the procedure `{}` has no body", self.text(name)),
                );
                Value::Proc(Rc::new(Procedure {
                    name: self.text(name),
                    package: self.package,
                    body,
                }))
            }
            Declared::Builtin(Type::Package) => Value::Package(self.add_package(self.text(name))),
            Declared::Builtin(kind) => Value::initial(kind, self.current())?,
            Declared::QuotientRing => Value::None,
            Declared::Record(symbol) => match self.record_types.get(&self.text(symbol)) {
                Some(kind) => self.new_record(kind)?,
                None if is_foreign_type(&self.text(symbol)) => {
                    refuse!("the type `{}`", self.text(symbol))
                }
                None => fail!("`{}` is not a type", self.text(symbol)),
            },
        })
    }

    /// `box(3)`, which is what the assignment of the type `box` makes of its argument.
    pub(super) fn cast_to_record(
        &mut self,
        kind: &Rc<RecordType>,
        arguments: &[Expr],
    ) -> Outcome<Value> {
        let (record, given) = (self.new_record(kind)?, self.evaluate_joined(arguments)?);
        record.assigned(self.converted_for(&record, given)?, self.current())
    }

    fn new_record(&self, kind: &Rc<RecordType>) -> Outcome<Value> {
        let member = |(_, type_name): &(String, String)| match (
            Type::from_name(type_name),
            self.record_types.get(&**type_name),
        ) {
            (Some(builtin), _) if !builtin.belongs_to_ring() => {
                Ok((Value::initial(builtin, None)?, None))
            }
            (None, Some(inner)) => Ok((self.new_record(inner)?, None)),
            (None, None) if is_foreign_type(type_name) => refuse!("the type `{type_name}`"),
            _ => Ok((Value::None, None)),
        };
        let members = kind.members.iter().map(member).collect::<Outcome<_>>()?;
        Ok(Value::Record(Rc::new(Record { kind: kind.clone(), members })))
    }

    /// Declares a parameter with the next argument; `#` takes all that are left.
    pub(super) fn parameter(&mut self, declaration: &Declaration) -> Outcome<()> {
        for (target, _) in &declaration.names {
            let name = self.single_name(target)?;
            let Some(frame) = self.frames.last_mut() else {
                fail!("`parameter` stands outside a procedure")
            };
            let argument = match name.symbol {
                Symbol::ARGUMENTS => Some(Value::several(frame.arguments.drain(..).collect())),
                _ => frame.arguments.pop_front(),
            };
            let Some(argument) = argument else {
                fail!("the argument `{}` is missing", self.text(name))
            };

            let value = match declaration.kind {
                Declared::Builtin(kind) if kind == argument.kind() && kind != Type::Def => argument,
                Declared::Builtin(kind)
                    if argument.kind() == Type::None
                        && name.symbol != Symbol::ARGUMENTS
                        && !matches!(kind, Type::Def | Type::List) =>
                {
                    fail!("the argument `{}` has no value", self.text(name))
                }
                Declared::Builtin(Type::Ring) | Declared::QuotientRing => {
                    Value::Ring(argument.as_ring()?)
                }
                kind => {
                    let initial = self.initial(kind, name)?;
                    initial.assigned(self.converted_for(&initial, argument)?, self.current())?
                }
            };
            self.declare(name, value)?;
        }
        Ok(())
    }
}
