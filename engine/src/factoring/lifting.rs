//! Lifts factors from one variable to many over a finite field, a variable at a time.
//!
//! As in Zippel's interpolation, the monomials found so far are taken to be all. The variables that
//! they are in run through a geometric progression, each step gives a problem in two variables, and
//! Vandermonde systems give the coefficients (Chen and Monagan). Each factor is taken primitive and
//! scaled to agree with what is known of it, so no leading coefficient has to be found beforehand.
//! A result is a candidate: the caller divides by it.

use std::ops::Range;

use fastrand::Rng;

use super::bivariate::{self, Bivariate};
use super::dense::{self, Dense};
use super::finite_field::{Element, FiniteField};
use super::sparse::Sparse;

/// How many progressions to try for one that tells the monomials apart.
const PROGRESSIONS: usize = 24;

/// The monic factors of `f`, primitive in the main variable, that are multiples of `images` at
/// `point`. The images are coprime to each other and to what remains of the image of `f`. The
/// terms of `f` may repeat, or be out of order.
pub(super) fn lift_factors<F: FiniteField>(
    field: F,
    f: Sparse<F::Element>,
    point: &[F::Element],
    images: &[Dense<F>],
    random: &mut Rng,
) -> Option<Vec<Sparse<F::Element>>> {
    let mut stages = vec![f];
    while let Some(f) = stages.last().filter(|f| f.width > 1) {
        stages.push(f.evaluate_last(field, point[f.width - 1]));
    }
    let mut factors: Vec<_> = images.iter().map(|image| Sparse::from_dense(image)).collect();
    for f in stages.iter().rev().skip(1) {
        factors = add_variable(field, f, point[f.width - 1], &factors, random)?;
    }
    Some(factors.into_iter().map(|factor| factor.monic(field)).collect())
}

/// The factors of `f` that become `known` when its last variable is `anchor`.
fn add_variable<F: FiniteField>(
    field: F,
    f: &Sparse<F::Element>,
    anchor: F::Element,
    known: &[Sparse<F::Element>],
    random: &mut Rng,
) -> Option<Vec<Sparse<F::Element>>> {
    let middle = f.width - 2;
    let (ratios, mut skeletons) = (0..PROGRESSIONS).find_map(|_| {
        let ratios: Dense<F> = (0..middle).map(|_| field.random_unit(random)).collect();
        let skeletons = known.iter().map(|factor| Skeleton::new(field, factor, &ratios));
        let skeletons: Vec<_> = skeletons.collect::<Option<_>>()?;
        Some((ratios, skeletons))
    })?;
    // One more image than is needed shows a monomial that was missed, before it can multiply.
    let unknowns = skeletons.iter().flat_map(|skeleton| &skeleton.rows).map(Range::len).max()?;
    let mut progression = Progression::new(field, f, &ratios, true);
    for _ in 0..unknowns + usize::from(middle > 0) {
        let mut image = progression.advance();
        bivariate::shift(field, &mut image, anchor);
        let expected: Vec<_> =
            skeletons.iter_mut().map(|s| bivariate::column(&s.progression.advance(), 0)).collect();
        let factors = split_image(field, image, &expected)?;
        for (skeleton, mut factor) in skeletons.iter_mut().zip(factors) {
            bivariate::shift(field, &mut factor, field.neg(anchor));
            skeleton.images.push(factor);
        }
    }
    skeletons.iter().map(|skeleton| skeleton.interpolate(field)).collect()
}

/// The factors of `f` that equal `expected` at y = 0.
fn split_image<F: FiniteField>(
    field: F,
    f: Bivariate<F>,
    expected: &[Dense<F>],
) -> Option<Vec<Bivariate<F>>> {
    let whole = bivariate::column(&f, 0);
    if expected.iter().chain([&whole]).any(|image| image.last() == Some(&Element::ZERO)) {
        return None;
    }
    let (rest, remainder) = dense::div_rem(field, &whole, &dense::product(field, expected));
    if !remainder.is_empty() {
        return None;
    }
    let all = expected.iter().cloned().chain(Some(rest).filter(|rest| rest.len() > 1));
    let images: Vec<_> = all.map(|image| dense::monic(field, image)).collect();
    let mut factors = bivariate::true_factors(field, f, &images)?;
    factors.truncate(expected.len());
    for (factor, image) in factors.iter_mut().zip(expected) {
        let scale = field.mul(*image.last()?, field.inverse(*factor.last()?.first()?));
        factor.iter_mut().for_each(|row| dense::scale(field, row, scale));
    }
    Some(factors)
}

