//! The shape of a kind with the least sum S of squared orthogonal distances from points in memory.
//!
//! Starts race on ever more of the points. If the winner leaves the kind or grows without bound, no member is
//! nearest, and `penalty` finds a small one.

use implicitize_algebra::float::norm;
use itertools::Itertools;

use super::ShapeKind;
use super::model::Model;
use super::quadric::{Family, Row};
use super::starts::{NEARLY_FLAT, Target};
use super::vector::{Pose, Vector};
use crate::fit::marquardt::{Effort, Minimum, Normal, minimise};
use crate::float::tolerance::{
    DIFFERENCE_STEP, LEAST_NORMAL_WEIGHT, ROUNDED_RESIDUAL, RUN_OFF, SAME_COST, SAME_DIMENSION,
};

/// A round of the race: on how many points, how hard, and how many go on if within what factor of the best.
pub(super) struct Heat(usize, Effort, usize, f64);

pub(super) const QUICK: Effort = Effort { steps: 8, negligible: 1e-3, damping: 1e-3 };
const FULL: Effort = Effort { steps: 300, negligible: 1e-11, damping: 1e-6 };
/// The last heat's factor is what chance can make of the difference between two minima on 256 points.
pub(super) const HEATS: [Heat; 3] = [
    Heat(64, QUICK, 6, f64::INFINITY),
    Heat(256, Effort { steps: 60, negligible: 1e-6, damping: 1e-4 }, 3, 1.3),
    Heat(usize::MAX, FULL, 3, f64::INFINITY),
];
/// The points from which starts are made.
const START_POINTS: usize = 256;
/// A tangent gives the starts two more points, this far from its own.
const TANGENT_REACH: f64 = 0.03;
/// Measured normals share their errors with their neighbours, so none is trusted beyond this angle, 3 degrees.
const LEAST_NORMAL_ERROR: f64 = 0.05;
/// The weight of normals until the errors are measured: that for noise of a thousandth.
const FIRST_NORMAL_WEIGHT: f64 = 0.02;
/// A descent that has not ended at this size, over the points' spread, is running off.
const DRIFTING: f64 = 30.0;

/// A point and its unit normal, which is zero if there is none.
#[derive(Clone, Copy)]
pub(super) struct Observation {
    pub(super) point: Vector,
    pub(super) normal: Vector,
}

/// The sums of squares of some observations.
#[derive(Clone, Copy, Default)]
pub(super) struct Squares {
    pub(super) distances: f64,
    angles: f64,
    tangents: usize,
}

/// A shape in the local coordinates (x - origin) / scale, and the sum that it minimises.
#[derive(Clone)]
pub(super) struct Solution {
    pub(super) target: Target,
    pub(super) origin: Vector,
    pub(super) scale: f64,
    pub(super) model: Model,
    /// The length that one radian between normals counts as.
    pub(super) weight: f64,
    /// μ for each point, if no member of the kind is nearest.
    pub(super) penalty: Option<f64>,
    /// A conic or quadric of another kind that is nearer, and its residual.
    pub(super) rival: Option<(ShapeKind, f64)>,
}

pub(super) type Found = Minimum<Model, Squares>;

impl Observation {
    fn tangents(&self, dimension: usize) -> impl Iterator<Item = Vector> + use<> {
        let pose = (self.normal != Vector::ZERO).then(|| Pose::along(Vector::ZERO, self.normal));
        pose.into_iter().flat_map(move |pose| pose.axes.into_iter().take(dimension - 1))
    }
}

impl Solution {
    /// A rough fit of `observations`, which come in random order.
    pub(super) fn rough(target: Target, observations: &[Observation]) -> Option<Self> {
        let mut solution = Self::framed(target, observations);
        let starts = solution.starts(observations);
        solution.model = match target.family() {
            Family::General => {
                solution.race(starts, &HEATS[..1], observations).into_iter().next()?.model
            }
            _ => starts.into_iter().next()?,
        };
        solution.refitted(observations)
    }

