//! From a model to its kind and dimensions.
//!
//! Completing the squares brings a quadric to Σ λ_i u_i² / 2 = k, or to Σ λ_i u_i² / 2 + g w = 0 where a
//! direction w has a slope and no curvature. The signs of the λ_i and of k give the affine class.

use implicitize_algebra::float::Frame;
use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Polynomial, Rational};
use itertools::Itertools;

use super::model::{Model, Profile};
use super::quadric::{Family, Quadric};
use super::vector::Vector;
use super::{FittedShape, ShapeKind};
use crate::float::tolerance::SAME_DIMENSION;

/// The kind and dimensions of a polynomial of degree 1 or 2 in the plane or in space, for points in `frame` with this `mean`.
pub(in crate::fit) fn name(
    polynomial: &Polynomial<Rational>,
    frame: &Frame,
    mean: &[f64],
) -> Option<FittedShape> {
    let (dimension, scale) = (polynomial.variables(), frame.size() / 2.0);
    if !(2..=3).contains(&dimension) || !(1..=2).contains(&polynomial.degree()) {
        return None;
    }
    let (origin, unit) = (Vector::of(&frame.centre), Rational::from_f64(scale)?);
    let exact = |x: f64| Rational::from_f64(x).unwrap_or_default();
    let value = |local: Vector| {
        polynomial.evaluate(
            &(0..dimension).map(|i| exact(origin[i]) + exact(local[i]) * &unit).collect_vec(),
        )
    };
    let corners = [[-1.0, 0.0, 1.0]; 3].into_iter().multi_cartesian_product();
    let largest = corners.map(|corner| value(Vector::of(&corner)).abs()).max()?;
    let family = if polynomial.degree() == 1 { Family::Flat } else { Family::General };
    let quadric =
        Quadric::of_values(dimension, family, |local| nearest_f64(&(value(local) / &largest)))?;
    let mean = (Vector::of(mean) - origin) * scale.recip();
    Some(Model::Quadric(quadric).describe(mean, SAME_DIMENSION)?.placed(origin, scale))
}

impl Model {
    /// The dimensions, for points with this `mean`. Within `tolerance`, a quadric is named as the special one that it is near.
    pub(super) fn describe(&self, mean: Vector, tolerance: f64) -> Option<FittedShape> {
        let shape = match self {
            Self::Quadric(quadric) => quadric.describe(mean, tolerance)?,
            Self::Section(pose, conic) => {
                let flat = conic.describe(pose.local(mean), tolerance)?;
                let mut axes =
                    flat.axes.iter().map(|axis| pose.direction(Vector::of(axis))).collect_vec();
                axes.extend(axes.is_empty().then_some(pose.axes[2]));
                FittedShape::new(
                    flat.kind,
                    &pose.global(Vector::of(&flat.centre)).0,
                    &flat.radii,
                    &axes,
                )
            }
            Self::Line(pose) | Self::Revolved(pose, _) => {
                let (axis, level) = (pose.axes[2], pose.local(mean)[2]);
                let at = |kind, height: f64, radii: &[f64]| {
                    FittedShape::new(kind, &(pose.origin + axis * height).0, radii, &[axis])
                };
                match *self {
                    Self::Revolved(_, Profile::Cylinder { radius }) => {
                        at(ShapeKind::Cylinder, level, &[radius])
                    }
                    Self::Revolved(_, Profile::Torus { ring, tube }) => {
                        at(ShapeKind::Torus, 0.0, &[ring, tube])
                    }
                    Self::Revolved(_, Profile::Cone { width, sine, cosine }) => {
                        let apex = -width / sine;
                        let axes = vec![(axis * (level - apex).signum() + Vector::ZERO).0.to_vec()];
                        let angle = Some(sine.abs().atan2(cosine));
                        FittedShape { axes, angle, ..at(ShapeKind::Cone, apex, &[]) }
                    }
                    _ => at(ShapeKind::Line, level, &[]),
                }
            }
        };
        shape.centre.iter().chain(&shape.radii).all(|x| x.is_finite()).then_some(shape)
    }
}

