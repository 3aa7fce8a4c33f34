//! Telling noise from strays by the distances alone.
//!
//! Near the object, the distances are a mixture: N points with normal errors of deviation σ, and strays of
//! a constant density b. A point is a stray from where b passes the normal density, N √(2/π) exp(-r²/2σ²) / σ.

use std::f64::consts::{FRAC_2_PI, TAU};

use implicitize_algebra::float::{Frame, norm};
use itertools::Itertools;

use crate::float::tolerance::{EXACT_DISTANCE, ROUNDING_STEPS};

/// The nearest points up to this share, and this many beyond the unknowns, are taken to be good.
const SURE_SHARE: f64 = 0.15;
const SURE_SPARE: usize = 12;
/// A distance this many times the deviation of all smaller ones ends the noise. Evenly spread ones stay at √3.
const BREAK: f64 = 2.5;
/// With k spare points that ratio grows by this over k, as the best of many subsets is tight by chance.
const BREAK_LUCK: f64 = 6.0;
/// A break stands if it makes the distances likelier by this logarithm, twenty to one.
const LOG_ODDS: f64 = 3.0;
/// The deviation is measured within this many deviations, and no nearer point is a stray.
const CORE: f64 = 3.0;
/// The share of a normal distribution's variance that is left within the core.
const CORE_VARIANCE: f64 = 0.973;
/// Between these many deviations there are only strays, so their density is measured there.
const RING: [f64; 2] = [4.0, 8.0];
/// A distance counts as at most this many medians, so that sums of squares stay finite.
const FURTHEST: f64 = 1e100;
/// Rounds of measuring the deviation and the density, each from the other.
const ROUNDS: usize = 4;
/// One round changes the deviation by at most this factor, in case the strays' density is uneven.
const MAX_CHANGE: f64 = 1.25;

/// What is known of the errors before any fit.
#[derive(Clone, Copy)]
pub(super) struct Noise {
    /// The points that a fit can pass through, whatever they are.
    pub(super) free: usize,
    /// Distances under this are rounding in doubles.
    floor: f64,
    /// The deviation that a grid of coordinates, such as pixels, causes.
    grain: f64,
    threshold: Option<f64>,
    /// The number of all points, of which the distances may be a sample.
    total: usize,
}

impl Noise {
    /// The noise of a sample of `total` points, whose bulk lies in `frame`.
    pub(super) fn new(
        sample: &[&[f64]],
        frame: &Frame,
        total: usize,
        threshold: Option<f64>,
    ) -> Self {
        let (mut step, mut has_ties) = (f64::INFINITY, false);
        for axis in 0..frame.centre.len() {
            let values = sample.iter().map(|point| point[axis]).sorted_unstable_by(f64::total_cmp);
            let gaps = values.tuple_windows().map(|(a, b)| b - a).collect_vec();
            has_ties |= gaps.contains(&0.0);
            step = gaps.into_iter().filter(|&gap| gap > 0.0).fold(step, f64::min);
        }
        let floor = (EXACT_DISTANCE * frame.size()).max(ROUNDING_STEPS * frame.resolution());
        let grain = if has_ties && step.is_finite() { step / 12f64.sqrt() } else { 0.0 };
        Self { free: 0, floor, grain, threshold, total }
    }

    /// The same, for a fit that can pass through so many points.
    pub(super) fn with_free(self, free: usize) -> Self {
        Self { free, ..self }
    }

    /// The size of the better half of `count` points, which is a majority of those that are not free.
    pub(super) fn half(&self, count: usize) -> usize {
        (count + self.free)
            .div_ceil(2)
            .min(count / 2 + SURE_SPARE / 2)
            .max(self.free + 1)
            .min(count)
    }

    /// The mean logarithm of the better half of `distances`, and the greatest of that half.
    ///
    /// Unlike the median it needs no unit, and it still tells fits apart when under half the points are good.
    pub(super) fn score(&self, distances: &[f64]) -> (f64, f64) {
        let (mut distances, half) = (distances.to_vec(), self.half(distances.len()));
        let edge = *distances.select_nth_unstable_by(half - 1, f64::total_cmp).1;
        // The least distances are small by construction or by chance.
        let lucky = (self.free + half / 5).min(half - 1);
        let least = *distances[..half].select_nth_unstable_by(lucky, f64::total_cmp).1;
        let least = least.max(self.floor).max(self.grain / CORE);
        // One logarithm serves the product of several ratios, which are between 1 and 1e30.
        let ratio = |distance: &f64| (distance / least).clamp(1.0, 1e30);
        let products =
            distances[lucky..half].chunks(8).map(|some| some.iter().map(ratio).product::<f64>());
        (least.ln() + products.map(f64::ln).sum::<f64>() / half as f64, edge)
    }

