//! Products and exact quotients of long polynomials, on machine words.
//!
//! A monomial becomes a key that adds and compares as the monomial multiplies and compares. A large
//! coefficient becomes several limbs, whose index is the last digit of the key. The terms are grouped
//! by the upper digits, and the result is summed one such group at a time, which fits in the cache.

mod accumulator;
mod keys;
mod limbs;

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use self::accumulator::{ARRAY_BITS, Accumulator};
use self::keys::{Digits, Layout};
use self::limbs::Limbs;
use super::{MAX_EXPONENT, Poly};

/// An array with marks beats a hash table up to this many slots for each product of terms.
const MARKED_SLOTS: usize = 2048;

/// An array with keys this long stays in the processor's near caches.
const CACHED_BITS: u32 = 13;

/// Fresh memory costs as much as this many products of terms for each slot of an array.
const PRODUCTS_A_SLOT: usize = 8;

/// From this many products of terms on, the groups of a dense product go to all threads.
const PARALLEL_PRODUCTS: usize = 1 << 21;

/// A key, or its lower digits, with a limb of a coefficient.
type Word = (u128, i64);

/// The product, unless the keys or the coefficients are too long, or an exponent may overflow.
pub(super) fn product(a: &Poly, b: &Poly) -> Option<Poly> {
    if a.degrees().iter().zip(b.degrees()).any(|(a, b)| a + b > MAX_EXPONENT) {
        return None;
    }
    let field = a.ring.field();
    if limbs::has_fraction(a) || limbs::has_fraction(b) {
        let scale = field.mul(&a.content(), &b.content());
        return Some(product(&a.primitive(), &b.primitive())?.scale(&scale));
    }
    let (digits, limbs) = (Digits::of(&a.ring), Limbs::new(field, a.len().min(b.len())));
    let (left, right) = (digits.ranges(a)?, digits.ranges(b)?);
    let sums = left.plus(&right);
    let layout = Layout::new(&digits, &sums, limbs.most_in(a)? + limbs.most_in(b)? - 2)?;
    let (left, right) = (layout.pack(a, &left, limbs), layout.pack(b, &right, limbs));

    let group_count = |bits: u32| {
        let span = |words: &[Word]| (words[0].0 >> bits) - (words[words.len() - 1].0 >> bits);
        let pairs = count_groups(&left, bits) * count_groups(&right, bits);
        (span(&left) + span(&right) + 1).min(pairs as u128) as usize
    };
    let longer = if left.len() > right.len() { &left } else { &right };
    let mut sum = accumulator(&layout, longer, left.len() * right.len(), group_count);
    let (left, right) = (Grouped::new(left, sum.bits), Grouped::new(right, sum.bits));
    let mut agenda = Agenda::new();
    for group in &left.groups {
        right.schedule(group, 0, &mut agenda);
    }
    let multiply = |sum: &mut Accumulator, groups: &[(&u128, &Vec<Pairing>)]| {
        let mut part = a.ring.zero();
        let mut monomial = vec![0; a.ring.variable_count() + 1];
        for &(upper, pairs) in groups {
            for (i, j) in pairs {
                sum.add_products(&left.words[i.clone()], &right.words[j.clone()]);
            }
            while let Some((lower, coefficient)) = limbs.pop(sum, layout.limb_bits) {
                layout.unpack(upper | lower, &sums, &mut monomial)?;
                part.push_smallest(coefficient, &monomial);
            }
        }
        Some(part)
    };
    let groups: Vec<_> = agenda.iter().rev().collect();
    if !sum.is_full() || left.words.len() * right.words.len() < PARALLEL_PRODUCTS {
        return multiply(&mut sum, &groups);
    }
    let fresh = Accumulator::full(sum.bits, &left.words, &right.words);
    let parts = groups.par_chunks(1).map_init(fresh, multiply).collect::<Option<Vec<_>>>()?;
    let mut product = Poly::with_capacity(&a.ring, parts.iter().map(Poly::len).sum());
    for part in parts {
        product.monomials.extend(part.monomials);
        product.coefficients.extend(part.coefficients);
    }
    Some(product)
}

/// For terms in any order, numbers that compare as their monomials do, unless those are too long.
pub(super) fn sort_keys(terms: &Poly) -> Option<Vec<u128>> {
    let digits = Digits::of(&terms.ring);
    let ranges = digits.ranges(terms)?;
    let layout = Layout::new(&digits, &ranges, 0)?;
    Some((0..terms.len()).map(|term| layout.key(terms.monomial(term), &ranges)).collect())
}

