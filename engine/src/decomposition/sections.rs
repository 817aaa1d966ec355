//! The strategy for input that is its own answer, which is seen at a few places (see [`Places`]).
//!
//! At all but a few places the image has the leading monomials of the input, so the quotient is a
//! flat family. Then the input is the whole module, or unmixed, if its image is. For c generators in
//! codimension c not even a basis of the image is needed: they are unmixed by Macaulay's theorem,
//! and a general linear space of dimension c meets them in as many points as their degree.
//!
//! Each component gets as many of those points as its degree, and they form whole orbits of
//! Frobenius. So an unmixed ideal is prime if the points are distinct, and no smaller number is a
//! sum of orbit lengths in every section. Nothing is lifted, since the input is what is printed.

use super::Component;
use super::places::Places;
use super::task::{MODERATE_EFFORT, SLIGHT_EFFORT, Task};
use crate::primes::{Coefficients, MAX_SAMPLE_DEGREE, Section, proves_field};
use crate::{Field, Poly, Result, Submodule};

/// Generators whose degrees have a smaller product are not worth a look.
const SMALL_BEZOUT_NUMBER: u64 = 32;
/// A generator may have this many terms on a section, where it is dense.
const MOST_TERMS: u64 = 20_000;
/// So many sections in a row may tell nothing new.
const PATIENCE: usize = 12;

/// No component, or the input as its own prime, if that is seen. Unless the `effort` that a section
/// may take is unlimited, only complete intersections are tried.
pub(super) fn components(task: Task<'_>, effort: u64) -> Result<Option<Vec<Component>>> {
    let splits = |f: &Poly| {
        let mut factors = f.factor().factors;
        factors.retain(|(factor, _)| task.ambient.degree_of(factor) > 0);
        !matches!(factors[..], [] | [(_, 1)])
    };
    let Some(mut images) = Images::new(task)? else { return Ok(None) };
    let may_be_prime = task.given.rank() == 1 && !task.given.generators().iter().any(splits);
    // Only with parameters does it pay to look for nothing but the whole module.
    if !may_be_prime && task.ambient.parameters == 0 && !task.context.is_forcing() {
        return Ok(None);
    }
    let _span = tracing::info_span!("linear sections").entered();
    let Some(shape) = images.shape(effort)? else { return Ok(None) };
    if shape.degree == 0 {
        return Ok(Some(Vec::new()));
    }
    // Without parameters, the general way finds a hull modulo a prime just as soon.
    let may_take_hull = task.ambient.parameters > 0 || task.context.is_forcing();
    let is_prime = may_be_prime
        && (may_take_hull
            || shape.witnesses.first().map_or(Ok(true), Submodule::is_plainly_unmixed)?)
        && shape.reads_better_as_given
        && images.has_one_top_component(&shape)?
        && shape.is_unmixed()?;
    let dimension = shape.is_free.iter().filter(|&&free| free).count();
    Ok(is_prime.then(|| vec![Component::of_prime(images.given(), dimension, shape.degree)]))
}

/// The whole module, or the input as its own hull, if that is seen.
pub(super) fn hull(task: Task<'_>) -> Result<Option<Submodule>> {
    let Some(mut images) = Images::new(task)? else { return Ok(None) };
    let _span = tracing::info_span!("linear sections").entered();
    let Some(shape) = images.shape(u64::MAX)? else { return Ok(None) };
    if shape.degree == 0 {
        return Ok(Some(Submodule::whole(task.given.ring(), task.given.rank())));
    }
    Ok((shape.reads_better_as_given && shape.is_unmixed()?).then(|| images.given()))
}

/// The input and the relations of its ring, at one place after another.
struct Images<'a> {
    task: Task<'a>,
    generators: Vec<Poly>,
    places: Places,
}

/// What the images agree on.
struct Shape {
    /// As many variables as the dimension, for a section to give values to.
    is_free: Vec<bool>,
    /// 0 for the whole module.
    degree: u128,
    /// The images that gave these. There are none for a complete intersection.
    witnesses: Vec<Submodule>,
    reads_better_as_given: bool,
}

impl Shape {
    fn is_unmixed(&self) -> Result<bool> {
        self.witnesses.iter().try_fold(true, |all, it| Ok(all && it.hull()?.equals(it)?))
    }
}

impl<'a> Images<'a> {
    /// `None` if there are no general places, or if it would not pay.
    fn new(task: Task<'a>) -> Result<Option<Self>> {
        let Task { given, ambient, context } = task;
        let places = Places::new(given, ambient).filter(Places::are_general);
        let Some(places) = places.filter(|_| given.ring().is_global()) else { return Ok(None) };
        let generators = given.generators();
        let relations: Vec<Poly> =
            ambient.relations.iter().map(|f| f.to_ring(given.ring())).collect();
        let images =
            Self { task, generators: given.with_multiples(&relations).generators(), places };
        if context.is_forcing() {
            return Ok(Some(images));
        }
        let bezout = generators.iter().map(Poly::degree).fold(1, u64::saturating_mul);
        // A Gröbner basis keeps binomials short, and a section would not.
        let is_sparse = generators.iter().all(|f| f.len() <= 2);
        let effort = if ambient.parameters > 0 { SLIGHT_EFFORT } else { MODERATE_EFFORT };
        let pays = bezout >= SMALL_BEZOUT_NUMBER
            && !is_sparse
            && (!images.are_the_input() || images.expected_dimension() > Some(0))
            && !ambient.with_relations(given).is_within(effort)?;
        Ok(pays.then_some(images))
    }

