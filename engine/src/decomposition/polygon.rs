//! The degree of the graph of a polynomial map from the plane, by its Newton polygon.
//!
//! The coordinates of the graph, with 1, are sections of the line bundle that belongs to the convex
//! hull of all their exponents, on its toric surface. The degree is the self-intersection of that
//! bundle, which is twice the area, less the Samuel multiplicities of their common zeros. Those lie
//! inside the curves that belong to the edges. No step rests on chance.

use std::collections::BTreeSet;

use crate::{Poly, PolyBuilder, Result, Ring, Scalar};

/// Larger exponents make the polynomials on an edge too long.
const HIGHEST_DEGREE: u64 = 2000;
/// So often may a coordinate be reduced by another at one common zero.
const MOST_REDUCTIONS: usize = 48;

type Point = [i64; 2];

/// The degree of the surface (s, t, values), for polynomials in the two variables of `plane`.
/// `None` unless the ideal of each common zero is seen to have two generators.
pub(super) fn degree_of_graph(plane: &Ring, values: &[Poly]) -> Result<Option<u128>> {
    if values.iter().any(|f| f.degree() > HIGHEST_DEGREE) {
        return Ok(None);
    }
    let mut coordinates = vec![plane.one(), plane.variable(0), plane.variable(1)];
    coordinates.extend(values.iter().filter(|f| !f.is_zero()).cloned());
    let vertices = convex_hull(coordinates.iter().flat_map(exponents).collect());
    let mut degree = 0;
    for (index, &from) in vertices.iter().enumerate() {
        let to = vertices[(index + 1) % vertices.len()];
        let on_chart: Vec<Poly> = coordinates.iter().map(|f| on_chart(f, from, to)).collect();
        let Some(lost) = multiplicity_on_edge(&on_chart)? else { return Ok(None) };
        degree += cross(from, to) - lost;
    }
    Ok(Some(u128::try_from(degree).expect("a degree is positive")))
}

fn exponents(f: &Poly) -> impl Iterator<Item = Point> + '_ {
    f.terms().map(|term| [term.exponents[0].into(), term.exponents[1].into()])
}

fn cross(a: Point, b: Point) -> i64 {
    a[0] * b[1] - a[1] * b[0]
}

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

/// The vertices, counterclockwise, by Andrew's monotone chain.
fn convex_hull(points: BTreeSet<Point>) -> Vec<Point> {
    let half = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if cross(minus(b, a), minus(point, a)) <= 0) {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
}

/// A coordinate near the curve of an edge, up to a unit. The first variable, u, runs along that
/// curve, and the second, w, vanishes on it.
fn on_chart(f: &Poly, from: Point, to: Point) -> Poly {
    let edge = minus(to, from);
    let (length, dual) = extended_gcd(edge);
    let moved = |point: Point| {
        [dual[0] * point[0] + dual[1] * point[1], cross(edge, minus(point, from)) / length]
    };
    let lowest = exponents(f).map(|point| moved(point)[0]).min().unwrap_or(0);
    let mut builder = PolyBuilder::new(f.ring());
    for (term, [u, w]) in f.terms().zip(exponents(f).map(moved)) {
        builder.push(term.coefficient.clone(), 0, &[(u - lowest) as u32, w as u32]);
    }
    builder.finish()
}

/// The positive gcd of two integers, and the factors by which they sum to it.
fn extended_gcd([a, b]: Point) -> (i64, Point) {
    if b == 0 {
        return (a.abs(), [a.signum(), 0]);
    }
    let (gcd, [x, y]) = extended_gcd([b, a % b]);
    (gcd, [y, x - a / b * y])
}

/// A polynomial as w^level·q^order·unit + higher powers of w, for an irreducible q in u.
struct Germ {
    level: u32,
    order: u32,
    unit: Poly,
    whole: Poly,
}

/// The lowest power of w in a polynomial that is not zero, and its coefficient.
fn initial_form(f: &Poly) -> (u32, Poly) {
    f.coefficients_in(1).swap_remove(0)
}

