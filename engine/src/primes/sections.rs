//! The points in which a random linear space of complementary dimension cuts a variety.

use fastrand::Rng;

use super::algebra::FiniteAlgebra;
use crate::{Field, MonomialOrder, Poly, Result, Ring, Submodule};

/// The ideal of a section. The last variable of its ring generates the field of the linear space.
pub(crate) struct Section {
    pub(crate) ideal: Submodule,
    /// A random linear function.
    pub(crate) element: Poly,
    /// The degree of that field over the field of the variety.
    pub(crate) extension: usize,
}

/// Where the coefficients of a linear space come from.
pub(crate) struct Coefficients<'a> {
    /// The degree of their field.
    pub(crate) extension: usize,
    /// Their coordinates are integers from an interval of this width.
    pub(crate) width: i64,
    pub(crate) random: &'a mut Rng,
}

impl<'a> Coefficients<'a> {
    /// All elements of an extension of the prime field of a ring.
    pub(crate) fn modular(ring: &Ring, extension: usize, random: &'a mut Rng) -> Self {
        Self { extension, width: ring.field().characteristic().into(), random }
    }

    /// The least degree of an extension of a field that has this many elements.
    pub(crate) fn degree_for(field: Field, size: u64) -> usize {
        let p = u64::from(field.characteristic());
        (1..).find(|&k| p == 0 || p.pow(k) >= size).expect("the powers grow") as usize
    }

    fn draw(&mut self, ring: &Ring) -> Poly {
        let generator = ring.variable(ring.variable_count() - 1);
        (0..self.extension).fold(ring.zero(), |sum, _| {
            let digit = ring.field().integer(self.random.i64(0..self.width) - self.width / 2);
            &(&sum * &generator) + &ring.constant(digit)
        })
    }

    fn affine_combination(&mut self, ring: &Ring, elements: &[Poly]) -> Poly {
        elements.iter().fold(self.draw(ring), |sum, f| &sum + &(&self.draw(ring) * f))
    }

    /// A ring in `count` variables and a generator, with those variables and its minimal polynomial.
    fn ring(&mut self, like: &Ring, count: usize) -> Result<(Ring, Vec<Poly>, Poly)> {
        // A generator that is a constant can stand anywhere, and a graded ordering is the fastest.
        let first = if self.extension == 1 { count + 1 } else { count };
        let ring = like.with_variables(count + 1, MonomialOrder::new().grevlex(0..first));
        let power = ring.variable(count).pow(self.extension as u32)?;
        loop {
            let modulus = &power + &self.draw(&ring);
            if self.extension == 1 || matches!(modulus.factor().factors[..], [(_, 1)]) {
                return Ok((ring.clone(), (0..count).map(|v| ring.variable(v)).collect(), modulus));
            }
        }
    }
}

/// A number field among the functions on a variety: an irreducible polynomial in one variable.
///
/// Its conjugates would hide each other's orbits. But the components over the rationals are those
/// over that field, so it is enough to cut the part at one simple root modulo each prime.
pub(crate) struct Constants(Option<Poly>);

impl Constants {
    /// Those that the basis of an ideal over the rationals shows, if any.
    pub(crate) fn of(ideal: &Submodule) -> Result<Self> {
        let is_minimal = |f: &&Poly| {
            f.degrees().iter().filter(|&&degree| degree > 0).count() == 1
                && matches!(f.factor().factors[..], [(_, 1)])
        };
        let basis = if ideal.ring().field() == Field::Rationals { ideal.basis()? } else { &[] };
        Ok(Self(basis.iter().find(is_minimal).cloned()))
    }

    /// The degree of the field.
    pub(crate) fn degree(&self) -> usize {
        self.0.as_ref().map_or(1, |minimal| minimal.degree() as usize)
    }

    /// The equations of one conjugate in a ring modulo a prime, if there is one.
    pub(crate) fn conjugate(&self, ring: &Ring) -> Option<Vec<Poly>> {
        self.0.iter().map(|minimal| simple_linear_factor(minimal, ring)).collect()
    }
}

