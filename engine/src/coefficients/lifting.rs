//! Recovers vectors of rational numbers from their residues modulo many primes.

use std::hash::{Hash, Hasher};
use std::time::{Duration, Instant};

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig, Word};
use rayon::prelude::*;
use rustc_hash::FxHasher;

use super::{Field, PrimeField};

/// A seed that follows from the input, so that no input is unlucky by design.
pub(crate) fn seed_of(input: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    input.hash(&mut hasher);
    hasher.finish()
}

/// Distinct primes just below 2^31. They follow from a seed, so no fixed input meets unlucky ones.
pub(crate) struct Primes {
    next: u32,
}

impl Primes {
    pub(crate) fn seeded_by(input: impl Hash) -> Self {
        Self { next: fastrand::Rng::with_seed(seed_of(input)).u32(3 << 29..1 << 31) | 1 }
    }

    /// A prime field as it is, or the next prime for the rationals.
    pub(crate) fn for_field(&mut self, field: Field) -> PrimeField {
        match field {
            Field::Prime(field) => field,
            Field::Rationals => self.draw(),
        }
    }

    pub(crate) fn draw(&mut self) -> PrimeField {
        loop {
            self.next -= 2;
            if let Some(field) = PrimeField::new(self.next) {
                return field;
            }
        }
    }
}

/// Rational numbers over a common denominator.
pub(crate) struct Fractions {
    pub(crate) numerators: Vec<IBig>,
    pub(crate) denominator: IBig,
}

/// The residues of all vectors modulo one prime.
type Sample = (PrimeField, Vec<Vec<u32>>);

/// Below this time for one prime, a second thread costs more than it saves.
const PARALLEL_TIME: Duration = Duration::from_micros(300);

/// The rational vectors whose residues `image` computes, given those at a `first` prime.
///
/// `image` also learns how many primes have succeeded, and returns `None` for a prime at which the
/// computation takes another course. If that keeps happening, the first prime was the unlucky one
/// and the answer is `None`. Each vector is confirmed at a prime that had no part in finding it.
pub(crate) fn lift(
    primes: &mut Primes,
    first: Sample,
    image: impl Fn(PrimeField, usize) -> Option<Vec<Vec<u32>>> + Sync,
) -> Option<Vec<Fractions>> {
    let mut lifted: Vec<Fractions> = Vec::with_capacity(first.1.len());
    let mut samples = vec![first];
    let (mut failures, mut at_once) = (0, 1);
    loop {
        let (start, known) = (Instant::now(), samples.len());
        let fields: Vec<_> =
            (0..(known / 4).max(1).next_multiple_of(at_once)).map(|_| primes.draw()).collect();
        let sample = |&field: &PrimeField| Some((field, image(field, known)?));
        if at_once > 1 {
            samples.par_extend(fields.par_iter().filter_map(sample));
        } else {
            samples.extend(fields.iter().filter_map(sample));
            if start.elapsed() > PARALLEL_TIME * fields.len() as u32 {
                at_once = rayon::current_num_threads();
            }
        }
        if samples.len() == known {
            failures += 1;
            if failures > known {
                return None;
            }
            continue;
        }
        let (fresh, used) = samples.split_last().expect("there are at least two");
        let remainders = Remainders::new(used);
        let reconstruct =
            |vector: usize| remainders.reconstruct(vector, (fresh.0, &fresh.1[vector]));
        while lifted.len() < fresh.1.len() {
            let batch = lifted.len()..fresh.1.len().min(lifted.len() + at_once);
            let vectors: Vec<_> = match batch.len() {
                1 => vec![reconstruct(batch.start)],
                _ => batch.clone().into_par_iter().map(reconstruct).collect(),
            };
            lifted.extend(vectors.into_iter().map_while(|vector| vector));
            if lifted.len() < batch.end {
                break;
            }
        }
        if lifted.len() == fresh.1.len() {
            return Some(lifted);
        }
    }
}

/// The Chinese remainder theorem for the primes of some samples.
struct Remainders<'a> {
    samples: &'a [Sample],
    modulus: IBig,
    /// For each prime: the product of the others, and its inverse modulo that prime.
    cofactors: Vec<(IBig, u32)>,
}

impl<'a> Remainders<'a> {
    fn new(samples: &'a [Sample]) -> Self {
        let modulus: IBig = samples.iter().map(|(field, _)| IBig::from(field.modulus())).product();
        let cofactor = |(field, _): &Sample| {
            let others = &modulus / field.modulus();
            let inverse = field.inverse(field.reduce_integer(&others));
            (others, inverse)
        };
        Self { samples, cofactors: samples.iter().map(cofactor).collect(), modulus }
    }

