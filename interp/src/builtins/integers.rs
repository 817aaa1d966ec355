//! Number theory: primes, remainders, fractions and random numbers.

use dashu_base::{Abs, ExtendedGcd, Gcd, RemEuclid};
use itertools::Itertools;
use lasker_engine::{Field, IBig, RBig};

use super::{Native, NativeCall, kernel};
use crate::algebra::{BaseRing, Element, Generators, Grid};
use crate::error::{Outcome, fail, object, refuse};
use crate::values::{Type, Value};

pub(super) const NATIVES: &[Native] = &[
    kernel("prime", |call| {
        let start = call.int(0)?.clamp(2, i32::MAX.into()) as u32;
        Ok(Value::Int(
            (2..=start)
                .rev()
                .find(|&candidate| Field::new(candidate).is_some())
                .unwrap_or(2)
                .into(),
        ))
    }),
    kernel("primefactors", prime_factors),
    kernel("random", random),
    // Only floating-point numbers have an imaginary part.
    kernel("repart", |call| Ok(call.value(0)?.clone())),
    kernel("impart", |call| Ok(Value::number(call.ring()?.zero()))),
    kernel("numerator", |call| Ok(Value::number(written_fraction(call)?.0))),
    kernel("denominator", |call| Ok(Value::number(written_fraction(call)?.1))),
    kernel("pardeg", |call| {
        let (ring, number) = (call.ring()?, call.element(0)?);
        Ok(Value::Int(match ring.galois() {
            Some(field) => ring.logarithm(&number, &field).map_or(-1, i64::from),
            None if number.is_zero() => -1,
            None => number.numerator().degree() as i64,
        }))
    }),
    kernel("chinrem", |call| {
        let items = |value: &Value| match value.kind() {
            Type::List => Ok(value.to_list()?.to_vec()),
            _ => value.to_ints().map(|ints| ints.into_iter().map(Value::Int).collect_vec()),
        };
        let moduli: Vec<IBig> =
            items(call.value(1)?)?.iter().map(Value::to_big_int).try_collect()?;
        let combined = chinese_remainder(call, &items(call.value(0)?)?, &moduli)?;
        if call.kind(0) != Type::IntVec {
            return Ok(combined);
        }
        // Residues in an intvec give the least solution that is not negative.
        let product: IBig = moduli.iter().product();
        Ok(IBig::from(combined.to_big_int()?.rem_euclid(product)).into())
    }),
    kernel("farey", farey),
];

/// The numerator and the denominator. The numbers of an algebraic extension are no fractions.
fn written_fraction(call: &NativeCall<'_, '_>) -> Outcome<(Element, Element)> {
    let (ring, number) = (call.ring()?, call.element(0)?);
    if ring.is_algebraic() {
        return Ok((Element::clone(&number), ring.one()));
    }
    let (numerator, denominator) = ring.integral_parts(&number);
    Ok((numerator.into(), denominator.into()))
}

/// Trial division goes this far where no bound is given.
const MAX_TRIAL_DIVISOR: u64 = 1 << 24;

fn prime_factors(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let mut rest = match call.value(0)? {
        Value::Number(number) => call.ring()?.integer_part(number),
        other => other.to_big_int()?,
    };
    // Singular takes out the primes up to 7 under any bound.
    let bound = u64::try_from(call.int_or(1, 0)?).ok().filter(|&it| it > 0).map(|it| it.max(7));
    let (mut primes, mut exponents) = (Vec::new(), Vec::new());
    let mut divisor = 2_u64;
    while (&rest).abs() > IBig::ONE && bound.is_none_or(|bound| divisor <= bound) {
        if IBig::from(divisor) * divisor > (&rest).abs() {
            let Ok(last) = u64::try_from((&rest).abs()) else { break };
            divisor = last;
            if bound.is_some_and(|bound| last > bound) {
                break;
            }
        } else if divisor > MAX_TRIAL_DIVISOR {
            refuse!(
                "`primefactors` of a number with two prime factors beyond the limit of {MAX_TRIAL_DIVISOR}"
            );
        }
        let mut exponent = 0;
        while (&rest % IBig::from(divisor)).is_zero() {
            (rest, exponent) = (rest / IBig::from(divisor), exponent + 1);
        }
        if exponent > 0 {
            primes.push(smallest_type(divisor.into()));
            exponents.push(Value::Int(exponent));
        }
        divisor += 1 + divisor % 2;
    }
    if bound.is_some() && (&rest).abs() > IBig::ONE {
        call.makes_choice();
    }
    Ok(Value::list([Value::list(primes), Value::list(exponents), smallest_type(rest)]))
}

fn smallest_type(integer: IBig) -> Value {
    i32::try_from(&integer).map_or_else(|_| integer.into(), |small| Value::Int(small.into()))
}

