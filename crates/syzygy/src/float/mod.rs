//! The floating back end: Chebyshev polynomials in the parameters, and coordinates centred and scaled.

mod estimate;
mod fit;
mod frame;
mod matrix;
mod preimages;

pub use estimate::Estimate;
pub use matrix::FloatMatrix;
