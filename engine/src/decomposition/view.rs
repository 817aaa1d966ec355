//! Lengths at a prime P, read modulo a prime number and in fewer variables.
//!
//! A module with the only minimal prime P is free over a dense open set of values of the
//! independent variables of P, of rank its length times the rank of the quotient by P. A *slice*,
//! the fibre over random values, has dimension zero, and none of the embedded components that make
//! the Gröbner basis of the whole module costly. Where the field is too small for that, homogeneous
//! input still has a *chart*.

use fastrand::Rng;

use crate::homology::Series;
use crate::submodules::Chart;
use crate::{Field, Poly, Result, Ring, Scalar, Submodule};

/// A map onto a ring over a finite field, which gives some variables values.
pub(super) struct View {
    ring: Ring,
    kept: Vec<usize>,
    values: Vec<Scalar>,
    /// The image of the prime.
    prime: Submodule,
}

impl View {
    /// The view that keeps all lengths at the prime: on its chart, or else with every variable.
    pub(super) fn whole(prime: &Submodule, chart: Chart) -> Result<Self> {
        let count = prime.ring().variable_count();
        let kept = (0..count).filter(|&variable| chart.keeps(variable)).collect();
        Self::new(prime, finite_field(prime)?, kept, vec![Scalar::ONE; count])
    }

    /// A slice. `None` if the prime is a point or the whole space, or if the values are special.
    pub(super) fn slice(prime: &Submodule, random: &mut Rng) -> Result<Option<Self>> {
        let (field, free) = (finite_field(prime)?, prime.leading_module()?.independent_set());
        let bound: Vec<usize> = (0..free.len()).filter(|&variable| !free[variable]).collect();
        if bound.is_empty() || bound.len() == free.len() {
            return Ok(None);
        }
        let values = free.iter().map(|_| random.u32(1..field.characteristic()).into()).collect();
        let slice = Self::new(prime, field, bound, values)?;
        Ok(slice.is_finite()?.then_some(slice))
    }

    fn new(prime: &Submodule, field: Field, kept: Vec<usize>, values: Vec<Scalar>) -> Result<Self> {
        let ring = prime.ring().standard(kept.len()).with_field(field);
        let mut view = Self { prime: Submodule::ideal(&ring, []), ring, kept, values };
        view.prime = view.submodule(prime)?;
        Ok(view)
    }

    /// Whether the image of the prime has finitely many points.
    pub(super) fn is_finite(&self) -> Result<bool> {
        Ok(self.prime.dimension()? == Some(0))
    }

    /// The images of some elements, up to constant factors.
    pub(super) fn images<'a>(&self, elements: impl IntoIterator<Item = &'a Poly>) -> Vec<Poly> {
        let image = |element: &Poly| {
            let image = element.primitive().specialized(&self.ring, &self.kept, &self.values);
            image.expect("a primitive element has no denominator")
        };
        elements.into_iter().map(image).collect()
    }

    /// The image of a submodule, with its basis if that comes for free.
    pub(super) fn submodule(&self, submodule: &Submodule) -> Result<Submodule> {
        if self.kept.len() == self.values.len()
            && let Some(image) = submodule.modulo(&self.ring)?
        {
            return Ok(image);
        }
        Ok(self.spanned(submodule))
    }

    /// The image of a submodule, by few generators. With powers of a prime added, those lead to a
    /// basis sooner than a long basis does.
    pub(super) fn spanned(&self, submodule: &Submodule) -> Submodule {
        Submodule::new(&self.ring, submodule.rank(), self.images(submodule.few_generators()))
    }

    /// Whether the Jacobian matrix of an ideal inside the prime has full rank at all points of this
    /// finite view. The ideal then has length 1 at the prime, however special the view is.
    pub(super) fn shows_smooth(&self, ideal: &Submodule) -> Result<bool> {
        let images = self.images(ideal.few_generators());
        Submodule::new(&self.ring, self.kept.len(), images.iter().map(Poly::gradient))
            .with_multiples(self.prime.basis()?)
            .is_whole()
    }

    /// The length at the prime of F/B, which has no other minimal prime.
    pub(super) fn length(&self, b: &Submodule) -> Result<u128> {
        let is_supported = b.dimension()? == self.prime.dimension()?;
        Ok(if is_supported { b.degree()? / self.prime.degree()? } else { 0 })
    }

    /// The length at the prime of C/B, which has no other minimal prime.
    pub(super) fn length_between(&self, b: &Submodule, c: &Submodule) -> Result<u128> {
        let dimension = self.prime.dimension()?;
        if b.dimension()? <= dimension {
            return Ok(self.length(b)? - self.length(c)?);
        }
        let codimension = self.kept.len() - dimension.unwrap_or(0);
        let degree = Series::between(b, c)?.degree(codimension);
        degree.map_or(Ok(u128::MAX), |degree| Ok(degree / self.prime.degree()?))
    }
}

/// The field of the prime if that is finite, and otherwise a large one.
pub(super) fn finite_field(prime: &Submodule) -> Result<Field> {
    let ring = prime.ring();
    Ok(Field::Prime(ring.primes_for(prime.basis()?).for_field(ring.field())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_length_on_a_slice_ignores_embedded_components() {
        let ring = Ring::of(32003, "x,y,t");
        let prime = ring.span("x^2-t,y");
        // Away from t = 0 and t = 1 this is (y − x² + t, y³).
        let ideal = ring.span("t*(y-x^2+t),(t-1)*y^3");
        let slice = View::slice(&prime, &mut Rng::with_seed(0)).unwrap().unwrap();
        let length = |m| {
            let powers: Vec<Poly> = prime.generators().iter().map(|g| g.pow(m).unwrap()).collect();
            slice.length(&slice.spanned(&ideal).with(slice.images(&powers))).unwrap()
        };
        assert_eq!([1, 2, 3, 9].map(length), [1, 2, 3, 3]);
        assert!(!slice.shows_smooth(&ideal).unwrap());
        assert!(slice.shows_smooth(&ring.span("t*(y-x^2+t),(t-1)*y*(y+1)")).unwrap());
        assert!(View::slice(&ring.span("x,y,t"), &mut Rng::with_seed(0)).unwrap().is_none());
    }
}
