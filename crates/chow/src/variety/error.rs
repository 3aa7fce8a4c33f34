//! Why a variety has no equations, cones or Chow form.

use implicitize_algebra::{ErrorKind, Stop};

use super::Equations;

pub(super) type Result<T> = std::result::Result<T, VarietyError>;

/// Why a [`Variety`](crate::Variety) gave no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum VarietyError {
    /// Sylvester's construction was asked of something else.
    #[error("Sylvester's construction needs a curve in 3-space with no named constants")]
    NotSpaceCurve,
    /// The points of Sylvester's construction are special.
    #[error("the vertex lies on the curve, or the three points on a line; choose others")]
    Unlucky,
    /// No answer passed the final check, whatever was tried.
    #[error("no answer passed the final check; try another seed, and please report this input")]
    Unverified,
    /// The modulus divides a denominator.
    #[error(
        "{coordinate} is undefined modulo {modulus}, which divides its denominator; choose another prime"
    )]
    Undefined {
        /// The coordinate's name.
        coordinate: String,
        /// The prime.
        modulus: u32,
    },
    /// The search was cancelled, or passed a limit, before it knew that it had every equation.
    #[error("{}: {cause}", found.extent())]
    Unfinished {
        /// The equations so far. They are all there are up to [`Equations::reached`].
        found: Box<Equations>,
        /// Why it stopped.
        cause: Stop,
    },
    /// The image fills its space, or the equation of a projection could not be found.
    #[error(transparent)]
    Equation(#[from] implicitize_interp::Error),
    /// The job was cancelled or is past a limit.
    #[error(transparent)]
    Stop(#[from] Stop),
}

impl VarietyError {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::NotSpaceCurve | Self::Undefined { .. } => ErrorKind::BadInput,
            Self::Unlucky | Self::Unverified => ErrorKind::NoAnswer,
            Self::Equation(error) => error.kind(),
            Self::Stop(stop) | Self::Unfinished { cause: stop, .. } => stop.kind(),
        }
    }
}
