//! Questions about names, and moves between packages.

use std::rc::Rc;

use super::{Native, NativeCall, kernel, syntactic};
use crate::code::{Expr, PackageId, SystemVariable};
use crate::error::{Outcome, refuse};
use crate::machine::natives::PREDEFINED;
use crate::machine::{Binding, Designation, Name, PastTheEnd};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    syntactic("defined", defined),
    syntactic("typeof", type_of),
    syntactic("nameof", name_of),
    syntactic("exportto", export_to),
    syntactic("importfrom", import_from),
    kernel("names", names),
    kernel("reservedName", |call| match call.count() {
        0 => refuse!("the list of `reservedName()`"),
        _ => Ok(lasker_analysis::builtins::lookup(call.text(0)?)
            .is_some_and(|entry| entry.is_reserved())
            .into()),
    }),
];

/// The level of a variable, from 1; -1 for any other value; 0 for nothing.
fn defined(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let expression = call.expression(0)?;
    if let Expr::System(SystemVariable::Basering) = expression {
        return Ok(call.machine.ring_level().map_or(0, |level| level + 1).into());
    }
    if let Expr::Path(package, _) = expression
        && let Expr::Name(name) = **package
    {
        call.machine.load_on_demand(name.into())?;
        if call.machine.binding(name.into()).is_none() {
            return Ok(Value::Int(0));
        }
    }
    Ok(match call.machine.designate(expression)? {
        Designation::Names(names) if names.len() == 1 => match call.machine.binding(names[0]) {
            Some(binding) => (binding.level + 1).into(),
            None => Value::Int(-i64::from(call.machine.meaning(names[0])?.is_some())),
        },
        _ => Value::Int(-1),
    })
}

fn type_of(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let expression = call.expression(0)?;
    let value = match expression {
        Expr::System(SystemVariable::Basering) => call.ring().ok().map(Value::Ring),
        Expr::System(SystemVariable::Last) => {
            Some(call.evaluate(0)?).filter(|last| last.kind() != Type::None)
        }
        Expr::Index(..) => Some(call.machine.evaluate_or(expression, PastTheEnd::Nothing)?),
        _ => match call.machine.designate(expression)? {
            Designation::Names(names) if names.len() == 1 => call.machine.meaning(names[0])?,
            other => Some(call.machine.resolve(other)?),
        },
    };
    Ok(match &value {
        Some(Value::Several(values)) => {
            Value::several(values.iter().map(|value| value.type_name().into()).collect())
        }
        Some(value) => value.type_name().into(),
        None => "?unknown type?".into(),
    })
}

fn name_of(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let name: Rc<str> = match call.expression(0)? {
        Expr::System(SystemVariable::Basering) => call.machine.ring_name(),
        expression => match call.machine.designate(expression)? {
            Designation::Names(names) if names.len() == 1 => call.machine.text(names[0]),
            Designation::Value(Value::Package(package)) => {
                call.machine.package_name(package).clone()
            }
            // What `preimage` gives for a map.
            Designation::Value(annotated) => {
                annotated.attribute("name").map_or(Ok(""), Value::as_str)?.into()
            }
            _ => "".into(),
        },
    };
    Ok((&*name).into())
}

fn package(call: &mut NativeCall<'_, '_>) -> Outcome<PackageId> {
    match call.evaluate(0)? {
        Value::Package(package) => Ok(package),
        other => Err(other.is_not("a package")),
    }
}

fn export_to(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let package = package(call)?;
    for expression in &call.expressions[1..] {
        call.machine
            .names(expression)?
            .into_iter()
            .try_for_each(|name| call.machine.export(name, package))?;
    }
    Ok(Value::None)
}

fn import_from(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (package, name) = (Some(package(call)?), call.machine.single_name(call.expression(1)?)?);
    let value = call.machine.value(Name { package, ..name })?;
    call.machine.declare(name, value).map(|()| Value::None)
}

fn names(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let level = call.machine.level();
    let is_listed = |binding: &Binding| match call.values.first().map(Value::plain) {
        Some(Value::Ring(ring)) => binding.is_of(ring),
        _ if binding.ring.is_some() => false,
        Some(Value::Package(package)) => binding.package == *package,
        Some(Value::Int(level)) => {
            binding.level as i64 == *level && (*level > 0 || binding.package == PackageId::TOP)
        }
        _ => {
            binding.level == level && level > 0
                || binding.level == 0 && binding.package == PackageId::TOP
        }
    };
    let listed = call.machine.bindings().into_iter().filter(|(_, binding)| is_listed(binding));
    let own: Vec<Value> = listed.map(|(name, _)| (&*name).into()).collect();
    let lists_top = matches!(
        call.values.first().map(Value::plain),
        None | Some(Value::Int(0) | Value::Package(PackageId::TOP))
    );
    let mut is_left = |name: &&&str| {
        let name = call.machine.intern(name).into();
        call.machine.binding(name).is_some_and(|binding| binding.serial == 0)
    };
    let predefined =
        PREDEFINED.iter().filter(|name| lists_top && is_left(name)).map(|&name| name.into());
    Ok(Value::list(own.into_iter().chain(predefined)))
}
