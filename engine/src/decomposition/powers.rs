//! Primary components from powers of the generators of a prime P.
//!
//! If P contains the annihilator of F/A, then P is the only minimal prime of A + P^[m]·F. So the
//! length of the quotient at P is a ratio of degrees, and can be read off leading monomials.
//! Over the rationals the search for m therefore runs modulo one prime.

use std::cell::OnceCell;

use super::slices::Slices;
use crate::{Field, Poly, Result, Ring, Submodule};

/// From this exponent on, the powers of even the simplest prime are costly.
const HIGH_EXPONENT: u32 = 4;
/// A basis is long with more terms than this behind its leading ones.
const LONG_TAILS: usize = 150;

/// Lowering the exponents costs two Gröbner bases for each generator of the prime. For the sake of
/// reading, that is spent only on a component with at most so many generators and this length.
const FEW_GENERATORS: usize = 4;
const SMALL_LENGTH: u128 = 8;

/// Exponents to try: every small one, then in growing steps.
fn exponents() -> impl Iterator<Item = u32> {
    std::iter::successors(Some(1u32), |m| Some(m.saturating_add((m / 2).max(1))))
}

/// The length at `prime` of the quotient by an ideal of which it is a minimal prime. By Nakayama's
/// lemma it is reached when higher powers change nothing, or when it meets a known `bound`.
pub(super) fn multiplicity(prime: &Submodule, ideal: &Submodule, bound: u128) -> Result<u128> {
    let powers = PrimePowers::new(prime, &[ideal])?;
    let mut length = 1;
    for m in exponents().skip(1) {
        let next = powers.length(0, &powers.uniform(m))?;
        debug_assert!((length..=bound).contains(&next), "higher powers leave more of the quotient");
        if next == length || next == bound {
            return Ok(next);
        }
        length = next;
    }
    unreachable!("the exponents do not end")
}

/// A Q ⊇ A that is primary to `prime`, and for which C ∩ Q equals A there. C/A has this length at
/// the prime, so that holds exactly when the image of C/A in F/Q has the same length.
pub(super) fn component(
    prime: &Submodule,
    (a, c): (&Submodule, &Submodule),
    length: u128,
) -> Result<Submodule> {
    let powers = PrimePowers::new(prime, &[a, c])?;
    let attempt = |exponents: &[u32]| -> Result<Option<u128>> {
        let total = powers.length(0, exponents)?;
        let separates = total >= length && total - length == powers.length(1, exponents)?;
        Ok(separates.then_some(total))
    };
    // For an ideal, exponent 1 gives the prime itself, which the caller has ruled out.
    let mut tries = exponents().skip(usize::from(a.rank() == 1));
    let uniform = |m| attempt(&powers.uniform(m)).transpose().map(|total| (m, total));
    let (m, total) = tries.find_map(uniform).expect("the exponents do not end");
    let mut chosen = powers.uniform(m);
    let is_small =
        m == 2 && chosen.len() <= FEW_GENERATORS && (length + 1..=SMALL_LENGTH).contains(&total?);
    let is_costly = m >= HIGH_EXPONENT && powers.is_sliced() && c.is_whole()?;
    // Lower exponents make a small embedded component read better, and an isolated one cheaper.
    if is_small || is_costly {
        for index in (0..chosen.len()).rev() {
            let (mut too_low, mut enough) = (0u32, m);
            while enough - too_low > 1 {
                chosen[index] = too_low.midpoint(enough);
                if attempt(&chosen)?.is_some() {
                    enough = chosen[index];
                } else {
                    too_low = chosen[index];
                }
            }
            chosen[index] = enough;
        }
    }
    let chart = powers.chart;
    let generators = powers.indices.iter().map(|&index| Ok(chart.restrict(&prime.basis()?[index])));
    let added = raised(&generators.collect::<Result<Vec<_>>>()?, &chosen)?;
    chart.closure(chart.section(a)?.with_multiples(&added).hull()?)
}

pub(super) fn raised(generators: &[Poly], exponents: &[u32]) -> Result<Vec<Poly>> {
    generators.iter().zip(exponents).map(|(generator, &m)| generator.pow(m)).collect()
}

/// A prime ideal and some submodules modulo a prime number, on its chart.
struct PrimePowers {
    prime: Submodule,
    /// The elements of its basis that are needed to generate it, and their images.
    indices: Vec<usize>,
    generators: Vec<Poly>,
    chart: Chart,
    submodules: Vec<Submodule>,
    slices: OnceCell<Option<Slices>>,
}

