//! `par2varRing`, which turns the parameters of a ring into variables.

use std::rc::Rc;

use itertools::Itertools;

use super::{Native, NativeCall, standard};
use crate::algebra::{BaseRing, Block, Coefficients, Element, Generators};
use crate::code::PackageId;
use crate::error::{Outcome, refuse};
use crate::machine::Name;
use crate::values::Value;

pub(super) const NATIVES: &[Native] = &[standard("par2varRing", parameters_to_variables)];

/// A list with the new ring, in which the list `Id` holds the arguments.
fn parameters_to_variables(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let mut given = match &call.values[..] {
        [only] if matches!(only.plain(), Value::List(_)) => only.to_list()?.to_vec(),
        all => all.to_vec(),
    };
    let mut target = ring.clone();
    if ring.parameter_count() > 0 {
        target = Rc::new(without_parameters(&ring)?);
        given = given.iter().map(|value| carried(call, value, &target)).try_collect()?;
    }
    let name = Name { symbol: call.machine.intern("Id"), package: Some(PackageId::TOP) };
    if !given.is_empty() {
        call.machine.in_ring(&target, |machine| machine.declare(name, Value::list(given)))?;
    }
    Ok(Value::list([Value::Ring(target)]))
}

/// The parameters form a last block under `dp`.
fn without_parameters(ring: &BaseRing) -> Outcome<BaseRing> {
    if ring.galois().is_some() {
        refuse!("`par2varRing` over a finite field that was declared by its size");
    }
    let mut blocks = ring.blocks.clone();
    let place = blocks.len() - usize::from(blocks.last().is_some_and(Block::is_component));
    blocks.insert(place, Block::plain("dp", ring.variable_count()..ring.flat.variable_count()));
    let variables = [ring.variables.clone(), ring.coefficients().parameters].concat();
    let plain = BaseRing::new(Coefficients::prime(ring.field()), variables, blocks);
    if ring.quotient.is_empty() {
        return Ok(plain);
    }
    let relations = ring.quotient.iter().map(|relation| numerator_in(&plain, relation));
    let relations = Generators::new(&plain, relations.collect(), 1);
    Ok(plain.with_quotient(plain.standard_basis(&relations)?.items))
}

fn numerator_in(target: &BaseRing, element: &Element) -> Element {
    element.numerator().to_ring(&target.flat).into()
}

/// An ideal or module with the multiples of the minimal polynomial.
fn carried(call: &mut NativeCall<'_, '_>, value: &Value, target: &BaseRing) -> Outcome<Value> {
    let ring = call.ring()?;
    let generators = value.to_generators(&ring)?;
    if generators.items.iter().any(|item| item.denominator().is_some()) {
        call.machine.note_correction(call.name, "drops the denominators of single terms");
    }
    let mut items = generators.items.iter().map(|item| numerator_in(target, item)).collect_vec();
    if let Some(minpoly) = ring.coefficients().minpoly {
        let minpoly = numerator_in(target, &ring.in_parameter(&minpoly).into());
        items.extend((0..generators.rank).map(|position| minpoly.shifted(position)));
    }
    Ok(value.like(Generators::new(target, items, generators.rank)))
}
