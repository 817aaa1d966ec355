//! What a variable of each type starts as, and what it makes of the values assigned to it.

use std::rc::Rc;

use lasker_engine::IBig;

use super::{Current, Map, Type, Value, narrow, required};
use crate::algebra::{BaseRing, Element, Generators, Grid, Resolution, checked_size};
use crate::error::{Outcome, fail};

impl Value {
    /// The value of a new variable. The machine makes rings, maps, procedures and packages itself.
    pub(crate) fn initial(kind: Type, ring: Current<'_>) -> Outcome<Self> {
        let zero = || required(ring).map(|ring| Generators::new(ring, Vec::new(), 1));
        Ok(match kind {
            Type::String => "".into(),
            Type::Link => Self::Link(Rc::default()),
            Type::List => Self::list([]),
            Type::CRing => Self::Domain(None),
            Type::Ideal => Self::Ideal(Rc::new(zero()?.standard())),
            Type::Module => Self::Module(Rc::new(zero()?.standard())),
            Type::Resolution => {
                Resolution { maps: vec![zero()?], of_ideal: true, is_minimal: false }.into()
            }
            Type::Map | Type::Ring | Type::Proc | Type::Package | Type::Def | Type::None => {
                Self::None
            }
            _ => Self::Int(0).convert(kind, ring)?,
        })
    }

    /// The zero matrix of the same type with these dimensions.
    pub(crate) fn with_dimensions(
        &self,
        rows: usize,
        columns: usize,
        ring: Current<'_>,
    ) -> Outcome<Self> {
        let zeros = || Grid::filled(rows, columns, Vec::new(), required(ring)?.zero());
        Ok(match self {
            Self::IntMat(_) => Grid::filled(rows, columns, Vec::new(), 0)?.into(),
            Self::BigIntMat(_) => {
                Self::BigIntMat(Rc::new(Grid::filled(rows, columns, Vec::new(), IBig::ZERO)?))
            }
            Self::Matrix(_) => zeros()?.into(),
            Self::SparseMatrix(_) => Self::SparseMatrix(Rc::new(zeros()?)),
            _ => fail!("only a matrix is declared with rows and columns"),
        })
    }

    /// The new value of a variable that holds `self`, once `given` is assigned to it.
    pub(crate) fn assigned(&self, given: Self, ring: Current<'_>) -> Outcome<Self> {
        let mark = given.mark_as(self.kind());
        let new = self.converted_from(given, ring)?;
        Ok(if mark.is_some() { new.with_mark(mark) } else { new })
    }

    fn converted_from(&self, given: Self, ring: Current<'_>) -> Outcome<Self> {
        let kind = self.kind();
        match (self.plain(), given.plain()) {
            (_, Self::Several(values)) => return self.collected(values, ring),
            (Self::None, _) => return Ok(given),
            (Self::List(_), Self::None) => return Ok(Self::list([])),
            (Self::Record(old), Self::Record(new)) if new.kind.descends_from(&old.kind.name) => {
                return Ok(given);
            }
            _ if kind == given.kind() && kind != Type::Def => return Ok(given),
            (_, Self::None) => return Ok(self.clone()),
            _ => {}
        }
        match (kind, given.plain()) {
            (Type::List, Self::Resolution(_)) => given.convert(kind, ring),
            (Type::List, _) => Ok(Self::list([given])),
            (Type::Int, Self::IntVec(entries)) if entries.len() == 1 => Ok(entries[0].into()),
            _ if kind == Type::Def || given.kind() == Type::Def || !kind.accepts(given.kind()) => {
                fail!(
                    "cannot assign a value of type `{}` to `{}`",
                    given.type_name(),
                    self.type_name()
                )
            }
            (Type::Int, _) => Ok(given.to_ints()?.first().copied().unwrap_or(0).into()),
            (Type::BigInt, Self::Number(number)) => Ok(required(ring)?.integer_part(number).into()),
            (Type::Poly, Self::Matrix(matrix)) if !matrix.entries.is_empty() => {
                Ok(Self::poly(matrix.entries[0].clone()))
            }
            (Type::Ideal, Self::Module(module)) if module.rank > 1 => {
                fail!("cannot assign a module of rank {} to an ideal", module.rank)
            }
            (
                Type::Matrix,
                Self::Module(_) | Self::SparseMatrix(_) | Self::IntVec(_) | Self::IntMat(_),
            )
            | (Type::Ideal, Self::Module(_))
            | (Type::Module, Self::Ideal(_))
            | (Type::IntMat, Self::IntVec(_))
            | (Type::BigIntMat, Self::IntMat(_) | Self::BigIntVec(_)) => given.convert(kind, ring),
            (
                Type::Ideal
                | Type::Module
                | Type::Matrix
                | Type::Map
                | Type::IntMat
                | Type::BigIntMat
                | Type::BigIntVec,
                _,
            ) => self.collected(&[given], ring),
            _ => given.convert(kind, ring),
        }
    }

