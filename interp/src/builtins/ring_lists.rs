//! Rings as lists, and rings from lists and strings.

use std::rc::Rc;

use itertools::Itertools;

use super::{Native, NativeCall, kernel, standard};
use crate::algebra::{BaseRing, Block, Coefficients, Homomorphism, Written, checked_size};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    kernel("ringlist", ring_list),
    kernel("ring_list", ring_list),
    kernel("ring", ring),
    kernel("qring", ring),
    standard("create_ring", create_ring),
    standard("quotientList", quotient_list),
];

fn strings(names: &[String]) -> Value {
    Value::list(names.iter().map(|name| name.as_str().into()))
}

fn ring_list(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = match call.value(0)? {
        Value::Domain(Some(field)) => return coefficient_list(call, field),
        Value::Domain(None) => refuse!("a ring over the integers"),
        other => other.as_ring()?,
    };
    let current = call.ring()?;
    if !ring.quotient.is_empty() && !Rc::ptr_eq(&ring, &current) {
        fail!("`{}` of a quotient ring needs it as the current ring", call.name);
    }
    let block = |block: &Block| {
        let weights = match &block.weights[..] {
            _ if block.is_component() => vec![0],
            [] => vec![1; block.variables.len()],
            weights => weights.to_vec(),
        };
        Value::list([block.name.into(), Value::int_vector(weights)])
    };
    let coefficients = match call.name {
        "ring_list" => Value::Domain(Some(Rc::new(ring.coefficients()))),
        _ => coefficient_list(call, &ring.coefficients())?,
    };
    let ordering = Value::list(ring.blocks.iter().map(block));
    let quotient = Value::ideal(&current, ring.quotient.clone());
    let list = Value::list([coefficients, strings(&ring.variables), ordering, quotient]);
    Ok(match ring.wanted_exponent {
        Some(wanted) => list.with_attribute("maxExp", wanted.into()),
        None => list,
    })
}

fn coefficient_list(call: &NativeCall<'_, '_>, field: &Coefficients) -> Outcome<Value> {
    let size = i64::from(field.declared_size()).into();
    if field.parameters.is_empty() {
        return Ok(size);
    }
    let current = call.ring()?;
    let minpoly = match field.minpoly.as_ref().filter(|_| field.galois.is_none()) {
        Some(_) if current.coefficients() != *field => {
            fail!("`{}` of an algebraic extension needs it in the current ring", call.name)
        }
        Some(minpoly) => current.in_parameter(minpoly).into(),
        None => current.zero(),
    };
    let ordering = Value::list([Value::list([
        "lp".into(),
        Value::int_vector(vec![1; field.parameters.len()]),
    ])]);
    Ok(Value::list([
        size,
        strings(&field.parameters),
        ordering,
        Value::ideal(&current, vec![minpoly]),
    ]))
}

fn read_names(list: &Value, call: &NativeCall<'_, '_>) -> Outcome<Vec<String>> {
    Ok(list.to_list()?.iter().map(|name| call.machine.printer().string(name)).collect())
}

fn read_coefficients(value: &Value, call: &NativeCall<'_, '_>) -> Outcome<Coefficients> {
    let parts = match value.plain() {
        Value::Int(size) => return Coefficients::declared(*size, Vec::new()),
        Value::Domain(Some(field)) => return Ok(Coefficients::clone(field)),
        Value::Domain(None) => refuse!("a ring over the integers"),
        other => other.to_list()?,
    };
    let [size, parameters, _, minpoly] = &parts[..] else {
        refuse!("a ring with integer or floating-point coefficients")
    };
    let mut field = read_coefficients(size, call).or_else(|_| refuse!("a tower of extensions"))?;
    if size.kind() == Type::Int {
        field = Coefficients::declared(size.as_int()?, read_names(parameters, call)?)?;
    } else if field.parameters.is_empty() {
        field.parameters = read_names(parameters, call)?;
    } else {
        refuse!("a tower of extensions");
    }
    let current = call.ring()?;
    if let Some(minpoly) = minpoly.to_generators(&current)?.nonzero().next() {
        let occurring =
            minpoly.numerator().degrees().into_iter().filter(|&degree| degree > 0).count();
        if field.parameters.len() != 1 || occurring != 1 {
            fail!("a minimal polynomial needs one parameter");
        }
        checked_size(minpoly.numerator().degree())?;
        let coefficients = current.dense_coefficients(minpoly).into_iter();
        let mapped =
            coefficients.map(|c| field.prime_field.element(current.field().representative(&c)));
        let Some(mapped) = mapped.collect::<Option<std::sync::Arc<[_]>>>() else {
            fail!("division by zero")
        };
        Coefficients::check_minpoly(field.prime_field, &mapped)?;
        field.minpoly = Some(mapped);
    }
    Ok(field)
}

