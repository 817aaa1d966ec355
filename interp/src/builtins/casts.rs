//! The names of types, used as functions.

use std::rc::Rc;

use lasker_engine::IBig;

use super::{Native, NativeCall, kernel, untyped};
use crate::algebra::{Element, Generators, Grid, Homomorphism};
use crate::error::{Outcome, fail};

use crate::values::{Type, Value, narrow};

pub(super) const NATIVES: &[Native] = &[
    kernel("int", int),
    kernel("bigint", |call| Ok(floor(call)?.into())),
    kernel("number", number),
    kernel("poly", |call| Ok(Value::Poly(call.element(0)?))),
    kernel("vector", converted),
    kernel("link", converted),
    kernel("resolution", |call| call.value(0)?.convert(Type::Resolution, call.machine.current())),
    untyped("def", |call| call.values.first().cloned().ok_or_else(|| call.too_few())),
    untyped("proc", converted),
    untyped("package", converted),
    kernel("cring", |call| {
        Ok(Value::Domain(Some(Rc::new(call.value(0)?.as_ring()?.coefficients()))))
    }),
    untyped("ideal", ideal),
    untyped("module", module),
    untyped("intvec", |call| collected(call, Type::IntVec)),
    untyped("bigintvec", |call| collected(call, Type::BigIntVec)),
    untyped("list", list),
    kernel("matrix", |call| Ok(matrix(call)?.into())),
    kernel("smatrix", |call| Ok(Value::SparseMatrix(Rc::new(matrix(call)?)))),
    untyped("intmat", |call| {
        let low_bits = Value::BigIntMat(Rc::new(integer_matrix(call)?));
        let Grid { rows, columns, .. } = low_bits.to_big_matrix()?;
        Ok(Grid { rows, columns, entries: low_bits.to_ints()?.into_iter().map(narrow).collect() }
            .into())
    }),
    untyped("bigintmat", |call| Ok(Value::BigIntMat(Rc::new(integer_matrix(call)?)))),
];

fn converted(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    call.value(0).cloned()
}

fn collected(call: &NativeCall<'_, '_>, kind: Type) -> Outcome<Value> {
    let initial = Value::initial(kind, call.machine.current())?;
    match (kind, &call.values[..]) {
        (Type::Ideal, []) => Ok(Value::Ideal(Rc::new(Generators::without_columns(1)))),
        (Type::Module, []) => Ok(Value::Module(Rc::new(Generators::without_columns(1)))),
        (_, values) => initial.collected(values, call.machine.current()),
    }
}

fn big_int(call: &NativeCall<'_, '_>) -> Outcome<IBig> {
    match call.value(0)? {
        Value::Number(number) | Value::Poly(number) if call.ring()?.is_constant(number) => {
            Ok(call.ring()?.integer_part(number))
        }
        Value::Poly(_) => fail!("only a constant polynomial can be cast to an integer"),
        other => other.to_big_int(),
    }
}

/// `bigint` rounds a fraction down, where `int` rounds it towards zero.
fn floor(call: &NativeCall<'_, '_>) -> Outcome<IBig> {
    if let Value::Number(number) | Value::Poly(number) = call.value(0)?
        && call.ring()?.field().characteristic() == 0
        && let Some(scalar) = number.scalar()
    {
        return Ok(scalar.to_rational().floor());
    }
    big_int(call)
}

/// What does not fit becomes 0.
fn int(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    Ok(Value::Int(match call.value(0)? {
        Value::Int(int) => *int,
        Value::String(text) => {
            let text = text.trim_start();
            let end = text
                .char_indices()
                .find(|&(i, c)| !c.is_ascii_digit() && (i > 0 || !"+-".contains(c)));
            text[..end.map_or(text.len(), |(i, _)| i)].parse().unwrap_or(0)
        }
        _ => i32::try_from(big_int(call)?).unwrap_or(0).into(),
    }))
}

/// A polynomial that is not constant gives 0.
fn number(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, element) = (call.ring()?, call.element(0)?);
    Ok(if ring.is_constant(&element) { Value::Number(element) } else { Value::number(ring.zero()) })
}

fn ideal(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    match call.values.iter().map(Value::plain).collect::<Vec<_>>()[..] {
        [Value::Ideal(_)] => Ok(call.values[0].clone()),
        [Value::Map(map)] => Ok(Value::ideal(&ring, map.images.clone())),
        [Value::Ring(other)] => Ok(Value::ideal(
            &ring,
            Homomorphism::by_position(other, &ring)?.apply_all(&other.quotient)?,
        )),
        _ => collected(call, Type::Ideal),
    }
}

fn module(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    match &call.values[..] {
        [single] => single.convert(Type::Module, call.machine.current()),
        _ => collected(call, Type::Module),
    }
}

fn list(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    match &call.values[..] {
        [single] if single.kind() == Type::Resolution => {
            Ok(Value::List(single.to_list()?).with_mark(single.mark().cloned()))
        }
        _ => Ok(Value::list(std::mem::take(&mut call.values))),
    }
}

/// The generators of an ideal fill the rows; other entries keep their places.
fn matrix(call: &mut NativeCall<'_, '_>) -> Outcome<Grid<Element>> {
    if call.count() > 1 {
        call.sees_generators();
    }
    let (matrix, zero) = (Rc::unwrap_or_clone(call.matrix(0)?), call.ring()?.zero());
    match (call.count(), call.kind(0)) {
        (1, _) => Ok(matrix),
        (_, Type::Ideal) => Grid::filled(call.size(1)?, call.size(2)?, matrix.entries, zero),
        _ => matrix.resized(call.size(1)?, call.size(2)?, &zero),
    }
}

fn integer_matrix(call: &NativeCall<'_, '_>) -> Outcome<Grid<IBig>> {
    let matrix = call.value(0)?.to_big_matrix()?;
    if call.count() == 1 {
        Ok(matrix)
    } else {
        Grid::filled(call.size(1)?, call.size(2)?, matrix.entries, IBig::ZERO)
    }
}
