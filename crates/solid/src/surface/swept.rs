//! Extruded and revolved curves. Lines and circles in the right position give analytic surfaces;
//! the rest are exactly rational splines.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};
use std::sync::Arc;

use implicitize_predicates::boxes::Bounds;
use implicitize_predicates::net::Net;

use super::{Source, Spline};
use crate::bezier::unweighted;
use crate::brep::Surface;
use crate::curve::Curve;
use crate::error::{Error, invalid};
use crate::space::{
    Frame, PARALLEL, Vector, along, corners, cross, distance, dot, length, scaled, sub, unit,
};
use crate::tolerance::Tolerance;

/// The control points of the unit circle in four quarters; every other one has weight √½.
const CIRCLE: [[f64; 2]; 8] =
    [[1., 0.], [1., 1.], [0., 1.], [-1., 1.], [-1., 0.], [-1., -1.], [0., -1.], [1., -1.]];

/// The pieces of a curve with their breaks. One without ends is cut off well beyond `reach`.
fn pieces(
    curve: &Curve,
    range: Option<[f64; 2]>,
    reach: [f64; 2],
) -> Result<(Vec<f64>, Vec<Net>), Error> {
    if let Curve::Spline(chain) = curve {
        return Ok((chain.breaks.clone(), chain.nets.clone()));
    }
    let [a, b] = range.or(curve.range()).unwrap_or(reach);
    let (from, to) = (a.min(b), a.max(b));
    if !(to - from).is_normal() {
        return invalid("the curve that its surface sweeps has no length");
    }
    let nets = curve.nets([from, to]);
    let breaks = (0..=nets.len()).map(|k| from + (to - from) * k as f64 / nets.len() as f64);
    Ok((breaks.collect(), nets))
}

/// The least and greatest value, moved apart by a tenth.
fn spread(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let Bounds { low: [low, ..], high: [high, ..] } = Bounds::around(values.map(|t| [t; 3]));
    [low - 0.1 * (high - low), high + 0.1 * (high - low)]
}

/// The part of the surface C(u) + v `vector` that reaches across a face with these points on its edges.
pub(super) fn extrusion(
    curve: &Curve,
    range: Option<[f64; 2]>,
    vector: Vector,
    points: &[Vector],
    tolerance: Tolerance,
) -> Result<Surface, Error> {
    let is_along = |direction: Vector| length(cross(unit(direction), unit(vector))) <= PARALLEL;
    let reach = match curve {
        Curve::Line { velocity, .. } if is_along(*velocity) => {
            return invalid("its surface is a line moved along itself");
        }
        Curve::Line { origin, velocity } => {
            return Ok(Surface::Plane(Frame::new(*origin, cross(*velocity, vector), *velocity)));
        }
        Curve::Ellipse { frame, radii: [a, b] } if a == b && is_along(frame.axes[2]) => {
            return Ok(Surface::Cone { frame: *frame, radius: *a, slope: 0.0 });
        }
        Curve::Hyperbola { frame, .. } | Curve::Parabola { frame, .. } => {
            let rise = dot(vector, frame.axes[2]);
            spread(
                points
                    .iter()
                    .map(|&p| curve.parameter(along(p, vector, -frame.local(p)[2] / rise))),
            )
        }
        _ => [0.0; 2],
    };
    let (breaks, curves) = pieces(curve, range, reach)?;
    let height = |point: Vector| dot(point, vector) / dot(vector, vector);
    let [lowest, highest] = spread(curves.iter().flat_map(Net::hull).map(height));
    let [bottom, top] =
        spread(corners(&Bounds::around(points.iter().copied())).into_iter().map(height));
    let heights = [bottom - highest, top - lowest];
    if !(heights[1] - heights[0]).is_normal() {
        return invalid("no loop bounds it");
    }
    let lifted = |net: &Net, levels: &[f64]| {
        let points = net.weighted().iter().copied().map(unweighted);
        let rows = points.flat_map(|(p, w)| levels.iter().map(move |&v| (along(p, vector, v), w)));
        Net::new([net.degrees()[0], levels.len() - 1], rows)
    };
    let nets = curves.iter().map(|net| lifted(net, &heights)).collect();
    let mut spline =
        Spline::new([breaks, heights.to_vec()], nets, Source::Extrusion(curves, vector));
    spline.is_angle[0] = matches!(curve, Curve::Ellipse { .. });
    Ok(Surface::Spline(Arc::new(spline.closed_within(tolerance.closure()))))
}

