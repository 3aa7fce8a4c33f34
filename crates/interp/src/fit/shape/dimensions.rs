//! A shape's dimensions, and their standard errors.

use std::f64::consts::{FRAC_PI_2, PI};
use std::fmt;

use implicitize_algebra::float::norm;
use itertools::Itertools;

use super::ShapeKind;
use super::vector::Vector;
use crate::float::tolerance::{DERIVATIVE_STEP, SAME_DIMENSION};

/// A shape counts as at least this share of its distance from the origin, so that no more than 15 digits are printed.
const CENTRE_DIGITS: f64 = 1e-5;

/// The kind and the dimensions of a fitted shape. It prints as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FittedShape {
    /// What it is.
    pub kind: ShapeKind,
    /// The centre, a cone's apex or a parabola's vertex. Where there are many, the one nearest the points' mean.
    pub centre: Vec<f64>,
    /// The radius or the semi-axes, largest first; for a torus the ring's, then the tube's.
    pub radii: Vec<f64>,
    /// Unit vectors: one for each semi-axis; else the one axis, normal or direction. A cone's points from its apex to the points.
    pub axes: Vec<Vec<f64>>,
    /// In radians: a cone's half-angle, or in the plane the angle from x to the main axis, in [0, π).
    pub angle: Option<f64>,
    /// `None` for exact points, and where no point is left over to measure the noise or the dimensions are not determined.
    pub errors: Option<StandardErrors>,
}

/// The standard error of each dimension of a [`FittedShape`], if the points' errors are independent and alike.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StandardErrors {
    /// For each coordinate of the centre.
    pub centre: Vec<f64>,
    /// For each radius.
    pub radii: Vec<f64>,
    /// For each axis, of its direction, in radians.
    pub axes: Vec<f64>,
    /// For the angle.
    pub angle: Option<f64>,
}

impl FittedShape {
    /// The longest coordinate of each axis is made positive.
    pub(super) fn new(kind: ShapeKind, centre: &[f64], radii: &[f64], axes: &[Vector]) -> Self {
        let signed = |axis: &Vector| {
            let sign = axis[axis.longest_axis()].signum();
            axis.0[..centre.len()].iter().map(|x| sign * x + 0.0).collect()
        };
        let (radii, axes) = (radii.to_vec(), axes.iter().map(signed).collect());
        Self { kind, centre: centre.to_vec(), radii, axes, angle: None, errors: None }
    }

    /// In the plane, sets the angle to that of `direction`.
    pub(super) fn heading(self, direction: Vector) -> Self {
        let angle = direction[1].atan2(direction[0]).rem_euclid(PI);
        let angle = if angle < PI * (1.0 - SAME_DIMENSION) { angle + 0.0 } else { 0.0 };
        Self { angle: (self.centre.len() == 2).then_some(angle), ..self }
    }

    /// The dimensions where the unit of length is `scale` and the origin lies at `origin`.
    pub(super) fn placed(mut self, origin: Vector, scale: f64) -> Self {
        self.centre.iter_mut().zip(origin.0).for_each(|(x, origin)| *x = origin + scale * *x);
        let errors = self.errors.iter_mut().flat_map(|e| e.centre.iter_mut().chain(&mut e.radii));
        self.radii.iter_mut().chain(errors).for_each(|length| *length *= scale);
        self
    }

    /// Carries independent `deviations` of the unknowns, times `noise`, over to the dimensions that `after` a step gives.
    pub(super) fn errors(
        &self,
        deviations: &[Vec<f64>],
        noise: f64,
        after: impl Fn(&[f64]) -> Option<Self>,
    ) -> Option<StandardErrors> {
        let mut errors = StandardErrors {
            centre: vec![0.0; self.centre.len()],
            radii: vec![0.0; self.radii.len()],
            axes: vec![0.0; self.axes.len()],
            angle: self.angle.map(|_| 0.0),
        };
        for deviation in deviations {
            let share = DERIVATIVE_STEP / norm(deviation);
            let other = after(&deviation.iter().map(|x| x * share).collect_vec())?;
            if other.kind != self.kind {
                return None;
            }
            let add = |error: &mut f64, change: f64| *error = error.hypot(change * noise / share);
            let lengths =
                self.centre.iter().chain(&self.radii).zip(other.centre.iter().chain(&other.radii));
            errors
                .centre
                .iter_mut()
                .chain(&mut errors.radii)
                .zip(lengths)
                .for_each(|(e, (a, b))| add(e, a - b));
            for (error, (a, b)) in errors.axes.iter_mut().zip(self.axes.iter().zip(&other.axes)) {
                add(error, Vector::of(a).cross(Vector::of(b)).length());
            }
            if let (Some(error), Some(a), Some(b)) = (&mut errors.angle, self.angle, other.angle) {
                add(error, (a - b).sin());
            }
        }
        // No two axes are further apart than a right angle.
        errors
            .axes
            .iter_mut()
            .chain(&mut errors.angle)
            .for_each(|error| *error = error.min(FRAC_PI_2));
        Some(errors)
    }
}