    /// Whether the best `near` of the `all` points that another fit keeps could be as tight by chance. Both hold distances.
    pub(super) fn is_luck(&self, near: &[f64], all: &[f64]) -> bool {
        let spare = |kept: &[f64]| kept.len().saturating_sub(self.free).max(1) as f64;
        let deviation = |kept: &[f64]| (norm(kept) / spare(kept).sqrt()).max(self.floor);
        let gain = spare(near) * (deviation(all) / deviation(near)).ln();
        self.threshold.is_none() && gain - log_binomial(all.len(), near.len()) <= LOG_ODDS
    }

    /// The distance beyond which a point is a stray.
    pub(super) fn cutoff(&self, distances: &[f64]) -> f64 {
        if let Some(threshold) = self.threshold {
            return threshold;
        }
        // Numbers without a sign are ordered like their bits, which sort faster.
        let sorted = distances.iter().map(|distance| distance.to_bits()).sorted_unstable();
        let sorted = sorted.map(f64::from_bits).collect_vec();
        let (count, half) = (sorted.len(), self.half(sorted.len()));
        if count <= self.free + 1 {
            return f64::INFINITY;
        }
        if sorted[half - 1] <= self.floor {
            return CORE * self.floor;
        }
        // Squares are summed in the unit of the median, to stay in range.
        let unit = sorted[half - 1];
        let running = sorted.iter().scan(0.0, |sum, distance| {
            *sum += (distance / unit).min(FURTHEST).powi(2);
            Some(*sum)
        });
        let squares = [0.0].into_iter().chain(running).collect_vec();
        let least = self.floor.max(self.grain);
        let deviation = |squares: f64, spare: f64| (unit * (squares / spare).sqrt()).max(least);
        // Bab-Hadiashar and Suter's breaks: the places where the next distance is a surprise.
        let sure = ((SURE_SHARE * count as f64) as usize).max(half.min(self.free + SURE_SPARE));
        let spare = |kept: usize| kept.saturating_sub(self.free).max(1) as f64;
        let breaks = |&k: &usize| {
            // Most places fail a looser test that needs no root.
            (squares[k + 1] - squares[k]) * spare(k) > BREAK * BREAK * squares[k]
                && sorted[k]
                    > BREAK * (1.0 + BREAK_LUCK / spare(k)) * deviation(squares[k], spare(k))
        };
        let (breaks, mut kept) = ((sure..count).filter(breaks).collect_vec(), count);
        // Two groups with their own deviations, less the cost of saying which point is in which, against one group.
        let gain = |near: usize, all: usize| {
            let (whole, far) = (deviation(squares[all], spare(all)), (all - near) as f64);
            spare(near) * (whole / deviation(squares[near], spare(near))).ln()
                + far * (whole / deviation(squares[all] - squares[near], far)).ln()
                - log_binomial(all, near)
        };
        while let Some((_, near)) = (breaks.iter().filter(|&&near| near < kept))
            .map(|&near| (gain(near, kept), near))
            .filter(|&(gain, _)| gain > LOG_ODDS)
            .max_by(|a, b| a.0.total_cmp(&b.0))
        {
            kept = near;
        }
        let (mut sigma, mut density) = (deviation(squares[kept], spare(kept)), 0.0);
        let within = |reach: f64| sorted.partition_point(|&distance| distance <= reach);
        for _ in 0..ROUNDS {
            let ring = (within(RING[1] * sigma) - within(RING[0] * sigma)) as f64;
            // An empty ring counts as half a stray among all the points. The density is for one deviation.
            density = ring.max(0.5 * count as f64 / self.total as f64) / (RING[1] - RING[0]);
            kept = within(CORE * sigma);
            let strays = (CORE * density).min(spare(kept) / 2.0);
            let own = squares[kept] - strays * (CORE * sigma / unit).powi(2) / 3.0;
            let next = deviation(own.max(0.0) / CORE_VARIANCE, spare(kept) - strays);
            sigma = next.clamp(sigma / MAX_CHANGE, sigma * MAX_CHANGE);
        }
        let odds = kept as f64 * FRAC_2_PI.sqrt() / density;
        let reach = (2.0 * odds.ln()).sqrt().max(CORE);
        // Student's correction, for a deviation that was estimated from few points.
        sigma * reach * (1.0 + (reach * reach + 1.0) / (4.0 * spare(kept)))
    }
}

/// Stirling's ln C(n, k), for 0 < k < n.
fn log_binomial(n: usize, k: usize) -> f64 {
    let log_factorial = |n: usize| (n as f64 + 0.5) * (n as f64).ln() - n as f64 + TAU.ln() / 2.0;
    log_factorial(n) - log_factorial(k) - log_factorial(n - k)
}

/// The places of the distances up to `cutoff`.
pub(super) fn within(distances: &[f64], cutoff: f64) -> Vec<usize> {
    distances.iter().positions(|&distance| distance <= cutoff).collect()
}
