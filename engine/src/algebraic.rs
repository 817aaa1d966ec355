//! Factors and divisors over an algebraic extension K = k[a]/(m) of the field of a ring.
//!
//! Factoring is Trager's: each irreducible factor of the norm of f has a gcd with f, and after a
//! general shift of the variables those are irreducible. A gcd comes from a quotient of ideals.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::{
    Error, Field, MonomialOrder, Poly, PrimeField, Reducer, Result, Ring, Submodule, Term,
};

/// How many shifts to try. A small field may have none that is general enough.
const SHIFTS: usize = 8;
/// How many images modulo primes may fail to show a polynomial irreducible before it is factored.
const PLACES: usize = 4;
/// How many lines may try to show that a polynomial is irreducible.
const LINES: usize = 16;

/// A number field or a finite field, whose generator is the last variable of a ring.
///
/// Results are reduced by the minimal polynomial. Factors and divisors are monic over the extension
/// under the graded reverse lexicographic ordering, up to an integer that clears denominators.
pub struct AlgebraicExtension {
    ring: Ring,
    /// The ideal of the minimal polynomial, under an ordering that compares the generator last.
    modulus: Submodule,
    generator: usize,
    degree: u32,
}

impl AlgebraicExtension {
    /// Refuses a polynomial that is reducible, or that is not in the last variable alone.
    pub fn new(minimal_polynomial: &Poly) -> Result<Self> {
        let ring = minimal_polynomial.ring().clone();
        let generator = ring.variable_count().saturating_sub(1);
        if minimal_polynomial.degrees()[..generator].iter().any(|&degree| degree > 0)
            || !matches!(minimal_polynomial.factor().factors[..], [(_, 1)])
        {
            return Err(Error::Invalid("the minimal polynomial is not irreducible".into()));
        }
        let blocked = ring.with_order(MonomialOrder::new().grevlex(0..generator));
        let modulus = Submodule::ideal(&blocked, [minimal_polynomial.to_ring(&blocked)]);
        Ok(Self { ring, modulus, generator, degree: minimal_polynomial.degree_in(generator) })
    }

    /// An element of the extension, and the powers of irreducibles that it multiplies to give `f`.
    pub fn factor(&self, f: &Poly) -> Result<(Poly, Vec<(Poly, u32)>)> {
        let (mut rest, random) = (self.reduce(f)?, &mut Rng::with_seed(0));
        let mut irreducibles = Vec::new();
        for (piece, _) in rest.factor().factors {
            self.split(self.monic(&piece)?, 0, random, &mut irreducibles)?;
        }
        irreducibles.sort_by_cached_key(|factor| (self.degree(factor), factor.clone()));
        irreducibles.dedup();
        let mut factors = Vec::new();
        for factor in irreducibles {
            let mut multiplicity = 0;
            while let Some(quotient) = self.div_exact(&rest, &factor)? {
                (rest, multiplicity) = (quotient, multiplicity + 1);
            }
            factors.push((factor.to_ring(&self.ring), multiplicity));
        }
        Ok((rest.to_ring(&self.ring), factors))
    }

    /// The greatest common divisor.
    pub fn gcd(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        Ok(self.common_divisor(&self.monic(a)?, &self.reduce(b)?)?.to_ring(&self.ring))
    }