    /// Local coordinates in which the points have mean 0 and spread 1, with no shape yet.
    pub(super) fn framed(target: Target, observations: &[Observation]) -> Self {
        let origin = Vector::mean(observations.iter().map(|one| one.point));
        let offsets = observations.iter().flat_map(|one| (one.point - origin).0).collect_vec();
        let spread = norm(&offsets) / (observations.len() as f64).sqrt();
        let scale = Some(spread).filter(|spread| spread.is_normal()).unwrap_or(1.0);
        let model = Model::Line(Pose { origin: Vector::ZERO, axes: Vector::AXES });
        Self {
            target,
            origin,
            scale,
            model,
            weight: FIRST_NORMAL_WEIGHT,
            penalty: None,
            rival: None,
        }
    }

    /// The shape after a few steps towards other observations.
    pub(super) fn refitted(&self, observations: &[Observation]) -> Option<Self> {
        let effort = Effort { damping: FULL.damping, ..QUICK };
        let found = self.descend(self.model.clone(), effort, observations)?;
        Some(Self {
            weight: self.weight_for(&found, observations.len()),
            model: found.model,
            ..self.clone()
        })
    }

    /// The best shape of the kind, from new starts and from a `known` one in the same coordinates.
    pub(super) fn solved(
        mut self,
        observations: &[Observation],
        known: Option<Model>,
    ) -> Option<Self> {
        // A line has one minimum, and so has a circle whose curvature is plain to see.
        let is_plain = |known: &Model| {
            self.target.family() != Family::General
                && known.size().is_some_and(|size| size < NEARLY_FLAT)
        };
        if let Some(model) = known.clone().filter(is_plain) {
            return Some(Self { model, ..self });
        }
        let starts = known.into_iter().chain(self.starts(observations)).collect_vec();
        let mut field = self.race(starts.clone(), &HEATS, observations);
        if field.first()?.found.tangents > 0 {
            // The weight follows the noise down, which takes a second round for exact points.
            for _ in 0..2 {
                self.weight = self.weight_for(field.first()?, observations.len());
                field = self.race(
                    field.into_iter().map(|found| found.model).collect(),
                    &HEATS[2..],
                    observations,
                );
            }
        }
        let best = field.first()?;
        if self.target.kind.is_none() || self.is_member(best) {
            return Some(Self { model: best.model.clone(), ..self });
        }
        let residual = self.scale * (best.found.distances / observations.len() as f64).sqrt();
        let rival =
            best.model.size().is_none().then(|| best.model.describe(Vector::ZERO, SAME_DIMENSION));
        self.rival = rival.flatten().map(|shape| (shape.kind, residual));
        let member = field.iter().find(|found| self.is_member(found)).cloned();
        let (penalty, compact) = self.compact(starts, observations)?;
        // From there, the kind may have a minimum of its own after all.
        self.penalty = Some(0.0);
        let released = self.descend(compact.model.clone(), FULL, observations);
        let released =
            released.filter(|found| found.normal.is_stationary(SAME_COST) && self.is_member(found));
        let member = member
            .into_iter()
            .chain(released)
            .min_by(|a, b| a.normal.cost.total_cmp(&b.normal.cost));
        Some(match member.filter(|member| member.found.distances <= compact.found.distances) {
            Some(member) => Self { model: member.model, ..self },
            None => Self { model: compact.model, penalty: Some(penalty), ..self },
        })
    }

    fn is_member(&self, found: &Found) -> bool {
        let is_settled = |size: f64| size < DRIFTING || found.normal.is_stationary(SAME_COST);
        found.model.size().is_some_and(|size| size < RUN_OFF && is_settled(size))
    }

    fn starts(&self, observations: &[Observation]) -> Vec<Model> {
        let has_normals = observations.iter().any(|one| one.normal != Vector::ZERO);
        let mut points =
            observations.iter().take(START_POINTS).map(|one| self.local(one.point)).collect_vec();
        let mut normals = Vec::new();
        if has_normals {
            normals.extend(observations.iter().take(START_POINTS).map(|one| one.normal));
            for one in observations.iter().take(HEATS[0].0) {
                let steps = one
                    .tangents(self.target.dimension)
                    .cartesian_product([TANGENT_REACH, -TANGENT_REACH]);
                points
                    .extend(steps.map(|(tangent, reach)| self.local(one.point) + tangent * reach));
            }
        }
        self.target.starts(&points, &normals)
    }

