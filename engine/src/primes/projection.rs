//! Ways to move the search into a ring with fewer variables, and its results back.

use super::search::{Branch, Outcome, minimal_primes_of_product};
use crate::{MonomialOrder, Poly, Result, Ring, Submodule};

/// An ideal without its linear generators, in only the variables that then occur.
pub(super) struct Core {
    pub(super) ideal: Submodule,
    ring: Ring,
    variables: Vec<usize>,
    linear: Vec<Poly>,
}

impl Core {
    pub(super) fn of(ideal: &Submodule) -> Result<Self> {
        let ring = ideal.ring().clone();
        let (linear, others): (Vec<&Poly>, Vec<&Poly>) =
            ideal.basis()?.iter().partition(|g| g.term(0).degree() == 1);
        let occurs = |&variable: &usize| others.iter().any(|g| g.degree_in(variable) > 0);
        let variables: Vec<usize> = (0..ring.variable_count()).filter(occurs).collect();
        let small =
            ring.with_variables(variables.len(), MonomialOrder::new().grevlex(0..variables.len()));
        let restrict = |g: &&Poly| {
            g.map_exponents(&small, |old, new| {
                new.iter_mut()
                    .zip(&variables)
                    .for_each(|(exponent, &variable)| *exponent = old[variable]);
                true
            })
        };
        let ideal = Submodule::from_basis(&small, 1, others.iter().map(restrict).collect());
        Ok(Self { ideal, ring, variables, linear: linear.into_iter().cloned().collect() })
    }

    fn embed(&self, polynomials: &[Poly]) -> Vec<Poly> {
        let embed = |f: &Poly| {
            f.map_exponents(&self.ring, |old, new| {
                old.iter()
                    .zip(&self.variables)
                    .for_each(|(&exponent, &variable)| new[variable] = exponent);
                true
            })
        };
        polynomials.iter().map(embed).collect()
    }

    /// Carries an outcome for the core over to the ideal, on a branch with these conditions.
    pub(super) fn restore(&self, outcome: Outcome, nonzero: &[Poly]) -> Result<Outcome> {
        let extend = |ideal: &Submodule| {
            let embedded = Submodule::from_basis(&self.ring, 1, self.embed(ideal.basis()?));
            if self.linear.is_empty() {
                Ok(embedded)
            } else {
                embedded.with(self.linear.clone()).reduced()
            }
        };
        let restore = |branch: &Branch| {
            Ok(Branch {
                ideal: extend(&branch.ideal)?,
                nonzero: [nonzero, &self.embed(&branch.nonzero)].concat(),
            })
        };
        Ok(Outcome {
            primes: outcome.primes.iter().map(extend).collect::<Result<_>>()?,
            branches: outcome.branches.iter().map(restore).collect::<Result<_>>()?,
        })
    }
}

/// A map that drops one variable and is one to one on components where some polynomials are not zero.
pub(super) enum Projection {
    /// The ideal holds `relation` = g·variable + h, where g is the product of the `denominators`.
    Solve { variable: usize, relation: Poly, denominators: Vec<Poly> },
    /// The ideal is homogeneous, so its last variable can be set to 1.
    Dehomogenize,
}

impl Projection {
    pub(super) fn choose(ideal: &Submodule) -> Result<Option<Self>> {
        let basis = ideal.basis()?;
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
        if let Some((_, variable, relation)) =
            best.filter(|((_, length, ..), ..)| *length <= tune("LEN", 1))
        {
            let coefficient = relation.derivative(variable);
            let denominators =
                coefficient.factor().factors.into_iter().map(|(factor, _)| factor).collect();
            return Ok(Some(Self::Solve { variable, relation: relation.clone(), denominators }));
        }
        Ok(basis.iter().all(Poly::is_homogeneous).then_some(Self::Dehomogenize))
    }

    pub(super) fn apply(&self, ideal: &Submodule) -> Result<Outcome> {
        let (ring, last) = (ideal.ring(), ideal.ring().variable_count() - 1);
        let mut outcome = Outcome::default();
        let saturation = match self {
            Self::Solve { denominators, .. } => outcome.saturate(ideal, denominators)?,
            Self::Dehomogenize => outcome.saturate(ideal, &[ring.variable(last)])?,
        };
        if !saturation.equals(ideal)? {
            outcome.branches.push(Branch { ideal: saturation, nonzero: Vec::new() });
            return Ok(outcome);
        }
        let image = match self {
            Self::Solve { variable, .. } => ideal.eliminate(&[*variable])?,
            Self::Dehomogenize => Submodule::from_basis(
                ring,
                1,
                ideal.basis()?.iter().map(|g| g.dehomogenized(last)).collect(),
            ),
        };
        for prime in minimal_primes_of_product(std::slice::from_ref(&image), None)? {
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
                Ok(Submodule::from_basis(ring, 1, prime.basis()?.iter().map(homogenize).collect()))
            }
        }
    }
}
use crate::tune;
