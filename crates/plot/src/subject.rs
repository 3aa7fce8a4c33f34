//! The picture of each kind of object.

use implicitize_algebra::roots::nearest_f64;
use implicitize_model::{Formula, Patch};
use implicitize_predicates::Object;
use implicitize_predicates::algebraic::{Locus, with_real_domain};
use itertools::Itertools;

use crate::layout::inner_size;
use crate::survey::survey;
use crate::{Drawing, Error, Frame, Image, Options, Picture, Scene, Sweep};

/// The varieties of a path are drawn up to this many segments; more would hide it.
const MOST_VARIETIES: usize = 12;

/// A longer equation is no caption.
const LONGEST_CAPTION: usize = 80;

/// The first steps along all arcs together, and along each: enough to find every turn, which is then refined.
const STEPS: usize = 2048;
const FEWEST_STEPS: usize = 8;

/// The picture of a formula of any real functions, over its domain or one chosen for it.
pub fn formula(formula: &Formula, options: &Options) -> Result<Picture, Error> {
    if formula.has_conditions() {
        return tied(formula, options);
    }
    let window = options.frame(formula.parameters().len(), formula.coordinates().len())?;
    let value = |name: &String| {
        options.constants.iter().find(|(set, _)| set == name).map(|(_, value)| nearest_f64(value))
    };
    let Some(constants) = formula.constants().iter().map(value).collect() else {
        let names = formula.constants().to_vec();
        return Err(implicitize_predicates::Error::UnsetConstants(names).into());
    };
    let exact = formula.parameterization().ok();
    let charts = exact.map(|exact| exact.parameters().iter().map(|p| p.chart.clone()).collect());
    let sweep = Sweep::of_formula(formula, constants, charts);
    if formula.domain().iter().any(Option::is_none)
        && sweep.frame().is_none()
        && let Some(real) = with_real_domain(&with_values(formula, options), &options.control)
        && real.domain().iter().all(Option::is_some)
    {
        return self::formula(&formula.clone().with_ranges(real.domain().to_vec()), options);
    }
    let note = formula.domain().iter().any(Option::is_none).then(|| {
        let ranges = (formula.parameters().iter().zip(&sweep.ranges))
            .map(|(name, [low, high])| format!("{name} from {low:.4} to {high:.4}"));
        format!("drawing {}; the option `domain` changes that", ranges.format(" and "))
    });
    let picture = if formula.parameters().len() == 2 {
        Scene::of_sweep(&sweep, window)?.picture(options)
    } else {
        let object = || variety(formula, options);
        curves(vec![sweep], formula.coordinates(), window, object, options)
    };
    Ok(picture?.after(note))
}

fn variety(formula: &Formula, options: &Options) -> Result<Object, implicitize_predicates::Error> {
    Object::from_formula(formula, &options.of_object().with_whole_variety(true))
}

fn with_values(formula: &Formula, options: &Options) -> Formula {
    let set = |formula: Formula, (name, value): &(String, _)| {
        formula.clone().with_value(name, value).unwrap_or(formula)
    };
    options.constants.iter().fold(formula.clone(), set)
}

/// The picture of a curve whose parameters are tied by conditions.
fn tied(formula: &Formula, options: &Options) -> Result<Picture, Error> {
    let window = options.frame(1, formula.coordinates().len())?;
    let numeric = with_values(formula, options);
    if !numeric.constants().is_empty() {
        return Err(
            implicitize_predicates::Error::UnsetConstants(numeric.constants().to_vec()).into()
        );
    }
    let lines = Locus::new(&numeric, &options.control).and_then(|locus| locus.polylines());
    let lines = lines.map_err(implicitize_predicates::Error::from)?;
    if lines.is_empty() {
        return Err(Error::Invisible(
            "the curve has no real point; change the option `domain`".into(),
        ));
    }
    let window = window.or_else(|| {
        Some(Frame::of_samples(&lines.concat(), &[])).filter(|frame| !frame.1).map(|frame| frame.0)
    });
    let sweeps = lines.into_iter().map(Sweep::of_points).collect();
    curves(sweeps, formula.coordinates(), window, || variety(formula, options), options)
}

