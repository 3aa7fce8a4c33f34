//! Triangular solves, by halving until the work is in matrix products.

use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{MatMut, MatRef};

use super::product::{add_product, column_mut};
use super::{Field, plus_product, vectorized};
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
        return substitute(field, lower, |_| None, |i| i, right);
    }
    let half = split(lower.nrows());
    let (first, _, below, second) = lower.split_at(half, half);
    let (mut top, mut bottom) = right.split_at_row_mut(half);
    solve_lower(field, first, top.rb_mut(), control);
    add_product(field, bottom.rb_mut(), -1.0, below, top.rb(), Some(control));
    solve_lower(field, second, bottom, control);
}

/// Solves a small triangle, taking its rows in the order `row(0)`, `row(1)`, ... and scaling each by any `inverse`.
///
/// Substitution is a chain of dependent steps, so it runs across a strip of columns at once.
fn substitute(
    field: Field,
    triangle: MatRef<'_, f64>,
    inverse: impl Fn(usize) -> Option<f64>,
    row: impl Fn(usize) -> usize,
    mut right: MatMut<'_, f64>,
) {
    const STRIP: usize = 16;
    let size = triangle.nrows();
    let mut factors = [[0.0; BASE]; BASE];
    (0..size).for_each(|i| (0..i).for_each(|k| factors[i][k] = triangle[(row(i), row(k))]));
    vectorized(
        #[inline(always)]
        move || {
            let mut strip = [[0.0; STRIP]; BASE];
            for start in (0..right.ncols()).step_by(STRIP) {
                let width = STRIP.min(right.ncols() - start);
                for lane in 0..width {
                    for (values, entry) in
                        strip.iter_mut().zip(column_mut(&mut right, start + lane))
                    {
                        values[lane] = *entry;
                    }
                }
                for (i, factors) in factors.iter().enumerate().take(size) {
                    let mut sums = strip[row(i)];
                    for (k, &factor) in factors[..i].iter().enumerate() {
                        sums = plus_product(sums, &[-factor; STRIP], &strip[row(k)]);
                    }
                    if let Some(inverse) = inverse(row(i)) {
                        sums = field.mul_lanes(field.reduce_lanes(sums), &[inverse; STRIP]);
                    }
                    strip[row(i)] = field.reduce_lanes(sums);
                }
                for lane in 0..width {
                    for (values, entry) in strip.iter().zip(column_mut(&mut right, start + lane)) {
                        *entry = values[lane];
                    }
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
    right: MatMut<'_, f64>,
) {
    let size = upper.nrows();
    if size <= BASE {
        return substitute(field, upper, |i| Some(inverses[i]), |i| size - 1 - i, right);
    }
    let half = split(size);
    let (first, beside, _, second) = upper.split_at(half, half);
    let (mut top, mut bottom) = right.split_at_row_mut(half);
    solve_upper(field, second, &inverses[half..], bottom.rb_mut());
    add_product(field, top.rb_mut(), -1.0, beside, bottom.rb(), None);
    solve_upper(field, first, &inverses[..half], top);
}
