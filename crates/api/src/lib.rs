//! Implicit equations of curves, surfaces and point clouds, and answers to geometric questions.
//!
//! Each command of the `implicitize` program is a function of the same name, and each flag a field
//! of [`Options`]. An answer prints as the program prints it, and serialises to the program's JSON.
//! The package `implicitize` re-exports all of this crate.
//!
//! # Equations
//!
//! An [`Input`] is text, the bytes of a file, or typed values. Its kind is told from its content.
//!
//! ```
//! # use implicitize_api as implicitize;
//! use implicitize::{Answer, Certainty, Options, Syntax, equation};
//!
//! let folium = equation("x = 3t/(1+t^3), y = 3t^2/(1+t^3)", &Options::new())?;
//! assert_eq!(folium.to_string(), "x^3 + y^3 - 3*x*y");
//! assert_eq!(folium.certainty(), Certainty::Probable);
//!
//! // A space curve needs several equations.
//! let options = Options::new().with_proof(true).with_format(Syntax::Python);
//! let twisted_cubic = equation("x = t, y = t^2, z = t^3", &options)?;
//! assert_eq!(twisted_cubic.to_string(), "x**2 - y\nx*y - z\nx*z - y**2");
//! assert!(twisted_cubic.to_json().contains(r#""dimension":1,"certainty":"proved""#));
//! # Ok::<(), implicitize::Error>(())
//! ```
//!
//! A file of patches has an answer for each. The polynomials are there as values too.
//!
//! ```
//! # use implicitize_api as implicitize;
//! use implicitize::{Input, Options, equation};
//!
//! let path = equation("M 0 0 Q 1 2 2 0 L 0 0", &Options::new())?;
//! assert_eq!((path.len(), path[1].to_string()), (2, "y".into()));
//!
//! let arc = Input::bezier(&[2], &[[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]], &[])?;
//! let parabola = equation(arc, &Options::new())?;
//! assert_eq!(parabola[0].equations[0].exact().map(|f| f.degree()), Some(2));
//! # Ok::<(), implicitize::Error>(())
//! ```
//!
//! # Points
//!
//! ```
//! # use implicitize_api as implicitize;
//! use implicitize::{Options, fit};
//!
//! let circle = fit("x,y\n5,0\n3,4\n-4,3\n0,-5\n-3,-4\n4,-3\n", &Options::new())?;
//! assert_eq!((circle.to_string(), circle.residual), ("x^2 + y^2 - 25".into(), 0.0));
//! # Ok::<(), implicitize::Error>(())
//! ```
//!
//! # Queries
//!
//! An [`Object`] is prepared once, and then asked from any number of threads, or in batches.
//!
//! ```
//! # use implicitize_api as implicitize;
//! use implicitize::{Object, Options, query};
//!
//! let torus = "x = (2 + cos v) cos u, y = (2 + cos v) sin u, z = sin v";
//! let torus = Object::new(torus, &Options::new())?;
//! assert!(torus.member(&[-3, 0, 0])?.is_member);
//! assert_eq!(torus.ray(&[-5, 0, 0], &[1, 0, 0])?.hits[0].t, 2.0);
//!
//! let sides = torus.batch(query::Side, &[[2.0, 0.0, 0.5], [0.0, 0.0, 0.0]])?;
//! assert_eq!([sides[0].signs[0], sides[1].signs[0]], [-1, 1]);
//! # Ok::<(), implicitize::Error>(())
//! ```
//!
//! # Elimination, matrices, polytopes and pictures
//!
//! ```
//! # use implicitize_api as implicitize;
//! use implicitize::{Options, discriminant, matrix, plot, polytope};
//!
//! let in_x = Options::new().with_variables(["x"]);
//! assert_eq!(discriminant("x^3 + p x + q", &in_x)?.to_string(), "-4*p^3 - 27*q^2");
//!
//! let (cusp, options) = ("x = t^2, y = t^3", Options::new());
//! assert_eq!(matrix(cusp, &options)?.to_string().lines().count(), 3);
//! assert!(polytope([cusp], &options)?.to_string().contains("vertices: 2"));
//! assert!(plot(cusp, &options)?.bytes.starts_with(b"<svg"));
//! # Ok::<(), implicitize::Error>(())
//! ```
//!
//! # Errors, and long jobs
//!
//! There is one [`Error`], with a kind. A [`Control`] follows a job, limits its memory and cancels it.
//!
//! ```
//! # use implicitize_api as implicitize;
//! use implicitize::{Control, ErrorKind, Options, equation};
//!
//! let error = equation("x = t, y = sin t", &Options::new()).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::NoAnswer);
//!
//! let control = Control::new().with_progress(|step| eprintln!("{}: {}", step.stage, step.done));
//! control.cancel();
//! let error = equation("x = t^9 + t, y = t^8 - t^3", &Options::new().with_control(control));
//! assert_eq!(error.unwrap_err().kind(), ErrorKind::Cancelled);
//! ```
//!
//! The crates behind these calls are in [`parts`]. For fast debug builds, set `opt-level = 3` under
//! `[profile.dev.package."*"]`.

mod answer;
mod eliminate;
mod elimination;
mod equation;
mod error;
mod faces;
mod fit;
mod implicit;
mod input;
mod job;
mod matrix;
mod model;
mod options;
mod plot;
mod polytope;
pub mod query;
pub mod tasks;
mod wording;

pub use answer::{Answer, Answers};
pub use eliminate::{eliminate, envelope};
pub use elimination::{discriminant, resultant};
pub use equation::{Equation, Equations, chow, equation};
pub use error::Error;
pub use faces::{Listing, list};
pub use fit::{Fitted, fit};
pub use implicitize_algebra::{
    Certainty, Control, ErrorKind, Integer, Polynomial, Progress, Rational, Syntax,
};
pub use implicitize_chow::{Generator, Modulus};
pub use implicitize_interp::{
    Basis, Factorization, FittedShape, Outliers, Sampling, ShapeKind, StandardErrors,
};
pub use implicitize_model::{Formula, Interval, Patch};
pub use implicitize_plot::{Camera, Image, Picture, Size};
pub use implicitize_predicates::{Coordinate, FillRule, Location};
pub use input::Input;
pub use matrix::{Matrix, matrix};
pub use options::{Options, Setting, Show};
pub use plot::plot;
pub use polytope::{Polytope, polytope};
pub use query::{Object, inside, intersect, intersect_self, invert, member, nearest, ray, side};
pub use wording::respell;

/// The calls that have an answer for each patch, handing each over as soon as it is found.
pub mod streaming {
    pub use crate::equation::{stream_chow as chow, stream_equation as equation};
    pub use crate::matrix::stream_matrix as matrix;
}

/// The crates behind the calls, for work on their own types.
pub mod parts {
    pub use implicitize_algebra as algebra;
    pub use implicitize_chow as chow;
    pub use implicitize_interp as interp;
    pub use implicitize_model as model;
    pub use implicitize_plot as plot;
    pub use implicitize_polytope as polytope;
    pub use implicitize_predicates as predicates;
    pub use implicitize_solid as solid;
    #[cfg(feature = "step")]
    pub use implicitize_step as step;
    pub use implicitize_syzygy as syzygy;
}

type Result<T> = std::result::Result<T, Error>;

/// The stack that a thread needs to read the deepest formula allowed: that of a program's main thread.
pub const STACK_BYTES: usize = 8 << 20;
