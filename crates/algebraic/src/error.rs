//! Why a formula with roots or conditions has no answer.

use implicitize_algebra::{ErrorKind, Stop};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why there is no equation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The formula cannot be read or expanded.
    #[error(transparent)]
    Model(#[from] implicitize_model::Error),
    /// The job was cancelled, or is past a limit.
    #[error(transparent)]
    Stop(#[from] Stop),
    /// No stretch of the domain gives real values.
    #[error("the formula is real nowhere on its domain, or only at isolated values")]
    NotReal,
    /// The image has the dimension of the whole space.
    #[error("the image fills {}, so no equation exists", if *.0 == 2 { "the plane".to_owned() } else { format!("{}-space", .0) })]
    FillsSpace(usize),
    /// The formula holds these algebraically independent functions, and has fewer parameters.
    #[error(
        "{0} are algebraically independent, so there is no polynomial equation; the option `approximate` fits one"
    )]
    Transcendental(String),
    /// The question does not fit the formula.
    #[error("{0}")]
    Invalid(String),
    /// The question has an answer that is not found here.
    #[error("{0}")]
    Unsupported(String),
}

impl Error {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Model(error) => error.kind(),
            Self::Stop(stop) => stop.kind(),
            Self::Invalid(_) => ErrorKind::BadInput,
            _ => ErrorKind::NoAnswer,
        }
    }

    pub(crate) fn too_large(problem: impl std::fmt::Display) -> Self {
        Stop::TooLarge(format!(
            "{problem}, which is past the limit; the option `approximate` fits an equation"
        ))
        .into()
    }
}
