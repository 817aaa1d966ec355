//! Modules of the form (B + A)/A, for submodules A and B of one free module.

use super::{Degrees, ModuleMap};
use crate::{Poly, Result, Ring, Submodule};

/// The module (B + A)/A.
#[derive(Clone, Debug)]
pub struct Subquotient {
    ring: Ring,
    /// B and A, under a graded ordering.
    generators: Submodule,
    relations: Submodule,
}

impl Subquotient {
    /// The image of `generators` modulo `relations`, which are submodules over one ring.
    pub fn new(generators: &Submodule, relations: &Submodule) -> Self {
        let (ring, rank) = (relations.ring().clone(), generators.rank().max(relations.rank()));
        let columns = ModuleMap::new(&ring, rank, generators.generators());
        let graded = columns.fitting_ring(&relations.generators());
        let moved = |submodule: &Submodule| match submodule.rank() == rank {
            true => submodule.to_ring(&graded),
            false => ModuleMap::new(&graded, rank, submodule.generators()).image(),
        };
        Self { generators: moved(generators), relations: moved(relations), ring }
    }

    /// Generators of which none lies in the span of the relations and those of lower degree.
    fn needed_generators(&self) -> Result<Vec<Poly>> {
        let (ring, rank) = (self.relations.ring(), self.relations.rank());
        let mut candidates = self.generators.generators();
        let all = [&candidates[..], &self.relations.generators()].concat();
        let degrees = Degrees::fitting(ring, rank, &all).unwrap_or(Degrees::plain(ring, rank));
        let degree = |candidate: &Poly| degrees.of(candidate.term(0));
        candidates.sort_by_key(degree);
        let (mut needed, mut span) = (Vec::new(), self.relations.clone());
        for batch in candidates.chunk_by(|a, b| degree(a) == degree(b)) {
            let outside = span.outsiders(batch.to_vec())?;
            if !outside.is_empty() {
                span = span.with(outside.iter().cloned());
                needed.extend(outside);
            }
        }
        Ok(needed)
    }

    /// A map from a free module G onto this module, and its kernel. That has no constant entry, so
    /// for homogeneous input G is as small as can be.
    pub fn presentation(&self) -> Result<(ModuleMap, Submodule)> {
        let (needed, rank) = (self.needed_generators()?, self.relations.rank());
        let cover = ModuleMap::new(&self.ring, rank, needed);
        let (kernel, kept) = cover.preimage(&self.relations)?.pruned()?;
        let columns = kept.iter().map(|&index| cover.columns()[index].clone());
        Ok((ModuleMap::new(&self.ring, rank, columns), kernel))
    }

    /// The ideal A : B.
    pub fn annihilator(&self) -> Result<Submodule> {
        let (ring, rank) = (self.relations.ring(), self.relations.rank());
        let needed = Submodule::new(ring, rank, self.needed_generators()?);
        Ok(self.relations.annihilator(&needed)?.to_ring(&self.ring))
    }

    /// Ideals whose varieties make up the support. They are cheaper than the annihilator.
    pub(crate) fn support(&self) -> Result<Vec<Submodule>> {
        let sum = self.relations.with(self.needed_generators()?);
        let ideals = self.relations.filtration(&sum)?.support;
        Ok(ideals.iter().map(|j| j.to_ring(&self.ring)).collect())
    }
}

impl Submodule {
    /// Some of the generators that span the same. For homogeneous input, none of them is needless.
    pub fn minimal_generators(&self) -> Result<Vec<Poly>> {
        let all = Subquotient::new(self, &Self::new(self.ring(), self.rank(), []));
        Ok(all.presentation()?.0.columns().to_vec())
    }
}