/// What `Poly::div_exact` returns for operands that are not zero, unless they are too long to pack.
pub(super) fn quotient(a: &Poly, b: &Poly) -> Option<Option<Poly>> {
    let field = a.ring.field();
    if limbs::has_fraction(a) || !b.content().is_one() {
        // By Gauss's lemma the quotient by a primitive polynomial has no fractions.
        let scale = field.div(&a.content(), &b.content());
        return Some(quotient(&a.primitive(), &b.primitive())?.map(|q| q.scale(&scale)));
    }
    let (digits, limbs) = (Digits::of(&a.ring), Limbs::new(field, b.len()));
    let (whole, part) = (digits.ranges(a)?, digits.ranges(b)?);
    let Some(remaining) = whole.minus(&part) else { return Some(None) };
    let most_limbs = limbs.most_in(a)?;
    let layout = Layout::new(&digits, &whole, most_limbs + limbs.most_in(b)? - 2)?;
    let (dividend, mut divisor) = (layout.pack(a, &whole, limbs), layout.pack(b, &part, limbs));
    let lead = divisor[0].0 >> layout.limb_bits << layout.limb_bits;
    divisor.retain(|&(key, _)| key < lead);

    let group_count = |bits| count_groups(&dividend, bits);
    let mut rest = accumulator(&layout, &divisor, 32 * dividend.len(), group_count);
    let (dividend, divisor) = (Grouped::new(dividend, rest.bits), Grouped::new(divisor, rest.bits));
    let mask = (1 << rest.bits) - 1;
    // The terms of the divisor that share the upper digits of its lead act within the same group.
    let near = divisor.groups.first().filter(|(upper, _)| *upper == lead & !mask);
    let near_words = near.map_or(&[][..], |(_, range)| &divisor.words[range.clone()]);
    let mut agenda: Agenda =
        dividend.groups.iter().map(|(upper, _)| (*upper, Vec::new())).collect();
    let mut unread = dividend.groups.iter().peekable();
    let (mut quotient, mut negated) = (a.ring.zero(), Vec::new());
    let mut monomial = vec![0; a.ring.variable_count() + 1];
    while let Some((upper, pairs)) = agenda.pop_last() {
        if let Some((_, range)) = unread.next_if(|(next, _)| *next == upper) {
            rest.add_products(&[(0, 1)], &dividend.words[range.clone()]);
        }
        for (i, j) in pairs {
            rest.add_products(&negated[i], &divisor.words[j]);
        }
        let start = negated.len();
        while let Some((lower, coefficient)) = limbs.pop(&mut rest, layout.limb_bits) {
            let coefficient = field.div(&coefficient, &b.coefficients[0]);
            let key = layout.difference(upper | lower, lead, &remaining).filter(|&key| {
                limbs::is_integer(&coefficient)
                    && layout.unpack(key, &remaining, &mut monomial).is_some()
            });
            let Some(key) = key else { return Some(None) };
            if limbs.count(&coefficient) > most_limbs {
                return None;
            }
            let first = negated.len();
            limbs.split(&coefficient, |index, limb| negated.push((key & mask | index, -limb)));
            rest.add_products(&negated[first..], near_words);
            quotient.push_smallest(coefficient, &monomial);
        }
        if start < negated.len() {
            let group = (upper - (lead & !mask), start..negated.len());
            divisor.schedule(&group, usize::from(near.is_some()), &mut agenda);
        }
    }
    Some(Some(quotient))
}

fn count_groups(words: &[Word], bits: u32) -> usize {
    words.chunk_by(|a, b| a.0 >> bits == b.0 >> bits).count()
}

/// Chooses how many bits are summed at a time: an array's worth if the `work` of the products
/// outweighs the scan of each group, else as few as leave groups of some length.
fn accumulator(
    layout: &Layout,
    operand: &[Word],
    work: usize,
    result_groups: impl Fn(u32) -> usize,
) -> Accumulator {
    let mean_length = |bits: u32| operand.len() / count_groups(operand, bits).max(1);
    let slots = |bits: u32| result_groups(bits) << bits;
    let suits_array = |&bits: &u32| {
        bits <= ARRAY_BITS
            && PRODUCTS_A_SLOT << bits <= work
            && slots(bits) <= MARKED_SLOTS * work
            && mean_length(bits) >= 2
    };
    let is_long = |bits: u32| mean_length(bits) >= 24;
    let is_cached_and_full =
        |&bits: &u32| bits <= CACHED_BITS && slots(bits) <= work && is_long(bits);
    let arrays = || layout.boundaries().filter(&suits_array);
    match arrays().find(is_cached_and_full).or_else(|| arrays().next()) {
        Some(bits) => Accumulator::array(bits, slots(bits) <= work),
        None => {
            let long = layout.boundaries().take_while(|&bits| is_long(bits)).last();
            Accumulator::table(long.unwrap_or(layout.bits))
        }
    }
}

