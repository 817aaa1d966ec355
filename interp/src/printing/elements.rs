//! Numbers, polynomials and vectors as Singular writes them.

use std::fmt::Write;

use itertools::Itertools;
use lasker_engine::{Poly, Scalar};

use crate::algebra::{BaseRing, Element, GaloisField, Generators};

/// Writes the elements of one ring.
#[derive(Clone, Copy)]
pub(crate) struct Notation<'a> {
    ring: &'a BaseRing,
    /// `x2y` rather than `x^2*y`.
    short: bool,
    /// What to write for the variables and parameters, if not their names.
    spellings: Option<&'a [String]>,
}

impl<'a> Notation<'a> {
    /// As the script's `short` asks.
    pub(crate) fn of(ring: &'a BaseRing) -> Self {
        Self { ring, short: ring.short.get(), spellings: None }
    }

    pub(crate) fn long(ring: &'a BaseRing) -> Self {
        Self { ring, short: false, spellings: None }
    }

    pub(crate) fn spelled(ring: &'a BaseRing, spellings: &'a [String]) -> Self {
        Self { ring, short: false, spellings: Some(spellings) }
    }

    pub(crate) fn poly(self, poly: &Element) -> String {
        self.terms(poly, false)
    }

    /// In brackets if the ordering starts with `c`, and else with `gen`.
    pub(crate) fn vector(self, vector: &Element) -> String {
        if self.ring.blocks[0].name == "c" && !vector.is_zero() {
            self.bracketed(vector, vector.rank())
        } else {
            self.terms(vector, true)
        }
    }

    pub(crate) fn bracketed(self, vector: &Element, rank: usize) -> String {
        format!(
            "[{}]",
            self.ring.entries(vector, rank.max(1)).iter().map(|entry| self.poly(entry)).join(",")
        )
    }

    /// Those that are not zero, and vectors in brackets.
    pub(crate) fn generators(self, generators: &Generators, are_vectors: bool) -> Vec<String> {
        let text = |item| {
            if are_vectors { self.bracketed(item, generators.rank) } else { self.poly(item) }
        };
        generators.nonzero().map(text).collect()
    }

    fn terms(self, element: &Element, with_positions: bool) -> String {
        let mut text = String::new();
        let is_compact = self.short && self.ring.parameter_count() == 0;
        let mut write = |coefficient: String, exponents: &[u32], position: usize| {
            let mut monomial = self.monomial(exponents, 0);
            let glue = if is_compact && !monomial.is_empty() { "" } else { "*" };
            if with_positions {
                let glue = if monomial.is_empty() { "" } else { "*" };
                _ = write!(monomial, "{glue}gen({})", position + 1);
            }
            push_term(&mut text, &coefficient, glue, &monomial);
        };
        if self.ring.parameter_count() == 0 {
            for term in element.numerator().terms() {
                write(self.scalar(term.coefficient), term.exponents, term.position);
            }
        } else {
            for (coefficient, monomial) in self.ring.terms(element) {
                write(self.number(&coefficient), monomial.exponents, monomial.position);
            }
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    /// The product of powers of the variables from `first` on; empty for 1.
    fn monomial(self, exponents: &[u32], first: usize) -> String {
        let mut text = String::new();
        for (index, &exponent) in
            exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0)
        {
            if !self.short && !text.is_empty() {
                text.push('*');
            }
            match self.spellings {
                Some(spellings) => text.push_str(&spellings[first + index]),
                None => text.push_str(&self.ring.flat.name(first + index)),
            }
            if exponent > 1 {
                _ = write!(text, "{}{exponent}", if self.short { "" } else { "^" });
            }
        }
        text
    }

    fn scalar(self, scalar: &Scalar) -> String {
        self.ring.field().representative(scalar).to_string()
    }

    fn number(self, number: &Element) -> String {
        if let Some(field) = self.ring.galois() {
            return self.power_of_generator(number, &field);
        }
        if self.ring.is_algebraic() || number.scalar().is_some() {
            return self.in_parameters(number.numerator());
        }
        let (numerator, denominator) = self.ring.integral_parts(number);
        match self.in_parameters(&denominator) {
            one if one == "1" => self.in_parameters(&numerator),
            below => format!("{}/{below}", self.in_parameters(&numerator)),
        }
    }

    /// A polynomial in the parameters, in parentheses unless it is constant.
    pub(crate) fn in_parameters(self, poly: &Poly) -> String {
        let first = self.ring.variable_count();
        let mut text = String::new();
        for term in poly.terms() {
            let monomial = self.monomial(&term.exponents[first..], first);
            push_term(
                &mut text,
                &self.scalar(term.coefficient),
                if self.short { "" } else { "*" },
                &monomial,
            );
        }
        match poly.len() {
            0 => "0".to_owned(),
            _ if poly.is_constant() => text,
            _ => format!("({text})"),
        }
    }

    fn power_of_generator(self, number: &Element, field: &GaloisField) -> String {
        match number.scalar().and_then(|scalar| scalar.to_i64()) {
            Some(residue) if residue > 1 && residue + 1 == i64::from(field.prime) => {
                return "-1".to_owned();
            }
            Some(residue) => return residue.to_string(),
            None => {}
        }
        self.monomial(self.ring.logarithm(number, field).as_slice(), self.ring.variable_count())
    }
}

fn push_term(text: &mut String, coefficient: &str, glue: &str, monomial: &str) {
    if !text.is_empty() && !coefficient.starts_with('-') {
        text.push('+');
    }
    match (coefficient, monomial) {
        (_, "") => text.push_str(coefficient),
        ("1", _) => {}
        ("-1", _) => text.push('-'),
        _ => text.extend([coefficient, glue]),
    }
    text.push_str(monomial);
}
