//! The method of Eisenbud, Huneke and Vasconcelos, as Idrees, Sadiq and Tassaddiq carry it over to
//! modules in *On primary decomposition of modules*. Theorems are cited by their numbers there.
//!
//! S is the polynomial ring in n variables, whatever its ordering. A ⊆ B are submodules of the free
//! module F, M = F/A, and I(c) = Ann Extᶜ(M, S).

mod associated;
mod steps;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use self::associated::{Exts, associated_primes, of_dimension};
use self::steps::{Powers, closure, drop_components, inside, split_by, split_by_centres};
use crate::homology::Series;
use crate::primes::Primary;
use crate::submodules::Chart;
use crate::{CanonicalMap, Error, Result, Submodule};

/// EquidimHull: the intersection of the components of top dimension.
///
/// By Theorem 2.1 (2) it is the kernel of M → Extᶜ(Extᶜ(M, S), S), where c = codim M.
pub fn equidim_hull(a: &Submodule) -> Result<Submodule> {
    if a.dimension()?.is_none_or(|dimension| dimension == 0) {
        return Ok(a.clone());
    }
    Ok(CanonicalMap::new(&closure(a)?)?.kernel_preimage()?.to_ring(a.ring()))
}

/// [`equidim_hull`] for a short basis. Otherwise the same by dropping the associated primes of lower
/// dimension, which needs no second resolution, and none over the rationals.
pub(crate) fn hull(a: &Submodule) -> Result<Submodule> {
    const SHORT_BASIS: usize = 12;
    if a.basis()?.len() <= SHORT_BASIS || a.is_plainly_unmixed()? {
        return equidim_hull(a);
    }
    local_where(a, &|prime| Ok(prime.dimension()? == a.dimension()?))
}

/// RemComp: the intersection of the components of dimension at least `d`.
///
/// By Theorem 2.1 (1) and Lemma 2.5, saturating by I(b) drops the components of codimension b, and
/// none of a smaller one.
pub fn rem_comp(a: &Submodule, d: usize) -> Result<Submodule> {
    let (n, exts) = (a.ring().variable_count(), Exts::of(a)?);
    let mut kept = a.clone();
    for b in (0..=n).rev().take(d) {
        if let Some(ideal) = exts.annihilator_of_codimension(b)? {
            kept = kept.saturate(&ideal)?;
        }
    }
    Ok(kept)
}

/// AssPrimCodimc: an ideal whose associated primes are those of M of codimension `c`.
///
/// By Theorem 2.1 (1) these are the primes of codimension c that contain I(c).
pub fn ass_prim_codim(a: &Submodule, c: usize) -> Result<Submodule> {
    match Exts::of(a)?.annihilator_of_codimension(c)? {
        Some(ideal) => equidim_hull(&ideal),
        None => Ok(Submodule::whole(a.ring(), 1)),
    }
}

/// InterAssPrim: the intersection of the associated primes of codimension `c` (Theorem 2.1 (1)).
pub fn inter_ass_prim(a: &Submodule, c: usize) -> Result<Submodule> {
    ass_prim_codim(a, c)?.radical()
}

/// Local: A\[J\] = {b ∈ B : dim(J + (A : b)) < dim J}, for any proper ideal J.
///
/// By Proposition 2.8 it is A : K^∞ inside B, where K is the intersection of the associated primes
/// of B/A that lie in no prime of J of top dimension.
pub fn local(a: &Submodule, b: &Submodule, j: &Submodule) -> Result<Submodule> {
    let Some(top) = j.dimension()? else {
        return Err(Error::Invalid("the ideal to localize at is the whole ring".into()));
    };
    let centres = of_dimension(j.minimal_primes()?, top)?;
    inside(a, b, |a| {
        let (kept, dropped) = split_by_centres(&associated_primes(a)?, &centres)?;
        drop_components(a, &dropped, &kept)
    })
}

