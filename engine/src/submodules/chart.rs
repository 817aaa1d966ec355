//! The affine chart around a homogeneous prime, under the standard ordering.

use super::Submodule;
use crate::{Poly, Result};

/// For homogeneous input, a variable outside the prime. Setting it to 1 changes nothing at the
/// prime, and removes the origin, where powers of the prime would leave a large embedded component.
#[derive(Clone, Copy)]
pub(crate) struct Chart(Option<usize>);

impl Chart {
    pub(crate) fn choose(prime: &Submodule, submodule: &Submodule) -> Result<Self> {
        if !(prime.is_homogeneous()? && submodule.is_homogeneous()?) {
            return Ok(Self(None));
        }
        Ok(Self(prime.leading_module()?.independent_set().iter().rposition(|&free| free)))
    }

    pub(crate) fn keeps(self, variable: usize) -> bool {
        self.0 != Some(variable)
    }

    /// A submodule on the chart, by few generators.
    pub(crate) fn section(self, submodule: &Submodule) -> Submodule {
        let generators = submodule.few_generators().into_iter().map(|g| self.restrict(g));
        Submodule::new(submodule.ring(), submodule.rank(), generators)
    }

    pub(crate) fn restrict(self, element: &Poly) -> Poly {
        self.0.map_or_else(|| element.clone(), |variable| element.dehomogenized(variable))
    }

    /// The homogeneous submodule that has this one on the chart, and no component outside it.
    pub(crate) fn closure(self, submodule: Submodule) -> Result<Submodule> {
        let Some(variable) = self.0 else { return Ok(submodule) };
        let generators = submodule.basis()?.iter().map(|element| element.homogenized(variable));
        let generators = generators.collect::<Result<Vec<_>>>()?;
        Submodule::new(submodule.ring(), submodule.rank(), generators).reduced()
    }
}
