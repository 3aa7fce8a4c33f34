//! Pivoted factorisations of any shape: P A = L U and A P = Q R.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::householder::{
    apply_block_householder_sequence_on_the_left_in_place_scratch as reflect_scratch,
    apply_block_householder_sequence_on_the_left_in_place_with_conj as reflect,
};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::linalg::qr::col_pivoting::factor::{qr_in_place, qr_in_place_scratch};
use faer::linalg::qr::no_pivoting::factor::recommended_block_size;
use faer::{Conj, Mat, Par};

use super::{Matrix, add_multiple, dot};

/// Gaussian elimination with row exchanges: P A = L U.
#[derive(Clone, Debug)]
pub struct Plu {
    factors: Matrix,
    /// The original index of each row.
    order: Vec<usize>,
    odd_swaps: bool,
}

impl Plu {
    /// The diagonal of U.
    pub fn pivots(&self) -> Vec<f64> {
        (0..self.factors.rows().min(self.factors.columns())).map(|i| self.factors[(i, i)]).collect()
    }

    /// The determinant. Panics unless the matrix is square.
    pub fn determinant(&self) -> f64 {
        assert_eq!(self.factors.rows(), self.factors.columns(), "the matrix is not square");
        let (pivots, sign) = (self.pivots(), if self.odd_swaps { -1.0 } else { 1.0 });
        if pivots.contains(&0.0) { 0.0 } else { sign * pivots.iter().product::<f64>() }
    }

    /// The x with A x = `target`; `None` if it is not finite. Panics unless the matrix is square.
    pub fn solve(&self, target: &[f64]) -> Option<Vec<f64>> {
        assert_eq!(self.factors.rows(), self.factors.columns(), "the matrix is not square");
        let mut x: Vec<f64> = self.order.iter().map(|&i| target[i]).collect();
        for j in 0..x.len() {
            let solved = x[j];
            add_multiple(&mut x[j + 1..], -solved, &self.factors.column(j)[j + 1..]);
        }
        self.factors.solve_upper(&mut x);
        x.iter().all(|entry| entry.is_finite()).then_some(x)
    }

    /// The last row of L^-1 P: a combination of the rows of A that vanishes in the first `rows - 1` columns.
    ///
    /// Its product with one more column is the last pivot that column would give. Panics if there are no rows.
    pub fn last_row(&self) -> Vec<f64> {
        let last = self.factors.rows() - 1;
        let mut weights = vec![0.0; last + 1];
        weights[last] = 1.0;
        for j in (0..last.min(self.factors.columns())).rev() {
            weights[j] = -dot(&self.factors.column(j)[j + 1..], &weights[j + 1..]);
        }
        let mut row = vec![0.0; last + 1];
        self.order.iter().zip(weights).for_each(|(&i, weight)| row[i] = weight);
        row
    }
}

/// Householder QR with column exchanges, which reveals the rank: A P = Q R.
#[derive(Clone, Debug)]
pub struct PivotedQr {
    factors: Mat<f64>,
    reflections: Mat<f64>,
    scale: f64,
    order: Vec<usize>,
}

impl PivotedQr {
    /// The original index of each column of R.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The magnitudes on the diagonal of R, which descend.
    pub fn pivots(&self) -> Vec<f64> {
        let size = self.factors.nrows().min(self.factors.ncols());
        (0..size).map(|i| self.factors[(i, i)].abs() * self.scale).collect()
    }

    /// The number of pivots above `tolerance` times the first.
    pub fn rank(&self, tolerance: f64) -> usize {
        let pivots = self.pivots();
        pivots.iter().take_while(|&&pivot| pivot > tolerance * pivots[0]).count()
    }

    /// R, in the shape of A.
    pub fn r(&self) -> Matrix {
        let entry = |i, j| if i <= j { self.factors[(i, j)] * self.scale } else { 0.0 };
        Matrix::from_fn(self.factors.nrows(), self.factors.ncols(), entry)
    }

    /// The columns of the square Q from `first` on. From the rank on, they span the left kernel of A.
    pub fn q(&self, first: usize) -> Matrix {
        let (rows, size) = (self.factors.nrows(), self.reflections.ncols());
        let mut q = Mat::from_fn(rows, rows - first, |i, j| f64::from(i == first + j));
        let mut buffer =
            MemBuffer::new(reflect_scratch::<f64>(rows, self.reflections.nrows(), q.ncols()));
        let (basis, stack) = (self.factors.subcols(0, size), MemStack::new(&mut buffer));
        reflect(basis, self.reflections.as_ref(), Conj::No, q.as_mut(), Par::Seq, stack);
        Matrix::from_view(q.as_ref())
    }
}

impl Matrix {
    /// Factorises with partial pivoting.
    pub fn plu(&self) -> Plu {
        let (rows, mut factors) = (self.rows(), self.view().to_owned());
        let (mut order, mut inverse) = (vec![0usize; rows], vec![0usize; rows]);
        let scratch =
            lu_in_place_scratch::<usize, f64>(rows, self.columns(), Par::Seq, Default::default());
        let mut buffer = MemBuffer::new(scratch);
        let stack = MemStack::new(&mut buffer);
        let (info, _) = lu_in_place(
            factors.as_mut(),
            &mut order,
            &mut inverse,
            Par::Seq,
            stack,
            Default::default(),
        );
        let odd_swaps = info.transposition_count % 2 == 1;
        Plu { factors: Matrix::from_view(factors.as_ref()), order, odd_swaps }
    }

    /// Factorises with column pivoting.
    pub fn pivoted_qr(&self) -> PivotedQr {
        let (rows, columns) = (self.rows(), self.columns());
        let (mut factors, scale) = self.balanced();
        let block = recommended_block_size::<f64>(rows, columns);
        let mut reflections = Mat::zeros(block, rows.min(columns));
        let (mut order, mut inverse): (Vec<usize>, _) =
            ((0..columns).collect(), vec![0usize; columns]);
        if self.norm() == 0.0 {
            // faer divides by the largest column norm, and reads an infinite factor as no reflection.
            reflections = Mat::full(1, rows.min(columns), f64::INFINITY);
            return PivotedQr { factors, reflections, scale, order };
        }
        let scratch =
            qr_in_place_scratch::<usize, f64>(rows, columns, block, Par::Seq, Default::default());
        let mut buffer = MemBuffer::new(scratch);
        let (a, stack) = (factors.as_mut(), MemStack::new(&mut buffer));
        qr_in_place(
            a,
            reflections.as_mut(),
            &mut order,
            &mut inverse,
            Par::Seq,
            stack,
            Default::default(),
        );
        PivotedQr { factors, reflections, scale, order }
    }
}
