//! The nearest point of a locus: the least of the squared distance's critical values on all faces.

use implicitize_algebra::float::magnitude;
use implicitize_algebra::roots::sqrt_f64;
use implicitize_algebra::{Rational, RationalFunction};
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::extremes::{Extreme, Fidelity};
use crate::locus::Locus;
use crate::meet::Preimage;
use crate::system::System;

/// Squared distances that agree to this many bits are equal: an end in doubles is known no better.
const TIE_BITS: u32 = 48;
/// Feet that are this part of the distance apart are two. The distance is flat at a foot, so a tie
/// places it only to the square root of its own accuracy.
const APART: f64 = 1e-6;
/// A sample of the locus, in doubles and with pi cut short, may seem this much nearer than it is.
const SAMPLE_ERROR: f64 = 1e-9;

/// The point of a locus that is nearest to a given one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Foot {
    /// The distance between the two.
    pub distance: f64,
    /// The point.
    pub point: Vec<f64>,
    /// Parameters that give or approach it.
    pub preimage: Preimage,
    /// The point is only approached.
    pub is_limit: bool,
    /// The point is a limit, or at an end that was rounded.
    pub is_approximate: bool,
    /// Other points are as near.
    pub is_tied: bool,
}

pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| (a - b).hypot(sum))
}

impl System {
    /// The coordinates, measured from `origin`.
    pub(crate) fn offsets(&self, origin: &[Rational]) -> impl Iterator<Item = RationalFunction> {
        let pairs = self.coordinates.iter().zip(origin);
        pairs.map(|(x, origin)| x - &RationalFunction::constant(self.width(), origin.clone()))
    }

    pub(crate) fn square_distance(&self, point: &[Rational]) -> RationalFunction {
        let zero = RationalFunction::constant(self.width(), 0.into());
        self.offsets(point).fold(zero, |sum, gap| &sum + &gap.pow(2))
    }
}

impl Locus {
    /// The point that is nearest to `point`, among those that the formula gives or approaches.
    pub fn nearest(&self, point: &[Rational]) -> Result<Foot> {
        let mut extremes = self.extremes(|face| face.square_distance(point))?;
        let target = point.iter().map(Rational::to_f64).collect_vec();
        let least = extremes.iter().map(|extreme| &extreme.value).min().ok_or(Error::NotReal)?;
        let bound = Rational::from(least >> TIE_BITS).abs() + least;
        extremes.retain(|extreme| extreme.value <= bound);
        let order = |a: &&Extreme, b: &&Extreme| {
            let key = |e: &Extreme| (e.fidelity, e.preimage.parameters.clone());
            key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal)
        };
        let best = extremes.iter().min_by(order).ok_or(Error::NotReal)?;
        let length = sqrt_f64(&best.value.clone().abs());
        let is_nearer = |sample: &Vec<f64>| {
            distance(sample, &target) < length - SAMPLE_ERROR * (magnitude(sample) + length)
        };
        if self.samples()?.iter().any(is_nearer) {
            return Err(Error::Unsupported(
                "the nearest point is on an edge of the formula that was not found; give a domain"
                    .into(),
            ));
        }
        let is_limit = best.fidelity == Fidelity::Limit;
        // What a push leaves of a zero.
        let clean = |&x: &f64| if is_limit && x.abs() < f64::EPSILON * length { 0.0 } else { x };
        Ok(Foot {
            distance: length,
            point: best.point.iter().map(clean).collect(),
            preimage: best.preimage.clone(),
            is_limit,
            is_approximate: best.fidelity != Fidelity::Exact,
            is_tied: extremes.iter().any(|e| distance(&e.point, &best.point) > APART * length),
        })
    }
}
