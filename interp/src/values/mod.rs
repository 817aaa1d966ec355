//! The values of scripts. They are cheap to clone, and copied only when a shared one changes.
//!
//! A value does not know its ring. The machine sees to it that only values of the current ring can
//! be reached.

mod assign;
mod compare;
mod convert;
mod index;
mod integers;
mod marks;
mod operators;

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

pub(crate) use lasker_analysis::builtins::Type;
use lasker_engine::IBig;

pub(crate) use index::{Step, position};
pub(crate) use integers::{integer_operation, narrow};
pub(crate) use marks::{Choice, Mark, Picks, Settled};
pub(crate) use operators::{binary, negate};

use crate::algebra::{BaseRing, Coefficients, Element, Generators, Grid, Resolution};
use crate::code::{Constant, PackageId, Procedure};
use crate::error::{Outcome, mistake};

#[derive(Clone, Default)]
pub(crate) enum Value {
    /// No value: the result of a command, an unassigned `def`, or a gap in a list.
    #[default]
    None,
    Int(i64),
    BigInt(Rc<IBig>),
    String(Rc<String>),
    /// The entries of these two have 32 bits.
    IntVec(Rc<Vec<i64>>),
    IntMat(Rc<Grid<i64>>),
    BigIntVec(Rc<Vec<IBig>>),
    BigIntMat(Rc<Grid<IBig>>),
    Number(Rc<Element>),
    Poly(Rc<Element>),
    Vector(Rc<Element>),
    Ideal(Rc<Generators>),
    Module(Rc<Generators>),
    Matrix(Rc<Grid<Element>>),
    SparseMatrix(Rc<Grid<Element>>),
    Map(Rc<Map>),
    Resolution(Rc<Resolution>),
    List(Rc<Vec<Value>>),
    Ring(Rc<BaseRing>),
    /// A `cring`: a field, or else the integers.
    Domain(Option<Rc<Coefficients>>),
    Proc(Rc<Procedure>),
    Package(PackageId),
    Link(Rc<Link>),
    Record(Rc<Record>),
    /// A value with a mark, or with attributes other than those that generators keep themselves.
    Annotated(Rc<Annotated>),
    /// An expression list. It is never stored, and spreads wherever it is used.
    Several(Rc<Vec<Value>>),
}

#[derive(Clone)]
pub(crate) struct Map {
    pub source_name: Rc<str>,
    /// What the name meant when the map was made.
    pub source: Rc<BaseRing>,
    pub images: Vec<Element>,
}

/// Copies of a link share its state.
#[derive(Default)]
pub(crate) struct Link {
    /// A file's name, with the type and the mode that may precede it.
    pub text: String,
    pub opened: Cell<Option<Mode>>,
    /// The values that an open `ssi` file still has to give, each with its ring if it has one.
    pub unread: RefCell<VecDeque<(Value, Option<Rc<BaseRing>>)>>,
}

/// What a link is open for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Reading,
    Writing,
}

impl Link {
    pub(crate) fn closed(text: &str) -> Self {
        Self { text: text.to_owned(), ..Self::default() }
    }
}

/// A type that `newstruct` made.
pub(crate) struct RecordType {
    pub name: Rc<str>,
    pub parent: Option<Rc<RecordType>>,
    /// Each member's name and type; the parent's come first.
    pub members: Vec<(String, String)>,
}

#[derive(Clone)]
pub(crate) struct Record {
    pub kind: Rc<RecordType>,
    /// Each member, with its ring if it has one.
    pub members: Vec<(Value, Option<Rc<BaseRing>>)>,
}

#[derive(Clone)]
pub(crate) struct Annotated {
    pub value: Value,
    pub attributes: Attributes,
    pub mark: Option<Mark>,
}

/// The last one set comes first.
pub(crate) type Attributes = Vec<(String, Value)>;

/// The current ring, where there may be none.
pub(crate) type Current<'a> = Option<&'a BaseRing>;

pub(crate) fn required(ring: Current<'_>) -> Outcome<&BaseRing> {
    ring.ok_or_else(|| mistake!("no ring is active"))
}

impl RecordType {
    pub(crate) fn descends_from(&self, name: &str) -> bool {
        *self.name == *name || self.parent.as_ref().is_some_and(|parent| parent.descends_from(name))
    }
}

