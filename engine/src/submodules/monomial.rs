//! Direct answers for submodules that monomials generate.

use super::{MonomialModule, Submodule};
use crate::polynomials::monomial;
use crate::{Poly, Result, Scalar};

impl Submodule {
    /// The monomials that generate this submodule, if any do.
    fn monomials(&self) -> Result<Option<&MonomialModule>> {
        let is_monomial = self.basis()?.iter().all(|element| element.len() == 1);
        is_monomial.then(|| self.leading_module()).transpose()
    }

    /// The span of monomials, in the same free module.
    pub(super) fn spanned_by<'a>(
        &self,
        monomials: impl IntoIterator<Item = (usize, &'a [u32])>,
    ) -> Self {
        let minimal = MonomialModule::new(self.ring().variable_count(), self.rank(), monomials);
        let term = |(position, exponents)| self.ring().term(Scalar::ONE, position, exponents);
        let mut basis: Vec<Poly> = minimal.iter().map(term).collect();
        basis.sort();
        Self::from_basis(self.ring(), self.rank(), basis).knowing(minimal)
    }

    /// `self : f`, or `self : f^∞`, if `f` and this submodule are monomial.
    pub(super) fn monomial_quotient(&self, f: &Poly, saturate: bool) -> Result<Option<Self>> {
        let Some(monomials) = self.monomials()?.filter(|_| f.len() == 1) else { return Ok(None) };
        let lower = |(&e, &taken): (&u32, &u32)| {
            if saturate && taken > 0 { 0 } else { e.saturating_sub(taken) }
        };
        let divide =
            |exponents: &[u32]| exponents.iter().zip(f.term(0).exponents).map(lower).collect();
        let quotients: Vec<(usize, Vec<u32>)> =
            monomials.iter().map(|(i, m)| (i, divide(m))).collect();
        Ok(Some(self.spanned_by(quotients.iter().map(|(i, m)| (*i, &m[..])))))
    }

    /// The intersection, if both submodules are monomial.
    pub(super) fn monomial_intersection(&self, other: &Self) -> Result<Option<Self>> {
        let Some((a, b)) = self.monomials()?.zip(other.monomials()?) else { return Ok(None) };
        let (a_shared, a_rest): (Vec<_>, Vec<_>) = a.iter().partition(|&(i, m)| b.contains(i, m));
        let (b_shared, b_rest): (Vec<_>, Vec<_>) = b.iter().partition(|&(i, m)| a.contains(i, m));
        let mut lcms: Vec<(usize, Vec<u32>)> = Vec::new();
        for &(position, left) in &a_rest {
            let lcm = |right: &[u32]| monomial::lcm(left, right);
            lcms.extend(b_rest.iter().filter(|m| m.0 == position).map(|m| (position, lcm(m.1))));
        }
        let lcms = lcms.iter().map(|(i, m)| (*i, &m[..]));
        Ok(Some(self.spanned_by(a_shared.into_iter().chain(b_shared).chain(lcms))))
    }
}
