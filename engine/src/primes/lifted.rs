//! Polynomials over the rationals from their monic images modulo primes.

use crate::coefficients::{Fractions, Primes, lift};
use crate::{Poly, PrimeField, Ring, Scalar};

/// The primitive polynomials of `ring` whose images `image` computes, given those at a `first`
/// prime. `None` if other primes keep giving other monomials.
pub(crate) fn lift_polynomials(
    ring: &Ring,
    primes: &mut Primes,
    (field, first): (PrimeField, Vec<Poly>),
    image: impl Fn(PrimeField) -> Option<Vec<Poly>> + Sync,
) -> Option<Vec<Poly>> {
    let residues = |images: &[Poly], field| -> Option<Vec<Vec<u32>>> {
        images.iter().map(|g| g.coefficients.iter().map(|c| c.residue(field)).collect()).collect()
    };
    let like_first = |field, _| {
        let images = image(field)?;
        let is_alike = images.iter().map(|g| &g.monomials).eq(first.iter().map(|g| &g.monomials));
        residues(&images, field).filter(|_| is_alike)
    };
    let lifted = lift(primes, (field, residues(&first, field)?), like_first)?;
    let rational = |(g, monic): (Poly, Fractions)| Poly {
        ring: ring.clone(),
        monomials: g.monomials,
        coefficients: monic.numerators.into_iter().map(Scalar::from).collect(),
    };
    Some(first.into_iter().zip(lifted).map(rational).collect())
}
