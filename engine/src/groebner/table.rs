//! Interns packed monomials, so that a polynomial is a list of small numbers.

use super::packing::{Interrupted, Packing};

/// An index into the [`Table`].
pub(super) type Monomial = u32;

const VACANT: Monomial = Monomial::MAX;

pub(super) struct Table {
    pub(super) packing: Packing,
    words: Vec<u64>,
    count: usize,
    /// Open addressing; the length is a power of two.
    slots: Vec<Monomial>,
    scratch: Vec<u64>,
    unpacked: Vec<u32>,
}

#[inline(always)]
fn home_slot(words: &[u64], slot_count: usize) -> usize {
    let mix = |hash: u64, word: &u64| {
        let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
        (product >> 64) as u64 ^ product as u64
    };
    (mix(words.iter().fold(0, mix), &0) >> (u64::BITS - slot_count.trailing_zeros())) as usize
}

impl Table {
    pub(super) fn new(packing: Packing) -> Self {
        let (words, scratch) = (Vec::with_capacity(64 * packing.width), vec![0; packing.width]);
        Self { packing, words, count: 0, slots: vec![VACANT; 256], scratch, unpacked: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub(super) fn words(&self, monomial: Monomial) -> &[u64] {
        &self.words[monomial as usize * self.packing.width..][..self.packing.width]
    }

    pub(super) fn position(&self, monomial: Monomial) -> usize {
        self.packing.position(self.words(monomial))
    }

    /// The position and the exponents of each monomial, one after another.
    pub(super) fn unpack(&self, monomials: &[Monomial]) -> Vec<u32> {
        let mut unpacked = Vec::with_capacity(monomials.len() * self.packing.unpacked_width());
        for &monomial in monomials {
            self.packing.unpack(self.words(monomial), &mut unpacked);
        }
        unpacked
    }

    /// Makes room, so that the loops that intern need not.
    fn reserve(&mut self, additional: usize) {
        let needed = 2 * (self.count + additional);
        if needed <= self.slots.len() {
            return;
        }
        self.slots = vec![VACANT; (2 * needed).next_power_of_two()];
        for (monomial, words) in self.words.chunks_exact(self.packing.width).enumerate() {
            let mut slot = home_slot(words, self.slots.len());
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = monomial as Monomial;
        }
    }

    #[inline(always)]
    fn find_or_add(&mut self, words: &[u64]) -> Monomial {
        let mut slot = home_slot(words, self.slots.len());
        loop {
            let found = self.slots[slot];
            if found == VACANT {
                self.slots[slot] = self.count as Monomial;
                self.words.extend_from_slice(words);
                self.count += 1;
                return self.slots[slot];
            }
            let stored = &self.words[found as usize * words.len()..][..words.len()];
            if stored.iter().zip(words).fold(0, |differ, (a, b)| differ | (a ^ b)) == 0 {
                return found;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    /// Interns a position followed by exponents.
    pub(super) fn intern(&mut self, monomial: &[u32]) -> Result<Monomial, Interrupted> {
        self.reserve(1);
        let mut words = std::mem::take(&mut self.scratch);
        self.packing.pack(monomial, &mut words)?;
        let interned = self.find_or_add(&words);
        self.scratch = words;
        Ok(interned)
    }

    /// The least common multiple of two monomials at one position, and how `measure` rates its
    /// position and exponents.
    pub(super) fn lcm(
        &mut self,
        (a, b): (Monomial, Monomial),
        measure: impl Fn(&[u32]) -> u64,
    ) -> Result<(Monomial, u64), Interrupted> {
        let mut unpacked = std::mem::take(&mut self.unpacked);
        for word in 0..self.packing.width {
            let excess = self.packing.excess(self.words(a), self.words(b), word);
            self.scratch[word] = self.words(b)[word] + excess;
        }
        unpacked.clear();
        self.packing.unpack(&self.scratch, &mut unpacked);
        let lcm = (self.intern(&unpacked)?, measure(&unpacked));
        self.unpacked = unpacked;
        Ok(lcm)
    }

    /// Appends the monomials of the multiple of a polynomial that begins with `lead`.
    pub(super) fn multiply(
        &mut self,
        monomials: &[Monomial],
        lead: Monomial,
        products: &mut Vec<Monomial>,
    ) -> Result<(), Interrupted> {
        if monomials[0] == lead {
            products.extend_from_slice(monomials);
            return Ok(());
        }
        self.reserve(monomials.len());
        // A constant width keeps the words in registers.
        let seen = match self.packing.width {
            1 => self.multiply_in(monomials, lead, products, &mut [0; 1], &mut [0; 1]),
            2 => self.multiply_in(monomials, lead, products, &mut [0; 2], &mut [0; 2]),
            3 => self.multiply_in(monomials, lead, products, &mut [0; 3], &mut [0; 3]),
            n => self.multiply_in(monomials, lead, products, &mut vec![0; n], &mut vec![0; n]),
        };
        if seen & self.packing.guards == 0 { Ok(()) } else { Err(Interrupted) }
    }

    /// Returns the union of the bits of all products.
    #[inline(always)]
    fn multiply_in(
        &mut self,
        monomials: &[Monomial],
        lead: Monomial,
        products: &mut Vec<Monomial>,
        multiplier: &mut [u64],
        product: &mut [u64],
    ) -> u64 {
        let width = product.len();
        for (i, word) in multiplier.iter_mut().enumerate() {
            *word = self.words(lead)[i] - self.words(monomials[0])[i];
        }
        let mut seen = 0;
        products.push(lead);
        products.extend(monomials[1..].iter().map(|&monomial| {
            let words = &self.words[monomial as usize * width..][..width];
            for i in 0..width {
                product[i] = words[i] + multiplier[i];
                seen |= product[i];
            }
            self.find_or_add(product)
        }));
        seen
    }
}
