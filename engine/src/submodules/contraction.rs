//! Extension to the field K(u) of some variables, and contraction back to K[u, x].
//!
//! A Gröbner basis for a block ordering with x above u is one over K(u), and its leading
//! coefficients are the only denominators that a reduction needs (Gianni, Trager, Zacharias, 1988).

use std::collections::BTreeSet;

use super::{MonomialModule, Submodule};
use crate::groebner::Problem;
use crate::polynomials::monomial;
use crate::{MonomialOrder, Poly, PolyBuilder, Result};

/// A submodule seen over K(u).
pub(crate) struct GenericFibre {
    /// The variables x.
    pub(crate) bound: Vec<usize>,
    /// A minimal Gröbner basis over K(u), under the block ordering.
    pub(crate) basis: Vec<Poly>,
    /// Its leading monomials, in the variables x alone.
    pub(crate) leads: MonomialModule,
}

impl GenericFibre {
    /// The distinct irreducible factors of the leading coefficients, the simplest first.
    pub(crate) fn denominators(&self) -> Vec<Poly> {
        let mut leading: Vec<Poly> =
            self.basis.iter().map(|g| leading_coefficient(g, &self.bound).primitive()).collect();
        leading.sort();
        leading.dedup();
        let mut factors: Vec<Poly> = leading.iter().flat_map(Poly::distinct_factors).collect();
        factors.sort_by(|f, g| (f.len(), f).cmp(&(g.len(), g)));
        factors.dedup();
        factors
    }
}

/// The leading coefficient over K(u), a polynomial in u.
fn leading_coefficient(element: &Poly, bound: &[usize]) -> Poly {
    let lead = element.term(0);
    let mut coefficient = PolyBuilder::new(element.ring());
    for term in element.terms() {
        if term.position != lead.position
            || bound.iter().any(|&v| term.exponents[v] != lead.exponents[v])
        {
            break;
        }
        let mut exponents = term.exponents.to_vec();
        bound.iter().for_each(|&variable| exponents[variable] = 0);
        coefficient.push(term.coefficient.clone(), 0, &exponents);
    }
    coefficient.finish()
}

impl Submodule {
    /// This submodule over the field of the variables that `free` flags.
    pub(crate) fn generic_fibre(&self, free: &[bool]) -> Result<GenericFibre> {
        self.fibre(free, true)
    }

    /// [`Self::contract`] for the field of these variables.
    pub(crate) fn contraction(&self, free: &[bool]) -> Result<Self> {
        self.contract(&self.fibre(free, false)?)
    }

    fn fibre(&self, free: &[bool], reduces_tails: bool) -> Result<GenericFibre> {
        let (parameters, bound): (Vec<usize>, Vec<usize>) = (0..free.len()).partition(|&v| free[v]);
        let order =
            MonomialOrder::new().grevlex(bound.iter().copied()).position(true).grevlex(parameters);
        let blocked = self.graded().reduced()?.to_ring(&self.ring().with_order(order));
        let mut leads = Vec::<(usize, Vec<u32>)>::new();
        // The basis ascends, so divisors and simple leading coefficients come first.
        let is_needed = |element: &&Poly| {
            let lead = element.term(0);
            let exponents: Vec<u32> =
                bound.iter().map(|&variable| lead.exponents[variable]).collect();
            let divides = |(position, earlier): &(usize, Vec<u32>)| {
                *position == lead.position && monomial::divides(earlier, &exponents)
            };
            let is_needed = !leads.iter().any(divides);
            if is_needed {
                leads.push((lead.position, exponents));
            }
            is_needed
        };
        let needed = |basis: &[Poly]| basis.iter().filter(is_needed).cloned().collect();
        let basis = Problem::new(blocked.ring(), &[], &blocked.generators())
            .part_by_homogenizing(needed, reduces_tails)?;
        let leads =
            MonomialModule::new(bound.len(), self.rank(), leads.iter().map(|(i, m)| (*i, &m[..])));
        Ok(GenericFibre { bound, basis, leads })
    }

    /// The intersection of the primary components whose primes meet K[u] in zero.
    pub(crate) fn contract(&self, fibre: &GenericFibre) -> Result<Self> {
        // A factor in u of a whole element leaves by a division, which is far cheaper than a saturation.
        let (mut quotients, mut needed) = (Vec::new(), BTreeSet::new());
        let denominators = fibre.denominators();
        for element in &fibre.basis {
            let mut quotient = element.clone();
            let mut leading = leading_coefficient(element, &fibre.bound);
            for (index, factor) in denominators.iter().enumerate() {
                while let Some(rest) = leading.div_exact(factor) {
                    let Some(smaller) = quotient.div_exact(factor) else {
                        needed.insert(index);
                        break;
                    };
                    (leading, quotient) = (rest, smaller);
                }
            }
            if quotient != *element {
                quotients.push(quotient.to_ring(self.ring()));
            }
        }
        let start =
            if quotients.is_empty() { self.clone() } else { self.with(quotients).reduced()? };
        needed
            .iter()
            .try_fold(start, |saturation, &index| saturation.saturate_by(&denominators[index]))
    }
}
