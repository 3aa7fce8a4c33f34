//! Why faces could not be prepared, or a query answered.

use implicitize_algebra::{ErrorKind, Stop};

/// Why faces could not be prepared, or a query answered.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The geometry contradicts itself, or an argument does not fit it.
    #[error("{0}")]
    Invalid(String),
    /// The question has no answer for these faces.
    #[error("{0}")]
    Inapplicable(String),
    /// The job was cancelled or is past a limit.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Error {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Invalid(_) => ErrorKind::BadInput,
            Self::Inapplicable(_) => ErrorKind::NoAnswer,
            Self::Stopped(stop) => stop.kind(),
        }
    }

    /// Names what is at fault.
    pub(crate) fn within(self, what: impl std::fmt::Display) -> Self {
        match self {
            Self::Invalid(problem) => Self::Invalid(format!("{what}: {problem}")),
            other => other,
        }
    }
}

pub(crate) fn invalid<T>(problem: impl Into<String>) -> Result<T, Error> {
    Err(Error::Invalid(problem.into()))
}
