//! Primary components from powers of the generators of a prime P.
//!
//! Let P be a minimal prime of C/A, and J an ideal of powers of all its generators. The hull Q of
//! A + J·F is primary to P, and C ∩ Q equals A there exactly when C/A keeps its length in F/Q. High
//! enough powers do that, by the lemma of Artin and Rees. Low ones give a far smaller component, so
//! each generator in turn gets the lowest power that keeps the length.

use fastrand::Rng;

use super::view::{View, finite_field};
use crate::submodules::Chart;
use crate::{Poly, Result, Submodule};

/// The slices that must agree on a length hold this many random bits for each variable.
const BITS: u32 = 56;
/// In a smaller field too many slices are special to trust their lengths.
const SMALLEST_TRUSTED_FIELD: u32 = 1 << 14;
/// In a smaller field too many slices are special even to try one.
const SMALLEST_SLICED_FIELD: u32 = 100;

/// From this exponent on, the powers of even the simplest prime are costly.
const HIGH_EXPONENT: u32 = 4;
/// A basis is long with more terms than this behind its leading ones.
const LONG_TAILS: usize = 150;
/// Powers whose sum with the submodule takes at most this effort need not be lowered to save time.
const CHEAP_EFFORT: u64 = 30_000;
/// For the sake of reading they still are, at a prime with so few generators and a small length.
const FEW_GENERATORS: usize = 4;
const SMALL_LENGTH: u128 = 8;
/// The same power of all generators is tried while it leaves at most this length.
const UNIFORM_LENGTH: u64 = 256;

/// Exponents to try: every small one, then in growing steps.
fn exponents() -> impl Iterator<Item = u32> {
    std::iter::successors(Some(1u32), |m| Some(m.saturating_add((m / 2).max(1))))
}

fn raised(generators: &[Poly], exponent: u32) -> Result<Vec<Poly>> {
    generators.iter().map(|generator| generator.pow(exponent)).collect()
}

fn is_long(submodule: &Submodule) -> Result<bool> {
    Ok(submodule.basis()?.iter().map(|g| g.len() - 1).sum::<usize>() > LONG_TAILS)
}

/// The length at `prime` of the quotient by an ideal of which it is a minimal prime. It is at most
/// `bound`.
pub(super) fn multiplicity(prime: &Submodule, ideal: &Submodule, bound: u128) -> Result<u128> {
    let mut random = Rng::with_seed(prime.ring().seed_for(prime.basis()?));
    if let Some(slice) = View::slice(prime, &mut random)?
        && slice.shows_smooth(ideal)?
    {
        return Ok(1);
    }
    let (generators, p) = (needed_generators(prime)?, finite_field(prime)?.characteristic());
    // By Nakayama's lemma the length is reached when higher powers change nothing.
    let on = |view: &View| {
        let is_finite = ideal.dimension()? == Some(0);
        let ideal = if is_finite { view.submodule(ideal)? } else { view.spanned(ideal) };
        let (generators, mut length) = (view.images(&generators), 1);
        for m in exponents().skip(1) {
            let next = view.length(&ideal.with(raised(&generators, m)?))?;
            if next <= length || next >= bound {
                return Ok(next);
            }
            length = next;
        }
        unreachable!("the exponents do not end")
    };
    if p >= SMALLEST_TRUSTED_FIELD && (is_long(prime)? || is_long(ideal)?) {
        let sample = |_| View::slice(prime, &mut random)?.as_ref().map(on).transpose();
        let lengths = (0..BITS.div_ceil(p.ilog2())).map(sample).collect::<Result<Vec<_>>>()?;
        if let Some(length) = lengths[0].filter(|_| lengths.iter().all(|it| *it == lengths[0])) {
            return Ok(length);
        }
    }
    on(&View::whole(prime, Chart::choose(prime, ideal)?)?)
}

