//! The parameters at which a patch passes within a tolerance of a point.
//!
//! Cells whose hulls keep the tolerance away are dropped. From each flat one that is left, Gauss-Newton
//! steps descend to the foot of the perpendicular.

use super::Net;
use super::subdivision::Cell;
use super::vector::{Vector, cross, length, scaled, unit};
use crate::tolerance::FLAT_CELL;

const AXES: [Vector; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// A patch passes a point more often than this only by staying there.
const MOST_PASSES: usize = 64;

/// Where the way between two feet is tested. Uneven, so that no symmetry of the patch passes them all.
const PROBES: [f64; 3] = [0.31, 0.5, 0.83];

impl Net {
    /// One pair of parameters for each pass, and whether the patch stays at the point along a curve
    /// through them. `size` is the scale of the model. `None` if subdivision takes too long.
    pub(crate) fn passes(
        &self,
        point: Vector,
        tolerance: f64,
        size: f64,
    ) -> Option<Vec<([f64; 2], bool)>> {
        let (net, tolerance) =
            (self.moved(point, AXES.map(|axis| scaled(axis, 1.0 / size))), tolerance / size);
        let is_near = |parameters: [f64; 2]| length(net.point(parameters)) <= 2.0 * tolerance;
        let mut found: Vec<[f64; 2]> = Vec::new();
        net.subdivide(|cell| {
            if found.len() > MOST_PASSES || AXES.iter().any(|&axis| cell.avoids(axis, tolerance)) {
                return None;
            }
            if !net.is_plain(cell, tolerance)
                && let Some(parameter) = cell.longest(3)
            {
                return Some(parameter);
            }
            let (foot, jet) = net.descend(cell.window.parameters([0.5; 2]), [0.0; 3]);
            let joins = |old: &[f64; 2]| {
                PROBES
                    .iter()
                    .all(|share| is_near([0, 1].map(|k| old[k] + share * (foot[k] - old[k]))))
            };
            if length(jet.point) <= tolerance && !found.iter().any(joins) {
                found.push(foot);
            }
            None
        })?;
        if found.len() > MOST_PASSES {
            return Some(vec![(found[0], true)]);
        }
        Some(found.into_iter().map(|foot| (foot, net.stays(foot, tolerance))).collect())
    }

    /// Whether the cell is so close to its chord that a descent from its middle cannot go astray.
    fn is_plain(&self, cell: &Cell, tolerance: f64) -> bool {
        let chord = cell.chord(3);
        let [a, b] = chord.slopes;
        let thickness = match self.degrees[1] {
            0 => length(a),
            _ => length(cross(unit(a), b)).min(length(cross(a, unit(b)))),
        };
        cell.follows(&chord, 3, (FLAT_CELL * thickness).max(0.25 * tolerance * cell.least_weight()))
    }

    /// Whether one of the parameter lines through a point has collapsed to within the tolerance.
    pub(super) fn stays(&self, parameters: [f64; 2], tolerance: f64) -> bool {
        let here = self.point(parameters);
        (0..2).filter(|&k| self.degrees[k] > 0).any(|k| {
            (0..=2 * self.degrees[k]).all(|step| {
                let mut moved = parameters;
                moved[k] = step as f64 / (2 * self.degrees[k]) as f64;
                length(super::vector::sub(self.point(moved), here)) <= 4.0 * tolerance
            })
        })
    }
}
