//! The gcd of sparse polynomials in many variables, from images in one.
//!
//! Each variable x becomes x·tʷ, with weights that leave one operand a single term of the highest
//! degree in t. Then so has the gcd, and its monic images need no other scaling. The weights also
//! spread its terms over many powers of t, each of which is interpolated by Ben-Or and Tiwari's
//! method: along a geometric progression a coefficient follows a recurrence, whose roots are the
//! values of its monomials. A shifted progression then gives away the exponents of a few variables.

use std::cell::OnceCell;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::dense;
use super::finite_field::FiniteField;
use super::reconstruction::reconstruct;
use super::sparse::Sparse;
use crate::{Field, Poly, PrimeField, Scalar};

/// Random values in a smaller field collide too often.
const SMALLEST_PRIME: u32 = 1 << 14;
const WEIGHT_TRIES: usize = 16;
/// Beyond this degree in t the images are too costly.
const HIGHEST_DEGREE: u64 = 1024;
/// A gcd that needs more images is dense, and lifting a variable at a time is faster.
const MOST_IMAGES: usize = 100;
/// Discrete logarithms are sought below the square of this.
const BABY_STEPS: usize = 512;

/// The gcd of primitive polynomials without monomial factors, in which these variables occur.
/// `None` if the method does not suit them, or was unlucky.
pub(super) fn gcd(operands: [&Poly; 2], variables: &[usize]) -> Option<Poly> {
    let random = &mut Rng::with_seed(0);
    let field = operands[0].ring().field();
    if (1..SMALLEST_PRIME).contains(&field.characteristic()) {
        return None;
    }
    let spread = (0..WEIGHT_TRIES).find_map(|_| Spread::new(operands, variables, random))?;
    match field {
        Field::Rationals => {
            let image = |field, random: &mut Rng| Some(vec![spread.image(field, random)?]);
            reconstruct(spread.operands[0], random, image, |found| spread.verify(&found[0]))
        }
        Field::Prime(field) => {
            spread.verify(&spread.image(field, random)?.map(|&c| Some(Scalar::from(c)))?)
        }
    }
}

/// The operands under weights for which the first has a single highest term.
struct Spread<'a> {
    operands: [&'a Poly; 2],
    variables: &'a [usize],
    /// One for each variable of the ring.
    weights: Vec<u32>,
    /// The power of t at each term, above the lowest.
    powers: [Vec<usize>; 2],
    /// The degree in t of the first image of the gcd, which the true one does not exceed.
    degree: OnceCell<usize>,
}

/// The terms of both operands at one point of a progression.
type Values = [Vec<u32>; 2];

/// A term of the wanted polynomial, divided by its highest.
struct FoundTerm {
    power: usize,
    coefficient: u32,
    /// A linear form that picks the term out of a sequence of coefficients, and gives 1 for it.
    selector: Vec<u32>,
    exponents: Vec<i64>,
}

