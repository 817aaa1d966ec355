//! Shapes, determinants, minors and products of matrices.

use std::rc::Rc;

use itertools::Itertools;

use super::{Native, NativeCall, kernel};
use crate::algebra::{BaseRing, Element, Grid, Minors};
use crate::algebra::{checked_binomial, checked_size, integer_determinant};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    kernel("nrows", |call| Ok(shape(call)?.0.into())),
    kernel("ncols", |call| Ok(shape(call)?.1.into())),
    kernel("transpose", transpose),
    kernel("trace", trace),
    kernel("det", determinant),
    kernel("minor", minors),
    kernel("wedge", wedge),
    kernel("koszul", koszul),
    kernel("tensor", tensor),
];

fn shape(call: &NativeCall<'_, '_>) -> Outcome<(usize, usize)> {
    Ok(match call.value(0)? {
        Value::Ideal(generators) | Value::Module(generators) => {
            (generators.rank, generators.items.len())
        }
        Value::Matrix(matrix) | Value::SparseMatrix(matrix) => (matrix.rows, matrix.columns),
        Value::Vector(vector) => (vector.rank(), 1),
        Value::IntMat(matrix) => (matrix.rows, matrix.columns),
        other => other.to_big_matrix().map(|matrix| (matrix.rows, matrix.columns))?,
    })
}

/// A matrix as a value of the first argument's type.
fn like_first(call: &NativeCall<'_, '_>, matrix: Grid<Element>) -> Outcome<Value> {
    Value::from(matrix).convert(call.kind(0), call.machine.current())
}

fn transpose(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    match call.value(0)? {
        Value::IntVec(entries) => Ok(Grid::single_row(entries.to_vec()).into()),
        Value::IntMat(matrix) => Ok(matrix.transposed().into()),
        Value::BigIntMat(matrix) => Ok(Value::BigIntMat(Rc::new(matrix.transposed()))),
        _ => like_first(call, call.matrix(0)?.transposed()),
    }
}

fn trace(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (rows, columns) = shape(call)?;
    let diagonal = (0..rows.min(columns)).map(|i| (i, i));
    if let Value::IntMat(matrix) = call.value(0)? {
        return Ok(diagonal.map(|at| matrix[at]).sum::<i64>().into());
    }
    let matrix = call.matrix(0)?;
    Ok(Value::poly(call.ring()?.sum(&diagonal.map(|at| matrix[at].clone()).collect_vec())))
}

fn determinant(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if !matches!(call.kind(0), Type::IntMat | Type::BigIntMat) {
        return Ok(Value::poly(call.ring()?.determinant(&*call.matrix(0)?)?));
    }
    let matrix = call.value(0)?.to_big_matrix()?;
    let determinant = integer_determinant(
        (0..matrix.square_size()?).map(|row| matrix.row(row).to_vec()).collect(),
    );
    match (call.kind(0), i64::try_from(&determinant)) {
        (Type::BigIntMat, _) => Ok(determinant.into()),
        (_, Ok(small)) => Ok(small.into()),
        _ => fail!("the determinant does not fit in an int; use a bigintmat"),
    }
}

/// The subsets of `0..count` with `size` members, in lexicographic order.
fn subsets(count: usize, size: usize) -> Outcome<Vec<Vec<usize>>> {
    checked_binomial(count, size)?;
    Ok((0..count).combinations(size).collect())
}

