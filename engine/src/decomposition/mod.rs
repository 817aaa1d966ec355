//! Primary decomposition, equidimensional hull and localization of a submodule.

mod ambient;
mod levels;
mod powers;
mod slices;
#[cfg(test)]
mod tests;

pub use ambient::Ambient;

use crate::primes::{PrimeFilter, minimal_primes_of_product};
use crate::{Error, Result, Submodule, ehv};

/// How to compute. Every method finds the same primes and the same isolated components.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Whatever is fastest.
    #[default]
    Auto,
    /// The homological method of Eisenbud, Huneke and Vasconcelos.
    Ehv,
}

/// One component of a minimal primary decomposition. Its generators leave out the relations of
/// the [`Ambient`] ring.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// The associated prime.
    pub prime: Submodule,
    /// A submodule that is primary to it. It is unique unless the prime is embedded.
    pub primary: Submodule,
    /// The Krull dimension of the ambient ring modulo the prime.
    pub dimension: usize,
    /// The degree of the prime.
    pub degree: u128,
    /// The length, at the prime, of the quotient by the primary submodule.
    pub multiplicity: u128,
    /// The indices of the other components whose primes lie inside this one's.
    pub contains: Vec<usize>,
}

impl Component {
    /// Whether the prime contains another associated prime.
    pub fn is_embedded(&self) -> bool {
        !self.contains.is_empty()
    }
}

/// A prime and a submodule primary to it, both in the polynomial ring under its standard ordering.
pub(crate) struct Primary {
    pub(crate) prime: Submodule,
    pub(crate) primary: Submodule,
}

/// A minimal primary decomposition, by falling dimension. The whole free module has no components.
pub fn decompose(
    submodule: &Submodule,
    ambient: &Ambient,
    method: Method,
) -> Result<Vec<Component>> {
    let ring = submodule.ring();
    let survives = |ideal: &Submodule| ambient.keeps_proper(ideal, ring);
    let filter: PrimeFilter<'_> = if ring.is_global() { None } else { Some(&survives) };
    ambient.describe(submodule, components(&ambient.preimage(submodule)?, filter, method)?)
}

/// The intersection of the components of the largest dimension.
pub fn hull(submodule: &Submodule, ambient: &Ambient, method: Method) -> Result<Submodule> {
    let preimage = ambient.preimage(submodule)?;
    let hull = if !submodule.ring().is_global() {
        let all = decompose(submodule, ambient, method)?;
        let top = all.iter().take_while(|component| component.dimension == all[0].dimension);
        let top = top
            .map(|component| ambient.preimage(&component.primary))
            .collect::<Result<Vec<_>>>()?;
        Submodule::intersection(preimage.ring(), preimage.rank(), &top)?
    } else {
        match method {
            Method::Auto => preimage.hull()?,
            Method::Ehv => ehv::equidim_hull(&preimage)?,
        }
    };
    ambient.image(&hull, submodule.ring())
}

/// The intersection of the components whose primes lie inside a prime of `at` of the largest
/// dimension; the whole free module if there is none. `at` is any proper ideal of the same ring.
pub fn localize(
    submodule: &Submodule,
    at: &Submodule,
    ambient: &Ambient,
    method: Method,
) -> Result<Submodule> {
    let centres = top_primes(at, ambient)?;
    let is_inside = |ideal: &Submodule| {
        centres.iter().try_fold(false, |inside, centre| Ok(inside || centre.includes(ideal)?))
    };
    let preimage = ambient.preimage(submodule)?;
    if method == Method::Ehv {
        return ambient.image(&ehv::local_at_primes(&preimage, &centres)?, submodule.ring());
    }
    let kept = components(&preimage, Some(&is_inside), method)?;
    let kept: Vec<Submodule> = kept.into_iter().map(|component| component.primary).collect();
    ambient
        .image(&Submodule::intersection(preimage.ring(), preimage.rank(), &kept)?, submodule.ring())
}

/// The minimal primes of an ideal that have the largest dimension in the ambient ring.
fn top_primes(ideal: &Submodule, ambient: &Ambient) -> Result<Vec<Submodule>> {
    let mut primes = Vec::new();
    for prime in minimal_primes_of_product(&[ambient.preimage(ideal)?], None)? {
        primes.extend(
            ambient.prime_dimension(&prime, ideal.ring())?.map(|dimension| (dimension, prime)),
        );
    }
    let top = primes.iter().map(|(dimension, _)| *dimension).max();
    let top =
        top.ok_or_else(|| Error::Invalid("the ideal to localize at is the whole ring".into()))?;
    Ok(primes
        .into_iter()
        .filter(|(dimension, _)| *dimension == top)
        .map(|(_, prime)| prime)
        .collect())
}

/// The components whose primes pass the filter.
fn components(
    submodule: &Submodule,
    filter: PrimeFilter<'_>,
    method: Method,
) -> Result<Vec<Primary>> {
    match method {
        // Inside the pool, handing work to another thread is far cheaper.
        Method::Auto => rayon::scope(|_| levels::components(submodule, filter)),
        Method::Ehv => {
            let pairs = ehv::primdecm_where(submodule, filter.unwrap_or(&|_| Ok(true)))?;
            Ok(pairs.into_iter().map(|(primary, prime)| Primary { prime, primary }).collect())
        }
    }
}