impl<'a> Spread<'a> {
    fn new(mut operands: [&'a Poly; 2], variables: &'a [usize], random: &mut Rng) -> Option<Self> {
        let degree = operands[0].degree().max(operands[1].degree());
        let terms = operands[0].len().min(operands[1].len()) as u64;
        let heaviest = (4 * terms.isqrt() / degree).max(3).min(HIGHEST_DEGREE / degree) as u32;
        if heaviest < 2 {
            return None;
        }
        let count = operands[0].ring().variable_count();
        let weights: Vec<u32> = (0..count).map(|_| random.u32(1..=heaviest)).collect();
        let mut powers = operands.map(|f| {
            let weighed = |exponents: &[u32]| -> u32 {
                exponents.iter().zip(&weights).map(|(exponent, weight)| exponent * weight).sum()
            };
            let degrees: Vec<u32> = f.terms().map(|term| weighed(term.exponents)).collect();
            let lowest = degrees.iter().copied().min().unwrap_or(0);
            degrees.into_iter().map(|degree| (degree - lowest) as usize).collect::<Vec<_>>()
        });
        let first = powers.iter().position(|powers| {
            let highest = powers.iter().max();
            powers.iter().filter(|&power| Some(power) == highest).count() == 1
        })?;
        operands.swap(0, first);
        powers.swap(0, first);
        Some(Self { operands, variables, weights, powers, degree: OnceCell::new() })
    }

    /// Whether the cofactor in the first operand is interpolated: it has the lower degree, and so
    /// tends to have fewer terms than the gcd.
    fn wants_cofactor(&self) -> bool {
        let whole = self.powers[0].iter().max().copied();
        self.degree.get().map(|degree| 2 * degree) > whole
    }

    /// A common divisor with the full degree in t can only lack a monomial, and so is the gcd.
    fn verify(&self, candidate: &Sparse<Scalar>) -> Option<Poly> {
        let [a, b] = self.operands;
        let candidate = candidate.to_poly(a.ring(), self.variables);
        if self.wants_cofactor() {
            let divisor = a.div_exact(&candidate)?;
            return b.div_exact(&divisor).map(|_| divisor.primitive());
        }
        let divides = |f: &Poly| candidate.is_constant() || f.div_exact(&candidate).is_some();
        (divides(a) && divides(b)).then_some(candidate)
    }

    /// The wanted polynomial modulo a prime, with the full degree in t.
    fn image(&self, field: PrimeField, random: &mut Rng) -> Option<Sparse<u32>> {
        let residues = |f: &Poly| -> Option<Vec<u32>> {
            f.coefficients.iter().map(|c| c.residue(field)).collect()
        };
        let start = [residues(self.operands[0])?, residues(self.operands[1])?];
        let steps = self.monomial_values(field, random);
        let mut terms = self.find_terms(field, start.clone(), &steps)?;
        let logarithms = Logarithms::new(field, random);
        let (bounds, mut rest) = (self.operands[0].degrees(), self.variables);
        while terms.len() > 1 && !rest.is_empty() {
            // An exponent minus that of the highest term is one digit of the logarithm.
            let (mut digits, mut range) = (Vec::new(), 1);
            while let Some(&variable) = rest.first()
                && let radix = 2 * bounds[variable] as usize + 1
                && range * radix <= logarithms.range
            {
                digits.push((variable, range, radix));
                (range, rest) = (range * radix, &rest[1..]);
            }
            digits.first()?;
            let mut values = start.clone();
            for (values, f) in values.iter_mut().zip(self.operands) {
                for (value, term) in values.iter_mut().zip(f.terms()) {
                    let placed =
                        digits.iter().map(|&(v, place, _)| term.exponents[v] as usize * place);
                    *value = field.mul(*value, logarithms.power(placed.sum()));
                }
            }
            let count = terms.iter().map(|term| term.selector.len()).max()?;
            let images = (0..count).map(|_| self.advance(field, &mut values, &steps));
            let images: Vec<_> = images.collect::<Option<_>>()?;
            for term in &mut terms {
                let ratio = field.dot(&term.selector, &coefficients_at(&images, term.power));
                let logarithm = logarithms.of(field.mul(ratio, logarithms.power(range / 2)))?;
                for &(variable, place, radix) in &digits {
                    term.exponents[variable] =
                        (logarithm / place % radix) as i64 - radix as i64 / 2;
                }
            }
        }
        self.assemble(terms)
    }

    /// The values of the monomials at a random point.
    fn monomial_values(&self, field: PrimeField, random: &mut Rng) -> Values {
        let point: Vec<u32> = self.weights.iter().map(|_| field.random_unit(random)).collect();
        self.operands.map(|f| {
            let (degrees, mut values) = (f.degrees(), vec![1; f.len()]);
            for &variable in self.variables {
                let powers = powers_of(field, point[variable], degrees[variable] as usize + 1);
                for (value, term) in values.iter_mut().zip(f.terms()) {
                    *value = field.mul(*value, powers[term.exponents[variable] as usize]);
                }
            }
            values
        })
    }

    /// Steps to the next point, and gives the monic image of the wanted polynomial there.
    fn advance(&self, field: PrimeField, values: &mut Values, steps: &Values) -> Option<Vec<u32>> {
        let [a, b] = [0, 1].map(|side| {
            let powers = &self.powers[side];
            let mut sums = vec![0u64; powers.iter().max().map_or(0, |highest| highest + 1)];
            for ((value, &step), &power) in values[side].iter_mut().zip(&steps[side]).zip(powers) {
                *value = field.mul(*value, step);
                sums[power] += u64::from(*value);
            }
            sums.into_iter().map(|sum| field.reduce(sum)).collect::<Vec<_>>()
        });
        if a.first() == Some(&0) || a.last() == Some(&0) {
            return None;
        }
        let divisor = dense::gcd(field, &a, &b);
        if *self.degree.get_or_init(|| divisor.len() - 1) != divisor.len() - 1 {
            return None;
        }
        if !self.wants_cofactor() {
            return Some(divisor);
        }
        Some(dense::monic(field, dense::div(field, &a, &divisor)))
    }

    /// Takes images until the recurrence of each coefficient is seen, with one image to spare.
    fn find_terms(
        &self,
        field: PrimeField,
        mut values: Values,
        steps: &Values,
    ) -> Option<Vec<FoundTerm>> {
        let mut images = vec![self.advance(field, &mut values, steps)?];
        let highest = images[0].len() - 1;
        let exponents = vec![0; self.weights.len()];
        let lead = FoundTerm { power: highest, coefficient: 1, selector: vec![1], exponents };
        let (mut open, mut recurrences): (Vec<usize>, _) = ((0..highest).collect(), Vec::new());
        while !open.is_empty() {
            if images.len() > MOST_IMAGES {
                return None;
            }
            for _ in 0..2 + images.len() / 8 {
                images.push(self.advance(field, &mut values, steps)?);
            }
            open.retain(|&power| {
                let recurrence = dense::recurrence(&coefficients_at(&images, power), field);
                let is_seen = 2 * (recurrence.len() - 1) < images.len();
                recurrences.extend(is_seen.then_some((power, recurrence)));
                !is_seen
            });
        }
        let mut terms = Vec::new();
        for (power, recurrence) in recurrences {
            if !dense::is_squarefree(field, &recurrence) {
                return None;
            }
            let sequence = coefficients_at(&images, power);
            for linear in dense::factor_squarefree(field, &recurrence) {
                let root = (linear.len() == 2).then(|| field.neg(linear[0]))?;
                let mut selector = dense::div(field, &recurrence, &linear);
                let picked =
                    Some(field.dot(&selector, &sequence)).filter(|&c| c != 0 && root != 0)?;
                let at_root = field.mul(root, dense::evaluate(field, &selector, root));
                dense::scale(field, &mut selector, field.inverse(picked));
                let coefficient = field.mul(picked, field.inverse(at_root));
                terms.push(FoundTerm {
                    power,
                    coefficient,
                    selector,
                    exponents: lead.exponents.clone(),
                });
            }
        }
        terms.push(lead);
        Some(terms)
    }

    /// The sum of the terms without a monomial factor, if each has the power of t that it came at.
    fn assemble(&self, mut terms: Vec<FoundTerm>) -> Option<Sparse<u32>> {
        let highest = terms.last()?.power as i64;
        let fits = |term: &FoundTerm| {
            let weighed = term.exponents.iter().zip(&self.weights).map(|(e, &w)| e * i64::from(w));
            highest + weighed.sum::<i64>() == term.power as i64
        };
        terms.sort_by(|a, b| a.exponents.cmp(&b.exponents));
        let is_sound = terms.iter().all(fits)
            && terms.iter().any(|term| term.power == 0)
            && terms.windows(2).all(|pair| pair[0].exponents != pair[1].exponents);
        let lowest = |&v: &usize| terms.iter().map(|term| term.exponents[v]).min().unwrap_or(0);
        let lowest: Vec<i64> = self.variables.iter().map(lowest).collect();
        let mut sum = Sparse::new(self.variables.len());
        for term in &terms {
            let raised =
                self.variables.iter().zip(&lowest).map(|(&v, low)| term.exponents[v] - low);
            sum.push(raised.map(|exponent| exponent as u32), term.coefficient);
        }
        is_sound.then_some(sum)
    }
}

fn coefficients_at(images: &[Vec<u32>], power: usize) -> Vec<u32> {
    images.iter().map(|image| image[power]).collect()
}

fn powers_of(field: PrimeField, base: u32, count: usize) -> Vec<u32> {
    std::iter::successors(Some(1), |&power| Some(field.mul(power, base))).take(count).collect()
}

/// Small powers of a random residue and their logarithms, by Shanks's baby and giant steps.
struct Logarithms {
    field: PrimeField,
    /// Well below the order of most residues.
    range: usize,
    babies: Vec<u32>,
    giants: Vec<u32>,
    exponents: FxHashMap<u32, usize>,
    step_back: u32,
}

impl Logarithms {
    fn new(field: PrimeField, random: &mut Rng) -> Self {
        let (base, range) = (field.random_unit(random), field.modulus() as usize / 16);
        let (babies, giant) =
            (powers_of(field, base, BABY_STEPS), field.pow(base, BABY_STEPS as u64));
        Self {
            field,
            range: range.min(BABY_STEPS * BABY_STEPS),
            exponents: babies.iter().copied().zip(0..).collect(),
            babies,
            giants: powers_of(field, giant, BABY_STEPS),
            step_back: field.inverse(giant),
        }
    }