/// [`local`] for B = F, given the test whether a prime lies inside one of J of top dimension.
pub(crate) fn local_where(
    a: &Submodule,
    is_inside: &dyn Fn(&Submodule) -> Result<bool>,
) -> Result<Submodule> {
    let (kept, dropped) = split_by(&associated_primes(a)?, is_inside)?;
    drop_components(a, &dropped, &kept)
}

/// PrimComp: a P-primary component of A in B, for an associated prime P of B/A.
pub fn prim_comp(a: &Submodule, b: &Submodule, p: &Submodule) -> Result<Submodule> {
    inside(a, b, |a| {
        let primes = associated_primes(a)?;
        for prime in &primes {
            if prime.equals(&p.to_ring(prime.ring()))? {
                return Ok(component(a, prime, &primes)?.0);
            }
        }
        Err(Error::Invalid("the ideal is not an associated prime".into()))
    })
}

/// [`prim_comp`] for B = F, given all associated primes. If P is embedded, also the length at P of
/// (A : P^∞)/A.
///
/// By Theorem 2.14, Q = hull(A + PᵐF) is a component for large m, and by Theorem 2.10 it is one as
/// soon as Q ∩ (A\[P\] : P^∞) = A\[P\]. Both sides are local at P, so the test needs no hull.
fn component(
    a: &Submodule,
    p: &Submodule,
    primes: &[Submodule],
) -> Result<(Submodule, Option<u128>)> {
    let centre = std::slice::from_ref(p);
    let (mut below, others) = split_by_centres(primes, centre)?;
    if below.len() == 1 && primes.len() > 1 && p.dimension()? == Some(0) {
        return Ok((Powers::new(a, p)?.limit()?.to_ring(a.ring()), None));
    }
    let localized = drop_components(a, &others, &below)?;
    // P has the least dimension of the primes inside it, and so comes last.
    below.pop();
    if below.is_empty() {
        return Ok((localized, None));
    }
    let saturated = drop_components(&localized, centre, &below)?;
    let (prime, localized, saturated) = (p.standard(), localized.standard(), saturated.standard());
    let chart = Chart::choose(&prime, &localized)?;
    let mut powers = Powers::new(&chart.section(&localized), &chart.section(&prime))?;
    let larger = chart.section(&saturated);
    while !powers.avoids(&larger)? {
        powers.raise()?;
    }
    let series = Series::between(&localized, &saturated)?;
    let codimension = p.ring().variable_count() - prime.dimension()?.unwrap_or(0);
    let length = series.degree(codimension).ok_or_else(Error::too_large)? / prime.degree()?;
    // Long powers have a resolution far larger than the input's, and a hull is unique.
    let hull = if powers.is_long()? { powers.sum.hull()? } else { equidim_hull(&powers.sum)? };
    Ok((chart.closure(hull)?.to_ring(a.ring()), Some(length)))
}

/// PrimdecmEHV: a minimal primary decomposition, as pairs of a component and its prime, by falling
/// dimension. The primes come from Theorem 2.1 (1), and the components from [`prim_comp`].
pub fn primdecm(a: &Submodule) -> Result<Vec<(Submodule, Submodule)>> {
    let found = primdecm_where(a, &|_| Ok(true))?;
    Ok(found.into_iter().map(|Primary { primary, prime, .. }| (primary, prime)).collect())
}

/// The components of [`primdecm`] whose primes pass a test.
pub(crate) fn primdecm_where(
    a: &Submodule,
    is_wanted: &(dyn Fn(&Submodule) -> Result<bool> + Sync),
) -> Result<Vec<Primary>> {
    let primes = tracing::info_span!("associated primes").in_scope(|| associated_primes(a))?;
    let _span = tracing::info_span!("components", count = primes.len()).entered();
    let wanted = |prime: &Submodule| {
        if !is_wanted(prime)? {
            return Ok(None);
        }
        let (primary, length) = component(a, prime, &primes)?;
        Ok(Some(Primary { prime: prime.clone(), primary, length }))
    };
    primes.par_iter().map(wanted).filter_map(Result::transpose).collect()
}