/// The picture of Bézier curves, or of the surfaces among the patches if there are any.
pub fn patches(patches: &[Patch], options: &Options) -> Result<Picture, Error> {
    let first = patches.first().ok_or_else(|| Error::Invisible("there are no patches".into()))?;
    let surfaces = patches.iter().filter(|patch| patch.degrees().len() == 2).cloned().collect_vec();
    let window = options.frame(if surfaces.is_empty() { 1 } else { 2 }, first.dimension())?;
    if !surfaces.is_empty() {
        let note = (surfaces.len() < patches.len())
            .then(|| "the file's curves are left out; draw one with the option `patch`".to_owned());
        return Ok(Scene::of_patches(&surfaces, window)?.picture(options)?.after(note));
    }
    let sweeps = patches.iter().map(Sweep::of_patch).collect();
    let object = || Object::from_patches(patches, &options.of_object());
    curves(sweeps, first.parameterization().coordinates(), window, object, options)
}

/// The picture of an object that is one equation, in the plane or in space.
pub fn equation(object: Object, options: &Options) -> Result<Picture, Error> {
    let names = object.variables().to_vec();
    if object.equations(0)?.len() > 1 {
        return Err(Error::Invisible(
            "several equations are not drawn; give the curve by parameters".into(),
        ));
    }
    // This refuses constants without values, as every ray would.
    object.ray(&vec![0.0; names.len()], &vec![1.0; names.len()])?;
    let window = options.frame(names.len() - 1, names.len())?;
    let (points, frame) = survey(&object, window.clone())?;
    if names.len() == 3 {
        return Scene::of_equation(&object.equations(0)?[0], points, Some(frame))?.picture(options);
    }
    let mut drawing = drawing(&frame, window, &names, options);
    let note = add_varieties(&mut drawing, Ok::<_, Error>(object));
    let unseen = points
        .is_empty()
        .then(|| "no arc of the curve was found; try the option `window`".to_owned());
    Ok(finish(&drawing, options)?.after(note.or(unseen)))
}

fn curves(
    mut sweeps: Vec<Sweep>,
    names: &[String],
    window: Option<Frame>,
    object: impl FnOnce() -> Result<Object, implicitize_predicates::Error>,
    options: &Options,
) -> Result<Picture, Error> {
    let (camera, steps) = (options.view, (STEPS / sweeps.len()).max(FEWEST_STEPS));
    if names.len() == 3 {
        let project = move |point: &[f64]| camera.see(point)[..2].to_vec();
        sweeps = sweeps.into_iter().map(|sweep| sweep.through(project)).collect();
    }
    let natural = match &sweeps[..] {
        [only] => only.frame().map(|(frame, _)| frame),
        _ => Some(Frame::around(&sweeps.iter().flat_map(|s| s.samples(steps)).collect_vec())),
    };
    let natural = natural.filter(|frame| !frame.0.is_empty()).ok_or_else(|| {
        Error::Invisible("the curve has no real point; change the option `domain`".into())
    })?;
    let mut drawing = drawing(&natural, window, names, options);
    sweeps.iter().for_each(|sweep| drawing.add_arc(sweep, steps));
    let has_varieties = names.len() == 2 && sweeps.len() <= MOST_VARIETIES;
    let note = has_varieties.then(|| add_varieties(&mut drawing, object())).flatten();
    Ok(finish(&drawing, options)?.after(note))
}

pub(crate) fn drawing(
    natural: &Frame,
    window: Option<Frame>,
    names: &[String],
    options: &Options,
) -> Drawing {
    let size = inner_size(options.size.0);
    let mut drawing = Drawing::new(window.as_ref().unwrap_or(natural), window.is_some(), size);
    drawing.names = names.iter().cloned().collect_array();
    drawing
}

pub(crate) fn finish(drawing: &Drawing, options: &Options) -> Result<Picture, Error> {
    match options.image {
        Some(Image::Png) => drawing.page().png(),
        _ => Ok(Picture::svg(drawing.page().svg())),
    }
}

/// Adds the implicit curves, or gives a note on why there are none: the picture is of use without them.
pub(crate) fn add_varieties(
    drawing: &mut Drawing,
    object: Result<Object, impl ToString>,
) -> Option<String> {
    let mut add = |object: Object| -> Result<(), Error> {
        (0..object.patches()).try_for_each(|patch| drawing.add_variety(&object, patch))?;
        let caption = format!("f = {}", object.equations(0)?[0].display(object.variables()));
        if object.patches() == 1 && caption.len() <= LONGEST_CAPTION {
            drawing.caption = caption;
        }
        Ok(())
    };
    let message = match object {
        Ok(object) => add(object).err()?.to_string(),
        Err(error) => error.to_string(),
    };
    Some(format!("no implicit curve is drawn: {}", message.split(';').next().unwrap_or_default()))
}
