//! Lengths at a prime P, from fibres over random values of its independent variables.
//!
//! A module with the only minimal prime P is free over a dense open set of those values, of rank
//! its length times the rank of the quotient by P. A fibre there has dimension zero, and none of the
//! embedded components that make the Gröbner basis of the whole module costly.

use fastrand::Rng;

use super::powers::raised;
use crate::{Poly, Result, Scalar, Submodule};

/// The fibres that must agree hold this many random bits for each variable.
const BITS: u32 = 56;
/// In a smaller field too many values are special.
const SMALLEST_FIELD: u32 = 1 << 14;

/// Some submodules and the generators of a prime, each in several fibres.
pub(super) struct Slices(Vec<Slice>);

struct Slice {
    submodules: Vec<Submodule>,
    generators: Vec<Poly>,
    prime_degree: u128,
}

impl Slices {
    /// `None` unless the field is finite and large, and the prime has fibres of dimension zero.
    /// The generators and submodules may have one of its independent variables set to 1.
    pub(super) fn new(
        prime: &Submodule,
        generators: &[Poly],
        submodules: &[Submodule],
    ) -> Result<Option<Self>> {
        let (p, free) =
            (prime.ring().field().characteristic(), prime.leading_module()?.independent_set());
        let bound: Vec<usize> = (0..free.len()).filter(|&v| !free[v]).collect();
        if p < SMALLEST_FIELD || bound.is_empty() || bound.len() == free.len() {
            return Ok(None);
        }
        let ring = prime.ring().standard(bound.len());
        let mut random = Rng::with_seed(ring.seed_for((prime.basis()?, submodules[0].basis()?)));
        let mut slices = Vec::new();
        for _ in 0..BITS.div_ceil(p.ilog2()) {
            let values: Vec<Scalar> = free.iter().map(|_| random.u32(1..p).into()).collect();
            let fibre = |elements: &[Poly]| -> Vec<Poly> {
                elements.iter().filter_map(|f| f.specialized(&ring, &bound, &values)).collect()
            };
            let generators = fibre(generators);
            let points = Submodule::ideal(&ring, generators.clone());
            if points.dimension()? != Some(0) {
                return Ok(None);
            }
            let submodule =
                |whole: &Submodule| Ok(Submodule::new(&ring, whole.rank(), fibre(whole.basis()?)));
            let submodules = submodules.iter().map(submodule).collect::<Result<_>>()?;
            slices.push(Slice { submodules, generators, prime_degree: points.degree()? });
        }
        Ok(Some(Self(slices)))
    }

    /// The length of the quotient by the submodule with this index and powers of the generators.
    /// `None` if the fibres disagree.
    pub(super) fn length(&self, index: usize, exponents: &[u32]) -> Result<Option<u128>> {
        let mut agreed = None;
        for Slice { submodules, generators, prime_degree } in &self.0 {
            let degree =
                submodules[index].with_multiples(&raised(generators, exponents)?).degree()?;
            if *agreed.get_or_insert((degree, *prime_degree)) != (degree, *prime_degree) {
                return Ok(None);
            }
        }
        Ok(agreed.map(|(degree, prime_degree)| degree / prime_degree))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;

    #[test]
    fn a_length_ignores_embedded_components() {
        let ring = Ring::of(32003, "x,y,t");
        let prime = ring.span("x^2-t,y");
        // Away from t = 0 and t = 1 this is (y − x² + t, y³).
        let ideal = ring.span("t*(y-x^2+t),(t-1)*y^3");
        let slices = Slices::new(&prime, prime.basis().unwrap(), &[ideal]).unwrap().unwrap();
        assert_eq!([1, 2, 3, 9].map(|m| slices.length(0, &[m, m]).unwrap().unwrap()), [1, 2, 3, 3]);
        let small = Ring::of(7, "x,t").span("x");
        assert!(
            Slices::new(&small, small.basis().unwrap(), std::slice::from_ref(&small))
                .unwrap()
                .is_none()
        );
    }
}
