//! The form in which scripts run: the syntax tree without its text, and with names interned.

mod library;
mod lower;
mod reach;
mod symbols;
mod system_variables;
mod top_level;

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use lasker_analysis::builtins::Type;
use lasker_engine::IBig;

pub(crate) use library::{Item, items};
pub(crate) use lower::{lower_definition, lower_statement};
pub(crate) use reach::Reach;
pub(crate) use symbols::{Symbol, Symbols, stem};
pub(crate) use system_variables::SystemVariable;
pub(crate) use top_level::{TopLevel, top_level};

use crate::error::ErrorKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    Range,
    Repeat,
}

impl Operator {
    pub(crate) fn spelling(self) -> &'static str {
        [
            "+", "-", "*", "/", "div", "mod", "^", "==", "!=", "<", "<=", ">", ">=", "and", "or",
            "..", ":",
        ][self as usize]
    }
}

/// A literal that means the same in every ring.
pub(crate) enum Constant {
    None,
    Int(i64),
    BigInt(Rc<IBig>),
    String(Rc<String>),
}

pub(crate) enum Expr {
    Constant(Constant),
    /// One of the values that the machine holds, where a value must stand in for an expression.
    Held(usize),
    /// An identifier, or a literal such as `1/2x` that only the current ring can read.
    Name(Symbol),
    System(SystemVariable),
    Backtick(Box<Expr>),
    /// `(a, b)`
    Group(Vec<Expr>),
    Vector(Vec<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// `i++` or `i--`, with what it adds.
    Increment(Box<Expr>, i64),
    /// Operators of one precedence, which apply from the left.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    /// The call of a procedure or a map, or an indexed name.
    Call(Box<Expr>, Vec<Expr>),
    /// The call of a reserved word, such as `std` or `ideal`.
    Builtin(Symbol, Vec<Expr>),
    Index(Box<Expr>, Vec<Expr>),
    Member(Box<Expr>, Box<Expr>),
    /// `Package::name`
    Path(Box<Expr>, Box<Expr>),
    Lambda(Rc<Procedure>),
}

impl Expr {
    /// Whether its evaluation may run a procedure or a command, and so change a variable.
    pub(crate) fn may_call(&self) -> bool {
        match self {
            Self::Call(..) | Self::Builtin(..) => true,
            Self::Constant(_)
            | Self::Held(_)
            | Self::Name(_)
            | Self::System(_)
            | Self::Lambda(_) => false,
            Self::Backtick(inner)
            | Self::Negate(inner)
            | Self::Not(inner)
            | Self::Increment(inner, _) => inner.may_call(),
            Self::Member(base, _) | Self::Path(_, base) => base.may_call(),
            Self::Group(items) | Self::Vector(items) => items.iter().any(Self::may_call),
            Self::Index(base, indices) => base.may_call() || indices.iter().any(Self::may_call),
            Self::Chain(first, rest) => {
                first.may_call() || rest.iter().any(|(_, it)| it.may_call())
            }
        }
    }
}

pub(crate) struct Statement {
    /// Bytes of the text that it was lowered from.
    pub span: Range<usize>,
    pub action: Action,
    /// As its source says.
    pub is_observed: bool,
}

pub(crate) enum Action {
    Nothing,
    Show(Vec<Expr>),
    Declare(Declaration, Vec<Expr>),
    Assign(Vec<Expr>, Vec<Expr>),
    /// Takes the next argument of the running procedure.
    Parameter(Declaration),
    Define(Symbol, Rc<Procedure>),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// `start` runs once, and `step` after each pass that reaches the end of `body`.
    Loop {
        start: Vec<Statement>,
        condition: Expr,
        step: Vec<Statement>,
        body: Vec<Statement>,
    },
    Break,
    Continue,
    Return(Vec<Expr>),
    Execute(Expr),
    Command(lasker_syntax::ast::Command, Vec<Expr>),
    /// Text with a syntax error, which the sentence describes.
    Invalid(String),
}

pub(crate) struct Declaration {
    pub kind: Declared,
    /// Each name, with the dimensions of a matrix.
    pub names: Vec<(Expr, Vec<Expr>)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Declared {
    Builtin(Type),
    QuotientRing,
    /// A type that `newstruct` made.
    Record(Symbol),
}

/// The text that procedures come from.
pub(crate) struct Source {
    /// The path of a library or an included file; `None` for the script itself.
    pub library: Option<String>,
    pub text: String,
    /// Whether an observer is told of its statements.
    pub is_observed: bool,
}

impl Source {
    /// A script, or a text that it makes.
    pub(crate) fn script(text: String) -> Self {
        Self { library: None, text, is_observed: false }
    }

    pub(crate) fn file(path: String, text: String) -> Self {
        Self { library: Some(path), text, is_observed: false }
    }

    /// The number, from 1, of the line that holds a byte.
    pub(crate) fn line_at(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }
}

/// The index of a package among those of a machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PackageId(pub usize);

impl PackageId {
    pub(crate) const TOP: Self = Self(0);
    pub(crate) const STANDARD: Self = Self(1);
}

/// The index of a procedure among those that are written in Rust.
#[derive(Clone, Copy)]
pub(crate) struct NativeId(pub usize);

pub(crate) struct Procedure {
    pub name: Rc<str>,
    pub package: PackageId,
    pub body: Body,
}

pub(crate) enum Body {
    /// Declared by `proc p;`, or known only by its name. The sentence says why it cannot run.
    Missing(ErrorKind, String),
    Native(NativeId),
    Script {
        source: Rc<Source>,
        /// The definition's bytes in `source`.
        range: Range<usize>,
        /// A library's procedure is parsed at its first call. Spans count from `offset` then.
        statements: OnceCell<Vec<Statement>>,
        offset: usize,
    },
}
