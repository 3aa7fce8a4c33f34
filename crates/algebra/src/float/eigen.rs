//! Eigenvalues of a matrix and of a pencil.

use faer::Par;
use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, evd_real, evd_scratch};

use super::{Complex, Matrix};

/// Shifts for a pencil whose matrices have norm 1. They are arbitrary, and unlike any input.
const SHIFTS: [f64; 4] = [0.371_946_3, -0.813_725_9, 1.729_064_1, -2.914_583_7];
/// A ratio of pivots above this loses so few digits that no other shift is tried.
const GOOD_PIVOT_RATIO: f64 = 1e-3;

impl Matrix {
    /// The eigenvalues, in no order. Panics unless the matrix is square.
    pub fn eigenvalues(&self) -> Option<Vec<Complex>> {
        let size = self.rows();
        assert_eq!(size, self.columns(), "the matrix is not square");
        if !self.is_finite() {
            return None;
        }
        if self.norm() == 0.0 {
            return Some(vec![Complex::ZERO; size]);
        }
        let (copy, scale) = self.balanced();
        let (mut re, mut im) = (Diag::<f64>::zeros(size), Diag::<f64>::zeros(size));
        let none = ComputeEigenvectors::No;
        let mut buffer =
            MemBuffer::new(evd_scratch::<f64>(size, none, none, Par::Seq, Default::default()));
        let stack = MemStack::new(&mut buffer);
        evd_real(
            copy.as_ref(),
            re.as_mut(),
            im.as_mut(),
            None,
            None,
            Par::Seq,
            stack,
            Default::default(),
        )
        .ok()?;
        Some((0..size).map(|i| Complex::new(re[i], im[i]) * scale).collect())
    }

    /// The roots of det(A - λ B) as pairs (α, β) with λ = α / β, in no order; β is near 0 for an infinite one.
    ///
    /// They come from the eigenvalues 1 / (λ - s) of (A - s B)^-1 B at a well-conditioned shift s.
    /// `None` also if the determinant vanishes, to rounding, for every λ. Panics unless both are square and of one size.
    pub fn generalized_eigenvalues(&self, b: &Matrix) -> Option<Vec<(Complex, f64)>> {
        let size = self.rows();
        let unit = Some(self.norm() / b.norm()).filter(|ratio| ratio.is_normal()).unwrap_or(1.0);
        let mut best = None;
        let mut best_ratio = f64::EPSILON;
        for shift in SHIFTS.map(|shift| shift * unit) {
            let mut shifted = self.clone();
            shifted.add_multiple(-shift, b);
            let plu = shifted.plu();
            let sizes = plu.pivots().into_iter().map(f64::abs);
            let ratio = sizes.clone().fold(f64::INFINITY, f64::min) / sizes.fold(0.0, f64::max);
            if ratio > best_ratio {
                (best, best_ratio) = (Some((shift, plu)), ratio);
            }
            if best_ratio > GOOD_PIVOT_RATIO {
                break;
            }
        }
        let (shift, plu) = best?;
        let mut quotient = Matrix::zeros(size, size);
        for j in 0..size {
            quotient.column_mut(j).copy_from_slice(&plu.solve(b.column(j))?);
        }
        let pair = |inverse: Complex| match inverse.norm() {
            0.0 => (Complex::ONE, 0.0),
            length => (inverse.conj() / length + shift * length, length),
        };
        Some(quotient.eigenvalues()?.into_iter().map(pair).collect())
    }
}
