//! `==`, `<` and their kin.

use std::cmp::Ordering;
use std::rc::Rc;

use itertools::Itertools;
use lasker_engine::IBig;

use super::{Current, Value, required};
use crate::error::{Outcome, fail, refuse};

/// Whether two values of one type, or a vector of integers and an int, are equal.
pub(super) fn equal(left: &Value, right: &Value, ring: Current<'_>) -> Outcome<bool> {
    Ok(match (left, right) {
        (Value::Number(a), Value::Number(b))
        | (Value::Poly(a), Value::Poly(b))
        | (Value::Vector(a), Value::Vector(b)) => a == b,
        (Value::Matrix(a), Value::Matrix(b)) | (Value::SparseMatrix(a), Value::SparseMatrix(b)) => {
            (a.columns, a.rows, &a.entries) == (b.columns, b.rows, &b.entries)
        }
        // Two declarations make two rings, however alike.
        (Value::Ring(a), Value::Ring(b)) => Rc::ptr_eq(a, b),
        (Value::Domain(a), Value::Domain(b)) => a == b,
        _ => order(left, right, ring)? == Some(Ordering::Equal),
    })
}

/// What `<` and its kin go by. Polynomials with one leading term tie, though they are not equal.
pub(super) fn order(left: &Value, right: &Value, ring: Current<'_>) -> Outcome<Option<Ordering>> {
    Ok(Some(match (left, right) {
        (Value::BigInt(a), Value::BigInt(b)) => a.cmp(b),
        (Value::String(a), Value::String(b)) => a.cmp(b),
        (Value::IntVec(entries), Value::Int(b)) => {
            first_difference(entries.iter().map(|a| a.cmp(b)))
        }
        (Value::IntVec(_) | Value::IntMat(_) | Value::BigIntMat(_) | Value::BigIntVec(_), _) => {
            let (a, b) = (left.to_big_matrix()?, right.to_big_matrix()?);
            if a.columns != b.columns || a.columns > 1 && a.rows != b.rows {
                fail!("cannot compare a {} and a {} matrix", a.shape(), b.shape());
            }
            let zero = IBig::ZERO;
            let pairs = a.entries.iter().zip_longest(&b.entries).map(|pair| pair.or(&zero, &zero));
            first_difference(pairs.map(|(a, b)| a.cmp(b)))
        }
        (Value::Number(a), Value::Number(b)) => return Ok(required(ring)?.compare_numbers(a, b)),
        (Value::Vector(a), Value::Vector(b)) if a.is_zero() || b.is_zero() => {
            b.is_zero().cmp(&a.is_zero())
        }
        (Value::Poly(a), Value::Poly(b)) | (Value::Vector(a), Value::Vector(b)) => {
            required(ring)?.compare_lead_terms(a, b)
        }
        (Value::Matrix(a), Value::Matrix(b)) => {
            if a.columns == b.columns && a.rows != b.rows {
                refuse!("`<` and its kin on matrices that differ in the number of rows alone");
            }
            let ring = required(ring)?;
            let entries = a.entries.iter().zip(&b.entries);
            let entries = entries.map(|(a, b)| ring.compare_lead_terms(a, b));
            a.columns.cmp(&b.columns).then_with(|| first_difference(entries))
        }
        _ => return Ok(None),
    }))
}

fn first_difference(mut comparisons: impl Iterator<Item = Ordering>) -> Ordering {
    comparisons.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
}
