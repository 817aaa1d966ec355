//! Spellings of a ring's variables that are safe to show and to insert into a script.
//!
//! Through `ringlist` or backticks any string can be the name of a variable: an escape sequence, a
//! reserved word, or code.

use itertools::Itertools;
use lasker_analysis::builtins;

use crate::algebra::BaseRing;
use crate::code::{SystemVariable, stem};

/// For the variables and then the parameters, the name if a script that writes it means just that,
/// and else `var(i)` or `par(i)`.
pub(crate) fn spellings(ring: &BaseRing) -> Vec<String> {
    let parameters = ring.coefficients().parameters;
    let counts = ring.variables.iter().chain(&parameters).counts();
    let spelled = |names: &[String], command: &str| {
        let spelling = |(name, number): (&String, usize)| {
            if counts[name] == 1 && is_plain_name(name) {
                name.clone()
            } else {
                format!("{command}({number})")
            }
        };
        names.iter().zip(1..).map(spelling).collect_vec()
    };
    [spelled(&ring.variables, "var"), spelled(&parameters, "par")].concat()
}

/// An identifier that is not reserved, and perhaps indices, as in `x(1)(-2,3)`.
fn is_plain_name(name: &str) -> bool {
    let (identifier, indices) = name.split_at(stem(name).len());
    let is_integer = |text: &str| text.parse::<i32>().is_ok_and(|it| it.to_string() == text);
    let is_index = |text: &str| {
        let inner = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
        inner.is_some_and(|inner| inner.split(',').all(is_integer))
    };
    identifier.starts_with(|c: char| c.is_ascii_alphabetic() || c == '@')
        && identifier.chars().all(|c| c.is_ascii_alphanumeric() || "@_'".contains(c))
        && !builtins::lookup(identifier).is_some_and(|entry| entry.is_reserved())
        && SystemVariable::named(identifier).is_none()
        && indices.split_inclusive(')').all(is_index)
}