    fn power(&self, exponent: usize) -> u32 {
        let giant = self
            .giants
            .get(exponent / BABY_STEPS)
            .copied()
            .unwrap_or_else(|| self.field.pow(self.giants[1], (exponent / BABY_STEPS) as u64));
        self.field.mul(giant, self.babies[exponent % BABY_STEPS])
    }

    fn of(&self, power: u32) -> Option<usize> {
        let rests =
            std::iter::successors(Some(power), |&x| Some(self.field.mul(x, self.step_back)));
        let mut rests = (0..self.range).step_by(BABY_STEPS).zip(rests);
        rests.find_map(|(giant, rest)| Some(giant + self.exponents.get(&rest)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;

    #[test]
    fn a_planted_divisor_comes_back() {
        let mut random = Rng::with_seed(2);
        let variables: Vec<usize> = (0..7).collect();
        for round in 0..24 {
            let ring = Ring::of([0, 32003, 2_147_483_647][round % 3], "a,b,c,d,e,f,g");
            let mut sparse = |count: usize| {
                let mut term = |_| {
                    let exponents = [(); 7].map(|()| random.u32(..6).saturating_sub(2));
                    ring.term(ring.field().integer(random.i64(..) >> (round * 2)), 0, &exponents)
                };
                &ring.sum(&(0..count).map(&mut term).collect::<Vec<_>>()) + &ring.one()
            };
            let [divisor, left, right] = [[0, 9, 9], [9, 20, 9], [20, 3, 4], [9, 0, 9]][round % 4]
                .map(|count| sparse(count).primitive());
            let found = gcd([&(&divisor * &left), &(&divisor * &right)], &variables);
            assert_eq!(found, Some(divisor), "round {round}");
        }
    }
}
