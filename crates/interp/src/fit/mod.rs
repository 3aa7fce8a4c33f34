//! An equation through exact points, or near noisy ones.
//!
//! A first reading bounds the points and keeps a `sketch`, on which `degree` and `exact` choose the degree and look
//! for an exact relation, and `strays` or `shape` find what most points lie on. Further readings fold every point
//! into a small system, or check the relation, so memory does not grow with the points.

mod cloud;
mod consensus;
mod degree;
mod design;
mod exact;
mod folded;
mod job;
mod marquardt;
mod noise;
mod outliers;
mod refine;
mod shape;
mod sketch;
mod strays;

use std::fmt;

use implicitize_algebra::{Certainty, Control, Polynomial, Syntax};

pub use self::cloud::Cloud;
pub use self::outliers::Outliers;
pub use self::shape::{FittedShape, ShapeKind, StandardErrors};
use crate::{ApproximateEquation, InterpolationError};

/// Options of [`fit`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FitOptions {
    degree: Option<u32>,
    approximate: bool,
    shape: Option<ShapeKind>,
    outliers: bool,
    threshold: Option<f64>,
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

    /// Asks for the shape of this kind with the least sum of squared orthogonal distances, in place of a degree.
    pub fn with_shape(self, kind: ShapeKind) -> Self {
        Self { shape: Some(kind), ..self }
    }

    /// Whether to ignore stray points, which may be half of all. The noise tells how far off a stray is.
    pub fn with_outliers(self, outliers: bool) -> Self {
        Self { outliers, ..self }
    }

    /// Ignores the points further than this from the fit.
    pub fn with_threshold(self, distance: f64) -> Self {
        Self { outliers: true, threshold: Some(distance), ..self }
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

/// An equation through or near points. It prints as the equation, and then its plane if it has one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The equation.
    pub equation: FitEquation,
    /// For a line, circle or ellipse in space, the plane that cuts it out of the equation's zero set.
    pub plane: Option<ApproximateEquation>,
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The equation's total degree.
    pub degree: u32,
    /// The number of points, strays included.
    pub points: usize,
    /// The root mean square of the distances from the zero set, over the points kept.
    pub residual: f64,
    /// The greatest of those distances.
    pub max_distance: f64,
    /// Whether no other equation of the degree asked for, or else found, fits about as well.
    pub unique: bool,
    /// The kind and dimensions of a shape that was asked for, or of an equation of degree 1 or 2 in the plane or in space.
    pub shape: Option<FittedShape>,
    /// The strays, if they were to be ignored.
    pub outliers: Option<Outliers>,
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
        self.display_as(Syntax::Plain).fmt(f)?;
        self.plane.iter().try_for_each(|plane| write!(f, "\n{plane}"))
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
///
/// let (points, kind) = ([&points[..], &[vec![1.0, 1.0]]].concat(), "circle".parse()?);
/// let robust = fit(Cloud::new(&points, &[])?, &FitOptions::new().with_shape(kind).with_outliers(true))?;
/// assert!((robust.shape.unwrap().radii[0] - 5.0).abs() < 1e-12);
/// assert!(robust.outliers.unwrap().iter().eq([6]));
/// # Ok::<(), implicitize_interp::InterpolationError>(())
/// ```
pub fn fit(mut cloud: Cloud<'_>, options: &FitOptions) -> Result<Fit, InterpolationError> {
    if options.threshold.is_some_and(|distance| !(distance.is_finite() && distance > 0.0)) {
        return Err(InterpolationError::Invalid(
            "the threshold must be a positive distance".into(),
        ));
    }
    if let Some(kind) = options.shape {
        return shape::fit(cloud, kind, options);
    }
    if options.outliers {
        strays::screen(&mut cloud, options)?;
    }
    job::run(cloud, options)
}
