//! Elimination of variables.

use super::Submodule;
use crate::groebner::Problem;
use crate::{MonomialOrder, Poly, Result, Ring};

impl Ring {
    /// The same ring, under an ordering in which these variables outweigh all others.
    pub(crate) fn eliminating(&self, variables: &[usize]) -> Self {
        let kept = (0..self.variable_count()).filter(|v| !variables.contains(v));
        self.with_order(MonomialOrder::new().grevlex(variables.iter().copied()).grevlex(kept))
    }
}

impl Submodule {
    /// The elements in which none of these variables occurs.
    pub fn eliminate(&self, variables: &[usize]) -> Result<Self> {
        let ring = self.ring().eliminating(variables);
        let generators: Vec<Poly> =
            self.graded().basis()?.iter().map(|g| g.to_ring(&ring)).collect();
        let is_free = |lead: &[u32]| variables.iter().all(|&variable| lead[variable + 1] == 0);
        let problem = Problem { wanted: Some(&is_free), ..Problem::new(&ring, &[], &generators) };
        let basis = problem.reduced_basis_by_homogenizing()?;
        Ok(Self::new(self.ring(), self.rank(), basis.iter().map(|g| g.to_ring(self.ring()))))
    }
}
