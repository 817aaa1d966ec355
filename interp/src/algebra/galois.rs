//! The finite fields `(q,a)`: `a` is a root of the Conway polynomial, and elements print as its powers.

use rustc_hash::FxHashMap;

/// Singular has no table for a larger field.
const LARGEST_SIZE: u64 = 1 << 16;

#[derive(Debug)]
pub(crate) struct GaloisField {
    pub size: u32,
    pub prime: u32,
    /// The coefficients of the Conway polynomial, from the constant up to the leading 1.
    pub modulus: Vec<u32>,
    /// The exponent of `a` for each nonzero element, given by its coefficients.
    logarithms: FxHashMap<Vec<u32>, u32>,
}

impl GaloisField {
    /// `None` unless `size` is a proper power of a prime, and below 2^16.
    pub(crate) fn new(size: u64) -> Option<Self> {
        let prime = (2..256)
            .find(|p| size.is_multiple_of(*p))
            .filter(|_| (4..LARGEST_SIZE).contains(&size))?;
        let degree = size.ilog(prime);
        if degree < 2 || prime.pow(degree) != size {
            return None;
        }
        let (size, prime) = (size as u32, prime as u32);
        let residues = Residues { prime, modulus: conway(prime, degree) };
        let (generator, mut power) = (residues.generator(), residues.constant(1));
        let mut logarithms = FxHashMap::default();
        for exponent in 0..size - 1 {
            let next = residues.multiply(&generator, &power);
            logarithms.insert(std::mem::replace(&mut power, next), exponent);
        }
        Some(Self { size, prime, modulus: residues.modulus, logarithms })
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The exponent of the nonzero element with these `degree` coefficients.
    pub(crate) fn logarithm(&self, coefficients: &[u32]) -> u32 {
        self.logarithms[coefficients]
    }
}

/// The least primitive polynomial, in Conway's order, that is compatible with those of the subfields.
fn conway(prime: u32, degree: u32) -> Vec<u32> {
    let order = prime.pow(degree) - 1;
    let subfields: Vec<_> = (1..degree)
        .filter(|d| degree.is_multiple_of(*d))
        .map(|d| (order / (prime.pow(d) - 1), conway(prime, d)))
        .collect();
    let is_prime = |n: &u32| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
    let factors: Vec<u32> =
        (2..=order).filter(|d| order.is_multiple_of(*d)).filter(is_prime).collect();
    let candidate = |index: u32| {
        let coefficient = |i: u32| match index / prime.pow(i) % prime {
            digit if (degree - i) % 2 == 1 => (prime - digit) % prime,
            digit => digit,
        };
        Residues { prime, modulus: (0..degree).map(coefficient).chain([1]).collect() }
    };
    let fits = |residues: &Residues| {
        let one = residues.constant(1);
        subfields
            .iter()
            .all(|(norm, polynomial)| residues.is_root(&residues.power(*norm), polynomial))
            && residues.power(order) == one
            && factors.iter().all(|factor| residues.power(order / factor) != one)
    };
    (1..=order).map(candidate).find(fits).expect("Conway polynomials exist").modulus
}

/// Polynomials over a small prime field, modulo a monic one.
struct Residues {
    prime: u32,
    modulus: Vec<u32>,
}

impl Residues {
    fn reduce(&self, mut coefficients: Vec<u32>) -> Vec<u32> {
        let degree = self.modulus.len() - 1;
        while coefficients.len() > degree {
            let top = coefficients.pop().unwrap_or(0) % self.prime;
            let start = coefficients.len() - degree;
            for (low, modulus) in coefficients[start..].iter_mut().zip(&self.modulus) {
                *low += (self.prime - top) * modulus;
            }
        }
        coefficients.resize(degree, 0);
        coefficients.iter().map(|coefficient| coefficient % self.prime).collect()
    }

    fn constant(&self, value: u32) -> Vec<u32> {
        self.reduce(vec![value])
    }

    fn generator(&self) -> Vec<u32> {
        self.reduce(vec![0, 1])
    }

    fn multiply(&self, left: &[u32], right: &[u32]) -> Vec<u32> {
        let mut product = vec![0; left.len() + right.len() - 1];
        for (i, a) in left.iter().enumerate().filter(|(_, a)| **a != 0) {
            product[i..].iter_mut().zip(right).for_each(|(sum, b)| *sum += a * b);
        }
        self.reduce(product)
    }

    /// A power of the generator.
    fn power(&self, exponent: u32) -> Vec<u32> {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(self.constant(1), |power, bit| {
            let square = self.multiply(&power, &power);
            if exponent >> bit & 1 == 1 {
                self.multiply(&self.generator(), &square)
            } else {
                square
            }
        })
    }

    fn is_root(&self, element: &[u32], polynomial: &[u32]) -> bool {
        let value = polynomial.iter().rev().fold(self.constant(0), |value, coefficient| {
            let mut next = self.multiply(&value, element);
            next[0] = (next[0] + coefficient) % self.prime;
            next
        });
        value.iter().all(|&coefficient| coefficient == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::GaloisField;

    #[test]
    fn moduli_are_the_conway_polynomials() {
        let modulus = |size| GaloisField::new(size).unwrap().modulus;
        assert_eq!(modulus(8), [1, 1, 0, 1]);
        assert_eq!(modulus(9), [2, 2, 1]);
        assert_eq!(modulus(49), [3, 6, 1]);
        assert_eq!(modulus(64), [1, 1, 0, 1, 1, 0, 1]);
    }

    #[test]
    fn other_sizes_have_no_field() {
        assert!([0, 1, 6, 7, 12, 1 << 16].iter().all(|&size| GaloisField::new(size).is_none()));
    }
}
