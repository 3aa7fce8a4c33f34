//! Exact equations of what a real formula traces, when it holds roots, phases or conditions.
//!
//! Near a real point such a formula is analytic, so it traces one absolutely irreducible variety
//! there. That variety is fixed by the point alone: modulo a prime, the formula's power series at the
//! point's image satisfy its equation and no conjugate's. One point in each cell on which the formula
//! is analytic therefore gives every piece that is traced, with nothing to factorise.
//!
//! ```
//! use implicitize_algebraic::{Options, Trace};
//!
//! let formula = "x = t, y = sqrt(2t^2), t >= 0".parse()?;
//! let found = Trace::new(&formula)?.equations(&Options::new())?;
//! let equation = found.equations[0].display_as(&found.variables, Default::default());
//! assert_eq!(equation, "2*x - sqrt(2)*y");
//! # Ok::<(), implicitize_algebraic::Error>(())
//! ```

mod cells;
mod conditions;
mod eliminate;
mod elimination;
mod equation;
mod error;
mod extremes;
mod germ;
mod hidden;
mod lift;
mod locus;
mod meet;
mod nearest;
mod number;
mod offset;
mod point;
mod polylines;
mod projection;
mod prove;
mod real;
mod relation;
mod residues;
mod resultant;
mod sections;
mod series;
mod singular;
mod solve;
mod support;
mod system;
mod trace;

pub use eliminate::eliminate;
pub use elimination::{Eliminated, Elimination};
pub use equation::Equation;
pub use error::Error;
pub use locus::Locus;
pub use meet::{Crossing, Meeting, Preimage};
pub use nearest::Foot;
pub use offset::Offset;
pub use real::with_real_domain;
pub use sections::Closure;
pub use trace::{Found, Options, Trace};
