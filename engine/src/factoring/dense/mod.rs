//! Polynomials in one variable over a finite field, as their coefficients from the constant up.
//! Zero is empty, and no other ends in a zero.

mod factor;
mod quotient_ring;

pub(crate) use factor::{factor, factor_degrees, factor_squarefree};

use super::finite_field::{Element, FiniteField};
use crate::PrimeField;

/// The coefficients of a polynomial over `F`.
pub(crate) type Dense<F> = Vec<<F as FiniteField>::Element>;

/// Up to this length an operand is worked through by rows, and beyond it by dot products.
const SHORT: usize = 4;
/// From this length on a transform pays, or in a field without one Karatsuba's method.
const LONG: usize = 256;

/// Drops the zeros at the end.
pub(crate) fn trimmed<E: Element>(mut a: Vec<E>) -> Vec<E> {
    a.truncate(a.iter().rposition(|&c| c != E::ZERO).map_or(0, |last| last + 1));
    a
}

fn reversed<E: Element>(a: &[E]) -> Vec<E> {
    a.iter().rev().copied().collect()
}

pub(super) fn scale<F: FiniteField>(field: F, a: &mut [F::Element], factor: F::Element) {
    a.iter_mut().for_each(|c| *c = field.mul(*c, factor));
}

pub(super) fn monic<F: FiniteField>(field: F, mut a: Dense<F>) -> Dense<F> {
    if let Some(&lead) = a.last().filter(|&&lead| lead != Element::ONE) {
        scale(field, &mut a, field.inverse(lead));
    }
    a
}

fn combine<E: Element>(mut a: Vec<E>, b: &[E], operation: impl Fn(E, E) -> E) -> Vec<E> {
    a.resize(a.len().max(b.len()), E::ZERO);
    a.iter_mut().zip(b).for_each(|(a, &b)| *a = operation(*a, b));
    trimmed(a)
}

pub(super) fn add<F: FiniteField>(field: F, a: Dense<F>, b: &[F::Element]) -> Dense<F> {
    combine(a, b, |a, b| field.add(a, b))
}

pub(super) fn sub<F: FiniteField>(field: F, a: Dense<F>, b: &[F::Element]) -> Dense<F> {
    combine(a, b, |a, b| field.sub(a, b))
}

/// The product.
pub(crate) fn mul<F: FiniteField>(field: F, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
    mul_truncated(field, a, b, usize::MAX)
}

/// The product modulo x^`precision`. The operands may end in zeros.
pub(super) fn mul_truncated<F: FiniteField>(
    field: F,
    a: &[F::Element],
    b: &[F::Element],
    precision: usize,
) -> Dense<F> {
    let (a, b) = (&a[..a.len().min(precision)], &b[..b.len().min(precision)]);
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return Vec::new();
    }
    let length = precision.min(a.len() + b.len() - 1);
    if short.len() <= SHORT {
        let mut product = vec![Element::ZERO; length];
        for (shift, &factor) in short.iter().enumerate() {
            field.add_multiple(&mut product[shift..], factor, long);
        }
        return trimmed(product);
    }
    if short.len() >= LONG
        && let Some(mut product) = field.long_product(a, b)
    {
        product.truncate(length);
        return trimmed(product);
    }
    // Half of the dot products are as cheap as three levels of Karatsuba's method.
    let truncates = length <= long.len();
    if short.len() >= LONG * if truncates { 8 } else { 1 } {
        let mut product = karatsuba(field, short, long);
        product.truncate(length);
        return trimmed(product);
    }
    let (backwards, last) = (reversed(short), short.len() - 1);
    let coefficient =
        |k: usize| field.dot(&backwards[last.saturating_sub(k)..], &long[k.saturating_sub(last)..]);
    trimmed((0..length).map(coefficient).collect())
}

fn karatsuba<F: FiniteField>(field: F, short: &[F::Element], long: &[F::Element]) -> Dense<F> {
    let half = long.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (short.split_at(half.min(short.len())), long.split_at(half));
    let (low, high) = (mul(field, a0, b0), mul(field, a1, b1));
    let middle = if a1.is_empty() {
        mul(field, a0, b1)
    } else {
        let sums = mul(field, &add(field, a0.to_vec(), a1), &add(field, b0.to_vec(), b1));
        sub(field, sub(field, sums, &low), &high)
    };
    let mut product = low;
    product.resize(2 * half, Element::ZERO);
    product.extend(high);
    product.resize(short.len() + long.len(), Element::ZERO);
    product[half..].iter_mut().zip(middle).for_each(|(c, added)| *c = field.add(*c, added));
    product
}

/// Turns `a` into its remainder by `b`, followed by the quotient.
fn divide_in_place<F: FiniteField>(field: F, a: &mut [F::Element], b: &[F::Element]) {
    let (&lead, lower) = b.split_last().expect("the divisor is not zero");
    let (degree, steps) = (lower.len(), a.len().saturating_sub(lower.len()));
    let inverse = if lead == Element::ONE { lead } else { field.inverse(lead) };
    if steps.min(degree) <= SHORT {
        for shift in (0..steps).rev() {
            let factor = field.mul(a[shift + degree], inverse);
            a[shift + degree] = factor;
            if factor != Element::ZERO {
                field.add_multiple(&mut a[shift..], field.neg(factor), lower);
            }
        }
        return;
    }
    let backwards = reversed(lower);
    for k in (degree..a.len()).rev() {
        a[k] = field.mul(field.sub(a[k], field.dot(&a[k + 1..], &backwards)), inverse);
    }
    for k in 0..degree {
        a[k] = field.sub(a[k], field.dot(&a[degree..], &backwards[degree - 1 - k..]));
    }
}

