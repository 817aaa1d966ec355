//! `==`, `<` and their kin.

use std::cmp::Ordering;

use itertools::{EitherOrBoth, Itertools};
use lasker_engine::IBig;

use super::{Current, Value, required};
use crate::algebra::{BaseRing, Element};
use crate::error::{Outcome, fail};

/// Compares two values of one type, or a vector of integers with an int. Of values that have no
/// order, it only tells whether they are equal.
pub(crate) fn compare(left: &Value, right: &Value, ring: Current<'_>) -> Outcome<Ordering> {
    let equal_if = |same: bool| if same { Ordering::Equal } else { Ordering::Greater };
    Ok(match (left, right) {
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
        (Value::Number(a), Value::Number(b)) => numbers(required(ring)?, a, b),
        (Value::Poly(a), Value::Poly(b)) | (Value::Vector(a), Value::Vector(b)) => {
            elements(required(ring)?, a, b)
        }
        (Value::Matrix(a), Value::Matrix(b)) | (Value::SparseMatrix(a), Value::SparseMatrix(b)) => {
            let ring = required(ring)?;
            let entries = a.entries.iter().zip(&b.entries).rev().map(|(a, b)| elements(ring, a, b));
            (a.columns, a.rows).cmp(&(b.columns, b.rows)).then_with(|| first_difference(entries))
        }
        (Value::Ring(a), Value::Ring(b)) => equal_if(a == b),
        (Value::Domain(a), Value::Domain(b)) => equal_if(a == b),
        _ => equal_if(false),
    })
}

fn first_difference(mut comparisons: impl Iterator<Item = Ordering>) -> Ordering {
    comparisons.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
}

/// Residues compare as the integers from 0. With parameters, degrees come before leading coefficients.
fn numbers(ring: &BaseRing, a: &Element, b: &Element) -> Ordering {
    if a == b {
        return Ordering::Equal;
    }
    let key = |number: &Element| {
        let degree = number.numerator().degree() as i64
            - number.denominator().map_or(0, |d| d.degree() as i64);
        (
            degree,
            number
                .numerator()
                .lead()
                .map(|term| term.coefficient.to_rational())
                .unwrap_or_default(),
        )
    };
    match (ring.parameter_count(), key(a).cmp(&key(b))) {
        (1.., Ordering::Equal) => Ordering::Less,
        (_, ordering) => ordering,
    }
}

/// Term by term: monomials first, and then coefficients.
fn elements(ring: &BaseRing, a: &Element, b: &Element) -> Ordering {
    if a == b {
        return Ordering::Equal;
    }
    if ring.is_constant(a) && ring.is_constant(b) && a.rank().max(b.rank()) == 1 {
        return numbers(ring, a, b);
    }
    first_difference(ring.terms(a).zip_longest(ring.terms(b)).map(|pair| match pair {
        EitherOrBoth::Both((c, m), (d, n)) => {
            ring.compare_monomials(m, n).then_with(|| numbers(ring, &c, &d))
        }
        EitherOrBoth::Left(_) => Ordering::Greater,
        EitherOrBoth::Right(_) => Ordering::Less,
    }))
}
