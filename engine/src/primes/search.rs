//! The search for minimal primes: split the variety into branches until each is irreducible.

use rayon::prelude::*;

use super::branch::Branch;
use super::outcome::Outcome;
use crate::{Poly, Result, Submodule};

/// A generator with more terms is not factored just in case it is a power.
const LONGEST_POWER: usize = 5000;

/// Says whether an ideal may lie in a prime of interest. If it refuses an ideal, it must refuse
/// every larger one.
pub(crate) type PrimeFilter<'a> = Option<&'a (dyn Fn(&Submodule) -> Result<bool> + Sync)>;

/// Hears of minimal primes as soon as they are certain.
pub(crate) type Listener<'a> = Option<&'a (dyn Fn(&[Submodule]) -> Result<()> + Sync)>;

/// The minimal primes of a product of ideals that pass the filter, by falling dimension.
pub(crate) fn minimal_primes_of_product(
    ideals: &[Submodule],
    filter: PrimeFilter<'_>,
    listener: Listener<'_>,
) -> Result<Vec<Submodule>> {
    // By Krull's theorem, r generators leave no component of codimension above r.
    let bound = |ideal: &Submodule| {
        ideal.ring().variable_count().saturating_sub(ideal.few_generators().len())
    };
    let lowest = ideals.iter().map(bound).min().unwrap_or(0);
    let mut branches: Vec<Branch> = Vec::new();
    for ideal in ideals.iter().map(with_roots) {
        if !branches.iter().any(|other| other.ideal.basis() == ideal.basis()) {
            branches.push(ideal.into());
        }
    }
    minimal_primes_down_to(lowest, branches, filter, listener)
}

/// An ideal with the same variety. The generators of a power of an ideal show its roots, which the
/// Gröbner basis has long lost.
fn with_roots(ideal: &Submodule) -> Submodule {
    let generators = ideal.generators();
    let roots =
        generators.iter().filter(|f| (3..=LONGEST_POWER).contains(&f.len())).map(Poly::root);
    let roots: Vec<Poly> = roots.filter(|(_, exponent)| *exponent > 1).map(|it| it.0).collect();
    if roots.is_empty() { ideal.clone() } else { ideal.with(roots) }
}

struct Waiting {
    branch: Branch,
    dimension: usize,
    /// No minimal prime on the branch has a smaller dimension.
    lowest: usize,
}

/// Those of dimension at least `lowest` on some branches, and perhaps some smaller primes there.
pub(super) fn minimal_primes_down_to(
    lowest: usize,
    branches: Vec<Branch>,
    filter: PrimeFilter<'_>,
    listener: Listener<'_>,
) -> Result<Vec<Submodule>> {
    let mut arrivals: Vec<_> = branches.into_iter().map(|branch| (branch, lowest)).collect();
    let mut waiting: Vec<Waiting> = Vec::new();
    let mut primes = Primes::default();
    loop {
        for (branch, lowest) in arrivals.drain(..) {
            if let Some(dimension) = branch.dimension()?.filter(|&dimension| dimension >= lowest)
                && filter.map_or(Ok(true), |keep| keep(&branch.ideal))?
            {
                let lowest = if branch.ideal.is_plainly_unmixed()? { dimension } else { lowest };
                waiting.push(Waiting { branch, dimension, lowest });
            }
        }
        // Large branches go first, so that the primes which they give can cut off small ones.
        let top = waiting.iter().map(|it| it.dimension).max();
        let settled = primes.settle(top.unwrap_or(0), filter)?;
        let Some(top) = top else { break };
        listener.map_or(Ok(()), |listener| listener(settled))?;
        let batch: Vec<_> = waiting.extract_if(.., |it| it.dimension == top).collect();
        let span = tracing::debug_span!("branches", dimension = top, count = batch.len());
        let step = |Waiting { branch, lowest, .. }| {
            let _on_this_thread = span.enter();
            let outcome = if includes_any(&branch.ideal, &primes.minimal)? {
                Outcome::default()
            } else {
                branch.step(top - lowest)?
            };
            outcome.branches.par_iter().try_for_each(|branch| branch.ideal.basis().map(drop))?;
            Ok((if outcome.is_equidimensional { top } else { lowest }, outcome))
        };
        for (lowest, outcome) in batch.into_par_iter().map(step).collect::<Result<Vec<_>>>()? {
            primes.pending.extend(outcome.primes);
            arrivals.extend(outcome.branches.into_iter().map(|branch| (branch, lowest)));
        }
    }
    by_falling_dimension(primes.minimal)
}

pub(super) fn includes_any(ideal: &Submodule, primes: &[Submodule]) -> Result<bool> {
    for prime in primes {
        if prime.dimension()? >= ideal.dimension()? && ideal.includes(prime)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Those of some primes that hold no other, by falling dimension.
pub(super) fn minimal_among(pending: Vec<Submodule>) -> Result<Vec<Submodule>> {
    Ok(Primes { minimal: Vec::new(), pending }.settle(0, None)?.to_vec())
}

/// The primes that the branches gave.
#[derive(Default)]
struct Primes {
    minimal: Vec<Submodule>,
    /// Those that may yet turn out to lie on a larger component.
    pending: Vec<Submodule>,
}

impl Primes {
    /// Decides on the primes of at least the dimension `top` of the largest branch. Returns those
    /// of them that are minimal.
    fn settle(&mut self, top: usize, filter: PrimeFilter<'_>) -> Result<&[Submodule]> {
        let known = self.minimal.len();
        let (mut dimension, mut earlier) = (None, known);
        for prime in by_falling_dimension(std::mem::take(&mut self.pending))? {
            if prime.dimension()? != dimension {
                (dimension, earlier) = (prime.dimension()?, self.minimal.len());
            }
            if dimension < Some(top) {
                self.pending.push(prime);
            } else if !includes_any(&prime, &self.minimal[..earlier])?
                && filter.map_or(Ok(true), |keep| keep(&prime))?
            {
                self.minimal.push(prime);
            }
        }
        Ok(&self.minimal[known..])
    }
}

/// The distinct ones of some primes, by falling dimension and then by their bases.
pub(crate) fn by_falling_dimension(primes: Vec<Submodule>) -> Result<Vec<Submodule>> {
    let key = |prime| Ok((std::cmp::Reverse(Submodule::dimension(prime)?), prime.basis()?, prime));
    let mut sorted = primes.iter().map(key).collect::<Result<Vec<_>>>()?;
    sorted.sort_by_key(|&(dimension, basis, _)| (dimension, basis));
    sorted.dedup_by_key(|&mut (_, basis, _)| basis);
    Ok(sorted.into_iter().map(|(_, _, prime)| prime.clone()).collect())
}
