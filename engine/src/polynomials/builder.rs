//! Collects terms in any order into a polynomial.

use super::{Poly, Ring, packed};
use crate::Scalar;

/// Up to this many descending runs are merged by comparing. For more, packed keys are faster.
const FEW_RUNS: usize = 16;

/// Collects terms in any order. Terms that already descend cost no sorting.
pub struct PolyBuilder(Poly);

impl PolyBuilder {
    /// No terms yet.
    pub fn new(ring: &Ring) -> Self {
        Self(Poly { ring: ring.clone(), monomials: Vec::new(), coefficients: Vec::new() })
    }

    /// No terms yet, but room for so many.
    pub fn with_capacity(ring: &Ring, terms: usize) -> Self {
        Self(Poly::with_capacity(ring, terms))
    }

    /// Adds a term. The coefficient is an element of the ring's field; polynomials have position 0.
    #[inline]
    pub fn push(&mut self, coefficient: Scalar, position: usize, exponents: &[u32]) {
        debug_assert_eq!(exponents.len(), self.0.ring.variable_count());
        if !coefficient.is_zero() {
            self.0.coefficients.push(coefficient);
            self.0.monomials.push(position as u32);
            self.0.monomials.extend_from_slice(exponents);
        }
    }

    /// The sum of the terms.
    pub fn finish(self) -> Poly {
        let terms = self.0;
        let (order, field) = (terms.ring.order(), terms.ring.field());
        let compare = |i: usize, j: usize| order.compare(terms.monomial(i), terms.monomial(j));
        let breaks = (1..terms.len()).filter(|&i| compare(i - 1, i).is_le()).take(FEW_RUNS).count();
        if breaks == 0 {
            return terms;
        }
        let mut indices: Vec<usize> = (0..terms.len()).collect();
        match (breaks == FEW_RUNS).then(|| packed::sort_keys(&terms)).flatten() {
            Some(keys) => indices.sort_by(|&i, &j| keys[j].cmp(&keys[i])),
            None => indices.sort_by(|&i, &j| compare(j, i)),
        }
        let mut sum = Poly::with_capacity(&terms.ring, terms.len());
        for run in indices.chunk_by(|&i, &j| terms.monomial(i) == terms.monomial(j)) {
            let first = terms.coefficients[run[0]].clone();
            let total = run[1..].iter().fold(first, |a, &i| field.add(&a, &terms.coefficients[i]));
            sum.push_smallest(total, terms.monomial(run[0]));
        }
        sum
    }
}
