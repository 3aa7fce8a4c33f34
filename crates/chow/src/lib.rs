//! Elimination: sparse resultants and discriminants.
//!
//! Coefficients may be numbers, symbols or polynomials in symbols. The answer is the generic
//! resultant or discriminant at those coefficients, found without expanding the generic one.
//!
//! ```
//! use implicitize_chow::{EliminationOptions, Polynomials, discriminant, resultant};
//!
//! let options = EliminationOptions::new();
//! let cubic = Polynomials::parse("x^3 + p*x + q", &["x"])?;
//! assert_eq!(discriminant(&cubic, &options)?.to_string(), "-4*p^3 - 27*q^2");
//!
//! // A line through the points where a circle meets a diagonal.
//! let curves = Polynomials::parse("x^2 + y^2 - 2, x - y, x + 2y - c", &["x", "y"])?;
//! assert_eq!(resultant(&curves, &options)?.to_string(), "2*c^2 - 18");
//! # Ok::<(), implicitize_chow::EliminationError>(())
//! ```

mod elimination;

pub use elimination::{
    Eliminant, EliminationError, EliminationMethod, EliminationOptions, Polynomials, discriminant,
    resultant,
};
pub use implicitize_algebra::{
    self as algebra, Certainty, Control, ErrorKind, Integer, Polynomial, Rational,
};
pub use implicitize_model as model;
pub use implicitize_polytope as polytope;
