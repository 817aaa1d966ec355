//! The procedures of Singular's libraries that decompose, answered by the engine in their shapes.
//!
//! Arguments that choose among Singular's algorithms are accepted and have no effect.

use std::cmp::Reverse;
use std::rc::Rc;

use itertools::Itertools;
use lasker_engine::{Component, Method, MonomialOrder, Submodule};

use super::{Native, NativeCall, library};
use crate::algebra::{BaseRing, Generators};
use crate::error::{Outcome, fail};
use crate::values::Value;

const PRIMDEC: &str = "primdec.lib";

pub(super) const NATIVES: &[Native] = &[
    library(PRIMDEC, "primdecGTZ", pairs_or_unit),
    library(PRIMDEC, "primdecGTZE", pairs_or_unit),
    library(PRIMDEC, "primdecSY", pairs_or_unit),
    library(PRIMDEC, "primdecSYE", pairs_or_unit),
    library(PRIMDEC, "primdec", pairs_or_unit),
    library(PRIMDEC, "minAss", primes_or_unit),
    library(PRIMDEC, "minAssGTZ", primes_or_unit),
    library(PRIMDEC, "minAssChar", primes_or_unit),
    library(PRIMDEC, "minAssGTZE", |call| ideals(call, &listed_primes(call)?)),
    library(PRIMDEC, "minAssCharE", |call| ideals(call, &listed_primes(call)?)),
    library(PRIMDEC, "radical", |call| {
        let is_top_only = has_option(call, "equiRad")
            || call.values[1..].iter().any(|value| matches!(value, Value::Int(1)));
        radical(call, &if is_top_only { hull(call, Method::Auto)? } else { given(call)? })
    }),
    library(PRIMDEC, "radicalEHV", |call| radical(call, &given(call)?)),
    library(PRIMDEC, "equiRadical", |call| radical(call, &hull(call, Method::Auto)?)),
    library(PRIMDEC, "equidim", |call| by_dimension(call, |component| &component.primary)),
    library(PRIMDEC, "prepareAss", |call| by_dimension(call, |component| &component.prime)),
    library(PRIMDEC, "equidimMax", |call| like_first(call, &hull(call, Method::Auto)?)),
    library(PRIMDEC, "equidimMaxEHV", |call| like_first(call, &hull(call, Method::Ehv)?)),
    library(PRIMDEC, "Ann", |call| {
        let quotient = call.ring()?.preimage(&*call.generators(0)?);
        ideal(call, &quotient.annihilator(&Submodule::whole(quotient.ring(), quotient.rank()))?)
    }),
    // These two spread their primes over processes.
    library("assprimeszerodim.lib", "assPrimes", |call| {
        let ring = call.ring()?;
        if ring.leading_module(&ring.standard_basis(&*call.generators(0)?)?).dimension() > Some(0) {
            fail!("`assPrimes` needs an ideal of dimension 0");
        }
        primes_or_unit(call)
    }),
    library("assprimeszerodim.lib", "zeroRadical", |call| radical(call, &given(call)?)),
    library("mprimdec.lib", "GTZmod", module_components),
    library("mprimdec.lib", "modDec", pairs_or_unit),
    library("elim.lib", "sat", |call| {
        let (submodule, ideal) = saturation_arguments(call)?;
        standard_basis(call, &submodule.saturate(&ideal)?)
    }),
    library("elim.lib", "sat_with_exp", saturation_with_exponent),
];

fn has_option(call: &NativeCall<'_, '_>, option: &str) -> bool {
    call.values.iter().any(|value| value.as_str().is_ok_and(|text| text == option))
}

/// The first argument. The option "global" takes it out of the localization.
pub(super) fn given(call: &NativeCall<'_, '_>) -> Outcome<Submodule> {
    let ring = call.ring()?;
    let span = ring.span(&*call.generators(0)?);
    let global = MonomialOrder::new().grevlex(0..ring.variable_count()).position(true);
    Ok(if has_option(call, "global") { span.to_ring(&ring.flat.with_order(global)) } else { span })
}

fn generators(call: &NativeCall<'_, '_>, answer: &Submodule) -> Outcome<Generators> {
    let ring = call.ring()?;
    if has_option(call, "global") {
        Ok(ring.generators_of(answer))
    } else if ring.is_global() && ring.blocks.iter().any(|block| block.name == "lp") {
        // Singular's answers are triangular here, and scripts solve them from the top.
        let mut basis = ring.standard_basis(&ring.generators_of(answer))?;
        basis.forget();
        Ok(basis)
    } else {
        ring.image(answer)
    }
}

pub(super) fn like_first(call: &NativeCall<'_, '_>, answer: &Submodule) -> Outcome<Value> {
    call.like_first(generators(call, answer)?)
}

pub(super) fn ideal(call: &NativeCall<'_, '_>, answer: &Submodule) -> Outcome<Value> {
    Ok(Value::Ideal(Rc::new(generators(call, answer)?)))
}

pub(super) fn ideals(call: &NativeCall<'_, '_>, answers: &[Submodule]) -> Outcome<Value> {
    Ok(Value::list(answers.iter().map(|answer| ideal(call, answer)).collect::<Outcome<Vec<_>>>()?))
}

fn ideals_or_unit(call: &NativeCall<'_, '_>, answers: &[Submodule]) -> Outcome<Value> {
    let unit = [Submodule::whole(&call.ring()?.flat, 1)];
    ideals(call, if answers.is_empty() { &unit } else { answers })
}

pub(super) fn components(call: &NativeCall<'_, '_>, method: Method) -> Outcome<Vec<Component>> {
    call.ring()?.decomposer().components(&given(call)?, method)
}

