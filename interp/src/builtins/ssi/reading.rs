//! The values in the text of an `ssi` file.

use std::rc::Rc;
use std::str::FromStr;

use lasker_engine::{Field, IBig, MAX_EXPONENT, PolyBuilder, RBig, Scalar};
use rustc_hash::FxHashMap;

use super::{ORDERINGS, field, rational, tag};
use crate::algebra::{BaseRing, Coefficients, Element, Generators, Grid, Written, checked_size};
use crate::error::{Outcome, Stop, mistake, refuse};
use crate::values::Value;

/// Lists and rings are read by recursion.
const DEEPEST_NESTING: usize = 200;

/// Each value, with its ring if it belongs to one.
pub(in crate::builtins) fn values(text: &str) -> Outcome<Vec<(Value, Option<Rc<BaseRing>>)>> {
    let mut reader = Reader { rest: text, ring: None, numbered: FxHashMap::default(), depth: 0 };
    let mut values = Vec::new();
    while !reader.rest.trim_start().is_empty() {
        match reader.word()? {
            tag::VERSION => _ = reader.repeated(4, Reader::word::<i64>)?,
            tag::END => {}
            kind => {
                let value = reader.value_tagged(kind)?;
                let ring = reader.ring.clone().filter(|_| value.belongs_to_ring());
                values.push((value, ring));
            }
        }
    }
    Ok(values)
}

fn damaged() -> Stop {
    mistake!("the file is not in the `ssi` format, or is cut short")
}

struct Reader<'a> {
    rest: &'a str,
    /// The last ring in the text.
    ring: Option<Rc<BaseRing>>,
    numbered: FxHashMap<usize, Rc<BaseRing>>,
    depth: usize,
}

