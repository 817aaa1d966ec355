//! Division under any ordering, by Mora's algorithm: when the only reducers would raise the degree,
//! the element reduced so far becomes a reducer itself, at the price of a unit.

use super::corner::Corner;
use super::lazard::{ecart_weights, weighted_degree};
use crate::polynomials::monomial::divides_at_position;
use crate::{MonomialModule, Poly, Result, Ring, Term};

/// `unit · f = Σ quotients[i] · divisors[i] + remainder`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Division {
    /// A unit of the localization. Its leading term is 1, unless there are parameters.
    pub unit: Poly,
    /// A vector, with a position for each divisor.
    pub quotients: Poly,
    /// No leading monomial of a divisor divides its own.
    pub remainder: Poly,
}

/// Divides by a list of elements. If they are a standard basis, the remainder is zero just for the
/// members of their span in the localization.
pub struct Reducer {
    ring: Ring,
    is_global: bool,
    weights: Vec<u64>,
    /// The number of variables that are no parameters.
    variables: usize,
    rank: usize,
    /// Those that are not zero, with their indices.
    divisors: Vec<(usize, Poly)>,
}

/// A division that is under way, with its remainder as a reducer.
#[derive(Clone)]
struct Candidate {
    ecart: u64,
    division: Division,
}

impl Reducer {
    /// The last `parameters` variables are transcendental; an algebraic one is a variable whose
    /// minimal polynomial is among the divisors. `rank` is that of the free module.
    pub fn new(ring: &Ring, rank: usize, divisors: &[Poly], parameters: usize) -> Self {
        Self {
            ring: ring.clone(),
            is_global: ring.is_global(),
            weights: ecart_weights(ring, parameters),
            variables: ring.variable_count() - parameters,
            rank: divisors.iter().map(Poly::rank).fold(rank, usize::max),
            divisors: divisors.iter().cloned().enumerate().filter(|(_, g)| !g.is_zero()).collect(),
        }
    }

    /// The division of `f`, with the tail reduced as far as that raises no degree, or under a
    /// global ordering fully.
    pub fn divide(&self, f: &Poly) -> Result<Division> {
        self.run(f, true, None)
    }

    /// The remainder of each element, and the unit. For a standard basis of finite colength under a
    /// local ordering without parameters, the unit is 1 and the remainder is the unique reduced one.
    pub fn normal_forms(&self, elements: &[Poly]) -> Result<Vec<(Poly, Poly)>> {
        let rank = elements.iter().map(Poly::rank).fold(self.rank, usize::max);
        let leads = self.divisors.iter().map(|(_, g)| (g.term(0).position, g.term(0).exponents));
        let corner = Corner::of(&self.ring, &MonomialModule::new(self.weights.len(), rank, leads));
        let divisions = elements.iter().map(|f| self.run(f, false, corner.as_ref()));
        divisions.map(|division| division.map(|d| (d.remainder, d.unit))).collect()
    }

    fn run(&self, f: &Poly, tracks_quotients: bool, corner: Option<&Corner>) -> Result<Division> {
        let (zero, one) = (self.ring.zero(), self.ring.one());
        let candidate = |(index, g): &(usize, Poly)| {
            let quotients = if tracks_quotients { -&one.shifted(*index) } else { zero.clone() };
            let division = Division { unit: zero.clone(), quotients, remainder: g.clone() };
            Candidate { ecart: self.ecart(g, 0), division }
        };
        let mut candidates: Vec<Candidate> = self.divisors.iter().map(candidate).collect();
        let mut state = Division { unit: one, quotients: zero, remainder: f.clone() };
        // The terms before this one are final.
        let mut term = 0;
        loop {
            if let Some(corner) = corner {
                state.remainder = corner.cut(&state.remainder);
            }
            if term >= state.remainder.len() {
                return Ok(state);
            }
            let target = self.monomial(&state.remainder, term);
            let fitting = candidates
                .iter()
                .filter(|c| divides_at_position(self.monomial(&c.division.remainder, 0), target));
            let best = fitting.min_by_key(|c| (c.ecart, c.division.remainder.len()));
            let ecart = self.ecart(&state.remainder, term);
            let raises_degree = |best: &Candidate| corner.is_none() && best.ecart > ecart;
            let Some(best) = best.filter(|best| term == 0 || !raises_degree(best)) else {
                candidates.truncate(self.divisors.len());
                term += self.coefficient(&state.remainder, term).len();
                continue;
            };
            let next = self.cancel(&state, term, &best.division)?;
            // A coefficient in the parameters may change its length.
            term = (0..next.remainder.len())
                .take_while(|&i| {
                    let above = next.remainder.monomial(i);
                    self.monomial(&next.remainder, i) != target
                        && self.ring.order().compare(above, state.remainder.monomial(term)).is_gt()
                })
                .count();
            if raises_degree(best) {
                candidates.push(Candidate { ecart, division: state });
            }
            state = next;
        }
    }

    /// The position and the exponents of a term, without the parameters.
    fn monomial<'a>(&self, f: &'a Poly, term: usize) -> &'a [u32] {
        &f.monomial(term)[..=self.variables]
    }

    /// By how much the degree of `f` exceeds that of one of its terms. Under a global ordering
    /// every division ends, so no step is held back for that.
    fn ecart(&self, f: &Poly, term: usize) -> u64 {
        if self.is_global {
            return 0;
        }
        let degree = |term: Term<'_>| weighted_degree(&self.weights, term.exponents);
        f.terms().map(degree).max().unwrap_or(0) - degree(f.term(term))
    }

    /// The coefficient that starts at a term, as a polynomial in the parameters.
    fn coefficient(&self, f: &Poly, first: usize) -> Poly {
        let mut coefficient = self.ring.zero();
        for term in (first..f.len()).take_while(|&t| self.monomial(f, t) == self.monomial(f, first))
        {
            let mut monomial = f.monomial(term).to_vec();
            monomial[..=self.variables].fill(0);
            coefficient.push_smallest(f.coefficients[term].clone(), &monomial);
        }
        coefficient
    }

    /// Cancels a term of the remainder against the lead of the reducer's.
    fn cancel(&self, state: &Division, term: usize, reducer: &Division) -> Result<Division> {
        let (own, lead) =
            (self.coefficient(&state.remainder, term), self.coefficient(&reducer.remainder, 0));
        let (scale, factor) = match own.div_exact(&lead) {
            Some(factor) => (None, factor),
            None => {
                let common = own.gcd(&lead);
                (lead.div_exact(&common), own.div_exact(&common).expect("a gcd divides"))
            }
        };
        let (above, below) =
            (state.remainder.term(term).exponents, reducer.remainder.term(0).exponents);
        let factor = factor.map_exponents(&self.ring, |old, new| {
            new.copy_from_slice(old);
            (0..self.variables).for_each(|v| new[v] = above[v] - below[v]);
            true
        });
        let combine = |a: &Poly, b: &Poly| -> Result<Poly> {
            let taken = b.checked_mul(&factor)?;
            Ok(match &scale {
                Some(scale) => &a.checked_mul(scale)? - &taken,
                None => a - &taken,
            })
        };
        Ok(Division {
            unit: combine(&state.unit, &reducer.unit)?,
            quotients: combine(&state.quotients, &reducer.quotients)?,
            remainder: combine(&state.remainder, &reducer.remainder)?,
        })
    }
}
