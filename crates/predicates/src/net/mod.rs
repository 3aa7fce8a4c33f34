//! Rational Bézier patches in floating point: the points near a given one, and the hits of a ray.
//!
//! A patch is Σ wᵢⱼ Pᵢⱼ Bᵢ(u) Bⱼ(v) / Σ wᵢⱼ Bᵢ(u) Bⱼ(v), and lies in the hull of its control points.
//! A query first moves the control net into its own frame, where the patch has size about 1 and the
//! point is the origin or the ray is the third axis.

mod contact;
mod curve;
mod facets;
mod near;
mod search;
mod shoot;
mod squares;
mod subdivision;
mod surface;
mod transversal;
pub mod vector;

pub use facets::Facet;
use implicitize_algebra::roots::nearest_f64;
use implicitize_model::Patch;
pub use search::{Foot, Search};
pub use shoot::{Axis, NetHit};
use smallvec::{SmallVec, smallvec};
pub use subdivision::range;
use vector::{Vector, cross, dot, length, scaled, unit};

use crate::anchor::Anchor;
use crate::tolerance::NORMAL_INSET;

/// Newton's method doubles its digits, so more steps than this mean that the cell is too large.
const NEWTON_STEPS: usize = 12;

/// Steps of a descent. At a collapsed edge each gains only one bit.
const DESCENT_STEPS: usize = 60;

/// The shares of a Gauss-Newton step that are tried in turn, until one comes nearer.
const DAMPINGS: [f64; 4] = [1.0, 0.25, 0.03, 1e-3];

/// Coordinates times the weight, then the weight.
type Weighted = [f64; 4];

/// A control net, row by row. A curve has degree 0 in its second parameter.
#[derive(Clone, Debug)]
pub struct Net {
    degrees: [usize; 2],
    points: SmallVec<[Weighted; 16]>,
}

/// A point of a patch with the derivatives in both parameters.
#[derive(Clone, Copy)]
struct Jet {
    point: Vector,
    slopes: [Vector; 2],
}

impl Jet {
    /// Zero where the derivatives are dependent.
    #[inline(always)]
    fn normal(&self) -> Vector {
        unit(cross(self.slopes[0], self.slopes[1]))
    }
}

/// The Bernstein polynomials of a degree at t, each with its derivatives of the orders below N.
fn bernstein<const N: usize>(degree: usize, t: f64) -> SmallVec<[[f64; N]; 8]> {
    let mut basis: SmallVec<[[f64; N]; 8]> = smallvec![[0.0; N]; degree + 1];
    let entries = &mut basis[..];
    entries[0][0] = 1.0;
    for order in 1..=degree {
        let mut before = [0.0; N];
        for entry in &mut entries[..=order] {
            let old = *entry;
            entry[0] = (1.0 - t) * old[0] + t * before[0];
            (1..N).for_each(|k| entry[k] = order as f64 * (before[k - 1] - old[k - 1]));
            before = old;
        }
    }
    basis
}

/// [`bernstein`] of degree 3, in closed form.
#[inline(always)]
fn cubic(t: f64) -> [[f64; 2]; 4] {
    let s = 1.0 - t;
    let [a, b, c] = [3.0 * s * s, 6.0 * s * t, 3.0 * t * t];
    [[s * s * s, -a], [a * t, a - b], [c * s, b - c], [t * t * t, c]]
}

impl Net {
    /// A net from points in at most three dimensions and their positive weights.
    pub fn new(degrees: [usize; 2], points: impl Iterator<Item = (Vector, f64)>) -> Self {
        let mut points: SmallVec<[Weighted; 16]> =
            points.map(|([x, y, z], w)| [x, y, z, w]).collect();
        let heaviest = points.iter().map(|point| point[3]).fold(0.0, f64::max);
        for point in &mut points {
            let weight = point[3] / heaviest;
            *point = [point[0] * weight, point[1] * weight, point[2] * weight, weight];
        }
        Self { degrees, points }
    }

    /// The patch's first three coordinates, measured from the anchor.
    pub(crate) fn of_patch(patch: &Patch, anchor: &Anchor) -> Self {
        let degrees = [patch.degrees()[0], patch.degrees().get(1).copied().unwrap_or(0)];
        let points = patch.points().iter().map(|point| anchor.place(point));
        Self::new(degrees, points.zip(patch.weights().iter().map(nearest_f64)))
    }

    #[inline]
    pub fn degrees(&self) -> [usize; 2] {
        self.degrees
    }

    /// The control points times their weights, each followed by its weight.
    #[inline]
    pub fn weighted(&self) -> &[[f64; 4]] {
        &self.points
    }

    /// 1 for a curve, 2 for a surface.
    pub fn parameters(&self) -> usize {
        1 + usize::from(self.degrees[1] > 0)
    }

