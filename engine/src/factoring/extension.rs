//! Extensions of a prime field, for when it has too few points to evaluate at.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::dense;
use super::finite_field::FiniteField;
use crate::PrimeField;

/// The largest field that computes by tables of logarithms.
const LARGEST_TABLE: u64 = 1 << 17;
const LARGEST_DEGREE: usize = 32;

/// The field to work in.
pub(super) enum WorkingField {
    Prime(PrimeField),
    Extension(Arc<Extension>),
}

impl WorkingField {
    /// The fields for successive attempts, without end. A larger one is slower, but a random point
    /// of it is less often unlucky.
    pub(super) fn attempts(base: PrimeField, needs_points: bool) -> impl Iterator<Item = Self> {
        let first = if needs_points { 1 << 8 } else { 0 };
        let sizes = [first, first, 1 << 13, 1 << 13, 1 << 13].into_iter();
        sizes.chain(std::iter::repeat(1 << 30)).map(move |size| {
            if base.size() >= size {
                Self::Prime(base)
            } else {
                Self::Extension(Extension::of_size(base, size))
            }
        })
    }
}

/// F_p[t] modulo an irreducible polynomial.
///
/// With tables, an element other than zero is 1 plus its logarithm. Without, it is the
/// coefficients of a polynomial in t, packed into a word.
pub(super) struct Extension {
    base: PrimeField,
    /// Monic.
    modulus: Vec<u32>,
    /// The number of bits of a packed coefficient.
    width: u32,
    size: u64,
    tables: Option<Tables>,
}

struct Tables {
    /// Zech's logarithms: for each element, the element plus one.
    successors: Vec<u32>,
    /// The element for each residue.
    residues: Vec<u32>,
}

impl Extension {
    /// The smallest extension with at least `size` elements. Each is built once.
    fn of_size(base: PrimeField, size: u64) -> Arc<Self> {
        static BUILT: Mutex<BTreeMap<(u32, u32), Arc<Extension>>> = Mutex::new(BTreeMap::new());
        let degree = (size - 1).ilog(base.size()) + 1;
        let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = built.entry((base.modulus(), degree));
        entry.or_insert_with(|| Arc::new(Self::new(base, degree))).clone()
    }

    fn new(base: PrimeField, degree: u32) -> Self {
        let mut random = Rng::with_seed(0);
        let modulus = loop {
            let lower = (0..degree).map(|_| base.random(&mut random));
            let candidate: Vec<u32> = lower.chain([1]).collect();
            if dense::factor_degrees(base, &candidate).is_some_and(|degrees| degrees.len() == 1) {
                break candidate;
            }
        };
        let (width, size) = ((base.modulus() - 1).ilog2() + 1, base.size().pow(degree));
        let packed = Self { base, modulus, width, size, tables: None };
        Self { tables: (size <= LARGEST_TABLE).then(|| packed.tabulate()), ..packed }
    }

    fn tabulate(&self) -> Tables {
        let order = self.size - 1;
        let generates = |&candidate: &u64| {
            let mut divisors = (2..=order).filter(|&d| order.is_multiple_of(d));
            divisors.all(|d| self.pow(candidate, order / d) != 1)
        };
        // A generator of low degree is quick to multiply by.
        let p = self.base.size();
        let candidates = (p..).map(|n| self.pack(|i| (n / p.pow(i as u32) % p) as u32));
        let generator = candidates.into_iter().find(generates).expect("the group is cyclic");
        let powers = std::iter::successors(Some(1), |&power| Some(self.mul(generator, power)));
        let packed: Vec<u64> = [0].into_iter().chain(powers.take(order as usize)).collect();
        let element: FxHashMap<u64, u32> = packed.iter().copied().zip(0..).collect();
        Tables {
            successors: packed.iter().map(|&a| element[&self.add(a, 1)]).collect(),
            residues: (0..p).map(|residue| element[&residue]).collect(),
        }
    }

    fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    fn coefficient(&self, packed: u64, index: usize) -> u32 {
        (packed >> (index as u32 * self.width) & ((1 << self.width) - 1)) as u32
    }

    fn pack(&self, mut coefficient: impl FnMut(usize) -> u32) -> u64 {
        (0..self.degree()).rev().fold(0, |word, i| word << self.width | u64::from(coefficient(i)))
    }

