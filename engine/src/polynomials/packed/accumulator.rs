//! Sums products of words by key, and gives the sums back from the largest key down.

use std::collections::BinaryHeap;
use std::ops::{AddAssign, Mul};

use rustc_hash::FxHashMap;

use super::Word;

/// The longest key that indexes an array.
pub(super) const ARRAY_BITS: u32 = 18;

pub(super) struct Accumulator {
    /// The length of a key.
    pub(super) bits: u32,
    store: Store,
}

enum Store {
    /// Few of the slots stay zero, so all are scanned.
    Full(Scanned<i128>),
    /// The same for sums that fit a word.
    Narrow(Scanned<i64>),
    /// A bit marks each slot that was added to.
    Marked(Vec<i128>, Scanned<u64>),
    Table(FxHashMap<u128, i128>, BinaryHeap<u128>),
}

/// Only the entries in `start..end` may be other than zero.
struct Scanned<T> {
    entries: Vec<T>,
    start: usize,
    end: usize,
}

impl<T: Copy + Default + PartialEq> Scanned<T> {
    fn new(entries: Vec<T>) -> Self {
        Self { entries, start: usize::MAX, end: 0 }
    }

    fn include(&mut self, first: usize, last: usize) {
        (self.start, self.end) = (self.start.min(first), self.end.max(last + 1));
    }

    /// The index of the last entry that is not zero, if that is at least `floor`.
    #[inline]
    fn last(&mut self, floor: usize) -> Option<usize> {
        let from = self.start.max(floor).min(self.end);
        let found = self.entries[from..self.end].iter().rposition(|&entry| entry != T::default());
        self.end = found.map_or(from, |found| from + found + 1);
        if self.end <= self.start {
            (self.start, self.end) = (usize::MAX, 0);
        }
        found.map(|found| from + found)
    }
}

impl<T: Copy + Default + PartialEq + From<i64> + Mul<Output = T> + AddAssign> Scanned<T> {
    /// Four words of `a` share each pass over `b`, which descends and is not empty.
    fn add_products(&mut self, a: &[Word], b: &[Word]) {
        let (highest, lowest) = (b[0].0, b[b.len() - 1].0);
        for &(offset, _) in a {
            self.include((offset + lowest) as usize, (offset + highest) as usize);
        }
        let (fours, rest) = a.as_chunks::<4>();
        fours.iter().for_each(|&four| self.add_multiples(four, b));
        rest.iter().for_each(|&word| self.add_multiples([word], b));
    }

    #[inline]
    fn add_multiples<const N: usize>(&mut self, a: [Word; N], b: &[Word]) {
        let slots = &mut self.entries[..];
        for &(key, limb) in b {
            for (offset, factor) in a {
                slots[(offset + key) as usize] += T::from(factor) * T::from(limb);
            }
        }
    }

    #[inline]
    fn pop(&mut self, floor: u128) -> Option<(u128, T)> {
        let slot = self.last(floor as usize)?;
        Some((slot as u128, std::mem::take(&mut self.entries[slot])))
    }
}

impl Accumulator {
    /// Makes full arrays for the products of these words, or of parts of them.
    pub(super) fn full(bits: u32, a: &[Word], b: &[Word]) -> impl Fn() -> Self + use<> {
        let norm = |words: &[Word]| words.iter().map(|word| (word.1 as f64).powi(2)).sum::<f64>();
        // By Cauchy and Schwarz no sum passes 2^62, up to rounding.
        let is_narrow = norm(a) * norm(b) < 2f64.powi(124);
        move || match is_narrow {
            true => Self { bits, store: Store::Narrow(Scanned::new(vec![0; 1 << bits])) },
            false => Self::array(bits, true),
        }
    }

    pub(super) fn array(bits: u32, is_full: bool) -> Self {
        let slots = vec![0; 1 << bits];
        let store = match is_full {
            true => Store::Full(Scanned::new(slots)),
            false => Store::Marked(slots, Scanned::new(vec![0; (1usize << bits).div_ceil(64)])),
        };
        Self { bits, store }
    }

    pub(super) fn table(bits: u32) -> Self {
        Self { bits, store: Store::Table(FxHashMap::default(), BinaryHeap::new()) }
    }

    pub(super) fn is_full(&self) -> bool {
        matches!(self.store, Store::Full(_) | Store::Narrow(_))
    }

    /// Adds the product of each pair. The words of `b` descend.
    pub(super) fn add_products(&mut self, a: &[Word], b: &[Word]) {
        let (Some(&(highest, _)), Some(&(lowest, _))) = (b.first(), b.last()) else { return };
        let product = |factor: i64, limb: i64| i128::from(factor).wrapping_mul(limb.into());
        match &mut self.store {
            Store::Full(slots) => slots.add_products(a, b),
            Store::Narrow(slots) => slots.add_products(a, b),
            Store::Marked(slots, marks) => {
                for &(offset, factor) in a {
                    marks
                        .include((offset + lowest) as usize / 64, (offset + highest) as usize / 64);
                    for &(key, limb) in b {
                        let slot = (offset + key) as usize;
                        slots[slot] += product(factor, limb);
                        marks.entries[slot / 64] |= 1 << (slot % 64);
                    }
                }
            }
            Store::Table(sums, keys) => {
                for &(offset, factor) in a {
                    for &(key, limb) in b {
                        *sums.entry(offset + key).or_insert_with(|| {
                            keys.push(offset + key);
                            0
                        }) += product(factor, limb);
                    }
                }
            }
        }
    }

    /// Takes out the sum with the largest key, if that is at least `floor`. It may be zero.
    #[inline]
    pub(super) fn pop(&mut self, floor: u128) -> Option<(u128, i128)> {
        match &mut self.store {
            Store::Full(slots) => slots.pop(floor),
            Store::Narrow(slots) => slots.pop(floor).map(|(key, sum)| (key, sum.into())),
            Store::Marked(slots, marks) => {
                let word = marks.last(floor as usize / 64)?;
                let slot = Some(64 * word + marks.entries[word].ilog2() as usize);
                let slot = slot.filter(|&slot| slot >= floor as usize)?;
                marks.entries[word] ^= 1 << (slot % 64);
                Some((slot as u128, std::mem::take(&mut slots[slot])))
            }
            Store::Table(sums, keys) => {
                keys.peek().filter(|&&key| key >= floor)?;
                sums.remove_entry(&keys.pop()?)
            }
        }
    }
}
