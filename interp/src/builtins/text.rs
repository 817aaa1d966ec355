//! Strings and formatted output.

use std::rc::Rc;

use super::{Native, NativeCall, kernel, standard, syntactic};
use crate::algebra::Grid;
use crate::error::{Outcome, fail};
use crate::machine::Machine;
use crate::printing::betti_table;
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    syntactic("string", string),
    syntactic("print", print),
    syntactic("dbprint", dbprint),
    kernel("find", find),
    standard("sprintf", |call| Ok(formatted(call, 0)?.into())),
    standard("printf", |call| {
        let text = formatted(call, 0)?;
        call.machine.print_line(&text);
        Ok(Value::None)
    }),
];

#[derive(Clone, Copy, PartialEq)]
enum Text {
    Printed,
    OfString,
}

/// The arguments, with their names. These commands take a name that is not defined, too.
fn labelled(call: &mut NativeCall<'_, '_>, text: Text) -> Outcome<Vec<(Value, Rc<str>)>> {
    let is_printed = text == Text::Printed;
    let undefined =
        |name: &str| Some(if is_printed { format!("`{name}`").into() } else { "".into() });
    let values = call.machine.labelled_all(call.expressions, undefined)?.into_iter();
    values
        .map(|(value, name)| {
            let value = call.machine.observed(value);
            call.machine.see_texts(std::slice::from_ref(&value))?;
            Ok((call.machine.with_own_texts(&value, is_printed)?, name))
        })
        .collect()
}

fn string(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let values = labelled(call, Text::OfString)?;
    let texts = values.iter().map(|(value, _)| call.machine.printer().string(value));
    Ok(texts.collect::<String>().into())
}

fn print(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    match &labelled(call, Text::Printed)?[..] {
        [(value, name)] => Ok(call.machine.printer().printed(value, name).into()),
        values if call.expressions.len() == 1 => {
            let texts =
                values.iter().map(|(value, name)| call.machine.printer().printed(value, name));
            Ok(Value::several(texts.map(|text| (text + "\n").into()).collect()))
        }
        [(value, name), (format, _)] => {
            Ok(in_format(call.machine, value, name, format.as_str()?)?.into())
        }
        _ => fail!("`print` takes a value, and perhaps a format"),
    }
}

fn in_format(machine: &Machine<'_>, value: &Value, name: &str, format: &str) -> Outcome<String> {
    let printer = machine.printer();
    Ok(match format {
        "%s" | "%l" => printer.joined(value, ",", format == "%l"),
        "%2s" | "%2l" => printer.joined(value, ",\n", format == "%2l") + "\n",
        "%;" => printer.shown(value, name) + "\n",
        "%t" => printer.described(value, name),
        "%p" => printer.printed(value, name),
        "%b" | "betti" if value.kind() == Type::IntMat => {
            let Grid { rows, columns, .. } = value.to_big_matrix()?;
            let shift = value.attribute("rowShift").map_or(Ok(0), Value::as_int)?;
            betti_table(&Grid { rows, columns, entries: value.to_ints()? }, shift)
        }
        // Singular passes over a format that it does not know, but for a 2 in its second place.
        _ if format.len() == 3 && format.as_bytes()[1] == b'2' => {
            printer.joined(value, ",\n", false) + "\n"
        }
        _ => printer.string(value),
    })
}

/// The text of `sprintf`, whose format is the argument `first`. A single list holds the values.
pub(super) fn formatted(call: &mut NativeCall<'_, '_>, first: usize) -> Outcome<String> {
    call.machine.see_texts(&call.values)?;
    let mut rest = call.text(first)?;
    let values = match &call.values[first + 1..] {
        [single] if single.kind() == Type::List => single.to_list()?.to_vec(),
        values => values.to_vec(),
    };
    let (mut text, mut values) = (String::new(), values.iter());
    while let Some((before, _)) = rest.split_once('%') {
        text.push_str(before);
        rest = &rest[before.len()..];
        let formats = ["%s", "%2s", "%l", "%2l", "%;", "%t", "%p", "%b", "%n", "%2"];
        let format = formats.into_iter().find(|format| rest.starts_with(format)).unwrap_or("%");
        rest = &rest[format.len()..];
        match format {
            "%n" | "%2" => text.push('\n'),
            "%" => text.push('%'),
            _ => match values.next() {
                Some(value) => text += &in_format(call.machine, value, "_", format)?,
                None => text.push_str(format),
            },
        }
    }
    Ok(text + rest)
}

fn dbprint(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let values = labelled(call, Text::Printed)?;
    let (is_shown, values) = match &values[..] {
        [(Value::Int(level), _), rest @ ..] if !rest.is_empty() => (*level > 0, rest),
        all => (call.machine.settings.print_level > call.machine.level() as i64, all),
    };
    for (value, name) in values.iter().filter(|_| is_shown) {
        call.machine.print_line(&call.machine.printer().printed(value, name));
    }
    Ok(Value::None)
}

fn find(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (text, wanted) = (call.text(0)?.as_bytes(), call.text(1)?.as_bytes());
    let start =
        if call.count() > 2 { crate::values::position(call.int(2)?, text.len())? } else { 0 };
    Ok((start..=text.len())
        .find(|&at| text[at..].starts_with(wanted))
        .map_or(0, |at| at + 1)
        .into())
}