    fn are_the_input(&self) -> bool {
        self.task.ambient.parameters == 0 && self.task.given.ring().field() != Field::Rationals
    }

    fn given(&self) -> Submodule {
        self.task.given.respanned_in(self.task.given.ring())
    }

    fn variable_count(&self) -> usize {
        self.task.given.ring().variable_count() - self.task.ambient.parameters
    }

    /// The dimension that the ideal has if it is a complete intersection.
    fn expected_dimension(&self) -> Option<usize> {
        self.variable_count()
            .checked_sub(self.generators.len())
            .filter(|_| self.task.given.rank() == 1)
    }

    fn next(&mut self) -> Result<Submodule> {
        self.places.span(self.task.given.rank(), &self.generators)
    }

    fn section(&mut self, is_free: &[bool]) -> Result<Section> {
        let (ring, images) = self.places.images(&self.generators)?;
        Section::new(
            (&ring, &images),
            is_free,
            Coefficients::modular(&ring, 1, &mut self.places.random),
        )
    }

    fn shape(&mut self, effort: u64) -> Result<Option<Shape>> {
        match self.shape_of_complete_intersection(effort)? {
            None if effort == u64::MAX && !self.are_the_input() => self.shape_from_bases(),
            shape => Ok(shape),
        }
    }

    fn shape_of_complete_intersection(&mut self, effort: u64) -> Result<Option<Shape>> {
        let Some(dimension @ 1..) = self.expected_dimension() else { return Ok(None) };
        let is_free: Vec<bool> = (0..self.variable_count()).rev().map(|v| v < dimension).collect();
        if !self.stays_short_on(&is_free) {
            return Ok(None);
        }
        let first = self.section(&is_free)?;
        let is_cheap = match effort {
            u64::MAX => self.task.context.is_forcing() || is_sooner(&first.ideal, &self.next()?)?,
            _ => first.ideal.is_within(effort)?,
        };
        if !is_cheap {
            return Ok(None);
        }
        let Some(degree) = first.count()? else { return Ok(None) };
        for _ in 1..self.places.quorum(1) {
            if self.section(&is_free)?.count()? != Some(degree) {
                return Ok(None);
            }
        }
        Ok(Some(Shape {
            is_free,
            degree,
            witnesses: Vec::new(),
            reads_better_as_given: degree > 1,
        }))
    }

    fn shape_from_bases(&mut self) -> Result<Option<Shape>> {
        // Without parameters the only choice is that of a prime, as for every basis.
        let has_values = self.task.ambient.transcendence_degree() > 0;
        let count = if has_values { self.places.quorum(1) } else { 1 };
        let witnesses = (0..count).map(|_| self.next()).collect::<Result<Vec<_>>>()?;
        let leads = witnesses[0].leading_module()?;
        for other in &witnesses[1..] {
            if !other.leading_module()?.iter().eq(leads.iter()) {
                return Ok(None);
            }
        }
        let terms = witnesses[0].basis()?.iter().map(Poly::len).sum::<usize>();
        Ok(Some(Shape {
            is_free: leads.independent_sets(1).pop().unwrap_or_default(),
            degree: leads.checked_degree()?,
            reads_better_as_given: self.task.context.is_forcing() || witnesses[0].size() < terms,
            witnesses,
        }))
    }

    /// Whether dense polynomials of the generators' degrees are short in the bound variables.
    fn stays_short_on(&self, is_free: &[bool]) -> bool {
        let bound = is_free.iter().filter(|&&free| !free).count() as u64;
        let degree = self.generators.iter().map(|f| self.task.ambient.degree_of(f)).max();
        let grown = |terms: u64, k| terms.saturating_mul(degree.unwrap_or(0) + k) / k;
        !is_free.contains(&true) || (1..=bound).fold(1, grown) <= MOST_TERMS
    }

    fn has_one_top_component(&mut self, Shape { is_free, degree, .. }: &Shape) -> Result<bool> {
        let Ok(degree @ ..MAX_SAMPLE_DEGREE) = usize::try_from(*degree) else { return Ok(false) };
        if !self.stays_short_on(is_free) {
            return Ok(false);
        }
        let first = self.section(is_free)?;
        if first.has_zero_divisor()? {
            return Ok(false);
        }
        let mut first = Some(first);
        // In a large field, a section fails where the ideal is not radical. That ends the search.
        proves_field(degree, (PATIENCE, 1), || {
            first.take().map_or_else(|| self.section(is_free), Ok)?.orbit_lengths(degree)
        })
    }
}

/// Whether the basis of one submodule takes less effort than that of another, roughly.
fn is_sooner(first: &Submodule, second: &Submodule) -> Result<bool> {
    let mut effort = MODERATE_EFFORT;
    while !first.is_within(effort.saturating_mul(4))? {
        if second.is_within(effort)? {
            return Ok(false);
        }
        effort = effort.saturating_mul(8);
    }
    Ok(true)
}
