//! Runs of a script in which nothing rests on chance.
//!
//! The rings of such a run are [proving](lasker_engine::Ring::proving), which covers all that comes
//! from Gröbner bases. Decompositions and their kin are found outside, and then certified. So a
//! built-in asks for those here, and never of the engine itself.

use std::cell::Cell;

use lasker_engine::{Ambient, Component, Context, Method, Prime, Ring, Submodule, Verdict};

use super::BaseRing;
use crate::error::Outcome;

thread_local! {
    /// Rings are made in many places that know nothing of the run, but all on its thread.
    static IS_PROVING: Cell<bool> = const { Cell::new(false) };
}

/// Does some work in which each script that runs on this thread proves what it computes: its
/// Gröbner bases, and by the certificate its decompositions, primes, hulls and localizations. It
/// stops with an error where no proof is found.
pub fn with_proofs<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_PROVING.set(self.0);
        }
    }
    let _restore = Restore(IS_PROVING.replace(true));
    work()
}

pub(crate) fn is_proving() -> bool {
    IS_PROVING.get()
}

/// A new ring of the engine as this run needs it.
pub(super) fn for_this_run(ring: Ring) -> Ring {
    if is_proving() { ring.proving() } else { ring }
}

/// The engine's decomposing operations in an ambient ring. Answers lie in the ring of their input.
pub(crate) struct Decomposer(Ambient);

impl BaseRing {
    pub(crate) fn decomposer(&self) -> Decomposer {
        Decomposer(self.ambient().unproven())
    }
}

impl Decomposer {
    /// For preimages in the polynomial ring.
    pub(crate) fn plain() -> Self {
        Self(Ambient::default())
    }

    pub(crate) fn components(&self, given: &Submodule, method: Method) -> Outcome<Vec<Component>> {
        let input = given.unproven();
        let mut found = lasker_engine::decompose(&input, &self.0, method)?;
        require(|| lasker_engine::certify(&input, &self.0, &found))?;
        for component in &mut found {
            component.prime = component.prime.to_ring(given.ring());
            component.primary = component.primary.to_ring(given.ring());
        }
        Ok(found)
    }

    /// The minimal primes, and with `has_embedded` the other associated ones too.
    pub(crate) fn primes(&self, given: &Submodule, has_embedded: bool) -> Outcome<Vec<Prime>> {
        let (context, input) = (Context::new(), given.unproven());
        let mut found = match has_embedded {
            true => context.associated_primes(&input, &self.0)?,
            false => context.minimal_primes(&input, &self.0)?,
        };
        require(|| context.certify_primes(&input, &self.0, &found, has_embedded))?;
        found.iter_mut().for_each(|prime| prime.ideal = prime.ideal.to_ring(given.ring()));
        Ok(found)
    }

    pub(crate) fn hull(&self, given: &Submodule, method: Method) -> Outcome<Submodule> {
        let input = given.unproven();
        let found = lasker_engine::hull(&input, &self.0, method)?;
        require(|| lasker_engine::certify_hull(&input, &self.0, &found))?;
        Ok(found.to_ring(given.ring()))
    }

    pub(crate) fn localization(&self, given: &Submodule, at: &Submodule) -> Outcome<Submodule> {
        let (input, at) = (given.unproven(), at.unproven());
        let found = Context::new().localize(&input, &at, &self.0)?;
        require(|| lasker_engine::certify_localization(&input, &at, &self.0, &found))?;
        Ok(found.to_ring(given.ring()))
    }
}

fn require(certify: impl FnOnce() -> Verdict) -> Outcome<()> {
    if is_proving() {
        certify().required()?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use lasker_engine::Field;

    use super::super::Coefficients;
    use super::*;

    #[test]
    fn only_the_rings_of_a_run_with_proofs_are_proving() {
        let is_proving = || {
            let ring = BaseRing::new(Coefficients::prime(Field::Rationals), Vec::new(), Vec::new());
            ring.flat == ring.flat.proving()
        };
        assert_eq!([is_proving(), with_proofs(is_proving), is_proving()], [false, true, false]);
    }
}
