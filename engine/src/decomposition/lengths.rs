//! The length of a module at each of its minimal primes, from a tower of cyclic modules S/J.
//!
//! Lengths add up along the tower. The degree of J is the sum of length times degree over its
//! primes of top dimension, so each length that is found bounds the others, and the last is free.

use rayon::prelude::*;

use super::powers;
use crate::{Error, Poly, Result, Submodule};

/// Up to this [`cost_of_squaring`], powers of a prime are cheap.
const CHEAP_SQUARING: usize = 100;

pub(super) struct Lengths {
    pub(super) at_primes: Vec<u128>,
    pub(super) are_guessed: Vec<bool>,
    /// Whether these lengths plainly account for the whole module, which then has no other
    /// associated prime. No length is a guess if they do.
    pub(super) leave_nothing: bool,
}

impl Lengths {
    /// For the tower with these ideals J, and minimal primes by falling dimension. They `are_all`
    /// unless a filter has dropped some.
    ///
    /// The caller `guesses` by the index of a prime, and by whether its length is costly to find,
    /// where that is taken to be 1 for each J. A later level shows it if that is wrong.
    pub(super) fn of(
        factors: &[Submodule],
        primes: &[Submodule],
        are_all: bool,
        guesses: &dyn Fn(usize, bool) -> bool,
    ) -> Result<Self> {
        if are_all_one(factors, primes)? {
            let (at_primes, are_guessed) = (vec![1; primes.len()], vec![false; primes.len()]);
            return Ok(Self { at_primes, are_guessed, leave_nothing: true });
        }
        let (at_primes, are_guessed) = (vec![0; primes.len()], vec![false; primes.len()]);
        let mut sum = Self { at_primes, are_guessed, leave_nothing: true };
        for (index, ideal) in factors.iter().enumerate() {
            let is_same = |other: &&Submodule| other.basis() == ideal.basis();
            if factors[..index].iter().any(|other| is_same(&other)) {
                continue;
            }
            let copies = factors.iter().filter(is_same).count() as u128;
            let own =
                Cyclic::new((ideal, factors.len() == 1), primes, are_all, guesses)?.lengths()?;
            for (total, length) in sum.at_primes.iter_mut().zip(own.at_primes) {
                let added = length.checked_mul(copies).and_then(|all| all.checked_add(*total));
                *total = added.ok_or_else(Error::too_large)?;
            }
            sum.are_guessed.iter_mut().zip(own.are_guessed).for_each(|(any, own)| *any |= own);
            sum.leave_nothing &= own.leave_nothing;
        }
        Ok(sum)
    }
}

/// Whether the tower has finite length, and just enough of it for each prime to have length 1.
fn are_all_one(factors: &[Submodule], primes: &[Submodule]) -> Result<bool> {
    let (mut whole, mut least) = (0u128, 0u128);
    for ideal in factors {
        if ideal.dimension()? > Some(0) {
            return Ok(false);
        }
        whole = whole.saturating_add(ideal.degree()?);
    }
    for prime in primes {
        least = least.saturating_add(prime.degree()?);
    }
    Ok(whole == least && whole < u128::MAX)
}

/// One of the primes that contain J.
struct Place<'a> {
    index: usize,
    prime: &'a Submodule,
    cost: usize,
    /// Whether it has the dimension of J.
    is_top: bool,
    /// Whether its length is taken to be 1, unless the degree of J settles it.
    is_guessed: bool,
}

/// The module S/J, while its lengths are found.
struct Cyclic<'a> {
    ideal: &'a Submodule,
    /// From the cheapest on.
    places: Vec<Place<'a>>,
    prime_count: usize,
    /// The part of the degree of J that is left if each open length of top dimension is 1.
    excess: u128,
    /// How many lengths of top dimension are open or guessed.
    unsure: usize,
    /// Whether the places of top dimension are all that J has, and so must use up the excess.
    has_all_top: bool,
}

impl<'a> Cyclic<'a> {
    fn new(
        (ideal, is_only): (&'a Submodule, bool),
        primes: &'a [Submodule],
        are_all: bool,
        guesses: &dyn Fn(usize, bool) -> bool,
    ) -> Result<Self> {
        let (mut places, mut excess) = (Vec::new(), ideal.degree()?);
        // The only ideal of a tower lies in all of its primes.
        let holds = primes.par_iter().map(|prime| Ok(is_only || prime.includes(ideal)?));
        let holds: Vec<bool> = holds.collect::<Result<_>>()?;
        for (index, prime) in primes.iter().enumerate().filter(|(index, _)| holds[*index]) {
            let (cost, is_top) =
                (cost_of_squaring(prime)?, prime.dimension()? == ideal.dimension()?);
            if is_top {
                excess = excess.checked_sub(prime.degree()?).expect("degrees add up");
            }
            let is_guessed = guesses(index, cost > CHEAP_SQUARING);
            places.push(Place { index, prime, cost, is_top, is_guessed });
        }
        places.sort_by_key(|place| place.cost);
        let unsure = places.iter().filter(|place| place.is_top).count();
        let has_all_top = are_all && unsure > 0 && primes[0].dimension()? == ideal.dimension()?;
        Ok(Self { ideal, places, prime_count: primes.len(), excess, unsure, has_all_top })
    }

    fn lengths(mut self) -> Result<Lengths> {
        let (places, mut at_primes) = (std::mem::take(&mut self.places), vec![0; self.prime_count]);
        // A costly prime of top dimension waits for those before it, whose lengths bound its own.
        for batch in places.chunk_by(|_, next| next.cost <= CHEAP_SQUARING || !next.is_top) {
            let lengths = batch.par_iter().map(|place| self.length_at(place));
            for (place, length) in batch.iter().zip(lengths.collect::<Result<Vec<_>>>()?) {
                at_primes[place.index] = length;
                if place.is_top {
                    let used = (length - 1) * place.prime.degree()?;
                    self.excess = self.excess.checked_sub(used).expect("degrees add up");
                    self.unsure -= usize::from(!place.is_guessed);
                }
            }
        }
        let is_prime = match places.iter().filter(|place| place.is_top).collect::<Vec<_>>()[..] {
            [only] => only.prime.equals(self.ideal)?,
            _ => false,
        };
        let leave_nothing = self.excess == 0 && (is_prime || self.ideal.is_plainly_unmixed()?);
        let mut are_guessed = vec![false; self.prime_count];
        for place in places.iter().filter(|place| place.is_guessed && !leave_nothing) {
            are_guessed[place.index] = at_primes[place.index] == 1;
        }
        Ok(Lengths { at_primes, are_guessed, leave_nothing })
    }

    fn length_at(&self, place: &Place<'_>) -> Result<u128> {
        let bound = if place.is_top { 1 + self.excess / place.prime.degree()? } else { u128::MAX };
        let takes_the_rest = place.is_top && self.has_all_top && self.unsure == 1;
        if bound == 1 || takes_the_rest {
            Ok(bound)
        } else if place.is_guessed {
            Ok(1)
        } else {
            powers::multiplicity(place.prime, self.ideal, bound)
        }
    }
}

/// The number of products of terms in the squares of the basis.
fn cost_of_squaring(prime: &Submodule) -> Result<usize> {
    Ok(prime.basis()?.iter().map(|g| Poly::len(g).pow(2)).sum())
}
