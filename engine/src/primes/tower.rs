//! The minimal primes of a triangular system, from the bottom of its tower up.
//!
//! The variety of some generators and one more, f, is the union of those of P + f over their minimal
//! primes P. By Krull's theorem f lies in P, or all components of P + f have one dimension less than
//! P. So no step meets a multiplicity, an embedded prime or a component of an unforeseen dimension,
//! which are what makes the Gröbner basis of the whole system large.

use rayon::prelude::*;

use super::search::{minimal_among, minimal_primes_down_to};
use crate::{Poly, Result, Submodule};

/// So many generators may bring in new variables together: the coordinates of a point in space.
const LARGEST_STOREY: usize = 3;

/// Generators in storeys. The k generators of a storey have k variables that no lower one has.
pub(crate) struct Tower {
    storeys: Vec<Vec<Poly>>,
}

impl Tower {
    /// `None` unless the generators form a tower in the first `variable_count` variables.
    pub(crate) fn of(generators: &[Poly], variable_count: usize) -> Option<Self> {
        let mut rest: Vec<(&Poly, Vec<u32>)> =
            generators.iter().map(|f| (f, f.degrees())).collect();
        let mut storeys = Vec::new();
        while !rest.is_empty() {
            let users = |v: usize| (0..rest.len()).filter(|&i| rest[i].1[v] > 0).collect();
            let users: Vec<Vec<usize>> = (0..variable_count).map(users).collect();
            let is_storey = |storey: &&Vec<usize>| {
                let is_own =
                    |of: &&Vec<usize>| !of.is_empty() && of.iter().all(|i| storey.contains(i));
                (1..=LARGEST_STOREY).contains(&storey.len())
                    && users.iter().filter(is_own).count() >= storey.len()
            };
            // The longest generators go to the top, where they meet the fewest others.
            let size = |storey: &[usize]| storey.iter().map(|&i| rest[i].0.len()).sum::<usize>();
            let candidates = users.iter().filter(is_storey);
            let top = candidates.max_by_key(|it| (std::cmp::Reverse(it.len()), size(it)))?;
            let mut storey: Vec<Poly> =
                top.iter().rev().map(|&i| rest.remove(i).0.clone()).collect();
            storey.sort_by_key(|f| (f.degree(), f.len()));
            storeys.push(storey);
        }
        storeys.reverse();
        (!storeys.is_empty()).then_some(Self { storeys })
    }

    pub(crate) fn height(&self) -> usize {
        self.storeys.len()
    }

    /// The minimal primes that are kept, by falling dimension. No prime above a dropped one is kept.
    pub(crate) fn minimal_primes(
        &self,
        keeps: &dyn Fn(&Submodule) -> Result<bool>,
    ) -> Result<Vec<Submodule>> {
        let mut primes = vec![Submodule::ideal(self.storeys[0][0].ring(), [])];
        for generator in self.storeys.iter().flatten() {
            let span = tracing::info_span!("generator", primes = primes.len());
            let cut = |prime| span.in_scope(|| cut(prime, generator));
            let found = primes.par_iter().map(cut).collect::<Result<Vec<_>>>()?;
            primes.clear();
            for prime in minimal_among(found.concat())? {
                if keeps(&prime)? {
                    primes.push(prime);
                }
            }
        }
        Ok(primes)
    }
}

/// The minimal primes of a prime and one more generator.
fn cut(prime: &Submodule, generator: &Poly) -> Result<Vec<Submodule>> {
    let remainder = prime.normal_forms(std::slice::from_ref(generator))?.remove(0);
    if remainder.is_zero() {
        return Ok(vec![prime.clone()]);
    }
    let Some(lowest) = prime.dimension()?.and_then(|it| it.checked_sub(1)) else {
        return Ok(Vec::new());
    };
    let branches = remainder.distinct_factors().into_iter().map(|f| prime.with([f]).into());
    minimal_primes_down_to(lowest, branches.collect(), None, None)
}
