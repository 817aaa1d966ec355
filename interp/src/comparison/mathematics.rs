//! Whether two printed answers say the same, where more than one text is right.

use std::rc::Rc;

use itertools::Itertools;
use lasker_engine::Method;

use super::quoted;
use crate::algebra::{BaseRing, Element, Generators};
use crate::error::Outcome;
use crate::host::Host;
use crate::machine::Machine;
use crate::printing::Notation;

/// A primary component and its prime.
pub(super) type Pair = [Generators; 2];

struct Nowhere;

impl Host for Nowhere {
    fn print(&mut self, _: &str) {}
}

/// The ring in which a value was printed.
pub(super) struct InRing<'a>(pub &'a Rc<BaseRing>);

impl InRing<'_> {
    /// `None` unless each text is an element of the ring. A stored output is data: it may call nothing but `gen`.
    pub(crate) fn elements(&self, texts: &[&str]) -> Option<Vec<Element>> {
        let is_name = |word: &str| {
            let starts_name = |name: &String| name.split('(').next() == Some(word);
            let is_monomial = word.chars().all(|c| {
                c.is_ascii_digit() || self.0.index_of(c.encode_utf8(&mut [0; 4])).is_some()
            });
            is_monomial
                || word == "gen"
                || self.0.variables.iter().chain(&self.0.coefficients().parameters).any(starts_name)
        };
        let mut host = Nowhere;
        let mut machine = Machine::new(&mut host);
        let read = |text: &&str| {
            text.split(|c| "+-*/^()[], ".contains(c)).all(is_name).then_some(())?;
            let value = machine.in_ring(self.0, |machine| machine.evaluate_text(text)).ok()?;
            value.to_element(self.0).ok().map(Rc::unwrap_or_clone)
        };
        texts.iter().map(read).collect()
    }

    pub(crate) fn generators(&self, texts: &[&str]) -> Option<Generators> {
        Some(Generators::new(self.0, self.elements(texts)?, 1))
    }

    pub(crate) fn is_same_element(&self, a: &Element, b: &Element) -> Outcome<bool> {
        Ok(self.0.reduce(&[self.0.sub(a, b)], &[])?.iter().all(Element::is_zero))
    }

    /// The index of a generator of `inner` that does not lie in `outer`.
    pub(crate) fn outside(&self, inner: &Generators, outer: &Generators) -> Outcome<Option<usize>> {
        let basis = self.0.standard_basis(&Generators::new(
            self.0,
            outer.items.clone(),
            outer.rank.max(inner.rank),
        ))?;
        Ok(self
            .0
            .normal_forms(&inner.items, &basis)?
            .iter()
            .position(|remainder| !remainder.is_zero()))
    }

    fn is_same_span(&self, a: &Generators, b: &Generators) -> Outcome<bool> {
        Ok(self.outside(a, b)?.is_none() && self.outside(b, a)?.is_none())
    }

    fn name(&self, prime: &Generators) -> String {
        quoted(&format!(
            "({})",
            prime.items.iter().map(|item| Notation::of(self.0).poly(item)).join(", ")
        ))
        .replace('`', "")
    }

    fn is_primary(&self, [primary, prime]: &Pair) -> Outcome<bool> {
        match &self.0.decompose(primary, Method::Auto)?[..] {
            [only] => self.is_same_span(&self.0.generators_of(&only.prime), prime),
            _ => Ok(false),
        }
    }

    /// Whether each is primary to its prime, so that the list's order is a matter of choice.
    pub(crate) fn is_decomposition(&self, pairs: &[Pair]) -> Outcome<bool> {
        pairs
            .iter()
            .map(|pair| self.is_primary(pair))
            .process_results(|mut each| each.all(|is_primary| is_primary))
    }

    fn intersection(&self, pairs: &[Pair]) -> Outcome<Generators> {
        let mut meet = self.0.preimage(&pairs[0][0]);
        for [primary, _] in &pairs[1..] {
            meet = meet.intersect(&self.0.preimage(primary))?;
        }
        Ok(self.0.generators_of(&meet))
    }

    /// Why `stored` is not a minimal primary decomposition of what `fresh` is one of. The primes are
    /// unique, and any primary components for them will do if they have the right intersection.
    pub(crate) fn fault_of_decomposition(
        &self,
        stored: &[Pair],
        fresh: &[Pair],
    ) -> Outcome<Option<String>> {
        let mut unmatched = stored.iter().collect_vec();
        let mut differing = Vec::new();
        for [primary, prime] in fresh {
            let same = unmatched.iter().map(|pair| self.is_same_span(&pair[1], prime));
            let Some(index) = same.process_results(|mut each| each.position(|is_same| is_same))?
            else {
                return Ok(Some(format!("it misses the prime {}", self.name(prime))));
            };
            let pair = unmatched.swap_remove(index);
            if !self.is_same_span(&pair[0], primary)? {
                differing.push(pair);
            }
        }
        if let Some([_, prime]) = unmatched.first() {
            return Ok(Some(format!("its component for {} does not belong", self.name(prime))));
        }
        for pair in &differing {
            if !self.is_primary(pair)? {
                return Ok(Some(format!(
                    "its component for {} is not primary to that prime",
                    self.name(&pair[1])
                )));
            }
        }
        let is_right = differing.is_empty()
            || self.is_same_span(&self.intersection(stored)?, &self.intersection(fresh)?)?;
        Ok((!is_right).then(|| "its components have another intersection".to_owned()))
    }

    /// Whether the two have the same factors to the same powers, up to constants; and the same
    /// product, if they list its constant.
    pub(crate) fn is_same_factorization(
        &self,
        a: &[(Element, u64)],
        b: &[(Element, u64)],
    ) -> Outcome<bool> {
        let ring = self.0;
        let mut normal = Vec::new();
        for factors in [a, b] {
            let proper = factors.iter().filter(|(factor, _)| !ring.is_constant(factor));
            let monic = proper.map(|(factor, power)| {
                Ok((Notation::long(ring).poly(&ring.monic(factor)?), *power))
            });
            let mut constant = ring.one();
            for (factor, power) in factors {
                constant =
                    ring.mul(&constant, &ring.pow(&ring.lead_coefficient(factor), *power)?)?;
            }
            normal.push((
                monic.collect::<Outcome<Vec<_>>>()?.into_iter().sorted().collect_vec(),
                constant,
            ));
        }
        let lists_constant = normal[0].0.len() < a.len();
        Ok(a.len() == b.len()
            && normal[0].0 == normal[1].0
            && (!lists_constant || self.is_same_element(&normal[0].1, &normal[1].1)?))
    }
}
