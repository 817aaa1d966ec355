//! `listvar`, which prints a line for each variable.

use std::fmt::Write;
use std::rc::Rc;

use super::{Native, NativeCall, syntactic};
use crate::algebra::BaseRing;
use crate::code::{Expr, PackageId, SystemVariable};
use crate::error::{Outcome, fail, refuse};
use crate::machine::natives::PREDEFINED;
use crate::machine::{Binding, Machine, Name};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[syntactic("listvar", |call| {
    let word = match call.expressions {
        [] => None,
        [Expr::Name(name)] => Some(call.machine.text(*name)),
        [Expr::System(SystemVariable::Basering)] => Some(call.machine.ring_name()),
        _ => refuse!("this form of `listvar`"),
    };
    let text = match word.as_deref() {
        None => of_top(call.machine, |ring| call.machine.is_current(ring)),
        Some("all") => of_top(call.machine, |_| true),
        Some(word) => match Type::from_name(word) {
            Some(kind) => of_type(call, kind),
            None => of_name(call.machine, word)?,
        },
    };
    call.machine.print(&text);
    Ok(Value::None)
})];

/// The variables of no ring and no library, and below each ring that `is_opened` its own.
fn of_top(machine: &Machine<'_>, is_opened: impl Fn(&Rc<BaseRing>) -> bool) -> String {
    let mut text = String::new();
    for (name, binding) in machine.bindings() {
        let is_listed = binding.ring.is_none()
            && binding.package == PackageId::TOP
            && !matches!(binding.value.kind(), Type::Proc | Type::Package);
        if !is_listed {
            continue;
        }
        text += &summary(machine, "// ", &name, binding);
        if let Value::Ring(ring) = binding.value.plain()
            && is_opened(ring)
            && (!machine.is_current(ring) || name == machine.ring_name())
        {
            text += &of_ring(machine, "//      ", ring);
        }
    }
    text
}

fn of_ring(machine: &Machine<'_>, prefix: &str, ring: &BaseRing) -> String {
    let own = machine.bindings().into_iter().filter(|(_, binding)| binding.is_of(ring));
    own.map(|(name, binding)| summary(machine, prefix, &name, binding)).collect()
}

fn of_type(call: &mut NativeCall<'_, '_>, kind: Type) -> String {
    let predefined: Vec<Name> =
        PREDEFINED.iter().map(|name| call.machine.intern(name).into()).collect();
    let machine = &*call.machine;
    let predefined = predefined.into_iter().filter_map(|name| {
        machine.binding(name).filter(|it| it.serial == 0).map(|it| (machine.text(name), it))
    });
    let is_listed = |binding: &Binding| match binding.ring {
        Some(_) => machine.current().is_some_and(|ring| binding.is_of(ring)),
        None => binding.level > 0 || binding.package == PackageId::TOP,
    };
    let all = machine.bindings().into_iter().chain(predefined);
    all.filter(|(_, binding)| binding.value.kind() == kind && is_listed(binding))
        .map(|(name, binding)| summary(machine, "// ", &name, binding))
        .collect()
}

fn of_name(machine: &Machine<'_>, wanted: &str) -> Outcome<String> {
    let mut text = String::new();
    for (name, binding) in machine.bindings().into_iter().filter(|(name, _)| **name == *wanted) {
        text += &summary(machine, "// ", &name, binding);
        match binding.value.plain() {
            Value::Package(_) => refuse!("`listvar` of a package"),
            Value::Ring(ring) => text += &of_ring(machine, "// ", ring),
            _ => {}
        }
    }
    if text.is_empty() {
        fail!("`{wanted}` is not defined");
    }
    Ok(text)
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
        Value::Proc(procedure) => match machine.library_of(procedure.package) {
            Some(library) => write!(line, " from {library}"),
            None => Ok(()),
        },
        Value::Package(package) => match machine.library_of(*package) {
            Some(library) => write!(line, " {name} (S,{library})"),
            None if *package == PackageId::TOP => write!(line, " {name} (T)"),
            None => write!(line, " {name} (N)"),
        },
        Value::Map(map) => write!(line, " from {}", map.source_name),
        Value::List(items) => write!(line, ", size: {}", items.len()),
        Value::Ring(ring) if machine.is_current(ring) && star.is_empty() => write!(line, "(*)"),
        _ => Ok(()),
    };
    line + "\n"
}
