//! Gradings other than the total degree, for which an ideal is homogeneous.

use super::echelon::Echelon;
use crate::{Poly, PrimeField, Result, Term};

/// The linear algebra is modulo this prime. What it finds is checked over the integers.
const MODULUS: u32 = 2_147_483_647;
/// Larger weights would make homogenizing costly.
const LARGEST_WEIGHT: i64 = 16;

/// An integer for each variable, of which `unit` has 1.
pub(super) struct Weights {
    pub(super) unit: usize,
    values: Vec<i64>,
}

impl Weights {
    /// Small weights for which each of these polynomials is homogeneous, with a late unit.
    pub(super) fn of(polynomials: &[&Poly]) -> Option<Self> {
        let (count, field) =
            (polynomials.first()?.ring().variable_count(), PrimeField::new(MODULUS)?);
        let modulus = i64::from(MODULUS);
        let (mut echelon, mut independent, mut found) = (Echelon::new(field), Vec::new(), None);
        for unit in 0..count {
            let mut steps = Vec::new();
            for f in polynomials {
                let exponent = |term: Term<'_>| i64::from(term.exponents[unit]);
                let step = |term| (exponent(term) - exponent(f.term(0))).rem_euclid(modulus) as u32;
                steps.extend(f.terms().skip(1).map(step));
            }
            let Some(relation) = echelon.insert(&steps) else {
                independent.push(unit);
                continue;
            };
            let mut values = vec![0; count];
            for (&variable, residue) in independent.iter().chain([&unit]).zip(relation) {
                values[variable] = (i64::from(residue) + modulus / 2) % modulus - modulus / 2;
            }
            let weights = Self { unit, values };
            if weights.values.iter().all(|weight| weight.abs() <= LARGEST_WEIGHT)
                && polynomials.iter().all(|f| weights.is_homogeneous(f))
            {
                found = Some(weights);
            }
        }
        found
    }

    fn degree(&self, term: Term<'_>) -> i64 {
        term.exponents.iter().zip(&self.values).map(|(&e, weight)| i64::from(e) * weight).sum()
    }

    fn is_homogeneous(&self, f: &Poly) -> bool {
        f.terms().all(|term| self.degree(term) == self.degree(f.term(0)))
    }

    /// Raises all terms to one degree with powers of the unit, which does not occur yet.
    pub(super) fn homogenized(&self, f: &Poly) -> Result<Poly> {
        let lowest = f.terms().map(|term| self.degree(term)).min().unwrap_or(0);
        f.homogenized_by(f.ring(), self.unit, |term| self.degree(term).abs_diff(lowest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;

    fn weights(text: &str) -> Option<Vec<i64>> {
        let polynomials = Ring::of(0, "x,y,z").parse(text).unwrap();
        Weights::of(&polynomials.iter().collect::<Vec<_>>()).map(|weights| weights.values)
    }

    #[test]
    fn weights_may_be_zero_or_negative() {
        assert_eq!(weights("x^2+z*y^2,z^2+1"), Some(vec![1, 1, 0]));
        assert_eq!(weights("x*z-1,y-z^3"), Some(vec![-1, 3, 1]));
    }

    #[test]
    fn some_variable_must_have_weight_one() {
        assert_eq!(weights("x^3-y^2,x^5-z^2"), None);
        assert_eq!(weights("x^2+y+z+1"), None);
    }
}
