//! Names a high power of a variable by a new one, so that sparse input has small degrees.
//!
//! A factor of the compressed polynomial gives a factor of the original. The converse may fail, so
//! what comes back is split again.

use crate::{MonomialOrder, Poly, Ring};

/// Dense arithmetic is quick up to this degree.
const DENSE_DEGREE: u32 = 100;

/// Writes x^(q·base + r) as w^q·x^r.
pub(super) struct Compression {
    variable: usize,
    base: u32,
    original: Ring,
    extended: Ring,
}

impl Compression {
    /// `None` unless the exponents of some variable lie in a few clusters.
    pub(super) fn of(polynomials: &[&Poly], degrees: &[u32]) -> Option<Self> {
        let mut high = (0..degrees.len()).filter(|&v| degrees[v] > DENSE_DEGREE);
        let (variable, base) = high.find_map(|v| Some((v, best_base(polynomials, v)?)))?;
        let original = polynomials[0].ring().clone();
        let extended = original.with_variables(degrees.len() + 1, MonomialOrder::new());
        Some(Self { variable, base, original, extended })
    }

    pub(super) fn apply(&self, f: &Poly) -> Poly {
        f.map_exponents(&self.extended, |old, new| {
            new[..old.len()].copy_from_slice(old);
            new[self.variable] %= self.base;
            new[old.len()] = old[self.variable] / self.base;
            true
        })
    }

    pub(super) fn restore(&self, f: &Poly) -> Poly {
        let restored = f.map_exponents(&self.original, |old, new| {
            new.copy_from_slice(&old[..new.len()]);
            new[self.variable] += old[new.len()] * self.base;
            true
        });
        restored.primitive()
    }
}

/// The exponent that leaves the lowest degrees, if they are much lower.
fn best_base(polynomials: &[&Poly], variable: usize) -> Option<u32> {
    let terms = polynomials.iter().flat_map(|f| f.terms());
    let mut exponents: Vec<u32> = terms.map(|term| term.exponents[variable]).collect();
    exponents.sort_unstable();
    exponents.dedup();
    let degree = *exponents.last()?;
    if exponents.len() > (degree / 4).min(4096) as usize {
        return None;
    }
    // Only the start of a cluster is tried: its remainders then add up without a carry.
    let starts = exponents.windows(2).filter(|pair| pair[1] - pair[0] > 4).map(|pair| pair[1]);
    let cost = |base: u32| {
        let remainder = exponents.iter().map(|e| e % base).max().unwrap_or(0);
        (remainder < base - base / 4).then_some((remainder + degree / base, base))
    };
    starts.filter_map(cost).min().filter(|&(cost, _)| cost < degree / 2).map(|(_, base)| base)
}
