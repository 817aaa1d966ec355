//! The operators. The table of built-ins says how operands are converted, and the result's type.

use std::rc::Rc;

use itertools::Itertools;
use lasker_analysis::builtins::{self, Parameter};
use lasker_engine::Field;

use super::compare::{equal, order};
use super::integers::{self, big_operation, matrix_operation};
use super::{Current, Type, Value, integer_operation, required};
use crate::algebra::{BaseRing, Coefficients, Element, Generators, Grid, checked_size};
use crate::code::Operator::{self, *};
use crate::error::{Outcome, fail, mistake, object, refuse};

pub(crate) fn binary(
    operator: Operator,
    left: &Value,
    right: &Value,
    ring: Current<'_>,
) -> Outcome<Value> {
    let (left, right) = (left.plain(), right.plain());
    match (left, right, operator) {
        (Value::Int(a), Value::Int(b), _) => return integer_operation(operator, *a, *b),
        (Value::Several(_), ..) | (_, Value::Several(_), _) => {
            return on_lists(operator, left, right, ring);
        }
        (Value::Poly(_), Value::Int(_), Power)
        | (
            Value::Poly(_) | Value::Int(_) | Value::Number(_),
            Value::Poly(_),
            Add | Subtract | Multiply,
        ) => {
            return arithmetic(operator, left, right, Type::Poly, ring);
        }
        _ => {}
    }
    let kinds = match [left.kind(), right.kind()] {
        [Type::IntVec, Type::IntMat] | [Type::IntMat, Type::IntVec]
            if matches!(operator, Equal | NotEqual) =>
        {
            [Type::IntMat; 2]
        }
        kinds => kinds,
    };
    // Singular negates `==`, so `!=` takes the same operands.
    let spelling = if operator == NotEqual { Equal } else { operator }.spelling();
    let entry = builtins::operator(spelling).filter(|_| !kinds.contains(&Type::Def));
    let overload = entry.and_then(|entry| entry.choose(&kinds).ok());
    let Some((&[Parameter::Value(first), Parameter::Value(second)], result)) =
        overload.map(|overload| (&overload.parameters[..], overload.result))
    else {
        return Err(mistake!(
            "`{}` is not defined for `{}` and `{}`",
            operator.spelling(),
            left.type_name(),
            right.type_name()
        ));
    };
    // An int and a bigint divide as numbers, if there is a ring.
    let [first, second, result] = match (result, ring) {
        (Type::Def, Some(_)) if first != second => [Type::Number; 3],
        (Type::Def, None) if first != second => [Type::BigInt; 3],
        _ => [first, second, result],
    };
    let (left, right) = (left.convert(first, ring)?, right.convert(second, ring)?);
    match operator {
        Equal | NotEqual => Ok((equal(&left, &right, ring)? == (operator == Equal)).into()),
        Less | LessOrEqual | Greater | GreaterOrEqual => match order(&left, &right, ring)? {
            Some(ordering) => integer_operation(operator, ordering as i64, 0),
            None => Ok(false.into()),
        },
        _ => arithmetic(operator, &left, &right, result, ring),
    }
}

/// Sums and comparisons pair the items of two expression lists; a product distributes.
fn on_lists(operator: Operator, left: &Value, right: &Value, ring: Current<'_>) -> Outcome<Value> {
    let items = |value: &Value| match value {
        Value::Several(items) => items.to_vec(),
        single => vec![single.clone()],
    };
    let (left, right) = (items(left), items(right));
    let mut paired = left.iter().zip(&right).map(|(a, b)| binary(operator, a, b, ring));
    let results: Outcome<Vec<Value>> = match operator {
        Add | Subtract => {
            let surplus = right.iter().skip(left.len());
            let surplus =
                surplus.map(|b| if operator == Add { Ok(b.clone()) } else { negate(b, ring) });
            paired.chain(left.iter().skip(right.len()).cloned().map(Ok)).chain(surplus).collect()
        }
        Multiply | Power if right.len() == 1 => {
            left.iter().map(|a| binary(operator, a, &right[0], ring)).collect()
        }
        Multiply | Power if left.len() == 1 => {
            right.iter().map(|b| binary(operator, &left[0], b, ring)).collect()
        }
        Equal | NotEqual if left.len() == right.len() => {
            let count =
                paired.try_fold(0, |count, truth| truth?.as_int().map(|truth| count + truth))?;
            return Ok(
                if operator == Equal { count == left.len() as i64 } else { count > 0 }.into()
            );
        }
        _ => refuse!("`{}` on these expression lists", operator.spelling()),
    };
    Ok(Value::several(results?))
}

pub(crate) fn negate(value: &Value, ring: Current<'_>) -> Outcome<Value> {
    match value.plain() {
        Value::Int(int) => Ok(int.wrapping_neg().into()),
        Value::BigInt(integer) => Ok((-&**integer).into()),
        Value::IntVec(_) | Value::IntMat(_) | Value::BigIntVec(_) | Value::BigIntMat(_) => {
            integers::negated(value)
        }
        Value::Number(_) | Value::Poly(_) | Value::Vector(_) | Value::Matrix(_) => {
            value.map_elements(&mut |element| Ok(element.negated()))
        }
        Value::Ideal(_) | Value::Module(_) | Value::SparseMatrix(_) => {
            negate(&value.convert(Type::Matrix, ring)?, ring)
        }
        Value::Several(items) => {
            Ok(Value::several(items.iter().map(|item| negate(item, ring)).try_collect()?))
        }
        other => fail!("a value of type `{}` cannot be negated", other.type_name()),
    }
}

