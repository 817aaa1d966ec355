//! Why a script stopped, and where.

use std::fmt;
use std::ops::Range;

/// A run-time failure, placed in the script that the caller gave.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub kind: ErrorKind,
    /// One sentence, without a position.
    pub message: String,
    /// Bytes of the caller's text: the failing statement, or the one whose call led to the failure.
    pub span: Range<usize>,
    /// The procedures that were running, innermost first.
    pub calls: Vec<Call>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The text does not parse.
    Syntax,
    /// Singular would stop here too.
    Script,
    /// An `ASSUME` does not hold.
    Assumption,
    /// Singular would go on, but Lasker lacks what the message names, or the host forbids it.
    Unsupported,
    /// The script has no such ideal or module.
    NoTarget,
}

/// A running procedure, and the line that it had reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub procedure: String,
    /// The library that defines it; `None` for the script's own.
    pub library: Option<String>,
    /// From 1, in the text that defines it.
    pub line: usize,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "in `{}`, line {}", self.procedure, self.line)?;
        self.library
            .as_ref()
            .map_or(Ok(()), |library| write!(f, " of {library}"))
    }
}
