//! One stated component, moved into the proving ring, and the numbers that stand beside it.

use super::check::{Check, require};
use crate::{Ambient, Component, Poly, Prime, Result, Ring, Submodule};

/// A component as submodules over the polynomial ring, whose bases are proven.
pub(super) struct Claim {
    /// Counted from 1, as people see it.
    pub(super) number: usize,
    pub(super) prime: Submodule,
    pub(super) primary: Submodule,
    /// The dimension in the polynomial ring.
    pub(super) dimension: usize,
}

/// The submodule in the proving ring. Only the generators go over, so no basis that the finder
/// computed is believed.
pub(super) fn exact(submodule: &Submodule) -> Submodule {
    submodule.respanned_in(&submodule.ring().with_proofs(true))
}

/// Whether two submodules list the same generators, up to their order and constant factors.
pub(super) fn have_same_generators(a: &Submodule, b: &Submodule) -> bool {
    let listed = |submodule: &Submodule| {
        let moved = submodule.generators().into_iter().map(|g| g.to_ring(a.ring()).primitive());
        moved.collect::<std::collections::BTreeSet<Poly>>()
    };
    a.rank() == b.rank() && listed(a) == listed(b)
}

/// What can be said of a component without computing.
pub(super) fn check_form(number: usize, component: &Component, rank: usize) -> Check {
    require(component.prime.rank() == 1 && component.primary.rank() == rank, || {
        format!("component {number} lies in another free module")
    })?;
    let Component { multiplicity, length_multiplicity, .. } = component;
    require(component.is_embedded() || multiplicity == length_multiplicity, || {
        format!("component {number} is isolated, and its length is not its multiplicity")
    })
}

pub(super) fn check_degree(number: usize, stated: &Component, degree: u128) -> Check {
    require(degree == stated.degree, || {
        format!("the prime of component {number} does not have degree {}", stated.degree)
    })
}

/// The index of the proven component that has the stated prime.
pub(super) fn position_of(
    stated: &Prime,
    proven: &[Component],
    ambient: &Ambient,
) -> Result<Option<usize>> {
    let alike = || {
        proven.iter().enumerate().filter(|(_, component)| {
            (component.dimension, component.is_embedded()) == (stated.dimension, stated.is_embedded)
        })
    };
    if let Some((index, _)) = alike().find(|(_, it)| have_same_generators(&it.prime, &stated.ideal))
    {
        return Ok(Some(index));
    }
    let preimage = ambient.preimage(&exact(&stated.ideal))?;
    for (index, component) in alike() {
        if ambient.preimage(&exact(&component.prime))?.equals(&preimage)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

impl Claim {
    /// `known` is a submodule of the proving ring with its preimage. Equal generators share a basis.
    pub(super) fn new(
        number: usize,
        component: &Component,
        ambient: &Ambient,
        known: (&Submodule, &Submodule),
    ) -> Result<Self> {
        let ring = known.0.ring();
        let preimage = |submodule: &Submodule, (listed, known): (&Submodule, &Submodule)| {
            if have_same_generators(submodule, listed) {
                Ok(known.clone())
            } else {
                ambient.preimage(&submodule.respanned_in(ring))
            }
        };
        let primary = preimage(&component.primary, known)?;
        let prime = preimage(&component.prime, (&component.primary, &primary))?;
        prime.basis()?;
        primary.basis()?;
        Ok(Self { number, dimension: prime.dimension()?.unwrap_or(0), prime, primary })
    }

    /// The prime stays proper in the ambient ring, and the component's numbers are as stated.
    pub(super) fn check_numbers(
        &self,
        stated: &Component,
        ambient: &Ambient,
        ring: &Ring,
    ) -> Check {
        let Self { number, prime, primary, .. } = self;
        let variables: Vec<usize> = (0..ring.variable_count() - ambient.parameters).collect();
        let has_parameters = ambient.parameters > 0 && ambient.minimal_polynomial.is_none();
        let is_proper = !has_parameters || prime.eliminate(&variables)?.generators().is_empty();
        let dimension = if is_proper { ambient.prime_dimension(prime, ring)? } else { None };
        require(dimension.is_some(), || {
            format!("the prime of component {number} is the whole ring")
        })?;
        require(dimension == Some(stated.dimension), || {
            format!("the prime of component {number} does not have dimension {}", stated.dimension)
        })?;
        if stated.known_degree().is_some() {
            check_degree(*number, stated, ambient.degree(prime, ring)?)?;
        }
        require(primary.dimension()? == prime.dimension()?, || {
            format!("component {number} is not primary to its prime: their dimensions differ")
        })?;
        require(Some(primary.degree()?) == prime.degree()?.checked_mul(stated.multiplicity), || {
            format!("component {number} does not have multiplicity {}", stated.multiplicity)
        })
    }
}
