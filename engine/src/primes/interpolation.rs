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
use super::points::maximal_ideals;
use crate::{Field, Poly, PolyBuilder, PrimeField, Result, Ring, Scalar, Submodule};

/// In a smaller field too many slices are special.
const SMALLEST_FIELD: u32 = 1 << 10;
/// The linear algebra is dense, and often finds nothing. So it stops at this many monomials, or
/// when their square times the number of values passes the second bound.
const MAX_MONOMIALS: usize = 1000;
const MAX_WORK: usize = 1 << 30;

/// Polynomials of the lowest degree outside the ideal that vanish on its components over one set
/// of independent variables. Empty if none was found.
pub(super) fn equations(ideal: &Submodule) -> Result<Vec<Poly>> {
    let (ring, _span) = (ideal.ring(), tracing::debug_span!("interpolation").entered());
    // An equation with more terms than any at hand would not be a simple one.
    let most = ideal.basis()?.iter().map(Poly::len).max().unwrap_or(0).min(MAX_MONOMIALS);
    let mut primes = ring.primes_for(ideal.basis()?);
    let field = primes.for_field(ring.field());
    let Some(mut slices) = Slices::new(ideal, field)? else { return Ok(Vec::new()) };
    let highest = ideal.basis()?.iter().map(Poly::degree).max().unwrap_or(0);
    for degree in 1..=highest {
        let Some(found) = slices.equations(degree, most)? else { break };
        if found.is_empty() {
            continue;
        }
        if ring.field() != Field::Rationals {
            return Ok(found);
        }
        let image = |field| Slices::new(ideal, field).ok()??.equations(degree, most).ok()?;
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
    /// The maximal ideal of each point, and the index of each of its standard monomials.
    points: Vec<(Submodule, FxHashMap<Vec<u32>, usize>)>,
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
    /// `None` if that takes more than the `most` monomials, or if a slice is special.
    fn equations(&mut self, degree: u64, most: usize) -> Result<Option<Vec<Poly>>> {
        let (ring, leads) = (self.ideal.ring().clone(), self.ideal.leading_module()?);
        let term = |(_, exponents): (usize, Vec<u32>)| ring.term(Scalar::ONE, 0, &exponents);
        let mut monomials: Vec<Poly> =
            leads.standard_monomials(degree).into_iter().map(term).collect();
        if monomials.len() > most || leads.degree() > MAX_MONOMIALS as u128 {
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
                if monomials.len().pow(2) * rows[0].len() > MAX_WORK {
                    return Ok(None);
                }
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

    /// The values of each element at the points of the slice with this index, as a vector.
    fn coordinates(&mut self, index: usize, elements: &[Poly]) -> Result<Option<Vec<Vec<u32>>>> {
        if index == self.drawn.len() && !self.draw()? {
            return Ok(None);
        }
        let Slice { values, points } = &self.drawn[index];
        let (images, mut vectors) =
            (self.images(elements, values), vec![Vec::new(); elements.len()]);
        for (point, columns) in points {
            for (vector, form) in vectors.iter_mut().zip(point.normal_forms(&images)?) {
                let start = vector.len();
                vector.resize(start + columns.len(), 0);
                for term in form.terms() {
                    let residue = term.coefficient.residue(self.field).unwrap_or(0);
                    vector[start + columns[term.exponents]] = residue;
                }
            }
        }
        Ok(Some(vectors))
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
        let with_columns = |point: Submodule| {
            let standard = point.leading_module()?.standard_monomials(u64::MAX);
            Ok((point, standard.into_iter().map(|(_, exponents)| exponents).zip(0..).collect()))
        };
        let points =
            maximal_ideals(&ideal)?.into_iter().map(with_columns).collect::<Result<_>>()?;
        self.drawn.push(Slice { values, points });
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
            let points = ring.span("x^3-y-z-1,y^2-x*z-z-2,z^3-x*y+x");
            let ideal = curve.intersect(&points).unwrap();
            assert_eq!(equations(&ideal).unwrap()[0].primitive(), curve.basis().unwrap()[0]);
            assert_eq!(equations(&curve).unwrap(), []);
        }
    }
}
