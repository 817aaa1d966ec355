//! Standard bases, and the operations on submodules that rest on them.

use std::rc::Rc;

use itertools::Itertools;
use lasker_engine::Submodule;

use super::{Native, NativeCall, kernel, library, standard};
use crate::algebra::{BaseRing, Element, Generators, Grid};
use crate::error::{Outcome, fail, object, refuse};
use crate::values::{Type, Value, position};

pub(super) const NATIVES: &[Native] = &[
    kernel("std", standard_basis),
    kernel("slimgb", standard_basis),
    kernel("sba", standard_basis),
    standard("groebner", standard_basis),
    standard("stdfglm", standard_basis),
    standard("stdhilb", standard_basis),
    standard("qslimgb", standard_basis),
    // These spread their primes over processes. The engine is modular by itself.
    library("modstd.lib", "modStd", monic_basis),
    library("nfmodstd.lib", "nfmodStd", monic_basis),
    library("ffmodstd.lib", "ffmodStd", standard_basis),
    kernel("reduce", reduce),
    kernel("NF", reduce),
    kernel("syz", |call| {
        let syzygies = call.ring()?.syzygies(&*call.generators(0)?)?;
        Ok(Value::Module(Rc::new(graded_by_first(call, returned(call, syzygies)?)?)))
    }),
    kernel("modulo", modulo),
    kernel("lift", lift),
    kernel("liftstd", lift_standard),
    kernel("intersect", intersect),
    kernel("quotient", quotient),
    standard("quot", quotient),
    standard("quotient1", quotient),
    standard("quotient2", quotient),
    standard("quotient3", quotient),
    standard("quotient4", quotient),
    standard("quotient5", quotient),
    kernel("eliminate", eliminate),
];

fn checked_basis(call: &NativeCall<'_, '_>, generators: &Generators) -> Outcome<Generators> {
    let settings = &call.machine.settings;
    let ring = call.ring()?;
    if settings.multiplicity_bound != 0 && settings.has_option("multBound") {
        refuse!("a standard basis that `multBound` cuts short");
    }
    if settings.has_option("contentSB") {
        refuse!("a standard basis under `option(contentSB)`");
    }
    match degree_bound(call) {
        Some(bound) => ring.basis_up_to(generators, bound),
        None => ring.standard_basis(generators),
    }
}

fn degree_bound(call: &NativeCall<'_, '_>) -> Option<i64> {
    let settings = &call.machine.settings;
    Some(settings.degree_bound).filter(|&bound| bound > 0 && settings.has_option("degBound"))
}

/// Further arguments of `std` may add generators. Others hint at a method, which the engine chooses.
fn standard_basis(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, mut generators) = (call.ring()?, call.generators(0)?);
    if degree_bound(call).is_some() && !ring.is_global() {
        call.makes_choice();
    }
    for added in
        call.values[1..].iter().filter(|value| call.name == "std" && value.belongs_to_ring())
    {
        generators = Rc::new(generators.joined(&*added.to_generators(&ring)?));
    }
    let mut basis = checked_basis(call, &generators)?;
    if !ring.is_global() {
        call.machine.settings.corner_degree = corner_degree(&ring, &generators, &basis);
    }
    if call.value(0)?.holds_vectors() && basis.weights.is_none() {
        basis.weights = generators.homogeneous_weights(&ring, &ring.weights);
    }
    call.like_first(basis)
}

/// Two more than the degree of the highest corner. Singular looks for none among monomials.
fn corner_degree(ring: &BaseRing, generators: &Generators, basis: &Generators) -> i64 {
    const NOT_FOUND: i64 = i32::MAX as i64 - 3;
    /// A corner is found among all the monomials outside, and few scripts ask for it.
    const MOST_MONOMIALS: u128 = 10_000;
    let leads = ring.leading_module(basis);
    let is_sought = generators.items.iter().any(|item| ring.term_count(item) > 1)
        && leads.dimension() == Some(0)
        && leads.degree() <= MOST_MONOMIALS;
    let corner = is_sought.then(|| leads.highest_corner(&ring.flat)).flatten();
    corner
        .and_then(|corner| ring.degree(&corner.into(), &ring.weights))
        .map_or(NOT_FOUND, |degree| degree + 2)
}

fn monic_basis(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, basis) = (call.ring()?, checked_basis(call, &*call.generators(0)?)?);
    call.like_first(basis.try_map(|item| ring.monic(item))?.standard())
}

/// A result as `option(returnSB)` asks for it.
fn returned(call: &NativeCall<'_, '_>, generators: Generators) -> Outcome<Generators> {
    if call.machine.settings.has_option("returnSB") {
        checked_basis(call, &generators)
    } else {
        Ok(generators)
    }
}

/// Gives relations among homogeneous generators the degrees of those generators.
fn graded_by_first(call: &NativeCall<'_, '_>, mut relations: Generators) -> Outcome<Generators> {
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    if let Some(found) = generators.homogeneous_weights(&ring, &ring.weights)
        && generators.nonzero().next().is_some()
    {
        let shifts = generators.weights.as_ref().unwrap_or(&found);
        relations.weights = Some(generators.degrees(&ring, shifts));
    }
    Ok(relations)
}

