//! Operations that record, in further positions, how each element of a basis came about.
//!
//! The ordering puts the first positions above all others, so the elements of the basis that lie
//! wholly in the further positions generate everything that does.

use super::Submodule;
use crate::groebner::{Grading, Problem, Scope, first_divisors};
use crate::polynomials::Rule;
use crate::{MonomialOrder, Poly, Result, Ring};

/// F ⊕ G, with F above G and both ordered as the graded ring orders them.
pub(super) struct DirectSum {
    graded: Ring,
    ring: Ring,
    /// The rank of F.
    split: usize,
}

impl DirectSum {
    /// Basis vector `i` of G gets the degree of `images[i]`, so homogeneous input stays so.
    pub(super) fn new(first: &Submodule, images: &[Poly]) -> Self {
        let (graded, split) = (first.ring().clone(), first.rank());
        let grading = Grading::new(&graded, split);
        let degree =
            |image: &Poly| if image.is_zero() { 0 } else { grading.degree(image.monomial(0)) };
        let shifts = grading.shifts.iter().copied().chain(images.iter().map(degree));
        let mut order = graded.order().clone();
        if let Rule::Weight { shifts: old, .. } = &mut order.rules[0] {
            *old = shifts.map(|shift| shift as i64).collect();
        }
        let order = MonomialOrder::new().shifted_weights([], vec![1; split]).followed_by(&order);
        Self { ring: graded.with_order(order), graded, split }
    }

    /// The element (a, b).
    pub(super) fn pair(&self, a: &Poly, b: &Poly) -> Poly {
        let mut pair = crate::PolyBuilder::new(&self.ring);
        for (part, offset) in [(a, 0), (b, self.split)] {
            for term in part.terms() {
                pair.push(term.coefficient.clone(), term.position + offset, term.exponents);
            }
        }
        pair.finish()
    }

    pub(super) fn in_first(&self, elements: &[Poly]) -> Vec<Poly> {
        elements.iter().map(|a| self.pair(a, &self.graded.zero())).collect()
    }

    pub(super) fn in_second(&self, elements: &[Poly]) -> Vec<Poly> {
        elements.iter().map(|b| self.pair(&self.graded.zero(), b)).collect()
    }

    /// The elements (images[i], eᵢ).
    pub(super) fn graph(&self, images: &[Poly]) -> Vec<Poly> {
        images
            .iter()
            .enumerate()
            .map(|(i, image)| self.pair(image, &self.graded.unit_vector(i)))
            .collect()
    }

    fn second_part(&self, element: &Poly) -> Poly {
        element.map_positions(|position| position.checked_sub(self.split)).to_ring(&self.graded)
    }

    /// Elements of a submodule whose parts in F are a Gröbner basis of its image there. That
    /// spares the basis of its part in G, which is often far larger.
    fn recorded_basis(&self, known: &[Poly], generators: &[Poly]) -> Result<Vec<Poly>> {
        let (bases, in_first) = ([known], |lead: &[u32]| (lead[0] as usize) < self.split);
        let problem = Problem::new(&self.ring, &bases, generators);
        let image = |elements: &[Poly]| -> Vec<Poly> {
            let first_part = |g: &Poly| g.filter_terms(|term| term.position < self.split);
            elements.iter().map(|g| first_part(g).to_ring(&self.graded)).collect()
        };
        let leads =
            Problem::new(&self.graded, &[&image(known)], &image(generators)).leading_monomials()?;
        let scope = Scope::Recording { first: self.split, leads: &leads };
        Problem { wanted: Some(&in_first), scope, ..problem }.reduced_basis()
    }

    /// The reduced basis of the part of a submodule that lies in G.
    pub(super) fn meet_second(
        &self,
        bases: &[&[Poly]],
        generators: &[Poly],
        coprime_pairs_vanish: bool,
    ) -> Result<Vec<Poly>> {
        let in_second = |lead: &[u32]| lead[0] as usize >= self.split;
        let problem = Problem::new(&self.ring, bases, generators);
        let basis = Problem { wanted: Some(&in_second), coprime_pairs_vanish, ..problem }
            .reduced_basis()?;
        Ok(basis.iter().map(|element| self.second_part(element)).collect())
    }
}

