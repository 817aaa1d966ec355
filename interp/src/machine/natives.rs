//! Natives, which are the built-ins and library procedures that are written in Rust, and their calls.

use std::rc::Rc;
use std::sync::OnceLock;

use itertools::Itertools;
use lasker_analysis::builtins::{self as table, Latitude, Mismatch, Parameter, Uniqueness};
use lasker_engine::Field;
use rustc_hash::FxHashMap;

use super::prompt::heed_interrupt;
use super::{Machine, NativeCall, PastTheEnd};
use crate::algebra::Coefficients;
use crate::code::{Body, Expr, NativeId, PackageId, Procedure, Symbol};
use crate::error::{ErrorKind, Outcome, Stop, fail};
use crate::values::{Choice, Type, Value};

pub(crate) type Run = fn(&mut NativeCall<'_, '_>) -> Outcome<Value>;

pub(crate) struct Native {
    pub name: &'static str,
    home: Home,
    arguments: Arguments,
    run: Run,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Home {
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

pub(crate) const fn kernel(name: &'static str, run: Run) -> Native {
    Native { name, home: Home::Kernel, arguments: Arguments::Converted, run }
}

/// A command that takes values of any type.
pub(crate) const fn untyped(name: &'static str, run: Run) -> Native {
    Native { arguments: Arguments::AsGiven, ..kernel(name, run) }
}

/// A command that evaluates its arguments itself, since some are names.
pub(crate) const fn syntactic(name: &'static str, run: Run) -> Native {
    Native { arguments: Arguments::Unevaluated, ..kernel(name, run) }
}

pub(crate) const fn standard(name: &'static str, run: Run) -> Native {
    Native { home: Home::Standard, ..untyped(name, run) }
}

pub(crate) const fn library(file: &'static str, name: &'static str, run: Run) -> Native {
    Native { home: Home::Library(file), ..untyped(name, run) }
}

pub(crate) const fn substitute(file: &'static str, name: &'static str, run: Run) -> Native {
    Native { home: Home::Substitute(file), ..untyped(name, run) }
}

pub(crate) const fn extra(name: &'static str, run: Run) -> Native {
    Native { home: Home::Extra, ..untyped(name, run) }
}

/// The global names at the start, the last declared first.
#[rustfmt::skip]
pub(crate) const PREDEFINED: &[&str] = &[
    "create_ring", "min", "max", "datetime", "weightKB", "fprintf", "printf", "sprintf",
    "quotient4", "quotient5", "quotient3", "quotient2", "quotient1", "quot", "res", "groebner",
    "qslimgb", "hilbRing", "par2varRing", "quotientList", "stdhilb", "stdfglm", "Standard", "Float",
    "crossprod", "ZZ", "QQ", "Top",
];

/// How choices pass through a native.
#[derive(Clone, Copy, Default)]
struct Description {
    uniqueness: Uniqueness,
    reads_file: bool,
    writes_file: bool,
}

/// The natives that a machine has.
pub(crate) struct Natives {
    all: Vec<&'static Native>,
    /// What the table of built-ins says of each, once it is called.
    descriptions: Vec<OnceLock<Description>>,
    by_name: FxHashMap<&'static str, Vec<NativeId>>,
}

impl FromIterator<&'static Native> for Natives {
    fn from_iter<I: IntoIterator<Item = &'static Native>>(natives: I) -> Self {
        let all = natives.into_iter().collect_vec();
        let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, native) in all.iter().enumerate() {
            by_name.entry(native.name).or_default().push(NativeId(index));
        }
        Self { descriptions: vec![OnceLock::new(); all.len()], all, by_name }
    }
}

impl Natives {
    pub(super) fn get(&self, id: NativeId) -> &'static Native {
        self.all[id.0]
    }

    pub(crate) fn find(&self, home: Home, name: &str) -> Option<NativeId> {
        self.by_name.get(name)?.iter().copied().find(|&id| self.get(id).home == home)
    }

    /// Those that stand in for procedures of a library.
    pub(crate) fn of_library(
        &self,
        file: &str,
        is_installed: bool,
    ) -> impl Iterator<Item = (NativeId, &'static Native)> {
        let all = self.all.iter().enumerate().map(|(index, &native)| (NativeId(index), native));
        all.filter(move |(_, native)| match native.home {
            Home::Library(own) => own == file,
            Home::Substitute(own) => own == file && !is_installed,
            _ => false,
        })
    }

    /// The value that an ordinary name has at the start.
    pub(super) fn predefined(&self, name: &str) -> Option<Value> {
        let body = match name {
            "Top" => return Some(Value::Package(PackageId::TOP)),
            "Standard" => return Some(Value::Package(PackageId::STANDARD)),
            "QQ" => {
                return Some(Value::Domain(Some(Rc::new(Coefficients::prime(Field::Rationals)))));
            }
            "ZZ" => return Some(Value::Domain(None)),
            _ => match self.find(Home::Standard, name) {
                Some(native) => Body::Native(native),
                None if PREDEFINED.contains(&name) => {
                    Body::Missing(ErrorKind::Unsupported, refusal_of(name))
                }
                None => return None,
            },
        };
        Some(Value::Proc(Rc::new(Procedure {
            name: name.into(),
            package: PackageId::STANDARD,
            body,
        })))
    }
}

