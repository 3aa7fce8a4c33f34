//! Real roots of polynomials in one variable: exact, with multiplicities, or in floating point.
//!
//! ```
//! use implicitize_algebra::Polynomial;
//! use implicitize_algebra::roots::real_roots;
//!
//! let t: Polynomial = Polynomial::variable(1, 0);
//! let two = Polynomial::constant(1, 2.into());
//! let mut roots = real_roots(&(t.pow(2) - two.clone()).pow(3));
//!
//! assert_eq!((roots.len(), roots[1].multiplicity()), (2, 3));
//! assert_eq!(roots[1].to_f64(), 2f64.sqrt());
//! assert!(roots[1].sign_of(&(t.pow(3) - &two * &t)).is_eq());
//! ```

mod ball;
mod floating;
mod isolate;
mod root;

pub use ball::{Ball, nearest_f64, sqrt_f64};
pub use floating::approximate_roots;
pub use isolate::{real_roots, real_roots_between};
pub use root::RealRoot;
