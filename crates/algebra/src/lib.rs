//! The algebra under `implicitize`: polynomials, rational maps, and linear algebra over prime fields.
//!
//! Variables are numbered from 0 and get names only when printed. Terms are kept in descending
//! graded lexicographic order. A *normalised* polynomial has coprime integer coefficients, the
//! first one positive.
//!
//! ```
//! use implicitize_algebra::{Control, Polynomial, RationalFunction, RationalMap};
//!
//! // The cusp (t^2, t^3) lies on x^3 - y^2.
//! let t = RationalFunction::variable(1, 0);
//! let cusp = RationalMap::new(1, vec![t.pow(2), t.pow(3)]);
//! let [x, y]: [Polynomial; 2] = [0, 1].map(|index| Polynomial::variable(2, index));
//! let equation = x.pow(3) - y.pow(2);
//!
//! assert_eq!(equation.display(&["x", "y"]).to_string(), "x^3 - y^2");
//! assert_eq!(cusp.dimension(), 1);
//! assert!(cusp.prove(&equation, &Control::new())?);
//! # Ok::<(), implicitize_algebra::Stop>(())
//! ```
//!
//! Large linear systems are solved in [`modular`] and lifted to the integers there; [`exact`] holds
//! the plain rational elimination that small systems and tests use.

pub mod bernstein;
mod check;
mod control;
pub mod exact;
mod fingerprint;
pub mod float;
mod grading;
pub mod modular;
mod monomial;
mod outcome;
mod polynomial;
mod rational_function;
mod rational_map;
pub mod roots;

pub use control::{Control, Progress, Random, Stop};
pub use fingerprint::{Fingerprint, StableHash};
pub use monomial::Monomial;
pub use outcome::{Certainty, ErrorKind};
pub use polynomial::{Coefficient, Polynomial, Syntax};
pub use rational_function::RationalFunction;
pub use rational_map::RationalMap;
pub use rug::{self, Integer, Rational};