/// The quotient and the remainder by a polynomial that is not zero.
pub(crate) fn div_rem<F: FiniteField>(
    field: F,
    a: &[F::Element],
    b: &[F::Element],
) -> (Dense<F>, Dense<F>) {
    let mut rest = a.to_vec();
    divide_in_place(field, &mut rest, b);
    (trimmed(rest.split_off(a.len().min(b.len() - 1))), trimmed(rest))
}

pub(super) fn div<F: FiniteField>(field: F, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
    div_rem(field, a, b).0
}

pub(super) fn rem<F: FiniteField>(field: F, mut a: Dense<F>, b: &[F::Element]) -> Dense<F> {
    divide_in_place(field, &mut a, b);
    a.truncate(b.len() - 1);
    trimmed(a)
}

/// The monic greatest common divisor.
pub(crate) fn gcd<F: FiniteField>(field: F, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
    let (mut a, mut b) = (trimmed(a.to_vec()), trimmed(b.to_vec()));
    while b.len() > 1 {
        a = rem(field, a, &b);
        std::mem::swap(&mut a, &mut b);
    }
    if b.is_empty() { monic(field, a) } else { vec![Element::ONE] }
}

/// The inverse of `a` modulo a polynomial of positive degree, if the two are coprime.
pub(crate) fn inverse_mod<F: FiniteField>(
    field: F,
    a: &[F::Element],
    modulus: &[F::Element],
) -> Option<Dense<F>> {
    let (mut larger, mut smaller) = (modulus.to_vec(), rem(field, a.to_vec(), modulus));
    let (mut previous, mut cofactor) = (Vec::new(), vec![Element::ONE]);
    while smaller.len() > 1 {
        let (quotient, rest) = div_rem(field, &larger, &smaller);
        let next = sub(field, previous, &mul(field, &quotient, &cofactor));
        (larger, smaller, previous, cofactor) = (smaller, rest, cofactor, next);
    }
    scale(field, &mut cofactor, field.inverse(*smaller.first()?));
    Some(cofactor)
}

/// The derivative.
pub(crate) fn derivative<F: FiniteField>(field: F, a: &[F::Element]) -> Dense<F> {
    let integer = |k: u64| field.embed(field.prime_field().reduce(k));
    trimmed(a.iter().zip(0..).skip(1).map(|(&c, k)| field.mul(c, integer(k))).collect())
}

pub(super) fn is_squarefree<F: FiniteField>(field: F, a: &[F::Element]) -> bool {
    gcd(field, a, &derivative(field, a)).len() == 1
}

pub(super) fn evaluate<F: FiniteField>(field: F, a: &[F::Element], x: F::Element) -> F::Element {
    a.iter().rev().fold(Element::ZERO, |value, &c| field.add(field.mul(value, x), c))
}

/// The product of any number of polynomials.
pub(super) fn product<'a, F: FiniteField<Element: 'a>>(
    field: F,
    factors: impl IntoIterator<Item = &'a Dense<F>>,
) -> Dense<F> {
    factors.into_iter().fold(vec![Element::ONE], |product, factor| mul(field, &product, factor))
}

/// The monic polynomial of the shortest linear recurrence, by Berlekamp and Massey.
pub(crate) fn recurrence(sequence: &[u32], field: PrimeField) -> Vec<u32> {
    let (mut current, mut previous) = (vec![1], vec![1]);
    let (mut order, mut gap, mut last_error) = (0, 1, 1);
    for index in 0..sequence.len() {
        let error = field
            .sum_of_products(current.iter().copied().zip(sequence[..=index].iter().rev().copied()));
        if error != 0 {
            let (before, factor) = (current.clone(), field.mul(error, field.inverse(last_error)));
            current.resize(current.len().max(previous.len() + gap), 0);
            for (entry, &old) in current[gap..].iter_mut().zip(&previous) {
                *entry = field.sub(*entry, field.mul(factor, old));
            }
            if 2 * order <= index {
                (order, previous, last_error, gap) = (index + 1 - order, before, error, 0);
            }
        }
        gap += 1;
    }
    current.resize(order + 1, 0);
    current.reverse();
    current
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_undoes_multiplication() {
        let mut random = fastrand::Rng::with_seed(1);
        for p in [2, 7, 2_147_483_647] {
            let field = PrimeField::new(p).unwrap();
            for lengths in [[1, 1, 0], [3, 9, 4], [40, 2, 1], [700, 300, 299], [300, 1300, 50]] {
                let [a, b, c] = lengths
                    .map(|n| (0..n).map(|_| field.random_unit(&mut random)).collect::<Vec<_>>());
                let sum = add(field, mul(field, &a, &b), &c);
                assert_eq!(div_rem(field, &sum, &b), (a, c));
            }
        }
    }
}
