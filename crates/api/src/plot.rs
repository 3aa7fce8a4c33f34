//! The picture of any input.

use implicitize_model::Interval;
use implicitize_plot::{self as plot, Picture};
use itertools::Itertools;

use crate::faces;
use crate::job::Job;
use crate::model::{Model, READING};
use crate::query::{fitted_object, object_options};
use crate::{Input, Options, Result};

/// The points of a cloud that are kept for framing and drawing, at most.
const MOST_POINTS: usize = 40_000;

/// A drawing of a curve, or a shaded view of a surface. Points are shown with their fit.
///
/// It takes the options `window`, `size`, `view`, `image`, `set` and `degree`, and those for reading.
pub fn plot(input: impl Into<Input>, options: &Options) -> Result<Picture> {
    run(input.into(), options)
}

fn run(input: Input, options: &Options) -> Result<Picture> {
    let used = ["window", "size", "view", "image", "set", "degree", "method"];
    let job = Job::new("plot", options, &[READING, &used])?;
    job.method::<()>([])?;
    let mut chosen = plot::Options::new();
    chosen.window = options.window.iter().map(Interval::bounds).collect();
    (chosen.size, chosen.view, chosen.image) = (options.size, options.view, options.image);
    (chosen.constants, chosen.control) = (options.set.clone(), job.control().clone());
    let mut picture = match faces::read(&input, &job)? {
        Some(faces) => plot::faces(&faces, &chosen)?,
        None => draw(Model::read(input, &job)?, &chosen, &job)?,
    };
    picture.notes.splice(..0, job.notes());
    Ok(picture)
}

fn draw(model: Model, chosen: &plot::Options, job: &Job) -> Result<Picture> {
    Ok(match model {
        Model::Patches(mut patches) if faces::is_trimmed(&patches) => {
            plot::faces(&faces::of_patches(&mut patches.numbered, job)?, chosen)?
        }
        Model::Formula(formula) => plot::formula(&formula, chosen)?,
        Model::Patches(patches) => {
            plot::patches(&patches.into_iter().map(|(_, patch)| patch).collect_vec(), chosen)?
        }
        Model::Points(table) => {
            let (points, names) = thinned(&table).map_err(|cause| table.blame(cause))?;
            let fit = || fitted_object(&table, &object_options(job, |_| true), job);
            plot::points(points, &names, fit, chosen)?
        }
    })
}

/// An evenly thinned sample of a table, and the names of its coordinates.
fn thinned(table: &Input) -> Result<(Vec<Vec<f64>>, Vec<String>)> {
    let mut reader = table.rows(&[])?;
    let names = reader.select_points(false)?;
    let (mut points, mut stride, mut index) = (Vec::new(), 1, 0usize);
    while let Some(row) = reader.next_row()? {
        if index.is_multiple_of(stride) {
            points.push(row.values().to_vec());
        }
        if points.len() == MOST_POINTS {
            (points, stride) = (points.into_iter().step_by(2).collect(), 2 * stride);
        }
        index += 1;
    }
    Ok((points, names))
}
