//! `coef` and `coeffs`: polynomials split along some of the variables.

use std::rc::Rc;

use itertools::Itertools;

use super::{Native, NativeCall, kernel};
use crate::algebra::{BaseRing, Element, Grid, Monomial, checked_size};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[kernel("coef", coef), kernel("coeffs", coeffs)];

/// For each variable, whether it occurs in the monomial that an argument is.
fn chosen(call: &NativeCall<'_, '_>, index: usize) -> Outcome<Vec<bool>> {
    let (ring, product) = (call.ring()?, call.element(index)?);
    match ring.lead_monomial(&product).filter(|_| ring.term_count(&product) == 1) {
        Some(monomial) => Ok(monomial.exponents.iter().map(|&exponent| exponent > 0).collect()),
        None => fail!("`{}` needs a product of variables as argument {}", call.name, index + 1),
    }
}

/// The monomials in the chosen variables that occur, from the greatest down.
fn parts(ring: &BaseRing, elements: &[Element], chosen: &[bool]) -> Vec<Element> {
    let restrict = |m: Monomial<'_>| {
        m.exponents
            .iter()
            .zip(chosen)
            .map(|(&e, &is_chosen)| e * u32::from(is_chosen))
            .collect_vec()
    };
    let exponents =
        elements.iter().flat_map(|element| ring.monomials(element)).map(restrict).unique();
    exponents
        .map(|exponents| ring.monomial(0, &exponents))
        .sorted_by(|a, b| b.numerator().cmp(a.numerator()))
        .collect()
}

/// The polynomial in the other variables that multiplies the leading monomial of `part`.
fn coefficient(ring: &BaseRing, element: &Element, part: &Element, chosen: &[bool]) -> Element {
    let Some(part) = ring.lead_monomial(part) else { return ring.zero() };
    ring.rewrite(element, |position, exponents| {
        let mut matches = std::mem::take(position) == part.position;
        for (variable, exponent) in
            exponents.iter_mut().enumerate().filter(|(variable, _)| chosen[*variable])
        {
            matches &= std::mem::take(exponent) == part.exponents[variable];
        }
        matches
    })
}

fn coef(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, chosen) = (call.ring()?, chosen(call, 1)?);
    if call.count() == 4 {
        if !ring.is_global() {
            // Singular 4.4.1 puts whole entries in the place of coefficients here.
            refuse!("`coef` of a vector under a local ordering");
        }
        let entries = call.matrix(0)?;
        let parts =
            entries.entries.chunks(1).map(|entry| parts(&ring, entry, &chosen)).collect_vec();
        let columns = parts.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let monomials = Grid::from_fn(entries.rows, columns, |i, j| {
            parts[i].get(j).cloned().unwrap_or_else(|| ring.zero())
        });
        let coefficients = Grid::from_fn(entries.rows, columns, |i, j| {
            coefficient(&ring, &entries[(i, 0)], &monomials[(i, j)], &chosen)
        });
        call.store(2, coefficients.into())?;
        return call.store(3, monomials.into()).map(|()| Value::None);
    }
    let generators = call.generators(0)?;
    let mut parts = parts(&ring, &generators.items, &chosen);
    // Under a local or mixed ordering the least comes first.
    if !ring.is_global() {
        parts.reverse();
    }
    if parts.is_empty() {
        parts.push(ring.one());
    }
    Ok(Grid::try_from_fn(generators.items.len() + 1, parts.len(), |i, j| match i {
        0 => Ok(parts[j].clone()),
        _ => Ok(coefficient(&ring, &generators.items[i - 1], &parts[j], &chosen)),
    })?
    .into())
}

fn coeffs(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if let Value::Ring(ring) = call.value(0)? {
        return Ok(Value::Domain(Some(Rc::new(ring.coefficients()))));
    }
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    let (basis, chosen) = if call.kind(1) == Type::Poly {
        let variable = call.variable(1)?;
        let top = generators
            .items
            .iter()
            .map(|item| item.numerator().degree_in(variable))
            .max()
            .unwrap_or(0);
        checked_size(generators.rank.saturating_mul(top as usize + 1))?;
        let power = |(position, exponent)| {
            ring.monomial(position, &[vec![0; variable], vec![exponent]].concat())
        };
        ((0..generators.rank).cartesian_product(0..=top).map(power).collect_vec(), chosen(call, 1)?)
    } else {
        let chosen =
            if call.count() > 2 { chosen(call, 2)? } else { vec![true; ring.variable_count()] };
        let basis = call.generators(1)?.items.clone();
        let leads = || basis.iter().filter_map(|item| ring.lead_monomial(item));
        let is_chosen =
            |m: Monomial<'_>| m.exponents.iter().zip(&chosen).all(|(&e, &it)| it || e == 0);
        if !leads().all(is_chosen) || !leads().map(|m| (m.position, m.exponents)).all_unique() {
            refuse!("`coeffs` along monomials that repeat or have other variables");
        }
        (basis, chosen)
    };
    if call.kind(2) == Type::Matrix {
        call.store(2, ring.matrix_of(&basis, generators.rank)?.into())?;
    }
    let entry =
        |i: usize, j: usize| Ok(coefficient(&ring, &generators.items[j], &basis[i], &chosen));
    Ok(Grid::try_from_fn(basis.len(), generators.items.len(), entry)?.into())
}
