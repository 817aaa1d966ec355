//! Primary decomposition, primes, equidimensional hull and localization of a submodule.
//!
//! Each operation first looks at the raw generators for a [`Strategy`](crate::Strategy) that needs
//! no Gröbner basis of the whole input, and otherwise takes the general one.

mod ambient;
mod component;
mod factored;
mod general;
mod graphs;
mod lengths;
mod levels;
#[cfg(test)]
mod levels_tests;
mod news;
mod origin;
mod places;
mod polygon;
mod powers;
mod sections;
mod solved;
#[cfg(test)]
mod strategy_tests;
mod task;
#[cfg(test)]
mod tests;
mod triangular;
mod view;

pub use ambient::Ambient;
pub use component::Component;
pub(crate) use origin::IsolatedPoint;
pub(crate) use places::Places;
pub(crate) use solved::{Plan, Solved};

use self::task::{Goal, Task};
use crate::{Context, Method, Prime, Result, Submodule};

impl Context {
    /// A minimal primary decomposition, by falling dimension. The whole free module has no
    /// components.
    pub fn decompose(&self, submodule: &Submodule, ambient: &Ambient) -> Result<Vec<Component>> {
        let _span = tracing::info_span!("decompose").entered();
        self.components(submodule, ambient, Goal::Components)
    }

    /// The minimal primes of the quotient by a submodule, by falling dimension. They cost far less
    /// than a decomposition.
    pub fn minimal_primes(&self, submodule: &Submodule, ambient: &Ambient) -> Result<Vec<Prime>> {
        let _span = tracing::info_span!("primes").entered();
        let found = self.components(submodule, ambient, Goal::MinimalPrimes)?;
        Ok(found.iter().map(Component::to_prime).collect())
    }

    /// All associated primes of the quotient by a submodule, by falling dimension.
    pub fn associated_primes(
        &self,
        submodule: &Submodule,
        ambient: &Ambient,
    ) -> Result<Vec<Prime>> {
        Ok(self.decompose(submodule, ambient)?.iter().map(Component::to_prime).collect())
    }

    /// The intersection of the components of the largest dimension.
    pub fn hull(&self, submodule: &Submodule, ambient: &Ambient) -> Result<Submodule> {
        let _span = tracing::info_span!("hull").entered();
        let hull = Task::new(self, &self.limiting(submodule), ambient).hull()?;
        Ok(hull.respanned_in(submodule.ring()))
    }

    /// The intersection of the components whose primes lie inside a prime of `at` of the largest
    /// dimension; the whole free module if there is none. `at` is any proper ideal of the same ring.
    pub fn localize(
        &self,
        submodule: &Submodule,
        at: &Submodule,
        ambient: &Ambient,
    ) -> Result<Submodule> {
        let _span = tracing::info_span!("localize").entered();
        let (given, at) = (self.limiting(submodule), self.limiting(at));
        Ok(Task::new(self, &given, ambient).localize(&at)?.respanned_in(submodule.ring()))
    }

    fn components(
        &self,
        submodule: &Submodule,
        ambient: &Ambient,
        goal: Goal,
    ) -> Result<Vec<Component>> {
        let mut components =
            Task::new(self, &self.limiting(submodule), ambient).components(goal)?;
        for component in &mut components {
            component.prime = component.prime.respanned_in(submodule.ring());
            component.primary = component.primary.respanned_in(submodule.ring());
        }
        debug_assert!(components.is_sorted_by(|a, b| a.dimension >= b.dimension));
        Ok(components)
    }
}

/// [`Context::decompose`] by a method, with the degree of every prime and, under a global ordering,
/// with graded Gröbner bases as generators, however long that takes.
pub fn decompose(
    submodule: &Submodule,
    ambient: &Ambient,
    method: Method,
) -> Result<Vec<Component>> {
    let mut components = Context::new().with_method(method).decompose(submodule, ambient)?;
    for component in &mut components {
        let is_prime =
            submodule.rank() == 1 && component.primary.generators() == component.prime.generators();
        component.prime = ambient.spanned_by_basis(&component.prime)?;
        component.primary = match is_prime {
            true => component.prime.clone(),
            false => ambient.spanned_by_basis(&component.primary)?,
        };
        if component.known_degree().is_none() {
            component.degree =
                ambient.degree(&ambient.preimage(&component.prime)?, submodule.ring())?;
        }
    }
    Ok(components)
}

/// [`Context::hull`] by a method, with generators as for [`decompose`].
pub fn hull(submodule: &Submodule, ambient: &Ambient, method: Method) -> Result<Submodule> {
    ambient.spanned_by_basis(&Context::new().with_method(method).hull(submodule, ambient)?)
}

/// [`Context::localize`] by a method, with generators as for [`decompose`].
pub fn localize(
    submodule: &Submodule,
    at: &Submodule,
    ambient: &Ambient,
    method: Method,
) -> Result<Submodule> {
    ambient.spanned_by_basis(&Context::new().with_method(method).localize(submodule, at, ambient)?)
}
