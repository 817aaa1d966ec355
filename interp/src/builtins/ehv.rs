//! The procedures of the paper *On primary decomposition of modules*.
//!
//! The engine's algorithms work in a polynomial ring, so they get the preimages of the arguments.
//! `com` and `locm` accept the paper's list of associated primes, and find those themselves.

use std::rc::Rc;

use lasker_engine::{CanonicalMap, Method, Submodule, Subquotient, ehv};

use super::decomposition::{components, hull, ideal, includes, like_first, meet, pairs};
use super::{Native, NativeCall, extra, library};
use crate::algebra::{Decomposer, Generators, is_proving};
use crate::error::{Outcome, fail, refuse};
use crate::values::Value;

pub(super) const NATIVES: &[Native] = &[
    extra("primEHV", |call| pairs(call, &components(call, Method::Ehv)?)),
    extra("equidimHull", |call| like_first(call, &hull(call, Method::Ehv)?)),
    extra("remComp", remove_components),
    extra("assPrimCodim", |call| of_codimension(call, |a, c| Ok(ehv::ass_prim_codim(a, c)?))),
    extra("interAssPrim", |call| of_codimension(call, intersection_of_primes)),
    extra("locm", |call| inside(call, localization)),
    extra("com", |call| inside(call, component)),
    extra("isSub", |call| {
        Ok(includes(&*call.ring()?, &*call.generators(1)?, &*call.generators(0)?)?.into())
    }),
    extra("canonMap", canonical_map),
    library("homolog.lib", "canonMap", canonical_map),
];

/// An argument's preimage in the polynomial ring, without the components that a local ordering hides.
fn preimage(call: &NativeCall<'_, '_>, index: usize, rank: usize) -> Outcome<Submodule> {
    let (ring, given) = (call.ring()?, call.generators(index)?);
    let generators = Generators::new(&ring, given.items.clone(), given.rank.max(rank));
    if ring.is_global() {
        return Ok(ring.ambient().preimage(&ring.span(&generators))?);
    }
    let visible = ring.decompose(&generators, Method::Ehv)?;
    meet(&ring, &ring.span(&generators), visible.iter().map(|component| &component.primary))
}

fn image(call: &NativeCall<'_, '_>, answer: &Submodule) -> Outcome<Submodule> {
    let (ring, ambient) = (call.ring()?, call.ring()?.ambient());
    Ok(ambient.image(&ambient.preimage(answer)?, &ring.flat)?)
}

fn remove_components(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    if !ring.is_global() && !ring.is_local() {
        refuse!("`remComp` under a mixed ordering");
    }
    let dimension = call.int(1)?.max(0) as usize + ring.transcendence_degree();
    like_first(call, &image(call, &ehv::rem_comp(&preimage(call, 0, 1)?, dimension)?)?)
}

/// In a quotient ring, the codimension of a prime is the dimension of the ring minus its own.
fn of_codimension(
    call: &NativeCall<'_, '_>,
    find: fn(&Submodule, usize) -> Outcome<Submodule>,
) -> Outcome<Value> {
    let ring = call.ring()?;
    let whole =
        ring.leading_module(&Generators::new(&ring, Vec::new(), 1)).dimension().unwrap_or(0);
    let of_ring = ring.flat.variable_count() - ring.transcendence_degree() - whole;
    ideal(call, &image(call, &find(&preimage(call, 0, 1)?, of_ring + call.size(1)?)?)?)
}

/// A construction on A ⊆ B and an ideal.
fn inside(
    call: &NativeCall<'_, '_>,
    construct: fn(&Submodule, &Submodule, &Submodule) -> Outcome<Submodule>,
) -> Outcome<Value> {
    let rank = call.generators(0)?.rank.max(call.generators(1)?.rank);
    if call.generators(2)?.rank > 1 {
        return Err(call.value(2)?.is_not("an ideal"));
    }
    let answer =
        construct(&preimage(call, 0, rank)?, &preimage(call, 1, rank)?, &preimage(call, 2, 1)?)?;
    let shape = if call.value(0)?.holds_vectors() { 0 } else { 1 };
    Ok(call.value(shape)?.like(call.ring()?.image(&image(call, &answer)?)?))
}

fn intersection_of_primes(a: &Submodule, codimension: usize) -> Outcome<Submodule> {
    if !is_proving() {
        return Ok(ehv::inter_ass_prim(a, codimension)?);
    }
    let primes = Decomposer::plain().primes(&ehv::ass_prim_codim(a, codimension)?, false)?;
    let primes: Vec<_> = primes.iter().map(|prime| prime.ideal.to_ring(a.ring())).collect();
    Ok(Submodule::intersection(a.ring(), 1, &primes)?)
}

/// To be proven, A[J] must be the part in B of the localization in the free module.
fn localization(a: &Submodule, b: &Submodule, at: &Submodule) -> Outcome<Submodule> {
    let found = ehv::local(&a.unproven(), &b.unproven(), &at.unproven())?.to_ring(a.ring());
    if is_proving() {
        let proven = Decomposer::plain().localization(a, at)?.intersect(b)?;
        require(lies_in(&found, &proven)? && lies_in(&proven, &found)?)?;
    }
    Ok(found)
}

/// To be proven, P must be the only associated prime of B/Q, and Q must meet A[P] : P^∞ inside A[P]
/// (Theorem 2.10).
fn component(a: &Submodule, b: &Submodule, prime: &Submodule) -> Outcome<Submodule> {
    let found = ehv::prim_comp(&a.unproven(), &b.unproven(), &prime.unproven())?.to_ring(a.ring());
    if is_proving() {
        require(lies_in(a, &found)? && lies_in(&found, b)?)?;
        let quotient = Subquotient::new(b, &found).presentation()?.1;
        let primes = Decomposer::plain().primes(&quotient, true)?;
        require(primes.len() == 1)?;
        let only = &primes[0];
        let localized = Decomposer::plain().localization(a, prime)?;
        let shared = localized.saturate(prime)?.intersect(&found)?;
        require(lies_in(prime, &only.ideal)? && lies_in(&only.ideal, prime)?)?;
        require(lies_in(&shared, &localized)?)?;
    }
    Ok(found)
}

fn lies_in(smaller: &Submodule, larger: &Submodule) -> Outcome<bool> {
    let forms = larger.normal_forms(&smaller.to_ring(larger.ring()).generators())?;
    Ok(forms.iter().all(|form| form.is_zero()))
}

fn require(holds: bool) -> Outcome<()> {
    if !holds {
        fail!("an answer failed its certificate, which is a bug in Lasker");
    }
    Ok(())
}

fn canonical_map(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let ring = call.ring()?;
    if !ring.quotient.is_empty() {
        refuse!("`canonMap` in a quotient ring");
    }
    let map = CanonicalMap::new(&preimage(call, 0, 1)?)?;
    let module = |submodule: Submodule| -> Outcome<Value> {
        let generators = match submodule.rank() {
            0 => Generators::new(&ring, Vec::new(), 0),
            _ => ring.image(&image(call, &submodule)?)?,
        };
        Ok(Value::Module(Rc::new(generators)))
    };
    let presented = |part: Subquotient| module(part.presentation()?.1);
    Ok(Value::list([
        module(map.kernel_preimage()?)?,
        presented(map.kernel()?)?,
        presented(map.cokernel()?)?,
    ]))
}
