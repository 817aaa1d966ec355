//! The number c of components of a variety X over the algebraic closure of its field K.
//!
//! It is the degree of the field K′ of the elements of K(X) that are separably algebraic over K. The
//! residue field of a regular point Y holds K′. So c divides the degree of Y, and X × Y has a
//! component that takes one c-th of its degree; none takes less. The same holds for Y = X.
//!
//! That product is the last resort. Mostly, two cheap bounds meet: the degree of the constants that
//! the variables show, and a count of points over a finite field.

use fastrand::Rng;

use crate::witnesses::generic_equation;
use crate::{
    AlgebraicExtension, Ambient, Component, Context, Field, MonomialModule, Poly, Result, Submodule,
};

/// How many linear sections are searched for regular points.
const SECTIONS: i64 = 12;

impl Context {
    /// Into how many components a prime splits over the algebraic closure of the coefficients. In a
    /// [proving ring](crate::Ring::proving), each decomposition on the way is certified.
    pub fn conjugates(&self, prime: &Submodule, ambient: &Ambient) -> Result<u128> {
        let _span = tracing::info_span!("conjugates").entered();
        // An algebraic parameter counts as a variable, and each of its values has the same share.
        let (parameters, values) = match &ambient.minimal_polynomial {
            Some(polynomial) => (0, u128::from(polynomial.degree())),
            None => (ambient.parameters, 1),
        };
        let prime = ambient.preimage(&self.limiting(prime))?;
        Ok(Variety::new(&self.unobserved(), prime, parameters)?.conjugates(values)? / values)
    }
}

struct Variety<'a> {
    context: &'a Context,
    prime: Submodule,
    field: Ambient,
    /// A graded basis over the field.
    basis: Vec<Poly>,
    /// For each variable that is no parameter, whether it belongs to a largest independent set.
    is_free: Vec<bool>,
    degree: u128,
}

impl<'a> Variety<'a> {
    fn new(context: &'a Context, prime: Submodule, parameters: usize) -> Result<Self> {
        let count = prime.ring().variable_count();
        let (basis, leads) = if parameters == 0 {
            (prime.basis()?.to_vec(), prime.leading_module()?.clone())
        } else {
            let flags: Vec<bool> = (0..count).map(|v| v + parameters >= count).collect();
            let fibre = prime.generic_fibre(&flags)?;
            (fibre.basis, fibre.leads)
        };
        let (is_free, degree) = (leads.independent_set(), leads.checked_degree()?);
        let field = Ambient { parameters, ..Ambient::default() };
        Ok(Self { context, prime, field, basis, is_free, degree })
    }

    /// There are at least as many as are `known`.
    fn conjugates(&self, known: u128) -> Result<u128> {
        let is_perfect = self.characteristic() == 0 || self.field.parameters == 0;
        if self.degree == 1 || (is_perfect && !self.is_free.contains(&true)) {
            return Ok(self.degree);
        }
        let least = known.max(self.degree_of_algebraic_variables());
        if least == self.degree || self.upper_bound()? == Some(least) {
            return Ok(least);
        }
        if let Some(count) = self.by_factoring()? {
            return Ok(count);
        }
        match self.regular_points(1)?.iter().min_by_key(|(_, degree)| *degree) {
            Some((point, degree)) => self.share_over(point, *degree),
            None => self.share_over(&self.prime, self.degree),
        }
    }

    /// Over a prime field, a lower bound. Variables are algebraic if each has a power that leads a
    /// polynomial in them alone, and their standard monomials are linearly independent in K′.
    fn degree_of_algebraic_variables(&self) -> u128 {
        let mut algebraic: Vec<usize> = (0..self.is_free.len()).collect();
        let is_within = |exponents: &[u32], variables: &[usize]| {
            exponents.iter().enumerate().all(|(v, &e)| e == 0 || variables.contains(&v))
        };
        while self.field.parameters == 0 && !algebraic.is_empty() {
            let before = algebraic.clone();
            let own: Vec<_> =
                self.basis.iter().filter(|g| is_within(&g.degrees(), &before)).collect();
            algebraic.retain(|&v| own.iter().any(|g| is_within(g.term(0).exponents, &[v])));
            if algebraic == before {
                let leads = self.basis.iter().map(|g| g.term(0).exponents);
                let leads: Vec<Vec<u32>> = (leads.filter(|lead| is_within(lead, &algebraic)))
                    .map(|lead| algebraic.iter().map(|&v| lead[v]).collect())
                    .collect();
                let leads = leads.iter().map(|lead| (0, &lead[..]));
                return MonomialModule::new(algebraic.len(), 1, leads).degree();
            }
        }
        1
    }

