//! Questions about names, and moves between packages.

use std::fmt::Write;
use std::rc::Rc;

use super::{Native, NativeCall, kernel, syntactic};
use crate::algebra::BaseRing;
use crate::code::{Expr, PackageId, SystemVariable};
use crate::error::{Outcome, fail, refuse};
use crate::machine::natives::PREDEFINED;
use crate::machine::{Binding, Designation, Machine, Name};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    syntactic("defined", defined),
    syntactic("typeof", type_of),
    syntactic("nameof", name_of),
    syntactic("exportto", export_to),
    syntactic("importfrom", import_from),
    syntactic("listvar", list_variables),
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
        && call.machine.binding(name.into()).is_none()
    {
        return Ok(Value::Int(0));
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
        Expr::Index(..) => Some(call.machine.entry_or_nothing(expression)?),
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

fn list_variables(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let word = match call.expressions {
        [] => None,
        [Expr::Name(name)] => Some(call.machine.text(*name)),
        [Expr::System(SystemVariable::Basering)] => Some(call.machine.ring_name()),
        _ => refuse!("this form of `listvar`"),
    };
    let machine = &*call.machine;
    let all = machine.bindings();
    if let Some(word @ ("all" | "package" | "proc")) = word.as_deref() {
        refuse!("`listvar({word})`");
    }
    let kind = word.as_deref().and_then(Type::from_name);
    let named = word.as_ref().filter(|_| kind.is_none());
    let mut text = String::new();
    for (name, binding) in &all {
        let own = binding.value.kind();
        let is_listed = match (kind, named) {
            (Some(kind), _) => {
                own == kind
                    && binding
                        .ring
                        .as_ref()
                        .is_none_or(|_| machine.current().is_some_and(|ring| binding.is_of(ring)))
            }
            (_, Some(wanted)) => name == wanted,
            _ => {
                binding.ring.is_none()
                    && binding.package == PackageId::TOP
                    && !matches!(own, Type::Proc | Type::Package)
            }
        };
        if !is_listed {
            continue;
        }
        if own == Type::Package && named.is_some() {
            refuse!("`listvar` of a package");
        }
        text += &summary(machine, "// ", name, binding);
        if let Value::Ring(ring) = binding.value.plain()
            && kind.is_none()
            && (named.is_some() || machine.is_current(ring) && *name == machine.ring_name())
        {
            let prefix = if named.is_some() { "// " } else { "//      " };
            text.extend(
                all.iter()
                    .filter(|(_, inner)| inner.is_of(ring))
                    .map(|(name, inner)| summary(machine, prefix, name, inner)),
            );
        }
    }
    if let Some(name) = named.filter(|_| text.is_empty()) {
        fail!("`{name}` is not defined");
    }
    call.machine.print(&text);
    Ok(Value::None)
}

/// One line of `listvar`.
fn summary(machine: &Machine<'_>, prefix: &str, name: &str, binding: &Binding) -> String {
    let value = binding.value.plain();
    let is_basering =
        |ring: &Rc<BaseRing>| machine.is_current(ring) && name == &*machine.ring_name();
    let star = if matches!(value, Value::Ring(ring) if is_basering(ring)) { "*" } else { "" };
    let kind = if matches!(value, Value::None) { "def" } else { value.type_name() };
    let mut line = format!("{prefix}{name:<30} [{}]  {star}{kind}", binding.level);
    _ = match value {
        Value::Int(int) => write!(line, " {int}"),
        Value::String(text) => {
            match text.lines().next().unwrap_or("").chars().take(20).collect::<String>() {
                whole if whole == **text => write!(line, " {whole}"),
                start => write!(line, " {start}..., {} char(s)", text.len()),
            }
        }
        Value::IntVec(entries) => write!(line, " ({})", entries.len()),
        Value::IntMat(matrix) => write!(line, " {}", matrix.shape()),
        Value::Matrix(matrix) => write!(line, " {}", matrix.shape()),
        Value::Ideal(generators) | Value::Module(generators) => {
            let mark = if generators.is_standard { " (SB)" } else { "" };
            let rank = if value.holds_vectors() {
                format!(", rk {}", generators.rank)
            } else {
                String::new()
            };
            write!(line, "{mark}{rank}, {} generator(s)", generators.items.len())
        }
        Value::Map(map) => write!(line, " from {}", map.source_name),
        Value::List(items) => write!(line, ", size: {}", items.len()),
        Value::Ring(ring) if machine.is_current(ring) && star.is_empty() => write!(line, "(*)"),
        _ => Ok(()),
    };
    line + "\n"
}
