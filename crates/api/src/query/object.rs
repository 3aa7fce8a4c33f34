//! Preparing any input for queries.

use std::sync::Arc;

use implicitize_algebra::Control;
use implicitize_model::Patch;
use implicitize_predicates::{self as predicates, Method};
use implicitize_solid::Assembly;

use super::geometry::Geometry;
use crate::faces;
use crate::implicit::{Implicit, Subject};
use crate::job::Job;
use crate::model::{Model, READING, Reading};
use crate::{Input, Options, Result, fit, wording};

/// A curve, surface or point cloud, ready for queries from any number of threads. Clones share it.
///
/// In its answers a preimage's `patch` counts the object's own patches; [`number`](Self::number)
/// gives the number in the file, which the text and JSON show.
#[derive(Clone, Debug)]
pub struct Object(pub(super) Arc<Prepared>);

#[derive(Debug)]
pub(super) struct Prepared {
    pub(super) geometry: Geometry,
    /// The chosen patches with their numbers in the file; none for other input.
    pub(super) patches: Vec<(usize, Patch)>,
    pub(super) notes: Vec<String>,
    pub(super) control: Control,
    /// For an equation in x and y, the cylinder that it is in space.
    cylinder: Option<Object>,
}

/// The options of `job` for an object, with the constants whose names pass `is_wanted`.
pub(crate) fn object_options(
    job: &Job,
    is_wanted: impl Fn(&String) -> bool,
) -> predicates::Options {
    let options = predicates::Options::new().with_control(job.control().clone());
    let wanted = job.options.set.iter().filter(|(name, _)| is_wanted(name));
    wanted.fold(options, |options, (name, value)| options.with_constant(name, value))
}

/// The object that a table of points stands for.
pub(crate) fn fitted_object(
    points: &Input,
    options: &predicates::Options,
    job: &Job,
) -> Result<predicates::Object> {
    let fit = fit::find(points, false, job)?;
    let object =
        predicates::Object::from_fit(&fit, options).map_err(|error| points.blame(error))?;
    let distance = if fit.max_distance > 0.0 {
        format!(", within {:.1e} of them", fit.max_distance)
    } else {
        String::new()
    };
    job.note_all(&fit.notes);
    job.note(format!(
        "using an equation of degree {} fitted to the {} points{distance}",
        fit.degree, fit.points
    ));
    Ok(object)
}

impl Object {
    /// Reads the input. Equations are computed by the first query that needs them, and kept.
    ///
    /// It takes the options `set`, `tolerance`, `variety`, `method`, `fill_rule`, for points `degree`, and those for reading.
    pub fn new(input: impl Into<Input>, options: &Options) -> Result<Self> {
        Self::read_with("member", &["fill_rule"], input.into(), options)
    }

    pub(super) fn read(command: &str, input: Input, options: &Options) -> Result<Self> {
        Self::read_with(command, &[], input, options)
    }

    /// `own` names the options that this command takes beyond those of every query.
    pub(super) fn read_with(
        command: &str,
        own: &[&str],
        input: Input,
        options: &Options,
    ) -> Result<Self> {
        let used = ["set", "degree", "tolerance", "variety", "method"];
        let job = Job::new(command, options, &[READING, &used, own])?;
        if let Some(faces) = faces::read(&input, &job)? {
            options.refuse(&["degree"], "points")?;
            job.method::<()>([])?;
            return Self::of_faces(faces, None, Vec::new(), &job);
        }
        let subject = Subject::read(input, Reading::of(options), &job)?;
        let method =
            job.method([("interpolation", Method::Interpolation), ("syzygy", Method::Syzygy)])?;
        let chosen = object_options(&job, |name| !subject.sets(name))
            .with_whole_variety(options.variety)
            .with_method(method.unwrap_or_default());
        let chosen =
            options.tolerance.into_iter().fold(chosen, predicates::Options::with_tolerance);
        let chosen =
            options.fill_rule.into_iter().fold(chosen, predicates::Options::with_fill_rule);
        let model = match subject {
            Subject::Equations(implicit) => return Self::of_equations(&implicit, &chosen, &job),
            Subject::Model(model) => model,
        };
        match model {
            Model::Patches(mut patches)
                if faces::is_trimmed(&patches) && !options.variety && method.is_none() =>
            {
                let faces = faces::of_patches(&mut patches.numbered, &job)?;
                let bare: Vec<Patch> = patches.iter().map(|(_, patch)| patch.clone()).collect();
                let whole = predicates::Object::from_patches(&bare, &chosen)?;
                Self::of_faces(faces, Some(whole), patches.numbered, &job)
            }
            model => Self::of_model(model, &chosen, &job),
        }
    }

