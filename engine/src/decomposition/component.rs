//! One component of a decomposition, with its invariants.

use crate::{Prime, Submodule};

/// One component of a minimal primary decomposition of A ⊆ F. Its generators leave out the
/// relations of the [`Ambient`](crate::Ambient) ring.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// The associated prime P.
    pub prime: Submodule,
    /// A submodule that is primary to it. It is unique unless the prime is embedded.
    pub primary: Submodule,
    /// The Krull dimension of the ambient ring modulo the prime.
    pub dimension: usize,
    /// The degree of the prime; under a local ordering, its multiplicity at the origin. It is 0
    /// where [`Self::known_degree`] is `None`.
    pub degree: u128,
    /// The length, at the prime, of the quotient by the primary submodule. For an embedded prime it
    /// depends on which component was chosen.
    pub multiplicity: u128,
    /// The length, at the prime, of (A : P^∞)/A. It depends on no choice, and equals
    /// `multiplicity` if the prime is isolated.
    pub length_multiplicity: u128,
    /// The indices of the other components whose primes lie inside this one's.
    pub contains: Vec<usize>,
}

impl Component {
    /// Whether the prime contains another associated prime.
    pub fn is_embedded(&self) -> bool {
        !self.contains.is_empty()
    }

    /// The degree, unless it alone would have needed a large Gröbner basis. That happens only for
    /// [solved variables](crate::Strategy::SolvedVariables), and does not depend on timing.
    pub fn known_degree(&self) -> Option<u128> {
        (self.degree > 0).then_some(self.degree)
    }

    /// An isolated component that is its own prime.
    pub(super) fn of_prime(prime: Submodule, dimension: usize, degree: u128) -> Self {
        Self {
            primary: prime.clone(),
            prime,
            dimension,
            degree,
            multiplicity: 1,
            length_multiplicity: 1,
            contains: Vec::new(),
        }
    }

    /// The isolated component with this prime, and another primary submodule.
    pub(super) fn with_primary(self, primary: Submodule, multiplicity: u128) -> Self {
        Self { primary, multiplicity, length_multiplicity: multiplicity, ..self }
    }

    pub(super) fn to_prime(&self) -> Prime {
        let is_embedded = self.is_embedded();
        Prime { ideal: self.prime.clone(), dimension: self.dimension, is_embedded }
    }

    /// For the only component of `given`: takes its generators where they are shorter than a basis.
    pub(super) fn prefer_generators_of(&mut self, given: &Submodule) {
        if given.ring().is_global() && given.size() < self.primary.size() {
            self.primary = given.respanned_in(given.ring());
            if given.rank() == 1 && self.multiplicity == 1 {
                self.prime = self.primary.clone();
            }
        }
    }
}

/// Puts components into the order of `key`, which must leave the dimensions falling.
pub(super) fn sort_by_key<K: Ord>(components: &mut Vec<Component>, key: impl Fn(&Component) -> K) {
    let mut order: Vec<usize> = (0..components.len()).collect();
    order.sort_by_cached_key(|&index| key(&components[index]));
    let moved = |&index: &usize| {
        let inside = &components[index].contains;
        let contains = (0..order.len()).filter(|&new| inside.contains(&order[new])).collect();
        Component { contains, ..components[index].clone() }
    };
    *components = order.iter().map(moved).collect();
}
