//! Quotients and saturations.

use super::Submodule;
use super::syzygies::DirectSum;
use crate::groebner::Problem;
use crate::{MonomialOrder, Poly, Result};

/// With more terms than this in the basis, one elimination costs less than repeated quotients.
const LONG_BASIS: usize = 100;
/// Elimination takes a step for each power of the divisor, which squaring avoids above this degree.
const HIGH_DEGREE: u64 = 64;

impl Submodule {
    /// The ideal `self : element` of the polynomials that multiply the element into `self`.
    pub(crate) fn annihilator_of(&self, element: &Poly) -> Result<Self> {
        let (graded, element) = self.graded_with(std::slice::from_ref(element));
        if graded.rank() == 1 {
            return Ok(graded.divide(&element[0])?.to_ring(self.ring()));
        }
        let sum = DirectSum::new(&graded, &element);
        let basis =
            sum.meet_second(&[&sum.in_first(graded.basis()?)], &sum.graph(&element), false, None)?;
        Ok(Self::from_basis(graded.ring(), 1, basis).to_ring(self.ring()))
    }

    /// The ideal `self : other` of the polynomials that multiply all of `other` into `self`.
    pub fn annihilator(&self, other: &Self) -> Result<Self> {
        let (graded, elements) = self.graded_with(&other.generators());
        let mut annihilator = Self::whole(graded.ring(), 1);
        for element in &elements {
            if !graded.includes_product(&annihilator, element)? {
                annihilator = annihilator.intersect(&graded.annihilator_of(element)?)?;
            }
        }
        Ok(annihilator.to_ring(self.ring()))
    }

    /// The submodule `self : f` of the elements that a polynomial multiplies into `self`.
    pub fn divide(&self, f: &Poly) -> Result<Self> {
        let graded = self.graded();
        let (ring, rank, f) = (graded.ring(), graded.rank(), f.to_ring(graded.ring()));
        if graded.is_plainly_regular(&f)? {
            return Ok(self.clone());
        }
        if let Some(quotient) = graded.monomial_quotient(&f, false)? {
            return Ok(quotient.to_ring(self.ring()));
        }
        let multiples: Vec<Poly> = (0..rank).map(|position| f.shifted(position)).collect();
        let (sum, basis) = (DirectSum::new(&graded, &multiples), graded.basis()?);
        // The quotient contains `self`. For an ideal that makes every Koszul syzygy vanish.
        let known = [sum.in_first(basis), sum.in_second(basis)].concat();
        let quotient = sum.meet_second(&[&known], &sum.graph(&multiples), rank == 1, None)?;
        Ok(Self::from_basis(ring, rank, quotient).unmixed_like(&graded)?.to_ring(self.ring()))
    }

    /// A polynomial is no zero divisor if its leading monomial is none modulo the leading module.
    fn is_plainly_regular(&self, f: &Poly) -> Result<bool> {
        let Some(lead) = f.lead() else { return Ok(false) };
        let is_coprime = |g: &Poly| {
            g.term(0).exponents.iter().zip(lead.exponents).all(|(&a, &b)| a == 0 || b == 0)
        };
        Ok(self.basis()?.iter().all(is_coprime))
    }

    /// Whether a polynomial is seen to be no zero divisor, as it lowers the dimension of an unmixed
    /// submodule. One prime shows that, and sooner than a quotient.
    fn cuts_every_component(&self, f: &Poly) -> Result<bool> {
        let f = f.to_ring(self.ring());
        Ok(self.is_plainly_regular(&f)?
            || (self.is_plainly_unmixed()?
                && self.with_multiples(&[f]).dimension()? < self.dimension()?))
    }

    /// The submodule `self : ideal`.
    pub fn quotient(&self, ideal: &Self) -> Result<Self> {
        self.meet_over(ideal, Self::divide)
    }

    /// The submodule `self : f^∞`.
    pub(crate) fn saturate_by(&self, f: &Poly) -> Result<Self> {
        let mut saturation = self.graded();
        let mut power = f.to_ring(saturation.ring());
        if let Some(saturation) = saturation.monomial_quotient(&power, true)? {
            return Ok(saturation.to_ring(self.ring()));
        }
        let basis = saturation.basis()?;
        let is_long = basis.iter().map(Poly::len).sum::<usize>() > LONG_BASIS;
        if is_long && basis.iter().all(|element| element.degree() <= HIGH_DEGREE) {
            return Ok(saturation.saturate_by_inverting(&power)?.to_ring(self.ring()));
        }
        for round in 0.. {
            if saturation.cuts_every_component(f)? {
                break;
            }
            let quotient = saturation.divide(&power)?;
            if quotient.basis()? == saturation.basis()? {
                break;
            }
            saturation = quotient;
            // Squaring keeps the number of rounds small where the exponent is large.
            if power.len() == 1 || round > 4 {
                power = power.pow(2).unwrap_or(power);
            }
        }
        Ok(saturation.to_ring(self.ring()))
    }

    /// Rabinowitsch's trick, under a graded ordering: adjoin 1/f, and eliminate it again.
    fn saturate_by_inverting(&self, f: &Poly) -> Result<Self> {
        if self.cuts_every_component(f)? {
            return Ok(self.clone());
        }
        let inverse = self.ring().variable_count();
        let order = MonomialOrder::new().lex([inverse]).followed_by(self.ring().order());
        let ring = self.ring().with_variables(inverse + 1, order);
        let known: Vec<Poly> = self.basis()?.iter().map(|g| g.to_ring(&ring)).collect();
        let relation = &(&ring.variable(inverse) * &f.to_ring(&ring)) - &ring.one();
        let relations: Vec<Poly> = (0..self.rank()).map(|i| relation.shifted(i)).collect();
        let is_free = |lead: &[u32]| lead[inverse + 1] == 0;
        let basis =
            Problem { wanted: Some(&is_free), ..Problem::new(&ring, &[&known], &relations) }
                .reduced_basis()?;
        let basis = basis.iter().map(|g| g.to_ring(self.ring())).collect();
        Self::from_basis(self.ring(), self.rank(), basis).unmixed_like(self)
    }

    /// The submodule `self : ideal^∞`: what remains after dropping every primary component whose
    /// prime contains `ideal`.
    pub fn saturate(&self, ideal: &Self) -> Result<Self> {
        self.meet_over(ideal, Self::saturate_by)
    }

    /// The intersection of `enlarge(self, f)` over the generators f of an ideal.
    fn meet_over(&self, ideal: &Self, enlarge: fn(&Self, &Poly) -> Result<Self>) -> Result<Self> {
        let (graded, mut generators) = self.graded_with(&ideal.generators());
        generators.sort_by_key(|f| (f.degree(), f.len()));
        let mut meet = Self::whole(graded.ring(), graded.rank());
        for f in &generators {
            if !graded.includes_product(&meet, f)? {
                meet = meet.intersect(&enlarge(&graded, f)?)?;
            }
        }
        Ok(meet.to_ring(self.ring()))
    }
}