impl PrimePowers {
    fn new(prime: &Submodule, submodules: &[&Submodule]) -> Result<Self> {
        let chart = Chart::choose(prime, submodules[0])?;
        let mut primes = prime.ring().primes_for(prime.basis()?);
        loop {
            let ring =
                prime.ring().with_field(Field::Prime(primes.for_field(prime.ring().field())));
            let images = submodules.iter().chain([&prime]).map(|submodule| submodule.modulo(&ring));
            let Some(mut images) = images.collect::<Result<Option<Vec<_>>>>()? else { continue };
            let prime = images.pop().expect("it came last");
            let (indices, basis) = (needed_generators(&prime, &ring)?, prime.basis()?);
            let generators = indices.iter().map(|&index| chart.restrict(&basis[index])).collect();
            let submodules =
                images.iter().map(|image| chart.section(image)).collect::<Result<_>>()?;
            let slices = OnceCell::new();
            return Ok(Self { prime, indices, generators, chart, submodules, slices });
        }
    }

    fn uniform(&self, exponent: u32) -> Vec<u32> {
        vec![exponent; self.generators.len()]
    }

    fn is_sliced(&self) -> bool {
        matches!(self.slices.get(), Some(Some(_)))
    }

    /// Whether the sum with these powers is likely to cost more than its slices.
    fn is_costly(&self, exponents: &[u32]) -> Result<bool> {
        let is_long =
            |basis: &[Poly]| basis.iter().map(|g| g.len() - 1).sum::<usize>() > LONG_TAILS;
        let is_high = exponents.iter().any(|&m| m >= HIGH_EXPONENT);
        Ok(is_long(&self.generators) || (is_high && is_long(self.submodules[0].basis()?)))
    }

    /// The length at the prime of the quotient by the submodule with this index and powers of the
    /// generators.
    fn length(&self, index: usize, exponents: &[u32]) -> Result<u128> {
        if self.slices.get().is_none() && self.is_costly(exponents)? {
            let slices = Slices::new(&self.prime, &self.generators, &self.submodules)?;
            self.slices.get_or_init(|| slices);
        }
        if let Some(Some(slices)) = self.slices.get()
            && let Some(length) = slices.length(index, exponents)?
        {
            return Ok(length);
        }
        let sum = self.submodules[index].with_multiples(&raised(&self.generators, exponents)?);
        let is_supported = sum.dimension()? == self.prime.dimension()?;
        Ok(if is_supported { sum.degree()? / self.prime.degree()? } else { 0 })
    }
}

/// The indices of elements of the basis that generate the ideal.
fn needed_generators(ideal: &Submodule, ring: &Ring) -> Result<Vec<usize>> {
    let basis = ideal.basis()?;
    if basis.len() + ideal.dimension()?.unwrap_or(0) == ring.variable_count() {
        return Ok((0..basis.len()).collect());
    }
    let chain = Submodule::ideal(ring, []).chain_to(ideal)?;
    Ok(chain.iter().filter_map(|(_, generator)| basis.binary_search(generator).ok()).collect())
}

/// For homogeneous input, a variable outside the prime. Setting it to 1 changes nothing at the
/// prime, and removes the origin, where the powers would leave a large embedded component.
#[derive(Clone, Copy)]
struct Chart(Option<usize>);

impl Chart {
    fn choose(prime: &Submodule, submodule: &Submodule) -> Result<Self> {
        if !(submodule.is_homogeneous()? && prime.is_homogeneous()?) {
            return Ok(Self(None));
        }
        Ok(Self(prime.leading_module()?.independent_set().iter().rposition(|&free| free)))
    }

    fn restrict(self, element: &Poly) -> Poly {
        self.0.map_or_else(|| element.clone(), |variable| element.dehomogenized(variable))
    }

    fn section(self, submodule: &Submodule) -> Result<Submodule> {
        self.map(submodule, |element, variable| Ok(element.dehomogenized(variable)))
    }

    fn closure(self, submodule: Submodule) -> Result<Submodule> {
        self.map(&submodule, Poly::homogenized)
    }

    fn map(
        self,
        submodule: &Submodule,
        image: fn(&Poly, usize) -> Result<Poly>,
    ) -> Result<Submodule> {
        let Some(variable) = self.0 else { return Ok(submodule.clone()) };
        let generators = submodule.basis()?.iter().map(|element| image(element, variable));
        let generators = generators.collect::<Result<Vec<_>>>()?;
        Submodule::new(submodule.ring(), submodule.rank(), generators).reduced()
    }
}
