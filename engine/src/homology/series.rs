//! Sums and differences of Hilbert series, which measure a module without a presentation of it.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::{Degrees, Resolution};
use crate::{Result, Submodule};

/// The numerator of a Hilbert series.
#[derive(Default)]
pub(crate) struct Series(BTreeMap<i128, IBig>);

impl Series {
    /// Adds `sign` times the series of the quotient by the leading monomials of a submodule.
    pub(super) fn add(&mut self, sign: i8, submodule: &Submodule, degrees: &Degrees) -> Result<()> {
        let leads = submodule.leading_module()?;
        for (exponent, c) in leads.hilbert_numerator(&degrees.weights, &degrees.shifts) {
            *self.0.entry(exponent).or_default() += c * sign;
        }
        Ok(())
    }

    /// That of B/A, for A ⊆ B under an ordering that compares degrees first.
    pub(crate) fn between(a: &Submodule, b: &Submodule) -> Result<Self> {
        let (mut series, degrees) = (Self::default(), Degrees::plain(a.ring(), 0));
        series.add(1, a, &degrees)?;
        series.add(-1, b, &degrees)?;
        Ok(series)
    }

    /// The degree of the module if it has this codimension, and 0 if it has a larger one. `None`
    /// if it has a smaller one, or if the degree does not fit. The weights are all 1.
    pub(crate) fn degree(&self, codimension: usize) -> Option<u128> {
        if (0..codimension).any(|k| !self.moment(k).is_zero()) {
            return None;
        }
        let multiple: IBig = (1..=codimension).map(|k| -IBig::from(k)).product();
        u128::try_from(self.moment(codimension) / multiple).ok()
    }

    /// The `k`-th moment. It is zero below the codimension of the module, and at the codimension
    /// a fixed multiple of its degree.
    pub(crate) fn moment(&self, k: usize) -> IBig {
        self.0.iter().map(|(&exponent, c)| IBig::from(exponent).pow(k) * c).sum()
    }
}

impl Resolution {
    /// The series of Extᶜ(F/A, S). For a homogeneous
    /// resolution with these [`Self::degrees`], the cokernels of two dual maps give it.
    pub(crate) fn ext_series(&self, c: usize, degrees: &[Vec<i64>]) -> Result<Series> {
        let mut series = Series::default();
        for (i, shifts) in degrees.iter().enumerate().skip(c).take(2) {
            let map = self.map(i).transpose();
            let shifts = shifts.iter().map(|degree| -degree).collect();
            let dual = Degrees { shifts, ..Degrees::plain(map.ring(), 0) };
            let image = map.image().to_ring(&map.fitting_ring(&[]));
            series.add(1, &image, &dual)?;
            if i > c {
                series.add(-1, &Submodule::new(image.ring(), image.rank(), []), &dual)?;
            }
        }
        Ok(series)
    }
}
