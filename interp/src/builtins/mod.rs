//! The commands and procedures that Lasker implements itself.
//!
//! The table of built-ins chooses an overload and converts the arguments, so an implementation
//! only reads them. A name of the table that has no implementation here is refused.

mod arguments;
mod attributes;
mod bases;
mod casts;
mod coefficients;
mod control;
mod decomposition;
mod ehv;
mod factors;
mod generators;
mod integers;
mod invariants;
mod linear;
mod lists;
mod matrices;
mod names;
mod points;
mod polynomials;
mod resolutions;
mod ring_lists;
mod rings;
mod series;
mod system;
mod text;

use std::rc::Rc;
use std::sync::LazyLock;

use itertools::Itertools;
use lasker_analysis::builtins::{self as table, Mismatch, Parameter};
use lasker_engine::Field;
use rustc_hash::FxHashMap;

use self::arguments::Call;
use crate::algebra::Coefficients;
use crate::code::{Body, Expr, Procedure};
use crate::error::{Outcome, fail};
use crate::machine::{Machine, PackageId};
use crate::values::{Type, Value};

const ALL: &[&[Native]] = &[
    attributes::NATIVES,
    bases::NATIVES,
    casts::NATIVES,
    coefficients::NATIVES,
    control::NATIVES,
    decomposition::NATIVES,
    ehv::NATIVES,
    factors::NATIVES,
    generators::NATIVES,
    integers::NATIVES,
    invariants::NATIVES,
    linear::NATIVES,
    lists::NATIVES,
    matrices::NATIVES,
    names::NATIVES,
    points::NATIVES,
    polynomials::NATIVES,
    resolutions::NATIVES,
    ring_lists::NATIVES,
    rings::NATIVES,
    series::NATIVES,
    system::NATIVES,
    text::NATIVES,
];

type Run = fn(&mut Call<'_, '_>) -> Outcome<Value>;

pub(crate) struct Native {
    pub name: &'static str,
    home: Home,
    arguments: Arguments,
    run: Run,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Home {
    /// A reserved word.
    Kernel,
    /// A procedure that is defined from the start.
    Standard,
    /// A procedure that Singular lacks. It has a meaning only where it is called.
    Extra,
    /// It stands in for the procedure of this library.
    Library(&'static str),
    /// The same, but only where that library is not installed.
    Substitute(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
enum Arguments {
    /// Converted for an overload of the table.
    Converted,
    AsGiven,
    Unevaluated,
}

const fn kernel(name: &'static str, run: Run) -> Native {
    Native { name, home: Home::Kernel, arguments: Arguments::Converted, run }
}

/// A command that takes values of any type.
const fn untyped(name: &'static str, run: Run) -> Native {
    Native { arguments: Arguments::AsGiven, ..kernel(name, run) }
}

/// A command that evaluates its arguments itself, since some are names.
const fn syntactic(name: &'static str, run: Run) -> Native {
    Native { arguments: Arguments::Unevaluated, ..kernel(name, run) }
}

const fn standard(name: &'static str, run: Run) -> Native {
    Native { home: Home::Standard, ..untyped(name, run) }
}

const fn library(file: &'static str, name: &'static str, run: Run) -> Native {
    Native { home: Home::Library(file), ..untyped(name, run) }
}

const fn substitute(file: &'static str, name: &'static str, run: Run) -> Native {
    Native { home: Home::Substitute(file), ..untyped(name, run) }
}

fn find(home: Home, name: &str) -> Option<&'static Native> {
    static BY_NAME: LazyLock<FxHashMap<&str, Vec<&Native>>> = LazyLock::new(|| {
        ALL.iter().copied().flatten().into_group_map_by(|native| native.name).into_iter().collect()
    });
    BY_NAME.get(name)?.iter().copied().find(|native| native.home == home)
}

/// The implementation of a reserved word.
pub(crate) fn command(name: &str) -> Option<&'static Native> {
    find(Home::Kernel, name)
}

pub(crate) fn extra(name: &str) -> Option<&'static Native> {
    find(Home::Extra, name)
}

/// The procedures of a library that the engine answers.
pub(crate) fn of_library(file: &str, is_installed: bool) -> impl Iterator<Item = &'static Native> {
    ALL.iter().copied().flatten().filter(move |native| match native.home {
        Home::Library(own) => own == file,
        Home::Substitute(own) => own == file && !is_installed,
        _ => false,
    })
}

