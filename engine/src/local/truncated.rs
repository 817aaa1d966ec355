//! Standard bases of finite colength, under an ordering that puts the lowest degree first.
//!
//! F4 runs on the generators as they are, with all monomials from some degree on taken as zero.
//! If the leading monomials then fill the last degrees below that bound, by Nakayama's lemma the
//! submodule holds what was cut off. One prime finds the bound, so the rationals need one run.

use super::corner::LARGEST_COLENGTH;
use super::lazard::weighted_degree;
use crate::groebner::{Grading, Problem, Scope};
use crate::{Error, MonomialModule, Poly, Result, Submodule};

/// The search gives way to its rival at these limits, which an infinite colength always reaches.
const HIGHEST_BOUND: u64 = 1 << 16;
const GREATEST_EFFORT: u64 = 1 << 33;

pub(super) struct Truncation {
    /// The degree that the ordering compares first.
    weights: Vec<u64>,
    rank: usize,
}

impl Truncation {
    /// `None` unless the ordering fits, and there are enough generators for a finite colength.
    pub(super) fn of(submodule: &Submodule) -> Option<Self> {
        let (ring, rank) = (submodule.ring(), submodule.rank());
        let weights = Grading::lowest_first(ring, rank)?.weights;
        let may_be_finite = submodule.generators().len() + 1 >= ring.variable_count() + rank;
        (may_be_finite && !ring.is_proving()).then_some(Self { weights, rank })
    }

    /// The least bound that keeps every leading monomial of a minimal basis. `None` if the
    /// colength is infinite, or so large that reduced tails would be too long.
    pub(super) fn bound_for(&self, leads: &MonomialModule) -> Option<u64> {
        if leads.dimension() > Some(0) || leads.degree() > LARGEST_COLENGTH {
            return None;
        }
        let weights: Vec<i64> = self.weights.iter().map(|&weight| weight as i64).collect();
        let numerator_degree =
            leads.hilbert_numerator(&weights, &[]).pop_last().map_or(0, |it| it.0);
        let highest_outside = (numerator_degree as u64).saturating_sub(self.weights.iter().sum());
        Some(highest_outside + self.weights.iter().max()? + 1)
            .filter(|&bound| bound <= HIGHEST_BOUND)
    }

    /// Tries growing bounds, as one side of a race.
    pub(super) fn find_bound(&self, submodule: &Submodule) -> Result<u64> {
        let (ring, generators) = (submodule.ring(), submodule.generators());
        let order = |g: &Poly| weighted_degree(&self.weights, g.term(0).exponents);
        let mut bound = 2 * generators.iter().map(order).max().unwrap_or(0) + 2;
        while bound <= HIGHEST_BOUND {
            let problem = Problem::new(ring, &[], &generators);
            let problem = Problem { scope: Scope::BelowDegree(bound), ..problem };
            let Some(monomials) = problem.leading_monomials_within(GREATEST_EFFORT)? else { break };
            let leads = monomials.chunks(self.weights.len() + 1).map(|m| (m[0] as usize, &m[1..]));
            let leads = MonomialModule::new(self.weights.len(), self.rank, leads);
            match self.bound_for(&leads) {
                Some(needed) if needed <= bound => return Ok(needed),
                // More leading monomials can only lower it.
                Some(enough) => bound = enough,
                None if leads.dimension() == Some(0) => break,
                None => bound += bound.div_ceil(3),
            }
        }
        Err(Error::OutOfTime)
    }

    /// The reduced standard basis. `None` if the bound came from an unlucky prime and is too low.
    pub(super) fn basis(&self, submodule: &Submodule, bound: u64) -> Result<Option<Vec<Poly>>> {
        let generators = submodule.generators();
        let problem = Problem::new(submodule.ring(), &[], &generators);
        let basis = Problem { scope: Scope::BelowDegree(bound), ..problem }.reduced_basis()?;
        let leads = MonomialModule::of_leads(self.weights.len(), self.rank, &basis);
        Ok(self.bound_for(&leads).is_some_and(|needed| needed <= bound).then_some(basis))
    }
}
