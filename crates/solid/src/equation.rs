//! The exact equation of a face's surface, once its dimensions are rounded to decimals.
//!
//! With q the offset from a point of the axis a, h = q·a and A = a·a, the squared distance from the
//! axis is |q|² - h² / A. That holds for an axis of any length, so rounding it leaves a true
//! cylinder, cone or torus.

use implicitize_algebra::{Polynomial, Rational};
use implicitize_model::{Patch, parse_number};
use implicitize_predicates::net::Net;
use itertools::Itertools;

use crate::assembly::Assembly;
use crate::bezier::unweighted;
use crate::error::Error;
use crate::face::Face;
use crate::space::{Frame, Placement, Vector, cross, dot, length, scaled, sub, unit};
use crate::surface::{Profile, Revolved, Source, Spline, Surface};

/// Numbers are rounded to this many digits of their scale; many exporters print no more.
const DIGITS: i32 = 12;

/// A patch counts as a piece of a face if the face reaches this much of it about its centre.
const CORE: f64 = 0.999;

/// The control points and weights of a quarter of the unit circle.
const QUARTER: [([i32; 2], i32); 3] = [([1, 0], 1), ([1, 1], 1), ([0, 1], 2)];

/// A face's surface in exact terms.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// The normalised equation in x, y and z of a plane, a quadric or a torus.
    Equation(Polynomial),
    /// Bézier patches whose varieties hold the face.
    Patches(Vec<Patch>),
}

type Exact = Polynomial<Rational>;

fn decimal(value: f64, scale: f64) -> Rational {
    let exponent = scale.max(value.abs()).max(1e-200).log10().floor() as i32 + 1 - DIGITS;
    let text = format!("{}e{exponent}", (value / 10f64.powi(exponent)).round());
    parse_number(&text).unwrap_or_default()
}

fn decimals(vector: Vector, scale: f64) -> [Rational; 3] {
    vector.map(|x| decimal(x, scale.max(length(vector))))
}

/// The multiple whose largest component is ±1, which keeps a diagonal exact.
fn pivoted(direction: Vector) -> Vector {
    scaled(direction, 1.0 / direction.iter().fold(0f64, |most, x| most.max(x.abs())))
}

fn constant(value: Rational) -> Exact {
    Exact::constant(3, value)
}

fn inner(a: &[Exact; 3], b: &[Exact; 3]) -> Exact {
    a.iter().zip(b).fold(Exact::zero(3), |sum, (a, b)| &sum + &(a * b))
}

fn plane(origin: Vector, normal: Vector, size: f64) -> Exact {
    let normal = decimals(pivoted(normal), 1.0);
    let height = decimal(dot(normal.each_ref().map(Rational::to_f64), origin), size);
    &inner(&[0, 1, 2].map(|k| Exact::variable(3, k)), &normal.map(constant)) - &constant(height)
}

fn revolved(Revolved { frame, profile, .. }: &Revolved, placement: &Placement, size: f64) -> Exact {
    let centre = match *profile {
        Profile::Line { radius, slope } if slope != 0.0 => frame.point([0.0, 0.0, -radius / slope]),
        _ => frame.origin,
    };
    let centre = decimals(placement.point(centre), size);
    let offset = [0, 1, 2].map(|k| &Exact::variable(3, k) - &constant(centre[k].clone()));
    let axis = decimals(pivoted(placement.frame.direction(frame.axes[2])), 1.0).map(constant);
    let (norm, reach, height) =
        (inner(&axis, &axis), inner(&offset, &offset), inner(&offset, &axis).pow(2));
    let away = &(&reach * &norm) - &height;
    let square = |length: f64| constant(decimal(length * placement.scale, 0.0)).pow(2);
    match *profile {
        Profile::Line { radius, slope: 0.0 } => &away - &(&square(radius) * &norm),
        Profile::Line { slope, .. } => &away - &height.scale(&decimal(slope * slope, 0.0)),
        Profile::Circle { major: 0.0, minor } => &reach - &square(minor),
        Profile::Circle { major, minor } => {
            let sum = &(&reach + &square(major)) - &square(minor);
            &(&sum.pow(2) * &norm) - &(&square(major) * &away).scale(&4.into())
        }
    }
}

/// A point and the normal of the plane that holds the nets to within `gap`, if one does.
fn common_plane(nets: &[&Net], gap: f64) -> Option<(Vector, Vector)> {
    let points = nets.iter().flat_map(|net| net.hull()).collect_vec();
    let origin = *points.first()?;
    let longest =
        |vectors: Vec<Vector>| vectors.into_iter().max_by(|a, b| length(*a).total_cmp(&length(*b)));
    let side = longest(points.iter().map(|&point| sub(point, origin)).collect())?;
    let normal =
        unit(longest(points.iter().map(|&point| cross(side, sub(point, origin))).collect())?);
    let is_flat = points.iter().all(|&point| dot(sub(point, origin), normal).abs() <= gap);
    (is_flat && length(normal) > 0.5).then_some((origin, normal))
}

