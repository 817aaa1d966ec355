//! The components together: none can be left out, and none is missing.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::reduction::reductions;
use super::{Check, Claim, gravest, require};
use crate::homology::Degrees;
use crate::{Ambient, Component, Field, Poly, Result, Ring, Submodule};

/// The primes differ and include one another as stated, and no component is redundant.
///
/// Localizing at its prime shows that a component is redundant exactly if it contains the
/// intersection of those whose primes lie inside. So an isolated one never is, and for an embedded
/// one an element of that intersection is the witness.
pub(super) fn check_minimal(claims: &[Claim], stated: &[Component]) -> Check {
    let images = reductions(&claims.iter().map(|claim| &claim.prime).collect::<Vec<_>>(), 0)?;
    let check_inclusions = |(i, claim): (usize, &Claim)| {
        let mut inside = Vec::new();
        for (j, other) in claims.iter().enumerate().filter(|&(j, _)| j != i) {
            require(claim.prime.basis()? != other.prime.basis()?, || {
                format!("components {} and {} have the same prime", claim.number, other.number)
            })?;
            let may_lie_inside =
                other.dimension > claim.dimension && images[i].includes(&images[j])?;
            if may_lie_inside && claim.prime.includes(&other.prime)? {
                inside.push(j);
            }
        }
        require(inside == stated[i].contains, || {
            format!("the primes inside that of component {} are not those stated", claim.number)
        })
    };
    gravest(claims.par_iter().enumerate().map(check_inclusions).collect())?;
    let embedded = || claims.iter().zip(stated).filter(|(_, component)| component.is_embedded());
    let Some(lowest) = embedded().map(|(claim, _)| claim.dimension).min() else { return Ok(()) };
    let (ring, rank) = (claims[0].primary.ring(), claims[0].primary.rank());
    let guessing = ring.with_proofs(false);
    let mut higher = Submodule::whole(&guessing, rank);
    for dimension in (lowest..ring.variable_count()).rev() {
        let mut level = Vec::new();
        for claim in claims.iter().filter(|claim| claim.dimension == dimension + 1) {
            let basis = claim.primary.basis()?.iter().map(|g| g.to_ring(&guessing)).collect();
            level.push(Submodule::from_basis(&guessing, rank, basis));
        }
        higher = higher.intersect(&meet(&guessing, rank, &level)?)?;
        let candidates: Vec<Poly> = higher.basis()?.iter().map(|g| g.to_ring(ring)).collect();
        for (claim, component) in embedded().filter(|(claim, _)| claim.dimension == dimension) {
            let inside: Vec<_> =
                component.contains.iter().map(|&j| claims[j].primary.clone()).collect();
            let is_needed = has_witness(&claim.primary, &inside, &candidates)?
                || !claim.primary.includes(&Submodule::intersection(ring, rank, &inside)?)?;
            require(is_needed, || format!("component {} is redundant", claim.number))?;
        }
    }
    Ok(())
}

/// Whether the first candidate outside `component` lies in all `others`.
fn has_witness(component: &Submodule, others: &[Submodule], candidates: &[Poly]) -> Result<bool> {
    for batch in candidates.chunks(8) {
        if let Some(index) = component.memberships(batch)?.iter().position(|inside| !inside) {
            return others
                .iter()
                .try_fold(true, |all, other| Ok(all && other.contains(&batch[index])?));
        }
    }
    Ok(false)
}

/// The input, which lies in every component, is all of their intersection.
pub(super) fn check_complete(
    input: &Submodule,
    claims: &[Claim],
    ambient: &Ambient,
    ring: &Ring,
) -> Check {
    let parts: Vec<Submodule> = claims.iter().map(|claim| claim.primary.clone()).collect();
    let is_complete = if !ring.is_global() {
        // The difference must vanish in the localization.
        let meet = meet(input.ring(), input.rank(), &parts)?;
        !ambient.keeps_proper(&input.annihilator(&meet)?, ring)?
    } else if let [only] = &parts[..]
        && only.generators() == input.generators()
    {
        true
    } else {
        (ring.field() == Field::Rationals && is_complete_modulo_a_prime(input, &parts)?)
            || is_intersection(input, &parts)?
    };
    require(is_complete, || "the components intersect to more than the input".into())
}

/// If F/A → ⊕ F/Qᵢ is injective modulo p and both sides are flat, it is injective.
///
/// The input needs no proven basis if, modulo p, its generators reach each element without any
/// cancellation of top degrees. Up to each degree they then span at least as much over the
/// rationals as modulo p, and the intersection has at most as much.
fn is_complete_modulo_a_prime(input: &Submodule, parts: &[Submodule]) -> Result<bool> {
    let mut all: Vec<&Submodule> = parts.iter().collect();
    let images = reductions(&all, 0)?;
    if let Some(image) = images.first()
        && let Some(reduced) = reduced_without_cancellation(input, image.ring())?
    {
        return is_intersection(&reduced, &images);
    }
    all.insert(0, input);
    let images = reductions(&all, 0)?;
    is_intersection(&images[0], &images[1..])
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
    if submodule.dimension()? == Some(0) {
        // Over the field of the claim, the parts belong to distinct points. So it is enough to count.
        let total = parts.iter().map(Submodule::degree).sum::<Result<u128>>()?;
        return Ok(total == submodule.degree()?);
    }
    submodule.includes(&meet(submodule.ring(), submodule.rank(), parts)?)
}

/// The intersection of the parts. An arbitrary half of them meets in something far more complicated
/// than all do, so they are divided by whether they share a simple element.
fn meet(ring: &Ring, rank: usize, parts: &[Submodule]) -> Result<Submodule> {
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