    /// The vector with this index, if it also has the given residues at a further prime.
    /// Most entries share the denominator of those before, and so need no Euclidean algorithm.
    fn reconstruct(
        &self,
        vector: usize,
        (fresh, expected): (PrimeField, &[u32]),
    ) -> Option<Fractions> {
        let mut numerators: Vec<IBig> = Vec::with_capacity(expected.len());
        let (mut denominator, mut fresh_denominator) = (IBig::ONE, 1);
        let mut scales: Vec<u32> = self.cofactors.iter().map(|&(_, inverse)| inverse).collect();
        let (half, mut columns) = (&self.modulus >> 1, Vec::new());
        for (entry, &expected) in expected.iter().enumerate() {
            let scaled = |((field, residues), &scale): (&Sample, &u32)| {
                field.mul(residues[vector][entry], scale)
            };
            let mut value =
                self.combine(self.samples.iter().zip(&scales).map(scaled), &mut columns);
            if value > half {
                value -= &self.modulus;
            }
            if fresh.reduce_integer(&value) != fresh.mul(expected, fresh_denominator) {
                let (numerator, factor) = self.fraction(value);
                fresh_denominator = fresh.mul(fresh_denominator, fresh.reduce_integer(&factor));
                if fresh_denominator == 0
                    || fresh.reduce_integer(&numerator) != fresh.mul(expected, fresh_denominator)
                {
                    return None;
                }
                for ((field, _), scale) in self.samples.iter().zip(&mut scales) {
                    *scale = field.mul(*scale, field.reduce_integer(&factor));
                }
                numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
                denominator *= factor;
                value = numerator;
            }
            numerators.push(value);
        }
        Some(Fractions { numerators, denominator })
    }

    /// The sum of the cofactors with these multipliers, modulo the product of the primes.
    /// The carries wait in `columns` until the end.
    fn combine(&self, multipliers: impl Iterator<Item = u32>, columns: &mut Vec<u128>) -> IBig {
        columns.clear();
        columns.resize(self.modulus.as_sign_words().1.len() + 2, 0);
        for (multiplier, (others, _)) in multipliers.zip(&self.cofactors) {
            for (column, &word) in columns.iter_mut().zip(others.as_sign_words().1) {
                *column += u128::from(word) * u128::from(multiplier);
            }
        }
        let mut carry = 0;
        let propagate = |column: &u128| {
            carry = (carry >> Word::BITS) + column;
            carry as Word
        };
        IBig::from(UBig::from_words(&columns.iter().map(propagate).collect::<Vec<_>>()))
            % &self.modulus
    }

    /// The fraction with this residue that precedes the largest quotient of the Euclidean
    /// algorithm (Monagan, 2004). Its numerator and denominator may be of very different size.
    fn fraction(&self, residue: IBig) -> (IBig, IBig) {
        let sign = residue.sign();
        let (mut larger, mut smaller) = ((&self.modulus).unsigned_abs(), residue.unsigned_abs());
        let (mut previous, mut cofactor) = (IBig::ZERO, IBig::ONE);
        let (mut best, mut best_bits) = ((IBig::ZERO, IBig::ONE), 0);
        while !smaller.is_zero() && best_bits < 30 {
            let (quotient, rest) = larger.div_rem(&smaller);
            if quotient.bit_len() > best_bits {
                best_bits = quotient.bit_len();
                let numerator = IBig::from_parts(sign * cofactor.sign(), smaller.clone());
                best = (numerator, (&cofactor).unsigned_abs().into());
            }
            (larger, smaller) = (smaller, rest);
            previous -= &cofactor * quotient;
            std::mem::swap(&mut previous, &mut cofactor);
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use dashu_ratio::RBig;

    use super::*;
    use crate::Scalar;

    #[test]
    fn fractions_of_any_size_come_back() {
        let texts = [
            "1",
            "-2/3",
            "0",
            "123456789012345678901234567890123456789/7",
            "-5/98765432109876543210987",
        ];
        let values: Vec<RBig> = texts.iter().map(|text| text.parse().unwrap()).collect();
        let image = |field, _| {
            Some(vec![
                values.iter().map(|v| Scalar::from(v.clone()).residue(field).unwrap()).collect(),
            ])
        };
        let mut primes = Primes::seeded_by(1);
        let first = primes.draw();
        let lifted = lift(&mut primes, (first, image(first, 0).unwrap()), image).unwrap().remove(0);
        let fractions = lifted
            .numerators
            .into_iter()
            .map(|n| RBig::from_parts_signed(n, lifted.denominator.clone()));
        assert_eq!(fractions.collect::<Vec<_>>(), values);
    }

    #[test]
    fn a_first_prime_that_no_other_follows_is_given_up() {
        let mut primes = Primes::seeded_by(1);
        let first = (primes.draw(), vec![vec![1]]);
        assert!(lift(&mut primes, first, |_, _| None).is_none());
    }
}
