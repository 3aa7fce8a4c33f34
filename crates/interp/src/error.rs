//! Why there is no exact equation.

use implicitize_algebra::{ErrorKind, Stop};

/// Why [`implicitize`](crate::implicitize) gave no equation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The image is dense in its space, so no polynomial vanishes on it.
    #[error(
        "the image fills {}, so no equation exists; add a coordinate, or name a symbol as a constant",
        space(*ambient)
    )]
    FillsSpace {
        /// The number of coordinates.
        ambient: usize,
    },
    /// The image needs several equations, which the `implicitize-chow` crate finds.
    #[error("the image has dimension {dimension} in {}, so no single equation defines it", space(*ambient))]
    NotHypersurface {
        /// The dimension of the image.
        dimension: usize,
        /// The number of coordinates.
        ambient: usize,
    },
    /// A monomial of the caller's support has the wrong number of exponents.
    #[error("a monomial of the support has {found} exponents, but there are {expected} variables")]
    SupportShape {
        /// The number of variables.
        expected: usize,
        /// The number of exponents given.
        found: usize,
    },
    /// No polynomial on the caller's support vanishes on the image.
    #[error(
        "no polynomial in the {monomials} given monomials vanishes on the image; enlarge the support"
    )]
    SupportTooSmall {
        /// The size of the support.
        monomials: usize,
    },
    /// The support could not be predicted.
    #[error(transparent)]
    Prediction(#[from] implicitize_polytope::Error),
    /// No candidate passed the check, whichever primes were tried.
    #[error("no equation passed the final check; try another seed, and please report this input")]
    Unverified,
    /// The job was cancelled or is past a limit.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

fn space(ambient: usize) -> String {
    match ambient {
        1 => "the line".into(),
        2 => "the plane".into(),
        _ => format!("{ambient}-space"),
    }
}

impl Error {
    pub(crate) fn unless_hypersurface(dimension: usize, ambient: usize) -> Result<(), Self> {
        match ambient - dimension {
            0 => Err(Self::FillsSpace { ambient }),
            1 => Ok(()),
            _ => Err(Self::NotHypersurface { dimension, ambient }),
        }
    }

    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::SupportShape { .. } => ErrorKind::BadInput,
            Self::Prediction(error) => error.kind(),
            Self::Stopped(stop) => stop.kind(),
            _ => ErrorKind::NoAnswer,
        }
    }
}
