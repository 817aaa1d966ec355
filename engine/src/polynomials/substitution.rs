//! Moves between rings, substitutions, and a polynomial seen in one of its variables.

use std::collections::BTreeMap;

use super::{MAX_EXPONENT, Poly, PolyBuilder, Ring, Term};
use crate::{Error, Result, Scalar};

impl Poly {
    /// Rewrites each monomial into one of `target`, over the same field. `rewrite` gets the old
    /// exponents, fills in the new ones (zero at first), and returns false to drop the term.
    pub fn map_exponents(
        &self,
        target: &Ring,
        mut rewrite: impl FnMut(&[u32], &mut [u32]) -> bool,
    ) -> Self {
        let mut builder = PolyBuilder::new(target);
        let mut exponents = vec![0; target.variable_count()];
        for term in self.terms() {
            exponents.fill(0);
            if rewrite(term.exponents, &mut exponents) {
                builder.push(term.coefficient.clone(), term.position, &exponents);
            }
        }
        builder.finish()
    }

    /// The same element in a ring over the same field with another ordering, or with more or fewer
    /// variables at the end. A variable that `target` lacks is set to 1.
    pub fn to_ring(&self, target: &Ring) -> Self {
        if self.ring == *target {
            return Self { ring: target.clone(), ..self.clone() };
        }
        let shared = self.ring.variable_count().min(target.variable_count());
        self.map_exponents(target, |old, new| {
            new[..shared].copy_from_slice(&old[..shared]);
            true
        })
    }

    /// The image in `target`, which differs only in its field. `None` if its characteristic
    /// divides a denominator. Residues go over as the integers around zero.
    pub fn to_field(&self, target: &Ring) -> Option<Self> {
        let (source, field) = (self.ring.field(), target.field());
        let mut image = Self::with_capacity(target, self.len());
        for (index, coefficient) in self.coefficients.iter().enumerate() {
            let coefficient = field.element(source.representative(coefficient))?;
            image.push_smallest(coefficient, self.monomial(index));
        }
        Some(image)
    }

    /// The coefficient of each power of a variable that occurs, by ascending exponent.
    pub fn coefficients_in(&self, variable: usize) -> Vec<(u32, Self)> {
        let mut coefficients: BTreeMap<u32, Self> = BTreeMap::new();
        let mut monomial = Vec::new();
        for index in 0..self.len() {
            self.monomial(index).clone_into(&mut monomial);
            let exponent = std::mem::take(&mut monomial[variable + 1]);
            let coefficient = coefficients.entry(exponent).or_insert_with(|| self.ring.zero());
            coefficient.push_smallest(self.coefficients[index].clone(), &monomial);
        }
        coefficients.into_iter().collect()
    }

    /// The element in a ring of only these variables, which are all that occur in it.
    pub(crate) fn restricted(&self, target: &Ring, variables: &[usize]) -> Self {
        self.map_exponents(target, |old, new| {
            new.iter_mut().zip(variables).for_each(|(exponent, &v)| *exponent = old[v]);
            true
        })
    }

    /// The inverse of [`Self::restricted`]: variable `i` becomes `variables[i]` of `target`.
    pub(crate) fn embedded(&self, target: &Ring, variables: &[usize]) -> Self {
        self.map_exponents(target, |old, new| {
            old.iter().zip(variables).for_each(|(&exponent, &v)| new[v] = exponent);
            true
        })
    }

    /// The element in a ring of only the `kept` variables, with each other one set to its value.
    /// `None` if the characteristic of `target` divides a denominator.
    pub(crate) fn specialized(
        &self,
        target: &Ring,
        kept: &[usize],
        values: &[Scalar],
    ) -> Option<Self> {
        let (field, mut builder) = (target.field(), PolyBuilder::new(target));
        let mut exponents = vec![0; kept.len()];
        for term in self.terms() {
            let mut coefficient = field.element(term.coefficient.clone())?;
            for (variable, &exponent) in term.exponents.iter().enumerate() {
                if exponent > 0 && !kept.contains(&variable) {
                    coefficient = field.mul(&coefficient, &field.pow(&values[variable], exponent));
                }
            }
            exponents.iter_mut().zip(kept).for_each(|(e, &variable)| *e = term.exponents[variable]);
            builder.push(coefficient, term.position, &exponents);
        }
        Some(builder.finish())
    }

