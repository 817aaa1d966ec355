//! The components together: none is missing.

use std::collections::BTreeMap;

use super::check::{Check, require};
use super::claim::Claim;
use super::guess::proven_meet;
use super::reduction::reductions;
use crate::homology::Degrees;
use crate::{Ambient, Field, Poly, Result, Ring, Submodule};

/// The input, which lies in every component, is all of their intersection in the ambient ring.
/// Returns that intersection in the polynomial ring. The primes of the components differ.
pub(super) fn check_complete(
    input: &Submodule,
    claims: &[Claim],
    ambient: &Ambient,
    ring: &Ring,
) -> Check<Submodule> {
    let parts: Vec<Submodule> = claims.iter().map(|claim| claim.primary.clone()).collect();
    let mut all = input.clone();
    let is_complete = if !ring.is_global() {
        all = proven_meet(input.ring(), input.rank(), &parts)?;
        (ring.is_local(0) && generates_at_origin(input, &all)?)
            || !ambient.keeps_proper(&input.annihilator(&all)?, ring)?
    } else if let [only] = &parts[..]
        && only.generators() == input.generators()
    {
        true
    } else {
        (ring.field() == Field::Rationals && is_complete_modulo_a_prime(input, &parts)?)
            || is_intersection(input, &parts)?
    };
    require(is_complete, || "the components intersect to more than the input".into())?;
    Ok(all)
}

/// Whether A ⊆ B are seen to be equal at the origin. By Nakayama's lemma they are if B = A + mB
/// for the maximal ideal m, and a vector space that is zero modulo a prime is zero.
fn generates_at_origin(input: &Submodule, larger: &Submodule) -> Result<bool> {
    let larger = reductions(&[larger], 0)?.remove(0);
    let ring = larger.ring();
    let Some(input) = input.generators_modulo(ring) else { return Ok(false) };
    let mut multiples = Vec::new();
    for variable in (0..ring.variable_count()).map(|variable| ring.variable(variable)) {
        for element in larger.basis()? {
            multiples.push(element.checked_mul(&variable)?);
        }
    }
    input.with(multiples).includes(&larger)
}

/// If F/A → ⊕ F/Qᵢ is injective modulo p and both sides are flat, it is injective.
fn is_complete_modulo_a_prime(input: &Submodule, parts: &[Submodule]) -> Result<bool> {
    let (image, images) = flat_images(input, parts)?;
    is_intersection(&image, &images)
}

/// The input and the parts modulo one prime. Up to each degree the parts are as large there as over
/// their own field, and the input is no larger.
///
/// The input needs no proven basis if, modulo p, its generators reach each element without any
/// cancellation of top degrees.
pub(super) fn flat_images(
    input: &Submodule,
    parts: &[Submodule],
) -> Result<(Submodule, Vec<Submodule>)> {
    let mut all: Vec<&Submodule> = parts.iter().collect();
    if input.ring().field() == Field::Rationals {
        let images = reductions(&all, 0)?;
        if let Some(image) = images.first()
            && let Some(reduced) = reduced_without_cancellation(input, image.ring())?
        {
            return Ok((reduced, images));
        }
    }
    all.insert(0, input);
    let mut images = reductions(&all, 0)?;
    Ok((images.remove(0), images))
}

/// The span of the generators in `ring`, if their forms of top degree have all its leading monomials.
fn reduced_without_cancellation(input: &Submodule, ring: &Ring) -> Result<Option<Submodule>> {
    let (generators, rank) = (input.generators(), input.rank());
    let reduce = |g: &Poly| g.to_field(ring).filter(|image| image.len() == g.len());
    let Some(images) = generators.iter().map(reduce).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let image = Submodule::new(ring, rank, images.clone());
    if Degrees::fitting(ring, rank, &images).is_some() {
        return Ok(Some(image));
    }
    let top = |g: &Poly| g.filter_terms(|term| term.degree() == g.term(0).degree());
    let forms = Submodule::new(ring, rank, images.iter().map(top));
    let leads = forms.leading_module()?;
    let has_all =
        image.basis()?.iter().all(|g| leads.contains(g.term(0).position, g.term(0).exponents));
    Ok(has_all.then_some(image))
}

/// Whether a submodule that lies in all parts is their intersection.
fn is_intersection(submodule: &Submodule, parts: &[Submodule]) -> Result<bool> {
    submodule.basis()?;
    let mut are_all_top = true;
    for part in parts {
        are_all_top &= part.dimension()? == submodule.dimension()?;
    }
    if are_all_top && submodule.is_plainly_unmixed()? {
        // Over the field of the claim, the parts belong to distinct primes. If they use up the
        // degree, what is left of the submodule has a lower dimension, and so is nothing.
        let total = parts.iter().map(Submodule::degree).sum::<Result<u128>>()?;
        return Ok(total == submodule.degree()?);
    }
    submodule.includes(&meet(submodule.ring(), submodule.rank(), parts)?)
}

/// The intersection of the parts. An arbitrary half of them meets in something far more complicated
/// than all do, so they are divided by whether they share a simple element.
pub(super) fn meet(ring: &Ring, rank: usize, parts: &[Submodule]) -> Result<Submodule> {
    let mut holders: BTreeMap<&Poly, Vec<usize>> = BTreeMap::new();
    for (index, part) in parts.iter().enumerate() {
        part.basis()?.iter().for_each(|element| holders.entry(element).or_default().push(index));
    }
    let dividing = holders.iter().filter(|(_, holders)| (2..parts.len()).contains(&holders.len()));
    let imbalance = |count: usize| parts.len().abs_diff(2 * count);
    let best =
        dividing.min_by_key(|(element, holders)| (element.degree(), imbalance(holders.len())));
    let Some((_, holders)) = best else { return Submodule::intersection(ring, rank, parts) };
    let side = |holds: bool| {
        let chosen = (0..parts.len()).filter(|index| holders.contains(index) == holds);
        meet(ring, rank, &chosen.map(|index| parts[index].clone()).collect::<Vec<_>>())
    };
    let (with, without) = rayon::join(|| side(true), || side(false));
    with?.intersect(&without?)
}
