//! Chooses the strategy for each operation, from the raw generators.

use tracing::info_span;

use super::origin::IsolatedPoint;
use super::solved::Solved;
use super::{Ambient, Component, factored, general, sections, triangular};
use crate::{Context, Error, Result, Strategy, Submodule};

/// A Gröbner basis of at most this effort takes under a millisecond. For such input the general
/// way is as fast as any, and its bases read best.
pub(super) const SLIGHT_EFFORT: u64 = 3_000;

/// A basis of at most this effort takes some milliseconds, and is cheap to work with unless it
/// holds parameters.
pub(super) const MODERATE_EFFORT: u64 = 300_000;

/// The effort that a section may take where a tower is the other way.
const BEFORE_A_TOWER: u64 = 16 * MODERATE_EFFORT;

/// How much of a decomposition is asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Components,
    /// Only the primes, dimensions and degrees of the isolated components are right.
    MinimalPrimes,
}

/// A submodule as it was given, with the ring that it stands in.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) context: &'a Context,
    pub(super) given: &'a Submodule,
    pub(super) ambient: &'a Ambient,
}

impl<'a> Task<'a> {
    pub(super) fn new(context: &'a Context, given: &'a Submodule, ambient: &'a Ambient) -> Self {
        Self { context, given, ambient }
    }

    pub(super) fn components(self, goal: Goal) -> Result<Vec<Component>> {
        if let Some(solved) = self.solved()? {
            return self
                .in_smaller_ring(&solved, |task| solved.restore_all(task.components(goal)?));
        }
        if let Some(components) = self.unmixed_components(goal)? {
            return Ok(components);
        }
        let is_allowed = self.context.allows(Strategy::TriangularSystem);
        let tower = if is_allowed { triangular::tower(self)? } else { None };
        // Sections are cheap where they drop parameters, but else may be harder than the tower.
        let has_rival = tower.is_some() && self.ambient.parameters == 0;
        let found = self.input_alone(if has_rival { BEFORE_A_TOWER } else { u64::MAX })?;
        let mut components = match (found, tower) {
            (Some(components), _) => components,
            (None, Some(tower)) => triangular::components(self, &tower, goal)?,
            (None, None) => general::components(self, goal)?,
        };
        if let ([only], Goal::Components) = (&mut components[..], goal) {
            only.prefer_generators_of(self.given);
        }
        Ok(components)
    }

    pub(super) fn hull(self) -> Result<Submodule> {
        if let Some(solved) = self.solved()? {
            return self.in_smaller_ring(&solved, |task| Ok(solved.restore(&task.hull()?)));
        }
        if !self.given.ring().is_global() {
            // The dimension of a component in the localization shows only on its prime.
            let mut top = self.components(Goal::Components)?;
            let dimension = top.first().map(|first| first.dimension);
            top.retain(|component| Some(component.dimension) == dimension);
            return self.meet(&top);
        }
        if self.context.allows(Strategy::FactoredGenerators) && factored::has_unmixed_roots(self)? {
            return self.ambient.readable(self.given);
        }
        if self.context.allows(Strategy::LinearSections)
            && let Some(hull) = sections::hull(self)?
        {
            return Ok(hull);
        }
        general::hull(self)
    }

    pub(super) fn localize(self, at: &Submodule) -> Result<Submodule> {
        let solved = self.solved()?;
        if let Some(solved) = &solved
            && let Some(at) = solved.reduce(at)
        {
            return self.in_smaller_ring(solved, |task| Ok(solved.restore(&task.localize(&at)?)));
        }
        let centres = self.centres(at)?;
        let is_inside = |ideal: &Submodule| {
            let ideal = ideal.standard();
            centres.iter().try_fold(false, |inside, centre| Ok(inside || centre.includes(&ideal)?))
        };
        match solved {
            Some(solved) => self.in_smaller_ring(&solved, |task| {
                Ok(solved.restore(&task.keeping(&|ideal| is_inside(&solved.restore(ideal)))?))
            }),
            None => self.keeping(&is_inside),
        }
    }

    /// The intersection of the components whose primes pass a filter.
    fn keeping(self, keeps: &(dyn Fn(&Submodule) -> Result<bool> + Sync)) -> Result<Submodule> {
        let unmixed = self.unmixed_components(Goal::Components)?;
        let Some(components) =
            unmixed.map_or_else(|| self.input_alone(u64::MAX), |it| Ok(Some(it)))?
        else {
            return general::keeping(self, keeps);
        };
        let (count, mut kept) = (components.len(), Vec::new());
        for component in components {
            if keeps(&component.prime)? {
                kept.push(component);
            }
        }
        if kept.len() == count && count > 1 && self.given.ring().is_global() {
            return self.ambient.readable(self.given);
        }
        self.meet(&kept)
    }

    /// The preimages of the minimal primes of `at` that have the largest dimension.
    fn centres(self, at: &Submodule) -> Result<Vec<Submodule>> {
        let context = self.context.unobserved();
        let primes = Task::new(&context, at, self.ambient).components(Goal::MinimalPrimes)?;
        let Some(first) = primes.first() else {
            return Err(Error::Invalid("the ideal to localize at is the whole ring".into()));
        };
        let top = primes.iter().filter(|other| other.dimension == first.dimension);
        top.map(|component| self.ambient.preimage(&component.prime)).collect()
    }

    fn meet(self, components: &[Component]) -> Result<Submodule> {
        if let [only] = components {
            return Ok(only.primary.clone());
        }
        let ring = self.given.ring();
        let preimages = components.iter().map(|it| self.ambient.preimage(&it.primary));
        let preimages = preimages.collect::<Result<Vec<_>>>()?;
        let standard = ring.standard(ring.variable_count());
        self.ambient
            .image(&Submodule::intersection(&standard, self.given.rank(), &preimages)?, ring)
    }

    /// The solved variables, if it pays to drop them. Gröbner bases get rid of linear generators
    /// at no cost.
    fn solved(self) -> Result<Option<Solved>> {
        if !self.context.allows(Strategy::SolvedVariables) {
            return Ok(None);
        }
        let Some(plan) = Solved::plan(self.given, self.ambient) else { return Ok(None) };
        let pays = self.context.is_forcing()
            || (!plan.is_linear()
                && !self.ambient.with_relations(self.given).is_within(SLIGHT_EFFORT)?);
        pays.then(|| plan.carry_out(self.given, self.ambient)).transpose()
    }

    fn in_smaller_ring<T>(
        self,
        solved: &Solved,
        work: impl FnOnce(Task<'_>) -> Result<T>,
    ) -> Result<T> {
        let _span = info_span!("solved variables", count = solved.relations().len()).entered();
        work(Task::new(&solved.observing(self.context), solved.rest(), solved.ambient()))
    }

    /// No component, or the input as a prime, if sections of this effort show that.
    fn input_alone(self, effort: u64) -> Result<Option<Vec<Component>>> {
        let is_allowed = self.context.allows(Strategy::LinearSections);
        if is_allowed { sections::components(self, effort) } else { Ok(None) }
    }

    /// The components, if a strategy for input without embedded primes finds them.
    fn unmixed_components(self, goal: Goal) -> Result<Option<Vec<Component>>> {
        if self.context.allows(Strategy::FactoredGenerators)
            && let Some(components) = factored::components(self, goal)?
        {
            return Ok(Some(components));
        }
        if self.context.allows(Strategy::IsolatedPoint)
            && let Some(point) = IsolatedPoint::find(self.given, self.ambient)?
        {
            return point.components(self.given, self.ambient).map(Some);
        }
        Ok(None)
    }
}
