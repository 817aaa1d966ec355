//! Packs a monomial into a few words, so that multiplying is adding and comparing is comparing.
//!
//! Each comparison of the ordering gets one field, the most significant first. The top bit of a
//! field is a guard: it shows overflow in a sum, and a borrow in a test of divisibility.

use std::cmp::Ordering;

use super::Grading;
use crate::Ring;
use crate::polynomials::Rule;

/// A field overflowed, and the run starts again with wider ones; or the deadline has passed.
#[derive(Debug)]
pub(super) struct Interrupted;

#[derive(Clone, Copy, Default)]
struct Place {
    word: usize,
    shift: u32,
}

/// A weighted degree. No entry is negative.
#[derive(Clone)]
struct Degree {
    weights: Vec<u64>,
    shifts: Vec<u64>,
}

pub(super) struct Packing {
    pub(super) bits: u32,
    pub(super) width: usize,
    pub(super) guards: u64,
    /// The fields in which the smaller value wins.
    flips: Vec<u64>,
    /// The fields that hold exponents.
    exponent_fields: Vec<u64>,
    variables: Vec<Place>,
    position: Place,
    degrees: Vec<(Place, Degree)>,
}

impl Packing {
    /// The packing for an ordering that is global or puts the lowest degree first, with fields of
    /// 8, 16 or 32 bits.
    pub(super) fn new(ring: &Ring, rank: usize, bits: u32) -> Self {
        let count = ring.variable_count();
        let ones = u64::MAX / ((1 << bits) - 1);
        let mut packing = Self {
            bits,
            width: 0,
            guards: ones << (bits - 1),
            flips: Vec::new(),
            exponent_fields: Vec::new(),
            variables: vec![Place::default(); count],
            position: Place::default(),
            degrees: Vec::new(),
        };
        let mut last = Place::default();
        let mut compared = vec![false; count];
        let mut rules = ring.order().rules.iter();
        if let Some(Grading { weights, shifts, .. }) = Grading::lowest_first(ring, rank) {
            let place = packing.next_field(&mut last, true);
            packing.degrees.push((place, Degree { weights, shifts }));
            rules.next();
        }
        for rule in rules {
            match rule {
                Rule::Weight { weights, shifts } => {
                    let degree = packing.without_negatives(weights, shifts, &compared, rank);
                    let place = packing.next_field(&mut last, false);
                    packing.degrees.push((place, degree));
                }
                Rule::Exponents { variables, larger_wins } => {
                    for &variable in variables {
                        let place = packing.next_field(&mut last, !larger_wins);
                        packing.exponent_fields[place.word] |= packing.largest() << place.shift;
                        packing.variables[variable] = place;
                        compared[variable] = true;
                    }
                }
                Rule::Position { ascending } => {
                    packing.position = packing.next_field(&mut last, !ascending);
                }
            }
        }
        packing
    }

    fn largest(&self) -> u64 {
        (1 << (self.bits - 1)) - 1
    }

    fn next_field(&mut self, last: &mut Place, flipped: bool) -> Place {
        if last.shift == 0 {
            *last = Place { word: self.width, shift: u64::BITS };
            self.width += 1;
            self.flips.push(0);
            self.exponent_fields.push(0);
        }
        last.shift -= self.bits;
        if flipped {
            self.flips[last.word] |= self.largest() << last.shift;
        }
        *last
    }

    /// A degree that decides the same ties. Earlier degrees agree on a tie, so they may be added,
    /// and under a global ordering they are positive wherever this one is negative.
    fn without_negatives(
        &self,
        sparse: &[(usize, i64)],
        shifts: &[i64],
        compared: &[bool],
        rank: usize,
    ) -> Degree {
        let mut weights = vec![0; compared.len()];
        sparse.iter().filter(|(v, _)| !compared[*v]).for_each(|&(v, weight)| weights[v] = weight);
        let mut shifts = shifts.to_vec();
        shifts.resize(rank, 0);
        let deficit = -weights.iter().copied().min().unwrap_or(0);
        for (_, earlier) in self.degrees.iter().filter(|_| deficit > 0) {
            let entries = weights.iter_mut().chain(&mut shifts);
            for (entry, &added) in entries.zip(earlier.weights.iter().chain(&earlier.shifts)) {
                *entry = entry.saturating_add(deficit.saturating_mul(added as i64));
            }
        }
        let lowest = shifts.iter().copied().min().unwrap_or(0);
        Degree {
            weights: weights.into_iter().map(|weight| weight.min(1 << 31) as u64).collect(),
            shifts: shifts.into_iter().map(|shift| shift.abs_diff(lowest)).collect(),
        }
    }

