//! A Hilbert series that is known before a basis is (Traverso, 1996).
//!
//! Some leading monomials of a submodule are all of them as soon as they have its series. The pairs
//! that are left then reduce to zero, and they are of the highest degrees and mostly the costliest.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::{MonomialModule, Submodule};
use crate::groebner::Grading;
use crate::{Poly, Result};

/// With fewer terms in the bases at hand, the last pairs cost less than the series.
const WORTH_A_SERIES: usize = 600;

/// The series of the quotient of a free module by the submodule that is looked for.
pub(super) struct Target {
    numerator: BTreeMap<i128, IBig>,
    weights: Vec<i64>,
    /// The degree of each position.
    shifts: Vec<i64>,
}

impl Target {
    /// The series of B/A, for generators of these degrees. `None` if the ordering is not graded, or
    /// if the basis of A is too short for that to pay.
    pub(super) fn between(a: &Submodule, b: &Submodule, degrees: &[i64]) -> Result<Option<Self>> {
        let Grading { weights, shifts, decides_order } = Grading::new(a.ring(), a.rank());
        if !decides_order || a.basis()?.iter().map(Poly::len).sum::<usize>() < WORTH_A_SERIES {
            return Ok(None);
        }
        let [weights, shifts] =
            [weights, shifts].map(|all| all.iter().map(|&it| it as i64).collect::<Vec<_>>());
        let mut numerator = a.leading_module()?.hilbert_numerator(&weights, &shifts);
        for (exponent, coefficient) in b.leading_module()?.hilbert_numerator(&weights, &shifts) {
            *numerator.entry(exponent).or_default() -= coefficient;
        }
        numerator.retain(|_, coefficient| !coefficient.is_zero());
        Ok(Some(Self { numerator, weights, shifts: degrees.to_vec() }))
    }

    /// Whether monomials, one after another and with positions from `first` on, have this series.
    pub(super) fn is_reached_by(&self, leads: &[u32], first: usize) -> bool {
        let count = self.weights.len();
        let leads = leads.chunks(count + 1).map(|m| (m[0] as usize - first, &m[1..]));
        let leads = MonomialModule::new(count, self.shifts.len(), leads);
        leads.hilbert_numerator(&self.weights, &self.shifts) == self.numerator
    }
}