/// For the upper digits of each group of the result, the pairs of groups whose products fall in it.
type Agenda = BTreeMap<u128, Vec<Pairing>>;

type Pairing = (Range<usize>, Range<usize>);

/// Descending words, of which only the lower digits are kept, and the runs that share the others.
struct Grouped {
    words: Vec<Word>,
    groups: Vec<(u128, Range<usize>)>,
}

impl Grouped {
    fn new(mut words: Vec<Word>, bits: u32) -> Self {
        let (mut groups, mut start) = (Vec::new(), 0);
        for run in words.chunk_by_mut(|a, b| a.0 >> bits == b.0 >> bits) {
            let upper = run[0].0 >> bits << bits;
            run.iter_mut().for_each(|word| word.0 -= upper);
            groups.push((upper, start..start + run.len()));
            start += run.len();
        }
        Self { words, groups }
    }

    /// Notes the products of a group of another polynomial with the groups of this from `first` on.
    fn schedule(&self, (upper, range): &(u128, Range<usize>), first: usize, agenda: &mut Agenda) {
        for (own_upper, own_range) in &self.groups[first..] {
            agenda.entry(upper + own_upper).or_default().push((range.clone(), own_range.clone()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{IBig, MonomialOrder, PolyBuilder, Ring, Scalar};

    #[test]
    fn a_product_on_all_threads_is_the_same() {
        let ring = Ring::of(0, "w,x,y,z");
        // The sums of the first fit a word, and those of the second do not.
        for base in ["1+w+x-y+z", "3+2*w+3*x-2*y+3*z"].map(|text| ring.poly(text)) {
            let power = base.pow(12).unwrap();
            assert!(power.len().pow(2) > PARALLEL_PRODUCTS);
            assert_eq!(&power * &power, (0..12).fold(power.clone(), |product, _| &product * &base));
        }
    }

    #[test]
    fn packed_arithmetic_agrees_with_term_by_term() {
        let mut random = fastrand::Rng::with_seed(1);
        let start = MonomialOrder::new;
        let orders = [
            start().grevlex(0..3),
            start().position(false).lex(0..3),
            start().weights([(0, -2), (1, -3), (2, -5)]).negative_lex([2, 1, 0]),
            start().shifted_weights([(0, 1), (1, 2)], vec![3, -4]).grevlex(0..1).grevlex(1..3),
        ];
        for round in 0..300 {
            let base = Ring::of([0, 0, 0, 2, 2_147_483_647][round % 5], "x,y,z");
            let ring = base.with_order(orders[round % 4].clone());
            let top = [2, 4, 9, 100_000][random.usize(..4)];
            let [a, b] = [3, 1].map(|rank| {
                let (mut builder, power) = (PolyBuilder::new(&ring), [1, 3, 9][random.usize(..3)]);
                for _ in 0..random.usize(8..60) {
                    let value = IBig::from(random.i32(..)).pow(power);
                    let exponents = [(); 3].map(|()| random.u32(1..=top));
                    builder.push(
                        ring.field().element(value).unwrap(),
                        random.usize(..rank),
                        &exponents,
                    );
                }
                builder
                    .finish()
                    .scale(&ring.field().inverse(&ring.field().integer(1 + round as i64 % 3 * 2)))
            });
            if a.is_zero() || b.is_zero() {
                continue;
            }
            let multiples: Vec<_> = b.terms().map(|term| a.mul_term(term).unwrap()).collect();
            let expected = ring.sum(&multiples);
            assert_eq!(product(&a, &b).unwrap(), expected);
            assert_eq!(quotient(&expected, &b).unwrap().unwrap(), a);
            let stray = expected.term(random.usize(..expected.len()));
            let spoiled = &expected + &ring.term(Scalar::ONE, stray.position, stray.exponents);
            assert!(b.len() == 1 || spoiled.div_exact(&b).is_none());
        }
    }
}
