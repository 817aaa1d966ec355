//! The parts of a number: its numerator, its denominator and its integer value.

use lasker_engine::{IBig, Poly, Scalar};

use super::{BaseRing, Element, GaloisField};

impl BaseRing {
    /// The numerator and denominator, over the rationals with coprime integer coefficients.
    pub(crate) fn integral_parts(&self, number: &Element) -> (Poly, Poly) {
        let denominator = number.denominator().cloned().unwrap_or_else(|| self.flat.one());
        let terms = denominator.terms().chain(number.numerator().terms());
        let coefficients: Vec<Scalar> = terms.map(|term| term.coefficient.clone()).collect();
        let factor = self.field().inverse(&self.field().content(&coefficients));
        (number.numerator().scale(&factor), denominator.scale(&factor))
    }

    /// What a cast to an integer gives: a fraction is rounded towards zero, and a parameter gives 0.
    pub(crate) fn integer_part(&self, number: &Element) -> IBig {
        let written = |scalar| {
            if self.galois().is_some() { scalar } else { self.field().representative(&scalar) }
        };
        number.scalar().map_or(IBig::ZERO, |scalar| written(scalar).to_rational().trunc())
    }

    /// The exponent of the generator of `field` that gives `number`, unless that is zero.
    pub(crate) fn logarithm(&self, number: &Element, field: &GaloisField) -> Option<u32> {
        let mut coefficients = vec![0; field.degree()];
        for term in number.numerator().terms() {
            coefficients[term.degree() as usize] = term.coefficient.to_i64().unwrap_or(0) as u32;
        }
        (!number.is_zero()).then(|| field.logarithm(&coefficients))
    }

    /// The coefficients of a polynomial in one variable or parameter, from the constant up.
    pub(crate) fn dense_coefficients(&self, element: &Element) -> Vec<Scalar> {
        let mut coefficients = vec![Scalar::ZERO; element.numerator().degree() as usize + 1];
        for term in element.numerator().terms() {
            coefficients[term.degree() as usize] = term.coefficient.clone();
        }
        coefficients
    }
}
