//! The submodule itself: generators, and a Gröbner basis on demand.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::MonomialModule;
use crate::groebner::{Grading, Problem};
use crate::{Poly, Result, Ring};

/// A submodule of the free module of some rank. Cheap to clone; clones share their Gröbner basis.
///
/// [`Self::basis`] and [`Self::normal_forms`] need a global ordering. All else works in the
/// polynomial ring whatever the ordering, and so stays true after localizing.
#[derive(Clone)]
pub struct Submodule(Arc<Span>);

#[derive(Clone)]
struct Span {
    ring: Ring,
    rank: usize,
    /// The generators are these and those of `extends`.
    generators: Vec<Poly>,
    /// A smaller submodule, whose basis is a head start for this one's.
    extends: Option<Submodule>,
    basis: OnceLock<Arc<Vec<Poly>>>,
    leads: OnceLock<MonomialModule>,
    /// Set once all associated primes are known to have the same dimension.
    unmixed: OnceLock<()>,
}

impl Span {
    fn zero(ring: &Ring, rank: usize) -> Self {
        let (basis, leads, unmixed) = Default::default();
        Self {
            ring: ring.clone(),
            rank,
            generators: Vec::new(),
            extends: None,
            basis,
            leads,
            unmixed,
        }
    }
}

impl Submodule {
    /// The span of elements of `ring`. The rank is raised if a generator needs it.
    pub fn new(ring: &Ring, rank: usize, generators: impl IntoIterator<Item = Poly>) -> Self {
        Self::spanned(ring, rank, generators.into_iter().collect(), None)
    }

    /// The ideal that polynomials generate.
    pub fn ideal(ring: &Ring, generators: impl IntoIterator<Item = Poly>) -> Self {
        Self::new(ring, 1, generators)
    }

    /// The whole free module.
    pub fn whole(ring: &Ring, rank: usize) -> Self {
        let mut basis: Vec<Poly> = (0..rank).map(|position| ring.unit_vector(position)).collect();
        basis.sort();
        Self::from_basis(ring, rank, basis)
    }

    /// The span of a reduced Gröbner basis, in the form that [`Self::basis`] gives.
    pub fn from_basis(ring: &Ring, rank: usize, basis: Vec<Poly>) -> Self {
        debug_assert!(basis.iter().all(|g| !g.is_zero() && g.rank() <= rank && g.ring() == ring));
        Self(Arc::new(Span { basis: Arc::new(basis).into(), ..Span::zero(ring, rank) }))
    }

    /// Records the leading module, where it came with the basis.
    pub(super) fn knowing(self, leads: MonomialModule) -> Self {
        self.0.leads.get_or_init(|| leads);
        self
    }

    /// Records that all associated primes have the same dimension.
    pub(crate) fn known_unmixed(self) -> Self {
        self.0.unmixed.get_or_init(|| ());
        self
    }

    /// This submodule, known to be unmixed if `origin` plainly is.
    pub(crate) fn unmixed_like(self, origin: &Self) -> Result<Self> {
        Ok(if origin.is_plainly_unmixed()? { self.known_unmixed() } else { self })
    }

    /// A copy, with all that is known about it, in an equal ring.
    pub(super) fn copied_to(&self, ring: &Ring) -> Self {
        let given = self.few_generators();
        let is_basis = self.0.basis.get().is_some_and(|basis| basis.len() == given.len());
        let generators = if is_basis { Vec::new() } else { given.into_iter().cloned().collect() };
        Self(Arc::new(Span {
            ring: ring.clone(),
            generators,
            extends: None,
            ..Span::clone(&self.0)
        }))
    }

    fn spanned(ring: &Ring, rank: usize, mut generators: Vec<Poly>, extends: Option<Self>) -> Self {
        generators.retain(|generator| !generator.is_zero());
        debug_assert!(generators.iter().all(|generator| generator.ring() == ring));
        let rank = generators.iter().map(Poly::rank).fold(rank, usize::max);
        Self(Arc::new(Span { generators, extends, ..Span::zero(ring, rank) }))
    }

    /// The ring of the generators.
    pub fn ring(&self) -> &Ring {
        &self.0.ring
    }

    /// The rank of the free module around this one.
    pub fn rank(&self) -> usize {
        self.0.rank
    }

