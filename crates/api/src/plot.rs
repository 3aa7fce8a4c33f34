//! The picture of any input.

use std::f64::consts::TAU;

use implicitize_algebra::float::{add_multiple, dot, normalize};
use implicitize_interp::{Fit, FitEquation, FittedShape};
use implicitize_model::Interval;
use implicitize_plot::{self as plot, Picture};
use implicitize_predicates::Object;
use itertools::Itertools;

use crate::faces;
use crate::fit::{self, FITTING};
use crate::implicit::Subject;
use crate::job::Job;
use crate::model::{Model, READING, Reading};
use crate::query::object_options;
use crate::{Input, Options, Result};

/// The points of a cloud that are kept for framing and drawing, at most.
const MOST_POINTS: usize = 40_000;

/// The chords of a circle or ellipse in space: a quarter of a degree each, so that a short arc is smooth too.
const CHORDS: u32 = 1440;

/// A drawing of a curve, or a shaded view of a surface. Points are shown with their fit.
///
/// It takes the options `window`, `size`, `view`, `image`, `set`, and those for reading and for [`fit`](crate::fit()).
pub fn plot(input: impl Into<Input>, options: &Options) -> Result<Picture> {
    run(input.into(), options)
}

fn run(input: Input, options: &Options) -> Result<Picture> {
    let used = ["window", "size", "view", "image", "set", "degree", "method"];
    let job = Job::new("plot", options, &[READING, FITTING, &used])?;
    job.method::<()>([])?;
    let mut chosen = plot::Options::new();
    chosen.window = options.window.iter().map(Interval::bounds).collect();
    (chosen.size, chosen.view, chosen.image) = (options.size, options.view, options.image);
    (chosen.constants, chosen.control) = (options.set.clone(), job.control().clone());
    let for_points = || options.refuse(FITTING, "a file of points");
    let mut picture = match faces::read(&input, &job)? {
        Some(faces) => {
            for_points()?;
            plot::faces(&faces, &chosen)?
        }
        None => {
            let subject = Subject::read(input, Reading::of(options), &job)?;
            if !matches!(subject, Subject::Model(Model::Points(_))) {
                for_points()?;
            }
            let unknown = object_options(&job, |name| !subject.sets(name));
            match subject {
                Subject::Model(model) => draw(model, &chosen, &job)?,
                Subject::Equations(implicit) => {
                    plot::equation(implicit.object(options.window.len(), &unknown, &job)?, &chosen)?
                }
            }
        }
    };
    picture.notes.splice(..0, job.notes());
    Ok(picture)
}

fn draw(model: Model, chosen: &plot::Options, job: &Job) -> Result<Picture> {
    Ok(match model {
        Model::Patches(mut patches) if faces::is_trimmed(&patches) => {
            plot::faces(&faces::of_patches(&mut patches.numbered, job)?, chosen)?
        }
        Model::Formula(formula) => plot::formula(&formula, chosen)?,
        Model::Patches(patches) => {
            plot::patches(&patches.into_iter().map(|(_, patch)| patch).collect_vec(), chosen)?
        }
        Model::Points(table) => fitted(&table, job, chosen)?,
    })
}

/// The picture of a table of points with their fit.
fn fitted(table: &Input, job: &Job, chosen: &plot::Options) -> Result<Picture> {
    let found = fit::find(table, false, job);
    // A plain fit may fail and leave the points to be drawn; one that was asked for may not.
    let is_asked = job.options.given().any(|name| FITTING.contains(&name));
    let found = if is_asked { Ok(found?) } else { found };
    let mut cloud = thinned(table, found.as_ref().ok(), job).map_err(|cause| table.blame(cause))?;
    if let Ok(found) = &found {
        job.note_all(&fit::summary(found, job));
        cloud.distance = found.max_distance;
        if let (Some(shape), FitEquation::Approximate(_)) = (&found.shape, &found.equation) {
            cloud.caption = Some(format!("{}, residual {:.1e}", shape.kind, found.residual));
            cloud.curve =
                found.plane.as_ref().map_or(Vec::new(), |_| polyline(shape, &cloud.points));
        }
    }
    let object = || {
        let (found, options) = (found?, object_options(job, |_| true));
        let object = match &found.equation {
            // A shape is drawn even if others fit as well; a note says so.
            FitEquation::Approximate(equation) if job.options.shape.is_some() => {
                let polynomial = equation.expansion().expanded().clear_denominators().0;
                Object::from_equation(&polynomial, &found.variables, &options)
            }
            _ => Object::from_fit(&found, &options),
        };
        object.map_err(|error| table.blame(error))
    };
    plot::points(&cloud, object, chosen)
}

/// Points along a circle or an ellipse in space, or the ends of a line's part beside `points`.
fn polyline(shape: &FittedShape, points: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let at = |steps: &[(f64, &[f64])]| {
        let mut point = shape.centre.clone();
        steps.iter().for_each(|(length, axis)| add_multiple(&mut point, *length, axis));
        point
    };
    let (radii, axes) = match (&shape.radii[..], &shape.axes[..]) {
        (&[a, b], [first, second]) => ([a, b], [first.clone(), second.clone()]),
        (&[radius], [normal]) => {
            let cross = |other: &[f64]| {
                let minor = |i: usize| {
                    normal[(i + 1) % 3] * other[(i + 2) % 3]
                        - normal[(i + 2) % 3] * other[(i + 1) % 3]
                };
                let mut product = (0..3).map(minor).collect_vec();
                normalize(&mut product);
                product
            };
            let first = cross(if normal[0].abs() < normal[1].abs() {
                &[1.0, 0.0, 0.0]
            } else {
                &[0.0, 1.0, 0.0]
            });
            ([radius; 2], [cross(&first), first])
        }
        _ => {
            let direction = &shape.axes[0][..];
            let along =
                points.iter().map(|point| dot(point, direction) - dot(&shape.centre, direction));
            let (low, high) = along.minmax().into_option().unwrap_or_default();
            return vec![at(&[(low, direction)]), at(&[(high, direction)])];
        }
    };
    let turns = (0..=CHORDS).map(|k| (TAU * f64::from(k) / f64::from(CHORDS)).sin_cos());
    turns
        .map(|(sine, cosine)| at(&[(radii[0] * cosine, &axes[0]), (radii[1] * sine, &axes[1])]))
        .collect()
}

/// An evenly thinned sample of a table, parted into the points that a fit kept and its strays.
fn thinned(table: &Input, found: Option<&Fit>, job: &Job) -> Result<plot::Cloud> {
    let (mut reader, mut cloud) = (table.rows(&job.options.columns)?, plot::Cloud::default());
    cloud.names = reader.select_points(job.options.normals)?;
    let outliers = found.and_then(|found| found.outliers.as_ref());
    // Each part has its own stride, so that a few strays among many points are all shown.
    let mut parts = [&mut cloud.points, &mut cloud.strays].map(|points| (points, 1, 0usize));
    let mut place = 0;
    while let Some(row) = reader.next_row()? {
        let (points, stride, seen) =
            &mut parts[usize::from(outliers.is_some_and(|all| all.contains(place)))];
        if seen.is_multiple_of(*stride) {
            points.push(row.values()[..cloud.names.len()].to_vec());
        }
        if points.len() == MOST_POINTS {
            (**points, *stride) = (points.drain(..).step_by(2).collect(), 2 * *stride);
        }
        (*seen, place) = (*seen + 1, place + 1);
    }
    Ok(cloud)
}
