//! Sets aside the linear generators of an ideal, and the variables that it does not use.

use super::branch::Branch;
use super::outcome::Outcome;
use crate::{Poly, Result, Ring, Submodule};

/// An ideal without its linear generators, in only the variables that then occur.
pub(super) struct EssentialPart {
    pub(super) ideal: Submodule,
    ring: Ring,
    variables: Vec<usize>,
    linear: Vec<Poly>,
}

impl EssentialPart {
    pub(super) fn of(ideal: &Submodule) -> Result<Self> {
        let ring = ideal.ring().clone();
        let (linear, others): (Vec<&Poly>, Vec<&Poly>) =
            ideal.basis()?.iter().partition(|g| g.term(0).degree() == 1);
        let occurs = |&variable: &usize| others.iter().any(|g| g.degree_in(variable) > 0);
        let variables: Vec<usize> = (0..ring.variable_count()).filter(occurs).collect();
        let small = ring.standard(variables.len());
        let restrict = |g: &&Poly| g.restricted(&small, &variables);
        let ideal = Submodule::from_basis(&small, 1, others.iter().map(restrict).collect())
            .unmixed_like(ideal)?;
        Ok(Self { ideal, ring, variables, linear: linear.into_iter().cloned().collect() })
    }

    fn embed(&self, polynomials: &[Poly]) -> Vec<Poly> {
        polynomials.iter().map(|f| f.embedded(&self.ring, &self.variables)).collect()
    }

    /// Carries an outcome for this part over to the ideal, on a branch with these conditions.
    pub(super) fn restore(&self, outcome: Outcome, nonzero: &[Poly]) -> Result<Outcome> {
        let extend = |ideal: &Submodule| {
            let embedded = Submodule::from_basis(&self.ring, 1, self.embed(ideal.basis()?));
            let whole = if self.linear.is_empty() {
                embedded
            } else {
                embedded.with(self.linear.clone()).reduced()?
            };
            whole.unmixed_like(ideal)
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
            ..outcome
        })
    }
}
