//! Reduction modulo a prime that keeps the leading monomials of a proven Gröbner basis.
//!
//! The standard monomials are then a basis of F/A over the integers localized at p, and so F/A is
//! a flat family, and so is its projective closure. A relation over the rationals, scaled to be
//! primitive, stays one modulo p. Hence each of these passes from the fibre at p to the rationals:
//! that an element lies outside, that a map is injective, that there is no zero divisor, and that
//! there is no submodule of lower dimension.

use crate::{Field, Result, Submodule};

/// The images of some submodules modulo one prime, which `seed` chooses. In positive
/// characteristic they are their own images.
pub(super) fn reductions(submodules: &[&Submodule], seed: u64) -> Result<Vec<Submodule>> {
    if submodules.iter().all(|submodule| submodule.ring().field() != Field::Rationals) {
        return Ok(submodules.iter().map(|&submodule| submodule.clone()).collect());
    }
    let bases = submodules.iter().map(|submodule| submodule.basis()).collect::<Result<Vec<_>>>()?;
    let mut primes = submodules[0].ring().primes_for((seed, &bases));
    loop {
        let ring = submodules[0].ring().with_field(Field::Prime(primes.draw()));
        let images = submodules.iter().map(|submodule| submodule.modulo(&ring));
        if let Some(images) = images.collect::<Result<_>>()? {
            return Ok(images);
        }
    }
}
