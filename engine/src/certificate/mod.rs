//! A proof that a primary decomposition is right, from its generators alone.
//!
//! Every Gröbner basis and every division here is proven (see [`Ring::with_proofs`]). A prime is
//! used only where the statement modulo *any* prime implies the one over the rationals, and a
//! random choice only to find a witness that is then checked. So luck affects the time alone.
//!
//! [`Ring::with_proofs`]: crate::Ring::with_proofs

mod bezout;
mod check;
mod claim;
mod embedded;
mod fibres;
mod filtration;
mod guess;
mod intersection;
mod primality;
mod primary;
mod proving;
mod reduction;
mod sections;
mod structure;
#[cfg(test)]
mod tests;
mod wiedemann;

use rayon::prelude::*;
use tracing::info_span;

pub use self::check::Verdict;
use self::check::{Check, Flaw, gravest, require};
use self::claim::{Claim, exact, have_same_generators};
use crate::{Ambient, Component, Context, Prime, Submodule};

impl Context {
    /// Checks that the components intersect to `input`, that each is primary to its prime, that
    /// each prime is prime and that none is redundant; also every number and inclusion they state.
    pub fn certify(
        &self,
        input: &Submodule,
        ambient: &Ambient,
        components: &[Component],
    ) -> Verdict {
        self.judge(|prover| prover.prove(&exact(&self.limiting(input)), ambient, components))
    }

    /// Checks that these are the minimal primes, or with `and_embedded` all associated primes, by
    /// way of a decomposition that it finds and proves.
    pub fn certify_primes(
        &self,
        input: &Submodule,
        ambient: &Ambient,
        primes: &[Prime],
        and_embedded: bool,
    ) -> Verdict {
        self.judge(|prover| {
            let mut missing = prover.proven_components(input, ambient)?;
            missing.retain(|component| and_embedded || !component.is_embedded());
            for (stated, number) in primes.iter().zip(1..) {
                let index = claim::position_of(stated, &missing, ambient)?;
                let unknown = || Flaw::Wrong(format!("prime {number} is not one of the input's"));
                missing.remove(index.ok_or_else(unknown)?);
            }
            require(missing.is_empty(), || "a prime is missing".into())
        })
    }

    /// Checks that `hull` is the intersection of the components of top dimension, by way of a
    /// decomposition that it finds and proves.
    pub fn certify_hull(&self, input: &Submodule, ambient: &Ambient, hull: &Submodule) -> Verdict {
        self.judge(|prover| {
            let top = top_dimensional(prover.proven_components(input, ambient)?);
            prover.prove_meet(&exact(&self.limiting(hull)), ambient, &top)
        })
    }

    /// Checks that `localization` is that of `input` at the ideal `at`, by way of decompositions
    /// of both.
    pub fn certify_localization(
        &self,
        input: &Submodule,
        at: &Submodule,
        ambient: &Ambient,
        localization: &Submodule,
    ) -> Verdict {
        self.judge(|prover| {
            let mut centres = Vec::new();
            for Component { prime, .. } in top_dimensional(prover.proven_components(at, ambient)?) {
                centres.push((ambient.preimage(&exact(&self.limiting(&prime)))?, prime));
            }
            let mut kept = Vec::new();
            for component in prover.proven_components(input, ambient)? {
                let prime = exact(&component.prime).standard();
                let mut is_inside = false;
                for (centre, listed) in &centres {
                    is_inside = is_inside
                        || have_same_generators(listed, &component.prime)
                        || centre.includes(&prime)?;
                }
                if is_inside {
                    kept.push(component);
                }
            }
            prover.prove_meet(&exact(&self.limiting(localization)), ambient, &kept)
        })
    }

    fn judge(&self, prove: impl FnOnce(Prover<'_>) -> Check) -> Verdict {
        let _span = info_span!("certify").entered();
        Verdict::of(prove(Prover(&self.unobserved())))
    }
}

/// [`Context::certify`] with no limits.
pub fn certify(input: &Submodule, ambient: &Ambient, components: &[Component]) -> Verdict {
    Context::new().certify(input, ambient, components)
}

/// [`Context::certify_hull`] with no limits.
pub fn certify_hull(input: &Submodule, ambient: &Ambient, hull: &Submodule) -> Verdict {
    Context::new().certify_hull(input, ambient, hull)
}

/// [`Context::certify_localization`] with no limits.
pub fn certify_localization(
    input: &Submodule,
    at: &Submodule,
    ambient: &Ambient,
    localization: &Submodule,
) -> Verdict {
    Context::new().certify_localization(input, at, ambient, localization)
}

fn top_dimensional(mut components: Vec<Component>) -> Vec<Component> {
    let top = components.iter().map(|component| component.dimension).max();
    components.retain(|component| Some(component.dimension) == top);
    components
}

/// The input or the answer that it is given lies in a proving ring.
#[derive(Clone, Copy)]
struct Prover<'a>(&'a Context);

impl Prover<'_> {
    fn proven_components(self, input: &Submodule, ambient: &Ambient) -> Check<Vec<Component>> {
        let components = self.0.decompose(input, ambient)?;
        self.prove(&exact(&self.0.limiting(input)), ambient, &components)?;
        Ok(components)
    }

    fn prove(self, input: &Submodule, ambient: &Ambient, components: &[Component]) -> Check {
        debug_assert!(input.ring().is_proving());
        for (component, number) in components.iter().zip(1..) {
            claim::check_form(number, component, input.rank())?;
        }
        if self.prove_by_structure(input, ambient, components)? {
            return Ok(());
        }
        let (ring, whole) = (input.ring(), ambient.preimage(input)?);
        let claims = info_span!("bases and numbers").in_scope(|| {
            let claim = |(index, component): (usize, &Component)| {
                let claim = Claim::new(index + 1, component, ambient, (input, &whole))?;
                claim.check_numbers(component, ambient, ring)?;
                require(claim.primary.includes(&whole)?, || {
                    format!("component {} does not contain the input", claim.number)
                })?;
                Ok(claim)
            };
            gravest(components.par_iter().enumerate().map(claim).collect())
        })?;
        let primaries = info_span!("primary and prime")
            .in_scope(|| gravest(claims.par_iter().map(primary::check).collect()));
        if matches!(primaries, Err(Flaw::Wrong(_))) {
            return primaries.map(drop);
        }
        let together = embedded::check_together(&whole, (&claims, components), (ambient, ring));
        gravest(vec![primaries.map(drop), together]).map(drop)
    }

    /// The answer is the intersection of these proven components.
    fn prove_meet(self, answer: &Submodule, ambient: &Ambient, components: &[Component]) -> Check {
        if let [only] = components
            && have_same_generators(&only.primary, answer)
        {
            return Ok(());
        }
        if let Some((solved, reduced)) = self.without_solved(answer, ambient, components)? {
            return self.prove_meet(solved.rest(), solved.ambient(), &reduced);
        }
        let (preimage, mut claims) = (ambient.preimage(answer)?, Vec::new());
        for (component, number) in components.iter().zip(1..) {
            let claim = Claim::new(number, component, ambient, (answer, &preimage))?;
            require(claim.primary.includes(&preimage)?, || {
                format!("the answer does not lie in component {number}")
            })?;
            claims.push(claim);
        }
        match intersection::check_complete(&preimage, &claims, ambient, answer.ring()) {
            Err(Flaw::Wrong(_)) => Err(Flaw::Wrong("the answer is smaller than it must be".into())),
            other => other.map(drop),
        }
    }
}
