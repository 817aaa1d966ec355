//! What the parser reports.

use std::fmt;

use rowan::TextRange;

use crate::MAX_NESTING;

/// A place where the text is not Singular's language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// For something missing, the empty range where it belongs.
    pub range: TextRange,
    pub kind: SyntaxErrorKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SyntaxErrorKind {
    MissingSemicolon,
    /// The given closing `)`, `]` or backtick is missing.
    MissingCloser(char),
    /// The `{` at the range has no `}`.
    UnclosedBlock,
    /// The closing bracket at the range closes nothing.
    UnmatchedCloser(char),
    /// Two operands stand side by side; the range is the gap between them.
    MissingOperator,
    /// The statement at the range is the body of an `if`, `else`, `for` or `while`.
    MissingBraces,
    /// The range is the `if` statement after `else`.
    ElseIf,
    /// `+=` and its kin; the range is the two signs.
    CompoundAssignment,
    /// A `=` inside a condition.
    AssignmentInCondition,
    /// Something else is needed here, described in words.
    Expected(&'static str),
    UnterminatedString,
    UnterminatedComment,
    /// The range is a [`Stray`](crate::SyntaxKind::Stray) token.
    StrayText,
    /// Nesting beyond [`MAX_NESTING`].
    TooDeep,
    /// The range is a comment that starts with `#`, `--` or `%`.
    ForeignComment,
    /// The range is a `:=`.
    ColonEquals,
    /// The range is what follows `exit` or `quit`, as in `exit(1)`.
    ExitStatus,
    /// The range is what follows `<` or `LIB`, and is more than one string in quotes.
    ComputedFileName,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use SyntaxErrorKind::*;
        match self.kind {
            MissingSemicolon => write!(f, "missing `;`"),
            MissingCloser('`') => write!(f, "missing closing backtick"),
            MissingCloser(closer) => write!(f, "missing `{closer}`"),
            UnclosedBlock => write!(f, "this `{{` is never closed"),
            UnmatchedCloser(closer) => write!(f, "this `{closer}` closes nothing"),
            MissingOperator => write!(f, "missing operator: Singular has no implicit product"),
            MissingBraces => write!(f, "this body needs braces"),
            ElseIf => write!(f, "Singular has no `else if`"),
            CompoundAssignment => write!(f, "Singular has no compound assignment"),
            AssignmentInCondition => write!(f, "`=` assigns, and cannot stand in a condition"),
            Expected(what) => write!(f, "expected {what}"),
            UnterminatedString => write!(f, "this string is never closed"),
            UnterminatedComment => write!(f, "this comment is never closed"),
            StrayText => write!(f, "this character is not part of Singular's language"),
            ForeignComment => write!(f, "a comment starts with `//` in Singular"),
            ColonEquals => write!(f, "Singular assigns with `=`, and has no `:=`"),
            ExitStatus => write!(f, "`exit` and `quit` take no argument"),
            ComputedFileName => write!(f, "only one file's name, in quotes, can stand here"),
            TooDeep => {
                write!(f, "nested more than {MAX_NESTING} levels deep, which is Lasker's limit")
            }
        }
    }
}

impl std::error::Error for SyntaxError {}
