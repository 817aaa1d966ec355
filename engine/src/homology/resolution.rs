//! Free resolutions, and what is read off them: Betti numbers and Ext.

use super::pruning::prune_complex;
use super::schreyer::Level;
use super::{Degrees, ModuleMap, Subquotient};
use crate::{Result, Ring, Submodule};

/// With this many elements of the basis for each generator, most of Schreyer's complex cancels.
const LONG_BASIS: usize = 3;

/// A complex F₀ ← F₁ ← F₂ ← … of free modules, exact but at F₀, as far as it was asked for.
#[derive(Clone, Debug)]
pub struct Resolution {
    ring: Ring,
    rank: usize,
    maps: Vec<ModuleMap>,
}

impl Resolution {
    /// The first `length` maps of a resolution of F/A with F₀ = F; `usize::MAX` asks for all.
    ///
    /// By Schreyer's method and pruning, or as a Koszul complex: no map after the first has a
    /// constant entry. So for homogeneous input each map is onto minimal generators.
    pub fn new(submodule: &Submodule, length: usize) -> Result<Self> {
        let ring = submodule.ring();
        let mut level = Level::first(submodule)?;
        if level.len() > LONG_BASIS * submodule.generators().len()
            && let Some(koszul) = Self::koszul(submodule, length)?
        {
            return Ok(koszul);
        }
        let mut maps = vec![level.map(ring)];
        while maps.len() <= length && !level.is_zero() {
            level = level.next(ring)?;
            maps.push(level.map(ring));
        }
        Ok(Self::from_maps(ring, submodule.rank(), prune_complex(&maps, level.is_graded)?))
    }

    /// The complex of these maps, of which the first goes into the free module of this rank.
    /// It ends before the first map without columns.
    pub(crate) fn from_maps(ring: &Ring, rank: usize, maps: Vec<ModuleMap>) -> Self {
        let maps = maps.into_iter().take_while(|map| !map.columns().is_empty()).collect();
        Self { ring: ring.clone(), rank, maps }
    }

    /// The maps d₁, d₂, …, up to the last whose source is not zero.
    pub fn maps(&self) -> &[ModuleMap] {
        &self.maps
    }

    /// The rank of Fᵢ.
    pub fn rank(&self, i: usize) -> usize {
        i.checked_sub(1).map_or(self.rank, |i| self.maps.get(i).map_or(0, |d| d.columns().len()))
    }

    /// The map dᵢ: Fᵢ → Fᵢ₋₁, which is zero for i = 0 and past the end.
    pub(super) fn map(&self, i: usize) -> ModuleMap {
        match i.checked_sub(1) {
            None => ModuleMap::new(&self.ring, 0, vec![self.ring.zero(); self.rank]),
            Some(i) if i < self.maps.len() => self.maps[i].clone(),
            Some(i) => ModuleMap::new(&self.ring, self.rank(i), []),
        }
    }

    /// For each Fᵢ the degrees of its basis, under the weights of the ring's ordering: the graded
    /// Betti numbers count them. `None` if the maps are not homogeneous.
    pub fn degrees(&self) -> Option<Vec<Vec<i64>>> {
        let mut degrees = Degrees::fitting(&self.ring, self.rank, self.map(1).columns())?;
        let mut all = vec![degrees.shifts.clone()];
        for map in &self.maps {
            let degree = |column: &crate::Poly| {
                let degree = column.lead().map_or(0, |lead| degrees.of(lead));
                column.terms().all(|term| degrees.of(term) == degree).then_some(degree)
            };
            degrees.shifts = map.columns().iter().map(degree).collect::<Option<_>>()?;
            all.push(degrees.shifts.clone());
        }
        Some(all)
    }

    /// Extᶜ(F/A, S): the homology of the dual complex at Fᶜ. It needs the first c + 1 maps.
    pub fn ext(&self, c: usize) -> Result<Subquotient> {
        let cycles = self.map(c + 1).transpose().kernel()?;
        Ok(Subquotient::new(&cycles, &self.map(c).transpose().image()))
    }

    /// Whether Extᶜ(F/A, S) has codimension c, the least that it can have. The resolution is
    /// homogeneous, with these [`Self::degrees`].
    pub(crate) fn has_large_ext(&self, c: usize, degrees: &[Vec<i64>]) -> Result<bool> {
        Ok(!self.ext_series(c, degrees)?.moment(c).is_zero())
    }

    /// The comparison theorem: extends `first`, from F₀ into the target of `others[0]`, to a map
    /// of complexes. Returns its part at each Fᵢ up to the number of `others`, which must be exact.
    pub fn lift(&self, first: ModuleMap, others: &[ModuleMap]) -> Result<Vec<ModuleMap>> {
        let mut parts = vec![first];
        for (i, other) in others.iter().enumerate() {
            parts.push(other.lift(&parts[i].after(&self.map(i + 1))?)?);
        }
        Ok(parts)
    }
}

impl Submodule {
    /// Extᶜ(F/A, S), for this submodule A.
    pub fn ext(&self, c: usize) -> Result<Subquotient> {
        let c = c.min(self.ring().variable_count() + 1);
        Resolution::new(self, c + 1)?.ext(c)
    }
}
