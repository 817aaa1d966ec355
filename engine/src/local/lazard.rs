//! Standard bases by Lazard's method: the Gröbner basis of the homogenized generators, under the
//! degree and then the given ordering, has the leading monomials of the localization.

use super::corner::Corner;
use super::isolated::component_at_origin;
use crate::groebner::{Grading, Homogenization};
use crate::polynomials::Rule;
use crate::polynomials::monomial::divides_at_position;
use crate::{MonomialModule, MonomialOrder, Poly, Result, Ring, Submodule};

impl Submodule {
    /// A standard basis under any ordering, of [primitive](Poly::primitive) elements. No leading
    /// monomial divides another, where the `parameters` count as variables.
    pub fn standard_basis(&self, parameters: usize) -> Result<Vec<Poly>> {
        let ring = self.ring();
        if ring.is_global() {
            return Ok(self.basis()?.to_vec());
        }
        let weights = ecart_weights(ring, parameters);
        let grading = Grading { weights, shifts: vec![0; self.rank()], decides_order: false };
        let homogenization = Homogenization::new(ring, grading);
        let homogenize = |elements: Vec<Poly>| {
            homogenization.apply(&elements.into_iter().map(without_unit).collect::<Vec<_>>())
        };
        let mut generators = homogenize(self.generators())?;
        if generators.iter().any(|g| g.degree_in(ring.variable_count()) > 0)
            && let Some(component) = component_at_origin(self, parameters)?
        {
            generators = homogenize(component)?;
        }
        let basis = homogenization.minimal_basis(&generators, ring, None)?;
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

    /// The leading monomials of the tangent cone at the origin, in the first `count` variables.
    /// Their degree is the multiplicity there. The last `parameters` variables are coefficients.
    pub(crate) fn tangent_cone(&self, parameters: usize, count: usize) -> Result<MonomialModule> {
        let (all, rank) = (self.ring().variable_count(), self.rank());
        let variables = 0..all - parameters;
        let lowest_degree_first = MonomialOrder::new()
            .weights(variables.clone().map(|v| (v, -1)))
            .negative_lex(variables.rev());
        let ring = self.ring().with_order(lowest_degree_first);
        let weights = ecart_weights(&ring, parameters);
        let grading = Grading { weights, shifts: vec![0; rank], decides_order: false };
        let homogenization = Homogenization::new(&ring, grading);
        let generators = homogenization.apply(self.basis()?)?;
        let leads = homogenization.leading_monomials(&generators)?;
        let leads = leads.chunks(all + 2).map(|lead| (lead[0] as usize, &lead[1..=count]));
        Ok(MonomialModule::new(count, rank, leads))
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
