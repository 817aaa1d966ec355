//! Questions about rings, and the ways from one ring into another.

use itertools::Itertools;

use super::{Native, NativeCall, kernel, syntactic};
use crate::algebra::{BaseRing, Block, Element, Generators, Homomorphism};
use crate::error::{Outcome, fail, refuse};
use crate::machine::Designation;
use crate::printing::{characteristic_text, ordering_text};
use crate::values::{Type, Value, position};

pub(super) const NATIVES: &[Native] = &[
    kernel("char", |call| Ok(i64::from(call.value(0)?.as_ring()?.field().characteristic()).into())),
    kernel("nvars", |call| Ok(call.value(0)?.as_ring()?.variable_count().into())),
    kernel("npars", |call| Ok(call.value(0)?.as_ring()?.parameter_count().into())),
    kernel("charstr", |call| {
        Ok(characteristic_text(&call.value(0)?.as_ring()?.coefficients()).into())
    }),
    kernel("ordstr", |call| Ok(ordering_text(&*call.value(0)?.as_ring()?).into())),
    kernel("varstr", |call| names(call, |ring| ring.variables.clone())),
    kernel("parstr", |call| names(call, |ring| ring.coefficients().parameters)),
    kernel("var", |call| {
        let ring = call.ring()?;
        Ok(Value::poly(ring.variable(position(call.int(0)?, ring.variable_count())?)))
    }),
    kernel("par", |call| {
        let ring = call.ring()?;
        Ok(Value::number(
            ring.variable(ring.variable_count() + position(call.int(0)?, ring.parameter_count())?),
        ))
    }),
    syntactic("rvar", variable_number),
    syntactic("imap", |call| {
        let (source, target) = (call.evaluate(0)?.as_ring()?, call.ring()?);
        call.machine.transfer(
            &source,
            call.expression(1)?,
            &Homomorphism::by_name(&source, &target)?,
        )
    }),
    syntactic("fetch", fetch),
    syntactic("preimage", preimage),
    syntactic("kernel", |call| match call.expressions.len() {
        1 => refuse!("`kernel` of a matrix"),
        _ => preimage(call),
    }),
    syntactic("fglm", convert_basis),
    syntactic("frwalk", convert_basis),
];

fn names(call: &NativeCall<'_, '_>, of: fn(&BaseRing) -> Vec<String>) -> Outcome<Value> {
    let names = of(&*call.value(0)?.as_ring().or_else(|_| call.ring())?);
    match call.value(call.count() - 1)? {
        Value::Int(index) => Ok(names[position(*index, names.len())?].clone().into()),
        _ => Ok(names.join(",").into()),
    }
}

fn variable_number(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let value = match call.machine.designate(call.expression(0)?)? {
        Designation::Names(names) if names.len() == 1 => {
            call.machine.meaning(names[0])?.unwrap_or_default()
        }
        other => call.machine.resolve(other)?,
    };
    let value = call.machine.observed(value);
    let Some(ring) = call.machine.current() else { return Ok(Value::Int(0)) };
    let index = match value.plain() {
        Value::String(name) => ring.index_of(name),
        Value::Poly(poly) => ring.as_variable(poly),
        _ => None,
    };
    Ok(index.filter(|&index| index < ring.variable_count()).map_or(0, |index| index + 1).into())
}

/// Further arguments give the images of the variables and parameters by number: a negative one is a parameter.
fn fetch(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (source, target) = (call.evaluate(0)?.as_ring()?, call.ring()?);
    let mut images = Homomorphism::by_position(&source, &target)?.into_images();
    let ranges = [0..source.variable_count(), source.variable_count()..images.len()];
    for (argument, range) in (2..call.expressions.len()).zip(ranges) {
        let numbers = call.evaluate(argument)?.to_ints()?.into_iter().chain(std::iter::repeat(0));
        for (image, number) in images[range].iter_mut().zip(numbers) {
            *image = match number {
                0 => target.zero(),
                1.. => target.variable(position(number, target.variable_count())?),
                _ => target.variable(
                    target.variable_count() + position(-number, target.parameter_count())?,
                ),
            };
        }
    }
    call.machine.transfer(
        &source,
        call.expression(1)?,
        &Homomorphism::new(&source, &target, images)?,
    )
}

/// The ideal of the current ring that a map into another ring sends into an ideal there.
fn preimage(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let first = call.evaluate(0)?;
    if let Value::Map(map) = first.plain() {
        return Ok(Value::Ring(call.machine.source_of(map))
            .with_attribute("name", (&*map.source_name).into()));
    }
    let (source, target) = (call.ring()?, first.as_ring()?);
    if source.coefficients() != target.coefficients() {
        fail!("`{}` needs two rings with the same coefficients", call.name);
    }
    let is_kernel = call.name == "kernel";
    let mut in_target = |index| call.machine.evaluate_in(&target, call.expression(index)?);
    let images = in_target(1)?;
    let ideal = if is_kernel { Value::ideal(&target, Vec::new()) } else { in_target(2)? };
    let images = call.machine.observed(images).to_generators(&target)?;
    call.machine.see_spans(std::slice::from_ref(&ideal));
    if !target.is_global() && !target.quotient.is_empty() {
        refuse!("`{}` from a quotient of a local ring", call.name);
    }
    // The graph of the map, in the variables of the target and then those of the source.
    let (offset, count) =
        (target.variable_count(), target.variable_count() + source.variable_count());
    let blocks = vec![Block::plain("dp", 0..count), Block::plain("C", 0..0)];
    let both = BaseRing::new(
        source.coefficients(),
        (0..count).map(|index| format!("#{index}")).collect(),
        blocks,
    );
    let inclusion = Homomorphism::by_position(&target, &both)?;
    let mut graph = inclusion.apply_all(&ideal.to_generators(&target)?.items)?;
    graph.extend(inclusion.apply_all(&target.quotient)?);
    for (index, image) in (offset..count)
        .zip(inclusion.apply_all(&images.items)?.into_iter().chain(std::iter::repeat(both.zero())))
    {
        graph.push(both.sub(&both.variable(index), &image));
    }
    let eliminated = both
        .preimage(&Generators::new(&both, graph, 1))
        .eliminate_by_conversion(&(0..offset).collect_vec())?;
    let back: Vec<Element> =
        std::iter::repeat_n(source.zero(), offset).chain(source.all_variables()).collect();
    let items = Homomorphism::on_variables(&both, &source, &back)?
        .apply_all(&both.generators_of(&eliminated).items)?;
    Ok(Value::Ideal(source.image(&source.span(&Generators::new(&source, items, 1)))?.into()))
}

/// The reduced basis, under the current ordering, of an ideal of a ring with the same variables.
fn convert_basis(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (source, target) = (call.evaluate(0)?.as_ring()?, call.ring()?);
    if source.variables.iter().sorted().ne(target.variables.iter().sorted()) {
        fail!("`{}` needs two rings with the same variables", call.name);
    }
    let ideal = call.machine.transfer(
        &source,
        call.expression(1)?,
        &Homomorphism::by_name(&source, &target)?,
    )?;
    call.machine.see_spans(std::slice::from_ref(&ideal));
    let ideal = ideal.convert(Type::Ideal, Some(&target))?;
    Ok(ideal.like(target.standard_basis(&*ideal.to_generators(&target)?)?))
}