    /// The distinct minima that survive the heats, best first.
    pub(super) fn race(
        &self,
        mut models: Vec<Model>,
        heats: &[Heat],
        observations: &[Observation],
    ) -> Vec<Found> {
        let mut field = Vec::new();
        for &Heat(count, effort, kept, factor) in heats {
            let few = &observations[..count.min(observations.len())];
            let rounding = few.len() as f64 * ROUNDED_RESIDUAL.powi(2) / SAME_COST;
            field =
                models.into_iter().filter_map(|model| self.descend(model, effort, few)).collect();
            field.sort_by(|a: &Found, b| a.normal.cost.total_cmp(&b.normal.cost));
            field.dedup_by(|b, a| b.normal.cost <= (1.0 + SAME_COST) * a.normal.cost + rounding);
            let worst = field.first().map_or(0.0, |best| factor * (best.normal.cost + rounding));
            field.retain(|found| found.normal.cost <= worst);
            field.truncate(kept);
            models = field.iter().map(|found| found.model.clone()).collect();
        }
        field
    }

    pub(super) fn descend(
        &self,
        start: Model,
        effort: Effort,
        observations: &[Observation],
    ) -> Option<Found> {
        minimise(start, effort, Model::moved, |model| {
            let (mut normal, mut squares) =
                (self.penalized(model, observations.len())?, Squares::default());
            observations
                .iter()
                .for_each(|one| _ = self.add(model, one, f64::INFINITY, &mut normal, &mut squares));
            Some((normal, squares))
        })
    }

    fn weight_for(&self, found: &Found, count: usize) -> f64 {
        let Squares { distances, angles, tangents } = found.found;
        let angle = (angles / tangents as f64).sqrt().max(LEAST_NORMAL_ERROR);
        ((distances / count as f64).sqrt() / angle).max(LEAST_NORMAL_WEIGHT)
    }

    /// The sum of the squared residuals, those of the normals included.
    pub(super) fn weighted(&self, squares: &Squares) -> f64 {
        squares.distances + self.weight * self.weight * squares.angles
    }

    /// Adds an observation's rows and returns its local distance; `None` for a stray, which is further than `cutoff`.
    #[inline]
    pub(super) fn add(
        &self,
        model: &Model,
        observation: &Observation,
        cutoff: f64,
        normal: &mut Normal,
        squares: &mut Squares,
    ) -> Option<f64> {
        let point = self.local(observation.point);
        let (first, second) = model.residuals(point);
        let square = first.0 * first.0 + second.as_ref().map_or(0.0, |(other, _)| other * other);
        if square > cutoff * cutoff {
            normal.cost += cutoff * cutoff;
            return None;
        }
        normal.add(first.0, &first.1);
        second.iter().for_each(|(residual, row)| normal.add(*residual, row));
        squares.distances += square;
        // The slope of the signed distance along a tangent is the sine of the error in the normal.
        for step in
            observation.tangents(self.target.dimension).map(|tangent| tangent * DIFFERENCE_STEP)
        {
            let ((after, ahead), (before, behind)) =
                (model.residuals(point + step).0, model.residuals(point - step).0);
            let (sine, rate) =
                ((after - before) / (2.0 * DIFFERENCE_STEP), self.weight / (2.0 * DIFFERENCE_STEP));
            let row: Row = std::array::from_fn(|k| (ahead[k] - behind[k]) * rate);
            normal.add(self.weight * sine, &row);
            (squares.angles, squares.tangents) =
                (squares.angles + sine * sine, squares.tangents + 1);
        }
        Some(square.sqrt())
    }

    #[inline]
    pub(super) fn local(&self, point: Vector) -> Vector {
        (point - self.origin) * self.scale.recip()
    }

    /// The distance of each observation, in the points' unit.
    pub(super) fn distances(&self, observations: &[Observation]) -> Vec<f64> {
        observations
            .iter()
            .map(|one| self.scale * self.model.distance(self.local(one.point)))
            .collect()
    }
}
