//! Rings in which whole computations are proven, for those who must vouch for their input too.

use super::Verdict;
use crate::{Ambient, Component, Context, Error, Result, Ring, Submodule};

impl Ring {
    /// The same ring, in which each Gröbner basis and normal form is proven, and so all that is
    /// computed from those. Decompositions are not: they must be found in the ring that
    /// [`Submodule::unproven`] leads to, and then be certified.
    pub fn proving(&self) -> Self {
        self.with_proofs(true)
    }
}

impl Submodule {
    /// The same submodule outside a [proving ring](Ring::proving).
    pub fn unproven(&self) -> Self {
        match self.ring().is_proving() {
            true => self.respanned_in(&self.ring().with_proofs(false)),
            false => self.clone(),
        }
    }
}

impl Ambient {
    /// The same outside a [proving ring](Ring::proving).
    pub fn unproven(&self) -> Self {
        let mut ambient = self.clone();
        for relation in ambient.relations.iter_mut().chain(&mut ambient.minimal_polynomial) {
            *relation = relation.to_ring(&relation.ring().with_proofs(false));
        }
        ambient
    }
}

impl Verdict {
    /// Anything but a proof as an error.
    pub fn required(self) -> Result<()> {
        match self {
            Self::Certified => Ok(()),
            Self::Failed(how) => Err(Error::Invalid(format!(
                "an answer failed its certificate, which is a bug in Lasker: {how}"
            ))),
            Self::Unfinished(why) => Err(Error::Invalid(format!("not certified: {why}"))),
        }
    }
}

impl Context {
    /// A decomposition, which in a proving ring is certified. It lies in the ring of the input.
    pub(crate) fn proven_if_asked(
        &self,
        input: &Submodule,
        ambient: &Ambient,
    ) -> Result<Vec<Component>> {
        let (ring, input, ambient) = (input.ring(), input.unproven(), ambient.unproven());
        let mut components = self.decompose(&input, &ambient)?;
        if ring.is_proving() {
            self.certify(&input, &ambient, &components).required()?;
        }
        for component in &mut components {
            component.prime = component.prime.to_ring(ring);
            component.primary = component.primary.to_ring(ring);
        }
        Ok(components)
    }
}
