//! Rings beyond K[x]: quotients, fields with parameters, and localizations.
//!
//! Each is a localization of a quotient of a polynomial ring over a prime field. So a submodule is
//! decomposed through its preimage there, and the components that become trivial are left out.

use super::task::SLIGHT_EFFORT;
use crate::{
    Error, MAX_EXPONENT, MonomialModule, MonomialOrder, Poly, Result, Ring, Scalar, Submodule, Term,
};

/// What a polynomial ring stands for. The default is the ring itself, localized if its ordering is
/// not global.
#[derive(Clone, Debug, Default)]
pub struct Ambient {
    /// Polynomials that are zero.
    pub relations: Vec<Poly>,
    /// How many of the last variables belong to the field of coefficients.
    pub parameters: usize,
    /// The irreducible polynomial of the only parameter, if that is algebraic.
    pub minimal_polynomial: Option<Poly>,
}

impl Ambient {
    fn all_relations(&self, ring: &Ring) -> Vec<Poly> {
        self.relations.iter().chain(&self.minimal_polynomial).map(|f| f.to_ring(ring)).collect()
    }

    pub(super) fn transcendence_degree(&self) -> usize {
        if self.minimal_polynomial.is_some() { 0 } else { self.parameters }
    }

    /// The total degree of a polynomial over the field of coefficients.
    pub(crate) fn degree_of(&self, f: &Poly) -> u64 {
        let count = f.ring().variable_count() - self.parameters;
        let degree = |term: Term<'_>| term.exponents[..count].iter().map(|&e| u64::from(e)).sum();
        f.terms().map(degree).max().unwrap_or(0)
    }

    fn parameter_flags(&self, ring: &Ring) -> Vec<bool> {
        (0..ring.variable_count()).map(|v| v + self.parameters >= ring.variable_count()).collect()
    }

    /// The submodule with the relations added, under the standard ordering.
    pub(crate) fn with_relations(&self, submodule: &Submodule) -> Submodule {
        let standard = submodule.standard();
        let relations = self.all_relations(standard.ring());
        if relations.is_empty() { standard } else { standard.with_multiples(&relations) }
    }

    /// The submodule with the relations added and the transcendental parameters inverted, under
    /// the standard ordering of the polynomial ring.
    pub fn preimage(&self, submodule: &Submodule) -> Result<Submodule> {
        let mut preimage = self.with_relations(submodule);
        if self.transcendence_degree() > 0 {
            preimage = preimage.contraction(&self.parameter_flags(preimage.ring()))?;
        }
        Ok(preimage)
    }

    /// A preimage as people want to read it: a graded Gröbner basis over the field of
    /// coefficients, without the relations.
    pub fn image(&self, preimage: &Submodule, ring: &Ring) -> Result<Submodule> {
        let basis = if self.transcendence_degree() > 0 {
            preimage.generic_fibre(&self.parameter_flags(ring))?.basis
        } else if self.parameters > 0 {
            preimage.reduced()?.to_ring(&self.parameters_last(ring)).basis()?.to_vec()
        } else {
            preimage.basis()?.to_vec()
        };
        self.listed(&basis, preimage.rank(), ring)
    }

    /// An answer by its graded Gröbner basis, under a global ordering. A strategy may give other
    /// generators, but scripts hand answers to `dim` and `reduce`, which trust them to be bases.
    pub fn spanned_by_basis(&self, answer: &Submodule) -> Result<Submodule> {
        if !answer.ring().is_global() {
            return Ok(answer.clone());
        }
        self.image(&self.preimage(answer)?, answer.ring())
    }

    /// The ring under the graded ordering over the field of coefficients.
    pub(crate) fn parameters_last(&self, ring: &Ring) -> Ring {
        let variables = 0..ring.variable_count() - self.parameters;
        ring.with_order(MonomialOrder::new().grevlex(variables).position(true))
    }

    /// The span of some elements without the relations, in the order that people write them.
    pub(super) fn listed(&self, elements: &[Poly], rank: usize, ring: &Ring) -> Result<Submodule> {
        let mut elements: Vec<Poly> =
            elements.iter().map(|g| g.to_ring(ring).primitive()).collect();
        let relations = self.all_relations(ring);
        if !relations.is_empty() {
            elements =
                Submodule::new(ring, rank, []).with_multiples(&relations).outsiders(elements)?;
        }
        // People write x before y, and low degrees before high ones.
        elements.sort_by(|f, g| f.degree().cmp(&g.degree()).then_with(|| g.cmp(f)));
        Ok(Submodule::new(ring, rank, elements))
    }

