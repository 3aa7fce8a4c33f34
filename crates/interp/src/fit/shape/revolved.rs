//! Starts for cylinders, cones and tori: guesses at the axis, each with the profile that fits best about it.
//!
//! Every normal line (n, p × n) of a surface of revolution meets the axis (a, m): a · (p × n) + m · n = 0
//! (Pottmann and Randrup). Where normals are not given, those of an algebraic fit serve. Noise ruins these
//! on a small patch, so the patch's principal curvatures give further guesses, and so does a grid of directions.

use std::f64::consts::PI;

use implicitize_algebra::float::Matrix;
use itertools::Itertools;

use super::ShapeKind;
use super::model::{Model, Profile};
use super::quadric::{CYCLIDE, Family, Quadric, TERMS, design};
use super::starts::{NEARLY_FLAT, taubin};
use super::vector::{Pose, Vector, eigen};
use crate::fit::design::least_modes;
use crate::fit::marquardt::Normal;
use crate::float::tolerance::LEAST_DAMPING;

/// Directions on a hemisphere, about 18 degrees apart; the points that rank them; and how many are kept.
const DIRECTIONS: usize = 64;
const RANKING_POINTS: usize = 48;
const KEPT_DIRECTIONS: usize = 4;
/// The places around its tube at which a patch of a torus is supposed to lie.
const TUBE_PLACES: [f64; 5] = [-1.1, -0.55, 0.0, 0.55, 1.1];

pub(super) fn starts(
    kind: ShapeKind,
    pose: &Pose,
    points: &[Vector],
    given: &[Vector],
) -> Vec<Model> {
    let all = (0..points.len()).collect_vec();
    let (mut fields, mut directions, mut axes) = (Vec::new(), pose.axes.to_vec(), Vec::new());
    fields.extend((!given.is_empty()).then(|| given.to_vec()));
    for &terms in if kind == ShapeKind::Torus { &[CYCLIDE, TERMS][..] } else { &[TERMS] } {
        let design = design(points, 3, terms);
        let Some(found) = design.fit(&all) else { continue };
        let normal = |&k: &usize| Vector::of(&design.gradient(&found, k).collect_vec()).unit();
        fields.push(all.iter().map(normal).collect());
        if kind != ShapeKind::Torus {
            directions.extend(Quadric::new(3, Family::General, &found).pose.axes);
        }
    }
    for normals in &fields {
        axes.extend(met_by_normals(points, normals));
        if kind != ShapeKind::Torus {
            directions.push(eigen(3, |i, j| normals.iter().map(|n| n[i] * n[j]).sum()).1[0]);
        }
    }
    axes.extend(directions.iter().filter_map(|&direction| centred(kind, direction, points)));
    let few = &points[..points.len().min(RANKING_POINTS)];
    let grid = (0..DIRECTIONS).filter_map(|k| {
        // Fibonacci's spiral.
        let (height, turn) =
            ((k as f64 + 0.5) / DIRECTIONS as f64, k as f64 * PI * (3.0 - 5f64.sqrt()));
        let across = (1.0 - height * height).sqrt();
        let direction = pose.direction(Vector([across * turn.cos(), across * turn.sin(), height]));
        let model = about(kind, centred(kind, direction, few)?, few)?;
        Some((few.iter().map(|&point| model.distance(point).powi(2)).sum::<f64>(), model))
    });
    let grid =
        grid.k_smallest_by(KEPT_DIRECTIONS, |a, b| a.0.total_cmp(&b.0)).map(|(_, model)| model);
    let fitted = axes.into_iter().filter_map(|axis| about(kind, axis, points));
    fitted.chain(grid).chain(osculating(kind, pose, points)).collect()
}

/// The unknowns of a linear problem, from each row and its target.
fn regress(unknowns: usize, rows: impl Iterator<Item = ([f64; 6], f64)>) -> Option<Vec<f64>> {
    let mut sums = Normal::new(unknowns);
    rows.for_each(|(row, target)| sums.add(-target, &row));
    Some(sums.step(LEAST_DAMPING)?.0)
}

/// The two lines that the normal lines come nearest to meeting.
fn met_by_normals(points: &[Vector], normals: &[Vector]) -> impl Iterator<Item = Pose> + use<> {
    let mut sums = Normal::new(6);
    points
        .iter()
        .zip(normals)
        .for_each(|(p, n)| sums.add(0.0, [p.cross(*n).0, n.0].as_flattened()));
    let unit_direction = Matrix::from_fn(6, 6, |i, j| f64::from(i == j && i < 3));
    least_modes(sums.gram(), &unit_direction).into_iter().flatten().take(2).map(|line| {
        let (direction, moment) = (Vector::of(&line), Vector::of(&line[3..]));
        Pose::along(direction.cross(moment) * direction.dot(direction).recip(), direction)
    })
}