impl Submodule {
    /// The vectors `a` for which Σ aᵢ·elements[i] lies in this submodule. For the zero submodule
    /// these are the syzygies of the elements.
    pub fn relations(&self, elements: &[Poly]) -> Result<Self> {
        let (graded, elements) = self.graded_with(elements);
        let sum = DirectSum::new(&graded, &elements);
        let basis =
            sum.meet_second(&[&sum.in_first(graded.basis()?)], &sum.graph(&elements), false)?;
        Ok(Self::new(self.ring(), elements.len(), basis.iter().map(|g| g.to_ring(self.ring()))))
    }

    /// For each target a vector `a` such that target − Σ aᵢ·elements[i] lies in this submodule,
    /// or `None` if there is none.
    pub fn express(&self, elements: &[Poly], targets: &[Poly]) -> Result<Vec<Option<Poly>>> {
        let (graded, all) = self.graded_with(&[elements, targets].concat());
        let (elements, targets) = all.split_at(elements.len());
        let sum = DirectSum::new(&graded, elements);
        let (known, graph) = (sum.in_first(graded.basis()?), sum.graph(elements));
        let is_member = |form: &Poly| form.lead().is_none_or(|lead| lead.position >= sum.split);
        // Division by the elements as they are is often enough, and gives the plainest answer.
        let divisors = first_divisors(known.iter().chain(&graph));
        let mut forms =
            Problem::new(&sum.ring, &[&divisors], &sum.in_first(targets)).normal_forms()?;
        if !forms.iter().all(is_member) {
            let basis = sum.recorded_basis(&known, &graph)?;
            forms = Problem::new(&sum.ring, &[&basis], &forms).normal_forms()?;
        }
        let coefficients =
            |form: &Poly| is_member(form).then(|| -&sum.second_part(form).to_ring(self.ring()));
        Ok(forms.iter().map(coefficients).collect())
    }

    /// This submodule and some elements under a graded ordering, in a free module that holds both.
    pub(super) fn graded_with(&self, elements: &[Poly]) -> (Self, Vec<Poly>) {
        let graded = self.raised_to(elements.iter().map(Poly::rank).max().unwrap_or(0)).graded();
        let elements = elements.iter().map(|element| element.to_ring(graded.ring())).collect();
        (graded, elements)
    }

    fn raised_to(&self, rank: usize) -> Self {
        if rank <= self.rank() {
            self.clone()
        } else {
            Self::new(self.ring(), rank, self.generators())
        }
    }

    /// The intersection with another submodule of the same ring.
    pub fn intersect(&self, other: &Self) -> Result<Self> {
        let (a, b) = (self.raised_to(other.rank()).graded(), other.raised_to(self.rank()).graded());
        let (a_basis, b_basis) = (a.basis()?, b.basis()?);
        if a_basis.is_empty() || b.is_whole()? {
            return Ok(a.to_ring(self.ring()));
        }
        if b_basis.is_empty() || a.is_whole()? {
            return Ok(b.to_ring(self.ring()));
        }
        if let Some(intersection) = a.monomial_intersection(&b)? {
            return Ok(intersection.to_ring(self.ring()));
        }
        let size = |basis: &[Poly]| basis.iter().map(Poly::len).sum::<usize>();
        let (small, large) =
            if size(a_basis) < size(b_basis) { (a_basis, b_basis) } else { (b_basis, a_basis) };
        let units: Vec<Poly> =
            (0..a.rank()).map(|position| a.ring().unit_vector(position)).collect();
        let sum = DirectSum::new(&a, &units);
        let diagonal: Vec<Poly> = small.iter().map(|g| sum.pair(g, g)).collect();
        let basis = sum.meet_second(&[&sum.in_first(large), &diagonal], &[], false)?;
        Ok(Self::from_basis(a.ring(), a.rank(), basis).to_ring(self.ring()))
    }

    /// The intersection of any number of submodules of the free module of this rank.
    pub fn intersection(ring: &Ring, rank: usize, submodules: &[Self]) -> Result<Self> {
        match submodules {
            [] => Ok(Self::whole(ring, rank)),
            [only] => Ok(only.clone()),
            _ => {
                let (left, right) = submodules.split_at(submodules.len() / 2);
                let half = |submodules| Self::intersection(ring, rank, submodules);
                let (left, right) = rayon::join(|| half(left), || half(right));
                left?.intersect(&right?)
            }
        }
    }
}
