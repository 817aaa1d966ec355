//! Factors and divisors over an algebraic extension K = k[a]/(m) of the field of a ring.
//!
//! Over K[x] a principal ideal (f) is the ideal (f, m) of k[x, a]. Its minimal primes, which are
//! found by factoring a norm as in Trager's method, belong to the irreducible factors of f.

use crate::{Error, MonomialOrder, Poly, Result, Ring, Submodule};

/// A number field or a finite field, whose generator is the last variable of a ring.
///
/// Results are reduced by the minimal polynomial. Factors and divisors are monic over the extension
/// under the graded reverse lexicographic ordering, up to an integer that clears denominators.
pub struct AlgebraicExtension {
    /// The ideal of the minimal polynomial, under an ordering that compares the generator last.
    modulus: Submodule,
    ring: Ring,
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
        Ok(Self {
            modulus: Submodule::ideal(&blocked, [minimal_polynomial.to_ring(&blocked)]),
            ring,
        })
    }

    /// An element of the extension, and the powers of irreducibles that it multiplies to give `f`.
    pub fn factor(&self, f: &Poly) -> Result<(Poly, Vec<(Poly, u32)>)> {
        let mut rest = self.reduce(f)?;
        let mut factors = Vec::new();
        for (piece, _) in rest.factor().factors {
            for prime in self.ideal(&piece).minimal_primes()? {
                let (factor, mut multiplicity) = (self.generator(&prime)?, 0);
                while let Some(quotient) = self.div_exact(&rest, &factor)? {
                    (rest, multiplicity) = (quotient, multiplicity + 1);
                }
                factors.extend((multiplicity > 0).then_some((factor, multiplicity)));
            }
        }
        factors.sort_by_cached_key(|(factor, _)| (self.degree(factor), factor.clone()));
        Ok((rest, factors))
    }

    /// The greatest common divisor.
    pub fn gcd(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        let (a, b) = (self.reduce(a)?, self.reduce(b)?);
        if a.is_zero() || b.is_zero() {
            return self.generator(&self.ideal(&(&a + &b)));
        }
        // (a) : b is (a / gcd), and (a) : (a / gcd) is (gcd).
        let (whole, blocked) = (self.ideal(&a), self.modulus.ring());
        let cofactor = self.generator(&whole.divide(&b.to_ring(blocked))?)?;
        self.generator(&whole.divide(&cofactor.to_ring(blocked))?)
    }

    /// The quotient by a polynomial that is not zero, if that divides.
    pub fn div_exact(&self, f: &Poly, divisor: &Poly) -> Result<Option<Poly>> {
        let [f, divisor] = [f, divisor].map(|g| g.to_ring(self.modulus.ring()));
        let quotient = self.modulus.express(&[divisor], &[f])?.pop().flatten();
        quotient.map(|quotient| self.reduce(&quotient)).transpose()
    }

    fn reduce(&self, f: &Poly) -> Result<Poly> {
        Ok(self.modulus.normal_forms(&[f.to_ring(self.modulus.ring())])?[0].to_ring(&self.ring))
    }

    fn ideal(&self, f: &Poly) -> Submodule {
        self.modulus.with([f.to_ring(self.modulus.ring())])
    }

    /// The element of a principal ideal's basis that is not the minimal polynomial.
    fn generator(&self, principal: &Submodule) -> Result<Poly> {
        let principal = principal.to_ring(self.modulus.ring());
        let modulus = self.modulus.basis()?;
        let generator = principal.basis()?.iter().find(|g| !modulus.contains(g));
        Ok(generator.map_or_else(|| self.ring.zero(), |g| g.to_ring(&self.ring)))
    }

    fn degree(&self, f: &Poly) -> Option<u64> {
        f.terms()
            .map(|term| term.degree() - u64::from(term.exponents[term.exponents.len() - 1]))
            .max()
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
            (0, "a^2-2", "a+1", &[]),
            (2, "a^2+a+1", "x^16+x", &[1; 10]),
            (2, "a^2+a+1", "(x^2+a*y^2)*(x^2+x*y*z+y^2*z^2)", &[2, 1, 1]),
            (3, "a^2+1", "x^3+a*y^3*z^3+1", &[3]),
        ] {
            let ring = Ring::of(p, "x,y,z,a");
            let extension = AlgebraicExtension::new(&ring.poly(minimal)).unwrap();
            let (unit, factors) = extension.factor(&ring.poly(f)).unwrap();
            assert_eq!(extension.degree(&unit), Some(0));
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
