//! Long products modulo a prime, by number-theoretic transforms modulo up to three others.
//!
//! A transform splits x^n − 1 into factors x^8 − c and no further, so that every loop runs over
//! eight neighbours and the compiler turns it into vector code.

use std::cell::RefCell;

use crate::PrimeField;

/// Each is 1 modulo 2^22, and lies between 2^29 and 2^30.
const PRIMES: [u32; 3] = [998_244_353, 985_661_441, 943_718_401];
const LANES: usize = 8;
/// The primes have the roots of unity for a product this long, and hold its coefficients.
pub(super) const LONGEST: usize = LANES << 22;

type Block = [u32; LANES];

thread_local! {
    static ROOTS: RefCell<[Roots; 3]> = RefCell::new(PRIMES.map(Roots::new));
}

/// The product of two lists of coefficients, neither of them empty.
pub(super) fn product(field: PrimeField, a: &[u32], b: &[u32]) -> Vec<u32> {
    ROOTS.with_borrow_mut(|roots| {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[expect(unsafe_code, reason = "AVX2 was just detected")]
            return unsafe { product_avx2(field, a, b, roots) };
        }
        portable_product(field, a, b, roots)
    })
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn product_avx2(field: PrimeField, a: &[u32], b: &[u32], roots: &mut [Roots]) -> Vec<u32> {
    portable_product(field, a, b, roots)
}

/// Garner's algorithm gives each coefficient a digit for each prime.
#[inline(always)]
fn portable_product(field: PrimeField, a: &[u32], b: &[u32], roots: &mut [Roots]) -> Vec<u32> {
    let length = a.len() + b.len() - 1;
    let bits = 2 * (field.modulus().ilog2() + 1) + a.len().min(b.len()).ilog2() + 1;
    let mut digits: Vec<(u32, Vec<Block>)> = Vec::new();
    let (mut product, mut place) = (vec![0; length], 1);
    for roots in roots.iter_mut().take(bits.div_ceil(29) as usize) {
        let (own, mut image) = (roots.field, roots.product(a, b, length));
        for (prime, lower) in &digits {
            let inverse = Multiplier::new(own, own.inverse(own.reduce((*prime).into())));
            for (entry, &digit) in image.as_flattened_mut().iter_mut().zip(lower.as_flattened()) {
                *entry = inverse.times(entry.wrapping_add(2 * own.modulus()).wrapping_sub(digit));
            }
        }
        let weight = Multiplier::new(field, place);
        for (sum, &digit) in product.iter_mut().zip(image.as_flattened()) {
            *sum = field.add(*sum, weight.times(digit));
        }
        place = field.mul(place, field.reduce(own.modulus().into()));
        digits.push((own.modulus(), image));
    }
    product
}

/// The roots of unity modulo one prime. At every level, part k of a transform is taken modulo
/// x^2h − rₖ², and splits into the parts 2k and 2k + 1 modulo x^h ∓ rₖ.
struct Roots {
    field: PrimeField,
    forward: Vec<Multiplier>,
    backward: Vec<Multiplier>,
}

impl Roots {
    fn new(prime: u32) -> Self {
        let field = PrimeField::new(prime).expect("it is a prime");
        let one = vec![Multiplier::new(field, 1)];
        Self { field, forward: one.clone(), backward: one }
    }

    fn reserve(&mut self, count: usize) {
        let (field, order) = (self.field, u64::from(self.field.modulus() - 1));
        while self.forward.len() < count {
            let non_square = (2..).find(|&g| field.pow(g, order / 2) != 1).expect("half are none");
            let step = field.pow(non_square, order / (4 * self.forward.len() as u64));
            for (roots, step) in
                [(&mut self.forward, step), (&mut self.backward, field.inverse(step))]
            {
                for index in 0..roots.len() {
                    roots.push(Multiplier::new(field, roots[index].times(step)));
                }
            }
        }
    }

    /// The product modulo this prime, with zeros after its `length`.
    #[inline(always)]
    fn product(&mut self, a: &[u32], b: &[u32], length: usize) -> Vec<Block> {
        let (field, count) = (self.field, length.div_ceil(LANES).next_power_of_two());
        self.reserve(count / 2);
        let (mut left, right) = (self.transformed(a, count), self.transformed(b, count));
        // Undoes the doubling at each level on the way back, and Montgomery's division by 2^32.
        let scale = field.mul(field.reduce(1 << 32), field.inverse(count as u32));
        let scale = Multiplier::new(field, scale);
        for (index, (left, right)) in left.iter_mut().zip(&right).enumerate() {
            let mut window = [0; 2 * LANES];
            for lane in 0..LANES {
                let wrapped = self.forward[index / 2].times(right[lane]);
                window[lane] = if index % 2 == 0 { wrapped } else { field.neg(wrapped) };
                window[LANES + lane] = right[lane];
            }
            *left = convolved(left, &window, field.modulus());
            left.iter_mut().for_each(|entry| *entry = scale.times(*entry));
        }
        for half in (0..count.ilog2()).map(|level| 1 << level) {
            for (part, &root) in left.chunks_exact_mut(2 * half).zip(&self.backward) {
                butterflies(part, |u, v| (field.add(u, v), root.times(field.sub(u, v))));
            }
        }
        left
    }

