//! The equidimensional hull, without any primes.

use fastrand::Rng;

use super::Submodule;
use crate::{Field, Poly, Result};

impl Submodule {
    /// The intersection of the components of top dimension, under the standard ordering.
    pub(crate) fn hull(&self) -> Result<Self> {
        self.basis()?;
        if self.is_plainly_unmixed()? {
            return Ok(self.clone());
        }
        if self.rank() == 1 && self.dimension()? == self.ring().variable_count().checked_sub(1) {
            // In a factorial ring, the components of codimension 1 are those of the gcd.
            let gcd =
                self.few_generators().into_iter().fold(self.ring().zero(), |gcd, f| gcd.gcd(f));
            return Ok(Self::from_basis(self.ring(), 1, vec![gcd]));
        }
        let hull = self.race(Self::hull_by_contraction, Self::hull_by_linkage)?;
        Ok(hull.known_unmixed())
    }

    /// Each component of top dimension has an independent set among those of the leading module,
    /// so it survives the contraction from the field of one of them.
    fn hull_by_contraction(&self) -> Result<Self> {
        let _span = tracing::debug_span!("hull by contraction").entered();
        let leads = self.leading_module()?;
        let mut hull = self.contraction(&leads.independent_set())?;
        if hull.degree()? == leads.degree() {
            return Ok(hull);
        }
        for free in leads.independent_sets(usize::MAX) {
            if hull.leading_module()?.degree_over(&free) < leads.degree_over(&free) {
                hull = hull.intersect(&self.contraction(&free)?)?;
            }
        }
        Ok(hull)
    }

    /// For an ideal I, the hull is K : (K : I) for any complete intersection K ⊆ I of the same
    /// codimension. This needs no elimination ordering.
    pub(crate) fn hull_by_linkage(&self) -> Result<Self> {
        if self.is_plainly_unmixed()? {
            return Ok(self.clone());
        }
        let _span = tracing::debug_span!("hull by linkage").entered();
        if self.is_unmixed_modulo_a_prime()? {
            return Ok(self.clone().known_unmixed());
        }
        if self.rank() > 1 {
            return self.hull_by_filtration();
        }
        let Some(inside) = self.complete_intersection_inside()? else {
            return self.hull_by_contraction();
        };
        let residual = inside.link(self, inside.degree()? - self.degree()?)?;
        Ok(inside.link(&residual, self.degree()?)?.known_unmixed())
    }

    /// Over the rationals, links have far longer coefficients than the submodule. None is needed if
    /// it is unmixed modulo a prime that keeps its leading monomials, as it then is itself.
    fn is_unmixed_modulo_a_prime(&self) -> Result<bool> {
        if self.ring().field() != Field::Rationals {
            return Ok(false);
        }
        let field = Field::Prime(self.ring().primes_for(self.basis()?).draw());
        let Some(image) = self.modulo(&self.ring().with_field(field))? else { return Ok(false) };
        image.hull_by_linkage()?.equals(&image)
    }

    /// The quotient of this unmixed ideal by another. It is unmixed too, so it is reached as soon
    /// as its known degree is.
    fn link(&self, other: &Self, degree: u128) -> Result<Self> {
        let mut link = Self::whole(self.ring(), 1);
        let mut divisors = other.few_generators();
        divisors.sort_by_key(|f| (f.degree(), f.len()));
        for divisor in divisors {
            if link.degree()? == degree {
                break;
            }
            if !self.includes_product(&link, divisor)? {
                link = link.intersect(&self.divide(divisor)?)?;
            }
        }
        Ok(link)
    }

    /// As many elements as the codimension, of low degree, that cut out no larger dimension.
    fn complete_intersection_inside(&self) -> Result<Option<Self>> {
        let ring = self.ring();
        let mut candidates: Vec<&Poly> =
            self.few_generators().into_iter().chain(self.basis()?).collect();
        candidates.sort_by_key(|f| (f.degree(), f.len()));
        candidates.dedup();
        let (mut chosen, mut passed_over) = (Self::ideal(ring, []), ring.zero());
        let mut random = Rng::with_seed(0);
        for candidate in candidates {
            if chosen.dimension()? == self.dimension()? {
                break;
            }
            // Elements that each miss a component may meet all of them in a combination.
            let combination = candidate + &passed_over;
            let mut next = chosen.with([candidate.clone()]);
            if next.dimension()? == chosen.dimension()? && !passed_over.is_zero() {
                next = chosen.with([combination.clone()]);
            }
            if next.dimension()? < chosen.dimension()? {
                chosen = next;
            }
            passed_over = &passed_over + &candidate.scale(&ring.field().integer(random.i64(1..10)));
        }
        chosen.basis()?;
        Ok((chosen.dimension()? == self.dimension()?).then(|| chosen.known_unmixed()))
    }

    /// Every associated prime of a module belongs to a cyclic factor. Those of lower dimension
    /// contain the factor's quotient by its own hull, and saturating by that removes them.
    fn hull_by_filtration(&self) -> Result<Self> {
        let mut hull = self.clone();
        for factor in self.filtration(&Self::whole(self.ring(), self.rank()))?.factors {
            let is_top = factor.dimension()? == self.dimension()?;
            let lower =
                if is_top { factor.annihilator(&factor.hull_by_linkage()?)? } else { factor };
            if !lower.is_whole()? {
                hull = hull.saturate(&lower)?;
            }
        }
        Ok(hull)
    }
}
