//! Why there is no resultant or discriminant.

use implicitize_algebra::{ErrorKind, Stop};

pub(super) type Result<T> = std::result::Result<T, EliminationError>;

/// Why there is no resultant or discriminant.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EliminationError {
    /// A polynomial could not be read.
    #[error(transparent)]
    Syntax(#[from] implicitize_model::Error),
    /// The polynomials or their variables do not make a problem.
    #[error("{0}")]
    Malformed(String),
    /// The number of polynomials does not suit the dimension of their supports.
    #[error(
        "the exponents span {dimension} dimension{}, so a resultant takes {} polynomial{}, not {found}; check the option `variables`",
        plural(*dimension), dimension + 1, plural(dimension + 1)
    )]
    Count {
        /// How many were given.
        found: usize,
        /// The dimension of the sum of the Newton polytopes.
        dimension: usize,
    },
    /// The singular polynomials with this support form no hypersurface.
    #[error(
        "the support is defective: a singular point with nonzero coordinates takes more than one \
         condition on the coefficients, so the A-discriminant is 1; the option `dense` gives the classical discriminant"
    )]
    Defective,
    /// The supports are not essential, or a polytope is past a limit.
    #[error(transparent)]
    Polytope(#[from] implicitize_polytope::Error),
    /// The job was cancelled or is past a limit.
    #[error(transparent)]
    Stop(#[from] Stop),
    /// No answer passed the final check, which is a bug.
    #[error("no answer passed the final check; please report this input as a bug")]
    Unverified,
}

fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}

impl EliminationError {
    /// The class of this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Syntax(error) => error.kind(),
            Self::Malformed(_) | Self::Count { .. } => ErrorKind::BadInput,
            Self::Defective | Self::Unverified => ErrorKind::NoAnswer,
            Self::Polytope(error) => error.kind(),
            Self::Stop(stop) => stop.kind(),
        }
    }
}

/// Fails if `size` is past `limit`.
pub(super) fn within(what: &str, size: f64, limit: f64) -> Result<()> {
    if size <= limit {
        return Ok(());
    }
    let show =
        |value: f64| if value < 1e7 { format!("{value:.0}") } else { format!("{value:.1e}") };
    Err(Stop::TooLarge(format!("{what} would be {}, and the limit is {}", show(size), show(limit)))
        .into())
}
