//! What the exponents of a polynomial alone tell: changes of monomials that make a problem smaller,
//! and proofs of irreducibility from the Newton polytope.

use crate::{Poly, Ring};

fn integer_gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { integer_gcd(b, a % b) }
}

/// Changes each exponent, given its variable.
pub(super) fn map_each_exponent(f: &Poly, image: impl Fn(usize, u32) -> u32) -> Poly {
    f.map_exponents(f.ring(), |old, new| {
        new.iter_mut().enumerate().for_each(|(v, exponent)| *exponent = image(v, old[v]));
        true
    })
}

pub(super) fn divide_monomial(f: &Poly, exponents: &[u32]) -> Poly {
    if exponents.iter().all(|&exponent| exponent == 0) {
        return f.clone();
    }
    map_each_exponent(f, |v, exponent| exponent - exponents[v])
}

/// A factor of a homogeneous polynomial, from its image with a variable set to 1.
pub(super) fn homogenize(f: &Poly, variable: usize) -> Poly {
    f.homogenized(variable).expect("a factor has no larger exponents").primitive()
}

/// For each variable, a number that divides all of its exponents.
pub(super) struct Deflation(Vec<u32>);

impl Deflation {
    /// `None` if it would change nothing.
    pub(super) fn of(polynomials: &[&Poly]) -> Option<Self> {
        let mut strides = vec![0; polynomials[0].ring().variable_count()];
        for term in polynomials.iter().flat_map(|f| f.terms()) {
            for (stride, &exponent) in strides.iter_mut().zip(term.exponents) {
                if *stride != 1 {
                    *stride = integer_gcd(exponent, *stride);
                }
            }
        }
        strides.iter().any(|&stride| stride > 1).then_some(Self(strides))
    }

    pub(super) fn apply(&self, f: &Poly) -> Poly {
        map_each_exponent(f, |v, exponent| exponent / self.0[v].max(1)).primitive()
    }

    pub(super) fn inflate(&self, f: &Poly) -> Poly {
        map_each_exponent(f, |v, exponent| exponent * self.0[v]).primitive()
    }
}

/// A polynomial whose exponents lie on a line: up to a monomial, one in a single quotient of
/// monomials. That quotient is no power, so it is a coordinate of the torus and factors correspond.
pub(super) struct Line {
    direction: Vec<i64>,
    /// A variable with a positive entry in the direction. It stands for the quotient.
    variable: usize,
}

impl Line {
    /// For a polynomial with two terms or more.
    pub(super) fn through(f: &Poly) -> Option<Self> {
        let origin = f.term(0).exponents;
        let offset =
            |term: usize, v: usize| i64::from(f.term(term).exponents[v]) - i64::from(origin[v]);
        let variable = (0..origin.len()).find(|&v| offset(1, v) != 0)?;
        let is_parallel = |term: usize| {
            (0..origin.len()).all(|v| {
                offset(term, v) * offset(1, variable) == offset(1, v) * offset(term, variable)
            })
        };
        (2..f.len()).all(is_parallel).then(|| {
            let step = i64::from(lattice_length(origin, f.term(1).exponents));
            let step = step * offset(1, variable).signum();
            Self { direction: (0..origin.len()).map(|v| offset(1, v) / step).collect(), variable }
        })
    }

    /// The polynomial in one variable, for one without monomial factors.
    pub(super) fn apply(&self, f: &Poly) -> Poly {
        let step = self.direction[self.variable] as u32;
        map_each_exponent(f, |v, e| if v == self.variable { e / step } else { 0 }).primitive()
    }

    pub(super) fn restore(&self, f: &Poly, ring: &Ring) -> Poly {
        let degree = i64::from(f.degree_in(self.variable));
        let restored = f.map_exponents(ring, |old, new| {
            let power = i64::from(old[self.variable]);
            for (exponent, &step) in new.iter_mut().zip(&self.direction) {
                *exponent = (step * if step < 0 { power - degree } else { power }) as u32;
            }
            true
        });
        restored.primitive()
    }
}

/// The number of steps between two exponents, from lattice point to lattice point.
fn lattice_length(a: &[u32], b: &[u32]) -> u32 {
    a.iter().zip(b).fold(0, |length, (a, b)| integer_gcd(a.abs_diff(*b), length))
}

/// Whether the Newton polytope proves a polynomial without monomial factors absolutely irreducible:
/// it is a pyramid whose edges from the apex have coprime lattice lengths (Gao, 2001).
pub(super) fn is_indecomposable(f: &Poly, degrees: &[u32]) -> bool {
    let exponents = |term: usize| f.term(term).exponents;
    let length = |a: usize, b: usize| lattice_length(exponents(a), exponents(b));
    if f.len() == 2 {
        return length(0, 1) == 1;
    }
    if f.len() == 3 && integer_gcd(length(0, 1), length(0, 2)) == 1 && Line::through(f).is_none() {
        return true;
    }
    (0..degrees.len()).filter(|&v| degrees[v] > 0).any(|v| {
        let count = |e: u32| f.terms().filter(|term| term.exponents[v] == e).count();
        let (low, high) = (count(0), count(degrees[v]));
        if low + high < f.len() || low.min(high) > 1 {
            return false;
        }
        let level = if high == 1 { degrees[v] } else { 0 };
        let (apex, base): (Vec<_>, Vec<_>) = (0..f.len()).partition(|&t| exponents(t)[v] == level);
        // The extremes of a lexicographic ordering are vertices.
        let mut common = degrees[v];
        for first in (0..degrees.len()).filter(|&first| degrees[first] > 0) {
            if common == 1 {
                break;
            }
            let key = |&&term: &&usize| (exponents(term)[first], exponents(term));
            for &vertex in
                base.iter().min_by_key(key).into_iter().chain(base.iter().max_by_key(key))
            {
                common = integer_gcd(length(apex[0], vertex), common);
            }
        }
        common == 1
    })
}