/// What a component at a minimal prime of C/A must keep.
pub(super) struct Demand<'a> {
    pub(super) prime: &'a Submodule,
    pub(super) submodule: &'a Submodule,
    /// Elements of C that generate C/A at the prime. `None` if C is the whole free module.
    pub(super) elements: Option<Vec<&'a Poly>>,
    /// The length of C/A at the prime.
    pub(super) length: u128,
    /// Whether C/A has no other minimal prime.
    pub(super) is_alone: bool,
}

impl Demand<'_> {
    /// A Q ⊇ A that is primary to the prime, and for which C ∩ Q equals A there.
    pub(super) fn component(&self) -> Result<Submodule> {
        let (generators, chart) =
            (needed_generators(self.prime)?, Chart::choose(self.prime, self.submodule)?);
        let whole = View::whole(self.prime, chart)?;
        let search = Search::new(self, &whole, &generators);
        if !is_long(self.prime)?
            && let Some(exponents) = search.cheap_exponents()?
        {
            return self.hull(chart, &generators, &exponents);
        }
        // A slice only steers the search, and what it leads to is checked. So one is enough, and
        // it need not follow the seed, which must not change the answer.
        if finite_field(self.prime)?.characteristic() >= SMALLEST_SLICED_FIELD
            && let Some(slice) = View::slice(self.prime, &mut Rng::with_seed(0))?
            && let Some(exponents) = Search::new(self, &slice, &generators).exponents()?
        {
            let component = self.hull(chart, &generators, &exponents)?;
            if self.is_met_by(&component)? {
                return Ok(component);
            }
        }
        self.hull(chart, &generators, &search.exponents()?.expect("high powers keep the length"))
    }

    fn hull(&self, chart: Chart, generators: &[Poly], exponents: &[u32]) -> Result<Submodule> {
        let _span = tracing::debug_span!("hull", ?exponents).entered();
        let powers = generators.iter().zip(exponents).map(|(g, &m)| chart.restrict(g).pow(m));
        let sum =
            chart.section(self.submodule).with_multiples(&powers.collect::<Result<Vec<_>>>()?);
        chart.closure(sum.hull()?)
    }

    fn is_met_by(&self, component: &Submodule) -> Result<bool> {
        let mut degree = component.degree()?;
        if let Some(elements) = &self.elements {
            let sum = component.with(elements.iter().map(|&element| element.clone()));
            if sum.dimension()? == component.dimension()? {
                degree -= sum.degree()?;
            }
        }
        Ok(Some(degree) == self.length.checked_mul(self.prime.degree()?))
    }
}

/// The search for exponents, in one view.
struct Search<'a> {
    demand: &'a Demand<'a>,
    view: &'a View,
    generators: Vec<Poly>,
    elements: Option<Vec<Poly>>,
}

impl<'a> Search<'a> {
    fn new(demand: &'a Demand<'a>, view: &'a View, generators: &[Poly]) -> Self {
        let elements = demand.elements.as_ref().map(|all| view.images(all.iter().copied()));
        Self { demand, view, generators: view.images(generators), elements }
    }

    /// The same exponent for all generators, if one is found at little cost.
    fn cheap_exponents(&self) -> Result<Option<Vec<u32>>> {
        let (a, count) = (self.view.spanned(self.demand.submodule), self.generators.len());
        for m in exponents().skip(usize::from(a.rank() == 1)) {
            let sum = a.with_multiples(&raised(&self.generators, m)?);
            if !sum.is_within(CHEAP_EFFORT)? {
                break;
            }
            let length = self.view.length(&sum)?;
            if length >= self.demand.length && self.keeps_length(&sum)? {
                let is_small = count <= FEW_GENERATORS && length <= SMALL_LENGTH;
                let lowers = is_small && length > self.demand.length;
                return Ok(Some(if lowers { self.lowest(sum, m)? } else { vec![m; count] }));
            }
        }
        Ok(None)
    }

