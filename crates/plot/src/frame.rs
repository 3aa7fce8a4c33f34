//! The box of space that a picture shows.

use implicitize_algebra::float::norm;
use implicitize_predicates::net::range;
use itertools::Itertools;

/// A sample this many times farther out than the bulk of them is on its way to infinity.
const FAR: f64 = 25.0;

/// The share of the samples at each end of an axis that is not their bulk.
const TAIL: f64 = 0.2;

/// A box under this share of its distance from the origin is a point, blurred by rounding.
const ROUNDING: f64 = 1e-13;

/// A side under this share of the diagonal is that of a flat object, and gives no scale.
const FLAT: f64 = 1e-9;

/// The range of each coordinate.
#[derive(Clone, Debug)]
pub(crate) struct Frame(pub(crate) Vec<[f64; 2]>);

impl Frame {
    /// The ranges that leave out this share of the points at each end. There must be a point.
    fn quantiles<'a>(points: impl Iterator<Item = &'a Vec<f64>> + Clone, share: f64) -> Self {
        let range = |axis: usize| {
            let values =
                points.clone().map(|point| point[axis]).sorted_by(f64::total_cmp).collect_vec();
            let skipped = (share * values.len() as f64) as usize;
            [values[skipped], values[values.len() - 1 - skipped]]
        };
        Self((0..points.clone().next().map_or(0, Vec::len)).map(range).collect())
    }

    /// The bounding box.
    pub(crate) fn around(points: &[Vec<f64>]) -> Self {
        let ends = |axis: usize| range(points.iter().map(|point| point[axis]));
        Self((0..points.first().map_or(0, Vec::len)).map(ends).collect())
    }

    /// The bounding box of the samples if they stay in bounds, and `true`. Otherwise a box around
    /// their bulk and the nearby `features`.
    pub(crate) fn of_samples(samples: &[Vec<f64>], features: &[Vec<f64>]) -> (Self, bool) {
        let (whole, bulk) = (Self::around(samples), Self::quantiles(samples.iter(), TAIL));
        if whole.diagonal() <= FAR * bulk.diagonal() || bulk.diagonal() == 0.0 {
            return (whole, true);
        }
        let corners = [0, 1].map(|end| bulk.0.iter().map(|range| range[end]).collect_vec());
        (Self::quantiles(corners.iter().chain(features), 0.0).widened(0.15), false)
    }

    pub(crate) fn centre(&self) -> Vec<f64> {
        self.0.iter().map(|[low, high]| low.midpoint(*high)).collect()
    }

    pub(crate) fn diagonal(&self) -> f64 {
        norm(&self.0.iter().map(|[low, high]| high - low).collect_vec())
    }

    /// The box with a margin of this share of its diagonal on each side, or of its distance from the
    /// origin if it is a point.
    pub(crate) fn widened(&self, share: f64) -> Self {
        let distance = norm(&self.centre());
        let size = Some(self.diagonal())
            .filter(|&size| size > ROUNDING * distance)
            .unwrap_or(distance.max(1.0));
        let margin = |low: f64, high: f64| {
            share * if high - low > FLAT * size { size.min(3.0 * (high - low)) } else { size }
        };
        Self(
            self.0
                .iter()
                .map(|&[low, high]| [low - margin(low, high), high + margin(low, high)])
                .collect(),
        )
    }

    pub(crate) fn holds(&self, point: &[f64]) -> bool {
        self.0.iter().zip(point).all(|([low, high], x)| low <= x && x <= high)
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a[0] <= b[1] && b[0] <= a[1])
    }

    /// The values of t for which `origin + t * direction` is in the box; the first is the greater if there are none.
    pub(crate) fn chord(&self, origin: &[f64], direction: &[f64]) -> [f64; 2] {
        let walls = self
            .0
            .iter()
            .zip(origin.iter().zip(direction))
            .map(|([low, high], (o, d))| [(low - o) / d, (high - o) / d]);
        walls.fold([f64::NEG_INFINITY, f64::INFINITY], |[enter, leave], [a, b]| {
            [enter.max(a.min(b)), leave.min(a.max(b))]
        })
    }
}