impl Germ {
    fn new(whole: Poly, point: &Poly) -> Self {
        let ((level, mut unit), mut order) = (initial_form(&whole), 0);
        while let Some(quotient) = unit.div_exact(point) {
            (unit, order) = (quotient, order + 1);
        }
        Self { level, order, unit, whole }
    }
}

/// The sum of the multiplicities of the common zeros with w = 0 and u ≠ 0.
fn multiplicity_on_edge(coordinates: &[Poly]) -> Result<Option<i64>> {
    let ring = coordinates[0].ring();
    let on_edge = coordinates.iter().map(initial_form).filter(|(level, _)| *level == 0);
    let without_u = |f: Poly| {
        let power = ring.term(Scalar::ONE, 0, &f.lowest_exponents());
        f.div_exact(&power).expect("it divides each term")
    };
    let common = on_edge.fold(ring.zero(), |gcd, (_, f)| gcd.gcd(&without_u(f)));
    let mut sum = 0;
    for point in common.distinct_factors() {
        let Some(multiplicity) = multiplicity_at(&point, coordinates)? else { return Ok(None) };
        sum += multiplicity * point.degree() as i64;
    }
    Ok(Some(sum))
}

/// Reduces the other coordinates by the one of least order on the edge, h, until the lowest is a unit
/// times wᵏ. The ideal is then (h, wᵏ), whose multiplicity is its length: k times that order.
fn multiplicity_at(point: &Poly, coordinates: &[Poly]) -> Result<Option<i64>> {
    let mut germs: Vec<Germ> = coordinates.iter().map(|f| Germ::new(f.clone(), point)).collect();
    let mut pop_lowest = |added: Option<Germ>| {
        germs.extend(added);
        let lowest = (0..germs.len()).min_by_key(|&i| (germs[i].level, germs[i].order));
        germs.swap_remove(lowest.expect("the coordinate 1 has order 0, and is never reduced"))
    };
    let (first, mut reduced) = (pop_lowest(None), None);
    for _ in 0..MOST_REDUCTIONS {
        let next = pop_lowest(reduced.take());
        if next.order == 0 {
            return Ok(Some(i64::from(first.order) * i64::from(next.level)));
        }
        let Some(surplus) = next.order.checked_sub(first.order) else { break };
        let factor = point.pow(surplus)?.checked_mul(&point.ring().variable(1).pow(next.level)?)?;
        let multiple = first.whole.checked_mul(&factor.checked_mul(&next.unit)?)?;
        let rest = &next.whole.checked_mul(&first.unit)? - &multiple;
        reduced = (!rest.is_zero()).then(|| Germ::new(rest.primitive(), point));
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_degree_is_that_of_the_graded_basis() {
        let (mut random, mut found) = (fastrand::Rng::with_seed(1), 0);
        for round in 0..150 {
            let space = Ring::of([0, 2, 3, 32003][round % 4], "s,t,x,y,z");
            let mut value = |_| {
                let mut term = |_| {
                    let scalar = space.field().integer(random.i64(1..3));
                    space.term(scalar, 0, &[random.u32(..4), random.u32(..4), 0, 0, 0])
                };
                space.sum(&(0..3).map(&mut term).collect::<Vec<_>>())
            };
            let mut values: Vec<Poly> = (0..=round % 2).map(&mut value).collect();
            if round % 5 == 0 {
                // This one shares the common zeros of the first.
                values.push(&(&values[0] * &space.poly("s+1")) + &space.poly("t^2"));
            }
            let relations = values.iter().zip(2..).map(|(f, v)| &space.variable(v) - f);
            let expected = crate::Submodule::ideal(&space, relations).degree().unwrap();
            let plane = space.standard(2);
            let values: Vec<Poly> = values.iter().map(|f| f.restricted(&plane, &[0, 1])).collect();
            if let Some(degree) = degree_of_graph(&plane, &values).unwrap() {
                assert_eq!(degree, expected, "{values:?}");
                found += 1;
            }
        }
        assert!(found > 140, "only {found} degrees were found");
    }
}
