//! The dense matrix of doubles.

use std::ops::{Index, IndexMut, Range};

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};

use super::tolerance::MAX_SCALE_EXPONENT;
use super::{add_multiple, dot, norm};

/// A dense matrix of doubles, stored by columns and indexed by `(row, column)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    pub(super) entries: Vec<f64>,
}

impl Matrix {
    /// The zero matrix.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, entries: vec![0.0; rows * columns] }
    }

    /// The identity matrix.
    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |i, j| f64::from(i == j))
    }

    /// The matrix with `entry(row, column)` in each place.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for j in 0..columns {
            entries.extend((0..rows).map(|i| entry(i, j)));
        }
        Self { rows, columns, entries }
    }

    /// The matrix with these rows, each of `columns` entries.
    pub fn from_rows(rows: &[Vec<f64>], columns: usize) -> Self {
        Self::from_fn(rows.len(), columns, |i, j| rows[i][j])
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One column.
    #[inline]
    pub fn column(&self, j: usize) -> &[f64] {
        &self.entries[j * self.rows..][..self.rows]
    }

    /// One column, to be changed.
    #[inline]
    pub fn column_mut(&mut self, j: usize) -> &mut [f64] {
        &mut self.entries[j * self.rows..][..self.rows]
    }

    /// A copy of one row.
    pub fn row(&self, i: usize) -> Vec<f64> {
        (0..self.columns).map(|j| self[(i, j)]).collect()
    }

    /// A copy of a block.
    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        Self::from_fn(rows.len(), columns.len(), |i, j| self[(rows.start + i, columns.start + j)])
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)])
    }

    /// The product with `other` on the right.
    pub fn multiply(&self, other: &Self) -> Self {
        let mut product = Self::zeros(self.rows, other.columns);
        matmul(product.view_mut(), Accum::Replace, self.view(), other.view(), 1.0, Par::Seq);
        product
    }

    /// The product with a column vector.
    pub fn apply(&self, vector: &[f64]) -> Vec<f64> {
        assert_eq!(vector.len(), self.columns, "the vector needs one entry for each column");
        let mut image = vec![0.0; self.rows];
        vector.iter().enumerate().for_each(|(j, &x)| add_multiple(&mut image, x, self.column(j)));
        image
    }

    /// The product of the transpose with a column vector.
    pub fn apply_transpose(&self, vector: &[f64]) -> Vec<f64> {
        assert_eq!(vector.len(), self.rows, "the vector needs one entry for each row");
        (0..self.columns).map(|j| dot(self.column(j), vector)).collect()
    }

    /// Adds `factor` times a matrix of the same shape.
    pub fn add_multiple(&mut self, factor: f64, other: &Self) {
        assert_eq!((self.rows, self.columns), (other.rows, other.columns), "the shapes differ");
        add_multiple(&mut self.entries, factor, &other.entries);
    }

    /// The Frobenius norm.
    pub fn norm(&self) -> f64 {
        norm(&self.entries)
    }

    /// Whether no entry is infinite or NaN.
    pub fn is_finite(&self) -> bool {
        self.entries.iter().all(|entry| entry.is_finite())
    }

    /// Solves U x = `vector` in place, where U is the leading upper triangle of the vector's size.
    pub fn solve_upper(&self, vector: &mut [f64]) {
        for j in (0..vector.len()).rev() {
            let solved = vector[j] / self[(j, j)];
            vector[j] = solved;
            add_multiple(&mut vector[..j], -solved, self.column(j));
        }
    }

    /// Solves U^T x = `vector` in place, where U is the leading upper triangle of the vector's size.
    #[doc(hidden)]
    pub fn solve_upper_transposed(&self, vector: &mut [f64]) {
        for j in 0..vector.len() {
            vector[j] = (vector[j] - dot(&self.column(j)[..j], &vector[..j])) / self[(j, j)];
        }
    }

    /// Cholesky's upper triangular R with A = R^T R, from the upper triangle of A; `None` unless A is positive definite.
    #[doc(hidden)]
    pub fn cholesky(&self) -> Option<Self> {
        let (mut factor, mut column) = (Self::zeros(self.rows, self.rows), Vec::new());
        for j in 0..self.rows {
            self.column(j)[..j].clone_into(&mut column);
            factor.solve_upper_transposed(&mut column);
            let square =
                Some(self[(j, j)] - dot(&column, &column)).filter(|&square| square > 0.0)?;
            factor.column_mut(j)[..j].copy_from_slice(&column);
            factor[(j, j)] = square.sqrt();
        }
        Some(factor)
    }

    pub(super) fn view(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(&self.entries, self.rows, self.columns)
    }

    pub(super) fn view_mut(&mut self) -> MatMut<'_, f64> {
        MatMut::from_column_major_slice_mut(&mut self.entries, self.rows, self.columns)
    }

    pub(super) fn from_view(view: MatRef<'_, f64>) -> Self {
        Self::from_fn(view.nrows(), view.ncols(), |i, j| view[(i, j)])
    }

    /// An aligned copy divided by a power of two near the norm, and that power.
    ///
    /// Vector code then sums in one order wherever the allocator put the original, and squares stay in range.
    pub(super) fn balanced(&self) -> (faer::Mat<f64>, f64) {
        let exponent = self.norm().log2().clamp(-MAX_SCALE_EXPONENT, MAX_SCALE_EXPONENT);
        let scale = 2f64.powi(exponent as i32);
        (faer::Mat::from_fn(self.rows, self.columns, |i, j| self[(i, j)] / scale), scale)
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.column(column)[row]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.column_mut(column)[row]
    }
}
