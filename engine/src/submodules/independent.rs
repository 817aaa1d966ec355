//! Sets of variables that are algebraically independent modulo a monomial submodule.

use super::MonomialModule;

impl MonomialModule {
    /// Up to `limit` independent sets whose size is the dimension, as a flag for each variable.
    /// Those with later variables come first.
    pub fn independent_sets(&self, limit: usize) -> Vec<Vec<bool>> {
        let Some(dimension) = self.dimension() else { return Vec::new() };
        let mut search = Search { limit, found: Vec::new(), states: Vec::new() };
        for ideal in &self.positions {
            let support = |g: &Vec<u32>| (0..g.len()).filter(|&v| g[v] > 0).collect::<Vec<_>>();
            let mut supports: Vec<Vec<usize>> = ideal.iter().map(support).collect();
            supports.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            supports.dedup();
            search.states = vec![State::Open; self.variable_count];
            search.cover(&supports, self.variable_count - dimension);
        }
        search.found
    }

    /// The rank of the quotient over the field of a largest independent set; 0 for a dependent set.
    pub(crate) fn degree_over(&self, free: &[bool]) -> u128 {
        let bound =
            |g: &[u32]| g.iter().zip(free).filter(|(_, free)| !**free).map(|(e, _)| *e).collect();
        let generators: Vec<(usize, Vec<u32>)> = self.iter().map(|(i, g)| (i, bound(g))).collect();
        let count = free.iter().filter(|free| !**free).count();
        Self::new(count, self.positions.len(), generators.iter().map(|(i, g)| (*i, &g[..])))
            .degree()
    }

    /// The first largest independent set, of a submodule that is not the whole module.
    pub(crate) fn independent_set(&self) -> Vec<bool> {
        self.independent_sets(1).pop().expect("the quotient is not zero")
    }

    /// Whether the quotient is, position by position, zero or finite and free over as many
    /// variables as its dimension. Then so is any module with these leading monomials, and it has
    /// no associated prime of lower dimension.
    pub(crate) fn is_plainly_unmixed(&self) -> bool {
        let Some(dimension) = self.dimension() else { return true };
        self.positions.iter().all(|ideal| {
            let occurs = |&variable: &usize| ideal.iter().any(|generator| generator[variable] > 0);
            let count = (0..self.variable_count).filter(occurs).count();
            count + dimension == self.variable_count || (count == 0 && !ideal.is_empty())
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Dependent,
    Independent,
}

struct Search {
    limit: usize,
    found: Vec<Vec<bool>>,
    states: Vec<State>,
}

impl Search {
    /// Finds the ways to meet every support with at most `budget` more dependent variables.
    fn cover(&mut self, supports: &[Vec<usize>], budget: usize) {
        let is_met =
            |support: &Vec<usize>| support.iter().any(|&v| self.states[v] == State::Dependent);
        let Some(first) = supports.iter().position(|support| !is_met(support)) else {
            let set = self.states.iter().map(|&state| state != State::Dependent).collect();
            if self.found.len() < self.limit && !self.found.contains(&set) {
                self.found.push(set);
            }
            return;
        };
        if budget == 0 {
            return;
        }
        let mut open = supports[first].clone();
        open.retain(|&variable| self.states[variable] == State::Open);
        for &variable in &open {
            if self.found.len() < self.limit {
                self.states[variable] = State::Dependent;
                self.cover(&supports[first + 1..], budget - 1);
                self.states[variable] = State::Independent;
            }
        }
        open.iter().for_each(|&variable| self.states[variable] = State::Open);
    }
}