impl Reader<'_> {
    fn word<T: FromStr>(&mut self) -> Outcome<T> {
        let text = self.rest.trim_start();
        let word;
        (word, self.rest) = text.split_once([' ', '\n', '\r']).unwrap_or((text, ""));
        word.parse().map_err(|_| damaged())
    }

    fn size(&mut self) -> Outcome<usize> {
        checked_size(self.word::<usize>()?)
    }

    fn repeated<T>(
        &mut self,
        count: usize,
        mut read: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        (0..count).map(|_| read(self)).collect()
    }

    /// A count, and then that many.
    fn counted<T>(&mut self, read: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let count = self.size()?;
        self.repeated(count, read)
    }

    fn grid<T: Clone>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<Grid<T>> {
        let (rows, columns) = (self.size()?, self.size()?);
        Grid::try_from_fn(rows, columns, |_, _| read(self))
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth == DEEPEST_NESTING {
            refuse!("an `ssi` file nested beyond the limit of {DEEPEST_NESTING}");
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn string(&mut self) -> Outcome<String> {
        let length = self.size()?;
        let (string, rest) = self.rest.split_at_checked(length).ok_or_else(damaged)?;
        self.rest = rest;
        Ok(string.to_owned())
    }

    fn entry(&mut self) -> Outcome<i64> {
        self.word::<i32>().map(i64::from)
    }

    fn value(&mut self) -> Outcome<Value> {
        let kind = self.word()?;
        self.nested(|reader| reader.value_tagged(kind))
    }

    fn value_tagged(&mut self, kind: i64) -> Outcome<Value> {
        Ok(match kind {
            tag::NONE => Value::None,
            tag::UNDEFINED => self.string().map(|_| Value::None)?,
            tag::INT => Value::Int(self.word()?),
            tag::STRING => self.string()?.into(),
            tag::BIGINT => self.integer()?.into(),
            tag::INTVEC => Value::int_vector(self.counted(Self::entry)?),
            tag::INTMAT => self.grid(Self::entry)?.into(),
            tag::BIGINTVEC => Value::BigIntVec(Rc::new(self.counted(Self::integer)?)),
            tag::BIGINTMAT => Value::BigIntMat(Rc::new(self.grid(Self::integer)?)),
            tag::LIST => self.list()?,
            tag::RING | tag::CURRENT_RING => {
                let ring = self.ring()?;
                self.ring = Some(ring.clone());
                if kind == tag::RING { Value::Ring(ring) } else { self.value()? }
            }
            tag::ATTRIBUTES => {
                let (flags, _) = (self.word::<i64>()?, self.size()?);
                let mut value = self.value()?;
                if let Value::Ideal(generators) | Value::Module(generators) = &mut value {
                    Rc::make_mut(generators).is_standard = flags & 1 == 1;
                }
                value
            }
            tag::NUMBER | tag::POLY..=tag::MODULE | tag::SMATRIX => self.value_of_ring(kind)?,
            _ => refuse!("a procedure, a command or a value of `newstruct` in an `ssi` file"),
        })
    }

    /// All items that belong to a ring belong to one, which is the last ring afterwards.
    fn list(&mut self) -> Outcome<Value> {
        let mut common: Option<Rc<BaseRing>> = None;
        let items = self.counted(|reader| {
            let item = reader.value()?;
            if let Some(ring) = reader.ring.as_ref().filter(|_| item.belongs_to_ring())
                && !common.get_or_insert_with(|| ring.clone()).is_same_as(ring)
            {
                refuse!("a list with values of two rings in an `ssi` file");
            }
            Ok(item)
        })?;
        self.ring = common.or(self.ring.take());
        Ok(Value::list(items))
    }

    fn value_of_ring(&mut self, kind: i64) -> Outcome<Value> {
        let ring = &*self.ring.clone().ok_or_else(damaged)?;
        let poly = |reader: &mut Self| reader.poly(ring);
        Ok(match kind {
            tag::NUMBER => Value::number(self.number(ring)?),
            tag::POLY => Value::poly(self.poly(ring)?),
            tag::VECTOR => Value::vector(self.element(ring)?),
            tag::IDEAL => Value::ideal(ring, self.counted(poly)?),
            tag::MATRIX => self.grid(poly)?.into(),
            _ => {
                let rank = self.size()?;
                let module = Generators::new(ring, self.counted(|it| it.element(ring))?, rank);
                match kind {
                    tag::MODULE => Value::Module(Rc::new(module)),
                    _ => Value::SparseMatrix(Rc::new(ring.matrix_of(&module.items, module.rank)?)),
                }
            }
        })
    }

    fn ring(&mut self) -> Outcome<Rc<BaseRing>> {
        let characteristic = match self.word()? {
            field::EARLIER_RING => {
                let number = self.size()?;
                return self.numbered.get(&number).cloned().ok_or_else(damaged);
            }
            field::NUMBERED_RING => {
                let (number, ring) = (self.size()?, self.nested(Self::ring)?);
                self.numbered.insert(number, ring.clone());
                return Ok(ring);
            }
            characteristic => characteristic,
        };
        let (variables, blocks) = (self.counted(Self::string)?, self.counted(Self::block)?);
        let coefficients = match characteristic {
            field::TRANSCENDENTAL | field::ALGEBRAIC => self.extension()?,
            _ => match u32::try_from(characteristic).ok().and_then(Field::new) {
                Some(prime_field) => Coefficients::prime(prime_field),
                None => refuse!("a ring with these coefficients in an `ssi` file"),
            },
        };
        let ring = BaseRing::build(coefficients, variables, &blocks)?;
        if let Some(minpoly) = ring.coefficients().minpoly {
            Coefficients::check_minpoly(ring.field(), &minpoly)?;
        }
        let mut relations = self.counted(|reader| reader.poly(&ring))?;
        relations.retain(|relation| !relation.is_zero());
        Ok(Rc::new(ring.with_quotient(relations)))
    }

    fn block(&mut self) -> Outcome<Written> {
        let (code, first, last) = (self.word::<i64>()?, self.size()?, self.size()?);
        let Some(&(name, _)) = ORDERINGS.iter().find(|it| it.1 == code) else {
            refuse!("a ring with this ordering in an `ssi` file");
        };
        let length = (last + 1).saturating_sub(first);
        let numbers = match name {
            "c" | "C" => Vec::new(),
            "M" => self.repeated(length * length, Self::entry)?,
            "a" | "wp" | "Wp" | "ws" | "Ws" => self.repeated(length, Self::entry)?,
            _ => vec![length as i64],
        };
        Ok((name.to_owned(), numbers))
    }

    fn extension(&mut self) -> Outcome<Coefficients> {
        let of_parameters = self.nested(Self::ring)?;
        let minpoly = match (&of_parameters.quotient[..], of_parameters.flat.variable_count()) {
            _ if of_parameters.parameter_count() > 0 => refuse!("a tower of extensions"),
            ([], _) => None,
            ([minpoly], 1) if minpoly.scalar().is_none() => {
                checked_size(minpoly.numerator().degree())?;
                Some(of_parameters.dense_coefficients(minpoly).into())
            }
            _ => return Err(damaged()),
        };
        let parameters = of_parameters.variables.clone();
        Ok(Coefficients { parameters, minpoly, ..Coefficients::prime(of_parameters.field()) })
    }

    fn poly(&mut self, ring: &BaseRing) -> Outcome<Element> {
        Some(self.element(ring)?).filter(|poly| poly.rank() <= 1).ok_or_else(damaged)
    }

    fn element(&mut self, ring: &BaseRing) -> Outcome<Element> {
        let terms = self.counted(|reader| {
            let (coefficient, position) = (reader.number(ring)?, reader.size()?);
            let exponents = reader.repeated(ring.variable_count(), Self::exponent)?;
            ring.mul(&coefficient, &ring.monomial(position.saturating_sub(1), &exponents))
        })?;
        Ok(ring.sum(&terms))
    }

    fn exponent(&mut self) -> Outcome<u32> {
        let exponent = u32::try_from(self.word::<u64>()?).ok().filter(|&it| it <= MAX_EXPONENT);
        Ok(exponent.ok_or(lasker_engine::Error::ExponentOverflow)?)
    }

    fn number(&mut self, ring: &BaseRing) -> Outcome<Element> {
        if ring.parameter_count() == 0 {
            return Ok(ring.flat.constant(self.scalar(ring.field())?).into());
        }
        let numerator = self.in_parameters(ring)?;
        if ring.is_algebraic() {
            return Ok(numerator);
        }
        let denominator = self.in_parameters(ring)?;
        if denominator.is_zero() { Ok(numerator) } else { ring.div(&numerator, &denominator) }
    }

    fn in_parameters(&mut self, ring: &BaseRing) -> Outcome<Element> {
        let mut poly = PolyBuilder::new(&ring.flat);
        for _ in 0..self.size()? {
            let (coefficient, _) = (self.scalar(ring.field())?, self.size()?);
            let mut exponents = vec![0; ring.variable_count()];
            exponents.extend(self.repeated(ring.parameter_count(), Self::exponent)?);
            poly.push(coefficient, 0, &exponents);
        }
        Ok(ring.element(poly.finish()))
    }

    fn scalar(&mut self, field: Field) -> Outcome<Scalar> {
        match field.characteristic() {
            0 => self.rational(),
            _ => Ok(field.integer(self.word()?)),
        }
    }

    fn integer(&mut self) -> Outcome<IBig> {
        let number = Some(self.rational()?).filter(|number| number.denominator().is_one());
        Ok(number.ok_or_else(damaged)?.numerator())
    }

    fn rational(&mut self) -> Outcome<Scalar> {
        match self.word()? {
            rational::SMALL => Ok(self.word::<i64>()?.into()),
            rational::HEXADECIMAL => Ok(self.hexadecimal()?.into()),
            rational::HEXADECIMAL_FRACTION | rational::UNREDUCED_HEXADECIMAL_FRACTION => {
                let (numerator, denominator) = (self.hexadecimal()?, self.hexadecimal()?);
                if denominator.is_zero() {
                    return Err(damaged());
                }
                Ok(RBig::from_parts_signed(numerator, denominator).into())
            }
            _ => Err(damaged()),
        }
    }

    fn hexadecimal(&mut self) -> Outcome<IBig> {
        IBig::from_str_radix(&self.word::<String>()?, 16).map_err(|_| damaged())
    }
}
