//! Why a script stopped, and where.

use std::fmt;
use std::ops::Range;

/// A run-time failure, placed in the script that the caller gave.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    pub kind: ErrorKind,
    /// One sentence, without a position.
    pub message: String,
    /// Bytes of the caller's text: the failing statement, or the one whose call led to the failure.
    pub span: Range<usize>,
    /// The procedures that were running, innermost first.
    pub calls: Vec<Call>,
    pub(crate) ground: Ground,
}

/// On what ground a mistake in the script is taken to stop Singular too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ground {
    /// It breaks a rule of the language or of a built-in.
    Rule,
    /// The code itself has called `ERROR`.
    Raised,
    /// On none. Singular may go on, if only with a value that means nothing.
    Doubtful,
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

/// A running procedure or included file, and the line that it had reached.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// Empty for the top level of an included file.
    pub procedure: String,
    /// The library or included file that defines it; `None` for the script's own.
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
        match self.procedure.as_str() {
            "" => write!(f, "in line {}", self.line)?,
            procedure => write!(f, "in `{procedure}`, line {}", self.line)?,
        }
        self.library.as_ref().map_or(Ok(()), |library| write!(f, " of {library}"))
    }
}

/// An [`Error`] on its way out of the statements and calls that enclose it.
#[derive(Debug)]
pub(crate) struct Stop(pub Box<Error>);

pub(crate) type Outcome<T> = Result<T, Stop>;

impl Stop {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        let (message, ground) = (inert(&message), Ground::Rule);
        Self(Box::new(Error { kind, message, span: 0..0, calls: Vec::new(), ground }))
    }

    /// What `ERROR` does.
    pub(crate) fn raised(message: &str) -> Self {
        let mut stop = Self::new(ErrorKind::Script, message.to_owned());
        stop.0.ground = Ground::Raised;
        stop
    }

    /// Notes that Singular may not stop here, unless the code has asked for that.
    pub(crate) fn doubtful(mut self) -> Self {
        if self.0.ground == Ground::Rule {
            self.0.ground = Ground::Doubtful;
        }
        self
    }

    /// The host's reason not to do something.
    pub(crate) fn forbidden(reason: String) -> Self {
        Self::new(ErrorKind::Unsupported, reason)
    }

    /// Places the failure at a statement, unless one inside that has placed it.
    pub(crate) fn at(mut self, span: &Range<usize>) -> Self {
        if self.0.span == (0..0) {
            self.0.span = span.clone();
        }
        self
    }

    /// Forgets the place, which lies in a text that the caller does not know.
    pub(crate) fn unplaced(mut self) -> Self {
        self.0.span = 0..0;
        self
    }

    /// Records the procedure that the failure leaves. Of a deep recursion, only the ends are kept.
    pub(crate) fn leaving(mut self, call: impl FnOnce(&Range<usize>) -> Call) -> Self {
        const MOST_CALLS: usize = 20;
        let mut call = call(&self.0.span);
        call.procedure = inert(&call.procedure);
        call.library = call.library.as_deref().map(inert);
        if self.0.calls.len() == MOST_CALLS {
            self.0.calls.remove(MOST_CALLS / 2);
        }
        self.0.calls.push(call);
        self.unplaced()
    }
}

impl From<lasker_engine::Error> for Stop {
    fn from(error: lasker_engine::Error) -> Self {
        let kind = match error {
            lasker_engine::Error::Invalid(_) => ErrorKind::Script,
            _ => ErrorKind::Unsupported,
        };
        Self::new(kind, error.to_string()).doubtful()
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        *stop.0
    }
}

/// A text from a script, with the characters that would steer a terminal written out.
pub(crate) fn inert(text: &str) -> String {
    let mut inert = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && !matches!(character, '\n' | '\t') {
            inert.extend(character.escape_default());
        } else {
            inert.push(character);
        }
    }
    inert
}

/// A mistake in the script.
macro_rules! mistake {
    ($($message:tt)*) => {
        $crate::error::Stop::new($crate::error::ErrorKind::Script, format!($($message)*))
    };
}

/// Returns a mistake in the script.
macro_rules! fail {
    ($($message:tt)*) => { return Err($crate::error::mistake!($($message)*)) };
}

/// Returns a mistake in the script that Singular may let pass.
macro_rules! object {
    ($($message:tt)*) => { return Err($crate::error::mistake!($($message)*).doubtful()) };
}

/// Returns the refusal of the thing named: "… is not supported".
macro_rules! refuse {
    ($($what:tt)*) => {
        return Err($crate::error::Stop::new(
            $crate::error::ErrorKind::Unsupported,
            format!("{} is not supported", format_args!($($what)*)),
        ))
    };
}

pub(crate) use {fail, mistake, object, refuse};
