//! Curves with the parameters of ISO 10303-42, and their parts between two vertices.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use implicitize_predicates::boxes::{Bounds, Hierarchy};
use implicitize_predicates::net::Net;

use crate::bezier::{Foot, each_foot, flatten, part};
use crate::nurbs::Nurbs;
use crate::space::{Frame, Vector, along, distance, dot, length, nearest_first, scaled, sub};
use crate::span::Span;
use crate::tolerance::Tolerance;

/// A curve in space.
#[derive(Clone, Debug)]
pub enum Curve {
    /// `origin + t * velocity`.
    Line { origin: Vector, velocity: Vector },
    /// (a cos t, b sin t) in the frame; a circle if the radii are equal.
    Ellipse { frame: Frame, radii: [f64; 2] },
    /// (a cosh t, b sinh t) in the frame.
    Hyperbola { frame: Frame, radii: [f64; 2] },
    /// (f t², 2 f t) in the frame.
    Parabola { frame: Frame, focal: f64 },
    /// Bézier curves end to end.
    Spline(Arc<Chain>),
}

/// Bézier curves end to end, with the parameter at each joint.
#[derive(Debug)]
pub struct Chain {
    pub(crate) breaks: Vec<f64>,
    pub(crate) nets: Vec<Net>,
    hierarchy: Hierarchy,
}

/// The piece that holds t, and t as that piece's own parameter.
pub(crate) fn locate(breaks: &[f64], t: f64) -> (usize, f64) {
    let index = breaks[1..breaks.len() - 1].partition_point(|&start| start <= t);
    (index, ((t - breaks[index]) / (breaks[index + 1] - breaks[index])).clamp(0.0, 1.0))
}

/// Rational quadratics of at most a quarter turn each, over a range of angles.
pub(crate) fn elliptic_arcs(frame: &Frame, [a, b]: [f64; 2], [from, to]: [f64; 2]) -> Vec<Net> {
    let count = ((to - from).abs() / FRAC_PI_2).ceil().clamp(1.0, 8.0);
    let half = (to - from) / count / 2.0;
    let control = |halves: usize| {
        let (sin, cos) = (from + halves as f64 * half).sin_cos();
        let weight = if halves % 2 == 1 { half.cos() } else { 1.0 };
        (frame.point([a * cos / weight, b * sin / weight, 0.0]), weight)
    };
    (0..count as usize).map(|k| Net::new([2, 0], (2 * k..=2 * k + 2).map(control))).collect()
}

impl Chain {
    pub(crate) fn new(breaks: Vec<f64>, nets: Vec<Net>) -> Self {
        let hierarchy = Hierarchy::new(nets.iter().map(|net| Bounds::around(net.hull())));
        Self { breaks, nets, hierarchy }
    }

    pub(crate) fn range(&self) -> [f64; 2] {
        [self.breaks[0], self.breaks[self.nets.len()]]
    }

    fn parameter(&self, target: Vector) -> f64 {
        let [first, last] = [(0, 0.0), (self.nets.len() - 1, 1.0)].map(|(k, t)| {
            Foot::new([self.range()[t as usize], 0.0], self.nets[k].point([t, 0.0]), target)
        });
        let mut best = first.or_nearer(last);
        // Most vertices are ends, up to rounding.
        if best.distance <= 1e-12 * self.hierarchy.bounds().diagonal() {
            return best.parameters[0];
        }
        nearest_first(&self.hierarchy, target, best.distance, |index| {
            let (start, width) = (self.breaks[index], self.breaks[index + 1] - self.breaks[index]);
            flatten(self.nets[index].clone(), 6, |cell, [[from, to], _]| {
                each_foot(&cell, target, |foot| {
                    let t = start + width * (from + (to - from) * foot.parameters[0]);
                    best = best.or_nearer(Foot { parameters: [t, 0.0], ..foot });
                });
            });
            best.distance
        });
        best.parameters[0]
    }

    /// The pieces over a rising range within the chain's.
    fn between(&self, [from, to]: [f64; 2]) -> impl Iterator<Item = Net> {
        let ((first, start), (last, end)) = (locate(&self.breaks, from), locate(&self.breaks, to));
        (first..=last).filter_map(move |k| {
            match [if k == first { start } else { 0.0 }, if k == last { end } else { 1.0 }] {
                [0.0, 1.0] => Some(self.nets[k].clone()),
                range => (range[0] < range[1]).then(|| part(&self.nets[k], 0, range)),
            }
        })
    }
}

impl Curve {
    pub fn spline(nurbs: &Nurbs) -> Self {
        Self::Spline(Arc::new(Chain::new(nurbs.breaks(0), nurbs.nets())))
    }

    /// The parts of curves over these ranges, end to end; `None` if they are empty.
    pub fn joined(parts: &[(Self, [f64; 2])]) -> Option<Self> {
        let nets: Vec<Net> = parts.iter().flat_map(|(curve, range)| curve.nets(*range)).collect();
        let breaks = (0..=nets.len()).map(|k| k as f64).collect();
        (!nets.is_empty()).then(|| Self::Spline(Arc::new(Chain::new(breaks, nets))))
    }

    /// The number of Bézier pieces, roughly.
    pub fn pieces(&self) -> usize {
        if let Self::Spline(chain) = self { chain.nets.len() } else { 1 }
    }

    /// The parameter's whole range, if that is bounded.
    pub fn range(&self) -> Option<[f64; 2]> {
        match self {
            Self::Ellipse { .. } => Some([0.0, TAU]),
            Self::Spline(chain) => Some(chain.range()),
            _ => None,
        }
    }

