//! Monomials such as `3x2y`, and the quick way through a long sum of terms.

use lasker_engine::{IBig, MAX_EXPONENT, PolyBuilder, RBig, Scalar};

use super::Machine;
use crate::algebra::{BaseRing, Element};
use crate::code::{Constant, Expr, Operator, Symbol};
use crate::error::{Outcome, fail, refuse};
use crate::values::{Type, Value};

/// Each term has room for the exponents of all variables, so values are kept only up to this many.
const FEW_VARIABLES: usize = 256;

/// What a ring reads a token as.
pub(super) struct Literal {
    /// `None` in a ring so large that the values of all its variables would fill the memory.
    kept: Option<Value>,
    coefficient: Scalar,
    /// The variables and parameters that occur, with their exponents.
    powers: Vec<(usize, u32)>,
}

impl Literal {
    fn read(ring: &BaseRing, text: &str) -> Outcome<Option<Self>> {
        let (coefficient, powers) = match ring.index_of(text) {
            Some(index) => (Scalar::ONE, vec![(index, 1)]),
            None => {
                let (number, letters) = text.split_at(
                    text.find(|c: char| !c.is_ascii_digit() && c != '/').unwrap_or(text.len()),
                );
                let Some(powers) = read_powers(ring, letters)? else { return Ok(None) };
                (read_number(ring, number)?, powers)
            }
        };
        let mut literal = Self { kept: None, coefficient, powers };
        if ring.flat.variable_count() <= FEW_VARIABLES {
            literal.kept = Some(literal.value(ring)?);
        }
        Ok(Some(literal))
    }

    fn value(&self, ring: &BaseRing) -> Outcome<Value> {
        if let Some(value) = &self.kept {
            return Ok(value.clone());
        }
        let mut element = ring.flat.constant(self.coefficient.clone()).into();
        for &(index, exponent) in &self.powers {
            element = ring.mul(&element, &ring.pow(&ring.variable(index), exponent.into())?)?;
        }
        Ok(if ring.is_constant(&element) { Value::number(element) } else { Value::poly(element) })
    }
}

fn read_number(ring: &BaseRing, text: &str) -> Outcome<Scalar> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let [numerator, denominator] =
        [numerator, denominator].map(|digits| digits.parse().unwrap_or(IBig::ONE));
    let field = ring.field();
    match field.element(denominator).zip(field.element(RBig::from(numerator))) {
        Some((denominator, numerator)) if !denominator.is_zero() => {
            Ok(field.div(&numerator, &denominator))
        }
        _ => fail!("division by zero"),
    }
}

fn read_powers(ring: &BaseRing, mut text: &str) -> Outcome<Option<Vec<(usize, u32)>>> {
    let mut powers = Vec::new();
    while !text.is_empty() {
        let Some(index) = text.get(..1).and_then(|letter| ring.index_of(letter)) else {
            return Ok(None);
        };
        let end =
            text[1..].find(|c: char| !c.is_ascii_digit()).map_or(text.len(), |length| length + 1);
        let exponent = if end == 1 { Ok(1) } else { text[1..end].parse() };
        let Ok(exponent) = exponent else {
            refuse!("an exponent above the limit of {MAX_EXPONENT}")
        };
        powers.push((index, exponent));
        text = &text[end..];
    }
    Ok(Some(powers))
}

/// A product of literals, as it is being read.
struct Term {
    coefficient: Scalar,
    exponents: Vec<u32>,
}

