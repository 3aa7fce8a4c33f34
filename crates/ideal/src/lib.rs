//! Gröbner bases, normal forms and Hilbert series modulo any prime below 2^31.
//!
//! The method is Faugère's F4, with one matrix for each multidegree. Integer polynomials are reduced
//! on the way in, and come out with coefficients from 0 to p - 1.
//!
//! ```
//! use implicitize_algebra::{Control, Polynomial};
//! use implicitize_ideal::{Modulus, Order, groebner};
//!
//! // Eliminating t from x = t^2, y = t^3 leaves the cusp.
//! let [t, x, y]: [Polynomial; 3] = [0, 1, 2].map(|index| Polynomial::variable(3, index));
//! let (modulus, control) = (Modulus::new(7).unwrap(), Control::new());
//! let order = Order::weighted(vec![1, 2, 3]).eliminating(1);
//! let basis = groebner(modulus, order, &[x - t.pow(2), y - t.pow(3)], &control)?;
//!
//! assert_eq!(basis.eliminated(&control)?[0].display(&["x", "y"]).to_string(), "x^3 + 6*y^2");
//! assert_eq!(basis.hilbert_series().dimension(), Some(1));
//! # Ok::<(), implicitize_algebra::Stop>(())
//! ```

mod basis;
mod divisors;
mod elements;
mod hilbert;
mod matrix;
mod modulus;
mod order;
mod packed;
mod pairs;
mod rational;
mod reduce;
mod results;
mod sparse;

pub use basis::{Basis, groebner};
pub use hilbert::HilbertSeries;
pub use implicitize_algebra as algebra;
pub use modulus::Modulus;
pub use order::Order;
pub use rational::{RationalBasis, eliminate_exactly};
pub use sparse::{Powers, Sparse};
