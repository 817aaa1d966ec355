//! Division with its quotients under any ordering, and arithmetic with truncated power series.

use itertools::Itertools;

use super::{BaseRing, Element, Generators};
use crate::error::{Outcome, fail};

/// `unit · f = Σ quotients[i] · divisors[i] + remainder`.
pub(crate) struct Division {
    pub unit: Element,
    pub quotients: Vec<Element>,
    pub remainder: Element,
}

/// The terms that a series keeps: those up to a weighted degree.
#[derive(Clone, Copy)]
pub(crate) struct Precision<'a> {
    pub degree: i64,
    pub weights: &'a [i64],
}

impl BaseRing {
    /// Divides each element, leaving a normal form with respect to a standard basis of `divisors`.
    pub(crate) fn divisions(
        &self,
        elements: &[Element],
        divisors: &Generators,
    ) -> Outcome<Vec<Division>> {
        if divisors.is_standard {
            return self.plain_divisions(elements, &divisors.items);
        }
        if !self.is_global() {
            return self.local_divisions(elements, divisors);
        }
        let mut divisions = self.plain_divisions(elements, &divisors.items)?;
        let rests = divisions.iter().map(|division| division.remainder.clone()).collect_vec();
        if rests.iter().all(Element::is_zero) {
            return Ok(divisions);
        }
        // What a basis takes from the remainders is expressed by the divisors afterwards.
        let forms = self.normal_forms(&rests, &self.standard_basis(divisors)?)?;
        let taken = rests.iter().zip(&forms).map(|(rest, form)| self.sub(rest, form)).collect_vec();
        let further = self.lift(divisors, &taken)?.0;
        for (index, (division, form)) in divisions.iter_mut().zip(forms).enumerate() {
            for (quotient, added) in division.quotients.iter_mut().zip(further.column(index)) {
                *quotient = self.add(quotient, added);
            }
            division.remainder = form;
        }
        Ok(divisions)
    }

    /// Divides by the divisors and by multiples of their standard basis that need no unit.
    fn local_divisions(
        &self,
        elements: &[Element],
        divisors: &Generators,
    ) -> Outcome<Vec<Division>> {
        let basis = self.standard_basis(divisors)?.items;
        let (expressions, units) = self.lift(divisors, &basis)?;
        let mut all = divisors.items.clone();
        for (element, unit) in basis.iter().zip(&units) {
            all.push(self.mul(element, unit)?);
        }
        let mut divisions = self.plain_divisions(elements, &all)?;
        for Division { quotients, .. } in &mut divisions {
            let of_basis = quotients.split_off(divisors.items.len());
            for (index, quotient) in quotients.iter_mut().enumerate() {
                *quotient = self.add(quotient, &self.combine(&of_basis, expressions.row(index))?);
            }
        }
        Ok(divisions)
    }

    /// Divides each element by the divisors as they are.
    fn plain_divisions(
        &self,
        elements: &[Element],
        divisors: &[Element],
    ) -> Outcome<Vec<Division>> {
        let reducer = self.reducer(elements, divisors)?;
        let scale = |g: &Element| match g.is_zero() {
            true => Ok(self.zero()),
            false => self.lead_ratio(&self.as_reducer(g)?, g),
        };
        let scales: Vec<Element> = divisors.iter().map(scale).try_collect()?;
        let divide = |f: &Element| {
            let division = reducer.divide(f.numerator())?;
            let unit = self.element(division.unit);
            let lead = self.lead_coefficient(&unit);
            let rescale = |part| {
                self.div(&self.map_numerator(f, |_| self.element(part).numerator().clone()), &lead)
            };
            let entries = self.entries(&rescale(division.quotients)?, divisors.len());
            let quotients = entries.iter().zip(&scales).map(|(q, scale)| self.mul(q, scale));
            Ok(Division {
                unit: self.div(&unit, &lead)?,
                quotients: quotients.try_collect()?,
                remainder: rescale(division.remainder)?,
            })
        };
        elements.iter().map(divide).collect()
    }

    pub(crate) fn truncated(&self, f: &Element, precision: Precision<'_>) -> Element {
        self.filter(f, |monomial| monomial.degree(precision.weights) <= precision.degree)
    }

    fn require_positive(&self, precision: Precision<'_>) -> Outcome<()> {
        let weights = precision.weights.get(..self.variable_count());
        if weights.is_none_or(|weights| weights.iter().any(|&weight| weight <= 0)) {
            fail!("a power series needs a positive weight for each variable");
        }
        Ok(())
    }

    /// Divides by the leading terms of `divisors` as power series, with no unit.
    pub(crate) fn divide_series(
        &self,
        f: &Element,
        divisors: &[Element],
        precision: Precision<'_>,
    ) -> Outcome<Division> {
        self.require_positive(precision)?;
        let mut quotients = vec![self.zero(); divisors.len()];
        let (mut rest, mut remainder) = (self.truncated(f, precision), Vec::new());
        while let Some(lead) = self.lead_monomial(&rest) {
            let fits =
                |divisor: &Element| self.lead_monomial(divisor).is_some_and(|d| d.divides(lead));
            let taken = match divisors.iter().rposition(fits) {
                Some(index) => {
                    let factor = self.lead_ratio(&rest, &divisors[index])?;
                    quotients[index] = self.add(&quotients[index], &factor);
                    self.truncated(&self.mul(&factor, &divisors[index])?, precision)
                }
                None => {
                    remainder.push(self.nth_term(&rest, 0));
                    self.nth_term(&rest, 0)
                }
            };
            rest = self.sub(&rest, &taken);
        }
        Ok(Division { unit: self.one(), quotients, remainder: self.sum(&remainder) })
    }

    /// The series `f / unit`, by Newton's iteration for the inverse.
    pub(crate) fn over_unit(
        &self,
        f: &Element,
        unit: &Element,
        precision: Precision<'_>,
    ) -> Outcome<Element> {
        if !self.is_unit(unit) {
            fail!("the divisor of a power series must be a unit");
        }
        self.require_positive(precision)?;
        let (mut inverse, mut known) = (self.inverse(&self.lead_coefficient(unit))?, 0);
        while known < precision.degree && !self.is_constant(unit) {
            known = precision.degree.min(2 * known + 1);
            let cut = |f: Element| self.truncated(&f, Precision { degree: known, ..precision });
            let defect = self.sub(&self.integer(2), &cut(self.mul(&inverse, unit)?));
            inverse = cut(self.mul(&inverse, &defect)?);
        }
        Ok(self.truncated(&self.mul(f, &inverse)?, precision))
    }
}
