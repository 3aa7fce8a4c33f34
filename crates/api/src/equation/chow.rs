//! Chow forms, and cones that cut a variety out.

use implicitize_algebra::{Control, Integer};
use implicitize_chow::{ConeMethod, Variety, VarietyOptions};
use implicitize_model::Parameterization;
use itertools::Itertools;
use serde_json::Value;

use super::{Equation, Equations, Maps};
use crate::answer::{Sink, integer};
use crate::job::Job;
use crate::model::{Model, READING};
use crate::{Answers, Error, Input, Options, Result};

/// The Chow form of a formula's image or of each patch; with the option `cones`, cones that cut it out.
///
/// It also takes the options `prove`, `method` and `format`, and those for reading.
pub fn chow(input: impl Into<Input>, options: &Options) -> Result<Answers<Equations>> {
    Answers::collect(|sink| stream_chow(input, options, sink))
}

/// [`chow`](crate::chow()), handing each answer to `sink`.
pub fn stream_chow(
    input: impl Into<Input>,
    options: &Options,
    mut sink: impl FnMut(Equations) -> Result<()>,
) -> Result<()> {
    run(input.into(), options, &mut sink)
}

fn run(input: Input, options: &Options, sink: Sink<'_, Equations>) -> Result<()> {
    let job = Job::new("chow", options, &[READING, &["cones", "prove", "method", "format"]])?;
    let model = Model::read(input, &job)?;
    let methods = [("projection", ConeMethod::Projection), ("sylvester", ConeMethod::Sylvester)];
    let method = job.method(methods.into_iter().filter(|_| options.cones))?.unwrap_or_default();
    let chosen = VarietyOptions::new().with_proof(options.prove).with_cone_method(method);
    let solve = |exact: &Parameterization, control: &Control| {
        let variety = Variety::new(exact, chosen.clone().with_control(control.clone()))?;
        if options.cones { cones(&variety, &job) } else { form(&variety, exact, &job) }
    };
    Maps::of(model)?.for_each(&job, solve, sink)
}

fn form(variety: &Variety, input: &Parameterization, job: &Job) -> Result<Equations> {
    let form = variety.chow_form()?;
    if let Some(name) = form.variables().iter().duplicates().next() {
        return Err(Error::bad_input(format!(
            "{name} is a Plücker coordinate; rename the constant"
        )));
    }
    let terms = (1..).zip(input.coordinates()).map(|(i, name)| format!("u{i}*{name}")).join(" + ");
    let rows = match variety.dimension() {
        0 => "one row".to_owned(),
        dimension => format!("{} rows", dimension + 1),
    };
    Ok(answer(&form, job).with_note(format!(
        "each p is the minor, on the columns in its name, of a matrix with {rows} of hyperplanes u0 + {terms}"
    )))
}

fn cones(variety: &Variety, job: &Job) -> Result<Equations> {
    let cones = variety.cones()?;
    let points = |vertex: &Vec<Vec<Integer>>| -> Value {
        vertex.iter().map(|point| point.iter().map(integer).collect::<Value>()).collect()
    };
    let note = match cones.vertices.len() {
        1 => "a hypersurface is its own cone".to_owned(),
        count => {
            format!("{} is the intersection of these {count} cones", noun(variety.dimension()))
        }
    };
    let vertices: Value = cones.vertices.iter().map(points).collect();
    Ok(answer(&cones.equations, job).with("vertices", vertices).with_note(note))
}

pub(super) fn answer(found: &implicitize_chow::Equations, job: &Job) -> Equations {
    let equations = found.polynomials().iter().cloned().map(Equation::Exact);
    Equations::new(
        job,
        found.variables(),
        equations,
        found.dimension(),
        found.certainty(),
        found.method(),
    )
}

pub(super) fn noun(dimension: usize) -> &'static str {
    ["the point", "the curve", "the surface"].get(dimension).unwrap_or(&"the image")
}
