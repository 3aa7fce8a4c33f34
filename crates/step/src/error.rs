//! Why a file could not be read.

use implicitize_algebra::{ErrorKind, Stop};

/// Why a STEP file could not be read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text does not follow ISO 10303-21, or is cut off.
    #[error("line {line}: {problem}")]
    #[non_exhaustive]
    Syntax {
        /// The line, from 1.
        line: usize,
        /// What is wrong.
        problem: String,
    },
    /// An entity is malformed, or is of a kind that is not supported.
    #[error("line {line}: #{entity} ({name}) {problem}")]
    #[non_exhaustive]
    Entity {
        /// The line on which it starts, from 1.
        line: usize,
        /// Its number.
        entity: u64,
        /// Its type.
        name: String,
        /// What is wrong.
        problem: String,
    },
    /// The file is well formed but holds no face.
    #[error("the file has no solid or face{0}")]
    Empty(String),
    /// Faces and edges do not fit together.
    #[error(transparent)]
    Geometry(#[from] implicitize_solid::Error),
    /// The job was cancelled or is past a limit.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Error {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Geometry(cause) => cause.kind(),
            Self::Stopped(stop) => stop.kind(),
            _ => ErrorKind::BadInput,
        }
    }
}
