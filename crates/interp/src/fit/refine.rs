//! From Taubin's polynomial f = Σ c_k b_k to the one with the least sum of squared orthogonal distances.
//!
//! A change of c_k moves the zero set, at the foot q of a point, by b_k(q) / |∇f(q)|.

use implicitize_algebra::Control;
use implicitize_algebra::float::{add_multiple, norm};
use itertools::Itertools;
use rayon::prelude::*;

use super::marquardt::{Effort, Normal, minimise};
use crate::Expansion;

/// Taubin's fit is near already: the first steps gain nearly all that there is.
const EFFORT: Effort = Effort { steps: 12, negligible: 1e-4, damping: 1e-6 };

/// The nearest polynomial to `points` that a descent from `start` finds.
pub(super) fn refined(start: Expansion, points: &[&[f64]], control: &Control) -> Expansion {
    let (columns, size) = (&start.columns, start.columns.frame.size());
    // A multiple of f has the same zeros, so the largest coefficient stays.
    let pivot = start.coefficients.iter().position_max_by(|a, b| a.abs().total_cmp(&b.abs()));
    let moved = |from: &Expansion, step: &[f64]| {
        let mut next = from.clone();
        add_multiple(&mut next.coefficients, 1.0, step);
        next
    };
    let evaluate = |expansion: &Expansion| {
        control.checkpoint().ok()?;
        let residual = |point: &&[f64]| {
            let step = expansion.foot(point)?;
            let foot = point.iter().zip(&step).map(|(x, step)| x + step).collect_vec();
            let rate = (size * norm(&expansion.jet(&foot).1)).recip();
            let mut row = columns.values(&foot).into_iter().map(|value| value * rate).collect_vec();
            row[pivot?] = 0.0;
            Some(((norm(&step) / size).copysign(expansion.evaluate(point)), row))
        };
        let residuals: Vec<_> = points.par_iter().map(residual).collect::<Option<_>>()?;
        let mut normal = Normal::new(columns.len());
        residuals.iter().for_each(|(distance, row)| normal.add(*distance, row));
        Some((normal, ()))
    };
    minimise(start.clone(), EFFORT, moved, evaluate)
        .map_or_else(|| start.clone(), |found| found.model)
}
