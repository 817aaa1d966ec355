//! Schreyer's free resolution (1980). The syzygies that come from the S-pairs of a Gröbner basis
//! are again a Gröbner basis, under the ordering that compares m·eᵢ by the leading monomial of
//! its image. So after the first basis, all that is needed is division.
//!
//! The term m·eᵢ is stored multiplied by the monomial that eᵢ leads to in F₀. Schreyer's ordering
//! is then an ordinary one, and the divisions of one level are one matrix of F4.

use std::cmp::Reverse;

use super::{Degrees, ModuleMap};
use crate::groebner::Problem;
use crate::polynomials::monomial;
use crate::{MonomialOrder, Poly, PolyBuilder, Result, Ring, Scalar, Submodule, Term};

/// One map of the resolution.
pub(super) struct Level {
    /// The images of the basis vectors: a monic Gröbner basis, in stored form.
    columns: Vec<Poly>,
    /// What the terms at each position of the target are multiplied by.
    factors: Vec<Vec<u32>>,
    /// The degree in F₀ of the position that each position of the target leads to.
    degrees: Degrees,
    pub(super) is_graded: bool,
}

impl Level {
    /// The map onto a Gröbner basis of the submodule.
    pub(super) fn first(submodule: &Submodule) -> Result<Self> {
        let (ring, rank) = (submodule.ring(), submodule.rank());
        let fitting = Degrees::fitting(ring, rank, &submodule.generators());
        let is_graded = fitting.is_some();
        let degrees = fitting.unwrap_or_else(|| Degrees::plain(ring, rank));
        let ordered = submodule.to_ring(&ring.with_order(degrees.order()));
        let columns = ordered.basis()?.iter().map(Poly::monic).collect();
        let factors = vec![vec![0; ring.variable_count()]; rank];
        Ok(Self { columns, factors, degrees, is_graded }.sorted())
    }

    /// Each level loses one more variable from its leading monomials, which bounds the length by
    /// Hilbert's theorem. Graded input is cut to that length anyway, and is smaller by degree.
    fn sorted(mut self) -> Self {
        self.columns.sort_by_cached_key(|column| {
            let lead = column.term(0);
            let degree = if self.is_graded { self.degrees.of(lead) } else { 0 };
            (lead.position, degree, lead.exponents.iter().rev().copied().collect::<Vec<_>>())
        });
        self
    }

    pub(super) fn len(&self) -> usize {
        self.columns.len()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.columns.is_empty()
    }

    /// The map onto the syzygies of this one.
    pub(super) fn next(&self, ring: &Ring) -> Result<Self> {
        let leads: Vec<Term<'_>> = self.columns.iter().map(|column| column.term(0)).collect();
        let weights = self.degrees.weights.clone();
        let shifts: Vec<i64> =
            leads.iter().map(|lead| self.degrees.shifts[lead.position]).collect();
        let split = self.factors.len();
        let both = Degrees { weights, shifts: [&self.degrees.shifts[..], &shifts].concat() };
        let target_first = MonomialOrder::new().shifted_weights([], vec![1; split]);
        let sum = ring.with_order(target_first.followed_by(&both.order()));
        // Dividing by (gᵢ, eᵢ) records the quotients in the second part.
        let with_record = |(index, column): (usize, &Poly)| {
            &column.to_ring(&sum) + &sum.term(Scalar::ONE, split + index, leads[index].exponents)
        };
        let graph: Vec<Poly> = self.columns.iter().enumerate().map(with_record).collect();
        let mut pairs = Vec::new();
        for (index, lead) in leads.iter().enumerate() {
            for (partner, lcm) in minimal_partners(&leads[..index], *lead) {
                let half = |i: usize| {
                    let exponents = &difference(&lcm, leads[i].exponents);
                    graph[i].mul_term(Term { coefficient: &Scalar::ONE, position: 0, exponents })
                };
                pairs.push(&half(index)? - &half(partner)?);
            }
        }
        let degrees = Degrees { shifts, ..both };
        let source = ring.with_order(degrees.order());
        let remainders = Problem::new(&sum, &[&graph], &pairs).normal_forms()?;
        let record =
            |syzygy: &Poly| syzygy.map_positions(|i| i.checked_sub(split)).to_ring(&source);
        let columns = remainders.iter().map(record).collect();
        let factors = leads.iter().map(|lead| lead.exponents.to_vec()).collect();
        Ok(Self { columns, factors, degrees, is_graded: self.is_graded }.sorted())
    }

    /// The matrix, out of its stored form.
    pub(super) fn map(&self, ring: &Ring) -> ModuleMap {
        let column = |stored: &Poly| {
            let mut column = PolyBuilder::new(ring);
            for Term { coefficient, position, exponents } in stored.terms() {
                let exponents = difference(exponents, &self.factors[position]);
                column.push(coefficient.clone(), position, &exponents);
            }
            column.finish()
        };
        ModuleMap::new(ring, self.factors.len(), self.columns.iter().map(column))
    }
}

fn difference(multiple: &[u32], divisor: &[u32]) -> Vec<u32> {
    multiple.iter().zip(divisor).map(|(a, b)| a - b).collect()
}

/// The earlier leading monomials whose lcm with `lead` no other such lcm divides, with that lcm.
fn minimal_partners(earlier: &[Term<'_>], lead: Term<'_>) -> Vec<(usize, Vec<u32>)> {
    let peers = earlier.iter().enumerate().rev().take_while(|(_, t)| t.position == lead.position);
    let mut candidates: Vec<_> = peers
        .map(|(index, other)| (index, monomial::lcm(other.exponents, lead.exponents)))
        .collect();
    candidates.sort_by_cached_key(|(index, lcm)| (monomial::degree(lcm), Reverse(*index)));
    let mut partners: Vec<(usize, Vec<u32>)> = Vec::new();
    for (index, lcm) in candidates {
        if !partners.iter().any(|(_, kept)| monomial::divides(kept, &lcm)) {
            partners.push((index, lcm));
        }
    }
    partners
}
