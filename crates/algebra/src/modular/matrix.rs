//! Dense matrices of residues.

use std::ops::{Index, IndexMut, Range};

use faer::{MatMut, MatRef};

use super::Field;
use super::product::add_product;

/// A dense matrix of residues of a [`Field`], stored by columns and indexed by `(row, column)`.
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

    /// The matrix with the residue `entry(row, column)` in each place.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        for j in 0..columns {
            matrix.column_mut(j).iter_mut().enumerate().for_each(|(i, place)| *place = entry(i, j));
        }
        matrix
    }

    /// The matrix with these columns, each of `rows` residues.
    pub fn from_columns(rows: usize, columns: impl IntoIterator<Item: AsRef<[f64]>>) -> Self {
        let mut matrix = Self::zeros(rows, 0);
        for column in columns {
            assert_eq!(column.as_ref().len(), rows, "every column needs {rows} entries");
            matrix.entries.extend_from_slice(column.as_ref());
            matrix.columns += 1;
        }
        matrix
    }

    /// A copy of the block in these rows and columns.
    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        Self::from_columns(rows.len(), columns.map(|j| &self.column(j)[rows.clone()]))
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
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

    /// Appends the columns of `other`, which must have as many rows.
    pub fn append(&mut self, other: &Self) {
        assert_eq!(self.rows, other.rows, "the numbers of rows differ");
        self.entries.reserve_exact(other.entries.len());
        self.entries.extend_from_slice(&other.entries);
        self.columns += other.columns;
    }

    /// The same entries, column after column, in columns of `rows` residues.
    pub fn reshaped(self, rows: usize) -> Self {
        assert!(self.entries.len().is_multiple_of(rows), "the entries do not fill the columns");
        Self { rows, columns: self.entries.len() / rows, entries: self.entries }
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)])
    }

    /// The product with `other` on the right.
    pub fn multiply(&self, other: &Self, field: Field) -> Self {
        assert_eq!(self.columns, other.rows, "the inner sizes differ");
        let mut product = Self::zeros(self.rows, other.columns);
        add_product(field, product.view_mut(), 1.0, self.view(), other.view(), None);
        product
    }

    /// Fills `product`, column by column, with this matrix times the vectors that start at every
    /// `step`th place of `entries`. They may overlap.
    #[doc(hidden)]
    pub fn multiply_windows(
        &self,
        entries: &[f64],
        step: usize,
        product: &mut [f64],
        field: Field,
    ) {
        let count = product.len() / self.rows;
        let right = MatRef::from_column_major_slice_with_stride(entries, self.columns, count, step);
        product.fill(0.0);
        let target = MatMut::from_column_major_slice_mut(product, self.rows, count);
        add_product(field, target, 1.0, self.view(), right, None);
    }

    /// The product of this matrix's transpose with `other`.
    pub fn transpose_multiply(&self, other: &Self, field: Field) -> Self {
        assert_eq!(self.rows, other.rows, "the inner sizes differ");
        let mut product = Self::zeros(self.columns, other.columns);
        add_product(field, product.view_mut(), 1.0, self.view().transpose(), other.view(), None);
        product
    }

    pub(super) fn view(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(&self.entries, self.rows, self.columns)
    }

    pub(super) fn view_mut(&mut self) -> MatMut<'_, f64> {
        MatMut::from_column_major_slice_mut(&mut self.entries, self.rows, self.columns)
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        &self.column(j)[i]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut f64 {
        &mut self.column_mut(j)[i]
    }
}
