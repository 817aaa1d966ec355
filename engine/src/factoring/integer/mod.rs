//! Factoring in one variable over the integers: factor modulo a prime, lift, and find by lattice
//! reduction which of the lifted factors belong together (van Hoeij).

mod hensel;
mod knapsack;
mod lattice;

use dashu_base::{BitTest, DivRem, Gcd, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use self::hensel::Lifting;
use self::knapsack::Knapsack;
use super::dense;
use super::partition::PossibleDegrees;
use crate::PrimeField;

/// How many primes to compare.
const PRIMES: usize = 3;

/// The residue of least absolute value.
pub(super) fn symmetric(value: IBig, modulus: &IBig) -> IBig {
    let is_short = |value: &IBig| value.bit_len() + 1 < modulus.bit_len();
    if is_short(&value) {
        return value;
    }
    let residue = IBig::from(value.rem_euclid(modulus));
    if !is_short(&residue) && &residue << 1 > *modulus { residue - modulus } else { residue }
}

pub(super) fn reduce(field: PrimeField, f: &[IBig]) -> Vec<u32> {
    dense::trimmed(f.iter().map(|c| field.reduce_integer(c)).collect())
}

fn primitive_part(f: Vec<IBig>) -> Vec<IBig> {
    let nonzero = f.iter().filter(|c| !c.is_zero());
    let content = nonzero.fold(UBig::ZERO, |content, c| content.gcd(c.unsigned_abs()));
    f.into_iter().map(|c| c / &content).collect()
}

/// The primitive irreducible factors of a squarefree polynomial of positive degree.
pub(super) fn factor_squarefree(f: Vec<IBig>) -> Vec<Vec<IBig>> {
    let f = primitive_part(f);
    if f[0].is_zero() && f.len() > 2 {
        let mut factors = factor_squarefree(f[1..].to_vec());
        factors.push(vec![IBig::ZERO, IBig::ONE]);
        return factors;
    }
    let mut possible = PossibleDegrees::new(f.len() - 1);
    let patterns = (f.len() as u32 + 256..).filter_map(PrimeField::new).filter_map(|field| {
        let image = Some(reduce(field, &f)).filter(|image| image.len() == f.len())?;
        Some((dense::factor_degrees(field, &image)?, field))
    });
    let mut counts = Vec::new();
    for (degrees, field) in patterns.take(PRIMES) {
        possible.restrict(&degrees);
        if possible.prove_irreducible() {
            return vec![f];
        }
        counts.push((degrees.len(), field));
    }
    let (_, field) = counts.into_iter().min_by_key(|&(count, _)| count).expect("primes abound");
    recombine(&f, Lifting::new(&f, field), &possible)
}

fn recombine(f: &[IBig], mut lifting: Lifting, possible: &PossibleDegrees) -> Vec<Vec<IBig>> {
    let mut knapsack = Knapsack::new(f, lifting.factors.len());
    let height = f.iter().map(BitTest::bit_len).max().unwrap_or(0);
    let mut bits = knapsack.starting_bits().max(height / 2 + f[f.len() - 1].bit_len());
    loop {
        lifting.raise_to(bits);
        let attempt = |classes: &[Vec<usize>]| divide(f, &lifting, classes, possible);
        if let Some(factors) = knapsack.solve(&lifting, attempt) {
            return factors;
        }
        bits = 2 * lifting.modulus.bit_len();
    }
}

/// The factors of `f`, if each class of lifted factors gives one.
fn divide(
    f: &[IBig],
    lifting: &Lifting,
    classes: &[Vec<usize>],
    possible: &PossibleDegrees,
) -> Option<Vec<Vec<IBig>>> {
    let degree = |class: &[usize]| class.iter().map(|&i| lifting.factors[i].len() - 1).sum();
    if !classes.iter().all(|class| possible.allows(degree(class))) {
        return None;
    }
    let mut classes = classes.to_vec();
    classes.sort_by_key(|class| degree(class));
    classes.pop();
    let (mut factors, mut rest) = (Vec::new(), f.to_vec());
    for class in classes {
        let lead = vec![rest.last()?.clone()];
        let multiple = class
            .iter()
            .fold(lead, |product, &i| hensel::mul(&product, &lifting.factors[i], &lifting.modulus));
        let factor = primitive_part(multiple);
        rest = div_exact(rest, &factor)?;
        factors.push(factor);
    }
    factors.push(rest);
    Some(factors)
}

fn div_exact(mut a: Vec<IBig>, b: &[IBig]) -> Option<Vec<IBig>> {
    let (lead, lower) = b.split_last()?;
    // The constant terms refute most wrong candidates at once.
    if b[0].is_zero() || !(&a[0] % &b[0]).is_zero() {
        return None;
    }
    for shift in (0..a.len().checked_sub(lower.len())?).rev() {
        let (factor, rest) = (&a[shift + lower.len()]).div_rem(lead);
        if !rest.is_zero() {
            return None;
        }
        a[shift..].iter_mut().zip(lower).for_each(|(entry, c)| *entry -= &factor * c);
        a[shift + lower.len()] = factor;
    }
    let quotient = a.split_off(lower.len());
    a.iter().all(IBig::is_zero).then_some(quotient)
}
