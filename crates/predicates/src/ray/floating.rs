//! Rays in floating point: the answer for surface patches, and a filter for bounded formulas.

use implicitize_algebra::Rational;
use itertools::Itertools;

use super::{Candidate, Collector};
use crate::boxes::Bounds;
use crate::coordinate::Coordinate;
use crate::net::vector::{Vector, dot, length, padded, scaled, sub, unit};
use crate::net::{Axis, NetHit};
use crate::object::Source;
use crate::shape::Shape;
use crate::tolerance::{BLUR, FAR_RAY, FILTERED_HIT, RAY, ROUNDING};
use crate::{Hit, Method, Object, Preimage};

/// A ray in doubles, measured from the model's anchor.
pub(crate) struct Aim {
    /// The point at t = `lead`. The ray meets nothing before it.
    start: Vector,
    lead: f64,
    heading: Vector,
    pub(crate) axis: Axis,
    /// A box that the ray passes by more than this is missed.
    margin: f64,
}

impl Aim {
    /// The least and greatest t in a box; the wrong way round if the ray misses it.
    pub(crate) fn chord(&self) -> impl Fn(&Bounds) -> [f64; 2] {
        let (slowness, speed) = (unit(self.heading).map(f64::recip), length(self.heading));
        move |bounds| {
            let [enter, leave] = bounds.chord(self.start, slowness, self.margin);
            let leave = if enter <= leave { leave } else { f64::NEG_INFINITY };
            [self.lead + enter / speed, self.lead + leave / speed]
        }
    }
}

impl Object {
    /// Rounds a ray. One that starts far away is first advanced exactly to just before the model.
    pub(crate) fn aim(
        &self,
        origin: &[impl Coordinate],
        direction: &[impl Coordinate],
        tolerance: f64,
    ) -> Aim {
        let (centre, size) = (self.hierarchy.bounds().centre(), self.size());
        let mut start = self.anchor.offset(origin);
        let heading = padded(direction.iter().map(Coordinate::rounded));
        let (ahead, mut lead) = (dot(sub(centre, start), unit(heading)), 0.0);
        if ahead > FAR_RAY * (size + tolerance) {
            let t = (ahead * (1.0 - 2.0 * ROUNDING) - size - 4.0 * tolerance) / length(heading);
            let moved = origin
                .iter()
                .zip(direction)
                .map(|(o, d)| Some(o.exact()? + d.exact()? * t.exact()?));
            if let Some(moved) = moved.collect::<Option<Vec<_>>>() {
                (start, lead) = (self.anchor.offset(&moved), t);
            }
        }
        let axis = Axis::new(start, heading, centre, size, tolerance).later(lead);
        Aim { start, lead, heading, margin: 2.0 * axis.tolerance() * size, axis }
    }

    /// Shoots at the pieces for which floating point is enough, and returns the others that the ray may meet.
    pub(super) fn shoot_floating<C: Coordinate>(
        &self,
        origin: &[C],
        direction: &[impl Coordinate],
        collector: &mut Collector,
    ) -> Vec<usize> {
        let (size, is_patch) = (self.size(), self.source == Source::Patches);
        let start = padded(origin.iter().map(|x| x.less(Rational::ZERO, [0.0; 2])));
        // Doubles far from the origin cannot aim at an edge any better than they are rounded.
        let blur = if C::is_rounded() && is_patch { 4.0 * ROUNDING * length(start) } else { 0.0 };
        let tolerance = self.options.tolerance.filter(|_| is_patch);
        let tolerance = tolerance.unwrap_or(blur.min(BLUR * size).max(RAY * size));
        let aim = self.aim(origin, direction, tolerance);
        if !aim.axis.is_finite() || self.options.whole_variety {
            return (0..self.pieces.len()).collect();
        }
        let (chord, mut left) = (aim.chord(), Vec::new());
        let is_sharp =
            self.options.method == Method::Auto && aim.axis.is_sharp() && origin.len() == 3;
        let is_filter = !is_patch || tolerance == 0.0;
        let (slack, point) =
            (aim.margin / length(aim.heading), |t: f64| sub(start, scaled(aim.heading, -t)));
        let mut shoot = |patch: usize, collector: &mut Collector| {
            let piece = &self.pieces[patch];
            let net = piece.net.as_ref().filter(|net| is_sharp && net.parameters() == 2);
            let hits = net.and_then(|net| net.hits(&aim.axis));
            let Some(mut hits) = hits.filter(|all| !is_filter || is_proved(all, size, point))
            else {
                return left.push(patch);
            };
            if !is_patch && let Some(shape) = piece.shape() {
                to_domain(&mut hits, shape);
            }
            hits.into_iter().for_each(|hit| collector.add_net_hit(patch, hit, slack, point));
        };
        if collector.is_first {
            let entry = |bounds: &Bounds| {
                Some(chord(bounds))
                    .filter(|ends| ends.is_sorted())
                    .map_or(f64::INFINITY, |ends| ends[0])
            };
            self.hierarchy.least_first(entry, |patch| {
                shoot(patch, collector);
                collector.horizon()
            });
        } else {
            self.hierarchy
                .each(|bounds| chord(bounds).is_sorted(), |patch| shoot(patch, collector));
        }
        left.sort_unstable();
        left
    }
}

/// Whether the hits are all simple, accurate, apart, and clear of the origin and the domain's edge.
fn is_proved(hits: &[NetHit], size: f64, point: impl Fn(f64) -> Vector) -> bool {
    let is_clear = |hit: &NetHit| {
        let allowed = FILTERED_HIT * (length(point(hit.t)).max(1.0) / size).min(1.0);
        hit.uncertainty < allowed && hit.reach[0] > 0.0 && !hit.is_on_edge
    };
    let are_apart = |[a, b]: [&NetHit; 2]| a.reach[1] < b.reach[0] || b.reach[1] < a.reach[0];
    hits.iter().all(is_clear) && hits.iter().array_combinations().all(are_apart)
}

/// Turns the parameters of a formula's net into the user's.
fn to_domain(hits: &mut [NetHit], shape: &Shape) {
    for (t, range) in hits.iter_mut().flat_map(|hit| hit.parameters.iter_mut().zip(&shape.ranges)) {
        *t = range.ends[0] + *t * (range.ends[1] - range.ends[0]);
    }
}

impl Collector {
    /// `slack` is how far below zero a value of t may still be the origin.
    fn add_net_hit(
        &mut self,
        patch: usize,
        hit: NetHit,
        slack: f64,
        point: impl Fn(f64) -> Vector,
    ) {
        let NetHit {
            t,
            reach,
            parameters,
            multiplicity,
            is_on_edge,
            is_near_miss,
            is_collapsed,
            ..
        } = hit;
        if multiplicity.is_none() && reach[1] > slack {
            self.add_stretch(patch, [reach[0].max(0.0), reach[1]]);
        } else if let Some(multiplicity) = multiplicity.filter(|_| t >= -slack) {
            let (t, preimages) =
                (t.max(0.0), vec![Preimage::new(parameters.to_vec(), is_collapsed).on(patch)]);
            let hit = Hit { t, point: point(t).to_vec(), multiplicity, preimages };
            self.candidates.push(Candidate { hit, reach, is_on_edge, is_near_miss });
        }
    }
}
