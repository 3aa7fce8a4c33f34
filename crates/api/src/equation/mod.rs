//! The implicit equation of a formula, or of each patch.

mod answer;
mod approximate;
mod chow;
mod exact;
mod real;

use implicitize_algebra::{Certainty, Control};
use implicitize_model::{Parameterization, Patch};

pub use self::answer::{Equation, Equations};
pub(crate) use self::approximate::floating_answer;
pub use self::chow::{chow, stream_chow};
use crate::answer::Sink;
use crate::faces;
use crate::job::Job;
use crate::model::{Model, Patches, READING};
use crate::{Answers, Error, ErrorKind, Input, Options, Result, wording};

/// The equations of the image of a formula, or of each patch: one for a hypersurface, else several.
///
/// It takes the options `offset`, `prove`, `method` and `format`, those for reading, and `approximate` with
/// `degree`, `sampling`, `basis`, `factorization` and `normals`.
pub fn equation(input: impl Into<Input>, options: &Options) -> Result<Answers<Equations>> {
    Answers::collect_with(|sink| run(input.into(), options, sink), Error::after)
}

/// [`equation`](crate::equation()), handing each answer to `sink`.
pub fn stream_equation(
    input: impl Into<Input>,
    options: &Options,
    mut sink: impl FnMut(Equations) -> Result<()>,
) -> Result<()> {
    run(input.into(), options, &mut sink)
}

fn run(input: Input, options: &Options, sink: Sink<'_, Equations>) -> Result<()> {
    let used = [
        READING,
        exact::OPTIONS,
        approximate::OPTIONS,
        &["method", "format", "approximate", "offset"],
    ];
    let job = Job::new("equation", options, &used)?;
    if let Some(faces) = faces::read(&input, &job)? {
        let pieces = |numbered, sink: Sink<'_, Equations>| {
            solve(Model::Patches(Patches { numbered, outlines: Vec::new() }), &job, sink)
        };
        return faces::equations(&faces, &job, pieces, sink);
    }
    solve(Model::read(input, &job)?, &job, sink)
}

fn solve(model: Model, job: &Job, sink: Sink<'_, Equations>) -> Result<()> {
    let options = job.options;
    if options.approximate {
        options.refuse(exact::OPTIONS, "an exact equation, not the option `approximate`")?;
        options.refuse(&["offset"], "an exact equation, not the option `approximate`")?;
        approximate::run(model, job, sink)
    } else {
        options.refuse(approximate::OPTIONS, "the option `approximate`")?;
        run_exact(model, job, sink)
    }
}

/// Rational maps go to their own solvers, which are faster, and all else to the one for real branches.
fn run_exact(model: Model, job: &Job, sink: Sink<'_, Equations>) -> Result<()> {
    if job.options.offset.is_some() || job.options.method.as_deref() == Some(real::METHOD) {
        return real::run(model, job, sink);
    }
    let maps = match model {
        Model::Formula(formula) => match real::rational(&formula) {
            Err(error) if error.kind() == ErrorKind::NoAnswer => {
                return real::run(Model::Formula(formula), job, sink);
            }
            map => Maps::One(map?),
        },
        model => Maps::of(model)?,
    };
    exact::run(maps, job, sink)
}

fn not_for_points(points: &Input) -> Error {
    points.blame(Error::bad_input(
        "these are points; use the command `fit`, or if they are the control points of a Bézier \
         curve, write its path, as in M 0 0 Q 1 2 2 0",
    ))
}

/// The rational map of a formula, or those of patches.
enum Maps {
    One(Parameterization),
    Patches(Patches),
}

impl Maps {
    fn of(model: Model) -> Result<Self> {
        match model {
            Model::Formula(formula) => Ok(Self::One(real::rational(&formula)?)),
            Model::Patches(patches) => Ok(Self::Patches(patches)),
            Model::Points(points) => Err(not_for_points(&points)),
        }
    }

    /// Delivers what `solve` finds for each.
    fn for_each(
        self,
        job: &Job,
        solve: impl Fn(&Parameterization, &Control) -> Result<Equations> + Sync,
        sink: Sink<'_, Equations>,
    ) -> Result<()> {
        match self {
            Self::One(map) => sink(solve(&map, job.control())?),
            Self::Patches(patches) => {
                let solve =
                    |_, patch: &Patch, control: &Control| solve(&patch.parameterization(), control);
                for_each_patch(&patches, job, solve, sink)
            }
        }
    }
}

fn for_each_patch(
    patches: &[(usize, Patch)],
    job: &Job,
    solve: impl Fn(usize, &Patch, &Control) -> Result<Equations> + Sync,
    sink: Sink<'_, Equations>,
) -> Result<()> {
    let solve = |number, patch: &Patch, control: &Control| {
        let mut answer = solve(number, patch, control)?;
        answer.patch = Some(number);
        if patch.is_rounded() {
            answer.certainty = Certainty::Approximate;
            answer = answer.with_note(wording::ROUNDED);
        }
        // Written here, where the patches are in parallel.
        answer.lines();
        Ok(answer)
    };
    job.for_each_patch(patches, solve, sink)
}