    fn split(
        &self,
        f: Poly,
        shifts: usize,
        random: &mut Rng,
        factors: &mut Vec<Poly>,
    ) -> Result<()> {
        if self.degree(&f) <= 1 {
            factors.extend(Some(f).filter(|f| !f.is_constant()));
            return Ok(());
        }
        if shifts == 0
            && (self.is_plainly_irreducible(&f) || self.is_irreducible_on_lines(&f, random)?)
        {
            factors.push(f);
            return Ok(());
        }
        if let Some(variable) = self.dehomogenizing_variable(&f) {
            let (ring, mut affine) = (self.modulus.ring(), Vec::new());
            self.split(self.monic(&f.dehomogenized(variable))?, shifts, random, &mut affine)?;
            let degree = |term: Term<'_>| self.term_degree(term);
            for factor in affine {
                factors.push(self.monic(&factor.homogenized_by(ring, variable, degree)?)?);
            }
            return Ok(());
        }
        if shifts == SHIFTS {
            for prime in self.modulus.with([f]).minimal_primes()? {
                factors.push(self.generator_of(&prime)?);
            }
            return Ok(());
        }
        let ring = self.modulus.ring();
        let mut offset = |_| {
            let scale = ring.field().integer(random.i64(0..=2 * shifts as i64));
            let exponent = random.u32(1..=self.degree.min(shifts as u32).max(1));
            Ok(ring.variable(self.generator).pow(exponent)?.scale(&scale))
        };
        let offsets: Vec<Poly> = (0..self.generator).map(&mut offset).collect::<Result<_>>()?;
        let opposites: Vec<Poly> = offsets.iter().map(|offset| -offset).collect();
        let shifted = self.shift(&f, &offsets)?;
        let norm_factors = self.norm(&shifted)?.factor().factors;
        for (norm, _) in &norm_factors {
            let part = match norm_factors[..] {
                [(_, 1)] => f.clone(),
                _ => self.shift(&self.common_divisor(&shifted, norm)?, &opposites)?.primitive(),
            };
            // No factor of an irreducible polynomial over k has a lower degree than this.
            if self.degree(&part) * u64::from(self.degree) == norm.degree() {
                factors.push(part);
            } else {
                self.split(part, shifts + 1, random, factors)?;
            }
        }
        Ok(())
    }

    /// Whether `f` stays irreducible, and of the same degree, when the generator of a number field
    /// is sent to a simple root of its minimal polynomial modulo a prime. The localization at that
    /// place is a discrete valuation ring, so by Gauss's lemma any factors would have images.
    pub(crate) fn is_plainly_irreducible(&self, f: &Poly) -> bool {
        if self.ring.field() != Field::Rationals {
            return false;
        }
        let (minimal, mut primes) = (&self.modulus.generators()[0], self.ring.primes_for(f));
        let image = |field: PrimeField| {
            let ring = f.ring().with_field(Field::Prime(field));
            let minimal = minimal.to_ring(f.ring()).to_field(&ring)?;
            let factors = minimal.factor().factors;
            let is_separable = factors.iter().all(|(_, exponent)| *exponent == 1);
            let (linear, _) = factors.first().filter(|(g, _)| is_separable && g.degree() == 1)?;
            let root = &ring.variable(self.generator) - linear;
            f.to_field(&ring)?.substitute(self.generator, &root).ok()
        };
        // On average the minimal polynomial has one root modulo a prime, so such primes abound.
        let mut images = std::iter::repeat_with(|| primes.draw()).filter_map(image).take(PLACES);
        images.any(|g| g.degree() == self.degree(f) && matches!(g.factor().factors[..], [(_, 1)]))
    }

    /// Whether `f` is in one variable or a form in two, so that its norm is a short polynomial.
    pub(crate) fn is_like_univariate(&self, f: &Poly) -> bool {
        match self.variables_in(f).len() {
            2 => self.dehomogenizing_variable(f).is_some(),
            count => count < 2,
        }
    }

    fn variables_in(&self, f: &Poly) -> Vec<usize> {
        let degrees = f.degrees();
        (0..self.generator).filter(|&variable| degrees[variable] > 0).collect()
    }

    /// The last variable of a form, unless that divides it. Setting it to 1 keeps the factors apart.
    fn dehomogenizing_variable(&self, f: &Poly) -> Option<usize> {
        let (degree, last) = (self.degree(f), self.variables_in(f).pop()?);
        let is_form = f.terms().all(|term| self.term_degree(term) == degree);
        (is_form && f.lowest_exponents()[last] == 0).then_some(last)
    }

