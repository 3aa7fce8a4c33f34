//! Nonlinear least squares by Levenberg and Marquardt: steps s with (J^T J + λ D) s = -J^T r, D the diagonal of J^T J.

use implicitize_algebra::float::{Matrix, add_multiple, dot, norm};
use itertools::Itertools;

use crate::float::tolerance::{LEAST_DAMPING, LEAST_INFLUENCE, ROUNDED_RESIDUAL, SINGULAR};

/// The normal equations of residuals r with Jacobian J. Lengths are shares of the points' spread.
#[derive(Clone, Debug)]
pub(super) struct Normal {
    /// The upper triangle of J^T J.
    gram: Matrix,
    gradient: Vec<f64>,
    /// The sum to be minimised.
    pub(super) cost: f64,
    pub(super) rows: usize,
}

impl Normal {
    pub(super) fn new(unknowns: usize) -> Self {
        Self {
            gram: Matrix::zeros(unknowns, unknowns),
            gradient: vec![0.0; unknowns],
            cost: 0.0,
            rows: 0,
        }
    }

    /// Adds a residual and its derivatives; entries of `row` past the unknowns are ignored.
    #[inline]
    pub(super) fn add(&mut self, residual: f64, row: &[f64]) {
        // The loops of the smallest shapes cost more than their sums, unless their lengths are constant.
        match self.gradient.len() {
            2 => self.add_leading(residual, &row[..2]),
            3 => self.add_leading(residual, &row[..3]),
            4 => self.add_leading(residual, &row[..4]),
            5 => self.add_leading(residual, &row[..5]),
            unknowns => self.add_leading(residual, &row[..unknowns]),
        }
    }

    #[inline(always)]
    fn add_leading(&mut self, residual: f64, row: &[f64]) {
        for (j, &factor) in row.iter().enumerate() {
            add_multiple(&mut self.gram.column_mut(j)[..=j], factor, row);
        }
        add_multiple(&mut self.gradient[..row.len()], residual, row);
        self.cost += residual * residual;
        self.rows += 1;
    }

    /// The whole of J^T J.
    pub(super) fn gram(&self) -> Matrix {
        let size = self.gradient.len();
        Matrix::from_fn(size, size, |i, j| self.gram[(i.min(j), i.max(j))])
    }

    fn diagonal(&self) -> Vec<f64> {
        let entries = (0..self.gradient.len()).map(|j| self.gram[(j, j)]);
        let least = LEAST_INFLUENCE * entries.clone().fold(f64::MIN_POSITIVE, f64::max);
        entries.map(|entry| entry + least).collect()
    }

    /// The damped step, and by how much it would lower the cost of a linear problem.
    pub(super) fn step(&self, damping: f64) -> Option<(Vec<f64>, f64)> {
        let (mut damped, diagonal) = (self.gram.clone(), self.diagonal());
        diagonal.iter().enumerate().for_each(|(j, entry)| damped[(j, j)] += damping * entry);
        let (factor, mut step) =
            (damped.cholesky()?, self.gradient.iter().map(|x| -x).collect_vec());
        factor.solve_upper_transposed(&mut step);
        factor.solve_upper(&mut step);
        let stiffness: f64 = step.iter().zip(&diagonal).map(|(s, entry)| s * s * entry).sum();
        let gain = damping * stiffness - dot(&step, &self.gradient);
        Some((step, gain))
    }

    /// Whether no step promises to lower the cost by this `share` of it.
    pub(super) fn is_stationary(&self, share: f64) -> bool {
        let negligible = share * self.cost + self.rows as f64 * ROUNDED_RESIDUAL.powi(2);
        self.step(LEAST_DAMPING).is_some_and(|(_, gain)| gain <= negligible)
    }

    /// Independent changes of the unknowns, each of one standard deviation for errors of size 1.
    ///
    /// Their outer products add up to (J^T J)^-1. `None` if the residuals leave some change free.
    pub(super) fn deviations(&self) -> Option<Vec<Vec<f64>>> {
        let (gram, size) = (self.gram(), self.gradient.len());
        let units = self.diagonal().into_iter().map(f64::sqrt).collect_vec();
        let scaled = Matrix::from_fn(size, size, |i, j| gram[(i, j)] / (units[i] * units[j]));
        let (values, vectors) = scaled.symmetric_eigen();
        let deviation =
            |j: usize| (0..size).map(|i| vectors[(i, j)] / (units[i] * values[j].sqrt())).collect();
        (values[0] > SINGULAR).then(|| (0..size).map(deviation).collect())
    }
}

/// How hard to try.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The most steps, failed ones included.
    pub(super) steps: usize,
    /// The share of the cost that is not worth another step.
    pub(super) negligible: f64,
    /// The first λ: small from a start that is known to be near.
    pub(super) damping: f64,
}

/// Where a descent ended, with what its last evaluation found besides the normal equations.
#[derive(Clone)]
pub(super) struct Minimum<M, T> {
    pub(super) model: M,
    pub(super) normal: Normal,
    pub(super) found: T,
}

/// Descends from `start`. `evaluate` gives `None` for a model that is out of bounds, and so does this for such a start.
pub(super) fn minimise<M, T>(
    start: M,
    effort: Effort,
    moved: impl Fn(&M, &[f64]) -> M,
    mut evaluate: impl FnMut(&M) -> Option<(Normal, T)>,
) -> Option<Minimum<M, T>> {
    let mut visit = |model: M| {
        let (normal, found) = evaluate(&model)?;
        normal.cost.is_finite().then_some(Minimum { model, normal, found })
    };
    let mut best = visit(start)?;
    let (mut damping, mut growth) = (effort.damping, 4.0);
    for _ in 0..effort.steps {
        if best.normal.is_stationary(effort.negligible) {
            break;
        }
        let step = best.normal.step(damping);
        if step.as_ref().is_some_and(|(step, _)| norm(step) <= f64::EPSILON) {
            break;
        }
        let next = step.and_then(|(step, gain)| Some((visit(moved(&best.model, &step))?, gain)));
        // Nielsen's rule: λ falls smoothly as far as the linear model held, and rises ever faster on failures.
        match next.filter(|(next, _)| next.normal.cost < best.normal.cost) {
            Some((next, gain)) => {
                let held = (best.normal.cost - next.normal.cost) / gain;
                damping *= (1.0 - (2.0 * held - 1.0).powi(3)).max(0.1);
                (best, damping, growth) = (next, damping.max(LEAST_DAMPING), 4.0);
            }
            None => (damping, growth) = (damping * growth, growth * 2.0),
        }
    }
    Some(best)
}
