//! Floating equations.

use std::fmt::Display;

use implicitize_algebra::{Certainty, Control};
use implicitize_algebraic::with_real_domain;
use implicitize_interp::{
    ApproximateEquation, Approximation, Factorization, MatrixOptions, Shape, approximate,
};
use implicitize_model::{Formula, Patch};
use itertools::Itertools;
use serde_json::{Value, json};

use super::{Equation, Equations, for_each_patch, not_for_points};
use crate::answer::Sink;
use crate::job::Job;
use crate::model::Model;
use crate::{Error, ErrorKind, Result};

pub(super) const OPTIONS: &[&str] = &["degree", "sampling", "basis", "factorization", "normals"];

/// Points on the diagonal of a domain at which a formula is tried.
const PROBES: u32 = 64;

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
            if formula.has_conditions() {
                let problem = "a floating equation needs free parameters; solve the condition for one, or ask for the exact equation";
                return Err(Error::no_answer(problem));
            }
            let mut found = solve(formula.as_ref().into(), job.control());
            let is_open = formula.domain().iter().any(Option::is_none);
            let is_off = match &found {
                Ok(found) => is_partly_unreal(&formula, &found.domain),
                Err(error) => error.kind() != ErrorKind::Cancelled,
            };
            if is_open
                && is_off
                && formula.parameterization().is_err()
                && let Some(real) = with_real_domain(&formula, job.control())
            {
                found = solve((&real).into(), job.control());
            }
            let found = found?;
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

/// Whether the formula is not real somewhere in ranges shorter than a turn. A longer range is a
/// period, whose real parts are all wanted.
fn is_partly_unreal(formula: &Formula, domain: &[[f64; 2]]) -> bool {
    let at = |probe: u32| {
        let share = (f64::from(probe) + 0.5) / f64::from(PROBES);
        formula.evaluate(&domain.iter().map(|[low, high]| low + share * (high - low)).collect_vec())
    };
    domain.iter().all(|[low, high]| high - low < std::f64::consts::TAU)
        && (0..PROBES).flat_map(at).any(f64::is_nan)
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