    fn characteristic(&self) -> u32 {
        self.prime.ring().field().characteristic()
    }

    fn is_over_finite_field(&self) -> bool {
        self.characteristic() > 0 && self.field.parameters == 0
    }

    /// Over a finite field, the degrees of some regular points have c as their greatest common divisor.
    /// A reduction to one is flat if it keeps the leading monomials, and so has at least as many
    /// components, counted with their multiplicities.
    fn upper_bound(&self) -> Result<Option<u128>> {
        if self.is_over_finite_field() {
            return Ok(Some(common_divisor(self.degree, &self.regular_points(usize::MAX)?)));
        }
        let (ring, count) = (self.prime.ring(), self.is_free.len());
        let field = Field::Prime(ring.primes_for(&self.basis).for_field(ring.field()));
        let (target, mut random) = (ring.standard(count).with_field(field), Rng::with_seed(0));
        let values: Vec<_> =
            (0..ring.variable_count()).map(|_| field.integer(random.i32(0..).into())).collect();
        let kept: Vec<usize> = (0..count).collect();
        let reduce = |g: &Poly| {
            let image = g.specialized(&target, &kept, &values)?;
            (image.lead()?.exponents == &g.term(0).exponents[..count]).then_some(image)
        };
        let Some(images) = self.basis.iter().map(reduce).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let (ambient, mut bound) = (Ambient::default(), 0);
        let found = self.context.proven_if_asked(&Submodule::ideal(&target, images), &ambient)?;
        for component in found.iter().filter(|component| !component.is_embedded()) {
            let reduced = Variety::new(self.context, ambient.preimage(&component.prime)?, 0)?;
            bound += component.multiplicity * reduced.upper_bound()?.unwrap_or(reduced.degree);
        }
        Ok(Some(bound))
    }

    /// Over a prime field, X is birational to a hypersurface f(u, T) = 0. A simple factor of f at some
    /// u is a regular point Y, and the components of X × Y are the factors of f over its field.
    fn by_factoring(&self) -> Result<Option<u128>> {
        if self.field.parameters > 0 {
            return Ok(None);
        }
        let Some((f, main)) = generic_equation(&self.prime, &self.is_free)? else {
            return Ok(None);
        };
        let (ring, count) = (self.prime.ring(), self.is_free.len());
        let (line, mut random) = (ring.standard(1), Rng::with_seed(0));
        let mut points = Vec::new();
        for width in 1..=SECTIONS {
            let number = |_| ring.field().integer(random.i64(-width..=width));
            let values: Vec<_> = (0..count).map(number).collect();
            let fibre = f.specialized(&line, &[main], &values).filter(|it| !it.is_zero());
            let factors = fibre.into_iter().flat_map(|fibre| fibre.factor().factors);
            points.extend(factors.filter(|(_, exponent)| *exponent == 1).map(|(factor, _)| factor));
        }
        let Some(point) = points.iter().min_by_key(|it| it.degree()) else { return Ok(None) };
        if point.degree() == 1 {
            return Ok(Some(1));
        }
        let larger = ring.standard(count + 1);
        let extension = AlgebraicExtension::new(&point.embedded(&larger, &[count]))?;
        let factors = extension.factor(&f.to_ring(&larger))?.1;
        let smallest = factors.iter().map(|(factor, _)| factor.degree_in(main)).min();
        Ok(smallest.map(|degree| u128::from(f.degree_in(main) / degree)))
    }

    /// Points with their degrees, until there are `enough`. A point is regular if it is a reduced
    /// component of a section by as many equations as the dimension.
    fn regular_points(&self, enough: usize) -> Result<Vec<(Submodule, u128)>> {
        let (mut points, mut random) = (Vec::new(), Rng::with_seed(0));
        for round in 0..SECTIONS {
            let section = self.prime.with(self.linear_forms(round, &mut random));
            for component in self.context.proven_if_asked(&section, &self.field)? {
                if (component.dimension, component.multiplicity) == (0, 1)
                    && !component.is_embedded()
                {
                    points.push((component.prime.clone(), self.degree_of(&component)?));
                }
            }
            if points.len() >= enough || common_divisor(self.degree, &points) == 1 {
                break;
            }
        }
        Ok(points)
    }

