//! Where the third axis touches a patch without plainly crossing it: tangents, edges, collapsed
//! edges, and lines that lie in the patch.
//!
//! From a first point of contact we walk both ways for as long as the axis stays near the patch.
//! How the gap opens beyond that stretch tells what kind of contact it is.

use std::cell::Cell;

use super::Net;
use super::shoot::{NetHit, is_near_edge};
use super::vector::{dot, length, sub};
use crate::tolerance::{ABRUPT, CONTACT_EDGE, LONGEST_TOUCH, SIDEWAYS};

/// A walk across a whole patch takes some hundred feet. Far more mean that rounding has stalled it.
const MOST_FEET: usize = 20_000;

/// A longer step of a walk could leap a notch in the patch's edge.
const LONGEST_STEP: f64 = 1.0 / 256.0;

/// The point of the patch nearest to the point of the axis at some height.
#[derive(Clone, Copy)]
struct Foot {
    height: f64,
    parameters: [f64; 2],
    gap: f64,
    /// The gap along the normal, with its sign.
    side: f64,
    /// The rate at which `side` changes with the height.
    slope: f64,
}

/// The disjoint stretches of the axis found so far that stay within twice the tolerance of a patch.
pub(super) struct Contacts<'a> {
    net: &'a Net,
    tolerance: f64,
    noise: f64,
    stretches: Vec<[Foot; 2]>,
    /// The feet found so far.
    feet: Cell<usize>,
}

impl<'a> Contacts<'a> {
    pub(super) fn new(net: &'a Net, tolerance: f64, noise: f64) -> Self {
        Self { net, tolerance, noise, stretches: Vec::new(), feet: Cell::new(0) }
    }

    fn is_exhausted(&self) -> bool {
        self.feet.get() > MOST_FEET
    }

    /// Whether a known stretch holds this range of heights.
    pub(super) fn cover(&self, [low, high]: [f64; 2]) -> bool {
        self.stretches.iter().any(|[start, end]| start.height <= low && high <= end.height)
    }

    /// Records the stretch around these parameters, if their point is within the tolerance of the axis.
    pub(super) fn add(&mut self, parameters: [f64; 2]) {
        let [x, y, height] = self.net.point(parameters);
        if !(0.0..=self.tolerance).contains(&x.hypot(y))
            || self.cover([height; 2])
            || self.is_exhausted()
        {
            return;
        }
        let first = self.foot(parameters, height);
        let [mut start, mut end] = [-1.0, 1.0].map(|way| self.walk(first, way));
        let (low, high) = (start.height, end.height);
        for [a, b] in self.stretches.extract_if(.., |[a, b]| a.height <= high && low <= b.height) {
            start = if a.height < start.height { a } else { start };
            end = if b.height > end.height { b } else { end };
        }
        self.stretches.push([start, end]);
    }

    fn foot(&self, guess: [f64; 2], height: f64) -> Foot {
        self.feet.set(self.feet.get() + 1);
        let target = [0.0, 0.0, height];
        let (parameters, jet) = self.net.descend(guess, target);
        let (offset, normal) = (sub(target, jet.point), jet.normal());
        Foot {
            height,
            parameters,
            gap: length(offset),
            side: dot(offset, normal),
            slope: normal[2],
        }
    }

    /// The last foot within twice the tolerance, going up or down.
    fn walk(&self, mut foot: Foot, way: f64) -> Foot {
        let (mut step, mut is_bracketed) = (self.tolerance, false);
        while step >= self.tolerance / 4.0 && !self.is_exhausted() {
            let next = self.foot(foot.parameters, foot.height + way * step);
            if next.gap <= 2.0 * self.tolerance {
                foot = next;
                step = if is_bracketed { step } else { (4.0 * step).min(LONGEST_STEP.max(step)) };
            } else {
                (step, is_bracketed) = (step / 2.0, true);
            }
        }
        foot
    }

    /// The foot between two others at which `value` changes sign, if it does.
    fn sign_change(&self, [mut a, mut b]: [Foot; 2], value: fn(&Foot) -> f64) -> Option<Foot> {
        (value(&a) * value(&b) < 0.0).then(|| {
            while (a.height - b.height).abs() > self.noise {
                let middle = self.foot(a.parameters, a.height.midpoint(b.height));
                *(if value(&middle) * value(&a) > 0.0 { &mut a } else { &mut b }) = middle;
            }
            a
        })
    }

    /// The foot with the least gap between two others, by ternary search.
    fn closest(&self, [mut a, mut b]: [Foot; 2]) -> Foot {
        while b.height - a.height > 4.0 * self.noise {
            let third = (b.height - a.height) / 3.0;
            let (low, high) = (
                self.foot(a.parameters, a.height + third),
                self.foot(b.parameters, b.height - third),
            );
            if low.gap < high.gap { b = high } else { a = low }
        }
        a
    }

