//! Why there is no matrix, approximation or fit.

use implicitize_algebra::{ErrorKind, Stop};
use implicitize_model::PointError;

use super::Sampling;

/// Why an [`InterpolationMatrix`](crate::InterpolationMatrix), [`approximate`](crate::approximate) or [`fit`](crate::fit) failed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InterpolationError {
    /// The points or the options do not go together.
    #[error("{0}")]
    Invalid(String),
    /// The formula has symbols without values.
    #[error("floating point needs a number for {}; substitute one, or ask for the exact equation", .0.join(", "))]
    Constants(Vec<String>),
    /// Exact rows, a predicted support and complex samples need a rational formula.
    #[error("{purpose} needs a rational formula")]
    NotRational {
        /// What was asked for.
        purpose: String,
    },
    /// The exact back end has no complex numbers.
    #[error("the sampling {0} needs the floating back end")]
    NeedsFloating(Sampling),
    /// The formula has no finite real value on most of its domain.
    #[error(
        "the formula has no real value on most of the domain; choose a domain where it is defined"
    )]
    Undefined,
    /// An entry of the matrix is past the range of doubles.
    #[error(
        "the matrix overflows in floating point; use the default basis and sampling, or a lower degree"
    )]
    Overflow,
    /// The matrix would have too many columns.
    #[error(
        "{cause} needs more than the limit of {limit} monomials; ask for degree {highest} or less"
    )]
    TooManyMonomials {
        /// The degree or support that is too large.
        cause: String,
        /// The most columns allowed.
        limit: usize,
        /// The highest degree within the limit.
        highest: u32,
    },
    /// Too few points are near any fit.
    #[error(
        "too few points lie within {threshold} of any fit; raise the option `threshold`, or leave it out"
    )]
    NoConsensus {
        /// The distance beyond which a point was a stray.
        threshold: String,
    },
    /// The image is no hypersurface, or the exact method failed.
    #[error(transparent)]
    Equation(#[from] crate::Error),
    /// The points could not be read.
    #[error(transparent)]
    Points(#[from] PointError),
    /// The job was cancelled or is past a limit.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl InterpolationError {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Undefined | Self::NoConsensus { .. } => ErrorKind::NoAnswer,
            Self::Overflow | Self::TooManyMonomials { .. } => ErrorKind::Limit,
            Self::Equation(error) => error.kind(),
            Self::Points(error) => error.kind(),
            Self::Stopped(stop) => stop.kind(),
            _ => ErrorKind::BadInput,
        }
    }
}
