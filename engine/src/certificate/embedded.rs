//! The embedded components: which they are, and their lengths.
//!
//! Let C be the intersection of the components of higher dimension than Q. The length multiplicity
//! at the prime of Q is that of (C + Q)/Q. It is zero exactly if Q is redundant.

use rayon::prelude::*;

use super::check::{Check, gravest, require};
use super::claim::Claim;
use super::guess::with_basis_in;
use super::intersection::meet;
use super::reduction::reductions;
use crate::homology::Series;
use crate::{Component, Field, Poly, Result, Ring, Submodule};

/// So many witnesses are added at a time. Most lengths need only the first few.
const BATCH: usize = 4;

/// The primes differ, and include one another as stated.
pub(super) fn check_inclusions(claims: &[Claim], stated: &[Component]) -> Check {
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
pub(super) fn check_lengths(all: &Submodule, claims: &[Claim], stated: &[Component]) -> Check {
    let embedded = || claims.iter().zip(stated).filter(|(_, component)| component.is_embedded());
    let Some(lowest) = embedded().map(|(claim, _)| claim.dimension).min() else { return Ok(()) };
    if all.ring().field() == Field::Rationals && lengths_follow_modulo_a_prime(all, claims, stated)?
    {
        return Ok(());
    }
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
fn degree_between(primary: &Submodule, larger: &Submodule) -> Result<u128> {
    let left = if larger.dimension()? == primary.dimension()? { larger.degree()? } else { 0 };
    Ok(primary.degree()? - left)
}

/// Modulo a prime that keeps all leading monomials, a quotient can only gain degree.
///
/// So elements of C, found by a guess and checked by exact division, bound each length from below.
/// And in each dimension the degree of C/A modulo the prime bounds the sum of length times degree
/// from above. If the stated lengths meet both bounds, they are right.
fn lengths_follow_modulo_a_prime(
    all: &Submodule,
    claims: &[Claim],
    stated: &[Component],
) -> Result<bool> {
    let (ring, rank) = (all.ring(), all.rank());
    let both = claims.iter().map(|it| &it.primary).chain(claims.iter().map(|it| &it.prime));
    let mut images = reductions(&both.collect::<Vec<_>>(), 0)?;
    images.truncate(claims.len());
    let Some(all) = all.generators_modulo(images[0].ring()) else { return Ok(false) };
    let guessing = ring.with_proofs(false);
    let guesses = claims.iter().map(|claim| with_basis_in(&guessing, &claim.primary));
    let guesses = guesses.collect::<Result<Vec<_>>>()?;
    let mut guessed = Higher::new(&guessing, rank, claims, &guesses);
    let mut modular = Higher::new(all.ring(), rank, claims, &images);

    for dimension in (0..ring.variable_count()).rev() {
        let level = || (0..claims.len()).filter(|&index| claims[index].dimension == dimension);
        let embedded: Vec<usize> = level().filter(|&index| stated[index].is_embedded()).collect();
        if embedded.is_empty() {
            continue;
        }
        let degree = |index: usize| {
            Ok(stated[index].length_multiplicity.saturating_mul(claims[index].prime.degree()?))
        };
        let total = level().try_fold(0u128, |sum, index| Ok(sum.saturating_add(degree(index)?)))?;
        let (candidates, higher) =
            rayon::join(|| guessed.above(dimension), || modular.above(dimension));
        if Series::between(&all, higher?)?.degree(ring.variable_count() - dimension) != Some(total)
        {
            return Ok(false);
        }
        let candidates: Vec<Poly> = candidates?.basis()?.iter().map(|g| g.to_ring(ring)).collect();
        let reaches_length = |index: usize| {
            let Some(witnesses) = witnesses(&images[index], &candidates, degree(index)?)? else {
                return Ok(false);
            };
            // The other components of higher dimension are everything at this prime.
            stated[index].contains.iter().try_fold(!witnesses.is_empty(), |holds, &inside| {
                Ok(holds && !claims[inside].primary.memberships(&witnesses)?.contains(&false))
            })
        };
        let reached = embedded.into_par_iter().map(reaches_length).collect::<Result<Vec<_>>>()?;
        if reached.contains(&false) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Some of the candidates whose span has this degree in the quotient by a component modulo a prime.
fn witnesses(image: &Submodule, candidates: &[Poly], degree: u128) -> Result<Option<Vec<Poly>>> {
    let (mut sum, mut witnesses) = (image.clone(), Vec::new());
    for batch in candidates.chunks(8 * BATCH) {
        let Some(images) =
            batch.iter().map(|g| g.to_field(image.ring())).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let is_member = sum.memberships(&images)?;
        let outside: Vec<usize> = (0..batch.len()).filter(|&index| !is_member[index]).collect();
        for chosen in outside.chunks(BATCH) {
            sum = sum.with(chosen.iter().map(|&index| images[index].clone()));
            witnesses.extend(chosen.iter().map(|&index| batch[index].clone()));
            if degree_between(image, &sum)? == degree {
                return Ok(Some(witnesses));
            }
        }
    }
    Ok(None)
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
