//! Jacobi's plane rotations, which always converge: A = V Λ V^T for symmetric A, and A V = U S for any.
//!
//! They are the quickest way for a few columns, and the last resort when faer's SVD gives up.

use super::{Matrix, dot};

/// Convergence is quadratic, so ten sweeps or so suffice; this many end a loop on NaN.
const MAX_SWEEPS: usize = 60;

/// The cosine and sine of the least rotation that makes [[a, b], [b, d]] diagonal.
fn rotation(a: f64, b: f64, d: f64) -> (f64, f64) {
    let ratio = (d - a) / (2.0 * b);
    let tangent = (ratio.abs() + (ratio * ratio + 1.0).sqrt()).recip().copysign(ratio);
    let cosine = (tangent * tangent + 1.0).sqrt().recip();
    (cosine, tangent * cosine)
}

/// Shows `rotate` each pair p < q in turn, until it has had nothing to do for a whole sweep.
fn sweep(size: usize, mut rotate: impl FnMut(usize, usize) -> bool) {
    for _ in 0..MAX_SWEEPS {
        let pairs = (1..size).flat_map(|q| (0..q).map(move |p| (p, q)));
        if pairs.filter(|&(p, q)| rotate(p, q)).count() == 0 {
            break;
        }
    }
}

impl Matrix {
    fn rotate_columns(&mut self, p: usize, q: usize, (cosine, sine): (f64, f64)) {
        let rows = self.rows();
        let (before, after) = self.entries.split_at_mut(q * rows);
        for (x, y) in before[p * rows..][..rows].iter_mut().zip(after) {
            (*x, *y) = (cosine * *x - sine * *y, sine * *x + cosine * *y);
        }
    }

    fn with_columns(&self, order: &[usize]) -> Self {
        Self::from_fn(self.rows(), order.len(), |i, j| self[(i, order[j])])
    }

    /// The eigenvalues of a small symmetric matrix, ascending, and its orthonormal eigenvectors as columns.
    #[doc(hidden)]
    pub fn symmetric_eigen(&self) -> (Vec<f64>, Matrix) {
        let size = self.rows();
        let (mut a, mut vectors) = (self.clone(), Self::identity(size));
        let negligible = f64::EPSILON * self.norm() / size as f64;
        sweep(size, |p, q| {
            let (first, off, second) = (a[(p, p)], a[(p, q)], a[(q, q)]);
            let is_needed = off.abs() > negligible;
            if is_needed {
                let (cosine, sine) = rotation(first, off, second);
                a.rotate_columns(p, q, (cosine, sine));
                vectors.rotate_columns(p, q, (cosine, sine));
                for k in 0..size {
                    (a[(p, k)], a[(q, k)]) = (a[(k, p)], a[(k, q)]);
                }
                let shift = off * sine / cosine;
                (a[(p, p)], a[(q, q)]) = (first - shift, second + shift);
                (a[(p, q)], a[(q, p)]) = (0.0, 0.0);
            }
            is_needed
        });
        let mut order: Vec<usize> = (0..size).collect();
        order.sort_by(|&i, &j| a[(i, i)].total_cmp(&a[(j, j)]));
        (order.iter().map(|&i| a[(i, i)]).collect(), vectors.with_columns(&order))
    }

    /// U S and V, with the longest column of U S first. The squares of the entries must be in range.
    pub(super) fn orthogonalized(mut self) -> (Matrix, Matrix) {
        let mut right = Self::identity(self.columns());
        let negligible = (f64::EPSILON * self.norm()).powi(2);
        sweep(self.columns(), |p, q| {
            let [a, b, d] =
                [(p, p), (p, q), (q, q)].map(|(i, j)| dot(self.column(i), self.column(j)));
            let is_needed = a.min(d) > negligible && b.abs() > f64::EPSILON * (a * d).sqrt();
            if is_needed {
                self.rotate_columns(p, q, rotation(a, b, d));
                right.rotate_columns(p, q, rotation(a, b, d));
            }
            is_needed
        });
        let square = |j: usize| dot(self.column(j), self.column(j));
        let mut order: Vec<usize> = (0..self.columns()).collect();
        order.sort_by(|&i, &j| square(j).total_cmp(&square(i)));
        (self.with_columns(&order), right.with_columns(&order))
    }
}
