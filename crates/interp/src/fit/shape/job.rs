//! The steps of one fit of a shape: solve on a sample, then take Gauss and Newton's steps over all the points.

use implicitize_algebra::float::Frame;
use implicitize_algebra::{Control, Polynomial};
use itertools::Itertools;

use super::model::Model;
use super::solve::{Observation, Solution, Squares};
use super::starts::Target;
use super::vector::Vector;
use super::{FittedShape, ShapeKind, robust};
use crate::fit::cloud::Cloud;
use crate::fit::marquardt::{Effort, Minimum, minimise};
use crate::fit::noise::within;
use crate::fit::sketch::Sketch;
use crate::fit::{Fit, FitEquation, FitOptions, Outliers};
use crate::float::columns::Columns;
use crate::float::tolerance::{LEAST_DAMPING, SAME_DIMENSION};
use crate::{ApproximateEquation, Expansion, InterpolationError};

/// The most readings after the first. From the sample's minimum, each step gains a digit or more.
const STEPS: usize = 5;
/// A step that would lower the cost by under this share of one point's is within a fifth of a standard error.
const NEGLIGIBLE_STEP: f64 = 0.04;
/// Steps are cheap when all points are in the sample.
const IN_MEMORY: Effort = Effort { steps: 20, negligible: 1e-9, damping: LEAST_DAMPING };
/// The points at which the printed equation is compared with the shape.
const WITNESSES: usize = 24;

/// What a reading of all points finds, in local coordinates.
struct Totals {
    squares: Squares,
    kept: usize,
    sum: Vector,
    greatest: f64,
    outliers: Outliers,
}

struct Job<'c, 'a> {
    cloud: &'c mut Cloud<'a>,
    sketch: &'c Sketch,
    target: Target,
    control: &'c Control,
}

/// The fit of a shape of this kind.
pub(in crate::fit) fn fit(
    mut cloud: Cloud<'_>,
    kind: ShapeKind,
    options: &FitOptions,
) -> Result<Fit, InterpolationError> {
    let dimension = cloud.variables.len();
    check(kind, dimension, options)?;
    let (sketch, control) = (cloud.sketch(&options.control)?, &options.control);
    let job = Job {
        cloud: &mut cloud,
        sketch: &sketch,
        target: Target { kind: Some(kind), dimension },
        control,
    };
    let (observations, least) = (job.observations(), job.target.least_points());
    let each = if job.uses_normals() { dimension } else { 1 };
    let bits = |one: &Observation| one.point.0.map(|x| (x + 0.0).to_bits());
    let (distinct, needed) =
        (observations.iter().map(bits).unique().take(least).count(), least.div_ceil(each));
    if distinct < needed {
        let problem =
            format!("{} needs {needed} distinct points, and there are {distinct}", kind.one());
        return Err(InterpolationError::Invalid(problem));
    }
    if !options.outliers {
        return job.plain(&observations);
    }
    let (frame, noise) = sketch.bulk(dimension, options.threshold);
    let found = robust::solve(job.target, &observations, &frame, noise, control)?;
    let found = found.ok_or(InterpolationError::Overflow)?;
    let kept =
        within(&found.distances, found.cutoff).into_iter().map(|k| observations[k]).collect_vec();
    if kept.len() < needed {
        return Err(InterpolationError::NoConsensus { threshold: found.cutoff.to_string() });
    }
    job.finish(found.fitted, &kept, Some(found.cutoff))
}

/// The line, plane, conic or quadric of this `degree` that is nearest to points in the plane or in space.
pub(in crate::fit) fn nearest_quadric(
    cloud: &mut Cloud<'_>,
    sketch: &Sketch,
    degree: u32,
    control: &Control,
) -> Result<Fit, InterpolationError> {
    let dimension = cloud.variables.len();
    let flat = if dimension == 2 { ShapeKind::Line } else { ShapeKind::Plane };
    let job = Job {
        cloud,
        sketch,
        target: Target { kind: (degree == 1).then_some(flat), dimension },
        control,
    };
    let observations = job.observations();
    job.plain(&observations)
}

