//! Standard bases by Lazard's method: the Gröbner basis of the homogenized generators, under the
//! degree and then the given ordering, has the leading monomials of the localization.

use super::corner::Corner;
use super::isolated::component_at_origin;
use crate::groebner::Problem;
use crate::polynomials::Rule;
use crate::polynomials::monomial::{divides_at_position, minimal_by};
use crate::{MonomialModule, MonomialOrder, Poly, Result, Ring, Submodule, Term};

impl Submodule {
    /// A standard basis under any ordering, of [primitive](Poly::primitive) elements. No leading
    /// monomial divides another, where the `parameters` count as variables.
    pub fn standard_basis(&self, parameters: usize) -> Result<Vec<Poly>> {
        let ring = self.ring();
        if ring.is_global() {
            return Ok(self.basis()?.to_vec());
        }
        let homogenization = Homogenization::new(ring, parameters);
        let mut generators = homogenization.apply_to_all(self.generators())?;
        if generators.iter().any(|g| g.degree_in(ring.variable_count()) > 0)
            && let Some(component) = component_at_origin(self, parameters)?
        {
            generators = homogenization.apply_to_all(component)?;
        }
        let basis = homogenization.minimal_basis(&generators, ring)?;
        let leads = MonomialModule::of_leads(ring.variable_count(), self.rank(), &basis);
        let corner = Corner::of(ring, &leads);
        let shorten = |g: Poly| match &corner {
            Some(corner) => corner.cut_tail(&g),
            None => g,
        };
        let mut basis: Vec<_> =
            basis.into_iter().map(|g| without_unit(shorten(g)).primitive()).collect();
        basis.sort_by(|f, g| f.term(0).degree().cmp(&g.term(0).degree()).then_with(|| g.cmp(f)));
        Ok(basis)
    }

    /// The reduced Gröbner basis, under a global ordering.
    pub(crate) fn basis_by_homogenizing(&self) -> Result<Vec<Poly>> {
        let homogenization = Homogenization::new(self.ring(), 0);
        let generators: Vec<Poly> =
            self.generators().iter().map(|g| homogenization.apply(g)).collect::<Result<_>>()?;
        let basis = homogenization.minimal_basis(&generators, self.ring())?;
        Problem::new(self.ring(), &[&basis], &[]).reduced_basis()
    }
}

/// A monomial times a unit spans what the monomial does.
fn without_unit(g: Poly) -> Poly {
    let is_multiple = |index| divides_at_position(g.monomial(0), g.monomial(index));
    if (1..g.len()).all(is_multiple) { g.leading_term() } else { g }
}

/// The sizes of the first weights that the ordering gives the variables; 0 for the parameters.
pub(super) fn ecart_weights(ring: &Ring, parameters: usize) -> Vec<u64> {
    let first_weight = |variable: usize| {
        ring.order().rules.iter().find_map(|rule| match rule {
            Rule::Weight { weights, .. } => weights.iter().find(|(v, _)| *v == variable),
            _ => None,
        })
    };
    let weight = |variable: usize| match first_weight(variable) {
        _ if variable + parameters >= ring.variable_count() => 0,
        Some(&(_, weight)) if weight.unsigned_abs() < 1 << 10 => weight.unsigned_abs(),
        _ => 1,
    };
    (0..ring.variable_count()).map(weight).collect()
}

pub(super) fn weighted_degree(weights: &[u64], exponents: &[u32]) -> u64 {
    weights.iter().zip(exponents).map(|(weight, &exponent)| weight * u64::from(exponent)).sum()
}

/// The ring with one more variable, which fills up the degree.
struct Homogenization {
    ring: Ring,
    weights: Vec<u64>,
}

impl Homogenization {
    fn new(ring: &Ring, parameters: usize) -> Self {
        let weights = ecart_weights(ring, parameters);
        let all = weights.iter().map(|&weight| weight as i64).chain([1]).enumerate();
        let order = MonomialOrder::new().weights(all).followed_by(ring.order());
        Self { ring: ring.with_variables(weights.len() + 1, order), weights }
    }

    /// A minimal standard basis in `ring` of what these homogenized generators came from.
    fn minimal_basis(&self, generators: &[Poly], ring: &Ring) -> Result<Vec<Poly>> {
        let problem = Problem::new(&self.ring, &[], generators);
        let basis = if ring.field().characteristic() > 0 {
            problem.reduced_basis()?
        } else {
            // Most elements are redundant, and those have the longest coefficients.
            let leads = problem.leading_monomials()?;
            let leads: Vec<&[u32]> = leads.chunks(ring.variable_count() + 2).collect();
            let needed = minimal_by(leads, |lead| &lead[..lead.len() - 1]);
            Problem { wanted: Some(&|lead| needed.contains(&lead)), ..problem }.reduced_basis()?
        };
        Ok(minimal_by(basis.iter().map(|g| g.to_ring(ring)), |g| g.monomial(0)))
    }

    fn apply_to_all(&self, generators: Vec<Poly>) -> Result<Vec<Poly>> {
        generators.into_iter().map(|g| self.apply(&without_unit(g))).collect()
    }

    fn apply(&self, g: &Poly) -> Result<Poly> {
        let degree = |term: Term<'_>| weighted_degree(&self.weights, term.exponents);
        g.homogenized_by(&self.ring, self.weights.len(), degree)
    }
}