impl Quadric {
    /// `None` if the real points are too few to be a curve in the plane or a surface in space.
    fn describe(&self, mean: Vector, tolerance: f64) -> Option<FittedShape> {
        use ShapeKind::*;
        let (in_plane, axes) = (self.dimension == 2, self.pose.axes);
        let either = |curve, surface| if in_plane { curve } else { surface };
        let shape = |kind, centre: Vector, radii: &[f64], axes: &[Vector]| {
            FittedShape::new(kind, &centre.0[..self.dimension], radii, axes)
        };
        let largest = self.curvatures[self.curvatures.longest_axis()].abs();
        let curved =
            (0..self.dimension).filter(|&i| self.curvatures[i].abs() > tolerance * largest);
        let curved = curved
            .sorted_by(|&i, &j| self.curvatures[i].abs().total_cmp(&self.curvatures[j].abs()))
            .collect_vec();
        let (mut centre, mut slope, mut level) = (self.pose.local(mean), self.slopes, -self.value);
        let mut magnitude = self.value.abs() + largest;
        for &i in &curved {
            let drop = self.slopes[i].powi(2) / (2.0 * self.curvatures[i]);
            (centre.0[i], slope.0[i]) = (-self.slopes[i] / self.curvatures[i], 0.0);
            (level, magnitude) = (level + drop, magnitude + drop.abs());
        }
        let signs = |sign: f64| curved.iter().filter(|&&i| self.curvatures[i] * sign > 0.0).count();
        let is_definite = signs(1.0).max(signs(-1.0)) == curved.len();
        let are_equal = |of: &[usize]| {
            of.iter().all(|&i| {
                (self.curvatures[i] - self.curvatures[of[0]]).abs() <= tolerance * largest
            })
        };
        if slope.length() > tolerance * (largest + self.slopes.length()) {
            let vertex =
                self.pose.global(centre + slope * ((level - slope.dot(centre)) / slope.dot(slope)));
            let radii =
                curved.iter().map(|&i| slope.length() / self.curvatures[i].abs()).collect_vec();
            let axis = self.pose.direction(slope).unit();
            let (kind, axis) = match curved.len() {
                0 if in_plane => (Line, axis.cross(Vector::AXES[2])),
                0 => (Plane, axis),
                1 => (either(Parabola, ParabolicCylinder), axis),
                _ => (if is_definite { EllipticParaboloid } else { HyperbolicParaboloid }, axis),
            };
            return Some(shape(kind, vertex, &radii, &[axis]).heading(axis));
        }
        let centre = self.pose.global(centre);
        if level.abs() <= tolerance * magnitude {
            // The axis is the one whose curvature has a sign of its own.
            let odd = *curved
                .iter()
                .find(|&&i| signs(self.curvatures[i]) == 1)
                .filter(|_| !is_definite)?;
            let others = curved.iter().copied().filter(|&i| i != odd).collect_vec();
            let ratio = (-self.curvatures[odd] / self.curvatures[others[0]]).sqrt();
            if others.len() == 1 {
                let (along, across) = (axes[odd], axes[others[0]] * ratio);
                let lines = [along + across, along - across].map(Vector::unit);
                let normals =
                    [axes[odd] * ratio + axes[others[0]], axes[odd] * ratio - axes[others[0]]]
                        .map(Vector::unit);
                let (kind, axes) = if in_plane {
                    (IntersectingLines, lines)
                } else {
                    (IntersectingPlanes, normals)
                };
                return Some(shape(kind, centre, &[], &axes));
            }
            let opening = axes[odd] * (mean - centre).dot(axes[odd]).signum() + Vector::ZERO;
            let (kind, angle) =
                if are_equal(&others) { (Cone, Some(ratio.atan())) } else { (EllipticCone, None) };
            return Some(FittedShape {
                axes: vec![opening.0.to_vec()],
                angle,
                ..shape(kind, centre, &[], &[])
            });
        }
        let radii =
            curved.iter().map(|&i| (2.0 * level / self.curvatures[i]).abs().sqrt()).collect_vec();
        let semi_axes = curved.iter().map(|&i| axes[i]).collect_vec();
        let is_round = self.family == Family::Round || (tolerance > 0.0 && are_equal(&curved));
        let kind = match (curved.len(), signs(level)) {
            (_, 0) => return None,
            (1, _) => either(ParallelLines, ParallelPlanes),
            (2, 2) if is_round && !in_plane => {
                return Some(shape(
                    Cylinder,
                    centre,
                    &radii[..1],
                    &[semi_axes[0].cross(semi_axes[1])],
                ));
            }
            (2, 2) | (3, 3) if is_round => {
                return Some(shape(either(Circle, Sphere), centre, &radii[..1], &[]));
            }
            (2, 2) => either(Ellipse, EllipticCylinder),
            (2, _) => either(Hyperbola, HyperbolicCylinder),
            (_, 3) => Ellipsoid,
            (_, 2) => HyperboloidOfOneSheet,
            _ => HyperboloidOfTwoSheets,
        };
        let shape = shape(kind, centre, &radii, &semi_axes);
        // The main axis is the longest that meets the curve.
        let main =
            curved.iter().find(|&&i| self.curvatures[i] * level > 0.0).filter(|_| curved.len() > 1);
        Some(main.into_iter().fold(shape, |shape, &i| shape.heading(axes[i])))
    }
}
