//! Primary decomposition level by level, after Kawazoe and Noro.
//!
//! Let C be the intersection of the components found so far. Every minimal prime of C/A is
//! associated to A, and gets a component that makes C equal to A there. So no component is ever
//! redundant, and the work ends when C/A is zero. At such a prime P, C/A is (A : P^∞)/A, so its
//! length is the length multiplicity.
//!
//! C leaves out the isolated points. Together they have long equations, and no prime is embedded
//! in them. So the work also ends when a count shows that they are all of C/A.

use rayon::prelude::*;
use tracing::{debug_span, info, info_span};

use super::lengths::Lengths;
use super::news::News;
use super::powers::Demand;
use crate::homology::Series;
use crate::primes::{Primary, PrimeFilter, minimal_primes_of_product};
use crate::submodules::Filtration;
use crate::{Result, Stage, Submodule};

/// The components of a submodule whose primes pass the filter, given those that are minimal.
pub(super) fn components(
    submodule: &Submodule,
    (minimal, top): (Vec<Submodule>, Filtration),
    filter: PrimeFilter<'_>,
    news: News<'_>,
) -> Result<Vec<Primary>> {
    let known = news.known_components()?;
    let mut levels = Levels { submodule, filter, news, known, found: Vec::new() };
    let mut meet = info_span!("level", number = 1).in_scope(|| levels.isolated(minimal, &top))?;
    for number in 2.. {
        let Some(last) = meet else { break };
        meet = info_span!("level", number).in_scope(|| levels.embedded(last))?;
    }
    levels.confirm_guesses(&[])?;
    Ok(levels.found.into_iter().map(|found| found.component).collect())
}

struct Levels<'a> {
    submodule: &'a Submodule,
    filter: PrimeFilter<'a>,
    news: News<'a>,
    /// Primes and components from an earlier run.
    known: Vec<(Submodule, Submodule)>,
    found: Vec<Found>,
}

struct Found {
    component: Primary,
    /// Whether the prime only stands in for its component, until the next level shows if it is one.
    is_guess: bool,
    /// Whether this is an isolated point that C leaves out.
    is_left_out: bool,
}

