//! Maps from the field of coefficients to prime fields.
//!
//! A *place* reduces the rationals modulo a prime, sends the generator of a number field to a simple
//! root of its minimal polynomial there, and gives each parameter a value. The images have only the
//! ring's own variables, and no long coefficients.

use fastrand::Rng;

use super::Ambient;
use crate::coefficients::Primes;
use crate::primes::simple_linear_factor;
use crate::{Field, Poly, Result, Ring, Scalar, Submodule};

/// The samples that must agree hold this many random bits for each choice.
const BITS: u32 = 56;
/// In a smaller field too many values are special.
pub(super) const SMALLEST_FIELD: u64 = 1 << 14;

/// A sequence of places.
pub(crate) struct Places {
    ring: Ring,
    variables: Vec<usize>,
    minimal_polynomial: Option<Poly>,
    primes: Primes,
    pub(crate) random: Rng,
}

impl Places {
    /// Places that follow from a submodule. `None` for a proper extension of a finite field.
    pub(crate) fn new(given: &Submodule, ambient: &Ambient) -> Option<Self> {
        let (ring, generators) = (given.ring(), given.generators());
        let minimal_polynomial = ambient.minimal_polynomial.clone();
        (minimal_polynomial.is_none() || ring.field() == Field::Rationals).then(|| Self {
            ring: ring.clone(),
            variables: (0..ring.variable_count() - ambient.parameters).collect(),
            minimal_polynomial,
            primes: ring.primes_for(&generators),
            random: Rng::with_seed(ring.seed_for(&generators)),
        })
    }

    /// Whether the prime fields are large enough for random values to be general.
    pub(super) fn are_general(&self) -> bool {
        !(1..SMALLEST_FIELD).contains(&self.ring.field().characteristic().into())
    }

    /// How many samples must agree, if they lie in extensions of this degree.
    pub(super) fn quorum(&self, extension: usize) -> usize {
        let bits = self.ring.field().characteristic().checked_ilog2().unwrap_or(30);
        (BITS as usize).div_ceil(bits as usize * extension)
    }

    /// The ring of the next place at which some elements have images, and those.
    pub(crate) fn images(&mut self, elements: &[Poly]) -> Result<(Ring, Vec<Poly>)> {
        loop {
            self.ring.check_deadline()?;
            let field = self.primes.for_field(self.ring.field());
            let ring = self.ring.standard(self.variables.len()).with_field(Field::Prime(field));
            let mut values = vec![Scalar::ZERO; self.variables.len()];
            match &self.minimal_polynomial {
                Some(minimal) => values.extend(simple_root(minimal, ring.field())),
                None => values.resize_with(self.ring.variable_count(), || {
                    self.random.u32(..field.modulus()).into()
                }),
            }
            let image = |f: &Poly| f.specialized(&ring, &self.variables, &values);
            if values.len() == self.ring.variable_count()
                && let Some(images) = elements.iter().map(image).collect()
            {
                return Ok((ring, images));
            }
        }
    }

    /// The span of the images of some elements of a free module, at the next place.
    pub(super) fn span(&mut self, rank: usize, elements: &[Poly]) -> Result<Submodule> {
        let (ring, images) = self.images(elements)?;
        Ok(Submodule::new(&ring, rank, images))
    }
}

fn simple_root(minimal: &Poly, field: Field) -> Option<Scalar> {
    let monic = simple_linear_factor(minimal, &minimal.ring().with_field(field))?;
    Some(monic.terms().nth(1).map_or(Scalar::ZERO, |constant| field.neg(constant.coefficient)))
}
