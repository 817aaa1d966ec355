//! Normal forms, membership and inclusion.

use super::Submodule;
use crate::groebner::Problem;
use crate::{Poly, Result};

const MANY_GENERATORS: usize = 64;

impl Submodule {
    /// The remainder of each element on division by the Gröbner basis.
    pub fn normal_forms(&self, elements: &[Poly]) -> Result<Vec<Poly>> {
        Problem::new(self.ring(), &[self.reducers_of(elements)?], elements).normal_forms()
    }

    /// The part of the basis that a division can meet, as no monomial in it exceeds a dividend's.
    fn reducers_of(&self, elements: &[Poly]) -> Result<&[Poly]> {
        let (basis, order) = (self.basis()?, self.ring().order());
        let leads = elements.iter().filter(|f| !f.is_zero()).map(|f| f.monomial(0));
        let Some(largest) = leads.max_by(|a, b| order.compare(a, b)) else { return Ok(&[]) };
        let last = basis.iter().rposition(|g| order.compare(g.monomial(0), largest).is_le());
        Ok(&basis[..last.map_or(0, |last| last + 1)])
    }

    /// For each element, whether it belongs to this submodule.
    pub(crate) fn memberships(&self, elements: &[Poly]) -> Result<Vec<bool>> {
        let graded = self.graded();
        let ring = graded.ring();
        if ring == self.ring() {
            let reducers = graded.reducers_of(elements)?;
            if reducers.is_empty() {
                return Ok(elements.iter().map(Poly::is_zero).collect());
            }
            return Problem::new(ring, &[reducers], elements).memberships();
        }
        graded
            .memberships(&elements.iter().map(|element| element.to_ring(ring)).collect::<Vec<_>>())
    }

    /// Whether an element belongs to this submodule.
    pub fn contains(&self, element: &Poly) -> Result<bool> {
        Ok(self.memberships(std::slice::from_ref(element))?[0])
    }

    /// Whether `other`, of the same ring, lies in this submodule.
    pub(crate) fn includes(&self, other: &Self) -> Result<bool> {
        if let (Some(_), Some(basis)) = (self.known_basis(), other.known_basis()) {
            let leads = self.leading_module()?;
            if !basis.iter().filter_map(Poly::lead).all(|t| leads.contains(t.position, t.exponents))
            {
                return Ok(false);
            }
        }
        let mut generators = other.few_generators();
        // One element mostly tells, and dividing all of a long basis costs far more.
        if generators.len() > MANY_GENERATORS && !self.contains(generators.pop().expect("many"))? {
            return Ok(false);
        }
        Ok(self.outsiders(generators.into_iter().cloned().collect())?.is_empty())
    }

    /// Whether the two, of the same ring, are the same submodule.
    pub(crate) fn equals(&self, other: &Self) -> Result<bool> {
        Ok(self.graded().basis()? == other.graded().basis()?)
    }

    /// Those of the elements that do not belong to this submodule.
    pub(crate) fn outsiders(&self, mut elements: Vec<Poly>) -> Result<Vec<Poly>> {
        let mut is_member = self.memberships(&elements)?.into_iter();
        elements.retain(|_| is_member.next() == Some(false));
        Ok(elements)
    }

    /// Whether `factor` times `other` lies in this submodule. One of the two has rank 1.
    pub(super) fn includes_product(&self, other: &Self, factor: &Poly) -> Result<bool> {
        let products = other.basis()?.iter().map(|element| element.checked_mul(factor));
        Ok(!self.memberships(&products.collect::<Result<Vec<_>>>()?)?.contains(&false))
    }
}