impl Value {
    pub(crate) fn kind(&self) -> Type {
        match self {
            Self::None | Self::Several(_) => Type::None,
            Self::Int(_) => Type::Int,
            Self::BigInt(_) => Type::BigInt,
            Self::String(_) => Type::String,
            Self::IntVec(_) => Type::IntVec,
            Self::IntMat(_) => Type::IntMat,
            Self::BigIntVec(_) => Type::BigIntVec,
            Self::BigIntMat(_) => Type::BigIntMat,
            Self::Number(_) => Type::Number,
            Self::Poly(_) => Type::Poly,
            Self::Vector(_) => Type::Vector,
            Self::Ideal(_) => Type::Ideal,
            Self::Module(_) => Type::Module,
            Self::Matrix(_) => Type::Matrix,
            Self::SparseMatrix(_) => Type::SMatrix,
            Self::Map(_) => Type::Map,
            Self::Resolution(_) => Type::Resolution,
            Self::List(_) => Type::List,
            Self::Ring(_) => Type::Ring,
            Self::Domain(_) => Type::CRing,
            Self::Proc(_) => Type::Proc,
            Self::Package(_) => Type::Package,
            Self::Link(_) => Type::Link,
            Self::Record(_) => Type::Def,
            Self::Annotated(annotated) => annotated.value.kind(),
        }
    }

    /// The word that `typeof` gives.
    pub(crate) fn type_name(&self) -> &str {
        match self.plain() {
            Self::Record(record) => &record.kind.name,
            Self::Several(_) => "expression list",
            other => other.kind().name(),
        }
    }

    /// The value without its attributes.
    #[inline]
    pub(crate) fn plain(&self) -> &Self {
        match self {
            Self::Annotated(annotated) => &annotated.value,
            other => other,
        }
    }

    pub(crate) fn plain_mut(&mut self) -> &mut Self {
        match self {
            Self::Annotated(annotated) => &mut Rc::make_mut(annotated).value,
            other => other,
        }
    }

    /// An attribute of those that [`Annotated`] holds.
    pub(crate) fn attribute(&self, name: &str) -> Option<&Self> {
        let Self::Annotated(annotated) = self else { return None };
        annotated.attributes.iter().find(|(other, _)| other == name).map(|(_, value)| value)
    }

    fn into_annotated(self) -> Annotated {
        match self {
            Self::Annotated(annotated) => Rc::unwrap_or_clone(annotated),
            value => Annotated { value, attributes: Vec::new(), mark: None },
        }
    }

    pub(crate) fn with_attribute(self, name: &str, attribute: Self) -> Self {
        let mut annotated = self.into_annotated();
        annotated.attributes.retain(|(other, _)| other != name);
        annotated.attributes.insert(0, (name.to_owned(), attribute));
        Self::Annotated(Rc::new(annotated))
    }

    pub(crate) fn belongs_to_ring(&self) -> bool {
        match self.plain() {
            Self::List(items) | Self::Several(items) => items.iter().any(Self::belongs_to_ring),
            other => other.kind().belongs_to_ring(),
        }
    }

    /// One value as itself, none as `None`, and more as an expression list.
    pub(crate) fn several(mut values: Vec<Self>) -> Self {
        if values.len() > 1 {
            Self::Several(Rc::new(values))
        } else {
            values.pop().unwrap_or_default()
        }
    }

    pub(crate) fn spread_into(self, values: &mut Vec<Self>) {
        match self {
            Self::Several(several) => values.extend(Rc::unwrap_or_clone(several)),
            single => values.push(single),
        }
    }