fn read_ordering(list: &Value) -> Outcome<Vec<Written>> {
    let block = |block: &Value| {
        let parts = block.to_list()?;
        let [name, weights] = &parts[..] else {
            fail!("a block of an ordering is a list of a name and an intvec")
        };
        let (name, weights) = (name.as_str()?, weights.to_ints()?);
        let is_weighted = matches!(name, "wp" | "Wp" | "ws" | "Ws" | "a" | "M");
        Ok((name.to_owned(), if is_weighted { weights } else { vec![weights.len() as i64] }))
    };
    list.to_list()?.iter().map(block).collect()
}

/// In a list, unlike in a declaration, the last block may reach past the last variable.
fn clipped(mut blocks: Vec<Written>, variable_count: usize) -> Vec<Written> {
    let mut left = variable_count;
    for (name, numbers) in blocks.iter_mut() {
        match (name.as_str(), &mut numbers[..]) {
            ("c" | "C" | "a" | "L", _) => {}
            _ if left == 0 => break,
            ("M", _) => left = left.saturating_sub(numbers.len().isqrt()),
            ("wp" | "Wp" | "ws" | "Ws", _) => {
                numbers.truncate(left);
                left -= numbers.len();
            }
            (_, [length]) => {
                *length = (*length).min(left as i64);
                left -= *length as usize;
            }
            _ => {}
        }
    }
    blocks
}

fn ring(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let Value::List(parts) = call.value(0)? else { return call.value(0).cloned() };
    let [coefficients, variables, ordering, quotient] = &parts[..] else {
        if parts.len() == 6 {
            refuse!("a non-commutative ring");
        }
        fail!("a ring is made from a list of four entries, as `ringlist` gives it");
    };
    if call.values[0].attribute("isLetterplaceRing").is_some() {
        refuse!("a non-commutative ring (`isLetterplaceRing`)");
    }
    let variables = read_names(variables, call)?;
    let ordering = clipped(read_ordering(ordering)?, variables.len());
    let mut ring = BaseRing::build(read_coefficients(coefficients, call)?, variables, &ordering)?;
    ring.wanted_exponent = call.values[0].attribute("maxExp").map(Value::as_int).transpose()?;
    let current = call.ring()?;
    let relations = quotient.to_generators(&current)?.nonzero().cloned().collect_vec();
    if relations.is_empty() {
        return Ok(ring.into());
    }
    let relations = Homomorphism::by_position(&current, &ring)?.apply_all(&relations)?;
    Ok(ring
        .with_quotient(relations.into_iter().filter(|relation| !relation.is_zero()).collect())
        .into())
}

/// The list of a ring, with a standard basis of its quotient ideal under its own ordering.
fn quotient_list(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let mut parts = call.value(0)?.to_list()?.to_vec();
    let (ring, current) = (ring(call)?.as_ring()?, call.ring()?);
    if ring.quotient.len() > 1 && call.count() == 1 {
        let plain = ring.with_quotient(Vec::new());
        let basis = plain.standard_basis(&crate::algebra::Generators::new(
            &plain,
            ring.quotient.clone(),
            1,
        ))?;
        parts[3] = Value::ideal(
            &current,
            Homomorphism::by_position(&plain, &current)?.apply_all(&basis.items)?,
        );
    }
    Ok(Value::list(parts))
}

/// Each of the three parts is given as in a declaration, or as `ringlist` has it.
fn create_ring(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let parts = [call.value(0)?.clone(), call.value(1)?.clone(), call.value(2)?.clone()];
    let variables = match &parts[1] {
        Value::String(text) => text.to_string(),
        other => call.machine.printer().string(other),
    };
    let written = call.machine.ring_from_text([
        parts[0].as_str().unwrap_or("0"),
        &variables,
        parts[2].as_str().unwrap_or("lp"),
    ])?;
    let coefficients = match (&parts[0], call.machine.current().map(BaseRing::coefficients)) {
        (Value::String(_), Some(own))
            if call.count() == 3
                && own.galois.is_none()
                && own.parameters == written.coefficients().parameters
                && own.prime_field == written.field() =>
        {
            own
        }
        (Value::String(_), _) => written.coefficients(),
        (other, _) => read_coefficients(other, call)?,
    };
    Ok(match &parts[2] {
        Value::String(_) => BaseRing::new(coefficients, written.variables, written.blocks),
        other => BaseRing::build(coefficients, written.variables, &read_ordering(other)?)?,
    }
    .into())
}
