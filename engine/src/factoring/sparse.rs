//! The form in which the modular algorithms hold a polynomial in many variables.

use std::collections::BTreeMap;

use super::bivariate::Bivariate;
use super::dense::{self, Dense};
use super::finite_field::{Element, FiniteField};
use crate::{Poly, PolyBuilder, Ring, Scalar};

/// Terms in ascending lexicographic order, in variables of which the main one is the first.
#[derive(Clone, PartialEq)]
pub(super) struct Sparse<C> {
    /// The number of variables; at least one.
    pub(super) width: usize,
    pub(super) exponents: Vec<u32>,
    pub(super) coefficients: Vec<C>,
}

impl<C> Sparse<C> {
    pub(super) fn new(width: usize) -> Self {
        Self { width, exponents: Vec::new(), coefficients: Vec::new() }
    }

    pub(super) fn push(&mut self, exponents: impl IntoIterator<Item = u32>, coefficient: C) {
        self.exponents.extend(exponents);
        self.coefficients.push(coefficient);
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (&[u32], &C)> {
        self.exponents.chunks_exact(self.width).zip(&self.coefficients)
    }

    pub(super) fn degree_in(&self, variable: usize) -> usize {
        self.terms().map(|(exponents, _)| exponents[variable] as usize).max().unwrap_or(0)
    }

    pub(super) fn map<D>(&self, image: impl FnMut(&C) -> Option<D>) -> Option<Sparse<D>> {
        let coefficients = self.coefficients.iter().map(image).collect::<Option<_>>()?;
        Some(Sparse { width: self.width, exponents: self.exponents.clone(), coefficients })
    }
}

impl Sparse<Scalar> {
    /// `f` in these variables, which are all that occur in it.
    pub(super) fn from_poly(f: &Poly, variables: &[usize]) -> Self {
        let exponents = |index: usize| variables.iter().map(move |&v| f.term(index).exponents[v]);
        let unsorted: Vec<u32> = (0..f.len()).flat_map(exponents).collect();
        let mut terms: Vec<_> = unsorted.chunks_exact(variables.len()).zip(f.terms()).collect();
        terms.sort_unstable_by_key(|&(exponents, _)| exponents);
        let mut sparse = Self::new(variables.len());
        for (exponents, term) in terms {
            sparse.push(exponents.iter().copied(), term.coefficient.clone());
        }
        sparse
    }

    /// Undoes [`Self::from_poly`], up to a constant: the result is primitive.
    pub(super) fn to_poly(&self, ring: &Ring, variables: &[usize]) -> Poly {
        let mut builder = PolyBuilder::new(ring);
        let mut spread = vec![0; ring.variable_count()];
        for (exponents, coefficient) in self.terms() {
            variables.iter().zip(exponents).for_each(|(&v, &e)| spread[v] = e);
            builder.push(coefficient.clone(), 0, &spread);
        }
        builder.finish().primitive()
    }

    /// The image in a finite field, in which some coefficients may be zero.
    pub(super) fn reduce<F: FiniteField>(&self, field: F) -> Option<Sparse<F::Element>> {
        self.map(|c| Some(field.embed(c.residue(field.prime_field())?)))
    }
}

impl<E: Element> Sparse<E> {
    pub(super) fn from_dense(a: &[E]) -> Self {
        let mut sparse = Self::new(1);
        for (&c, exponent) in a.iter().zip(0..).filter(|&(&c, _)| c != E::ZERO) {
            sparse.push([exponent], c);
        }
        sparse
    }

    pub(super) fn monic<F: FiniteField<Element = E>>(mut self, field: F) -> Self {
        self.coefficients = dense::monic(field, self.coefficients);
        self
    }

    /// The image with all variables but the main one at `point`, unless its degree drops.
    pub(super) fn univariate<F: FiniteField<Element = E>>(
        &self,
        field: F,
        point: &[E],
    ) -> Option<Dense<F>> {
        let mut image = vec![E::ZERO; self.degree_in(0) + 1];
        for (exponents, &c) in self.terms() {
            let value = field.mul(c, field.monomial_at(&exponents[1..], &point[1..]));
            image[exponents[0] as usize] = field.add(image[exponents[0] as usize], value);
        }
        (image.last() != Some(&E::ZERO)).then_some(image)
    }

    /// The image with all variables but the main one and `kept` at `point`.
    pub(super) fn bivariate<F: FiniteField<Element = E>>(
        &self,
        field: F,
        point: &[E],
        kept: usize,
    ) -> Bivariate<F> {
        let mut point = point.to_vec();
        point[kept] = E::ONE;
        let mut image = vec![vec![E::ZERO; self.degree_in(kept) + 1]; self.degree_in(0) + 1];
        for (exponents, &c) in self.terms() {
            let entry = &mut image[exponents[0] as usize][exponents[kept] as usize];
            let value = field.mul(c, field.monomial_at(&exponents[1..], &point[1..]));
            *entry = field.add(*entry, value);
        }
        image.into_iter().map(dense::trimmed).collect()
    }

    /// The image with the last variable at `value`.
    pub(super) fn evaluate_last<F: FiniteField<Element = E>>(&self, field: F, value: E) -> Self {
        let width = self.width - 1;
        let mut image = Self::new(width);
        for (exponents, &c) in self.terms() {
            let c = field.mul(c, field.pow(value, exponents[width].into()));
            match image.coefficients.last_mut() {
                Some(sum) if image.exponents.ends_with(&exponents[..width]) => {
                    *sum = field.add(*sum, c);
                }
                _ => image.push(exponents[..width].iter().copied(), c),
            }
        }
        image
    }

    /// The product of the distinct conjugates of a monic polynomial, over the prime field.
    pub(super) fn norm<F: FiniteField<Element = E>>(&self, field: F) -> Option<Sparse<Scalar>> {
        let frobenius = |f: &Self| f.map(|&c| Some(field.pow(c, field.prime_field().size())));
        let (mut norm, mut conjugate) = (self.clone(), frobenius(self)?);
        while conjugate != *self {
            norm = norm.mul(field, &conjugate);
            conjugate = frobenius(&conjugate)?;
        }
        norm.map(|&c| field.residue(c).map(Scalar::from))
    }

    fn mul<F: FiniteField<Element = E>>(&self, field: F, other: &Self) -> Self {
        let mut sums: BTreeMap<Vec<u32>, E> = BTreeMap::new();
        for (left, &a) in self.terms() {
            for (right, &b) in other.terms() {
                let exponents = left.iter().zip(right).map(|(l, r)| l + r).collect();
                let sum = sums.entry(exponents).or_insert(E::ZERO);
                *sum = field.add(*sum, field.mul(a, b));
            }
        }
        let mut product = Self::new(self.width);
        for (exponents, c) in sums.into_iter().filter(|&(_, c)| c != E::ZERO) {
            product.push(exponents, c);
        }
        product
    }
}
