//! Elimination modulo a prime: P A Q = L U, where Q moves the columns that depend on earlier ones last.
//!
//! The columns are halved recursively (Toledo's scheme), so nearly all the work is in matrix products.

use std::ops::Range;

use faer::reborrow::{Reborrow, ReborrowMut};

use super::product::add_product;
use super::triangular::{BASE, solve_lower, solve_upper, split};
use super::{Field, Matrix, vectorized};
use crate::{Control, Stop};

/// Matrices with this many columns take long enough to report progress.
const REPORTED_COLUMNS: usize = 3000;

/// The LU factorisation of a [`Matrix`], which reveals its rank and kernel.
#[derive(Clone, Debug)]
pub struct Echelon {
    field: Field,
    factors: Matrix,
    /// The original index of each column of `factors`.
    order: Vec<usize>,
    /// The inverse of each pivot; there are as many as the rank.
    inverses: Vec<f64>,
    odd_swaps: bool,
}

impl Matrix {
    /// Factorises the matrix.
    pub fn echelon(self, field: Field) -> Echelon {
        self.echelon_with(field, &Control::new()).expect("nothing else holds this control")
    }

    /// Factorises the matrix, unless `control` is cancelled first.
    pub fn echelon_with(self, field: Field, control: &Control) -> Result<Echelon, Stop> {
        Echelon::new(self, field, false, control)
    }

    /// For a matrix [A | B] with A square, the solution X of A X + B = 0; `None` if A is singular.
    pub fn eliminate_square(self, field: Field) -> Option<Matrix> {
        let size = self.rows();
        let echelon = self.echelon(field);
        echelon
            .pivots()
            .iter()
            .copied()
            .eq(0..size)
            .then(|| echelon.solved(echelon.order.len() - size))
    }

    /// The relation that gives the first dependent column from earlier ones: it ends at that column, with 1.
    ///
    /// Elimination stops there. `None` if the columns are independent.
    pub fn first_dependency(
        self,
        field: Field,
        control: &Control,
    ) -> Result<Option<Vec<f64>>, Stop> {
        let echelon = Echelon::new(self, field, true, control)?;
        let rank = echelon.rank();
        Ok((rank < echelon.order.len()).then(|| echelon.relations(1).column(0)[..=rank].to_vec()))
    }
}

impl Echelon {
    fn new(
        factors: Matrix,
        field: Field,
        stop_early: bool,
        control: &Control,
    ) -> Result<Self, Stop> {
        let columns = factors.columns();
        let order = (0..columns).collect();
        let mut echelon = Self { field, factors, order, inverses: Vec::new(), odd_swaps: false };
        echelon.eliminate(0..columns, stop_early, control)?;
        control.checkpoint()?;
        Ok(echelon)
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.inverses.len()
    }

    /// The columns that do not depend on earlier ones, ascending.
    pub fn pivots(&self) -> &[usize] {
        &self.order[..self.rank()]
    }

    /// The columns that depend on earlier ones, ascending.
    pub fn dependent_columns(&self) -> &[usize] {
        &self.order[self.rank()..]
    }

    /// A basis of the right kernel, as columns: for each dependent column in turn, the vector that
    /// is 1 there and 0 at the other dependent columns and at all later columns.
    pub fn kernel(&self) -> Matrix {
        self.relations(self.order.len() - self.rank())
    }

    /// The determinant. Panics unless the matrix is square.
    pub fn determinant(&self) -> f64 {
        assert_eq!(self.factors.rows(), self.order.len(), "the matrix is not square");
        self.minor()
    }

    /// The determinant of the pivot columns; zero if they are fewer than the rows.
    pub fn minor(&self) -> f64 {
        if self.rank() < self.factors.rows() {
            return 0.0;
        }
        let sign = if self.odd_swaps { -1.0 } else { 1.0 };
        (0..self.rank()).fold(sign, |product, i| self.field.mul(product, self.factors[(i, i)]))
    }

    /// The multiples of the pivot columns that cancel each of the first `count` dependent columns.
    fn solved(&self, count: usize) -> Matrix {
        let rank = self.rank();
        let mut solved = Matrix::from_fn(rank, count, |i, j| -self.factors[(i, rank + j)]);
        let upper = self.factors.view().submatrix(0, 0, rank, rank);
        solve_upper(self.field, upper, &self.inverses, solved.view_mut());
        solved
    }

    /// The kernel vectors of the first `count` dependent columns.
    fn relations(&self, count: usize) -> Matrix {
        let (rank, solved) = (self.rank(), self.solved(count));
        let mut kernel = Matrix::zeros(self.order.len(), count);
        for j in 0..count {
            let vector = kernel.column_mut(j);
            self.order.iter().zip(solved.column(j)).for_each(|(&pivot, &x)| vector[pivot] = x);
            vector[self.order[rank + j]] = 1.0;
        }
        kernel
    }

