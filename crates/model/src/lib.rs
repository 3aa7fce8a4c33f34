//! What people bring to `implicitize`, and its readers: formulas, patches and points.
//!
//! Numbers are exact: `0.1` is one tenth. A [`Formula`] holds any real functions and is evaluated
//! in floating point. Its [`Parameterization`] is the exact rational map, with a [`Chart`] for
//! each parameter that stood inside a trigonometric or exponential function. A [`Patch`] is a
//! rational Bézier curve or surface, and a [`PointReader`] streams the rows of a point file.
//!
//! ```
//! use implicitize_model::Formula;
//!
//! let circle: Formula = "x = cos 2t, y = sin 2t".parse()?;
//! assert_eq!(circle.evaluate(&[0.0]), [1.0, 0.0]);
//!
//! let exact = circle.parameterization()?;
//! assert_eq!(exact.parameters()[0].chart.expression("t"), "tan(t)");
//! let y = &exact.map().coordinates()[1];
//! assert_eq!(y.denominator().display(&["T"]).to_string(), "T^2 + 1");
//! # Ok::<(), implicitize_model::Error>(())
//! ```

mod error;
mod fields;
mod format;
mod formula;
mod number;
mod parameterization;
mod patch;
mod points;
mod text;

pub use error::{Error, Place};
pub use format::Format;
pub use formula::{Formula, Interval, Symbols, default_names};
pub use implicitize_algebra::{
    self as algebra, ErrorKind, Integer, Polynomial, Rational, RationalFunction, RationalMap,
};
pub use number::{NumberError, parse_number};
#[doc(hidden)]
pub use parameterization::tower;
pub use parameterization::{Chart, Parameter, Parameterization, Rate, parse_expressions};
pub use patch::{FillRule, Outline, Patch, PatchFile, Subpath, TrimmingLoop};
pub use points::{PointError, PointReader, Row};
pub use text::{TextReader, decode_text};
