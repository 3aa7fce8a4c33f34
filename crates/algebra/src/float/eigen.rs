//! Eigenvalues: the roots of det(A - λ I) for a matrix, and of det(A - λ B) for a pencil.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, EvdParams, evd_real, evd_scratch};
use faer::{Par, Spec};

use super::tolerance::GOOD_PIVOT_RATIO;
use super::{Complex, Matrix};

/// Shifts for a pencil whose matrices have norm 1. They are arbitrary, and unlike any input.
const SHIFTS: [f64; 4] = [0.371_946_3, -0.813_725_9, 1.729_064_1, -2.914_583_7];
/// The QR iteration stalls only on special structure, so a few changes of basis are enough to try.
const RESTARTS: usize = 3;

impl Matrix {
    /// The eigenvalues, in no order; `None` if the iteration does not converge. Panics unless the matrix is square.
    pub fn eigenvalues(&self) -> Option<Vec<Complex>> {
        let size = self.rows();
        assert_eq!(size, self.columns(), "the matrix is not square");
        if !self.is_finite() {
            return None;
        }
        if self.norm() == 0.0 {
            return Some(vec![Complex::ZERO; size]);
        }
        self.qr_iteration().or_else(|| {
            (1..=RESTARTS).find_map(|restart| {
                let arbitrary = |i, j| ((restart + i * i + size * i * j + j) as f64).sin();
                let basis = Matrix::from_fn(size, size, arbitrary).pivoted_qr().q(0);
                basis.transpose().multiply(self).multiply(&basis).qr_iteration()
            })
        })
    }

    /// Francis's iteration; `None` unless every eigenvalue converged.
    ///
    /// faer's `evd_real` drops the iteration's report of failure. Its unblocked iteration writes an
    /// eigenvalue only once that has converged, so one that is still NaN afterwards is the report.
    fn qr_iteration(&self) -> Option<Vec<Complex>> {
        let (size, (copy, scale)) = (self.rows(), self.balanced());
        let [mut re, mut im] = [(); 2].map(|()| Diag::<f64>::full(size, f64::NAN));
        let mut params = Spec::<EvdParams, f64>::default();
        params.schur.blocking_threshold = usize::MAX;
        let none = ComputeEigenvectors::No;
        let mut buffer = MemBuffer::new(evd_scratch::<f64>(size, none, none, Par::Seq, params));
        let stack = MemStack::new(&mut buffer);
        evd_real(copy.as_ref(), re.as_mut(), im.as_mut(), None, None, Par::Seq, stack, params)
            .ok()?;
        let value = |i| Some(Complex::new(re[i], im[i]) * scale).filter(|value| !value.is_nan());
        (0..size).map(value).collect()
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
