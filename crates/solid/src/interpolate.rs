//! Bézier curves of degree 7 through the values of a function at the Chebyshev nodes.
//!
//! The error is largest at the ends and in the middle, which are not nodes, so those measure it.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::bezier::mix;

/// The number of nodes. An eighth of a circle is then followed to 1e-10 of its radius.
pub(crate) const ORDER: usize = 8;

pub(crate) const CHECKS: [f64; 3] = [0.0, 0.5, 1.0];

/// The nodes in 0..1, in increasing order.
pub(crate) static NODES: LazyLock<[f64; ORDER]> = LazyLock::new(|| {
    std::array::from_fn(|k| 0.5 - 0.5 * (PI * (k as f64 + 0.5) / ORDER as f64).cos())
});

/// The Bernstein coefficients of each node's Lagrange polynomial.
static LAGRANGE: LazyLock<[[f64; ORDER]; ORDER]> = LazyLock::new(|| {
    std::array::from_fn(|own| {
        let mut row = [0.0; ORDER];
        row[0] = 1.0;
        for (other, degree) in (0..ORDER).filter(|&other| other != own).zip(1..) {
            let [at_0, at_1] = [0.0, 1.0].map(|t| (t - NODES[other]) / (NODES[own] - NODES[other]));
            for k in (0..=degree).rev() {
                let before = if k > 0 { row[k - 1] } else { 0.0 };
                row[k] = mix([row[k] * at_0], [before * at_1], k as f64 / degree as f64)[0];
            }
        }
        row
    })
});

/// The control points of the curve with these values at the nodes.
pub(crate) fn interpolate<const N: usize>(values: &[[f64; N]; ORDER]) -> [[f64; N]; ORDER] {
    // Differences keep the large Lagrange coefficients from magnifying a common offset.
    let (mut points, base) = ([[0.0; N]; ORDER], values[ORDER / 2]);
    for (value, row) in values.iter().zip(&*LAGRANGE) {
        for (point, factor) in points.iter_mut().zip(row) {
            (0..N).for_each(|k| point[k] += factor * (value[k] - base[k]));
        }
    }
    points.map(|point| std::array::from_fn(|k| point[k] + base[k]))
}

/// The control points of the parts before and after t.
#[inline]
pub(crate) fn split<const N: usize>(
    mut after: [[f64; N]; ORDER],
    t: f64,
) -> [[[f64; N]; ORDER]; 2] {
    let mut before = after;
    for (level, first) in before.iter_mut().enumerate().skip(1) {
        (0..ORDER - level).for_each(|k| after[k] = mix(after[k], after[k + 1], t));
        *first = after[0];
    }
    [before, after]
}

pub(crate) fn evaluate<const N: usize>(points: [[f64; N]; ORDER], t: f64) -> [f64; N] {
    split(points, t)[1][0]
}
