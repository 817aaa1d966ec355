//! Monomials as integers, with a digit for each comparison that the ordering makes.

use super::Word;
use super::limbs::Limbs;
use crate::polynomials::order::Rule;
use crate::{Poly, Ring};

/// What a digit measures of a monomial, stored as its position and then its exponents.
#[derive(Clone, Copy)]
enum Digit<'a> {
    Entry { index: usize, sign: i64 },
    Weight { weights: &'a [(usize, i64)], shifts: &'a [i64] },
}

impl Digit<'_> {
    /// `None` if sums of it might overflow.
    #[inline]
    fn of(self, monomial: &[u32]) -> Option<i64> {
        match self {
            Self::Entry { index, sign } => Some(sign * i64::from(monomial[index])),
            Self::Weight { weights, shifts } => {
                let shift = shifts.get(monomial[0] as usize).map_or(0, |&s| i128::from(s));
                let terms =
                    weights.iter().map(|&(v, w)| i128::from(w) * i128::from(monomial[v + 1]));
                Some(terms.sum::<i128>() + shift).filter(|d| d.abs() < 1 << 56).map(|d| d as i64)
            }
        }
    }
}

pub(super) struct Digits<'a> {
    /// The most significant first.
    digits: Vec<Digit<'a>>,
    /// Each variable that needs no digit, with the weight that it is the last variable of.
    implied: Vec<(usize, usize)>,
}

impl<'a> Digits<'a> {
    pub(super) fn of(ring: &'a Ring) -> Self {
        let (mut digits, mut implied) = (Vec::new(), Vec::new());
        let mut seen = vec![false; ring.variable_count()];
        let sign = |larger_wins: bool| if larger_wins { 1 } else { -1 };
        for rule in &ring.order().rules {
            match rule {
                Rule::Weight { weights, shifts } => digits.push(Digit::Weight { weights, shifts }),
                Rule::Position { ascending } => {
                    digits.push(Digit::Entry { index: 0, sign: sign(*ascending) });
                }
                Rule::Exponents { variables, larger_wins } => {
                    for &variable in variables {
                        let determines = |digit: &Digit| match digit {
                            Digit::Weight { weights, shifts: [] } => {
                                weights.iter().map(|&(v, _)| v).filter(|&v| !seen[v]).eq([variable])
                            }
                            _ => false,
                        };
                        match digits.iter().position(determines) {
                            Some(weight) => implied.push((variable, weight)),
                            None => digits.push(Digit::Entry {
                                index: variable + 1,
                                sign: sign(*larger_wins),
                            }),
                        }
                        seen[variable] = true;
                    }
                }
            }
        }
        Self { digits, implied }
    }

    pub(super) fn ranges(&self, f: &Poly) -> Option<Ranges> {
        let mut ranges = vec![(i64::MAX, i64::MIN); self.digits.len()];
        for term in 0..f.len() {
            let monomial = f.monomial(term);
            for ((low, high), digit) in ranges.iter_mut().zip(&self.digits) {
                let value = digit.of(monomial)?;
                (*low, *high) = (value.min(*low), value.max(*high));
            }
        }
        Some(Ranges(ranges))
    }
}

/// The least and the greatest value of each digit in a polynomial. Those of a product are the sums.
pub(super) struct Ranges(Vec<(i64, i64)>);

impl Ranges {
    pub(super) fn plus(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| (a.0 + b.0, a.1 + b.1)).collect())
    }

    /// `None` if no quotient can exist.
    pub(super) fn minus(&self, other: &Self) -> Option<Self> {
        let ranges = self.0.iter().zip(&other.0).map(|(a, b)| (a.0 - b.0, a.1 - b.1));
        ranges
            .map(|(low, high)| (low <= high).then_some((low, high)))
            .collect::<Option<_>>()
            .map(Self)
    }
}

/// Where the digits lie in a key. Each is stored as its excess over the least of its range.
pub(super) struct Layout<'a> {
    digits: &'a Digits<'a>,
    /// The offset and the mask of each digit.
    places: Vec<(u32, u64)>,
    pub(super) limb_bits: u32,
    pub(super) bits: u32,
}

impl<'a> Layout<'a> {
    /// `None` if a key does not fit.
    pub(super) fn new(digits: &'a Digits, widest: &Ranges, highest_limb: usize) -> Option<Self> {
        let length = |span: u64| u64::BITS - span.leading_zeros();
        let limb_bits = length(highest_limb as u64);
        let (mut places, mut bits) = (vec![(0, 0); widest.0.len()], limb_bits);
        for (place, &(low, high)) in places.iter_mut().zip(&widest.0).rev() {
            let width = length(high.abs_diff(low));
            *place = (bits, (1 << width) - 1);
            bits += width;
        }
        (bits < u128::BITS).then_some(Self { digits, places, limb_bits, bits })
    }

    /// The places between digits, from the top down. No sum of keys carries across them.
    pub(super) fn boundaries(&self) -> impl Iterator<Item = u32> {
        let offsets = self.places.iter().filter(|(_, mask)| *mask > 0).map(|(offset, _)| *offset);
        [self.bits].into_iter().chain(offsets)
    }

    pub(super) fn pack(&self, f: &Poly, ranges: &Ranges, limbs: Limbs) -> Vec<Word> {
        let mut words = Vec::with_capacity(f.len());
        for (term, coefficient) in f.coefficients.iter().enumerate() {
            let key = self.key(f.monomial(term), ranges);
            limbs.split(coefficient, |index, limb| words.push((key | index, limb)));
        }
        words
    }

    #[inline]
    pub(super) fn key(&self, monomial: &[u32], ranges: &Ranges) -> u128 {
        let digits = self.digits.digits.iter().zip(&ranges.0).zip(&self.places);
        digits.fold(0, |key, ((digit, (low, _)), (offset, _))| {
            key | ((digit.of(monomial).expect("it is in range") - low) as u128) << offset
        })
    }

    #[inline]
    fn excess(&self, key: u128, digit: usize) -> i64 {
        let (offset, mask) = self.places[digit];
        ((key >> offset) as u64 & mask) as i64
    }

    /// The key of a quotient, if its digits lie in these ranges.
    pub(super) fn difference(&self, key: u128, divisor: u128, ranges: &Ranges) -> Option<u128> {
        let fits = |(digit, (low, high)): (usize, &(i64, i64))| {
            (0..=high - low).contains(&(self.excess(key, digit) - self.excess(divisor, digit)))
        };
        ranges.0.iter().enumerate().all(fits).then(|| key - divisor)
    }

    /// Fills in the monomial of a key. `None` if an exponent is negative.
    pub(super) fn unpack(&self, key: u128, ranges: &Ranges, monomial: &mut [u32]) -> Option<()> {
        let value = |digit: usize| self.excess(key, digit) + ranges.0[digit].0;
        for (place, digit) in self.digits.digits.iter().enumerate() {
            if let Digit::Entry { index, sign } = *digit {
                monomial[index] = u32::try_from(sign * value(place)).ok()?;
            }
        }
        for &(variable, place) in &self.digits.implied {
            let digit @ Digit::Weight { weights, .. } = self.digits.digits[place] else { continue };
            monomial[variable + 1] = 0;
            let (_, weight) = weights.iter().find(|(v, _)| *v == variable)?;
            monomial[variable + 1] =
                u32::try_from((value(place) - digit.of(monomial)?) / weight).ok()?;
        }
        Some(())
    }
}
