//! Gaussian elimination, and the linear systems that it solves.

use std::rc::Rc;

use itertools::Itertools;
use lasker_engine::Field;

use super::{Native, NativeCall, kernel};
use crate::algebra::{BaseRing, Coefficients, Element, Grid, checked_size};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    kernel("rank", |call| Ok(call.ring()?.row_echelon(numbers(call, 0)?)?.1.len().into())),
    kernel("ludecomp", decompose),
    kernel("luinverse", invert),
    kernel("lusolve", solve),
    kernel("bareiss", bareiss),
    kernel("vandermonde", vandermonde),
    kernel("qhweight", |call| Ok(Value::int_vector(homogenizing_weights(call)?))),
];

/// How many choices of the free weights are tried for one that makes all weights positive.
const WEIGHT_CHOICES: usize = 10_000;

fn numbers(call: &NativeCall<'_, '_>, index: usize) -> Outcome<Grid<Element>> {
    let (ring, matrix) = (call.ring()?, call.matrix(index)?);
    if !matrix.entries.iter().all(|entry| ring.is_constant(entry)) {
        if call.name == "rank" {
            refuse!("`rank` of a matrix that is not constant");
        }
        fail!("`{}` needs a constant matrix", call.name);
    }
    Ok(Rc::unwrap_or_clone(matrix))
}

fn swap_rows(matrix: &mut Grid<Element>, (a, b): (usize, usize), columns: std::ops::Range<usize>) {
    columns.for_each(|j| matrix.entries.swap(a * matrix.columns + j, b * matrix.columns + j));
}

/// P, L and U with P·A = L·U.
fn decompose(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, mut upper) = (call.ring()?, numbers(call, 0)?);
    let (rows, columns) = (upper.rows, upper.columns);
    checked_size(rows * rows)?;
    let (mut permutation, mut lower, mut top) = (ring.identity(rows), ring.identity(rows), 0);
    for column in 0..columns {
        let Some(pivot) = (top..rows).find(|&i| !upper[(i, column)].is_zero()) else { continue };
        swap_rows(&mut upper, (top, pivot), 0..columns);
        swap_rows(&mut permutation, (top, pivot), 0..rows);
        swap_rows(&mut lower, (top, pivot), 0..top);
        for i in top + 1..rows {
            lower[(i, top)] = ring.div(&upper[(i, column)], &upper[(top, column)])?;
            for j in column..columns {
                upper[(i, j)] =
                    ring.sub(&upper[(i, j)], &ring.mul(&lower[(i, top)], &upper[(top, j)])?);
            }
        }
        top += 1;
    }
    Ok(Value::list([permutation, lower, upper].map(Value::from)))
}

/// The solutions of A·X = B.
struct Solutions {
    /// The one whose free unknowns are zero.
    particular: Grid<Element>,
    /// For each free unknown, the solution of A·x = 0 in which it is 1 and the others are 0.
    kernel: Vec<Vec<Element>>,
}

fn solutions(ring: &BaseRing, a: &Grid<Element>, b: &Grid<Element>) -> Outcome<Option<Solutions>> {
    let unknowns = a.columns;
    let entry = |i, j| if j < unknowns { &a[(i, j)] } else { &b[(i, j - unknowns)] }.clone();
    let (reduced, pivots) = ring.row_echelon(Grid::from_fn(a.rows, unknowns + b.columns, entry))?;
    let value = |unknown, column| {
        pivots
            .binary_search(&unknown)
            .map_or_else(|_| ring.zero(), |row| reduced[(row, column)].clone())
    };
    let direction = |free| {
        (0..unknowns)
            .map(|i| if i == free { ring.one() } else { value(i, free).negated() })
            .collect()
    };
    Ok(pivots.iter().all(|&pivot| pivot < unknowns).then(|| Solutions {
        particular: Grid::from_fn(unknowns, b.columns, |i, j| value(i, unknowns + j)),
        kernel: (0..unknowns).filter(|j| !pivots.contains(j)).map(direction).collect(),
    }))
}

/// The matrix that is given as it is, or by P, L and U.
fn system(call: &NativeCall<'_, '_>, ring: &BaseRing) -> Outcome<Grid<Element>> {
    if call.count() == 1 {
        return numbers(call, 0);
    }
    ring.matrix_product(
        &numbers(call, 0)?.transposed(),
        &ring.matrix_product(&numbers(call, 1)?, &numbers(call, 2)?)?,
    )
}

fn invert(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let matrix = system(call, &ring)?;
    let found = solutions(&ring, &matrix, &ring.identity(matrix.square_size()?))?;
    Ok(Value::list(
        [found.is_some().into()].into_iter().chain(found.map(|found| found.particular.into())),
    ))
}

fn solve(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let (matrix, right) = (system(call, &ring)?, call.matrix(3)?);
    if (right.rows, right.columns) != (matrix.rows, 1) {
        fail!("`lusolve` needs a {} x 1 matrix as its right side", matrix.rows);
    }
    let Some(Solutions { particular, kernel }) = solutions(&ring, &matrix, &right)? else {
        return Ok(Value::list([false.into()]));
    };
    let homogeneous = match kernel.len() {
        0 => Grid::single_row(vec![ring.zero()]),
        count => Grid::from_fn(matrix.columns, count, |i, j| kernel[count - 1 - j][i].negated()),
    };
    Ok(Value::list([true.into(), particular.into(), homogeneous.into()]))
}

