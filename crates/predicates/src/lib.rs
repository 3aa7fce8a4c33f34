//! Geometric questions about curves, surfaces and point clouds.
//!
//! An [`Object`] is prepared once and may then be queried from many threads. Its *variety* is the
//! whole zero set of its implicit equation; the object itself is the part that real parameters in
//! its domain give or approach. Parameters are the user's own: an angle, not its half tangent.
//!
//! ```
//! use implicitize_predicates::Object;
//!
//! let torus: Object = "x = (2 + cos v) cos u, y = (2 + cos v) sin u, z = sin v".parse()?;
//! assert!(torus.contains(&[-3, 0, 0])?);
//! assert!(torus.side(&[2.0, 0.0, 0.5])?.is_lt());
//! assert_eq!(torus.invert(&[-3, 0, 0])?[0].parameters, [std::f64::consts::PI, 0.0]);
//!
//! assert_eq!(torus.signed_nearest(&[2, 0, 0])?.distance, -1.0);
//!
//! // A ray along the top of the tube touches it twice.
//! let shot = torus.ray(&[-5, 0, 1], &[1, 0, 0])?;
//! let hits: Vec<_> = shot.hits.iter().map(|hit| (hit.t, hit.multiplicity)).collect();
//! assert_eq!(hits, [(3.0, 2), (7.0, 2)]);
//!
//! let spear: Object = "x = 2, y = 0, z = t".parse()?;
//! assert_eq!(spear.intersect(&torus)?.points[1].point, [2.0, 0.0, 1.0]);
//! # Ok::<(), implicitize_predicates::Error>(())
//! ```
//!
//! Formulas are answered exactly, and only the reported numbers are rounded. Bézier patches are
//! answered within a [tolerance](Options::with_tolerance), through a bounding-volume hierarchy.

mod anchor;
mod answers;
mod bezier_form;
#[doc(hidden)]
pub mod boxes;
mod cloud;
mod contour;
mod coordinate;
mod domain;
mod equations;
mod error;
mod filter;
mod implicit;
mod inside;
mod intersect;
mod locate;
mod matrix;
mod nearest;
#[doc(hidden)]
pub mod net;
mod object;
mod options;
mod piece;
mod ray;
mod shape;
mod solve;
mod stretch;
mod tolerance;
mod traced;

pub use answers::{
    Certified, Crossing, Hit, Intersection, Outline, Overlap, Preimage, Section, Shot, Stretch,
};
pub use coordinate::Coordinate;
pub use error::Error;
pub use implicitize_algebra::{
    self as algebra, Certainty, Control, ErrorKind, Polynomial, Rational,
};
#[doc(hidden)]
pub use implicitize_algebraic as algebraic;
pub use implicitize_interp::{self as interp, Fit};
pub use implicitize_model::{self as model, FillRule, Formula, Interval, Parameterization, Patch};
pub use inside::{Inclusion, Location};
pub use nearest::Nearest;
pub use object::Object;
pub use options::{Method, Options};