fn random(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (first, second) = (call.int(0)?, call.int(1)?);
    let shape = if call.count() > 2 { Some((call.size(1)?, call.size(2)?)) } else { None };
    let mut between = |low: i64, high: i64| {
        let width = i128::from(high) - i128::from(low) + 1;
        if width < 1 {
            fail!("`random` has no number from {low} to {high}");
        }
        Ok(if width == 1 {
            low
        } else {
            low + (i128::from(call.machine.settings.random()) % width) as i64
        })
    };
    Ok(match shape {
        Some((rows, columns)) => Grid::try_from_fn(rows, columns, |_, _| {
            between(-first.saturating_abs(), first.saturating_abs())
        })?
        .into(),
        None => between(first, second)?.into(),
    })
}

/// The integer nearest to zero with these residues.
fn combine(residues: &[IBig], moduli: &[IBig]) -> Outcome<IBig> {
    let (mut value, mut product) = (IBig::ZERO, IBig::ONE);
    for (residue, modulus) in residues.iter().zip(moduli) {
        let (divisor, inverse, _) = (&product).gcd_ext(modulus);
        if !divisor.is_one() || *modulus < IBig::ONE {
            object!("the moduli of `chinrem` are not positive and coprime");
        }
        value += IBig::from(((residue - &value) * inverse).rem_euclid(modulus)) * &product;
        product *= modulus;
    }
    Ok(if &value * 2 > product { value - product } else { value })
}

fn chinese_remainder(
    call: &NativeCall<'_, '_>,
    residues: &[Value],
    moduli: &[IBig],
) -> Outcome<Value> {
    let Some(first) = residues.first().filter(|_| residues.len() == moduli.len()) else {
        fail!("`chinrem` takes as many moduli as residues");
    };
    match first.plain() {
        Value::Int(_) | Value::BigInt(_) => Ok(combine(
            &residues.iter().map(Value::to_big_int).collect::<Outcome<Vec<_>>>()?,
            moduli,
        )?
        .into()),
        Value::List(_) => {
            let parts =
                residues.iter().map(|part| chinese_remainder(call, &part.to_list()?, moduli));
            Ok(Value::list(parts.collect::<Outcome<Vec<_>>>()?))
        }
        _ => {
            let ring = call.ring()?;
            let all: Vec<_> =
                residues.iter().map(|residue| residue.to_generators(&ring)).try_collect()?;
            let count = all.iter().map(|generators| generators.items.len()).max().unwrap_or(0);
            let zero = ring.zero();
            let column = |j| {
                all.iter().map(|generators| generators.items.get(j).unwrap_or(&zero)).collect_vec()
            };
            let items =
                (0..count).map(|j| combine_terms(&ring, &column(j), moduli)).try_collect()?;
            let generators = Generators::new(&ring, items, all[0].rank);
            match first.kind() {
                Type::Poly | Type::Number => Ok(Value::poly(generators.items[0].clone())),
                kind => first.like(generators).convert(kind, Some(&ring)),
            }
        }
    }
}

fn combine_terms(ring: &BaseRing, elements: &[&Element], moduli: &[IBig]) -> Outcome<Element> {
    let mut terms = Vec::new();
    for monomial in elements.iter().flat_map(|element| ring.monomials(element)).unique() {
        let coefficient = |element: &&Element| {
            ring.integer_part(
                &ring.lead_coefficient(&ring.filter(element, |other| other == monomial)),
            )
        };
        let value = combine(&elements.iter().map(coefficient).collect_vec(), moduli)?;
        terms.push(ring.mul(
            &ring.big_integer(&value),
            &ring.monomial(monomial.position, monomial.exponents),
        )?);
    }
    Ok(ring.sum(&terms))
}

/// Rational reconstruction: the shortest vector that Euclid's algorithm meets first.
fn farey(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, modulus) = (call.ring()?, call.value(1)?.to_big_int()?);
    if modulus < IBig::ONE || ring.parameter_count() > 0 {
        object!("`farey` needs a positive modulus, and a ring without parameters");
    }
    let reconstruct = |residue: IBig| {
        let (mut high, mut low) = (
            (modulus.clone(), IBig::ZERO),
            (IBig::from((&residue).rem_euclid(&modulus)), IBig::ONE),
        );
        while low.0.pow(2) * 2 >= modulus {
            let quotient = &high.0 / &low.0;
            let next = (&high.0 - &quotient * &low.0, &high.1 - &quotient * &low.1);
            high = std::mem::replace(&mut low, next);
        }
        // With a common factor no fraction has this residue, and Singular leaves it as it is.
        let is_found = (&low.0).gcd(&low.1).is_one();
        ring.rational(
            if is_found { RBig::from_parts_signed(low.0, low.1) } else { residue.into() }.into(),
        )
    };
    if let Value::BigInt(residue) = call.value(0)? {
        return Ok(Value::number(reconstruct(IBig::clone(residue))?));
    }
    call.map_first(|ring, element| {
        let terms = ring.terms(element).map(|(c, m)| {
            if ring.big_integer(&ring.integer_part(&c)) != c {
                refuse!("`farey` of a coefficient that is not an integer");
            }
            ring.mul(&reconstruct(ring.integer_part(&c))?, &ring.monomial(m.position, m.exponents))
        });
        Ok(ring.sum(&terms.collect::<Outcome<Vec<_>>>()?))
    })
}