/// Elimination on the columns without fractions. The further arguments leave that many of the last
/// rows without a pivot, and stop when that many columns remain.
fn bareiss(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if call.kind(0) == Type::BigIntMat {
        refuse!("`bareiss` of a `bigintmat`");
    }
    let (ring, module) = (call.ring()?, call.generators(0)?);
    let (spared_rows, spared_columns) =
        if call.count() > 1 { (call.size(1)?, call.size(2)?) } else { (0, 0) };
    let eligible = module.rank.saturating_sub(spared_rows);
    let mut pending =
        module.nonzero().map(|column| ring.entries(column, module.rank)).collect_vec();
    let (mut done, mut order, mut previous) = (Vec::new(), Vec::new(), ring.one());
    while pending.len() > spared_columns {
        let places = (0..eligible)
            .cartesian_product(0..pending.len())
            .filter(|&(i, j)| !pending[j][i].is_zero());
        let Some((row, column)) = places.min_by_key(|&(i, j)| pending[j][i].numerator().len())
        else {
            break;
        };
        let pivot = pending.remove(column);
        for other in &mut pending {
            let factor = other[row].clone();
            for (entry, taken) in other.iter_mut().zip(&pivot) {
                let cross = ring.sub(&ring.mul(entry, &pivot[row])?, &ring.mul(&factor, taken)?);
                *entry = ring.quotient_of(&cross, &previous)?;
            }
        }
        pending.retain(|column| !column.iter().all(Element::is_zero));
        previous = pivot[row].clone();
        order.push(row);
        done.push(pivot);
    }
    let order = order.into_iter().chain(0..module.rank).unique().collect_vec();
    let columns = done
        .iter()
        .chain(&pending)
        .map(|column| ring.vector(order.iter().map(|&row| &column[row])));
    let permutation = Value::int_vector(order[..eligible.max(1)].iter().map(|&row| row as i64 + 1));
    Ok(Value::list([Value::module(&ring, columns.collect(), module.rank), permutation]))
}

/// The polynomial of a given degree in each variable with given values at the powers of a point.
fn vandermonde(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, degree) = (call.ring()?, call.size(2)? as u32);
    let (point, values) = (numbers(call, 0)?.entries, numbers(call, 1)?.entries);
    let count = (degree as usize + 1).checked_pow(ring.variable_count() as u32);
    if point.len() != ring.variable_count() || count != Some(values.len()) {
        fail!("`vandermonde` needs a number for each of the n variables, and (d+1)^n values");
    }
    let monomials = point.iter().map(|_| 0..=degree).multi_cartesian_product().collect_vec();
    let matrix = Grid::try_from_fn(values.len(), values.len(), |k, j| {
        let powers =
            point.iter().zip(&monomials[j]).map(|(x, &e)| ring.pow(x, u64::from(e) * k as u64));
        ring.product(&powers.collect::<Outcome<Vec<_>>>()?)
    })?;
    match solutions(&ring, &matrix, &Grid::single_column(values))? {
        Some(found) if found.kernel.is_empty() => {
            let monomials =
                monomials.iter().map(|exponents| ring.monomial(0, exponents)).collect_vec();
            Ok(Value::poly(ring.combine(&found.particular.entries, &monomials)?))
        }
        _ => fail!("the powers of the point do not determine the polynomial"),
    }
}

/// Positive weights of the variables that occur, which make each generator homogeneous, with 0 for
/// those before them. As in Singular, all are 0 for monomials, and if there is no grading at all.
pub(super) fn homogenizing_weights(call: &NativeCall<'_, '_>) -> Outcome<Vec<i64>> {
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    let mut weights = vec![0; ring.variable_count()];
    if generators.items.iter().all(|f| ring.monomials(f).nth(1).is_none()) {
        return Ok(weights);
    }
    let (support, rationals) = (
        ring.support(&generators.items),
        BaseRing::new(Coefficients::prime(Field::Rationals), Vec::new(), Vec::new()),
    );
    let mut differences = Vec::new();
    for (a, b) in generators.items.iter().flat_map(|f| ring.monomials(f).tuple_windows()) {
        differences.extend(
            support
                .iter()
                .map(|&v| rationals.integer(i64::from(a.exponents[v]) - i64::from(b.exponents[v]))),
        );
    }
    let rows = differences.len() / support.len().max(1);
    let matrix = Grid { rows, columns: support.len(), entries: differences };
    let nothing = Grid { rows, columns: 0, entries: Vec::new() };
    let kernel =
        solutions(&rationals, &matrix, &nothing)?.map(|found| found.kernel).unwrap_or_default();
    let choices =
        (1..).flat_map(|top| kernel.iter().map(move |_| 1..=top).multi_cartesian_product());
    for choice in choices.take(if kernel.len() > 1 { WEIGHT_CHOICES } else { kernel.len() }) {
        let factors = choice.into_iter().map(|c| rationals.integer(c)).collect_vec();
        let entry = |i: usize| {
            Ok(rationals
                .combine(&factors, kernel.iter().map(|direction| &direction[i]))?
                .scalar()
                .unwrap_or(0i64.into()))
        };
        let found = (0..support.len()).map(entry).collect::<Outcome<Vec<_>>>()?;
        if found.iter().all(|weight| !weight.is_zero() && !weight.is_negative()) {
            let (field, content) = (rationals.field(), rationals.field().content(&found));
            for (&variable, weight) in support.iter().zip(&found) {
                let Some(weight) =
                    field.div(weight, &content).to_i64().filter(|&w| w <= i32::MAX.into())
                else {
                    refuse!("a weight beyond the limit of 32 bits");
                };
                weights[variable] = weight;
            }
            // As in Singular, those after the last that occurs have weight 1.
            weights[support[support.len() - 1] + 1..].fill(1);
            return Ok(weights);
        }
    }
    if !kernel.is_empty() || (1..ring.variable_count()).contains(&support.len()) {
        refuse!("`{}` of generators that have a grading, but no plainly positive one,", call.name);
    }
    Ok(weights)
}
