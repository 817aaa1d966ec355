//! The sparse polynomial, and what can be read off it.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::{PolyBuilder, Ring};
use crate::Scalar;

/// An element of a free module: a sum of terms, each at a position counted from 0.
/// A polynomial is the case in which every position is 0.
#[derive(Clone)]
pub struct Poly {
    pub(crate) ring: Ring,
    /// For each term, in descending order: its position, then its exponents.
    pub(crate) monomials: Vec<u32>,
    pub(crate) coefficients: Vec<Scalar>,
}

/// One term of a [`Poly`].
#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    /// Never zero.
    pub coefficient: &'a Scalar,
    /// The basis vector that the term multiplies, counted from 0.
    pub position: usize,
    /// One for each variable.
    pub exponents: &'a [u32],
}

impl Term<'_> {
    /// The sum of the exponents.
    pub fn degree(&self) -> u64 {
        super::monomial::degree(self.exponents)
    }
}

impl Poly {
    pub(crate) fn with_capacity(ring: &Ring, terms: usize) -> Self {
        let monomials = Vec::with_capacity(terms * (ring.variable_count() + 1));
        Self { ring: ring.clone(), monomials, coefficients: Vec::with_capacity(terms) }
    }

    /// Appends a term below all others, unless it is zero.
    #[inline]
    pub(crate) fn push_smallest(&mut self, coefficient: Scalar, monomial: &[u32]) {
        if !coefficient.is_zero() {
            self.coefficients.push(coefficient);
            self.monomials.extend_from_slice(monomial);
        }
    }

    /// The position and exponents of a term.
    #[inline]
    pub(crate) fn monomial(&self, index: usize) -> &[u32] {
        let stride = self.ring.variable_count() + 1;
        &self.monomials[index * stride..][..stride]
    }

    /// The ring that this belongs to.
    #[inline]
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of terms.
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "it is called `is_zero`")]
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether there are no terms.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether this is an element of the field, zero included.
    pub fn is_constant(&self) -> bool {
        self.len() <= 1 && self.monomials.iter().all(|&entry| entry == 0)
    }

    /// The term with this index; the greatest has index 0.
    #[inline]
    pub fn term(&self, index: usize) -> Term<'_> {
        let monomial = self.monomial(index);
        let coefficient = &self.coefficients[index];
        Term { coefficient, position: monomial[0] as usize, exponents: &monomial[1..] }
    }

    /// The terms, from the greatest down.
    #[inline]
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = Term<'_>> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.term(index))
    }

    /// The greatest term.
    #[inline]
    pub fn lead(&self) -> Option<Term<'_>> {
        (!self.is_zero()).then(|| self.term(0))
    }

    /// The greatest term alone, of an element that is not zero.
    pub(crate) fn leading_term(&self) -> Self {
        let lead = self.term(0);
        self.ring.term(lead.coefficient.clone(), lead.position, lead.exponents)
    }

    /// The largest total degree of a term, and 0 for zero.
    pub fn degree(&self) -> u64 {
        self.terms().map(|term| term.degree()).max().unwrap_or(0)
    }

    /// The largest exponent of a variable.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.terms().map(|term| term.exponents[variable]).max().unwrap_or(0)
    }

    /// The largest exponent of each variable.
    pub fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.ring.variable_count()];
        for term in self.terms() {
            degrees.iter_mut().zip(term.exponents).for_each(|(d, &e)| *d = e.max(*d));
        }
        degrees
    }

    /// The exponents of the largest monomial that divides an element that is not zero.
    pub(crate) fn lowest_exponents(&self) -> Vec<u32> {
        let mut lowest = self.term(0).exponents.to_vec();
        for term in self.terms().skip(1) {
            lowest.iter_mut().zip(term.exponents).for_each(|(low, &e)| *low = e.min(*low));
        }
        lowest
    }

    /// Whether all terms have the same total degree.
    pub fn is_homogeneous(&self) -> bool {
        self.lead().is_none_or(|lead| self.terms().all(|term| term.degree() == lead.degree()))
    }

    /// The rank of the smallest free module that holds this; 0 for zero.
    pub fn rank(&self) -> usize {
        self.terms().map(|term| term.position + 1).max().unwrap_or(0)
    }

    /// The sum of the terms that pass a test.
    pub fn filter_terms(&self, mut keep: impl FnMut(Term<'_>) -> bool) -> Self {
        let mut kept = self.ring.zero();
        for index in (0..self.len()).filter(|&index| keep(self.term(index))) {
            kept.push_smallest(self.coefficients[index].clone(), self.monomial(index));
        }
        kept
    }

    /// Sends each position to a new one, or drops its terms.
    pub fn map_positions(&self, mut image: impl FnMut(usize) -> Option<usize>) -> Self {
        let mut builder = PolyBuilder::new(&self.ring);
        for term in self.terms() {
            if let Some(position) = image(term.position) {
                builder.push(term.coefficient.clone(), position, term.exponents);
            }
        }
        builder.finish()
    }

    /// The polynomial at one position of a vector.
    pub fn entry(&self, position: usize) -> Self {
        self.map_positions(|other| (other == position).then_some(0))
    }

    /// The vector moved up by `offset` positions. Puts a polynomial at position `offset`.
    pub fn shifted(&self, offset: usize) -> Self {
        self.map_positions(|position| Some(position + offset))
    }
}

impl PartialEq for Poly {
    fn eq(&self, other: &Self) -> bool {
        self.monomials == other.monomials && self.coefficients == other.coefficients
    }
}

impl Eq for Poly {}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.monomials.hash(state);
        self.coefficients.hash(state);
    }
}

/// Elements of one ring compare by their monomials from the top, then by their coefficients.
impl Ord for Poly {
    fn cmp(&self, other: &Self) -> Ordering {
        (0..self.len().min(other.len()))
            .map(|i| self.ring.order().compare(self.monomial(i), other.monomial(i)))
            .find(|ordering| ordering.is_ne())
            .unwrap_or_else(|| self.len().cmp(&other.len()))
            .then_with(|| self.coefficients.cmp(&other.coefficients))
    }
}

impl PartialOrd for Poly {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
