//! Splits a polynomial into irreducibles, by the cheapest step that applies.

use std::collections::BTreeMap;

use super::compression::Compression;
use super::gcd::{content, gcd, quotient};
use super::separable::{self, Separable};
use super::support::{self, Deflation, Line};
use crate::Poly;

/// Above this degree it pays to factor a polynomial in powers of the variables as such first.
const DEFLATED_DEGREE: u32 = 8;

/// Primitive irreducible polynomials with their multiplicities.
pub(super) type Parts = Vec<(Poly, u32)>;

/// The parts of a polynomial that is not zero.
pub(super) fn parts(f: &Poly) -> Parts {
    let lowest = f.lowest_exponents();
    let mut parts = split(support::divide_monomial(f, &lowest).primitive());
    let powers = lowest.into_iter().enumerate().filter(|&(_, exponent)| exponent > 0);
    parts.extend(powers.map(|(variable, exponent)| (f.ring().variable(variable), exponent)));
    parts
}

/// The parts of a primitive polynomial without monomial factors.
fn split(f: Poly) -> Parts {
    if f.len() == 1 {
        return Vec::new();
    }
    let degrees = f.degrees();
    if support::is_indecomposable(&f, &degrees) {
        return vec![(f, 1)];
    }
    let mut variables: Vec<usize> = (0..degrees.len()).filter(|&v| degrees[v] > 0).collect();
    let p = f.ring().field().characteristic();
    let is_inseparable = |v: usize| f.terms().all(|term| term.exponents[v].is_multiple_of(p));
    variables.sort_by_cached_key(|&v| (is_inseparable(v), degrees[v]));
    let main = variables[0];
    if is_inseparable(main) {
        let root = support::map_each_exponent(&f, |_, exponent| exponent / p);
        return split_each(vec![(root, p)]);
    }
    if variables.len() > 1 {
        let content = content(&[&f], main);
        if !content.is_constant() {
            return split_each(vec![(quotient(&f, &content), 1), (content, 1)]);
        }
        if degrees[main] == 1 {
            return vec![(f, 1)];
        }
        if let Some(line) = Line::through(&f) {
            return restored(split(line.apply(&f)), |part| line.restore(part, f.ring()));
        }
    }
    if degrees[main] > DEFLATED_DEGREE
        && let Some(deflation) = Deflation::of(&[&f])
        && let parts = split(deflation.apply(&f))
        && !matches!(parts[..], [(_, 1)])
    {
        return split_each(restored(parts, |part| deflation.inflate(part)));
    }
    if separable::images_prove_irreducible(&f, main) {
        return vec![(f, 1)];
    }
    if variables.len() > 1
        && let Some(compression) = Compression::of(&[&f], &degrees)
        && let pieces = parts(&compression.apply(&f))
        && !matches!(pieces[..], [(_, 1)])
    {
        return common_factors(restored(pieces, |piece| compression.restore(piece)));
    }
    if f.is_homogeneous() {
        let last = variables[variables.len() - 1];
        let parts = split(f.dehomogenized(last).primitive());
        return restored(parts, |part| support::homogenize(part, last));
    }
    let repeated = gcd(&f, &f.derivative(main));
    if !repeated.is_constant() {
        return split_each(by_multiplicity(&f, repeated));
    }
    Separable::new(&f, variables).factors().into_iter().map(|factor| (factor, 1)).collect()
}

fn split_each(parts: Parts) -> Parts {
    let refine = |(part, outer): (Poly, u32)| {
        split(part).into_iter().map(move |(factor, inner)| (factor, inner * outer))
    };
    parts.into_iter().flat_map(refine).collect()
}

/// The irreducible factors of pieces that need not be coprime.
fn common_factors(pieces: Parts) -> Parts {
    let mut factors = BTreeMap::new();
    for (factor, multiplicity) in split_each(pieces) {
        *factors.entry(factor).or_insert(0) += multiplicity;
    }
    factors.into_iter().collect()
}

fn restored(parts: Parts, restore: impl Fn(&Poly) -> Poly) -> Parts {
    parts.into_iter().map(|(part, multiplicity)| (restore(&part), multiplicity)).collect()
}

/// Musser's algorithm, from the gcd with a derivative. In characteristic p the last part holds
/// the factors whose powers have no derivative.
fn by_multiplicity(f: &Poly, mut repeated: Poly) -> Parts {
    let mut parts = Vec::new();
    let mut present = quotient(f, &repeated);
    let mut multiplicity = 1;
    while !present.is_constant() {
        if let Some(rest) = repeated.div_exact(&present) {
            repeated = rest;
        } else {
            let remaining = gcd(&present, &repeated);
            parts.push((quotient(&present, &remaining), multiplicity));
            repeated = quotient(&repeated, &remaining);
            present = remaining;
        }
        multiplicity += 1;
    }
    parts.push((repeated, 1));
    parts
}
