//! Exact lattice polytopes: hulls, lattice points, volumes, resultant polytopes, and the predicted
//! support of an implicit equation.
//!
//! Points are `i64` vectors. All arithmetic is exact, in machine words where they suffice and in
//! big integers elsewhere. A polytope may have any dimension up to that of its space.
//!
//! ```
//! use implicitize_polytope::{Control, Polytope, System, mixed_volume, predict};
//! use implicitize_polytope::algebra::{RationalFunction, RationalMap};
//!
//! let control = Control::new();
//! let triangle = Polytope::from_points(&[vec![0, 0], vec![2, 0], vec![0, 2], vec![1, 1]], &control)?;
//! assert_eq!(triangle.vertices().len(), 3);
//! assert_eq!(triangle.lattice_points(&control)?.len(), 6);
//! assert_eq!(triangle.volume(&control)?, 2);
//! // Two conics meet in four points.
//! assert_eq!(mixed_volume(&[triangle.clone(), triangle], &control)?, 4);
//!
//! // The resultant of a x^2 + b x + c and d x^2 + e, from ResPol's format.
//! let system: System = "1  3 2 |  [[2], [1], [0], [2], [0]]".parse()?;
//! let polytope = system.resultant_polytope(&control)?;
//! assert_eq!(polytope.vertices(), [[0, 0, 2, 2, 0], [0, 2, 0, 1, 1], [2, 0, 0, 0, 2]]);
//!
//! // The cusp (t^2, t^3) has the equation x^3 - y^2.
//! let t = RationalFunction::variable(1, 0);
//! let cusp = RationalMap::new(1, vec![t.pow(2), t.pow(3)]);
//! assert_eq!(predict(&cusp, &control)?.vertices(), [[0, 2], [3, 0]]);
//! # Ok::<(), implicitize_polytope::Error>(())
//! ```

mod cone;
mod elimination;
mod error;
mod factors;
mod hull;
mod int;
mod lattice;
mod mixed;
mod points;
mod polygon;
mod polytope;
mod predict;
mod respol;
mod volume;

pub use elimination::{System, VertexOracle};
pub use error::{Error, Result};
pub use implicitize_algebra::{self as algebra, Control};
pub use lattice::Lattice;
pub use polytope::{Constraint, Polytope, exponents};
pub use predict::predict;
pub use volume::mixed_volume;

/// Steps of about a microsecond between two looks at the control.
const POLL: u16 = 1024;
