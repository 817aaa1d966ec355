//! Commands that steer the interpreter: errors, options, libraries, `apply` and `newstruct`.

use std::rc::Rc;

use itertools::Itertools;

use super::{Native, NativeCall, kernel, syntactic, untyped};
use crate::code::{Expr, SystemVariable};
use crate::error::{ErrorKind, Outcome, Stop, fail, mistake, refuse};
use crate::machine::{Visibility, is_foreign_type};
use crate::values::{RecordType, Step, Type, Value};

pub(super) const NATIVES: &[Native] = &[
    kernel("ERROR", |call| Err(Stop::raised(call.text(0)?))),
    syntactic("ASSUME", assume),
    syntactic("option", option),
    syntactic("apply", apply),
    untyped("execute", |_| fail!("`execute` is a statement of its own, with one string")),
    kernel("load", load),
    untyped("branchTo", |call| {
        let Some((callee, types)) = call.values.split_last() else { return Err(call.too_few()) };
        let types: Vec<&str> = types.iter().map(Value::as_str).try_collect()?;
        call.machine.branch_to(&types, callee).map(|()| Value::None)
    }),
    kernel("newstruct", newstruct),
    // Only inside `quote` does it differ from its argument.
    untyped("eval", |call| Ok(Value::several(std::mem::take(&mut call.values)))),
];

fn load(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let name = call.text(0)?.to_owned();
    match call.values.get(1).map(Value::as_str).transpose()? {
        None => call.machine.load(&name, Visibility::InPackage)?,
        Some("with") => call.machine.load(&name, Visibility::Everywhere)?,
        Some("try") => call.machine.try_to_load(&name)?,
        Some(other) => fail!("`load` takes \"with\" or \"try\", not \"{other}\""),
    }
    Ok(Value::None)
}

fn assume(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let name = call.machine.intern("assumeLevel").into();
    let threshold =
        call.machine.binding(name).and_then(|binding| binding.value.as_int().ok()).unwrap_or(0);
    if call.evaluate(0)?.as_int()? <= threshold && call.evaluate(1)?.as_int()? == 0 {
        return Err(Stop::new(ErrorKind::Assumption, "this `ASSUME` does not hold".to_owned()));
    }
    Ok(Value::None)
}

fn option(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if call.expressions.is_empty() {
        let names = call.machine.settings.option_names().join(" ");
        return Ok(format!("//options: {}", if names.is_empty() { "none" } else { &names }).into());
    }
    for (index, expression) in call.expressions.iter().enumerate() {
        let word = match expression {
            Expr::Name(name)
                if call
                    .machine
                    .binding((*name).into())
                    .is_none_or(|b| b.value.kind() != Type::String) =>
            {
                call.machine.text(*name)
            }
            Expr::System(SystemVariable::DegreeBound) => "degBound".into(),
            Expr::System(SystemVariable::MultiplicityBound) => "multBound".into(),
            _ => call.evaluate(index)?.as_str()?.into(),
        };
        let options = call.machine.settings.options;
        match &*word {
            "get" => return Ok(Value::int_vector([options as i64, (options >> 32) as i64])),
            "set" => {
                let [low, high] = call.evaluate(index + 1)?.to_ints()?[..] else {
                    fail!("`option(set, …)` takes what `option(get)` gave")
                };
                call.machine.settings.options = u64::from(low as u32) | (high as u64) << 32;
                break;
            }
            "none" => call.machine.settings.options = 0,
            _ => {
                let settings = &mut call.machine.settings;
                if !settings.set_option(&word, true)
                    && !word.strip_prefix("no").is_some_and(|name| settings.set_option(name, false))
                {
                    fail!("`{word}` is not an option");
                }
            }
        }
    }
    if call.machine.settings.has_option("prot") {
        call.machine.omit("the protocol of `option(prot)`");
    }
    Ok(Value::None)
}

fn apply(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (whole, function) = (call.evaluate(0)?, call.expression(1)?);
    let count = match whole.plain() {
        Value::Ideal(generators) | Value::Module(generators) => generators.items.len(),
        Value::List(items) => items.len(),
        Value::IntVec(entries) => entries.len(),
        other => refuse!("`apply` on a value of type `{}`", other.type_name()),
    };
    let command =
        if let Expr::Name(name) = function { call.machine.command_named(*name) } else { None };
    let callee = if command.is_none() { call.evaluate(1)? } else { Value::None };
    let mut results = Vec::new();
    for index in 1..=count {
        let item = whole.part(&Step::Item(index as i64), call.machine.current())?;
        match command {
            Some(native) => call.machine.call_native_with(native, item)?,
            None => call.machine.call_with(&callee, [item])?,
        }
        .spread_into(&mut results);
    }
    Ok(Value::several(results))
}

fn newstruct(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let types = &call.machine.record_types;
    let parent = match call.count() {
        3 => Some(
            types
                .get(call.text(1)?)
                .cloned()
                .ok_or_else(|| mistake!("the parent type is not defined"))?,
        ),
        _ => None,
    };
    let mut members = parent.as_ref().map(|parent| parent.members.clone()).unwrap_or_default();
    for member in call.text(call.count() - 1)?.split(',') {
        match member.split_whitespace().collect_vec()[..] {
            [kind, name]
                if Type::from_name(kind).is_some()
                    || types.contains_key(kind)
                    || kind == "qring"
                    || is_foreign_type(kind) =>
            {
                members
                    .push((name.to_owned(), if kind == "qring" { "ring" } else { kind }.to_owned()))
            }
            _ => fail!("`{}` is not a type and the name of a member", member.trim()),
        }
    }
    let name: Rc<str> = call.text(0)?.into();
    call.machine.record_types.insert(name.clone(), Rc::new(RecordType { name, parent, members }));
    Ok(Value::None)
}
