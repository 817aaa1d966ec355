//! The strategy for all input: pass to the preimage in the polynomial ring, and start from its
//! graded Gröbner basis.

use std::cmp::Reverse;

use rayon::prelude::*;
use tracing::{Span, info_span};

use super::task::{Goal, Task};
use super::{Component, levels};
use crate::primes::{Primary, PrimeFilter};
use crate::{Method, Prime, Progress, Result, Stage, Submodule, ehv};

/// The components, each given by its reduced Gröbner basis.
pub(super) fn components(task: Task<'_>, goal: Goal) -> Result<Vec<Component>> {
    let _span = info_span!("general", method = ?task.context.method).entered();
    let (preimage, ring) = (preimage(task)?, task.given.ring());
    let survives = |ideal: &Submodule| task.ambient.keeps_proper(ideal, ring);
    let filter: PrimeFilter<'_> = if ring.is_global() { None } else { Some(&survives) };
    if task.context.is_observed()
        && ring.is_global()
        && let Some(dimension) = task.ambient.dimension(&preimage, ring)?
    {
        task.context.report(Progress::Dimension(dimension));
    }
    let found = match goal {
        Goal::Components => primaries(task, &preimage, filter)?,
        Goal::MinimalPrimes => {
            task.context.report(Progress::Stage(Stage::MinimalPrimes));
            let _span = info_span!("minimal primes").entered();
            let own = |prime: Submodule| Primary { primary: prime.clone(), prime, length: None };
            in_pool(|| preimage.minimal_primes_where(filter))?.into_iter().map(own).collect()
        }
    };
    info_span!("invariants").in_scope(|| describe(task, &found))
}

/// The hull, under a global ordering.
pub(super) fn hull(task: Task<'_>) -> Result<Submodule> {
    let _span = info_span!("general", method = ?task.context.method).entered();
    let preimage = preimage(task)?;
    let hull = match task.context.method {
        Method::Auto => preimage.hull()?,
        Method::Ehv => ehv::equidim_hull(&preimage)?,
    };
    task.ambient.image(&hull, task.given.ring())
}

/// The intersection of the components whose primes pass a filter.
pub(super) fn keeping(
    task: Task<'_>,
    keeps: &(dyn Fn(&Submodule) -> Result<bool> + Sync),
) -> Result<Submodule> {
    let _span = info_span!("general", method = ?task.context.method).entered();
    let preimage = preimage(task)?;
    let meet = match task.context.method {
        Method::Auto => {
            let kept = primaries(task, &preimage, Some(keeps))?;
            let kept: Vec<Submodule> = kept.into_iter().map(|it| it.primary).collect();
            let _span = info_span!("intersection").entered();
            Submodule::intersection(preimage.ring(), preimage.rank(), &kept)?
        }
        Method::Ehv => ehv::local_where(&preimage, keeps)?,
    };
    task.ambient.image(&meet, task.given.ring())
}

fn preimage(task: Task<'_>) -> Result<Submodule> {
    task.context.report(Progress::Stage(Stage::Basis));
    let _span = info_span!("basis").entered();
    let preimage = task.ambient.preimage(task.given)?;
    preimage.basis()?;
    Ok(preimage)
}

/// Inside the pool, handing work to another thread is far cheaper.
fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let span = Span::current();
    rayon::scope(|_| span.in_scope(work))
}

/// The components of the preimage whose primes pass the filter.
fn primaries(
    task: Task<'_>,
    preimage: &Submodule,
    filter: PrimeFilter<'_>,
) -> Result<Vec<Primary>> {
    if task.context.method == Method::Ehv {
        return ehv::primdecm_where(preimage, filter.unwrap_or(&|_| Ok(true)));
    }
    let ring = task.given.ring();
    let report = |primes: &[&Submodule], is_embedded: bool| {
        if task.context.is_observed() && !primes.is_empty() {
            let described = primes.iter().map(|prime| {
                let dimension = task.ambient.prime_dimension(prime, ring)?.unwrap_or(0);
                let ideal = task.ambient.image(prime, &ring.with_limits(None, 0))?;
                Ok(Prime { ideal, dimension, is_embedded })
            });
            task.context.report(Progress::Primes(described.collect::<Result<_>>()?));
        }
        Ok(())
    };
    in_pool(|| levels::components(preimage, filter, task.context, &report))
}

/// The components of the preimage as those of the given submodule, in their canonical order.
fn describe(Task { given, ambient, .. }: Task<'_>, found: &[Primary]) -> Result<Vec<Component>> {
    let ring = given.ring();
    let alone = |Primary { prime, primary, .. }: &Primary| {
        let dimension = ambient.prime_dimension(prime, ring)?.unwrap_or(0);
        let component = Component::of_prime(
            ambient.image(prime, ring)?,
            dimension,
            ambient.degree(prime, ring)?,
        );
        if primary.rank() == 1 && primary.basis()? == prime.basis()? {
            return Ok(component);
        }
        let (whole, part) = (primary.degree()?, prime.degree()?);
        assert!(whole > 0 && whole % part == 0, "a component is a multiple of its prime");
        Ok(component.with_primary(ambient.image(primary, ring)?, whole / part))
    };
    // Only parameters and local orderings make this more than copying.
    let components: Vec<Component> = if ambient.parameters > 0 || !ring.is_global() {
        found.par_iter().map(alone).collect::<Result<_>>()?
    } else {
        found.iter().map(alone).collect::<Result<_>>()?
    };
    let mut described: Vec<_> = components.into_iter().zip(found).collect();
    described.sort_by_key(|&(ref component, found)| {
        (Reverse(component.dimension), component.degree, Reverse(found.prime.known_basis()))
    });
    let mut components = Vec::new();
    for (component, found) in &described {
        let mut component = component.clone();
        for (index, (other, smaller)) in described.iter().enumerate() {
            if other.dimension > component.dimension && found.prime.includes(&smaller.prime)? {
                component.contains.push(index);
            }
        }
        if component.is_embedded() {
            component.length_multiplicity = found.length.expect("an embedded prime has its length");
        }
        assert!((1..=component.multiplicity).contains(&component.length_multiplicity));
        components.push(component);
    }
    Ok(components)
}
