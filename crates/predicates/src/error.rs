//! Why a query has no answer.

use std::sync::Arc;

use implicitize_algebra::{ErrorKind, Stop};

/// Why an object could not be prepared or a query answered.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A point, origin or direction has the wrong number of coordinates.
    #[error("{found} coordinates were given, but the object has {} ({})", variables.len(), variables.join(", "))]
    Dimension {
        /// The number given.
        found: usize,
        /// The object's coordinates, and its constants that have no value.
        variables: Vec<String>,
    },
    /// A coordinate is infinite or not a number.
    #[error("a coordinate is not a finite number")]
    NotFinite,
    /// A ray's direction is the zero vector.
    #[error("the direction is zero, so there is no ray")]
    ZeroDirection,
    /// An option or argument does not fit the object.
    #[error("{0}")]
    Invalid(String),
    /// The question has no meaning for this kind of object.
    #[error("{0}")]
    Inapplicable(String),
    /// The query needs a value for each constant.
    #[error("this query needs a value for {}", .0.join(" and "))]
    UnsetConstants(Vec<String>),
    /// The solutions form an infinite complex set in three or more parameters, with no real point in sight.
    #[error(
        "infinitely many complex parameter values give this point, and with three or more parameters \
         it cannot be decided whether any is real"
    )]
    Undecided,
    /// Inversion is past its limit on the number of parameters.
    #[error("{found} parameters are past the limit of {limit} for inversion")]
    TooManyParameters {
        /// The number of parameters.
        found: usize,
        /// The limit.
        limit: usize,
    },
    /// The input could not be read, or its equations or matrix could not be found.
    #[error("{cause}")]
    Preparation {
        /// The class of the cause.
        kind: ErrorKind,
        /// The error of the crate that failed.
        cause: Arc<dyn std::error::Error + Send + Sync>,
    },
    /// The job was cancelled or is past a limit.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Error {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Inapplicable(_) | Self::Undecided => ErrorKind::NoAnswer,
            Self::TooManyParameters { .. } => ErrorKind::Limit,
            Self::Preparation { kind, .. } => *kind,
            Self::Stopped(stop) => stop.kind(),
            _ => ErrorKind::BadInput,
        }
    }
}

macro_rules! preparation_errors {
    ($($source:ty),*) => {$(
        impl From<$source> for Error {
            fn from(cause: $source) -> Self {
                Self::Preparation { kind: cause.kind(), cause: Arc::new(cause) }
            }
        }
    )*};
}

preparation_errors!(
    implicitize_algebraic::Error,
    implicitize_chow::VarietyError,
    implicitize_model::Error,
    implicitize_interp::Error,
    implicitize_interp::InterpolationError,
    implicitize_syzygy::Error
);