/// A number to the second digit of its error, and to no finer than the tenth digit of `size`.
fn rounded(value: f64, error: f64, size: f64) -> String {
    let place = (error.log10().floor() - 1.0).max(size.log10().floor() - 9.0).max(-310.0);
    if !(-16.0..=9.0).contains(&place) {
        let digits = (value.abs().log10().floor() - place).clamp(0.0, 16.0) as usize;
        let short: f64 = format!("{value:.digits$e}").parse().unwrap_or(value);
        return if value.abs().log10() < place { "0".into() } else { format!("{short:e}") };
    }
    let text = format!("{value:.*}", (-place).max(0.0) as usize);
    let text =
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0".into() } else { text.into() }
}

/// A number or a point, with its errors unless they are beyond the last digit.
fn measured(values: &[f64], errors: Option<&[f64]>, size: f64) -> String {
    let error = |i: usize| errors.map_or(0.0, |errors| errors[i.min(errors.len() - 1)]);
    let list = |values: &[f64]| {
        let texts = values.iter().enumerate().map(|(i, &x)| rounded(x, error(i), size)).join(", ");
        if values.len() == 1 { texts } else { format!("({texts})") }
    };
    match errors.map(list).filter(|text| text.contains(|c: char| ('1'..='9').contains(&c))) {
        Some(errors) => format!("{} ± {errors}", list(values)),
        None => list(values),
    }
}

impl fmt::Display for FittedShape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use ShapeKind::*;
        let errors = self.errors.as_ref();
        let size = if self.radii.is_empty() { norm(&self.centre) } else { norm(&self.radii) };
        let size = size.max(CENTRE_DIGITS * norm(&self.centre));
        let (place, radii, axis) = match self.kind {
            Line => ("through", "", "direction"),
            Plane => ("through", "", "normal"),
            ParallelLines | ParallelPlanes => ("middle", "half-distance", "normal"),
            Circle | Sphere => ("centre", "radius", "normal"),
            Cylinder => ("axis through", "radius", "direction"),
            Cone | EllipticCone => ("apex", "", "axis"),
            Torus => ("centre", "ring and tube radii", "axis"),
            Parabola | ParabolicCylinder => ("vertex", "radius of curvature", "axis"),
            EllipticParaboloid | HyperbolicParaboloid => ("vertex", "radii of curvature", "axis"),
            _ => ("centre", "semi-axes", "axes"),
        };
        let centre = measured(&self.centre, errors.map(|errors| &errors.centre[..]), size);
        write!(f, "{}: {place} {centre}", self.kind)?;
        let radius = |(i, &radius): (usize, &f64)| {
            measured(&[radius], errors.map(|e| &e.radii[i..=i]), size)
        };
        if !self.radii.is_empty() {
            write!(f, ", {radii} {}", self.radii.iter().enumerate().map(radius).join(" and "))?;
        }
        let direction =
            |(i, axis): (usize, &Vec<f64>)| measured(axis, errors.map(|e| &e.axes[i..=i]), 1.0);
        // In the plane, the angle says the same.
        if !self.axes.is_empty() && (self.centre.len() > 2 || self.angle.is_none()) {
            write!(f, ", {axis} {}", self.axes.iter().enumerate().map(direction).join(" and "))?;
        }
        if let Some(angle) = self.angle {
            let error = errors.and_then(|errors| errors.angle).map(|error| [error.to_degrees()]);
            let degrees = measured(&[angle.to_degrees()], error.as_ref().map(|e| &e[..]), 90.0);
            write!(
                f,
                ", {} {degrees} degrees",
                if self.kind == Cone { "half-angle" } else { "angle" }
            )?;
        }
        Ok(())
    }
}
