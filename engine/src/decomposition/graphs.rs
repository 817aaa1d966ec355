//! The degree of a prime with solved variables. It is the one invariant that they change.
//!
//! The variety is the graph of a map from the variety of the kept variables. Its graded basis shows
//! the degree, but is what the strategy set out to avoid. So there are two other ways.

use super::places::{Places, SMALLEST_FIELD};
use super::solved::Relation;
use super::{Component, Solved, polygon};
use crate::primes::{Coefficients, Section};
use crate::{Error, Poly, Result, Submodule, Term};

/// The effort that the graded basis may take, and then a section, which reaches far higher degrees.
const EFFORT: u64 = 2_000_000;
/// Where solved variables feed each other, the degree lies far below the product of the relations'
/// degrees. While that is at most this, a section is likely to end, and gets the larger effort.
const SHORT_CHAIN: u64 = 1 << 19;
const LARGER_EFFORT: u64 = 50_000_000;
/// Where Bézout's theorem allows the map at most so many points, they are counted whatever it takes.
const MOST_POINTS: u128 = 512;
/// The values of the solved variables are multiplied out while they cannot have more terms.
const MOST_TERMS: u64 = 10_000;

impl Solved {
    /// The degree of `restored`, the prime of the larger ring for that of a component of the smaller.
    /// `None` if its graded basis is large, and so is that of a linear section.
    pub(super) fn degree(&self, smaller: &Component, restored: &Submodule) -> Result<Option<u128>> {
        if let Some(degree) = self.degree_over_plane(&smaller.prime)? {
            return Ok(Some(degree));
        }
        let (ambient, ring) = (self.larger(), restored.ring());
        let whole = ambient.with_relations(restored);
        if !whole.is_within(EFFORT)? {
            return self.degree_on_sections(smaller, restored);
        }
        let has_parameters = ambient.transcendence_degree() > 0;
        ambient
            .degree(&if has_parameters { ambient.preimage(&whole)? } else { whole }, ring)
            .map(Some)
    }

    /// The degree of the graph over a linear space, if the map depends on only two of its
    /// coordinates. In a proving ring this is a proof.
    pub(crate) fn degree_over_plane(&self, prime: &Submodule) -> Result<Option<u128>> {
        let (ambient, ring) = (self.ambient(), self.rest().ring());
        let is_linear = prime.generators().iter().all(|f| f.degree() == 1);
        if ambient.parameters > 0 || !ambient.relations.is_empty() || !is_linear {
            return Ok(None);
        }
        let Some(values) = self.values()? else { return Ok(None) };
        let values = prime.respanned_in(ring).normal_forms(&values)?;
        let occurs = |&variable: &usize| values.iter().any(|f| f.degree_in(variable) > 0);
        let used: Vec<usize> = (0..ring.variable_count()).filter(occurs).collect();
        match used.len() {
            0 | 1 => Ok(Some(values.iter().map(Poly::degree).fold(1, u64::max).into())),
            2 => {
                let plane = ring.standard(2);
                let values: Vec<Poly> =
                    values.iter().map(|f| f.restricted(&plane, &used)).collect();
                polygon::degree_of_graph(&plane, &values)
            }
            _ => Ok(None),
        }
    }

    /// Counts the points on general linear spaces: by way of the map where that has a low degree,
    /// and else among all variables.
    fn degree_on_sections(
        &self,
        smaller: &Component,
        restored: &Submodule,
    ) -> Result<Option<u128>> {
        let dimension = smaller.dimension;
        let values = self.values()?.filter(|values| {
            let highest = values.iter().map(|f| self.ambient().degree_of(f)).fold(1, u64::max);
            let bound = u128::from(highest).saturating_pow(dimension as u32);
            (1..=MOST_POINTS).contains(&bound.saturating_mul(smaller.degree))
        });
        let (prime, ambient, mut coordinates, mut effort) = match values {
            Some(values) => (&smaller.prime, self.ambient(), values, u64::MAX),
            None if self.is_short_chain() => (restored, self.larger(), Vec::new(), LARGER_EFFORT),
            None => (restored, self.larger(), Vec::new(), EFFORT),
        };
        let places =
            Places::new(prime, ambient).filter(|it| ambient.parameters == 0 || it.are_general());
        let Some(mut places) = places else { return Ok(None) };
        let ring = prime.ring();
        coordinates
            .extend((0..ring.variable_count() - ambient.parameters).map(|v| ring.variable(v)));
        let all = [&coordinates[..], &prime.generators(), &ambient.relations].concat();
        let extension = Coefficients::degree_for(ring.field(), SMALLEST_FIELD);
        let (mut agreed, mut votes) = (None, 0);
        while votes < places.quorum(extension) {
            let (ring, mut images) = places.images(&all)?;
            let ideal = Submodule::ideal(&ring, images.split_off(coordinates.len()));
            let coefficients = Coefficients::modular(&ring, extension, &mut places.random);
            let section = Section::of_image((&ideal, &images), dimension, coefficients)?;
            // The further sections cost what the first did.
            if !section.ideal.is_within(std::mem::replace(&mut effort, u64::MAX))? {
                return Ok(None);
            }
            let count = section.count()?;
            votes = if count.is_some() && count == agreed { votes + 1 } else { 1 };
            agreed = count;
        }
        Ok(agreed)
    }

    fn is_short_chain(&self) -> bool {
        let relations = self.relations();
        let is_used = |solved: &Relation| {
            relations.iter().filter(|it| it.generator.degree_in(solved.variable) > 0).count() > 1
        };
        let degrees = relations.iter().map(|it| self.larger().degree_of(&it.generator));
        degrees.fold(1, u64::saturating_mul) <= SHORT_CHAIN && relations.iter().any(is_used)
    }

    /// The solved variables as polynomials in the kept ones, unless those could be too long.
    fn values(&self) -> Result<Option<Vec<Poly>>> {
        let (small, mut images) = (self.rest().ring(), self.kept_images());
        let mut values = Vec::new();
        for relation in self.relations() {
            let value = relation.value();
            let terms = |term: Term<'_>| {
                let powers = images.iter().zip(term.exponents).map(|(f, &e)| (f.len() as u64, e));
                powers.map(|(length, e)| length.saturating_pow(e)).fold(1, u64::saturating_mul)
            };
            if value.terms().map(terms).fold(0, u64::saturating_add)
                > MOST_TERMS + value.len() as u64
            {
                return Ok(None);
            }
            images[relation.variable] = match value.compose(small, &images) {
                Err(Error::ExponentOverflow) => return Ok(None),
                image => image?,
            };
            values.push(images[relation.variable].clone());
        }
        Ok(Some(values))
    }
}
