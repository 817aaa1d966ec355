//! Polynomials and vectors as text: `x^2*y-1/2*z` and `[x,0,y^2]`.

use std::fmt::{self, Write};

use dashu_int::IBig;

use super::{Poly, Ring};
use crate::{Error, Field, Result};

/// A vector prints up to its last entry that is not zero, and at least to the width `{:3}`.
impl fmt::Display for Poly {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rank() > 1 || out.width().is_some() {
            let rank = self.rank().max(out.width().unwrap_or(0));
            let entries: Vec<String> = (0..rank).map(|i| self.entry(i).to_string()).collect();
            return write!(out, "[{}]", entries.join(","));
        }
        if self.is_zero() {
            return out.write_char('0');
        }
        for (index, term) in self.terms().enumerate() {
            let mut coefficient = self.ring.field().representative(term.coefficient);
            if coefficient.is_negative() {
                out.write_char('-')?;
                coefficient = Field::Rationals.neg(&coefficient);
            } else if index > 0 {
                out.write_char('+')?;
            }
            let mut separator = "";
            if !coefficient.is_one() || term.degree() == 0 {
                write!(out, "{coefficient}")?;
                separator = "*";
            }
            for (variable, &exponent) in term.exponents.iter().enumerate().filter(|(_, e)| **e > 0)
            {
                write!(out, "{separator}{}", self.ring.name(variable))?;
                if exponent > 1 {
                    write!(out, "^{exponent}")?;
                }
                separator = "*";
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self}")
    }
}

impl Ring {
    /// Reads polynomials or vectors that commas separate: `x*(y-1/2)^2, z` or `[x,0], [y,z]`.
    pub fn parse(&self, text: &str) -> Result<Vec<Poly>> {
        let mut reader = Reader { ring: self, rest: text.trim_start() };
        let elements = if reader.rest.is_empty() { Vec::new() } else { reader.list()? };
        if reader.rest.is_empty() { Ok(elements) } else { Err(reader.expected("an operator")) }
    }
}

struct Reader<'a> {
    ring: &'a Ring,
    rest: &'a str,
}

impl Reader<'_> {
    fn expected(&self, what: &str) -> Error {
        let next: String = self.rest.chars().take(20).collect();
        Error::Invalid(format!("expected {what} at `{next}`"))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn close(&mut self, token: &str, inner: Poly) -> Result<Poly> {
        if self.eat(token) { Ok(inner) } else { Err(self.expected(token)) }
    }

    fn number<T: std::str::FromStr>(&mut self) -> Result<T> {
        let digits = &self.rest[..self.rest.bytes().take_while(u8::is_ascii_digit).count()];
        let number = digits.parse().map_err(|_| self.expected("a number or a variable"))?;
        self.eat(digits);
        Ok(number)
    }

    fn list(&mut self) -> Result<Vec<Poly>> {
        let mut elements = vec![self.sum()?];
        while self.eat(",") {
            elements.push(self.sum()?);
        }
        Ok(elements)
    }

    fn sum(&mut self) -> Result<Poly> {
        let mut summands = Vec::new();
        loop {
            if self.eat("-") {
                summands.push(-&self.product()?);
            } else if self.eat("+") || summands.is_empty() {
                summands.push(self.product()?);
            } else {
                return Ok(self.ring.sum(&summands));
            }
        }
    }

    fn product(&mut self) -> Result<Poly> {
        let mut product = self.power()?;
        loop {
            if self.eat("*") {
                product = product.checked_mul(&self.power()?)?;
            } else if self.eat("/") {
                let quotient = product.div_exact(&self.power()?);
                product = quotient.ok_or_else(|| self.expected("an exact division"))?;
            } else {
                return Ok(product);
            }
        }
    }

    fn power(&mut self) -> Result<Poly> {
        let base = self.atom()?;
        if self.eat("^") { base.pow(self.number()?) } else { Ok(base) }
    }

    fn atom(&mut self) -> Result<Poly> {
        let ring = self.ring;
        if self.eat("(") {
            let inner = self.sum()?;
            return self.close(")", inner);
        }
        if self.eat("[") {
            let entries = self.list()?;
            let placed: Vec<Poly> = entries.iter().enumerate().map(|(i, f)| f.shifted(i)).collect();
            return self.close("]", ring.sum(&placed));
        }
        let named = (0..ring.variable_count()).filter(|&v| self.rest.starts_with(&*ring.name(v)));
        if let Some(variable) = named.max_by_key(|&v| ring.name(v).len()) {
            self.eat(&ring.name(variable));
            return Ok(ring.variable(variable));
        }
        let value = ring.field().element(self.number::<IBig>()?);
        Ok(ring.constant(value.expect("an integer has no denominator")))
    }
}

#[cfg(test)]
impl Ring {
    /// A ring with the graded reverse lexicographic ordering: `Ring::of(0, "x,y")`.
    pub(crate) fn of(characteristic: u32, names: &str) -> Self {
        let order = super::MonomialOrder::new().grevlex(0..names.split(',').count());
        Self::new(Field::new(characteristic).unwrap(), names.split(','), order)
    }

    pub(crate) fn poly(&self, text: &str) -> Poly {
        self.parse(text).unwrap().remove(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_prints_in_descending_order() {
        let ring = Ring::of(0, "x,y,z");
        assert_eq!(ring.poly("(x-1/2*z)^2+y^3").to_string(), "y^3+x^2-x*z+1/4*z^2");
        assert_eq!(ring.poly("(x^2-y^2)/(x+y)*[1,0,z]").to_string(), "[x-y,0,x*z-y*z]");
        assert_eq!(ring.poly("-2/3*x+4/9").primitive().to_string(), "3*x-2");
        assert_eq!(format!("{:2}", ring.poly("x")), "[x,0]");
        assert_eq!(Ring::of(7, "x").poly("(x+4)^7").to_string(), "x^7-3");
    }

    #[test]
    fn substitution_is_a_ring_map() {
        let ring = Ring::of(0, "x,y");
        let f = ring.poly("x^3*y+y^2+1");
        let swapped = f.compose(&ring, &ring.parse("y+1,x").unwrap()).unwrap();
        assert_eq!(swapped, ring.poly("(y+1)^3*x+x^2+1"));
        assert_eq!(f.substitute(1, &ring.poly("x-1")), Ok(ring.poly("x^3*(x-1)+(x-1)^2+1")));
    }

    #[test]
    fn exponents_never_wrap() {
        let ring = Ring::of(0, "x");
        assert!(ring.parse("x^2147483647").is_ok());
        assert_eq!(ring.parse("x^2147483647*x"), Err(Error::ExponentOverflow));
        assert_eq!(ring.parse("(x^65536)^65536"), Err(Error::ExponentOverflow));
        let long = Ring::of(0, "x,y,z,h").poly("(x*y*z)^2000000000+1");
        assert_eq!(long.homogenized(3), Err(Error::ExponentOverflow));
    }
}
