//! A short piece of a trimming curve, in the parameter plane.

use implicitize_predicates::boxes::Bounds;

use crate::bezier::{Parameters, mix};
use crate::interpolate::{ORDER, evaluate, split};

/// After this many halvings a curve is its chord to within rounding.
const DEEPEST: u32 = 30;

type Controls = [Parameters; ORDER];

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Straight([Parameters; 2]),
    Curved(Box<Controls>),
}

fn extent(points: &[Parameters]) -> [Parameters; 2] {
    let (mut low, mut high) = (points[0], points[0]);
    for point in points {
        for k in 0..2 {
            low[k] = if point[k] < low[k] { point[k] } else { low[k] };
            high[k] = if point[k] > high[k] { point[k] } else { high[k] };
        }
    }
    [low, high]
}

/// 1 or -1 if a path passes u leftwards or rightwards. A vertex at u counts as lying to the left, so
/// that two pieces share it consistently.
fn passage(start: Parameters, end: Parameters, u: f64) -> i32 {
    i32::from(end[0] <= u) - i32::from(start[0] <= u)
}

fn segment_crossings([start, end]: [Parameters; 2], [u, v]: Parameters) -> i32 {
    let is_above = start[1] + (end[1] - start[1]) * ((u - start[0]) / (end[0] - start[0])) > v;
    if is_above { passage(start, end, u) } else { 0 }
}

fn curve_crossings(points: &Controls, at @ [u, v]: Parameters, depth: u32) -> i32 {
    let ([low, high], ends) = (extent(points), [points[0], points[ORDER - 1]]);
    if u < low[0] || u >= high[0] || v >= high[1] {
        0
    } else if v < low[1] {
        passage(ends[0], ends[1], u)
    } else if depth == 0 {
        segment_crossings(ends, at)
    } else {
        split(*points, 0.5).iter().map(|half| curve_crossings(half, at, depth - 1)).sum()
    }
}

fn segment_meets([start, end]: [Parameters; 2], [low, high]: [Parameters; 2]) -> bool {
    let (mut enter, mut leave) = (0f64, 1f64);
    for k in 0..2 {
        let step = end[k] - start[k];
        if step != 0.0 {
            let [a, b] = [low[k], high[k]].map(|wall| (wall - start[k]) / step);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        } else if start[k] < low[k] || start[k] > high[k] {
            return false;
        }
    }
    enter <= leave
}

fn curve_meets(points: &Controls, window @ [from, to]: [Parameters; 2], depth: u32) -> bool {
    let [low, high] = extent(points);
    let holds = |point: Parameters| (0..2).all(|k| (from[k]..=to[k]).contains(&point[k]));
    (0..2).all(|k| low[k] <= to[k] && from[k] <= high[k])
        && (depth == 0
            || holds(points[0])
            || split(*points, 0.5).iter().any(|half| curve_meets(half, window, depth - 1)))
}

impl Piece {
    pub(super) fn points(&self) -> &[Parameters] {
        match self {
            Self::Straight(ends) => ends,
            Self::Curved(points) => &**points,
        }
    }

    pub(super) fn points_mut(&mut self) -> &mut [Parameters] {
        match self {
            Self::Straight(ends) => ends,
            Self::Curved(points) => &mut **points,
        }
    }

    /// The start for 0, the end for 1.
    pub(super) fn end(&self, which: usize) -> Parameters {
        self.points()[which * (self.points().len() - 1)]
    }

    pub(super) fn at(&self, t: f64) -> Parameters {
        match self {
            Self::Straight([start, end]) => mix(*start, *end, t),
            Self::Curved(points) => evaluate(**points, t),
        }
    }

    pub(super) fn shifted(&self, by: Parameters) -> Self {
        let mut copy = self.clone();
        copy.points_mut()
            .iter_mut()
            .for_each(|point| *point = [point[0] + by[0], point[1] + by[1]]);
        copy
    }

    pub(super) fn bounds(&self) -> Bounds {
        let [low, high] = extent(self.points()).map(|[u, v]| [u, v, 0.0]);
        Bounds { low, high }
    }

    /// How often it crosses the ray from a point towards greater v leftwards, less rightwards.
    pub(super) fn crossings(&self, at: Parameters) -> i32 {
        match self {
            Self::Straight(ends) => segment_crossings(*ends, at),
            Self::Curved(points) => curve_crossings(points, at, DEEPEST),
        }
    }

    /// Whether it enters the rectangle with these lowest and highest corners.
    pub(super) fn meets(&self, window: [Parameters; 2]) -> bool {
        match self {
            Self::Straight(ends) => segment_meets(*ends, window),
            Self::Curved(points) => curve_meets(points, window, DEEPEST),
        }
    }
}
