//! A ring of a script: coefficients, variables, an ordering and perhaps a quotient ideal.
//!
//! The engine knows prime fields only. So the parameters are further variables, last and smallest,
//! and the minimal polynomial and the quotient ideal are relations among the variables.

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;

use lasker_engine::{Field, MonomialOrder, Poly, PolyBuilder, Ring, Scalar};
use rustc_hash::FxHashMap;

use super::{Block, Element, GaloisField, ordering, proving};
use crate::error::{Outcome, refuse};

/// A coefficient field.
#[derive(Clone, Debug)]
pub(crate) struct Coefficients {
    pub prime_field: Field,
    pub parameters: Vec<String>,
    /// The coefficients of the minimal polynomial of the only parameter, from the constant up.
    pub minpoly: Option<Arc<[Scalar]>>,
    /// Present if the field was declared by its size.
    pub galois: Option<Arc<GaloisField>>,
}

impl Coefficients {
    pub(crate) fn prime(prime_field: Field) -> Self {
        Self { prime_field, parameters: Vec::new(), minpoly: None, galois: None }
    }

    pub(crate) fn finite(field: GaloisField, generator: String) -> Self {
        Self {
            prime_field: Field::new(field.prime).expect("the characteristic is prime"),
            parameters: vec![generator],
            minpoly: Some(field.modulus.iter().map(|&coefficient| coefficient.into()).collect()),
            galois: Some(Arc::new(field)),
        }
    }
}

