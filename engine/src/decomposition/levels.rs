//! Primary decomposition level by level, after Noro and Kawazoe (2011).
//!
//! Let C be the intersection of the components found so far. Every minimal prime of C/A is
//! associated to A, and gets a component that makes C equal to A there. So no component is ever
//! redundant, and the work ends when C/A is zero.

use rayon::prelude::*;

use super::Primary;
use super::powers;
use crate::primes::{PrimeFilter, minimal_primes_of_product};
use crate::submodules::Filtration;
use crate::{Poly, Result, Submodule};

/// The components of a submodule whose primes pass the filter.
pub(super) fn components(submodule: &Submodule, filter: PrimeFilter<'_>) -> Result<Vec<Primary>> {
    let (ring, rank) = (submodule.ring(), submodule.rank());
    let mut found: Vec<Primary> = Vec::new();
    let mut meet = Submodule::whole(ring, rank);
    loop {
        let level = Level::new(submodule, &meet, filter, found.is_empty())?;
        let component = |index| level.component(index, submodule, &meet);
        let primaries =
            (0..level.primes.len()).into_par_iter().map(component).collect::<Result<Vec<_>>>()?;
        for (prime, primary) in level.primes.iter().zip(&primaries) {
            // A prime comes back if it was wrongly guessed to be its own component.
            found.retain(|earlier| earlier.prime.basis() != prime.basis());
            found.push(Primary { prime: prime.clone(), primary: primary.clone() });
        }
        if primaries.is_empty()
            || level.is_last
            || (meet.is_whole()?
                && filter.is_none()
                && level.is_exact
                && submodule.is_plainly_unmixed()?)
        {
            return Ok(found);
        }
        let _t = crate::timer(|| "meet".into());
        meet = if meet.is_whole()? {
            Submodule::intersection(ring, rank, &primaries)?
        } else {
            // C/A is small, so these steps cost less than the components' own intersection.
            primaries.iter().try_fold(meet, |meet, primary| meet.intersect(primary))?
        };
    }
}

/// The minimal primes of C/A, and its length at each.
struct Level {
    primes: Vec<Submodule>,
    lengths: Vec<u128>,
    is_first: bool,
    /// Whether the primes are all that C/A has, and not only those that pass a filter.
    is_complete: bool,
    /// Whether no length is a guess.
    is_exact: bool,
    /// Whether C/A plainly has no other associated primes.
    is_last: bool,
}

impl Level {
    fn new(
        submodule: &Submodule,
        meet: &Submodule,
        filter: PrimeFilter<'_>,
        is_first: bool,
    ) -> Result<Self> {
        let Filtration { factors, support } =
            crate::timed("factors", || submodule.filtration(meet))?;
        let primes = crate::timed("primes", || minimal_primes_of_product(&support, filter))?;
        let lengths = vec![0; primes.len()];
        let is_complete = filter.is_none();
        let mut level =
            Self { primes, lengths, is_first, is_complete, is_exact: true, is_last: true };
        let may_guess = is_first && submodule.rank() == 1;
        crate::timed("lengths", || {
            for (index, factor) in factors.iter().enumerate() {
                let is_same = |other: &&Submodule| other.basis() == factor.basis();
                if !factors[..index].iter().any(|other| is_same(&other)) {
                    level.add_lengths(
                        factor,
                        factors.iter().filter(is_same).count() as u128,
                        may_guess,
                    )?;
                }
            }
            Ok(level)
        })
    }

    /// Adds the lengths of some copies of the quotient of the ring by an ideal.
    fn add_lengths(&mut self, ideal: &Submodule, copies: u128, may_guess: bool) -> Result<()> {
        let (mut above, mut top) = (Vec::new(), Vec::new());
        // The part of the ideal's degree that is left if each prime of top dimension counts once.
        let mut excess = ideal.degree()?;
        for (index, prime) in self.primes.iter().enumerate() {
            if may_guess || prime.includes(ideal)? {
                above.push(index);
                if prime.dimension()? == ideal.dimension()? {
                    top.push(index);
                    excess -= prime.degree()?;
                }
            }
        }
        let has_only_one = top.len() == 1
            && self.is_complete
            && self.primes[0].dimension()? == ideal.dimension()?;
        let length = |index: &usize| -> Result<Option<u128>> {
            let prime = &self.primes[*index];
            let bound = if top.contains(index) { 1 + excess / prime.degree()? } else { u128::MAX };
            if bound == 1 || (has_only_one && top[0] == *index) {
                Ok(Some(bound))
            } else if may_guess && is_costly_to_square(prime)? {
                Ok(None)
            } else {
                powers::multiplicity(prime, ideal, bound).map(Some)
            }
        };
        let lengths = above.par_iter().map(length).collect::<Result<Vec<_>>>()?;
        for (&index, length) in above.iter().zip(lengths) {
            self.is_exact &= length.is_some();
            self.lengths[index] += copies * length.unwrap_or(1);
            if top.contains(&index) {
                excess -= (length.unwrap_or(1) - 1) * self.primes[index].degree()?;
            }
        }
        let is_prime = top.len() == 1 && self.primes[top[0]].equals(ideal)?;
        self.is_last &= excess == 0 && (is_prime || ideal.is_plainly_unmixed()?);
        Ok(())
    }

    fn component(
        &self,
        index: usize,
        submodule: &Submodule,
        meet: &Submodule,
    ) -> Result<Submodule> {
        let (prime, length) = (&self.primes[index], self.lengths[index]);
        if self.is_first && submodule.rank() == 1 && length == 1 {
            return Ok(prime.clone());
        }
        let is_whole_top = prime.dimension()? == submodule.dimension()?
            && length * prime.degree()? == submodule.degree()?;
        if self.is_first && is_whole_top {
            return crate::timed("hull", || submodule.hull());
        }
        crate::timed("component", || powers::component(prime, (submodule, meet), length))
    }
}

/// Most such primes are their own components, and the next level shows it where one is not.
fn is_costly_to_square(prime: &Submodule) -> Result<bool> {
    Ok(prime.basis()?.iter().map(|g| Poly::len(g).pow(2)).sum::<usize>() > 100)
}
