//! The search for minimal primes: split the variety into branches until each is irreducible.

use rayon::prelude::*;

use super::projection::{Core, Projection};
use super::{function_field, points};
use crate::{Poly, Result, Scalar, Submodule};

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
    let bound = |ideal: &Submodule| {
        ideal.ring().variable_count().saturating_sub(ideal.few_generators().len())
    };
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
        let _t = crate::timer(|| format!("step({})", crate::info(&self.ideal)));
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

    /// Drops from the basis the powers of variables, and the variables that are not zero.
    fn without_needless_variables(&self) -> Result<Option<Self>> {
        let ring = self.ideal.ring();
        let is_nonzero =
            |variable| self.nonzero.iter().any(|f| f.len() == 1 && f.degree_in(variable) > 0);
        let spare: Vec<u32> =
            (0..ring.variable_count()).map(|v| u32::from(!is_nonzero(v))).collect();
        let mut simplified = Vec::new();
        for element in self.ideal.basis()? {
            let mut surplus = monomial_content(element);
            surplus.iter_mut().zip(&spare).for_each(|(e, spare)| *e = e.saturating_sub(*spare));
            if surplus.iter().any(|&exponent| exponent > 0) {
                simplified.extend(element.div_exact(&ring.term(Scalar::ONE, 0, &surplus)));
            }
        }
        Ok((!simplified.is_empty())
            .then(|| Self { ideal: self.ideal.with(simplified), nonzero: self.nonzero.clone() }))
    }

    /// Splits on an element that factors. `None` if the whole basis is irreducible.
    fn split_by_factors(&self) -> Result<Option<Vec<Self>>> {
        if let Some(simpler) = self.without_needless_variables()? {
            return Ok(Some(vec![simpler]));
        }
        let basis = self.ideal.basis()?;
        let given = if self.nonzero.is_empty() { self.ideal.few_generators() } else { Vec::new() };
        let mut elements: Vec<&Poly> =
            basis.iter().chain(given).filter(|f| f.degree() > 1).collect();
        elements.sort_by_cached_key(|f| {
            (monomial_content(f).iter().all(|&e| e == 0), f.len(), f.degree())
        });
        elements.dedup();
        for element in elements {
            let factors = element.factor().factors;
            if matches!(factors[..], [(_, 1)]) {
                continue;
            }
            let mut factors: Vec<Poly> = factors.into_iter().map(|(factor, _)| factor).collect();
            factors.retain(|factor| !self.nonzero.contains(factor));
            // A proper factor of an element of the reduced basis is never in the ideal.
            if !basis.contains(element) && self.ideal.memberships(&factors)?.contains(&true) {
                continue;
            }
            let occurrences = |factor: &Poly| match factor.len() {
                1 => basis.iter().filter(|g| g.div_exact(factor).is_some()).count(),
                _ => 0,
            };
            let occ = crate::tune("OCC", 1);
            factors.sort_by_cached_key(|factor| {
                (factor.len(), std::cmp::Reverse(occ * occurrences(factor)), factor.degree())
            });
            let branch = |index: usize| Self {
                ideal: self.ideal.with([factors[index].clone()]),
                nonzero: [&self.nonzero, &factors[..index]].concat(),
            };
            if crate::tune("EAGER", 0) > 0 && self.ideal.dimension()? > Some(0) {
                let mut branches = vec![];
                let mut current = self.ideal.clone();
                for index in 0..factors.len() {
                    let mut b = branch(index);
                    if index + 1 == factors.len() && index > 0 {
                        b.ideal = current.clone();
                    } else {
                        b.ideal = current.with([factors[index].clone()]);
                        if index + 1 < factors.len() {
                            current = current.saturate_by(&factors[index])?;
                        }
                    }
                    branches.push(b);
                }
                return Ok(Some(branches));
            }
            return Ok(Some((0..factors.len()).map(branch).collect()));
        }
        Ok(None)
    }
}

/// The exponents of the largest monomial that divides a polynomial.
fn monomial_content(f: &Poly) -> Vec<u32> {
    let mut content = f.term(0).exponents.to_vec();
    for term in f.terms().skip(1) {
        content.iter_mut().zip(term.exponents).for_each(|(least, &e)| *least = e.min(*least));
    }
    content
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
        let _t = crate::timer(|| "compl".into());
        for (smaller, element) in ideal.chain_to(removed)? {
            let nonzero = element.factor().factors.into_iter().map(|(factor, _)| factor).collect();
            self.branches.push(Branch { ideal: smaller, nonzero });
        }
        Ok(())
    }
}
