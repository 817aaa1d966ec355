//! Lifts the factors modulo a prime to factors modulo its powers, each by Newton's iteration.

use dashu_base::BitTest;
use dashu_int::IBig;
use rayon::prelude::*;

use super::{reduce, symmetric};
use crate::PrimeField;
use crate::factoring::dense;

/// A thread takes at least so many coefficients of f, summed over its factors.
const COEFFICIENTS_A_THREAD: usize = 512;

pub(super) struct Lifting<'a> {
    f: &'a [IBig],
    prime: IBig,
    exponent: usize,
    /// The prime to the exponent.
    pub(super) modulus: IBig,
    /// Monic.
    pub(super) factors: Vec<Vec<IBig>>,
    /// For each factor g, the inverse of f/g modulo g, to at least half of the precision.
    inverses: Vec<Vec<IBig>>,
}

impl<'a> Lifting<'a> {
    /// For a prime modulo which `f` is squarefree and keeps its degree.
    pub(super) fn new(f: &'a [IBig], field: PrimeField) -> Self {
        let image = reduce(field, f);
        let widen = |a: &[u32]| a.iter().map(|&c| IBig::from(c)).collect::<Vec<_>>();
        let lift = |factor: &Vec<u32>| {
            let inverse = dense::inverse_mod(field, &dense::div(field, &image, factor), factor);
            (widen(factor), widen(&inverse.expect("the image is squarefree")))
        };
        let (factors, inverses) = dense::factor_squarefree(field, &image).iter().map(lift).unzip();
        let prime = IBig::from(field.modulus());
        Self { f, modulus: prime.clone(), prime, exponent: 1, factors, inverses }
    }

    /// Lifts until the modulus has at least this many bits.
    pub(super) fn raise_to(&mut self, bits: usize) {
        let target = bits.div_ceil(self.prime.bit_len() - 1);
        let halves = std::iter::successors(Some(target), |&e| (e > 1).then(|| e.div_ceil(2)));
        let steps: Vec<usize> = halves.take_while(|&e| e > self.exponent).collect();
        for exponent in steps.into_iter().rev() {
            self.step(exponent);
        }
    }

    /// If f = q·g + r, then g + (r/q mod g) divides f to twice the precision.
    fn step(&mut self, exponent: usize) {
        let (old, new) = (&self.modulus, self.prime.pow(exponent));
        let (f, share) = (self.f, self.factors_a_thread());
        let pairs = self.factors.par_iter_mut().zip(&mut self.inverses).with_min_len(share);
        pairs.for_each(|(factor, inverse)| {
            // The remainder by g² tells both r and q modulo g, in one long division.
            let short = div_rem(f.to_vec(), &mul(factor, factor, &new), &new).1;
            let (cofactor, rest) = div_rem(short, factor, &new);
            let product = |a: &[IBig], b: &[IBig]| div_rem(mul(a, b, old), factor, old).1;
            let mut defect = product(inverse, &cofactor);
            defect.iter_mut().for_each(|c| *c = -&*c);
            defect[0] += 2;
            *inverse = product(inverse, &defect);
            let error: Vec<IBig> = rest.into_iter().map(|c| c / old).collect();
            let correction = product(&error, inverse);
            factor.iter_mut().zip(correction).for_each(|(c, digit)| *c += digit * old);
        });
        (self.modulus, self.exponent) = (new, exponent);
    }

    fn factors_a_thread(&self) -> usize {
        COEFFICIENTS_A_THREAD.div_ceil(self.f.len())
    }

    /// f·g'/g for each factor g.
    pub(super) fn logarithmic_derivatives(&self) -> Vec<Vec<IBig>> {
        let of = |factor: &Vec<IBig>| {
            let derivative: Vec<IBig> = (1..factor.len()).map(|k| &factor[k] * k).collect();
            mul(&div_rem(self.f.to_vec(), factor, &self.modulus).0, &derivative, &self.modulus)
        };
        self.factors.par_iter().with_min_len(self.factors_a_thread()).map(of).collect()
    }
}

/// The product of two lists of coefficients, neither of them empty.
pub(super) fn mul(a: &[IBig], b: &[IBig], modulus: &IBig) -> Vec<IBig> {
    let mut product = vec![IBig::ZERO; a.len() + b.len() - 1];
    for (shift, factor) in a.iter().enumerate() {
        product[shift..].iter_mut().zip(b).for_each(|(entry, c)| *entry += factor * c);
    }
    product.into_iter().map(|c| symmetric(c, modulus)).collect()
}

/// The quotient and the remainder by a monic polynomial.
fn div_rem(mut a: Vec<IBig>, b: &[IBig], modulus: &IBig) -> (Vec<IBig>, Vec<IBig>) {
    let degree = b.len() - 1;
    a.resize(a.len().max(degree), IBig::ZERO);
    for top in (0..a.len()).rev() {
        let factor = symmetric(std::mem::take(&mut a[top]), modulus);
        if top >= degree {
            a[top - degree..top].iter_mut().zip(b).for_each(|(entry, c)| *entry -= &factor * c);
        }
        a[top] = factor;
    }
    (a.split_off(degree), a)
}
