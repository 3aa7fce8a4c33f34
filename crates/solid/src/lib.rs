//! Trimmed faces, the solids that they bound, and assemblies of those.
//!
//! An [`Assembly`] comes from a STEP file, through the crate `implicitize-step`, or from the trimmed
//! surfaces of an OBJ or geomdl file. It answers the queries of `implicitize-predicates` with the
//! same types, in floating point, and may be queried from many threads. A *patch* is one face of one
//! instance of a solid.

mod assembly;
mod bezier;
#[doc(hidden)]
pub mod brep;
#[doc(hidden)]
pub mod curve;
mod equation;
mod error;
mod face;
mod interpolate;
#[doc(hidden)]
pub mod nurbs;
mod part;
mod patches;
mod query;
#[doc(hidden)]
pub mod space;
mod span;
mod surface;
mod tolerance;
mod trim;

pub use assembly::{Assembly, Face, Solid, Unit};
pub use equation::Form;
pub use error::Error;
