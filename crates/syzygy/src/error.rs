//! Why there is no matrix.

use implicitize_algebra::{ErrorKind, Stop};

use crate::Degree;

/// A failure of this crate. Samples are indexed from 0 in the fields and counted from 1 in the messages.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is malformed.
    #[error("{0}")]
    Invalid(String),
    /// The method does not apply to this kind of object.
    #[error("{0}")]
    Unsupported(String),
    /// Every point lies on the object.
    #[error(
        "the image fills its {ambient}-dimensional space, so no matrix can tell its points from others"
    )]
    FillsSpace {
        /// The number of coordinates.
        ambient: usize,
    },
    /// The rank would also drop at points off the object.
    #[error(
        "the parameterization has base points beyond the theory of linear syzygies (which allows local \
         complete intersections on surfaces), so the rank would also drop off the object; use its \
         implicit equation, or choose a degree with the option `nu` to see the syzygies anyway"
    )]
    BasePoints,
    /// The moving planes and quadrics do not make a square matrix.
    #[error(
        "{planes} moving planes and {quadrics} moving quadrics make no nonsingular matrix of size {size}; \
         the surface has base points or is special, so use the matrix of moving planes alone"
    )]
    NotSquare {
        /// The number of independent moving planes.
        planes: usize,
        /// The number of moving quadrics that are not their multiples.
        quadrics: usize,
        /// The number of rows.
        size: usize,
    },
    /// Two samples have the same parameter values and different points.
    #[error(
        "samples {} and {} have the same parameter value but different points; remove one, or check \
         that the option `parameters` counts the leading columns",
        first + 1, second + 1
    )]
    Conflict {
        /// The earlier sample.
        first: usize,
        /// The later sample.
        second: usize,
    },
    /// The samples cannot both determine and confirm a parameterization.
    #[error(
        "too few samples: the {given} distinct ones settle no degree; degree {degree}, the next to try, \
         needs at least {needed}, and a higher degree more"
    )]
    TooFewSamples {
        /// The number of distinct samples.
        given: usize,
        /// The first degree that they could not settle.
        degree: Degree,
        /// The least number of samples for that degree.
        needed: usize,
    },
    /// There are enough samples, but their parameter values are too special.
    #[error(
        "the samples' parameter values lie on a curve or too coarse a grid to settle degree {degree}; \
         give {needed} scattered samples, or a grid with more than twice the degree in each direction"
    )]
    SpecialSamples {
        /// The degree that they could not settle.
        degree: Degree,
        /// The least number of scattered samples for that degree.
        needed: usize,
    },
    /// No parameterization within the limit fits.
    #[error(
        "the samples fit no rational parameterization of degree up to {limit}; check the parameter \
         columns, or raise the option `max_degree`"
    )]
    NoDegree {
        /// The highest degree tried.
        limit: u32,
    },
    /// A parameterization fits some samples and not the others.
    #[error(
        "a parameterization of degree {degree} fits the samples except for {count} of them, first \
         sample {}; correct or remove those",
        first + 1
    )]
    Stray {
        /// The degree of the parameterization.
        degree: Degree,
        /// The number of samples off it.
        count: usize,
        /// The first of them.
        first: usize,
    },
    /// The floating computation overflowed or did not converge.
    #[error(
        "the numbers are too large or too small for floating point; rescale them, or compute exactly"
    )]
    Numerical,
    /// The job was cancelled or is past a limit.
    #[error(transparent)]
    Stop(#[from] Stop),
}

impl Error {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Invalid(_) | Self::Conflict { .. } => ErrorKind::BadInput,
            Self::Stop(stop) => stop.kind(),
            _ => ErrorKind::NoAnswer,
        }
    }
}
