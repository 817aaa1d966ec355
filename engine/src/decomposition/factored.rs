//! The strategy for a complete intersection whose generators factor.
//!
//! A *piece* is the ideal of one factor of each of the c generators. If no piece has a component of
//! codimension below c, the ideal is a complete intersection. By Macaulay's unmixedness theorem its
//! primes are then those of the pieces. Its length at a prime P is the sum of theirs, each times
//! the exponents of its factors, since such a length is additive in each generator. The factors
//! outside P are units there, so the others alone have the same component at P.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;

use super::task::{Goal, Task};
use super::{Component, component, general};
use crate::polynomials::monomial;
use crate::{AlgebraicExtension, Error, Field, Poly, Result, Submodule};

/// With more pieces, the general search wins, since it cuts off empty branches early.
const MOST_PIECES: usize = 4096;

/// The factors of a generator with their exponents.
type Factors = Vec<(Poly, u32)>;

/// The components, if the strategy holds and pays.
pub(super) fn components(task: Task<'_>, goal: Goal) -> Result<Option<Vec<Component>>> {
    let Some(factored) = Factored::new(task)? else { return Ok(None) };
    let choices = factored.choices();
    let _span = tracing::info_span!("factored generators", pieces = choices.len()).entered();
    let context = task.context.unobserved();
    let factored = Factored { task: Task { context: &context, ..task }, ..factored };
    // All pieces are measured before any is decomposed, which costs far more.
    let pieces = choices.par_iter().map(|choice| factored.piece(choice));
    let Some(pieces) = pieces.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
    let found = pieces.par_iter().map(|piece| factored.components_of(piece, goal));
    let found = found.collect::<Result<Vec<_>>>()?;

    let mut by_prime: BTreeMap<Vec<Poly>, Vec<Share<'_>>> = BTreeMap::new();
    for (choice, components) in choices.iter().zip(&found) {
        for component in components {
            let share = Share { choice, component, is_alone: components.len() == 1 };
            by_prime.entry(component.prime.generators()).or_default().push(share);
        }
    }
    let combine = |shares: &Vec<Share<'_>>| match goal {
        Goal::MinimalPrimes => Ok(shares[0].component.clone()),
        Goal::Components => factored.combine(shares),
    };
    let mut components = by_prime.values().map(combine).collect::<Result<Vec<_>>>()?;
    component::sort_by_key(&mut components, |component| {
        let mut generators = component.prime.standard().generators();
        generators.sort();
        (component.degree, Reverse(generators))
    });
    Ok(Some(components))
}

/// Whether the generators are powers whose roots cut out a complete intersection.
pub(super) fn has_unmixed_roots(task: Task<'_>) -> Result<bool> {
    let Some((generators, dimension)) = regular_sequence(task) else { return Ok(false) };
    if generators.iter().all(|f| f.len() == 1) {
        return Ok(false);
    }
    let ring = task.given.ring();
    let roots: Vec<Poly> = generators.iter().map(|f| f.root().0).collect();
    if !roots.iter().zip(&generators).any(|(root, f)| f.len() > 1 && root.degree() < f.degree()) {
        return Ok(false);
    }
    let roots = task.ambient.preimage(&Submodule::ideal(ring, roots))?;
    Ok(task.ambient.dimension(&roots, ring)? == Some(dimension))
}

/// The generators that are no multiples of others, and the dimension that the ideal has if they
/// make it a complete intersection in a regular ring. `None` if they plainly cannot.
fn regular_sequence(Task { given, ambient, .. }: Task<'_>) -> Option<(Vec<Poly>, usize)> {
    let (count, all) = (given.ring().variable_count() - ambient.parameters, given.generators());
    if given.rank() != 1 || all.is_empty() || all.len() > count || !ambient.relations.is_empty() {
        return None;
    }
    let divides = |g: &Poly, f: &Poly| {
        monomial::divides(g.term(0).exponents, f.term(0).exponents) && f.div_exact(g).is_some()
    };
    let mut kept: Vec<Poly> = Vec::new();
    for generator in all {
        if !kept.iter().any(|other| divides(other, &generator)) {
            kept.retain(|other| !divides(&generator, other));
            kept.push(generator);
        }
    }
    let dimension = count - kept.len();
    Some((kept, dimension))
}

struct Factored<'a> {
    task: Task<'a>,
    dimension: usize,
    factors: Vec<Factors>,
    /// The field of coefficients, if it is a number field.
    number_field: Option<AlgebraicExtension>,
}