    #[inline(always)]
    fn transformed(&self, a: &[u32], count: usize) -> Vec<Block> {
        let (field, mut blocks) = (self.field, vec![[0; LANES]; count]);
        for (entry, &coefficient) in blocks.as_flattened_mut().iter_mut().zip(a) {
            *entry = self.forward[0].times(coefficient);
        }
        for half in (0..count.ilog2()).rev().map(|level| 1 << level) {
            for (part, &root) in blocks.chunks_exact_mut(2 * half).zip(&self.forward) {
                butterflies(part, |u, v| {
                    (field.add(u, root.times(v)), field.sub(u, root.times(v)))
                });
            }
        }
        blocks
    }
}

/// Maps each entry of the lower half together with its partner in the upper half.
#[inline(always)]
fn butterflies(part: &mut [Block], map: impl Fn(u32, u32) -> (u32, u32)) {
    let (lower, upper) = part.split_at_mut(part.len() / 2);
    for (lower, upper) in lower.iter_mut().zip(upper) {
        // With copies, the compiler need not fear that the two overlap.
        let (mut u, mut v) = (*lower, *upper);
        for lane in 0..LANES {
            (u[lane], v[lane]) = map(u[lane], v[lane]);
        }
        (*lower, *upper) = (u, v);
    }
}

/// The middle of the product of a block and a window, over 2^32 and not fully reduced.
#[inline(always)]
fn convolved(block: &Block, window: &[u32; 2 * LANES], prime: u32) -> Block {
    let mut sums = [0u64; LANES];
    for (shift, &factor) in block.iter().enumerate() {
        for (sum, &entry) in sums.iter_mut().zip(&window[LANES - shift..]) {
            *sum += u64::from(factor) * u64::from(entry);
        }
    }
    // As the prime is 1 modulo 2^16, this is minus its inverse modulo 2^32.
    let inverse = prime - 2;
    let mut middle = [0; LANES];
    for (entry, sum) in middle.iter_mut().zip(sums) {
        let multiple = u64::from((sum as u32).wrapping_mul(inverse)) * u64::from(prime);
        *entry = ((sum + multiple) >> 32) as u32;
    }
    middle
}

/// Shoup's product by a fixed residue, which needs only 32-bit lanes.
#[derive(Clone, Copy)]
pub(super) struct Multiplier {
    factor: u32,
    /// ⌊2^32 · factor / prime⌋.
    scaled: u32,
    prime: u32,
}

impl Multiplier {
    #[inline(always)]
    pub(super) fn new(field: PrimeField, factor: u32) -> Self {
        let prime = field.modulus();
        Self { factor, scaled: ((u64::from(factor) << 32) / u64::from(prime)) as u32, prime }
    }

    /// The residue of the product with any word.
    #[inline(always)]
    pub(super) fn times(self, value: u32) -> u32 {
        let quotient = (u64::from(self.scaled).wrapping_mul(u64::from(value)) >> 32) as u32;
        let rest = self.factor.wrapping_mul(value).wrapping_sub(quotient.wrapping_mul(self.prime));
        rest.min(rest.wrapping_sub(self.prime))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_kernels_agree_with_the_definition() {
        let mut random = fastrand::Rng::with_seed(1);
        for p in [2, 251, 32003, 536_870_909, 2_147_483_647] {
            let field = PrimeField::new(p).unwrap();
            for (lengths, spread) in [([1, 1], p), ([9, 8], p), ([70, 300], p), ([511, 511], 2)] {
                let [a, b] = lengths
                    .map(|n| (0..n).map(|_| p - 1 - random.u32(..spread)).collect::<Vec<_>>());
                let mut expected = vec![0; a.len() + b.len() - 1];
                for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
                    expected[i + j] = field.add(expected[i + j], field.mul(a[i], b[j]));
                }
                assert_eq!(product(field, &a, &b), expected);
                assert_eq!(portable_product(field, &a, &b, &mut PRIMES.map(Roots::new)), expected);
            }
        }
    }
}
