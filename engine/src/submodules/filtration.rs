//! A quotient of submodules as a tower of cyclic modules.

use super::Submodule;
use super::syzygies::DirectSum;
use super::target::Target;
use crate::groebner::{Grading, LeadFilter, Problem};
use crate::{MonomialOrder, Poly, Result};

impl Submodule {
    /// Steps (B, c) from this submodule up to its sum with `larger`: the first B is this one, each
    /// later B is the one before with its c added, and no c lies in its B.
    pub(crate) fn chain_to(&self, larger: &Self) -> Result<Vec<(Self, Poly)>> {
        let (mut chain, mut current) = (Vec::new(), self.clone());
        let mut missing = larger.basis()?.to_vec();
        while !missing.is_empty() {
            missing = current.outsiders(missing)?;
            if !missing.is_empty() {
                let element = missing.remove(0);
                let next = current.with([element.clone()]);
                chain.push((std::mem::replace(&mut current, next), element));
            }
        }
        Ok(chain)
    }

    /// The quotient of `larger` by this submodule, which it holds, as a tower of cyclic modules. The
    /// ordering compares degrees first.
    pub(crate) fn filtration(&self, larger: &Self) -> Result<Filtration> {
        let leads = self.leading_module()?;
        let is_new = |g: &&Poly| !leads.contains(g.term(0).position, g.term(0).exponents);
        let elements: Vec<Poly> = larger.basis()?.iter().filter(is_new).cloned().collect();
        let factors = match &elements[..] {
            [] => Vec::new(),
            [only] if self.rank() == 1 && only.is_constant() => vec![self.clone()],
            _ => self.factors(&elements, larger)?,
        };
        let mut tower = Filtration::default();
        for (element, factor) in elements.into_iter().zip(factors) {
            if factor.is_whole()? {
                continue;
            }
            let mut support = tower.support.iter();
            if !support.try_fold(false, |known, ideal| Ok(known || factor.includes(ideal)?))? {
                tower.support.push(factor.clone());
            }
            tower.elements.push(element);
            tower.factors.push(factor);
        }
        Ok(tower)
    }

    /// The annihilator of each element modulo this submodule and the earlier elements. They are
    /// those of the basis of `larger` that lead outside this submodule.
    ///
    /// Up to each degree they span `larger` modulo this submodule, so their relations have a known
    /// series. A basis of the relations that compares positions first shows all annihilators at once.
    fn factors(&self, elements: &[Poly], larger: &Self) -> Result<Vec<Self>> {
        let grading = Grading::new(self.ring(), self.rank());
        let degrees: Vec<i64> =
            elements.iter().map(|element| grading.degree(element.monomial(0)) as i64).collect();
        let target = Target::between(self, larger, &degrees)?;
        let sum = DirectSum::new(self, elements);
        let known = sum.in_first(self.basis()?);
        let relations = sum.meet_second(&[&known], &sum.graph(elements), false, target.as_ref())?;

        let weights = grading.weights.iter().map(|&weight| weight as i64).enumerate();
        let order = MonomialOrder::new().position(true).shifted_weights(weights, degrees);
        let ring = self.ring().with_order(order.followed_by(self.ring().order()));
        let relations: Vec<Poly> = relations.iter().map(|g| g.to_ring(&ring)).collect();
        let are_enough = target.as_ref().map(|it| |leads: &[u32]| it.is_reached_by(leads, 0));
        let are_enough = are_enough.as_ref().map(|it| it as LeadFilter<'_>);
        let basis = Problem { are_enough, ..Problem::new(&ring, &[], &relations) }
            .reduced_basis_by_homogenizing()?;

        let mut ideals = vec![Vec::new(); elements.len()];
        for relation in basis {
            let position = relation.term(0).position;
            ideals[position].push(relation.entry(position).to_ring(self.ring()).primitive());
        }
        Ok(ideals.into_iter().map(|basis| Self::from_basis(self.ring(), 1, basis)).collect())
    }
}

/// A module as a tower of quotients of the ring.
#[derive(Default)]
pub(crate) struct Filtration {
    /// The generator of each quotient.
    elements: Vec<Poly>,
    /// The ideals of those quotients. Their lengths at a prime add up to that of the module.
    pub(crate) factors: Vec<Submodule>,
    /// Some of those ideals, whose varieties make up the support of the module.
    pub(crate) support: Vec<Submodule>,
}

impl Filtration {
    /// Elements that generate the module at a prime.
    pub(crate) fn elements_at(&self, prime: &Submodule) -> Result<Vec<&Poly>> {
        let mut elements = Vec::new();
        for (element, factor) in self.elements.iter().zip(&self.factors) {
            if self.factors.len() == 1 || prime.includes(factor)? {
                elements.push(element);
            }
        }
        Ok(elements)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;

    #[test]
    fn the_factors_are_the_annihilators_along_the_chain() {
        let mut random = fastrand::Rng::with_seed(4);
        for (characteristic, last) in [(32003, "w"), (32003, "1"), (0, "w"), (3, "1")] {
            let ring = Ring::of(characteristic, "x,y,z,u,w");
            let mut linear = || {
                let terms = ["x", "y", "z", "u", last].map(|v| format!("{}*{v}", random.u32(1..9)));
                ring.poly(&terms.join("+"))
            };
            let mut quadric = || &(&linear() * &linear()) + &(&linear() * &linear());
            let (a, b) = ([(); 3].map(|()| quadric()), [(); 3].map(|()| quadric()));
            let product =
                Submodule::ideal(&ring, a.iter().flat_map(|f| b.iter().map(move |g| f * g)));
            let larger = Submodule::ideal(&ring, a);
            if characteristic == 32003 {
                assert!(Target::between(&product, &larger, &[]).unwrap().is_some());
            }
            let (tower, chain) =
                (product.filtration(&larger).unwrap(), product.chain_to(&larger).unwrap());
            assert_eq!(tower.factors.len(), chain.len());
            for (factor, (smaller, element)) in tower.factors.iter().zip(&chain) {
                assert_eq!(factor.basis(), smaller.annihilator_of(element).unwrap().basis());
            }
        }
    }
}
