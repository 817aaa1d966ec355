//! Division under any ordering, by Mora's algorithm: when the only reducers would raise the degree,
//! the element reduced so far becomes a reducer itself, at the price of a unit.

use super::corner::Corner;
use super::lazard::{ecart_weights, weighted_degree};
use crate::groebner::{Problem, first_divisors};
use crate::polynomials::monomial::divides_at_position;
use crate::{MonomialModule, MonomialOrder, Poly, Result, Ring, Term};

/// Each step copies the remainder, so beyond this many terms a matrix is faster.
const LONGEST_BY_STEPS: usize = 64;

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
    /// Those that are not zero.
    divisors: Vec<Candidate>,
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
        let mut reducer = Self {
            ring: ring.clone(),
            is_global: ring.is_global(),
            weights: ecart_weights(ring, parameters),
            variables: ring.variable_count() - parameters,
            rank: divisors.iter().map(Poly::rank).fold(rank, usize::max),
            divisors: Vec::new(),
        };
        for (index, divisor) in divisors.iter().enumerate().filter(|(_, g)| !g.is_zero()) {
            let quotients = -&ring.unit_vector(index);
            let division = Division { unit: ring.zero(), quotients, remainder: divisor.clone() };
            reducer.divisors.push(Candidate { ecart: reducer.ecart(divisor, 0), division });
        }
        reducer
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
        let leads = self.divisors.iter().map(|divisor| divisor.division.remainder.term(0));
        let leads = leads.map(|lead| (lead.position, lead.exponents));
        let corner = match self.is_global {
            true => None,
            false => Corner::of(&self.ring, &MonomialModule::new(self.weights.len(), rank, leads)),
        };
        let divisions = elements.iter().map(|f| self.run(f, false, corner.as_ref()));
        divisions.map(|division| division.map(|d| (d.remainder, d.unit))).collect()
    }

    fn run(&self, f: &Poly, tracks_quotients: bool, corner: Option<&Corner>) -> Result<Division> {
        let (zero, one) = (self.ring.zero(), self.ring.one());
        let is_plain = self.is_global && self.variables == self.ring.variable_count();
        let mut earlier_states: Vec<Candidate> = Vec::new();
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
            if is_plain && state.remainder.len() > LONGEST_BY_STEPS {
                return self.finish_by_matrix(state, tracks_quotients);
            }
            let target = self.monomial(&state.remainder, term);
            let fitting =
                self.divisors.iter().chain(&earlier_states).filter(|c| {
                    divides_at_position(self.monomial(&c.division.remainder, 0), target)
                });
            let best = fitting.min_by_key(|c| (c.ecart, c.division.remainder.len()));
            let ecart = self.ecart(&state.remainder, term);
            let raises_degree = |best: &Candidate| corner.is_none() && best.ecart > ecart;
            let Some(best) = best.filter(|best| term == 0 || !raises_degree(best)) else {
                earlier_states.clear();
                term += self.coefficient(&state.remainder, term).len();
                continue;
            };
            let next = self.cancel(&state, term, &best.division, tracks_quotients)?;
            // A coefficient in the parameters may change its length.
            term = (0..next.remainder.len())
                .take_while(|&i| {
                    let above = next.remainder.monomial(i);
                    self.monomial(&next.remainder, i) != target
                        && self.ring.order().compare(above, state.remainder.monomial(term)).is_gt()
                })
                .count();
            if raises_degree(best) {
                earlier_states.push(Candidate { ecart, division: state });
            }
            state = next;
        }
    }

    /// Takes all further steps at once, as one matrix of F4. Each divisor carries its quotient in
    /// further positions, which lie below its own.
    fn finish_by_matrix(&self, state: Division, tracks_quotients: bool) -> Result<Division> {
        let rank = self.rank.max(state.remainder.rank());
        let own_first = MonomialOrder::new().shifted_weights([], vec![1; rank]);
        let sum = self.ring.with_order(own_first.followed_by(self.ring.order()));
        let pair = |Division { remainder, quotients, .. }: &Division| match tracks_quotients {
            true => &remainder.to_ring(&sum) + &quotients.to_ring(&sum).shifted(rank),
            false => remainder.to_ring(&sum),
        };
        let mut divisors: Vec<&Division> = self.divisors.iter().map(|it| &it.division).collect();
        divisors.sort_by_key(|divisor| divisor.remainder.len());
        let divisors = first_divisors(&divisors.into_iter().map(pair).collect::<Vec<_>>());
        let form = Problem::new(&sum, &[&divisors], &[pair(&state)]).normal_forms()?.remove(0);
        Ok(Division {
            unit: state.unit,
            quotients: form.map_positions(|i| i.checked_sub(rank)).to_ring(&self.ring),
            remainder: form.filter_terms(|term| term.position < rank).to_ring(&self.ring),
        })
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
    fn cancel(
        &self,
        state: &Division,
        term: usize,
        reducer: &Division,
        tracks_quotients: bool,
    ) -> Result<Division> {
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
            quotients: match tracks_quotients {
                true => combine(&state.quotients, &reducer.quotients)?,
                false => self.ring.zero(),
            },
            remainder: combine(&state.remainder, &reducer.remainder)?,
        })
    }
}