    fn of_faces(
        faces: Assembly,
        whole: Option<predicates::Object>,
        patches: Vec<(usize, Patch)>,
        job: &Job,
    ) -> Result<Self> {
        let faces = job.options.tolerance.into_iter().try_fold(faces, Assembly::with_tolerance)?;
        Ok(Self::prepared(Geometry::Faces(Box::new(faces), whole), patches, job))
    }

    fn prepared(geometry: Geometry, patches: Vec<(usize, Patch)>, job: &Job) -> Self {
        let (notes, control) = (job.notes(), job.control().clone());
        Self(Arc::new(Prepared { geometry, patches, notes, control, cylinder: None }))
    }

    pub(super) fn of_geometry(geometry: predicates::Object, job: &Job) -> Self {
        Self::prepared(Geometry::Whole(geometry), Vec::new(), job)
    }

    pub(super) fn of_equations(
        implicit: &Implicit,
        options: &predicates::Options,
        job: &Job,
    ) -> Result<Self> {
        let least = implicit.object(2, options, job)?;
        let cylinder = (least.variables().len() == 2).then(|| implicit.object(3, options, job));
        let cylinder = cylinder.transpose()?.filter(|object| object.variables().len() == 3);
        let cylinder = cylinder.map(|object| Self::of_geometry(object, job));
        let (geometry, notes, control) =
            (Geometry::Whole(least), job.notes(), job.control().clone());
        Ok(Self(Arc::new(Prepared { geometry, patches: Vec::new(), notes, control, cylinder })))
    }

    /// The object for points with this many coordinates. It is another only for an equation in x
    /// and y, which in space is a cylinder.
    pub fn in_dimension(&self, dimension: usize) -> &Self {
        self.0.cylinder.as_ref().filter(|_| dimension == 3).unwrap_or(self)
    }

    pub(super) fn of_model(model: Model, options: &predicates::Options, job: &Job) -> Result<Self> {
        let (geometry, patches) = match model {
            Model::Formula(formula) => {
                (predicates::Object::from_formula(&formula, options)?, Vec::new())
            }
            Model::Patches(patches) => {
                let bare: Vec<Patch> = patches.iter().map(|(_, patch)| patch.clone()).collect();
                if bare.iter().any(Patch::is_rounded) {
                    job.note(wording::ROUNDED);
                } else if faces::is_trimmed(&patches) {
                    job.note("trimming curves are ignored here");
                }
                let options = options.clone().with_outlines(patches.outlines);
                (predicates::Object::from_patches(&bare, &options)?, patches.numbered)
            }
            Model::Points(points) => (fitted_object(&points, options, job)?, Vec::new()),
        };
        Ok(Self::prepared(Geometry::Whole(geometry), patches, job))
    }

    /// The names of a point's coordinates, followed by those of the constants that have no value.
    pub fn variables(&self) -> &[String] {
        self.0.geometry.variables()
    }

    /// The names of the parameters; none for points or an equation.
    pub fn parameters(&self) -> &[String] {
        self.0.geometry.parameters()
    }

    /// How the input was read, one sentence each.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// The number in the file of one of the object's patches.
    pub fn number(&self, patch: usize) -> usize {
        self.0.patches.get(patch).map_or(patch, |(number, _)| *number)
    }

    pub(super) fn geometry(&self) -> &Geometry {
        &self.0.geometry
    }

    pub(super) fn has_patches(&self) -> bool {
        !self.0.patches.is_empty() || matches!(self.0.geometry, Geometry::Faces(..))
    }
}
