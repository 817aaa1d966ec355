//! Relations among generators, and elements as combinations of them.
//!
//! Both commute with localization, so they are computed in the polynomial ring, from the numerators.

use itertools::Itertools;

use super::{BaseRing, Block, Element, Generators, Grid};
use crate::error::{Outcome, fail};

impl BaseRing {
    /// The vectors `a` for which `Σ a[i] · elements[i]` lies in the span of `modulus`.
    pub(crate) fn modulo(
        &self,
        elements: &Generators,
        modulus: &Generators,
    ) -> Outcome<Generators> {
        let modulus = self.preimage(&Generators::new(
            self,
            modulus.items.clone(),
            modulus.rank.max(elements.rank),
        ));
        let numerators = elements
            .items
            .iter()
            .map(|item| item.numerator().to_ring(modulus.ring()))
            .collect_vec();
        let relations = self.image(&modulus.relation_generators(&numerators)?)?;
        if elements.items.iter().all(|item| item.denominator().is_none()) {
            return Ok(relations);
        }
        relations
            .try_map(|relation| Ok(self.vector(&self.for_fractions(relation, &elements.items)?)))
    }

    pub(crate) fn syzygies(&self, generators: &Generators) -> Outcome<Generators> {
        self.modulo(generators, &Generators::new(self, Vec::new(), 1))
    }

    /// The coefficients for `elements` that do what `vector` does for their numerators.
    fn for_fractions(&self, vector: &Element, elements: &[Element]) -> Outcome<Vec<Element>> {
        let rescale = |(entry, element): (Element, &Element)| match element.denominator() {
            Some(denominator) => self.mul(&entry, &denominator.clone().into()),
            None => Ok(entry),
        };
        self.entries(vector, elements.len()).into_iter().zip(elements).map(rescale).collect()
    }

    /// A matrix `T` and units `u` with `targets[j] · u[j] = Σ generators[i] · T[i,j]`.
    pub(crate) fn lift(
        &self,
        generators: &Generators,
        targets: &[Element],
    ) -> Outcome<(Grid<Element>, Vec<Element>)> {
        let rank = targets.iter().map(Element::rank).fold(generators.rank, usize::max);
        let zero = self.preimage(&Generators::new(self, Vec::new(), rank));
        let numerators = |items: &[Element]| {
            items.iter().map(|item| item.numerator().to_ring(zero.ring())).collect_vec()
        };
        let expressed = zero.express(&numerators(&generators.items), &numerators(targets))?;
        let (mut columns, mut units) = (Vec::new(), Vec::new());
        for (target, vector) in targets.iter().zip(expressed) {
            let (column, unit) = match vector {
                Some(vector) => {
                    let vector = self
                        .map_numerator(target, |_| self.element_of(&vector).numerator().clone());
                    (self.for_fractions(&vector, &generators.items)?, self.one())
                }
                None => self.lift_with_unit(generators, target)?,
            };
            columns.extend(column);
            units.push(unit);
        }
        Ok((
            Grid { rows: targets.len(), columns: generators.items.len(), entries: columns }
                .transposed(),
            units,
        ))
    }

    /// Finds a syzygy of the target and the generators whose first entry is a unit.
    fn lift_with_unit(
        &self,
        generators: &Generators,
        target: &Element,
    ) -> Outcome<(Vec<Element>, Element)> {
        let all = Generators::new(self, vec![target.clone()], 1).joined(generators);
        let starts_with_unit = |syzygy: &&Element| self.is_unit(&self.entry(syzygy, 0));
        let mut syzygies = self.syzygies(&all)?;
        if !self.is_local() && !syzygies.items.iter().any(|syzygy| starts_with_unit(&syzygy)) {
            let blocks = self.blocks.iter().filter(|block| !block.is_component()).cloned();
            let by_position =
                self.with_ordering([Block::plain("c", 0..0)].into_iter().chain(blocks).collect());
            syzygies = by_position
                .standard_basis(&syzygies.try_map(|syzygy| Ok(syzygy.reordered(&by_position)))?)?;
            syzygies = syzygies.try_map(|syzygy| Ok(syzygy.reordered(self)))?;
        }
        let Some(syzygy) = syzygies.items.iter().find(starts_with_unit) else {
            fail!("the second argument does not lie in the first");
        };
        let syzygy = self.div(syzygy, &self.lead_coefficient(&self.entry(syzygy, 0)).negated())?;
        let mut entries = self.entries(&syzygy, all.items.len());
        let unit = entries.remove(0).negated();
        Ok((entries, unit))
    }
}
