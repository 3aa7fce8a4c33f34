//! Algebraic fits, from which the distances are then minimised.

use itertools::Itertools;

use super::ShapeKind;
use super::model::Model;
use super::quadric::{Family, Quadric, design, ellipticity};
use super::revolved;
use super::vector::{Pose, Vector};

/// The radius of a round shape that stands in for a flat one, over the points' spread.
pub(super) const NEARLY_FLAT: f64 = 10.0;

/// What is to be fitted.
#[derive(Clone, Copy)]
pub(super) struct Target {
    /// `None` for any conic or quadric.
    pub(super) kind: Option<ShapeKind>,
    pub(super) dimension: usize,
}

impl Target {
    pub(super) fn is_space_curve(self) -> bool {
        self.dimension == 3 && self.kind.is_some_and(ShapeKind::is_curve)
    }

    /// The least family of quadrics that holds the shape, or its plane section.
    pub(super) fn family(self) -> Family {
        match self.kind {
            Some(ShapeKind::Line | ShapeKind::Plane) => Family::Flat,
            Some(ShapeKind::Circle | ShapeKind::Sphere) => Family::Round,
            _ => Family::General,
        }
    }

    /// The number of points that determine the shape.
    pub(super) fn least_points(self) -> usize {
        match self.kind {
            Some(ShapeKind::Cylinder) => 5,
            Some(ShapeKind::Cone) => 6,
            Some(ShapeKind::Torus) => 7,
            _ => self.family().terms(if self.is_space_curve() { 2 } else { self.dimension }) - 1,
        }
    }

    /// Starts for `points` of about unit spread, and for their `normals`, which may be missing. The likeliest comes first.
    pub(super) fn starts(self, points: &[Vector], normals: &[Vector]) -> Vec<Model> {
        let pose = Pose::principal(points, self.dimension);
        match self.kind {
            Some(kind @ (ShapeKind::Cylinder | ShapeKind::Cone | ShapeKind::Torus)) => {
                revolved::starts(kind, &pose, points, normals)
            }
            Some(ShapeKind::Line) if self.dimension == 3 => {
                vec![Model::Line(Pose::along(pose.origin, pose.axes[0]))]
            }
            _ if self.is_space_curve() => {
                let flat =
                    points.iter().map(|&point| Vector::of(&pose.local(point).0[..2])).collect_vec();
                let conics = quadrics(self.family(), 2, &Pose::principal(&flat, 2), &flat);
                conics.map(|conic| Model::Section(pose, conic)).collect()
            }
            _ => {
                quadrics(self.family(), self.dimension, &pose, points).map(Model::Quadric).collect()
            }
        }
    }
}

/// Taubin's quadric of a family.
pub(super) fn taubin(family: Family, dimension: usize, points: &[Vector]) -> Option<Vec<f64>> {
    design(points, dimension, family.terms(dimension)).fit(&(0..points.len()).collect_vec())
}

/// Members of a family. The last is of the kind whatever the points are.
fn quadrics(
    family: Family,
    dimension: usize,
    pose: &Pose,
    points: &[Vector],
) -> impl Iterator<Item = Quadric> + use<> {
    let normal = pose.axes[dimension - 1];
    let affine = |constant: f64, linear: Vector| [&[constant], &linear.0[..dimension]].concat();
    let mut found = Vec::new();
    if family == Family::General {
        let (design, all) =
            (design(points, dimension, family.terms(dimension)), (0..points.len()).collect_vec());
        found.extend(
            design.fit(&all).into_iter().chain(design.constrained(&all, &ellipticity(dimension))),
        );
    }
    if family == Family::Flat {
        found.push(affine(-normal.dot(pose.origin), normal));
    } else {
        found.extend(taubin(Family::Round, dimension, points));
        let centre = pose.origin + normal * NEARLY_FLAT;
        found.push(
            [affine(centre.dot(centre) - NEARLY_FLAT.powi(2), centre * -2.0), vec![1.0]].concat(),
        );
    }
    found.into_iter().map(move |leading| Quadric::new(dimension, family, &leading))
}
