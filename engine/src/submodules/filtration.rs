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
            let mut is_member = current.memberships(&missing)?.into_iter();
            missing.retain(|_| is_member.next() == Some(false));
            if !missing.is_empty() {
                let element = missing.remove(0);
                let next = current.with([element.clone()]);
                chain.push((std::mem::replace(&mut current, next), element));
            }
        }
        Ok(chain)
    }

    /// Ideals J such that `larger`/`self` has a filtration with the quotients S/J. Their varieties
    /// make up its support, and their lengths at a prime add up to its length.
    pub(crate) fn cyclic_factors(&self, larger: &Self) -> Result<Vec<Self>> {
        self.chain_to(larger)?
            .par_iter()
            .map(|(smaller, element)| smaller.annihilator_of(element))
            .collect()
    }
}
