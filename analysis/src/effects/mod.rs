//! What a statement does. This is the only place that knows; the checker, the interface of a
//! library and the slices all ask here.
//!
//! [`of_statement`] reports each [`Effect`] that stands in a statement's own text. A [`Footprint`]
//! follows those through a whole procedure, and keeps the ones that reach outside it.
//!
//! What is not known has every effect.

mod builtin_calls;
mod direct;
mod flow;
mod footprint;
mod known;
mod scoping;

pub(crate) use direct::{of_expression, of_statement};
pub(crate) use footprint::{
    Access, ChosenRing, Declared, Footprint, Global, InRing, May, is_outside_rings,
};

use lasker_syntax::ast::{Expr, LambdaExpr, ProcDef};
use lasker_syntax::{SyntaxKind, TextRange};

use crate::builtins::{self, Deed, State};

/// A name where it stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Named<'a> {
    /// The identifier: `I` in `P::I(1)[2]`.
    pub(crate) text: &'a str,
    pub(crate) range: TextRange,
    /// Whether a package stands before it, so that it is global.
    pub(crate) is_qualified: bool,
    /// Whether it is a member of a family, as `I(1)` is.
    pub(crate) is_indexed: bool,
}

/// One thing that a statement does by itself, before any procedure that it calls has run.
#[derive(Clone, Debug)]
pub(crate) enum Effect<'a> {
    /// Its value is used. That may be a procedure, which is then handed on.
    Reads(Named<'a>),
    /// Only its name, its type or its existence matters.
    Inspects(Named<'a>),
    /// Parentheses follow it: it is a procedure, a map, or the stem of a family.
    Calls(Named<'a>),
    /// It stands among the arguments of `callee`. A map would look it up in its source ring.
    Passes {
        callee: &'a str,
        name: Named<'a>,
    },
    /// It is looked up in another ring: the one called `ring`, if a plain name gives it.
    ReadsInRing {
        ring: Option<&'a str>,
        name: Named<'a>,
    },
    /// It stands before `::`, which loads the library of an unknown package.
    NamesPackage(Named<'a>),
    /// A declaration or a cast names a type that is not built in.
    UsesType(&'a str),

    /// `type_name` is `def` where none is written.
    Declares {
        name: Named<'a>,
        type_name: &'a str,
    },
    /// `is_whole` if the old value plays no part.
    Assigns {
        name: Named<'a>,
        is_whole: bool,
    },
    Kills(Named<'a>),
    Exports(Named<'a>),
    /// `export basering` or `kill basering`, which mean the current ring's name.
    ExportsOrKillsRing,
    /// A declaration, an assignment, a `kill` or an `export` of a name in backticks.
    WritesComputedName {
        is_export: bool,
    },
    /// A built-in declares this name in some ring.
    StoresInRing(String),

    DefinesProcedure(ProcDef<'a>),
    MakesLambda(LambdaExpr<'a>),
    /// A variable that is declared as `proc` gets a value, which may be a string of code.
    FillsProcedure,
    /// The texts of `newstruct` that are literals. `members` has the parent's name too.
    DefinesType {
        name: Option<String>,
        members: Option<String>,
    },
    /// `reference` or `shared`, whose values are other names for a variable.
    AddsSharingType(String),
    /// `procedure` is to run when an operator meets a value of that type.
    Installs {
        type_name: Option<String>,
        procedure: Option<Named<'a>>,
    },

    /// `name` is that of the ring, where a plain name gives it.
    ChoosesRing {
        name: Option<Named<'a>>,
        is_new: bool,
    },
    KeepsRing,

    /// `name` is known where it is a literal; `range` is that of the operand.
    Loads {
        name: Option<String>,
        range: TextRange,
    },
    Includes(Option<String>),
    /// It runs the text that the expression gives.
    Executes(Expr<'a>),
    /// It writes to a file, whose name is known where it is a literal.
    WritesFile(Option<String>),

    Uses(State),
    Changes(State),
    Quits,
    /// The running procedure may end here.
    MayReturn,
    ReadsAnything,
    /// It uses the value of a name in backticks.
    ReadsComputedName,
    /// It reads a link that may bring a ring, a procedure or a command.
    ReadsLink,
    DoesAnything,
}

/// The text of a string literal, or of a sum of them.
pub(crate) fn literal_text(expression: Expr) -> Option<String> {
    match expression {
        Expr::Literal(literal) => literal.string_value(),
        Expr::Paren(list) if list.items().nth(1).is_none() => literal_text(list.items().next()?),
        Expr::Chain(sum) if sum.rest().all(|(sign, _)| sign.text() == "+") => {
            sum.operands().map(literal_text).collect()
        }
        _ => None,
    }
}

/// What a word says of the code that it stands in: whether that may leave a name or a ring behind.
fn spelled_effect(kind: SyntaxKind, word: &str) -> May {
    let exports = || builtins::lookup(word).is_some_and(|entry| entry.may_do(Deed::Exports));
    match kind {
        SyntaxKind::KeepringKw => May::KEEP_RING,
        SyntaxKind::ExportKw => May::EXPORT_ANY,
        SyntaxKind::Ident if exports() => May::EXPORT_ANY,
        _ => May::empty(),
    }
}

/// Whether a procedure can leave a name, a type, a library or a ring behind with this token. One
/// that has no such token need not be parsed to learn that it does not.
pub(crate) fn may_leave_traces(kind: SyntaxKind, text: &str) -> bool {
    let leaves = |entry: &builtins::Builtin| {
        [Deed::Exports, Deed::Loads, Deed::DefinesType].into_iter().any(|deed| entry.may_do(deed))
    };
    match kind {
        SyntaxKind::KeepringKw | SyntaxKind::ExportKw | SyntaxKind::LibKw => true,
        SyntaxKind::Ident => builtins::lookup(text).is_some_and(leaves),
        SyntaxKind::String => {
            let code = text.trim_matches('"');
            let mut words =
                lasker_syntax::tokenize(code).filter(|it| it.kind != SyntaxKind::String);
            words.any(|word| !spelled_effect(word.kind, &code[word.range]).is_empty())
        }
        _ => false,
    }
}