    pub(crate) fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let mut items: Vec<Self> = items.into_iter().collect();
        while matches!(items.last(), Some(Self::None)) {
            items.pop();
        }
        Self::List(Rc::new(items))
    }

    pub(crate) fn int_vector(entries: impl IntoIterator<Item = i64>) -> Self {
        Self::IntVec(Rc::new(entries.into_iter().map(narrow).collect()))
    }

    pub(crate) fn number(number: Element) -> Self {
        Self::Number(Rc::new(number))
    }

    pub(crate) fn poly(poly: Element) -> Self {
        Self::Poly(Rc::new(poly))
    }

    pub(crate) fn vector(vector: Element) -> Self {
        Self::Vector(Rc::new(vector))
    }

    pub(crate) fn ideal(ring: &BaseRing, generators: Vec<Element>) -> Self {
        Self::Ideal(Rc::new(Generators::new(ring, generators, 1)))
    }

    pub(crate) fn module(ring: &BaseRing, generators: Vec<Element>, rank: usize) -> Self {
        Self::Module(Rc::new(Generators::new(ring, generators, rank)))
    }

    /// Whether this is of a type whose elements are vectors.
    pub(crate) fn holds_vectors(&self) -> bool {
        matches!(
            self.plain(),
            Self::Vector(_) | Self::Module(_) | Self::Matrix(_) | Self::SparseMatrix(_)
        )
    }

    /// An ideal if `self` holds polynomials, and a module if it holds vectors.
    pub(crate) fn like(&self, generators: Generators) -> Self {
        let generators = Rc::new(generators);
        if self.holds_vectors() { Self::Module(generators) } else { Self::Ideal(generators) }
    }

    /// Makes a polynomial of each number inside.
    pub(crate) fn without_numbers(self) -> Self {
        let converted = match self.plain() {
            Self::Number(number) => Self::Poly(number.clone()),
            Self::List(items) => Self::list(items.iter().cloned().map(Self::without_numbers)),
            _ => return self,
        };
        converted.with_mark(self.mark().cloned())
    }

    /// Replaces each number, polynomial and vector inside, and keeps the shape.
    pub(crate) fn map_elements(
        &self,
        map: &mut dyn FnMut(&Element) -> Outcome<Element>,
    ) -> Outcome<Self> {
        let image = match self.plain() {
            Self::Number(number) => Self::number(map(number)?),
            Self::Poly(poly) => Self::poly(map(poly)?),
            Self::Vector(vector) => Self::vector(map(vector)?),
            Self::Ideal(generators) | Self::Module(generators) => {
                self.like(generators.try_map(map)?)
            }
            Self::Matrix(matrix) => matrix.try_map(map)?.into(),
            Self::SparseMatrix(matrix) => Self::SparseMatrix(Rc::new(matrix.try_map(map)?)),
            Self::Map(original) => {
                let images = original.images.iter().map(map).collect::<Outcome<_>>()?;
                Self::Map(Rc::new(Map { images, ..Map::clone(original) }))
            }
            Self::Resolution(resolution) => {
                let maps =
                    resolution.maps.iter().map(|m| m.try_map(&mut *map)).collect::<Outcome<_>>()?;
                Self::Resolution(Rc::new(Resolution { maps, ..Resolution::clone(resolution) }))
            }
            Self::List(items) => Self::list(
                items.iter().map(|item| item.map_elements(map)).collect::<Outcome<Vec<_>>>()?,
            ),
            _ => return Ok(self.clone()),
        };
        Ok(image.with_mark(self.mark().map(|mark| mark.mapped(self.kind()))))
    }
}

impl From<&Constant> for Value {
    #[inline]
    fn from(constant: &Constant) -> Self {
        match constant {
            Constant::None => Self::None,
            Constant::Int(int) => Self::Int(*int),
            Constant::BigInt(integer) => Self::BigInt(integer.clone()),
            Constant::String(text) => Self::String(text.clone()),
        }
    }
}

macro_rules! value_from {
    ($($source:ty => |$name:ident| $value:expr,)*) => {$(
        impl From<$source> for Value {
            fn from($name: $source) -> Self {
                $value
            }
        }
    )*};
}

value_from! {
    i64 => |int| Self::Int(int),
    usize => |count| Self::Int(count as i64),
    bool => |truth| Self::Int(truth.into()),
    IBig => |integer| Self::BigInt(Rc::new(integer)),
    String => |text| Self::String(Rc::new(text)),
    &str => |text| text.to_owned().into(),
    Grid<Element> => |matrix| Self::Matrix(Rc::new(matrix)),
    Grid<i64> => |matrix| Self::IntMat(Rc::new(matrix)),
    BaseRing => |ring| Self::Ring(Rc::new(ring)),
    Resolution => |resolution| Self::Resolution(Rc::new(resolution)),
}
