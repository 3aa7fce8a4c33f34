//! A surface prepared for a picture, and the frame that holds the part to be shown.

use implicitize_algebra::float::vector::padded;
use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Polynomial, Rational};
use implicitize_model::Patch;
use implicitize_predicates::net::Net;
use implicitize_solid::Assembly;
use itertools::Itertools;

use crate::{Error, Frame, Sweep, mesh};

/// Samples that outline a scene for the camera, in all.
const SAMPLES: usize = 20_000;

pub(crate) enum Surface {
    Patches(Vec<Net>),
    Faces(Assembly),
    /// A polynomial and its gradient, with the frame's centre as origin and its diagonal as unit.
    Equation(Polynomial<f64>, [Polynomial<f64>; 3]),
}

pub(crate) struct Scene {
    pub(crate) surface: Surface,
    pub(crate) frame: Frame,
    /// Points that the picture must show.
    pub(crate) outline: Vec<Vec<f64>>,
}

fn empty() -> Error {
    let advice = "change the option `domain` or the option `window`";
    Error::Invisible(format!("the surface has no real point in view; {advice}"))
}

impl Scene {
    fn new(surface: Surface, frame: Frame, mut outline: Vec<Vec<f64>>) -> Result<Self, Error> {
        outline.retain(|point| frame.holds(point));
        if outline.is_empty() { Err(empty()) } else { Ok(Self { surface, frame, outline }) }
    }

    pub(crate) fn of_patches(patches: &[Patch], window: Option<Frame>) -> Result<Self, Error> {
        let each = (SAMPLES / patches.len()).max(9);
        let outline =
            patches.iter().flat_map(|patch| Sweep::of_patch(patch).samples(each)).collect_vec();
        let frame = window
            .or_else(|| outline.first().map(|_| Frame::around(&outline).widened(0.2)))
            .ok_or_else(empty)?;
        let net = |patch: &Patch| {
            let points = patch.points().iter().map(|point| padded(point.iter().map(nearest_f64)));
            let degrees = [patch.degrees()[0], patch.degrees()[1]];
            Net::new(degrees, points.zip(patch.weights().iter().map(nearest_f64)))
        };
        Self::new(
            Surface::Patches(patches.iter().map(net).filter(Net::is_finite).collect()),
            frame,
            outline,
        )
    }

    pub(crate) fn of_faces(faces: &Assembly, window: Option<Frame>) -> Result<Self, Error> {
        let mut outline = faces.hull().into_iter().map(Vec::from).collect_vec();
        let frame = window.unwrap_or_else(|| Frame::around(&outline).widened(0.2));
        for point in &mut outline {
            point.iter_mut().zip(&frame.0).for_each(|(x, [low, high])| *x = x.max(*low).min(*high));
        }
        Self::new(Surface::Faces(faces.clone()), frame, outline)
    }

    pub(crate) fn of_sweep(sweep: &Sweep, window: Option<Frame>) -> Result<Self, Error> {
        let (natural, is_whole) = sweep.frame().ok_or_else(empty)?;
        let frame =
            window.unwrap_or_else(|| if is_whole { natural.widened(0.05) } else { natural });
        let patches = Some(mesh::patches(sweep, &frame))
            .filter(|patches| !patches.is_empty())
            .ok_or_else(empty)?;
        Self::of_patches(&patches, Some(frame))
    }

    /// The zero set of a polynomial in three variables, around these points.
    pub(crate) fn of_equation(
        polynomial: &Polynomial,
        points: Vec<Vec<f64>>,
        window: Option<Frame>,
    ) -> Result<Self, Error> {
        let frame = window.unwrap_or_else(|| Frame::around(&points).widened(0.02));
        let exact = |value: f64| Rational::from_f64(value).unwrap_or_default();
        let shift = |(axis, centre)| {
            Polynomial::univariate([exact(centre), exact(frame.diagonal())]).embed(3, &[axis])
        };
        let local = polynomial
            .to_rational()
            .compose(&frame.centre().into_iter().enumerate().map(shift).collect_vec())
            .normalized();
        let size = local.norm();
        let local = local.map_coefficients(|c| nearest_f64(&Rational::from((c, &size))));
        let gradient = [0, 1, 2].map(|axis| local.derivative(axis));
        Self::new(Surface::Equation(local, gradient), frame, points)
    }
}
