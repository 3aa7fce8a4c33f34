//! Lines, circles, conics, planes, spheres and quadrics, as combinations f = Σ c_k b_k of one nested basis.
//!
//! A change of c_k moves the zero set, at the foot q of a point, by b_k(q) / |∇f(q)|. In these unknowns a
//! circle passes smoothly through a line, and an ellipse through a parabola, where its centre runs off.

use implicitize_algebra::Polynomial;
use implicitize_algebra::float::{Matrix, dot, normalize};

use super::vector::{Pose, Vector, eigen};
use crate::fit::design::Design;
use crate::float::quadric::shortest_step;

/// The most terms of a quadric, and so the most unknowns of any shape.
pub(super) const TERMS: usize = 10;
/// The terms of Darboux's cyclides, among which are the tori.
pub(super) const CYCLIDE: usize = 14;

/// The derivatives of a residual by a shape's unknowns.
pub(super) type Row = [f64; TERMS];

/// How many terms of the basis are used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    Flat,
    Round,
    General,
}

impl Family {
    pub(super) fn terms(self, dimension: usize) -> usize {
        match self {
            Self::Flat => dimension + 1,
            Self::Round => dimension + 2,
            Self::General => (dimension + 1) * (dimension + 2) / 2,
        }
    }
}

/// 1, the coordinates, their sum of squares, and the quadratic forms without trace.
#[inline]
fn basis(dimension: usize, Vector([x, y, z]): Vector) -> Row {
    let (xx, yy, zz) = (x * x, y * y, z * z);
    match dimension {
        2 => [1.0, x, y, xx + yy, xx - yy, x * y, 0.0, 0.0, 0.0, 0.0],
        _ => [1.0, x, y, z, xx + yy + zz, xx - yy, x * y, xx + yy - 2.0 * zz, x * z, y * z],
    }
}

/// The design of the first `terms` of the basis, which |p|² times x, y, z and |p|² continue.
pub(super) fn design(points: &[Vector], dimension: usize, terms: usize) -> Design {
    let rows = |&point: &Vector| {
        let square = point.dot(point);
        let mut rows = [[0.0; CYCLIDE]; 4];
        rows[0][..TERMS].copy_from_slice(&basis(dimension, point));
        rows[0][TERMS..]
            .copy_from_slice(&[point[0], point[1], point[2], square].map(|x| x * square));
        for (row, axis) in rows[1..].iter_mut().zip(Vector::AXES) {
            // A central difference is exact for a quadric.
            let (after, before) = (basis(dimension, point + axis), basis(dimension, point - axis));
            (0..TERMS).for_each(|k| row[k] = (after[k] - before[k]) / 2.0);
            let slope = 2.0 * point.dot(axis);
            row[TERMS..CYCLIDE - 1].copy_from_slice(&(point * slope + axis * square).0);
            row[CYCLIDE - 1] = 2.0 * square * slope;
        }
        rows.into_iter().take(1 + dimension).flat_map(move |row| row.into_iter().take(terms))
    };
    Design::new(terms, dimension, points.iter().flat_map(rows))
}

/// A quadratic form in the coefficients that is positive only for an ellipse or an ellipsoid.
///
/// With I the trace of the Hessian and J the sum of its principal minors of size 2, it is Fitzgibbon's J
/// in the plane and Li and Griffiths's 4 J - I² in space, up to a factor.
pub(super) fn ellipticity(dimension: usize) -> Matrix {
    let diagonal: &[f64] = match dimension {
        2 => &[0.0, 0.0, 0.0, 4.0, -4.0, -1.0],
        _ => &[0.0, 0.0, 0.0, 0.0, 3.0, -4.0, -1.0, -12.0, -1.0, -1.0],
    };
    Matrix::from_fn(diagonal.len(), diagonal.len(), |i, j| if i == j { diagonal[i] } else { 0.0 })
}

#[derive(Clone, Debug)]
pub(super) struct Quadric {
    pub(super) dimension: usize,
    pub(super) family: Family,
    coefficients: Row,
    /// The largest coefficient, which stays fixed: a multiple of f has the same zeros.
    pivot: usize,
    /// The principal axes, through the origin.
    pub(super) pose: Pose,
    /// Along them, f = value + Σ slope_i u_i + ½ Σ curvature_i u_i².
    pub(super) value: f64,
    pub(super) slopes: Vector,
    pub(super) curvatures: Vector,
}

