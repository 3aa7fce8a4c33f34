//! The equation of each face's surface.

use std::collections::HashSet;

use implicitize_algebra::{Certainty, ErrorKind};
use implicitize_model::Patch;
use implicitize_solid::{Assembly, Form};
use itertools::Itertools;

use crate::answer::Sink;
use crate::job::Job;
use crate::{Equation, Equations, Error, Result};

const ROUNDED: &str =
    "these are the whole surfaces of the faces, with dimensions rounded to 12 digits";

/// The exact equations of one face among many may take the work of about a dozen bicubic patches,
/// which is some seconds and megabytes.
const MOST_WORK: f64 = 2.5e7;

/// The square of the number of terms that the equation, of degree 2mn, may have.
fn work(piece: &Patch) -> f64 {
    let degree = 2.0 * piece.degrees().iter().product::<usize>() as f64;
    ((degree + 1.0) * (degree + 2.0) * (degree + 3.0) / 6.0).powi(2)
}

/// Delivers one answer for an analytic face, and for a spline what `solve` finds for its pieces.
/// Faces that have none do not hold up the others, and fail the call at the end.
pub(crate) fn equations(
    faces: &Assembly,
    job: &Job,
    solve: impl Fn(Vec<(usize, Patch)>, Sink<'_, Equations>) -> Result<()>,
    sink: Sink<'_, Equations>,
) -> Result<()> {
    job.note(ROUNDED);
    let (variables, patches) = (["x", "y", "z"].map(String::from), faces.patches());
    let (mut postponed, mut failure) = (Vec::new(), None);
    for patch in patches.clone() {
        job.control().report(
            "faces",
            (patch - patches.start) as u64,
            Some(patches.len() as u64),
        )?;
        let surface = faces.face(patch)?.surface;
        let finish = |mut answer: Equations| {
            (answer.patch, answer.certainty) = (Some(patch), Certainty::Approximate);
            answer.with("surface", surface)
        };
        match faces.form(patch) {
            Ok(Form::Equation(polynomial)) => {
                let equations = [Equation::Exact(polynomial)];
                sink(finish(Equations::new(
                    job,
                    &variables,
                    equations,
                    2,
                    Certainty::Approximate,
                    "analytic",
                )))?;
            }
            Ok(Form::Patches(pieces)) => {
                let is_free = job.options.patch.is_some() || job.options.approximate;
                if !is_free && pieces.iter().map(work).sum::<f64>() > MOST_WORK {
                    postponed.push(patch);
                    continue;
                }
                let mut seen = HashSet::new();
                let mut deliver = |answer: Equations| match seen.insert(answer.to_string()) {
                    true => sink(finish(answer).with("piece", seen.len() - 1)),
                    false => Ok(()),
                };
                solve(pieces.into_iter().map(|piece| (patch, piece)).collect(), &mut deliver)?;
            }
            Err(error) => {
                failure = failure.or(Some(Error::from(error).within(format!("patch {patch}"))))
            }
        }
    }
    if let [first, ..] = postponed[..] {
        let more = if postponed.len() > 20 { ", ..." } else { "" };
        let message = format!(
            "the exact equations of the splines on patches {}{more} are too long to give unasked; \
             use the option `patch {first}` or the option `approximate`",
            postponed.iter().take(20).format(", ")
        );
        return Err(Error::new(ErrorKind::Limit, message));
    }
    failure.map_or(Ok(()), Err)
}
