//! The Gröbner basis of the kernel of a map into a finite algebra, by the linear algebra of Faugère,
//! Gianni, Lazard and Mora (1993).

use std::collections::BTreeMap;

use super::echelon::Echelon;
use crate::factoring::dense;
use crate::polynomials::monomial::divides;
use crate::{Poly, PolyBuilder, PrimeField, Result, Ring, Submodule};

/// The kernel of the map that sends variable `i` to `images[i]` modulo `modulus`.
pub(super) fn kernel(
    ring: &Ring,
    field: PrimeField,
    images: &[Vec<u32>],
    modulus: &[u32],
) -> Submodule {
    let reduce = |f: Vec<u32>| dense::div_rem(field, &dense::trimmed(f), modulus).1;
    let images: Vec<Vec<u32>> = images.iter().cloned().map(reduce).collect();
    let times = |variable: usize, f: &[u32]| Ok(reduce(dense::mul(field, &images[variable], f)));
    let basis = kernel_basis(ring, field, modulus.len() - 1, times).expect("`times` cannot fail");
    Submodule::from_basis(ring, 1, basis)
}

/// The reduced basis of the kernel of a map into an algebra of this dimension, whose first basis
/// element is 1. `times` multiplies coordinates there by the image of a variable.
pub(super) fn kernel_basis(
    ring: &Ring,
    field: PrimeField,
    dimension: usize,
    times: impl Fn(usize, &[u32]) -> Result<Vec<u32>>,
) -> Result<Vec<Poly>> {
    let variables: Vec<Poly> =
        (0..ring.variable_count()).map(|variable| ring.variable(variable)).collect();
    let (mut basis, mut standard) = (Vec::<Poly>::new(), Vec::<(Poly, Vec<u32>)>::new());
    let mut echelon = Echelon::new(field);
    // Each waiting monomial is a variable times a standard monomial.
    let mut waiting: BTreeMap<Poly, Option<(usize, usize)>> = BTreeMap::from([(ring.one(), None)]);
    while let Some((monomial, origin)) = waiting.pop_first() {
        let exponents = monomial.term(0).exponents;
        if basis.iter().any(|g| divides(g.term(0).exponents, exponents)) {
            continue;
        }
        let image = origin.map_or(Ok(vec![1]), |(v, parent)| times(v, &standard[parent].1))?;
        let mut vector = image.clone();
        vector.resize(dimension, 0);
        if let Some(relation) = echelon.insert(&vector) {
            let mut builder = PolyBuilder::new(ring);
            let monomials = std::iter::once(&monomial).chain(standard.iter().rev().map(|(m, _)| m));
            for (monomial, &coefficient) in monomials.zip(relation.iter().rev()) {
                builder.push(coefficient.into(), 0, monomial.term(0).exponents);
            }
            basis.push(builder.finish());
        } else {
            for (index, variable) in variables.iter().enumerate() {
                waiting.insert(&monomial * variable, Some((index, standard.len())));
            }
            standard.push((monomial, image));
        }
    }
    Ok(basis)
}
