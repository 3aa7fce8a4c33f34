//! Floating equations.

use std::fmt::Display;

use implicitize_algebra::{Certainty, Control};
use implicitize_interp::{
    ApproximateEquation, Approximation, Factorization, MatrixOptions, Shape, approximate,
};
use implicitize_model::Patch;
use itertools::Itertools;
use serde_json::{Value, json};

use super::{Equation, Equations, for_each_patch, not_for_points};
use crate::Result;
use crate::answer::Sink;
use crate::job::Job;
use crate::model::Model;

pub(super) const OPTIONS: &[&str] = &["degree", "sampling", "basis", "factorization", "normals"];

pub(super) fn run(model: Model, job: &Job, sink: Sink<'_, Equations>) -> Result<()> {
    let given = job.options;
    let method = job.method(Factorization::ALL.iter().map(|&choice| (choice.name(), choice)))?;
    let factorization = given.factorization.or(method).unwrap_or_default();
    let options = (given.degree.into_iter().fold(MatrixOptions::new(), MatrixOptions::with_degree))
        .with_sampling(given.sampling.unwrap_or_default())
        .with_basis(given.basis.unwrap_or_default())
        .with_factorization(factorization)
        .with_normals(given.normals);
    let solve = |shape: Shape<'_>, control: &Control| {
        approximate(shape, &options.clone().with_control(control.clone()))
    };
    match model {
        Model::Formula(formula) => {
            let found = solve(formula.as_ref().into(), job.control())?;
            let range = |(name, [low, high]): (&String, &[f64; 2])| {
                format!("for {name} in {low}..{high}, ")
            };
            let domain = formula.parameters().iter().zip(&found.domain).map(range).join("");
            sink(answer(&found, job, factorization, &domain))
        }
        Model::Patches(patches) => {
            let solve = |number, patch: &Patch, control: &Control| {
                let found = solve(patch.into(), control)?;
                Ok(answer(&found, job, factorization, &format!("patch {number}: ")))
            };
            for_each_patch(&patches, job, solve, sink)
        }
        Model::Points(points) => Err(not_for_points(&points)),
    }
}

fn answer(found: &Approximation, job: &Job, method: Factorization, place: &str) -> Equations {
    let answer = floating_answer(&found.equation, job, method)
        .with("distance", found.distance)
        .with("size", found.size)
        .with("domain", json!(found.domain))
        .with("true_degree", found.is_true_degree)
        .with("condition", found.conditioning.condition)
        .with("gap", found.conditioning.gap)
        .with("corank", found.conditioning.corank)
        .with("coefficient_error", found.coefficient_error)
        .with("evaluation_norm", found.evaluation_norm);
    let (degree, distance) = (found.equation.degree(), found.distance);
    let summary = format!("{place}degree {degree} stays within about {distance:.1e} of the object");
    found.notes.iter().fold(answer, Equations::with_note).with_note(summary)
}

/// The answer that consists of a floating equation, with its local expansion.
pub(crate) fn floating_answer(
    equation: &ApproximateEquation,
    job: &Job,
    method: impl Display,
) -> Equations {
    let (variables, local) = (equation.variables(), equation.expansion());
    let (exponents, coefficients): (Vec<Value>, Vec<f64>) =
        local.terms().map(|(monomial, coefficient)| (json!(monomial[..]), coefficient)).unzip();
    let expansion = json!({
        "basis": if local.is_chebyshev() { "chebyshev" } else { "monomial" },
        "centre": local.centre(),
        "radius": local.radius(),
        "exponents": exponents,
        "coefficients": coefficients,
    });
    let equations = [Equation::Approximate(Box::new(equation.clone()))];
    Equations::new(job, variables, equations, variables.len() - 1, Certainty::Approximate, method)
        .with("degree", equation.degree())
        .with("expansion", expansion)
}
