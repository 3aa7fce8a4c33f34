//! The crossings of a part's faces, sorted into the places where a line passes its boundary.
//!
//! Faces overlap or leave cracks within their slack. A crossing that two faces report is listed once,
//! and one just beyond a face counts only where the line would otherwise slip through a crack.

use std::ops::Range;

use itertools::Itertools;
use smallvec::SmallVec;

use super::crossings::{Crossing, Crossings, Line, Place};
use crate::part::Part;
use crate::space::{Vector, sub, unit};
use crate::tolerance::Margins;

/// A line that meets a face at a smaller angle may have missed its way out.
const GRAZING: f64 = 1e-4;

/// So many directions are tried for one that keeps clear of edges; then their majority decides.
const DIRECTIONS: u32 = 15;

/// One place where a line meets a part.
pub(crate) struct Passage {
    /// Its crossings, the surest first.
    pub(crate) members: Range<usize>,
    pub(crate) multiplicity: u32,
    /// Only one face reports it, from beyond its edge.
    is_doubtful: bool,
}

pub(crate) type Passages = SmallVec<[Passage; 8]>;

fn is_outward(crossing: &Crossing) -> bool {
    crossing.cosine > 0.0
}

impl Part {
    /// Sorts the crossings, drops the needless, and groups the rest.
    fn group(&self, points: &mut SmallVec<[Crossing; 8]>, rim: f64) -> Passages {
        points.sort_unstable_by(|a, b| a.t.total_cmp(&b.t));
        let (mut passages, mut start) = (Passages::new(), 0);
        while start < points.len() {
            let (mut end, mut reach) = (start + 1, points[start].t + points[start].reach);
            while let Some(next) = points.get(end).filter(|next| next.t - next.reach <= reach) {
                (end, reach) = (end + 1, reach.max(next.t + next.reach));
            }
            if end == start + 1 {
                let Crossing { multiplicity, place, .. } = points[start];
                passages.push(Passage {
                    members: start..end,
                    multiplicity,
                    is_doubtful: place == Place::Beyond,
                });
            } else {
                self.split(&mut points[start..end], start, rim, &mut passages);
            }
            start = end;
        }
        passages
    }

    /// The passages among crossings that are within reach of each other.
    fn split(&self, cluster: &mut [Crossing], mut start: usize, rim: f64, passages: &mut Passages) {
        cluster.sort_by_key(|crossing| crossing.place == Place::Beyond);
        let real = cluster.partition_point(|crossing| crossing.place != Place::Beyond);
        if real == 0 {
            // Faces that look opposite ways form an edge that the line just misses.
            if cluster.iter().map(is_outward).all_equal() {
                let is_doubtful = cluster.iter().map(|crossing| crossing.face).all_equal();
                passages.push(Passage {
                    members: start..start + cluster.len(),
                    multiplicity: 1,
                    is_doubtful,
                });
            }
            return;
        }
        let is_same = |a: &Crossing, b: &Crossing| {
            let is_plain = |c: &Crossing| c.multiplicity == 1 && c.place != Place::Edge;
            is_outward(a) == is_outward(b) || b.t - a.t <= rim || !(is_plain(a) || is_plain(b))
        };
        for run in cluster[..real].chunk_by_mut(is_same) {
            run.sort_by_key(|c| (std::cmp::Reverse(c.multiplicity), c.place, c.face));
            let faces = || run.iter().unique_by(|crossing| crossing.face);
            let (inner, outer): (Vec<&Crossing>, Vec<_>) =
                faces().partition(|c| c.place == Place::Interior);
            let touches_edge = self.is_solid
                && matches!(outer[..], [a, b] if a.cosine * b.cosine < -GRAZING * GRAZING);
            let at_edges = outer
                .iter()
                .map(|c| c.multiplicity)
                .max()
                .unwrap_or(0)
                .max(2 * u32::from(touches_edge));
            let multiplicity = inner.iter().map(|c| c.multiplicity).sum::<u32>().max(at_edges);
            passages.push(Passage {
                members: start..start + run.len(),
                multiplicity,
                is_doubtful: false,
            });
            start += run.len();
        }
        // A line that clips a loose edge may enter by one face, and leave just beyond the other.
        let (hit, beyond) = cluster.split_at(real);
        let is_way_out = |own: &Crossing| {
            hit.iter().any(|other| other.face != own.face && is_outward(other) != is_outward(own))
        };
        if let Some(place) = beyond.iter().position(is_way_out) {
            let members = start + place..start + place + 1;
            passages.push(Passage { members, multiplicity: 1, is_doubtful: true });
        }
    }

    /// What the line meets from about t = 0 on.
    pub(crate) fn passages(&self, line: Line, margins: Margins) -> (Crossings, Passages) {
        let mut found = self.crossings(line, 0.0, margins);
        let mut passages = self.group(&mut found.points, margins.rim);
        if passages.iter().any(|passage| passage.is_doubtful) {
            // A whole line passes a closed surface an even number of times.
            let mut all = self.crossings(line, f64::NEG_INFINITY, margins).points;
            let sure = self
                .group(&mut all, margins.rim)
                .into_iter()
                .filter(|passage| !passage.is_doubtful);
            let mut lacks_one = sure.map(|passage| passage.multiplicity).sum::<u32>() % 2 == 1
                && self.opening().is_none();
            passages.retain(|passage| !passage.is_doubtful || std::mem::take(&mut lacks_one));
        }
        (found, passages)
    }

    /// Whether a closed part holds a point that is not on it: a ray from there leaves it an odd number of times.
    pub(crate) fn encloses(&self, point: Vector) -> bool {
        let (margins, mut votes) = (Margins::new(self.tolerance, 0.0), 0);
        let away = sub(point, self.bounds().centre());
        for attempt in 1..=DIRECTIONS {
            // Multiples of square roots modulo 1 are spread evenly. The first ray takes a short way out.
            let direction = [0, 1, 2].map(|k| {
                let share = (f64::from(attempt) * [2f64, 3.0, 7.0][k].sqrt()).fract();
                if attempt == 1 { share.copysign(away[k]) } else { share - 0.5 }
            });
            let line = Line { origin: point, direction: unit(direction) };
            let (found, passages) = self.passages(line, margins);
            let ahead =
                passages.iter().filter(|passage| found.points[passage.members.start].t > 0.0);
            let is_odd = ahead.map(|passage| passage.multiplicity).sum::<u32>() % 2 == 1;
            let is_clear = |c: &Crossing| {
                c.place == Place::Interior && c.multiplicity == 1 && c.cosine.abs() > GRAZING
            };
            if !found.is_undecided
                && found.stretches.is_empty()
                && found.points.iter().all(is_clear)
            {
                return is_odd;
            }
            votes += u32::from(is_odd);
        }
        2 * votes > DIRECTIONS
    }
}