    /// Whether the restrictions of `f` to lines prove it irreducible, which saves its norm in several
    /// variables. On a line where `f` keeps its degree, so does each factor. That degree is then a
    /// sum of degrees of irreducible factors on the line, and a few lines leave no such sum.
    fn is_irreducible_on_lines(&self, f: &Poly, random: &mut Rng) -> Result<bool> {
        if self.ring.field() == Field::Rationals || self.is_like_univariate(f) {
            return Ok(false);
        }
        let degree = self.degree(f);
        let mut possible: BTreeSet<u64> = (1..degree).collect();
        for _ in 0..LINES {
            let restriction = self.on_random_line(f, random)?;
            if self.degree(&restriction) < degree {
                continue;
            }
            // The factors of a square-free norm are the norms of the factors.
            let norms = self.norm(&restriction)?.factor().factors;
            if norms.iter().any(|&(_, multiplicity)| multiplicity > 1) {
                continue;
            }
            let mut sums = BTreeSet::from([0]);
            for (norm, _) in &norms {
                let own = norm.degree() / u64::from(self.degree);
                sums = sums.iter().flat_map(|&sum| [sum, sum + own]).collect();
            }
            possible.retain(|candidate| sums.contains(candidate));
            if possible.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `f` with a random linear polynomial in the first variable for each of the others.
    fn on_random_line(&self, f: &Poly, random: &mut Rng) -> Result<Poly> {
        let ring = self.modulus.ring();
        let generator = ring.variable(self.generator);
        let mut element = || {
            (0..self.degree).fold(ring.zero(), |higher, _| {
                &(&higher * &generator)
                    + &ring.constant(ring.field().integer(random.i64(0..1 << 31)))
            })
        };
        (1..self.generator).try_fold(f.clone(), |f, variable| {
            let linear = &(&element() * &ring.variable(0)) + &element();
            self.reduce(&f.substitute(variable, &linear)?)
        })
    }

    fn shift(&self, f: &Poly, offsets: &[Poly]) -> Result<Poly> {
        offsets.iter().enumerate().try_fold(f.clone(), |f, (variable, offset)| {
            self.reduce(&f.substitute(variable, &(&f.ring().variable(variable) + offset))?)
        })
    }

    /// Up to a constant: the determinant of the multiplication by `f`, by Bareiss's elimination.
    fn norm(&self, f: &Poly) -> Result<Poly> {
        let (ring, size) = (self.modulus.ring(), self.degree as usize);
        let (mut rows, mut multiple) = (vec![vec![ring.zero(); size]; size], f.clone());
        for row in &mut rows {
            for (exponent, coefficient) in multiple.primitive().coefficients_in(self.generator) {
                row[exponent as usize] = coefficient;
            }
            multiple = self.reduce(&(&multiple * &ring.variable(self.generator)))?;
        }
        let mut previous = ring.one();
        for column in 0..size {
            let candidates = (0..rows.len()).filter(|&i| !rows[i][column].is_zero());
            let shortest = candidates.min_by_key(|&i| rows[i][column].len());
            let pivot = rows.swap_remove(shortest.expect("the extension is a field"));
            for row in &mut rows {
                for j in column + 1..size {
                    let cross = &row[j].checked_mul(&pivot[column])?
                        - &row[column].checked_mul(&pivot[j])?;
                    row[j] = cross.div_exact(&previous).expect("the entries are minors");
                }
            }
            previous = pivot[column].clone();
        }
        Ok(previous)
    }

    /// For a monic `a`: the quotient (a) : b is (a / gcd).
    fn common_divisor(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        if a.is_zero() {
            return self.monic(b);
        }
        if let [variable] = self.variables_in(a)[..]
            && self.variables_in(b) == [variable]
        {
            // In one variable, the gcd generates the ideal of the two.
            return self.generator_of(&self.modulus.with([a.clone(), b.clone()]));
        }
        let graded = self.graded();
        let whole = self.modulus.with([a.clone()]).to_ring(&graded);
        let cofactor = self.generator_of(&whole.divide(&b.to_ring(&graded))?)?;
        Ok(self.div_exact(a, &cofactor)?.expect("a cofactor divides").primitive())
    }

    /// An ordering with positive weights, in which a reduced element leads with its highest degree.
    fn graded(&self) -> Ring {
        let weights =
            (0..self.generator).map(|v| (v, self.degree.into())).chain([(self.generator, 1)]);
        self.ring.with_order(
            MonomialOrder::new().weights(weights).negative_lex((0..self.generator).rev()),
        )
    }

    /// The generator over the extension of a principal ideal is its member of least degree.
    fn generator_of(&self, principal: &Submodule) -> Result<Poly> {
        let principal = principal.to_ring(&self.graded());
        let members = principal.basis()?.iter().filter(|g| self.degree(g) > 0 || g.is_constant());
        self.monic(members.min_by_key(|g| self.degree(g)).expect("the ideal is not zero"))
    }

    /// The quotient by a monic polynomial, if that divides.
    fn div_exact(&self, f: &Poly, divisor: &Poly) -> Result<Option<Poly>> {
        let divisors = [self.modulus.basis()?[0].clone(), divisor.clone()];
        let division = Reducer::new(self.modulus.ring(), 1, &divisors, 0).divide(f)?;
        division.remainder.is_zero().then(|| self.reduce(&division.quotients.entry(1))).transpose()
    }

    fn reduce(&self, f: &Poly) -> Result<Poly> {
        Ok(self.modulus.normal_forms(&[f.to_ring(self.modulus.ring())])?.remove(0))
    }

    /// The primitive multiple whose leading coefficient lies in k.
    fn monic(&self, f: &Poly) -> Result<Poly> {
        let f = self.reduce(f)?;
        let Some(lead) = f.lead() else { return Ok(f) };
        let coefficient = f.map_exponents(f.ring(), |old, new| {
            new[self.generator] = old[self.generator];
            old[..self.generator] == lead.exponents[..self.generator]
        });
        let inverse = self.modulus.express(&[coefficient], &[f.ring().one()])?.remove(0);
        Ok(self.reduce(&(&f * &inverse.expect("the extension is a field")))?.primitive())
    }

    /// The total degree over the extension.
    fn degree(&self, f: &Poly) -> u64 {
        f.terms().map(|term| self.term_degree(term)).max().unwrap_or(0)
    }

    fn term_degree(&self, term: Term<'_>) -> u64 {
        term.degree() - u64::from(term.exponents[self.generator])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_multiply_to_the_polynomial() {
        for (p, minimal, f, multiplicities) in [
            (0, "a^2+1", "(x^4+2*x^2*y^2+y^4)*(2*a+1)", &[2, 2][..]),
            (0, "a^3-2", "x^3-2*y^3", &[1, 1]),
            (0, "a^4+1", "(x^4+z^4)*(a*x*y+z+a^2)^2*x", &[1, 1, 1, 1, 1, 2]),
            (0, "a^2-2", "x^2+y^2-a", &[1]),
            (0, "a^3-2", "(x^2+a*y^2+1)*(x^3+a^2*y+x*y+a)", &[1, 1]),
            (2, "a^8+a^4+a^3+a+1", "(x^5+a*y^3+x*y+1)*(x^4*y+a^3*y^4+x+a)", &[1, 1]),
            (2, "a^24+a^4+a^3+a+1", "x^6+a^11*x^3*y^3+a*x^2*y+y^5+a^7*x+1", &[1]),
            (5, "a^2+2", "(x^2+a*y+z^2)*(x^2+y*z+a)", &[1, 1]),
            (0, "a^2-2", "a+1", &[]),
            (0, "a^6+a^5+a^4+a^3+a^2+a+1", "y*(x^7-y^7)*((x+z)^7-a*y^7)", &[1; 9]),
            (2, "a^2+a+1", "x^16+x", &[1; 10]),
            (2, "a^2+a+1", "(x^2+a*y^2)*(x^2+x*y*z+y^2*z^2)", &[2, 1, 1]),
            (3, "a^2+1", "x^3+a*y^3*z^3+1", &[3]),
        ] {
            let ring = Ring::of(p, "x,y,z,a");
            let extension = AlgebraicExtension::new(&ring.poly(minimal)).unwrap();
            let (unit, factors) = extension.factor(&ring.poly(f)).unwrap();
            assert_eq!(extension.degree(&unit), 0);
            assert_eq!(factors.iter().map(|factor| factor.1).collect::<Vec<_>>(), multiplicities);
            let product =
                factors.iter().fold(unit, |product, (g, e)| &product * &g.pow(*e).unwrap());
            assert!(extension.reduce(&(&product - &ring.poly(f))).unwrap().is_zero());
        }
    }

    #[test]
    fn a_common_divisor_may_exist_only_in_the_extension() {
        let ring = Ring::of(0, "x,y,a");
        let extension = AlgebraicExtension::new(&ring.poly("a^2+1")).unwrap();
        let gcd = |a, b| extension.gcd(&ring.poly(a), &ring.poly(b)).unwrap();
        assert_eq!(gcd("x^2+y^2", "(a*x+y)*(x+1)").primitive(), ring.poly("x-a*y").primitive());
        assert_eq!(
            (gcd("x+a", "x-a"), gcd("0", "a*x"), gcd("0", "0")),
            (ring.one(), ring.poly("x"), ring.zero())
        );
        assert!(AlgebraicExtension::new(&ring.poly("a^2-1")).is_err());
    }
}