    /// Generators, none of them zero: those given, or the Gröbner basis of a computed submodule.
    pub fn generators(&self) -> Vec<Poly> {
        match &self.0.extends {
            Some(smaller) => [smaller.generators(), self.0.generators.clone()].concat(),
            None if self.0.generators.is_empty() => self.known_basis().unwrap_or_default().to_vec(),
            None => self.0.generators.clone(),
        }
    }

    /// The span of this and further elements.
    pub(crate) fn with(&self, elements: impl IntoIterator<Item = Poly>) -> Self {
        Self::spanned(self.ring(), self.rank(), elements.into_iter().collect(), Some(self.clone()))
    }

    /// `self + J·F`, for the ideal J of these polynomials and the free module F.
    pub(crate) fn with_multiples(&self, polynomials: &[Poly]) -> Self {
        self.with((0..self.rank()).flat_map(|i| polynomials.iter().map(move |f| f.shifted(i))))
    }

    /// The same submodule under another ordering, or in a ring with more variables at the end.
    pub fn to_ring(&self, ring: &Ring) -> Self {
        if self.ring() == ring {
            return self.clone();
        }
        self.respanned_in(ring)
    }

    /// The same submodule under an ordering that compares degrees first. Bases are cheapest there.
    pub(crate) fn graded(&self) -> Self {
        let ring = self.ring();
        if ring.is_global() && Grading::new(ring, self.rank()).decides_order {
            return self.clone();
        }
        self.standard()
    }

    /// The same submodule under the graded reverse lexicographic ordering, with positions last.
    pub(crate) fn standard(&self) -> Self {
        self.to_ring(&self.ring().standard(self.ring().variable_count()))
    }

    /// The smallest set of generators at hand.
    pub(crate) fn few_generators(&self) -> Vec<&Poly> {
        let mut given = self.0.extends.as_ref().map_or(Vec::new(), Self::few_generators);
        given.extend(&self.0.generators);
        match self.0.basis.get() {
            Some(basis) if given.is_empty() || basis.len() <= given.len() => basis.iter().collect(),
            _ => given,
        }
    }

    /// Whether the Gröbner basis is homogeneous, with every variable of degree 1 and position of degree 0.
    pub(crate) fn is_homogeneous(&self) -> Result<bool> {
        Ok(self.basis()?.iter().all(Poly::is_homogeneous))
    }

    /// Whether the codimension is as large as the number of generators allows. Then the quotient
    /// is Cohen–Macaulay (Macaulay for ideals, Buchsbaum and Rim for modules).
    pub(crate) fn is_complete_intersection(&self) -> Result<bool> {
        let codimension = self.dimension()?.map_or(0, |d| self.ring().variable_count() - d);
        Ok(codimension > 0 && codimension + self.rank() == self.few_generators().len() + 1)
    }

    /// Whether a cheap test shows that all associated primes have the same dimension.
    pub(crate) fn is_plainly_unmixed(&self) -> Result<bool> {
        Ok(self.0.unmixed.get().is_some()
            || self.leading_module()?.is_plainly_unmixed()
            || self.is_complete_intersection()?)
    }

