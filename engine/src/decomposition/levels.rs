//! Primary decomposition level by level, after Kawazoe and Noro.
//!
//! Let C be the intersection of the components found so far. Every minimal prime of C/A is
//! associated to A, and gets a component that makes C equal to A there. So no component is ever
//! redundant, and the work ends when C/A is zero. At such a prime P, C/A is (A : P^∞)/A, so its
//! length is the length multiplicity.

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
        let lengths = info_span!("lengths")
            .in_scope(|| Lengths::of(&tower.factors, &primes, self.filter.is_none(), may_guess))?;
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

        // Points have long equations together, and no prime is embedded in them. So C leaves them
        // out, and a count shows whether they are all of C/A.
        let _span = info_span!("intersection").entered();
        let (mut parts, mut points) = (Vec::new(), 0u128);
        for Found { component, is_left_out, .. } in &self.found {
            if *is_left_out {
                points = points.saturating_add(component.primary.degree()?);
            } else {
                parts.push(component.primary.clone());
            }
        }
        let meet = Submodule::intersection(a.ring(), a.rank(), &parts)?;
        let codimension = a.ring().variable_count();
        let is_done = points > 0 && Series::between(a, &meet)?.degree(codimension) == Some(points);
        Ok((!is_done).then_some(meet))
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
        Demand { prime, submodule, elements: None, length }.component()
    }

    /// Finds the components at the minimal primes of C/A. Returns the next C, unless it is A.
    fn embedded(&mut self, meet: Submodule) -> Result<Option<Submodule>> {
        self.news.stage(Stage::EmbeddedPrimes);
        let tower = info_span!("filtration").in_scope(|| self.submodule.filtration(&meet))?;
        let primes = info_span!("primes")
            .in_scope(|| minimal_primes_of_product(&tower.support, self.filter, None))?;
        self.confirm_guesses(&primes)?;
        if primes.is_empty() {
            return Ok(None);
        }
        info!(count = primes.len(), "found primes");
        // An isolated prime comes back if it was left out, or wrongly guessed to be its component.
        let earlier: Vec<Option<usize>> = primes.iter().map(|prime| self.index_of(prime)).collect();
        let new = primes.iter().zip(&earlier).filter(|(_, earlier)| earlier.is_none());
        self.news.primes(&new.map(|(prime, _)| prime.clone()).collect::<Vec<_>>(), true)?;

        self.news.stage(Stage::EmbeddedComponents);
        let lengths = info_span!("lengths")
            .in_scope(|| Lengths::of(&tower.factors, &primes, self.filter.is_none(), false))?;
        let span = info_span!("components");
        let build = |(index, prime): (usize, &Submodule)| {
            let (length, earlier) = (lengths.at_primes[index], earlier[index]);
            let _span = debug_span!(parent: &span, "component", length).entered();
            let earlier = earlier.map(|index| &self.found[index]);
            let primary = match earlier {
                Some(found) if found.is_left_out && found.component.length == Some(length) => {
                    found.component.primary.clone()
                }
                _ => self.embedded_component(prime, &tower, length)?,
            };
            if earlier.is_none_or(|found| found.is_guess) {
                self.news.component((prime, earlier.is_none()), &primary)?;
            }
            Ok(Primary { prime: prime.clone(), primary, length: Some(length) })
        };
        let level: Vec<Primary> =
            primes.par_iter().enumerate().map(build).collect::<Result<_>>()?;
        drop(span);
        let primaries: Vec<Submodule> = level.iter().map(|it| it.primary.clone()).collect();
        for (component, earlier) in level.into_iter().zip(earlier) {
            let found = Found { component, is_guess: false, is_left_out: false };
            match earlier {
                Some(index) => self.found[index] = found,
                None => self.found.push(found),
            }
        }
        if lengths.leave_nothing {
            return Ok(None);
        }
        // C/A is small, so these steps cost less than the components' own intersection.
        let _span = info_span!("intersection").entered();
        primaries.iter().try_fold(meet, |meet, primary| meet.intersect(primary)).map(Some)
    }

    fn embedded_component(
        &self,
        prime: &Submodule,
        tower: &Filtration,
        length: u128,
    ) -> Result<Submodule> {
        assert!(length > 0, "a module is not zero at a minimal prime of its support");
        if let Some(known) = self.known_component(prime) {
            return Ok(known);
        }
        let mut elements = Vec::new();
        for (element, factor) in tower.elements.iter().zip(&tower.factors) {
            if prime.includes(factor)? {
                elements.push(element);
            }
        }
        Demand { prime, submodule: self.submodule, elements: Some(elements), length }.component()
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
