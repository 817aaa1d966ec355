//! Operations that record, in further positions, how each element of a basis came about.
//!
//! The ordering puts the first positions above all others, so the elements of the basis that lie
//! wholly in the further positions generate everything that does.

use super::Submodule;
use super::target::Target;
use crate::groebner::{Grading, LeadFilter, Problem, Scope, first_divisors};
use crate::polynomials::Rule;
use crate::{Error, MonomialOrder, Poly, PolyBuilder, Result, Ring};

/// Less than a millisecond's worth.
const SLIGHT_EFFORT: u64 = 1 << 15;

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
        let mut pair = PolyBuilder::new(&self.ring);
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
        let mut part = PolyBuilder::with_capacity(&self.graded, element.len());
        for term in element.terms().filter(|term| term.position >= self.split) {
            part.push(term.coefficient.clone(), term.position - self.split, term.exponents);
        }
        part.finish()
    }

    fn first_part(&self, element: &Poly) -> Poly {
        element.filter_terms(|term| term.position < self.split).to_ring(&self.ring)
    }

    fn lies_in_second(&self, element: &Poly) -> bool {
        element.lead().is_none_or(|lead| lead.position >= self.split)
    }

    /// Divides the part in F of each dividend by that of a submodule, of which a basis is `known`.
    fn divide(&self, known: &[Poly], graph: &[Poly], dividends: &mut [Poly]) -> Result<()> {
        let mut open: Vec<_> = dividends.iter_mut().filter(|it| !self.lies_in_second(it)).collect();
        if open.is_empty() {
            return Ok(());
        }
        let generators = graph.iter().filter(|pair| !self.lies_in_second(pair));
        let inputs: Vec<Poly> = generators.chain(open.iter().map(|it| &**it)).cloned().collect();
        let bare = |elements: &[Poly]| elements.iter().map(|g| self.first_part(g)).collect();
        let (bare_known, bare_inputs): (Vec<_>, Vec<_>) = (bare(known), bare(&inputs));
        let forms = Problem::new(&self.ring, &[known], &inputs)
            .recorded_forms(&Problem::new(&self.ring, &[&bare_known], &bare_inputs), open.len())?;
        open.iter_mut().zip(forms).for_each(|(dividend, form)| **dividend = form);
        Ok(())
    }

    /// The reduced basis of the part of a submodule that lies in G, which has the `target` series.
    pub(super) fn meet_second(
        &self,
        bases: &[&[Poly]],
        generators: &[Poly],
        coprime_pairs_vanish: bool,
        target: Option<&Target>,
    ) -> Result<Vec<Poly>> {
        let in_second = |lead: &[u32]| lead[0] as usize >= self.split;
        let are_enough =
            target.map(|target| |leads: &[u32]| target.is_reached_by(leads, self.split));
        let are_enough = are_enough.as_ref().map(|it| it as LeadFilter<'_>);
        let problem = Problem { are_enough, ..Problem::new(&self.ring, bases, generators) };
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
            sum.meet_second(&[&sum.in_first(graded.basis()?)], &sum.graph(&elements), false, None)?;
        Ok(Self::new(self.ring(), elements.len(), basis.iter().map(|g| g.to_ring(self.ring()))))
    }

    /// Generators of [`Self::relations`]. They are its reduced basis only if that is cheap, as the
    /// pairs among relations often take far longer than all others.
    pub fn relation_generators(&self, elements: &[Poly]) -> Result<Self> {
        if self.ring().is_proving() {
            return self.relations(elements);
        }
        self.relations_within(elements, SLIGHT_EFFORT)
    }

    /// Generators of the relations, which are their reduced basis if this effort suffices for it.
    pub(crate) fn relations_within(&self, elements: &[Poly], effort: u64) -> Result<Self> {
        let (graded, moved) = self.graded_with(elements);
        let sum = DirectSum::new(&graded, &moved);
        let (mut known, mut generators) = (Vec::new(), sum.graph(&moved));
        match graded.known_basis() {
            Some(basis) => known = sum.in_first(basis),
            None => generators.extend(sum.in_first(&graded.generators())),
        }
        let (bases, in_second) = ([&known[..]], |lead: &[u32]| lead[0] as usize >= sum.split);
        let mut problem = Problem::new(&sum.ring, &bases, &generators);
        if problem.leading_monomials_within(effort)?.is_none() {
            let ideal = Self::new(graded.ring(), graded.rank(), moved);
            if self.size() == 0 && ideal.has_only_trivial_syzygies(elements.len())? {
                let syzygies = trivial_syzygies(self.ring(), elements);
                return Ok(Self::new(self.ring(), elements.len(), syzygies));
            }
            problem.scope = Scope::Generators { first: sum.split };
        }
        let found = Problem { wanted: Some(&in_second), ..problem }.reduced_basis()?;
        let relations = found.iter().map(|pair| sum.second_part(pair).to_ring(self.ring()));
        Ok(Self::new(self.ring(), elements.len(), relations))
    }

    /// Whether the Koszul complex of this ideal is exact, and none of its `count` generators zero.
    fn has_only_trivial_syzygies(&self, count: usize) -> Result<bool> {
        let are_few = self.generators().len() == count && count <= self.ring().variable_count();
        Ok(self.rank() == 1 && are_few && (self.has_regular_generators()? || self.is_whole()?))
    }

    /// Whether this is an ideal whose codimension is the number of its generators.
    pub(crate) fn has_regular_generators(&self) -> Result<bool> {
        let expected = self.ring().variable_count().checked_sub(self.generators().len());
        Ok(self.rank() == 1 && expected.is_some() && self.dimension()? == expected)
    }

    /// For each target a vector `a` such that target − Σ aᵢ·elements[i] lies in this submodule,
    /// or `None` if there is none.
    pub fn express(&self, elements: &[Poly], targets: &[Poly]) -> Result<Vec<Option<Poly>>> {
        if self.ring().is_proving() {
            return self.express_with_proof(elements, targets);
        }
        let (graded, all) = self.graded_with(&[elements, targets].concat());
        let (elements, targets) = all.split_at(elements.len());
        let sum = DirectSum::new(&graded, elements);
        let (known, graph) = (sum.in_first(graded.basis()?), sum.graph(elements));
        // Division by the elements as they are is often enough, and gives the plainest answer.
        let divisors = first_divisors(known.iter().chain(&graph));
        let mut forms =
            Problem::new(&sum.ring, &[&divisors], &sum.in_first(targets)).normal_forms()?;
        sum.divide(&known, &graph, &mut forms)?;
        let coefficients = |form: &Poly| {
            sum.lies_in_second(form).then(|| -&sum.second_part(form).to_ring(self.ring()))
        };
        Ok(forms.iter().map(coefficients).collect())
    }

    /// The answer of [`Self::express`] without proofs, once exact arithmetic has confirmed it.
    fn express_with_proof(&self, elements: &[Poly], targets: &[Poly]) -> Result<Vec<Option<Poly>>> {
        let (ring, guessing) = (self.ring(), self.ring().with_proofs(false));
        let answers = self.respanned_in(&guessing).express(elements, targets)?;
        let answers: Vec<_> = answers.iter().map(|a| Some(a.as_ref()?.to_ring(ring))).collect();
        let (mut rests, mut outsiders) = (Vec::new(), Vec::new());
        for (target, answer) in targets.iter().zip(&answers) {
            let Some(vector) = answer else {
                outsiders.push(target.to_ring(ring));
                continue;
            };
            let summand = |(i, g): (usize, &Poly)| g.to_ring(ring).checked_mul(&vector.entry(i));
            let summands = elements.iter().enumerate().map(summand).collect::<Result<Vec<_>>>()?;
            rests.push(&target.to_ring(ring) - &ring.sum(&summands));
        }
        let span = self.with(elements.iter().map(|element| element.to_ring(ring)));
        if self.memberships(&rests)?.contains(&false)
            || !outsiders.is_empty() && span.memberships(&outsiders)?.contains(&true)
        {
            return Err(Error::Invalid("a result from primes failed its exact check".into()));
        }
        Ok(answers)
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
        let basis = sum.meet_second(&[&sum.in_first(large), &diagonal], &[], false, None)?;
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

/// The syzygies f·g − g·f. No others are needed for a regular sequence, or for the whole ring.
fn trivial_syzygies(ring: &Ring, polynomials: &[Poly]) -> Vec<Poly> {
    let pairs = (0..polynomials.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let placed = |i: usize, position: usize| polynomials[i].to_ring(ring).shifted(position);
    pairs.map(|(i, j)| &placed(i, j) - &placed(j, i)).collect()
}
