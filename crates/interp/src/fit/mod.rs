//! An equation through exact points, or near noisy ones.
//!
//! A first reading bounds the points and keeps a sample, on which `degree` and `exact` choose the
//! degree and look for an exact relation. Further readings fold every point into a triangular
//! factor, or check the relation, so memory does not grow with the points.

mod cloud;
mod degree;
mod exact;
mod folded;
mod job;

use std::fmt;

use implicitize_algebra::{Certainty, Control, Polynomial, Syntax};

pub use self::cloud::Cloud;
use crate::{ApproximateEquation, InterpolationError};

/// Options of [`fit`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FitOptions {
    degree: Option<u32>,
    approximate: bool,
    control: Control,
}

impl FitOptions {
    /// The degree is found, and exact points get their exact equation.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the highest degree; a lower one is used only if it fits without error.
    pub fn with_degree(self, degree: u32) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// Whether to stay in floating point even for exact points.
    pub fn with_approximation(self, approximate: bool) -> Self {
        Self { approximate, ..self }
    }

    /// Sets the seed, memory limit, progress observer and cancellation flag.
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}

/// The polynomial of a [`Fit`].
#[derive(Clone, Debug, PartialEq)]
pub enum FitEquation {
    /// A normalised polynomial, checked exactly at every point.
    Exact(Polynomial),
    /// The polynomial nearest to the points.
    Approximate(Box<ApproximateEquation>),
}

/// An equation through or near points. It prints as the equation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The equation.
    pub equation: FitEquation,
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The equation's total degree.
    pub degree: u32,
    /// The number of points.
    pub points: usize,
    /// The root mean square of the points' distances from the zero set.
    pub residual: f64,
    /// The greatest of those distances.
    pub max_distance: f64,
    /// Whether no other equation of the degree asked for, or else found, fits about as well.
    pub unique: bool,
    /// What a reader of the equation should know, one sentence each.
    pub notes: Vec<String>,
}

impl Fit {
    /// Proved for an exact equation, and otherwise approximate.
    pub fn certainty(&self) -> Certainty {
        match self.equation {
            FitEquation::Exact(_) => Certainty::Proved,
            FitEquation::Approximate(_) => Certainty::Approximate,
        }
    }

    /// The polynomial as an expression of another language.
    pub fn display_as(&self, syntax: Syntax) -> impl fmt::Display {
        fmt::from_fn(move |f| match &self.equation {
            FitEquation::Exact(polynomial) => {
                write!(f, "{}", polynomial.display_as(&self.variables, syntax))
            }
            FitEquation::Approximate(equation) => write!(f, "{}", equation.display_as(syntax)),
        })
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display_as(Syntax::Plain).fmt(f)
    }
}

/// The equation of lowest degree through the points or, if they are noisy, near them.
///
/// The result does not depend on where the origin is or on the unit of length.
///
/// ```
/// use implicitize_interp::{Cloud, FitOptions, fit};
///
/// let points = [[5, 0], [3, 4], [0, 5], [-4, 3], [-3, -4], [4, -3]].map(|p| p.map(f64::from).to_vec());
/// let circle = fit(Cloud::new(&points, &[])?, &FitOptions::new())?;
/// assert_eq!((circle.to_string().as_str(), circle.unique), ("x^2 + y^2 - 25", true));
/// # Ok::<(), implicitize_interp::InterpolationError>(())
/// ```
pub fn fit(cloud: Cloud<'_>, options: &FitOptions) -> Result<Fit, InterpolationError> {
    job::run(cloud, options)
}