fn check(
    kind: ShapeKind,
    dimension: usize,
    options: &FitOptions,
) -> Result<(), InterpolationError> {
    let problem = match (kind.name().parse::<ShapeKind>()?, dimension) {
        _ if options.degree.is_some() => {
            format!("{} has its own degree; give a shape or a degree", kind.one())
        }
        (_, 3) => return Ok(()),
        (_, 2) if kind.is_curve() => return Ok(()),
        (_, 2) => format!(
            "{} needs points with 3 coordinates, and these have 2; in the plane, fit a line, a circle or an ellipse",
            kind.one()
        ),
        _ => format!(
            "shapes are fitted to points with 2 or 3 coordinates, and these have {dimension}; choose some with the option `columns`"
        ),
    };
    Err(InterpolationError::Invalid(problem))
}

impl Job<'_, '_> {
    /// A curve in space has no one normal.
    fn uses_normals(&self) -> bool {
        self.cloud.has_normals && !self.target.is_space_curve()
    }

    fn observer(&self) -> impl Fn(&[f64]) -> Observation + use<> {
        let (dimension, uses_normals) = (self.target.dimension, self.uses_normals());
        move |record| {
            let (point, normal) = record.split_at(dimension);
            let normal = if uses_normals { Vector::of(normal).unit() } else { Vector::ZERO };
            Observation { point: Vector::of(point), normal }
        }
    }

    /// The sample, in random order.
    fn observations(&self) -> Vec<Observation> {
        self.sketch.shuffled().map(self.observer()).collect()
    }

    fn plain(self, observations: &[Observation]) -> Result<Fit, InterpolationError> {
        let solution = Solution::framed(self.target, observations).solved(observations, None);
        self.finish(solution.ok_or(InterpolationError::Overflow)?, observations, None)
    }

    /// Minimises the squared distances of all points, each counted up to `cutoff`.
    fn read(
        &mut self,
        solution: &Solution,
        cutoff: f64,
    ) -> Result<Minimum<Model, Totals>, InterpolationError> {
        let (count, observe, mut failure) = (self.sketch.count, self.observer(), None);
        let local_cutoff = cutoff / solution.scale;
        // With strays the cost is up to some ten times that of the points kept.
        let share = if cutoff.is_finite() { 0.1 } else { 1.0 };
        let effort = Effort {
            steps: STEPS,
            negligible: share * NEGLIGIBLE_STEP / count as f64,
            damping: LEAST_DAMPING,
        };
        let effort = if self.sketch.is_complete() { IN_MEMORY } else { effort };
        let found = minimise(solution.model.clone(), effort, Model::moved, |model| {
            let mut normal = solution.penalized(model, count).filter(|_| failure.is_none())?;
            let (squares, outliers) = (Squares::default(), Outliers::beyond(cutoff));
            let mut totals =
                Totals { squares, kept: 0, sum: Vector::ZERO, greatest: 0.0, outliers };
            let mut place = 0;
            let outcome = self.cloud.each(self.sketch, "fitting", self.control, &mut |record| {
                let one = observe(record);
                match solution.add(model, &one, local_cutoff, &mut normal, &mut totals.squares) {
                    Some(distance) => {
                        (totals.kept, totals.greatest) =
                            (totals.kept + 1, totals.greatest.max(distance));
                        totals.sum = totals.sum + solution.local(one.point);
                    }
                    None => totals.outliers.insert(place),
                }
                place += 1;
            });
            failure = outcome.err();
            Some((normal, totals))
        });
        failure.map_or_else(|| found.ok_or(InterpolationError::Overflow), Err)
    }

