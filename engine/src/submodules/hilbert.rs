//! Monomial submodules and their Hilbert series, dimension and degree.

use std::collections::BTreeMap;
use std::slice::ChunksExact;
use std::sync::OnceLock;

use dashu_int::IBig;

use crate::polynomials::monomial::{degree as total, divides};
use crate::{Error, Poly, Result};

/// A submodule that monomials generate. Its invariants are those of the quotient by it.
#[derive(Clone, Debug)]
pub struct MonomialModule {
    pub(super) variable_count: usize,
    /// The exponents of the minimal generators at each position.
    pub(super) positions: Vec<Vec<Vec<u32>>>,
    /// The codimension and the degree.
    size: OnceLock<(usize, u128)>,
}

/// The monomials that no other divides, by ascending degree.
fn minimal(mut monomials: Vec<&[u32]>) -> Vec<Vec<u32>> {
    monomials.sort_by_cached_key(|monomial| total(monomial));
    let (mut kept, mut supports): (Vec<Vec<u32>>, Vec<u64>) = (Vec::new(), Vec::new());
    for monomial in monomials {
        let support = monomial.iter().fold(0u64, |bits, &e| bits.rotate_left(1) | u64::from(e > 0));
        if !supports.iter().zip(&kept).any(|(bits, g)| bits & !support == 0 && divides(g, monomial))
        {
            kept.push(monomial.to_vec());
            supports.push(support);
        }
    }
    kept
}

impl MonomialModule {
    /// The span of monomials, each a position below `rank` and its exponents.
    pub fn new<'a>(
        variable_count: usize,
        rank: usize,
        monomials: impl IntoIterator<Item = (usize, &'a [u32])>,
    ) -> Self {
        let mut positions = vec![Vec::new(); rank];
        monomials.into_iter().for_each(|(i, exponents)| positions[i].push(exponents));
        Self {
            variable_count,
            positions: positions.into_iter().map(minimal).collect(),
            size: OnceLock::new(),
        }
    }

    /// The span of the leading monomials of some elements, in their first `variable_count` variables.
    pub(crate) fn of_leads(variable_count: usize, rank: usize, elements: &[Poly]) -> Self {
        let leads = elements.iter().filter_map(Poly::lead);
        Self::new(variable_count, rank, leads.map(|t| (t.position, &t.exponents[..variable_count])))
    }

    /// The span of monomials that stand one after another, each as its position and exponents.
    pub(crate) fn of_packed(variable_count: usize, rank: usize, monomials: &[u32]) -> Self {
        let split = monomials.chunks(variable_count + 1).map(|m| (m[0] as usize, &m[1..]));
        Self::new(variable_count, rank, split)
    }

    /// The exponents of the minimal generators at a position.
    pub fn generators(&self, position: usize) -> &[Vec<u32>] {
        &self.positions[position]
    }

