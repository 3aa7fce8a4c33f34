//! Arithmetic and dense linear algebra modulo primes, and the way back to the integers.
//!
//! A residue modulo a 23-bit prime is a double of magnitude at most 2^22, so a sum of 500 products
//! is still exact. Elimination is then a floating matrix product, reduced once a block.
//! [`Lifting`] is the loop over primes that every exact answer comes from; at its heart is a [`Lifter`]:
//!
//! ```
//! use implicitize_algebra::modular::{Lifter, Matrix, primes};
//!
//! // The kernel of one integer row, from its images modulo primes.
//! let row = [1_000_000_007.0, -998_244_353.0];
//! let mut lifter = Lifter::new(2);
//! let kernel = primes().find_map(|field| {
//!     let matrix = Matrix::from_fn(1, 2, |_, j| field.reduce(row[j]));
//!     lifter.push(field, matrix.echelon(field).kernel().column(0));
//!     lifter.direction()
//! });
//! assert_eq!(kernel.unwrap(), [998_244_353, 1_000_000_007]);
//! ```

mod determinant;
mod echelon;
mod evaluate;
mod field;
mod kernel;
mod lattice;
mod lift;
mod lifting;
mod lifts;
mod matrix;
mod product;
mod resultants;
#[doc(hidden)]
pub mod sharing;
mod simplex;
mod triangular;
mod univariate;
mod vector;
mod wide;

pub use determinant::normalized_determinant;
pub use echelon::Echelon;
pub use evaluate::{ReducedMap, ReducedPolynomial, rows_for};
pub use field::{Field, primes};
pub use kernel::lift_kernel;
pub use lift::Lifter;
pub use lifting::{Candidate, Image, Lifting, Problem, primes_at_once};
pub use matrix::Matrix;
pub use simplex::Simplex;
pub use vector::{Aligned, plus_product, vectorized};
pub use wide::WideField;
