//! Division with quotients, and the forms of `jet` and `reduce` that divide by a unit.

use itertools::Itertools;

use super::{Native, NativeCall, untyped};
use crate::algebra::{BaseRing, Division, Element, Generators, Grid, Precision};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[untyped("division", division)];

fn weights(call: &NativeCall<'_, '_>, index: usize) -> Outcome<Vec<i64>> {
    call.weights_or(index, &vec![1; call.ring()?.variable_count()])
}

/// The quotients, the remainders and, unless a degree bounds them, the units.
fn division(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, dividends, divisors) = (call.ring()?, call.generators(0)?, call.generators(1)?);
    let divisions: Vec<Division> = if call.count() == 2 {
        ring.divisions(&dividends.items, &divisors)?
    } else {
        let weights = if call.count() > 3 { weights(call, 3)? } else { ring.weights.clone() };
        let wanted = Precision { degree: call.int(2)?, weights: &weights };
        let highest = divisors
            .items
            .iter()
            .filter_map(|g| ring.lead_monomial(g))
            .map(|m| m.degree(wanted.weights))
            .max();
        let needed =
            Precision { degree: wanted.degree.saturating_add(highest.unwrap_or(0)), ..wanted };
        let divide = |f: &Element| {
            let Division { unit, quotients, remainder } =
                ring.divide_series(f, &divisors.items, needed)?;
            let quotients = quotients.iter().map(|q| ring.truncated(q, wanted)).collect();
            Ok(Division { unit, quotients, remainder: ring.truncated(&remainder, wanted) })
        };
        dividends.items.iter().map(divide).collect::<Outcome<_>>()?
    };
    let count = divisions.len();
    let quotients = Grid::try_from_fn(divisors.items.len(), count, |i, j| {
        Ok(divisions[j].quotients[i].clone())
    })?;
    let remainders = divisions.iter().map(|division| division.remainder.clone()).collect_vec();
    let remainders = match call.value(0)?.holds_vectors() {
        true => Value::module(&ring, remainders, dividends.rank),
        false => Value::ideal(&ring, remainders),
    };
    let units = Grid::try_from_fn(count, count, |i, j| {
        Ok(if i == j { divisions[j].unit.clone() } else { ring.zero() })
    })?;
    Ok(Value::list(
        [quotients.into(), remainders].into_iter().chain((call.count() == 2).then(|| units.into())),
    ))
}

/// The first argument, with each element divided by its unit from argument `index` and then changed.
fn map_over_units(
    call: &NativeCall<'_, '_>,
    index: Option<usize>,
    precision: Precision<'_>,
    finish: impl Fn(&BaseRing, Element) -> Outcome<Element>,
) -> Outcome<Value> {
    let count = call.generators(0)?.items.len();
    let units = match index {
        Some(index) => Grid::clone(&*call.matrix(index)?),
        None => call.ring()?.identity(count),
    };
    let is_diagonal =
        (0..units.entries.len()).all(|k| k % (units.rows + 1) == 0 || units.entries[k].is_zero());
    if units.square_size()? != count || !is_diagonal {
        fail!("`{}` needs a diagonal matrix with a unit for each generator", call.name);
    }
    let mut diagonal = (0..count).map(|k| &units[(k, k)]);
    call.map_first(|ring, f| {
        let Some(unit) = diagonal.next() else {
            refuse!("this form of `{}` for a matrix with several rows", call.name)
        };
        finish(ring, ring.over_unit(f, unit, precision)?)
    })
}

/// `jet(f, unit, degree, weights)`.
pub(super) fn jet_over_unit(call: &NativeCall<'_, '_>) -> Outcome<Value> {
    let precision = Precision { degree: call.int(2)?, weights: &weights(call, 3)? };
    map_over_units(call, Some(1), precision, |_, series| Ok(series))
}

/// `reduce(f, unit, basis, degree, weights)`, where the unit or the bound may be left out.
pub(super) fn reduce_over_unit(call: &NativeCall<'_, '_>) -> Outcome<Value> {
    let (units, basis, bound) = match call.kind(2) {
        Type::Int => (None, 1, 2),
        Type::Matrix => (Some(2), 1, 3),
        _ => (Some(1), 2, 3),
    };
    let (ring, basis, weights) = (call.ring()?, call.generators(basis)?, weights(call, bound + 1)?);
    let degree = if call.count() > bound {
        call.int(bound)?
    } else {
        vanishing_degree(call, &ring, &basis)?
    };
    let precision = Precision { degree, weights: &weights };
    let divisors = [&basis.items[..], &ring.quotient].concat();
    map_over_units(call, units, precision, |ring, f| {
        Ok(ring.divide_series(&f, &divisors, precision)?.remainder)
    })
}

/// A degree above which no term matters. In a local ring the colength is one.
fn vanishing_degree(
    call: &NativeCall<'_, '_>,
    ring: &BaseRing,
    basis: &Generators,
) -> Outcome<i64> {
    let leads = ring.leading_module(basis);
    if leads.dimension().is_some_and(|dimension| dimension > 0) {
        fail!("`{}` with a unit needs a basis of dimension 0, or a bound on the degree", call.name);
    }
    if !ring.is_global() && !ring.is_local() {
        refuse!("`{}` with a unit under a mixed ordering", call.name);
    }
    Ok(i64::try_from(leads.degree()).ok().filter(|_| ring.is_local()).unwrap_or(i64::MAX))
}