impl PartialEq for Coefficients {
    fn eq(&self, other: &Self) -> bool {
        (self.prime_field, &self.parameters, &self.minpoly, self.galois.is_some())
            == (other.prime_field, &other.parameters, &other.minpoly, other.galois.is_some())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct BaseRing {
    /// Assigning to `minpoly` changes it in place, for every name of the ring.
    coefficients: RefCell<Coefficients>,
    pub variables: Vec<String>,
    pub blocks: Vec<Block>,
    /// The variables and then the parameters, under `blocks` and then `lp`.
    pub flat: Ring,
    /// A standard basis of the ideal that a `qring` divides by, as it was given.
    pub quotient: Vec<Element>,
    /// The weights that `deg` gives the variables.
    pub weights: Vec<i64>,
    /// Whether monomials print as `x2y`.
    pub short: Cell<bool>,
    /// The options that were set when it was last the current ring.
    pub options: Cell<Option<u64>>,
    /// The exponents that the script asked room for. Lasker has the same room in every ring.
    pub wanted_exponent: Option<i64>,
    /// The indices in `flat`, by name.
    indices: OnceCell<FxHashMap<String, usize>>,
    /// The monic minimal polynomial, in `flat`.
    pub(super) modulus: RefCell<Option<Poly>>,
}

impl BaseRing {
    pub(crate) fn new(
        coefficients: Coefficients,
        variables: Vec<String>,
        blocks: Vec<Block>,
    ) -> Self {
        let count = variables.len();
        let order = ordering::to_engine(&blocks).lex(count..count + coefficients.parameters.len());
        let names = variables.iter().chain(&coefficients.parameters).cloned();
        let ring = Self {
            flat: proving::for_this_run(Ring::new(coefficients.prime_field, names, order)),
            weights: ordering::degree_weights(&blocks, count),
            coefficients: RefCell::new(coefficients.clone()),
            variables,
            blocks,
            quotient: Vec::new(),
            short: Cell::new(false),
            options: Cell::new(None),
            wanted_exponent: None,
            indices: OnceCell::new(),
            modulus: RefCell::new(None),
        };
        ring.short.set(ring.has_short_names());
        if let Some(minpoly) = coefficients.minpoly {
            ring.set_minpoly(minpoly);
        }
        ring
    }

    /// The same polynomial ring, modulo another ideal.
    pub(crate) fn with_quotient(&self, quotient: Vec<Element>) -> Self {
        let ring = Self::new(self.coefficients(), self.variables.clone(), self.blocks.clone());
        ring.short.set(self.short.get());
        Self { quotient, flat: self.flat.clone(), wanted_exponent: self.wanted_exponent, ..ring }
    }

    /// The same ring under another ordering. Its quotient ideal need not be a standard basis.
    pub(crate) fn with_ordering(&self, blocks: Vec<Block>) -> Self {
        let mut ring = Self::new(self.coefficients(), self.variables.clone(), blocks);
        ring.quotient = self.quotient.iter().map(|relation| relation.reordered(&ring)).collect();
        ring
    }

    /// The same ring with its last variable as the main one, as Singular factors and divides.
    pub(super) fn under_inverse_lex(&self) -> Self {
        self.with_ordering(vec![
            Block::plain("ip", 0..self.variable_count()),
            Block::plain("C", 0..0),
        ])
    }

    /// The ring has one parameter, and `minpoly` has positive degree.
    pub(crate) fn set_minpoly(&self, minpoly: Arc<[Scalar]>) {
        self.modulus.replace(Some(self.in_parameter(&minpoly).monic()));
        self.coefficients.borrow_mut().minpoly = Some(minpoly);
    }

    /// The polynomial in the first parameter with these coefficients, from the constant up.
    pub(crate) fn in_parameter(&self, coefficients: &[Scalar]) -> Poly {
        let mut builder = PolyBuilder::new(&self.flat);
        let mut exponents = vec![0; self.flat.variable_count()];
        for (exponent, coefficient) in coefficients.iter().enumerate() {
            exponents[self.variable_count()] = exponent as u32;
            builder.push(coefficient.clone(), 0, &exponents);
        }
        builder.finish()
    }

    pub(crate) fn coefficients(&self) -> Coefficients {
        self.coefficients.borrow().clone()
    }

    pub(crate) fn galois(&self) -> Option<Arc<GaloisField>> {
        self.coefficients.borrow().galois.clone()
    }

    pub(crate) fn field(&self) -> Field {
        self.flat.field()
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.variables.len()
    }

    pub(crate) fn parameter_count(&self) -> usize {
        self.flat.variable_count() - self.variables.len()
    }

    pub(crate) fn is_algebraic(&self) -> bool {
        self.modulus.borrow().is_some()
    }

    /// The number of parameters that satisfy no relation.
    pub(crate) fn transcendence_degree(&self) -> usize {
        if self.is_algebraic() { 0 } else { self.parameter_count() }
    }

    pub(crate) fn is_global(&self) -> bool {
        self.flat.is_global()
    }

    /// The weights, for a `command` that shows a degree to the script.
    pub(crate) fn shown_weights(&self, command: &str) -> Outcome<&[i64]> {
        if !ordering::has_known_degree(&self.blocks, &self.weights, self.is_global()) {
            refuse!("`{command}` under an ordering whose weights give no clear degree");
        }
        Ok(&self.weights)
    }

    pub(crate) fn is_local(&self) -> bool {
        (0..self.variable_count()).all(|variable| !self.flat.order().is_global_in(variable))
    }

    pub(crate) fn has_short_names(&self) -> bool {
        (0..self.flat.variable_count()).all(|index| self.flat.name(index).len() == 1)
    }

    /// The index in `flat` of the variable or parameter of this name.
    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        let indices = self.indices.get_or_init(|| {
            // Of two parameters of one name, the first counts.
            let indices = (0..self.flat.variable_count()).rev();
            indices.map(|index| (self.flat.name(index).into_owned(), index)).collect()
        });
        indices.get(name).copied()
    }

    /// `flat` with its parameters under `dp`, where standard bases are cheaper.
    pub(super) fn working(&self) -> Ring {
        if self.parameter_count() < 2 {
            return self.flat.clone();
        }
        self.working_under(ordering::to_engine(&self.blocks))
    }

    /// `flat` under `order`, which compares the variables and the position, then `dp`.
    pub(super) fn working_under(&self, order: MonomialOrder) -> Ring {
        self.flat.with_order(order.grevlex(self.variable_count()..self.flat.variable_count()))
    }

    /// The minimal polynomial and the quotient ideal, in `ring`, which has the variables of `flat`.
    pub(super) fn relations(&self, ring: &Ring) -> Vec<Poly> {
        let modulus = self.modulus.borrow();
        let relations = modulus.iter().chain(self.quotient.iter().map(Element::numerator));
        relations.map(|relation| relation.to_ring(ring)).collect()
    }
}
