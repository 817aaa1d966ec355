//! What is known of a value before the script runs.

use std::sync::Arc;

use lasker_syntax::TextRange;

use crate::builtins::Type;
use crate::library::Effects;
use crate::{Procedure, RingId, SymbolId};

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) ty: Type,
    pub(crate) fact: Fact,
    /// Whether it may be any number of values, as `I[1..n]` and a procedure's result are.
    pub(crate) several: bool,
    pub(crate) range: TextRange,
}

/// What is known beyond the type.
#[derive(Clone, Debug, Default)]
pub(crate) enum Fact {
    #[default]
    Unknown,
    Int(i64),
    /// An int that comes from dividing ints with the `/` at this range.
    Rounded(TextRange),
    /// The intvec `first..last`.
    Range(i64, i64),
    Text(Arc<str>),
    Ring(RingId),
    /// A map from the ring of this name, which Singular looks up at each use.
    Map(Arc<str>),
    /// A matrix's rows and columns.
    Size(i64, i64),
    Procedure(Arc<Signature>),
    /// Polynomials or vectors that the text spells out.
    Spelled(Shape),
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    /// A bit for each of the ring's first 64 variables that occurs.
    pub(crate) variables: u64,
    /// Whether some generator has more than one term.
    pub(crate) has_sum: bool,
    pub(crate) generators: usize,
    /// The length of the longest vector.
    pub(crate) rank: usize,
}

/// How a procedure is called, and what the call does besides.
#[derive(Debug)]
pub(crate) struct Signature {
    pub(crate) parameters: Vec<Type>,
    pub(crate) takes_more: bool,
    pub(crate) result: Option<Type>,
    pub(crate) effects: Effects,
    /// `None` for a procedure of a library.
    pub(crate) definition: Option<SymbolId>,
}

impl Value {
    pub(crate) fn new(ty: Type, range: TextRange) -> Self {
        Self { ty, fact: Fact::Unknown, several: false, range }
    }

    pub(crate) fn unknown(range: TextRange) -> Self {
        Self::new(Type::Def, range).several(true)
    }

    pub(crate) fn with(self, fact: Fact) -> Self {
        Self { fact, ..self }
    }

    pub(crate) fn several(self, several: bool) -> Self {
        Self { several, ..self }
    }

    pub(crate) fn int(&self) -> Option<i64> {
        match self.fact {
            Fact::Int(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn ring(&self) -> Option<RingId> {
        match self.fact {
            Fact::Ring(ring) => Some(ring),
            _ => None,
        }
    }

    pub(crate) fn shape(&self) -> Option<Shape> {
        match self.fact {
            Fact::Spelled(shape) => Some(shape),
            _ if self.ty == Type::Int && !self.several => Some(Shape::term(0)),
            _ => None,
        }
    }
}

impl Fact {
    /// Whether it tells what a ring, a map or a procedure is. Scripts seldom assign to those.
    pub(crate) fn is_identity(&self) -> bool {
        matches!(self, Self::Ring(_) | Self::Map(_) | Self::Procedure(_))
    }
}

impl Shape {
    pub(crate) fn term(variables: u64) -> Self {
        Self { variables, has_sum: false, generators: 1, rank: 0 }
    }

    /// The generators of both, side by side.
    pub(crate) fn beside(self, other: Self) -> Self {
        Self {
            variables: self.variables | other.variables,
            has_sum: self.has_sum || other.has_sum,
            generators: self.generators.saturating_add(other.generators),
            rank: self.rank.max(other.rank),
        }
    }

    /// The shape of all `values` side by side, if each is spelled out.
    pub(crate) fn of_all(values: &[Value]) -> Option<Self> {
        values.iter().try_fold(Self::default(), |all, value| Some(all.beside(value.shape()?)))
    }
}

/// The type that a word declares; one from `newstruct` is not followed.
pub(crate) fn declared_type(word: &str) -> Type {
    Type::from_name(word).unwrap_or(Type::Def)
}

impl Signature {
    pub(crate) fn of(procedure: &Procedure, definition: Option<SymbolId>) -> Self {
        Self {
            parameters: procedure.parameter_types.iter().map(|word| declared_type(word)).collect(),
            takes_more: procedure.takes_more,
            result: procedure.result,
            effects: procedure.effects,
            definition,
        }
    }
}
