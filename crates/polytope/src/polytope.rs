//! Lattice polytopes, by their vertices and by their inequalities.

use crate::hull::{Face, Hull, MAX_WORK, lowest};
use crate::int::{Int, add_multiple, difference, dot, negated, widen};
use crate::lattice::{hermite, kernel};
use crate::points::Shadow;
use crate::{Error, Result};
use implicitize_algebra::{Control, Polynomial, Stop};
use itertools::Itertools;
use rug::Integer;
use std::sync::OnceLock;

/// The most coordinates a point may have.
const MAX_AMBIENT: usize = 256;

/// `normal . x <= offset` for a facet, `normal . x = offset` for an equation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// Coprime integers.
    pub normal: Vec<Integer>,
    /// The right side.
    pub offset: Integer,
}

impl Constraint {
    /// Whether `normal . point = offset`.
    pub fn is_tight(&self, point: &[i64]) -> bool {
        self.normal.iter().zip(point).fold(Integer::new(), |sum, (a, &x)| sum + a * x)
            == self.offset
    }

    fn through(normal: &[Int], point: &[Int]) -> Constraint {
        let offset = dot(normal, point).to_integer();
        Constraint { normal: normal.iter().map(Int::to_integer).collect(), offset }
    }
}

/// The convex hull of finitely many integer points, of any dimension up to that of its space.
#[derive(Clone, Debug)]
pub struct Polytope {
    pub(crate) hull: Hull,
    vertices: Vec<Vec<i64>>,
    /// The Hermite basis of the integer vectors parallel to the polytope.
    pub(crate) directions: Vec<Vec<Int>>,
    /// The facets of the projections along the last directions, found when points are first listed.
    pub(crate) shadows: OnceLock<Vec<Shadow>>,
}

impl PartialEq for Polytope {
    fn eq(&self, other: &Polytope) -> bool {
        self.vertices == other.vertices
    }
}

impl Eq for Polytope {}

impl Polytope {
    pub(crate) fn new(hull: Hull) -> Result<Polytope> {
        let vertices = hull.vertices.iter().map(|vertex| narrow(vertex)).try_collect()?;
        let directions = kernel(&hull.constant_forms, hull.vertices[0].len());
        Ok(Polytope { hull, vertices, directions, shadows: OnceLock::new() })
    }

    /// The convex hull of the points.
    pub fn from_points(points: &[Vec<i64>], control: &Control) -> Result<Polytope> {
        check_points([points])?;
        let points = points.iter().map(|point| widen(point)).collect_vec();
        Polytope::new(Hull::from_points(&points, control)?)
    }

    /// The convex hull of a polynomial's exponents.
    pub fn newton(polynomial: &Polynomial, control: &Control) -> Result<Polytope> {
        Polytope::from_points(&exponents(polynomial), control)
    }

    /// The vertices, in lexicographic order.
    pub fn vertices(&self) -> &[Vec<i64>] {
        &self.vertices
    }

    /// One inequality for each facet. Together with [`Self::equations`] they define the polytope.
    ///
    /// The normals of a flat polytope are zero at every coordinate that the earlier ones determine.
    pub fn facets(&self) -> Vec<Constraint> {
        let Hull { facets, vertices, .. } = &self.hull;
        let outward =
            |facet: &Face| Constraint::through(&negated(&facet.normal), &vertices[facet.points[0]]);
        facets.iter().map(outward).collect()
    }

    /// The equations of the affine hull, in Hermite form.
    pub fn equations(&self) -> Vec<Constraint> {
        let normals = hermite(kernel(&self.directions, self.ambient()));
        normals.iter().map(|normal| Constraint::through(normal, &self.hull.vertices[0])).collect()
    }

    /// The dimension of the affine hull.
    pub fn dimension(&self) -> usize {
        self.directions.len()
    }

    /// The number of coordinates.
    pub fn ambient(&self) -> usize {
        self.vertices[0].len()
    }

    /// Whether the point lies in the polytope or on its boundary.
    pub fn contains(&self, point: &[i64]) -> bool {
        let Hull { facets, vertices, constant_forms } = &self.hull;
        let point = widen(point);
        point.len() == self.ambient()
            && constant_forms.iter().all(|form| dot(form, &point) == dot(form, &vertices[0]))
            && facets.iter().all(|facet| facet.slack(&point).sign().is_ge())
    }

    /// The set of all sums of a point of this polytope and a point of the other.
    pub fn minkowski_sum(&self, other: &Polytope, control: &Control) -> Result<Polytope> {
        check_points([self.vertices(), other.vertices()])?;
        Polytope::new(Hull::from_oracle(self.ambient(), MAX_WORK, control, |form| {
            let mut sum = lowest(&self.hull.vertices, form).to_vec();
            add_multiple(&mut sum, &Int::ONE, lowest(&other.hull.vertices, form));
            Ok(sum)
        })?)
    }

    /// The translate in which every coordinate's minimum is zero.
    pub(crate) fn in_corner(self) -> Result<Polytope> {
        let least = |axis| self.vertices.iter().map(|vertex| vertex[axis]).fold(i64::MAX, i64::min);
        let corner = widen(&(0..self.ambient()).map(least).collect_vec());
        let mut hull = self.hull;
        hull.vertices.iter_mut().for_each(|vertex| *vertex = difference(vertex, &corner));
        hull.facets.iter_mut().for_each(|facet| facet.level = -&facet.slack(&corner));
        Polytope::new(hull)
    }
}

/// A polynomial's support.
pub fn exponents(polynomial: &Polynomial) -> Vec<Vec<i64>> {
    polynomial.support().map(|term| term.iter().map(|&power| power.into()).collect()).collect()
}

pub(crate) fn narrow(point: &[Int]) -> Result<Vec<i64>> {
    point.iter().map(|entry| entry.to_i64().ok_or(Error::Overflow)).collect()
}

pub(crate) fn check_dimension(length: usize) -> Result<()> {
    if length > MAX_AMBIENT {
        let message =
            format!("a polytope with {length} coordinates is past the limit of {MAX_AMBIENT}");
        return Err(Stop::TooLarge(message).into());
    }
    Ok(())
}

/// The common length of the points of at least one set, none of them empty.
pub(crate) fn check_points<'a>(sets: impl IntoIterator<Item = &'a [Vec<i64>]>) -> Result<usize> {
    let mut length = None;
    for set in sets {
        let expected = *length.get_or_insert(set.first().ok_or(Error::Empty)?.len());
        if let Some(point) = set.iter().find(|point| point.len() != expected) {
            return Err(Error::UnequalLengths { expected, found: point.len() });
        }
        check_dimension(expected)?;
    }
    length.ok_or(Error::Empty)
}