/// The sentence for a built-in that has no native.
pub(super) fn refusal_of(name: &str) -> String {
    match name {
        "Float" => "a ring with floating-point coefficients is not supported".to_owned(),
        "nc_algebra" => "a non-commutative ring (`nc_algebra`) is not supported".to_owned(),
        _ => format!("`{name}` is not supported"),
    }
}

impl Machine<'_> {
    /// The native of a reserved word.
    pub(crate) fn command_named(&self, word: Symbol) -> Option<NativeId> {
        self.slots[word.index()].command
    }

    pub(super) fn call_command(&mut self, word: Symbol, expressions: &[Expr]) -> Outcome<Value> {
        match self.command_named(word) {
            Some(native) => self.call_native(native, expressions),
            None => Err(Stop::new(ErrorKind::Unsupported, refusal_of(&self.text(word)))),
        }
    }

    pub(crate) fn call_native_with(&mut self, id: NativeId, argument: Value) -> Outcome<Value> {
        self.holding([argument], |machine, held| machine.call_native(id, held))
    }

    pub(super) fn call_native(&mut self, id: NativeId, expressions: &[Expr]) -> Outcome<Value> {
        let native = self.natives.get(id);
        let mut values = match native.arguments {
            Arguments::Unevaluated => Vec::new(),
            _ => self.spread(expressions, PastTheEnd::Mistake)?,
        };
        if expressions.len() == 1 && values.len() > 1 && native.applies_to_each() {
            let each = values.into_iter().map(|value| self.call_native_with(id, value));
            return Ok(Value::several(each.try_collect()?));
        }
        if native.home == Home::Kernel
            && let Some(result) = self.overloaded(native.name, &values)?
        {
            return Ok(result);
        }
        let Description { mut uniqueness, reads_file, writes_file } =
            *self.natives.descriptions[id.0].get_or_init(|| native.description());
        if uniqueness.chooses == Some(Latitude::Basis)
            && values.iter().any(|it| it.kind() == Type::String)
        {
            // The string names one of Singular's methods, and not all of them sort.
            uniqueness.chooses = Some(Latitude::UnsortedBasis);
        }
        let inherited = self.see_arguments(native.name, uniqueness.sees, &mut values);
        self.rest_on(self.choices.files.filter(|_| reads_file));
        if native.arguments == Arguments::Converted {
            if values.len() > expressions.len() && !native.takes(values.len()) {
                // What a list in the last place has too many is dropped.
                values.truncate(expressions.len());
            }
            self.convert_arguments(native.name, &mut values)?;
        }
        let mut call = NativeCall {
            machine: self,
            name: native.name,
            values,
            expressions,
            chooses: uniqueness.chooses.is_some(),
            inherited: inherited.as_ref().map(|mark| mark.choice),
        };
        // A procedure that stands in for a library's checks its input in its own way.
        let result = (native.run)(&mut call)
            .map_err(|stop| if native.home == Home::Kernel { stop } else { stop.doubtful() })?;
        heed_interrupt()?;
        if writes_file {
            self.choices.files = Choice::either(self.choices.files, self.influence());
            self.note_output();
        }
        let result = self.mark_result(native.name, uniqueness, inherited, result);
        if native.home != Home::Kernel {
            self.note_result(&result);
        }
        Ok(result)
    }

    fn convert_arguments(&self, name: &str, values: &mut [Value]) -> Outcome<()> {
        let kinds = values.iter().map(Value::kind).collect_vec();
        let Some(overload) = table::lookup(name).and_then(|entry| entry.choose(&kinds).ok()) else {
            fail!("`{name}` does not take ({})", values.iter().map(Value::type_name).join(", "));
        };
        for (index, value) in values.iter_mut().enumerate() {
            if let Some(Parameter::Value(wanted)) =
                overload.parameter(index).filter(|_| kinds[index] != Type::Def)
            {
                *value = value.convert(wanted, self.current())?;
            }
        }
        Ok(())
    }
}

impl Native {
    fn description(&self) -> Description {
        match (self.home, table::lookup(self.name)) {
            (Home::Library(file) | Home::Substitute(file), _) => {
                let uniqueness = table::library_procedure(file, self.name).map(|(_, it)| it);
                Description { uniqueness: uniqueness.unwrap_or_default(), ..Description::default() }
            }
            (_, Some(entry)) => Description {
                uniqueness: entry.uniqueness(),
                reads_file: entry.reads_file(),
                writes_file: entry.writes_file(),
            },
            (_, None) => Description::default(),
        }
    }

    /// Whether it takes an expression list, as in `lead(I[1..3])`, one value at a time.
    fn applies_to_each(&self) -> bool {
        self.home == Home::Kernel && self.takes(1) && !self.takes(3)
    }

    /// Whether some overload has this many parameters.
    fn takes(&self, count: usize) -> bool {
        let entry = table::lookup(self.name);
        entry.is_some_and(|entry| entry.choose(&vec![Type::Def; count]) != Err(Mismatch::Count))
    }
}
