//! A surface patch as quadrilaterals that follow it to a tolerance.
//!
//! A cell lies in the hull of its control points. So it is flat enough when each of those is near its
//! place between the corners, and the corners are near one plane.

use super::Net;
use super::subdivision::{Cell, Window};
use super::vector::{Vector, add, length, scaled, sub};
use crate::boxes::Bounds;

/// A nearly flat part of a patch.
pub struct Facet {
    /// The points at its own parameters (0, 0), (1, 0), (1, 1) and (0, 1).
    pub corners: [Vector; 4],
    window: Window,
}

impl Facet {
    /// The patch's parameters at the facet's own.
    pub fn parameters(&self, own: [f64; 2]) -> [f64; 2] {
        self.window.parameters(own)
    }
}

/// How far the points stray from even steps between the ends of their lines along one parameter.
fn bend(cell: &Cell, points: &[Vector], parameter: usize) -> f64 {
    let (degree, strides) = (cell.degrees[parameter], [cell.degrees[1] + 1, 1]);
    let mut most = 0f64;
    for line in 0..=cell.degrees[1 - parameter] {
        let at = |k: usize| points[line * strides[1 - parameter] + k * strides[parameter]];
        let step = scaled(sub(at(degree), at(0)), 1.0 / degree as f64);
        for k in 1..degree {
            most = most.max(length(sub(sub(at(k), at(0)), scaled(step, k as f64))));
        }
    }
    most
}

impl Net {
    /// Facets with sides up to `longest`, within `tolerance` of the part of this surface in `region`.
    /// `None` if they are too many.
    pub fn facets(&self, region: &Bounds, tolerance: f64, longest: f64) -> Option<Vec<Facet>> {
        let (mut facets, mut points) = (Vec::new(), Vec::new());
        self.subdivide(|cell| {
            points.splice(.., cell.points.iter().map(|&[x, y, z, w]| scaled([x, y, z], 1.0 / w)));
            if !Bounds::around(points.iter().copied()).meets(region, tolerance) {
                return None;
            }
            let (last, row) = (points.len() - 1, cell.degrees[1]);
            let corners @ [a, b, c, d] = [points[0], points[last - row], points[last], points[row]];
            let sides = [
                length(sub(b, a)).max(length(sub(c, d))),
                length(sub(d, a)).max(length(sub(c, b))),
            ];
            let bends = [bend(cell, &points, 0), bend(cell, &points, 1)];
            let twist = length(sub(add(a, c), add(b, d))) / 4.0;
            let is_bent = bends[0] + bends[1] > tolerance.max(2.0 * twist) / 2.0;
            let measures = if is_bent { bends } else { sides };
            let parameter = usize::from(measures[1] > measures[0]);
            let is_done =
                bends[0] + bends[1] + twist <= tolerance && sides[0].max(sides[1]) <= longest;
            if !is_done && cell.can_halve(parameter) {
                return Some(parameter);
            }
            facets.push(Facet { corners, window: cell.window });
            None
        })?;
        Some(facets)
    }
}
