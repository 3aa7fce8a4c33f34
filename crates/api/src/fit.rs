//! An equation through exact points, or near noisy ones.

use std::fmt::{self, Display};
use std::ops::Deref;

use implicitize_algebra::Certainty;
use implicitize_interp::{self as interp, Cloud, Fit, FitEquation, FitOptions};
use serde_json::Value;

use crate::answer::serialize_by_json;
use crate::equation::floating_answer;
use crate::job::Job;
use crate::{Answer, Equation, Equations, Input, Options, Result};

/// The answer of [`fit`]. It prints as the equation, and derefs to the figures of the fit.
#[derive(Clone, Debug)]
pub struct Fitted {
    equations: Equations,
    fit: Fit,
}

/// The equation of lowest degree through a table of points or, if they are noisy, near them.
///
/// It takes the options `degree`, `normals`, `columns`, `approximate` and `format`.
pub fn fit(points: impl Into<Input>, options: &Options) -> Result<Fitted> {
    run(&points.into(), options)
}

fn run(points: &Input, options: &Options) -> Result<Fitted> {
    let used = ["degree", "normals", "columns", "approximate", "method", "format"];
    let job = Job::new("fit", options, &[&used])?;
    let approximate = job.method([("taubin", ())])?.is_some() || options.approximate;
    let fit = find(points, approximate, &job)?;
    Ok(Fitted { equations: answer(&fit, &job), fit })
}

/// The fit that the options ask for, also when points stand for an object.
pub(crate) fn find(points: &Input, approximate: bool, job: &Job) -> Result<Fit> {
    let given = job.options;
    let options = (given.degree.into_iter().fold(FitOptions::new(), FitOptions::with_degree))
        .with_approximation(approximate)
        .with_control(job.control().clone());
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
            floating_answer(equation, job, "taubin").with_note(format!(
                "degree {}; the {} points lie {:.1e} from it in the mean, and at most {:.1e}",
                found.degree, found.points, found.residual, found.max_distance
            ))
        }
    };
    let answer = answer
        .with("degree", found.degree)
        .with("residual", found.residual)
        .with("max_distance", found.max_distance)
        .with("unique", found.unique)
        .with("points", found.points);
    found.notes.iter().fold(answer, Equations::with_note)
}

impl Fitted {
    /// The equation, in the form that [`equation`](crate::equation()) gives.
    pub fn equations(&self) -> &Equations {
        &self.equations
    }

    fn json(&self) -> Value {
        self.equations.json()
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

serialize_by_json!(Fitted);

impl Answer for Fitted {
    fn certainty(&self) -> Certainty {
        self.equations.certainty()
    }

    fn notes(&self) -> &[String] {
        self.equations.notes()
    }
}
