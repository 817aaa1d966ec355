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

/// The minimal primes of a product of ideals that pass the filter, by falling dimension.
pub(crate) fn minimal_primes_of_product(
    ideals: &[Submodule],
    filter: PrimeFilter<'_>,
) -> Result<Vec<Submodule>> {
    // By Krull's theorem, r generators leave no component of codimension above r.
    let bound = |ideal: &Submodule| {
        ideal.ring().variable_count().saturating_sub(ideal.few_generators().len())
    };
    let lowest = ideals.iter().map(bound).min().unwrap_or(0);
    minimal_primes_down_to(lowest, &ideals.iter().map(with_roots).collect::<Vec<_>>(), filter)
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

/// Those of dimension at least `lowest`, and perhaps some smaller primes that contain the product.
pub(super) fn minimal_primes_down_to(
    lowest: usize,
    ideals: &[Submodule],
    filter: PrimeFilter<'_>,
) -> Result<Vec<Submodule>> {
    let mut waiting: Vec<(usize, Branch)> = Vec::new();
    let mut arrivals: Vec<Branch> = Vec::new();
    for ideal in ideals {
        if !arrivals.iter().any(|other| other.ideal.basis() == ideal.basis()) {
            arrivals.push(ideal.clone().into());
        }
    }
    let mut primes: Vec<Submodule> = Vec::new();
    loop {
        for branch in arrivals.drain(..) {
            if let Some(dimension) = branch.dimension()?.filter(|&dimension| dimension >= lowest)
                && filter.map_or(Ok(true), |keep| keep(&branch.ideal))?
            {
                waiting.push((dimension, branch));
            }
        }
        // Large branches go first, so that the primes which they give can cut off small ones.
        let Some(top) = waiting.iter().map(|(dimension, _)| *dimension).max() else { break };
        let batch: Vec<_> = waiting.extract_if(.., |(dimension, _)| *dimension == top).collect();
        let span = tracing::debug_span!("branches", dimension = top, count = batch.len());
        let step = |(_, branch): (usize, Branch)| {
            let _on_this_thread = span.enter();
            let outcome = if includes_any(&branch.ideal, &primes)? {
                Outcome::default()
            } else {
                branch.step(top - lowest)?
            };
            outcome.branches.par_iter().try_for_each(|branch| branch.ideal.basis().map(drop))?;
            Ok(outcome)
        };
        for outcome in batch.into_par_iter().map(step).collect::<Result<Vec<Outcome>>>()? {
            primes.extend(outcome.primes);
            arrivals.extend(outcome.branches);
        }
    }
    minimal_among(primes, filter)
}

fn includes_any(ideal: &Submodule, primes: &[Submodule]) -> Result<bool> {
    for prime in primes {
        if prime.dimension()? >= ideal.dimension()? && ideal.includes(prime)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn minimal_among(primes: Vec<Submodule>, filter: PrimeFilter<'_>) -> Result<Vec<Submodule>> {
    let key = |prime| Ok((std::cmp::Reverse(Submodule::dimension(prime)?), prime.basis()?, prime));
    let mut sorted = primes.iter().map(key).collect::<Result<Vec<_>>>()?;
    sorted.sort_by_key(|&(dimension, basis, _)| (dimension, basis));
    sorted.dedup_by_key(|&mut (_, basis, _)| basis);
    let mut minimal: Vec<Submodule> = Vec::new();
    for peers in sorted.chunk_by(|a, b| a.0 == b.0) {
        let larger = minimal.len();
        for &(_, _, prime) in peers {
            if !includes_any(prime, &minimal[..larger])?
                && filter.map_or(Ok(true), |keep| keep(prime))?
            {
                minimal.push(prime.clone());
            }
        }
    }
    Ok(minimal)
}