    /// The minimal generators, each as its position and exponents.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (usize, &[u32])> {
        self.positions
            .iter()
            .enumerate()
            .flat_map(|(i, ideal)| ideal.iter().map(move |g| (i, &g[..])))
    }

    /// Whether a monomial belongs to this submodule.
    pub fn contains(&self, position: usize, exponents: &[u32]) -> bool {
        self.positions
            .get(position)
            .is_some_and(|ideal| ideal.iter().any(|g| divides(g, exponents)))
    }

    /// Whether a submodule that holds this one has only finitely many monomials more.
    pub(crate) fn has_finite_index_in(&self, larger: &Self) -> bool {
        larger.iter().all(|(position, monomial)| {
            // The variables of which a high power multiplies the monomial into this submodule.
            let mut is_reached = vec![false; self.variable_count];
            for generator in &self.positions[position] {
                let mut higher = (0..monomial.len()).filter(|&v| generator[v] > monomial[v]);
                match (higher.next(), higher.next()) {
                    (None, _) => return true,
                    (Some(variable), None) => is_reached[variable] = true,
                    _ => {}
                }
            }
            !is_reached.contains(&false)
        })
    }

    /// Whether the quotient is zero.
    pub fn is_whole(&self) -> bool {
        self.positions.iter().all(|ideal| ideal.first().is_some_and(|g| total(g) == 0))
    }

    /// The Krull dimension; `None` if the quotient is zero.
    pub fn dimension(&self) -> Option<usize> {
        self.variable_count.checked_sub(self.size().0)
    }

    /// The degree, or multiplicity. In dimension 0 it counts the monomials outside.
    /// `u128::MAX` stands for any degree that does not fit.
    pub fn degree(&self) -> u128 {
        self.size().1
    }

    /// The degree, or an error if it does not fit.
    pub(crate) fn checked_degree(&self) -> Result<u128> {
        Some(self.degree()).filter(|&degree| degree < u128::MAX).ok_or_else(Error::too_large)
    }

    fn size(&self) -> (usize, u128) {
        *self.size.get_or_init(|| {
            let (mut codimension, mut degree) = (usize::MAX, 0u128);
            for ideal in &self.positions {
                split(ideal, &mut |_, coprime| {
                    if coprime.len() < codimension {
                        (codimension, degree) = (coprime.len(), 0);
                    }
                    if coprime.len() == codimension {
                        let degrees = coprime.map(|monomial| u128::from(total(monomial)));
                        degree = degree.saturating_add(degrees.fold(1, u128::saturating_mul));
                    }
                });
            }
            (codimension, degree)
        })
    }

    /// The numerator of the Hilbert series over ∏(1 − t^weight), as exponent → coefficient.
    /// `shifts` has the degrees of the first positions; the others have degree 0.
    pub fn hilbert_numerator(&self, weights: &[i64], shifts: &[i64]) -> BTreeMap<i128, IBig> {
        let degree = |monomial: &[u32]| -> i128 {
            monomial.iter().zip(weights).map(|(&e, &w)| i128::from(e) * i128::from(w)).sum()
        };
        // Many pieces have generators of the same degrees, and share one product.
        let mut pieces: BTreeMap<Vec<i128>, BTreeMap<i128, u64>> = BTreeMap::new();
        for (position, ideal) in self.positions.iter().enumerate() {
            let shift = i128::from(shifts.get(position).copied().unwrap_or(0));
            split(ideal, &mut |factor, coprime| {
                let mut degrees: Vec<i128> = coprime.map(degree).collect();
                degrees.sort_unstable();
                *pieces.entry(degrees).or_default().entry(shift + degree(factor)).or_default() += 1;
            });
        }
        let mut numerator: BTreeMap<i128, IBig> = BTreeMap::new();
        for (degrees, factors) in pieces {
            let mut product: BTreeMap<i128, IBig> =
                factors.into_iter().map(|(exponent, count)| (exponent, count.into())).collect();
            for degree in degrees {
                for (exponent, coefficient) in product.clone() {
                    *product.entry(exponent + degree).or_default() -= coefficient;
                }
            }
            product.into_iter().for_each(|(e, c)| *numerator.entry(e).or_default() += c);
        }
        numerator.retain(|_, coefficient| !coefficient.is_zero());
        numerator
    }

    /// The monomials outside, as position and exponents, up to a total degree.
    pub fn standard_monomials(&self, max_degree: u64) -> Vec<(usize, Vec<u32>)> {
        let one = |position| (position, vec![0; self.variable_count]);
        let mut found: Vec<_> = (0..self.positions.len()).map(one).collect();
        found.retain(|(position, exponents)| !self.contains(*position, exponents));
        let mut next = 0;
        while let Some((position, exponents)) =
            found.get(next).filter(|m| total(&m.1) < max_degree).cloned()
        {
            for variable in exponents.iter().rposition(|&e| e > 0).unwrap_or(0)..self.variable_count
            {
                let mut multiple = exponents.clone();
                multiple[variable] += 1;
                if !self.contains(position, &multiple) {
                    found.push((position, multiple));
                }
            }
            next += 1;
        }
        found
    }
}

