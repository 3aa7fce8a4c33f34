//! Why a polytope could not be computed.

use implicitize_algebra::{ErrorKind, Stop};
use itertools::Itertools;

/// The result of this crate's fallible calls.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a polytope could not be computed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A point set or support has no points.
    #[error("a polytope needs at least one point, and the zero polynomial has none")]
    Empty,
    /// Points of different dimensions were mixed.
    #[error("expected {expected} coordinates, found {found}")]
    UnequalLengths {
        /// The length of the first point.
        expected: usize,
        /// The length of a later one.
        found: usize,
    },
    /// The number of supports does not suit their dimension.
    #[error("this dimension needs {expected} supports, found {found}")]
    SupportCount {
        /// How many were given.
        found: usize,
        /// How many are needed.
        expected: usize,
    },
    /// A projection names a coefficient past the last.
    #[error("there is no coefficient {index}: the {count} coefficients are numbered from 0")]
    NoSuchCoefficient {
        /// The number asked for.
        index: usize,
        /// How many there are.
        count: usize,
    },
    /// Some of the supports together span too few dimensions.
    #[error("the supports are not essential: {}", explain(essential, *count))]
    NotEssential {
        /// The one essential subfamily, numbered from 0; empty if there are several.
        essential: Vec<usize>,
        /// How many supports there are.
        count: usize,
    },
    /// Support prediction was asked about a map whose image is no hypersurface.
    #[error(
        "a polytope is predicted for a hypersurface, but the image has dimension {dimension} in {ambient}-space"
    )]
    NotHypersurface {
        /// The dimension of the image.
        dimension: usize,
        /// The number of coordinates.
        ambient: usize,
    },
    /// A ResPol file is malformed.
    #[error("line {line}, column {column}: {problem}")]
    Syntax {
        /// The line, from 1.
        line: usize,
        /// The column, from 1.
        column: usize,
        /// What is wrong there.
        problem: String,
    },
    /// A vertex does not fit in machine integers.
    #[error("a vertex has a coordinate beyond the limit of 64 bits")]
    Overflow,
    /// The job was cancelled or is past a limit.
    #[error(transparent)]
    Stop(#[from] Stop),
}

fn explain(essential: &[usize], count: usize) -> String {
    if essential.is_empty() {
        return "a common root takes more than one condition, so there is no resultant".into();
    }
    format!(
        "whether the {count} polynomials have a common root depends only on number {} (from 0); \
         give only those, in as many variables as their supports span",
        essential.iter().join(", ")
    )
}

impl Error {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::NotEssential { .. } | Self::NotHypersurface { .. } => ErrorKind::NoAnswer,
            Self::Overflow => ErrorKind::Limit,
            Self::Stop(stop) => stop.kind(),
            _ => ErrorKind::BadInput,
        }
    }
}
