//! A quotient of submodules as a tower of cyclic modules.

use rayon::prelude::*;

use super::Submodule;
use crate::{Poly, Result};

impl Submodule {
    /// Steps (B, c) from this submodule up to its sum with `larger`: the first B is this one, each
    /// later B is the one before with its c added, and no c lies in its B.
    pub(crate) fn chain_to(&self, larger: &Self) -> Result<Vec<(Self, Poly)>> {
        let (mut chain, mut current) = (Vec::new(), self.clone());
        let mut missing = larger.basis()?.to_vec();
        while !missing.is_empty() {
            missing = current.outsiders(missing)?;
            if !missing.is_empty() {
                let element = missing.remove(0);
                let next = current.with([element.clone()]);
                chain.push((std::mem::replace(&mut current, next), element));
            }
        }
        Ok(chain)
    }

    /// The quotient of `larger` by this submodule, as a tower of cyclic modules.
    pub(crate) fn filtration(&self, larger: &Self) -> Result<Filtration> {
        let chain = self.chain_to(larger)?;
        let factor = |(smaller, element): &(Self, Poly)| smaller.annihilator_of(element);
        let factors = chain.par_iter().map(factor).collect::<Result<Vec<_>>>()?;
        let mut support: Vec<Self> = Vec::new();
        for (index, factor) in factors.iter().enumerate() {
            if !support
                .iter()
                .try_fold(false, |known, ideal| Ok(known || factor.includes(ideal)?))?
            {
                // A later factor may have primes that are accidents of the chain; this ideal has none.
                support.push(if index == 0 {
                    factor.clone()
                } else {
                    self.annihilator_of(&chain[index].1)?
                });
            }
        }
        let elements = chain.into_iter().map(|(_, element)| element).collect();
        Ok(Filtration { elements, factors, support })
    }
}

/// A module as a tower of quotients of the ring.
pub(crate) struct Filtration {
    /// The generator of each quotient.
    elements: Vec<Poly>,
    /// The ideals of those quotients. Their lengths at a prime add up to that of the module.
    pub(crate) factors: Vec<Submodule>,
    /// Annihilators of elements, whose varieties make up the support of the module.
    pub(crate) support: Vec<Submodule>,
}

impl Filtration {
    /// Elements that generate the module at a prime.
    pub(crate) fn elements_at(&self, prime: &Submodule) -> Result<Vec<&Poly>> {
        let mut elements = Vec::new();
        for (element, factor) in self.elements.iter().zip(&self.factors) {
            if self.factors.len() == 1 || prime.includes(factor)? {
                elements.push(element);
            }
        }
        Ok(elements)
    }
}
