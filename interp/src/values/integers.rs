//! Arithmetic on integers and on their vectors and matrices, with Singular's overflow and rounding.

use std::rc::Rc;

use dashu_base::{BitTest, DivEuclid, RemEuclid, UnsignedAbs};
use lasker_engine::IBig;

use super::convert::low_bits;
use super::{Type, Value};
use crate::algebra::{Grid, MAX_BITS, checked_size};
use crate::code::Operator;
use crate::error::{Outcome, fail, refuse};

/// What remains of an int in an `intvec` or `intmat`.
pub(crate) fn narrow(int: i64) -> i64 {
    (int as i32).into()
}

/// An operator on two ints. They have 64 bits and wrap around, and division rounds towards zero.
#[inline]
pub(crate) fn integer_operation(operator: Operator, a: i64, b: i64) -> Outcome<Value> {
    use Operator::*;
    Ok(Value::Int(match operator {
        Add => a.wrapping_add(b),
        Subtract => a.wrapping_sub(b),
        Multiply => a.wrapping_mul(b),
        Divide | Div | Mod if b == 0 => fail!("division by zero"),
        Divide | Div => a.wrapping_div(b),
        Mod => a.wrapping_rem(b),
        Power => a.wrapping_pow(small_exponent(b)?),
        Equal => (a == b).into(),
        NotEqual => (a != b).into(),
        Less => (a < b).into(),
        LessOrEqual => (a <= b).into(),
        Greater => (a > b).into(),
        GreaterOrEqual => (a >= b).into(),
        And => (a != 0 && b != 0).into(),
        Or => (a != 0 || b != 0).into(),
        Range | Repeat => return sequence(operator, a, b),
    }))
}

fn small_exponent(exponent: i64) -> Outcome<u32> {
    match u32::try_from(exponent) {
        Ok(exponent) => Ok(exponent),
        Err(_) if exponent < 0 => fail!("the exponent {exponent} is negative"),
        Err(_) => refuse!("an exponent above the limit of {}", u32::MAX),
    }
}

fn sequence(operator: Operator, a: i64, b: i64) -> Outcome<Value> {
    if operator == Operator::Repeat {
        if b < 0 {
            fail!("cannot repeat a number {b} times");
        }
        return Ok(Value::int_vector(std::iter::repeat_n(a, checked_size(b)?)));
    }
    let steps = 0..=checked_size(a.abs_diff(b))? as i64;
    Ok(Value::int_vector(steps.map(|step| if a <= b { a + step } else { a - step })))
}

/// `+`, `-`, `*`, division or `^` on bigints. Remainders are never negative.
pub(super) fn big_operation(operator: Operator, a: &IBig, b: &IBig) -> Outcome<IBig> {
    Ok(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Power => {
            let exponent = small_exponent(i64::try_from(b).unwrap_or(i64::MAX))?;
            if a.unsigned_abs().bit_len().saturating_sub(1) as u64 * u64::from(exponent) > MAX_BITS
            {
                refuse!("a power beyond the limit of {MAX_BITS} bits");
            }
            a.pow(exponent as usize)
        }
        _ if b.is_zero() => fail!("division by zero"),
        Operator::Mod => a.rem_euclid(b).into(),
        _ => a.div_euclid(b),
    })
}

/// An arithmetic operator of which an operand is a vector or matrix of integers.
pub(super) fn matrix_operation(
    operator: Operator,
    left: &Value,
    right: &Value,
    result: Type,
) -> Outcome<Value> {
    let is_scalar = |value: &Value| matches!(value, Value::Int(_) | Value::BigInt(_));
    if is_scalar(left) {
        let commuted = matrix_operation(operator, right, left, result)?;
        return if operator == Operator::Subtract { negated(&commuted) } else { Ok(commuted) };
    }
    let (mut a, mut b) = (left.to_big_matrix()?, right.to_big_matrix()?);
    let is_vector = matches!(result, Type::IntVec | Type::BigIntVec);
    let matrix = if is_scalar(right) {
        let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
        if is_sum && matches!(result, Type::BigIntVec | Type::BigIntMat) {
            // Singular 4.4.1 loses all other entries than those of the diagonal here.
            refuse!("adding an integer to a {result}");
        }
        Grid::try_from_fn(a.rows, a.columns, |i, j| {
            if is_sum && !is_vector && i != j {
                Ok(a[(i, j)].clone())
            } else {
                big_operation(operator, &a[(i, j)], &b.entries[0])
            }
        })?
    } else if operator == Operator::Multiply {
        a.times(&b, |i, j| Ok(a.row(i).iter().zip(b.column(j)).map(|(x, y)| x * y).sum()))?
    } else {
        if a.columns == 1 && b.columns == 1 {
            let rows = a.rows.max(b.rows);
            (a, b) = (a.resized(rows, 1, &IBig::ZERO)?, b.resized(rows, 1, &IBig::ZERO)?);
        }
        a.zip_with(&b, |x, y| if operator == Operator::Add { x + y } else { x - y })?
    };
    let is_column = matches!(right, Value::IntVec(_)) && result == Type::IntMat;
    Ok(of_type(matrix, if is_column { Type::IntVec } else { result }))
}

pub(super) fn negated(value: &Value) -> Outcome<Value> {
    Ok(of_type(value.to_big_matrix()?.map(|entry| -entry), value.kind()))
}

fn of_type(matrix: Grid<IBig>, kind: Type) -> Value {
    match kind {
        Type::IntVec => Value::int_vector(matrix.entries.iter().map(low_bits)),
        Type::IntMat => matrix.map(low_bits).into(),
        Type::BigIntVec => Value::BigIntVec(Rc::new(matrix.entries)),
        _ => Value::BigIntMat(Rc::new(matrix)),
    }
}
