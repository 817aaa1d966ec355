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

/// Up to this [`cost_of_squaring`], powers of a prime are cheap.
const CHEAP_SQUARING: usize = 100;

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
        if level.is_last {
            return Ok(found);
        }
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
        let Filtration { factors, support } = submodule.filtration(meet)?;
        let primes = minimal_primes_of_product(&support, filter)?;
        let (lengths, is_complete) = (vec![0; primes.len()], filter.is_none());
        let mut level = Self { primes, lengths, is_first, is_complete, is_last: true };
        let may_guess = is_first && submodule.rank() == 1;
        for (index, factor) in factors.iter().enumerate() {
            let is_same = |other: &&Submodule| other.basis() == factor.basis();
            if !factors[..index].iter().any(|other| is_same(&other)) {
                let copies = factors.iter().filter(is_same).count();
                level.add_lengths(factor, copies as u128, may_guess)?;
            }
        }
        level.is_last |= level.primes.is_empty()
            || (is_first && !may_guess && submodule.is_plainly_unmixed()?);
        Ok(level)
    }

    /// Adds the lengths of some copies of the quotient of the ring by an ideal. Where it `may_guess`,
    /// a length that is costly to find is taken to be 1; the next level shows it if that is wrong.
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
        // Then the lengths at the primes of top dimension use up all of the excess.
        let has_all_top = self.is_complete
            && !top.is_empty()
            && self.primes[0].dimension()? == ideal.dimension()?;
        // Each length bounds the others, so the primes with costly powers come last, one by one.
        let mut by_cost = above
            .iter()
            .map(|&index| Ok((cost_of_squaring(&self.primes[index])?, index)))
            .collect::<Result<Vec<_>>>()?;
        by_cost.sort_unstable();
        let mut open = top.len();
        for batch in
            by_cost.chunk_by(|_, &(cost, index)| cost <= CHEAP_SQUARING || !top.contains(&index))
        {
            let length = |&(cost, index): &(usize, usize)| -> Result<u128> {
                let (prime, is_top) = (&self.primes[index], top.contains(&index));
                let bound = if is_top { 1 + excess / prime.degree()? } else { u128::MAX };
                if bound == 1 || (is_top && has_all_top && open == 1) {
                    Ok(bound)
                } else if may_guess && cost > CHEAP_SQUARING {
                    Ok(1)
                } else {
                    powers::multiplicity(prime, ideal, bound)
                }
            };
            let lengths = batch.par_iter().map(length).collect::<Result<Vec<_>>>()?;
            for (&(cost, index), length) in batch.iter().zip(lengths) {
                self.lengths[index] += copies * length;
                if top.contains(&index) {
                    excess -= (length - 1) * self.primes[index].degree()?;
                    let is_guess = may_guess && cost > CHEAP_SQUARING;
                    open -= usize::from(!is_guess);
                }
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
            return submodule.hull();
        }
        powers::component(prime, (submodule, meet), length)
    }
}

/// The number of products of terms in the squares of the basis.
fn cost_of_squaring(prime: &Submodule) -> Result<usize> {
    Ok(prime.basis()?.iter().map(|g| Poly::len(g).pow(2)).sum())
}