impl Quadric {
    /// A member of `family` with these leading coefficients.
    pub(super) fn new(dimension: usize, family: Family, leading: &[f64]) -> Self {
        let mut coefficients = [0.0; TERMS];
        coefficients[..leading.len()].copy_from_slice(leading);
        normalize(&mut coefficients);
        let larger = |best: usize, k: usize| {
            if coefficients[k].abs() > coefficients[best].abs() { k } else { best }
        };
        let (curvatures, axes) = match family {
            Family::General => {
                let mut form = coefficients;
                form[..=dimension].fill(0.0);
                let at = |point: Vector| dot(&form, &basis(dimension, point));
                eigen(dimension, |i, j| {
                    let (a, b) = (Vector::AXES[i], Vector::AXES[j]);
                    (at(a + b) - at(a - b)) / 2.0
                })
            }
            _ => (Vector::of(&[2.0 * coefficients[dimension + 1]; 3][..dimension]), Vector::AXES),
        };
        let pose = Pose { origin: Vector::ZERO, axes };
        let (value, slopes) =
            (coefficients[0], pose.local(Vector::of(&coefficients[1..=dimension])));
        let pivot = (0..TERMS).fold(0, larger);
        Self { dimension, family, coefficients, pivot, pose, value, slopes, curvatures }
    }

    /// The quadric with these values, which are a polynomial's of degree at most 2.
    pub(super) fn of_values(
        dimension: usize,
        family: Family,
        value: impl Fn(Vector) -> f64,
    ) -> Option<Self> {
        let [x, y, z] = Vector::AXES;
        let plane = [Vector::ZERO, x, y, x * -1.0, y * -1.0, x + y];
        let nodes = [&plane[..], &[z, z * -1.0, x + z, y + z]].concat();
        let terms = Family::General.terms(dimension);
        let matrix = Matrix::from_fn(terms, terms, |i, j| basis(dimension, nodes[i])[j]);
        let values: Vec<f64> = nodes[..terms].iter().map(|&node| value(node)).collect();
        Some(Self::new(dimension, family, &matrix.plu().solve(&values)?[..family.terms(dimension)]))
    }

    pub(super) fn unknowns(&self) -> usize {
        self.family.terms(self.dimension) - 1
    }

    pub(super) fn moved(&self, step: &[f64]) -> Self {
        let mut coefficients = self.coefficients;
        for (k, change) in step.iter().enumerate() {
            coefficients[if k == self.pivot { self.unknowns() } else { k }] += change;
        }
        Self::new(self.dimension, self.family, &coefficients)
    }

    /// The signed distance of a point and the gradient at its foot; NaN if the quadric has no real point.
    #[inline]
    pub(super) fn distance(&self, point: Vector) -> (f64, Vector) {
        let local = if self.family == Family::General { self.pose.local(point) } else { point };
        let bent = |by: Vector| Vector(std::array::from_fn(|i| self.curvatures[i] * by[i]));
        let gradient = self.slopes + bent(local);
        let value = self.value + (self.slopes + gradient).dot(local) / 2.0;
        if self.family != Family::General {
            let slope = gradient.length();
            let at_foot = (slope * slope - 2.0 * self.curvatures[0] * value).sqrt();
            let direction = if slope > 0.0 { gradient * slope.recip() } else { Vector::AXES[0] };
            return (2.0 * value / (slope + at_foot), direction * at_foot);
        }
        let mut step = Vector::ZERO;
        if !shortest_step(value, &gradient.0, &self.curvatures.0, &mut step.0) {
            return (f64::NAN, gradient);
        }
        (step.length().copysign(value), self.pose.direction(gradient + bent(step)))
    }

    /// The signed distance of a point, its derivatives by the unknowns, and the unit normal at the foot.
    #[inline]
    pub(super) fn residual(&self, point: Vector) -> (f64, Row, Vector) {
        let (distance, gradient) = self.distance(point);
        // A foot at a singular point has no derivative.
        let rate = Some(gradient.length().recip()).filter(|rate| rate.is_finite()).unwrap_or(0.0);
        let normal = gradient * rate;
        let mut row = basis(self.dimension, point - normal * distance).map(|value| value * rate);
        row[self.pivot] = row[self.unknowns()];
        (distance, row, normal)
    }

    /// The root of the sum of the squared semi-axes; `None` unless this is an ellipse or an ellipsoid.
    pub(super) fn size(&self) -> Option<f64> {
        let axes = 0..self.dimension;
        let drop: f64 = axes.clone().map(|i| self.slopes[i].powi(2) / self.curvatures[i]).sum();
        let square = |i| Some((drop - 2.0 * self.value) / self.curvatures[i]).filter(|&x| x > 0.0);
        axes.map(square).sum::<Option<f64>>().map(f64::sqrt).filter(|size| size.is_finite())
    }

    /// The polynomial, where `along` gives the one that measures along a direction.
    pub(super) fn polynomial(&self, along: impl Fn(Vector) -> Polynomial<f64>) -> Polynomial<f64> {
        let terms = (0..self.dimension).map(|i| {
            let u = along(self.pose.axes[i]);
            u.scale(&self.slopes[i]) + (&u * &u).scale(&(self.curvatures[i] / 2.0))
        });
        let constant = Polynomial::constant(along(Vector::ZERO).variables(), self.value);
        terms.fold(constant, |sum, term| sum + term)
    }
}
