//! Dense linear algebra in double precision, Chebyshev polynomials, and local coordinates.
//!
//! Every routine runs on the calling thread, so a result does not depend on the number of threads.
//! Iterative ones return `None` when an entry is not finite. An iteration that does not converge is never
//! passed off as an answer: the SVD then falls back on Jacobi's method, and eigenvalues are `None`.
//!
//! ```
//! use implicitize_algebra::float::RunningQr;
//!
//! // The relation between cos^2, sin^2 and 1, from rows that are never stored together.
//! let mut rows = RunningQr::new(3);
//! for angle in (0..1000).map(f64::from) {
//!     rows.push(&[angle.cos().powi(2), angle.sin().powi(2), 1.0]);
//! }
//! let svd = rows.finish().svd().unwrap();
//! assert_eq!(svd.rank(1e-12), 2);
//! let relation = svd.right().column(2);
//! assert!((relation[0] / relation[2] + 1.0).abs() < 1e-14);
//! ```

pub mod chebyshev;
mod eigen;
mod frame;
mod jacobi;
mod matrix;
mod pivoted;
mod running_qr;
mod svd;
mod tolerance;
#[doc(hidden)]
pub mod vector;

#[doc(hidden)]
pub use frame::{Frame, quantile};
pub use matrix::Matrix;
pub use pivoted::{PivotedQr, Plu};
pub use running_qr::RunningQr;
pub use svd::Svd;

/// A complex number with double parts `re` and `im`.
pub type Complex = faer::c64;

/// The scalar product of two vectors of one length.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Separate partial sums let the compiler use vector instructions without reordering additions.
    const LANES: usize = 8;
    debug_assert_eq!(a.len(), b.len());
    let ((a_strips, a_rest), (b_strips, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (x, y) in a_strips.iter().zip(b_strips) {
        (0..LANES).for_each(|lane| sums[lane] += x[lane] * y[lane]);
    }
    let [s0, s1, s2, s3, s4, s5, s6, s7] = sums;
    let strips = ((s0 + s4) + (s2 + s6)) + ((s1 + s5) + (s3 + s7));
    a_rest.iter().zip(b_rest).fold(strips, |sum, (x, y)| sum + x * y)
}

/// The Euclidean norm, free of overflow and underflow in the squares.
#[inline(always)]
pub fn norm(vector: &[f64]) -> f64 {
    match dot(vector, vector) {
        square if tolerance::SAFE_SQUARES.contains(&square) => square.sqrt(),
        _ => vector.iter().fold(0.0, |length, &entry| f64::hypot(length, entry)),
    }
}

/// The largest size of an entry.
pub fn magnitude(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |most, x| x.abs().max(most))
}

/// Adds `factor` times `other` to `vector`.
#[inline(always)]
pub fn add_multiple(vector: &mut [f64], factor: f64, other: &[f64]) {
    vector.iter_mut().zip(other).for_each(|(entry, other)| *entry += factor * other);
}

/// Scales a vector to norm 1, unless it is zero, and returns the norm it had.
pub fn normalize(vector: &mut [f64]) -> f64 {
    let length = norm(vector);
    if length > 0.0 {
        vector.iter_mut().for_each(|entry| *entry /= length);
    }
    length
}