    /// The same for an expression list, which fills the variable and keeps a matrix's shape.
    pub(crate) fn collected(&self, values: &[Self], ring: Current<'_>) -> Outcome<Self> {
        Ok(match self.plain() {
            Self::List(_) => Self::list(values.iter().cloned()),
            Self::String(_) => values.iter().map(Self::as_str).collect::<Outcome<String>>()?.into(),
            Self::IntVec(_) => Self::int_vector(concatenated(values, Self::to_ints)?),
            Self::IntMat(old) => {
                let entries =
                    concatenated(values, Self::to_ints)?.into_iter().map(narrow).collect();
                overwritten(old, entries).into()
            }
            Self::BigIntVec(_) => Self::BigIntVec(Rc::new(big_entries(values)?)),
            Self::BigIntMat(old) => {
                Self::BigIntMat(Rc::new(overwritten(old, big_entries(values)?)))
            }
            Self::Ideal(_) => {
                let ring = required(ring)?;
                let mut ideal = Generators::new(ring, polynomials(values, ring)?, 1);
                ideal.is_standard = ideal.items.len() == 1 && ring.quotient.is_empty();
                Self::Ideal(Rc::new(ideal))
            }
            Self::Matrix(old) => {
                let ring = required(ring)?;
                Grid::filled(old.rows, old.columns, polynomials(values, ring)?, ring.zero())?.into()
            }
            Self::Map(old) => Self::Map(Rc::new(Map {
                images: polynomials(values, required(ring)?)?,
                ..Map::clone(old)
            })),
            Self::Module(_) | Self::SparseMatrix(_) => {
                let (base, mut rank) = (required(ring)?, 1);
                let vectors = concatenated(values, |value| {
                    let generators = Rc::unwrap_or_clone(value.to_generators(base)?);
                    rank = rank.max(generators.rank);
                    Ok(generators.items)
                })?;
                Self::module(base, vectors, rank).convert(self.kind(), ring)?
            }
            Self::None => fail!("cannot assign {} values to one `def`", values.len()),
            other => fail!("cannot assign {} values to one `{}`", values.len(), other.type_name()),
        })
    }
}

fn concatenated<T>(
    values: &[Value],
    mut parts: impl FnMut(&Value) -> Outcome<Vec<T>>,
) -> Outcome<Vec<T>> {
    let mut all = Vec::with_capacity(values.len());
    for value in values {
        all.extend(parts(value)?);
        checked_size(all.len())?;
    }
    Ok(all)
}

/// A matrix of integers keeps the entries that a short list does not reach.
fn overwritten<T: Clone>(old: &Grid<T>, entries: Vec<T>) -> Grid<T> {
    let mut new = old.clone();
    new.entries.iter_mut().zip(entries).for_each(|(slot, entry)| *slot = entry);
    new
}

fn big_entries(values: &[Value]) -> Outcome<Vec<IBig>> {
    concatenated(values, |value| Ok(value.to_big_matrix()?.entries))
}

/// The entries of the values, each read as a matrix, row by row.
fn polynomials(values: &[Value], ring: &BaseRing) -> Outcome<Vec<Element>> {
    concatenated(values, |value| match value.plain() {
        Value::Poly(poly) => Ok(vec![Element::clone(poly)]),
        Value::Int(_) | Value::Number(_) => Ok(vec![Rc::unwrap_or_clone(value.to_element(ring)?)]),
        Value::None | Value::String(_) | Value::List(_) | Value::Ring(_) => {
            Err(value.is_not("polynomials"))
        }
        _ => Ok(Rc::unwrap_or_clone(value.to_matrix(ring)?).entries),
    })
}