    /// The first ones fix the free variables, since that gives points of low degree.
    fn linear_forms(&self, round: i64, random: &mut Rng) -> Vec<Poly> {
        let ring = self.prime.ring();
        let width = if self.characteristic() > 0 { 1 << 30 } else { 1 + round };
        let mut number = || ring.constant(ring.field().integer(random.i64(-width..=width)));
        let is_bound = |v: &usize| round >= SECTIONS / 2 && self.is_free.get(*v) != Some(&true);
        let others: Vec<usize> = (0..ring.variable_count()).filter(is_bound).collect();
        let form = |variable: usize| {
            let start = &ring.variable(variable) + &number();
            others.iter().fold(start, |sum, &v| &sum + &(&number() * &ring.variable(v)))
        };
        (0..self.is_free.len()).filter(|&v| self.is_free[v]).map(form).collect()
    }

    /// The degree of the product with another variety, over that of its smallest component.
    fn share_over(&self, other: &Submodule, other_degree: u128) -> Result<u128> {
        let (count, parameters) = (self.is_free.len(), self.field.parameters);
        let ring = self.prime.ring().standard(2 * count + parameters);
        let copy = |ideal: &Submodule, first: usize| {
            let places: Vec<usize> =
                (first..first + count).chain(2 * count..2 * count + parameters).collect();
            ideal.generators().iter().map(|g| g.embedded(&ring, &places)).collect::<Vec<_>>()
        };
        let product = Submodule::ideal(&ring, [copy(&self.prime, 0), copy(other, count)].concat());
        let whole = self.degree * other_degree;
        let mut smallest = whole;
        for component in self.context.proven_if_asked(&product, &self.field)? {
            smallest = smallest.min(component.multiplicity * self.degree_of(&component)?);
        }
        Ok(whole / smallest)
    }

    fn degree_of(&self, component: &Component) -> Result<u128> {
        match component.known_degree() {
            Some(degree) => Ok(degree),
            None => {
                self.field.degree(&self.field.preimage(&component.prime)?, component.prime.ring())
            }
        }
    }
}

/// Of a degree and the degrees of some points.
fn common_divisor(degree: u128, points: &[(Submodule, u128)]) -> u128 {
    points.iter().fold(degree, |divisor, (_, degree)| dashu_base::Gcd::gcd(divisor, *degree))
}

#[cfg(test)]
mod tests {
    use crate::{Ambient, Context, Ring};

    #[test]
    fn conjugate_components_are_counted_over_every_kind_of_field() {
        for (characteristic, variables, parameters, prime, count) in [
            (0, "x,y,z", 0, "x^2+y^2,z", 2),
            (0, "x,y,z", 0, "x^2+y^2+z^2", 1),
            (0, "x,y", 0, "x^2+y^2+1", 1),
            (0, "x,y", 0, "x^2-2,y^3-5", 6),
            (0, "x,y", 0, "(y^2-x^3)^3-2*x^3", 3),
            (0, "x,y,a", 0, "a^3-2,y^2-a*x^3-1", 3),
            (3, "x,y", 0, "x^2+y^2", 2),
            (2, "x,y", 0, "x^4+x*y^3+y^4", 4),
            (2, "x,y", 0, "y^2+y+x^3+x+1", 1),
            (0, "x,y,t", 1, "x^2-t*y^2", 2),
            (0, "x,y,t", 1, "x^2-t*y^2-1", 1),
            (3, "x,y,t", 1, "x^3-t*y^3", 1),
            (3, "x,t", 1, "x^6-t", 2),
        ] {
            let prime = Ring::of(characteristic, variables).span(prime);
            let ambient = Ambient { parameters, ..Ambient::default() };
            for prime in [prime.to_ring(&prime.ring().proving()), prime] {
                assert_eq!(Context::new().conjugates(&prime, &ambient), Ok(count), "{prime:?}");
            }
        }
    }

    #[test]
    fn a_number_field_has_split_some_already() {
        let ring = Ring::of(0, "x,y,a");
        let minimal_polynomial = Some(ring.poly("a^2-2"));
        let ambient = Ambient { parameters: 1, minimal_polynomial, ..Ambient::default() };
        for (prime, count) in [("x-a*y", 1), ("x^2-a*y^2", 2), ("x^2-a*y^3", 1)] {
            assert_eq!(Context::new().conjugates(&ring.span(prime), &ambient), Ok(count));
        }
    }
}
