//! Floating-point equations: bases fitted to the data, a geometric least-squares problem, and printing.

mod approximate;
pub(crate) mod columns;
mod equation;
mod expansion;
pub(crate) mod taubin;

pub use self::approximate::{Approximation, approximate};
pub use self::equation::ApproximateEquation;
pub use self::expansion::Expansion;
