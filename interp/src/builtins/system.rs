//! `system` and `memory`: questions about the program, and commands that have no word of their own.

use std::rc::Rc;

use super::{Native, NativeCall, kernel};
use crate::error::{Outcome, mistake, refuse};
use crate::values::Value;

pub(super) const NATIVES: &[Native] = &[kernel("system", system), kernel("memory", memory)];

fn memory(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    match (call.int(0)?, call.machine.host.memory_in_use()) {
        (0..=2, Some(bytes)) => Ok(lasker_engine::IBig::from(bytes).into()),
        _ => refuse!("this use of `memory`"),
    }
}

/// Only what stays inside the interpreter.
fn system(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    match (call.text(0)?, call.count()) {
        ("--ticks-per-sec", 2) => call.machine.settings.ticks_per_second = int_option(call)?,
        // The least time that `timer = 1;` reports, and the switch for Singular's notices.
        ("--min-time" | "--no-warn", 2) => {}
        ("--ticks-per-sec", 1) => return Ok(call.machine.settings.ticks_per_second.into()),
        ("random" | "--random", 2) => call.machine.settings.seed = int_option(call)?,
        ("random" | "--random", 1) => return Ok(call.machine.settings.seed.into()),
        ("content", 2) => {
            if call.ring()?.is_algebraic() {
                call.makes_choice();
            }
            return call.value(1)?.map_elements(&mut |element| call.ring()?.primitive(element));
        }
        ("flatten", 2) => {
            let entries = call.matrix(1)?.transposed().entries;
            return Ok(Value::SparseMatrix(Rc::new(crate::algebra::Grid::single_column(entries))));
        }
        ("install", 5) => {
            let (kind, operation) = (call.text(1)?.to_owned(), call.text(2)?.to_owned());
            call.machine.install(&kind, &operation, call.values[3].clone(), call.size(4)?)?;
        }
        // Libraries ask for their debugging switches. What the environment holds stays hidden.
        ("getenv", 2) if std::env::var_os(call.text(1)?).is_none() => return Ok("".into()),
        ("pcvMinDeg", 2) => {
            let (ring, matrix) = (call.ring()?, call.matrix(1)?);
            let monomials = matrix.entries.iter().flat_map(|entry| ring.monomials(entry));
            return Ok(monomials.map(|it| it.total_degree()).min().unwrap_or(-1).into());
        }
        ("HC", 1) => return Ok(call.machine.settings.corner_degree.into()),
        // Libraries split their work by this number, and no output may depend on the machine.
        ("cpu" | "--cpus" | "--threads" | "--flint-threads", 1) => return Ok(Value::Int(1)),
        ("--cpus" | "--threads" | "--flint-threads", 2) => {}
        // Scripts choose by it between the old and the new `sat`, among others.
        ("version", 1) => return Ok(Value::Int(44105)),
        ("with", 2) => return Ok((call.text(1)? == "Namespaces").into()),
        ("nblocks", _) => return Ok(call.ring()?.blocks.len().into()),
        (what, _) => refuse!("`system(\"{what}\")`"),
    }
    Ok(Value::None)
}

/// The value of a command-line option, which may be given as a string.
fn int_option(call: &NativeCall<'_, '_>) -> Outcome<i64> {
    match call.text(1) {
        Ok(text) => text.trim().parse().map_err(|_| mistake!("`{text}` is not an integer")),
        Err(_) => call.int(1),
    }
}
