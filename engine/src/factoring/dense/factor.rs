//! Factoring in one variable over a finite field: Cantor and Zassenhaus's method, with Kaltofen
//! and Shoup's baby and giant steps to separate the degrees.

use fastrand::Rng;

use super::quotient_ring::QuotientRing;
use super::{Dense, add, derivative, div, gcd, is_squarefree, monic, rem, sub, trimmed};
use crate::PrimeField;
use crate::factoring::finite_field::{Element, FiniteField};

/// The monic irreducible factors with their multiplicities, by ascending degree.
pub(crate) fn factor(field: PrimeField, a: &[u32]) -> Vec<(Vec<u32>, u32)> {
    let mut factors = Vec::new();
    let (mut rest, mut power) = (monic(field, trimmed(a.to_vec())), 1u32);
    while rest.len() > 1 {
        // Musser's loop takes off the multiplicities that p does not divide.
        let mut repeated = gcd(field, &rest, &derivative(field, &rest));
        let mut present = div(field, &rest, &repeated);
        let mut multiplicity = power;
        while present.len() > 1 {
            let remaining = gcd(field, &present, &repeated);
            let part = factor_squarefree(field, &div(field, &present, &remaining));
            factors.extend(part.into_iter().map(|factor| (factor, multiplicity)));
            repeated = div(field, &repeated, &remaining);
            present = remaining;
            multiplicity += power;
        }
        rest = repeated.into_iter().step_by(field.modulus() as usize).collect();
        power = power.saturating_mul(field.modulus());
    }
    factors.sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
    factors
}

/// The degrees of the irreducible factors, ascending. `None` unless `a` is squarefree.
pub(crate) fn factor_degrees<F: FiniteField>(field: F, a: &[F::Element]) -> Option<Vec<usize>> {
    let parts = is_squarefree(field, a).then(|| parts_by_degree(field, a))?;
    let degrees = |part: &Part<F>| vec![part.degree; (part.product.len() - 1) / part.degree];
    Some(parts.iter().flat_map(degrees).collect())
}

/// The monic irreducible factors of a squarefree polynomial, by ascending degree.
pub(crate) fn factor_squarefree<F: FiniteField>(field: F, a: &[F::Element]) -> Vec<Dense<F>> {
    let mut random = Rng::with_seed(0);
    let mut factors = Vec::new();
    for part in parts_by_degree(field, a) {
        part.split(field, &mut random, &mut factors);
    }
    factors
}

/// A product of distinct irreducibles of one degree.
struct Part<F: FiniteField> {
    product: Dense<F>,
    degree: usize,
}

fn variable<E: Element>() -> Vec<E> {
    vec![E::ZERO, E::ONE]
}

/// An irreducible divides x^(q^i) − x^(q^j) just if its degree divides i − j.
fn parts_by_degree<F: FiniteField>(field: F, a: &[F::Element]) -> Vec<Part<F>> {
    let mut rest = monic(field, trimmed(a.to_vec()));
    let mut parts = Vec::new();
    if rest.len() > 2 {
        let modulus = rest.clone();
        let ring = &QuotientRing::new(field, &modulus);
        let (babies, mut giant) = baby_steps(ring, ((modulus.len() - 1) / 2).isqrt());
        let (first_giant, mut giant_step) = (giant.clone(), None);
        let mut reached = 0;
        while rest.len() > 2 * (reached + 1) {
            if reached > 0 {
                let prepare = || ring.substitution(&first_giant, rest.len() / 2 / babies.len());
                giant = giant_step.get_or_insert_with(prepare).apply(&giant);
            }
            let ring = &QuotientRing::new(field, &rest);
            let difference = |baby: &Dense<F>| rem(field, sub(field, giant.clone(), baby), &rest);
            let differences: Vec<_> = babies.iter().rev().map(difference).collect();
            let product = differences.iter().fold(vec![Element::ONE], |a, b| ring.mul(&a, b));
            let mut found = gcd(field, &rest, &product);
            rest = div(field, &rest, &found);
            for (difference, degree) in differences.iter().zip(reached + 1..) {
                if found.len() <= 2 * degree {
                    parts.extend(Part::irreducible(found));
                    break;
                }
                let product = gcd(field, difference, &found);
                if product.len() > 1 {
                    found = div(field, &found, &product);
                    parts.push(Part { product, degree });
                }
            }
            reached += babies.len();
        }
    }
    parts.extend(Part::irreducible(rest));
    parts
}

