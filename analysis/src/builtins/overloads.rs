//! The signatures of built-ins, and the choice among them for a call.

use std::fmt;

use super::{Builtin, Type};

/// What an overload takes in one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameter {
    /// A value of this type, or one that converts to it. `Type::Def` takes anything.
    Value(Type),
    /// A word that is not evaluated in the current ring, such as `I` in `imap(r, I)`.
    Name,
}

/// One way to call a built-in.
#[derive(Debug, PartialEq, Eq)]
pub struct Overload {
    pub parameters: Vec<Parameter>,
    /// Whether the last parameter may occur any number of times, or not at all.
    pub(crate) repeats_last: bool,
    pub result: Type,
    /// Whether the result is an expression list of that type, as for `I[1..2]`.
    pub(crate) gives_several: bool,
    pub(super) asks_ring: bool,
    /// The indices of the arguments that the call assigns to.
    pub(super) stores_into: Vec<usize>,
}

/// Why Singular rejects a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mismatch {
    /// No overload takes this many arguments.
    Count,
    /// Some take this many, but none of these types.
    Types,
}

impl Overload {
    /// The parameter for the argument at `index`.
    pub fn parameter(&self, index: usize) -> Option<Parameter> {
        let repeated = self.parameters.last().filter(|_| self.repeats_last);
        self.parameters.get(index).or(repeated).copied()
    }

    /// Whether it takes `count` arguments.
    pub(crate) fn takes(&self, count: usize) -> bool {
        count == self.parameters.len() || (self.repeats_last && count + 1 >= self.parameters.len())
    }

    /// Whether it fails without a current ring.
    pub fn needs_ring(&self) -> bool {
        let in_ring = |parameter: &Parameter| matches!(parameter, Parameter::Value(wanted) if wanted.belongs_to_ring());
        self.asks_ring || self.result.belongs_to_ring() || self.parameters.iter().any(in_ring)
    }

    /// Whether a call may start with these arguments.
    pub(crate) fn admits(&self, arguments: &[Type]) -> bool {
        self.relates(arguments, Type::converts_to)
    }

    fn relates(&self, arguments: &[Type], fits: impl Fn(Type, Type) -> bool) -> bool {
        arguments.iter().enumerate().all(|(index, &given)| match self.parameter(index) {
            Some(Parameter::Value(wanted)) => fits(given, wanted),
            Some(Parameter::Name) => true,
            None => false,
        })
    }
}

impl Builtin {
    /// The overload that Singular takes for arguments of known types.
    pub fn choose(&self, arguments: &[Type]) -> Result<&Overload, Mismatch> {
        if self.refused.iter().any(|types| types == arguments) {
            return Err(Mismatch::Types);
        }
        let candidates = self.overloads.iter().filter(|overload| overload.takes(arguments.len()));
        let exact =
            |overload: &&Overload| overload.relates(arguments, |given, wanted| given == wanted);
        (candidates.clone().find(exact))
            .or_else(|| candidates.clone().find(|overload| overload.admits(arguments)))
            .ok_or(if candidates.count() == 0 { Mismatch::Count } else { Mismatch::Types })
    }

    /// The type of a call's result. Pass `Type::Def` for an argument whose type is unknown: the
    /// result is then `Type::Def` too, unless all overloads that may apply agree.
    pub(crate) fn resolve(&self, arguments: &[Type]) -> Result<Type, Mismatch> {
        let result = self.choose(arguments)?.result;
        if !arguments.contains(&Type::Def) {
            return Ok(result);
        }
        // An unknown value may be of a `newstruct` type, for which a script can define any operator.
        let open_ended = self.kind == super::Kind::Operator;
        let disagrees = |overload: &Overload| {
            overload.result != result
                && overload.takes(arguments.len())
                && overload.admits(arguments)
        };
        Ok(if open_ended || self.overloads.iter().any(disagrees) { Type::Def } else { result })
    }

    /// Whether a call with `count` arguments may assign to the one at `index`.
    pub fn stores_into(&self, index: usize, count: usize) -> bool {
        self.overloads.iter().any(|it| it.stores_into.contains(&index) && it.takes(count))
    }

    /// Whether the argument at `index`, of `count`, is a word that is not evaluated in the current ring.
    pub(crate) fn takes_name_at(&self, index: usize, count: usize) -> bool {
        (self.overloads.iter()).any(|overload| {
            overload.takes(count) && overload.parameter(index) == Some(Parameter::Name)
        })
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(Type::Def) => f.write_str("any"),
            Self::Value(wanted) => wanted.fmt(f),
            Self::Name => f.write_str("name"),
        }
    }
}

/// The parameter list, such as `(ideal, int)`.
impl fmt::Display for Overload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parameters: Vec<_> = self.parameters.iter().map(Parameter::to_string).collect();
        write!(f, "({}{})", parameters.join(", "), if self.repeats_last { "..." } else { "" })
    }
}
