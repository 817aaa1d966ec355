//! A value in a few words.

use itertools::Itertools;

use super::{Notation, ring_notation, spellings};
use crate::algebra::{BaseRing, Element, Grid};
use crate::error::inert;
use crate::values::Value;

/// The most characters that are spelled out.
const WIDTH: usize = 48;
/// No more terms, entries or generators than this can fit.
const MAX_PARTS: usize = WIDTH / 3;

/// A value written out if that is short, and otherwise its size.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Brief {
    pub text: String,
    pub is_spelled_out: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Briefer<'a> {
    pub ring: Option<&'a BaseRing>,
    /// Sets a polynomial that is given in Singular's long syntax.
    pub typeset: fn(&str) -> String,
}

impl Briefer<'_> {
    /// `None` for what has no value to speak of, such as a procedure.
    pub(crate) fn brief(self, value: &Value) -> Option<Brief> {
        match self.spelled_out(value, 0) {
            Some(text) => Some(Brief { text, is_spelled_out: true }),
            None => size_of(value, self.ring).map(|text| Brief { text, is_spelled_out: false }),
        }
    }

    fn spelled_out(self, value: &Value, depth: usize) -> Option<String> {
        let digits = |number: &_| Some(format!("{number}"));
        let poly = |element: &Element| self.element(element, None);
        let text = match value.plain() {
            Value::Int(int) => return Some(int.to_string()),
            Value::BigInt(integer) => big_integer(integer)?,
            Value::String(text) if text.len() <= 4 * WIDTH => {
                format!("\"{}\"", inert(text).replace('\n', "⏎"))
            }
            Value::IntVec(entries) => listed(entries, digits)?,
            Value::BigIntVec(entries) => listed(entries, big_integer)?,
            Value::IntMat(matrix) => rows(matrix, digits)?,
            Value::BigIntMat(matrix) => rows(matrix, big_integer)?,
            Value::Number(element) | Value::Poly(element) => poly(element)?,
            Value::Vector(vector) => self.element(vector, Some(vector.rank()))?,
            Value::Ideal(ideal) => format!("({})", listed(&ideal.items, poly)?),
            Value::Module(module) => {
                format!("({})", listed(&module.items, |it| self.element(it, Some(module.rank)))?)
            }
            Value::Matrix(matrix) | Value::SparseMatrix(matrix) => rows(matrix, poly)?,
            // The order of a list with a mark is not worth showing.
            Value::List(items) if depth < 2 && value.mark().is_none() => {
                let item = |item: &Value| match item.plain() {
                    Value::IntVec(_) => Some(format!("({})", self.spelled_out(item, depth + 1)?)),
                    _ => self.spelled_out(item, depth + 1),
                };
                format!("list({})", listed(items, item)?)
            }
            Value::Ring(ring) if ring.variable_count() <= MAX_PARTS && ring.quotient.is_empty() => {
                ring_notation(ring, &spellings(ring))
            }
            _ => return None,
        };
        (text.chars().count() <= WIDTH).then_some(text)
    }

    /// A vector has its `rank`.
    fn element(self, element: &Element, rank: Option<usize>) -> Option<String> {
        let terms = element.numerator().len() + element.denominator().map_or(0, |it| it.len());
        if terms.max(rank.unwrap_or(0)) > MAX_PARTS {
            return None;
        }
        let notation = Notation::long(self.ring?);
        let text =
            rank.map_or_else(|| notation.poly(element), |it| notation.bracketed(element, it));
        (text.len() <= 4 * WIDTH).then(|| (self.typeset)(&inert(&text)))
    }
}

fn big_integer(integer: &lasker_engine::IBig) -> Option<String> {
    (integer.to_f64().value().abs() < 1e48).then(|| integer.to_string())
}

fn listed<T>(items: &[T], text: impl Fn(&T) -> Option<String>) -> Option<String> {
    let mut length = 0;
    let texts = items.iter().map(|item| {
        let text = text(item)?;
        length += text.chars().count() + ", ".len();
        (length <= WIDTH + ", ".len()).then_some(text)
    });
    Some(texts.collect::<Option<Vec<_>>>()?.join(", "))
}

/// `[1, 2; 3, 4]`
fn rows<T: Clone>(matrix: &Grid<T>, text: impl Fn(&T) -> Option<String>) -> Option<String> {
    if !(1..=MAX_PARTS).contains(&matrix.entries.len()) {
        return None;
    }
    let rows = (0..matrix.rows).map(|row| listed(matrix.row(row), &text));
    Some(format!("[{}]", rows.collect::<Option<Vec<_>>>()?.join("; ")))
}

fn size_of(value: &Value, ring: Option<&BaseRing>) -> Option<String> {
    let counted = |count: usize, one: &str, many: &str| {
        format!("{count} {}", if count == 1 { one } else { many })
    };
    let shaped = |rows: usize, columns: usize| format!("{rows}×{columns} {}", value.type_name());
    let generators = |count| counted(count, "generator", "generators");
    Some(match value.plain() {
        Value::BigInt(_) => "a long integer".to_owned(),
        Value::Number(_) => "a long number".to_owned(),
        Value::String(text) => format!("string of {}", counted(text.len(), "byte", "bytes")),
        Value::IntVec(entries) => counted(entries.len(), "entry", "entries"),
        Value::BigIntVec(entries) => counted(entries.len(), "entry", "entries"),
        Value::IntMat(matrix) => shaped(matrix.rows, matrix.columns),
        Value::BigIntMat(matrix) => shaped(matrix.rows, matrix.columns),
        Value::Matrix(matrix) | Value::SparseMatrix(matrix) => shaped(matrix.rows, matrix.columns),
        Value::Poly(element) | Value::Vector(element) => {
            let terms = match ring? {
                ring if ring.parameter_count() > 0 => ring.terms(element).count(),
                _ => element.numerator().len(),
            };
            counted(terms, "term", "terms")
        }
        Value::Ideal(ideal) => generators(ideal.nonzero().count()),
        Value::Module(module) => {
            format!("{} in rank {}", generators(module.nonzero().count()), module.rank)
        }
        Value::Resolution(resolution) => {
            let sizes = resolution.maps.iter().map(|map| map.nonzero().count());
            let first = resolution.maps.first().map(|map| map.rank);
            let ranks = first.into_iter().chain(sizes.take_while(|&size| size > 0));
            format!("ranks {}", ranks.take(MAX_PARTS).join(" ← "))
        }
        Value::List(items) => format!("list of {}", items.len()),
        Value::Ring(ring) => {
            let kind = if ring.quotient.is_empty() { "ring" } else { "quotient ring" };
            format!("{kind} in {}", counted(ring.variable_count(), "variable", "variables"))
        }
        _ => return None,
    })
}
