//! A primitive element for the function field of a prime P.
//!
//! Away from the leading coefficients, S/P is free over K[u] of some rank d. If on a linear subspace
//! of the u an element has an irreducible equation of degree d, then so has it over K(u), by Gauss's
//! lemma. By Hilbert's irreducibility theorem a point will do over the rationals, and mostly a line
//! over a finite field. That keeps the equation small.

use std::collections::VecDeque;

use fastrand::Rng;

use super::{flagged, free_variables};
use crate::{Poly, Result, Scalar, Submodule};

/// Tries on subspaces of one dimension.
const ATTEMPTS: u32 = 12;
/// An inseparable extension may have no primitive element. Over a prime field some set of variables
/// is separating, and exchanges lead there.
const MAX_SETS: usize = 40;
const EXCHANGE_EFFORT: u64 = 4_000_000;
/// Above this characteristic Singular factors nothing, so that the equation must have one variable.
const LARGE_CHARACTERISTIC: u32 = 1 << 29;

/// An element with an irreducible equation of full degree, on a linear subspace of the free variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PrimitiveElement {
    /// Linear polynomials in the free variables, at whose zeros no leading coefficient vanishes.
    pub subspace: Vec<Poly>,
    /// The element.
    pub element: Poly,
    /// Its equation there. The first variable that is not free stands for the element.
    pub equation: Poly,
}

/// Free variables for a prime, with a primitive element if the rank over them is not 1.
pub(super) fn search(prime: &Submodule) -> Result<(Vec<bool>, Option<PrimitiveElement>)> {
    let mut seen = free_variables::cheapest(prime)?;
    let mut pending = VecDeque::from(seen.clone());
    for _ in 0..MAX_SETS {
        let Some(free) = pending.pop_front() else { break };
        let cover = Cover::new(prime, &free)?;
        if cover.rank == 1 {
            return Ok((free, None));
        }
        if let Some(found) = cover.primitive_element()? {
            return Ok((free, Some(found)));
        }
        let mut near = free_variables::exchanges(&free);
        near.retain(|set| !seen.contains(set));
        pending.extend(free_variables::within(prime, &near, EXCHANGE_EFFORT)?);
        seen.extend(near);
    }
    Ok((seen.swap_remove(0), None))
}

/// The irreducible equation of a primitive element over the field of these free variables, and the
/// variable that stands for the element in it.
pub(crate) fn generic_equation(prime: &Submodule, free: &[bool]) -> Result<Option<(Poly, usize)>> {
    let (cover, mut random) = (Cover::new(prime, free)?, Rng::with_seed(0));
    for attempt in 0..ATTEMPTS {
        if let Some(found) = cover.attempt(cover.free.len(), attempt, &mut random)? {
            return Ok(Some((found.equation, cover.bound[0])));
        }
    }
    Ok(None)
}

/// The variety of a prime over the space of its free variables.
struct Cover<'a> {
    prime: &'a Submodule,
    free: Vec<usize>,
    bound: Vec<usize>,
    /// The bound variables that no element of the basis solves for.
    unsolved: Vec<usize>,
    rank: u128,
    denominators: Vec<Poly>,
}

impl<'a> Cover<'a> {
    fn new(prime: &'a Submodule, free: &[bool]) -> Result<Self> {
        let fibre = prime.generic_fibre(free)?;
        let is_unsolved = |index: &usize| {
            let mut unit = vec![0; fibre.bound.len()];
            unit[*index] = 1;
            !fibre.leads.contains(0, &unit)
        };
        let rank = fibre.leads.degree();
        let denominators = if rank == 1 { Vec::new() } else { fibre.denominators() };
        Ok(Self {
            prime,
            free: flagged(free),
            unsolved: (0..fibre.bound.len()).filter(is_unsolved).map(|i| fibre.bound[i]).collect(),
            rank,
            denominators: denominators.iter().map(|h| h.to_ring(prime.ring())).collect(),
            bound: fibre.bound,
        })
    }

