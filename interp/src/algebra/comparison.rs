//! The conventions by which Singular calls one number or polynomial greater than another.

use std::cmp::Ordering;

use lasker_engine::Scalar;

use super::{BaseRing, Element};

impl BaseRing {
    /// Whether the two have the same elements under the same names and ordering.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        (self.coefficients(), &self.variables, &self.blocks, &self.quotient)
            == (other.coefficients(), &other.variables, &other.blocks, &other.quotient)
    }

    /// Residues compare as the integers from 0, and the elements of `(q,a)` by their exponents, with 0
    /// last. With parameters, degrees and then leading coefficients decide, or else nothing does.
    pub(crate) fn compare_numbers(&self, a: &Element, b: &Element) -> Option<Ordering> {
        if a == b {
            return Some(Ordering::Equal);
        }
        if let Some(field) = self.galois() {
            let exponent = |number| self.logarithm(number, &field).unwrap_or(field.size);
            return Some(exponent(a).cmp(&exponent(b)));
        }
        if self.parameter_count() > 0 && (a.is_zero() || b.is_zero()) {
            return Some(self.signed_lead(a).to_rational().cmp(&self.signed_lead(b).to_rational()));
        }
        let key = |number| (degree(number), lead(number).to_rational());
        Some(key(a).cmp(&key(b))).filter(|ordering| ordering.is_ne())
    }

    /// Leading monomials decide, and then the sign of the difference of their coefficients.
    pub(crate) fn compare_lead_terms(&self, a: &Element, b: &Element) -> Ordering {
        let by_sign = |number: &Element| match self.is_positive(number) {
            _ if number.is_zero() => Ordering::Equal,
            true => Ordering::Greater,
            false => Ordering::Less,
        };
        let against_zero = |element: &Element| match self.is_constant(element) {
            true => by_sign(element),
            false => Ordering::Greater,
        };
        match (a.is_zero(), b.is_zero()) {
            (_, true) => against_zero(a),
            (true, _) => against_zero(b).reverse(),
            _ => self.compare_leads(a, b).then_with(|| {
                by_sign(&self.sub(&self.lead_coefficient(a), &self.lead_coefficient(b)))
            }),
        }
    }

    /// The order of `sortvec`: leading monomials, and then the sizes of their coefficients.
    pub(crate) fn compare_for_sorting(&self, a: &Element, b: &Element) -> Ordering {
        let size = |element| {
            let number = self.lead_coefficient(element);
            let number = if self.is_positive(&number) { number } else { number.negated() };
            match self.galois() {
                Some(field) => (self.logarithm(&number, &field).map_or(0, i64::from), None),
                None => (degree(&number), Some(lead(&number).to_rational())),
            }
        };
        self.compare_leads(a, b).then_with(|| size(a).cmp(&size(b)))
    }

    /// Whether a number prints without a minus in front.
    fn is_positive(&self, number: &Element) -> bool {
        match self.galois() {
            Some(_) => number.is_one() || !number.negated().is_one(),
            None => !number.numerator().is_constant() || !self.signed_lead(number).is_negative(),
        }
    }

    fn signed_lead(&self, number: &Element) -> Scalar {
        self.field().representative(&lead(number))
    }
}

fn lead(number: &Element) -> Scalar {
    number.numerator().lead().map_or(Scalar::ZERO, |term| term.coefficient.clone())
}

fn degree(number: &Element) -> i64 {
    number.numerator().degree() as i64 - number.denominator().map_or(0, |it| it.degree() as i64)
}