/// Bigatti's pivot algorithm (1997): S/I is S/(I + p) beside p·S/(I : p). `leaf` gets each piece,
/// as a monomial factor and an ideal whose generators are pairwise coprime. Monomials stand one
/// after another, as a block of memory for each would take most of the time.
fn split(ideal: &[Vec<u32>], leaf: &mut impl FnMut(&[u32], ChunksExact<'_, u32>)) {
    let count = ideal.first().map_or(1, Vec::len);
    if ideal.first().is_some_and(|generator| total(generator) == 0) {
        return;
    }
    let mut pending = vec![(vec![0; count], ideal.concat())];
    let (mut occurrences, mut exponents) = (vec![0u32; count], Vec::new());
    while let Some((mut factor, mut ideal)) = pending.pop() {
        occurrences.fill(0);
        for generator in ideal.chunks_exact(count) {
            occurrences.iter_mut().zip(generator).for_each(|(n, &e)| *n += u32::from(e > 0));
        }
        let generators = ideal.chunks_exact(count);
        let Some((&most, variable)) = occurrences.iter().zip(0..).max().filter(|m| *m.0 > 1) else {
            if generators.clone().next().is_none_or(|generator| total(generator) > 0) {
                leaf(&factor, generators);
            }
            continue;
        };
        if most as usize == generators.len() {
            // The whole common factor is the pivot, so that a long one costs one step.
            let lowest = |v: usize| generators.clone().map(|g| g[v]).min().unwrap_or(0);
            let common: Vec<u32> = (0..count).map(lowest).collect();
            leaf(&factor, common.chunks_exact(count));
            ideal.iter_mut().zip(common.iter().cycle()).for_each(|(e, taken)| *e -= taken);
            factor.iter_mut().zip(&common).for_each(|(exponent, taken)| *exponent += taken);
            pending.push((factor, ideal));
            continue;
        }
        let is_mixed = |g: &&[u32]| g[variable] > 0 && total(g) > u64::from(g[variable]);
        exponents.clear();
        exponents.extend(generators.clone().filter(is_mixed).map(|generator| generator[variable]));
        let middle = exponents.len() / 2;
        let exponent = *exponents.select_nth_unstable(middle).1;
        let mut sum = Vec::with_capacity(ideal.len());
        generators.filter(|g| g[variable] < exponent).for_each(|g| sum.extend_from_slice(g));
        sum.extend((0..count).map(|v| if v == variable { exponent } else { 0 }));
        pending.push((factor.clone(), sum));
        factor[variable] += exponent;
        pending.push((factor, quotient(&mut ideal, count, (variable, exponent))));
    }
}

/// The minimal generators of the quotient by a power of a variable. The given ones are spoilt.
fn quotient(ideal: &mut [u32], count: usize, (variable, exponent): (usize, u32)) -> Vec<u32> {
    let mut quotient = Vec::with_capacity(ideal.len());
    let mut generators: Vec<&mut [u32]> = ideal.chunks_exact_mut(count).collect();
    generators.sort_by_key(|generator| generator[variable]);
    let split = generators.partition_point(|generator| generator[variable] <= exponent);
    let (lowered, higher) = generators.split_at_mut(split);
    // Once the variable is gone, a generator can only be divided by one that had more of it.
    for level in lowered.chunk_by_mut(|a, b| a[variable] == b[variable]).rev() {
        let earlier = quotient.len();
        for generator in level {
            generator[variable] = 0;
            if !quotient[..earlier].chunks_exact(count).any(|other| divides(other, generator)) {
                quotient.extend_from_slice(generator);
            }
        }
    }
    for generator in higher {
        generator[variable] -= exponent;
        quotient.extend_from_slice(generator);
    }
    quotient
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_counts_the_monomials_outside() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..200 {
            let monomials: Vec<Vec<u32>> =
                (0..random.usize(..7)).map(|_| (0..3).map(|_| random.u32(..4)).collect()).collect();
            let module = MonomialModule::new(3, 1, monomials.iter().map(|m| (0, &m[..])));
            let mut series = vec![0i64; 13];
            module.standard_monomials(12).iter().for_each(|(_, m)| series[total(m) as usize] += 1);
            for _ in 0..3 {
                (1..13).rev().for_each(|d| series[d] -= series[d - 1]);
            }
            let expected =
                (0..).zip(series).filter(|term| term.1 != 0).map(|(d, c)| (d, IBig::from(c)));
            assert_eq!(module.hilbert_numerator(&[1, 1, 1], &[]), expected.collect());
        }
    }

    #[test]
    fn dimension_and_degree_come_from_the_largest_pieces() {
        let module =
            MonomialModule::new(3, 2, [(0, &[2, 1, 0][..]), (0, &[3, 0, 1]), (1, &[0, 0, 5])]);
        assert_eq!((module.dimension(), module.degree()), (Some(2), 7));
        assert_eq!(MonomialModule::new(2, 1, [(0, &[0, 0][..])]).dimension(), None);
    }
}
