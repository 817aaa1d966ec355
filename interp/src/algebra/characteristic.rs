//! Characteristic sets, with the last variable as the main one.

use std::cmp::Reverse;

use super::{BaseRing, Element, Generators};
use crate::error::Outcome;

impl BaseRing {
    /// For each minimal prime, an irreducible ascending chain that gives it when saturated by its
    /// initials. The ordering and the quotient ideal play no part.
    ///
    /// A chain has the least element of the reduced lexicographic basis for each main variable. The
    /// initial of that is reduced, so not in the prime, and it is the minimal polynomial of its
    /// variable over the field of the earlier ones.
    pub(crate) fn characteristic_series(&self, ideal: &Generators) -> Outcome<Vec<Vec<Element>>> {
        let recursive = self.with_quotient(Vec::new()).under_inverse_lex();
        let ideal = ideal.try_map(|generator| Ok(generator.reordered(&recursive)))?;
        let mut chains = Vec::new();
        for prime in recursive.minimal_primes(&recursive.span(&ideal))? {
            let basis = recursive.standard_basis(&recursive.generators_of(&prime))?;
            let mut chain: Vec<_> =
                basis.nonzero().map(|element| element.reordered(self)).collect();
            chain.dedup_by_key(|element| self.support([&*element]).last().copied());
            chains.push(chain);
        }
        chains.sort_by_key(|chain| Reverse(chain.len()));
        Ok(chains)
    }
}
