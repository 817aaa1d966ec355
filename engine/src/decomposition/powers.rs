//! Primary components from powers of the generators of a prime P.
//!
//! If P contains the annihilator of F/A, then P is the only minimal prime of A + P^[m]·F. So the
//! length of the quotient at P is a ratio of degrees, and can be read off leading monomials.

use super::hull::equidimensional_hull;
use crate::{Poly, Result, Submodule};

/// Exponents to try: every small one, then in growing steps.
fn exponents() -> impl Iterator<Item = u32> {
    std::iter::successors(Some(1u32), |m| Some(m.saturating_add((m / 2).max(1))))
}

pub(super) struct PrimePowers<'a> {
    prime: &'a Submodule,
    generators: Vec<Poly>,
    /// For homogeneous input, a variable outside P. Setting it to 1 changes nothing at P, and
    /// removes the origin, where the powers leave a large embedded component.
    chart: Option<usize>,
}

impl<'a> PrimePowers<'a> {
    pub(super) fn new(prime: &'a Submodule, submodule: &Submodule) -> Result<Self> {
        let mut generators: Vec<Poly> = if prime.is_complete_intersection()? {
            prime.few_generators().into_iter().cloned().collect()
        } else {
            let zero = Submodule::ideal(prime.ring(), []);
            zero.chain_to(prime)?.into_iter().map(|(_, generator)| generator).collect()
        };
        let mut chart = None;
        if submodule.is_homogeneous()?
            && prime.is_homogeneous()?
            && prime.dimension()? <= Some(crate::tune("CHART", 99))
        {
            chart = prime.leading_module()?.independent_sets(1)[0].iter().rposition(|&free| free);
        }
        if let Some(variable) = chart {
            generators =
                generators.iter().map(|generator| generator.dehomogenized(variable)).collect();
        }
        Ok(Self { prime, generators, chart })
    }

    fn on_chart(&self, submodule: &Submodule) -> Result<Submodule> {
        let Some(variable) = self.chart else { return Ok(submodule.clone()) };
        let generators = submodule.basis()?.iter().map(|element| element.dehomogenized(variable));
        Submodule::new(submodule.ring(), submodule.rank(), generators).reduced()
    }

    fn off_chart(&self, submodule: Submodule) -> Result<Submodule> {
        let Some(variable) = self.chart else { return Ok(submodule) };
        let generators = submodule.basis()?.iter().map(|element| element.homogenized(variable));
        Submodule::new(submodule.ring(), submodule.rank(), generators).reduced()
    }

    fn powers(&self, exponents: &[u32]) -> Result<Vec<Poly>> {
        self.generators.iter().zip(exponents).map(|(generator, &m)| generator.pow(m)).collect()
    }

    /// The length at P of the quotient by a submodule that contains powers of all generators.
    fn length(&self, submodule: &Submodule) -> Result<u128> {
        let _t = crate::timer(|| "len".into());
        let is_supported = submodule.dimension()? == self.prime.dimension()?;
        Ok(if is_supported { submodule.degree()? / self.prime.degree()? } else { 0 })
    }

    /// The length at P of the quotient by an ideal of which P is a minimal prime. By Nakayama's
    /// lemma it is reached when higher powers change nothing, or when it meets a known `bound`.
    pub(super) fn multiplicity(&self, ideal: &Submodule, bound: u128) -> Result<u128> {
        let (ideal, mut length) = (self.on_chart(ideal)?, 1);
        for m in exponents().skip(1) {
            let next = self.length(&ideal.with(self.powers(&vec![m; self.generators.len()])?))?;
            if std::mem::replace(&mut length, next) == next || next == bound {
                break;
            }
        }
        Ok(length)
    }

    /// A P-primary Q ⊇ A for which `larger` ∩ Q equals A at P, where `larger`/A has this length at P.
    /// That holds exactly when the image of `larger`/A in F/Q has the same length.
    pub(super) fn component(
        &self,
        submodule: &Submodule,
        larger: &Submodule,
        length: u128,
    ) -> Result<Submodule> {
        let (submodule, larger) = (self.on_chart(submodule)?, self.on_chart(larger)?);
        let attempt = |exponents: &[u32]| -> Result<Option<Submodule>> {
            let powers = self.powers(exponents)?;
            let candidate = submodule.with_multiples(&powers);
            let total = self.length(&candidate)?;
            let separates = total >= length
                && total - length == self.length(&larger.with_multiples(&powers))?;
            Ok(separates.then_some(candidate))
        };
        let uniform =
            |m| attempt(&vec![m; self.generators.len()]).transpose().map(|found| (m, found));
        // For an ideal, exponent 1 gives P itself, and the caller has ruled that out.
        let skipped = usize::from(submodule.rank() == 1);
        let (m, candidate) =
            exponents().skip(skipped).find_map(uniform).expect("the exponents do not end");
        let (mut chosen, mut candidate) = (vec![m; self.generators.len()], candidate?);
        // An embedded component is not unique. Where it is cheap, look for one that reads better.
        if m == 2
            && submodule.ring().variable_count() <= 4
            && (length + 1..=8).contains(&self.length(&candidate)?)
        {
            for index in (0..chosen.len()).rev() {
                chosen[index] = 1;
                match attempt(&chosen)? {
                    Some(smaller) => candidate = smaller,
                    None => chosen[index] = m,
                }
            }
        }
        self.off_chart(equidimensional_hull(&candidate)?)
    }
}
