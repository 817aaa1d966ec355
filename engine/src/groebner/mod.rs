//! Gröbner bases and normal forms under global orderings.
//!
//! Everything is computed by F4 modulo word-size primes. Over the rationals one prime records a
//! trace, a second checks it in full, further ones replay it, and the coefficients are lifted.

mod accumulator;
mod audit;
mod basis;
mod derivation;
mod exact;
mod f4;
mod grading;
mod homogenizing;
mod linalg;
mod matrix;
mod packing;
mod pairs;
mod proof;
mod table;
#[cfg(test)]
mod tests;
mod trace;

use dashu_ratio::RBig;

use self::f4::{F4, Image};
pub(crate) use self::grading::Grading;

pub(crate) use self::homogenizing::Homogenization;
use self::packing::Interrupted;
use self::trace::Trace;
use crate::coefficients::{Fractions, Primes, lift};
use crate::polynomials::monomial::divides_at_position;
use crate::{Error, Field, Poly, PrimeField, Result, Ring, Scalar};

/// Decides on a leading monomial, given as its position followed by its exponents.
pub(crate) type LeadFilter<'a> = &'a (dyn Fn(&[u32]) -> bool + Sync);

/// A submodule whose basis is asked for. Every element belongs to `ring`.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) ring: &'a Ring,
    /// Sets of generators, each of which is a minimal Gröbner basis already.
    pub(crate) bases: &'a [&'a [Poly]],
    /// The other generators.
    pub(crate) generators: &'a [Poly],
    /// Keeps only these elements of the basis, so that the others need not be lifted.
    pub(crate) wanted: Option<LeadFilter<'a>>,
    /// A promise that the product criterion holds although the generators are vectors.
    pub(crate) coprime_pairs_vanish: bool,
    pub(crate) scope: Scope,
    /// Says whether these leading monomials, one after another, are all the wanted ones. The pairs
    /// that are left then, which are mostly the costliest, are not reduced.
    pub(crate) are_enough: Option<LeadFilter<'a>>,
}

/// The part of the free module in which a basis is completed.
#[derive(Clone, Copy)]
pub(crate) enum Scope {
    Everything,
    /// The ordering puts the lowest degree first, and every monomial from this degree on is zero.
    /// Finitely many are left, so each division ends although the ordering is local. A known basis
    /// consists of monomials of an ideal, whose multiples are zero too.
    BelowDegree(u64),
    /// The positions from `first` on lie below the others, and only generators are wanted of what
    /// lies wholly in them. That forms no pairs.
    Generators {
        first: usize,
    },
}

/// The divisors, none of them zero, without those whose leading monomial an earlier one divides.
/// They may stand for the one basis of [`Problem::normal_forms`], which then gives some remainder.
pub(crate) fn first_divisors<'a>(divisors: impl IntoIterator<Item = &'a Poly>) -> Vec<Poly> {
    let mut kept: Vec<Poly> = Vec::new();
    for divisor in divisors {
        if !kept.iter().any(|earlier| divides_at_position(earlier.monomial(0), divisor.monomial(0)))
        {
            kept.push(divisor.clone());
        }
    }
    kept
}

