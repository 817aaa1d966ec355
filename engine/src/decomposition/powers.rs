//! Primary components from powers of the generators of a prime P.
//!
//! If P contains the annihilator of F/A, then P is the only minimal prime of A + P^[m]·F. So the
//! length of the quotient at P is a ratio of degrees, and can be read off leading monomials.

use super::hull::equidimensional_hull;
use crate::{Poly, Result, Submodule};

/// Exponents to try: every small one, then in growing steps.
fn exponents() -> impl Iterator<Item = u32> {
    std::iter::successors(Some(1u32), |m| Some(m.saturating_add((m / 2).max(1))))
}

pub(super) struct PrimePowers<'a> {
    prime: &'a Submodule,
    generators: Vec<Poly>,
}

impl<'a> PrimePowers<'a> {
    pub(super) fn new(prime: &'a Submodule) -> Result<Self> {
        let generators = if prime.is_complete_intersection()? {
            prime.generators()
        } else {
            let zero = Submodule::ideal(prime.ring(), []);
            zero.chain_to(prime)?.into_iter().map(|(_, generator)| generator).collect()
        };
        Ok(Self { prime, generators })
    }

    fn powers(&self, exponents: &[u32]) -> Result<Vec<Poly>> {
        self.generators.iter().zip(exponents).map(|(generator, &m)| generator.pow(m)).collect()
    }

    /// The length at P of the quotient by a submodule that contains powers of all generators.
    fn length(&self, submodule: &Submodule) -> Result<u128> {
        let is_supported = submodule.dimension()? == self.prime.dimension()?;
        Ok(if is_supported { submodule.degree()? / self.prime.degree()? } else { 0 })
    }

    /// The length at P of the quotient by an ideal of which P is a minimal prime. By Nakayama's
    /// lemma it is reached when higher powers change nothing, or when it meets a known `bound`.
    pub(super) fn multiplicity(&self, ideal: &Submodule, bound: u128) -> Result<u128> {
        let mut length = 1;
        for m in exponents().skip(1) {
            let next = self.length(&ideal.with(self.powers(&vec![m; self.generators.len()])?))?;
            if std::mem::replace(&mut length, next) == next || next == bound {
                break;
            }
        }
        Ok(length)
    }

    /// A P-primary Q ⊇ A for which `larger` ∩ Q equals A at P, where `larger`/A has this length at P.
    /// That holds exactly when the image of `larger`/A in F/Q has the same length.
    pub(super) fn component(
        &self,
        submodule: &Submodule,
        larger: &Submodule,
        length: u128,
    ) -> Result<Submodule> {
        let attempt = |exponents: &[u32]| -> Result<Option<Submodule>> {
            let powers = self.powers(exponents)?;
            let candidate = submodule.with_multiples(&powers);
            let total = self.length(&candidate)?;
            let separates = total >= length
                && total - length == self.length(&larger.with_multiples(&powers))?;
            Ok(separates.then_some(candidate))
        };
        let mut chosen = Vec::new();
        let mut candidate = None;
        for m in exponents() {
            chosen = vec![m; self.generators.len()];
            candidate = attempt(&chosen)?;
            if candidate.is_some() {
                break;
            }
        }
        let mut candidate = candidate.expect("the exponents do not end");
        // An embedded component is not unique. Where it is cheap, look for one that reads better.
        if chosen.len() <= 4 && (length + 1..=16).contains(&self.length(&candidate)?) {
            for index in (0..chosen.len()).rev() {
                while chosen[index] > 1 {
                    chosen[index] -= 1;
                    let Some(smaller) = attempt(&chosen)? else {
                        chosen[index] += 1;
                        break;
                    };
                    candidate = smaller;
                }
            }
        }
        if candidate.rank() == 1 && self.length(&candidate)? == 1 {
            return Ok(self.prime.clone());
        }
        equidimensional_hull(&candidate)
    }
}