    /// Packs a position followed by exponents.
    pub(super) fn pack(&self, monomial: &[u32], words: &mut [u64]) -> Result<(), Interrupted> {
        let (position, exponents) = (monomial[0], &monomial[1..]);
        words.fill(0);
        let mut seen = 0;
        let mut put = |place: &Place, value: u64| {
            seen |= value;
            words[place.word] |= value << place.shift;
        };
        put(&self.position, position.into());
        self.variables.iter().zip(exponents).for_each(|(place, &e)| put(place, e.into()));
        for (place, degree) in &self.degrees {
            let terms = degree.weights.iter().zip(exponents).map(|(w, &e)| w * u64::from(e));
            put(place, terms.fold(degree.shifts[position as usize], u64::saturating_add));
        }
        if seen > self.largest() { Err(Interrupted) } else { Ok(()) }
    }

    #[inline]
    fn field(&self, words: &[u64], place: Place) -> u32 {
        (words[place.word] >> place.shift & self.largest()) as u32
    }

    pub(super) fn unpacked_width(&self) -> usize {
        self.variables.len() + 1
    }

    /// Appends the position and the exponents.
    pub(super) fn unpack(&self, words: &[u64], monomial: &mut Vec<u32>) {
        monomial.push(self.field(words, self.position));
        monomial.extend(self.variables.iter().map(|&place| self.field(words, place)));
    }

    #[inline]
    pub(super) fn position(&self, words: &[u64]) -> usize {
        self.field(words, self.position) as usize
    }

    /// The degree that the ordering compares first. It has one.
    #[inline]
    pub(super) fn first_degree(&self, words: &[u64]) -> u64 {
        self.field(words, self.degrees[0].0).into()
    }

    /// The leading 128 bits of the comparison.
    #[inline]
    pub(super) fn sort_key(&self, words: &[u64]) -> u128 {
        let second = words.get(1).map_or(0, |word| word ^ self.flips[1]);
        u128::from(words[0] ^ self.flips[0]) << 64 | u128::from(second)
    }

    #[inline]
    pub(super) fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        match (0..self.width).find(|&i| a[i] != b[i]) {
            Some(i) => (a[i] ^ self.flips[i]).cmp(&(b[i] ^ self.flips[i])),
            None => Ordering::Equal,
        }
    }

    /// Whether `a` divides `b`, given that they have the same position.
    #[inline]
    pub(super) fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        let kept = a.iter().zip(b).fold(self.guards, |kept, (a, b)| kept & ((b | self.guards) - a));
        kept == self.guards
    }

    /// One word of the exponents of lcm(a, b) / b. The other fields are zero.
    #[inline]
    pub(super) fn excess(&self, a: &[u64], b: &[u64], word: usize) -> u64 {
        let difference = (a[word] | self.guards) - b[word];
        let larger = difference & self.guards;
        difference & (larger - (larger >> (self.bits - 1))) & self.exponent_fields[word]
    }

    /// One word of the exponents alone.
    #[inline]
    pub(super) fn exponents(&self, words: &[u64], word: usize) -> u64 {
        words[word] & self.exponent_fields[word]
    }

    /// Bits that a multiple has too: each says that some exponent reaches some threshold.
    #[inline]
    pub(super) fn mask(&self, words: &[u64]) -> u64 {
        const THRESHOLDS: [u64; 8] = [1, 2, 3, 5, 8, 12, 20, 40];
        let ones = self.guards >> (self.bits - 1);
        let levels = (self.bits as usize / self.width).clamp(1, THRESHOLDS.len());
        let (mut mask, mut slot) = (0, 0);
        for word in 0..self.width {
            let exponents = self.exponents(words, word) | self.guards;
            for threshold in &THRESHOLDS[..levels] {
                mask |= ((exponents - ones * threshold) & self.guards) >> (slot & (self.bits - 1));
                slot += 1;
            }
        }
        mask
    }
}