/// A simple linear factor of the image of a polynomial in a ring modulo a prime. On average an
/// irreducible polynomial has one, so such primes abound.
pub(crate) fn simple_linear_factor(f: &Poly, ring: &Ring) -> Option<Poly> {
    let mut factors = f.to_field(ring)?.factor().factors.into_iter();
    factors.find_map(|(g, exponent)| (g.degree() == 1 && exponent == 1).then(|| g.monic()))
}

impl Section {
    /// The section on which each variable that `is_free` is a random linear function of the others.
    pub(crate) fn new<'a>(
        (given, generators): (&Ring, impl IntoIterator<Item = &'a Poly>),
        is_free: &[bool],
        mut coefficients: Coefficients<'_>,
    ) -> Result<Self> {
        let count = is_free.iter().filter(|&&free| !free).count();
        let (ring, variables, modulus) = coefficients.ring(given, count)?;
        let mut linear = || coefficients.affine_combination(&ring, &variables);
        let mut coordinates = variables.iter().cloned();
        let image =
            |&free: &bool| if free { None } else { coordinates.next() }.unwrap_or_else(&mut linear);
        let images: Vec<Poly> = is_free.iter().map(image).collect();
        let generators = generators
            .into_iter()
            .map(|g| ring.check_deadline().and_then(|()| g.compose(&ring, &images)));
        let generators = generators.chain([Ok(modulus)]).collect::<Result<Vec<_>>>()?;
        let (ideal, element) = (Submodule::ideal(&ring, generators), linear());
        Ok(Self { ideal, element, extension: coefficients.extension })
    }

    /// The preimage of a section of this codimension under the map with these coordinates.
    pub(crate) fn of_image(
        (ideal, coordinates): (&Submodule, &[Poly]),
        codimension: usize,
        mut coefficients: Coefficients<'_>,
    ) -> Result<Self> {
        let (ring, _, modulus) = coefficients.ring(ideal.ring(), ideal.ring().variable_count())?;
        let coordinates: Vec<Poly> = coordinates.iter().map(|f| f.to_ring(&ring)).collect();
        let mut linear = || coefficients.affine_combination(&ring, &coordinates);
        let forms: Vec<Poly> = (0..codimension).map(|_| linear()).chain([modulus]).collect();
        let (ideal, element) = (ideal.respanned_in(&ring).with(forms), linear());
        Ok(Self { ideal, element, extension: coefficients.extension })
    }

    /// The number of points with their multiplicities. `None` if it is not finite.
    pub(crate) fn count(&self) -> Result<Option<u128>> {
        let leads = self.ideal.leading_module()?;
        let is_finite = leads.dimension() <= Some(0);
        is_finite.then(|| Ok(leads.checked_degree()? / self.extension as u128)).transpose()
    }

    /// Whether a variable vanishes at some of the points and not at all. In a large field that
    /// means a component in a coordinate hyperplane.
    pub(crate) fn has_zero_divisor(&self) -> Result<bool> {
        let ring = self.ideal.ring();
        let variables = (1..ring.variable_count()).rev().map(|number| ring.variable(number - 1));
        for variable in self.ideal.outsiders(variables.collect())? {
            if !self.ideal.with([variable]).leading_module()?.is_whole() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Modulo a prime, the lengths of the orbits of Frobenius, if there are `degree` distinct points.
    pub(crate) fn orbit_lengths(&self, degree: usize) -> Result<Option<Vec<usize>>> {
        let Field::Prime(field) = self.ideal.ring().field() else { return Ok(None) };
        if self.count()? != Some(degree as u128) {
            return Ok(None);
        }
        let algebra = FiniteAlgebra::new(&self.ideal, field)?;
        // The last variable has a sparse matrix, and mostly takes distinct values too.
        let ring = self.ideal.ring();
        let last = ring.variable_count().checked_sub(2).map(|variable| ring.variable(variable));
        let mut lengths = None;
        for element in last.iter().filter(|_| self.extension == 1).chain([&self.element]) {
            if lengths.is_none() {
                lengths = algebra.orbit_lengths(&algebra.powers(element)?);
            }
        }
        Ok(lengths.map(|all| all.into_iter().map(|length| length / self.extension).collect()))
    }
}
