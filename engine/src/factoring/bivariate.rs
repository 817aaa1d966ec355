//! Polynomials in x and y over a finite field: which factors at y = 0 belong to true factors, and
//! what those are. Factors that lie in F[y] are ignored throughout.

use super::dense::{self, Dense};
use super::finite_field::{Element, FiniteField};
use super::partition::classes_of_columns;

/// For each power of x, a polynomial in y.
pub(super) type Bivariate<F> = Vec<Dense<F>>;

/// Replaces y by y + `offset`.
pub(super) fn shift<F: FiniteField>(field: F, f: &mut Bivariate<F>, offset: F::Element) {
    let mut before = Vec::new();
    for row in f {
        for start in (1..row.len()).rev() {
            row[start..].clone_into(&mut before);
            field.add_multiple(&mut row[start - 1..], offset, &before);
        }
    }
}

/// The coefficient of y^`power`, which may end in zeros.
pub(super) fn column<E: Element>(f: &[Vec<E>], power: usize) -> Vec<E> {
    f.iter().map(|row| row.get(power).copied().unwrap_or(E::ZERO)).collect()
}

pub(super) fn degree_in_y<E>(f: &[Vec<E>]) -> usize {
    f.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
}

fn primitive_part<F: FiniteField>(field: F, f: Bivariate<F>) -> Bivariate<F> {
    let shortest = f.iter().filter(|row| !row.is_empty()).min_by_key(|row| row.len());
    let mut content = shortest.cloned().unwrap_or_default();
    for row in &f {
        if content.len() <= 1 {
            break;
        }
        content = dense::gcd(field, row, &content);
    }
    if content.len() <= 1 {
        return f;
    }
    f.iter().map(|row| dense::div(field, row, &content)).collect()
}

/// The primitive factors of `f` that are multiples of `images` at y = 0, if there are any.
/// The images are monic, with the product that `f` has at y = 0, where it keeps its degree.
pub(super) fn true_factors<F: FiniteField>(
    field: F,
    f: Bivariate<F>,
    images: &[Dense<F>],
) -> Option<Vec<Bivariate<F>>> {
    let f = primitive_part(field, f);
    let (precision, lead) = (degree_in_y(&f) + 1, f.last()?);
    let clear_denominators = |series: Bivariate<F>| {
        let rows = series.iter().map(|row| dense::mul_truncated(field, row, lead, precision));
        primitive_part(field, rows.collect())
    };
    let lifted = lift(field, &f, images, precision)?;
    let factors: Vec<_> = lifted.into_iter().map(clear_denominators).collect();
    // With the right leading coefficient the product is f modulo y^precision; with a degree below
    // the precision it is f.
    let leads = dense::product(field, factors.iter().filter_map(|factor| factor.last()));
    let degree: usize = factors.iter().map(|factor| degree_in_y(factor)).sum();
    (degree < precision && dense::monic(field, leads) == dense::monic(field, lead.clone()))
        .then_some(factors)
}

/// Multiplies together those of the coprime `images` that belong to the same factor of `f`.
///
/// Sums of the logarithmic derivatives f·Fᵢ'/Fᵢ have a low degree in y just if they come from true
/// factors, once the precision suffices (Belabas, van Hoeij, Klüners and Steel).
pub(super) fn recombine<F: FiniteField>(
    field: F,
    f: &Bivariate<F>,
    images: &[Dense<F>],
) -> Option<Vec<Dense<F>>> {
    let unit =
        |i| (0..images.len()).map(move |j| if i == j { Element::ONE } else { Element::ZERO });
    let mut solutions: Vec<Dense<F>> = (0..images.len()).map(|i| unit(i).collect()).collect();
    let (mut checked, mut margin) = (degree_in_y(f) + 1, 2);
    let mut refuted = 0;
    loop {
        let classes = classes_of_columns(&solutions, images.len());
        if classes.len() == solutions.len() && classes.len() != refuted {
            let merge =
                |class: &Vec<usize>| dense::product(field, class.iter().map(|&i| &images[i]));
            let merged: Vec<_> = classes.iter().map(merge).collect();
            if merged.len() == 1 || true_factors(field, f.clone(), &merged).is_some() {
                return Some(merged);
            }
            refuted = classes.len();
        }
        let precision = checked + margin;
        let lifted = lift(field, f, images, precision)?;
        let derivatives: Vec<_> = lifted
            .iter()
            .map(|factor| logarithmic_derivative(field, f, factor, precision))
            .collect();
        for power in checked..precision {
            let columns: Vec<_> = derivatives.iter().map(|d| column(d, power)).collect();
            for row in 0..f.len() - 1 {
                impose(field, &mut solutions, &column(&columns, row));
            }
        }
        (checked, margin) = (precision, precision);
    }
}

