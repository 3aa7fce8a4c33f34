//! The pieces of an edge: segments, circular arcs and nearly straight Bézier curves.

use std::f64::consts::{PI, TAU};

use implicitize_algebra::roots::approximate_roots;
use implicitize_predicates::boxes::Bounds;
use implicitize_predicates::net::Net;

use crate::bezier::{Foot, each_foot, flatten, mix, share_along, unweighted};
use crate::curve::elliptic_arcs;
use crate::space::{Frame, Vector, dot, sub};

/// A curve is halved at most this often, which ends the search at a cusp.
const DEEPEST: u32 = 8;

/// A piece of an edge, whose parameter runs from 0 to 1.
#[derive(Clone, Debug)]
pub(crate) enum Span {
    Segment([Vector; 2]),
    /// From the frame's first axis towards its second.
    Arc {
        frame: Frame,
        radius: f64,
        sweep: f64,
    },
    Bezier(Box<Net>),
}

impl Span {
    /// The spans that make up Bézier curves.
    pub(crate) fn of_nets(nets: impl IntoIterator<Item = Net>) -> Vec<Self> {
        let mut spans = Vec::new();
        for net in nets {
            if net.degrees()[0] == 1 {
                spans.push(Self::Segment([0, 1].map(|end| unweighted(net.weighted()[end]).0)));
            } else {
                flatten(net, DEEPEST, |net, _| spans.push(Self::Bezier(Box::new(net))));
            }
        }
        spans
    }

    pub(crate) fn point(&self, t: f64) -> Vector {
        match self {
            Self::Segment([start, end]) => mix(*start, *end, t),
            Self::Arc { frame, radius, sweep } => {
                let (sin, cos) = (t * sweep).sin_cos();
                frame.point([radius * cos, radius * sin, 0.0])
            }
            Self::Bezier(net) => net.point([t, 0.0]),
        }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        match self {
            Self::Segment(ends) => Bounds::around(*ends),
            Self::Arc { frame: Frame { axes: [x, y, _], .. }, sweep, .. } => {
                let extremes =
                    (0..3).map(|k| y[k].atan2(x[k])).flat_map(|angle| [angle, angle + PI]);
                let shares = extremes.map(|angle| angle.rem_euclid(TAU) / sweep);
                Bounds::around(shares.filter(|&t| t < 1.0).chain([0.0, 1.0]).map(|t| self.point(t)))
            }
            Self::Bezier(net) => Bounds::around(net.hull()),
        }
    }

    /// Shows `visit` the nearest point, and perhaps others that may be as near.
    pub(crate) fn each_foot(&self, target: Vector, mut visit: impl FnMut(Foot)) {
        let at = |t: f64| Foot::new([t, 0.0], self.point(t), target);
        match self {
            Self::Segment(ends) => visit(at(share_along(*ends, target))),
            Self::Arc { frame, radius, sweep } => {
                let [x, y, _] = frame.local(target);
                let t = y.atan2(x).rem_euclid(TAU) / sweep;
                if x.abs() + y.abs() <= f64::EPSILON * radius {
                    [0.0, 0.5].into_iter().map(at).for_each(visit);
                } else if t <= 1.0 {
                    visit(at(t));
                } else {
                    [0.0, 1.0].into_iter().map(at).for_each(visit);
                }
            }
            Self::Bezier(net) => each_foot(net, target, visit),
        }
    }

    pub(crate) fn foot(&self, target: Vector) -> Foot {
        let mut best = Foot::NONE;
        self.each_foot(target, |foot| best = best.or_nearer(foot));
        best
    }

    /// The isolated points in the plane through `origin` with this normal.
    pub(crate) fn section(&self, origin: Vector, normal: Vector, noise: f64) -> Vec<Vector> {
        let nets = match self {
            Self::Segment(ends) => vec![Net::new([1, 0], ends.iter().map(|&end| (end, 1.0)))],
            Self::Arc { frame, radius, sweep } => elliptic_arcs(frame, [*radius; 2], [0.0, *sweep]),
            Self::Bezier(net) => vec![(**net).clone()],
        };
        let crossings = |net: &Net| {
            let heights = net.weighted().iter().copied().map(unweighted);
            let heights = heights.map(|(point, w)| ([w * dot(sub(point, origin), normal); 3], 1.0));
            let height = Net::new(net.degrees(), heights);
            approximate_roots(net.degrees()[0], 0.0..=1.0, noise, |t| height.point([t, 0.0])[0])
        };
        let points = nets
            .iter()
            .flat_map(|net| crossings(net).into_iter().flatten().map(|(t, _)| net.point([t, 0.0])));
        points.collect()
    }
}