    /// The submodule by its Gröbner basis where that is slight, and else by its own generators.
    pub(super) fn readable(&self, submodule: &Submodule) -> Result<Submodule> {
        if self.with_relations(submodule).is_within(SLIGHT_EFFORT)? {
            self.image(&self.preimage(submodule)?, submodule.ring())
        } else {
            self.listed(&submodule.generators(), submodule.rank(), submodule.ring())
        }
    }

    /// The dimension of the ambient ring modulo a preimage; `None` if that is the whole ring.
    pub fn dimension(&self, ideal: &Submodule, ring: &Ring) -> Result<Option<usize>> {
        if ring.is_global() {
            return Ok(ideal.dimension()?.map(|dimension| dimension - self.transcendence_degree()));
        }
        let basis = ideal.reduced()?.to_ring(ring).standard_basis(self.parameters)?;
        let count = ring.variable_count() - self.transcendence_degree();
        Ok(MonomialModule::of_leads(count, 1, &basis).dimension())
    }

    /// Whether an ideal stays proper in the localization that the ordering of `ring` stands for.
    pub(crate) fn keeps_proper(&self, ideal: &Submodule, ring: &Ring) -> Result<bool> {
        if !self.is_local(ring) {
            return Ok(self.dimension(ideal, ring)?.is_some());
        }
        // It must vanish at the origin, which needs no standard basis.
        let variables =
            (0..ring.variable_count() - self.parameters).map(|v| ideal.ring().variable(v));
        let at_origin = Submodule::ideal(
            ideal.ring(),
            variables.chain(self.minimal_polynomial.iter().map(|f| f.to_ring(ideal.ring()))),
        );
        at_origin.includes(ideal)
    }

    /// Whether the ordering stands for the localization at the origin.
    pub(crate) fn is_local(&self, ring: &Ring) -> bool {
        ring.is_local(self.parameters)
    }

    /// [`Self::dimension`] of a prime. A variety has the same dimension at each of its points.
    pub(crate) fn prime_dimension(&self, prime: &Submodule, ring: &Ring) -> Result<Option<usize>> {
        if ring.is_global() {
            return self.dimension(prime, ring);
        }
        let dimension = if self.keeps_proper(prime, ring)? { prime.dimension()? } else { None };
        let Some(dimension) = dimension.map(|it| it - self.transcendence_degree()) else {
            return Ok(None);
        };
        if self.is_local(ring) || self.cone(prime, ring)?.is_some() {
            return Ok(Some(dimension));
        }
        // No point of the variety is left. If the units are polynomials in the local variables alone,
        // then the curves are, on which those tend to 0.
        let variables = 0..ring.variable_count() - self.parameters;
        let (global, local): (Vec<_>, Vec<_>) =
            variables.partition(|&v| ring.order().is_global_in(v));
        let outweighs = |&y: &usize, &x: &usize| {
            let mut exponents = vec![0; ring.variable_count()];
            (exponents[y], exponents[x]) = (1, MAX_EXPONENT - 1);
            (&ring.term(Scalar::ONE, 0, &exponents) + &ring.one()).term(0).degree() > 0
        };
        if global.iter().all(|y| local.iter().all(|x| outweighs(y, x))) {
            return Ok(Some(dimension - 1));
        }
        Err(Error::Invalid(
            "under this mixed ordering, a prime without a point at which the local variables vanish \
             is not supported"
                .into(),
        ))
    }

    /// Under an ordering that is not global, the leading monomials of a prime's cone along the
    /// subspace on which the local variables vanish, if it meets that.
    fn cone(&self, prime: &Submodule, ring: &Ring) -> Result<Option<MonomialModule>> {
        let count = ring.variable_count() - self.transcendence_degree();
        let cone = match self.is_local(ring) {
            true => prime.tangent_cone(self.parameters, count)?,
            false => prime.cone_along(|v| !ring.order().is_global_in(v), self.parameters, count)?,
        };
        Ok(Some(cone).filter(|cone| !cone.is_whole()))
    }

    /// The degree over the field of coefficients of the preimage of a prime. In a local ring it is
    /// the degree of the tangent cone, which is the multiplicity at the origin. Under a mixed ordering
    /// it is that of [`Self::cone`], if there is one.
    pub(crate) fn degree(&self, prime: &Submodule, ring: &Ring) -> Result<u128> {
        let cone = if ring.is_global() { None } else { self.cone(prime, ring)? };
        let degree = if let Some(cone) = cone {
            cone.checked_degree()?
        } else if self.transcendence_degree() > 0 {
            prime.generic_fibre(&self.parameter_flags(ring))?.leads.checked_degree()?
        } else {
            prime.degree()?
        };
        Ok(degree / self.minimal_polynomial.as_ref().map_or(1, |f| u128::from(f.degree().max(1))))
    }
}
