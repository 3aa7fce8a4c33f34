//! Exact equations of formulas with roots, phases or conditions, and of offsets.

use implicitize_algebra::Control;
use implicitize_algebraic::{self as algebraic, Trace};
use implicitize_model::{self as model, Formula, Parameterization, Patch};

use super::chow::noun;
use super::{Equation, Equations, for_each_patch, not_for_points};
use crate::answer::Sink;
use crate::job::Job;
use crate::model::Model;
use crate::{Error, ErrorKind, Result};

/// The name of the method: power series at a real point.
pub(super) const METHOD: &str = "series";

/// The formula as a rational map, after a change of parameters if need be.
pub(super) fn rational(formula: &Formula) -> Result<Parameterization> {
    let changed = || Trace::new(formula).ok()?.rational().ok()?;
    match formula.parameterization() {
        Err(cause) if cause.kind() == ErrorKind::NoAnswer => changed().ok_or_else(|| cause.into()),
        other => Ok(other?),
    }
}

pub(super) fn run(model: Model, job: &Job, sink: Sink<'_, Equations>) -> Result<()> {
    job.method([(METHOD, ())])?;
    job.options
        .refuse(&["ideal", "max_degree", "modulus"], "a rational formula, with no offset")?;
    match model {
        Model::Formula(formula) => {
            let found = Trace::new(&formula)
                .map_err(Error::from)
                .and_then(|trace| answer(&trace, job, job.control()));
            sink(found.map_err(|error| plainest(error, &formula))?)
        }
        Model::Patches(patches) => {
            let solve = |_, patch: &Patch, control: &Control| {
                answer(&(&patch.parameterization()).into(), job, control)
            };
            for_each_patch(&patches, job, solve, sink)
        }
        Model::Points(points) => Err(not_for_points(&points)),
    }
}

/// Where one symbol is used in two ways, the message that names the place.
fn plainest(error: Error, formula: &Formula) -> Error {
    match (error.cause(), formula.parameterization()) {
        (
            Some(algebraic::Error::Transcendental(_)),
            Err(cause @ model::Error::Transcendental { is_only_parameter: true, .. }),
        ) => cause.into(),
        _ => error,
    }
}

fn answer(trace: &Trace, job: &Job, control: &Control) -> Result<Equations> {
    let mut options = algebraic::Options::new();
    options.offset = job.options.offset.as_deref().map(str::parse).transpose()?;
    (options.prove, options.control) = (job.options.prove, control.clone());
    let found = trace.equations(&options)?;
    let equation = |equation: &algebraic::Equation| match equation.rational() {
        Some(polynomial) => Equation::Exact(polynomial),
        None => Equation::Irrational(equation.clone()),
    };
    let (equations, dimension) = (found.equations.iter().map(equation), found.dimension);
    let answer =
        Equations::new(job, &found.variables, equations, dimension, found.certainty, METHOD);
    let is_single = found.equations.len() == 1;
    let subject = if options.offset.is_some() {
        "the two offsets lie on"
    } else {
        "the formula traces parts of"
    };
    let pieces = (found.pieces > 1).then(|| {
        let joined = if is_single {
            "this is the product of their equations"
        } else {
            "these vanish on all"
        };
        format!("{subject} {} irreducible pieces; {joined}", found.pieces)
    });
    let several = (!is_single).then(|| {
        format!("{} has dimension {dimension}, so no single equation defines it; it is where all of these vanish", noun(dimension))
    });
    let notes = several.into_iter().chain(pieces).chain(found.notes.iter().cloned());
    Ok(notes.fold(answer.with("pieces", found.pieces), Equations::with_note))
}
