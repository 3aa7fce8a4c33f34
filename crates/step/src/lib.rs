//! Reads the solids and assemblies of STEP files (ISO 10303-21, with the geometry of AP203, AP214
//! and AP242) as trimmed faces.
//!
//! ```
//! let ball = implicitize_step::read(
//!     "ISO-10303-21; HEADER; ENDSEC; DATA;
//!      #1 = CARTESIAN_POINT('', (0., 0., 0.));
//!      #2 = AXIS2_PLACEMENT_3D('', #1, $, $);
//!      #3 = SPHERICAL_SURFACE('', #2, 5.);
//!      #4 = ADVANCED_FACE('', (), #3, .T.);
//!      #5 = CLOSED_SHELL('', (#4));
//!      #6 = MANIFOLD_SOLID_BREP('ball', #5);
//!      ENDSEC; END-ISO-10303-21;",
//! )?;
//! let shot = ball.ray([-9.0, 3.0, 0.0], [1.0, 0.0, 0.0])?;
//! assert!((shot.hits[0].t - 5.0).abs() < 1e-12);
//! # Ok::<(), implicitize_step::Error>(())
//! ```
//!
//! An entity that a solid needs and that is not supported is an error; whatever else is skipped is
//! named in [`Assembly::notes`].

mod assemble;
mod entity;
mod error;
mod exchange;
mod geometry;
mod placement;
mod spline;
mod structure;
mod topology;
mod units;

pub use error::Error;
pub use implicitize_algebra::Control;
pub use implicitize_solid::{self as solid, Assembly};

/// The faces of a STEP file, placed as its assembly says and in its own unit of length.
pub fn read(text: &str) -> Result<Assembly, Error> {
    read_with(text, &Control::new())
}

/// [`read`], which can be cancelled.
pub fn read_with(text: &str, control: &Control) -> Result<Assembly, Error> {
    assemble::assemble(&exchange::Unwrapped::new(text).parse()?, control)
}
