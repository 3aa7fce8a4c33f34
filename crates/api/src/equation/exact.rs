//! Exact equations in any codimension: those that cut the image out, or generators of its ideal.

use std::sync::{Mutex, PoisonError};

use implicitize_algebra::Control;
use implicitize_chow::{self as chow, EquationOptions, Generator, VarietyError};
use implicitize_interp::Method;
use implicitize_model::Parameterization;
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Map, Value};

use super::answer::write_exact;
use super::chow::noun;
use super::{Equation, Equations, Maps};
use crate::answer::Sink;
use crate::job::Job;
use crate::{Error, Result};

pub(super) const OPTIONS: &[&str] = &["prove", "ideal", "max_degree", "modulus"];

/// An answer keeps each polynomial in its own variables if it would otherwise hold more exponents than this.
const MAX_EXPONENTS: usize = 1 << 20;
/// Fewer lines than this are written sooner than a thread wakes.
const PARALLEL_LINES: usize = 128;

pub(super) fn run(maps: Maps, job: &Job, sink: Sink<'_, Equations>) -> Result<()> {
    let (options, is_single) = (job.options, matches!(maps, Maps::One(_)));
    let method = job.method(Method::ALL.iter().map(|&method| (method.name(), method)))?;
    if method.is_some() {
        options.refuse(&["modulus"], "the method `auto`")?;
    }
    let chosen = EquationOptions::new()
        .with_method(method.unwrap_or_default())
        .with_proof(options.prove)
        .with_ideal(options.ideal);
    let chosen = options.max_degree.into_iter().fold(chosen, EquationOptions::with_max_degree);
    let chosen = options.modulus.into_iter().fold(chosen, EquationOptions::with_modulus);
    // A search that stops still delivers what it has, and the call fails afterwards.
    let stopped = Mutex::new(None);
    let solve = |input: &Parameterization, control: &Control| {
        let (variables, mut lines) = (input.variables(), Vec::new());
        let write = |generators: &[Generator]| {
            let line =
                |g: &Generator| write_exact(g.compact(), &g.names(&variables), options.format);
            let before = lines.len();
            if generators.len() < PARALLEL_LINES {
                lines.extend(generators.iter().map(line));
            } else {
                lines.par_extend(generators.par_iter().map(line));
            }
            lines[before..].iter().filter(|_| is_single).for_each(|line| options.preview(line));
        };
        match chow::stream_equations(input, &chosen.clone().with_control(control.clone()), write) {
            Ok(found) => Ok(answer(found, input, true, job).with_lines(lines)),
            Err(error) => match &error {
                VarietyError::Unfinished { found, .. }
                    if is_single && (is_ideal(job) || !lines.is_empty()) =>
                {
                    let partial = answer((**found).clone(), input, false, job).with_lines(lines);
                    *stopped.lock().unwrap_or_else(PoisonError::into_inner) =
                        Some(Error::from(error));
                    Ok(partial)
                }
                VarietyError::Unfinished { cause, .. } => Err(cause.clone().into()),
                VarietyError::Equation(cause) => Err(cause.clone().into()),
                _ => Err(error.into()),
            },
        }
    };
    maps.for_each(job, solve, sink)?;
    stopped.into_inner().unwrap_or_else(PoisonError::into_inner).map_or(Ok(()), Err)
}

fn is_ideal(job: &Job) -> bool {
    job.options.ideal || job.options.max_degree.is_some()
}

fn answer(
    found: chow::Equations,
    input: &Parameterization,
    is_finished: bool,
    job: &Job,
) -> Equations {
    let (dimension, variables) = (found.dimension(), found.variables());
    let mut answer =
        Equations::new(job, variables, [], dimension, found.certainty(), found.method());
    if !found.is_dimension_known() {
        answer = answer.with("dimension", Value::Null);
    }
    if is_ideal(job) || !is_finished {
        let counts = found.generators().iter().map(Generator::degree).dedup_with_count();
        let degrees: Map<_, _> =
            counts.map(|(count, degree)| (degree.to_string(), count.into())).collect();
        answer =
            answer.with("degrees", degrees).with("complete", found.is_complete().then_some(true));
    }
    if !is_finished {
        answer = answer.with("reached", found.reached().unwrap_or(0));
    } else if let Some(note) = note(&found, input, job) {
        answer = answer.with_note(note);
    }
    let terms: usize = found.generators().iter().map(|g| g.compact().terms().len()).sum();
    let is_large = terms * variables.len() > MAX_EXPONENTS;
    let equation = |generator: Generator| match is_large
        && generator.indices().len() < answer.variables.len()
    {
        true => Equation::Sparse(generator),
        false => Equation::Exact(generator.into_polynomial()),
    };
    answer.equations = found.into_generators().into_iter().map(equation).collect();
    answer.with_modulus(job.options)
}

/// What the equations are, unless they are a hypersurface's one.
fn note(found: &chow::Equations, input: &Parameterization, job: &Job) -> Option<String> {
    let (dimension, ambient) = (found.dimension(), input.coordinates().len());
    let constants = match (input.constants(), job.options.modulus) {
        ([], _) => "",
        (_, None) => ", for general values of the constants",
        (_, Some(_)) => ", with the constants as further variables",
    };
    Some(match (found.generators().len(), found.reached()) {
        (0, Some(degree)) => format!("no equation has degree {degree} or less{constants}"),
        (_, Some(degree)) => format!(
            "these give every equation up to degree {degree}{constants}; higher degrees may bring more"
        ),
        (0, None) => "the image fills its space, so its ideal is zero".to_owned(),
        _ if job.options.max_degree.is_some() => {
            format!("these generate the whole ideal{constants}")
        }
        _ if dimension + 1 == ambient || job.options.ideal && constants.is_empty() => return None,
        _ if job.options.ideal => format!("these generate the ideal{constants}"),
        _ => format!(
            "{} has dimension {dimension} in {ambient}-space, so no single equation defines it; it is where all of these vanish{constants}",
            noun(dimension)
        ),
    })
}
