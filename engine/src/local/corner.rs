//! The highest corner of a submodule of finite colength: every smaller monomial belongs to it.

use crate::{MonomialModule, Poly, Ring, Scalar};

/// Above this colength the corner costs more to find than it saves.
pub(super) const LARGEST_COLENGTH: u128 = 1 << 18;

impl MonomialModule {
    /// The smallest monomial outside, under the ordering of `ring`, whose first variables are those
    /// of this module. `None` if there are no such monomials, or infinitely many.
    pub fn highest_corner(&self, ring: &Ring) -> Option<Poly> {
        let outside = (self.dimension()? == 0).then(|| self.standard_monomials(u64::MAX))?;
        let monomial = |(position, mut exponents): (usize, Vec<u32>)| {
            exponents.resize(ring.variable_count(), 0);
            ring.term(Scalar::ONE, position, &exponents)
        };
        outside.into_iter().map(monomial).min()
    }
}

/// Tells terms that lie in the submodule. Finitely many monomials remain.
pub(super) struct Corner {
    monomial: Poly,
    /// The maximal ideal to this power kills the quotient.
    colength: u64,
}

impl Corner {
    /// `None` unless the ordering is local and the leading monomials leave finitely many outside.
    pub(super) fn of(ring: &Ring, leads: &MonomialModule) -> Option<Self> {
        if !ring.is_local(0) || leads.dimension()? > 0 || leads.degree() > LARGEST_COLENGTH {
            return None;
        }
        Some(Self { monomial: leads.highest_corner(ring)?, colength: leads.degree() as u64 })
    }

    fn cut_from(&self, f: &Poly, first: usize) -> Poly {
        let (order, mut kept) = (f.ring().order(), f.ring().zero());
        for (index, term) in f.terms().enumerate() {
            let is_above = order.compare(f.monomial(index), self.monomial.monomial(0)).is_ge();
            if index < first || (is_above && term.degree() < self.colength) {
                kept.push_smallest(term.coefficient.clone(), f.monomial(index));
            }
        }
        kept
    }

    pub(super) fn cut(&self, f: &Poly) -> Poly {
        self.cut_from(f, 0)
    }

    /// Keeps the leading term, so that a standard basis stays one.
    pub(super) fn cut_tail(&self, f: &Poly) -> Poly {
        self.cut_from(f, 1)
    }
}
