//! Loops that are given in the parameters, and the edges in space that they make.
//!
//! Such loops may overlap and leave the surface. They are pushed back onto its border, and a part of
//! one is an edge only where the face lies on just one side of it.

use implicitize_predicates::net::Net;
use itertools::Itertools;

use super::Trim;
use super::piece::Piece;
use super::trace::trace;
use crate::bezier::{Foot, Parameters, mix, share_along};
use crate::interpolate::{CHECKS, NODES, ORDER, evaluate, interpolate};
use crate::space::{Vector, distance};
use crate::span::Span;
use crate::surface::Surface;

/// The two sides of a curve are probed this share of the domain away: well past the error of tracing.
const PROBE: f64 = 2e-8;

/// A piece is probed in this many places at first, and halved at most this often.
const PROBES: usize = 64;
const DEEPEST: usize = 26;

/// Twice the signed area of a polygon that follows the pieces.
fn area(pieces: &[Piece]) -> f64 {
    let points =
        pieces.iter().flat_map(|piece| [0.0, 0.25, 0.5, 0.75].map(|t| piece.at(t))).collect_vec();
    let from_first = |point: &Parameters| [0, 1].map(|k| point[k] - points[0][k]);
    points.iter().map(from_first).tuple_windows().map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum()
}

impl Trim {
    /// The region of closed chains of plane curves, each with its weight, on a surface without seams.
    pub(crate) fn of_loops(surface: &Surface, loops: &[(Vec<Net>, i32)], accuracy: f64) -> Self {
        let (domain, mut all, mut weights) = (surface.domain(), Vec::new(), Vec::new());
        for (curves, weight) in loops {
            let mut pieces = Vec::new();
            for curve in curves {
                let foot = |t: f64| {
                    let at = curve.point([t, 0.0]);
                    let parameters = [0, 1].map(|k| domain[k].reduce(at[k]));
                    Foot { parameters, point: surface.point(parameters), distance: 0.0 }
                };
                trace(surface, accuracy, foot, &mut pieces);
            }
            let sign = if area(&pieces) < 0.0 { -1 } else { 1 };
            let joints = pieces.iter().circular_tuple_windows().map(|(a, b)| [a.end(1), b.end(0)]);
            all.extend(joints.filter(|[from, to]| from != to).map(Piece::Straight));
            all.append(&mut pieces);
            weights.resize(all.len(), sign * weight);
        }
        Self { weights, ..Self::new(domain, &all) }
    }

    /// Whether the face holds each corner of a small rectangle. What is past the domain is not held.
    fn corners(&self, at: Parameters, margins: [f64; 2]) -> [bool; 4] {
        // Uneven, so that no line through the middle meets two corners.
        [[1.0, 0.6], [-0.7, 1.0], [-1.0, -0.8], [0.9, -1.0]].map(|way: [f64; 2]| {
            let step = |k: usize| {
                margins[k].clamp(PROBE * self.domain[k].width(), 1e-3 * self.domain[k].width())
            };
            self.winding([0, 1].map(|k| at[k] + 2.0 * way[k] * step(k))) > 0
        })
    }

    /// Whether the face comes up to a trimming curve that is within the margins of a point.
    pub(crate) fn reaches(&self, at: Parameters, margins: [f64; 2]) -> bool {
        self.weights.is_empty() || self.corners(at, margins).contains(&true) || self.contains(at)
    }

    /// For each piece, the spans in space where it borders the face.
    pub(crate) fn edges(
        &self,
        surface: &Surface,
        accuracy: f64,
    ) -> impl Iterator<Item = Vec<Span>> {
        let edge = move |piece: &Piece| {
            let (mut spans, mut ranges) = (Vec::new(), vec![([0.0], [1.0], 0)]);
            while let Some((from, to, depth)) = ranges.pop() {
                let at = |t: f64| piece.at(mix(from, to, t)[0]);
                let count = (PROBES >> depth).max(ORDER);
                let probes =
                    (0..=count).map(|k| at((k as f64 / count as f64).clamp(1e-6, 1.0 - 1e-6)));
                let borders =
                    probes.filter(|&at| !self.corners(at, [0.0; 2]).iter().all_equal()).count();
                let point = |t: f64| surface.point(at(t));
                let controls = interpolate(&NODES.map(point));
                let is_close =
                    CHECKS.iter().all(|&t| distance(evaluate(controls, t), point(t)) <= accuracy);
                let is_tiny =
                    controls.iter().all(|&control| distance(control, controls[0]) <= accuracy);
                if borders > count && is_close {
                    spans.extend(spans_of(controls, accuracy));
                } else if borders > 0
                    && depth < DEEPEST
                    && !is_tiny
                    && spans.len() + ranges.len() < 1 << 12
                {
                    let middle = mix(from, to, 0.5);
                    ranges.extend([(middle, to, depth + 1), (from, middle, depth + 1)]);
                }
            }
            spans
        };
        self.pieces.iter().map(edge).filter(|spans| !spans.is_empty())
    }
}

fn spans_of(controls: [Vector; ORDER], accuracy: f64) -> Vec<Span> {
    let ends = [controls[0], controls[ORDER - 1]];
    let is_on_chord = |&point: &Vector| {
        distance(point, mix(ends[0], ends[1], share_along(ends, point))) <= accuracy
    };
    match controls.iter().all(is_on_chord) {
        true => vec![Span::Segment(ends)],
        false => Span::of_nets([Net::new(
            [ORDER - 1, 0],
            controls.into_iter().map(|point| (point, 1.0)),
        )]),
    }
}
