//! The singular value decomposition A = U S V^T, numerical rank, and least squares.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::svd::{ComputeSvdVectors, svd, svd_scratch};
use faer::{Mat, Par};

use super::{Matrix, normalize};

/// The singular values and right singular vectors of a matrix.
#[derive(Clone, Debug)]
pub struct Svd {
    values: Vec<f64>,
    right: Matrix,
}

impl Svd {
    /// The singular values, descending: one for each column, so a wide matrix ends in zeros.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The square orthogonal V, a column for each value.
    pub fn right(&self) -> &Matrix {
        &self.right
    }

    /// The number of values above `tolerance` times the largest.
    pub fn rank(&self, tolerance: f64) -> usize {
        self.values.iter().take_while(|&&value| value > tolerance * self.values[0]).count()
    }

    /// The last value kept at this rank over the first one dropped; infinite if either is missing.
    ///
    /// A value under rounding level counts as that level, so that zeros make no gap between them.
    pub fn gap(&self, rank: usize) -> f64 {
        if rank == 0 || rank >= self.values.len() {
            return f64::INFINITY;
        }
        let floor = (f64::EPSILON * self.values[0]).max(f64::MIN_POSITIVE);
        self.values[rank - 1].max(floor) / self.values[rank].max(floor)
    }

    /// An orthonormal basis, as columns, of the kernel of the nearest matrix of this rank.
    pub fn kernel(&self, rank: usize) -> Matrix {
        let size = self.values.len();
        self.right.block(0..size, rank..size)
    }
}

impl Matrix {
    /// The singular values and V. For the left kernel, decompose the transpose.
    pub fn svd(&self) -> Option<Svd> {
        Some(self.shortened().decompose(false, true)?.1)
    }

    /// U, with as many columns as the shorter side of the matrix, and the rest of the decomposition.
    fn svd_with_left(&self) -> Option<(Matrix, Svd)> {
        self.decompose(true, true)
    }

    /// The singular values alone, as [`Svd::values`] lists them.
    pub fn singular_values(&self) -> Option<Vec<f64>> {
        Some(self.shortened().decompose(false, false)?.1.values)
    }

    /// The X of least norm that minimises |A X - `targets`|; values under `tolerance` times the largest count as zero.
    pub fn least_squares(&self, targets: &Matrix, tolerance: f64) -> Option<Matrix> {
        let (left, svd) = self.svd_with_left()?;
        let rank = svd.rank(tolerance);
        let scaled = Matrix::from_fn(rank, self.rows(), |i, j| left[(j, i)] / svd.values[i]);
        Some(svd.right.block(0..self.columns(), 0..rank).multiply(&scaled.multiply(targets)))
    }

    /// A matrix with the same singular values and V, and no more rows than columns.
    fn shortened(&self) -> std::borrow::Cow<'_, Matrix> {
        if self.rows() > self.columns() {
            std::borrow::Cow::Owned(self.triangular_factor())
        } else {
            std::borrow::Cow::Borrowed(self)
        }
    }

    fn decompose(&self, with_left: bool, with_right: bool) -> Option<(Matrix, Svd)> {
        let (rows, columns) = (self.rows(), self.columns());
        let size = rows.min(columns);
        if !self.is_finite() {
            return None;
        }
        if self.norm() == 0.0 {
            let left = Matrix::identity(rows).block(0..rows, 0..size);
            return Some((
                left,
                Svd { values: vec![0.0; columns], right: Matrix::identity(columns) },
            ));
        }
        let (copy, scale) = self.balanced();
        let mut values = Diag::<f64>::zeros(size);
        let mut left = Mat::zeros(rows, if with_left { size } else { 0 });
        let mut right = Mat::zeros(columns, if with_right { columns } else { 0 });
        let wanted = |wanted, shape| if wanted { shape } else { ComputeSvdVectors::No };
        let (u, v) = (
            wanted(with_left, ComputeSvdVectors::Thin),
            wanted(with_right, ComputeSvdVectors::Full),
        );
        let mut buffer =
            MemBuffer::new(svd_scratch::<f64>(rows, columns, u, v, Par::Seq, Default::default()));
        let outcome = svd(
            copy.as_ref(),
            values.as_mut(),
            with_left.then_some(left.as_mut()),
            with_right.then_some(right.as_mut()),
            Par::Seq,
            MemStack::new(&mut buffer),
            Default::default(),
        );
        let values: Vec<f64> =
            (0..columns).map(|i| if i < size { values[i] * scale } else { 0.0 }).collect();
        let (left, right) = (Matrix::from_view(left.as_ref()), Matrix::from_view(right.as_ref()));
        let is_sound = outcome.is_ok()
            && values.iter().all(|value| !value.is_nan())
            && left.is_finite()
            && right.is_finite();
        Some(if is_sound { (left, Svd { values, right }) } else { self.decompose_by_rotations() })
    }

    /// The same decomposition, slowly and without fail.
    fn decompose_by_rotations(&self) -> (Matrix, Svd) {
        let (copy, scale) = self.balanced();
        let (mut left, right) = Matrix::from_view(copy.as_ref()).orthogonalized();
        let size = self.rows().min(self.columns());
        let value = |j| if j < size { scale * normalize(left.column_mut(j)) } else { 0.0 };
        let values = (0..self.columns()).map(value).collect();
        (left.block(0..self.rows(), 0..size), Svd { values, right })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_resort_agrees_with_faer() {
        let wave = |rows, columns| {
            Matrix::from_fn(rows, columns, |i, j| ((1 + i * i + 7 * i * j + j * j) as f64).sin())
        };
        for (rows, columns, rank) in [(9, 5, 5), (5, 9, 3), (30, 30, 29), (1, 1, 1)] {
            let a = wave(rows, rank).multiply(&wave(rank, columns));
            let (left, svd) = a.decompose_by_rotations();
            assert_eq!(svd.rank(1e-12), rank);
            for (ours, theirs) in svd.values.iter().zip(a.singular_values().unwrap()) {
                assert!((ours - theirs).abs() < 1e-13 * a.norm());
            }
            let scaled = Matrix::from_fn(rank, columns, |i, j| svd.values[i] * svd.right[(j, i)]);
            let mut rest = left.block(0..rows, 0..rank).multiply(&scaled);
            rest.add_multiple(-1.0, &a);
            assert!(rest.norm() < 1e-13 * a.norm());
        }
    }
}
