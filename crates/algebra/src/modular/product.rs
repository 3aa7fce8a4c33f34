//! The modular matrix product: exact floating products, reduced once a block.

use faer::linalg::matmul::matmul;
use faer::reborrow::ReborrowMut;
use faer::{Accum, MatMut, MatRef, Par};

use super::{Field, vectorized};
use crate::Control;

/// Products of more multiplications than this (a few milliseconds) are split between threads.
const SPLIT_WORK: usize = 100_000_000;

/// A shorter side has no half that is a whole number of register blocks.
const SPLIT_SIDE: usize = 32;

/// A column of a view into a column-major matrix.
#[inline(always)]
pub(super) fn column_mut<'a>(view: &'a mut MatMut<'_, f64>, j: usize) -> &'a mut [f64] {
    view.rb_mut().col_mut(j).try_as_col_major_mut().expect("columns are contiguous").as_slice_mut()
}

/// Adds `sign * left * right` to `target`. Once `control` is cancelled the result is meaningless.
pub(super) fn add_product(
    field: Field,
    mut target: MatMut<'_, f64>,
    sign: f64,
    left: MatRef<'_, f64>,
    right: MatRef<'_, f64>,
    control: Option<&Control>,
) {
    let (rows, columns, depth) = (target.nrows(), target.ncols(), left.ncols());
    if rows == 0 || control.is_some_and(|control| control.checkpoint().is_err()) {
        return;
    }
    let most = control.map_or(SPLIT_WORK, |control| control.threshold(SPLIT_WORK, 0));
    if rows * columns * depth.min(Field::MAX_PRODUCTS) > most && rows.max(columns) >= SPLIT_SIDE {
        let half = |target, left, right| add_product(field, target, sign, left, right, control);
        if rows > columns {
            let (top, bottom) = target.split_at_row_mut(rows / 32 * 16);
            let (upper, lower) = left.split_at_row(top.nrows());
            rayon::join(|| half(top, upper, right), || half(bottom, lower, right));
        } else {
            let (first, second) = target.split_at_col_mut(columns / 24 * 12);
            let (early, late) = right.split_at_col(first.ncols());
            rayon::join(|| half(first, left, early), || half(second, left, late));
        }
        return;
    }
    for start in (0..depth).step_by(Field::MAX_PRODUCTS) {
        let width = Field::MAX_PRODUCTS.min(depth - start);
        let (left, right) = (left.subcols(start, width), right.subrows(start, width));
        matmul(target.rb_mut(), Accum::Add, left, right, sign, Par::Seq);
        reduce(field, target.rb_mut());
    }
}

fn reduce(field: Field, mut target: MatMut<'_, f64>) {
    vectorized(
        #[inline(always)]
        move || {
            for j in 0..target.ncols() {
                for entry in column_mut(&mut target, j) {
                    *entry = field.reduce(*entry);
                }
            }
        },
    );
}