/// The axis with this direction about which ρ² is nearest to a constant, or for a cone to a quadratic in h.
fn centred(kind: ShapeKind, direction: Vector, points: &[Vector]) -> Option<Pose> {
    let pose = Pose::along(Vector::ZERO, direction);
    let row = |Vector([x, y, h]): Vector| ([2.0 * x, 2.0 * y, 1.0, h, h * h, 0.0], x * x + y * y);
    let unknowns = if kind == ShapeKind::Cylinder { 3 } else { 5 };
    let found = regress(unknowns, points.iter().map(|&point| row(pose.local(point))))?;
    Some(Pose { origin: pose.global(Vector::of(&found[..2])), ..pose })
}

/// The surface about an axis whose profile fits the points.
fn about(kind: ShapeKind, pose: Pose, points: &[Vector]) -> Option<Model> {
    let meridian = points.iter().map(|&point| {
        let Vector([x, y, h]) = pose.local(point);
        Vector([(x * x + y * y).sqrt(), h, 0.0])
    });
    let meridian = meridian.collect_vec();
    let mean = Vector::mean(meridian.iter().copied());
    let (height, profile) = match kind {
        ShapeKind::Cylinder => (mean[1], Profile::Cylinder { radius: mean[0] }),
        ShapeKind::Cone => {
            let generator = Pose::principal(&meridian, 2).axes[0];
            let angle = (generator[0] / generator[1]).atan();
            (mean[1], Profile::cone(mean[0] * angle.cos(), angle))
        }
        _ => {
            let centred = meridian.iter().map(|&point| point - mean).collect_vec();
            let [constant, a, b, square] = taubin(Family::Round, 2, &centred)?[..] else {
                return None;
            };
            let centre = Vector([a, b, 0.0]) * (-0.5 / square);
            let tube = (centre.dot(centre) - constant / square).sqrt();
            (mean[1] + centre[1], Profile::Torus { ring: (mean[0] + centre[0]).abs(), tube })
        }
    };
    Some(Model::Revolved(Pose { origin: pose.origin + pose.axes[2] * height, ..pose }, profile))
}

/// Surfaces with the principal curvatures of a quadratic height over the points' plane. There is always one.
fn osculating(kind: ShapeKind, pose: &Pose, points: &[Vector]) -> Vec<Model> {
    let row = |Vector([x, y, h]): Vector| ([1.0, x, y, x * x / 2.0, x * y, y * y / 2.0], h);
    let height =
        regress(6, points.iter().map(|&point| row(pose.local(point)))).unwrap_or(vec![0.0; 6]);
    let (curvatures, directions) = eigen(2, |i, j| height[3 + i + j]);
    let (point, normal) = (pose.origin + pose.axes[2] * height[0], pose.axes[2]);
    let radius = |i: usize| curvatures[i].recip().clamp(-NEARLY_FLAT.powi(2), NEARLY_FLAT.powi(2));
    let mut models = Vec::new();
    for (bent, other) in [(0, 1), (1, 0)] {
        // The parallels bend along one principal direction, about an axis through that centre of curvature.
        let (centre, meridian) = (point + normal * radius(bent), pose.direction(directions[other]));
        let (upright, width) = (Pose::along(centre, meridian), radius(bent).abs());
        match kind {
            ShapeKind::Cylinder => {
                models.push(Model::Revolved(upright, Profile::Cylinder { radius: width }))
            }
            ShapeKind::Cone => models.extend([-1.0, 1.0].map(|side: f64| {
                let angle = side / NEARLY_FLAT;
                let tilted =
                    meridian * angle.cos() + normal * (angle.sin() * radius(bent).signum());
                Model::Revolved(Pose::along(centre, tilted), Profile::cone(width, angle))
            })),
            _ => models.extend(TUBE_PLACES.map(|angle| {
                let axis = meridian * angle.cos() + normal * angle.sin();
                let spine = point + normal * radius(other);
                let middle = centre + axis * axis.dot(spine - centre);
                let profile =
                    Profile::Torus { ring: (spine - middle).length(), tube: radius(other).abs() };
                Model::Revolved(Pose::along(middle, axis), profile)
            })),
        }
    }
    models
}