impl Machine<'_> {
    /// The variable or monomial of the current ring that a symbol is, if it is one.
    pub(super) fn literal_value(&mut self, symbol: Symbol) -> Outcome<Option<Value>> {
        self.literal(symbol)?;
        let literal = self.slots[symbol.index()].literal.1.as_ref();
        literal.zip(self.current()).map(|(literal, ring)| literal.value(ring)).transpose()
    }

    fn literal(&mut self, symbol: Symbol) -> Outcome<Option<&Literal>> {
        if self.slots[symbol.index()].literal.0 != self.epoch {
            let read = self.current().map(|ring| Literal::read(ring, self.symbols.name(symbol)));
            self.slots[symbol.index()].literal = (self.epoch, read.transpose()?.flatten());
        }
        Ok(self.slots[symbol.index()].literal.1.as_ref())
    }

    /// Adds summands to the polynomial or vector `sum` at once, up to the first of another type.
    /// Plain terms need no polynomial of their own. Tells how many summands it took.
    pub(super) fn add_terms(
        &mut self,
        sum: &mut Value,
        summands: &[(Operator, Expr)],
    ) -> Outcome<usize> {
        let (ring, kept) = (self.ring()?, self.kept_rings);
        let is_vector = matches!(sum, Value::Vector(_));
        let mut term =
            Term { coefficient: Scalar::ONE, exponents: vec![0; ring.flat.variable_count()] };
        let mut others = vec![(*sum.to_element(&ring)?).clone()];
        let mut builder =
            PolyBuilder::with_capacity(&ring.flat, if is_vector { 0 } else { summands.len() + 2 });
        // A short start joins the terms, which then need no further copy if they descend.
        let is_short =
            |start: &mut Element| start.numerator().len() <= 2 && start.denominator().is_none();
        if let Some(start) = others.pop_if(is_short) {
            for term in start.numerator().terms() {
                builder.push(term.coefficient.clone(), term.position, term.exponents);
            }
        }
        let (mut count, mut misfit) = (0, None);
        for (operator, summand) in summands {
            let sign = match operator {
                Operator::Add => Scalar::ONE,
                Operator::Subtract => ring.field().integer(-1),
                _ => break,
            };
            count += 1;
            term.coefficient = sign.clone();
            term.exponents.fill(0);
            if !is_vector && self.multiply_term(&ring, &mut term, summand, true)? {
                builder.push(term.coefficient.clone(), 0, &term.exponents);
                continue;
            }
            let value = self.evaluate(summand)?;
            self.check_ring_kept(kept, sum)?;
            match (value.kind(), is_vector) {
                (Type::Int | Type::BigInt | Type::Number | Type::Poly, false)
                | (Type::Vector, true) => others.push(value.to_element(&ring)?.scaled(&sign)),
                _ => {
                    misfit = Some((*operator, value));
                    break;
                }
            }
        }
        let mut total = ring.element(builder.finish());
        if !others.is_empty() {
            others.push(total);
            total = ring.sum(&others);
        }
        *sum = if is_vector { Value::vector(total) } else { Value::poly(total) };
        if let Some((operator, value)) = misfit {
            *sum = self.binary(operator, [std::mem::take(sum), value])?;
        }
        Ok(count)
    }

    /// Multiplies `term` by an expression such as `3*x^2*y(1)`, if it is one. Only its first factor
    /// may be an integer, since a product of two would overflow as ints do.
    fn multiply_term(
        &mut self,
        ring: &BaseRing,
        term: &mut Term,
        factor: &Expr,
        is_first: bool,
    ) -> Outcome<bool> {
        let (base, exponent) = match factor {
            Expr::Constant(Constant::Int(int)) if is_first => {
                term.coefficient = ring.field().mul(&term.coefficient, &ring.field().integer(*int));
                return Ok(true);
            }
            Expr::Constant(Constant::BigInt(integer)) if is_first => {
                let factor = ring.field().element(IBig::clone(integer)).unwrap_or(Scalar::ZERO);
                term.coefficient = ring.field().mul(&term.coefficient, &factor);
                return Ok(true);
            }
            Expr::Chain(first, rest) => match &rest[..] {
                [(Operator::Power, Expr::Constant(Constant::Int(exponent @ 0..4096)))] => {
                    (&**first, *exponent as u32)
                }
                _ => {
                    let mut is_term = self.multiply_term(ring, term, first, is_first)?;
                    for (operator, next) in rest {
                        is_term = is_term
                            && *operator == Operator::Multiply
                            && self.multiply_term(ring, term, next, false)?;
                    }
                    return Ok(is_term);
                }
            },
            _ => (factor, 1),
        };
        let Some(symbol) =
            self.plain_symbol(base).filter(|&symbol| self.variable(symbol.into()).is_none())
        else {
            return Ok(false);
        };
        let Some(literal) = self.literal(symbol)? else { return Ok(false) };
        if !literal.coefficient.is_one() {
            term.coefficient = ring
                .field()
                .mul(&term.coefficient, &ring.field().pow(&literal.coefficient, exponent));
        }
        for &(index, power) in &literal.powers {
            let total = u64::from(term.exponents[index]) + u64::from(power) * u64::from(exponent);
            if total >= 4096 {
                return Ok(false);
            }
            term.exponents[index] = total as u32;
        }
        Ok(true)
    }

    /// The symbol of `x`, or of `x(2)` where `x` means nothing else.
    fn plain_symbol(&mut self, expression: &Expr) -> Option<Symbol> {
        match expression {
            Expr::Name(symbol) => Some(*symbol),
            Expr::Call(base, indices) => {
                let [Expr::Constant(Constant::Int(index))] = indices[..] else { return None };
                let base =
                    self.plain_symbol(base).filter(|&base| self.binding(base.into()).is_none())?;
                Some(self.indexed_symbol(base, index))
            }
            _ => None,
        }
    }
}
