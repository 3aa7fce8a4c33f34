//! Rays in floating point: the answer for surface patches, and a filter for bounded formulas.

use itertools::Itertools;

use super::{Candidate, Tally};
use crate::coordinate::Coordinate;
use crate::net::vector::{Vector, length, padded, scaled, sub, unit};
use crate::net::{Axis, Strike};
use crate::object::Source;
use crate::shape::Shape;
use crate::{Hit, Method, Object, Preimage};

/// The default tolerance relative to the model's size: well above rounding, so that no seam has a gap.
const TOLERANCE: f64 = 1e-12;

/// The error that a filtered hit may have, relative to the larger of 1 and its distance from the origin.
const FILTER_ACCURACY: f64 = 1e-11;

impl Object {
    /// Shoots at the pieces for which floating point is enough, and returns the others that the ray may meet.
    pub(super) fn shoot_floating(
        &self,
        origin: &[impl Coordinate],
        direction: &[impl Coordinate],
        tally: &mut Tally,
    ) -> Vec<usize> {
        let (start, heading) = (
            padded(origin.iter().map(Coordinate::rounded)),
            padded(direction.iter().map(Coordinate::rounded)),
        );
        let (size, is_patch) = (self.size(), self.source == Source::Patches);
        let tolerance = self.options.tolerance.filter(|_| is_patch).unwrap_or(TOLERANCE * size);
        let axis = Axis::new(start, heading, self.hierarchy.bounds().centre(), size, tolerance);
        if !axis.is_sharp() || self.options.whole_variety {
            return (0..self.pieces.len()).collect();
        }
        let (slowness, margin) = (unit(heading).map(f64::recip), 2.0 * axis.tolerance() * size);
        let mut patches =
            self.hierarchy.select(|bounds| bounds.chord(start, slowness, margin).is_sorted());
        if self.options.method != Method::Auto {
            return patches;
        }
        patches.retain(|&patch| {
            let piece = &self.pieces[patch];
            let Some(net) =
                piece.net.as_ref().filter(|net| origin.len() == 3 && net.parameters() == 2)
            else {
                return true;
            };
            let mut strikes = net.strikes(&axis);
            let point = |t: f64| sub(start, scaled(heading, -t));
            if !is_patch || tolerance == 0.0 {
                if !is_proved(&strikes, size, point) {
                    return true;
                }
                piece.shape().into_iter().for_each(|shape| to_domain(&mut strikes, shape));
            }
            strikes.into_iter().for_each(|strike| {
                tally.add_strike(patch, strike, margin / length(heading), point)
            });
            false
        });
        patches
    }
}

/// Whether the hits are all simple, accurate, apart, and clear of the origin and the domain's edge.
fn is_proved(strikes: &[Strike], size: f64, point: impl Fn(f64) -> Vector) -> bool {
    let is_clear = |strike: &Strike| {
        let allowed = FILTER_ACCURACY * (length(point(strike.t)).max(1.0) / size).min(1.0);
        strike.uncertainty < allowed && strike.reach[0] > 0.0 && !strike.is_on_edge
    };
    let are_apart = |[a, b]: [&Strike; 2]| a.reach[1] < b.reach[0] || b.reach[1] < a.reach[0];
    strikes.iter().all(is_clear) && strikes.iter().array_combinations().all(are_apart)
}

/// Turns the parameters of a formula's net into the user's.
fn to_domain(strikes: &mut [Strike], shape: &Shape) {
    for (t, range) in
        strikes.iter_mut().flat_map(|strike| strike.parameters.iter_mut().zip(&shape.ranges))
    {
        *t = range.ends[0] + *t * (range.ends[1] - range.ends[0]);
    }
}

impl Tally {
    /// `slack` is how far below zero a value of t may still be the origin.
    fn add_strike(
        &mut self,
        patch: usize,
        strike: Strike,
        slack: f64,
        point: impl Fn(f64) -> Vector,
    ) {
        let Strike {
            t,
            reach,
            parameters,
            multiplicity,
            is_on_edge,
            is_near_miss,
            is_collapsed,
            ..
        } = strike;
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
