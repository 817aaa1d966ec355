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
mod wiedemann;

use rayon::prelude::*;

use crate::{Ambient, Component, Error, Method, Ring, Submodule, decompose};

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
    verdict(prove(input, ambient, components).map(drop))
}

/// Checks that `hull` is the intersection of the components of top dimension, by way of a
/// decomposition that it finds and proves.
pub fn certify_hull(input: &Submodule, ambient: &Ambient, hull: &Submodule) -> Verdict {
    verdict(top_claims(input, ambient).and_then(|top| check_meet(hull, ambient, &top)))
}

/// Checks that `localization` is that of `input` at the ideal `at`, by way of decompositions of both.
pub fn certify_localization(
    input: &Submodule,
    at: &Submodule,
    ambient: &Ambient,
    localization: &Submodule,
) -> Verdict {
    verdict(top_claims(at, ambient).and_then(|centres| {
        let mut kept = Vec::new();
        for claim in prove(input, ambient, &decompose(input, ambient, Method::Auto)?)? {
            let holds = |centre: &Claim| centre.prime.includes(&claim.prime);
            if centres.iter().map(holds).collect::<crate::Result<Vec<_>>>()?.contains(&true) {
                kept.push(claim);
            }
        }
        check_meet(localization, ambient, &kept)
    }))
}

fn verdict(check: Check) -> Verdict {
    match check {
        Ok(()) => Verdict::Certified,
        Err(Flaw::Wrong(reason)) => Verdict::Failed(reason),
        Err(Flaw::Open(reason)) => Verdict::Unfinished(reason),
    }
}

/// The proven components of top dimension.
fn top_claims(input: &Submodule, ambient: &Ambient) -> Check<Vec<Claim>> {
    let components = decompose(input, ambient, Method::Auto)?;
    let top = components.iter().map(|component| component.dimension).max();
    let pairs = prove(input, ambient, &components)?.into_iter().zip(&components);
    Ok(pairs.filter(|(_, stated)| Some(stated.dimension) == top).map(|(claim, _)| claim).collect())
}

/// The answer is the intersection of these proven components.
fn check_meet(answer: &Submodule, ambient: &Ambient, claims: &[Claim]) -> Check {
    let preimage = exact_preimage(answer, ambient)?;
    for Claim { number, primary, .. } in claims {
        require(primary.includes(&preimage)?, || {
            format!("the answer does not lie in component {number}")
        })?;
    }
    intersection::check_complete(&preimage, claims, ambient, &answer.ring().with_proofs(true))
        .map_err(|flaw| match flaw {
            Flaw::Wrong(_) => Flaw::Wrong("the answer is smaller than it must be".into()),
            open => open,
        })
}

/// Only the generators go over, so no basis that the finder computed is believed.
fn exact_preimage(submodule: &Submodule, ambient: &Ambient) -> crate::Result<Submodule> {
    let ring = submodule.ring().with_proofs(true);
    let generators = submodule.generators().into_iter().map(|generator| generator.to_ring(&ring));
    ambient.preimage(&Submodule::new(&ring, submodule.rank(), generators))
}

fn prove(input: &Submodule, ambient: &Ambient, components: &[Component]) -> Check<Vec<Claim>> {
    let ring = input.ring().with_proofs(true);
    let exact = |submodule: &Submodule| exact_preimage(submodule, ambient);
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
    gravest(checks).map(|_| claims)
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