/// The surface of the curve C(v) turned by u about the frame's third axis.
pub(super) fn revolution(
    curve: &Curve,
    range: Option<[f64; 2]>,
    frame: &Frame,
    points: &[Vector],
    tolerance: Tolerance,
) -> Result<Surface, Error> {
    if let Some(surface) = analytic_revolution(curve, frame, tolerance.accuracy()) {
        return Ok(surface);
    }
    let reach = match curve {
        Curve::Line { origin, velocity } => {
            let (base, rise) = (frame.local(*origin)[2], dot(*velocity, frame.axes[2]));
            spread(points.iter().map(|&point| (frame.local(point)[2] - base) / rise))
        }
        Curve::Hyperbola { frame: own, .. } | Curve::Parabola { frame: own, .. } => {
            let turned = points.iter().flat_map(|&point| {
                let [x, y, z] = frame.local(point);
                let out = unit(cross(own.axes[2], frame.axes[2]));
                [-1.0, 1.0].map(|side| along(frame.point([0.0, 0.0, z]), out, side * x.hypot(y)))
            });
            let is_on = |&p: &Vector| {
                distance(curve.point(curve.parameter(p)), p) <= tolerance.widest_gap()
            };
            let reach @ [from, to] = spread(turned.filter(is_on).map(|p| curve.parameter(p)));
            // A conic that is turned about its own axis would cover the surface twice.
            let is_coaxial = length(cross(own.axes[0], frame.axes[2])) <= PARALLEL;
            if is_coaxial { [0.0, from.abs().max(to.abs())] } else { reach }
        }
        _ => [0.0; 2],
    };
    let (breaks, curves) =
        pieces(curve, range.or_else(|| half_ellipse(curve, frame, tolerance)), reach)?;
    let turned = |quarter: usize, net: &Net| {
        let rows = (2 * quarter..=2 * quarter + 2).flat_map(|k| {
            let ([cos, sin], weight) =
                (CIRCLE[k % 8], if k % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 });
            net.weighted().iter().copied().map(unweighted).map(move |(point, w)| {
                let [x, y, z] = frame.local(point);
                (frame.point([x * cos - y * sin, x * sin + y * cos, z]), w * weight)
            })
        });
        Net::new([2, net.degrees()[0]], rows)
    };
    let nets =
        (0..4).flat_map(|quarter| curves.iter().map(move |net| turned(quarter, net))).collect();
    let quarters = (0..=4).map(|k| f64::from(k) * FRAC_PI_2).collect();
    let mut spline = Spline::new([quarters, breaks], nets, Source::Revolution(curves, *frame));
    spline.is_angle = [true, matches!(curve, Curve::Ellipse { .. })];
    Ok(Surface::Spline(Arc::new(spline.closed_within(tolerance.closure()))))
}

/// Half of an ellipse that is turned about one of its own axes: the whole would cover the surface twice.
fn half_ellipse(curve: &Curve, axis: &Frame, tolerance: Tolerance) -> Option<[f64; 2]> {
    let Curve::Ellipse { .. } = curve else { return None };
    let is_on_axis = |t: f64| {
        let [x, y, _] = axis.local(curve.point(t));
        x.hypot(y) <= tolerance.closure()
    };
    [[0.0, 2.0], [-1.0, 1.0]]
        .into_iter()
        .map(|ends| ends.map(|k| k * FRAC_PI_2))
        .find(|ends| ends.iter().all(|&t| is_on_axis(t)))
}

/// The plane, cone or torus of a line or circle that is within `gap` of a plane through the axis.
fn analytic_revolution(curve: &Curve, axis: &Frame, gap: f64) -> Option<Surface> {
    let (up, centre) = (axis.axes[2], |point: Vector| axis.point([0.0, 0.0, axis.local(point)[2]]));
    match curve {
        Curve::Line { origin, velocity } => {
            let (heading, out) = (unit(*velocity), sub(*origin, centre(*origin)));
            let (rise, across) = (dot(heading, up), cross(up, heading));
            if rise.abs() <= PARALLEL {
                return Some(Surface::Plane(Frame::new(centre(*origin), up, heading)));
            }
            let is_upright = length(across) <= PARALLEL;
            let frame =
                Frame::new(centre(*origin), up, if length(out) > gap { out } else { heading });
            let slope = if is_upright { 0.0 } else { dot(heading, frame.axes[0]) / rise };
            (is_upright || dot(out, unit(across)).abs() <= gap).then(|| Surface::Cone {
                frame,
                radius: length(out),
                slope,
            })
        }
        Curve::Ellipse { frame: own, radii: [a, b] } if a == b => {
            let (out, normal) = (sub(own.origin, centre(own.origin)), own.axes[2]);
            let out = if length(out) > gap { out } else { scaled(out, 0.0) };
            let frame = Frame::new(centre(own.origin), up, out);
            (dot(normal, up).abs() <= PARALLEL && dot(normal, out).abs() <= gap)
                .then(|| Surface::Torus { frame, major: length(out), minor: *a, is_outer: None })
        }
        _ => None,
    }
}