    fn add_packed(&self, a: u64, b: u64) -> u64 {
        if self.width == 1 {
            return a ^ b;
        }
        self.pack(|i| self.base.add(self.coefficient(a, i), self.coefficient(b, i)))
    }

    fn mul_packed(&self, a: u64, b: u64) -> u64 {
        // No sum overflows: a prime that is large has a degree that is small.
        let degree = self.degree();
        let mut product = [0u64; 2 * LARGEST_DEGREE];
        for i in (0..degree).filter(|&i| self.coefficient(a, i) != 0) {
            for j in 0..degree {
                product[i + j] +=
                    u64::from(self.coefficient(a, i)) * u64::from(self.coefficient(b, j));
            }
        }
        for top in (degree..2 * degree - 1).rev() {
            let factor = u64::from(self.base.neg(self.base.reduce(product[top])));
            if factor != 0 {
                for (entry, &m) in product[top - degree..top].iter_mut().zip(&self.modulus) {
                    *entry += factor * u64::from(m);
                }
            }
        }
        self.pack(|i| self.base.reduce(product[i]))
    }

    #[inline]
    fn mul_logarithms(&self, a: u64, b: u64) -> u64 {
        match a + b {
            _ if a == 0 || b == 0 => 0,
            sum if sum > self.size => sum - self.size,
            sum => sum - 1,
        }
    }
}

impl FiniteField for &Extension {
    type Element = u64;

    fn prime_field(self) -> PrimeField {
        self.base
    }

    fn size(self) -> u64 {
        self.size
    }

    fn embed(self, residue: u32) -> u64 {
        self.tables.as_ref().map_or(residue, |tables| tables.residues[residue as usize]).into()
    }

    fn residue(self, a: u64) -> Option<u32> {
        match &self.tables {
            Some(tables) => {
                (0..self.base.modulus()).find(|&r| tables.residues[r as usize] == a as u32)
            }
            None => (a >> self.width == 0).then_some(a as u32),
        }
    }

    fn random(self, random: &mut Rng) -> u64 {
        match self.tables {
            Some(_) => random.u64(..self.size),
            None => self.pack(|_| self.base.random(random)),
        }
    }

    #[inline]
    fn add(self, a: u64, b: u64) -> u64 {
        let Some(tables) = &self.tables else { return self.add_packed(a, b) };
        // a + b = a · (b/a + 1), with the smaller logarithm as a.
        let (a, b) = (a.min(b), a.max(b));
        if a == 0 {
            return b;
        }
        self.mul_logarithms(a, tables.successors[(b - a + 1) as usize].into())
    }

    #[inline]
    fn neg(self, a: u64) -> u64 {
        match self.tables {
            _ if self.width == 1 => a,
            Some(_) => self.mul_logarithms(a, self.size / 2 + 1),
            None => self.pack(|i| self.base.neg(self.coefficient(a, i))),
        }
    }

    #[inline]
    fn mul(self, a: u64, b: u64) -> u64 {
        if self.tables.is_some() { self.mul_logarithms(a, b) } else { self.mul_packed(a, b) }
    }

    fn inverse(self, a: u64) -> u64 {
        match self.tables {
            Some(_) => (self.size - a) % (self.size - 1) + 1,
            None => self.pow(a, self.size - 2),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extensions_are_fields() {
        let mut random = Rng::with_seed(1);
        for (p, size) in [(2, 8), (3, 8), (5, 13), (2, 30), (3, 30), (17, 30), (1_000_003, 30)] {
            let field = &*Extension::of_size(PrimeField::new(p).unwrap(), 1 << size);
            assert!(field.size() >= 1 << size);
            assert_eq!(field.residue(field.neg(1)), Some(p - 1));
            for _ in 0..50 {
                let [a, b, c] = [(); 3].map(|()| field.random_unit(&mut random));
                assert_eq!(field.mul(a, field.inverse(a)), 1);
                assert_eq!(field.sub(field.add(a, b), b), a);
                assert_eq!(field.mul(a, field.add(b, c)), field.dot(&[a, a], &[b, c]));
            }
        }
    }
}