impl<'a> Problem<'a> {
    pub(crate) fn new(ring: &'a Ring, bases: &'a [&'a [Poly]], generators: &'a [Poly]) -> Self {
        Self {
            ring,
            bases,
            generators,
            wanted: None,
            coprime_pairs_vanish: false,
            scope: Scope::Everything,
            are_enough: None,
        }
    }

    /// The reduced basis, by ascending leading monomial. Its elements are [`Poly::primitive`].
    pub(crate) fn reduced_basis(&self) -> Result<Vec<Poly>> {
        let _span = tracing::trace_span!("basis", inputs = self.inputs().count()).entered();
        if self.needs_proof() {
            return self.proven_basis();
        }
        let finish = |mut f4: F4<'_>| f4.complete().and_then(|()| f4.reduced_basis());
        self.solve(finish, |monic| monic.numerators.into_iter().map(Scalar::from).collect())
    }

    /// The leading monomials of the reduced basis, one after another. One prime is enough for them.
    pub(crate) fn leading_monomials(&self) -> Result<Vec<u32>> {
        if self.needs_proof() {
            return Ok(self.reduced_basis()?.iter().flat_map(|g| g.monomial(0).to_vec()).collect());
        }
        let finish = |mut f4: F4<'_>| f4.complete().map(|()| f4.leading_monomials());
        self.run(self.some_prime(), None, finish)
    }

    /// The same, unless F4 needs more than this effort for them. They are not proven.
    pub(crate) fn leading_monomials_within(&self, effort: u64) -> Result<Option<Vec<u32>>> {
        let finish =
            |mut f4: F4<'_>| Ok(f4.complete_within(effort)?.then(|| f4.leading_monomials()));
        self.run(self.some_prime(), None, finish)
    }

    /// The normal form of each generator with respect to the one basis.
    pub(crate) fn normal_forms(&self) -> Result<Vec<Poly>> {
        if self.needs_proof() {
            return Ok(self.with_zeros(self.exact_normal_forms()?, self.ring.zero()));
        }
        let forms = self.solve_exactly(|f4| f4.normal_forms())?;
        Ok(self.with_zeros(forms, self.ring.zero()))
    }

    /// Whether each generator reduces to zero by the one basis. One prime is enough for that.
    pub(crate) fn memberships(&self) -> Result<Vec<bool>> {
        if self.needs_proof() {
            return Ok(self.normal_forms()?.iter().map(Poly::is_zero).collect());
        }
        let image = self.run(self.some_prime(), None, |f4| f4.normal_forms())?;
        Ok(self.with_zeros(image.residues.iter().map(Vec::is_empty).collect(), true))
    }

    /// One result for each generator, from those for the generators that are not zero.
    fn with_zeros<T: Clone>(&self, results: Vec<T>, for_zero: T) -> Vec<T> {
        let mut results = results.into_iter();
        let next = |generator: &Poly| if generator.is_zero() { None } else { results.next() };
        self.generators
            .iter()
            .map(next)
            .map(|result| result.unwrap_or_else(|| for_zero.clone()))
            .collect()
    }

    /// Whether the answer must be exact although it is over the rationals.
    fn needs_proof(&self) -> bool {
        self.ring.is_proving() && self.ring.field() == Field::Rationals
    }

    /// Each input that is not zero, with the index of its basis.
    fn inputs(&self) -> impl Iterator<Item = (Option<usize>, &'a Poly)> + use<'a> {
        let bases = self.bases.iter().enumerate();
        let known = bases.flat_map(|(group, basis)| basis.iter().map(move |g| (Some(group), g)));
        known.chain(self.generators.iter().map(|g| (None, g))).filter(|(_, g)| !g.is_zero())
    }

    /// The residues of the inputs, with the bases monic. `None` if the prime divides a coefficient.
    fn residues(&self, field: PrimeField) -> Option<Vec<Vec<u32>>> {
        let reduce = |(group, input): (Option<usize>, &Poly)| {
            let mut residues = Vec::with_capacity(input.len());
            for coefficient in &input.coefficients {
                residues.push(coefficient.residue(field).filter(|&residue| residue != 0)?);
            }
            if group.is_some() && residues[0] != 1 {
                let inverse = field.inverse(residues[0]);
                residues.iter_mut().for_each(|residue| *residue = field.mul(*residue, inverse));
            }
            Some(residues)
        };
        self.inputs().map(reduce).collect()
    }

    fn primes(&self) -> Primes {
        self.ring.primes_for((self.bases, self.generators))
    }

    fn usable_prime(&self, mut draw: impl FnMut() -> PrimeField) -> (PrimeField, Vec<Vec<u32>>) {
        loop {
            let field = draw();
            if let Some(residues) = self.residues(field) {
                return (field, residues);
            }
        }
    }

    fn some_prime(&self) -> (PrimeField, Vec<Vec<u32>>) {
        match self.ring.field() {
            Field::Prime(field) => self.usable_prime(|| field),
            Field::Rationals => {
                let mut primes = self.primes();
                self.usable_prime(|| primes.draw())
            }
        }
    }

    /// Runs `finish` modulo a prime, with the narrowest packing that holds every monomial.
    fn run<T>(
        &self,
        (field, residues): (PrimeField, Vec<Vec<u32>>),
        mut trace: Option<&mut Trace>,
        finish: impl Fn(F4<'_>) -> std::result::Result<T, Interrupted>,
    ) -> Result<T> {
        if !self.ring.is_global() && !matches!(self.scope, Scope::BelowDegree(_)) {
            return Err(Error::Invalid("this operation needs a global ordering".into()));
        }
        let mut residues = Some(residues);
        for bits in [8, 16, 32] {
            let residues =
                residues.take().or_else(|| self.residues(field)).expect("the prime is usable");
            let trace = trace.as_deref_mut().map(|trace| {
                *trace = Trace::default();
                trace
            });
            if let Ok(result) = F4::new(self, (field, residues), bits, trace).and_then(&finish) {
                return Ok(result);
            }
            self.ring.check_deadline()?;
        }
        Err(Error::ExponentOverflow)
    }

    /// As [`Self::solve`], where no polynomial may be scaled.
    fn solve_exactly(
        &self,
        finish: impl Fn(F4<'_>) -> std::result::Result<Image, Interrupted>,
    ) -> Result<Vec<Poly>> {
        self.solve(finish, |Fractions { numerators, denominator }| {
            let fraction =
                |numerator| RBig::from_parts_signed(numerator, denominator.clone()).into();
            numerators.into_iter().map(fraction).collect()
        })
    }

    /// The polynomials that `finish` gives modulo a prime, over the ring's own field.
    fn solve(
        &self,
        finish: impl Fn(F4<'_>) -> std::result::Result<Image, Interrupted>,
        to_scalars: impl Fn(Fractions) -> Vec<Scalar>,
    ) -> Result<Vec<Poly>> {
        let poly =
            |(monomials, coefficients)| Poly { ring: self.ring.clone(), monomials, coefficients };
        if self.ring.field() != Field::Rationals {
            let image = self.run(self.some_prime(), None, finish)?;
            let scalars =
                image.residues.into_iter().map(|row| row.into_iter().map(Scalar::from).collect());
            return Ok(image.monomials.into_iter().zip(scalars).map(poly).collect());
        }
        let mut primes = self.primes();
        loop {
            let (first, mut trace) = (self.usable_prime(|| primes.draw()), Trace::default());
            let field = first.0;
            let image = self.run(first, Some(&mut trace), &finish)?;
            let replay = |field, known| {
                self.ring.check_deadline().ok()?;
                trace.replay(field, self.residues(field)?, known == 1)
            };
            if let Some(lifted) = lift(&mut primes, (field, image.residues), replay) {
                return Ok(image
                    .monomials
                    .into_iter()
                    .zip(lifted.into_iter().map(to_scalars))
                    .map(poly)
                    .collect());
            }
        }
    }
}
