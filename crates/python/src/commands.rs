//! The calls that need no prepared object.

use std::ffi::OsString;

use implicitize::Error;
use implicitize::tasks::{self, Call};
use pyo3::prelude::*;

use crate::answers::Part;
use crate::errors::{exception, spelt};
use crate::input::Input;
use crate::job::{Settings, Watch};

/// A call that gives equations, here or on an executor.
#[pyfunction]
pub(crate) fn equations(
    py: Python<'_>,
    command: &str,
    inputs: Vec<Input>,
    settings: Settings,
) -> PyResult<Vec<Part>> {
    let call = Call::new(command, inputs.into_iter().map(|input| input.0));
    let call = settings.options.iter().fold(call, |call, (name, text)| call.with(name, text));
    let watch = Watch::new(&settings);
    let local = watch.options();
    watch.run(py, &settings, move |executor| {
        let found = match executor {
            Some(executor) => call.run_on(executor, local)?,
            None => call.run(local)?,
        };
        Ok(found.iter().map(Part::of_equations).collect())
    })
}

/// Any other call that gives text and JSON.
#[pyfunction]
pub(crate) fn answer(
    py: Python<'_>,
    command: String,
    inputs: Vec<Input>,
    settings: Settings,
) -> PyResult<Vec<Part>> {
    let inputs: Vec<_> = inputs.into_iter().map(|input| input.0).collect();
    settings.run(py, move |options| {
        Ok(match (command.as_str(), &inputs[..]) {
            ("fit", [points]) => {
                let found = implicitize::fit(points, options)?;
                vec![Part::new(&found).with(found.equations())]
            }
            ("matrix", [input]) => {
                implicitize::matrix(input, options)?.iter().map(Part::new).collect()
            }
            ("polytope", inputs) => {
                implicitize::polytope(inputs, options)?.iter().map(Part::new).collect()
            }
            ("intersect_self", [input]) => {
                vec![Part::new(&implicitize::query::intersect_self(input, options)?)]
            }
            ("list", [input]) => vec![Part::new(&implicitize::list(input, options)?)],
            ("intersect", [first, second]) => {
                vec![Part::new(&implicitize::intersect(first, second, options)?)]
            }
            _ => {
                return Err(Error::bad_input(format!(
                    "there is no call `{command}` of {} inputs",
                    inputs.len()
                )));
            }
        })
    })
}

/// The kind of file, its bytes, and the notes.
#[pyfunction]
pub(crate) fn plot(
    py: Python<'_>,
    input: Input,
    settings: Settings,
) -> PyResult<(&'static str, Vec<u8>, Vec<String>)> {
    let picture = settings.run(py, move |options| implicitize::plot(input.0, options))?;
    Ok((
        picture.image.extension(),
        picture.bytes,
        picture.notes.iter().map(|note| spelt(note)).collect(),
    ))
}

/// The result of a task.
#[pyfunction]
pub(crate) fn perform(py: Python<'_>, task: &[u8]) -> PyResult<Vec<u8>> {
    py.detach(|| tasks::perform(task)).map_err(|error| exception(py, &error))
}

/// The exit code of the `implicitize` program with these arguments.
#[pyfunction]
pub(crate) fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| implicitize::run_program(arguments))
}
