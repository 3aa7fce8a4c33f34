//! Implicit equations of curves, surfaces and point clouds, and answers to geometric questions.
//!
//! Each command of the program is a function of the same name, and each flag a field of [`Options`].
//! The documentation of [`api`], which this crate re-exports, is a tour of them.
//!
//! ```
//! use implicitize::{Options, equation};
//!
//! assert_eq!(equation("x = t^2, y = t^3", &Options::new())?.to_string(), "x^3 - y^2");
//! # Ok::<(), implicitize::Error>(())
//! ```
//!
//! The default feature `cli` adds the program and its dependencies.

#[cfg(feature = "cli")]
mod program;

pub use implicitize_api as api;
#[doc(inline)]
pub use implicitize_api::*;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use program::run as run_program;

/// Runs the README's Rust example.
#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;
