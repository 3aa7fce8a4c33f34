//! Implicit equations by interpolation.
//!
//! A hypersurface is the image of a map into one more dimension than it has: a plane curve, a
//! surface in space, and so on. Its exact equation is irreducible, has coprime integer
//! coefficients with the first one positive, and is printed in descending graded lexicographic order.
//!
//! ```
//! use implicitize_interp::implicitize;
//!
//! let folium = "x = 3t/(1+t^3), y = 3t^2/(1+t^3)".parse()?;
//! assert_eq!(implicitize(&folium)?.to_string(), "x^3 + y^3 - 3*x*y");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every equation is checked before it is returned. [`Options`] asks for a proof, picks a method,
//! or hands over a [`Control`] through which a long job is followed and cancelled.
//!
//! ```
//! use implicitize_interp::{Certainty, Control, Options, implicitize_with};
//!
//! let ellipse = "x = a cos t, y = b sin t".parse()?;
//! let control = Control::new().with_progress(|step| eprintln!("{}: {}", step.stage, step.done));
//! let equation = implicitize_with(&ellipse, &Options::new().with_proof(true).with_control(control))?;
//! assert_eq!(equation.to_string(), "x^2*b^2 + y^2*a^2 - a^2*b^2");
//! assert_eq!(equation.certainty(), Certainty::Proved);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! In floating point, [`approximate`] takes any real functions and any lower degree, and [`fit`]
//! takes points, exact or noisy. [`InterpolationMatrix`] is the papers' matrix itself, exact or floating.
//!
//! ```
//! use implicitize_interp::{Cloud, FitOptions, MatrixOptions, approximate, fit, model::Formula};
//!
//! let ellipse: Formula = "x = sqrt(2) cos t, y = sin t".parse()?;
//! assert!(approximate(&ellipse, &MatrixOptions::new())?.distance < 1e-14);
//!
//! let points: Vec<_> = (0..50).map(|t| ellipse.evaluate(&[t.into()])).collect();
//! assert_eq!(fit(Cloud::new(&points, &[])?, &FitOptions::new())?.to_string(), "x^2 + 2*y^2 - 2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod equation;
mod error;
mod exact;
mod fit;
mod float;
mod matrix;
mod options;

pub use equation::Equation;
pub use error::Error;
pub use exact::{implicitize, implicitize_map, implicitize_with};
pub use fit::{
    Cloud, Fit, FitEquation, FitOptions, FittedShape, Outliers, ShapeKind, StandardErrors, fit,
};
pub use float::{ApproximateEquation, Approximation, Expansion, approximate};
pub use implicitize_algebra as algebra;
pub use implicitize_algebra::{Certainty, Control, ErrorKind};
pub use implicitize_model as model;
pub use implicitize_model::Parameterization;
pub use matrix::{
    Basis, Conditioning, ExactMatrix, Factorization, FloatMatrix, InterpolationError,
    InterpolationMatrix, MatrixOptions, Sampling, Shape, coefficient_error, evaluation_norm,
};
pub use options::{Method, Options};
