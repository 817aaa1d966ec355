//! Rings beyond K[x]: quotients, fields with parameters, and localizations.
//!
//! Each is a localization of a quotient of a polynomial ring over a prime field. So a submodule is
//! decomposed through its preimage there, and the components that become trivial are left out.

use std::cmp::Reverse;

use super::{Component, Primary};
use crate::{MonomialModule, MonomialOrder, Poly, Result, Ring, Submodule};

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

    fn transcendence_degree(&self) -> usize {
        if self.minimal_polynomial.is_some() { 0 } else { self.parameters }
    }

    fn parameter_flags(&self, ring: &Ring) -> Vec<bool> {
        (0..ring.variable_count()).map(|v| v + self.parameters >= ring.variable_count()).collect()
    }

    /// The submodule with the relations added and the transcendental parameters inverted, under
    /// the standard ordering of the polynomial ring.
    pub fn preimage(&self, submodule: &Submodule) -> Result<Submodule> {
        let mut preimage = submodule.standard();
        let relations = self.all_relations(preimage.ring());
        if !relations.is_empty() {
            preimage = preimage.with_multiples(&relations);
        }
        if self.transcendence_degree() > 0 {
            preimage = preimage
                .contract(&preimage.generic_fibre(&self.parameter_flags(preimage.ring()))?)?;
        }
        Ok(preimage)
    }

    /// A preimage as people want to read it: a graded Gröbner basis over the field of
    /// coefficients, without the relations.
    pub fn image(&self, preimage: &Submodule, ring: &Ring) -> Result<Submodule> {
        let mut basis = if self.transcendence_degree() > 0 {
            preimage.generic_fibre(&self.parameter_flags(ring))?.basis
        } else if self.parameters > 0 {
            let variables = 0..ring.variable_count() - self.parameters;
            let blocked = ring.with_order(MonomialOrder::new().grevlex(variables).position(true));
            preimage.reduced()?.to_ring(&blocked).basis()?.to_vec()
        } else {
            preimage.basis()?.to_vec()
        };
        basis = basis.iter().map(|g| g.to_ring(ring).primitive()).collect();
        let relations = self.all_relations(ring);
        if !relations.is_empty() {
            let zero = Submodule::new(ring, preimage.rank(), []).with_multiples(&relations);
            basis = zero.outsiders(basis)?;
        }
        // People write x before y, and low degrees before high ones.
        basis.sort_by(|f, g| f.degree().cmp(&g.degree()).then_with(|| g.cmp(f)));
        Ok(Submodule::new(ring, preimage.rank(), basis))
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
    fn is_local(&self, ring: &Ring) -> bool {
        (0..ring.variable_count() - self.parameters).all(|v| !ring.order().is_global_in(v))
    }

    /// [`Self::dimension`] of a prime. A variety has the same dimension at each of its points.
    pub(super) fn prime_dimension(&self, prime: &Submodule, ring: &Ring) -> Result<Option<usize>> {
        if !self.is_local(ring) {
            return self.dimension(prime, ring);
        }
        let dimension = if self.keeps_proper(prime, ring)? { prime.dimension()? } else { None };
        Ok(dimension.map(|dimension| dimension - self.transcendence_degree()))
    }

    /// The degree of a preimage over the field of coefficients.
    fn degree(&self, preimage: &Submodule) -> Result<u128> {
        if self.transcendence_degree() > 0 {
            return Ok(preimage
                .generic_fibre(&self.parameter_flags(preimage.ring()))?
                .leads
                .degree());
        }
        Ok(preimage.degree()?
            / self.minimal_polynomial.as_ref().map_or(1, |f| u128::from(f.degree().max(1))))
    }

    /// The components of the preimage of `given`, as those of `given`, in their canonical order.
    pub(super) fn describe(
        &self,
        given: &Submodule,
        found: Vec<Primary>,
    ) -> Result<Vec<Component>> {
        let ring = given.ring();
        let mut described = Vec::new();
        for Primary { prime, primary } in &found {
            let component = Component {
                prime: self.image(prime, ring)?,
                primary: self.image(primary, ring)?,
                dimension: self.prime_dimension(prime, ring)?.unwrap_or(0),
                degree: self.degree(prime)?,
                multiplicity: primary.degree()? / prime.degree()?,
                contains: Vec::new(),
            };
            described.push((component, prime, prime.basis()?));
        }
        described.sort_by_key(|(component, _, basis)| {
            (Reverse(component.dimension), component.degree, Reverse(*basis))
        });
        let mut components: Vec<Component> = Vec::new();
        for (component, prime, _) in &described {
            let mut contains = Vec::new();
            for (index, (other, smaller, _)) in described.iter().enumerate() {
                if other.dimension > component.dimension && prime.includes(smaller)? {
                    contains.push(index);
                }
            }
            components.push(Component { contains, ..component.clone() });
        }
        if let [only] = &mut components[..] {
            prefer_given_generators(only, given);
        }
        Ok(components)
    }
}

/// A primary submodule is its own component, and its generators are often far shorter than a basis.
fn prefer_given_generators(only: &mut Component, given: &Submodule) {
    let size = |submodule: &Submodule| submodule.generators().iter().map(Poly::len).sum::<usize>();
    if given.ring().is_global() && size(given) < size(&only.primary) {
        only.primary = Submodule::new(given.ring(), given.rank(), given.generators());
        if given.rank() == 1 && only.multiplicity == 1 {
            only.prime = only.primary.clone();
        }
    }
}
