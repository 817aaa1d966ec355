//! The commands and procedures that Lasker implements itself.
//!
//! The table of built-ins chooses an overload and converts the arguments, so an implementation
//! only reads them. A name of the table that has no implementation here is refused.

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
mod links;
mod lists;
mod listvar;
mod matrices;
mod monomial_ideals;
mod names;
mod parameters;
mod points;
mod polynomials;
mod primes;
mod resolutions;
mod ring_lists;
mod rings;
mod series;
mod ssi;
mod system;
#[cfg(test)]
mod tests;
mod text;
mod weights;

use std::sync::LazyLock;

use lasker_analysis::builtins::{self as table, Kind};

pub(crate) use self::decomposition::includes;
use crate::code::{self, Item};
use crate::host::Host;
use crate::machine::natives::{Home, Native, Natives};
use crate::machine::natives::{extra, kernel, library, standard, substitute, syntactic, untyped};
use crate::machine::{Machine, NativeCall, is_foreign_type};
use crate::supplied;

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
    links::NATIVES,
    lists::NATIVES,
    listvar::NATIVES,
    matrices::NATIVES,
    monomial_ideals::NATIVES,
    names::NATIVES,
    parameters::NATIVES,
    points::NATIVES,
    polynomials::NATIVES,
    primes::NATIVES,
    resolutions::NATIVES,
    ring_lists::NATIVES,
    rings::NATIVES,
    series::NATIVES,
    system::NATIVES,
    text::NATIVES,
    weights::NATIVES,
];

static NATIVES: LazyLock<Natives> = LazyLock::new(|| ALL.iter().copied().flatten().collect());

impl<'h> Machine<'h> {
    /// A machine with all built-ins.
    pub(crate) fn new(host: &'h mut dyn Host) -> Self {
        Self::with_natives(host, &NATIVES)
    }
}

/// The procedures of one of Singular's libraries that the engine answers.
pub(crate) fn natives_of(library: &str, is_installed: bool) -> Vec<&'static str> {
    NATIVES.of_library(library, is_installed).map(|(_, native)| native.name).collect()
}

/// Whether Lasker can run a built-in, or a procedure of one of Singular's libraries, such as
/// `primdec.lib`, where that library is not installed. Some arguments may still be refused.
pub fn can_run(library: Option<&str>, name: &str) -> bool {
    if let Some(file) = library {
        let defines_it =
            |item: &Item| matches!(item, Item::Procedure { name: own, .. } if *own == name);
        return NATIVES.of_library(file, false).any(|(_, native)| native.name == name)
            || code::items(supplied::library(file)).iter().any(defines_it);
    }
    let home = match table::lookup(name).map(|entry| entry.kind) {
        Some(Kind::Function) => Home::Kernel,
        Some(Kind::Procedure) => Home::Standard,
        _ => return !is_foreign_type(name),
    };
    NATIVES.find(home, name).is_some()
}
