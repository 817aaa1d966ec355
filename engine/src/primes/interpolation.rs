//! Equations of the large components of an ideal, interpolated from its slices.
//!
//! A few curves of low degree among a thousand points have simple equations. But every projection
//! or link of the whole ideal has the points in it. A slice, on which the independent variables
//! have random values, has none of them. What vanishes on enough slices vanishes on the curves.
//!
//! The search only splits by these equations, and any polynomial splits a variety. So they need no proof.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::echelon::Echelon;
use super::lifted::lift_polynomials;
use crate::{Field, Poly, PolyBuilder, PrimeField, Result, Ring, Scalar, Submodule};

/// In a smaller field too many slices are special.
const SMALLEST_FIELD: u32 = 1 << 10;
/// The linear algebra is dense, so it takes no more monomials than this.
const MAX_MONOMIALS: usize = 3000;

/// Polynomials of the lowest degree outside the ideal that lie in its components over one set of
/// independent variables. Empty if none was found.
pub(super) fn equations(ideal: &Submodule) -> Result<Vec<Poly>> {
    let (ring, _span) = (ideal.ring(), tracing::debug_span!("interpolation").entered());
    let mut primes = ring.primes_for(ideal.basis()?);
    let field = primes.for_field(ring.field());
    let Some(mut slices) = Slices::new(ideal, field)? else { return Ok(Vec::new()) };
    let highest = ideal.basis()?.iter().map(Poly::degree).max().unwrap_or(0);
    for degree in 1..=highest {
        let Some(found) = slices.equations(degree)? else { break };
        if found.is_empty() {
            continue;
        }
        if ring.field() != Field::Rationals {
            return Ok(found);
        }
        let image = |field| Slices::new(ideal, field).ok()??.equations(degree).ok()?;
        let lifted = lift_polynomials(ring, &mut primes, (field, found), image);
        return ring.check_deadline().map(|()| lifted.unwrap_or_default());
    }
    Ok(Vec::new())
}

/// An ideal modulo a prime, and the slices of it that have been drawn.
struct Slices {
    ideal: Submodule,
    field: PrimeField,
    /// The variables that a slice keeps, and their ring.
    bound: Vec<usize>,
    ring: Ring,
    random: Rng,
    drawn: Vec<Slice>,
}

struct Slice {
    values: Vec<Scalar>,
    ideal: Submodule,
    /// The index of each standard monomial.
    columns: FxHashMap<Vec<u32>, usize>,
}

impl Slices {
    fn new(ideal: &Submodule, field: PrimeField) -> Result<Option<Self>> {
        let image = ideal.modulo(&ideal.ring().with_field(Field::Prime(field)))?;
        let Some(ideal) = image.filter(|_| field.modulus() >= SMALLEST_FIELD) else {
            return Ok(None);
        };
        let free = ideal.leading_module()?.independent_set();
        let bound: Vec<usize> = (0..free.len()).filter(|&variable| !free[variable]).collect();
        let ring = ideal.ring().standard(bound.len());
        Ok(Some(Self { ideal, field, bound, ring, random: Rng::with_seed(0), drawn: Vec::new() }))
    }

