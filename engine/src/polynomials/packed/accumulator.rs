//! Sums products of words by key, and gives the sums back from the largest key down.

use std::collections::BinaryHeap;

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
    /// Only the slots in `start..end` may be other than zero.
    Array {
        slots: Vec<i128>,
        start: usize,
        end: usize,
    },
    Table {
        sums: FxHashMap<u128, i128>,
        keys: BinaryHeap<u128>,
    },
}

impl Accumulator {
    pub(super) fn array(bits: u32) -> Self {
        Self { bits, store: Store::Array { slots: vec![0; 1 << bits], start: usize::MAX, end: 0 } }
    }

    pub(super) fn table(bits: u32) -> Self {
        Self { bits, store: Store::Table { sums: FxHashMap::default(), keys: BinaryHeap::new() } }
    }

    /// Adds the product of each pair. The words of `b` descend.
    pub(super) fn add_products(&mut self, a: &[Word], b: &[Word]) {
        let (Some(&(highest, _)), Some(&(lowest, _))) = (b.first(), b.last()) else { return };
        for &(offset, factor) in a {
            let product = |limb: i64| i128::from(factor).wrapping_mul(limb.into());
            match &mut self.store {
                Store::Array { slots, start, end } => {
                    *start = (*start).min((offset + lowest) as usize);
                    *end = (*end).max((offset + highest) as usize + 1);
                    let slots = &mut slots[offset as usize..];
                    for &(key, limb) in b {
                        slots[key as usize] += product(limb);
                    }
                }
                Store::Table { sums, keys } => {
                    for &(key, limb) in b {
                        *sums.entry(offset + key).or_insert_with(|| {
                            keys.push(offset + key);
                            0
                        }) += product(limb);
                    }
                }
            }
        }
    }

    /// Takes out the sum with the largest key, if that is at least `floor`. It may be zero.
    #[inline]
    pub(super) fn pop(&mut self, floor: u128) -> Option<(u128, i128)> {
        match &mut self.store {
            Store::Array { slots, start, end } => {
                let from = (*start).max(floor as usize).min(*end);
                let Some(found) = slots[from..*end].iter().rposition(|&sum| sum != 0) else {
                    (*start, *end) = if from <= *start { (usize::MAX, 0) } else { (*start, from) };
                    return None;
                };
                *end = from + found;
                Some((*end as u128, std::mem::take(&mut slots[*end])))
            }
            Store::Table { sums, keys } => {
                keys.peek().filter(|&&key| key >= floor)?;
                sums.remove_entry(&keys.pop()?)
            }
        }
    }
}
