//! A proof that a primary decomposition is right, from its generators alone.
//!
//! Every Gröbner basis and every division here is proven (see [`Ring::with_proofs`]). A prime is
//! used only where the statement modulo *any* prime implies the one over the rationals, and a
//! random choice only to find a witness that is then checked. So luck affects the time alone.

mod fibres;
mod intersection;
mod primality;
mod primary;
mod reduction;
mod sections;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::{Ambient, Component, Error, Ring, Submodule};

/// What became of the attempt to prove a decomposition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is right.
    Certified,
    /// It is wrong, for this reason.
    Failed(String),
    /// It was neither proven nor refuted, for this reason.
    Unfinished(String),
}

/// Why a check did not pass.
enum Flaw {
    Wrong(String),
    Open(String),
}

impl From<Error> for Flaw {
    fn from(error: Error) -> Self {
        Self::Open(error.to_string())
    }
}

type Check<T = ()> = Result<T, Flaw>;

fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Check {
    if holds { Ok(()) } else { Err(Flaw::Wrong(otherwise())) }
}

/// A component as submodules over the polynomial ring, whose bases are proven.
struct Claim {
    /// Counted from 1, as people see it.
    number: usize,
    prime: Submodule,
    primary: Submodule,
    /// The dimension in the polynomial ring.
    dimension: usize,
}

/// Checks that the components intersect to `input`, that each is primary to its prime, that each
/// prime is prime and that none is redundant; also their dimensions, multiplicities and inclusions.
pub fn certify(input: &Submodule, ambient: &Ambient, components: &[Component]) -> Verdict {
    match check(input, ambient, components) {
        Ok(()) => Verdict::Certified,
        Err(Flaw::Wrong(reason)) => Verdict::Failed(reason),
        Err(Flaw::Open(reason)) => Verdict::Unfinished(reason),
    }
}

fn check(input: &Submodule, ambient: &Ambient, components: &[Component]) -> Check {
    let ring = input.ring().with_proofs(true);
    // Only the generators go over, so no basis that the finder computed is believed.
    let exact = |submodule: &Submodule| {
        let generators = submodule.generators();
        let generators = generators.iter().map(|generator| generator.to_ring(&ring));
        ambient.preimage(&Submodule::new(&ring, submodule.rank(), generators))
    };
    let whole = exact(input)?;
    // Equal generators share one basis.
    let exact_unless = |submodule: &Submodule, (given, known): (&Submodule, &Submodule)| {
        let is_same =
            submodule.rank() == given.rank() && submodule.generators() == given.generators();
        if is_same { Ok(known.clone()) } else { exact(submodule) }
    };
    let claim = |(index, component): (usize, &Component)| {
        let primary = exact_unless(&component.primary, (input, &whole))?;
        let prime = exact_unless(&component.prime, (&component.primary, &primary))?;
        let number = index + 1;
        require(prime.rank() == 1 && primary.rank() == whole.rank(), || {
            format!("component {number} lies in another free module")
        })?;
        prime.basis()?;
        primary.basis()?;
        let claim = Claim { number, dimension: prime.dimension()?.unwrap_or(0), prime, primary };
        check_numbers(&claim, component, ambient, &ring)?;
        require(claim.primary.includes(&whole)?, || {
            format!("component {number} does not contain the input")
        })?;
        Ok(claim)
    };
    let claims = gravest(components.par_iter().enumerate().map(claim).collect())?;
    let mut checks: Vec<Check> = claims.par_iter().map(primary::check).collect();
    if !checks.iter().any(|check| matches!(check, Err(Flaw::Wrong(_)))) {
        checks.push(intersection::check_minimal(&claims, components));
        checks.push(intersection::check_complete(&whole, &claims, ambient, &ring));
    }
    gravest(checks).map(drop)
}

/// All values, or else the first refutation, or else the first check that stayed open.
fn gravest<T>(mut checks: Vec<Check<T>>) -> Check<Vec<T>> {
    if let Some(wrong) = checks.iter().position(|check| matches!(check, Err(Flaw::Wrong(_)))) {
        checks.swap(0, wrong);
    }
    checks.into_iter().collect()
}

/// The prime stays proper in the ambient ring, and the component's numbers are as stated.
fn check_numbers(claim: &Claim, stated: &Component, ambient: &Ambient, ring: &Ring) -> Check {
    let Claim { number, prime, primary, .. } = claim;
    let variables: Vec<usize> = (0..ring.variable_count() - ambient.parameters).collect();
    let has_parameters = ambient.parameters > 0 && ambient.minimal_polynomial.is_none();
    let is_proper = !has_parameters || prime.eliminate(&variables)?.generators().is_empty();
    let dimension = if is_proper { ambient.dimension(prime, ring)? } else { None };
    require(dimension.is_some(), || format!("the prime of component {number} is the whole ring"))?;
    require(dimension == Some(stated.dimension), || {
        format!("the prime of component {number} does not have dimension {}", stated.dimension)
    })?;
    require(primary.dimension()? == prime.dimension()?, || {
        format!("component {number} is not primary to its prime: their dimensions differ")
    })?;
    require(Some(primary.degree()?) == prime.degree()?.checked_mul(stated.multiplicity), || {
        format!("component {number} does not have multiplicity {}", stated.multiplicity)
    })
}
