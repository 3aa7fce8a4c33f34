//! Exact equations, in any codimension.

use implicitize_algebra::Control;
use implicitize_chow::{Variety, VarietyOptions};
use implicitize_interp::{self as interp, Method, implicitize_with};
use implicitize_model::Parameterization;

use super::chow::{answer, noun};
use super::{Equation, Equations, for_each_map};
use crate::Result;
use crate::answer::Sink;
use crate::job::Job;
use crate::model::Model;

pub(super) const OPTIONS: &[&str] = &["prove"];

pub(super) fn run(model: Model, job: &Job, sink: Sink<'_, Equations>) -> Result<()> {
    let method = job.method(Method::ALL.iter().map(|&method| (method.name(), method)))?;
    let options = interp::Options::new()
        .with_method(method.unwrap_or_default())
        .with_proof(job.options.prove);
    let solve = |input: &Parameterization, control: &Control| {
        let found = match implicitize_with(input, &options.clone().with_control(control.clone())) {
            Err(interp::Error::NotHypersurface { .. }) => return several(input, job, control),
            other => other?,
        };
        let (variables, dimension) = (found.variables().to_vec(), found.dimension());
        let (certainty, method) = (found.certainty(), found.method());
        let equations = [Equation::Exact(found.into_polynomial())];
        Ok(Equations::new(job, &variables, equations, dimension, certainty, method))
    };
    for_each_map(model, job, solve, sink)
}

/// The equations of an image that is no hypersurface, with the reason why there are several.
fn several(input: &Parameterization, job: &Job, control: &Control) -> Result<Equations> {
    let options = VarietyOptions::new().with_proof(job.options.prove).with_control(control.clone());
    let variety = Variety::new(input, options)?;
    let (dimension, ambient) = (variety.dimension(), variety.ambient());
    let note = format!(
        "{} has dimension {dimension} in {ambient}-space, so no single equation defines it; it is where all of these vanish{}",
        noun(dimension),
        if input.constants().is_empty() { "" } else { ", for general values of the constants" }
    );
    Ok(answer(&variety.equations()?, job).with_note(note))
}
