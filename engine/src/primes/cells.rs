//! Minimal primes of sparse generators whose Gröbner basis is out of reach.
//!
//! Where a variable divides a generator, it is zero or it is not. Either way the generators get
//! simpler, and more of them get such a factor. Only the cells that remain need Gröbner bases.
//! Those with few zeros come first, so that their primes can cut off the others.

use super::branch::Branch;
use super::search::{PrimeFilter, includes_any, minimal_among, minimal_primes_down_to};
use crate::{Poly, Result, Ring, Scalar, Submodule};

/// Whether some generator of an ideal is a variable times another polynomial.
pub(crate) fn has_cells(ideal: &Submodule) -> bool {
    let splits = |f: &Poly| f.degree() > 1 && f.lowest_exponents().iter().any(|&e| e > 0);
    ideal.rank() == 1 && ideal.generators().iter().any(splits)
}

/// The minimal primes of an ideal that pass the filter, by falling dimension.
pub(crate) fn minimal_primes_by_cells(
    ideal: &Submodule,
    filter: PrimeFilter<'_>,
) -> Result<Vec<Submodule>> {
    let (ring, generators) = (ideal.ring(), ideal.generators());
    let _span = tracing::debug_span!("cells").entered();
    // By Krull's theorem, r generators leave no component of codimension above r.
    let lowest = ring.variable_count().saturating_sub(generators.len());
    let mut waiting = vec![Cell { generators, states: vec![State::Open; ring.variable_count()] }];
    let mut primes: Vec<Submodule> = Vec::new();
    while let Some(cell) = waiting.pop() {
        ring.check_deadline()?;
        let Some(cell) = cell.simplified() else { continue };
        let dimension = cell.states.iter().filter(|&&state| state != State::Zero).count();
        if dimension < lowest || primes.iter().any(|prime| cell.plainly_lies_on(prime)) {
            continue;
        }
        if let Some(variable) = cell.dividing_variable() {
            waiting.extend([State::Zero, State::Unit].map(|state| cell.with(variable, state)));
            continue;
        }
        let branch = cell.into_branch(ring);
        if branch.dimension()? >= Some(lowest) && !includes_any(&branch.ideal, &primes)? {
            for prime in minimal_primes_down_to(lowest, vec![branch], filter, None)? {
                if !includes_any(&prime, &primes)? {
                    primes.push(prime);
                }
            }
        }
    }
    minimal_among(primes)
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Zero,
    Unit,
}

/// The points of a variety at which some variables are zero and some are not.
struct Cell {
    generators: Vec<Poly>,
    states: Vec<State>,
}

impl Cell {
    fn with(&self, variable: usize, state: State) -> Self {
        let mut states = self.states.clone();
        states[variable] = state;
        Self { generators: self.generators.clone(), states }
    }

    fn vanishes(&self, exponents: &[u32]) -> bool {
        exponents.iter().zip(&self.states).any(|(&e, &state)| e > 0 && state == State::Zero)
    }

    /// The cell with no zero variable in a generator, and no unit or power of a variable as a
    /// factor of one. `None` if it is plainly empty.
    fn simplified(mut self) -> Option<Self> {
        loop {
            let mut has_changed = false;
            for generator in std::mem::take(&mut self.generators) {
                let rest = generator.filter_terms(|term| !self.vanishes(term.exponents));
                if rest.is_zero() {
                    continue;
                }
                let mut surplus = rest.lowest_exponents();
                for (exponent, &state) in surplus.iter_mut().zip(&self.states) {
                    *exponent = exponent.saturating_sub(u32::from(state == State::Open));
                }
                let rest = rest.div_exact(&rest.ring().term(Scalar::ONE, 0, &surplus))?;
                match (rest.len(), rest.degree()) {
                    (_, 0) => return None,
                    (1, 1) => {
                        self.states[rest.term(0).exponents.iter().position(|&e| e > 0)?] =
                            State::Zero;
                        has_changed = true;
                    }
                    _ => {
                        has_changed |= self.learns_units_from(&rest);
                        self.generators.push(rest);
                    }
                }
            }
            if !has_changed {
                return Some(self);
            }
        }
    }

    /// If one term of a binomial is not zero, the other is not. Returns whether that is news.
    fn learns_units_from(&mut self, generator: &Poly) -> bool {
        let open = |index: usize| {
            let exponents = generator.term(index).exponents;
            let is_open = |&v: &usize| exponents[v] > 0 && self.states[v] != State::Unit;
            (0..exponents.len()).filter(is_open).collect::<Vec<_>>()
        };
        if generator.len() != 2 {
            return false;
        }
        let (first, second) = (open(0), open(1));
        let is_news = first.is_empty() != second.is_empty();
        if is_news {
            first.iter().chain(&second).for_each(|&variable| self.states[variable] = State::Unit);
        }
        is_news
    }

    /// The variable that divides the most generators, if any divides one.
    fn dividing_variable(&self) -> Option<usize> {
        let mut counts = vec![0usize; self.states.len()];
        for generator in &self.generators {
            let lowest = generator.lowest_exponents();
            counts.iter_mut().zip(lowest).for_each(|(count, e)| *count += usize::from(e > 0));
        }
        (0..counts.len()).filter(|&v| counts[v] > 0).max_by_key(|&variable| counts[variable])
    }

    fn plainly_lies_on(&self, prime: &Submodule) -> bool {
        let mut terms = prime.known_basis().unwrap_or_default().iter().flat_map(Poly::terms);
        prime.known_basis().is_some() && terms.all(|term| self.vanishes(term.exponents))
    }

    fn into_branch(self, ring: &Ring) -> Branch {
        let variables = |wanted: State| {
            let states = self.states.iter().enumerate();
            states.filter(move |(_, state)| **state == wanted).map(|(v, _)| ring.variable(v))
        };
        let (zero, nonzero) = (variables(State::Zero), variables(State::Unit).collect());
        Branch { ideal: Submodule::ideal(ring, zero.chain(self.generators)), nonzero }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_give_the_primes_that_the_basis_gives() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..60 {
            let ring = Ring::of([0, 2, 32003][round % 3], "a,b,c,d,e");
            let mut monomial = |most: usize| {
                let variables =
                    (0..random.usize(..=most)).map(|_| ring.variable(random.usize(..5)));
                variables.collect::<Vec<_>>().iter().fold(ring.one(), |product, x| &product * x)
            };
            let generator = |index: usize| {
                let third = if index == 1 && round % 2 == 0 { monomial(1) } else { ring.zero() };
                &monomial(2) * &(&(&monomial(2) - &monomial(3)) + &third)
            };
            let ideal = Submodule::ideal(&ring, (0..4).map(generator).collect::<Vec<_>>());
            let bases = |primes: Vec<Submodule>| {
                primes.iter().map(|prime| prime.basis().unwrap().to_vec()).collect::<Vec<_>>()
            };
            let by_cells = bases(minimal_primes_by_cells(&ideal, None).unwrap());
            assert_eq!(by_cells, bases(ideal.minimal_primes().unwrap()), "{ideal:?}");
        }
    }
}
