//! What the geometric commands share: the prepared INPUT, batches of queries, and how answers are written.

mod batch;
mod report;

use clap::Args;
use implicitize_algebra::{Certainty, Rational};
use implicitize_interp::{Cloud, FitOptions, fit};
use implicitize_model::{Patch, PointReader, parse_number};
use implicitize_predicates::{Method, Object, Options};

pub(crate) use self::batch::{Points, Queries, Question, vector};
pub(crate) use self::report::{list, number, numbers, tuple};
use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Input, InputArguments, Source};

/// The flags that complete an INPUT: values for its constants, or a degree for its points.
#[derive(Args)]
pub(crate) struct Values {
    /// Give the formula's constants these values
    #[arg(long, value_name = "a=1,b=2/3", value_delimiter = ',', value_parser = assignment)]
    pub(crate) set: Vec<(String, Rational)>,
    /// For a point file, the degree of the equation to fit [default: the lowest that fits]
    #[arg(long, value_name = "D")]
    degree: Option<u32>,
}

/// The INPUT and flags of the commands that ask about points and rays.
#[derive(Args)]
pub(crate) struct Preparation {
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    values: Values,
    /// Count what is within this distance as on the object; 0 is exact [default: exact for
    /// formulas, and for patches 1e-9 of their size, or 1e-12 for rays]
    #[arg(long, value_name = "DISTANCE")]
    pub(crate) tolerance: Option<f64>,
}

/// A prepared INPUT.
pub(crate) struct Subject {
    pub(crate) object: Object,
    /// The chosen patches with their numbers in the file; none for other input.
    pub(crate) patches: Vec<(usize, Patch)>,
    /// Whether queries are answered in floating point, so that their numbers need not be read exactly.
    pub(crate) is_floating: bool,
}

fn assignment(text: &str) -> Result<(String, Rational), String> {
    let (name, value) = text.split_once('=').ok_or("expected a name and a number, as in a=1/2")?;
    Ok((name.trim().to_owned(), parse_number(value.trim()).map_err(|error| error.to_string())?))
}

impl Values {
    fn fit(
        &self,
        source: &Source,
        options: &Options,
        context: &Context,
    ) -> Result<Object, Failure> {
        let fitting = self
            .degree
            .into_iter()
            .fold(FitOptions::new().with_control(context.control()), FitOptions::with_degree);
        let fit = fit(Cloud::read(|| PointReader::new(&source.bytes[..]), false)?, &fitting)?;
        let object = Object::from_fit(&fit, options)?;
        let distance = if fit.max_distance > 0.0 {
            format!(", within {:.1e} of them", fit.max_distance)
        } else {
            String::new()
        };
        context.note(format!(
            "using an equation of degree {} fitted to the {} points{distance}",
            fit.degree, fit.points
        ));
        Ok(object)
    }

    /// The options with the constants whose names pass `is_wanted`.
    pub(crate) fn options(
        &self,
        context: &Context,
        is_wanted: impl Fn(&String) -> bool,
    ) -> Result<Options, Failure> {
        let options = Options::new().with_control(context.control());
        let wanted = self.set.iter().filter(|(name, _)| is_wanted(name));
        Ok(wanted.fold(options, |options, (name, value)| options.with_constant(name, value)))
    }
}

impl Preparation {
    pub(crate) fn prepare(
        &self,
        whole_variety: bool,
        context: &Context,
    ) -> Result<Subject, Failure> {
        let input = self.input.load(context)?;
        let options = self.values.options(context, |_| true)?.with_whole_variety(whole_variety);
        let options = self.tolerance.into_iter().fold(options, Options::with_tolerance);
        let method = context
            .method([("interpolation", Method::Interpolation), ("syzygy", Method::Syzygy)])?;
        let mut subject = Subject::new(
            input,
            &options.with_method(method.unwrap_or_default()),
            &self.values,
            context,
        )?;
        let is_surface =
            |(_, patch): &(usize, Patch)| patch.degrees().len() == 2 && patch.dimension() == 3;
        subject.is_floating = subject.patches.first().is_some_and(is_surface)
            && subject.object.tolerance() > 0.0
            && !whole_variety
            && method.is_none();
        Ok(subject)
    }
}

impl Subject {
    pub(crate) fn new(
        input: Input,
        options: &Options,
        values: &Values,
        context: &Context,
    ) -> Result<Self, Failure> {
        let (object, patches) = match input {
            Input::Formula(formula) => (Object::from_formula(&formula, options)?, Vec::new()),
            Input::Patches(patches) => {
                let bare: Vec<Patch> = patches.iter().map(|(_, patch)| patch.clone()).collect();
                if bare.iter().any(Patch::is_rounded) {
                    context.note("irrational arcs or rotations were rounded to 16 digits");
                }
                (Object::from_patches(&bare, options)?, patches)
            }
            Input::Points(source) => (
                values.fit(&source, options, context).map_err(|cause| source.blame(cause))?,
                Vec::new(),
            ),
        };
        Ok(Self { object, patches, is_floating: false })
    }

    /// The number in the file of one of the object's patches.
    pub(crate) fn number(&self, patch: usize) -> usize {
        self.patches.get(patch).map_or(0, |(number, _)| *number)
    }

    /// The `certainty` of an answer that was given within a tolerance, or else exactly.
    pub(crate) fn certainty(&self, has_tolerance: bool) -> String {
        if has_tolerance { Certainty::Approximate } else { self.object.certainty() }.to_string()
    }
}
