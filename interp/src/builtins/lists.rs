//! Sizes, and the commands on sequences.

use std::cmp::Ordering;

use dashu_base::{BitTest, UnsignedAbs};
use lasker_engine::Scalar;

use super::{Native, NativeCall, kernel, standard, untyped};
use crate::algebra::{BaseRing, Element, checked_size};
use crate::code::Operator;
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value, binary, position};

pub(super) const NATIVES: &[Native] = &[
    untyped("size", size),
    kernel("insert", insert),
    kernel("delete", delete),
    standard("min", |call| extreme(call, Ordering::Less)),
    standard("max", |call| extreme(call, Ordering::Greater)),
];

fn size(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if matches!(call.kind(0), Type::Number | Type::BigInt) && size_of(call)?.as_int()? > 0 {
        // Singular has another measure of length.
        call.makes_choice();
    }
    size_of(call)
}

fn size_of(call: &NativeCall<'_, '_>) -> Outcome<Value> {
    let [value] = &call.values[..] else { fail!("`size` takes one argument") };
    Ok(match value.plain() {
        Value::List(items) => items.len(),
        Value::String(text) => text.len(),
        Value::IntVec(entries) => entries.len(),
        Value::IntMat(_) | Value::BigIntVec(_) | Value::BigIntMat(_) => {
            value.to_big_matrix()?.entries.len()
        }
        Value::Int(_) | Value::BigInt(_) => {
            value.to_big_int()?.unsigned_abs().bit_len().div_ceil(64)
        }
        Value::Number(number) => number_size(number),
        Value::Poly(element) | Value::Vector(element) => call.ring()?.term_count(element),
        Value::Ideal(generators) | Value::Module(generators) => generators.nonzero().count(),
        Value::Matrix(matrix) | Value::SparseMatrix(matrix) => matrix.entries.len(),
        Value::Resolution(resolution) => resolution.maps.len(),
        Value::Ring(ring) => return Ok(field_size(ring).into()),
        other => return Err(other.is_not("a value that has a size")),
    }
    .into())
}

/// The machine words that a number takes: a rough measure, and 0 only for zero.
fn number_size(number: &Element) -> usize {
    let terms = number
        .numerator()
        .terms()
        .chain(number.denominator().into_iter().flat_map(|below| below.terms()));
    let words = |c: &Scalar| {
        c.numerator().unsigned_abs().bit_len().div_ceil(64)
            + (c.denominator().bit_len() - 1).div_ceil(64)
    };
    terms.map(|term| words(term.coefficient)).sum()
}

/// The number of coefficients, or -1 for infinitely many.
fn field_size(ring: &BaseRing) -> i64 {
    let degree = ring.coefficients().minpoly.map_or(1, |minpoly| minpoly.len() as u32 - 1);
    match i64::from(ring.field().characteristic()) {
        prime if prime > 0 && ring.transcendence_degree() == 0 => prime.wrapping_pow(degree),
        _ => -1,
    }
}

/// Positions depend on the order of the first argument, but not on what is in its entries.
fn see_positions(call: &mut NativeCall<'_, '_>, position: usize) {
    for value in [0, position].into_iter().filter_map(|index| call.values.get(index)) {
        call.machine.rest_on(value.mark().map(|mark| mark.choice));
    }
}

fn insert(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    see_positions(call, 2);
    let (mut items, at) =
        (call.value(0)?.to_list()?.to_vec(), if call.count() > 2 { call.size(2)? } else { 0 });
    items.resize(checked_size(items.len().max(at))?, Value::None);
    items.insert(at, call.values[1].clone());
    Ok(Value::list(items))
}

fn delete(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    fn without<T: Clone>(items: &[T], indices: &[i64]) -> Outcome<Vec<T>> {
        let mut is_kept = vec![true; items.len()];
        for &index in indices {
            is_kept[position(index, items.len())?] = false;
        }
        Ok(items
            .iter()
            .zip(is_kept)
            .filter(|(_, is_kept)| *is_kept)
            .map(|(item, _)| item.clone())
            .collect())
    }
    see_positions(call, 1);
    let indices = call.ints(1)?;
    if !indices.is_sorted_by(|a, b| a < b) {
        // Singular deletes one by one, so that the later indices mean other entries.
        refuse!("`delete` with indices that do not ascend");
    }
    if call.kind(1) == Type::IntVec
        && matches!(call.value(0)?, Value::List(items) if indices.contains(&(items.len() as i64)))
    {
        call.machine.note_correction(call.name, "can keep the last entry of a list");
    }
    match call.value(0)? {
        Value::List(items) => Ok(Value::list(without(items, &indices)?)),
        Value::IntVec(entries) => Ok(Value::int_vector(without(entries, &indices)?)),
        _ => {
            let generators = call.generators(0)?;
            call.like_first(crate::algebra::Generators::new(
                &*call.ring()?,
                without(&generators.items, &indices)?,
                generators.rank,
            ))
        }
    }
}

/// The least or greatest of the arguments, in the type of the first where that can hold it.
fn extreme(call: &mut NativeCall<'_, '_>, wanted: Ordering) -> Outcome<Value> {
    let Some((mut best, rest)) = call.values.split_first() else { return Err(call.too_few()) };
    let beats = if wanted == Ordering::Less { Operator::Less } else { Operator::Greater };
    for value in rest {
        if binary(beats, value, best, call.machine.current())?.as_int()? != 0 {
            best = value;
        }
    }
    if call.kind(0).accepts(best.kind()) {
        best.convert(call.kind(0), call.machine.current())
    } else {
        Ok(best.clone())
    }
}
