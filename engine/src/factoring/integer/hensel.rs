//! Lifts the factors modulo a prime to factors modulo its powers, each by Newton's iteration.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::{reduce, symmetric};
use crate::PrimeField;
use crate::factoring::dense;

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
        for (factor, inverse) in self.factors.iter_mut().zip(&mut self.inverses) {
            let (cofactor, rest) = div_rem(self.f.to_vec(), factor, &new);
            let product = |a: &[IBig], b: &[IBig]| div_rem(mul(a, b, old), factor, old).1;
            let mut defect = product(inverse, &div_rem(cofactor, factor, old).1);
            defect.iter_mut().for_each(|c| *c = -&*c);
            defect[0] += 2;
            *inverse = product(inverse, &defect);
            let error: Vec<IBig> = rest.into_iter().map(|c| c / old).collect();
            let correction = product(&error, inverse);
            factor.iter_mut().zip(correction).for_each(|(c, digit)| *c += digit * old);
        }
        (self.modulus, self.exponent) = (new, exponent);
    }

    /// f·g'/g for each factor g.
    pub(super) fn logarithmic_derivatives(&self) -> Vec<Vec<IBig>> {
        let of = |factor: &Vec<IBig>| {
            let derivative: Vec<IBig> = (1..factor.len()).map(|k| &factor[k] * k).collect();
            mul(&div_rem(self.f.to_vec(), factor, &self.modulus).0, &derivative, &self.modulus)
        };
        self.factors.iter().map(of).collect()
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
