//! One step of the search for minimal primes, the cheapest way first.

use super::essential::EssentialPart;
use super::outcome::Outcome;
use super::projection::Projection;
use super::{coordinates, function_field, interpolation, points, sieve};
use crate::{Poly, Result, Scalar, Submodule};

/// The part of a variety on which `ideal` vanishes and none of `nonzero` does.
pub(super) struct Branch {
    pub(super) ideal: Submodule,
    pub(super) nonzero: Vec<Poly>,
}

impl From<Submodule> for Branch {
    fn from(ideal: Submodule) -> Self {
        Self { ideal, nonzero: Vec::new() }
    }
}

impl Branch {
    /// `None` if the branch is plainly empty.
    pub(super) fn dimension(&self) -> Result<Option<usize>> {
        let is_empty =
            !self.nonzero.is_empty() && self.ideal.memberships(&self.nonzero)?.contains(&true);
        if is_empty { Ok(None) } else { self.ideal.dimension() }
    }

    /// Makes progress on the components whose dimension is at most `depth` below the branch's.
    pub(super) fn step(self, depth: usize) -> Result<Outcome> {
        if let Some(branches) = self.split_by_factors()? {
            return Ok(Outcome::of_branches(branches));
        }
        let part = EssentialPart::of(&self.ideal)?;
        if part.ideal.basis()?.len() <= 1 {
            return Ok(Outcome::of_primes(vec![self.ideal]));
        }
        if part.ideal.dimension()? == Some(0) {
            return part.restore(Outcome::of_primes(points::maximal_ideals(&part.ideal)?), &[]);
        }
        let saturation =
            self.nonzero.iter().try_fold(self.ideal.clone(), |ideal, f| ideal.saturate_by(f))?;
        let are_nonzero = |variables: Vec<Poly>| variables.iter().all(|x| self.nonzero.contains(x));
        if !self.nonzero.is_empty() && saturation.torus_variables()?.is_some_and(are_nonzero) {
            return Ok(Outcome::of_primes(vec![saturation]));
        }
        if !saturation.equals(&self.ideal)? {
            return Ok(Outcome::of_branches([Self { ideal: saturation, ..self }]));
        }
        let outcome = part
            .ideal
            .race(|ideal| by_projection(ideal, depth), |ideal| by_slices(ideal, depth))?;
        part.restore(outcome, &self.nonzero)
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
            let mut surplus = element.lowest_exponents();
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
            (f.lowest_exponents().iter().all(|&e| e == 0), f.len(), f.degree())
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
            factors.sort_by_cached_key(|factor| {
                (factor.len(), std::cmp::Reverse(occurrences(factor)), factor.degree())
            });
            let branch = |index: usize| Self {
                ideal: self.ideal.with([factors[index].clone()]),
                nonzero: [&self.nonzero, &factors[..index]].concat(),
            };
            return Ok(Some((0..factors.len()).map(branch).collect()));
        }
        Ok(None)
    }
}

/// Suits sparse ideals, whose projections stay sparse.
fn by_projection(ideal: &Submodule, depth: usize) -> Result<Outcome> {
    let _span = tracing::debug_span!("projection").entered();
    match Projection::choose(ideal)? {
        Some(projection) => projection.apply(ideal, depth),
        None => function_field::split(ideal, depth),
    }
}

/// Suits an ideal with one component of high degree. Its projections have equations of that degree
/// with very many terms, while its slices are small sets of points.
fn by_slices(ideal: &Submodule, depth: usize) -> Result<Outcome> {
    let _span = tracing::debug_span!("slices").entered();
    if !ideal.is_plainly_unmixed()? {
        let larger = ideal.with(interpolation::equations(ideal)?);
        // An equation that keeps the dimension is a zero divisor, so every new branch is smaller.
        if !larger.equals(ideal)? && larger.dimension()? == ideal.dimension()? {
            let mut outcome = Outcome::default();
            outcome.add_complement(ideal, &larger, depth)?;
            outcome.branches.push(larger.into());
            return Ok(outcome);
        }
    }
    let hull = ideal.hull_by_linkage()?;
    if !hull.equals(ideal)? {
        let mut outcome = Outcome::default();
        outcome.add_complement(ideal, &hull, depth)?;
        outcome.branches.push(hull.known_unmixed().into());
        Ok(outcome)
    } else if sieve::slices_prove_prime(ideal)? {
        Ok(Outcome::of_primes(vec![hull]))
    } else if let Some(pieces) = coordinates::split(&hull.clone().known_unmixed())? {
        let branches = pieces.into_iter().map(Branch::from);
        Ok(Outcome { is_equidimensional: true, ..Outcome::of_branches(branches) })
    } else {
        function_field::split(&hull.known_unmixed(), depth)
    }
}
