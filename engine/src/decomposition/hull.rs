//! The equidimensional hull, without any primes.

use crate::{Result, Submodule};

/// The intersection of the components of top dimension. Each has an independent set among those
/// of the leading module, so it survives the contraction from the field of one of them.
pub(super) fn equidimensional_hull(submodule: &Submodule) -> Result<Submodule> {
    let _t = crate::timer(|| "eqhull".into());
    submodule.basis()?;
    if submodule.is_plainly_unmixed()? {
        return Ok(submodule.clone());
    }
    let leads = submodule.leading_module()?;
    let mut hull =
        submodule.contract(&submodule.generic_fibre(&leads.simplest_independent_set())?)?;
    if hull.degree()? == leads.degree() {
        return Ok(hull);
    }
    for free in leads.independent_sets(usize::MAX) {
        if hull.leading_module()?.degree_over(&free) < leads.degree_over(&free) {
            hull = hull.intersect(&submodule.contract(&submodule.generic_fibre(&free)?)?)?;
        }
    }
    Ok(hull)
}
