//! `implicitize plot`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use implicitize_algebra::ErrorKind;
use implicitize_algebra::roots::nearest_f64;
use implicitize_model::{Formula, Interval, Patch, PointReader};
use implicitize_predicates::{Object, Options};
use itertools::Itertools;

use crate::context::Context;
use crate::failure::Failure;
use crate::files;
use crate::input::{Input, InputArguments, Source};
use crate::picture::{Camera, Drawing, Frame, Scene, Sweep, inner_size};
use crate::query::{Subject, Values};

const EXAMPLES: &str = "\
Examples:
  implicitize plot \"x = 3t/(1+t^3), y = 3t^2/(1+t^3)\" --domain 0..9 -o folium.svg
  implicitize plot \"x = (2 + cos v) cos u, y = (2 + cos v) sin u, z = sin v\" -o torus.png
  implicitize plot teapot.bpt --view -70,15 --size 1600x1200 -o teapot.png";

/// The varieties of a path are drawn up to this many segments; more would hide it.
const MOST_VARIETIES: usize = 12;

/// A longer equation is no caption.
const LONGEST_CAPTION: usize = 80;

/// The points of a cloud that are kept for framing and drawing, at most.
const MOST_POINTS: usize = 40_000;

/// Draw a curve as SVG, or a surface as a shaded PNG
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Plot {
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    values: Values,
    /// The range of each coordinate to show [default: all of the object, or its interesting part]
    #[arg(long, value_name = "-2..2,-1..1", value_delimiter = ',')]
    window: Vec<Interval>,
    /// The width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "800x600", value_parser = size)]
    size: [usize; 2],
    /// For objects in space, the viewer's azimuth and elevation in degrees; z is up
    #[arg(long, value_name = "AZIMUTH,ELEVATION", default_value = "-60,25", value_parser = view)]
    view: Camera,
}

fn size(text: &str) -> Result<[usize; 2], String> {
    let sides = text
        .split(['x', 'X', ','])
        .map(|side| side.trim().parse().ok().filter(|side| (16..=8192).contains(side)));
    match sides.collect_vec()[..] {
        [Some(side)] => Ok([side; 2]),
        [Some(width), Some(height)] => Ok([width, height]),
        _ => Err("expected a size such as 800x600, each side from 16 to 8192".into()),
    }
}

fn view(text: &str) -> Result<Camera, String> {
    let angles = text
        .split(',')
        .map(|angle| angle.trim().parse::<f64>().ok().filter(|angle| angle.is_finite()));
    match angles.collect_vec()[..] {
        [Some(azimuth), Some(elevation)] => Ok(Camera::new(azimuth, elevation)),
        _ => Err("expected two angles in degrees, such as -60,25".into()),
    }
}

fn no_picture(message: impl std::fmt::Display) -> Failure {
    Failure::new(ErrorKind::NoAnswer, message)
}

