//! Elimination: sparse resultants, discriminants, Chow forms, and equations in any codimension.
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
//!
//! A space curve, or a surface in 4-space, has no single equation. [`equations`] gives the fewest of
//! lowest degree that cut it out, and a [`Variety`] also gives its cones and its Chow form.
//!
//! ```
//! use implicitize_chow::{Variety, VarietyOptions, equations};
//!
//! let twisted_cubic = "x = t, y = t^2, z = t^3".parse()?;
//! assert_eq!(equations(&twisted_cubic)?.to_string(), "x^2 - y\nx*y - z\nx*z - y^2");
//!
//! let curve = Variety::new(&twisted_cubic, VarietyOptions::new())?;
//! assert_eq!(curve.cones()?.equations.polynomials().len(), 4);
//! assert_eq!(curve.chow_form()?.variables(), ["p01", "p02", "p03", "p12", "p13", "p23"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`equations_with`] gives generators of the whole ideal, or those up to a degree, also modulo a prime.
//!
//! ```
//! use implicitize_chow::{EquationOptions, Modulus, equations_with};
//!
//! let options = EquationOptions::new().with_ideal(true).with_modulus(Modulus::new(2).unwrap());
//! let found = equations_with(&"x = t^2 + t, y = t^4 + t^2, z = t^8 + t^4".parse()?, &options)?;
//! assert_eq!(found.to_string(), "x^2 + y\ny^2 + z");
//! assert!(found.is_complete());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod elimination;
mod variety;

pub use elimination::{
    Eliminant, EliminationError, EliminationMethod, EliminationOptions, Polynomials, discriminant,
    resultant,
};
pub use implicitize_algebra::{
    self as algebra, Certainty, Control, ErrorKind, Integer, Polynomial, Rational,
};
pub use implicitize_ideal::{self as ideal, Modulus};
pub use implicitize_interp as interp;
pub use implicitize_model as model;
pub use implicitize_model::Parameterization;
pub use implicitize_polytope as polytope;
pub use variety::{
    ConeMethod, Cones, EquationOptions, Equations, Generator, SylvesterCone, Variety, VarietyError,
    VarietyOptions, equations, equations_with, stream_equations,
};