/// A component of a piece. The piece has the factor `choice[i]` of generator `i`.
struct Share<'a> {
    choice: &'a [usize],
    component: &'a Component,
    /// Whether the piece has no other component.
    is_alone: bool,
}

/// A piece of the expected dimension, or an empty one.
enum Piece {
    Decomposed(Vec<Component>),
    Open(Submodule),
}

impl<'a> Factored<'a> {
    fn new(task: Task<'a>) -> Result<Option<Self>> {
        let Task { given, ambient, context } = task;
        let Some((generators, dimension)) = regular_sequence(task) else { return Ok(None) };
        // In a local ring the ideal of some factors may have further components elsewhere. Under a
        // mixed ordering even the factors of one generator may differ in dimension.
        let is_suited =
            given.ring().is_global() || (generators.len() == 1 && ambient.is_local(given.ring()));
        let is_monomial = generators.iter().all(|f| f.len() == 1);
        if !is_suited || (is_monomial && !context.is_forcing()) {
            return Ok(None);
        }
        let minimal = ambient.minimal_polynomial.as_ref();
        let minimal = minimal.filter(|_| given.ring().field() == Field::Rationals);
        let number_field = minimal.map(|f| AlgebraicExtension::new(&f.to_ring(given.ring())));
        let mut factored =
            Self { task, dimension, factors: Vec::new(), number_field: number_field.transpose()? };
        let mut splits_in_extension = false;
        for generator in generators {
            let mut factors = Factors::new();
            for (factor, exponent) in generator.factor().factors {
                let Some(parts) = factored.parts(factor)? else { return Ok(None) };
                splits_in_extension |= parts.len() > 1;
                factors.extend(parts.into_iter().map(|(part, e)| (part, e * exponent)));
            }
            factored.factors.push(factors);
        }
        let count = factored.factors.iter().map(Vec::len).fold(1, usize::saturating_mul);
        let pays = context.is_forcing() || splits_in_extension || factored.has_simple_pieces(count);
        Ok((pays && count <= MOST_PIECES).then_some(factored))
    }

    /// An irreducible polynomial over the prime field as factors over the field of coefficients, as
    /// far as they are cheap to find. A unit has none. `None` if it is zero there.
    fn parts(&self, factor: Poly) -> Result<Option<Factors>> {
        if let Some(minimal) = &self.task.ambient.minimal_polynomial {
            let modulus = Submodule::ideal(factor.ring(), [minimal.to_ring(factor.ring())]);
            if factor.degree_in(factor.ring().variable_count() - 1) >= minimal.degree() as u32
                && modulus.contains(&factor)?
            {
                return Ok(None);
            }
        }
        Ok(Some(match (&self.number_field, self.degree(&factor)) {
            (_, 0) => Vec::new(),
            (Some(field), 2..) if field.is_like_univariate(&factor) => field.factor(&factor)?.1,
            _ => vec![(factor, 1)],
        }))
    }

    /// Whether there is nothing to search for: one generator, one piece of roots, or linear pieces.
    fn has_simple_pieces(&self, count: usize) -> bool {
        let all = || self.factors.iter().flatten();
        let has_root = all().any(|(factor, exponent)| factor.len() > 1 && *exponent > 1);
        self.factors.len() == 1
            || (count == 1 && has_root)
            || (count > 1 && all().all(|(factor, _)| self.degree(factor) == 1))
    }

    fn degree(&self, f: &Poly) -> u64 {
        self.task.ambient.degree_of(f)
    }

    /// Every way to choose one factor of each generator.
    fn choices(&self) -> Vec<Vec<usize>> {
        self.factors.iter().fold(vec![Vec::new()], |choices, factors| {
            let extended = |choice: &Vec<usize>| -> Vec<Vec<usize>> {
                (0..factors.len()).map(|index| [&choice[..], &[index]].concat()).collect()
            };
            choices.iter().flat_map(extended).collect()
        })
    }

    fn ideal(&self, choice: &[usize]) -> Submodule {
        let chosen = self.factors.iter().zip(choice).map(|(all, &index)| all[index].0.clone());
        Submodule::ideal(self.task.given.ring(), chosen)
    }

