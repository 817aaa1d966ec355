//! Standard bases by Lazard's method: the Gröbner basis of the homogenized generators, under the
//! degree and then the given ordering, has the leading monomials of the localization.

use super::corner::Corner;
use super::isolated::component_at_origin;
use crate::groebner::Problem;
use crate::polynomials::Rule;
use crate::{Error, MAX_EXPONENT, MonomialModule, MonomialOrder, Poly, Result, Ring, Submodule};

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
        let problem = Problem::new(&homogenization.ring, &[], &generators);
        let basis = if ring.field().characteristic() > 0 {
            problem.reduced_basis()?
        } else {
            // Most elements are redundant, and those have the longest coefficients.
            let leads = problem.leading_monomials()?;
            let leads: Vec<&[u32]> = leads.chunks(ring.variable_count() + 2).collect();
            let needed = minimal(&leads, |lead| &lead[..lead.len() - 1]);
            Problem { wanted: Some(&|lead| needed.contains(&&lead)), ..problem }.reduced_basis()?
        };
        let basis: Vec<Poly> = basis.iter().map(|g| g.to_ring(ring)).collect();
        let basis: Vec<Poly> = minimal(&basis, |g| g.monomial(0)).into_iter().cloned().collect();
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
}

/// Whether one monomial, a position followed by exponents, divides another.
pub(super) fn divides(a: &[u32], b: &[u32]) -> bool {
    a[0] == b[0] && a.iter().zip(b).all(|(a, b)| a <= b)
}

/// The first element with each minimal monomial.
fn minimal<T>(elements: &[T], monomial: impl Fn(&T) -> &[u32]) -> Vec<&T> {
    let mut kept: Vec<&T> = Vec::new();
    for element in elements {
        if !kept.iter().any(|other| divides(monomial(other), monomial(element))) {
            kept.retain(|other| !divides(monomial(element), monomial(other)));
            kept.push(element);
        }
    }
    kept
}

/// A monomial times a unit spans what the monomial does.
fn without_unit(g: Poly) -> Poly {
    if (1..g.len()).all(|index| divides(g.monomial(0), g.monomial(index))) {
        let lead = g.term(0);
        return g.ring().term(lead.coefficient.clone(), lead.position, lead.exponents);
    }
    g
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

    fn apply_to_all(&self, generators: Vec<Poly>) -> Result<Vec<Poly>> {
        generators.into_iter().map(|g| self.apply(&without_unit(g))).collect()
    }

    fn apply(&self, g: &Poly) -> Result<Poly> {
        let degree = |exponents: &[u32]| weighted_degree(&self.weights, exponents);
        let top = g.terms().map(|term| degree(term.exponents)).max().unwrap_or(0);
        if top > MAX_EXPONENT.into() {
            return Err(Error::ExponentOverflow);
        }
        Ok(g.map_exponents(&self.ring, |old, new| {
            new[..old.len()].copy_from_slice(old);
            new[old.len()] = (top - degree(old)) as u32;
            true
        }))
    }
}