/// The operands have the types that an overload of the operator wants.
fn arithmetic(
    operator: Operator,
    left: &Value,
    right: &Value,
    result: Type,
    ring: Current<'_>,
) -> Outcome<Value> {
    Ok(match result {
        Type::BigInt => big_operation(operator, &left.to_big_int()?, &right.to_big_int()?)?.into(),
        Type::IntVec | Type::IntMat | Type::BigIntVec | Type::BigIntMat => {
            matrix_operation(operator, left, right, result)?
        }
        Type::String => {
            let (a, b) = (left.as_str()?, right.as_str()?);
            checked_size(a.len() + b.len())?;
            [a, b].concat().into()
        }
        Type::List => {
            let (a, b) = (left.to_list()?, right.to_list()?);
            checked_size(a.len() + b.len())?;
            Value::List(Rc::new([&a[..], &b[..]].concat()))
        }
        Type::Number => Value::number(on_elements(operator, left, right, required(ring)?)?),
        Type::Poly => Value::poly(on_elements(operator, left, right, required(ring)?)?),
        Type::Vector => Value::vector(on_elements(operator, left, right, required(ring)?)?),
        Type::Ideal => {
            Value::Ideal(Rc::new(on_generators(operator, left, right, required(ring)?)?))
        }
        Type::Module => {
            Value::Module(Rc::new(on_generators(operator, left, right, required(ring)?)?))
        }
        Type::Matrix => on_matrices(operator, left, right, required(ring)?)?.into(),
        Type::SMatrix => {
            Value::SparseMatrix(Rc::new(on_matrices(operator, left, right, required(ring)?)?))
        }
        Type::CRing => {
            let field =
                u32::try_from(right.to_big_int()?).ok().filter(|&p| p > 0).and_then(Field::new);
            match (left, field) {
                (Value::Domain(None), Some(field)) => {
                    Value::Domain(Some(Rc::new(Coefficients::prime(field))))
                }
                _ => refuse!("a coefficient ring that is not a field"),
            }
        }
        _ => match (left, right) {
            (Value::Ring(a), Value::Ring(b)) => a.tensor(b)?.into(),
            _ => refuse!("`{}` on a ring and a string", operator.spelling()),
        },
    })
}

fn on_elements(
    operator: Operator,
    left: &Value,
    right: &Value,
    ring: &BaseRing,
) -> Outcome<Element> {
    let a = left.to_element(ring)?;
    if operator == Power {
        return match (right.as_int()?, left) {
            (exponent @ 0.., _) => ring.pow(&a, exponent.unsigned_abs()),
            (exponent, Value::Number(_)) => ring.pow(&ring.inverse(&a)?, exponent.unsigned_abs()),
            (exponent, _) => fail!("the exponent {exponent} is negative"),
        };
    }
    let b = right.to_element(ring)?;
    match operator {
        Add => Ok(ring.add(&a, &b)),
        Subtract => Ok(ring.sub(&a, &b)),
        Multiply => ring.mul(&a, &b),
        Mod => {
            let rest = ring.sub(&a, &ring.mul(&ring.quotient_of(&a, &b)?, &b)?);
            // Singular 4.4.1 gives 0 here, whatever the remainder is.
            if !rest.is_zero() && ring.support([&*a]).last() > ring.support([&*b]).last() {
                refuse!("`mod` by a polynomial that lacks the last variable of the dividend");
            }
            Ok(rest)
        }
        _ => ring.quotient_of(&a, &b),
    }
}

fn on_generators(
    operator: Operator,
    left: &Value,
    right: &Value,
    ring: &BaseRing,
) -> Outcome<Generators> {
    let a = left.to_generators(ring)?;
    if operator == Power {
        return match right.as_int()? {
            exponent @ ..0 => object!("the exponent {exponent} is negative"),
            exponent => a.power(ring, checked_size(exponent)?),
        };
    }
    let b = right.to_generators(ring)?;
    let is_ideal = !left.holds_vectors() && !right.holds_vectors();
    let compacted = |all: Generators| {
        if is_ideal && all.items.iter().any(|item| ring.is_unit(item)) {
            Ok(Generators::new(ring, vec![ring.one()], 1))
        } else {
            all.compacted(ring)
        }
    };
    match (operator, left, right) {
        (Add, ..) => compacted(a.joined(&b)),
        (_, Value::Poly(_) | Value::Vector(_), _) | (_, _, Value::Poly(_) | Value::Vector(_)) => {
            a.products(ring, &b)
        }
        _ => compacted(a.products(ring, &b)?),
    }
}

fn on_matrices(
    operator: Operator,
    left: &Value,
    right: &Value,
    ring: &BaseRing,
) -> Outcome<Grid<Element>> {
    let is_matrix = |value: &Value| matches!(value, Value::Matrix(_) | Value::SparseMatrix(_));
    if !is_matrix(left) {
        return on_matrices(operator, right, left, ring);
    }
    let a = left.to_matrix(ring)?;
    let combine =
        |x: &Element, y: &Element| if operator == Add { ring.add(x, y) } else { ring.sub(x, y) };
    if is_matrix(right) {
        let b = right.to_matrix(ring)?;
        let misfit = if operator == Multiply { a.columns != b.rows } else { a.rows != b.rows };
        if misfit && left.kind() == Type::SMatrix {
            refuse!("`{}` on values of type `smatrix` whose sizes differ", operator.spelling());
        }
        return if operator == Multiply {
            ring.matrix_product(&a, &b)
        } else {
            a.zip_with(&b, combine)
        };
    }
    let scalar = right.to_element(ring)?;
    match operator {
        Multiply => a.try_map(|entry| ring.mul(entry, &scalar)),
        Divide => a.try_map(|entry| ring.quotient_of(entry, &scalar)),
        _ => Ok(Grid::from_fn(a.rows, a.columns, |i, j| {
            if i == j { combine(&a[(i, j)], &scalar) } else { a[(i, j)].clone() }
        })),
    }
}
