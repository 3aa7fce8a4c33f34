//! Matrix representations of rational curves and surfaces, from a formula or from samples alone.
//!
//! A *syzygy* of a parameterization x(t) is a moving hyperplane h_1(t) x_1 + ... + h_n(t) x_n + h_0(t)
//! that vanishes at x = x(t) for every t. Those of one degree ν make a matrix of linear polynomials,
//! with a column for each and a row for each monomial in t. For ν high enough its rank drops exactly
//! on the object, and its left kernel there gives the parameters.
//!
//! ```
//! use implicitize_syzygy::{Control, Parameterization, Rational, SquareMatrix, SyzygyMatrix};
//!
//! let folium: Parameterization = "x = 3t/(1+t^3), y = 3t^2/(1+t^3)".parse()?;
//! let matrix = SyzygyMatrix::new(folium.map())?;
//! assert_eq!((matrix.rows(), matrix.columns(), matrix.mu()), (3, 3, Some(vec![1, 2])));
//!
//! let point = [(2, 3), (4, 3)].map(Rational::from);
//! assert!(matrix.contains(&point));
//! assert_eq!(matrix.parameters(&point), Some(vec![2.into()]));
//!
//! let control = Control::new();
//! let equation = SquareMatrix::new(folium.map(), &control)?.equation(&control)?;
//! assert_eq!(equation.display(&["x", "y"]).to_string(), "x^3 + y^3 - 3*x*y");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Samples`] are rows of parameter values and a point. Exact ones give back the parameterization.
//! Floating ones, which may be noisy, give an [`Estimate`] and from it a [`FloatMatrix`].
//!
//! ```
//! use implicitize_syzygy::{Degree, Options, Rational, Samples};
//!
//! let options = Options::new();
//! let rows = (0..8).map(|t: i32| [t, t * t, t * t * t].map(Rational::from).to_vec());
//! let cusp = Samples::new(rows.collect(), 1)?.recover(&options)?;
//! assert_eq!(Degree::of(&cusp), Degree::Total(3));
//!
//! let rows = (0..50).map(|k| f64::from(k) / 50.0).map(|t| vec![t, t * t, t * t * t]);
//! let matrix = Samples::new(rows.collect(), 1)?.estimate(&options)?.matrix(&options)?;
//! let found = matrix.parameters(&[0.25, 0.125], 1e-9).unwrap();
//! assert!((found[0][0] - 0.5).abs() < 1e-9);
//! # Ok::<(), implicitize_syzygy::Error>(())
//! ```

mod degree;
mod error;
mod faithful;
mod float;
mod matrix;
mod mu_basis;
mod options;
mod relations;
mod samples;
mod square;

pub use degree::Degree;
pub use error::Error;
pub use float::{Estimate, FloatMatrix};
pub use implicitize_algebra::{
    self as algebra, Control, ErrorKind, Integer, Monomial, Polynomial, Rational, RationalMap, Stop,
};
pub use implicitize_model::{self as model, Parameterization, Patch};
pub use matrix::SyzygyMatrix;
pub use mu_basis::MuBasis;
pub use options::{Options, Search};
pub use samples::Samples;
pub use square::SquareMatrix;
