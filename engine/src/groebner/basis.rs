//! The growing basis: its monomials, and the search for a leading monomial that divides.

use super::table::{Monomial, Table};

/// An index into [`Basis::elements`].
pub(super) type ElementId = u32;

pub(super) struct Element {
    pub(super) monomials: Vec<Monomial>,
    /// How far the sugar of the element lies above the degree of its leading monomial.
    pub(super) sugar_excess: u64,
    /// Elements that came as one Gröbner basis share a group, and need no pairs among them.
    pub(super) group: Option<usize>,
    /// Whether Buchberger's product criterion holds for this element.
    pub(super) like_polynomial: bool,
    /// Whether this is among the minimal leading monomials.
    pub(super) minimal: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Lead {
    pub(super) mask: u64,
    pub(super) monomial: Monomial,
    pub(super) element: ElementId,
}

/// What earlier searches learnt about a monomial.
#[derive(Clone, Copy)]
enum Divisor {
    Found(ElementId),
    NoneBefore(ElementId),
}

pub(super) struct Basis {
    pub(super) elements: Vec<Element>,
    /// The minimal leading monomials at each position, oldest first.
    pub(super) leads: Vec<Vec<Lead>>,
    /// Single terms that come before all other reducers, even once they are not minimal.
    pub(super) zeros: Vec<Lead>,
    divisors: Vec<Divisor>,
}

impl Basis {
    pub(super) fn new(rank: usize) -> Self {
        let leads = vec![Vec::new(); rank];
        Self { elements: Vec::new(), leads, zeros: Vec::new(), divisors: Vec::new() }
    }

    #[inline]
    pub(super) fn element(&self, id: ElementId) -> &Element {
        &self.elements[id as usize]
    }

    /// Makes an element a reducer, in place of those whose leading monomials it divides.
    /// Elements are admitted by ascending index.
    pub(super) fn admit(&mut self, id: ElementId, table: &Table) {
        let monomial = self.element(id).monomials[0];
        let (words, mask) = (table.words(monomial), table.packing.mask(table.words(monomial)));
        let leads = &mut self.leads[table.position(monomial)];
        leads.retain(|old| {
            let stays =
                mask & !old.mask != 0 || !table.packing.divides(words, table.words(old.monomial));
            if !stays {
                self.elements[old.element as usize].minimal = false;
            }
            stays
        });
        leads.push(Lead { mask, monomial, element: id });
        self.elements[id as usize].minimal = true;
    }

    /// One of the zeros, or else a minimal element, whose leading monomial divides the monomial.
    pub(super) fn reducer(&mut self, monomial: Monomial, table: &Table) -> Option<ElementId> {
        let divides =
            |zero: &&Lead| table.packing.divides(table.words(zero.monomial), table.words(monomial));
        if let Some(zero) = self.zeros.iter().find(divides) {
            return Some(zero.element);
        }
        if self.divisors.len() <= monomial as usize {
            self.divisors.resize(table.len(), Divisor::NoneBefore(0));
        }
        let first = match self.divisors[monomial as usize] {
            Divisor::Found(id) if self.element(id).minimal => return Some(id),
            Divisor::Found(id) | Divisor::NoneBefore(id) => id,
        };
        let words = table.words(monomial);
        let leads = &self.leads[table.packing.position(words)];
        let leads = &leads[leads.partition_point(|lead| lead.element < first)..];
        let newest = leads.last()?.element;
        let absent = !table.packing.mask(words);
        let found = leads.iter().find(|lead| {
            lead.mask & absent == 0 && table.packing.divides(table.words(lead.monomial), words)
        });
        self.divisors[monomial as usize] =
            found.map_or(Divisor::NoneBefore(newest + 1), |lead| Divisor::Found(lead.element));
        found.map(|lead| lead.element)
    }
}
