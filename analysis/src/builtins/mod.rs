//! The one table of built-ins: every name that Singular 4.4.1 knows at its start, its operators,
//! types and orderings, and Lasker's extra procedures. The entries are in `table.txt`.

mod deeds;
mod options;
mod orderings;
mod overloads;
mod table;
#[cfg(test)]
mod tests;
mod types;
mod uniqueness;

pub(crate) use deeds::{Deed, State};
pub(crate) use options::is_global_switch;
pub use options::{SWITCHES, Switch};
pub(crate) use orderings::{ORDERINGS, Ordering, OrderingKind, ordering};
pub use overloads::{Mismatch, Overload, Parameter};
pub use types::Type;
pub use uniqueness::{Latitude, Sight, Uniqueness};

/// What sort of thing a built-in name is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A word that declares names. Its overloads are its casts, such as `ideal(M)`.
    Type(Type),
    Keyword,
    /// A reserved word that scripts have no use for.
    Internal,
    /// A system variable, such as `printlevel`.
    Variable(Type),
    /// A value under an ordinary name, such as `basering` or `QQ`.
    Predefined(Type),
    /// A command of the kernel.
    Function,
    /// A procedure that is always loaded, such as `groebner`. A script may define its own.
    Procedure,
    /// A procedure that Lasker has and Singular lacks. A script may define its own.
    Extra,
    Operator,
}

/// An entry of the table.
#[derive(Debug)]
pub struct Builtin {
    pub name: &'static str,
    pub kind: Kind,
    /// A sentence or two of Markdown.
    pub(crate) help: &'static str,
    pub(crate) overloads: Vec<Overload>,
    /// Argument types that Singular rejects although a conversion would fit.
    refused: Vec<Vec<Type>>,
    deeds: Vec<deeds::Deeds>,
    uniqueness: Uniqueness,
}

/// The built-in of this name.
pub fn lookup(name: &str) -> Option<&'static Builtin> {
    table::TABLE.names.get(name).map(|&index| table::TABLE.entries[index].builtin())
}

/// The name of a procedure of one of Singular's libraries, and how far its result is unique, if the
/// table says so.
pub fn library_procedure(file: &str, name: &str) -> Option<(&'static str, Uniqueness)> {
    let (&name, files) = table::TABLE.of_libraries.get_key_value(name)?;
    files.iter().find(|(other, _)| *other == file).map(|&(_, uniqueness)| (name, uniqueness))
}

/// Every named built-in.
pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> {
    table::TABLE
        .entries
        .iter()
        .map(table::Entry::builtin)
        .filter(|entry| entry.kind != Kind::Operator)
}

/// The operator with this spelling, unary or binary. `[` is indexing: `m[i, j]` has three operands.
pub fn operator(spelling: &str) -> Option<&'static Builtin> {
    let entry = match spelling {
        "mod" => "%",
        "**" => "^",
        "<>" => "!=",
        "<=" | ">" | ">=" => "<",
        "&" | "and" | "||" | "|" | "or" => "&&",
        "not" => "!",
        other => other,
    };
    table::TABLE.operators.get(entry).map(|&index| table::TABLE.entries[index].builtin())
}

impl Builtin {
    pub fn uniqueness(&self) -> Uniqueness {
        self.uniqueness
    }

    /// Whether a script cannot use the name for something of its own.
    pub fn is_reserved(&self) -> bool {
        match self.kind {
            Kind::Predefined(_) => self.name == "basering",
            Kind::Procedure | Kind::Extra => false,
            _ => true,
        }
    }

    /// Whether every use needs a current ring.
    pub fn needs_ring(&self) -> bool {
        match self.kind {
            Kind::Type(held) | Kind::Variable(held) => held.belongs_to_ring(),
            _ => !self.overloads.is_empty() && self.overloads.iter().all(Overload::needs_ring),
        }
    }
}
