//! Named shapes, fitted by orthogonal distance.
//!
//! `starts` and `revolved` give algebraic fits, `solve` minimises the distances of a `model` from a sample, and
//! `robust` does so among strays. `job` then takes steps over all the points, and `describe` reads off the dimensions.

mod describe;
mod dimensions;
mod job;
mod kind;
mod model;
mod penalty;
mod quadric;
mod revolved;
mod robust;
mod solve;
mod starts;
mod vector;

pub(super) use self::describe::name;
pub use self::dimensions::{FittedShape, StandardErrors};
pub(super) use self::job::{fit, nearest_quadric};
pub use self::kind::ShapeKind;
pub(super) use self::robust::cyclides;
