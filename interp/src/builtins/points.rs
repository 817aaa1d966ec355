//! Commands for ideals and modules of dimension 0.

use std::rc::Rc;

use itertools::Itertools;
use lasker_engine::Submodule;

use super::{Native, NativeCall, kernel};
use crate::algebra::{BaseRing, Generators, checked_size};
use crate::error::{Outcome, fail, refuse};
use crate::values::Value;

pub(super) const NATIVES: &[Native] = &[
    kernel("highcorner", highest_corner),
    kernel("finduni", univariate_members),
    kernel("fglmquot", |call| {
        let ring = call.ring()?;
        let ideal = finite(call, &ring)?;
        basis_of(&ring, &ideal.divide(&call.element(1)?.numerator().to_ring(ideal.ring()))?)
    }),
    kernel("interpolation", interpolation),
];

fn highest_corner(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    if !ring.is_global() && !ring.is_local() {
        refuse!("`highcorner` under a mixed ordering");
    }
    let leads = ring.leading_module(&*call.generators(0)?);
    if leads.dimension() == Some(0) {
        checked_size(leads.degree())?;
    }
    let corner = leads.highest_corner(&ring.flat).map_or_else(|| ring.zero(), Into::into);
    Ok(if call.value(0)?.holds_vectors() { Value::vector(corner) } else { Value::poly(corner) })
}

/// The preimage of the first argument, which has to be a standard basis of dimension 0.
fn finite(call: &NativeCall<'_, '_>, ring: &BaseRing) -> Outcome<Submodule> {
    let basis = call.generators(0)?;
    if !ring.is_global()
        || ring.leading_module(&basis).dimension().is_some_and(|dimension| dimension > 0)
    {
        fail!("`{}` needs a Gröbner basis of an ideal of dimension 0", call.name);
    }
    Ok(ring.preimage(&basis))
}

fn basis_of(ring: &BaseRing, ideal: &Submodule) -> Outcome<Value> {
    Ok(Value::Ideal(Rc::new(ring.standard_basis(&ring.generators_of(ideal))?)))
}

fn univariate_members(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let (ideal, plain) = (finite(call, &ring)?, ring.with_quotient(Vec::new()));
    let member = |variable: usize| {
        let others = (0..ring.variable_count()).filter(|&v| v != variable).collect_vec();
        Ok(plain
            .standard_basis(&plain.generators_of(&ideal.eliminate_by_conversion(&others)?))?
            .items
            .swap_remove(0))
    };
    Ok(Value::ideal(&ring, (0..ring.variable_count()).map(member).collect::<Outcome<_>>()?))
}

/// The intersection of powers of the ideals of some points.
fn interpolation(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, multiplicities) = (call.ring()?, call.ints(1)?);
    let points = match call.value(0)? {
        Value::List(points) if points.is_empty() => fail!("`interpolation` needs a point"),
        Value::List(points)
            if points.len() == multiplicities.len() && multiplicities.iter().all(|&m| m > 0) =>
        {
            points
        }
        _ => fail!("`interpolation` needs a positive multiplicity for each point"),
    };
    let power = |(point, multiplicity): (&Value, i64)| {
        let point: Rc<Generators> = point.to_generators(&ring)?;
        Ok(ring.preimage(&point.power(&ring, checked_size(multiplicity)?)?))
    };
    let powers = points.iter().zip(multiplicities).map(power).collect::<Outcome<Vec<_>>>()?;
    basis_of(&ring, &Submodule::intersection(powers[0].ring(), 1, &powers)?)
}
