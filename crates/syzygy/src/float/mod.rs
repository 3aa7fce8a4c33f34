//! The floating back end: Chebyshev polynomials in the parameters, and coordinates centred and scaled.

mod chart;
mod estimate;
mod fit;
mod matrix;
mod preimages;
mod tolerance;

pub use estimate::Estimate;
pub use matrix::FloatMatrix;
