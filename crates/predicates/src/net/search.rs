//! The nearest point found so far, in a branch and bound over patches.

use smallvec::SmallVec;

use super::Net;
use super::subdivision::Cell;
use super::vector::{Vector, add, dot, length, sub};
use crate::tolerance::{DISTANCE_NOISE, TIE_SEPARATION};

/// A point of a patch.
#[derive(Clone, Copy, Debug)]
pub struct Foot {
    pub patch: usize,
    pub parameters: [f64; 2],
    /// From the query's point to this one.
    pub offset: Vector,
    pub distance: f64,
}

/// Distances within it are in units that give the model a size of about 1.
pub struct Search {
    point: Vector,
    /// A power of two, so that the change of units is exact.
    scale: f64,
    /// Distances that differ by less cannot be told apart.
    pub(super) slack: f64,
    /// The patch being searched.
    pub(super) patch: usize,
    best: Foot,
    /// The best foot's distance, plus the slack unless it is a critical point: near one, any point
    /// seems as near by rounding, but has only half the digits.
    rank: f64,
    /// The offsets of points that were about as near as the best of their time.
    rivals: SmallVec<[Vector; 8]>,
}

impl Search {
    /// `size` is the model's. Neither it nor `point` should be far from the origin.
    pub fn new(point: Vector, size: f64) -> Self {
        const EXPONENT: u64 = 0x7ff << 52;
        let scale = 1.0 / f64::from_bits(size.to_bits() & EXPONENT);
        let slack = DISTANCE_NOISE * (size + length(point)) * scale;
        let best =
            Foot { patch: 0, parameters: [0.0; 2], offset: [0.0; 3], distance: f64::INFINITY };
        Self { point, scale, slack, patch: 0, best, rank: f64::INFINITY, rivals: SmallVec::new() }
    }

    /// What lies farther than this does not matter.
    pub fn bound(&self) -> f64 {
        self.reach() / self.scale
    }

    /// The nearest point; its distance is infinite if none was offered.
    pub fn best(&self) -> Foot {
        let Foot { offset, distance, .. } = self.best;
        Foot {
            offset: offset.map(|x| x / self.scale),
            distance: distance / self.scale,
            ..self.best
        }
    }

    /// Whether another point is as near, and is not merely beside the best.
    pub fn is_tied(&self) -> bool {
        let Foot { offset, distance, .. } = self.best;
        let apart = TIE_SEPARATION * self.slack * (distance + self.slack);
        let is_apart = |gap: Vector| dot(gap, gap) > apart;
        self.rivals
            .iter()
            .any(|&rival| is_apart(sub(rival, offset)) && length(rival) <= distance + self.slack)
    }

    /// Offers a critical point that was found by other means.
    pub fn include(&mut self, patch: usize, parameters: [f64; 2], offset: Vector) {
        self.patch = patch;
        self.offer(parameters, offset.map(|x| x * self.scale), true);
    }

    pub(super) fn reach(&self) -> f64 {
        self.best.distance + 2.0 * self.slack
    }

    /// Whether nothing at this distance or more can be nearer than the best, beyond rounding.
    pub(super) fn is_settled(&self, distance: f64) -> bool {
        distance >= self.best.distance - self.slack
    }

    pub(super) fn offer(&mut self, parameters: [f64; 2], offset: Vector, is_critical: bool) {
        let (square, reach) = (dot(offset, offset), self.reach());
        if square > reach * reach {
            return;
        }
        let distance = square.sqrt();
        if distance < self.best.distance - 4.0 * self.slack {
            self.rivals.clear();
        }
        self.rivals.push(offset);
        let rank = if is_critical { distance } else { distance + self.slack };
        if rank < self.rank {
            (self.best, self.rank) =
                (Foot { patch: self.patch, parameters, offset, distance }, rank);
        }
    }

    /// Offers a corner of a cell, whose own parameters are each 0 or 1.
    pub(super) fn offer_corner(&mut self, parameters: [f64; 2], [x, y, z, w]: [f64; 4]) {
        self.offer(parameters, [x / w, y / w, z / w], false);
    }

    /// Whether a plane facing the point shows that the cell is out of reach.
    pub(super) fn excludes(&self, cell: &Cell) -> bool {
        let spatial = |&[x, y, z, _]: &[f64; 4]| [x, y, z];
        let towards = add(spatial(&cell.points[0]), spatial(&cell.points[cell.points.len() - 1]));
        let reach = self.reach() * dot(towards, towards).sqrt();
        cell.points.iter().all(|point| dot(spatial(point), towards) > reach * point[3])
    }
}

impl Net {
    /// Offers the nearest points of this patch, and its ties. `None` if that takes too long.
    pub fn approach(&self, patch: usize, search: &mut Search) -> Option<()> {
        let ([a, b, c], scale) = (search.point, search.scale);
        let mut net = self.clone();
        for [x, y, z, w] in &mut net.points {
            (*x, *y, *z) = ((*x - a * *w) * scale, (*y - b * *w) * scale, (*z - c * *w) * scale);
        }
        search.patch = patch;
        match self.degrees[1] {
            0 => net.approach_curve(search, |t| [t, 0.0]),
            _ => net.approach_surface(search),
        }
    }
}
