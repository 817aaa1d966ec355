//! An element as a script sees it: terms in the variables, with coefficients in the whole field.

use std::cmp::Ordering;
use std::ops::Range;

use itertools::Itertools;
use lasker_engine::{Poly, PolyBuilder, Scalar};

use super::{BaseRing, Element};
use crate::error::{Outcome, fail};

/// A monomial of a free module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Monomial<'a> {
    pub position: usize,
    /// One for each variable; none for the parameters.
    pub exponents: &'a [u32],
}

impl Monomial<'_> {
    pub(crate) fn degree(&self, weights: &[i64]) -> i64 {
        let products =
            self.exponents.iter().zip(weights).map(|(&e, w)| i64::from(e).wrapping_mul(*w));
        products.fold(0, i64::wrapping_add)
    }

    pub(crate) fn total_degree(&self) -> i64 {
        self.exponents.iter().map(|&exponent| i64::from(exponent)).sum()
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.exponents.iter().all(|&exponent| exponent == 0)
    }

    /// Whether this divides `other`, at the same position.
    pub(crate) fn divides(&self, other: Monomial<'_>) -> bool {
        self.position == other.position
            && self.exponents.iter().zip(other.exponents).all(|(a, b)| a <= b)
    }

    /// The exponents of `self / divisor`, if none is negative. Positions do not matter.
    pub(crate) fn over(&self, divisor: Monomial<'_>) -> Option<Vec<u32>> {
        self.exponents.iter().zip(divisor.exponents).map(|(a, b)| a.checked_sub(*b)).collect()
    }
}

