//! Reading a value as another type, along Singular's conversions.

use std::rc::Rc;

use lasker_engine::IBig;

use super::{Current, Link, Type, Value, narrow, required};
use crate::algebra::{BaseRing, Element, Generators, Grid, Resolution};
use crate::error::{Outcome, Stop, mistake, refuse};

impl Value {
    /// The complaint that this is not what was wanted.
    pub(crate) fn is_not(&self, wanted: &str) -> Stop {
        match self {
            Self::None => mistake!("expected {wanted}, but there is no value"),
            _ => mistake!("expected {wanted}, but got a value of type `{}`", self.type_name()),
        }
    }

    #[inline]
    pub(crate) fn as_int(&self) -> Outcome<i64> {
        match self.plain() {
            Self::Int(int) => Ok(*int),
            other => Err(other.is_not("an int")),
        }
    }

    pub(crate) fn as_str(&self) -> Outcome<&str> {
        match self.plain() {
            Self::String(text) => Ok(text),
            other => Err(other.is_not("a string")),
        }
    }

    pub(crate) fn as_ring(&self) -> Outcome<Rc<BaseRing>> {
        match self.plain() {
            Self::Ring(ring) => Ok(ring.clone()),
            other => Err(other.is_not("a ring")),
        }
    }

    pub(crate) fn to_big_int(&self) -> Outcome<IBig> {
        match self.plain() {
            Self::Int(int) => Ok((*int).into()),
            Self::BigInt(integer) => Ok(IBig::clone(integer)),
            other => Err(other.is_not("an integer")),
        }
    }

    /// An integer, or a vector or matrix of integers, as a matrix.
    pub(crate) fn to_big_matrix(&self) -> Outcome<Grid<IBig>> {
        Ok(match self.plain() {
            Self::IntVec(entries) => {
                Grid::single_column(entries.iter().map(|&e| e.into()).collect())
            }
            Self::IntMat(matrix) => matrix.map(|&entry| entry.into()),
            Self::BigIntVec(entries) => Grid::single_row(entries.to_vec()),
            Self::BigIntMat(matrix) => Grid::clone(matrix),
            other => Grid::single_row(vec![other.to_big_int()?]),
        })
    }

    /// The entries of an int, or of a vector or matrix of integers.
    pub(crate) fn to_ints(&self) -> Outcome<Vec<i64>> {
        Ok(match self.plain() {
            Self::Int(int) => vec![*int],
            Self::IntVec(entries) => entries.to_vec(),
            Self::IntMat(matrix) => matrix.entries.clone(),
            Self::BigIntVec(_) | Self::BigIntMat(_) => {
                self.to_big_matrix()?.entries.iter().map(low_bits).collect()
            }
            other => return Err(other.is_not("an int or an intvec")),
        })
    }

    pub(crate) fn to_list(&self) -> Outcome<Rc<Vec<Self>>> {
        match self.plain() {
            Self::List(items) => Ok(items.clone()),
            Self::Resolution(resolution) => Ok(Rc::new(resolution_items(resolution))),
            other => Err(other.is_not("a list")),
        }
    }

    pub(crate) fn to_resolution(&self, ring: &BaseRing) -> Outcome<Rc<Resolution>> {
        let items = match self.plain() {
            Self::Resolution(resolution) => return Ok(resolution.clone()),
            Self::List(items) if !items.is_empty() => &items[..],
            Self::List(_) => return Err(mistake!("an empty list is not a resolution")),
            other => std::slice::from_ref(other),
        };
        let maps = items.iter().map(|item| Ok(Generators::clone(&*item.to_generators(ring)?)));
        let maps = maps.collect::<Outcome<_>>()?;
        Ok(Rc::new(Resolution { maps, of_ideal: !items[0].holds_vectors(), is_minimal: false }))
    }

    /// An integer, number, polynomial or vector.
    pub(crate) fn to_element(&self, ring: &BaseRing) -> Outcome<Rc<Element>> {
        match self.plain() {
            Self::Number(element) | Self::Poly(element) | Self::Vector(element) => {
                Ok(element.clone())
            }
            // Singular keeps only the low 32 bits of such an int.
            Self::Int(int) if i32::try_from(*int).is_err() => {
                refuse!("an int beyond 32 bits as a coefficient ({int}; write `bigint(…)`)")
            }
            Self::Int(int) => Ok(Rc::new(ring.integer(*int))),
            Self::BigInt(integer) => Ok(Rc::new(ring.big_integer(integer))),
            other => Err(other.is_not("a polynomial")),
        }
    }