/// x^(q^i) for each i below `count`, and for `count`.
fn baby_steps<F: FiniteField>(ring: &QuotientRing<F>, count: usize) -> (Vec<Dense<F>>, Dense<F>) {
    let size = ring.field.size();
    let mut babies = vec![variable()];
    let mut power = ring.pow(&variable(), size);
    let by_powers = size.ilog2() as usize * count <= (ring.modulus.len() * count).isqrt();
    let frobenius = (count > 1 && !by_powers).then(|| ring.substitution(&power, count - 1));
    for _ in 1..count {
        let next = frobenius.as_ref().map_or_else(|| ring.pow(&power, size), |f| f.apply(&power));
        babies.push(std::mem::replace(&mut power, next));
    }
    (babies, power)
}

impl<F: FiniteField> Part<F> {
    fn irreducible(product: Dense<F>) -> Option<Self> {
        (product.len() > 1).then(|| Self { degree: product.len() - 1, product })
    }

    fn split(self, field: F, random: &mut Rng, factors: &mut Vec<Dense<F>>) {
        let mut pending = vec![(self.product, Vec::new())];
        while let Some((product, inherited)) = pending.pop() {
            if product.len() - 1 == self.degree {
                factors.push(product);
                continue;
            }
            let ring = &QuotientRing::new(field, &product);
            // A trace serves until it is the same modulo every factor that remains.
            let mut trace = rem(field, inherited, &product);
            let part = loop {
                if trace.len() <= 1 {
                    trace = random_trace(ring, self.degree, random);
                }
                let part = gcd(field, &product, &vanishing_on_half(ring, &trace, random));
                if part.len() > 1 && part.len() < product.len() {
                    break part;
                }
            };
            pending.push((div(field, &product, &part), trace.clone()));
            pending.push((part, trace));
        }
    }
}

/// An element that is a random constant modulo each factor, all of which have this degree.
fn random_trace<F: FiniteField>(
    ring: &QuotientRing<F>,
    degree: usize,
    random: &mut Rng,
) -> Dense<F> {
    let field = ring.field;
    if degree == 1 {
        return variable();
    }
    let element = trimmed((1..ring.modulus.len()).map(|_| field.random(random)).collect());
    let frobenius = ring.substitution(&ring.pow(&variable(), field.size()), degree - 1);
    (1..degree).fold(element.clone(), |sum, _| add(field, frobenius.apply(&sum), &element))
}

/// An element that is zero modulo about half of the factors, from one that is constant on each.
fn vanishing_on_half<F: FiniteField>(
    ring: &QuotientRing<F>,
    trace: &[F::Element],
    random: &mut Rng,
) -> Dense<F> {
    let (field, size) = (ring.field, ring.field.size());
    if size % 2 == 1 {
        let shifted = add(field, trace.to_vec(), &[field.random(random)]);
        return sub(field, ring.pow(&shifted, size / 2), &[Element::ONE]);
    }
    let scaled = ring.mul(trace, &[field.random_unit(random)]);
    (1..size.ilog2()).fold(scaled.clone(), |sum, _| add(field, ring.mul(&sum, &sum), &scaled))
}

#[cfg(test)]
mod tests {
    use super::super::product;
    use super::*;

    /// Gauss's count of the irreducibles of each degree.
    #[test]
    fn the_field_equation_has_every_irreducible_once() {
        let cases: [(u32, u32, &[usize]); 3] =
            [(2, 8, &[2, 1, 0, 3, 0, 0, 0, 30]), (3, 5, &[3, 0, 0, 0, 48]), (17, 2, &[17, 136])];
        for (p, k, counts) in cases {
            let field = PrimeField::new(p).unwrap();
            let mut equation = vec![0; p.pow(k) as usize];
            equation[1] = p - 1;
            equation.push(1);
            let factors = factor_squarefree(field, &equation);
            assert_eq!(product(field, &factors), equation);
            let count = |d| factors.iter().filter(|factor| factor.len() == d + 1).count();
            assert_eq!((1..=k as usize).map(count).collect::<Vec<_>>(), counts);
            assert_eq!(factor_degrees(field, &equation).unwrap().len(), factors.len());
        }
    }

    #[test]
    fn long_products_are_reduced_as_by_division() {
        let (field, random) = (PrimeField::new(536_870_909).unwrap(), &mut Rng::with_seed(1));
        let [modulus, a, b] =
            [801, 800, 750].map(|n| (0..n).map(|_| field.random_unit(random)).collect::<Vec<_>>());
        let expected = rem(field, product(field, [&a, &b]), &modulus);
        assert_eq!(QuotientRing::new(field, &modulus).mul(&a, &b), expected);
    }

    #[test]
    fn multiplicities_may_be_multiples_of_the_characteristic() {
        let field = PrimeField::new(3).unwrap();
        let factors = vec![(vec![0, 1], 9), (vec![1, 1], 4), (vec![1, 0, 1], 3)];
        let powers = factors.iter().flat_map(|(f, e)| std::iter::repeat_n(f, *e as usize));
        let whole = product(field, powers);
        assert_eq!(factor(field, &whole), factors);
        assert_eq!(factor_degrees(field, &whole), None);
    }
}
