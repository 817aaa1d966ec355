//! The ways in which a computation can be refused.

/// The largest exponent. The sum of two never wraps a `u32`, so overflow is always seen.
pub const MAX_EXPONENT: u32 = i32::MAX as u32;

/// Why the engine gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An exponent or a degree passed [`MAX_EXPONENT`].
    #[error("an exponent or degree exceeds the limit of {}", MAX_EXPONENT)]
    ExponentOverflow,
    /// The arguments do not meet what the function needs.
    #[error("{0}")]
    Invalid(String),
    /// The deadline that the caller set has passed.
    #[error("the time limit was reached")]
    DeadlinePassed,
    /// An [interrupt](crate::interrupt) was requested.
    #[error("interrupted")]
    Interrupted,
    /// A strategy lost a race against another. No public function returns this.
    #[doc(hidden)]
    #[error("a strategy ran out of time")]
    OutOfTime,
}

impl Error {
    pub(crate) fn too_large() -> Self {
        Self::Invalid("a degree or multiplicity exceeds 2^128".into())
    }
}

/// The result of a computation that can be refused.
pub type Result<T> = std::result::Result<T, Error>;
