//! Why there is no picture.

use implicitize_algebra::{ErrorKind, Stop};

/// Why there is no picture.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option does not fit the object.
    #[error("{0}")]
    Invalid(String),
    /// The object has too many dimensions, or no real point in view.
    #[error("{0}")]
    Invisible(String),
    /// The object could not be prepared or queried.
    #[error(transparent)]
    Query(#[from] implicitize_predicates::Error),
    /// The job was cancelled or is past a limit.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Error {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Invalid(_) => ErrorKind::BadInput,
            Self::Invisible(_) => ErrorKind::NoAnswer,
            Self::Query(error) => error.kind(),
            Self::Stopped(stop) => stop.kind(),
        }
    }
}
