//! Gröbner bases by way of one more variable, which fills up the degree.
//!
//! Under an ordering that does not compare degrees first, a reduction can raise the degree without
//! bound, and F4's matrices grow with it. With homogeneous input it cannot.

use super::{Grading, LeadFilter, Problem};
use crate::polynomials::monomial;
use crate::{MonomialOrder, Poly, Result, Ring, Term};

/// A ring with one more variable, ordered by degree and then as the original.
pub(crate) struct Homogenization {
    pub(super) ring: Ring,
    grading: Grading,
}

impl Homogenization {
    pub(crate) fn new(ring: &Ring, grading: Grading) -> Self {
        let weights = grading.weights.iter().chain([&1]).map(|&weight| weight as i64).enumerate();
        let shifts = grading.shifts.iter().map(|&shift| shift as i64).collect();
        let order = MonomialOrder::new().shifted_weights(weights, shifts).followed_by(ring.order());
        Self { ring: ring.with_variables(ring.variable_count() + 1, order), grading }
    }

    fn degree(&self, term: Term<'_>) -> u64 {
        self.grading.degree_at(term.position, term.exponents)
    }

    fn changes(&self, element: &Poly) -> bool {
        element.terms().any(|term| self.degree(term) != self.degree(element.term(0)))
    }

    pub(crate) fn apply(&self, elements: &[Poly]) -> Result<Vec<Poly>> {
        let variable = self.grading.weights.len();
        elements
            .iter()
            .map(|f| f.homogenized_by(&self.ring, variable, |t| self.degree(t)))
            .collect()
    }

    /// The leading monomials of the basis of homogenized generators, with the added variable.
    pub(crate) fn leading_monomials(&self, generators: &[Poly]) -> Result<Vec<u32>> {
        Problem::new(&self.ring, &[], generators).leading_monomials()
    }

    /// Whether F4 completes homogenized generators with no more than this effort.
    pub(crate) fn completes_within(&self, generators: &[Poly], effort: u64) -> Result<bool> {
        Ok(Problem::new(&self.ring, &[], generators).leading_monomials_within(effort)?.is_some())
    }

    /// The `wanted` part of a minimal basis in the `original` ring, from homogenized generators.
    pub(crate) fn minimal_basis(
        &self,
        generators: &[Poly],
        original: &Ring,
        wanted: Option<LeadFilter<'_>>,
    ) -> Result<Vec<Poly>> {
        let problem = Problem { wanted, ..Problem::new(&self.ring, &[], generators) };
        let basis = if original.field().characteristic() > 0 {
            problem.reduced_basis()?
        } else {
            // Most elements are redundant, and those have the longest coefficients.
            let leads = problem.leading_monomials()?;
            let leads = leads.chunks(self.ring.variable_count() + 1);
            let needed = monomial::minimal_by(leads, |lead| &lead[..lead.len() - 1]);
            Problem { wanted: Some(&|lead| needed.contains(&lead)), ..problem }.reduced_basis()?
        };
        Ok(monomial::minimal_by(basis.iter().map(|g| g.to_ring(original)), |g| g.monomial(0)))
    }
}

impl Problem<'_> {
    /// The same as [`Self::reduced_basis`], for generators alone. It pays if they are a graded
    /// Gröbner basis, since that leaves no components at infinity. `are_enough` is asked only if
    /// they are homogeneous already.
    pub(crate) fn reduced_basis_by_homogenizing(&self) -> Result<Vec<Poly>> {
        self.part_by_homogenizing(<[Poly]>::to_vec, true)
    }

    /// The elements that are chosen from the ascending basis. Reducing their tails can cost far more
    /// than the basis, so without `reduces` they may be those of any minimal one.
    pub(crate) fn part_by_homogenizing(
        &self,
        choose: impl FnOnce(&[Poly]) -> Vec<Poly>,
        reduces: bool,
    ) -> Result<Vec<Poly>> {
        let rank = self.inputs().map(|(_, input)| input.rank()).max().unwrap_or(0);
        let lift = Homogenization::new(self.ring, Grading::new(self.ring, rank));
        if self.needs_proof() || !self.inputs().any(|(_, input)| lift.changes(input)) {
            return Ok(choose(&self.reduced_basis()?));
        }
        debug_assert!(self.bases.is_empty());
        let mut basis =
            lift.minimal_basis(&lift.apply(self.generators)?, self.ring, self.wanted)?;
        basis.sort();
        let chosen = choose(&basis);
        if reduces { with_reduced_tails(self.ring, &chosen, &basis) } else { Ok(chosen) }
    }
}

/// Some elements of a minimal Gröbner basis, as they stand in the reduced one.
pub(super) fn with_reduced_tails(
    ring: &Ring,
    elements: &[Poly],
    basis: &[Poly],
) -> Result<Vec<Poly>> {
    let leads: Vec<Poly> = elements.iter().map(Poly::leading_term).collect();
    let tails: Vec<Poly> = elements.iter().zip(&leads).map(|(g, lead)| g - lead).collect();
    let tails = Problem::new(ring, &[basis], &tails).normal_forms()?;
    Ok(leads.iter().zip(&tails).map(|(lead, tail)| (lead + tail).primitive()).collect())
}
