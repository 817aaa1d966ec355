//! Why a file could not be read, understood or written.

use std::{fmt, io};

/// One sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(crate) String);

impl Error {
    /// A failed operation on a file, such as "cannot read a.sing: no such file or directory".
    pub fn io(verb: &str, what: impl fmt::Display, error: &io::Error) -> Self {
        let text = error.to_string();
        let cause = text.split(" (os error").next().unwrap_or(&text);
        let mut letters = cause.chars();
        let first = letters.next().map(|c| c.to_ascii_lowercase()).unwrap_or(' ');
        Self(format!("cannot {verb} {what}: {first}{}", letters.as_str()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
