//! Factors, common divisors and resultants over any coefficient field.

use itertools::Itertools;
use lasker_engine::{AlgebraicExtension, MonomialOrder, Poly};

use super::{BaseRing, Element};
use crate::error::Outcome;

/// A polynomial in one variable, as its coefficients from the constant up.
type Dense = Vec<Element>;

impl BaseRing {
    fn extension(&self) -> Outcome<Option<AlgebraicExtension>> {
        Ok(self.modulus.borrow().as_ref().map(AlgebraicExtension::new).transpose()?)
    }

    /// The irreducible factors and their multiplicities, scaled and ordered much as Singular's are.
    pub(crate) fn factors(&self, f: &Element, dehomogenizes: bool) -> Outcome<Vec<(Element, u32)>> {
        let found = match self.extension()? {
            Some(extension) => extension.factor(f.numerator())?.1,
            None => f.numerator().factor().factors,
        };
        // Singular's main variable is the last, unless it has dehomogenized by that one.
        let mut variables = self.support([f]).into_iter().rev().collect_vec();
        if dehomogenizes && f.numerator().is_homogeneous() && !variables.is_empty() {
            variables.rotate_left(1);
        }
        let recursive = self.flat.with_order(MonomialOrder::new().lex(variables));
        let mut factors: Vec<(u32, Poly)> = found
            .into_iter()
            .filter(|(factor, _)| !self.is_constant(&factor.clone().into()))
            .map(|(factor, multiplicity)| (multiplicity, factor.to_ring(&recursive).primitive()))
            .collect();
        if self.term_count(f) == 1 {
            factors.sort_by_key(|(_, variable)| self.as_variable(&variable.clone().into()));
        } else {
            factors.sort_by(|(m, a), (n, b)| m.cmp(n).then_with(|| self.compare_recursively(a, b)));
        }
        let scaled = |(multiplicity, factor): (u32, Poly)| {
            let factor = self.element(factor.to_ring(&self.flat));
            Ok((
                if self.is_algebraic() { self.monic_factor(&factor)? } else { factor },
                multiplicity,
            ))
        };
        factors.into_iter().map(scaled).collect()
    }

    /// Singular leaves a factor over a finite field monic in its main variable, the last.
    fn monic_factor(&self, f: &Element) -> Outcome<Element> {
        if self.field().characteristic() == 0 {
            return self.monic(f);
        }
        let recursive = self.under_inverse_lex();
        Ok(recursive.monic(&f.reordered(&recursive))?.reordered(self))
    }

    /// Term by term, each by its monomial and then by its coefficient.
    fn compare_recursively(&self, a: &Poly, b: &Poly) -> std::cmp::Ordering {
        let terms = |f: &Poly| {
            let key = |term: lasker_engine::Term<'_>| {
                (f.ring().term(1i64.into(), 0, term.exponents), term.coefficient.clone())
            };
            f.terms().map(key).collect_vec()
        };
        terms(a).cmp(&terms(b))
    }

    /// The number that the powers of these factors have to be multiplied by to give `f`.
    pub(crate) fn unit_of(&self, f: &Element, factors: &[(Element, u32)]) -> Outcome<Element> {
        factors.iter().try_fold(self.lead_coefficient(f), |unit, (factor, multiplicity)| {
            self.div(&unit, &self.pow(&self.lead_coefficient(factor), (*multiplicity).into())?)
        })
    }

    pub(crate) fn gcd(&self, a: &Element, b: &Element) -> Outcome<Element> {
        let divisor = match self.extension()? {
            Some(extension) => extension.gcd(a.numerator(), b.numerator())?,
            None => a.numerator().gcd(b.numerator()),
        };
        self.normalized(&self.element(divisor))
    }

    /// The monic gcd of two polynomials in one variable, and the cofactors that combine them to it.
    pub(crate) fn extended_gcd(&self, a: &Element, b: &Element) -> Outcome<[Element; 3]> {
        let mut larger = [a.clone(), self.one(), self.zero()];
        let mut smaller = [b.clone(), self.zero(), self.one()];
        if a.is_zero() || b.is_zero() {
            return Ok(if b.is_zero() { larger } else { smaller });
        }
        while !smaller[0].is_zero() {
            let quotient = self.quotient_of(&larger[0], &smaller[0])?;
            for (entry, other) in larger.iter_mut().zip(&smaller) {
                *entry = self.sub(entry, &self.mul(&quotient, other)?);
            }
            std::mem::swap(&mut larger, &mut smaller);
        }
        let variable = self.support([a, b]).first().copied().unwrap_or(0);
        let lead = self.dense_in(&larger[0], variable).pop().unwrap_or_else(|| self.one());
        let [divisor, left, right] = larger.map(|entry| self.div(&entry, &lead));
        Ok([divisor?, left?, right?])
    }

    fn dense_in(&self, f: &Element, variable: usize) -> Dense {
        let mut coefficients = Vec::new();
        for (exponent, coefficient) in f.numerator().coefficients_in(variable) {
            coefficients.resize(exponent as usize, self.zero());
            coefficients.push(self.map_numerator(f, |_| coefficient));
        }
        coefficients
    }

    /// By Collins's subresultant sequence, in which every division is exact.
    pub(crate) fn resultant(&self, f: &Element, g: &Element, variable: usize) -> Outcome<Element> {
        let (mut a, mut b) = (self.dense_in(f, variable), self.dense_in(g, variable));
        let are_odd = |a: &Dense, b: &Dense| a.len().is_multiple_of(2) && b.len().is_multiple_of(2);
        let mut is_negated = false;
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
            is_negated = are_odd(&a, &b);
        }
        // x^n / y^(n−1), and y for n = 0.
        let power_over = |x: &Element, y: &Element, n: usize| match n {
            0 => Ok(y.clone()),
            _ => self.quotient_of(&self.pow(x, n as u64)?, &self.pow(y, n as u64 - 1)?),
        };
        let (mut lead, mut scale) = (self.one(), self.one());
        while b.len() > 1 {
            is_negated ^= are_odd(&a, &b);
            let gap = a.len() - b.len();
            let divisor = self.mul(&lead, &self.pow(&scale, gap as u64)?)?;
            let rest = self.pseudo_remainder(a, &b)?;
            (a, b) = (b, rest.iter().map(|c| self.quotient_of(c, &divisor)).try_collect()?);
            lead = a[a.len() - 1].clone();
            scale = power_over(&lead, &scale, gap)?;
        }
        let Some(constant) = b.first() else { return Ok(self.zero()) };
        let resultant = power_over(constant, &scale, a.len() - 1)?;
        Ok(if is_negated { resultant.negated() } else { resultant })
    }

    fn pseudo_remainder(&self, mut a: Dense, b: &[Element]) -> Outcome<Dense> {
        let (lower, lead) = (&b[..b.len() - 1], &b[b.len() - 1]);
        while a.len() > lower.len() {
            let top = a.remove(a.len() - 1);
            a = a.iter().map(|c| self.mul(c, lead)).try_collect()?;
            for (entry, c) in a.iter_mut().rev().zip(lower.iter().rev()) {
                *entry = self.sub(entry, &self.mul(&top, c)?);
            }
        }
        a.truncate(a.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
        Ok(a)
    }
}
