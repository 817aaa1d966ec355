//! A proof for complete intersections that have no zeros at infinity, with no basis of the input.
//!
//! Let c generators have degrees with the product δ. If at some place a linear space of dimension c
//! cuts them in δ points, then by Bézout's theorem none lies at infinity. So their homogenizations
//! are a flat family of complete intersections, and the ideal is unmixed of codimension c and degree
//! δ. Orbits on such sections show it prime, as in [`super::primality`]. Any place will do.

use std::collections::BTreeSet;

use super::claim::have_same_generators;
use super::primality::{LARGE_FIELD, sections_prove_prime};
use super::sections::{MAX_SECTION_DEGREE, orbit_lengths};
use crate::decomposition::Places;
use crate::factoring::PossibleDegrees;
use crate::primes::{Coefficients, Section};
use crate::{Ambient, Component, Poly, Result, Submodule};

/// So many sections may miss points before the proof is given up.
const ATTEMPTS: usize = 3;

/// Whether the components are proven. They must be the input itself, or over a number field, where
/// a graded basis with its generator as a variable is large, such complete intersections too.
pub(super) fn proves(
    input: &Submodule,
    ambient: &Ambient,
    components: &[Component],
) -> Result<bool> {
    let (ring, codimension) = (input.ring(), input.generators().len());
    let is_suited = input.rank() == 1 && ring.is_global() && ambient.relations.is_empty();
    let dimension = (ring.variable_count() - ambient.parameters).checked_sub(codimension);
    let places = Places::new(input, ambient).filter(|_| is_suited && codimension > 0);
    let (Some(places), Some(dimension)) = (places, dimension) else { return Ok(false) };
    let mut judge = Judge { input, ambient, places, codimension, dimension };
    let mut total = 0u128;
    for component @ Component { prime, primary, degree, multiplicity, .. } in components {
        let share = degree.saturating_mul(*multiplicity);
        let fits = (component.dimension, component.is_embedded()) == (dimension, false)
            && judge.bezout_number(prime) == Some(*degree)
            && judge.bezout_number(primary) == Some(share);
        if !fits {
            return Ok(false);
        }
        total += share;
    }
    if judge.bezout_number(input) != Some(total) {
        return Ok(false);
    }
    let _span = tracing::info_span!("Bézout").entered();
    match components {
        // Factoring makes use of the few terms of a hypersurface.
        _ if codimension == 1 && ambient.minimal_polynomial.is_none() => Ok(false),
        [only]
            if have_same_generators(input, &only.prime)
                && have_same_generators(input, &only.primary) =>
        {
            judge.is_prime(input, total)
        }
        _ if ambient.minimal_polynomial.is_some() => judge.make_up_the_input(components, total),
        _ => Ok(false),
    }
}

struct Judge<'a> {
    input: &'a Submodule,
    ambient: &'a Ambient,
    places: Places,
    codimension: usize,
    dimension: usize,
}

impl Judge<'_> {
    /// The product of the degrees, if the ideal has as many generators as the input.
    fn bezout_number(&self, ideal: &Submodule) -> Option<u128> {
        let generators = ideal.generators();
        let degrees = generators.iter().map(|f| self.ambient.degree_of(f).into());
        let product = degrees.fold(1, u128::saturating_mul);
        (generators.len() == self.codimension && (1..=MAX_SECTION_DEGREE).contains(&product))
            .then_some(product)
    }

    fn section(&mut self, ideal: &Submodule) -> Result<Section> {
        let (ring, images) = self.places.images(&ideal.generators())?;
        let is_free = [vec![false; self.codimension], vec![true; self.dimension]].concat();
        let extension = Coefficients::degree_for(ring.field(), LARGE_FIELD);
        let coefficients = Coefficients::modular(&ring, extension, &mut self.places.random);
        Section::new((&ring, &images), &is_free, coefficients)
    }

    fn has_all_points(&mut self, ideal: &Submodule, degree: u128) -> Result<bool> {
        for _ in 0..ATTEMPTS {
            if self.section(ideal)?.count()? == Some(degree) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_prime(&mut self, ideal: &Submodule, degree: u128) -> Result<bool> {
        if degree == 1 {
            return self.has_all_points(ideal, 1);
        }
        let mut possible = PossibleDegrees::new(degree as usize);
        sections_prove_prime(&mut possible, || {
            orbit_lengths(&self.section(ideal)?, degree as usize)
        })
    }

    /// The input is unmixed. So it is the intersection of primary ideals that hold it, belong to
    /// distinct primes, and use up its degree.
    fn make_up_the_input(&mut self, components: &[Component], degree: u128) -> Result<bool> {
        let ring = self.ambient.parameters_last(self.input.ring());
        let moved = |ideal: &Submodule| -> Vec<Poly> {
            ideal.generators().iter().map(|f| f.to_ring(&ring)).collect()
        };
        let minimal = self.ambient.minimal_polynomial.iter().map(|f| f.to_ring(&ring));
        let over_field =
            |ideal| Submodule::ideal(&ring, moved(ideal).into_iter().chain(minimal.clone()));
        let mut primes = BTreeSet::new();
        for Component { prime, primary, degree, multiplicity, .. } in components {
            let own = over_field(prime);
            let is_same = have_same_generators(prime, primary);
            let larger = if is_same { own.clone() } else { over_field(primary) };
            let holds = self.is_prime(prime, *degree)?
                && primes.insert(own.basis()?.to_vec())
                && are_nilpotent(&moved(self.input), &larger, 1)?
                && (is_same
                    || (self.has_all_points(primary, degree * multiplicity)?
                        && are_nilpotent(&moved(prime), &larger, *multiplicity)?));
            if !holds {
                return Ok(false);
            }
        }
        self.has_all_points(self.input, degree)
    }
}

/// Whether this power of each element lies in the ideal.
fn are_nilpotent(elements: &[Poly], ideal: &Submodule, exponent: u128) -> Result<bool> {
    let mut powers = ideal.normal_forms(elements)?;
    for _ in 1..exponent {
        let products = powers.iter().zip(elements).map(|(power, f)| power.checked_mul(f));
        powers = ideal.normal_forms(&products.collect::<Result<Vec<_>>>()?)?;
    }
    Ok(powers.iter().all(Poly::is_zero))
}