impl Levels<'_> {
    /// Finds the isolated components. Returns their intersection C, unless it is known to be A.
    fn isolated(
        &mut self,
        primes: Vec<Submodule>,
        tower: &Filtration,
    ) -> Result<Option<Submodule>> {
        if primes.is_empty() {
            return Ok(None);
        }
        self.news.stage(Stage::IsolatedComponents);
        let (a, may_guess) = (self.submodule, self.submodule.rank() == 1);
        let lengths = info_span!("lengths").in_scope(|| {
            Lengths::of(&tower.factors, &primes, self.filter.is_none(), &|_, is_costly| {
                may_guess && is_costly
            })
        })?;
        let has_points_apart = primes[0].dimension()? > Some(0);
        let span = info_span!("components");
        let build = |(index, prime): (usize, &Submodule)| {
            let (length, is_guess) = (lengths.at_primes[index], lengths.are_guessed[index]);
            let _span = debug_span!(parent: &span, "component", length).entered();
            let primary = self.isolated_component(prime, length)?;
            if !is_guess {
                self.news.component((prime, false), &primary)?;
            }
            let component = Primary { prime: prime.clone(), primary, length: Some(length) };
            let is_left_out = has_points_apart && prime.dimension()? == Some(0);
            Ok(Found { component, is_guess, is_left_out })
        };
        self.found = primes.par_iter().enumerate().map(build).collect::<Result<_>>()?;
        drop(span);
        if lengths.leave_nothing || (!may_guess && a.is_plainly_unmixed()?) {
            return Ok(None);
        }

        let parts = self.found.iter().filter(|found| !found.is_left_out);
        let parts: Vec<Submodule> = parts.map(|found| found.component.primary.clone()).collect();
        info_span!("intersection")
            .in_scope(|| Submodule::intersection(a.ring(), a.rank(), &parts))
            .map(Some)
    }

    fn isolated_component(&self, prime: &Submodule, length: u128) -> Result<Submodule> {
        let submodule = self.submodule;
        if submodule.rank() == 1 && length == 1 {
            return Ok(prime.clone());
        }
        if let Some(known) = self.known_component(prime) {
            return Ok(known);
        }
        let is_whole_top = prime.dimension()? == submodule.dimension()?
            && length.checked_mul(prime.degree()?) == Some(submodule.degree()?);
        if is_whole_top {
            return submodule.hull();
        }
        Demand { prime, submodule, elements: None, length, is_alone: false }.component()
    }

    /// Finds the components at the minimal primes of C/A. Returns the next C, unless it is done.
    fn embedded(&mut self, meet: Submodule) -> Result<Option<Submodule>> {
        self.news.stage(Stage::EmbeddedPrimes);
        if self.ends_by_counting(&meet)? {
            return Ok(None);
        }
        let tower = info_span!("filtration").in_scope(|| self.submodule.filtration(&meet))?;
        let primes = info_span!("primes")
            .in_scope(|| minimal_primes_of_product(&tower.support, self.filter, None))?;
        self.confirm_guesses(&primes)?;
        info!(count = primes.len(), "found primes");
        // An isolated prime comes back if it was left out, or wrongly guessed to be its component.
        let earlier: Vec<Option<usize>> = primes.iter().map(|prime| self.index_of(prime)).collect();
        let new = primes.iter().zip(&earlier).filter(|(_, earlier)| earlier.is_none());
        self.news.primes(&new.map(|(prime, _)| prime.clone()).collect::<Vec<_>>(), true)?;
        let point =
            |index: usize| earlier[index].map(|i| &self.found[i]).filter(|it| it.is_left_out);
        // While there are other primes, the guesses at points can wait.
        let is_last = (0..primes.len()).all(|index| point(index).is_some());
        let waits = |index: usize| !is_last && point(index).is_some_and(|found| found.is_guess);
        let is_simple = |found: &Found| found.component.length == Some(1);
        let guesses = |index: usize, _| !is_last && point(index).is_some_and(is_simple);
        let lengths = info_span!("lengths")
            .in_scope(|| Lengths::of(&tower.factors, &primes, self.filter.is_none(), &guesses))?;

        let is_settled = |index: usize| {
            let length = Some(lengths.at_primes[index]);
            point(index).is_some_and(|found| found.component.length == length)
        };
        let open = (0..primes.len()).filter(|&index| !is_settled(index) && !waits(index));
        let demand = |index: usize| {
            let (prime, length) = (&primes[index], lengths.at_primes[index]);
            let elements = Some(tower.elements_at(prime)?);
            let is_alone = primes.len() == 1 && self.filter.is_none();
            Ok(Demand { prime, submodule: self.submodule, elements, length, is_alone })
        };
        let demands = open.map(demand).collect::<Result<Vec<_>>>()?;
        let is_done = is_last
            || lengths.leave_nothing && (0..primes.len()).all(|i| !waits(i) || is_settled(i));
        let primaries = self.meet_demands(&demands)?;
        // C/A is small, so these steps cost less than the components' own intersection.
        let _span = info_span!("intersection").entered();
        let next = || primaries.iter().try_fold(meet, |meet, primary| meet.intersect(primary));
        (!is_done).then(next).transpose()
    }

    /// Whether the length of C/A tells all that is left. It may be that of the isolated points, or
    /// else for homogeneous input that of a component at the origin, which is then found.
    fn ends_by_counting(&mut self, meet: &Submodule) -> Result<bool> {
        let (a, ring) = (self.submodule, self.submodule.ring());
        if !a.leading_module()?.has_finite_index_in(meet.leading_module()?) {
            return Ok(false);
        }
        let Some(length) = Series::between(a, meet)?.degree(ring.variable_count()) else {
            return Ok(false);
        };
        let mut points = self.found.iter().filter(|found| found.is_left_out);
        let add = |sum: u128, it: &Found| Ok(sum.saturating_add(it.component.primary.degree()?));
        if length == points.try_fold(0, add)? {
            return Ok(true);
        }
        if !a.is_homogeneous()? {
            return Ok(false);
        }
        let variables = (0..ring.variable_count()).map(|variable| ring.variable(variable));
        let prime = &Submodule::ideal(ring, variables).reduced()?;
        if self.filter.map_or(Ok(true), |keep| keep(prime))? {
            self.confirm_guesses(&[])?;
            self.news.primes(std::slice::from_ref(prime), true)?;
            let outside = a.outsiders(meet.basis()?.to_vec())?;
            let elements = Some(outside.iter().collect());
            self.meet_demands(&[Demand { prime, submodule: a, elements, length, is_alone: true }])?;
        }
        Ok(true)
    }

    /// Finds and records a component for each demand. Returns those that C must meet.
    fn meet_demands(&mut self, demands: &[Demand<'_>]) -> Result<Vec<Submodule>> {
        if !demands.is_empty() {
            self.news.stage(Stage::EmbeddedComponents);
        }
        let span = info_span!("components");
        let build = |demand: &Demand<'_>| {
            let Demand { prime, length, .. } = *demand;
            assert!(length > 0, "a module is not zero at a minimal prime of its support");
            let _span = debug_span!(parent: &span, "component", length).entered();
            let primary = self.known_component(prime).map_or_else(|| demand.component(), Ok)?;
            let earlier = self.index_of(prime);
            self.news.component((prime, earlier.is_none()), &primary)?;
            Ok((earlier, Primary { prime: prime.clone(), primary, length: Some(length) }))
        };
        let mut primaries = Vec::new();
        for (earlier, component) in demands.par_iter().map(build).collect::<Result<Vec<_>>>()? {
            primaries.push(component.primary.clone());
            let found = Found { component, is_guess: false, is_left_out: false };
            match earlier {
                Some(index) => self.found[index] = found,
                None => self.found.push(found),
            }
        }
        Ok(primaries)
    }

    fn index_of(&self, prime: &Submodule) -> Option<usize> {
        self.found.iter().position(|found| found.component.prime.basis() == prime.basis())
    }

    fn known_component(&self, prime: &Submodule) -> Option<Submodule> {
        let known = self.known.iter().find(|(known, _)| known.basis() == prime.basis());
        known.map(|(_, primary)| primary.clone())
    }

    /// A guess was right if its prime is not among the minimal primes of C/A.
    fn confirm_guesses(&mut self, remaining: &[Submodule]) -> Result<()> {
        for Found { component: Primary { prime, primary, .. }, is_guess, .. } in &mut self.found {
            if *is_guess && !remaining.iter().any(|other| other.basis() == prime.basis()) {
                *is_guess = false;
                self.news.component((prime, false), primary)?;
            }
        }
        Ok(())
    }
}
