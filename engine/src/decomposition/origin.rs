//! The strategy for a local ring in which the origin is an isolated point of the support.
//!
//! The submodule A is then its own component, and only its length is asked for. Adding the N-th
//! powers of the variables cuts away all other points, which are never split. By Nakayama's lemma
//! the sum is A at the origin once it holds the powers below N too. One prime shows that.

use super::{Ambient, Component};
use crate::{Field, MAX_EXPONENT, Poly, Result, Submodule};

/// The component at the origin, modulo a prime.
pub(crate) struct IsolatedPoint {
    /// The powers of the variables with this exponent lie in it.
    exponent: u32,
    modular: Submodule,
}

impl IsolatedPoint {
    /// `None` unless the ring is local, has no parameters, and the whole support is finite.
    pub(crate) fn find(given: &Submodule, ambient: &Ambient) -> Result<Option<Self>> {
        let (ring, rank) = (given.ring(), given.rank());
        if ambient.parameters > 0 || ring.is_global() || !ambient.is_local(ring) {
            return Ok(None);
        }
        let whole = ambient.with_relations(given);
        let generators = whole.generators();
        if generators.len() + 1 < ring.variable_count() + rank {
            return Ok(None);
        }
        let _span = tracing::info_span!("isolated point").entered();
        let mut primes = ring.primes_for(&generators);
        let image = loop {
            let field = Field::Prime(primes.for_field(ring.field()));
            if let Some(image) = whole.generators_modulo(&whole.ring().with_field(field)) {
                break image;
            }
        };
        if image.dimension()? > Some(0) {
            return Ok(None);
        }
        let degree = generators.iter().map(Poly::degree).max().unwrap_or(0);
        let mut exponent = (degree + degree / 2).min(u64::from(MAX_EXPONENT) - 1) as u32;
        loop {
            let modular = image.with(powers(&image, exponent.saturating_add(1))?);
            if !modular.memberships(&powers(&image, exponent)?)?.contains(&false) {
                return Ok(Some(Self { exponent, modular }));
            }
            exponent = exponent.saturating_add(exponent.div_ceil(2));
        }
    }

    /// The length of the quotient at the origin. Over the rationals it is no larger than this.
    pub(crate) fn length(&self) -> Result<u128> {
        self.modular.degree()
    }

    /// A submodule under the standard ordering, with the powers that cut out the origin added.
    pub(crate) fn cut_from(&self, submodule: &Submodule) -> Result<Submodule> {
        Ok(submodule.with(powers(submodule, self.exponent)?))
    }

    pub(super) fn components(
        &self,
        given: &Submodule,
        ambient: &Ambient,
    ) -> Result<Vec<Component>> {
        let (ring, rank, length) = (given.ring(), given.rank(), self.length()?);
        if length == 0 {
            return Ok(Vec::new());
        }
        let variables: Vec<Poly> = (0..ring.variable_count()).map(|v| ring.variable(v)).collect();
        let point = Component::of_prime(ambient.listed(&variables, 1, ring)?, 0, 1);
        let primary = if self.modular.basis()?.iter().map(Poly::len).sum::<usize>() > given.size() {
            given.clone()
        } else if ring.field() == Field::Rationals {
            ambient.image(&self.cut_from(&ambient.with_relations(given))?, ring)?
        } else {
            ambient.listed(self.modular.basis()?, rank, ring)?
        };
        Ok(vec![point.with_primary(primary, length)])
    }
}

/// A power of each variable, at each position of the free module around a submodule.
fn powers(submodule: &Submodule, exponent: u32) -> Result<Vec<Poly>> {
    let mut powers = Vec::new();
    for variable in 0..submodule.ring().variable_count() {
        let power = submodule.ring().variable(variable).pow(exponent)?;
        powers.extend((0..submodule.rank()).map(|position| power.shifted(position)));
    }
    Ok(powers)
}