    pub fn point(&self, t: f64) -> Vector {
        match self {
            Self::Line { origin, velocity } => along(*origin, *velocity, t),
            Self::Ellipse { frame, radii: [a, b] } => frame.point([a * t.cos(), b * t.sin(), 0.0]),
            Self::Hyperbola { frame, radii: [a, b] } => {
                frame.point([a * t.cosh(), b * t.sinh(), 0.0])
            }
            Self::Parabola { frame, focal } => frame.point([focal * t * t, 2.0 * focal * t, 0.0]),
            Self::Spline(chain) => {
                let (index, t) = locate(&chain.breaks, t);
                chain.nets[index].point([t, 0.0])
            }
        }
    }

    /// The parameter of a point that is on the curve, or nearly.
    pub fn parameter(&self, point: Vector) -> f64 {
        match self {
            Self::Line { origin, velocity } => {
                dot(sub(point, *origin), *velocity) / dot(*velocity, *velocity)
            }
            Self::Ellipse { frame, radii: [a, b] } => {
                let [x, y, _] = frame.local(point);
                (y / b).atan2(x / a)
            }
            Self::Hyperbola { frame, radii } => (frame.local(point)[1] / radii[1]).asinh(),
            Self::Parabola { frame, focal } => frame.local(point)[1] / (2.0 * focal),
            Self::Spline(chain) => chain.parameter(point),
        }
    }

    /// The period, if the curve ends within `gap` of its start.
    fn period(&self, gap: f64) -> Option<f64> {
        let [from, to] = self.range()?;
        let away = |t: f64| distance(self.point(from), self.point(t));
        // A short open curve has close ends too, but goes no further in between.
        (away(to) <= gap && away(to) < 0.1 * away(from.midpoint(to))).then_some(to - from)
    }

    /// The range from one parameter to another, which on a closed curve goes the stated way round.
    /// Equal ends mean the whole way.
    pub fn directed(&self, [from, to]: [f64; 2], is_forward: bool, gap: f64) -> [f64; 2] {
        /// Ends that differ by this share of a period differ only by rounding.
        const SAME: f64 = 1e-11;
        let Some(period) = self.period(gap) else { return [from, to] };
        let way = if is_forward { 1.0 } else { -1.0 };
        let sweep = (way * (to - from)).rem_euclid(period);
        [from, from + way * if sweep <= SAME * period { period } else { sweep }]
    }

    /// The Bézier pieces over a range, which may fall, or pass the end of a closed curve.
    pub(crate) fn nets(&self, [from, to]: [f64; 2]) -> Vec<Net> {
        let conic = |middle: Vector, weight: f64| {
            let points = [(self.point(from), 1.0), (middle, weight), (self.point(to), 1.0)];
            vec![Net::new([2, 0], points.into_iter())]
        };
        match self {
            Self::Line { .. } => {
                vec![Net::new([1, 0], [from, to].into_iter().map(|t| (self.point(t), 1.0)))]
            }
            Self::Ellipse { frame, radii } => elliptic_arcs(frame, *radii, [from, to]),
            Self::Hyperbola { frame, .. } => {
                let weight = ((to - from) / 2.0).cosh();
                let middle = sub(self.point(from.midpoint(to)), frame.origin);
                conic(along(frame.origin, middle, 1.0 / weight), weight)
            }
            Self::Parabola { frame, focal } => {
                conic(frame.point([focal * from * to, focal * (from + to), 0.0]), 1.0)
            }
            Self::Spline(_) if from > to => {
                self.nets([to, from]).iter().rev().map(|net| part(net, 0, [1.0, 0.0])).collect()
            }
            Self::Spline(chain) => {
                let [start, end] = chain.range();
                let shifts = [start - end, 0.0, end - start];
                let ranges = shifts.map(|shift| [(from - shift).max(start), (to - shift).min(end)]);
                // What rounding leaves past the end of an open curve is not its start.
                let least = 1e-12 * (end - start);
                let ranges = ranges.into_iter().filter(|range| range[1] - range[0] > least);
                ranges.flat_map(|range| chain.between(range)).collect()
            }
        }
    }

    /// The part from one vertex to another, or to the same.
    pub(crate) fn spans(
        &self,
        ends: [Vector; 2],
        is_forward: bool,
        tolerance: Tolerance,
    ) -> Vec<Span> {
        let (ends, gap) = (ends.map(|end| self.parameter(end)), tolerance.closure());
        // Between a vertex and itself the curve is closed, however wide the file leaves it.
        let gap = if ends[0] == ends[1] { tolerance.widest_gap() } else { gap };
        let [from, to] = self.directed(ends, is_forward, gap);
        match self {
            Self::Ellipse { frame, radii: [a, b] } if a == b => {
                let start = frame.direction([from.cos(), from.sin(), 0.0]);
                let axis = scaled(frame.axes[2], (to - from).signum());
                let frame = Frame::new(frame.origin, axis, start);
                vec![Span::Arc { frame, radius: *a, sweep: (to - from).abs() }]
            }
            _ => Span::of_nets(self.nets([from, to])),
        }
    }

    /// Points whose box tells how large an edge on the curve is, given its two ends.
    pub(crate) fn extent(&self, ends: [Vector; 2]) -> Vec<Vector> {
        let is_loop = distance(ends[0], ends[1]) <= 1e-6 * (length(ends[0]) + length(ends[1]));
        let inner = match (self, self.range()) {
            (Self::Spline(_), Some(range)) => Some(range),
            (_, range) => range.filter(|_| is_loop),
        };
        let inner = inner.into_iter().flat_map(|[from, to]| {
            (0..4).map(move |k| self.point(from + (to - from) * f64::from(k) / 4.0))
        });
        inner.chain(ends).collect()
    }
}
