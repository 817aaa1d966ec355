//! Moves the search into a ring with one variable less, and its results back.

use super::outcome::Outcome;
use super::search::minimal_primes_down_to;
use super::weights::Weights;
use crate::{Poly, Result, Submodule};

/// A map that drops one variable and is one to one on components where some polynomials are not zero.
pub(super) enum Projection {
    /// The ideal holds `relation` = g·variable + h, where g is the product of the `denominators`.
    Solve { variable: usize, relation: Poly, denominators: Vec<Poly> },
    /// The ideal is homogeneous, so its last variable can be set to 1.
    Dehomogenize,
    /// The ideal is homogeneous for other weights, so their unit can be set to 1.
    DehomogenizeFor(Weights),
}

impl Projection {
    pub(super) fn choose(ideal: &Submodule) -> Result<Option<Self>> {
        let basis = ideal.basis()?;
        let graded = match ideal.is_homogeneous()? {
            true => Some(Self::Dehomogenize),
            false => Weights::of(&ideal.few_generators()).map(Self::DehomogenizeFor),
        };
        if graded.is_some() && ideal.dimension()? <= Some(1) {
            return Ok(graded);
        }
        let degrees: Vec<Vec<u32>> = basis.iter().map(Poly::degrees).collect();
        let mut candidates = Vec::new();
        for variable in 0..ideal.ring().variable_count() {
            let weight: u32 = degrees.iter().map(|degrees| degrees[variable].min(100)).sum();
            for (relation, _) in
                basis.iter().zip(&degrees).filter(|(_, degrees)| degrees[variable] == 1)
            {
                let terms = relation.terms().filter(|term| term.exponents[variable] == 1);
                let (length, degree) =
                    terms.fold((0, 0), |(n, d), term| (n + 1, term.degree().max(d)));
                candidates.push(((degree, length, weight, relation.len()), variable, relation));
            }
        }
        let best = candidates.into_iter().min_by_key(|candidate| candidate.0);
        if let Some((_, variable, relation)) = best.filter(|((_, length, ..), ..)| *length == 1) {
            let denominators = relation.derivative(variable).distinct_factors();
            return Ok(Some(Self::Solve { variable, relation: relation.clone(), denominators }));
        }
        Ok(graded)
    }

    pub(super) fn apply(&self, ideal: &Submodule, depth: usize) -> Result<Outcome> {
        let (ring, last) = (ideal.ring(), ideal.ring().variable_count() - 1);
        let mut outcome = Outcome::default();
        let saturation = match self {
            Self::Solve { denominators, .. } => outcome.saturate(ideal, denominators, depth)?,
            Self::Dehomogenize => outcome.saturate(ideal, &[ring.variable(last)], depth)?,
            Self::DehomogenizeFor(weights) => {
                outcome.saturate(ideal, &[ring.variable(weights.unit)], depth)?
            }
        };
        if !saturation.equals(ideal)? {
            outcome.branches.push(saturation.into());
            return Ok(outcome);
        }
        let image = match self {
            Self::Solve { variable, .. } => ideal.eliminate(&[*variable])?,
            Self::Dehomogenize => Submodule::from_basis(
                ring,
                1,
                ideal.basis()?.iter().map(|g| g.dehomogenized(last)).collect(),
            ),
            Self::DehomogenizeFor(weights) => {
                Submodule::ideal(ring, ideal.basis()?.iter().map(|g| g.dehomogenized(weights.unit)))
            }
        };
        let image = image.reduced()?.unmixed_like(ideal)?;
        let lowest = image.dimension()?.unwrap_or(0).saturating_sub(depth);
        for prime in minimal_primes_down_to(lowest, vec![image.clone().into()], None, None)? {
            outcome.primes.push(if prime.equals(&image)? {
                ideal.clone()
            } else {
                self.preimage(&prime)?
            });
        }
        Ok(outcome)
    }

    fn preimage(&self, prime: &Submodule) -> Result<Submodule> {
        match self {
            Self::Solve { relation, denominators, .. } => denominators
                .iter()
                .try_fold(prime.with([relation.clone()]), |ideal, f| ideal.saturate_by(f)),
            Self::Dehomogenize => {
                let ring = prime.ring();
                let homogenize = |g: &Poly| g.homogenized(ring.variable_count() - 1);
                let basis = prime.basis()?.iter().map(homogenize).collect::<Result<_>>()?;
                Ok(Submodule::from_basis(ring, 1, basis))
            }
            Self::DehomogenizeFor(weights) => {
                let ring = prime.ring();
                let generators = prime.basis()?.iter().map(|g| weights.homogenized(g));
                Submodule::ideal(ring, generators.collect::<Result<Vec<_>>>()?)
                    .saturate_by(&ring.variable(weights.unit))
            }
        }
    }
}
