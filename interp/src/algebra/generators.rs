//! The generators of an ideal or module, in their order, with what is known of them.

use std::cell::OnceCell;

use itertools::Itertools;
use lasker_engine::Submodule;
use rustc_hash::FxHashSet;

use super::{BaseRing, Element, checked_binomial, checked_size};
use crate::error::Outcome;

#[derive(Clone)]
pub(crate) struct Generators {
    /// Zeros count. Empty only if they are made [`Self::without_columns`].
    pub items: Vec<Element>,
    /// 1 for an ideal.
    pub rank: usize,
    /// The attribute `isSB`, which a script may set at will.
    pub is_standard: bool,
    /// The attribute `isHomog`: the degrees of the basis vectors.
    pub weights: Option<Vec<i64>>,
    /// Their span with the relations of the ring, if the engine has its Gröbner basis at hand.
    /// The cell is empty while the items themselves are the only copy of that basis.
    pub(super) computed: Option<OnceCell<Submodule>>,
}

/// A complex of free modules.
#[derive(Clone)]
pub(crate) struct Resolution {
    /// The columns of each map; never empty.
    pub maps: Vec<Generators>,
    /// Whether the first is an ideal.
    pub of_ideal: bool,
    pub is_minimal: bool,
}

impl Generators {
    /// The rank is raised if an item needs it.
    pub(crate) fn new(ring: &BaseRing, mut items: Vec<Element>, rank: usize) -> Self {
        if items.is_empty() {
            items.push(ring.zero());
        }
        let rank = items.iter().map(Element::rank).fold(rank, usize::max);
        Self { items, rank, is_standard: false, weights: None, computed: None }
    }

    /// What a matrix without columns spans.
    pub(crate) fn without_columns(rank: usize) -> Self {
        Self { items: Vec::new(), rank, is_standard: false, weights: None, computed: None }
    }

    /// The same, marked as a standard basis.
    pub(crate) fn standard(self) -> Self {
        Self { is_standard: true, ..self }
    }

    /// Drops what was known, before a change of the items or the rank.
    pub(crate) fn forget(&mut self) {
        (self.is_standard, self.weights, self.computed) = (false, None, None);
    }

    pub(crate) fn nonzero(&self) -> impl Iterator<Item = &Element> {
        self.items.iter().filter(|item| !item.is_zero())
    }

    pub(crate) fn try_map(&self, map: impl FnMut(&Element) -> Outcome<Element>) -> Outcome<Self> {
        let items: Vec<Element> = self.items.iter().map(map).try_collect()?;
        let rank = items.iter().map(Element::rank).fold(self.rank, usize::max);
        Ok(Self { items, rank, is_standard: false, weights: None, computed: None })
    }

    /// These and then those of `other`.
    pub(crate) fn joined(&self, other: &Self) -> Self {
        let (items, rank) = ([&self.items[..], &other.items].concat(), self.rank.max(other.rank));
        Self { items, rank, is_standard: false, weights: None, computed: None }
    }

    /// Each of these times each of `other`. One of the two holds polynomials.
    pub(crate) fn products(&self, ring: &BaseRing, other: &Self) -> Outcome<Self> {
        checked_size(self.items.len().saturating_mul(other.items.len()))?;
        let products =
            self.items.iter().cartesian_product(&other.items).map(|(a, b)| ring.mul(a, b));
        Ok(Self::new(ring, products.try_collect()?, self.rank.max(other.rank)))
    }

    /// Drops zeros and multiples of earlier generators.
    pub(crate) fn compacted(self, ring: &BaseRing) -> Outcome<Self> {
        let (mut seen, mut kept) = (FxHashSet::default(), Vec::new());
        for item in self.items.into_iter().filter(|item| !item.is_zero()) {
            if seen.insert(ring.normalized(&item)?) {
                kept.push(item);
            }
        }
        Ok(Self::new(ring, kept, self.rank))
    }

    pub(crate) fn power(&self, ring: &BaseRing, exponent: usize) -> Outcome<Self> {
        let factors: &[&Element] = &self.nonzero().collect_vec();
        if factors.is_empty() {
            return Ok(Self::new(ring, Vec::new(), 1));
        }
        checked_binomial((factors.len() + exponent).saturating_sub(1), exponent)?;
        // Each product remembers its last factor, so that it goes on with that one or a later one.
        let mut products = vec![(ring.one(), 0)];
        for _ in 0..exponent {
            let longer = products.iter().flat_map(|(product, last)| {
                (*last..factors.len())
                    .map(move |next| Ok((ring.mul(product, factors[next])?, next)))
            });
            products = longer.collect::<Outcome<_>>()?;
        }
        Ok(Self::new(ring, products.into_iter().map(|(product, _)| product).unique().collect(), 1))
    }

    /// The degree of each leading term, given those of the basis vectors. That of zero is 0.
    pub(crate) fn degrees(&self, ring: &BaseRing, shifts: &[i64]) -> Vec<i64> {
        let degree = |item| {
            ring.lead_monomial(item)
                .map_or(0, |m| m.degree(&ring.weights) + shifts.get(m.position).unwrap_or(&0))
        };
        self.items.iter().map(degree).collect()
    }

    /// Degrees of the basis vectors, the least of them 0, under which every generator is homogeneous.
    pub(crate) fn homogeneous_weights(&self, ring: &BaseRing, weights: &[i64]) -> Option<Vec<i64>> {
        // Two terms of one generator fix the difference between the degrees of their positions. This
        // is a union-find: for each position, another one and by how much that one's degree is lower.
        let mut links: Vec<(usize, i64)> = (0..self.rank).map(|position| (position, 0)).collect();
        let root = |links: &[(usize, i64)], mut position: usize| {
            let mut offset = 0_i64;
            while links[position].0 != position {
                (position, offset) = (links[position].0, offset.wrapping_add(links[position].1));
            }
            (position, offset)
        };
        for item in self.items.iter().chain(&ring.quotient) {
            for (a, b) in ring.monomials(item).tuple_windows() {
                let ((first, i), (second, j)) =
                    (root(&links, a.position), root(&links, b.position));
                let gap = i
                    .wrapping_add(a.degree(weights))
                    .wrapping_sub(j.wrapping_add(b.degree(weights)));
                if first != second {
                    links[second] = (first, gap);
                } else if gap != 0 {
                    return None;
                }
            }
        }
        let placed = (0..self.rank).map(|position| root(&links, position)).collect_vec();
        let least = placed.iter().copied().into_grouping_map().min();
        Some(placed.iter().map(|(root, offset)| offset.wrapping_sub(least[root])).collect())
    }
}