/// Cuts the span of `solutions` down to what is orthogonal to `equation`.
fn impose<F: FiniteField>(field: F, solutions: &mut Vec<Dense<F>>, equation: &[F::Element]) {
    let violates = |solution: &Dense<F>| field.dot(solution, equation) != Element::ZERO;
    let Some(index) = solutions.iter().position(violates) else { return };
    let pivot = solutions.swap_remove(index);
    let scale = field.neg(field.inverse(field.dot(&pivot, equation)));
    for solution in solutions {
        let factor = field.mul(scale, field.dot(solution, equation));
        field.add_multiple(solution, factor, &pivot);
    }
}

/// (f / factor) · ∂factor/∂x modulo y^`precision`, for a monic factor.
fn logarithmic_derivative<F: FiniteField>(
    field: F,
    f: &Bivariate<F>,
    factor: &Bivariate<F>,
    precision: usize,
) -> Bivariate<F> {
    let degree = factor.len() - 1;
    let (mut rest, mut result) = (f.clone(), vec![vec![Element::ZERO; precision]; f.len() - 1]);
    for shift in (0..f.len() - degree).rev() {
        let quotient = std::mem::take(&mut rest[shift + degree]);
        for (power, row) in factor.iter().enumerate() {
            let product = dense::mul_truncated(field, &quotient, row, precision);
            if power > 0 {
                let exponent = field.embed(field.prime_field().reduce(power as u64));
                field.add_multiple(&mut result[shift + power - 1], exponent, &product);
            }
            rest[shift + power] =
                dense::sub(field, std::mem::take(&mut rest[shift + power]), &product);
        }
    }
    result
}

/// Hensel's lemma, a power of y at a time: the monic Fᵢ with these images and f = lead · ∏ Fᵢ
/// modulo y^`precision`. `None` unless the images are coprime.
fn lift<F: FiniteField>(
    field: F,
    f: &Bivariate<F>,
    images: &[Dense<F>],
    precision: usize,
) -> Option<Vec<Bivariate<F>>> {
    let series = |start: &[F::Element]| {
        let mut padded = start.to_vec();
        padded.resize(precision, Element::ZERO);
        padded
    };
    // The factors run backwards in y, so that a coefficient of a product is a dot product.
    let mut backwards: Vec<Bivariate<F>> = Vec::new();
    let mut prefixes = vec![vec![series(f.last()?)]];
    let mut prefix_images = vec![column(&prefixes[0], 0)];
    let mut inverses = Vec::new();
    for (i, image) in images.iter().enumerate() {
        let cofactor = dense::div(field, &column(f, 0), image);
        inverses.push(dense::inverse_mod(field, &cofactor, image)?);
        backwards.push(image.iter().map(|&c| series(&[c]).into_iter().rev().collect()).collect());
        let product = dense::mul(field, &prefix_images[i], image);
        prefixes.push(product.iter().map(|&c| series(&[c])).collect());
        prefix_images.push(product);
    }
    for k in 1..precision {
        for (i, factor) in backwards.iter().enumerate() {
            let (done, next) = prefixes.split_at_mut(i + 1);
            for (a, row) in done[i].iter().enumerate() {
                for (b, other) in factor.iter().enumerate() {
                    let is_lead = b + 1 == factor.len();
                    let sum = if is_lead {
                        row[k]
                    } else {
                        field.dot(&row[1..], &other[precision - k..])
                    };
                    next[0][a + b][k] = field.add(next[0][a + b][k], sum);
                }
            }
        }
        let error = dense::sub(field, column(f, k), &column(&prefixes[images.len()], k));
        if error.is_empty() {
            continue;
        }
        let mut change = Vec::new();
        for (i, image) in images.iter().enumerate() {
            let reduced = dense::rem(field, error.clone(), image);
            let correction = dense::rem(field, dense::mul(field, &reduced, &inverses[i]), image);
            for (row, &c) in backwards[i].iter_mut().zip(&correction) {
                row[precision - 1 - k] = c;
            }
            let own = dense::mul(field, &prefix_images[i], &correction);
            change = dense::add(field, own, &dense::mul(field, &change, image));
            for (row, &c) in prefixes[i + 1].iter_mut().zip(&change) {
                row[k] = field.add(row[k], c);
            }
        }
    }
    let forwards = |row: Dense<F>| dense::trimmed(row.into_iter().rev().collect());
    Some(backwards.into_iter().map(|factor| factor.into_iter().map(forwards).collect()).collect())
}