    /// An exponent for each generator. `None` if the view is special.
    fn exponents(&self) -> Result<Option<Vec<u32>>> {
        let (a, count) = (self.view.spanned(self.demand.submodule), self.generators.len());
        let is_isolated = self.elements.is_none();
        // For an ideal, exponent 1 gives the prime itself, which the caller has ruled out.
        for m in exponents().skip(usize::from(a.rank() == 1)) {
            if !is_isolated && u64::from(m).saturating_pow(count as u32) > UNIFORM_LENGTH {
                break;
            }
            let sum = a.with_multiples(&raised(&self.generators, m)?);
            if self.keeps_length(&sum)? {
                // An isolated component is unique, so lower powers serve only to find it sooner.
                let lowers =
                    !is_isolated || (m >= HIGH_EXPONENT && is_long(self.demand.submodule)?);
                return Ok(Some(if lowers { self.lowest(sum, m)? } else { vec![m; count] }));
            }
            if is_isolated && u128::from(m) >= self.demand.length {
                return Ok(None);
            }
        }
        self.alone()?.map(|alone| self.lowest(alone, u32::MAX)).transpose()
    }

    /// A + P^[m]·C for an m that makes it A at the prime. In C it leaves no other prime, so lengths
    /// at this one show in Hilbert series although not all generators have their powers yet.
    fn alone(&self) -> Result<Option<Submodule>> {
        let a = self.view.submodule(self.demand.submodule)?;
        if self.demand.is_alone {
            return Ok(self.keeps_length(&a)?.then_some(a));
        }
        for m in exponents() {
            let powers = raised(&self.generators, m)?;
            let elements = self.elements.iter().flatten();
            let products = elements.flat_map(|c| powers.iter().map(|power| power.checked_mul(c)));
            let sum = a.with(products.collect::<Result<Vec<_>>>()?);
            if self.keeps_length(&sum)? {
                return Ok(Some(sum));
            }
            if u128::from(m) >= self.demand.length {
                break;
            }
        }
        Ok(None)
    }

    /// Adds to `sum` the lowest powers that keep the length, round by round. A power that fails
    /// once would fail later too. `enough` is an exponent that is known to do for all generators.
    fn lowest(&self, mut sum: Submodule, enough: u32) -> Result<Vec<u32>> {
        let mut chosen = vec![enough; self.generators.len()];
        let mut open: Vec<usize> = (0..chosen.len()).collect();
        for m in exponents().take_while(|&m| m < enough) {
            let mut failed = Vec::new();
            for index in open {
                let larger = sum.with_multiples(&[self.generators[index].pow(m)?]);
                if self.keeps_length(&larger)? {
                    (sum, chosen[index]) = (larger, m);
                } else {
                    failed.push(index);
                }
            }
            open = failed;
            if open.is_empty() {
                break;
            }
        }
        Ok(chosen)
    }

    /// Whether the image of C in F/B, which has no other minimal prime, has the demanded length.
    fn keeps_length(&self, b: &Submodule) -> Result<bool> {
        let Some(elements) = &self.elements else {
            return Ok(self.view.length(b)? == self.demand.length);
        };
        let outside = b.outsiders(elements.clone())?;
        if outside.is_empty() || (self.demand.length == 1 && self.view.is_finite()?) {
            return Ok(!outside.is_empty());
        }
        Ok(self.view.length_between(b, &b.with(outside))? == self.demand.length)
    }
}

/// Elements of the basis that generate the prime, the simplest first.
fn needed_generators(prime: &Submodule) -> Result<Vec<Poly>> {
    let (ring, basis) = (prime.ring(), prime.basis()?);
    let mut needed: Vec<&Poly> = basis.iter().collect();
    if basis.len() + prime.dimension()?.unwrap_or(0) > ring.variable_count() {
        let finite = ring.with_field(finite_field(prime)?);
        if let Some(image) = prime.modulo(&finite)? {
            let chain = Submodule::ideal(&finite, []).chain_to(&image)?;
            let images = image.basis()?;
            let indices =
                chain.iter().filter_map(|(_, element)| images.binary_search(element).ok());
            needed = indices.map(|index| &basis[index]).collect();
        }
    }
    needed.reverse();
    needed.sort_by_key(|generator| (generator.degree(), generator.len()));
    Ok(needed.into_iter().cloned().collect())
}