    fn primitive_element(&self) -> Result<Option<PrimitiveElement>> {
        let characteristic = self.prime.ring().field().characteristic();
        let mut random = Rng::with_seed(0);
        for dimension in 0..=self.free.len() {
            let attempts = match (dimension, characteristic) {
                _ if self.free.is_empty() => 8 * ATTEMPTS,
                // At most one point in `rank` has an irreducible fibre over a finite field.
                (0, LARGE_CHARACTERISTIC..) => ATTEMPTS * self.rank.min(100) as u32,
                (0, 1..) => 0,
                _ => ATTEMPTS,
            };
            for attempt in 0..attempts {
                if let Some(found) = self.attempt(dimension, attempt, &mut random)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// On a random subspace, for which the last free variables are coordinates.
    fn attempt(
        &self,
        dimension: usize,
        attempt: u32,
        random: &mut Rng,
    ) -> Result<Option<PrimitiveElement>> {
        let ring = self.prime.ring();
        let (fixed, kept) = self.free.split_at(self.free.len() - dimension);
        let width = 3 + 2 * i64::from(attempt);
        let mut number = || ring.constant(ring.field().integer(random.i64(-width..=width)));
        let mut images: Vec<Poly> = (0..ring.variable_count()).map(|v| ring.variable(v)).collect();
        for &variable in fixed {
            let constant = number();
            images[variable] =
                kept.iter().fold(constant, |sum, &v| &sum + &(&number() * &ring.variable(v)));
        }
        for denominator in &self.denominators {
            if denominator.compose(ring, &images)?.is_zero() {
                return Ok(None);
            }
        }
        let cut = self.prime.basis()?.iter().map(|g| g.compose(ring, &images));
        let cut = Submodule::ideal(ring, cut.collect::<Result<Vec<_>>>()?);
        let element = self.element(attempt, kept, random);
        let subspace = fixed.iter().map(|&v| &ring.variable(v) - &images[v]).collect();
        let equation = self.equation(&cut, &element)?;
        Ok(equation.map(|equation| PrimitiveElement { subspace, element, equation }))
    }

    /// A variable at first, then linear forms, and at last higher terms, which small fields need.
    fn element(&self, attempt: u32, kept: &[usize], random: &mut Rng) -> Poly {
        let ring = self.prime.ring();
        if let [.., last] = self.unsolved[..]
            && (attempt == 0 || self.unsolved.len() == 1)
        {
            return ring.variable(last);
        }
        let variables = [&self.unsolved, kept].concat();
        let width = 1 + i64::from(attempt);
        let mut terms = Vec::new();
        for further_factors in 0..=attempt / 6 {
            for &variable in &self.unsolved {
                let mut exponents = vec![0; ring.variable_count()];
                exponents[variable] = 1;
                for _ in 0..further_factors {
                    exponents[variables[random.usize(..variables.len())]] += 1;
                }
                let coefficient: Scalar = ring.field().integer(random.i64(-width..=width + 1));
                terms.push(ring.term(coefficient, 0, &exponents));
            }
        }
        ring.sum(&terms)
    }

    /// The equation of an element modulo an ideal, if that is irreducible of full degree.
    fn equation(&self, cut: &Submodule, element: &Poly) -> Result<Option<Poly>> {
        let (ring, count) = (cut.ring(), cut.ring().variable_count());
        let larger = ring.standard(count + 1);
        let graph =
            cut.to_ring(&larger).with([&larger.variable(count) - &element.to_ring(&larger)]);
        let is_full = |f: &Poly| u128::from(f.degree_in(count)) == self.rank;
        let equations = graph.eliminate(&self.bound)?.generators();
        let equation = equations.into_iter().find(is_full);
        let places: Vec<usize> = (0..count).chain([self.bound[0]]).collect();
        Ok(equation
            .filter(|f| f.distinct_factors().iter().any(is_full))
            .map(|f| f.primitive().embedded(ring, &places)))
    }
}
