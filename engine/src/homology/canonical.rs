//! The canonical map M → Extᶜ(Extᶜ(M, S), S), where c is the codimension of M.

use super::{ModuleMap, Resolution, Subquotient};
use crate::{Result, Submodule};

/// The canonical map of M = F/A. For c = 0 it is the map into the double dual.
pub struct CanonicalMap {
    submodule: Submodule,
    /// `None` if the map is known to be an isomorphism.
    comparison: Option<Comparison>,
}

struct Comparison {
    codimension: usize,
    /// A resolution G of Extᶜ(M, S).
    dual: Resolution,
    /// The map F → Gᶜ* that induces the canonical one.
    map: ModuleMap,
}

impl CanonicalMap {
    /// The dual of a resolution of M is exact below c, so a resolution G of Extᶜ(M, S) maps into
    /// it. The dual of the part Gᶜ → F* induces the canonical map.
    pub fn new(submodule: &Submodule) -> Result<Self> {
        let isomorphism = Self { submodule: submodule.clone(), comparison: None };
        let Some(dimension @ 1..) = submodule.dimension()? else { return Ok(isomorphism) };
        let c = submodule.ring().variable_count() - dimension;
        let resolution = Resolution::new(submodule, c + 1)?;
        if resolution.rank(c + 1) == 0 {
            // M is Cohen–Macaulay, and so equal to its double dual.
            return Ok(isomorphism);
        }
        let (cover, relations) = resolution.ext(c)?.presentation()?;
        let dual = Resolution::new(&relations, c + 1)?;
        let duals: Vec<_> = (1..=c).rev().map(|i| resolution.map(i).transpose()).collect();
        let map = dual.lift(cover, &duals)?[c].transpose();
        Ok(Self { comparison: Some(Comparison { codimension: c, dual, map }), ..isomorphism })
    }

    /// The preimage in F of the kernel.
    pub fn kernel_preimage(&self) -> Result<Submodule> {
        let Some(Comparison { codimension, dual, map }) = &self.comparison else {
            return Ok(self.submodule.clone());
        };
        map.preimage(&dual.map(*codimension).transpose().image())
    }

    /// The kernel.
    pub fn kernel(&self) -> Result<Subquotient> {
        Ok(Subquotient::new(&self.kernel_preimage()?, &self.submodule))
    }

    /// The cokernel.
    pub fn cokernel(&self) -> Result<Subquotient> {
        let Some(Comparison { codimension, dual, map }) = &self.comparison else {
            return Ok(Subquotient::new(&self.submodule, &self.submodule));
        };
        let cycles = dual.map(codimension + 1).transpose().kernel()?;
        let boundaries = dual.map(*codimension).transpose().image();
        Ok(Subquotient::new(&cycles, &boundaries.with(map.columns().to_vec())))
    }
}
