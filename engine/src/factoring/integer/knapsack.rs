//! Finds the sets of lifted factors that make true factors.
//!
//! For a true factor g the coefficients of f·g'/g are small, and they are sums of those for its
//! lifted factors. The lattice always holds the 0/1 vector of each true factor as a short vector.
//! The leading bits of one coefficient after another are fed in a few at a time, so that entries
//! stay within a word (Hart, van Hoeij and Novocin).

use dashu_base::{BitTest, DivEuclid, UnsignedAbs};
use dashu_int::IBig;

use super::hensel::Lifting;
use super::{lattice, symmetric};
use crate::factoring::partition::classes_of_columns;

const BITS_PER_FEED: usize = 20;

pub(super) struct Knapsack {
    /// The number of lifted factors. It is also the weight of their columns.
    count: usize,
    /// How often each lifted factor is taken, then an entry for each coefficient that was fed.
    rows: Vec<Vec<i64>>,
    /// The bits that a coefficient of f·g'/g can have, and its index; the smallest first.
    bounds: Vec<(usize, usize)>,
}

impl Knapsack {
    pub(super) fn new(f: &[IBig], count: usize) -> Self {
        let unit = |i| (0..count).map(|j| if i == j { count as i64 } else { 0 }).collect();
        let sizes: Vec<_> = (0..f.len())
            .filter(|&i| !f[i].is_zero())
            .map(|i| (i as f64, (&f[i]).unsigned_abs().bit_len() as f64))
            .collect();
        let mut bounds: Vec<_> =
            (0..f.len() - 2).map(|index| (coefficient_bound(&sizes, index), index)).collect();
        bounds.sort_unstable();
        Self { count, rows: (0..count).map(unit).collect(), bounds }
    }

    /// A precision that often suffices.
    pub(super) fn starting_bits(&self) -> usize {
        self.bounds[0].0 + 2 * BITS_PER_FEED + 2 * self.count
    }

    /// Offers `attempt` partitions that are at least as fine as the true one, until it accepts one
    /// or this precision has no more to tell.
    pub(super) fn solve<T>(
        &mut self,
        lifting: &Lifting,
        attempt: impl Fn(&[Vec<usize>]) -> Option<T>,
    ) -> Option<T> {
        let mut refuted = 0;
        let mut check = |knapsack: &Self| {
            let classes = classes_of_columns(&knapsack.rows, knapsack.count);
            let is_new = classes.len() <= knapsack.rows.len() && classes.len() != refuted;
            is_new.then(|| refuted = classes.len()).and_then(|()| attempt(&classes))
        };
        if let Some(answer) = check(self) {
            return Some(answer);
        }
        let (modulus, derivatives) = (&lifting.modulus, lifting.logarithmic_derivatives());
        for (bound, index) in self.bounds.clone() {
            let spare_bits = (modulus.bit_len() - 1).saturating_sub(bound);
            if spare_bits < 2 * BITS_PER_FEED {
                break;
            }
            let values: Vec<&IBig> = derivatives.iter().map(|d| &d[index]).collect();
            if self.is_satisfied(&values, modulus, bound) {
                continue;
            }
            self.add_column();
            let mut fed = vec![IBig::ZERO; self.count];
            for bits in (1..=spare_bits / BITS_PER_FEED).map(|feeds| feeds * BITS_PER_FEED) {
                let next_digit = |(value, fed): (&&IBig, &mut IBig)| {
                    let rounded = ((*value << bits) + (modulus >> 1)).div_euclid(modulus);
                    let digit = &rounded - (&*fed << BITS_PER_FEED);
                    *fed = rounded;
                    i64::try_from(digit).expect("a digit is small")
                };
                self.feed(&values.iter().zip(&mut fed).map(next_digit).collect::<Vec<_>>());
                if let Some(answer) = check(self) {
                    return Some(answer);
                }
            }
        }
        None
    }

    /// Whether every row already has a small sum of these values, so that they would tell nothing.
    fn is_satisfied(&self, values: &[&IBig], modulus: &IBig, bound: usize) -> bool {
        self.rows.iter().all(|row| {
            let terms = row.iter().zip(values).filter(|&(&entry, _)| entry != 0);
            let sum = terms.map(|(entry, &value)| value * (entry / self.count as i64)).sum();
            symmetric(sum, modulus).bit_len() <= bound + BITS_PER_FEED
        })
    }

    /// Starts a coefficient, as a fraction of the modulus, with none of its bits.
    fn add_column(&mut self) {
        self.rows.iter_mut().for_each(|row| row.push(0));
        let mut modulus = vec![0; self.rows[0].len()];
        modulus[self.rows[0].len() - 1] = 1;
        self.rows.insert(0, modulus);
    }

    /// Appends a digit of each value to the last column.
    fn feed(&mut self, digits: &[i64]) {
        let width = self.rows[0].len();
        for row in &mut self.rows {
            let weighted: i64 = row.iter().zip(digits).map(|(entry, digit)| entry * digit).sum();
            row[width - 1] = (row[width - 1] << BITS_PER_FEED) + weighted / self.count as i64;
        }
        // In a fed column a true factor has its own entry, below 1, and a half for each rounding.
        let count = self.count as f64;
        let bound = count.powi(3) + (width - self.count) as f64 * (count / 2.0 + 1.0).powi(2);
        lattice::reduce(&mut self.rows, bound);
    }
}

/// The bits of coefficient `index` of f·g'/g, for any factor g, from the bits of each term of f.
///
/// It is a sum over roots α of that coefficient of f/(x − α). This is both Σ aᵢ·α^(i−index−1) over
/// i > index, which grows with |α|, and minus that sum over the other i, which falls. So the larger
/// of the two bounds at any one radius holds for every root.
fn coefficient_bound(sizes: &[(f64, f64)], index: usize) -> usize {
    let (lower, upper) = sizes.split_at(sizes.partition_point(|&(i, _)| i <= index as f64));
    let largest = |terms: &[(f64, f64)], radius: f64| {
        terms.iter().map(|(i, bits)| bits + (i - index as f64 - 1.0) * radius).fold(0.0, f64::max)
    };
    let height = largest(sizes, 0.0);
    let (mut below, mut above) = (-height, height);
    while above - below > 1.0 / 1024.0 {
        let radius = (below + above) / 2.0;
        if largest(lower, radius) > largest(upper, radius) {
            below = radius
        } else {
            above = radius
        }
    }
    let degree = sizes[sizes.len() - 1].0;
    (largest(sizes, above) + 2.0 * (degree + 1.0).log2()) as usize + 2
}
