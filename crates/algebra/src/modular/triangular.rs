//! Triangular solves, by halving until the work is in matrix products.

use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{MatMut, MatRef};

use super::product::{add_product, column_mut};
use super::{Field, vectorized};
use crate::Control;

/// Triangles and panels up to this size are handled directly.
pub(super) const BASE: usize = 16;

/// A point near the middle of `size` that keeps the first part a multiple of [`BASE`].
pub(super) fn split(size: usize) -> usize {
    (size / 2).next_multiple_of(BASE)
}

/// Replaces `right` by L^-1 `right`, where L is the unit lower triangle of `lower`.
pub(super) fn solve_lower(
    field: Field,
    lower: MatRef<'_, f64>,
    right: MatMut<'_, f64>,
    control: &Control,
) {
    if lower.nrows() <= BASE {
        return solve_small_lower(field, lower, right);
    }
    let half = split(lower.nrows());
    let (first, _, below, second) = lower.split_at(half, half);
    let (mut top, mut bottom) = right.split_at_row_mut(half);
    solve_lower(field, first, top.rb_mut(), control);
    add_product(field, bottom.rb_mut(), -1.0, below, top.rb(), Some(control));
    solve_lower(field, second, bottom, control);
}

/// Substitution is a chain of dependent steps, so it runs across a strip of columns at once.
fn solve_small_lower(field: Field, lower: MatRef<'_, f64>, mut right: MatMut<'_, f64>) {
    const STRIP: usize = 16;
    let size = lower.nrows();
    let mut factors = [[0.0; BASE]; BASE];
    (0..size).for_each(|i| (0..i).for_each(|k| factors[i][k] = lower[(i, k)]));
    vectorized(
        #[inline(always)]
        || {
            let mut strip = [[0.0; STRIP]; BASE];
            for start in (0..right.ncols()).step_by(STRIP) {
                let width = STRIP.min(right.ncols() - start);
                for lane in 0..width {
                    let column = column_mut(&mut right, start + lane);
                    strip.iter_mut().zip(column).for_each(|(row, entry)| row[lane] = *entry);
                }
                for i in 1..size {
                    let mut row = strip[i];
                    for (above, factor) in strip[..i].iter().zip(&factors[i]) {
                        (0..STRIP).for_each(|lane| row[lane] -= factor * above[lane]);
                    }
                    (0..STRIP).for_each(|lane| strip[i][lane] = field.reduce(row[lane]));
                }
                for lane in 0..width {
                    let column = column_mut(&mut right, start + lane);
                    strip.iter().zip(column).for_each(|(row, entry)| *entry = row[lane]);
                }
            }
        },
    );
}

/// Replaces `right` by U^-1 `right`, where U is the upper triangle of `upper` and `inverses` invert its diagonal.
pub(super) fn solve_upper(
    field: Field,
    upper: MatRef<'_, f64>,
    inverses: &[f64],
    mut right: MatMut<'_, f64>,
) {
    let size = upper.nrows();
    if size <= BASE {
        for i in (0..size).rev() {
            for j in 0..right.ncols() {
                let column = column_mut(&mut right, j);
                let known: f64 = (i + 1..size).map(|k| upper[(i, k)] * column[k]).sum();
                column[i] = field.mul(field.reduce(column[i] - known), inverses[i]);
            }
        }
        return;
    }
    let half = split(size);
    let (first, beside, _, second) = upper.split_at(half, half);
    let (mut top, mut bottom) = right.split_at_row_mut(half);
    solve_upper(field, second, &inverses[half..], bottom.rb_mut());
    add_product(field, top.rb_mut(), -1.0, beside, bottom.rb(), None);
    solve_upper(field, first, &inverses[..half], top);
}