/// An evenly thinned sample of a point file, and the names of its coordinates.
fn thinned(source: &Source) -> Result<(Vec<Vec<f64>>, Vec<String>), Failure> {
    let mut reader = PointReader::new(&source.bytes[..])?;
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

impl Plot {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        context.method::<()>([])?;
        let options = self.values.options(context, |_| true)?;
        let picture = match self.input.load(context)? {
            Input::Formula(formula) => self.formula(&formula, &options, context)?,
            Input::Patches(patches) => self.patches(
                &patches.into_iter().map(|(_, patch)| patch).collect_vec(),
                &options,
                context,
            )?,
            Input::Points(source) => self.points(source, &options, context)?,
        };
        if self.output.as_os_str() == "-" {
            return context.write(|output| output.write_all(&picture));
        }
        files::save(&self.output, &picture)?;
        if context.wants_json() {
            context.print(serde_json::json!({ "output": self.output.to_string_lossy() }))?;
        }
        Ok(())
    }

    /// Checks that an object of these dimensions can be drawn into the output, and gives the chosen window.
    fn window(&self, dimension: usize, ambient: usize) -> Result<Option<Frame>, Failure> {
        let (kind, wanted) = match (dimension, ambient) {
            (1, 2 | 3) => ("curve", "svg"),
            (2, 3) => ("surface", "png"),
            _ => {
                return Err(no_picture(format!(
                    "only curves in the plane or in space and surfaces in space can be drawn, not {dimension} parameters in {ambient} coordinates"
                )));
            }
        };
        if self.output.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case(wanted))
        {
            let name = self.output.with_extension(wanted);
            return Err(Failure::bad_input(format!(
                "a {kind} is drawn as {}; try -o {}",
                wanted.to_uppercase(),
                name.display()
            )));
        }
        let (ranges, needed) =
            (self.window.iter().map(Interval::bounds).collect_vec(), dimension + 1);
        if !ranges.is_empty()
            && (ranges.len() != needed || ranges.as_flattened().iter().any(|end| end.abs() > 1e100))
        {
            return Err(Failure::bad_input(format!(
                "--window needs {needed} finite ranges for a {kind}"
            )));
        }
        Ok(Some(Frame(ranges)).filter(|frame| !frame.0.is_empty()))
    }

    fn formula(
        &self,
        formula: &Formula,
        options: &Options,
        context: &Context,
    ) -> Result<Vec<u8>, Failure> {
        let window = self.window(formula.parameters().len(), formula.coordinates().len())?;
        let value = |name: &String| {
            self.values.set.iter().find(|(set, _)| set == name).map(|(_, value)| nearest_f64(value))
        };
        let Some(constants) = formula.constants().iter().map(value).collect() else {
            return Err(implicitize_predicates::Error::UnsetConstants(
                formula.constants().to_vec(),
            )
            .into());
        };
        let charts = formula
            .parameterization()
            .ok()
            .map(|exact| exact.parameters().iter().map(|p| p.chart.clone()).collect());
        let sweep = Sweep::of_formula(formula, constants, charts);
        if formula.domain().iter().any(Option::is_none) {
            let ranges = formula
                .parameters()
                .iter()
                .zip(&sweep.ranges)
                .map(|(name, [low, high])| format!("{name} from {low:.4} to {high:.4}"));
            context.note(format!("drawing {}; --domain changes that", ranges.format(" and ")));
        }
        if formula.parameters().len() == 2 {
            return Scene::of_sweep(&sweep, window)?.png(self.view, self.size, &context.control());
        }
        let object = || Ok(Object::from_formula(formula, options)?);
        self.curves(vec![sweep], formula.coordinates(), window, object, context)
    }

    fn patches(
        &self,
        patches: &[Patch],
        options: &Options,
        context: &Context,
    ) -> Result<Vec<u8>, Failure> {
        let surfaces =
            patches.iter().filter(|patch| patch.degrees().len() == 2).cloned().collect_vec();
        let window =
            self.window(if surfaces.is_empty() { 1 } else { 2 }, patches[0].dimension())?;
        if !surfaces.is_empty() {
            if surfaces.len() < patches.len() {
                context.note("the file's curves are left out; draw one with --patch");
            }
            return Scene::of_patches(&surfaces, window)?.png(
                self.view,
                self.size,
                &context.control(),
            );
        }
        let (sweeps, object) = (patches.iter().map(Sweep::of_patch).collect(), || {
            Ok(Object::from_patches(patches, options)?)
        });
        self.curves(sweeps, patches[0].parameterization().coordinates(), window, object, context)
    }

    fn curves(
        &self,
        mut sweeps: Vec<Sweep>,
        names: &[String],
        window: Option<Frame>,
        object: impl FnOnce() -> Result<Object, Failure>,
        context: &Context,
    ) -> Result<Vec<u8>, Failure> {
        let (camera, steps) = (self.view, (2048 / sweeps.len()).max(8));
        if names.len() == 3 {
            sweeps = sweeps
                .into_iter()
                .map(|sweep| sweep.through(move |point| camera.see(point)[..2].to_vec()))
                .collect();
        }
        let natural = match &sweeps[..] {
            [only] => only.frame().map(|(frame, _)| frame),
            _ => Some(Frame::around(
                &sweeps.iter().flat_map(|sweep| sweep.samples(steps)).collect_vec(),
            )),
        };
        let natural = natural
            .filter(|frame| !frame.0.is_empty())
            .ok_or_else(|| no_picture("the curve has no real point; try another --domain"))?;
        let mut drawing = self.drawing(&natural, window, names);
        sweeps.iter().for_each(|sweep| drawing.add_arc(sweep, steps));
        if names.len() == 2 && sweeps.len() <= MOST_VARIETIES {
            add_varieties(&mut drawing, object(), context);
        }
        Ok(drawing.svg().into_bytes())
    }

    fn drawing(&self, natural: &Frame, window: Option<Frame>, names: &[String]) -> Drawing {
        let mut drawing = Drawing::new(
            window.as_ref().unwrap_or(natural),
            window.is_some(),
            inner_size(self.size),
        );
        drawing.names = names.iter().cloned().collect_array();
        drawing
    }

    fn points(
        &self,
        source: Source,
        options: &Options,
        context: &Context,
    ) -> Result<Vec<u8>, Failure> {
        let (points, names) = thinned(&source).map_err(|cause| source.blame(cause))?;
        let window = self.window(names.len().saturating_sub(1), names.len())?;
        let object = Subject::new(Input::Points(source), options, &self.values, context)
            .map(|subject| subject.object);
        if names.len() == 3 {
            return Scene::of_equation(&object?.equations(0)?[0], points, window)?.png(
                self.view,
                self.size,
                &context.control(),
            );
        } else if points.is_empty() {
            return Err(object.err().unwrap_or_else(|| no_picture("there are no points")));
        }
        let mut drawing = self.drawing(&Frame::around(&points), window, &names);
        drawing.add_dots(&points);
        add_varieties(&mut drawing, object, context);
        Ok(drawing.svg().into_bytes())
    }
}

/// Adds the implicit curves, or a note on why there are none: the picture is of use without them.
fn add_varieties(drawing: &mut Drawing, object: Result<Object, Failure>, context: &Context) {
    let added = object.and_then(|object| {
        (0..object.patches()).try_for_each(|patch| drawing.add_variety(&object, patch))?;
        let caption = format!("f = {}", object.equations(0)?[0].display(object.variables()));
        if object.patches() == 1 && caption.len() <= LONGEST_CAPTION {
            drawing.caption = caption;
        }
        Ok(())
    });
    if let Err(Failure::Error { message, .. }) = added {
        context.note(format!(
            "no implicit curve is drawn: {}",
            message.split(';').next().unwrap_or_default()
        ));
    }
}
