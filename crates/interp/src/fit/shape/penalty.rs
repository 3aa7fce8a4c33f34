//! A small member of a kind that has no nearest one.
//!
//! The sum S of squared distances is then about its infimum plus c / size. So the minimum of S + μ log(size)
//! is worse than any member could be by just μ.

use itertools::Itertools;

use super::model::Model;
use super::solve::{Found, HEATS, Observation, QUICK, Solution};
use crate::fit::marquardt::{Effort, Normal};
use crate::float::tolerance::{DERIVATIVE_STEP, LEAST_NOISE, RUN_OFF};

/// Where no member is nearest, μ is half the noise's variance, or if that is more this share of S: 0.6% of the residual.
const SACRIFICE: f64 = 0.012;
/// μ depends on S, and each round brings it at least twice as near its final value.
const PENALTY_ROUNDS: usize = 30;
/// The rounds end when μ changes by under this share; it need not be exact.
const SETTLED_PENALTY: f64 = 0.1;

impl Solution {
    /// μ for each point, and the minimum of S + μ log(size).
    pub(super) fn compact(
        &self,
        starts: Vec<Model>,
        observations: &[Observation],
    ) -> Option<(f64, Found)> {
        let count = observations.len() as f64;
        let penalty = |found: &Found| {
            let spare = found.normal.rows.saturating_sub(found.model.unknowns()).max(1);
            (SACRIFICE.max(0.5 / spare as f64) * found.found.distances / count)
                .max(LEAST_NOISE.powi(2))
        };
        let mut bounded = Self { penalty: Some(0.0), ..self.clone() };
        let starts = starts
            .into_iter()
            .filter(|start| start.size().is_some_and(|size| size < RUN_OFF))
            .collect_vec();
        let mut best =
            bounded.race(starts.clone(), &HEATS[..1], observations).into_iter().next()?;
        best = bounded.descend(best.model, Effort { steps: 0, ..QUICK }, observations)?;
        let mut field = starts;
        for _ in 0..PENALTY_ROUNDS {
            let last = penalty(&best);
            bounded.penalty = Some(last);
            best = bounded.race(field, &HEATS[1..], observations).into_iter().next()?;
            if (penalty(&best) / last - 1.0).abs() < SETTLED_PENALTY {
                break;
            }
            field = vec![best.model.clone()];
        }
        Some((bounded.penalty?, best))
    }

    /// Normal equations that hold only the penalty for `count` points; `None` if the model must be of the kind and is not.
    pub(super) fn penalized(&self, model: &Model, count: usize) -> Option<Normal> {
        let mut normal = Normal::new(model.unknowns());
        let Some(penalty) = self.penalty else { return Some(normal) };
        let logarithm = |model: &Model| Some(model.size()?.hypot(1.0).ln());
        let (here, weight) = (logarithm(model)?, (penalty * count as f64 / 2.0).sqrt());
        if penalty > 0.0 {
            let slope = |k: usize| {
                let step = (0..model.unknowns())
                    .map(|j| f64::from(j == k) * DERIVATIVE_STEP)
                    .collect_vec();
                Some(weight * (logarithm(&model.moved(&step))? - here) / DERIVATIVE_STEP)
            };
            // Near the boundary of the kind, the logarithm's Hessian is the square of its gradient.
            normal.add(weight, &(0..model.unknowns()).map(slope).collect::<Option<Vec<_>>>()?);
            (normal.cost, normal.rows) = (2.0 * weight * weight * here, 0);
        }
        Some(normal)
    }
}
