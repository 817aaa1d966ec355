//! Everyday questions about associated primes, as procedures that need no library.

use itertools::Itertools;
use lasker_engine::{Method, Prime};

use super::decomposition::{given, ideal, ideals, includes, intersect_ideals};
use super::{Native, NativeCall, extra};
use crate::algebra::Generators;
use crate::error::{Outcome, fail};
use crate::values::Value;

pub(super) const NATIVES: &[Native] = &[
    extra("associatedPrimes", |call| {
        expect_arguments(call, 1)?;
        ideals(call, &associated(call)?.into_iter().map(|prime| prime.ideal).collect_vec())
    }),
    extra("isPrimary", |call| {
        expect_arguments(call, 1)?;
        Ok((associated(call)?.len() == 1).into())
    }),
    extra("isPrime", is_prime),
    extra("symbolicPower", symbolic_power),
];

fn expect_arguments(call: &NativeCall<'_, '_>, count: usize) -> Outcome<()> {
    match (call.count() == count, count) {
        (true, _) => Ok(()),
        (false, 1) => fail!("`{}` takes one ideal or module", call.name),
        (false, _) => fail!("`{}` takes an ideal and an int", call.name),
    }
}

fn associated(call: &NativeCall<'_, '_>) -> Outcome<Vec<Prime>> {
    call.ring()?.decomposer().primes(&given(call)?, true)
}

/// A submodule A of F is prime if it is primary to some P, and P·F lies in A. For an ideal that
/// says A = P, so no embedded prime needs to be sought.
fn is_prime(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    expect_arguments(call, 1)?;
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    let [prime] = &ring.minimal_primes(&given(call)?)?[..] else { return Ok(false.into()) };
    let prime = ring.generators_of(prime);
    let placed = (0..generators.rank).cartesian_product(&prime.items).map(|(i, p)| p.shifted(i));
    let is_killed = includes(&ring, &generators, &Generators::new(&ring, placed.collect(), 1))?;
    Ok((is_killed && (generators.rank == 1 || associated(call)?.len() == 1)).into())
}

/// The intersection of Iⁿ·R_P ∩ R over the associated primes P of I, so that the first is I.
fn symbolic_power(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    expect_arguments(call, 2)?;
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    if generators.rank > 1 {
        return Err(call.value(0)?.is_not("an ideal"));
    }
    let (exponent, primes) = (call.size(1)?, associated(call)?);
    if exponent == 0 || primes.is_empty() {
        return Ok(Value::ideal(&ring, vec![ring.one()]));
    }
    let power = ring.span(&generators.power(&ring, exponent)?);
    let decomposer = ring.decomposer();
    if primes.iter().map(|prime| prime.dimension).all_equal() {
        // The primes of Iⁿ that are not those of I are embedded, so of a lower dimension.
        return ideal(call, &decomposer.hull(&power, Method::Auto)?);
    }
    let localized = primes.iter().map(|prime| decomposer.localization(&power, &prime.ideal));
    let parts: Vec<_> = localized.try_collect()?;
    ideal(call, &intersect_ideals(&ring, &parts)?)
}
