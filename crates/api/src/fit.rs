//! An equation through exact points, or near noisy ones.

use std::fmt::{self, Display};
use std::ops::Deref;

use implicitize_algebra::Certainty;
use implicitize_interp::{
    self as interp, Cloud, Fit, FitEquation, FitOptions, FittedShape, Outliers,
};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};

use crate::equation::floating_answer;
use crate::job::Job;
use crate::{Answer, Equation, Equations, Input, Options, Result};

/// The options that say what to fit to a table, beside `degree`.
pub(crate) const FITTING: &[&str] = &["shape", "outliers", "threshold", "normals", "columns"];

/// The answer of [`fit`]. It prints as the equation, and derefs to the figures of the fit.
#[derive(Clone, Debug)]
pub struct Fitted {
    equations: Equations,
    fit: Fit,
}

/// The equation of lowest degree through a table of points or, if they are noisy, near them.
///
/// With the option `shape`, the nearest shape of that kind and its dimensions.
///
/// It takes the options `degree`, `shape`, `outliers`, `threshold`, `normals`, `columns`, `approximate` and `format`.
pub fn fit(points: impl Into<Input>, options: &Options) -> Result<Fitted> {
    run(&points.into(), options)
}

fn run(points: &Input, options: &Options) -> Result<Fitted> {
    let used = ["degree", "approximate", "method", "format"];
    let job = Job::new("fit", options, &[FITTING, &used])?;
    let approximate = job.method([("taubin", ())])?.is_some() || options.approximate;
    let fit = find(points, approximate, &job)?;
    Ok(Fitted { equations: answer(&fit, &job), fit })
}

/// The fit that the options ask for, also when points stand for an object.
pub(crate) fn find(points: &Input, approximate: bool, job: &Job) -> Result<Fit> {
    let given = job.options;
    let options = (given.degree.into_iter().fold(FitOptions::new(), FitOptions::with_degree))
        .with_approximation(approximate)
        .with_outliers(given.outliers)
        .with_control(job.control().clone());
    let options = given.shape.into_iter().fold(options, FitOptions::with_shape);
    let options = given.threshold.into_iter().fold(options, FitOptions::with_threshold);
    let cloud = Cloud::read(|| points.rows(&given.columns), given.normals);
    cloud.and_then(|cloud| interp::fit(cloud, &options)).map_err(|error| points.blame(error))
}

fn answer(found: &Fit, job: &Job) -> Equations {
    let answer = match &found.equation {
        FitEquation::Exact(polynomial) => {
            let (equations, dimension) =
                ([Equation::Exact(polynomial.clone())], found.variables.len() - 1);
            Equations::new(job, &found.variables, equations, dimension, found.certainty(), "kernel")
        }
        FitEquation::Approximate(equation) => {
            let method = if job.options.shape.is_some() { "orthogonal" } else { "taubin" };
            let mut answer = floating_answer(equation, job, method);
            if let Some(plane) = &found.plane {
                answer.equations.push(Equation::Approximate(Box::new(plane.clone())));
                answer.dimension -= 1;
            }
            answer
        }
    };
    let answer = answer
        .with("degree", found.degree)
        .with("residual", found.residual)
        .with("max_distance", found.max_distance)
        .with("unique", found.unique)
        .with("points", found.points);
    let answer =
        found.shape.iter().fold(answer, |answer, shape| answer.with("shape", shape_json(shape)));
    let threshold = found.outliers.iter().map(Outliers::threshold);
    let answer = threshold.fold(answer, |answer, threshold| answer.with("threshold", threshold));
    summary(found, job).iter().fold(answer, Equations::with_note)
}

/// The notes of a fit: its dimensions, its distances, its strays, and what else a reader should know.
pub(crate) fn summary(found: &Fit, job: &Job) -> Vec<String> {
    let strays = found.outliers.as_ref().map_or(0, Outliers::len);
    let mut notes = Vec::from_iter(found.shape.as_ref().map(FittedShape::to_string));
    if found.certainty() == Certainty::Approximate {
        let degree = if job.options.shape.is_some() {
            String::new()
        } else {
            format!("degree {}; ", found.degree)
        };
        let (count, kept) = (found.points - strays, if strays > 0 { " kept" } else { "" });
        notes.push(format!(
            "{degree}the {count} points{kept} lie {:.1e} from it in the mean, and at most {:.1e}",
            found.residual, found.max_distance
        ));
    }
    notes.extend(found.outliers.as_ref().map(|outliers| match (strays, outliers.threshold()) {
        (0, f64::INFINITY) => "there are too few points to tell a stray".into(),
        (0, threshold) => format!("no point is a stray, further than {threshold:.1e} from it"),
        (1, threshold) => format!("1 stray, further than {threshold:.1e} from it, was ignored"),
        (_, threshold) => {
            format!("{strays} strays, further than {threshold:.1e} from it, were ignored")
        }
    }));
    [notes, found.notes.clone()].concat()
}

fn shape_json(shape: &FittedShape) -> Value {
    let errors = shape.errors.as_ref().map(|errors| {
        json!({ "centre": errors.centre, "radii": errors.radii, "axes": errors.axes, "angle": errors.angle })
    });
    json!({
        "kind": shape.kind.name(),
        "centre": shape.centre,
        "radii": shape.radii,
        "axes": shape.axes,
        "angle": shape.angle,
        "standard_errors": errors,
    })
}

impl Fitted {
    /// The equation, in the form that [`equation`](crate::equation()) gives.
    pub fn equations(&self) -> &Equations {
        &self.equations
    }
}

impl Deref for Fitted {
    type Target = Fit;

    fn deref(&self) -> &Fit {
        &self.fit
    }
}

impl Display for Fitted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.equations.fmt(f)
    }
}

/// The strays' row numbers, written one by one: as values they would take a hundred bytes each.
struct Rows<'a>(&'a Outliers);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter())
    }
}

impl Serialize for Fitted {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let (json, mut map) = (self.equations.json(), serializer.serialize_map(None)?);
        json.as_object()
            .into_iter()
            .flatten()
            .try_for_each(|(key, value)| map.serialize_entry(key, value))?;
        self.fit
            .outliers
            .iter()
            .try_for_each(|outliers| map.serialize_entry("outliers", &Rows(outliers)))?;
        map.end()
    }
}

impl Answer for Fitted {
    fn certainty(&self) -> Certainty {
        self.equations.certainty()
    }

    fn notes(&self) -> &[String] {
        self.equations.notes()
    }
}
