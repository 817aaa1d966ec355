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
        // The basis follows the divisors, so that it is used only where they do not suffice.
        let basis =
            if divisors.is_standard { Vec::new() } else { self.standard_basis(divisors)?.items };
        let (expressions, units) = self.lift(divisors, &basis)?;
        let basis: Vec<Element> =
            basis.iter().zip(&units).map(|(g, unit)| self.mul(g, unit)).try_collect()?;
        let all = [&divisors.items[..], &basis].concat();
        let reducer = self.reducer(elements, &all)?;
        let scale = |g: &Element| match g.is_zero() {
            true => Ok(self.zero()),
            false => self.lead_ratio(&self.as_reducer(g)?, g),
        };
        let scales: Vec<Element> = all.iter().map(scale).try_collect()?;
        let divide = |f: &Element| {
            let division = reducer.divide(f.numerator())?;
            let unit = self.element(division.unit);
            let lead = self.lead_coefficient(&unit);
            let rescale = |part| {
                self.div(&self.map_numerator(f, |_| self.element(part).numerator().clone()), &lead)
            };
            let entries = self.entries(&rescale(division.quotients)?, all.len());
            let factors: Vec<Element> =
                entries.iter().zip(&scales).map(|(q, scale)| self.mul(q, scale)).try_collect()?;
            let (direct, indirect) = factors.split_at(divisors.items.len());
            let total = |(i, q)| Ok(self.add(q, &self.combine(indirect, expressions.row(i))?));
            let quotients = direct.iter().enumerate().map(total).collect::<Outcome<_>>()?;
            Ok(Division {
                unit: self.div(&unit, &lead)?,
                quotients,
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
