//! The picture of points, with their fit and their strays.

use implicitize_predicates::Object;
use itertools::Itertools;

use crate::layout::{ARC, STRAY};
use crate::subject::{add_varieties, drawing, finish};
use crate::{Error, Frame, Options, Picture, Scene};

/// Strays are shown up to this many diagonals beyond the box of the other points; further ones would make that a speck.
const STRAY_REACH: f64 = 1.0;

/// The points of each colour that are drawn at most.
const MOST_DOTS: usize = 4000;

/// Points to draw. All have one value for each name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Cloud {
    /// The names of the coordinates.
    pub names: Vec<String>,
    /// The points that were fitted.
    pub points: Vec<Vec<f64>>,
    /// The points that were ignored.
    pub strays: Vec<Vec<f64>>,
    /// How far the fitted points lie from the fit at most. A surface hides none that is this near.
    pub distance: f64,
    /// If the fit is a curve in space, a polyline along it.
    pub curve: Vec<Vec<f64>>,
    /// The caption of a drawing, in place of the equation.
    pub caption: Option<String>,
}

fn thinned(points: &[Vec<f64>]) -> Vec<Vec<f64>> {
    points.iter().step_by(points.len().div_ceil(MOST_DOTS).max(1)).cloned().collect()
}

/// The picture of points, and of the object that `fit` finds for them unless the cloud brings its curve.
///
/// Points in the plane are drawn even if `fit` fails.
pub fn points<E: From<Error> + ToString>(
    cloud: &Cloud,
    fit: impl FnOnce() -> Result<Object, E>,
    options: &Options,
) -> Result<Picture, E> {
    let (dimension, has_curve) = (cloud.names.len(), !cloud.curve.is_empty());
    let window =
        options.frame(if has_curve { 1 } else { dimension.saturating_sub(1) }, dimension)?;
    if cloud.points.is_empty() {
        fit()?;
        return Err(Error::Invisible("there are no points".into()).into());
    }
    let bulk = Frame::around(&cloud.points);
    let reach = STRAY_REACH * bulk.diagonal();
    let near = Frame(bulk.0.iter().map(|[low, high]| [low - reach, high + reach]).collect());
    let (dots, mut strays) = (thinned(&cloud.points), thinned(&cloud.strays));
    let far = strays.extract_if(.., |point| window.is_none() && !near.holds(point)).count();
    let far = (far > 0).then(|| {
        "the furthest strays are out of view; the option `window` changes that".to_owned()
    });
    if dimension == 3 && !has_curve {
        let object = fit()?;
        let equation = &object.equations(0).map_err(Error::from)?[0];
        strays.retain(|point| window.as_ref().is_none_or(|window| window.holds(point)));
        let mut scene = Scene::of_equation(equation, cloud.points.clone(), window)?;
        let dots = thinned(&scene.outline);
        scene.outline.extend(strays.iter().cloned());
        return Ok(scene
            .picture_with(&[(&dots, ARC), (&strays, STRAY)], cloud.distance, options)?
            .after(far));
    }
    let seen = |points: &[Vec<f64>]| {
        let project = |point: &Vec<f64>| {
            if has_curve { options.view.see(point)[..2].to_vec() } else { point.clone() }
        };
        points.iter().map(project).collect_vec()
    };
    let (dots, strays, curve) = (seen(&dots), seen(&strays), seen(&cloud.curve));
    let natural = Frame::around(&[&seen(&cloud.points)[..], &strays].concat());
    let mut drawing = drawing(&natural, window, &cloud.names, options);
    let [dots, strays, curve] = [dots, strays, curve]
        .map(|points| points.iter().map(|point| drawing.pixel(point)).collect());
    (drawing.dots, drawing.strays) = (dots, strays);
    let note = if has_curve {
        drawing.zero_set.push(curve);
        None
    } else {
        add_varieties(&mut drawing, fit())
    };
    drawing.caption = cloud.caption.clone().unwrap_or(drawing.caption);
    Ok(finish(&drawing, options)?.after(note).after(far))
}
