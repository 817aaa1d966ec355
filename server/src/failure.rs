//! Why a command did not finish, and the exit status that goes with it.

use std::fmt;

/// The exit statuses that `docs/commands.md` promises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Done = 0,
    /// The script has errors, or uses something unsupported.
    Faulty = 1,
    /// A wrong call, or a file that cannot be read or written.
    WrongCall = 2,
    /// A limit of time or memory was reached.
    Limit = 3,
    /// As shells report a process that Ctrl-C has ended.
    Cancelled = 130,
}

/// One sentence for the user, without the leading `error:`.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub(crate) status: Status,
    pub(crate) message: String,
}

impl Failure {
    pub(crate) fn faulty(message: impl Into<String>) -> Self {
        Self { status: Status::Faulty, message: message.into() }
    }

    pub(crate) fn wrong_call(message: impl Into<String>) -> Self {
        Self { status: Status::WrongCall, message: message.into() }
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self { status: Status::Limit, message: message.into() }
    }

    /// A failed operation on a file, such as "cannot read a.sing: no such file or directory".
    pub(crate) fn io(verb: &str, what: impl fmt::Display, error: &std::io::Error) -> Self {
        lasker_project::Error::io(verb, what, error).into()
    }
}

impl From<lasker_project::Error> for Failure {
    fn from(error: lasker_project::Error) -> Self {
        Self::wrong_call(error.to_string())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