    /// The simple hits outside every stretch, once each, and what the stretches stand for.
    /// `None` if the walks took too long.
    pub(super) fn resolve(&self, simple: Vec<NetHit>) -> Option<Vec<NetHit>> {
        if self.is_exhausted() {
            return None;
        }
        let mut hits: Vec<NetHit> =
            self.stretches.iter().flat_map(|&ends| self.classify(ends)).collect();
        for hit in simple.into_iter().filter(|hit| !self.cover([hit.t; 2])) {
            // Another sheet may cross at the same height, but then the patch leaves the axis in between.
            let repeats = |old: &NetHit| {
                let is_level = |height: f64| (hit.reach[0]..=hit.reach[1]).contains(&height);
                is_level(old.t) && {
                    let middle = [0, 1].map(|k| old.parameters[k].midpoint(hit.parameters[k]));
                    let [x, y, height] = self.net.point(middle);
                    is_level(height) && x.hypot(y) <= 2.0 * self.tolerance
                }
            };
            if !hits.iter().any(repeats) {
                hits.push(hit);
            }
        }
        Some(hits)
    }

    fn classify(&self, ends: [Foot; 2]) -> Vec<NetHit> {
        let [start, end] = ends;
        let hit = |foot: Foot, reach: [f64; 2], multiplicity| NetHit {
            t: foot.height,
            reach,
            parameters: foot.parameters,
            multiplicity,
            uncertainty: f64::INFINITY,
            is_on_edge: [start, foot, end]
                .iter()
                .any(|foot| is_near_edge(foot.parameters, CONTACT_EDGE)),
            is_near_miss: foot.gap > 8.0 * self.noise,
            is_collapsed: self.net.stays(foot.parameters, self.tolerance),
        };
        let reach = [start.height, end.height];
        // The gap opens slowly past a tangent, and at once where the patch ends or is crossed.
        let is_abrupt = [(start, -1.0), (end, 1.0)].map(|(foot, way)| {
            self.foot(foot.parameters, foot.height + way * ABRUPT * self.tolerance).gap
                > 4.0 * self.tolerance
        });
        // Where the line leaves by an edge, at however small an angle, the gap opens sideways.
        let leaves = |k: usize| is_abrupt[k] || ends[k].side.abs() < SIDEWAYS * ends[k].gap;
        let is_long = end.height - start.height > LONGEST_TOUCH * self.tolerance.sqrt();
        if is_long && leaves(0) && leaves(1) {
            // The walk went past each end by the gap it left.
            return vec![hit(start, [start.height + start.gap, end.height - end.gap], None)];
        } else if is_abrupt == [true; 2] {
            return vec![hit(self.closest(ends), reach, Some(1))];
        }
        let turn = self.sign_change(ends, |foot| foot.slope);
        if let Some(turn) = turn.filter(|turn| turn.side.abs() > 4.0 * self.noise) {
            // A dip below the surface that rounding cannot explain is two crossings.
            let crossings =
                ends.iter().filter_map(|&end| self.sign_change([end, turn], |foot| foot.side));
            let around = |foot: Foot| {
                [-2.0, 2.0].map(|times| {
                    (foot.height + times * self.noise / foot.slope.abs()).clamp(reach[0], reach[1])
                })
            };
            let crossings: Vec<_> =
                crossings.map(|foot| hit(foot, around(foot), Some(1))).collect();
            if !crossings.is_empty() {
                return crossings;
            }
        }
        let centre = turn.unwrap_or_else(|| match is_abrupt {
            [true, false] => self.foot(start.parameters, start.height + start.gap),
            [false, true] => self.foot(end.parameters, end.height - end.gap),
            _ => self.foot(start.parameters, start.height.midpoint(end.height)),
        });
        let gentle = ends.iter().zip(is_abrupt).filter(|(_, is_abrupt)| !is_abrupt);
        let order = gentle.map(|(end, _)| self.order(centre, *end)).max().unwrap_or(1);
        let crossing = (order == 1).then(|| self.sign_change(ends, |foot| foot.side)).flatten();
        vec![hit(crossing.unwrap_or(centre), reach, Some(order))]
    }

    /// The power of the distance from `centre` with which the gap grows beyond `end`.
    fn order(&self, centre: Foot, end: Foot) -> u32 {
        let beyond = |times: f64| centre.height + times * (end.height - centre.height);
        let [near, far] =
            [2.0, 4.0].map(|times| self.foot(end.parameters, beyond(times)).side.abs());
        let [m, n] = self.net.degrees;
        ((far / near).log2().round() as u32).clamp(1, (2 * m * n).max(1) as u32)
    }
}
