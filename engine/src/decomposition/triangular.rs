//! The strategy for triangular systems, such as the hypotheses of a theorem of geometry.
//!
//! The minimal primes come from the [`Tower`], with no basis of the whole input. If each has the
//! codimension c of c generators, the input is unmixed by Macaulay's theorem. If also their Jacobian
//! matrix has rank c at a point of each, it is radical, and the primes are its components. That is
//! the usual case where the free coordinates are parameters. Otherwise the levels start from them.

use super::places::Places;
use super::task::{Goal, MODERATE_EFFORT, SLIGHT_EFFORT, Task};
use super::{Component, general};
use crate::primes::{Coefficients, Section, Tower};
use crate::{Poly, Progress, Result, Stage, Submodule};

/// A lower tower is no more than a few generators.
const LOWEST_TOWER: usize = 3;
/// So many sections of a prime may meet its singular points.
const ATTEMPTS: usize = 3;

/// The generators and relations as a tower, if the strategy holds and pays.
pub(super) fn tower(Task { context, given, ambient }: Task<'_>) -> Result<Option<Tower>> {
    let count = given.ring().variable_count();
    let is_suited = given.rank() == 1
        && given.ring().is_global()
        && context.known.minimal_primes.is_empty()
        && (context.is_forcing() || (LOWEST_TOWER..count).contains(&given.generators().len()));
    if !is_suited {
        return Ok(None);
    }
    let (whole, parameters) = (ambient.with_relations(given), ambient.transcendence_degree());
    let Some(tower) = Tower::of(&whole.generators(), count - parameters) else { return Ok(None) };
    let effort = if parameters > 0 { SLIGHT_EFFORT } else { MODERATE_EFFORT };
    let pays =
        context.is_forcing() || (tower.height() >= LOWEST_TOWER && !whole.is_within(effort)?);
    Ok(pays.then_some(tower))
}

/// The components, given the tower of the input.
pub(super) fn components(task: Task<'_>, tower: &Tower, goal: Goal) -> Result<Vec<Component>> {
    let primes = minimal_primes(task, tower)?;
    if primes.is_empty() {
        return Ok(Vec::new());
    }
    let needs_levels = goal == Goal::Components && !are_the_components(task, &primes)?;
    let goal = if needs_levels { Goal::Components } else { Goal::MinimalPrimes };
    let primes = primes.iter().map(|prime| prime.respanned_in(task.given.ring()));
    let context = task.context.clone().with_minimal_primes(primes.collect());
    general::components(Task { context: &context, ..task }, goal)
}

/// The preimages of the minimal primes.
fn minimal_primes(
    Task { context, given, ambient }: Task<'_>,
    tower: &Tower,
) -> Result<Vec<Submodule>> {
    let count = given.ring().variable_count();
    let bound = count - ambient.transcendence_degree();
    let _span = tracing::info_span!("triangular system", storeys = tower.height()).entered();
    context.report(Progress::Stage(Stage::MinimalPrimes));
    let is_parameter: Vec<bool> = (0..count).map(|variable| variable >= bound).collect();
    let keeps_parameters_free = |prime: &Submodule| {
        let is_bound = |(_, lead): (usize, &[u32])| lead[..bound].iter().any(|&e| e > 0);
        Ok(prime.leading_module()?.iter().all(is_bound)
            || !prime.generic_fibre(&is_parameter)?.leads.is_whole())
    };
    tower.minimal_primes(&keeps_parameters_free)
}

/// Whether the input is seen to be a radical complete intersection.
fn are_the_components(Task { given, ambient, .. }: Task<'_>, primes: &[Submodule]) -> Result<bool> {
    let (ring, generators) = (given.ring(), given.generators());
    let count = ring.variable_count() - ambient.parameters;
    let places = Places::new(given, ambient).filter(|_| ambient.relations.is_empty());
    let (Some(mut places), Some(dimension)) = (places, count.checked_sub(generators.len())) else {
        return Ok(false);
    };
    for prime in primes {
        if ambient.dimension(prime, ring)? != Some(dimension) {
            return Ok(false);
        }
    }
    let column = |variable: usize| {
        let entries =
            generators.iter().zip(0..).map(|(f, row)| f.derivative(variable).shifted(row));
        ring.sum(&entries.collect::<Vec<_>>())
    };
    let columns: Vec<Poly> = (0..count).map(column).collect();
    let mut has_smooth_point = |prime: &Submodule| -> Result<bool> {
        let (ring, mut columns) = places.images(&[&columns[..], prime.basis()?].concat())?;
        let prime = Submodule::ideal(&ring, columns.split_off(count));
        let variables: Vec<Poly> = (0..count).map(|variable| ring.variable(variable)).collect();
        let coefficients = Coefficients::modular(&ring, 1, &mut places.random);
        let points = Section::of_image((&prime, &variables), dimension, coefficients)?;
        let ring = points.ideal.ring();
        let image =
            Submodule::new(ring, generators.len(), columns.iter().map(|it| it.to_ring(ring)));
        Ok(points.count()? > Some(0) && image.with_multiples(points.ideal.basis()?).is_whole()?)
    };
    for prime in primes {
        if !(0..ATTEMPTS).try_fold(false, |found, _| Ok(found || has_smooth_point(prime)?))? {
            return Ok(false);
        }
    }
    Ok(true)
}