/// A third argument with the bit 1 leaves the tails as they are.
fn reduce(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if call.count() > 3 || !matches!(call.kind(2), Type::None | Type::Int) {
        return super::series::reduce_over_unit(call);
    }
    let (ring, dividends, mut basis) = (call.ring()?, call.generators(0)?, call.generators(1)?);
    if call.value(0)?.holds_vectors() && call.kind(1) == Type::Ideal {
        let placed =
            (0..dividends.rank).cartesian_product(&basis.items).map(|(i, item)| item.shifted(i));
        basis = Rc::new(Generators::new(&ring, placed.collect(), dividends.rank));
    }
    let forms = match call.int_or(2, 0)? & 1 {
        0 => ring.normal_forms(&dividends.items, &basis)?,
        _ => dividends.try_map(|item| ring.reduce_lead(item, &basis.items))?.items,
    };
    let mut forms = forms.into_iter();
    call.map_first(|ring, _| Ok(forms.next().unwrap_or_else(|| ring.zero())))
}

fn modulo(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let (ring, elements, modulus) = (call.ring()?, call.generators(0)?, call.generators(1)?);
    let mut relations = returned(call, ring.modulo(&elements, &modulus)?)?;
    if let Ok(shifts) = elements.weights.iter().chain(&modulus.weights).all_equal_value() {
        relations.weights = Some(elements.degrees(&ring, shifts));
    }
    if call.kind(2) == Type::Matrix {
        let image = |relation: &Element| {
            ring.combine(&ring.entries(relation, elements.items.len()), &elements.items)
        };
        let transformation = ring.lift(&modulus, &relations.try_map(image)?.items)?.0;
        call.store(2, transformation.into())?;
    }
    Ok(Value::Module(Rc::new(relations)))
}

fn lift(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let (transformation, units) = ring.lift(&*call.generators(0)?, &call.generators(1)?.items)?;
    if call.kind(2) == Type::Matrix {
        let diagonal = Grid::try_from_fn(units.len(), units.len(), |i, j| {
            Ok(if i == j { units[i].clone() } else { ring.zero() })
        })?;
        call.store(2, diagonal.into())?;
    }
    Ok(transformation.into())
}

fn lift_standard(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    if call.values[2..].iter().skip(1).any(Value::belongs_to_ring) {
        refuse!("`liftstd` modulo a further module");
    }
    let (ring, generators) = (call.ring()?, call.generators(0)?);
    let mut basis = checked_basis(call, &generators)?;
    let (transformation, units) = ring.lift(&generators, &basis.items)?;
    for (item, unit) in basis.items.iter_mut().zip(&units) {
        *item = ring.mul(item, unit)?;
    }
    call.store(1, transformation.into())?;
    if call.kind(2) == Type::Module {
        call.store(2, Value::Module(Rc::new(ring.syzygies(&generators)?)))?;
    }
    call.like_first(basis)
}

/// The spans of the arguments that are not strings, in one free module.
fn spans(call: &NativeCall<'_, '_>, ring: &BaseRing) -> Outcome<Vec<Submodule>> {
    let all: Vec<_> = call
        .values
        .iter()
        .filter(|value| value.kind() != Type::String)
        .map(|value| value.to_generators(ring))
        .try_collect()?;
    let rank = all.iter().map(|generators| generators.rank).max().unwrap_or(1);
    let span = |generators: &Rc<Generators>| match generators.rank == rank {
        true => ring.preimage(generators),
        false => ring.preimage(&Generators::new(ring, generators.items.clone(), rank)),
    };
    Ok(all.iter().map(span).collect())
}

/// Under a local ordering, the engine's generators have needless units and are far too many.
fn shortened(call: &NativeCall<'_, '_>, preimage: &Submodule) -> Outcome<Generators> {
    let ring = call.ring()?;
    if ring.is_global() {
        returned(call, ring.image(preimage)?)
    } else {
        ring.standard_basis(&ring.generators_of(preimage))
    }
}

fn intersect(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let spans = spans(call, &ring)?;
    let Some(first) = spans.first() else { return Err(call.too_few()) };
    let intersection =
        shortened(call, &Submodule::intersection(first.ring(), first.rank(), &spans)?)?;
    Ok(call
        .values
        .iter()
        .find(|value| value.holds_vectors())
        .unwrap_or(&call.values[0])
        .like(intersection))
}

fn quotient(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    if call.value(1)?.holds_vectors() {
        call.values.truncate(2);
        let [dividend, divisor] = &spans(call, &ring)?[..] else {
            fail!("`{}` needs an ideal or a module as argument 1", call.name)
        };
        return Ok(Value::Ideal(Rc::new(shortened(call, &dividend.annihilator(divisor)?)?)));
    }
    let dividend = ring.preimage(&*call.generators(0)?);
    let divisor = ring.span(&*call.generators(1)?).to_ring(dividend.ring());
    call.like_first(shortened(call, &dividend.quotient(&divisor)?)?)
}

fn eliminate(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    let variables: Vec<usize> = match call.value(1)? {
        Value::IntVec(numbers) => {
            numbers.iter().map(|&number| position(number, ring.variable_count())).try_collect()?
        }
        Value::Poly(product) if ring.term_count(product) <= 1 => ring.support([&**product]),
        _ => object!("`eliminate` needs a product of variables"),
    };
    let eliminated = ring.preimage(&*call.generators(0)?).eliminate_by_conversion(&variables)?;
    // A basis in this ring could bring the variables back, through the quotient ideal.
    let plain = ring.with_quotient(Vec::new());
    let mut image = if ring.is_global() {
        plain.image(&eliminated)?
    } else {
        plain.standard_basis(&plain.generators_of(&eliminated))?
    };
    image.forget();
    call.like_first(image)
}