    fn is_polynomial(&self) -> bool {
        self.points.iter().all(|point| point[3] == 1.0)
    }

    /// Whether doubles hold the points and weights.
    pub fn is_finite(&self) -> bool {
        self.hull().flatten().all(f64::is_finite)
    }

    /// The control points, whose convex hull holds the patch.
    pub fn hull(&self) -> impl Iterator<Item = Vector> {
        self.points.iter().map(|&[x, y, z, w]| [x / w, y / w, z / w])
    }

    /// The net in the coordinates `rows · (point - origin)`.
    #[inline(always)]
    fn moved(&self, origin: Vector, rows: [Vector; 3]) -> Self {
        let mut points = SmallVec::from_slice(&self.points);
        for point in &mut points[..] {
            let [x, y, z, w] = *point;
            let offset = [x - origin[0] * w, y - origin[1] * w, z - origin[2] * w];
            *point = [dot(rows[0], offset), dot(rows[1], offset), dot(rows[2], offset), w];
        }
        Self { degrees: self.degrees, points }
    }

    #[inline(always)]
    fn jet(&self, [u, v]: [f64; 2]) -> Jet {
        // Most patches are bicubic, and with fixed lengths the sums unroll.
        match self.degrees {
            [3, 3] => self.combined(&cubic(u), &cubic(v)),
            _ => self.jet_of_any_degree([u, v]),
        }
    }

    fn jet_of_any_degree(&self, [u, v]: [f64; 2]) -> Jet {
        self.combined(&bernstein(self.degrees[0], u), &bernstein(self.degrees[1], v))
    }

    /// The jet from each parameter's Bernstein polynomials and their derivatives.
    #[inline(always)]
    fn combined(&self, down: &[[f64; 2]], across: &[[f64; 2]]) -> Jet {
        #[inline(always)]
        fn add(sum: &mut Weighted, factor: f64, term: &Weighted) {
            for k in 0..4 {
                sum[k] += factor * term[k];
            }
        }
        let points = &self.points[..down.len() * across.len()];
        let [mut value, mut by_u, mut by_v] = [[0.0; 4]; 3];
        for (row, &[height, slope]) in points.chunks_exact(across.len()).zip(down) {
            let [mut row_value, mut row_slope] = [[0.0; 4]; 2];
            for (point, basis) in row.iter().zip(across) {
                add(&mut row_value, basis[0], point);
                add(&mut row_slope, basis[1], point);
            }
            add(&mut value, height, &row_value);
            add(&mut by_u, slope, &row_value);
            add(&mut by_v, height, &row_slope);
        }
        let inverse = 1.0 / value[3];
        let point = scaled([value[0], value[1], value[2]], inverse);
        let slope =
            |[x, y, z, w]: Weighted| scaled(vector::sub([x, y, z], scaled(point, w)), inverse);
        Jet { point, slopes: [slope(by_u), slope(by_v)] }
    }

    pub fn point(&self, parameters: [f64; 2]) -> Vector {
        let (down, across) = (
            bernstein::<1>(self.degrees[0], parameters[0]),
            bernstein::<1>(self.degrees[1], parameters[1]),
        );
        let mut sum = [0.0; 4];
        for (row, [height]) in self.points.chunks_exact(across.len()).zip(down) {
            for (point, [width]) in row.iter().zip(&across) {
                (0..4).for_each(|k| sum[k] += height * width * point[k]);
            }
        }
        [sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3]]
    }

    /// The unit normal; on a collapsed edge, that of a point just inside.
    pub fn normal(&self, parameters: [f64; 2]) -> Vector {
        let inside = parameters.map(|t| t.clamp(NORMAL_INSET, 1.0 - NORMAL_INSET));
        self.jet(inside).normal()
    }

    /// Descends from `parameters` to a point of the patch that is locally nearest to `target`.
    fn descend(&self, mut parameters: [f64; 2], target: Vector) -> ([f64; 2], Jet) {
        let gap = |jet: &Jet| length(vector::sub(target, jet.point));
        let mut jet = self.jet(parameters);
        for _ in 0..DESCENT_STEPS {
            let goal =
                vector::nearest_in_square(jet.slopes, vector::sub(target, jet.point), parameters);
            let trials = DAMPINGS.into_iter().map(|share| {
                let trial = [0, 1].map(|k| parameters[k] + share * (goal[k] - parameters[k]));
                (trial, self.jet(trial))
            });
            let moves = (0..2)
                .any(|k| (goal[k] - parameters[k]).abs() * length(jet.slopes[k]) > f64::EPSILON);
            match trials.take_while(|_| moves).find(|(_, trial)| gap(trial) < gap(&jet)) {
                Some(better) => (parameters, jet) = better,
                None => break,
            }
        }
        (parameters, jet)
    }
}