    /// An integer, number or polynomial.
    pub(crate) fn to_poly(&self, ring: &BaseRing) -> Outcome<Rc<Element>> {
        if self.holds_vectors() { Err(self.is_not("a polynomial")) } else { self.to_element(ring) }
    }

    /// The generators of an ideal or module, the columns of a matrix, or one element.
    pub(crate) fn to_generators(&self, ring: &BaseRing) -> Outcome<Rc<Generators>> {
        Ok(Rc::new(match self.plain() {
            Self::Ideal(generators) | Self::Module(generators) => return Ok(generators.clone()),
            Self::Matrix(matrix) if matrix.columns == 0 => Generators::without_columns(matrix.rows),
            Self::Matrix(matrix) | Self::SparseMatrix(matrix) => {
                Generators::new(ring, ring.columns_of(matrix), matrix.rows)
            }
            Self::Map(map) => Generators::new(ring, map.images.clone(), 1),
            Self::Int(_) | Self::BigInt(_) | Self::Number(_) | Self::Poly(_) | Self::Vector(_) => {
                Generators::new(ring, vec![Rc::unwrap_or_clone(self.to_element(ring)?)], 1)
            }
            other => return Err(other.is_not("an ideal or a module")),
        }))
    }

    pub(crate) fn to_matrix(&self, ring: &BaseRing) -> Outcome<Rc<Grid<Element>>> {
        Ok(Rc::new(match self.plain() {
            Self::Matrix(matrix) | Self::SparseMatrix(matrix) => return Ok(matrix.clone()),
            Self::Ideal(ideal) => Grid::single_row(ideal.items.clone()),
            Self::IntVec(_) | Self::IntMat(_) | Self::BigIntMat(_) => {
                self.to_big_matrix()?.map(|entry| ring.big_integer(entry))
            }
            other => {
                let columns = other.to_generators(ring).map_err(|_| other.is_not("a matrix"))?;
                ring.matrix_of(&columns.items, columns.rank)?
            }
        }))
    }

    /// The same as a value of type `wanted`, to which its type converts.
    pub(crate) fn convert(&self, wanted: Type, ring: Current<'_>) -> Outcome<Self> {
        if self.kind() == wanted || wanted == Type::Def {
            return Ok(self.clone());
        }
        Ok(match wanted {
            Type::BigInt => self.to_big_int()?.into(),
            Type::IntVec => Self::int_vector(self.to_ints()?),
            Type::IntMat => Grid::single_column(self.to_ints()?).into(),
            Type::BigIntVec => Self::BigIntVec(Rc::new(self.to_big_matrix()?.entries)),
            Type::BigIntMat => Self::BigIntMat(Rc::new(self.to_big_matrix()?)),
            Type::Number => Self::Number(self.to_element(required(ring)?)?),
            Type::Poly => Self::Poly(self.to_element(required(ring)?)?),
            Type::Vector => Self::Vector(self.to_element(required(ring)?)?),
            Type::Ideal => Self::Ideal(self.to_generators(required(ring)?)?),
            Type::Module => Self::Module(self.to_generators(required(ring)?)?),
            Type::Matrix => Self::Matrix(self.to_matrix(required(ring)?)?),
            Type::SMatrix => Self::SparseMatrix(self.to_matrix(required(ring)?)?),
            Type::Resolution => Self::Resolution(self.to_resolution(required(ring)?)?),
            Type::List => Self::List(self.to_list()?),
            Type::Link => Self::Link(Rc::new(Link::closed(self.as_str()?))),
            _ => return Err(self.is_not(&format!("a value of type `{wanted}`"))),
        })
    }
}

fn resolution_items(resolution: &Resolution) -> Vec<Value> {
    let item = |(index, map): (usize, &Generators)| {
        if index == 0 && resolution.of_ideal {
            Value::Ideal(Rc::new(map.clone()))
        } else {
            Value::Module(Rc::new(map.clone()))
        }
    };
    resolution.maps.iter().enumerate().map(item).collect()
}

/// What remains of an integer in an `intvec`.
pub(super) fn low_bits(integer: &IBig) -> i64 {
    narrow(i64::try_from(integer).unwrap_or_else(|_| integer % (1_i64 << 32)))
}
