//! Primary decomposition level by level, after Kawazoe and Noro.
//!
//! Let C be the intersection of the components found so far. Every minimal prime of C/A is
//! associated to A, and gets a component that makes C equal to A there. So no component is ever
//! redundant, and the work ends when C/A is zero. At such a prime P, C/A is (A : P^∞)/A, so its
//! length is the length multiplicity.

use rayon::prelude::*;
use tracing::{debug_span, info, info_span};

use super::lengths::Lengths;
use super::powers;
use crate::primes::{Primary, PrimeFilter, minimal_primes_of_product};
use crate::{Context, Progress, Result, Stage, Submodule};

/// Hears of new associated primes, and whether they are embedded.
pub(super) type Report<'a> = &'a (dyn Fn(&[&Submodule], bool) -> Result<()> + Sync);

/// The components of a submodule whose primes pass the filter.
pub(super) fn components(
    submodule: &Submodule,
    filter: PrimeFilter<'_>,
    context: &Context,
    report: Report<'_>,
) -> Result<Vec<Primary>> {
    let (ring, rank) = (submodule.ring(), submodule.rank());
    let mut found: Vec<Primary> = Vec::new();
    let mut meet = Submodule::whole(ring, rank);
    for number in 1.. {
        let _span = info_span!("level", number).entered();
        let is_first = number == 1;
        let (searching, building) = match is_first {
            true => (Stage::MinimalPrimes, Stage::IsolatedComponents),
            false => (Stage::EmbeddedPrimes, Stage::EmbeddedComponents),
        };

        context.report(Progress::Stage(searching));
        let tower = info_span!("filtration").in_scope(|| submodule.filtration(&meet))?;
        let primes =
            info_span!("primes").in_scope(|| minimal_primes_of_product(&tower.support, filter))?;
        if primes.is_empty() {
            break;
        }
        info!(count = primes.len(), "found primes");
        // An isolated prime comes back if it was wrongly guessed to be its own component.
        let is_known =
            |prime: &Submodule, earlier: &Primary| earlier.prime.basis() == prime.basis();
        let is_new = |prime: &&Submodule| !found.iter().any(|earlier| is_known(prime, earlier));
        report(&primes.iter().filter(is_new).collect::<Vec<_>>(), !is_first)?;

        context.report(Progress::Stage(building));
        let may_guess = is_first && rank == 1;
        let lengths = info_span!("lengths")
            .in_scope(|| Lengths::of(&tower.factors, &primes, filter.is_none(), may_guess))?;
        let level = Level { submodule, meet: &meet, is_first };
        let primaries = level.components(&primes, &lengths.at_primes)?;
        for ((prime, primary), &length) in primes.iter().zip(&primaries).zip(&lengths.at_primes) {
            found.retain(|earlier| !is_known(prime, earlier));
            let (prime, primary) = (prime.clone(), primary.clone());
            found.push(Primary { prime, primary, length: Some(length) });
        }
        if lengths.leave_nothing || (is_first && !may_guess && submodule.is_plainly_unmixed()?) {
            break;
        }

        let _span = info_span!("intersection").entered();
        meet = if is_first {
            Submodule::intersection(ring, rank, &primaries)?
        } else {
            // C/A is small, so these steps cost less than the components' own intersection.
            primaries.iter().try_fold(meet, |meet, primary| meet.intersect(primary))?
        };
    }
    Ok(found)
}

/// A, and the intersection C of the components of the earlier levels.
struct Level<'a> {
    submodule: &'a Submodule,
    meet: &'a Submodule,
    is_first: bool,
}

impl Level<'_> {
    /// A component for each minimal prime of C/A, given the length there.
    fn components(&self, primes: &[Submodule], lengths: &[u128]) -> Result<Vec<Submodule>> {
        let span = info_span!("components");
        let component = |(prime, &length): (&Submodule, &u128)| {
            let _span = debug_span!(parent: &span, "component", length).entered();
            self.component(prime, length)
        };
        primes.par_iter().zip(lengths).map(component).collect()
    }

    fn component(&self, prime: &Submodule, length: u128) -> Result<Submodule> {
        assert!(length > 0, "a module is not zero at a minimal prime of its support");
        let Self { submodule, meet, is_first } = *self;
        if is_first && submodule.rank() == 1 && length == 1 {
            return Ok(prime.clone());
        }
        let is_whole_top = prime.dimension()? == submodule.dimension()?
            && length.checked_mul(prime.degree()?) == Some(submodule.degree()?);
        if is_first && is_whole_top {
            return submodule.hull();
        }
        powers::component(prime, (submodule, meet), length)
    }
}