/// An affine map with rounded entries, applied exactly, so that it keeps a patch's degree.
fn mapped(placement: Placement, size: f64) -> impl Fn([Rational; 3]) -> Vec<Rational> {
    let axes = placement.frame.axes.map(|axis| decimals(scaled(axis, placement.scale), 0.0));
    let origin = decimals(placement.frame.origin, size);
    move |point| {
        (0..3)
            .map(|k| (0..3).fold(origin[k].clone(), |sum, j| sum + &axes[j][k] * point[j].clone()))
            .collect()
    }
}

fn spline(face: &Face, spline: &Spline, placement: &Placement, size: f64) -> Result<Form, Error> {
    let reached =
        spline.cells.iter().filter(|cell| face.trim.covers(cell.ranges, CORE) != Some(false));
    let mut reached = reached.map(|cell| cell.patch).dedup().collect_vec();
    if reached.is_empty() {
        reached =
            face.cells().into_iter().map(|(cell, _)| spline.cells[cell].patch).dedup().collect();
    }
    let (own_size, nets) =
        (size / placement.scale, reached.iter().map(|&patch| &spline.nets[patch]).collect_vec());
    if let Some((origin, normal)) = common_plane(&nets, 10f64.powi(2 - DIGITS) * own_size) {
        return Ok(Form::Equation(
            plane(placement.point(origin), placement.frame.direction(normal), size).normalized(),
        ));
    }
    let controls = |net: &Net, frame: &Frame| {
        let exact =
            |(point, weight)| (decimals(frame.local(point), own_size), decimal(weight, 1.0));
        net.weighted().iter().copied().map(unweighted).map(exact).collect_vec()
    };
    let patch = |degrees: [usize; 2], controls: Vec<([Rational; 3], Rational)>, frame: &Frame| {
        let map = mapped(placement.after(&Placement { frame: *frame, scale: 1.0 }), size);
        let (points, weights) =
            controls.into_iter().map(|(point, weight)| (map(point), weight)).unzip();
        Patch::rational(&degrees, points, weights)
            .map_err(|error| Error::Invalid(error.to_string()))
    };
    let world = &Frame::WORLD;
    let patches = match &spline.source {
        Source::Nurbs | Source::Patches => {
            nets.iter().map(|net| patch(net.degrees(), controls(net, world), world)).try_collect()
        }
        Source::Extrusion(curves, vector) => {
            let step = decimals(pivoted(*vector), 1.0);
            let extruded = |net: &Net| {
                let rows = controls(net, world).into_iter().flat_map(|(point, weight)| {
                    [
                        (point.clone(), weight.clone()),
                        ([0, 1, 2].map(|k| point[k].clone() + &step[k]), weight),
                    ]
                });
                patch([net.degrees()[0], 1], rows.collect(), world)
            };
            reached.iter().map(|&index| extruded(&curves[index])).try_collect()
        }
        Source::Revolution(curves, frame) => {
            let turned = |net: &Net| {
                let rows = QUARTER.into_iter().cartesian_product(controls(net, frame));
                let rows = rows.map(|(([cos, sin], factor), ([x, y, z], weight))| {
                    ([x.clone() * cos - y.clone() * sin, x * sin + y * cos, z], weight * factor)
                });
                patch([2, net.degrees()[0]], rows.collect(), frame)
            };
            reached
                .iter()
                .map(|index| index % curves.len())
                .sorted()
                .dedup()
                .map(|index| turned(&curves[index]))
                .try_collect()
        }
        Source::Offset => Err(Error::Inapplicable(
            "the offset of a spline is only approximated, so it has no equation here".into(),
        )),
    };
    patches.map(Form::Patches)
}

impl Assembly {
    /// The surface of a patch where it is placed, with every dimension rounded to 12 digits.
    pub fn form(&self, patch: usize) -> Result<Form, Error> {
        let (instance, part, face) = self.find(patch)?;
        let (face, placement) = (&part.faces[face], &instance.placement);
        let size = part.tolerance.size * placement.scale;
        let equation = match &face.surface {
            Surface::Plane(frame) => {
                plane(placement.point(frame.origin), placement.frame.direction(frame.axes[2]), size)
            }
            Surface::Revolved(own) => revolved(own, placement, size),
            Surface::Spline(own) => return spline(face, own, placement, size),
        };
        Ok(Form::Equation(equation.normalized()))
    }
}