    /// The relations up to a degree among the standard monomials on all slices, in reduced form.
    /// `None` if they are too costly, or a slice is special.
    fn equations(&mut self, degree: u64) -> Result<Option<Vec<Poly>>> {
        let (ring, leads) = (self.ideal.ring().clone(), self.ideal.leading_module()?);
        let term = |(_, exponents): (usize, Vec<u32>)| ring.term(Scalar::ONE, 0, &exponents);
        let mut monomials: Vec<Poly> =
            leads.standard_monomials(degree).into_iter().map(term).collect();
        if monomials.len() > MAX_MONOMIALS || leads.degree() > MAX_MONOMIALS as u128 {
            return Ok(None);
        }
        monomials.sort();
        // With fewer slices, some polynomial in the independent variables vanishes on all.
        let is_free = |m: &&Poly| self.bound.iter().all(|&v| m.term(0).exponents[v] == 0);
        let (mut wanted, mut used) = (monomials.iter().filter(is_free).count(), 0);
        let mut rows = vec![Vec::new(); monomials.len()];
        loop {
            while used < wanted || rows[0].len() < monomials.len() {
                let Some(more) = self.coordinates(used, &monomials)? else { return Ok(None) };
                rows.iter_mut().zip(more).for_each(|(row, more)| row.extend(more));
                used += 1;
            }
            let found = self.relations(&monomials, &rows)?;
            if found.is_empty() {
                return Ok(Some(found));
            }
            let Some(fresh) = self.coordinates(used, &found)? else { return Ok(None) };
            if fresh.iter().flatten().all(|&entry| entry == 0) {
                return Ok(Some(found));
            }
            wanted = used + used.div_ceil(2);
        }
    }

    /// The normal form of each element on the slice with this index, as a vector.
    fn coordinates(&mut self, index: usize, elements: &[Poly]) -> Result<Option<Vec<Vec<u32>>>> {
        if index == self.drawn.len() && !self.draw()? {
            return Ok(None);
        }
        let Slice { values, ideal, columns } = &self.drawn[index];
        let vector = |form: &Poly| {
            let mut vector = vec![0; columns.len()];
            for term in form.terms() {
                vector[columns[term.exponents]] = term.coefficient.residue(self.field).unwrap_or(0);
            }
            vector
        };
        Ok(Some(ideal.normal_forms(&self.images(elements, values))?.iter().map(vector).collect()))
    }

    fn images(&self, elements: &[Poly], values: &[Scalar]) -> Vec<Poly> {
        elements.iter().filter_map(|f| f.specialized(&self.ring, &self.bound, values)).collect()
    }

    /// Adds a slice, unless the one that is drawn is not a finite set of points.
    fn draw(&mut self) -> Result<bool> {
        let value = |_| self.random.u32(1..self.field.modulus()).into();
        let values: Vec<Scalar> = (0..self.ideal.ring().variable_count()).map(value).collect();
        let ideal = Submodule::ideal(&self.ring, self.images(self.ideal.basis()?, &values));
        if ideal.dimension()? != Some(0) {
            return Ok(false);
        }
        let standard = ideal.leading_module()?.standard_monomials(u64::MAX);
        let columns = standard.into_iter().map(|(_, exponents)| exponents).zip(0..).collect();
        self.drawn.push(Slice { values, ideal, columns });
        Ok(true)
    }

    /// The linear relations among the rows, as combinations of their ascending monomials.
    fn relations(&self, monomials: &[Poly], rows: &[Vec<u32>]) -> Result<Vec<Poly>> {
        let (ring, mut echelon) = (self.ideal.ring(), Echelon::new(self.field));
        let (mut independent, mut found) = (Vec::new(), Vec::new());
        for (monomial, row) in monomials.iter().zip(rows) {
            ring.check_deadline()?;
            let Some(relation) = echelon.insert(row) else {
                independent.push(monomial);
                continue;
            };
            let mut builder = PolyBuilder::new(ring);
            for (monomial, &coefficient) in independent.iter().chain([&monomial]).zip(&relation) {
                builder.push(coefficient.into(), 0, monomial.term(0).exponents);
            }
            found.push(builder.finish());
        }
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_among_points_gets_its_lowest_equations() {
        for characteristic in [0, 32003] {
            let ring = Ring::of(characteristic, "x,y,z");
            let curve = ring.span("2*x^2-3*y*z+1,y^3-x*z-z");
            let ideal = curve.intersect(&ring.span("x^3-y-1,y^2-z-2,z^3-x*y")).unwrap();
            assert_eq!(equations(&ideal).unwrap()[0].primitive(), curve.basis().unwrap()[0]);
            assert_eq!(equations(&curve).unwrap(), []);
        }
    }
}
