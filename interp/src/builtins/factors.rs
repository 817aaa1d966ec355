//! Factoring, common divisors and resultants.

use std::rc::Rc;

use dashu_base::{Abs, DivRem, Signed};
use itertools::Itertools;
use lasker_engine::IBig;

use super::{Native, NativeCall, kernel};
use crate::algebra::{BaseRing, Element, Generators, Grid};
use crate::error::{Outcome, fail};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    kernel("factorize", factorize),
    kernel("sqrfree", factorize),
    kernel("gcd", gcd),
    kernel("GCD", gcd),
    kernel("extgcd", extended_gcd),
    kernel("resultant", |call| {
        let (f, g) = (call.element(0)?, call.element(1)?);
        Ok(Value::poly(call.ring()?.resultant(&f, &g, call.variable(2)?)?))
    }),
    kernel("facstd", factorizing_basis),
    kernel("char_series", characteristic_series),
];

/// The second argument asks for: 0 the unit and multiplicities too, 1 only the factors, 2 no unit,
/// 3 their product.
fn factorize(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, f, mode) = (call.ring()?, call.element(0)?, call.int_or(1, 0)?);
    let mut factors = ring.factors(&f, call.name == "factorize")?;
    if call.name == "sqrfree" && ring.term_count(&f) > 1 {
        let runs = factors.chunk_by(|a, b| a.1 == b.1);
        factors = runs
            .map(|run| Ok((ring.product(run.iter().map(|(g, _)| g))?, run[0].1)))
            .collect::<Outcome<_>>()?;
    }
    if mode == 0 || f.is_zero() || (mode == 3 && factors.is_empty()) {
        factors.insert(0, (ring.unit_of(&f, &factors)?, 1));
    } else if factors.is_empty() {
        factors.push((ring.one(), 1));
    }
    let multiplicities =
        Value::int_vector(factors.iter().map(|&(_, multiplicity)| multiplicity.into()));
    let factors = factors.into_iter().map(|(factor, _)| factor).collect_vec();
    match mode {
        0 | 2 => Ok(Value::list([Value::ideal(&ring, factors), multiplicities])),
        1 => Ok(Value::ideal(&ring, factors)),
        3 => Ok(Value::poly(ring.product(&factors)?)),
        _ => fail!("the second argument of `{}` must be 0, 1, 2 or 3", call.name),
    }
}

/// The gcd of two integers and its cofactors, as ints if both are.
fn integer_gcd(call: &NativeCall<'_, '_>) -> Option<[Value; 3]> {
    let integer = |value: &Value| match value.plain() {
        Value::Int(int) => Some(IBig::from(*int)),
        Value::BigInt(integer) => Some(IBig::clone(integer)),
        _ => None,
    };
    let (a, b) = (integer(&call.values[0])?, integer(&call.values[1])?);
    let sign = |n: &IBig| IBig::from(if n.is_negative() { -1 } else { 1 });
    let mut larger = [(&a).abs(), sign(&a), IBig::ZERO];
    let mut smaller = [(&b).abs(), IBig::ZERO, sign(&b)];
    while !smaller[0].is_zero() {
        let (quotient, rest) = (&larger[0]).div_rem(&smaller[0]);
        larger = [rest, &larger[1] - &quotient * &smaller[1], &larger[2] - quotient * &smaller[2]];
        std::mem::swap(&mut larger, &mut smaller);
    }
    let are_ints = call.kind(0) == Type::Int && call.kind(1) == Type::Int;
    Some(
        larger.map(|n| {
            i64::try_from(&n).ok().filter(|_| are_ints).map_or_else(|| n.into(), Value::Int)
        }),
    )
}

fn gcd(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if let Some([divisor, ..]) = integer_gcd(call) {
        return Ok(divisor);
    }
    let (ring, a, b) = (call.ring()?, call.element(0)?, call.element(1)?);
    Ok(match call.kind(0) {
        Type::Number => Value::number(number_gcd(&ring, &a, &b)),
        _ => Value::poly(ring.gcd(&a, &b)?),
    })
}

/// The gcd as integers or as polynomials in the parameters; 1 where the numbers are neither.
fn number_gcd(ring: &BaseRing, a: &Element, b: &Element) -> Element {
    if a.is_zero() != b.is_zero() {
        return ring.add(a, b);
    }
    let ((left, below), (right, other_below)) = (ring.integral_parts(a), ring.integral_parts(b));
    let is_fraction =
        ring.parameter_count() == 0 && (below != ring.flat.one() || other_below != ring.flat.one());
    if a.is_zero() || ring.is_algebraic() || is_fraction {
        return ring.one();
    }
    let content = match ring.field().characteristic() {
        0 => ring.field().content(&[left.content(), right.content()]).numerator().abs(),
        _ => IBig::ONE,
    };
    left.gcd(&right).scale(&content.into()).into()
}

fn extended_gcd(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if let Some(results) = integer_gcd(call) {
        return Ok(Value::list(results));
    }
    let (ring, a, b) = (call.ring()?, call.element(0)?, call.element(1)?);
    if ring.support([&*a, &*b]).len() > 1 {
        fail!("`extgcd` needs polynomials in one and the same variable");
    }
    Ok(Value::list(ring.extended_gcd(&a, &b)?.map(Value::poly)))
}

/// Any ideals with the same zeros will do. These are the minimal primes.
fn factorizing_basis(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    let constraints = if call.count() > 1 {
        call.generators(1)?.nonzero().cloned().collect()
    } else {
        Vec::new()
    };
    let primes = ring.minimal_primes(&ring.span(&generators))?;
    if primes.is_empty() && constraints.is_empty() {
        return Ok(Value::list([Value::Ideal(Rc::new(
            Generators::new(&ring, vec![ring.one()], 1).standard(),
        ))]));
    }
    let mut bases = Vec::new();
    for prime in primes {
        let basis = ring.standard_basis(&ring.generators_of(&prime))?;
        if !ring.normal_forms(&constraints, &basis)?.iter().any(Element::is_zero) {
            bases.push(basis);
        }
    }
    bases.sort_by(|a, b| {
        a.items.len().cmp(&b.items.len()).then_with(|| ring.compare_leads(&a.items[0], &b.items[0]))
    });
    Ok(Value::list(bases.into_iter().map(|basis| Value::Ideal(Rc::new(basis)))))
}

/// A row for each chain, filled up with zeros.
fn characteristic_series(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let mut chains = ring.characteristic_series(&*call.generators(0)?)?;
    if chains.is_empty() {
        chains.push(vec![ring.one()]);
    }
    let entry = |i: usize, j: usize| chains[i].get(j).cloned().unwrap_or_else(|| ring.zero());
    Ok(Grid::from_fn(chains.len(), chains[0].len().max(1), entry).into())
}
