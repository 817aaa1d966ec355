//! The search for minimal primes: split the variety into branches until each is irreducible.

use rayon::prelude::*;

use super::projection::{Core, Projection};
use super::{function_field, points};
use crate::{Poly, Result, Submodule};

/// Says whether an ideal may lie in a prime of interest. If it refuses an ideal, it must refuse
/// every larger one.
pub(crate) type PrimeFilter<'a> = Option<&'a (dyn Fn(&Submodule) -> Result<bool> + Sync)>;

/// The part of a variety on which `ideal` vanishes and none of `nonzero` does.
pub(super) struct Branch {
    pub(super) ideal: Submodule,
    pub(super) nonzero: Vec<Poly>,
}

/// What one step makes of a branch: primes that contain its ideal, and smaller branches.
/// Between them they hold each of its components.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) primes: Vec<Submodule>,
    pub(super) branches: Vec<Branch>,
}

/// The minimal primes of a product of ideals that pass the filter, by falling dimension.
pub(crate) fn minimal_primes_of_product(
    ideals: &[Submodule],
    filter: PrimeFilter<'_>,
) -> Result<Vec<Submodule>> {
    // By Krull's theorem, r generators leave no component of codimension above r.
    let bound =
        |ideal: &Submodule| ideal.ring().variable_count().saturating_sub(ideal.generator_count());
    let lowest = ideals.iter().map(bound).min().unwrap_or(0);
    let mut waiting: Vec<(usize, Branch)> = Vec::new();
    let mut arrivals: Vec<Branch> = Vec::new();
    for ideal in ideals {
        if !arrivals.iter().any(|other| other.ideal.basis() == ideal.basis()) {
            arrivals.push(Branch { ideal: ideal.clone(), nonzero: Vec::new() });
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
        let step = |(_, branch): (usize, Branch)| {
            let outcome = if includes_any(&branch.ideal, &primes)? {
                Outcome::default()
            } else {
                branch.step()?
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

impl Branch {
    /// `None` if the branch is plainly empty.
    fn dimension(&self) -> Result<Option<usize>> {
        let is_empty =
            !self.nonzero.is_empty() && self.ideal.memberships(&self.nonzero)?.contains(&true);
        if is_empty { Ok(None) } else { self.ideal.dimension() }
    }

    fn step(self) -> Result<Outcome> {
        if let Some(branches) = self.split_by_factors()? {
            return Ok(Outcome { primes: Vec::new(), branches });
        }
        let core = Core::of(&self.ideal)?;
        if core.ideal.basis()?.len() <= 1 {
            return Ok(Outcome { primes: vec![self.ideal], branches: Vec::new() });
        }
        if core.ideal.dimension()? == Some(0) {
            return core.restore(
                Outcome { primes: points::maximal_ideals(&core.ideal)?, branches: Vec::new() },
                &[],
            );
        }
        let saturation =
            self.nonzero.iter().try_fold(self.ideal.clone(), |ideal, f| ideal.saturate_by(f))?;
        if !saturation.equals(&self.ideal)? {
            return Ok(Outcome {
                primes: Vec::new(),
                branches: vec![Self { ideal: saturation, ..self }],
            });
        }
        let outcome = match Projection::choose(&core.ideal)? {
            Some(projection) => projection.apply(&core.ideal)?,
            None => function_field::split(&core.ideal)?,
        };
        core.restore(outcome, &self.nonzero)
    }

    /// Splits on an element that factors. `None` if the whole basis is irreducible.
    fn split_by_factors(&self) -> Result<Option<Vec<Self>>> {
        let given = if self.nonzero.is_empty() { self.ideal.generators() } else { Vec::new() };
        let mut elements: Vec<&Poly> =
            self.ideal.basis()?.iter().chain(&given).filter(|f| f.degree() > 1).collect();
        elements.sort_by_key(|f| (!has_monomial_factor(f), f.len(), f.degree()));
        elements.dedup();
        let (mut simplified, mut best): (Vec<Poly>, Option<Vec<Poly>>) = (Vec::new(), None);
        for element in elements {
            if (best.is_some() || !simplified.is_empty()) && !has_monomial_factor(element) {
                break;
            }
            let factors = element.factor().factors;
            if matches!(factors[..], [(_, 1)]) {
                continue;
            }
            let mut factors: Vec<Poly> = factors.into_iter().map(|(factor, _)| factor).collect();
            factors.retain(|factor| !self.nonzero.contains(factor));
            if factors.is_empty() {
                return Ok(Some(Vec::new()));
            } else if self.ideal.memberships(&factors)?.contains(&true) {
                continue;
            } else if factors.len() == 1 {
                simplified.append(&mut factors);
            } else if best.is_none() {
                best = Some(factors);
            }
        }
        if !simplified.is_empty() {
            return Ok(Some(vec![Self {
                ideal: self.ideal.with(simplified),
                nonzero: self.nonzero.clone(),
            }]));
        }
        Ok(best.map(|mut factors| {
            factors.sort_by_key(|factor| (factor.len(), factor.degree()));
            let branch = |index: usize| Self {
                ideal: self.ideal.with([factors[index].clone()]),
                nonzero: [&self.nonzero, &factors[..index]].concat(),
            };
            (0..factors.len()).map(branch).collect()
        }))
    }
}

fn has_monomial_factor(f: &Poly) -> bool {
    (0..f.ring().variable_count())
        .any(|variable| f.terms().all(|term| term.exponents[variable] > 0))
}

impl Outcome {
    /// Saturates an ideal by each polynomial, and keeps as branches the components that this drops.
    pub(super) fn saturate(
        &mut self,
        ideal: &Submodule,
        polynomials: &[Poly],
    ) -> Result<Submodule> {
        let mut current = ideal.clone();
        for f in polynomials {
            let saturation = current.saturate_by(f)?;
            if !saturation.equals(&current)? {
                self.add_complement(current.with([f.clone()]), &saturation)?;
                current = saturation;
            }
        }
        Ok(current)
    }

    /// Adds branches for the variety of `ideal` without that of `removed`.
    fn add_complement(&mut self, ideal: Submodule, removed: &Submodule) -> Result<()> {
        for (smaller, element) in ideal.chain_to(removed)? {
            let nonzero = element.factor().factors.into_iter().map(|(factor, _)| factor).collect();
            self.branches.push(Branch { ideal: smaller, nonzero });
        }
        Ok(())
    }
}