/// The images of a polynomial with the variables after the first at the powers of some ratios.
struct Progression<F: FiniteField> {
    field: F,
    /// The numbers of powers of the first variable, and of the last if it is kept.
    shape: (usize, usize),
    /// For each term: where it falls in the image, its value now, and what a step multiplies it by.
    slots: Vec<usize>,
    values: Dense<F>,
    steps: Dense<F>,
}

impl<F: FiniteField> Progression<F> {
    fn new(field: F, f: &Sparse<F::Element>, ratios: &[F::Element], keeps_last: bool) -> Self {
        let last = |exponents: &[u32]| if keeps_last { exponents[f.width - 1] as usize } else { 0 };
        let columns = f.terms().map(|(exponents, _)| last(exponents)).max().unwrap_or(0) + 1;
        Self {
            field,
            shape: (f.degree_in(0) + 1, columns),
            slots: f.terms().map(|(e, _)| e[0] as usize * columns + last(e)).collect(),
            values: f.coefficients.clone(),
            steps: f.terms().map(|(e, _)| field.monomial_at(&e[1..], ratios)).collect(),
        }
    }

    fn advance(&mut self) -> Bivariate<F> {
        let (field, (rows, columns)) = (self.field, self.shape);
        let mut image = vec![Element::ZERO; rows * columns];
        for ((value, &step), &slot) in self.values.iter_mut().zip(&self.steps).zip(&self.slots) {
            *value = field.mul(*value, step);
            image[slot] = field.add(image[slot], *value);
        }
        image.chunks(columns).map(|row| dense::trimmed(row.to_vec())).collect()
    }
}

/// The monomials of a factor, and its images with the new variable.
struct Skeleton<'a, F: FiniteField> {
    known: &'a Sparse<F::Element>,
    progression: Progression<F>,
    /// The terms with each power of the main variable.
    rows: Vec<Range<usize>>,
    images: Vec<Bivariate<F>>,
}

impl<'a, F: FiniteField> Skeleton<'a, F> {
    /// `None` if the ratios do not tell the monomials of a row apart.
    fn new(field: F, known: &'a Sparse<F::Element>, ratios: &[F::Element]) -> Option<Self> {
        let progression = Progression::new(field, known, ratios, false);
        let start = |power: usize| progression.slots.partition_point(|&slot| slot < power);
        let rows: Vec<_> = (0..progression.shape.0).map(|i| start(i)..start(i + 1)).collect();
        let distinct = rows.iter().all(|row| {
            let mut steps = progression.steps[row.clone()].to_vec();
            steps.sort_unstable();
            steps.windows(2).all(|pair| pair[0] != pair[1])
        });
        distinct.then_some(Self { known, progression, rows, images: Vec::new() })
    }

    fn interpolate(&self, field: F) -> Option<Sparse<F::Element>> {
        let width = self.known.width;
        let mut factor = Sparse::new(width + 1);
        for (power, row) in self.rows.iter().enumerate() {
            let samples: Vec<_> =
                self.images.iter().take(row.len() + 1).map(|image| image[power].clone()).collect();
            let sequences: Vec<_> = (0..=bivariate::degree_in_y(&samples))
                .map(|exponent| (exponent as u32, bivariate::column(&samples, exponent)))
                .filter(|(_, sequence)| sequence.iter().any(|&c| c != Element::ZERO))
                .collect();
            let linear = |&step: &F::Element| vec![field.neg(step), Element::ONE];
            let linears: Vec<_> = self.progression.steps[row.clone()].iter().map(linear).collect();
            let recurrence = dense::product(field, &linears);
            let breaks = |sequence: &Dense<F>| field.dot(&recurrence, sequence) != Element::ZERO;
            if samples.len() > row.len() && sequences.iter().any(|(_, sequence)| breaks(sequence)) {
                return None;
            }
            for (term, linear) in row.clone().zip(&linears) {
                let (step, others) =
                    (self.progression.steps[term], dense::div(field, &recurrence, linear));
                let scale = field.inverse(field.mul(step, dense::evaluate(field, &others, step)));
                let exponents = &self.known.exponents[term * width..][..width];
                for (exponent, sequence) in &sequences {
                    let c = field.mul(scale, field.dot(&others, sequence));
                    if c != Element::ZERO {
                        factor.push(exponents.iter().copied().chain([*exponent]), c);
                    }
                }
            }
        }
        Some(factor)
    }
}
