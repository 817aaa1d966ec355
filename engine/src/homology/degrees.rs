//! Degrees for the basis of a free module that make given vectors homogeneous.

use crate::groebner::Grading;
use crate::{MonomialOrder, Poly, Ring, Term};

/// Positive weights of the variables, and the degree of each position.
#[derive(Clone)]
pub(crate) struct Degrees {
    pub(crate) weights: Vec<i64>,
    pub(crate) shifts: Vec<i64>,
}

impl Degrees {
    /// The weights of the ring's ordering, with every position in degree 0.
    pub(crate) fn plain(ring: &Ring, rank: usize) -> Self {
        let weights = Grading::new(ring, 1).weights.iter().map(|&weight| weight as i64).collect();
        Self { weights, shifts: vec![0; rank] }
    }

    /// The degrees, the least of them 0, under which all vectors are homogeneous for the weights
    /// of the ring's ordering. `None` if there are none.
    pub(crate) fn fitting(ring: &Ring, rank: usize, vectors: &[Poly]) -> Option<Self> {
        let mut degrees = Self::plain(ring, rank);
        // Positions that share a vector form a class, in which one degree fixes all others.
        let mut classes: Vec<usize> = (0..rank).collect();
        for vector in vectors {
            let Some(lead) = vector.lead() else { continue };
            for term in vector.terms() {
                let gap = degrees.of(lead) - degrees.of(term);
                let (kept, joined) = (classes[lead.position], classes[term.position]);
                if kept == joined && gap != 0 {
                    return None;
                }
                for position in (0..rank).take_while(|_| kept != joined) {
                    if classes[position] == joined {
                        classes[position] = kept;
                        degrees.shifts[position] += gap;
                    }
                }
            }
        }
        let mut least = vec![i64::MAX; rank];
        classes.iter().zip(&degrees.shifts).for_each(|(&c, &shift)| least[c] = shift.min(least[c]));
        classes.iter().zip(&mut degrees.shifts).for_each(|(&c, shift)| *shift -= least[c]);
        Some(degrees)
    }

    /// The degree of a term.
    pub(crate) fn of(&self, term: Term<'_>) -> i64 {
        let products = self.weights.iter().zip(term.exponents).map(|(w, &e)| w * i64::from(e));
        self.shifts[term.position] + products.sum::<i64>()
    }

    /// By these degrees, then reverse lexicographically, then by ascending position.
    pub(crate) fn order(&self) -> MonomialOrder {
        let used = self.shifts.iter().rposition(|&shift| shift != 0).map_or(0, |last| last + 1);
        MonomialOrder::new()
            .shifted_weights(self.weights.iter().copied().enumerate(), self.shifts[..used].to_vec())
            .negative_lex((0..self.weights.len()).rev())
    }
}
