//! Values as the text of an `ssi` file.

use std::fmt::Display;

use lasker_engine::{IBig, Poly, Scalar};

use super::{ORDERINGS, field, rational, tag};
use crate::algebra::{BaseRing, Block, Element, Generators};
use crate::error::{Outcome, refuse};
use crate::values::{Current, Value, required};

/// The version of the format and the number of Singular's tokens, then two words of options.
pub(in crate::builtins) const HEADER: &str = "98 15 541 0 0\n";

/// One value, on a line of its own.
pub(in crate::builtins) fn text(value: &Value, ring: Current<'_>) -> Outcome<String> {
    let mut writer = Writer { text: String::new(), is_announced: false };
    writer.value(value, ring)?;
    Ok(writer.text + "\n")
}

struct Writer {
    text: String,
    /// Whether the last ring in the text is the current one.
    is_announced: bool,
}

impl Writer {
    fn word(&mut self, word: impl Display) -> &mut Self {
        self.text += &format!("{word} ");
        self
    }

    fn words(&mut self, words: impl IntoIterator<Item = impl Display>) {
        words.into_iter().for_each(|word| _ = self.word(word));
    }

    fn string(&mut self, string: &str) {
        self.word(string.len()).word(string);
    }

    fn value(&mut self, value: &Value, ring: Current<'_>) -> Outcome<()> {
        match value.plain() {
            Value::None => _ = self.word(tag::NONE),
            Value::Int(int) => _ = self.word(tag::INT).word(int),
            Value::String(string) => self.word(tag::STRING).string(string),
            Value::BigInt(integer) => self.word(tag::BIGINT).integer(integer),
            Value::IntVec(entries) => self.word(tag::INTVEC).word(entries.len()).words(&**entries),
            Value::IntMat(matrix) => {
                self.word(tag::INTMAT).word(matrix.rows).word(matrix.columns).words(&matrix.entries)
            }
            Value::BigIntVec(entries) => {
                self.word(tag::BIGINTVEC).word(entries.len());
                entries.iter().for_each(|entry| self.integer(entry));
            }
            Value::BigIntMat(matrix) => {
                self.word(tag::BIGINTMAT).word(matrix.rows).word(matrix.columns);
                matrix.entries.iter().for_each(|entry| self.integer(entry));
            }
            Value::List(items) => {
                self.word(tag::LIST).word(items.len());
                items.iter().try_for_each(|item| self.value(item, ring))?;
            }
            Value::Ring(own) => {
                self.word(tag::RING).ring(own)?;
                self.is_announced = false;
            }
            other if other.belongs_to_ring() => self.value_of_ring(other, required(ring)?)?,
            other => refuse!("a `{}` in an `ssi` file", other.type_name()),
        }
        Ok(())
    }

    fn value_of_ring(&mut self, value: &Value, ring: &BaseRing) -> Outcome<()> {
        if matches!(value, Value::Ideal(it) | Value::Module(it) if it.is_standard) {
            self.words([tag::ATTRIBUTES, 1, 0]);
        }
        if !std::mem::replace(&mut self.is_announced, true) {
            self.word(tag::CURRENT_RING).ring(ring)?;
        }
        match value {
            Value::Number(number) => self.word(tag::NUMBER).number(ring, number),
            Value::Poly(poly) => self.word(tag::POLY).element(ring, poly, false),
            Value::Vector(vector) => self.word(tag::VECTOR).element(ring, vector, true),
            Value::Ideal(ideal) => self.word(tag::IDEAL).elements(ring, &ideal.items, false),
            Value::Module(module) => self.word(tag::MODULE).module(ring, module),
            Value::SparseMatrix(_) => {
                self.word(tag::SMATRIX).module(ring, &*value.to_generators(ring)?)
            }
            Value::Matrix(matrix) => {
                self.word(tag::MATRIX).word(matrix.rows).word(matrix.columns);
                matrix.entries.iter().for_each(|entry| self.element(ring, entry, false));
            }
            other => refuse!("a `{}` in an `ssi` file", other.type_name()),
        }
        Ok(())
    }

