//! The embedded components: which they are, and their lengths.
//!
//! Let C be the intersection of the components of higher dimension than Q. The length multiplicity
//! at the prime of Q is that of (C + Q)/Q. It is zero exactly if Q is redundant.

use rayon::prelude::*;
use tracing::info_span;

use super::check::{Check, gravest, require};
use super::claim::Claim;
use super::filtration;
use super::intersection::{check_complete, meet};
use super::reduction::reductions;
use crate::{Ambient, Component, Result, Ring, Submodule};

/// The primes differ and include one another as stated, no component is missing, and the embedded
/// ones have their lengths. The input lies in all of them.
pub(super) fn check_together(
    input: &Submodule,
    (claims, stated): (&[Claim], &[Component]),
    (ambient, ring): (&Ambient, &Ring),
) -> Check {
    check_inclusions(claims, stated)?;
    let is_mixed = claims.iter().any(|claim| claim.dimension != claims[0].dimension);
    let by_filtration =
        |all| info_span!("filtration").in_scope(|| filtration::proves(all, claims, stated));
    if ring.is_global() && is_mixed && by_filtration(input)? {
        return Ok(());
    }
    let all =
        info_span!("intersection").in_scope(|| check_complete(input, claims, ambient, ring))?;
    if !ring.is_global() && stated.iter().any(Component::is_embedded) && by_filtration(&all)? {
        return Ok(());
    }
    info_span!("lengths").in_scope(|| check_lengths(&all, claims, stated))
}

fn check_inclusions(claims: &[Claim], stated: &[Component]) -> Check {
    let images = reductions(&claims.iter().map(|claim| &claim.prime).collect::<Vec<_>>(), 0)?;
    let check = |(i, claim): (usize, &Claim)| {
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
    gravest(claims.par_iter().enumerate().map(check).collect()).map(drop)
}

/// Each embedded component has the stated length, and that is not zero. `all` is known to be the
/// intersection of the components.
fn check_lengths(all: &Submodule, claims: &[Claim], stated: &[Component]) -> Check {
    let embedded = || claims.iter().zip(stated).filter(|(_, component)| component.is_embedded());
    let Some(lowest) = embedded().map(|(claim, _)| claim.dimension).min() else { return Ok(()) };
    let primaries: Vec<Submodule> = claims.iter().map(|claim| claim.primary.clone()).collect();
    let mut higher = Higher::new(all.ring(), all.rank(), claims, &primaries);
    for dimension in (lowest..all.ring().variable_count()).rev() {
        let higher = higher.above(dimension)?.basis()?;
        let check = |(claim, component): (&Claim, &Component)| {
            let sum = claim.primary.with(claim.primary.outsiders(higher.to_vec())?);
            let length = degree_between(&claim.primary, &sum)? / claim.prime.degree()?;
            let (number, stated) = (claim.number, component.length_multiplicity);
            require(length > 0, || format!("component {number} is redundant"))?;
            require(length == stated, || {
                format!("component {number} does not have length {stated}")
            })
        };
        let level: Vec<_> = embedded().filter(|(claim, _)| claim.dimension == dimension).collect();
        gravest(level.into_par_iter().map(check).collect())?;
    }
    Ok(())
}

/// The degree of B/Q in the dimension of F/Q, for Q ⊆ B.
pub(super) fn degree_between(primary: &Submodule, larger: &Submodule) -> Result<u128> {
    let left = if larger.dimension()? == primary.dimension()? { larger.degree()? } else { 0 };
    Ok(primary.degree()? - left)
}

/// The intersections of the components above each dimension, from the top down.
struct Higher<'a> {
    claims: &'a [Claim],
    /// The component of each claim, in the ring of `meet`.
    parts: &'a [Submodule],
    meet: Submodule,
    /// `meet` is that of the parts above this dimension.
    dimension: usize,
}

impl<'a> Higher<'a> {
    fn new(ring: &Ring, rank: usize, claims: &'a [Claim], parts: &'a [Submodule]) -> Self {
        Self { claims, parts, meet: Submodule::whole(ring, rank), dimension: ring.variable_count() }
    }

    fn above(&mut self, dimension: usize) -> Result<&Submodule> {
        assert!(dimension <= self.dimension, "the dimensions fall");
        while self.dimension > dimension {
            let pairs = self.claims.iter().zip(self.parts);
            let level = pairs.filter(|(claim, _)| claim.dimension == self.dimension);
            let level: Vec<Submodule> = level.map(|(_, part)| part.clone()).collect();
            self.meet = self.meet.intersect(&meet(self.meet.ring(), self.meet.rank(), &level)?)?;
            self.dimension -= 1;
        }
        Ok(&self.meet)
    }
}