    fn solve<T>(&self, answer: impl FnOnce(Problem<'_>) -> Result<T>) -> Result<T> {
        match self.0.extends.as_ref().map(|smaller| smaller.0.basis.get()) {
            Some(Some(basis)) => answer(Problem::new(self.ring(), &[basis], &self.0.generators)),
            Some(None) => answer(Problem::new(self.ring(), &[], &self.generators())),
            None => answer(Problem::new(self.ring(), &[], &self.0.generators)),
        }
    }

    /// The reduced Gröbner basis, by ascending leading monomial. Each is [`Poly::primitive`].
    pub fn basis(&self) -> Result<&[Poly]> {
        if let Some(basis) = self.0.basis.get() {
            return Ok(basis);
        }
        // Not `get_or_init`: a thread that waits there could hold up the work that it waits for.
        let basis = self.solve(|problem| problem.reduced_basis())?;
        Ok(self.0.basis.get_or_init(|| Arc::new(basis)))
    }

    /// [`Self::basis`], which is copied only if a clone still refers to it.
    pub fn into_basis(self) -> Result<Vec<Poly>> {
        self.basis()?;
        let basis = self.0.basis.get().cloned();
        drop(self);
        Ok(basis.map(Arc::unwrap_or_clone).unwrap_or_default())
    }

    /// The basis, if it has been computed.
    pub(crate) fn known_basis(&self) -> Option<&[Poly]> {
        self.0.basis.get().map(|basis| &basis[..])
    }

    /// The reduction of the Gröbner basis into a ring that differs only by its prime field, which
    /// is a Gröbner basis again. `None` if the prime divides a coefficient.
    pub(crate) fn modulo(&self, ring: &Ring) -> Result<Option<Self>> {
        if self.ring() == ring {
            return Ok(Some(self.clone()));
        }
        let reduce = |g: &Poly| {
            g.to_field(ring).filter(|image| image.len() == g.len()).map(|image| image.monic())
        };
        let basis = self.basis()?.iter().map(reduce).collect::<Option<_>>();
        Ok(basis.map(|basis| Self::from_basis(ring, self.rank(), basis)))
    }

    /// The span of the generators modulo a prime that divides none of their denominators.
    pub(crate) fn generators_modulo(&self, ring: &Ring) -> Option<Self> {
        let images = self.generators().iter().map(|g| g.to_field(ring)).collect::<Option<Vec<_>>>();
        Some(Self::new(ring, self.rank(), images?))
    }

    /// The span of the generators in a ring that differs at most in its ordering, proofs or limits.
    /// Nothing that is known about this submodule goes along.
    pub(crate) fn respanned_in(&self, ring: &Ring) -> Self {
        Self::new(ring, self.rank(), self.generators().iter().map(|g| g.to_ring(ring)))
    }

    /// The number of terms in the generators.
    pub(crate) fn size(&self) -> usize {
        self.generators().iter().map(Poly::len).sum()
    }

    /// The same submodule, generated by its reduced Gröbner basis.
    pub(crate) fn reduced(&self) -> Result<Self> {
        self.basis()?;
        Ok(Self(Arc::new(Span {
            basis: self.0.basis.clone(),
            ..Span::zero(self.ring(), self.rank())
        })))
    }

    /// The submodule of leading monomials. Over the rationals this is cheaper than the basis.
    pub fn leading_module(&self) -> Result<&MonomialModule> {
        if let Some(leads) = self.0.leads.get() {
            return Ok(leads);
        }
        let (count, rank) = (self.ring().variable_count(), self.rank());
        let leads = if self.0.basis.get().is_some() || self.ring().field().characteristic() > 0 {
            MonomialModule::of_leads(count, rank, self.basis()?)
        } else {
            MonomialModule::of_packed(count, rank, &self.solve(|p| p.leading_monomials())?)
        };
        Ok(self.0.leads.get_or_init(|| leads))
    }

    /// Whether F4 finds the leading monomials with at most this effort, counted in entries of its
    /// matrices. The answer depends on the generators alone, so it may decide what is printed.
    pub(crate) fn is_within(&self, effort: u64) -> Result<bool> {
        debug_assert!(!self.ring().is_proving(), "one prime proves nothing");
        let generators = self.generators();
        let problem = Problem::new(self.ring(), &[], &generators);
        let Some(leads) = problem.leading_monomials_within(effort)? else { return Ok(false) };
        let count = self.ring().variable_count();
        self.0.leads.get_or_init(|| MonomialModule::of_packed(count, self.rank(), &leads));
        Ok(true)
    }

    /// Whether this is the whole free module.
    pub fn is_whole(&self) -> Result<bool> {
        Ok(self.graded().leading_module()?.is_whole())
    }

    /// The Krull dimension of the quotient of the free module by this one; `None` if that is zero.
    pub fn dimension(&self) -> Result<Option<usize>> {
        Ok(self.graded().leading_module()?.dimension())
    }

    /// The degree of that quotient, if the ordering compares total degrees first.
    pub(crate) fn degree(&self) -> Result<u128> {
        self.leading_module()?.checked_degree()
    }
}

impl fmt::Debug for Submodule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.generators()).finish()
    }
}

#[cfg(test)]
impl Ring {
    /// The span of the elements in a text: `ring.span("x^2,x*y")`, `ring.span("[x,0],[y,z]")`.
    pub(crate) fn span(&self, text: &str) -> Submodule {
        let first = text.split(']').next().filter(|_| text.contains('['));
        Submodule::new(self, first.map_or(1, |v| v.split(',').count()), self.parse(text).unwrap())
    }
}

#[cfg(test)]
impl Submodule {
    /// Asserts that this is the span of the elements in a text.
    #[track_caller]
    pub(crate) fn assert_is(&self, text: &str) {
        assert_eq!(
            self.graded().basis().unwrap(),
            self.ring().span(text).graded().basis().unwrap()
        );
    }
}