/// After the size may come an ideal to reduce by, how many minors are wanted, and a method. A
/// negative number counts zeros too. As in Singular, only an expansion reduces, and an
/// elimination puts the zeros last.
fn minors(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, matrix, size) = (call.ring()?, call.matrix(0)?, call.int(1)?);
    let modulus = (call.kind(2) == Type::Ideal).then(|| call.generators(2)).transpose()?;
    let after_modulus = 2 + usize::from(modulus.is_some());
    let limit = call.values.get(after_modulus).and_then(|limit| limit.as_int().ok());
    if limit.is_some() || modulus.is_some() {
        call.sees_generators();
    }
    if limit == Some(0) {
        fail!("`minor` needs a number of minors that is not 0");
    }
    let eliminates = match call.text(after_modulus + usize::from(limit.is_some())) {
        Ok("Bareiss" | "bareiss") => true,
        Ok("Laplace" | "laplace" | "Cache" | "cache") => false,
        Ok(other) => fail!("`minor` has the methods Bareiss, Laplace and Cache, but not `{other}`"),
        Err(_) => singular_eliminates(&ring, size),
    };
    if size < 1 || size > matrix.rows.min(matrix.columns) as i64 {
        return Ok(Value::ideal(&ring, vec![ring.integer((size < 1).into())]));
    }
    let (mut minors, size) = (Minors::new(&ring, &matrix), size as usize);
    let [rows, columns] = [matrix.rows, matrix.columns].map(|n| checked_binomial(n, size));
    let count = checked_size(rows?.saturating_mul(columns?))?;
    if eliminates && limit.is_none() {
        let mut found = minors.by_elimination(size)?;
        found.resize(count, ring.zero());
        return Ok(Value::ideal(&ring, found));
    }
    let [rows, columns] = [matrix.rows, matrix.columns].map(|count| by_last_member(count, size));
    let (mut found, columns) = (Vec::new(), columns?);
    for (rows, columns) in rows?.iter().cartesian_product(&columns) {
        if limit.is_some_and(|limit| found.len() as u64 == limit.unsigned_abs()) {
            break;
        }
        let mut minor = minors.get(rows, columns)?;
        if let Some(modulus) = &modulus {
            minor = ring.normal_forms(&[minor], modulus)?.remove(0);
        }
        if !minor.is_zero() || limit.is_some_and(|limit| limit < 0) {
            found.push(minor);
        }
    }
    Ok(Value::ideal(&ring, found))
}

/// Whether Singular finds the minors by elimination when it has the choice, and not by expansion.
fn singular_eliminates(ring: &BaseRing, size: i64) -> bool {
    let has_small_prime = (2..=32749).contains(&ring.field().characteristic());
    size <= 2 || ring.variable_count() <= 2 || ring.variable_count() == 3 && has_small_prime
}

/// The same subsets, compared from their last members down.
fn by_last_member(count: usize, size: usize) -> Outcome<Vec<Vec<usize>>> {
    let mut all = subsets(count, size)?;
    all.sort_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
    Ok(all)
}

fn wedge(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, matrix, size) = (call.ring()?, call.matrix(0)?, call.size(1)?);
    if size > matrix.rows.min(matrix.columns) {
        refuse!("`wedge` beyond the size of the matrix");
    }
    let (rows, columns) = (subsets(matrix.rows, size)?, subsets(matrix.columns, size)?);
    let mut minors = Minors::new(&ring, &matrix);
    let signed = |i: usize, j: usize| {
        minors
            .get(&rows[i], &columns[j])
            .map(|m| if (i + j).is_multiple_of(2) { m } else { m.negated() })
    };
    Ok(Grid::try_from_fn(rows.len(), columns.len(), signed)?.into())
}

fn koszul(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, degree, last) = (call.ring()?, call.size(0)?, call.count() - 1);
    let items = if call.kind(last) == Type::Ideal {
        call.generators(last)?.items.clone()
    } else {
        ring.all_variables()
    };
    let count = if call.kind(1) == Type::Int { call.size(1)? } else { items.len() };
    if degree < 1 || degree > count {
        return Ok(Grid::single_row(vec![ring.zero()]).into());
    }
    let (rows, columns) = (subsets(count, degree - 1)?, subsets(count, degree)?);
    let mut matrix = Grid::filled(rows.len(), columns.len(), Vec::new(), ring.zero())?;
    for (column, subset) in columns.iter().enumerate() {
        for (place, item) in subset.iter().map_while(|&member| items.get(member)).enumerate() {
            let face = [&subset[..place], &subset[place + 1..]].concat();
            matrix[(rows.partition_point(|row| *row < face), column)] =
                if place % 2 == 0 { item.clone() } else { item.negated() };
        }
    }
    Ok(matrix.into())
}

fn tensor(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, a, b) = (call.ring()?, call.matrix(0)?, call.matrix(1)?);
    let entry = |i: usize, j: usize| {
        ring.mul(&a[(i / b.rows, j / b.columns)], &b[(i % b.rows, j % b.columns)])
    };
    like_first(call, Grid::try_from_fn(a.rows * b.rows, a.columns * b.columns, entry)?)
}