impl BaseRing {
    fn monomial_at<'a>(&self, poly: &'a Poly, index: usize) -> Monomial<'a> {
        let term = poly.term(index);
        Monomial { position: term.position, exponents: &term.exponents[..self.variable_count()] }
    }

    /// The ranges of the engine's terms that differ in the parameters only.
    pub(super) fn runs<'a>(&'a self, poly: &'a Poly) -> impl Iterator<Item = Range<usize>> + 'a {
        let mut next = 0;
        std::iter::from_fn(move || {
            let start = next;
            let first = (start < poly.len()).then(|| self.monomial_at(poly, start))?;
            next = (start + 1..poly.len())
                .find(|&i| self.monomial_at(poly, i) != first)
                .unwrap_or(poly.len());
            Some(start..next)
        })
    }

    /// The polynomial in the parameters that a run of terms has for its coefficient.
    pub(super) fn run_coefficient(&self, poly: &Poly, run: Range<usize>) -> Poly {
        let mut builder = PolyBuilder::new(&self.flat);
        for term in run.map(|index| poly.term(index)) {
            let mut exponents = term.exponents.to_vec();
            exponents[..self.variable_count()].fill(0);
            builder.push(term.coefficient.clone(), 0, &exponents);
        }
        builder.finish()
    }

    /// The monomials, from the greatest down.
    pub(crate) fn monomials<'a>(
        &'a self,
        element: &'a Element,
    ) -> impl Iterator<Item = Monomial<'a>> {
        let poly = element.numerator();
        self.runs(poly).map(|run| self.monomial_at(poly, run.start))
    }

    /// The coefficients and monomials, from the greatest down.
    pub(crate) fn terms<'a>(
        &'a self,
        element: &'a Element,
    ) -> impl Iterator<Item = (Element, Monomial<'a>)> {
        self.runs(element.numerator()).map(|run| {
            let monomial = self.monomial_at(element.numerator(), run.start);
            (self.map_numerator(element, |poly| self.run_coefficient(poly, run)), monomial)
        })
    }

    pub(crate) fn term_count(&self, element: &Element) -> usize {
        match self.parameter_count() {
            0 => element.numerator().len(),
            _ => self.monomials(element).count(),
        }
    }

    /// The term with this index from the greatest, or zero.
    pub(crate) fn nth_term(&self, element: &Element, index: usize) -> Element {
        self.map_numerator(element, |poly| {
            let run = match self.parameter_count() {
                0 => (index < poly.len()).then(|| index..index + 1),
                _ => self.runs(poly).nth(index),
            };
            let mut builder = PolyBuilder::new(&self.flat);
            for term in run.into_iter().flatten().map(|index| poly.term(index)) {
                builder.push(term.coefficient.clone(), term.position, term.exponents);
            }
            builder.finish()
        })
    }

    pub(crate) fn lead_monomial<'a>(&self, element: &'a Element) -> Option<Monomial<'a>> {
        (!element.is_zero()).then(|| self.monomial_at(element.numerator(), 0))
    }

    pub(crate) fn lead_coefficient(&self, element: &Element) -> Element {
        self.terms(element).next().map_or_else(|| self.zero(), |(coefficient, _)| coefficient)
    }

    /// The monomial with these exponents of the first variables.
    pub(crate) fn monomial(&self, position: usize, exponents: &[u32]) -> Element {
        let mut all = exponents.to_vec();
        all.resize(self.flat.variable_count(), 0);
        self.flat.term(Scalar::ONE, position, &all).into()
    }

    /// The terms whose monomials pass a test.
    pub(crate) fn filter(&self, element: &Element, keep: impl Fn(Monomial<'_>) -> bool) -> Element {
        let count = self.variable_count();
        self.map_numerator(element, |poly| {
            poly.filter_terms(|t| {
                keep(Monomial { position: t.position, exponents: &t.exponents[..count] })
            })
        })
    }

    /// Changes the position and exponents of each term, or drops it where `rewrite` is false.
    pub(crate) fn rewrite(
        &self,
        element: &Element,
        mut rewrite: impl FnMut(&mut usize, &mut [u32]) -> bool,
    ) -> Element {
        self.map_numerator(element, |poly| {
            let mut builder = PolyBuilder::new(&self.flat);
            let mut exponents = Vec::new();
            for term in poly.terms() {
                let mut position = term.position;
                term.exponents.clone_into(&mut exponents);
                if rewrite(&mut position, &mut exponents[..self.variable_count()]) {
                    builder.push(term.coefficient.clone(), position, &exponents);
                }
            }
            builder.finish()
        })
    }

    /// The polynomial at one position of a vector.
    pub(crate) fn entry(&self, vector: &Element, position: usize) -> Element {
        self.map_numerator(vector, |poly| poly.entry(position))
    }

    /// The first `rank` entries of a vector.
    pub(crate) fn entries(&self, vector: &Element, rank: usize) -> Vec<Element> {
        let mut builders: Vec<_> = (0..rank).map(|_| PolyBuilder::new(&self.flat)).collect();
        for term in vector.numerator().terms().filter(|term| term.position < rank) {
            builders[term.position].push(term.coefficient.clone(), 0, term.exponents);
        }
        builders
            .into_iter()
            .map(|builder| self.map_numerator(vector, |_| builder.finish()))
            .collect()
    }

    pub(crate) fn vector<'a>(&self, entries: impl IntoIterator<Item = &'a Element>) -> Element {
        let placed = entries.into_iter().enumerate().filter(|(_, entry)| !entry.is_zero());
        self.sum(&placed.map(|(position, entry)| entry.shifted(position)).collect::<Vec<_>>())
    }

    /// Whether no variable occurs.
    pub(crate) fn is_constant(&self, element: &Element) -> bool {
        self.monomials(element).all(|monomial| monomial.is_constant())
    }

    /// Whether a polynomial is invertible in the ring that the ordering localizes.
    pub(crate) fn is_unit(&self, element: &Element) -> bool {
        self.lead_monomial(element).is_some_and(|lead| lead.is_constant())
    }

    /// The greatest weighted degree of a term.
    pub(crate) fn degree(&self, element: &Element, weights: &[i64]) -> Option<i64> {
        self.monomials(element).map(|monomial| monomial.degree(weights)).max()
    }

    /// As [`Self::as_variable`], but a variable may have a coefficient.
    pub(crate) fn variable_of_term(&self, element: &Element) -> Option<usize> {
        match self.monomials(element).exactly_one() {
            Ok(monomial) if monomial.total_degree() == 1 && monomial.position == 0 => {
                monomial.exponents.iter().position(|&exponent| exponent == 1)
            }
            _ => self.as_variable(element),
        }
    }

    /// The index of the variable that this is, or past the variables of the parameter.
    pub(crate) fn as_variable(&self, element: &Element) -> Option<usize> {
        let poly = element.numerator();
        let term = poly.lead().filter(|term| poly.len() == 1 && term.degree() == 1)?;
        let is_bare =
            term.coefficient.is_one() && term.position == 0 && element.denominator().is_none();
        term.exponents.iter().position(|&exponent| exponent == 1).filter(|_| is_bare)
    }

    /// The variables that occur in any of the elements.
    pub(crate) fn support<'a>(
        &self,
        elements: impl IntoIterator<Item = &'a Element>,
    ) -> Vec<usize> {
        let degrees: Vec<_> =
            elements.into_iter().map(|element| element.numerator().degrees()).collect();
        (0..self.variable_count())
            .filter(|&v| degrees.iter().any(|degrees| degrees[v] > 0))
            .collect()
    }

    pub(crate) fn compare_monomials(&self, a: Monomial<'_>, b: Monomial<'_>) -> Ordering {
        let element = |monomial: Monomial<'_>| self.monomial(monomial.position, monomial.exponents);
        element(a).numerator().cmp(element(b).numerator())
    }

    /// Compares leading monomials; zero is least.
    pub(crate) fn compare_leads(&self, a: &Element, b: &Element) -> Ordering {
        match (self.lead_monomial(a), self.lead_monomial(b)) {
            (Some(a), Some(b)) => self.compare_monomials(a, b),
            (a, b) => a.is_some().cmp(&b.is_some()),
        }
    }

    /// Division with remainder under a global ordering: the quotient for each divisor, and the rest.
    /// Where `divisors` are polynomials and `dividend` is a vector, only its first entry is divided.
    pub(crate) fn divide(
        &self,
        dividend: &Element,
        divisors: &[Element],
    ) -> Outcome<(Vec<Element>, Element)> {
        let mut quotients = vec![Vec::new(); divisors.len()];
        let (mut rest, mut remainder) = (dividend.clone(), Vec::new());
        while let Some(lead) = self.lead_monomial(&rest) {
            let fits =
                |divisor: &Element| self.lead_monomial(divisor).is_some_and(|d| d.divides(lead));
            let taken = match divisors.iter().position(fits) {
                Some(index) => {
                    let factor = self.lead_ratio(&rest, &divisors[index])?;
                    let taken = self.mul(&factor, &divisors[index])?;
                    quotients[index].push(factor);
                    taken
                }
                None => {
                    remainder.push(self.nth_term(&rest, 0));
                    remainder[remainder.len() - 1].clone()
                }
            };
            rest = self.sub(&rest, &taken);
        }
        Ok((quotients.iter().map(|terms| self.sum(terms)).collect(), self.sum(&remainder)))
    }

    /// The quotient of the leading terms, of which that of `divisor` divides the other.
    pub(crate) fn lead_ratio(&self, dividend: &Element, divisor: &Element) -> Outcome<Element> {
        let leads = self.lead_monomial(dividend).zip(self.lead_monomial(divisor));
        let Some(exponents) = leads.and_then(|(a, b)| a.over(b)) else { fail!("division by zero") };
        let ratio = self.div(&self.lead_coefficient(dividend), &self.lead_coefficient(divisor))?;
        self.mul(&ratio, &self.monomial(0, &exponents))
    }

    /// The operator `/` on a polynomial or vector: the quotient, without the remainder.
    pub(crate) fn quotient_of(&self, dividend: &Element, divisor: &Element) -> Outcome<Element> {
        let Some(lead) = self.lead_monomial(divisor) else { fail!("division by zero") };
        if self.term_count(divisor) == 1 {
            let divided = self.rewrite(dividend, |_, exponents| {
                let divides = exponents.iter().zip(lead.exponents).all(|(a, b)| a >= b);
                exponents
                    .iter_mut()
                    .zip(lead.exponents)
                    .for_each(|(a, b)| *a = a.saturating_sub(*b));
                divides
            });
            return self.div(&divided, &self.lead_coefficient(divisor));
        }
        if dividend.rank() > 1 {
            let entries = self.entries(dividend, dividend.rank());
            let quotients = entries.iter().map(|entry| self.quotient_of(entry, divisor));
            return Ok(self.vector(&quotients.collect::<Outcome<Vec<_>>>()?));
        }
        if self.parameter_count() == 0
            && let Some(quotient) = dividend.numerator().div_exact(divisor.numerator())
        {
            return Ok(quotient.into());
        }
        if self.galois().is_some() && self.is_global() {
            return Ok(self.divide(dividend, std::slice::from_ref(divisor))?.0.remove(0));
        }
        // Over other fields Singular divides recursively, with the last variable as the main one.
        let inverse_lex = self.under_inverse_lex();
        let (dividend, divisor) =
            (dividend.reordered(&inverse_lex), divisor.reordered(&inverse_lex));
        Ok(inverse_lex.divide(&dividend, &[divisor])?.0[0].reordered(self))
    }
}