    /// Eliminates `columns`, which all earlier pivots have updated, and puts their pivot columns first.
    fn eliminate(
        &mut self,
        columns: Range<usize>,
        stop_early: bool,
        control: &Control,
    ) -> Result<(), Stop> {
        if columns.len() <= BASE {
            if self.order.len() >= REPORTED_COLUMNS {
                control.report(
                    "eliminating",
                    columns.start as u64,
                    Some(self.order.len() as u64),
                )?;
            }
            self.eliminate_panel(columns, stop_early);
            return Ok(());
        }
        let (row, middle) = (self.rank(), columns.start + split(columns.len()));
        self.eliminate(columns.start..middle, stop_early, control)?;
        let found = self.rank() - row;
        if stop_early && columns.start + found < middle {
            return Ok(());
        }
        let (left, right) =
            self.factors.view_mut().get_mut(row.., ..columns.end).split_at_col_mut(middle);
        let (lower, below) = left.rb().subcols(columns.start, found).split_at_row(found);
        let (mut top, bottom) = right.split_at_row_mut(found);
        solve_lower(self.field, lower, top.rb_mut(), control);
        add_product(self.field, bottom, -1.0, below, top.rb(), Some(control));
        control.checkpoint()?;
        self.eliminate(middle..columns.end, stop_early, control)?;
        self.move_ahead(middle..middle + self.rank() - row - found, columns.start + found);
        Ok(())
    }

    /// Left-looking elimination: each column takes all the panel's updates, then one reduction.
    fn eliminate_panel(&mut self, columns: Range<usize>, stop_early: bool) {
        let (field, first_row, rows) = (self.field, self.rank(), self.factors.rows());
        for j in columns.clone() {
            let (row, found) = (self.rank(), self.rank() - first_row);
            let (earlier, later) = self.factors.entries.split_at_mut(j * rows);
            let panel = &earlier[columns.start * rows..][..found * rows];
            update_column(field, panel, &mut later[..rows], first_row..row);
            let Some(pivot) = (row..rows).find(|&i| self.factors[(i, j)] != 0.0) else {
                if stop_early {
                    return;
                }
                continue;
            };
            if pivot != row {
                self.factors.entries.chunks_mut(rows).for_each(|column| column.swap(row, pivot));
                self.odd_swaps ^= true;
            }
            let inverse = field.inverse(self.factors[(row, j)]);
            field.scale_all(&mut self.factors.column_mut(j)[row + 1..], inverse);
            self.inverses.push(inverse);
            self.move_ahead(j..j + 1, columns.start + found);
        }
    }

    /// Moves `columns` to start at `place`, ahead of the dependent columns before them.
    fn move_ahead(&mut self, columns: Range<usize>, place: usize) {
        let rows = self.factors.rows();
        self.factors.entries[place * rows..columns.end * rows].rotate_right(columns.len() * rows);
        self.order[place..columns.end].rotate_right(columns.len());
    }
}

/// Applies to `column` the multipliers in `panel`, whose pivots lie in `pivot_rows`.
fn update_column(field: Field, panel: &[f64], column: &mut [f64], pivot_rows: Range<usize>) {
    const STRIP: usize = 16;
    let rows = column.len();
    if pivot_rows.is_empty() {
        return;
    }
    vectorized(
        #[inline(always)]
        move || {
            let (top, rest) = column.split_at_mut(pivot_rows.end);
            for (multipliers, i) in panel.chunks_exact(rows).zip(pivot_rows.clone()) {
                let value = field.reduce(top[i]);
                top[i] = value;
                for (x, l) in top[i + 1..].iter_mut().zip(&multipliers[i + 1..]) {
                    *x -= l * value;
                }
            }
            let solved = &top[pivot_rows.start..];
            let (strips, tail) = rest.as_chunks_mut::<STRIP>();
            for (strip, start) in strips.iter_mut().zip((pivot_rows.end..).step_by(STRIP)) {
                let mut sums = *strip;
                for (k, value) in solved.iter().enumerate() {
                    let multipliers = &panel[k * rows + start..][..STRIP];
                    for lane in 0..STRIP {
                        sums[lane] -= multipliers[lane] * value;
                    }
                }
                for lane in 0..STRIP {
                    strip[lane] = field.reduce(sums[lane]);
                }
            }
            for (k, value) in solved.iter().enumerate() {
                let multipliers = &panel[(k + 1) * rows - tail.len()..];
                for (x, l) in tail.iter_mut().zip(multipliers) {
                    *x -= l * value;
                }
            }
            for x in tail {
                *x = field.reduce(*x);
            }
        },
    );
}