pub(super) fn hull(call: &NativeCall<'_, '_>, method: Method) -> Outcome<Submodule> {
    call.ring()?.decomposer().hull(&given(call)?, method)
}

fn pair(call: &NativeCall<'_, '_>, primary: &Submodule, prime: &Submodule) -> Outcome<Value> {
    Ok(Value::list([like_first(call, primary)?, ideal(call, prime)?]))
}

pub(super) fn pairs(call: &NativeCall<'_, '_>, components: &[Component]) -> Outcome<Value> {
    let pairs = components.iter().map(|component| pair(call, &component.primary, &component.prime));
    Ok(Value::list(pairs.collect::<Outcome<Vec<_>>>()?))
}

/// The whole free module gets itself as its only component.
fn pairs_or_unit(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (mut components, ring) = (components(call, Method::Auto)?, call.ring()?);
    // Scripts pick components by their index. Singular's other methods tend to find the large first.
    if !call.name.starts_with("primdecGTZ") {
        components.sort_by_key(|it| (it.is_embedded(), Reverse((it.dimension, it.degree))));
    }
    if !components.is_empty() {
        return pairs(call, &components);
    }
    let whole = Submodule::whole(&ring.flat, call.generators(0)?.rank);
    Ok(Value::list([pair(call, &whole, &Submodule::whole(&ring.flat, 1))?]))
}

/// Leaves out the components that contain the second argument, if there is one.
fn module_components(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, mut kept) = (call.ring()?, Vec::new());
    for component in components(call, Method::Auto)? {
        if call.count() < 2
            || !includes(&ring, &ring.generators_of(&component.primary), &*call.generators(1)?)?
        {
            kept.push(component);
        }
    }
    pairs(call, &kept)
}

pub(crate) fn includes(
    ring: &BaseRing,
    larger: &Generators,
    smaller: &Generators,
) -> Outcome<bool> {
    let larger = Generators::new(ring, larger.items.clone(), larger.rank.max(smaller.rank));
    let forms = ring.normal_forms(&smaller.items, &ring.standard_basis(&larger)?)?;
    Ok(forms.iter().all(|form| form.is_zero()))
}

/// The minimal primes of the first argument. Singular tends to find the large first, except by
/// characteristic sets.
fn listed_primes(call: &NativeCall<'_, '_>) -> Outcome<Vec<Submodule>> {
    let mut primes = call.ring()?.decomposer().primes(&given(call)?, false)?;
    if !call.name.starts_with("minAssChar") {
        // Within a dimension, the engine lists them by rising degree.
        primes.chunk_by_mut(|a, b| a.dimension == b.dimension).for_each(<[_]>::reverse);
    }
    let ring = call.ring()?;
    primes.into_iter().map(|prime| Ok(ring.ambient().spanned_by_basis(&prime.ideal)?)).collect()
}

fn primes_or_unit(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    ideals_or_unit(call, &listed_primes(call)?)
}

/// The intersection in the polynomial ring of the preimages of some submodules.
pub(super) fn meet<'a>(
    ring: &BaseRing,
    whole: &Submodule,
    parts: impl IntoIterator<Item = &'a Submodule>,
) -> Outcome<Submodule> {
    let ambient = ring.ambient();
    let preimages: Vec<Submodule> =
        parts.into_iter().map(|part| ambient.preimage(part)).try_collect()?;
    let whole = ambient.preimage(whole)?;
    Ok(Submodule::intersection(whole.ring(), whole.rank(), &preimages)?)
}

pub(super) fn intersect_ideals<'a>(
    ring: &BaseRing,
    ideals: impl IntoIterator<Item = &'a Submodule>,
) -> Outcome<Submodule> {
    Ok(ring.ambient().image(&meet(ring, &Submodule::whole(&ring.flat, 1), ideals)?, &ring.flat)?)
}

fn radical(call: &NativeCall<'_, '_>, submodule: &Submodule) -> Outcome<Value> {
    let ring = call.ring()?;
    ideal(call, &intersect_ideals(&ring, &ring.minimal_primes(submodule)?)?)
}

/// The intersection of one part of the components of each dimension, by ascending dimension.
fn by_dimension(call: &NativeCall<'_, '_>, part: fn(&Component) -> &Submodule) -> Outcome<Value> {
    let (ring, components) = (call.ring()?, components(call, Method::Auto)?);
    let levels = components.chunk_by(|a, b| a.dimension == b.dimension).rev();
    let meets: Vec<_> =
        levels.map(|level| intersect_ideals(&ring, level.iter().map(part))).try_collect()?;
    ideals_or_unit(call, &meets)
}

fn saturation_arguments(call: &NativeCall<'_, '_>) -> Outcome<(Submodule, Submodule)> {
    let ring = call.ring()?;
    let submodule = ring.preimage(&*call.generators(0)?);
    let ideal = ring.span(&*call.generators(1)?).to_ring(submodule.ring());
    if ideal.rank() > 1 {
        return Err(call.value(1)?.is_not("an ideal"));
    }
    Ok((submodule, ideal))
}

fn standard_basis(call: &NativeCall<'_, '_>, submodule: &Submodule) -> Outcome<Value> {
    let ring = call.ring()?;
    call.like_first(ring.standard_basis(&ring.generators_of(submodule))?)
}

fn saturation_with_exponent(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, (mut submodule, ideal)) = (call.ring()?, saturation_arguments(call)?);
    let mut exponent = 0_i64;
    loop {
        let quotient = submodule.quotient(&ideal)?;
        if includes(&ring, &ring.generators_of(&submodule), &ring.generators_of(&quotient))? {
            return Ok(Value::list([standard_basis(call, &submodule)?, exponent.into()]));
        }
        (submodule, exponent) = (quotient, exponent + 1);
    }
}