/// The global names at the start, the last declared first.
#[rustfmt::skip]
const PREDEFINED: &[&str] = &[
    "create_ring", "min", "max", "datetime", "weightKB", "fprintf", "printf", "sprintf",
    "quotient4", "quotient5", "quotient3", "quotient2", "quotient1", "quot", "res", "groebner",
    "qslimgb", "hilbRing", "par2varRing", "quotientList", "stdhilb", "stdfglm", "Standard", "Float",
    "crossprod", "ZZ", "QQ", "Top",
];

/// The value that an ordinary name has at the start.
pub(crate) fn predefined(name: &str) -> Option<Value> {
    Some(match name {
        "Top" => Value::Package(PackageId::TOP),
        "Standard" => Value::Package(PackageId::STANDARD),
        "QQ" => Value::Domain(Some(Rc::new(Coefficients::prime(Field::Rationals)))),
        "ZZ" => Value::Domain(None),
        _ => {
            let body = match find(Home::Standard, name) {
                Some(native) => Body::Native(native),
                None if PREDEFINED.contains(&name) => Body::Missing(
                    crate::ErrorKind::Unsupported,
                    format!("`{name}` is not supported"),
                ),
                None => return None,
            };
            Value::Proc(Rc::new(Procedure {
                name: name.into(),
                package: PackageId::STANDARD,
                body,
            }))
        }
    })
}

pub(crate) fn call(
    machine: &mut Machine<'_>,
    native: &'static Native,
    expressions: &[Expr],
) -> Outcome<Value> {
    let mut values = match native.arguments {
        Arguments::Unevaluated => Vec::new(),
        _ => machine.evaluate_all(expressions)?,
    };
    if expressions.len() == 1 && values.len() > 1 && applies_to_each(native) {
        let each = values.into_iter().map(|value| call(machine, native, &[Expr::Constant(value)]));
        return Ok(Value::several(each.try_collect()?));
    }
    if native.home == Home::Kernel
        && let Some(result) = machine.overloaded(native.name, &values)?
    {
        return Ok(result);
    }
    if native.arguments == Arguments::Converted {
        if values.len() > expressions.len() && !takes(native, values.len()) {
            // What a list in the last place has too many is dropped.
            values.truncate(expressions.len());
        }
        convert(machine, native.name, &mut values)?;
    }
    (native.run)(&mut Call { machine, name: native.name, values, expressions })
}

/// Whether a command takes an expression list, as in `lead(I[1..3])`, one value at a time.
fn applies_to_each(native: &Native) -> bool {
    native.home == Home::Kernel && takes(native, 1) && !takes(native, 3)
}

/// Whether some overload has this many parameters.
fn takes(native: &Native, count: usize) -> bool {
    let entry = table::lookup(native.name);
    entry.is_some_and(|entry| entry.choose(&vec![Type::Def; count]) != Err(Mismatch::Count))
}

fn convert(machine: &Machine<'_>, name: &str, values: &mut [Value]) -> Outcome<()> {
    let kinds = values.iter().map(Value::kind).collect_vec();
    let Some(overload) = table::lookup(name).and_then(|entry| entry.choose(&kinds).ok()) else {
        fail!("`{name}` does not take ({})", values.iter().map(Value::type_name).join(", "));
    };
    for (index, value) in values.iter_mut().enumerate() {
        if let Some(Parameter::Value(wanted)) =
            overload.parameter(index).filter(|_| kinds[index] != Type::Def)
        {
            *value = value.convert(wanted, machine.current())?;
        }
    }
    Ok(())
}