    /// The element in `target`, with every term raised to the largest `degree` by powers of a
    /// variable that does not occur yet.
    pub(crate) fn homogenized_by(
        &self,
        target: &Ring,
        variable: usize,
        degree: impl Fn(Term<'_>) -> u64,
    ) -> Result<Self> {
        let top = self.terms().map(&degree).max().unwrap_or(0);
        let mut builder = PolyBuilder::new(target);
        let mut exponents = vec![0; target.variable_count()];
        for term in self.terms() {
            let gap = u32::try_from(top - degree(term)).ok().filter(|&gap| gap <= MAX_EXPONENT);
            exponents[..term.exponents.len()].copy_from_slice(term.exponents);
            exponents[variable] = gap.ok_or(Error::ExponentOverflow)?;
            builder.push(term.coefficient.clone(), term.position, &exponents);
        }
        Ok(builder.finish())
    }

    /// Raises every term to the total degree with powers of a variable that does not occur yet.
    pub(crate) fn homogenized(&self, variable: usize) -> Result<Self> {
        self.homogenized_by(&self.ring, variable, |term| term.degree())
    }

    /// Sets a variable to 1.
    pub(crate) fn dehomogenized(&self, variable: usize) -> Self {
        self.map_exponents(&self.ring, |old, new| {
            new.copy_from_slice(old);
            new[variable] = 0;
            true
        })
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: usize) -> Self {
        let field = self.ring.field();
        let mut derivative = self.ring.zero();
        let mut monomial = Vec::new();
        for index in 0..self.len() {
            self.monomial(index).clone_into(&mut monomial);
            let exponent = monomial[variable + 1];
            monomial[variable + 1] = exponent.saturating_sub(1);
            let factor = field.integer(exponent.into());
            derivative.push_smallest(field.mul(&self.coefficients[index], &factor), &monomial);
        }
        derivative
    }

    /// The vector of all derivatives of a polynomial.
    pub(crate) fn gradient(&self) -> Self {
        let entries = (0..self.ring.variable_count()).map(|v| self.derivative(v).shifted(v));
        self.ring.sum(&entries.collect::<Vec<_>>())
    }

    /// Replaces one variable by a polynomial of the same ring.
    pub fn substitute(&self, variable: usize, value: &Self) -> Result<Self> {
        let mut image = self.ring.zero();
        let (mut power, mut reached) = (self.ring.one(), 0);
        for (exponent, coefficient) in self.coefficients_in(variable) {
            power = power.checked_mul(&value.pow(exponent - reached)?)?;
            reached = exponent;
            image = &image + &coefficient.checked_mul(&power)?;
        }
        Ok(image)
    }

    /// The image under the map that sends variable `i` to `images[i]`, a polynomial of `target`.
    /// The rings have the same field.
    pub fn compose(&self, target: &Ring, images: &[Self]) -> Result<Self> {
        let Some((last, earlier)) = images.split_last().filter(|_| !self.is_zero()) else {
            return Ok(self.map_exponents(target, |_, _| true));
        };
        // Horner's rule in the last variable, from the highest power down.
        let mut image = target.zero();
        let mut coefficients = self.coefficients_in(earlier.len());
        while let Some((exponent, coefficient)) = coefficients.pop() {
            image = &image + &coefficient.compose(target, earlier)?;
            let gap = exponent - coefficients.last().map_or(0, |(next, _)| *next);
            if gap > 0 {
                image = image.checked_mul(&last.pow(gap)?)?;
            }
        }
        Ok(image)
    }
}
