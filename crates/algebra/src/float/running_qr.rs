//! The factor R of A = Q R, updated as rows of A arrive.
//!
//! R^T R = A^T A, so R has the singular values and right singular vectors of A, and the leading
//! k x k block of R is the factor of A's first k columns. faer's QR is not used: it drops a column
//! that is dependent to within 16 m ε, which costs a kernel vector four digits.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Par};

use super::{Matrix, add_multiple, dot, norm};
use crate::modular::vectorized;

/// Rows folded together: a column of the batch stays in the first cache.
const BATCH: usize = 128;
/// Reflections applied together, as two matrix products.
const PANEL: usize = 12;

/// Folds rows into a triangular factor, in memory that does not grow with their number.
#[derive(Clone, Debug)]
pub struct RunningQr {
    triangle: Matrix,
    batch: Matrix,
    waiting: usize,
}

impl RunningQr {
    /// No rows yet.
    pub fn new(columns: usize) -> Self {
        let batch = Matrix::zeros(BATCH, columns);
        Self { triangle: Matrix::zeros(columns, columns), batch, waiting: 0 }
    }

    /// Adds a row.
    pub fn push(&mut self, row: &[f64]) {
        assert_eq!(row.len(), self.batch.columns(), "the row has the wrong length");
        let places = self.batch.entries.iter_mut().skip(self.waiting).step_by(BATCH);
        places.zip(row).for_each(|(place, &entry)| *place = entry);
        self.waiting += 1;
        if self.waiting == BATCH {
            self.fold();
        }
    }

    /// Adds every row of a matrix. With another's [`finish`](Self::finish), this merges the two.
    pub fn push_all(&mut self, rows: &Matrix) {
        (0..rows.rows()).for_each(|i| self.push(&rows.row(i)));
    }

    /// The square upper triangular factor of all rows so far.
    pub fn finish(mut self) -> Matrix {
        if self.waiting > 0 {
            self.fold();
        }
        self.triangle
    }

    fn fold(&mut self) {
        let columns = self.batch.columns();
        for start in (0..columns).step_by(PANEL) {
            let panel = start..columns.min(start + PANEL);
            let factors = vectorized(
                #[inline(always)]
                || self.reflect_panel(panel.clone()),
            );
            if panel.end < columns {
                self.update_rest(panel, &factors);
            }
        }
        self.batch.entries.fill(0.0);
        self.waiting = 0;
    }

    /// Clears the batch's `panel` by reflections I - τ (e_j, v)(e_j, v)^T; leaves each v there and returns each τ.
    #[inline(always)]
    fn reflect_panel(&mut self, panel: Range<usize>) -> [f64; PANEL] {
        let mut factors = [0.0; PANEL];
        for (j, factor) in panel.clone().zip(&mut factors) {
            let (v, later) = self.batch.entries[j * BATCH..panel.end * BATCH].split_at_mut(BATCH);
            let (head, length) = (self.triangle[(j, j)], norm(v));
            if length < f64::MIN_POSITIVE {
                continue;
            }
            let diagonal = -head.hypot(length).copysign(head);
            let scale = 1.0 / (head - diagonal);
            v.iter_mut().for_each(|entry| *entry *= scale);
            *factor = (diagonal - head) / diagonal;
            self.triangle[(j, j)] = diagonal;
            for (k, column) in (j + 1..).zip(later.chunks_exact_mut(BATCH)) {
                let step = *factor * (self.triangle[(j, k)] + dot(v, column));
                self.triangle[(j, k)] -= step;
                add_multiple(column, -step, v);
            }
        }
        factors
    }

    /// Applies the panel's reflections to all later columns.
    fn update_rest(&mut self, panel: Range<usize>, factors: &[f64; PANEL]) {
        let later = self.batch.columns() - panel.end;
        // One product gives the reflectors' scalar products with each other and with the later columns.
        let mut products = Matrix::zeros(PANEL, PANEL + later);
        let active = self.batch.view_mut().get_mut(.., panel.start..);
        let transposed = active.rb().subcols(0, PANEL).transpose();
        matmul(products.view_mut(), Accum::Replace, transposed, active.rb(), 1.0, Par::Seq);
        let (overlaps, steps) = products.entries.split_at_mut(PANEL * PANEL);
        for (k, steps) in (panel.end..).zip(steps.as_chunks_mut::<PANEL>().0) {
            for (i, top) in self.triangle.column_mut(k)[panel.clone()].iter_mut().enumerate() {
                let earlier = overlaps[i * PANEL..][..i].iter().zip(&steps[..i]);
                steps[i] = factors[i] * earlier.fold(*top + steps[i], |sum, (a, b)| sum - a * b);
                *top -= steps[i];
            }
        }
        let (reflectors, mut rest) = active.split_at_col_mut(PANEL);
        let steps = products.view().subcols(PANEL, later);
        matmul(rest.rb_mut(), Accum::Add, reflectors.rb(), steps, -1.0, Par::Seq);
    }
}

impl Matrix {
    /// The square upper triangular R of A = Q R.
    pub fn triangular_factor(&self) -> Matrix {
        let mut running = RunningQr::new(self.columns());
        running.push_all(self);
        running.finish()
    }
}
