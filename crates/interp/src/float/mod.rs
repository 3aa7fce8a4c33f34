//! Floating-point equations: bases fitted to the data, a geometric least-squares problem, and printing.

mod approximate;
pub(crate) mod columns;
mod distance;
mod equation;
mod expansion;
mod probes;
pub(crate) mod quadric;
pub(crate) mod taubin;
pub(crate) mod tolerance;

pub use self::approximate::{Approximation, approximate};
pub use self::equation::ApproximateEquation;
pub use self::expansion::Expansion;
