//! A polynomial ring with an ordering, which also orders every free module over it.

use std::borrow::Cow;
use std::hash::Hash;
use std::sync::Arc;
use std::time::Instant;

use super::{MonomialOrder, Poly, PolyBuilder, Turn};
use crate::coefficients::{Primes, seed_of};
use crate::{Error, Field, Result, Scalar};

/// K[x₀, …, xₙ₋₁] with an ordering. Cheap to clone. Names matter only for text, not for equality.
#[derive(Clone, Debug)]
pub struct Ring(Arc<Description>);

#[derive(Clone, Debug)]
struct Description {
    field: Field,
    variable_count: usize,
    order: MonomialOrder,
    names: Arc<[String]>,
    is_proving: bool,
    /// These three reach every ring that a computation derives, and so each thread that works for it.
    deadline: Option<Instant>,
    seed: u64,
    turn: Option<Turn>,
}

impl Ring {
    /// The ring in the named variables. `order` may refer to these only.
    pub fn new(
        field: Field,
        names: impl IntoIterator<Item = impl Into<String>>,
        order: MonomialOrder,
    ) -> Self {
        let names: Arc<[String]> = names.into_iter().map(Into::into).collect();
        let variable_count = names.len();
        let order = order.completed(variable_count);
        Self(Arc::new(Description {
            field,
            variable_count,
            order,
            names,
            is_proving: false,
            deadline: None,
            seed: 0,
            turn: None,
        }))
    }

    /// A ring over the same field in the first `variable_count` variables, or with new ones added.
    pub(crate) fn with_variables(&self, variable_count: usize, order: MonomialOrder) -> Self {
        let order = order.completed(variable_count);
        Self(Arc::new(Description { variable_count, order, ..Description::clone(&self.0) }))
    }

    /// As [`Self::with_variables`], under the graded reverse lexicographic ordering.
    pub(crate) fn standard(&self, variable_count: usize) -> Self {
        self.with_variables(variable_count, MonomialOrder::new().grevlex(0..variable_count))
    }

    /// The same ring under another ordering.
    pub fn with_order(&self, order: MonomialOrder) -> Self {
        self.with_variables(self.variable_count(), order)
    }

    /// The same variables and ordering over another field.
    pub fn with_field(&self, field: Field) -> Self {
        Self(Arc::new(Description { field, ..Description::clone(&self.0) }))
    }

    /// The same ring, in which every Gröbner basis and normal form is proven, or else only right
    /// with overwhelming odds. Rings that derive from it inherit the choice.
    pub(crate) fn with_proofs(&self, is_proving: bool) -> Self {
        Self(Arc::new(Description { is_proving, ..Description::clone(&self.0) }))
    }

    /// Whether nothing that is computed in this ring may rest on chance.
    pub(crate) fn is_proving(&self) -> bool {
        self.0.is_proving
    }

    /// The same ring, with the deadline and the seed of a context.
    pub(crate) fn with_limits(&self, deadline: Option<Instant>, seed: u64) -> Self {
        Self(Arc::new(Description { deadline, seed, ..Description::clone(&self.0) }))
    }

    /// The same ring, in which long computations give way to a rival when the turn ends.
    pub(crate) fn with_turn(&self, turn: Turn) -> Self {
        Self(Arc::new(Description { turn: Some(turn), ..Description::clone(&self.0) }))
    }

    /// Whether computations in this ring belong to one side of a race.
    pub(crate) fn is_racing(&self) -> bool {
        self.0.turn.as_ref().is_some_and(|turn| !turn.has_won())
    }

    /// Fails once the deadline has passed or the turn has ended, and at an interrupt.
    pub(crate) fn check_deadline(&self) -> Result<()> {
        if crate::interrupt::is_requested() {
            Err(Error::Interrupted)
        } else if self.0.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::DeadlinePassed)
        } else if self.0.turn.as_ref().is_some_and(Turn::has_ended) {
            Err(Error::OutOfTime)
        } else {
            Ok(())
        }
    }

    /// A seed for the random choices of a computation on this input.
    pub(crate) fn seed_for(&self, input: impl Hash) -> u64 {
        seed_of((self.0.seed, input))
    }

    /// The primes for a modular computation on this input.
    pub(crate) fn primes_for(&self, input: impl Hash) -> Primes {
        Primes::seeded_by((self.0.seed, input))
    }

    /// The field of coefficients.
    #[inline]
    pub fn field(&self) -> Field {
        self.0.field
    }

    /// The number of variables.
    #[inline]
    pub fn variable_count(&self) -> usize {
        self.0.variable_count
    }

    /// The ordering.
    #[inline]
    pub fn order(&self) -> &MonomialOrder {
        &self.0.order
    }

    /// Whether every variable is greater than 1.
    pub fn is_global(&self) -> bool {
        !self.order().global_variables(self.variable_count()).contains(&false)
    }

    /// Whether every variable but the last `parameters` is less than 1.
    pub(crate) fn is_local(&self, parameters: usize) -> bool {
        let is_global = self.order().global_variables(self.variable_count());
        !is_global[..self.variable_count() - parameters].contains(&true)
    }

    /// The name of a variable.
    pub fn name(&self, variable: usize) -> Cow<'_, str> {
        self.0.names.get(variable).map_or_else(|| format!("_{variable}").into(), Into::into)
    }

    /// The zero polynomial, which is also the zero vector.
    pub fn zero(&self) -> Poly {
        PolyBuilder::new(self).finish()
    }

    /// The polynomial 1.
    pub fn one(&self) -> Poly {
        self.unit_vector(0)
    }

    /// An element of the field as a polynomial.
    pub fn constant(&self, value: Scalar) -> Poly {
        self.term(value, 0, &vec![0; self.variable_count()])
    }

    /// A variable as a polynomial.
    pub fn variable(&self, variable: usize) -> Poly {
        let mut exponents = vec![0; self.variable_count()];
        exponents[variable] = 1;
        self.term(Scalar::ONE, 0, &exponents)
    }

    /// The basis vector at a position, counted from 0.
    pub fn unit_vector(&self, position: usize) -> Poly {
        self.term(Scalar::ONE, position, &vec![0; self.variable_count()])
    }

    /// A single term.
    pub fn term(&self, coefficient: Scalar, position: usize, exponents: &[u32]) -> Poly {
        let mut builder = PolyBuilder::new(self);
        builder.push(coefficient, position, exponents);
        builder.finish()
    }

    /// The polynomial with these coefficients, lowest first, in a ring of one variable.
    pub(crate) fn univariate(&self, coefficients: impl IntoIterator<Item = Scalar>) -> Poly {
        let mut builder = PolyBuilder::new(&self.standard(1));
        coefficients.into_iter().zip(0..).for_each(|(c, power)| builder.push(c, 0, &[power]));
        builder.finish()
    }

    /// The sum of any number of polynomials, in one pass.
    pub fn sum<'a>(&self, summands: impl IntoIterator<Item = &'a Poly>) -> Poly {
        let mut builder = PolyBuilder::new(self);
        for term in summands.into_iter().flat_map(Poly::terms) {
            builder.push(term.coefficient.clone(), term.position, term.exponents);
        }
        builder.finish()
    }
}

impl PartialEq for Ring {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.field() == other.field()
                && self.variable_count() == other.variable_count()
                && self.is_proving() == other.is_proving()
                && self.order() == other.order())
    }
}

impl Eq for Ring {}