    fn finish(
        mut self,
        solution: Solution,
        kept: &[Observation],
        cutoff: Option<f64>,
    ) -> Result<Fit, InterpolationError> {
        let Minimum { model, normal, found: totals } =
            self.read(&solution, cutoff.unwrap_or(f64::INFINITY))?;
        let (mean, dimension) = (totals.sum * (totals.kept as f64).recip(), self.target.dimension);
        let tolerance = if self.target.kind.is_some() { 0.0 } else { SAME_DIMENSION };
        let is_bounded = solution.penalty.is_some_and(|penalty| penalty > 0.0);
        let (deviations, spare) =
            (normal.deviations(), normal.rows.saturating_sub(model.unknowns()));
        let shape = model.describe(mean, tolerance).map(|mut shape| {
            let noise = (solution.weighted(&totals.squares) / spare as f64).sqrt();
            let deviations = deviations.as_ref().filter(|_| spare > 0);
            let after = |step: &[f64]| model.moved(step).describe(mean, tolerance);
            shape.errors = deviations.and_then(|deviations| shape.errors(deviations, noise, after));
            shape.placed(solution.origin, solution.scale)
        });
        let mut notes = self.cloud.notes.clone();
        if let Some(kind) = self.target.kind {
            let shape = shape
                .as_ref()
                .filter(|shape| shape.kind == kind)
                .ok_or(InterpolationError::Overflow)?;
            notes.extend(caveats(&solution, shape, deviations.is_some(), spare));
        }
        if self.cloud.has_normals && !self.uses_normals() {
            notes.push("the normals were not used, since a curve in space has many".into());
        }
        let point = |one: &Observation| one.point.0[..dimension].to_vec();
        let witnesses = kept.iter().take(WITNESSES).map(point).collect_vec();
        let range = |axis: usize| {
            kept.iter().map(|one| one.point[axis]).minmax().into_option().unwrap_or_default().into()
        };
        let frame = Frame::around(&(0..dimension).map(range).collect_vec());
        let local = Frame {
            centre: solution.origin.0[..dimension].to_vec(),
            radius: vec![solution.scale; dimension],
        };
        let written = |polynomial: Polynomial<f64>| {
            let (support, coefficients) = polynomial.terms().iter().rev().cloned().unzip();
            let expansion = Expansion::new(
                &Columns::new(support, local.clone(), false),
                coefficients,
                frame.size(),
            );
            ApproximateEquation::new(expansion, self.cloud.variables.clone(), &frame, &witnesses)
        };
        let (surface, plane) = model.equations(dimension);
        let (degree, equation) = (surface.degree(), written(surface));
        notes.extend(equation.note());
        Ok(Fit {
            equation: FitEquation::Approximate(Box::new(equation)),
            plane: plane.map(written),
            variables: self.cloud.variables.clone(),
            degree,
            points: self.sketch.count,
            residual: solution.scale * (totals.squares.distances / totals.kept as f64).sqrt(),
            max_distance: solution.scale * totals.greatest,
            unique: deviations.is_some() && !is_bounded,
            shape,
            outliers: cutoff.map(|_| totals.outliers),
            notes,
        })
    }
}

/// What limits the trust in a shape that was asked for.
fn caveats(
    solution: &Solution,
    shape: &FittedShape,
    is_determined: bool,
    spare: usize,
) -> Vec<String> {
    let (kind, mut notes) = (shape.kind, Vec::new());
    let rival = solution.rival.map(|(other, residual)| {
        format!("{} fits better, with a residual of {residual:.2e}", other.one())
    });
    // A radius within two standard errors of 0 says little.
    let is_vague = |errors: &super::StandardErrors| {
        errors.radii.iter().zip(&shape.radii).any(|(error, radius)| 2.0 * error > *radius)
    };
    if solution.penalty.is_some_and(|penalty| penalty > 0.0) {
        notes.push(format!(
            "no {kind} is nearest, since {}; this is the smallest that fits about as well as any, so do not trust its size",
            rival.unwrap_or("ever larger ones fit better".into())
        ));
    } else if !is_determined {
        notes.push(format!(
            "the {kind} is not unique: the points are placed so that others fit as well"
        ));
    } else if spare == 0 {
        notes.push(format!(
            "so few points always lie on {}; none is left to confirm it",
            kind.one()
        ));
    } else {
        notes.extend(rival);
        if shape.errors.as_ref().is_some_and(is_vague) {
            notes.push(format!(
                "the points cover too little of the {kind} to fix its size; see the standard errors"
            ));
        }
    }
    notes
}
