//! Whether F/A is free of torsion over K[u], for as many independent variables u as its dimension.
//! Then no associated prime has a lower dimension. If it is not, A is not primary.

use super::reduction::reductions;
use crate::{Field, MonomialModule, MonomialOrder, Poly, Result, Submodule};

/// What is known of F/A.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Shape {
    /// A polynomial is a zero divisor on it, but not nilpotent.
    NotPrimary,
    /// All associated primes have the same dimension.
    Unmixed,
    /// It embeds into the field K(u).
    Rational,
}

/// The shape of a proper submodule with a proven basis. Only a refutation needs the rationals.
pub(super) fn shape(a: &Submodule) -> Result<Shape> {
    if a.is_plainly_unmixed()? {
        return Ok(Shape::Unmixed);
    }
    match over_free_variables(&reductions(&[a], 0)?[0])? {
        Shape::NotPrimary if a.ring().field() == Field::Rationals => over_free_variables(a),
        shape => Ok(shape),
    }
}

/// A basis for the block ordering x ≫ u is one over K(u). Division by it inverts only the leading
/// coefficients, so all torsion is killed by a product of their factors.
fn over_free_variables(a: &Submodule) -> Result<Shape> {
    let is_free = a.leading_module()?.independent_set();
    let (free, bound): (Vec<usize>, Vec<usize>) = (0..is_free.len()).partition(|&v| is_free[v]);
    let order = MonomialOrder::new().grevlex(bound.iter().copied()).position(true).grevlex(free);
    let blocked = a.reduced()?.to_ring(&a.ring().with_order(order));
    let in_bound =
        |exponents: &[u32]| -> Vec<u32> { bound.iter().map(|&v| exponents[v]).collect() };
    let (mut leads, mut divisors) = (Vec::<(usize, Vec<u32>)>::new(), Vec::<Poly>::new());
    for element in blocked.basis()? {
        let (position, lead) = (element.term(0).position, in_bound(element.term(0).exponents));
        let is_multiple = |other: &[u32]| other.iter().zip(&lead).all(|(a, b)| a <= b);
        if leads.iter().any(|(other, monomial)| *other == position && is_multiple(monomial)) {
            continue;
        }
        let coefficient = element.entry(position).map_exponents(a.ring(), |old, new| {
            (0..old.len()).filter(|&v| is_free[v]).for_each(|v| new[v] = old[v]);
            in_bound(old) == lead
        });
        divisors.extend(coefficient.factor().factors.into_iter().map(|(factor, _)| factor));
        leads.push((position, lead));
    }
    divisors.sort();
    divisors.dedup();
    for divisor in &divisors {
        if !a.includes(&a.divide(divisor)?)? {
            return Ok(Shape::NotPrimary);
        }
    }
    let fibre = MonomialModule::new(bound.len(), a.rank(), leads.iter().map(|(i, m)| (*i, &m[..])));
    Ok(if fibre.degree() == 1 { Shape::Rational } else { Shape::Unmixed })
}
