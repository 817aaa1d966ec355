//! The strategy for all input: pass to the preimage in the polynomial ring, and start from its
//! graded Gröbner basis.

use std::cmp::Reverse;

use rayon::prelude::*;
use tracing::{Span, info, info_span};

use super::news::News;
use super::task::{Goal, MODERATE_EFFORT, Task};
use super::{Component, levels};
use crate::primes::{
    Primary, PrimeFilter, has_cells, has_coincidences, minimal_primes_by_cells,
    minimal_primes_by_coincidences, minimal_primes_of_product,
};
use crate::submodules::Filtration;
use crate::{Method, Progress, Result, Stage, Submodule, ehv};

/// The components, each given by its reduced Gröbner basis.
pub(super) fn components(task: Task<'_>, goal: Goal) -> Result<Vec<Component>> {
    let _span = info_span!("general", method = ?task.context.method).entered();
    let ring = task.given.ring();
    let survives = |ideal: &Submodule| task.ambient.keeps_proper(ideal, ring);
    let filter: PrimeFilter<'_> = if ring.is_global() { None } else { Some(&survives) };
    let found = in_pool(|| match goal {
        Goal::Components => primaries(task, filter),
        Goal::MinimalPrimes => {
            let own = |prime: Submodule| Primary { primary: prime.clone(), prime, length: None };
            Ok(Start::new(task, filter)?.minimal_primes.into_iter().map(own).collect())
        }
    })?;
    info_span!("invariants").in_scope(|| describe(task, &found))
}

/// The hull, under a global ordering.
pub(super) fn hull(task: Task<'_>) -> Result<Submodule> {
    let _span = info_span!("general", method = ?task.context.method).entered();
    let preimage = preimage(task)?;
    let hull = match task.context.method {
        Method::Auto => preimage.hull()?,
        Method::Ehv => ehv::hull(&preimage)?,
    };
    task.ambient.image(&hull, task.given.ring())
}

/// The intersection of the components whose primes pass a filter.
pub(super) fn keeping(
    task: Task<'_>,
    keeps: &(dyn Fn(&Submodule) -> Result<bool> + Sync),
) -> Result<Submodule> {
    let _span = info_span!("general", method = ?task.context.method).entered();
    let ring = task.given.ring();
    let meet = match task.context.method {
        Method::Auto => {
            let kept = in_pool(|| primaries(task, Some(keeps)))?;
            let kept: Vec<Submodule> = kept.into_iter().map(|it| it.primary).collect();
            let _span = info_span!("intersection").entered();
            Submodule::intersection(
                &ring.standard(ring.variable_count()),
                task.given.rank(),
                &kept,
            )?
        }
        Method::Ehv => ehv::local_where(&preimage(task)?, keeps)?,
    };
    task.ambient.image(&meet, ring)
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
fn primaries(task: Task<'_>, filter: PrimeFilter<'_>) -> Result<Vec<Primary>> {
    if task.context.method == Method::Ehv {
        let preimage = preimage(task)?;
        News(task).dimension(&preimage, filter)?;
        return ehv::primdecm_where(&preimage, filter.unwrap_or(&|_| Ok(true)));
    }
    let Start { minimal_primes, tower } = Start::new(task, filter)?;
    let (preimage, tower) = tower.map_or_else(|| with_tower(preimage(task)?), Ok)?;
    levels::components(&preimage, (minimal_primes, tower), filter, News(task))
}

/// The preimage, and the quotient by it as a tower.
fn with_tower(preimage: Submodule) -> Result<(Submodule, Filtration)> {
    let tower = preimage.filtration(&Submodule::whole(preimage.ring(), preimage.rank()))?;
    Ok((preimage, tower))
}

/// The minimal primes of the preimage that pass a filter, with [`with_tower`] if they needed that.
struct Start {
    minimal_primes: Vec<Submodule>,
    tower: Option<(Submodule, Filtration)>,
}

impl Start {
    fn new(task: Task<'_>, filter: PrimeFilter<'_>) -> Result<Self> {
        let (news, sparse) = (News(task), task.ambient.with_relations(task.given));
        let start = if let Some(minimal_primes) = news.known_minimal_primes()? {
            Self { minimal_primes, tower: None }
        } else if task.ambient.transcendence_degree() == 0 && has_cells(&sparse) {
            news.stage(Stage::Basis);
            let basis = |ideal: &Submodule| ideal.basis().map(|_| Err(ideal.clone()));
            let cells = |ideal: &Submodule| minimal_primes_by_cells(ideal, filter).map(Ok);
            match info_span!("basis or cells")
                .in_scope(|| sparse.race_from_generators(basis, cells))?
            {
                Ok(minimal_primes) => Self { minimal_primes, tower: None },
                Err(preimage) => Self::from_basis(preimage, filter, news)?,
            }
        } else if task.ambient.parameters == 0
            && has_coincidences(&sparse)
            && !sparse.is_within(MODERATE_EFFORT)?
        {
            news.stage(Stage::MinimalPrimes);
            Self { minimal_primes: minimal_primes_by_coincidences(&sparse, filter)?, tower: None }
        } else {
            Self::from_basis(preimage(task)?, filter, news)?
        };
        if let (None, Some(largest)) = (&start.tower, start.minimal_primes.first()) {
            news.dimension(largest, filter)?;
        }
        info!(count = start.minimal_primes.len(), "found primes");
        news.primes(&start.minimal_primes, false)?;
        Ok(start)
    }

    fn from_basis(preimage: Submodule, filter: PrimeFilter<'_>, news: News<'_>) -> Result<Self> {
        news.dimension(&preimage, filter)?;
        news.stage(Stage::MinimalPrimes);
        let _span = info_span!("minimal primes").entered();
        let (preimage, tower) = with_tower(preimage)?;
        let listener = |primes: &[Submodule]| news.some_minimal_primes(primes);
        let minimal_primes = minimal_primes_of_product(&tower.support, filter, Some(&listener))?;
        Ok(Self { minimal_primes, tower: Some((preimage, tower)) })
    }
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
