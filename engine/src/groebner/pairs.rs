//! The queue of critical pairs, pruned by the criteria of Gebauer and Möller (1988).

use super::basis::{Basis, ElementId, Lead};
use super::grading::Grading;
use super::packing::Interrupted;
use super::table::{Monomial, Table};

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) elements: [ElementId; 2],
    pub(super) lcm: Monomial,
    mask: u64,
    sugar: u64,
}

/// A possible partner of a new element, with lcm / (new leading monomial) kept at `cofactor`.
struct Partner {
    lead: Lead,
    cofactor: usize,
    /// Whether a pair with this lcm is known to reduce to zero.
    vanishes: bool,
}

#[derive(Default)]
pub(super) struct Pairs {
    queue: Vec<Pair>,
    partners: Vec<Partner>,
    cofactors: Vec<u64>,
}

impl Pairs {
    pub(super) fn lowest_sugar(&self) -> Option<u64> {
        self.queue.iter().map(|pair| pair.sugar).min()
    }

    /// An estimate of the time of the last [`Self::update`], on the scale of a matrix's effort.
    pub(super) fn effort(&self, basis: &Basis, width: usize) -> u64 {
        ((basis.elements.len() * self.partners.len() * width + self.queue.len()) / 32) as u64
    }

    pub(super) fn take(&mut self, sugar: u64) -> Vec<Pair> {
        self.queue.extract_if(.., |pair| pair.sugar == sugar).collect()
    }

    pub(super) fn retain(&mut self, keep: impl FnMut(&Pair) -> bool) {
        self.queue.retain(keep);
    }

    /// Queues the pairs that a new element needs, drops those that it makes needless, and admits it.
    pub(super) fn update(
        &mut self,
        new: ElementId,
        basis: &mut Basis,
        table: &mut Table,
        grading: &Grading,
    ) -> Result<(), Interrupted> {
        let lead = basis.element(new).monomials[0];
        self.find_minimal_partners(new, basis, table);
        let divisible = self.partners.first().is_some_and(|partner| {
            table.packing.divides(table.words(partner.lead.monomial), table.words(lead))
        });
        if !divisible {
            self.drop_chains_through(lead, basis, table);
            basis.admit(new, table);
        }
        for partner in self.partners.iter().filter(|partner| !partner.vanishes) {
            let elements = [partner.lead.element, new];
            let (lcm, degree) = table.lcm((partner.lead.monomial, lead), |m| grading.degree(m))?;
            let [a, b] = elements.map(|id| basis.element(id).sugar_excess);
            let mask = table.packing.mask(table.words(lcm));
            self.queue.push(Pair { elements, lcm, mask, sugar: degree + a.max(b) });
        }
        Ok(())
    }

    /// Keeps one partner for each lcm that no other lcm divides.
    fn find_minimal_partners(&mut self, new: ElementId, basis: &Basis, table: &Table) {
        let (packing, width) = (&table.packing, table.packing.width);
        let element = basis.element(new);
        let words = table.words(element.monomials[0]);
        self.partners.clear();
        self.cofactors.clear();
        for &lead in &basis.leads[packing.position(words)] {
            let other = basis.element(lead.element);
            if element.group.is_some() && element.group == other.group {
                continue;
            }
            let (other_words, start) = (table.words(lead.monomial), self.cofactors.len());
            self.cofactors.extend((0..width).map(|word| packing.excess(other_words, words, word)));
            let (known, cofactor) = self.cofactors.split_at(start);
            let of = |partner: &Partner| &known[partner.cofactor..][..width];
            let vanishes = || {
                let coprime = (0..width).all(|i| cofactor[i] == packing.exponents(other_words, i));
                (coprime && element.like_polynomial && other.like_polynomial)
                    || (element.monomials.len() == 1 && other.monomials.len() == 1)
            };
            if let Some(lower) = self.partners.iter_mut().find(|p| packing.divides(of(p), cofactor))
            {
                lower.vanishes |= packing.divides(cofactor, of(lower)) && vanishes();
                self.cofactors.truncate(start);
            } else {
                self.partners.retain(|partner| !packing.divides(cofactor, of(partner)));
                self.partners.push(Partner { lead, cofactor: start, vanishes: vanishes() });
            }
        }
    }

    /// Buchberger's chain criterion: a pair whose lcm `lead` divides follows from two smaller ones.
    fn drop_chains_through(&mut self, lead: Monomial, basis: &Basis, table: &Table) {
        let (packing, words) = (&table.packing, table.words(lead));
        let (mask, position) = (packing.mask(words), packing.position(words));
        self.queue.retain(|pair| {
            if mask & !pair.mask != 0 {
                return true;
            }
            let lcm = table.words(pair.lcm);
            let has_same_lcm = |&id: &ElementId| {
                let end = table.words(basis.element(id).monomials[0]);
                (0..packing.width)
                    .all(|i| packing.excess(end, words, i) == packing.excess(lcm, words, i))
            };
            packing.position(lcm) != position
                || !packing.divides(words, lcm)
                || pair.elements.iter().any(has_same_lcm)
        });
    }
}
