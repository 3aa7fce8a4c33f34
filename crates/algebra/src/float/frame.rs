//! Local coordinates u = (x - centre) / radius, in which an object has about unit size.
//!
//! Powers of unscaled coordinates are what ruins the papers' floating matrices (Kalinka, section 2.1).

use super::norm;
use super::tolerance::{FLAT_SIDE, LEAST_SIDE, ROUNDED_SIDE};

/// A box's centre and radius are multiples of the radius over 2 to this power, so exact expansion is cheap.
const GRAIN_BITS: f64 = 5.0;
/// The percentage of the points, at each end of an axis, that does not belong to the bulk.
const TAIL_PERCENT: usize = 15;
/// Past this ratio of the full extent to the bulk's, there is a pole: smooth objects stay under 10.
const RUNAWAY: f64 = 30.0;
/// Points between the ones that a box was made for may lie this many radii from its centre.
const MARGIN: f64 = 1.1;

/// A box, which local coordinates map to the cube [-1, 1]^n.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// The origin of the local coordinates.
    pub centre: Vec<f64>,
    /// The unit of each.
    pub radius: Vec<f64>,
}

impl Frame {
    /// The frame that changes nothing.
    pub fn unit(dimension: usize) -> Self {
        Self { centre: vec![0.0; dimension], radius: vec![1.0; dimension] }
    }

    /// The box with exactly these ends.
    pub fn spanning(bounds: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let side = |[low, high]: [f64; 2]| (low / 2.0 + high / 2.0, high / 2.0 - low / 2.0);
        let (centre, radius) = bounds.into_iter().map(side).unzip();
        Self { centre, radius }
    }

    /// A box slightly larger than `bounds`, with short binary numbers and no side of length 0.
    pub fn around(bounds: &[[f64; 2]]) -> Self {
        let tight = Self::spanning(bounds.iter().copied());
        let widest = tight.radius.iter().copied().fold(0.0, f64::max);
        let side = |(middle, mut radius): (f64, f64)| {
            if radius <= (ROUNDED_SIDE * middle.abs()).max(FLAT_SIDE * widest).max(LEAST_SIDE) {
                radius = if widest > LEAST_SIDE { widest } else { middle.abs().max(1.0) };
            }
            let grain = (radius.log2().floor() - GRAIN_BITS).exp2();
            let centre =
                Some((middle / grain).round() * grain).filter(|x| x.is_finite()).unwrap_or(middle);
            (centre, ((radius + (centre - middle).abs()) / grain).ceil() * grain)
        };
        let (centre, radius) = tight.centre.into_iter().zip(tight.radius).map(side).unzip();
        Self { centre, radius }
    }

    /// The box of `points`. Along an axis where a few run off towards a pole, it holds only the bulk.
    pub fn of_bulk(points: &[Vec<f64>]) -> Self {
        let sorted = |axis: usize| {
            let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
            values.sort_by(f64::total_cmp);
            values
        };
        let axes: Vec<_> = (0..points[0].len()).map(sorted).collect();
        let trimmed = |values: &Vec<f64>, cut: usize| [values[cut], values[values.len() - 1 - cut]];
        let cut = points.len() * TAIL_PERCENT / 100;
        let bulk = axes
            .iter()
            .map(|values| trimmed(values, cut))
            .map(|[low, high]| high - low)
            .fold(0.0, f64::max);
        let bounds = axes.iter().map(|values| match (trimmed(values, 0), trimmed(values, cut)) {
            ([least, most], [low, high]) if bulk > 0.0 && most - least > RUNAWAY * bulk => {
                [least.max(low - bulk), most.min(high + bulk)]
            }
            (all, _) => all,
        });
        Self::around(&bounds.collect::<Vec<_>>())
    }

    /// The cube about the median of `points` whose ball holds this `share` of them, or else all. It keeps angles.
    ///
    /// Panics if there are no points.
    pub fn about_median(points: &[impl AsRef<[f64]>], share: f64) -> Self {
        let dimension = points[0].as_ref().len();
        let median = |axis: usize| {
            quantile(&mut points.iter().map(|point| point.as_ref()[axis]).collect::<Vec<_>>(), 0.5)
        };
        let centre: Vec<f64> = (0..dimension).map(median).collect();
        let mut offset = vec![0.0; dimension];
        let mut distance = |point: &[f64]| {
            (0..dimension).for_each(|axis| offset[axis] = point[axis] - centre[axis]);
            norm(&offset)
        };
        let mut distances: Vec<f64> = points.iter().map(|point| distance(point.as_ref())).collect();
        let mut spreads = [share, 1.0].into_iter().map(|share| quantile(&mut distances, share));
        let radius = spreads.find(|&spread| spread > 0.0).unwrap_or(1.0);
        Self { centre, radius: vec![radius; dimension] }
    }

    /// The smallest box about the origin that holds this one.
    pub fn about_origin(&self) -> Self {
        let radius = self.sides().map(|(centre, radius)| centre.abs() + radius).collect();
        Self { centre: vec![0.0; self.centre.len()], radius }
    }

    /// The length of the diagonal.
    pub fn size(&self) -> f64 {
        2.0 * norm(&self.radius)
    }

    /// The distance between neighbouring doubles at the far corner.
    pub fn resolution(&self) -> f64 {
        f64::EPSILON * self.about_origin().size() / 2.0
    }

    /// Whether the point lies in the box or just outside.
    pub fn is_near(&self, point: &[f64]) -> bool {
        self.local(point).iter().all(|u| u.abs() <= MARGIN)
    }

    /// The local coordinates of a point. Panics unless it has one value for each axis.
    pub fn local(&self, point: &[f64]) -> Vec<f64> {
        assert_eq!(point.len(), self.centre.len(), "the point has the wrong number of coordinates");
        point.iter().zip(self.sides()).map(|(x, (centre, radius))| (x - centre) / radius).collect()
    }

    /// The inverse of [`local`](Self::local).
    pub fn global(&self, local: &[f64]) -> Vec<f64> {
        local.iter().zip(self.sides()).map(|(u, (centre, radius))| centre + u * radius).collect()
    }

    /// The centre and the radius along each axis.
    pub fn sides(&self) -> impl Iterator<Item = (f64, f64)> {
        self.centre.iter().copied().zip(self.radius.iter().copied())
    }
}

/// The value that this `share` of `values` does not pass. It reorders them, and panics if there are none.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    let place = (share * (values.len() - 1) as f64).round() as usize;
    *values.select_nth_unstable_by(place, f64::total_cmp).1
}
