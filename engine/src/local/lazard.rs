//! Standard bases by Lazard's method: the Gröbner basis of the homogenized generators, under the
//! degree and then the given ordering, has the leading monomials of the localization.

use super::blocks::basis_by_blocks;
use super::corner::Corner;
use super::isolated::component_at_origin;
use super::truncated::Truncation;
use crate::groebner::{Grading, Homogenization};
use crate::polynomials::Rule;
use crate::polynomials::monomial::divides_at_position;
use crate::{MonomialModule, MonomialOrder, Poly, Result, Ring, Submodule};

/// Most bases take less than this, which is some milliseconds, and need no other method.
const SMALL_EFFORT: u64 = 1 << 20;

impl Submodule {
    /// A standard basis under any ordering, of [primitive](Poly::primitive) elements. No leading
    /// monomial divides another, where the `parameters` count as variables.
    pub fn standard_basis(&self, parameters: usize) -> Result<Vec<Poly>> {
        let ring = self.ring();
        if ring.is_global() {
            return Ok(self.basis()?.to_vec());
        }
        let generators: Vec<Poly> = self.generators().into_iter().map(without_unit).collect();
        let basis = if have_coprime_leads(&generators) {
            generators
        } else {
            Self::new(ring, self.rank(), generators).completed(parameters)?
        };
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
        self.cone_along(|_| true, parameters, count)
    }

    /// The same for the cone along the subspace on which the local variables vanish. It is empty if
    /// the support misses that subspace.
    pub(crate) fn cone_along(
        &self,
        is_local: impl Fn(usize) -> bool,
        parameters: usize,
        count: usize,
    ) -> Result<MonomialModule> {
        let (all, rank) = (self.ring().variable_count(), self.rank());
        let variables = 0..all - parameters;
        let (local, global): (Vec<_>, Vec<_>) = variables.partition(|&v| is_local(v));
        let mut by_degree = MonomialOrder::new().weights(local.iter().map(|&v| (v, -1)));
        if !global.is_empty() {
            by_degree = by_degree.grevlex(global);
        }
        let lowest_degree_first = by_degree.negative_lex(local.into_iter().rev());
        let ring = self.ring().with_order(lowest_degree_first);
        let weights = ecart_weights(&ring, parameters);
        let grading = Grading { weights, shifts: vec![0; rank], decides_order: false };
        let homogenization = Homogenization::new(&ring, grading);
        let generators = homogenization.apply(self.basis()?)?;
        let leads = homogenization.leading_monomials(&generators)?;
        let leads = leads.chunks(all + 2).map(|lead| (lead[0] as usize, &lead[1..=count]));
        Ok(MonomialModule::new(count, rank, leads))
    }

    /// A minimal standard basis. Over the rationals, a truncation spares the lifting of all that
    /// homogenizing adds.
    fn completed(&self, parameters: usize) -> Result<Vec<Poly>> {
        let (ring, generators) = (self.ring(), self.generators());
        let homogenization = homogenization(self, parameters);
        let homogeneous = homogenization.apply(&generators)?;
        if homogeneous.iter().all(|g| g.degree_in(ring.variable_count()) == 0)
            || parameters == 0 && homogenization.completes_within(&homogeneous, SMALL_EFFORT)?
        {
            return homogenization.minimal_basis(&homogeneous, ring, None);
        }
        if parameters == 0
            && let Some(basis) = basis_by_blocks(self)?
        {
            return Ok(basis);
        }
        if parameters == 0
            && let Some(truncation) = Truncation::of(self)
        {
            return self.truncated_if_finite(&truncation);
        }
        by_homogenizing(self, parameters)
    }

    /// Only Lazard's method ends if the colength is infinite, so it races against the search for a
    /// bound. Whether there is a bound, and which, does not depend on the winner.
    fn truncated_if_finite(&self, truncation: &Truncation) -> Result<Vec<Poly>> {
        let (ring, count) = (self.ring(), self.ring().variable_count());
        let by_lazard = |own: &Self| {
            if ring.field().characteristic() > 0 {
                let basis = by_homogenizing(own, 0)?;
                let leads = MonomialModule::of_leads(count, own.rank(), &basis);
                return Ok((truncation.bound_for(&leads), Some(basis)));
            }
            let homogenization = homogenization(own, 0);
            let leads =
                homogenization.leading_monomials(&homogenization.apply(&own.generators())?)?;
            let leads = leads.chunks(count + 2).map(|lead| (lead[0] as usize, &lead[1..=count]));
            Ok((truncation.bound_for(&MonomialModule::new(count, own.rank(), leads)), None))
        };
        let by_search = |own: &Self| Ok((Some(truncation.find_bound(own)?), None));
        let (bound, known) = self.race_from_generators(by_lazard, by_search)?;
        if let Some(bound) = bound
            && let Some(basis) = truncation.basis(self, bound)?
        {
            return Ok(basis);
        }
        match known {
            Some(basis) => Ok(basis.iter().map(|g| g.to_ring(ring)).collect()),
            None => by_homogenizing(self, 0),
        }
    }
}

fn homogenization(submodule: &Submodule, parameters: usize) -> Homogenization {
    let weights = ecart_weights(submodule.ring(), parameters);
    let grading = Grading { weights, shifts: vec![0; submodule.rank()], decides_order: false };
    Homogenization::new(submodule.ring(), grading)
}

/// A minimal standard basis by Lazard's method, which starts from the component at the origin if
/// that can be cut out.
fn by_homogenizing(submodule: &Submodule, parameters: usize) -> Result<Vec<Poly>> {
    let homogenization = homogenization(submodule, parameters);
    let generators = match component_at_origin(submodule, parameters)? {
        Some(component) => component.into_iter().map(without_unit).collect(),
        None => submodule.generators(),
    };
    homogenization.minimal_basis(&homogenization.apply(&generators)?, submodule.ring(), None)
}

/// Then polynomials are a minimal standard basis, by Buchberger's product criterion.
fn have_coprime_leads(generators: &[Poly]) -> bool {
    let leads = || generators.iter().map(|g| g.term(0));
    let occurs_once =
        |variable: usize| leads().filter(|lead| lead.exponents[variable] > 0).count() <= 1;
    generators.iter().all(|g| g.rank() == 1 && g.term(0).degree() > 0)
        && leads().take(1).all(|first| (0..first.exponents.len()).all(occurs_once))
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