    fn ring(&mut self, ring: &BaseRing) -> Outcome<()> {
        let coefficients = ring.coefficients();
        if coefficients.galois.is_some() {
            refuse!("a finite field that was declared by its size, in an `ssi` file,");
        }
        let (characteristic, count) = (ring.field().characteristic(), ring.parameter_count());
        match count {
            0 => self.word(characteristic),
            _ if ring.is_algebraic() => self.word(field::ALGEBRAIC),
            _ => self.word(field::TRANSCENDENTAL),
        };
        self.variables(&ring.variables, &ring.blocks);
        if count > 0 {
            self.word(characteristic);
            self.variables(&coefficients.parameters, &[Block::plain("lp", 0..count)]);
            self.word(usize::from(ring.is_algebraic()));
            if let Some(minpoly) = coefficients.minpoly {
                self.in_parameters(ring, &ring.in_parameter(&minpoly));
            }
        }
        self.elements(ring, &ring.quotient, false);
        Ok(())
    }

    fn variables(&mut self, names: &[String], blocks: &[Block]) {
        self.word(names.len());
        names.iter().for_each(|name| self.string(name));
        self.word(blocks.len());
        for block in blocks {
            self.words(ORDERINGS.iter().filter(|it| it.0 == block.name).map(|it| it.1));
            let range = [block.variables.start + 1, block.variables.end];
            self.words(if block.is_component() { [0, 0] } else { range });
            self.words(&block.weights);
        }
    }

    fn module(&mut self, ring: &BaseRing, module: &Generators) {
        self.word(module.rank).elements(ring, &module.items, true);
    }

    fn elements(&mut self, ring: &BaseRing, elements: &[Element], are_vectors: bool) {
        self.word(elements.len());
        elements.iter().for_each(|element| self.element(ring, element, are_vectors));
    }

    /// Each term is its coefficient, its position from 1 or else 0, and its exponents.
    fn element(&mut self, ring: &BaseRing, element: &Element, is_vector: bool) {
        self.word(ring.term_count(element));
        for (coefficient, monomial) in ring.terms(element) {
            self.number(ring, &coefficient);
            self.word(monomial.position + usize::from(is_vector)).words(monomial.exponents);
        }
    }

    fn number(&mut self, ring: &BaseRing, number: &Element) {
        if ring.parameter_count() == 0 {
            self.scalar(ring, &number.scalar().unwrap_or(Scalar::ZERO));
        } else if ring.is_algebraic() {
            self.in_parameters(ring, number.numerator());
        } else {
            // A denominator of 1 is written as the polynomial without terms.
            let (numerator, denominator) = ring.integral_parts(number);
            self.in_parameters(ring, &numerator);
            let is_whole = denominator == ring.flat.one();
            self.in_parameters(ring, &if is_whole { ring.flat.zero() } else { denominator });
        }
    }

    fn in_parameters(&mut self, ring: &BaseRing, poly: &Poly) {
        self.word(poly.len());
        for term in poly.terms() {
            self.scalar(ring, term.coefficient);
            self.word(0).words(&term.exponents[ring.variable_count()..]);
        }
    }

    fn scalar(&mut self, ring: &BaseRing, scalar: &Scalar) {
        let (numerator, denominator) = (scalar.numerator(), scalar.denominator());
        if ring.field().characteristic() > 0 {
            self.word(numerator);
        } else if denominator.is_one() {
            self.integer(&numerator);
        } else {
            self.word(rational::HEXADECIMAL_FRACTION)
                .word(format!("{numerator:x} {denominator:x}"));
        }
    }

    fn integer(&mut self, integer: &IBig) {
        /// A Singular with 32-bit words reads only these as small.
        const SMALL: std::ops::Range<i32> = -(1 << 28)..1 << 28;
        match i32::try_from(integer).ok().filter(|small| SMALL.contains(small)) {
            Some(small) => self.word(rational::SMALL).word(small),
            None => self.word(rational::HEXADECIMAL).word(format!("{integer:x}")),
        };
    }
}