    /// `None` if the piece is too large.
    fn piece(&self, choice: &[usize]) -> Result<Option<Piece>> {
        let (ideal, ambient) = (self.ideal(choice), self.task.ambient);
        let (ring, generators) = (ideal.ring(), ideal.generators());
        let curved = generators.iter().filter(|f| self.degree(f) > 1).count();
        if ring.is_global() && ambient.transcendence_degree() == 0 && curved <= 1 {
            // Over the field of coefficients, the basis is an echelon form and one more element.
            let minimal = ambient.minimal_polynomial.iter();
            let blocked = ambient.parameters_last(ring);
            let all = generators.iter().chain(minimal).map(|f| f.to_ring(&blocked));
            let span = Submodule::ideal(&blocked, all);
            let mut basis = span.basis()?.to_vec();
            if basis.iter().any(Poly::is_constant) {
                return Ok(Some(Piece::Decomposed(Vec::new())));
            }
            basis.retain(|g| self.degree(g) > 0);
            let Some(last) = basis.last().filter(|_| basis.len() == generators.len()) else {
                return Ok(None);
            };
            if self.is_plainly_irreducible(last) {
                let (prime, degree) = (ambient.listed(&basis, 1, ring)?, self.degree(last).into());
                let component = Component::of_prime(prime, self.dimension, degree);
                return Ok(Some(Piece::Decomposed(vec![component])));
            }
        } else if ambient.dimension(&ambient.preimage(&ideal)?, ring)? > Some(self.dimension) {
            return Ok(None);
        }
        Ok(Some(Piece::Open(ideal)))
    }

    fn is_plainly_irreducible(&self, f: &Poly) -> bool {
        match &self.number_field {
            _ if self.degree(f) == 1 => true,
            Some(field) => field.is_plainly_irreducible(f),
            None if self.task.ambient.parameters > 0 => false,
            None => self.factors.len() == 1 || matches!(f.factor().factors[..], [(_, 1)]),
        }
    }

    /// Each prime comes as its reduced basis, by which it is known in other pieces.
    fn components_of(&self, piece: &Piece, goal: Goal) -> Result<Vec<Component>> {
        match piece {
            Piece::Decomposed(components) => Ok(components.clone()),
            Piece::Open(given) => general::components(Task { given, ..self.task }, goal),
        }
    }

    /// The component of the whole ideal at the prime that some pieces share.
    fn combine(&self, shares: &[Share<'_>]) -> Result<Component> {
        let mut multiplicity = 0u128;
        for Share { choice, component, .. } in shares {
            let mut exponents = self.factors.iter().zip(*choice).map(|(all, &index)| all[index].1);
            let share = exponents.try_fold(component.multiplicity, |m, e| m.checked_mul(e.into()));
            let sum = share.and_then(|share| share.checked_add(multiplicity));
            multiplicity = sum.ok_or_else(Error::too_large)?;
        }
        let mut first = shares[0].component.clone();
        debug_assert_eq!(first.dimension, self.dimension, "a complete intersection is unmixed");
        let key = first.prime.generators();
        if shares[0].is_alone {
            first.prefer_generators_of(&self.ideal(shares[0].choice));
        }
        if multiplicity == first.multiplicity {
            return Ok(first);
        }
        let inside = self.product_inside(shares)?;
        let primary = if shares.iter().all(|share| share.is_alone) {
            self.task.ambient.readable(&inside)?
        } else {
            let is_it = |other: &Component| other.prime.generators() == key;
            let all = general::components(Task { given: &inside, ..self.task }, Goal::Components)?;
            all.into_iter().find(is_it).expect("the prime is minimal over its factors").primary
        };
        Ok(first.with_primary(primary, multiplicity))
    }

    /// The generators without their factors outside the prime that some pieces share. The pieces of
    /// this ideal are just those.
    fn product_inside(&self, shares: &[Share<'_>]) -> Result<Submodule> {
        let Task { given, ambient, .. } = self.task;
        let ring = given.ring();
        let mut products = Vec::new();
        for (position, factors) in self.factors.iter().enumerate() {
            let mut product = ring.one();
            for (index, (factor, exponent)) in factors.iter().enumerate() {
                if shares.iter().any(|share| share.choice[position] == index) {
                    product = product.checked_mul(&factor.pow(*exponent)?)?;
                }
            }
            products.push(product);
        }
        if let Some(minimal) = &ambient.minimal_polynomial {
            let blocked = ambient.parameters_last(ring);
            let moved: Vec<Poly> = products.iter().map(|f| f.to_ring(&blocked)).collect();
            products =
                Submodule::ideal(&blocked, [minimal.to_ring(&blocked)]).normal_forms(&moved)?;
        }
        Ok(Submodule::ideal(ring, products.iter().map(|f| f.to_ring(ring))))
    }
}
